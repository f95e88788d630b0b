//! Drawings to and from formulas. The place of each item is the id of its part, so a fault finds its way back.

use super::{Content, Drawing, Id, Part, Shape, Summand, Typed};
use susygraph_engine::{Atom, Coefficient, Expr, Formula, Item, Node, Place, Product, Statement};

pub fn place(id: Id) -> Place {
    Place { start: id.0, end: id.0 }
}

/// The term or part that a fault in a drawing's formula points at.
pub fn id_at(place: Place) -> Id {
    Id(place.start)
}

fn sum(terms: &[Summand]) -> Expr {
    Expr { terms: terms.iter().filter(|term| !term.is_blank()).map(Summand::product).collect() }
}

impl Part {
    pub fn item(&self) -> Item {
        let mut item = match &self.shape {
            Shape::Atom(atom) => Item::atom(*atom, self.indices.clone()),
            Shape::Bracket(wrap, terms) => Item::bracket(*wrap, sum(terms)),
        };
        (item.power, item.place) = (self.power, place(self.id));
        item
    }

    fn of(item: &Item) -> Part {
        let shape = match &item.node {
            Node::Atom(atom) => Shape::Atom(*atom),
            Node::Bracket(wrap, body) => Shape::Bracket(*wrap, Summand::sum(body)),
        };
        Part { power: item.power, ..Part::new(shape, item.indices.clone()) }
    }
}

impl Summand {
    pub fn product(&self) -> Product {
        let mut product = Product::new(self.coefficient.clone(), self.parts.iter().map(Part::item).collect());
        product.place = place(self.id);
        product
    }

    pub fn of(product: &Product) -> Summand {
        Summand {
            is_number: product.items.is_empty(),
            ..Summand::new(product.coefficient.clone(), product.items.iter().map(Part::of).collect())
        }
    }

    /// An empty sum is drawn as 0.
    pub fn sum(expr: &Expr) -> Vec<Summand> {
        if expr.terms.is_empty() {
            return vec![Summand::of(&Product::new(Coefficient::ZERO, Vec::new()))];
        }
        expr.terms.iter().map(Summand::of).collect()
    }
}

impl Drawing {
    pub fn formula(&self) -> Formula {
        let mut sides = self.terms.chunk_by(|_, next| next.relation.is_none());
        let mut formula = Formula::from(sides.next().map(sum).unwrap_or_default());
        formula.relations = sides.filter_map(|side| Some((side[0].relation?, sum(side)))).collect();
        formula.defines = self.name.clone();
        if !self.typed.warnings.is_empty() && self.typed.letters == self.letters() {
            formula.readings = self.typed.warnings.clone();
        }
        formula
    }

    pub fn of(formula: &Formula) -> Drawing {
        let mut terms = Summand::sum(&formula.first);
        for (relation, side) in &formula.relations {
            let start = terms.len();
            terms.extend(Summand::sum(side));
            terms[start].relation = Some(*relation);
        }
        let mut name = formula.defines.clone();
        if let Some(defined) = &mut name {
            defined.place = Place::default();
        }
        let mut drawing = Drawing { name, terms, typed: Typed::default() };
        if !formula.readings.is_empty() {
            drawing.typed = Typed { warnings: formula.readings.clone(), letters: drawing.letters() };
        }
        drawing
    }

    fn letters(&self) -> Vec<Atom> {
        self.all_terms().flat_map(|term| &term.parts).filter_map(Part::atom).collect()
    }
}

impl From<&Statement> for Content {
    fn from(statement: &Statement) -> Self {
        match statement {
            Statement::Formula(formula) => Content::Drawing(Drawing::of(formula)),
            Statement::Declaration(declaration) => Content::Declaration(declaration.clone()),
        }
    }
}

/// Gives the terms and parts of `new` that an edit of the formula did not touch the places that they have in `old`.
pub fn carry_layout(old: &[Summand], new: &mut [Summand]) {
    let alike = |a: &Part, b: &Part| a.atom() == b.atom();
    let shared = |a: &Summand, b: &Summand| align(&a.parts, &b.parts, |a, b| alike(a, b).into()).len();
    let likeness = |a: &Summand, b: &Summand| {
        1 + 4 * shared(a, b) + usize::from(a.parts.len() == b.parts.len()) + usize::from(a.coefficient == b.coefficient)
    };
    for (from, to) in align(old, new, likeness) {
        let (old, new) = (&old[from], &mut new[to]);
        new.id = old.id;
        // A part that was replaced by another hands on its place too.
        for (from, to) in align(&old.parts, &new.parts, |a, b| 1 + 4 * usize::from(alike(a, b))) {
            let (old, new) = (&old.parts[from], &mut new.parts[to]);
            (new.id, new.at) = (old.id, old.at);
            carry_layout(old.inner(), new.inner_mut());
        }
    }
}

/// The pairs, in order, whose scores have the largest sum. Very long lists are matched by position instead.
fn align<T>(old: &[T], new: &[T], score: impl Fn(&T, &T) -> usize) -> Vec<(usize, usize)> {
    if old.len() * new.len() > 10_000 {
        return (0..old.len().min(new.len())).map(|at| (at, at)).collect();
    }
    let mut best = vec![vec![0; new.len() + 1]; old.len() + 1];
    for (i, j) in (0..old.len()).rev().flat_map(|i| (0..new.len()).rev().map(move |j| (i, j))) {
        best[i][j] = (best[i + 1][j + 1] + score(&old[i], &new[j])).max(best[i + 1][j]).max(best[i][j + 1]);
    }

    let (mut pairs, mut i, mut j) = (Vec::new(), 0, 0);
    while i < old.len() && j < new.len() {
        let gain = score(&old[i], &new[j]);
        if gain > 0 && best[i][j] == best[i + 1][j + 1] + gain {
            pairs.push((i, j));
            (i, j) = (i + 1, j + 1);
        } else if best[i][j] == best[i + 1][j] {
            i += 1;
        } else {
            j += 1;
        }
    }
    pairs
}
