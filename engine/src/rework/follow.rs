//! When a statement that gives names is changed or removed, the others follow it.

use super::renaming::Renaming;
use crate::formula::{Declared, Scope, Statement};
use crate::term::{Name, Space};

#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Followed {
    /// The other statements that change, by their position.
    pub changed: Vec<(usize, Statement)>,
    /// What the statement gives no longer and others use, as LaTeX.
    pub lost: Vec<String>,
    /// The positions of those others.
    pub users: Vec<usize>,
    /// A new name or space, as LaTeX, that means something else already. Then nothing is renamed.
    pub clash: Option<String>,
}

/// The scope above each statement, and that below the last. One that has a fault gives no names.
fn scopes(statements: &[Statement]) -> Vec<Scope> {
    let mut scopes = vec![Scope::default()];
    for statement in statements {
        scopes.push(below(&scopes[scopes.len() - 1], statement));
    }
    scopes
}

fn below(scope: &Scope, statement: &Statement) -> Scope {
    let mut next = scope.clone();
    let _ = next.admit(statement);
    next
}

/// What becomes of `statements` if `new` takes the place of the one at `at`.
#[doc(hidden)]
pub fn follow(statements: &[Statement], at: usize, new: Option<&Statement>) -> Followed {
    let scopes = scopes(statements);
    let sheet = Sheet { statements, scopes: &scopes, at };
    let new_scope = new.map_or(scopes[at].clone(), |new| below(&scopes[at], new));

    let between = |new| Renaming::between(&statements[at], new, [&scopes[at + 1], &new_scope]);
    let mut renaming = new.map(between).unwrap_or_default();
    sheet.keep_what_is_shared(&mut renaming);
    let mut followed = Followed { clash: sheet.clash(&renaming), ..Followed::default() };
    if followed.clash.is_some() {
        renaming = Renaming::default();
    }

    let kept = new.map(|new| new.given_names(&new_scope)).unwrap_or_default();
    sheet.find_users(&renaming, &kept, new.is_none(), &mut followed);
    if let Some(new) = new {
        followed.changed = sheet.renamed(renaming, new);
    }
    followed
}

struct Sheet<'a> {
    statements: &'a [Statement],
    scopes: &'a [Scope],
    at: usize,
}

fn declared_space(statement: &Statement) -> Option<Space> {
    let Statement::Declaration(declaration) = statement else { return None };
    if let Declared::Indices(_, space) = declaration.declared { Some(space) } else { None }
}

impl Sheet<'_> {
    fn others(&self) -> impl Iterator<Item = (usize, &Statement)> {
        self.statements.iter().enumerate().filter(|(number, _)| *number != self.at)
    }

    fn given_by(&self, number: usize) -> Vec<Name> {
        self.statements[number].given_names(&self.scopes[number + 1])
    }

    /// A coupling or a size that another declaration has too is not this one's to rename. Nor are the indices of a
    /// group that is there already to be moved.
    fn keep_what_is_shared(&self, renaming: &mut Renaming) {
        let given = self.given_by(self.at);
        for (number, other) in self.others().filter(|(_, other)| matches!(other, Statement::Declaration(_))) {
            let named = [other.used_names(&self.scopes[number]), self.given_by(number)].concat();
            renaming.names.retain(|name, _| given.contains(name) || !named.contains(name));
        }

        let own = declared_space(&self.statements[self.at]);
        let spaces: Vec<Space> = self.others().filter_map(|(_, other)| declared_space(other)).collect();
        renaming.spaces.retain(|&(from, to)| Some(from) == own || !spaces.contains(&to));
        let stays = |space: &&Space| renaming.spaces.iter().all(|(from, _)| from != *space);
        let sizes: Vec<Name> = spaces.iter().filter(stays).filter_map(|space| Name::of_size(space.size()?)).collect();
        renaming.size.take_if(|(symbol, _)| sizes.contains(symbol));
    }

    /// Renaming into what the sheet has already would make two things one.
    fn clash(&self, renaming: &Renaming) -> Option<String> {
        for (number, other) in self.others() {
            if let Some((_, to)) = renaming.spaces.iter().find(|(_, to)| declared_space(other) == Some(*to)) {
                return Some(to.group().map_or(to.to_string(), |group| group.to_string()));
            }

            let scope = &self.scopes[number];
            let named = [other.used_names(scope), self.given_by(number)].concat();
            let is_taken = |name: &&Name| {
                renaming.name(**name, scope) == **name && renaming.names.values().any(|new| new == *name)
            };
            let is_size = |name: &&Name| renaming.size.is_some_and(|(_, size)| Name::of_size(size) == Some(**name));
            if let Some(name) = named.iter().find(|name| number > self.at && is_taken(name) || is_size(name)) {
                return Some(name.to_string());
            }
        }
        None
    }

    fn find_users(&self, renaming: &Renaming, kept: &[Name], is_removed: bool, followed: &mut Followed) {
        let mut lost = self.given_by(self.at);
        lost.retain(|name| !kept.contains(name) && !renaming.names.contains_key(name));
        let Some(old) = self.statements.get(self.at) else { return };
        let lost_space = declared_space(old).filter(|_| renaming.letters.is_none());
        let loses_conventions = is_removed && matches!(old, Statement::Declaration(own) if own.is_convention());

        for (number, other) in self.others().filter(|(number, _)| *number > self.at) {
            let used = other.used_names(&self.scopes[number]).into_iter().filter(|name| lost.contains(name));
            let mut words: Vec<String> = used.map(|name| name.to_string()).collect();
            // The letter of an index is lost if it did not have that space above.
            let indices = other.indices().into_iter().filter(|index| Some(index.space()) == lost_space);
            let is_lost = |letter: &_| Some(self.scopes[self.at].space_of(*letter)) != lost_space;
            words.extend(indices.map(|index| index.letter()).filter(is_lost).map(|letter| letter.to_string()));
            if loses_conventions && matches!(other, Statement::Formula(_)) {
                words.push("its conventions".into());
            }

            if !words.is_empty() {
                followed.users.push(number);
            }
            for word in words {
                if !followed.lost.contains(&word) {
                    followed.lost.push(word);
                }
            }
            lost.retain(|name| !self.given_by(number).contains(name));
        }
    }

    fn renamed(&self, mut renaming: Renaming, new: &Statement) -> Vec<(usize, Statement)> {
        let (mut changed, mut scope) = (Vec::new(), Scope::default());
        for (number, old) in self.statements.iter().enumerate() {
            if number == self.at {
                scope = below(&scope, new);
                continue;
            }

            let mut statement = old.clone();
            if number > self.at {
                renaming.rename(&mut statement, &self.scopes[number], &scope);
                // Below a statement that gives one of the old names anew, that name is another's.
                let given = self.given_by(number);
                renaming.names.retain(|name, _| !given.contains(name));
            }
            renaming.change_group(&mut statement);

            scope = below(&scope, &statement);
            if statement != *old {
                changed.push((number, statement));
            }
        }
        changed
    }
}
