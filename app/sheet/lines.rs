//! A derivation by hand: rows that each continue the one above with "= …" or "≃ …".

use super::{Content, Drawing, Id, Part, Row, Sheet, Summand, id_at};
use std::ops::Range;
use std::sync::Arc;
use susygraph_engine::{Expr, Formula, Move, Node, Product, Relation};

/// How a row follows from the one above.
#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub relation: Relation,
    /// The move that made it. Empty for a line that was drawn or changed by hand.
    pub reason: String,
    /// The row of the equation that the move used.
    pub cites: Option<Id>,
    /// Whether it is left out, so that it and the next line are one step.
    pub is_grouped: bool,
}

impl Link {
    pub fn by_hand(relation: Relation) -> Self {
        Link { relation, reason: String::new(), cites: None, is_grouped: false }
    }
}

/// How a line follows from the last one that is shown.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    /// The row of that line.
    pub from: usize,
    pub relation: Relation,
    pub reason: String,
}

/// What two relations in a row say of their outer sides. `None` if they say nothing.
fn chained(first: Relation, second: Relation) -> Option<Relation> {
    match (first, second) {
        (Relation::Equal, other) | (other, Relation::Equal) => Some(other),
        (Relation::Equivalent, Relation::Equivalent) => Some(Relation::Equivalent),
        _ => None,
    }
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
    pub fn after(step: &Move, cites: Option<Id>, drawing: &Drawing) -> Row {
        let mut terms = Summand::sum(&step.after);
        keep_places(&step.after.terms, &mut terms, drawing);
        let link = Link { reason: step.cited().name.into(), cites, ..Link::by_hand(step.relation) };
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

    /// What the derivation that this row is in starts from.
    pub fn first_expr(&self, row: usize) -> Option<Expr> {
        Some(self.rows[self.lines_around(row).start].drawing()?.formula().first)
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

    /// Whether this line is left out of its derivation. The last never is, nor one at which the chain of relations breaks.
    pub fn is_grouped(&self, row: usize) -> bool {
        let equates = |row: usize| self.rows[row].link.as_ref().is_some_and(|link| link.relation.equates());
        let is_marked = self.rows[row].link.as_ref().is_some_and(|link| link.is_grouped);
        let is_one_sum =
            self.rows[row].drawing().is_some_and(|own| own.name.is_none() && own.last_side().len() == own.terms.len());
        is_marked && is_one_sum && self.continues(row) && self.continues(row + 1) && equates(row) && equates(row + 1)
    }

    /// Why this line follows from the one above. A lemma is cited by the row where it stands now.
    pub fn reason(&self, row: usize) -> String {
        let Some(link) = &self.rows[row].link else { return String::new() };
        match self.rows.iter().position(|other| Some(other.id) == link.cites) {
            Some(cited) => format!("by row {}", cited + 1),
            None => link.reason.clone(),
        }
    }

    /// The relation between these two lines of one derivation, if those between them say one.
    pub fn relation_between(&self, first: usize, last: usize) -> Option<Relation> {
        let relations = |row: &Arc<Row>| {
            let own = row.drawing().into_iter().flat_map(|drawing| &drawing.terms).filter_map(|term| term.relation);
            row.link.iter().map(|link| link.relation).chain(own).collect::<Vec<_>>()
        };
        self.rows[first + 1..=last].iter().flat_map(relations).try_fold(Relation::Equal, chained)
    }

    /// With the lines above it that are grouped. `None` if it continues no line.
    pub fn step_to(&self, row: usize) -> Option<Step> {
        let link = self.rows[row].link.as_ref().filter(|_| self.continues(row))?;
        let from = (0..row).rev().find(|&above| !self.is_grouped(above))?;

        let mut reasons: Vec<String> = (from + 1..=row).map(|line| self.reason(line)).collect();
        reasons.retain(|reason| !reason.is_empty());
        reasons.dedup();
        let relation = chained(self.relation_between(from, row - 1)?, link.relation)?;
        Some(Step { from, relation, reason: reasons.join("; ") })
    }

    /// The first line minus this one, if total derivatives were dropped on the way.
    pub fn dropped(&self, row: usize) -> Option<Expr> {
        let first = self.lines_around(row).start;
        if self.relation_between(first, row)? != Relation::Equivalent {
            return None;
        }
        let mut difference = self.rows[first].drawing()?.last_expr();
        for mut term in self.rows[row].drawing()?.last_expr().terms {
            term.coefficient = -&term.coefficient;
            difference.terms.push(term);
        }
        Some(difference)
    }

    /// The equations above this row, each with the row where it starts. A finished derivation is one, from its first
    /// line to its last.
    pub fn equations_above(&self, row: usize) -> Vec<(Id, Formula)> {
        let mut equations = Vec::new();
        let mut start = 0;
        while self.lines_around(start).end <= row {
            let end = self.lines_around(start).end - 1;
            if let (Some(first), Some(last)) = (self.rows[start].drawing(), self.rows[end].drawing()) {
                let mut formula = first.formula();
                if let Some(relation) = self.relation_between(start, end).filter(|_| end > start) {
                    formula.relations.push((relation, last.last_expr()));
                }
                equations.push((self.rows[start].id, formula));
            }
            start = end + 1;
        }
        equations.retain(|(_, formula)| !formula.relations.is_empty());
        equations
    }
}
