//! A formula that cannot be read is an error if one small change lets it be: a bar, or the letter of an index.

use super::Judgement;
use super::judge::Judge;
use super::reading::{Guess, Reader};
use super::uses::{Mark, uses};
use crate::error::{Error, Misfit};
use crate::syntax::{Passage, Token};
use crate::term::Letter;

/// A longer formula has too many small changes for one that fits to mean much.
const MOST_CHANGES: usize = 120;

impl Reader<'_> {
    /// `fault` is why the passage cannot be read under this guess.
    pub fn ill_formed(&self, passage: &Passage, guess: &Guess, fault: &Error) -> Option<Judgement> {
        let (misfit, spelled) = (fault.misfit?, self.spelled(passage, &guess.labelling));
        let changes = match misfit {
            Misfit::DroppedDerivatives => return None,
            Misfit::Chirality | Misfit::OpenChains => self.bars(&spelled),
            Misfit::Indices => [self.bars(&spelled), self.letters(&spelled)].concat(),
        };

        let mut readable = None;
        for (words, changed) in changes.into_iter().take(MOST_CHANGES) {
            let Ok(reading) = self.read_spelled(&changed, guess) else { continue };
            let Ok(calculator) = self.calculator(&reading) else { continue };
            let Some(sides) = reading.sides() else {
                readable.get_or_insert(words);
                continue;
            };
            let judge = Judge { reading: &reading, calculator: &calculator, sides, budget: self.budget };
            if judge.doubt().is_none() && (judge.holds() == Ok(true) || judge.holds_by_parts() == Ok(true)) {
                return Some(Judgement::IllFormed(fault.clone(), format!("it holds {words}")));
            }
            readable.get_or_insert(words);
        }

        // Without a check to confirm it, only a chain with a σ^m in it is plainly one of two-component spinors.
        let all = uses(&spelled.tokens);
        let has_sigma =
            all.iter().any(|own| own.is("σ") && matches!(own.marks[..], [mark] if self.evidence.is_vector(&mark)));
        readable
            .filter(|_| misfit == Misfit::Chirality && has_sigma)
            .map(|words| Judgement::IllFormed(fault.clone(), format!("it can be read {words}")))
    }

    /// With a bar put on or taken off one spinor or σ.
    fn bars(&self, passage: &Passage) -> Vec<(String, Passage)> {
        let mut changes = Vec::new();
        for own in uses(&passage.tokens) {
            let Some(name) = own
                .name()
                .filter(|name| name.letter.is_greek() && name.letter.character().is_lowercase() && !own.is("δ"))
            else {
                continue;
            };
            if own.marks.iter().any(|mark| self.evidence.is_spinor(mark)) && !own.is("ψχλθξη") {
                continue;
            }

            let mut changed = passage.clone();
            let sign = own.range.clone().find(|&at| matches!(passage.tokens[at].0, Token::Bar | Token::Dagger));
            let words = match sign {
                Some(at) if passage.tokens[at].0 == Token::Bar => {
                    changed.tokens.remove(at);
                    format!(r"without the bar on a $\bar{}$", name.bare())
                }
                _ => {
                    changed.tokens.insert(own.range.start, (Token::Bar, passage.tokens[own.at].1));
                    format!("with a ${}$ {}", name.bare(), if sign.is_some() { "not conjugated" } else { "conjugated" })
                }
            };
            changes.push((words, changed));
        }
        changes
    }

    /// With one Lorentz index given the letter of another.
    fn letters(&self, passage: &Passage) -> Vec<(String, Passage)> {
        let all = uses(&passage.tokens);
        let marks: Vec<(&Mark, String)> = all
            .iter()
            .flat_map(|own| {
                own.marks
                    .iter()
                    .map(|mark| (mark, own.name().map_or(String::new(), |name| format!(" on ${}$", name.bare()))))
            })
            .collect();
        let kind = |mark: &Mark| (self.evidence.is_spinor(mark), self.evidence.is_vector(mark), mark.is_dotted);

        let mut changes = Vec::new();
        for (mark, owner) in marks.iter().filter(|(mark, _)| kind(mark).0 || kind(mark).1) {
            let mut others: Vec<char> =
                marks.iter().filter(|(other, _)| kind(other) == kind(mark)).map(|(other, _)| other.letter).collect();
            others.sort_unstable();
            others.dedup();
            for letter in others.into_iter().filter(|&letter| letter != mark.letter) {
                let mut changed = passage.clone();
                changed.tokens[mark.at].0 = Token::of(letter);
                changes.push((
                    format!("with ${}$ for the index ${}${owner}", Letter::of(letter), Letter::of(mark.letter)),
                    changed,
                ));
            }
        }
        changes
    }
}
