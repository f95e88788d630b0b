//! The scalars of the terms of a long sum, in any format. Neighbours have most in common, and each is spelled once.

use crate::term::Symbol;

/// Where a scalar stands. Roots and functions come first, as in √3 g and h′ F, and then conjugates, as in A* A.
#[derive(Clone, Copy)]
pub(super) enum Group {
    CompoundConstants,
    Constants,
    Functions,
    Conjugates,
    Fields,
}

#[derive(Default)]
pub(super) struct Scalars {
    /// Each power that has been met, in order.
    known: Vec<Scalar>,
    /// Those of the current term, by [`Group`].
    groups: [Vec<u8>; 5],
}

/// Copying a fixed number of bytes is one instruction, where any other number is a call.
const PADDED: usize = 16;

struct Scalar {
    power: (Symbol, i32),
    group: Group,
    text: String,
    /// The text and then zeros, if it is that short.
    padded: Option<[u8; PADDED]>,
}

impl Scalar {
    fn new((symbol, power): (Symbol, i32), text: String) -> Scalar {
        let mut bytes = [0; PADDED];
        let mut padded = None;
        if text.len() <= PADDED {
            bytes[..text.len()].copy_from_slice(text.as_bytes());
            padded = Some(bytes);
        }

        let group = match (symbol.is_constant(), symbol.is_elementary()) {
            (true, false) => Group::CompoundConstants,
            (true, true) => Group::Constants,
            (false, false) => Group::Functions,
            (false, true) if symbol.is_barred() => Group::Conjugates,
            (false, true) => Group::Fields,
        };
        Scalar { power: (symbol, power), group, text, padded }
    }
}

impl Scalars {
    fn has_at(&self, at: usize, power: (Symbol, i32)) -> bool {
        self.known.get(at).is_some_and(|known| known.power == power)
    }

    /// Takes the scalars of the next term. `spell` gives the text of a new one, with what separates it from the one before.
    pub fn set(&mut self, powers: &[(Symbol, i32)], mut spell: impl FnMut(Symbol, i32) -> String) {
        self.groups.iter_mut().for_each(Vec::clear);

        // Both lists are sorted, so a power is mostly found just after the one before it.
        let mut at = 0;
        for &power in powers {
            if self.has_at(at + 1, power) {
                at += 1;
            } else if !self.has_at(at, power) {
                at = self.known.partition_point(|known| known.power < power);
                if !self.has_at(at, power) {
                    self.known.insert(at, Scalar::new(power, spell(power.0, power.1)));
                }
            }

            let scalar = &self.known[at];
            let group = &mut self.groups[scalar.group as usize];
            match &scalar.padded {
                Some(padded) => {
                    let end = group.len() + scalar.text.len();
                    group.extend_from_slice(padded);
                    group.truncate(end);
                }
                None => group.extend_from_slice(scalar.text.as_bytes()),
            }
            at += 1;
        }
    }

    pub fn text(&self, group: Group) -> &str {
        let Ok(text) = str::from_utf8(&self.groups[group as usize]) else {
            unreachable!("whole spellings were joined")
        };
        text
    }
}
