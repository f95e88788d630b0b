//! Hermitian conjugation of a drawing: its mirror image, with bars exchanged.

use super::{Drawing, Id, Part, Shape, Term};
use susygraph_engine::{Atom, Coefficient, Component, Scope, Wrap};

impl Term {
    pub fn conjugate(&mut self, scope: &Scope) {
        self.coefficient = self.coefficient.conjugate();
        let parts = std::mem::take(&mut self.parts);
        // An operator stays in front of what it acts on.
        for group in parts.split_inclusive(|part| !part.is_operator()).rev() {
            // The sign of (𝒟X)† depends on X, so such a group is not mirrored but gets a dagger.
            if group.iter().any(|part| matches!(part.atom(), Some(Atom::Covariant | Atom::Supercharge))) {
                self.parts.push(Part::new(
                    Shape::Bracket(Wrap::Conjugate, vec![Term::new(Coefficient::ONE, group.to_vec())]),
                    Vec::new(),
                ));
                continue;
            }
            for mut part in group.iter().cloned() {
                part.conjugate(scope);
                if part.atom() == Some(Atom::Generator) {
                    self.coefficient = -&self.coefficient;
                }
                self.parts.push(part);
            }
        }
        let has_operator = parts.iter().any(Part::is_operator);
        self.parts
            .iter_mut()
            .for_each(|part| part.at = part.at.filter(|_| !has_operator).map(|at| egui::pos2(-at.x, at.y)));
    }
}

impl Part {
    fn conjugate(&mut self, scope: &Scope) {
        self.indices.iter_mut().for_each(|index| *index = index.conjugate());
        match &mut self.shape {
            Shape::Atom(Atom::Symbol { name, barred }) => {
                *barred ^= !scope.signature(*name).is_some_and(|signature| signature.real)
            }
            Shape::Atom(Atom::Sigma) if self.indices.len() == 3 => self.indices.swap(1, 2),
            Shape::Atom(_) => {}
            Shape::Bracket(wrap @ Wrap::Conjugate, _) => *wrap = Wrap::Plain,
            Shape::Bracket(wrap, terms) => {
                terms.iter_mut().for_each(|term| term.conjugate(scope));
                *wrap = match *wrap {
                    Wrap::Component(Component::F) => Wrap::Component(Component::FBar),
                    Wrap::Component(Component::FBar) => Wrap::Component(Component::F),
                    other => other,
                };
            }
        }
    }
}

impl Drawing {
    /// The outermost terms that hold any of the chosen parts; all terms if none is chosen.
    pub fn terms_holding(&self, chosen: &[Id]) -> Vec<Id> {
        fn walk(terms: &[Term], chosen: &[Id], found: &mut Vec<Id>) {
            for term in terms {
                if chosen.is_empty()
                    || chosen.contains(&term.id)
                    || term.parts.iter().any(|part| chosen.contains(&part.id))
                {
                    found.push(term.id);
                } else {
                    term.parts.iter().for_each(|part| walk(part.inner(), chosen, found));
                }
            }
        }
        let mut found = Vec::new();
        walk(&self.terms, chosen, &mut found);
        found
    }
}
