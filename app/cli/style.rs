//! Formulas and graph indices in the notation that was asked for.

use super::arguments::{Notation, Question};
use serde_json::{Value, json};
use std::io::{self, Write};
use susygraph_engine::{Expr, GraphIndices, Name, Printer, Product, Reduced, Scope, plain_text};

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
            let mut latex = Vec::new();
            result.write_latex(self.explicit, &mut latex)?;
            out.write_all(plain_text(&String::from_utf8_lossy(&latex)).as_bytes())?;
        } else {
            result.write_latex(self.explicit, out)?;
        }
        writeln!(out)
    }

    pub fn json(self, result: &Reduced) -> Value {
        let printer = Printer::new(result.scope()).explicit(self.explicit);
        let term = |number: usize| {
            let product = result.term(number);
            let coefficient = printer.term(&Product::new(product.coefficient.clone(), Vec::new()), true);
            json!({ "latex": printer.term(&product, true), "coefficient": coefficient, "indices": indices_json(&result.graph_indices(number)) })
        };
        json!({ "latex": printer.expr(&result.expr()), "minimal": result.is_minimal(), "terms": (0..result.len()).map(term).collect::<Vec<_>>() })
    }

    /// Writes what was gathered for `--format json`.
    pub fn finish(self, objects: Vec<Value>, out: &mut dyn Write) -> io::Result<()> {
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

pub fn indices_json(indices: &GraphIndices) -> Value {
    let sigma = &indices.sigma;
    let field = |&(name, conjugate, count): &(Name, bool, usize)| json!({ "name": name.to_string(), "conjugate": conjugate, "count": count });
    json!({
        "nsi": sigma.nsi,
        "vpairno": sigma.vpairno,
        "ncpair_o": sigma.ncpair_o,
        "ncpair_e": sigma.ncpair_e,
        "closed_loops": sigma.closed_loops,
        "gr_num": sigma.division.len(),
        "division": sigma.division,
        "sig_gra_n": sigma.sig_gra_n(),
        "theta": indices.theta,
        "theta_bar": indices.theta_bar,
        "derivatives": indices.derivatives,
        "left_wedges": indices.left_wedges,
        "right_wedges": indices.right_wedges,
        "dotted_lines": indices.dotted_lines,
        "fields": indices.fields.iter().map(field).collect::<Vec<_>>(),
        "dimension": indices.twice_dimension as f64 / 2.0,
    })
}

/// The paper's indices on one line.
pub fn indices_text(indices: &GraphIndices) -> String {
    let sigma = &indices.sigma;
    let division: Vec<String> = sigma.division.iter().map(usize::to_string).collect();
    format!(
        "SigGraN {}, nsi {}, vpairno {}, NcpairO {}, NcpairE {}, closed chiral loops {}, GrNum {}, Division ({})",
        sigma.sig_gra_n(),
        sigma.nsi,
        sigma.vpairno,
        sigma.ncpair_o,
        sigma.ncpair_e,
        sigma.closed_loops,
        division.len(),
        division.join(","),
    )
}
