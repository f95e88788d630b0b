//! What a line of a derivation has changed, found by comparing it with the line before.

use super::{Id, Part, Shape, Summand};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Changes {
    /// The parts that are new.
    pub parts: Vec<Id>,
    /// The outermost terms that stood in the line before, just as they are.
    pub kept: Vec<Id>,
}

fn is_same_part(one: &Part, other: &Part) -> bool {
    let is_same_inside = match (&one.shape, &other.shape) {
        (Shape::Atom(own), Shape::Atom(far)) => own == far,
        (Shape::Bracket(own, terms), Shape::Bracket(far, others)) => {
            own == far && terms.len() == others.len() && terms.iter().zip(others).all(|(a, b)| is_same_term(a, b))
        }
        (Shape::Atom(_), Shape::Bracket(..)) | (Shape::Bracket(..), Shape::Atom(_)) => false,
    };
    is_same_inside && one.indices == other.indices && one.power == other.power
}

fn is_same_term(one: &Summand, other: &Summand) -> bool {
    one.coefficient == other.coefficient
        && one.parts.len() == other.parts.len()
        && one.parts.iter().zip(&other.parts).all(|(a, b)| is_same_part(a, b))
}

/// Takes out the first of `pool` that is `wanted`.
fn take<'a, T>(pool: &mut Vec<&'a T>, wanted: impl Fn(&T) -> bool) -> Option<&'a T> {
    Some(pool.remove(pool.iter().position(|own| wanted(own))?))
}

impl Changes {
    pub fn between(old: &[Summand], new: &[Summand]) -> Changes {
        let mut gone: Vec<&Summand> = old.iter().collect();
        let (kept, made): (Vec<&Summand>, Vec<_>) =
            new.iter().partition(|term| take(&mut gone, |own| is_same_term(own, term)).is_some());

        // A new term is compared with the old one that explains the most of it. Among other terms it is marked whole,
        // unless all that is new lies inside its brackets.
        let mut parts = Vec::new();
        for term in made {
            let all: Vec<Id> = term.parts.iter().map(|part| part.id).collect();
            let is_telling =
                |own: &Vec<Id>| !own.is_empty() && (new.len() == 1 || own.iter().all(|id| !all.contains(id)));
            let fewest = gone.iter().map(|source| new_parts(source, term)).min_by_key(Vec::len);
            parts.extend(fewest.filter(is_telling).unwrap_or_else(|| all.clone()));
        }
        Changes { parts, kept: kept.into_iter().map(|term| term.id).collect() }
    }
}

fn new_parts(source: &Summand, term: &Summand) -> Vec<Id> {
    let mut gone: Vec<&Part> = source.parts.iter().collect();
    // A field whose lines lead elsewhere now is no new part.
    let is_alike =
        |own: &Part, part: &Part| is_same_part(own, part) || own.atom().is_some() && own.atom() == part.atom();
    let made: Vec<&Part> =
        term.parts.iter().filter(|part| take(&mut gone, |own| is_alike(own, part)).is_none()).collect();

    let mut parts = Vec::new();
    for part in made {
        let is_same_bracket =
            |own: &Part| matches!((&own.shape, &part.shape), (Shape::Bracket(a, _), Shape::Bracket(b, _)) if a == b);
        let inside = take(&mut gone, is_same_bracket).map(|own| Changes::between(own.inner(), part.inner()).parts);
        parts.extend(inside.filter(|own| !own.is_empty()).unwrap_or(vec![part.id]));
    }
    parts
}
