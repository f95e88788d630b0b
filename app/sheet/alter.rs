//! Changes to one letter: its accent, its subscript, its indices, and how often a function is differentiated.

use super::{Drawing, Id, Part, Shape};
use susygraph_engine::{Accent, Atom, FunctionForm, Height, Name, Scope, Space, Word};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Alteration {
    /// Puts it on, or takes it off.
    Accent(Accent),
    Prime,
    /// Its digits, and the letters or signs after them.
    Subscript(Option<u16>, Option<Word>),
    /// One more index.
    Index(Space),
    /// Without the last index of a diagonal sum.
    FewerIndices,
    /// One more derivative of a function, by the argument with this number.
    Derivative(usize),
    /// A constant spinor becomes the variation that has it as its parameter.
    Variation,
}

impl Part {
    /// θ is one of a kind.
    fn name_mut(&mut self) -> Option<&mut Name> {
        match &mut self.shape {
            Shape::Atom(Atom::Symbol { name, .. } | Atom::By { name, .. } | Atom::Variation(name)) => {
                Some(name).filter(|name| name.letter.character() != 'θ')
            }
            Shape::Atom(_) | Shape::Bracket(..) => None,
        }
    }

    pub fn takes_subscript(&self) -> bool {
        self.atom().is_some() && self.clone().name_mut().is_some()
    }

    /// Those that make sense for this part, but for its subscript.
    pub fn alterations(&self, scope: &Scope) -> Vec<Alteration> {
        let mut all = Vec::new();
        if self.takes_subscript() {
            all.extend([Accent::Tilde, Accent::Hat, Accent::Calligraphic].map(Alteration::Accent));
            all.push(Alteration::Prime);
        }
        match self.atom() {
            Some(Atom::Symbol { name, .. } | Atom::By { name, .. }) => {
                // A_μ and F_{μν} are other spellings of a potential and its field strength, and have its colour.
                let may_be_alias = matches!(name.letter.character(), 'A' | 'F');
                let is_alias = may_be_alias && self.indices.iter().any(|index| index.is_vector());
                if scope.takes_any_internal_indices(name) || is_alias {
                    all.extend(scope.internal_spaces().into_iter().map(Alteration::Index));
                }
                if may_be_alias {
                    all.push(Alteration::Index(Space::Vector));
                }
                let is_parameter =
                    scope.signature(name).is_some_and(|own| own.constant && own.spaces == [Space::Chiral]);
                if is_parameter && self.takes_subscript() {
                    all.push(Alteration::Variation);
                }
            }
            Some(Atom::Delta)
                if let Some(space @ Space::Flavour(_)) = self.indices.first().map(|index| index.space()) =>
            {
                all.push(Alteration::Index(space));
                all.extend(Some(Alteration::FewerIndices).filter(|_| self.indices.len() > 1));
            }
            Some(Atom::Function(function))
                if matches!(function.form, FunctionForm::Lowest | FunctionForm::Superfield) =>
            {
                all.extend((0..scope.arguments(function.name).len()).map(Alteration::Derivative));
            }
            Some(_) | None => {}
        }
        all
    }
}

impl Drawing {
    /// `None` if it does not fit the part.
    pub fn alter(&mut self, id: Id, alteration: Alteration, scope: &Scope) -> Option<()> {
        let term = self.before(id)?.term;
        let taken = self.taken(term);
        let new_index = |space: Space| {
            let height = if space.is_internal() { space.usual_height() } else { Height::Lower };
            scope.unused_index(space, height, &taken)
        };

        let part = self.part_mut(id)?;
        match alteration {
            Alteration::Accent(accent) => {
                let name = part.name_mut()?;
                name.accent = if name.accent == accent { Accent::None } else { accent };
            }
            Alteration::Prime => {
                let name = part.name_mut()?;
                name.primes = name.primes.checked_add(1)?;
            }
            Alteration::Subscript(label, word) => {
                let name = part.name_mut()?;
                (name.label, name.word) = (label, word);
            }
            Alteration::FewerIndices | Alteration::Index(_)
                if !part.alterations(scope).contains(&alteration) && !part.takes_subscript() =>
            {
                return None;
            }
            Alteration::FewerIndices if part.takes_subscript() => return None,
            Alteration::FewerIndices => _ = part.indices.pop(),
            Alteration::Index(space) => {
                // Lorentz indices come before the others.
                let at = part.indices.iter().filter(|own| space.is_internal() || !own.is_internal()).count();
                part.indices.insert(at, new_index(space));
            }
            Alteration::Derivative(argument) => {
                let Shape::Atom(Atom::Function(function)) = &mut part.shape else { return None };
                let order = function.orders.get_mut(argument)?;
                *order = order.checked_add(1)?;

                // The new index follows those of this argument and of the earlier ones.
                let mut up_to_it = *function;
                up_to_it.orders[argument + 1..].fill(0);
                let (all, before) = (scope.function_spaces(*function)?, scope.function_spaces(up_to_it)?);
                if all.len() == part.indices.len() + 1 {
                    part.indices.insert(before.len().checked_sub(1)?, new_index(*before.last()?));
                }
            }
            Alteration::Variation => {
                part.shape = Shape::Atom(Atom::Variation(*part.name_mut()?));
                part.indices.clear();
            }
        }
        self.match_free_indices(term);
        Some(())
    }
}
