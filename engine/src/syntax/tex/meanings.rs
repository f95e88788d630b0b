//! What each command means, and for how long: a definition ends with its group, unless it is global.

use super::macros::Macro;
use super::scan::Lexeme;
use std::collections::{HashMap, HashSet};

/// What a switch of `\newif` means once it is set under a condition that cannot be decided.
pub(super) const UNDECIDED: &str = "ifundecided";
const DEPENDS: Macro = Macro::NotUnderstood("its definition depends on a condition that cannot be decided");

#[derive(Default)]
pub(super) struct Meanings<'a> {
    macros: HashMap<&'a str, Macro<'a>>,
    /// Those of `\newif`.
    pub switches: HashSet<&'a str>,
    /// Those that may not be defined at all.
    doubtful: HashSet<&'a str>,
    groups: Vec<Group<'a>>,
}

struct Group<'a> {
    /// What its definitions have hidden.
    hidden: Vec<(&'a str, Option<Macro<'a>>)>,
    /// Braces after a command that is not known may be a group, or an argument that is used once or never.
    is_certain: bool,
}

impl<'a> Meanings<'a> {
    pub fn get(&self, name: &str) -> Option<&Macro<'a>> {
        self.macros.get(name)
    }

    /// `None` unless it is certainly defined, and is understood.
    pub fn certain(&self, name: &str) -> Option<&Macro<'a>> {
        self.get(name).filter(|meaning| !self.doubtful.contains(name) && !matches!(meaning, Macro::NotUnderstood(_)))
    }

    pub fn define(&mut self, name: &'a str, meaning: Macro<'a>, is_global: bool) {
        self.doubtful.remove(name);
        let hidden = self.macros.insert(name, meaning);
        if is_global {
            self.groups.iter_mut().for_each(|group| group.hidden.retain(|(own, _)| *own != name));
        } else if let Some(group) = self.groups.last_mut() {
            group.hidden.push((name, hidden));
        }
    }

    /// A definition that TeX may not come to. If `replaces`, the name has a meaning without it.
    pub fn perhaps_define(&mut self, name: &'a str, meaning: Macro<'a>, is_global: bool, replaces: bool) {
        match self.get(name) {
            Some(known) if *known == meaning => {}
            Some(_) => self.define(name, self.unknown(name), is_global),
            None if replaces => self.define(name, DEPENDS, is_global),
            // Without it, a text that uses the name would not compile.
            None => {
                self.define(name, meaning, is_global);
                self.doubtful.insert(name);
            }
        }
    }

    fn unknown(&self, name: &str) -> Macro<'a> {
        if self.switches.contains(name) { Macro::Alias(Lexeme::Command(UNDECIDED)) } else { DEPENDS }
    }

    pub fn begin_group(&mut self, is_certain: bool) {
        self.groups.push(Group { hidden: Vec::new(), is_certain });
    }

    /// Returns whether it was certainly a group.
    pub fn end_group(&mut self) -> bool {
        let Some(group) = self.groups.pop() else { return true };
        for (name, hidden) in group.hidden.into_iter().rev() {
            let own = match hidden {
                Some(hidden) => self.macros.insert(name, hidden),
                None => self.macros.remove(name),
            };
            if let Some(own) = own.filter(|_| !group.is_certain) {
                self.perhaps_define(name, own, false, false);
            }
        }
        group.is_certain
    }

    /// The groups that are still open end without a trace.
    pub fn forget_groups(&mut self) {
        self.groups.clear();
    }
}
