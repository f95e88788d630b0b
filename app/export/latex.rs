//! Derivations as LaTeX formulas, aligned on their relation signs. They need amsmath and amssymb.

use super::figure::sign;
use super::tex_text::tex_escaped;
use crate::claims::Doubts;
use crate::figure::{is_folded, step_relation};
use crate::sheet::Sheet;
use std::ops::Range;
use susygraph_engine::{Expr, Group, Printer, Scope, Statement, plain_text};

/// About as many characters of a formula as fit a line of an article.
const LINE: usize = 44;

/// A sum, broken between its terms.
fn broken(expr: &Expr, printer: Printer) -> String {
    let (mut out, mut used) = (String::new(), 0);
    for (position, term) in expr.terms.iter().enumerate() {
        let latex = printer.term(term, position == 0);
        let width = plain_text(&latex).chars().filter(|c| !"{}^_\u{304}\u{307}".contains(*c)).count();
        if position > 0 && used + width > LINE {
            out += " \\\\\n  &\\quad";
            used = 0;
        }
        out += &format!(" {latex}");
        used += width;
    }
    if out.is_empty() { " 0".into() } else { out }
}

/// Words that TeX's fonts cannot show are left out.
fn reason(words: &str) -> String {
    match tex_escaped(words).filter(|text| !text.is_empty()) {
        Some(text) => format!(r" \tag*{{\footnotesize({text})}}"),
        None => String::new(),
    }
}

fn aligned(lines: &[String]) -> String {
    format!("\\begin{{align*}}\n{}\n\\end{{align*}}\n", lines.join(" \\\\\n"))
}

/// These rows of a sheet: one row, or the lines of a derivation by hand.
pub fn lines_latex(sheet: &Sheet, rows: Range<usize>, doubts: &Doubts) -> String {
    let scope = sheet.scope_at(rows.start);
    let printer = Printer::new(&scope);

    let mut lines = Vec::new();
    for number in rows.clone().filter(|&number| !sheet.is_grouped(number)) {
        let row = &sheet.rows[number];
        let formula = match row.statement() {
            Some(Statement::Formula(formula)) => formula,
            Some(declaration) => return aligned(&[format!("  & {}", printer.statement(&declaration))]),
            None => continue,
        };

        let name = formula.defines.as_ref().map(|own| format!(" {} :=", printer.defined(own))).unwrap_or_default();
        lines.push(match sheet.step_to(number).filter(|_| number > rows.start) {
            Some(step) => {
                format!(
                    "  &{}{name}{}{}",
                    sign(&step, number, doubts),
                    broken(&formula.first, printer),
                    reason(&step.reason)
                )
            }
            None => format!("  &{name}{}", broken(&formula.first, printer)),
        });
        for (relation, side) in &formula.relations {
            lines.push(format!("  &{}{}", relation.latex(), broken(side, printer)));
        }
    }
    if lines.is_empty() { String::new() } else { aligned(&lines) }
}

/// The engine's own steps, numbered.
pub fn steps_latex(groups: &[Group], scope: &Scope) -> String {
    let printer = Printer::new(scope);
    let steps = groups.iter().filter(|group| !is_folded(group)).flat_map(|group| &group.steps);

    let mut out = String::new();
    for (number, step) in (1..).zip(steps) {
        let why = reason(&format!("{number}. {}", step.cited().name));
        let after = format!("  &{}{}{why}", step_relation(step).latex(), broken(&step.after, printer));
        out += &aligned(&[format!("  &{}", broken(&step.before, printer)), after]);
    }
    out
}

/// The lines that put all pages of a PDF into a document. A name that TeX might read as markup is not used.
pub fn inclusion(stem: &str, pages: usize) -> String {
    let is_plain = !stem.is_empty() && stem.chars().all(|own| own.is_ascii_alphanumeric() || "-_".contains(own));
    let stem = if is_plain { stem } else { "figure" };
    let page = |number| format!("\\noindent\\includegraphics[page={number}]{{{stem}.pdf}}\\par\\medskip\n");
    (1..=pages).map(page).collect()
}
