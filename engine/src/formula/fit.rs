//! Whether an atom has the indices that it takes.

use super::suggest::usual_declaration;
use super::validate::Faults;
use super::{Atom, Function, FunctionForm, Item, Meaning, MultipletKind};
use crate::error::{Error, Misfit, Place};
use crate::term::{Name, Slots, Space, Spin, Symmetry, Tensor};

fn in_words(spaces: &[Space]) -> String {
    let word = |space: Space| match space {
        Space::Vector => "vector".into(),
        Space::Chiral => "undotted".into(),
        Space::AntiChiral => "dotted".into(),
        Space::Flavour(_) => "flavour".into(),
        Space::Carried => unreachable!("a carried index is never written"),
        Space::Fundamental(group) => format!("{group} fundamental"),
        Space::Adjoint(group) => format!("{group} adjoint"),
    };
    let mut sorted = spaces.to_vec();
    sorted.sort_by_key(|&space| (space != Space::Vector, space));
    let parts: Vec<String> =
        sorted.chunk_by(|a, b| a == b).map(|run| format!("{} {}", run.len(), word(run[0]))).collect();
    match spaces.len() {
        0 => "no index".into(),
        1 => format!("{} index", parts.join("")),
        _ => format!("{} indices", parts.join(" and ")),
    }
}

fn spaces_of(item: &Item) -> Vec<Space> {
    item.indices.iter().map(|index| index.space()).collect()
}

impl Faults<'_> {
    pub fn atom(&mut self, item: &Item, atom: Atom) {
        use Space::{AntiChiral, Chiral, Vector};
        let found = spaces_of(item);
        if let Some(lost) = found.iter().find(|&&space| !self.scope.alphabet().knows(space)) {
            let error = Error::input(item.place, format!("no {lost} is declared"), "declare it on an earlier line");
            return self.found.push(error.mended_by(format!("i, j, k, l : {lost}")));
        }

        let declared = &self.scope.theory.declared_alphabet;
        if let Some(index) = item.indices.iter().find(|&&index| !declared.is_standard() && !declared.spells(index)) {
            let cause = format!(
                "{index} is the letter of a {} here, not of a {}",
                declared.space_of(index.letter()),
                index.space()
            );
            return self.add(item.place, cause, "give this index another letter");
        }

        let spinor = if found.last() == Some(&AntiChiral) { AntiChiral } else { Chiral };
        let (what, expected) = match atom {
            Atom::Symbol { name, barred } => return self.symbol(item, name, barred),
            Atom::Function(function) => return self.function(item, function),
            Atom::By { name, barred, variational } => return self.derivative_by(item, name, barred, variational),
            Atom::Partial | Atom::Nabla | Atom::KahlerNabla => ("a derivative", vec![Vector]),
            Atom::SuperNabla if found == [Vector] => ("a derivative", vec![Vector]),
            Atom::Covariant | Atom::Supercharge | Atom::SuperNabla => ("a spinor derivative", vec![spinor]),
            Atom::Box | Atom::Variation(_) => ("this operator", vec![]),
            tensor => match tensor.tensor().map(|own| (own, own.spaces(spinor))) {
                Some((own, Some(spaces))) => (own.title, spaces),
                Some((own, None)) => return self.internal_invariant(item, own),
                None => unreachable!("{tensor:?} is a tensor"),
            },
        };
        if found != expected {
            self.wrong_indices(item.place, what, &expected, &found);
        } else if item.power != 1 {
            self.add(item.place, format!("{what} takes no power"), "write each factor out");
        }

        if let Atom::Variation(name) = atom
            && !self.scope.is_parameter(name)
        {
            let cause = format!("{name} cannot be the parameter of a variation");
            let error = Error::input(item.place, cause, r"use a constant spinor such as \xi or \zeta");
            let is_new = self.scope.meaning(name).is_none();
            self.found.push(if is_new { error.mended_by(format!("{name} : constant spinor")) } else { error });
        }
        if matches!(atom, Atom::Nabla | Atom::SuperNabla) && !self.scope.is_gauged() {
            let cause = "this is a gauge-covariant derivative, but no gauge superfield is declared";
            let hint = "declare V : gauge superfield, coupling g. If the index is a colour, declare that";
            self.found.push(Error::input(item.place, cause, hint).mended_by("V : gauge superfield, coupling g".into()));
        }
    }

    fn internal_invariant(&mut self, item: &Item, tensor: &Tensor) {
        let found = spaces_of(item);
        let (fits, rule) = (tensor.takes(&found), tensor.rule());
        if !fits {
            self.add(
                item.place,
                format!("{rule}, but this has {}", in_words(&found)),
                "check what its indices are declared as",
            );
        } else if item.power != 1 {
            self.add(item.place, "a factor with indices takes no power", "write each factor out");
        }
    }

    fn wrong_indices(&mut self, place: Place, what: &str, expected: &[Space], found: &[Space]) {
        let is_mirrored = found.iter().map(|space| space.conjugate()).eq(expected.iter().copied());
        let (prefix, hint) = if is_mirrored {
            ("wrong chirality: ", "a bar goes with a dotted index, and no bar with an undotted one")
        } else {
            (
                "",
                r"\alpha, \beta, \gamma and \delta are spinor indices; other letters are vector indices unless they are declared",
            )
        };
        let cause = format!("{prefix}{what} takes {}, but has {}", in_words(expected), in_words(found));
        let error = Error::input(place, cause, hint);
        self.found.push(if is_mirrored { error.being(Misfit::Chirality) } else { error });
    }

    fn symbol(&mut self, item: &Item, written: Name, barred: bool) {
        let name = self.scope.resolve(written, &item.indices);
        let (Some(meaning), Some(signature)) = (self.scope.meaning(name), self.scope.signature(name)) else {
            return self.found.push(self.scope.unknown(name, item.place));
        };
        if signature.function {
            return self.add(item.place, format!("{name} is now a function"), "put it in anew");
        }

        let mut found = spaces_of(item);
        found.sort_unstable();
        let mut expected: Vec<Space> =
            signature.spaces.iter().map(|&space| if barred { space.conjugate() } else { space }).collect();
        let has_strength = meaning.field().is_some_and(|field| field.spin == Spin::Vector && !field.constant)
            && self.scope.carrying(name).is_none();
        if has_strength && found.iter().filter(|&&space| space == Space::Vector).count() == 2 {
            expected.push(Space::Vector);
        }
        let internal: Vec<Space> = found.iter().copied().filter(|space| space.is_internal()).collect();
        if self.scope.takes_any_internal_indices(name) && internal.len() <= Slots::MOST {
            expected.extend(internal);
        }
        expected.sort_unstable();

        if found != expected {
            let bar = if barred { r"\bar " } else { "" };
            self.wrong_indices(item.place, &format!("{bar}{written}"), &expected, &found);
            self.offer_index_declaration(item, &expected);
        } else if item.power != 1 && !found.is_empty() {
            self.add(item.place, "a factor with indices takes no power", "write each factor out");
        }
    }

    /// A spare Latin index that nobody declared is mostly a flavour or a colour.
    fn offer_index_declaration(&mut self, item: &Item, expected: &[Space]) {
        let has_spare = spaces_of(item).iter().filter(|&&space| space == Space::Vector).count()
            > expected.iter().filter(|&&space| space == Space::Vector).count();
        let mut undeclared =
            item.indices.iter().filter(|index| index.is_vector()).map(|index| index.letter().character());
        let declaration = undeclared.find_map(usual_declaration);
        if let (true, Some(declaration), Some(error)) = (has_spare, declaration, self.found.last_mut()) {
            error.hint = format!("if that is a flavour or a colour, declare it on an earlier line: {declaration}");
            error.declaration = Some(declaration.into());
        }
    }

    fn function(&mut self, item: &Item, function: Function) {
        let name = function.name;
        let Some(Meaning::Function(declared)) = self.scope.meaning(name) else {
            let error = Error::input(
                item.place,
                format!("{name} is not declared as a function"),
                "declare it on an earlier line",
            );
            return self.found.push(error.mended_by(format!(r"{name} : function of \Phi")));
        };
        let (expected, found) = (declared.spaces(&function.orders), spaces_of(item));
        let has_spare_order = function.orders[declared.arguments.len()..].iter().any(|&order| order > 0);
        let is_metric = declared.has_metric() && function.orders[..2] == [1, 1];
        let is_geometric = matches!(function.form, FunctionForm::Connection | FunctionForm::Curvature);
        let geometric_orders = if function.form == FunctionForm::Connection { [3, 0] } else { [2, 2] };
        let kahler = found.first().and_then(|&space| self.scope.kahler_with_letters(space));
        let has_geometry = kahler.is_some_and(|own| own.name == name) && function.orders[..2] == geometric_orders;
        let takes_superfields = declared.arguments.iter().all(|argument| argument.name != argument.lowest);

        if has_spare_order {
            self.add(
                item.place,
                format!("{name} is differentiated by an argument that it does not have"),
                "put it in anew",
            );
        } else if found != expected {
            self.wrong_indices(item.place, &format!("this derivative of {name}"), &expected, &found);
        } else if found.len() > Slots::MOST {
            self.add(item.place, format!("a function has at most {} indices", Slots::MOST), "write the function out");
        } else if item.power != 1 && !found.is_empty() {
            self.add(item.place, "a factor with indices takes no power", "write each factor out");
        } else if function.form == FunctionForm::InverseMetric && !is_metric {
            let hint = format!(r"declare {name} : real function of \Phi_i, \bar\Phi_i");
            self.add(item.place, format!("{name} has no Kähler metric to invert"), &hint);
        } else if is_geometric && !has_geometry {
            let cause = "Γ and R need one Kähler potential for their indices, and no other meaning of their letters";
            self.add(item.place, cause, "write it out in derivatives of the potential");
        } else if function.form == FunctionForm::Superfield && !takes_superfields {
            self.add(item.place, format!("{name} is not a function of superfields"), "leave its arguments out");
        }
    }

    fn derivative_by(&mut self, item: &Item, name: Name, barred: bool, variational: bool) {
        let before = self.found.len();
        self.symbol(item, name, barred);
        let name = self.scope.resolve(name, &item.indices);
        let Some(meaning) = self.scope.meaning(name).filter(|_| self.found.len() == before) else { return };

        let is_variable = match &meaning {
            Meaning::Field(field, _) | Meaning::Component(field, _) => {
                let is_size = self
                    .scope
                    .internal_spaces()
                    .into_iter()
                    .filter_map(Space::size)
                    .any(|size| Name::of_size(size) == Some(name));
                !field.constant || !variational && !is_size && name != Name::of('π')
            }
            Meaning::Superfield(multiplet) => multiplet.kind == MultipletKind::Chiral,
            Meaning::SuperStrength(_) | Meaning::Function(_) | Meaning::Definition { .. } => false,
        };
        let is_strength = item.indices.iter().filter(|index| index.is_vector()).count() > 1;
        if !is_variable || self.scope.carrying(name).is_some() || is_strength || item.power != 1 {
            let hint = r"\partial takes a field, a constant, a chiral superfield or θ, and \delta a field or a chiral superfield";
            self.add(item.place, format!("nothing can be differentiated by this {name}"), hint);
        } else if self.scope.representation(name).symmetry != Symmetry::None {
            let cause = format!("the components of {name} are not independent, so its derivative has no one meaning");
            self.add(item.place, cause, "declare it without a symmetry");
        }
    }
}
