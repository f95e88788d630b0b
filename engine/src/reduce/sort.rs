//! Sorts the terms of one content, and adds up equal ones.
//!
//! Comparing two terms means fetching their factors from memory. Among very many, that is most of the work. So each is
//! read once, for a *key* of a few bytes: if two keys differ, the terms are in the order of their keys.

use super::PARALLEL;
use crate::term::{Coefficient, Head, Index, Term};
use rayon::prelude::*;

/// Moves the coefficients of equal diagrams to the first of them, and leaves zero in the others.
pub(super) fn add_up<'a>(mut equal: impl Iterator<Item = &'a mut Term>) {
    let Some(first) = equal.next() else { return };
    for other in equal {
        first.coefficient = &first.coefficient + &std::mem::replace(&mut other.coefficient, Coefficient::ZERO);
        first.origin = first.origin.with(other.origin);
    }
}

pub(super) fn collect_content(terms: &mut [Term]) {
    if terms.len() < PARALLEL {
        terms.sort_by(Term::cmp_within_content);
        return terms.chunk_by_mut(Term::is_same_diagram).for_each(|equal| add_up(equal.iter_mut()));
    }

    let vocabulary = Vocabulary::of(terms);
    let mut keyed: Vec<(Key, &mut Term)> = terms.par_iter_mut().map(|term| (vocabulary.key(term), term)).collect();
    keyed.par_sort_by(|(own, a), (far, b)| own.cmp(far).then_with(|| a.cmp_within_content(b)));
    for equal in keyed.chunk_by_mut(|(own, a), (far, b)| own == far && a.is_same_diagram(b)) {
        add_up(equal.iter_mut().map(|(_, term)| &mut **term));
    }

    let mut sorted: Vec<Term> = keyed.into_par_iter().map(|(_, term)| std::mem::replace(term, Term::one())).collect();
    terms.swap_with_slice(&mut sorted);
}

const KEY_WORDS: usize = 3;
type Key = [u64; KEY_WORDS];

/// The heads and the indices that some of the terms have, in order.
struct Vocabulary {
    heads: Vec<Head>,
    indices: Vec<Index>,
}

/// The k-th known word has the byte 2k + 1. An unknown word has the even byte between its neighbours, which it may share.
fn byte<T: Ord>(known: &[T], word: &T) -> u8 {
    match known.binary_search(word) {
        Ok(number) => 2 * number as u8 + 1,
        Err(number) => 2 * number as u8,
    }
}

fn in_order<T: Ord>(words: impl Iterator<Item = T>) -> Vec<T> {
    const MOST_WORDS: usize = u8::MAX as usize / 2;
    let mut words: Vec<T> = words.collect();
    words.sort_unstable();
    words.dedup();
    words.truncate(MOST_WORDS);
    words
}

impl Vocabulary {
    fn of(terms: &[Term]) -> Vocabulary {
        const SAMPLES: usize = 64;
        let factors = || terms.iter().step_by(terms.len().div_ceil(SAMPLES)).flat_map(|term| &term.factors);
        Vocabulary {
            heads: in_order(factors().map(|factor| factor.head)),
            indices: in_order(factors().flat_map(|factor| factor.indices.iter().copied())),
        }
    }

    /// It follows [`Term::cmp_within_content`]: more factors first, then each head and its indices. In one content, a head
    /// and its first index fix how many more follow.
    fn key(&self, term: &Term) -> Key {
        let mut bytes = [0; 8 * KEY_WORDS];
        if term.factors.len() >= usize::from(u8::MAX) {
            return [0; KEY_WORDS];
        }
        bytes[0] = u8::MAX - term.factors.len() as u8;

        // What follows an unknown word must not count, since two that share its byte may still differ.
        let mut end = 1;
        let mut push = |byte: u8| {
            bytes[end] = byte;
            end += 1;
            byte % 2 == 1 && end < bytes.len()
        };
        for factor in &term.factors {
            let goes_on = push(byte(&self.heads, &factor.head))
                && factor.indices.iter().all(|index| push(byte(&self.indices, index)));
            if !goes_on {
                break;
            }
        }
        std::array::from_fn(|word| u64::from_be_bytes(bytes.as_chunks().0[word]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::canonical;
    use crate::reduce::Sum;
    use crate::term::{Factor, Space};

    /// With few names the diagrams repeat, and with many the vocabulary misses most.
    #[test]
    fn keys_give_the_order_and_the_sums_that_terms_do() {
        let mut generator = fastrand::Rng::with_seed(1);
        for names in [6, 8, 30, 400] {
            let mut random_term = || {
                let mut serials = Vec::from_iter(0..names);
                generator.shuffle(&mut serials);
                let [a, b, c, d, e, f] = std::array::from_fn(|at| Index::scratch(Space::Vector, serials[at]));
                let mut factors = vec![Factor::eta(a, b), Factor::eta(c, d), Factor::eta(e, f)];
                if generator.u8(..50) == 0 {
                    factors = vec![Factor::new(Head::LeviCivita, &[a, b, c, d]), Factor::eta(e, f)];
                }
                canonical(Term::of(Coefficient::integer(generator.i64(-2..3)), factors)).unwrap()
            };
            let terms: Vec<Term> = (0..3 * PARALLEL).map(|_| random_term()).collect();

            let mut expected = terms.clone();
            expected.sort_by(Term::cmp_diagram);
            expected.chunk_by_mut(Term::is_same_diagram).for_each(|equal| add_up(equal.iter_mut()));
            assert_eq!(Sum::collect(terms), Sum::sorted(expected), "{names} names");
        }
    }
}
