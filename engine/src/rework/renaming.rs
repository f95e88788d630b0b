//! What the change of one declaration or definition renames, and how that is applied to another statement.

use crate::formula::{Declared, Expr, Item, Node, Product, Scope, Statement, Wrap};
use crate::term::{Coefficient, Index, Letter, Name, Size, Space};
use std::collections::BTreeMap;
use std::mem::discriminant;

#[derive(Default)]
pub(super) struct Renaming {
    pub names: BTreeMap<Name, Name>,
    /// Of the indices in one space, which is named as it was.
    pub letters: Option<(Space, Vec<(Letter, Letter)>)>,
    pub spaces: Vec<(Space, Space)>,
    /// The symbol for the size of a group or a flavour, and the size that takes its place.
    pub size: Option<(Name, Size)>,
}

/// What has left a list, with what has come in its place. Reordering renames nothing.
fn replacements<T: Copy + PartialEq>(old: &[T], new: &[T]) -> Vec<(T, T)> {
    let (gone, come) = (old.iter().filter(|own| !new.contains(own)), new.iter().filter(|own| !old.contains(own)));
    gone.copied().zip(come.copied()).collect()
}

impl Renaming {
    /// `scopes` are those just below the old and the new statement. A change to another kind of thing renames nothing.
    pub fn between(old: &Statement, new: &Statement, scopes: [&Scope; 2]) -> Renaming {
        let (old_names, new_names) = (old.given_names(scopes[0]), new.given_names(scopes[1]));
        let in_place = || old_names.iter().copied().zip(new_names.iter().copied()).collect::<Vec<_>>();

        let mut pairs = match (old, new) {
            (Statement::Formula(_), Statement::Formula(_)) => in_place(),
            (Statement::Declaration(old), Statement::Declaration(new)) => match (&old.declared, &new.declared) {
                (Declared::Indices(old, from), Declared::Indices(new, to))
                    if discriminant(from) == discriminant(to) =>
                {
                    return Renaming::of_indices(*from, *to, replacements(old, new));
                }
                (Declared::Fields(_, old), Declared::Fields(_, new)) if old.spin == new.spin => {
                    replacements(&old_names, &new_names)
                }
                (Declared::Superfield(_, old), Declared::Superfield(_, new)) if old.kind == new.kind => {
                    let couplings = [old, new].map(|own| own.coupling.as_ref().and_then(|weight| weight.constant));
                    in_place().into_iter().chain(couplings[0].zip(couplings[1])).collect()
                }
                (Declared::Function(..), Declared::Function(..)) => in_place(),
                _ => Vec::new(),
            },
            (Statement::Formula(_), Statement::Declaration(_)) | (Statement::Declaration(_), Statement::Formula(_)) => {
                Vec::new()
            }
        };
        pairs.retain(|(old, new)| old != new);
        Renaming { names: pairs.into_iter().collect(), ..Renaming::default() }
    }

    /// A group has two spaces, and both change with it.
    fn of_indices(from: Space, to: Space, letters: Vec<(Letter, Letter)>) -> Renaming {
        let mut spaces = match from.group().zip(to.group()) {
            Some((from, to)) => [Space::Fundamental, Space::Adjoint].map(|space| (space(from), space(to))).into(),
            None => vec![(from, to)],
        };
        spaces.retain(|(from, to)| from != to);
        let size = from.size().and_then(Name::of_size).zip(to.size()).filter(|_| from.size() != to.size());
        Renaming { names: BTreeMap::new(), letters: Some((from, letters)), spaces, size }
    }

    /// Φ_1 and A_1 take their meaning from Φ and A, unless they have their own, and so follow them.
    pub fn name(&self, name: Name, old: &Scope) -> Name {
        match (self.names.get(&name), self.names.get(&name.bare())) {
            (Some(&new), _) => new,
            (None, Some(&new)) if new == new.bare() && !old.declares(name) && old.meaning(name).is_some() => {
                Name { letter: new.letter, ..name }
            }
            (None, _) => name,
        }
    }

    /// For any statement, since a group belongs to the whole sheet.
    pub fn change_group(&self, statement: &mut Statement) {
        let new = |space: Space| self.spaces.iter().find(|(from, _)| *from == space).map_or(space, |&(_, to)| to);
        statement.change_spaces(&new);

        let Some((symbol, size)) = self.size else { return };
        match (size, Name::of_size(size), &mut *statement) {
            (_, Some(new), _) => {
                statement.each_used_name(&mut |name, _| *name = if *name == symbol { new } else { *name })
            }
            (Size::Number(number), None, Statement::Formula(formula)) => {
                formula.sides_mut().for_each(|side| put_number(side, symbol, &Coefficient::integer(number.into())))
            }
            (Size::Number(_) | Size::Symbol(..), None, _) => {}
        }
    }

    /// For a statement below the changed one, with the scopes that it had and will have.
    pub fn rename(&self, statement: &mut Statement, old: &Scope, new: &Scope) {
        statement.each_used_name(&mut |name, indices| {
            // A_μ stands for the potential of V, and may go on doing so.
            let wanted = self.name(old.resolve(*name, indices), old);
            if new.resolve(*name, indices) != wanted {
                *name = wanted;
            }
        });

        let Some((space, letters)) = &self.letters else { return };
        let belongs = |index: Index, space: Space, scope: &Scope| {
            scope.space_of(index.letter()) == if index.is_spinor() { Space::Chiral } else { space }
        };
        let mut taken: Vec<Index> = statement.indices().into_iter().flat_map(|own| [own, own.conjugate()]).collect();
        let mut renamed: Vec<(Index, Index)> = Vec::new();

        statement.each_index(&mut |index| {
            let after = self.spaces.iter().find(|(from, _)| *from == index.space()).map_or(index.space(), |own| own.1);
            if !belongs(*index, index.space(), old) || belongs(*index, after, new) {
                return;
            }
            // The letter that took its place if that is free, and else any. So goes one that another space has taken.
            let is_in_space = index.space() == *space || index.space().conjugate() == *space;
            let successor = letters.iter().find(|(from, _)| *from == index.letter() && is_in_space);
            let successor =
                successor.map(|&(_, letter)| Index::named(index.space(), letter, index.number(), index.height()));
            let is_free = |own: &Index| !taken.iter().any(|other| other.meets(*own));
            let any = || {
                let in_new_space: Vec<Index> =
                    taken.iter().filter(|own| own.space() == index.space()).map(|own| own.in_space(after)).collect();
                new.unused_index(after, index.height(), &in_new_space).in_space(index.space())
            };

            let known = renamed.iter().find(|(from, _)| from.meets(*index)).map(|&(_, to)| to);
            let to = known.or(successor.filter(is_free)).unwrap_or_else(any);
            taken.extend([to, to.conjugate()]);
            renamed.extend([(*index, to), (index.conjugate(), to.conjugate())]);
            *index = to.at(index.height());
        });
    }
}

/// Puts a number for a symbol, and works out the sums and quotients of numbers that this leaves: (N² − 1)/2N is 4/3.
fn put_number(sum: &mut Expr, symbol: Name, number: &Coefficient) {
    if !sum.names().contains(&symbol) {
        return;
    }

    for term in &mut sum.terms {
        let mut kept: Vec<Item> = Vec::new();
        for mut item in std::mem::take(&mut term.items) {
            let had_symbol = Expr::from(item.clone()).names().contains(&symbol);
            if item.as_symbol().is_some_and(|(name, _)| name == symbol) {
                item.node = Node::Bracket(Wrap::Plain, Product::new(number.clone(), Vec::new()).into());
            } else if let Node::Bracket(wrap, body) = &mut item.node {
                if *wrap == Wrap::Substitute {
                    // Its terms are not added.
                    for part in body.terms.iter_mut().step_by(2) {
                        let mut alone = Expr::from(part.clone());
                        put_number(&mut alone, symbol, number);
                        *part = alone.into_product();
                    }
                } else {
                    put_number(body, symbol, number);
                }
            }

            let is_operated_on = kept.last().is_some_and(Item::is_operator);
            match as_number(&item).filter(|_| had_symbol && !is_operated_on) {
                Some(value) => term.coefficient = &term.coefficient * &value,
                None => kept.push(item),
            }
        }
        term.items = kept;
    }

    if let [first, rest @ ..] = &mut sum.terms[..]
        && first.items.is_empty()
        && rest.iter().all(|term| term.items.is_empty())
    {
        first.coefficient = rest.iter().fold(first.coefficient.clone(), |total, term| &total + &term.coefficient);
        sum.terms.truncate(1);
    }
}

/// `None` also for a division by zero, which is left to be shown as a fault.
fn as_number(item: &Item) -> Option<Coefficient> {
    let Node::Bracket(Wrap::Plain, body) = &item.node else { return None };
    let [term] = &body.terms[..] else { return None };
    let divides_by_zero = term.coefficient.is_zero() && item.power < 0;
    if term.items.is_empty() && !divides_by_zero { term.coefficient.power(item.power).ok() } else { None }
}
