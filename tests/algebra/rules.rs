//! Each rule on its own, against explicit components, at every height of its spinor indices.

use crate::oracle::table;
use crate::{expr, latex};
use susygraph_engine::{Budget, Calculator, Identity, Modulo};

/// A capital letter stands for a script mark that takes both heights, and its small letter for the opposite mark.
#[rustfmt::skip]
const USES: &[(Identity, &str)] = &[
    (Identity::ThetaCubed, r"\theta@A\alpha \theta@B\beta \theta@C\gamma"),
    (Identity::ThetaPair, r"\theta@A\alpha \psi@C\gamma \theta@B\beta"),
    (Identity::ThetaPair, r"\bar\theta@A{\dot\alpha} \bar\theta@B{\dot\beta}"),
    (Identity::SpinorCubed, r"\psi@A\alpha \psi@a\alpha \psi@B\beta"),
    (Identity::SpinorPair, r"\bar\xi@A{\dot\alpha} \psi@C\gamma \bar\xi@B{\dot\beta}"),
    (Identity::Metric, r"\epsilon@A\alpha{}@B\beta \psi@b\beta"),
    (Identity::Metric, r"\epsilon@A{\dot\alpha}{}@B{\dot\beta} \bar\psi@a{\dot\alpha}"),
    (Identity::Metric, r"\epsilon@A\alpha{}@a\alpha \eta^m{}_m \eta^{kl} v_l"),
    (Identity::Completeness, r"\sigma^m{}@A\alpha{}@B{\dot\alpha} \sigma_m{}@C\beta{}@D{\dot\beta}"),
    (Identity::TraceOfTwo, r"\sigma^m{}@A\alpha{}@B{\dot\alpha} \sigma^n{}@a\alpha{}@b{\dot\alpha}"),
    (Identity::ThreeSigmas, r"\sigma^l{}@A\alpha{}@B{\dot\alpha} \sigma^m{}@C\beta{}@b{\dot\alpha} \sigma^n{}@c\beta{}@D{\dot\beta}"),
    (Identity::ThreeSigmas, r"\sigma^l{}@A\alpha{}@B{\dot\alpha} \sigma^m{}@a\alpha{}@C{\dot\beta} \sigma^n{}@D\beta{}@c{\dot\beta}"),
    (Identity::TwoSigmas, r"\sigma^m{}@A\alpha{}@B{\dot\alpha} \sigma^n{}@C\beta{}@b{\dot\alpha}"),
    (Identity::TwoSigmas, r"\sigma^m{}@A\alpha{}@B{\dot\alpha} \sigma^n{}@a\alpha{}@C{\dot\beta}"),
    (Identity::GeneratorExpanded, r"\sigma^{mn}{}@A\alpha{}@B\beta \sigma^l{}@b\beta{}@C{\dot\alpha}"),
    (Identity::GeneratorExpanded, r"\bar\sigma^{mn}{}@A{\dot\alpha}{}@B{\dot\beta} \sigma_n{}@C\beta{}@D{\dot\gamma}"),
    (Identity::SelfDuality, r"\epsilon^{klpm} \sigma_{mn}{}@A\alpha{}@B\beta"),
    (Identity::SelfDuality, r"\epsilon^{klmn} \bar\sigma_{mn}{}@A{\dot\alpha}{}@B{\dot\beta}"),
    (Identity::LeviCivitaProduct, r"\epsilon^{klmn} \epsilon_{pnqr} v_k v_1^p"),
    (Identity::LeviCivitaProduct, r"\epsilon^{klmn} \epsilon_{mpkl}"),
    (Identity::Symmetry, r"\psi@A\alpha \sigma^{mn}{}@a\alpha{}@B\beta \chi@b\beta \partial_m\partial_n A"),
    (Identity::LinearRelation, r"\psi\chi \lambda@A\alpha + \chi\lambda \psi@A\alpha + 2\lambda\psi \chi@A\alpha"),
    (Identity::FieldStrength, r"\partial_m v_n \psi\sigma^{mn}\chi"),
];

#[test]
fn each_rule_holds_at_all_heights() {
    for (identity, pattern) in USES {
        for heights in 0..16 {
            let mut text = pattern.to_string();
            for (bit, marks) in [["@A", "@a"], ["@B", "@b"], ["@C", "@c"], ["@D", "@d"]].into_iter().enumerate() {
                let raised = heights >> bit & 1;
                text = text.replace(marks[raised], "^").replace(marks[1 - raised], "_");
            }
            let (derivation, _) =
                Calculator::default().derive(&expr(&text), Modulo::Nothing, &Budget::default()).unwrap();
            let steps = derivation.groups.iter().flat_map(|group| &group.steps);
            let step = steps
                .into_iter()
                .find(|step| step.identity == *identity)
                .unwrap_or_else(|| panic!("{identity:?} is not used for {text}"));
            assert!(
                table(&step.before) == table(&step.after),
                "{identity:?}: {} ≠ {}",
                latex(&step.before),
                latex(&step.after)
            );
        }
    }
}

#[test]
fn many_like_factors_are_labelled_without_trying_every_order() {
    let pairs = |order: &[usize]| order.iter().map(|n| format!(r"\partial_{{m_{{{}}}}} A", n / 2)).collect::<String>();
    let (plain, mut shuffled): (Vec<usize>, Vec<usize>) = ((0..40).collect(), (0..40).collect());
    fastrand::Rng::with_seed(1).shuffle(&mut shuffled);
    assert_eq!(crate::reduced(&format!("{} - {}", pairs(&plain), pairs(&shuffled))), "0");
    assert_eq!(crate::reduce(&expr(r"[(\Phi^\dagger\Phi)^{20}]_D")).len(), 13);
}

#[test]
fn a_long_chain_of_like_sigmas_stays_small() {
    let slashes: String = (0..30)
        .map(|n| format!(r"{}\sigma^{{m_{{{n}}}}} v_{{m_{{{n}}}}}", if n % 2 == 1 { r"\bar" } else { "" }))
        .collect();
    crate::assert_true(&format!(r"\mathrm{{tr}}({slashes}) = -2 (v^2)^{{15}}"));
}
