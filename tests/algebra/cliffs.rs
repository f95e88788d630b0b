//! Short inputs whose direct evaluation would take very long.

use crate::{assert_true, read, reduced};
use susygraph_engine::{Budget, Calculator, ErrorKind, Extent, Limits, Listed, Modulo, Request};

const SU_N: &str =
    r"i, j : fundamental index of SU(N); a, b, c, d : adjoint index of SU(N); V^a : gauge superfield, coupling g";

fn refusal(text: &str) -> susygraph_engine::Error {
    let (calculator, formula) = read(text).unwrap();
    calculator.reduce(&formula.first, Modulo::Nothing, &Budget::default()).err().unwrap_or_else(|| panic!("{text}"))
}

#[test]
fn a_series_that_does_not_end_is_refused_as_such() {
    for text in [
        r"i, j : flavour index; e^{\psi_i\psi_i}",
        r"i : flavour index; \log(1 + A_i A^*_i + \bar\psi_i\bar\psi_i)",
        &format!(r"{SU_N}; (1 + \lambda^a\lambda^a)^{{-1}}"),
    ] {
        assert!(refusal(text).cause.contains("does not end"), "{text}");
    }
    // ψ_iA_i is a single spinor, and two flavours have four components.
    assert_true(r"i, j : flavour index; e^{A_iA_j\psi_i\psi_j} = 1 + A_iA_j\psi_i\psi_j");
    assert_true(
        r"i, j : flavour index, 2 values; e^{\psi_i\psi_i} = 1 + \psi_i\psi_i + \frac12\psi_i\psi_i\,\psi_j\psi_j",
    );
}

/// The solution F = ½ Γ ψψ, with Γ^i_{jk} = −(δ^i_j A*_k + δ^i_k A*_j)/(1 + A*A) for the Fubini-Study metric.
#[test]
fn projective_space_has_its_auxiliary_fields_integrated_out() {
    assert_true(
        r"i, j, k, l : flavour index; L := [\log(1 + \Phi_i^\dagger\Phi_i)]_D;
        \mathrm{onshell}(L) = L|_{F_i \to -\frac{A^*_j\psi_i\psi_j}{1 + A^*_kA_k}}",
    );
    let solution =
        |k| format!(r"F_{k} \to -\frac{{A^*_1\psi_{k}\psi_1 + A^*_2\psi_{k}\psi_2}}{{1 + A^*_1A_1 + A^*_2A_2}}");
    assert_true(&format!(
        r"L := [\log(1 + \Phi_1^\dagger\Phi_1 + \Phi_2^\dagger\Phi_2)]_D; \mathrm{{onshell}}(L) = L|_{{{}, {}}}",
        solution(1),
        solution(2)
    ));
}

#[test]
fn fields_that_only_mix_are_integrated_out_together() {
    assert_true(r"\mathrm{onshell}(F_1^*F_2 + F_2^*F_1 + A F_1 + A^*F_1^* + F_2 + F_2^*) = -A - A^*");
    assert_true(
        r"i, j : flavour index; \mathrm{onshell}(F_i^*F_i + F_i^*A_{1i}A^*_{2j}F_j + F_i^*A_{3i} + A^*_{4i}F_i)
        = -A^*_{4i}A_{3i} + \frac{A^*_{4i}A_{1i}A^*_{2j}A_{3j}}{1 + A^*_{2i}A_{1i}}",
    );
}

/// ε with these fields in its slots.
fn baryon(fields: &[usize]) -> String {
    let slots: String = (1..=fields.len()).map(|slot| format!("i_{{{slot}}}")).collect();
    let factors: String = (1..).zip(fields).map(|(slot, field)| format!("A_{{{field} i_{{{slot}}}}}")).collect();
    format!(r"\epsilon_{{{slots}}}{factors}")
}

#[test]
fn a_large_epsilon_is_a_determinant() {
    for size in [4, 5, 11] {
        let names: Vec<String> = (0..=size).map(|field| format!("A_{{{field}i}}")).collect();
        let declarations = format!(
            "i, j, k : fundamental index of SU({size}); a : adjoint index of SU({size}); {} : complex scalar",
            names.join(", ")
        );
        let fields: Vec<usize> = (1..=size).collect();
        assert_ne!(reduced(&format!("{declarations}; {}", baryon(&fields))), "0");

        // Cramer's rule, and that a determinant is invariant.
        let with = |slot: usize| baryon(&[&fields[..slot], &[0], &fields[slot + 1..]].concat());
        let cramer: Vec<String> = (0..size).map(|slot| format!("{} A_{{{} j}}", with(slot), slot + 1)).collect();
        assert_true(&format!("{declarations}; {} A_{{0j}} = {}", baryon(&fields), cramer.join(" + ")));
        let turned = |slot| {
            baryon(&fields)
                .replace(&format!("A_{{{slot} i_{{{slot}}}}}"), &format!("T^a_{{i_{{{slot}}} k}}A_{{{slot} k}}"))
        };
        assert_true(&format!("{declarations}; {} = 0", (1..=size).map(turned).collect::<Vec<_>>().join(" + ")));
    }
}

#[test]
fn two_large_epsilons_give_a_factorial_or_a_refusal() {
    let slots = |letter: char, size: usize| (2..=size).map(|slot| format!("{letter}_{{{slot}}}")).collect::<String>();
    let contracted = format!(r"i, j : fundamental index of SU(16); \epsilon_{{i{0}}}\epsilon_{{i{0}}}", slots('i', 16));
    assert_eq!(reduced(&contracted), "20922789888000");
    let open = format!(
        r"i, j : fundamental index of SU(12); \epsilon_{{i{}}}\epsilon_{{i{}}}",
        slots('i', 12),
        slots('j', 12)
    );
    assert_eq!(refusal(&open).kind, ErrorKind::Limit);
}

/// By Cayley and Hamilton, A³ = ½ A tr A² + ⅓ tr A³.
#[test]
fn a_long_trace_obeys_its_group() {
    let theory = r"i, j : fundamental index of SU(3); a, b : adjoint index of SU(3); \Phi^a : chiral superfield";
    assert!(!reduced(&format!(r"{theory}; \mathrm{{tr}}(A^{{12}})")).contains('+'));
    assert_true(&format!(
        r"{theory}; \mathrm{{tr}}(A^{{12}}) = \frac12\mathrm{{tr}}(A^{{10}})\mathrm{{tr}}(A^2) + \frac13\mathrm{{tr}}(A^9)\mathrm{{tr}}(A^3)"
    ));
}

/// For SU(2), λλ = λᵃλᵃ holds three commuting bilinears that each square to zero, so its fourth power is the first to vanish.
/// In SU(3) there are eight, and fourteen gauginos are dealt with the help of tables.
#[test]
fn a_power_of_gauginos_vanishes_when_their_components_run_out() {
    let theory = |size| {
        format!(
            r"i, j : fundamental index of SU({size}); a, b : adjoint index of SU({size}); V^a : gauge superfield, coupling g"
        )
    };
    assert_ne!(reduced(&format!(r"{}; (\lambda^a\lambda^a)^3", theory(2))), "0");
    assert_eq!(reduced(&format!(r"{}; (\lambda^a\lambda^a)^4", theory(2))), "0");
    assert_ne!(reduced(&format!(r"{}; (\lambda^a\lambda^a)^7", theory(3))), "0");
    // Six gauginos of SU(2) make only a singlet.
    assert_true(&format!(
        r"{}; \phi^a : complex scalar; (\phi^a\phi^b\lambda^a\lambda^b)(\lambda^a\lambda^a)^2 = \frac13\phi^b\phi^b(\lambda^a\lambda^a)^3",
        theory(2)
    ));
}

#[test]
fn the_contents_of_a_list_share_one_limit() {
    let (calculator, whole, mut limits) = (Calculator::default(), Budget::default(), Limits::default());
    let fields = Listed::parse(r"A, \psi, v_{mn}", calculator.scope(), &limits).unwrap();
    let request = Request::new(fields, Extent::TwiceDimension(14));
    assert!(calculator.basis(&request, &whole).unwrap().contents.len() > 20);

    limits.work = whole.spent() / 2;
    let refusal = calculator.basis(&request, &Budget::new(limits)).err().unwrap();
    assert!(limits.work > 0 && refusal.kind == ErrorKind::Limit);
}
