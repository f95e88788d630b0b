//! Hermitian conjugation of a drawing: its mirror image, with bars exchanged.

use super::{Drawing, Id, Part, Shape, Summand};
use susygraph_engine::{Atom, Coefficient, Component, Scope, Wrap};

impl Summand {
    pub fn conjugate(&mut self, scope: &Scope) {
        self.coefficient = self.coefficient.conjugate();
        let parts = std::mem::take(&mut self.parts);

        // An operator stays in front of what it acts on.
        for factor in parts.split_inclusive(|part| !part.is_operator()).rev() {
            if !factor.iter().all(Part::has_mirror_image) {
                let inner = Summand::new(Coefficient::ONE, factor.to_vec());
                self.parts.push(Part::new(Shape::Bracket(Wrap::Conjugate, vec![inner]), Vec::new()));
                continue;
            }
            for mut part in factor.iter().cloned() {
                // (σ^{mn})† is −σ̄^{mn} if σ^{mn} is defined with a real factor, and +σ̄^{mn} if with i.
                if part.atom() == Some(Atom::Generator) && !scope.conventions().has_hermitian_generators() {
                    self.coefficient = -&self.coefficient;
                }
                part.conjugate(scope);
                self.parts.push(part);
            }
        }

        let keeps_layout = !parts.iter().any(Part::is_operator);
        for part in &mut self.parts {
            part.at = part.at.filter(|_| keeps_layout).map(|at| egui::pos2(-at.x, at.y));
        }
    }
}

impl Part {
    /// The others get a dagger: the sign of (𝒟X)† depends on X, and a function may exchange its arguments.
    fn has_mirror_image(&self) -> bool {
        match self.shape {
            Shape::Atom(
                Atom::Covariant | Atom::Supercharge | Atom::SuperNabla | Atom::By { .. } | Atom::Function(_),
            ) => false,
            Shape::Bracket(Wrap::Substitute | Wrap::OnShell, _) => false,
            Shape::Atom(_) | Shape::Bracket(..) => true,
        }
    }

    fn conjugate(&mut self, scope: &Scope) {
        for index in &mut self.indices {
            *index = index.conjugate();
        }
        match &mut self.shape {
            Shape::Atom(Atom::Symbol { name, barred }) => {
                *barred ^= !scope.signature(*name).is_some_and(|signature| signature.real)
            }
            // Both are Hermitian matrices.
            Shape::Atom(Atom::Sigma | Atom::Colour) if self.indices.len() == 3 => self.indices.swap(1, 2),
            Shape::Atom(_) => {}
            Shape::Bracket(wrap @ Wrap::Conjugate, _) => *wrap = Wrap::Plain,
            Shape::Bracket(wrap, terms) => {
                for term in terms {
                    term.conjugate(scope);
                }
                *wrap = mirrored(*wrap);
            }
        }
    }
}

fn mirrored(wrap: Wrap) -> Wrap {
    const PAIRS: [[Wrap; 2]; 3] = [
        [Wrap::Component(Component::F), Wrap::Component(Component::FBar)],
        [Wrap::AtY, Wrap::AtYBar],
        [Wrap::ThetaZero, Wrap::ThetaBarZero],
    ];
    match PAIRS.into_iter().find(|pair| pair.contains(&wrap)) {
        Some([first, second]) if first == wrap => second,
        Some([first, _]) => first,
        None => wrap,
    }
}

impl Drawing {
    /// The outermost terms that hold any of the chosen parts; all terms if none is chosen.
    pub fn terms_holding(&self, chosen: &[Id]) -> Vec<Id> {
        fn walk(terms: &[Summand], chosen: &[Id], found: &mut Vec<Id>) {
            for term in terms {
                let is_chosen = chosen.contains(&term.id) || term.parts.iter().any(|part| chosen.contains(&part.id));
                if chosen.is_empty() || is_chosen {
                    found.push(term.id);
                    continue;
                }
                for part in &term.parts {
                    walk(part.inner(), chosen, found);
                }
            }
        }
        let mut found = Vec::new();
        walk(&self.terms, chosen, &mut found);
        found
    }
}
