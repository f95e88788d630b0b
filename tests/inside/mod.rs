//! Tests of what the `susygraph` library keeps private. app/lib.rs includes them.

mod birdtracks;
mod crossings;
mod figures;
#[path = "../algebra/random.rs"]
mod random;
mod rework;
mod sheets;

use crate::sheet::Sheet;
use fastrand::Rng;
use susygraph_engine::{Limits, Scope, parse};

fn sheet(latex: &str) -> Sheet {
    Sheet::of(&parse(latex, &Scope::default(), &Limits::default()).unwrap())
}

/// The last statement is the formula. One in four has flavour and colour.
pub(crate) fn random_formula(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    if seed.is_multiple_of(6) {
        random::superspace(rng)
    } else if seed % 4 == 1 {
        let group = rng.choice(["SU(2)", "SU(3)", "SU(N)"]).unwrap();
        format!("{}\n{}", random::theory(group), random::Content::charged(rng, 2..=4).sum(rng, 2, 1))
    } else {
        random::Content::random(rng, 0..=5, true).sum(rng, 2, 3)
    }
}
