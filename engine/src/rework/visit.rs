//! The names, spaces and indices of a statement, to be read or changed.

use crate::formula::{Atom, Declared, Expr, Formula, Indexed, Item, Meaning, Node, Representation, Scope, Statement};
use crate::term::{Index, Name, Space};

impl Formula {
    pub(super) fn sides_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        std::iter::once(&mut self.first).chain(self.relations.iter_mut().map(|(_, side)| side))
    }
}

impl Expr {
    /// At all depths.
    pub(super) fn each_item(&mut self, visit: &mut impl FnMut(&mut Item)) {
        for item in self.terms.iter_mut().flat_map(|term| &mut term.items) {
            visit(item);
            if let Node::Bracket(_, body) = &mut item.node {
                body.each_item(visit);
            }
        }
    }
}

impl Declared {
    fn indexed_mut(&mut self) -> &mut [Indexed] {
        match self {
            Declared::Fields(fields, _) => fields,
            Declared::Superfield(indexed, _) | Declared::Function(indexed, _) => std::slice::from_mut(indexed),
            Declared::Indices(..) | Declared::Conventions(_) | Declared::Letters(_) => &mut [],
            Declared::Convention(..) | Declared::Option(..) => &mut [],
        }
    }

    /// A superfield and a function hold theirs twice.
    fn each_representation(&mut self, visit: &mut impl FnMut(&mut Representation)) {
        for indexed in self.indexed_mut() {
            visit(&mut indexed.representation);
        }
        if let Declared::Superfield(_, multiplet) = self {
            visit(&mut multiplet.representation);
        }
        if let Declared::Function(_, function) = self {
            visit(&mut function.representation);
        }
    }
}

impl Statement {
    /// The names that it gives a meaning. One may be visited twice.
    pub(super) fn each_given_name(&mut self, visit: &mut impl FnMut(&mut Name)) {
        match self {
            Statement::Formula(formula) => formula.defines.iter_mut().for_each(|defined| visit(&mut defined.name)),
            Statement::Declaration(declaration) => {
                for indexed in declaration.declared.indexed_mut() {
                    visit(&mut indexed.name);
                }
                if let Declared::Superfield(_, multiplet) = &mut declaration.declared {
                    visit(&mut multiplet.superfield);
                    multiplet.names.iter_mut().for_each(visit);
                }
            }
        }
    }

    /// The names whose meaning it needs, each with the indices that it stands with.
    pub(super) fn each_used_name(&mut self, visit: &mut impl FnMut(&mut Name, &[Index])) {
        let declared = match self {
            Statement::Declaration(declaration) => &mut declaration.declared,
            Statement::Formula(formula) => {
                for side in formula.sides_mut() {
                    side.each_item(&mut |item| match &mut item.node {
                        Node::Atom(Atom::Symbol { name, .. } | Atom::By { name, .. } | Atom::Variation(name)) => {
                            visit(name, &item.indices)
                        }
                        Node::Atom(Atom::Function(function)) => visit(&mut function.name, &[]),
                        Node::Atom(_) | Node::Bracket(..) => {}
                    });
                }
                for parameter in formula.defines.iter_mut().flat_map(|defined| &mut defined.parameters) {
                    visit(&mut parameter.name, &[]);
                }
                return;
            }
        };

        declared.each_representation(&mut |representation| {
            for (superfield, charge) in &mut representation.charges {
                visit(superfield, &[]);
                charge.constant.iter_mut().for_each(|constant| visit(constant, &[]));
            }
        });
        if let Declared::Superfield(_, multiplet) = declared {
            multiplet.coupling.iter_mut().flat_map(|own| &mut own.constant).for_each(|constant| visit(constant, &[]));
        }
        if let Declared::Function(_, function) = declared {
            for argument in &mut function.arguments {
                visit(&mut argument.name, &[]);
                visit(&mut argument.lowest, &[]);
            }
        }
    }

    pub(super) fn each_index(&mut self, visit: &mut impl FnMut(&mut Index)) {
        match self {
            Statement::Formula(formula) => {
                formula.defines.iter_mut().flat_map(|defined| &mut defined.indices).for_each(&mut *visit);
                for side in formula.sides_mut() {
                    side.each_item(&mut |item| item.indices.iter_mut().for_each(&mut *visit));
                }
            }
            Statement::Declaration(declaration) => {
                declaration.declared.indexed_mut().iter_mut().flat_map(|own| &mut own.indices).for_each(visit)
            }
        }
    }

    /// Puts each index, and all that is declared of indices, into its new space.
    pub(super) fn change_spaces(&mut self, new: &impl Fn(Space) -> Space) {
        self.each_index(&mut |index| *index = index.in_space(new(index.space())));
        let Statement::Declaration(declaration) = self else { return };

        // Slots and their indices are kept in the order of their spaces, which another size of a group can change.
        declaration.declared.each_representation(&mut |representation| {
            representation.slots.iter_mut().for_each(|slot| slot.space = new(slot.space));
            representation.slots.sort_by_key(|slot| slot.space);
        });
        for indexed in declaration.declared.indexed_mut() {
            indexed.indices.sort_by_key(|index| index.space());
        }
        if let Declared::Indices(_, space) = &mut declaration.declared {
            *space = new(*space);
        }
        if let Declared::Function(_, function) = &mut declaration.declared {
            function.arguments.iter_mut().for_each(|argument| argument.space = argument.space.map(new));
        }
    }

    /// In order, and once each. A vector superfield gives its W too, which `after` knows.
    pub(super) fn given_names(&self, after: &Scope) -> Vec<Name> {
        let mut names = Vec::new();
        self.clone().each_given_name(&mut |name| names.push(*name));
        names.dedup();

        let is_strength =
            |own: &Name| names.first().is_some_and(|&first| after.meaning(*own) == Some(Meaning::SuperStrength(first)));
        let mut candidates = after.own_names().chain(names.first().into_iter().flat_map(|&first| after.family(first)));
        let strength = candidates.find(is_strength);
        drop(candidates);
        names.extend(strength);
        names
    }

    pub(super) fn used_names(&self, scope: &Scope) -> Vec<Name> {
        let mut names = Vec::new();
        self.clone().each_used_name(&mut |name, indices| names.push(scope.resolve(*name, indices)));
        names
    }

    pub(super) fn indices(&self) -> Vec<Index> {
        let mut indices = Vec::new();
        self.clone().each_index(&mut |index| indices.push(*index));
        indices
    }
}
