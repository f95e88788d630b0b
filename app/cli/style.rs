//! Formulas and graph indices in the notation that was asked for.

use super::arguments::{Notation, Question};
use super::json::Object;
use super::session::Stop;
use crate::words::commas;
use std::io::Write;
use susygraph_engine::{Expr, Printer, Reduced, Reduction, Scope, SigmaIndices, Stream, plain_text};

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
    pub fn result(self, lead: &str, result: &Reduced, out: &mut dyn Write) -> Result<(), Stop> {
        self.stream(lead, Stream::Whole(result), out).map(|_| ())
    }

    /// The same for one that may be calculated as it is written. Returns whether it is minimal.
    pub fn stream(self, lead: &str, result: Stream, out: &mut dyn Write) -> Result<bool, Stop> {
        let recode: fn(&mut String) = match self.notation {
            Notation::Text => |latex| *latex = plain_text(latex),
            Notation::Latex | Notation::Json => |_| {},
        };

        out.write_all(self.convert(lead.into()).as_bytes())?;
        let written = result.write_formula(self.explicit, recode, out);
        writeln!(out)?;

        Ok(written?.is_minimal)
    }

    pub fn is_json(self) -> bool {
        self.notation == Notation::Json
    }

    pub fn json(self, result: Reduced) -> Object {
        Object::of_result(Reduction::Whole(result), self.explicit)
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
