//! Some terms of a result as diagrams, as a formula, or as both in two columns.

use crate::figure::{EM, Ink, Page, Pen, Scene};
use crate::sheet::{Id, Summand};
use egui::vec2;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use susygraph_engine::{Entry, Expr, Printer, Reduced, Scope, plain_text};

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum View {
    Diagrams,
    Formulas,
    #[default]
    Both,
}

pub struct Laid {
    pub scene: Scene,
    /// The number in the result of each drawn term.
    pub numbers: HashMap<Id, usize>,
    pub spoken: String,
}

pub fn spoken(expr: &Expr, scope: &Scope) -> String {
    plain_text(&Printer::new(scope).with_moduli().expr(expr))
}

pub struct Listing<'a> {
    pub expr: Expr,
    /// Of each term, in the result.
    pub numbers: Vec<Option<usize>>,
    /// The terms that start a line.
    pub fresh: Vec<usize>,
    /// Whether its first term is the first of the sum.
    pub starts_sum: bool,
    /// LaTeX to set before it, and the relation between them.
    pub lead: Option<&'a (String, &'static str)>,
}

impl Listing<'_> {
    pub fn of(expr: Expr) -> Self {
        Listing { expr, numbers: Vec::new(), fresh: Vec::new(), starts_sum: true, lead: None }
    }

    /// Each order in θ starts a new line.
    pub fn of_terms(result: &Reduced, numbers: &[usize]) -> Self {
        let order = |at: usize| {
            let (theta, theta_bar, _) = result.class(numbers[at]);
            (theta, theta_bar)
        };
        Listing {
            numbers: numbers.iter().copied().map(Some).collect(),
            fresh: (1..numbers.len()).filter(|&at| order(at) != order(at - 1)).collect(),
            ..Listing::of(Expr { terms: numbers.iter().map(|&number| result.term(number)).collect() })
        }
    }

    /// Each folded term has its own "+ h.c.", so that it can stand beside its formula.
    pub fn of_entries<'e>(entries: impl IntoIterator<Item = &'e Entry>) -> Self {
        let mut listing = Listing::of(Expr::default());
        for entry in entries {
            let term = entry.shown.clone();
            listing.expr.terms.push(if entry.is_folded { Expr::from(term).plus_conjugate() } else { term });
            listing.numbers.push(entry.number);
        }
        listing
    }

    pub fn laid(&self, view: View, pen: Pen, page: Page) -> Laid {
        let drawn: Vec<Summand> = pen.tidy(&self.expr);
        // Without a line in it, a diagram is its own formula.
        let has_lines = drawn.iter().any(|term| !term.all_indices().is_empty());
        let scene = match view {
            View::Both if has_lines => self.columns(&drawn, pen, page),
            View::Both | View::Diagrams => self.running(&drawn, 0..drawn.len(), false, pen, page.width),
            View::Formulas => self.running(&drawn, 0..drawn.len(), true, pen, page.width),
        };

        let numbers = drawn.iter().zip(&self.numbers).filter_map(|(term, number)| Some((term.id, (*number)?)));
        Laid { scene, numbers: numbers.collect(), spoken: spoken(&self.expr, pen.scope) }
    }

    fn running(
        &self,
        drawn: &[Summand],
        terms: std::ops::Range<usize>,
        is_formula: bool,
        pen: Pen,
        width: f32,
    ) -> Scene {
        let mut equation = Page::new(width).equation(pen);
        equation.of(drawn);
        if let Some((latex, relation)) = self.lead.filter(|_| terms.start == 0) {
            equation.maths(latex).relation(relation);
        }
        for at in terms.clone() {
            let first = self.starts_sum && at == 0;
            match self.expr.terms.get(at).filter(|_| is_formula) {
                // A diagram may be reordered to untangle it, and its formula is not.
                Some(product) => equation.formula(product, &drawn[at], first),
                None => equation.term(&drawn[at], first, at > terms.start && self.fresh.contains(&at)),
            };
        }
        equation.set()
    }

    /// A term a line. Where its diagram or its formula is too wide for a column, the formula stands below.
    fn columns(&self, drawn: &[Summand], pen: Pen, mut page: Page) -> Scene {
        let (width, second) = (page.width, 0.52 * page.width);
        for at in 0..drawn.len() {
            let [mut line, formula] =
                [false, true].map(|is_formula| self.running(drawn, at..at + 1, is_formula, pen, width));
            let start = second.min(width - formula.width()).max(0.0);
            let is_beside = line.bounds.right() + 0.6 * EM <= start;
            let drop = if is_beside { 0.0 } else { line.bounds.bottom() + 0.3 * EM - formula.bounds.top() };
            line.place(formula, vec2(start, drop));

            page.add(line, 0.3 * EM);
            if at + 1 < drawn.len() {
                page.add(Scene::rule(width, 0.25, Ink::Faint), 0.3 * EM);
            }
        }
        page.scene
    }
}
