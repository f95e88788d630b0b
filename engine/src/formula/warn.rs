//! Readings that stay as they are documented, but surprise. These are the ones that a drawing shows too.

use super::{
    Atom, Component, Declared, Expr, Indexed, Item, Meaning, Multiplet, Node, Product, Scope, Statement, Wrap,
};
use crate::error::Warning;
use crate::term::{Accent, Height, Index, Name, Space, Spin};

impl Scope {
    /// Where a statement is read in one way, and physicists also use another. It must have no [faults](Self::faults).
    pub fn warnings(&self, statement: &Statement) -> Vec<Warning> {
        let formula = match statement {
            Statement::Formula(formula) => formula,
            Statement::Declaration(declaration) => {
                let names = match &declaration.declared {
                    Declared::Fields(names, _) => &names[..],
                    Declared::Superfield(name, _) => std::slice::from_ref(name),
                    Declared::Indices(..) | Declared::Function(..) | Declared::Conventions(_) => &[],
                    Declared::Letters(_) | Declared::Convention(..) | Declared::Option(..) => &[],
                };
                let warning = |(cause, hint)| Warning::new(declaration.place, cause, hint);
                return names.iter().filter_map(upper_fundamental).map(warning).collect();
            }
        };

        let mut all = formula.readings.clone();
        for term in formula.sides().flat_map(Expr::all_terms) {
            all.extend(term.items.iter().filter_map(|item| self.of_vector(item, term)));
            all.extend(term.items.windows(2).filter_map(|pair| self.of_gauged_sigma_model(&pair[0], &pair[1])));
            // A reading that is warned of explains a vanishing term better.
            if formula.readings.is_empty() {
                all.extend(term.groups().filter_map(|group| self.of_vanishing(group)));
            }
        }

        let mut distinct: Vec<Warning> = Vec::new();
        for warning in all {
            if distinct.iter().all(|known| known.cause != warning.cause) {
                distinct.push(warning);
            }
        }
        distinct
    }

    fn of_vector(&self, item: &Item, term: &Product) -> Option<Warning> {
        let (written, _) = item.as_symbol()?;
        let name = self.resolve(written, &item.indices);
        self.field(name).filter(|field| field.spin == Spin::Vector)?;
        let ports: Vec<Index> = item.indices.iter().copied().filter(|index| index.is_vector()).collect();

        let superfield = match self.meaning(name)? {
            Meaning::Component(_, multiplet) => multiplet.superfield,
            _ => name,
        };
        if ports.len() == 2 && name.accent == Accent::Tilde && !self.declares(superfield) {
            let plain = Name { accent: Accent::None, ..written };
            let cause = format!(
                "${written}^{{mn}}$ is read as the field strength of a second vector, not as the dual of ${plain}^{{mn}}$"
            );
            let hint = format!(r"write \mathrm{{dual}}({plain}^{{mn}}) for the dual, or declare {name} : real vector");
            return Some(Warning::new(item.place, cause, hint));
        }

        // A Lorentz index has one of the usual letters, or meets its partner at the other height.
        let is_unusual = |index: &&Index| {
            let letter = index.letter();
            let is_usual =
                letter.is_greek() || "klmnpqrs".contains(letter.character()) || self.alphabet().declares(letter);
            // Two indices are no label, if they are contracted with those of other factors.
            let is_link = ports.len() == 2 && !term.free_indices().contains(index);
            !is_usual && !is_link && index.height() == Height::Lower && !term.open_indices().contains(&index.opposite())
        };
        let letter = ports.iter().find(is_unusual)?.letter();
        let cause = format!(
            "the ${letter}$ on ${written}$ is read as a vector index, and is summed where it is repeated or squared, not as a label or a flavour"
        );
        let hint = format!(
            r"declare {written}_{{\mathrm{{{letter}}}}} : real constant, or {letter} : flavour index; for the vector, write {written}_m"
        );
        Some(Warning::new(item.place, cause, hint))
    }

    fn of_gauged_sigma_model(&self, operator: &Item, field: &Item) -> Option<Warning> {
        let (_, position) = self.coordinate(field).filter(|_| operator.as_atom() == Some(Atom::Nabla))?;
        let cause = r"this derivative is read as gauge covariant only, without the $\Gamma$ of the sigma model";
        let hint = r"write \hat\nabla_m to include it, or put the fermion in a bracket";
        if position == Multiplet::FERMION { Some(Warning::new(operator.place, cause, hint)) } else { None }
    }

    /// An item with its operators, if they give zero just because of what its letters are taken to be.
    fn of_vanishing(&self, group: &[Item]) -> Option<Warning> {
        let (item, operators) = group.split_last()?;
        let names = Expr::from(item.clone()).names();

        if let Node::Bracket(Wrap::Component(Component::F | Component::FBar | Component::D), body) = &item.node {
            // Beside a written θ, a term without one is the lowest component of an expansion, and is meant to drop out.
            let is_expansion = body.names().contains(&Name::of('θ'));
            let term = body.nonzero_terms().find(|term| {
                !is_expansion
                    && !self.has_theta(&Expr::from((*term).clone()))
                    && !term.items.iter().all(|item| self.is_constant(item))
            })?;
            let name = Expr::from(term.clone())
                .names()
                .into_iter()
                .find(|&name| self.field(name).is_none_or(|own| !own.constant))?;
            let cause =
                format!(r"this is zero, since ${name}$ is read as independent of $\theta$, not as a superfield");
            let hint = format!(r"write a superfield such as \Phi, or declare {name} : chiral superfield");
            return Some(Warning::new(term.place, cause, hint));
        }

        match operators.last()?.as_atom()? {
            Atom::Partial | Atom::Box | Atom::Variation(_) if self.is_constant(item) => {
                let is_assumed =
                    |name: &Name| !self.declares(name.bare()) && !self.declares(*name) && *name != Name::of('θ');
                let name = names.into_iter().find(is_assumed)?;
                let cause = format!("this is zero, since ${name}$ is read as a constant, not as a field");
                Some(Warning::new(
                    item.place,
                    cause,
                    format!("declare {name} as a field, or as the constant that it is"),
                ))
            }
            Atom::By { name, .. } if name != Name::of('θ') => {
                let variable = self.resolve(name, &operators.last()?.indices);
                if names.into_iter().any(|held| self.may_hold(held, variable)) {
                    return None;
                }
                let cause = format!("this is zero, since nothing in it is read as depending on ${name}$");
                let hint = format!("declare a function of {name}, or make {name} a component of the superfield");
                Some(Warning::new(item.place, cause, hint))
            }
            _ => None,
        }
    }

    /// Whether the value of `name` can depend on the variable, or on one of its kind with another label.
    pub(crate) fn may_hold(&self, name: Name, variable: Name) -> bool {
        let variables = [vec![variable], self.family(variable)].concat();
        let held = match self.meaning(name) {
            Some(Meaning::Function(function)) => function.arguments.iter().map(|argument| argument.lowest).collect(),
            Some(Meaning::Definition { .. } | Meaning::SuperStrength(_)) | None => return true,
            // A and F may stand for a potential and its field strength.
            Some(_) if self.field(variable).is_some_and(|field| field.spin == Spin::Vector) => return true,
            Some(Meaning::Field(..) | Meaning::Component(..) | Meaning::Superfield(_)) => {
                [vec![name], self.family(name)].concat()
            }
        };
        held.iter().any(|own| variables.iter().any(|variable| variable.letter == own.letter))
    }
}

/// Many authors write an antifundamental index up.
fn upper_fundamental(name: &Indexed) -> Option<(String, String)> {
    let mut slots = name.representation.slots.iter().zip(&name.indices);
    if name.representation.slots.iter().any(|slot| slot.antifundamental) {
        return None;
    }
    let (_, index) =
        slots.find(|(slot, index)| matches!(slot.space, Space::Fundamental(_)) && index.height() == Height::Upper)?;

    let cause = format!(
        "the upper ${index}$ of ${}$ is read as fundamental, as a lower one is, not as antifundamental",
        name.name
    );
    Some((cause, format!(r"write _{{\bar {index}}} for an antifundamental index, and _{index} for a fundamental one")))
}
