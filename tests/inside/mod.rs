//! Tests of what the `susygraph` library keeps private. app/lib.rs includes them.

mod figures;
#[path = "../algebra/random.rs"]
mod random;
mod sheets;

use crate::sheet::Sheet;
use fastrand::Rng;
use susygraph_engine::{Limits, Scope, parse};

fn sheet(latex: &str) -> Sheet {
    Sheet::of(&parse(latex, &Scope::default(), &Limits::default()).unwrap())
}

fn random_formula(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    if seed.is_multiple_of(6) {
        random::superspace(rng)
    } else {
        random::Content::random(rng, 0..=5, true).sum(rng, 2, 3)
    }
}
