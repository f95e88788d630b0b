//! Seeded random tests that need no oracle: two ways to one quantity must agree.

use crate::properties::cases;
use crate::random::{Content, theory};
use crate::theories::charged_sum;
use crate::theory::Theory;
use fastrand::Rng;

/// Matrices that each have no open spinor index, so that any run of them can be put in brackets.
#[rustfmt::skip]
const MATRICES: &[&str] = &[
    "A", "A^\\dagger", "F", "D", "g", "e^{gV}", r"\Box A", r"\lambda\psi", r"\nabla^m\nabla_m A", r"[A, A^\dagger]", "(1 + V)^{-1}",
    r"\lambda\sigma^n\nabla_n\bar\lambda", r"\bar\psi\bar\sigma^l\partial_l\psi", "v_{pq} v^{pq}", "T^a A T^a", "(A + F)",
];

fn bracketed(rng: &mut Rng, factors: &[&str]) -> String {
    if let [factor] = factors {
        return factor.to_string();
    }
    let (left, right) = factors.split_at(rng.usize(1..factors.len()));
    let halves = [left, right].map(|half| {
        let (open, close) = rng.choice([("", ""), ("(", ")"), (r"\left(", r"\right)"), ("{", "}")]).unwrap();
        format!("{open}{}{close}", bracketed(rng, half))
    });
    halves.join(r"\,")
}

#[test]
fn brackets_that_change_no_meaning_change_no_value() {
    let theory = Theory::new(
        r"i, j : fundamental index of SU(2); a, b : adjoint index of SU(2)
V^a : gauge superfield, coupling g; \Phi^a : chiral superfield",
    );
    cases(80, |rng| {
        let count = rng.usize(2..=3);
        let mut factors = rng.choose_multiple(MATRICES.iter().copied(), count);
        rng.shuffle(&mut factors);

        // A bracket right after tr is its argument, so an F comes first.
        let (plain, regrouped) = (factors.join(r"\,"), bracketed(rng, &factors));
        for other in [format!(r"(F\,{regrouped})"), format!(r"\,F\,{plain}"), format!(r"\,F\,{regrouped}")] {
            theory.assert_true(&format!(r"\mathrm{{tr}}(F\,{plain}) = \mathrm{{tr}}{other}"));
        }
        regrouped != plain
    });
}

#[rustfmt::skip]
const RULES: &[&str] = &[
    r"A_i \to A_i + g D^a T^a_{i i_1} A_{i_1}", r"\lambda \to i \lambda", r"D^a \to g A^\dagger T^a A", r"g \to 2", r"N \to 2",
    r"v^a_m \to 0", r"\phi_p \to y_{p p_1 p_2}\phi_{p_1}\phi_{p_2}", r"\psi_{i\alpha} \to \xi_\alpha A_i", r"\chi \to 2\chi",
];

#[test]
fn substituting_commutes_with_reducing() {
    let theory = Theory::new(&theory("SU(N)"));
    cases(80, |rng| {
        let text = charged_sum(&theory, rng, 2..=3, 2);
        let (reduced, rules) = (theory.printed(&text), rng.choose_multiple(RULES.iter().copied(), 4).join(", "));
        if reduced == "0" {
            theory.assert_true(&format!("({text})|_{{{rules}}} = 0"));
            return false;
        }
        theory.assert_true(&format!("({text})|_{{{rules}}} = ({reduced})|_{{{rules}}}"));
        theory.printed(&format!("({text})|_{{{rules}}}")) != reduced
    });
}

#[test]
fn a_symbolic_group_at_a_number_is_that_group() {
    let general = Theory::new(&theory("SU(N)"));
    for size in [2, 3] {
        let special = Theory::new(&theory(&format!("SU({size})")));
        cases(50, |rng| {
            // The Casimir makes sure that colour produces an N.
            let text = format!(
                r"({}) T^{{a_9}}_{{i_8 i_9}} T^{{a_9}}_{{i_9 i_8}}",
                Content::charged(rng, 2..=3).sum(rng, 2, 1)
            );
            let at_number = general.printed(&format!(r"({text})|_{{N \to {size}}}"));
            assert!(!at_number.contains('N'), "{at_number}");
            special.assert_true(&format!("{text} = {at_number}"));
            at_number != "0"
        });
    }
}
