//! A derivation by hand: rows that each continue the one above with "= …" or "≃ …".

use super::{Content, Drawing, Id, Part, Row, Sheet, Summand, id_at};
use std::ops::Range;
use susygraph_engine::{Expr, Formula, Move, Node, Product, Relation};

/// How a row follows from the one above.
#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub relation: Relation,
    /// The move that made it. Empty for a line that was drawn or changed by hand.
    pub reason: String,
}

impl Drawing {
    /// What stands after its last relation.
    pub fn last_side(&self) -> &[Summand] {
        &self.terms[self.terms.iter().rposition(|term| term.relation.is_some()).unwrap_or(0)..]
    }

    pub fn last_expr(&self) -> Expr {
        Expr { terms: self.last_side().iter().filter(|term| !term.is_blank()).map(Summand::product).collect() }
    }
}

impl Row {
    /// The line that a move on this drawing leads to.
    pub fn after(step: &Move, drawing: &Drawing) -> Row {
        let mut terms = Summand::sum(&step.after);
        keep_places(&step.after.terms, &mut terms, drawing);
        let link = Link { relation: step.relation, reason: step.identity.name().into() };
        Row { link: Some(link), ..Row::new(Content::Drawing(Drawing::of_terms(terms))) }
    }
}

/// Parts that were put by hand stay there, unless the move has changed their order.
fn keep_places(products: &[Product], terms: &mut [Summand], old: &Drawing) {
    for (product, term) in products.iter().zip(terms) {
        for (item, part) in product.items.iter().zip(&mut term.parts) {
            part.at = old.part(id_at(item.place)).and_then(|own| own.at);
            if let Node::Bracket(_, body) = &item.node {
                keep_places(&body.terms, part.inner_mut(), old);
            }
        }

        let home = |id: Id| old.before(id).map(|caret| caret.term);
        let homes: Vec<Id> = product.items.iter().filter_map(|item| home(id_at(item.place))).collect();
        let is_from_one_term = homes.windows(2).all(|pair| pair[0] == pair[1]);
        if !is_from_one_term || !term.parts.iter().filter_map(|part: &Part| part.at).map(|at| at.x).is_sorted() {
            term.unpin();
        }
    }
}

impl Sheet {
    /// Whether this row continues a drawing above it.
    pub fn continues(&self, row: usize) -> bool {
        let is_drawn = |row: usize| self.rows[row].drawing().is_some();
        row > 0 && row < self.rows.len() && self.rows[row].link.is_some() && is_drawn(row) && is_drawn(row - 1)
    }

    /// The rows of the derivation that this one is in; itself alone if there is none.
    pub fn lines_around(&self, row: usize) -> Range<usize> {
        let (mut start, mut end) = (row, row + 1);
        while self.continues(start) {
            start -= 1;
        }
        while self.continues(end) {
            end += 1;
        }
        start..end
    }

    /// All that this row claims: its own relations, after the one to the line above. `None` if it claims nothing.
    pub fn claim(&self, row: usize) -> Option<Formula> {
        let drawing = self.rows[row].drawing().filter(|drawing| !drawing.is_blank())?;
        let mut formula = drawing.formula();
        formula.defines = None;
        if self.continues(row) {
            let above = self.rows[row - 1].drawing()?.last_expr();
            let first = std::mem::replace(&mut formula.first, above);
            formula.relations.insert(0, (self.rows[row].link.as_ref()?.relation, first));
        }
        if formula.relations.is_empty() { None } else { Some(formula) }
    }

    /// The equations above this row. A finished derivation is one, from its first line to its last.
    pub fn equations_above(&self, row: usize) -> Vec<Formula> {
        let mut equations = Vec::new();
        let mut start = 0;
        while self.lines_around(start).end <= row {
            let lines = self.lines_around(start);
            if let (Some(first), Some(last)) = (self.rows[lines.start].drawing(), self.rows[lines.end - 1].drawing()) {
                let mut formula = first.formula();
                if lines.len() > 1 {
                    formula.relations.push((Relation::Equal, last.last_expr()));
                }
                equations.push(formula);
            }
            start = lines.end;
        }
        equations.retain(|formula| !formula.relations.is_empty());
        equations
    }
}
