//! What a document as a whole shows of its letters: an index is told by where it stands.

use super::uses::{Head, Mark, Use, is_greek, uses};
use crate::syntax::{Passage, Token};
use std::collections::BTreeSet;

/// Letters that authors take from one pool.
pub(super) const FAMILIES: [&str; 6] = ["ABC", "abcde", "ijkl", "mnrs", "IJKL", "κλρσετη"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Spinor,
    Vector,
    Flavour,
    Fundamental,
    Adjoint,
    /// No index.
    Label,
}

#[derive(Default)]
pub(super) struct Evidence {
    /// Whether Lorentz indices are Greek, so that Latin ones are something else.
    pub has_greek_vectors: bool,
    /// The letters that are dotted somewhere, and those that stand first on a σ or alone on a ∂.
    dotted: BTreeSet<char>,
    on_sigma: BTreeSet<char>,
    /// The symbols that have a spinor index somewhere, or stand beside a σ.
    pub spinors: BTreeSet<char>,
}

impl Evidence {
    pub fn of(passages: &[Passage]) -> Evidence {
        let all: Vec<Vec<Use>> = passages.iter().map(|passage| uses(&passage.tokens)).collect();
        let mut evidence = Evidence::default();
        let (mut greek, mut latin) = (0, 0);
        for own in all.iter().flatten() {
            evidence.dotted.extend(own.marks.iter().filter(|mark| mark.is_dotted).map(|mark| mark.letter));
            let first = own.marks.first().filter(|mark| !mark.is_dotted && !"αβγδABC".contains(mark.letter));
            if let Some(mark) = first.filter(|_| own.is("σ") || own.head == Head::Derivative) {
                *(if is_greek(mark.letter) { &mut greek } else { &mut latin }) += 1;
                evidence.on_sigma.extend(own.is("σ").then_some(mark.letter));
            }
        }
        evidence.has_greek_vectors = greek > latin;

        for (passage, own) in passages.iter().zip(&all) {
            for (at, symbol) in own.iter().enumerate() {
                let touches =
                    |other: &Use| other.range.end == symbol.range.start || other.range.start == symbol.range.end;
                let mut neighbours =
                    own[at.saturating_sub(1)..own.len().min(at + 2)].iter().filter(|other| touches(other));
                let is_in_chain = neighbours.any(|other| other.is("σ") && other.marks.len() == 1);
                let has_leg = symbol.marks.iter().any(|mark| evidence.is_spinor(mark)) && symbol.marks.len() == 1;
                let is_measure = symbol.range.start > 0 && passage.tokens[symbol.range.start - 1].0 == Token::Integral;
                if let Some(name) =
                    symbol.name().filter(|name| (has_leg || is_in_chain && name.letter.is_greek()) && !is_measure)
                {
                    evidence.spinors.insert(name.letter.character());
                }
            }
        }
        evidence
    }

    /// As far as its letter tells.
    pub fn is_spinor(&self, mark: &Mark) -> bool {
        mark.is_dotted || "αβγδ".contains(mark.letter) || "ABC".contains(mark.letter) && self.dots("ABC")
    }

    pub fn is_vector(&self, mark: &Mark) -> bool {
        let has_letter = if self.has_greek_vectors {
            is_greek(mark.letter)
        } else {
            "klmnpqrs".contains(mark.letter) || is_greek(mark.letter)
        };
        !self.is_spinor(mark) && (has_letter || !self.has_greek_vectors && self.on_sigma.contains(&mark.letter))
    }

    fn dots(&self, family: &str) -> bool {
        family.chars().any(|letter| self.dotted.contains(&letter))
    }

    /// What the letters of one family can be in this formula, the likeliest first. None, if they are as the language has them.
    pub fn roles(&self, family: &str, uses: &[Use], has_nabla: bool) -> Vec<Role> {
        let is_own = |mark: &&Mark| family.contains(mark.letter);
        let carriers: Vec<&Use> = uses.iter().filter(|own| own.marks.iter().any(|mark| is_own(&mark))).collect();
        let is_dotted_here = carriers.iter().flat_map(|own| &own.marks).filter(is_own).any(|mark| mark.is_dotted);
        let is_on = |letters: &str| carriers.iter().any(|own| own.is(letters));
        let is_first_on_sigma =
            carriers.iter().any(|own| own.is("σ") && is_own(&&own.marks[0]) && own.marks.len() != 2);
        let has_colour =
            uses.iter().any(|own| own.is("T") && !own.marks.is_empty() || own.is("f") && own.marks.len() == 3);

        let mut roles = Vec::new();
        if carriers.is_empty() {
            return roles;
        }
        if is_dotted_here {
            return vec![Role::Spinor];
        }
        match family {
            "ABC" if self.dots(family) => roles.extend([Role::Spinor, Role::Label]),
            "ABC" | "IJKL" => roles.extend([Role::Label, Role::Flavour]),
            "κλρσετη" if is_on("θ") || self.dots(family) && !self.has_greek_vectors => roles.push(Role::Spinor),
            "κλρσετη" => {}
            "abcde" if !self.has_greek_vectors && (is_first_on_sigma || self.on_sigma.contains(&'a')) => {
                roles.extend([Role::Vector, Role::Adjoint])
            }
            "abcde" if self.dots(family) && !has_colour => roles.extend([Role::Spinor, Role::Adjoint, Role::Label]),
            "abcde" => roles.extend([Role::Adjoint, Role::Label]),
            // σ^i is a Pauli matrix, and ∂_i a derivative in space.
            _ if self.has_greek_vectors && carriers.iter().any(|own| own.is("σ") || own.head == Head::Derivative) => {}
            "ijkl"
                if !self.has_greek_vectors
                    && !carriers.iter().flat_map(|own| &own.marks).any(|mark| "ij".contains(mark.letter)) => {}
            "ijkl" if has_colour || has_nabla => roles.extend([Role::Fundamental, Role::Flavour]),
            "ijkl" => roles.push(Role::Flavour),
            _ if self.has_greek_vectors => roles.extend([Role::Flavour, Role::Label]),
            _ => {}
        }
        roles
    }
}
