//! Formulas and graph indices in the notation that was asked for.

use super::arguments::{Notation, Question};
use super::json::Json;
use crate::words::{commas, latex};
use std::io::{self, Write};
use susygraph_engine::{Expr, Printer, Reduced, Scope, SigmaIndices, plain_text};

#[derive(Clone, Copy)]
pub struct Style {
    pub notation: Notation,
    pub explicit: bool,
}

impl Style {
    pub fn convert(self, latex: String) -> String {
        if self.notation == Notation::Text { plain_text(&latex) } else { latex }
    }

    pub fn expr(self, expr: &Expr, scope: &Scope) -> String {
        self.convert(Printer::new(scope).explicit(self.explicit).expr(expr))
    }

    /// One term a line, after `lead` on the first.
    pub fn result(self, lead: &str, result: &Reduced, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(self.convert(lead.into()).as_bytes())?;
        if self.notation == Notation::Text {
            out.write_all(plain_text(&latex(result, self.explicit)).as_bytes())?;
        } else {
            result.write_latex(self.explicit, out)?;
        }
        writeln!(out)
    }

    pub fn json(self, result: Reduced) -> Json {
        Json::result(result, self.explicit)
    }

    /// Writes what was gathered for `--format json`.
    pub fn finish(self, objects: Vec<Json>, out: &mut dyn Write) -> io::Result<()> {
        if self.notation == Notation::Json {
            serde_json::to_writer_pretty(&mut *out, &objects)?;
            writeln!(out)?;
        }
        Ok(())
    }
}

impl From<&Question> for Style {
    fn from(question: &Question) -> Style {
        Style { notation: question.format, explicit: question.explicit }
    }
}

/// The paper's indices on one line.
pub fn indices_text(sigma: &SigmaIndices) -> String {
    format!(
        "SigGraN {}, nsi {}, vpairno {}, NcpairO {}, NcpairE {}, closed chiral loops {}, GrNum {}, Division ({})",
        sigma.sig_gra_n(),
        sigma.nsi,
        sigma.vpairno,
        sigma.ncpair_o,
        sigma.ncpair_e,
        sigma.closed_loops,
        sigma.division.len(),
        commas(&sigma.division),
    )
}
