//! Seeded random formulas that mix functions, substitutions, variations and gauge groups, judged in components.

use crate::oracle::{table, table_of_series};
use crate::properties::cases;
use crate::theory::Theory;
use fastrand::Rng;
use susygraph_engine::{Budget, Relation};

/// `<X>`, with each letter in angle brackets replaced by one of its forms, until none is left.
fn generated(rng: &mut Rng, grammar: &[(&str, &[&str])]) -> String {
    let mut text = "<X>".to_string();
    while let Some((mark, forms)) = grammar.iter().find(|(mark, _)| text.contains(mark)) {
        text = text.replacen(mark, rng.choice(*forms).unwrap(), 1);
    }
    text
}

/// `<f>` is a function of something `<z>` that vanishes with A and θ.
#[rustfmt::skip]
const FUNCTIONS: &[&str] = &[
    "e^{<z>}", r"\log(1 + <z>)", r"\sqrt{1 + <z>}", r"\sqrt[3]{1 + <z>}", r"\frac{1}{2 + <z>}", r"(1 + <z>)^{-2}",
    r"\sin(<z>)", r"\cos(<z>)", r"\sinh(<z>)", r"\cosh(<z>)",
];

#[rustfmt::skip]
const SCALAR_FUNCTIONS: &[(&str, &[&str])] = &[
    ("<X>", &[
        "[<f>]_F", "[<f>]_D", "[<f> <f>]_F", r"[\Phi^\dagger <f>]_D", r"\Box[<f>]_0", r"\delta_\xi[<f>]_F",
        r"[\mathcal{D}^2(<f>)]_0", r"([<f>]_F)|_{A \to A + i A_1^2}", r"[<f> W W]_F", r"([<f> <f>]_{\bar F})^\dagger",
        r"([<f>]_F)|_{\psi_\alpha \to A\chi_\alpha, F \to \Box A}",
    ]),
    ("<f>", FUNCTIONS),
    ("<z>", &[r"\Phi", r"2\Phi", r"\Phi^\dagger\Phi", r"\Phi - \Phi^\dagger", r"\Phi\Phi_1", "V", r"\Phi + g V", r"\Phi^2"]),
];

#[test]
fn functions_keep_their_value_under_operators_variations_and_substitutions() {
    let theory = Theory::new("h : real constant");
    cases(120, |rng| theory.keeps_value(&generated(rng, SCALAR_FUNCTIONS), table_of_series));
}

#[test]
fn a_relation_between_functions_is_true_only_if_their_series_agree_and_false_only_if_they_differ() {
    #[rustfmt::skip]
    let forms = [
        r"\sqrt{1 - A^2}", r"\sqrt{1 - A}\sqrt{1 + A}", r"\frac{1 - A^2}{\sqrt{1 - A^2}}", r"e^{\frac12\log(1 - A^2)}",
        r"\log(1 - A^2)", r"\log(1 - A) + \log(1 + A)", r"2\log\sqrt{1 - A^2}", r"\log(1 + A)", r"\log(1 - A)",
        r"\cosh(2A)", r"1 + 2\sinh(A)^2", r"\cos(2iA)", r"\cos(2A)", r"1 - A^2", r"\sqrt{1 - 2A^2 + A^4}",
    ];
    let theory = Theory::new("h : real constant");
    let (mut proved, mut refuted) = (0, 0);
    for (at, left) in forms.iter().enumerate() {
        for right in &forms[..at] {
            let sides = [left, right].map(|text| theory.expr(text));
            let Ok(verdict) = theory.calculator.check(&sides[0], Relation::Equal, &sides[1], &Budget::default()) else {
                continue;
            };
            assert_eq!(verdict.holds, table_of_series(&sides[0]) == table_of_series(&sides[1]), "{left} = {right}");
            *(if verdict.holds { &mut proved } else { &mut refuted }) += 1;
        }
    }
    assert!(proved >= 12 && refuted >= 85, "{proved} proved, {refuted} refuted");
}

const KAHLER: &str = r"p, q, r, s : flavour index, 2 values; \Phi_p : chiral superfield
P : function of \Phi_p; K : real function of \Phi_p, \bar\Phi_p";

#[rustfmt::skip]
const SIGMA_MODELS: &[(&str, &[&str])] = &[
    ("<X>", &[
        r"[P(\Phi)]_F", r"[P(\Phi) P_p(\Phi) \Phi_p]_F", r"[\Phi_p^\dagger P_p(\Phi)]_D", "<s>", "<s>", r"\partial_m(<s>)",
        r"\delta_\xi(<s>)", r"(<s>)^\dagger", r"(<s>)|_{\psi_{p\alpha} \to A_p\chi_\alpha}", r"\delta_\xi[P(\Phi)]_F",
        r"(<s>)|_{F_p \to -(K^{-1})^{p\bar q} P^*_q}", r"\mathrm{onshell}(K_{p\bar q} F_p F^*_q + (F_p <l> + \mathrm{h.c.}))",
    ]),
    ("<s>", &[
        r"(K^{-1})^{p\bar q} <l> <b>", r"K_{p\bar q} F_p F^*_q", r"K_{p\bar r} (K^{-1})^{q\bar r} F_p P_q",
        r"(K^{-1})^{p\bar q} K_{r s\bar q} <l> \psi_r\psi_s", r"e^{K} F_p <l>", r"\log(1 + K) K_{p\bar q} F_p A^*_q",
        r"\Gamma^p_{r s} <l> \psi_r\psi_s", r"\Gamma^{\bar q}_{\bar r\bar s} <b> F^*_r F^*_s",
        r"R_{p\bar q r\bar s}\psi_p\psi_r F^*_q F^*_s", r"g_{p\bar q}\bar\psi_q\bar\sigma^n\mathcal{D}_n\psi_p",
        r"<b> \psi_r\sigma^n\mathcal{D}_n\bar\psi_q P_r",
    ]),
    ("<l>", &["P_p", "K_p", r"P_{p q_1} A_{q_1}", r"K_{p\bar q_1\bar q_2}\bar\psi_{q_1}\bar\psi_{q_2}", r"(P_p + K_p P)"]),
    ("<b>", &["P^*_q", r"K_{\bar q}", r"K_{q_3\bar q} F_{q_3}"]),
];

#[test]
fn kahler_geometry_keeps_its_value() {
    let theory = Theory::new(KAHLER);
    cases(70, |rng| theory.keeps_value(&generated(rng, SIGMA_MODELS), table_of_series));
    let on_shell = r"\mathrm{onshell}([K(\Phi, \bar\Phi)]_D + ([P(\Phi)]_F + \mathrm{h.c.}))";
    assert!(theory.keeps_value(on_shell, table_of_series));
}

/// SU(2) × SU(2)_R × U(1), as the oracle names it.
const PRODUCT_GROUP: &str = r"i, j, k : fundamental index of SU(2); a, b : adjoint index of SU(2)
r, s : fundamental index of SU(2)_R; I, J : adjoint index of SU(2)_R
V^a : gauge superfield, coupling g; V_1 : gauge superfield, coupling g_1; V_2^I : gauge superfield, coupling g_2
\tilde\Phi_{i r} : chiral superfield, charge 3/2; \Phi^a : chiral superfield";

#[rustfmt::skip]
const GAUGE_THEORIES: &[(&str, &[&str])] = &[
    ("<X>", &["<t>", "<t>", r"\delta_\xi(<t>)", r"\delta_\xi(<t>)", r"(<t>)^\dagger", r"(<t>)|_{D^a \to g \tilde A^\dagger T^a\tilde A}",
        r"\mathrm{onshell}(\frac12 D^a D^a + \frac12 D_1^2 + D^a <d> + g_1 D_1 \tilde A^*_{i r}\tilde A_{i r})"]),
    ("<t>", &[
        "<r> <c>", "<r> <c>", r"<r> T^a_{i j} <j> <a>", r"[W^a W^a]_F", r"[W_1 W_1]_F", r"[W_2^I W_2^I]_F", r"[\Phi^a W^a W_1]_F",
        r"[\bar W^a\bar W^a]_{\bar F}", r"\tilde\psi_{i r}\sigma^m\nabla_m\bar{\tilde\psi}_{i r}", r"<a>\lambda^a\lambda_1",
        r"\nabla_m\tilde A^*_{i r}\nabla_n\tilde A_{i r} v_1^{m n}", r"[\mathrm{tr}(\Phi^\dagger e^{2gV}\Phi e^{-2gV})]_D",
        r"[\tilde\Phi^\dagger e^{2gV} e^{2 g_2 V_2} e^{3 g_1 V_1}\tilde\Phi]_D", r"\mathrm{tr}(\lambda\sigma^m\nabla_m\bar\lambda)",
    ]),
    ("<r>", &[r"\tilde A^*_{i r}", r"\tilde F^*_{i r}", r"\bar\lambda_1\bar{\tilde\psi}_{i r}"]),
    ("<c>", &[r"\tilde F_{i r}", r"\nabla^n\nabla_n\tilde A_{i r}", r"D_2^I T^I_{r s}\tilde A_{i s}"]),
    ("<j>", &[r"\tilde F_{j r}", r"\tilde A_{j r}"]),
    ("<a>", &["A^a", "F^a", "D^a"]),
    ("<d>", &[r"g \tilde A^\dagger T^a\tilde A", r"\psi^a\lambda_1", r"i f^{a b a_1} A^{* b} A^{a_1}"]),
];

#[test]
fn charges_and_product_groups_keep_their_value_under_supersymmetry() {
    let theory = Theory::new(PRODUCT_GROUP);
    cases(70, |rng| theory.keeps_value(&generated(rng, GAUGE_THEORIES), table));
}

#[rustfmt::skip]
const MATRIX_FUNCTIONS: &[(&str, &[&str])] = &[
    ("<X>", &[
        r"\mathrm{tr}(<f>)", r"[\mathrm{tr}(<f> <f>)]_D", r"[\mathrm{tr}(\Phi^\dagger <f> \Phi)]_0", r"[\mathrm{tr}(T^a <f>)]_D",
        r"[\det(1 + <z>)]_D", r"\delta_\xi[\mathrm{tr}(\Phi <f>)]_F", r"[\mathrm{tr}\,A <f>\,\mathrm{tr}\,F <f>]_D",
    ]),
    ("<f>", FUNCTIONS),
    ("<z>", &["V", "2 g V", r"V + \theta\psi", r"\theta\psi + \bar\theta\bar\psi", r"\theta\lambda + \theta\theta F", "[A, V]"]),
];

#[test]
fn a_function_of_a_matrix_is_its_power_series() {
    let theory = Theory::new(
        r"i, j : fundamental index of SU(2); a, b : adjoint index of SU(2)
V^a : gauge superfield, coupling g; \Phi^a : chiral superfield",
    );
    cases(60, |rng| theory.keeps_value(&generated(rng, MATRIX_FUNCTIONS), table_of_series));
}
