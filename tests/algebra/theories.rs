//! Seeded random formulas with flavour and colour, judged in explicit SU(2) and SU(3) matrices.

use crate::oracle::{Table, is_small, relation, table, table_by_parts};
use crate::properties::cases;
use crate::random::{Content, theory};
use crate::theory::Theory;
use crate::{assert_true, read};
use fastrand::Rng;
use std::ops::RangeInclusive;
use susygraph_engine::{Budget, Expr, Modulo, Printer};

/// The theory of [`Content::charged`].
fn gauged(group: &str) -> Theory {
    Theory::new(&theory(group))
}

/// A sum of diagrams of one content, which the oracle can evaluate quickly.
pub fn charged_sum(theory: &Theory, rng: &mut Rng, fields: RangeInclusive<usize>, terms: usize) -> String {
    loop {
        let text = Content::charged(rng, fields.clone()).sum(rng, terms, 1);
        if is_small(&theory.expr(&text)) {
            return text;
        }
    }
}

#[test]
fn the_oracle_agrees_with_the_known_colour_identities() {
    let (declarations, relations): (Vec<&str>, Vec<&str>) = include_str!("../cases/theories/colour.tex")
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('%'))
        .partition(|line| line.contains(" : "));
    // It takes N = 3, and cannot conjugate √3.
    for line in relations.into_iter().filter(|line| !line.contains(r"\neq") && !line.contains("^*")) {
        let formula = read(&format!("{}\n{line}", declarations.join("\n"))).unwrap().1;
        assert!(formula.comparisons().all(|(left, _, right)| table(left) == table(right)), "{line}");
    }
}

#[test]
fn reducing_keeps_the_value_and_what_is_printed_reads_back() {
    for (group, count, most) in [("SU(2)", 150, 4), ("SU(3)", 40, 3), ("SU(N)", 40, 3)] {
        let theory = gauged(group);
        cases(count, |rng| {
            let text = charged_sum(&theory, rng, 2..=most, 2);
            let result = theory.reduce(&text, Modulo::Nothing);
            let printed = Printer::new(result.scope()).expr(&result.expr());

            let value = table(&theory.expr(&text));
            assert!(table(&result.expr()) == value, "{group}: {text}\n  differs from\n{printed}");
            assert!(table(&theory.expr(&printed)) == value, "{group}: {printed}");
            !value.is_empty()
        });
    }
}

#[test]
fn the_terms_of_a_result_are_independent_also_up_to_total_derivatives() {
    type Measure = fn(&Expr) -> Table;
    let measures: [(Modulo, Measure); 2] = [(Modulo::Nothing, table), (Modulo::TotalDerivatives, table_by_parts)];
    for (group, count, most) in [("SU(2)", 50, 4), ("SU(3)", 16, 3)] {
        let theory = gauged(group);
        for (modulo, measure) in measures {
            cases(count, |rng| {
                let text = charged_sum(&theory, rng, 3..=most, 5);
                let result = theory.reduce(&text, modulo);
                assert!(measure(&result.expr()) == measure(&theory.expr(&text)), "{group}: {text}");

                let tables: Vec<Table> = result.expr().terms.into_iter().map(|term| measure(&term.into())).collect();
                let printed = Printer::new(result.scope()).expr(&result.expr());
                assert!(result.is_minimal() && relation(&tables).is_none(), "{group}, {modulo:?}: {printed}");
                !tables.is_empty()
            });
        }
    }
}

#[test]
fn the_kinetic_term_of_matter_is_six_covariant_terms() {
    let theory = gauged("SU(N)");
    let result = theory.reduce(r"[\Phi^\dagger e^{2gV}\Phi]_D", Modulo::TotalDerivatives);
    let printed = Printer::new(result.scope()).expr(&result.expr());
    assert!(result.len() == 6 && printed.contains(r"\nabla") && !printed.contains(r"\partial"), "{printed}");
}

#[test]
fn the_current_of_super_yang_mills_is_covariant_and_has_the_variation_as_its_divergence() {
    let theory = gauged("SU(N)");
    let lagrangian = r"-\frac14 v^a_{mn}v^{amn} - i\lambda^a\sigma^m\nabla_m\bar\lambda^a + \frac12 D^a D^a";
    let (_, split) = theory.calculator.invariance(&theory.expr(lagrangian), &Budget::default()).unwrap();
    let current = Printer::new(split.current.scope()).expr(&split.current.expr());
    assert!(split.remainder.is_empty() && !current.contains("f^"), "{current}");
    assert!(!current.contains(r"\nabla") && !current.contains(r"\partial"), "{current}");
    let claim = format!(r"\delta_\xi({lagrangian}) = \partial_{}({current})", split.index);
    assert_true(&format!("{}\n{claim}", theory.declarations));
}

#[test]
fn the_terms_that_are_not_gauge_invariant_are_named() {
    let theory = gauged("SU(N)");
    let is_invariant = |text: &str| {
        let variation = theory.calculator.gauge_variation(&theory.expr(text), &Budget::default()).unwrap().unwrap();
        variation.terms.is_empty()
    };
    assert!(is_invariant(r"\nabla_m A^*_i\nabla^m A_i + v^a_{mn}v^{amn}"));
    assert!(!is_invariant(r"\partial_m A^*_i\partial^m A_i") && !is_invariant("v^a_m v^{am}"));
}

#[test]
fn the_higgs_potential_has_its_known_quartic_terms() {
    assert_true(
        r"r, s : fundamental index of SU(2); I : adjoint index of SU(2)
V^I : gauge superfield, coupling g; V_Y : gauge superfield, coupling g'
H_{u r} : chiral superfield (h_u, \psi_u, F_u), charge 1/2
H_{d r} : chiral superfield (h_d, \psi_d, F_d), charge -1/2
U := h^*_{u r} h_{u r}; B := h^*_{d r} h_{d r}; X := h^*_{u r} h_{d r}
L := \frac12 D^I D^I + \frac12 D_Y^2 + g D^I (h_u^\dagger T^I h_u + h_d^\dagger T^I h_d) + \frac12 g' D_Y (U - B)
-\mathrm{onshell}(L) = \frac{g^2 + g'^2}{8}(U - B)^2 + \frac{g^2}{2} X^* X",
    );
}
