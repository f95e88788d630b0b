//! Lagrangians arranged by kinds of term.

use crate::oracle::{table, table_by_parts};
use crate::properties::cases;
use crate::random::theory;
use crate::theories::charged_sum;
use crate::theory::Theory;
use susygraph_engine::{Arrangement, Collect, Modulo, Printer};

fn lines(theory: &Theory, text: &str, modulo: Modulo) -> Vec<String> {
    let (result, mut arrangement) = (theory.reduce(text, modulo), Arrangement::default());
    arrangement.collect = Collect::Kinds;
    result.lines(arrangement).iter().map(|line| Printer::new(result.scope()).with_moduli().expr(line)).collect()
}

const MATTER: &str = r"i, j, k : fundamental index of SU(N); a, b : adjoint index of SU(N); V^a : gauge superfield, coupling g
\Phi_i : chiral superfield; \tilde\Phi_{\bar i} : chiral superfield
L := [\Phi^\dagger e^{2gV}\Phi + \tilde\Phi e^{-2gV}\tilde\Phi^\dagger]_D + ([\frac14 W^a W^a + m\tilde\Phi\Phi]_F + \mathrm{h.c.})";

#[test]
fn a_gauge_theory_has_a_line_for_each_kind_and_its_factors_in_order() {
    let theory = Theory::new(MATTER);
    let lines = lines(&theory, "L", Modulo::TotalDerivatives);
    assert_eq!(lines.len(), 5, "{lines:#?}");
    for (line, words) in [
        (0, r"-\frac{1}{4} v^{amn} v^a_{mn} - i \lambda^a\sigma^m\nabla_m\bar\lambda^a"),
        (1, r"-\nabla_m A_i^*\,\nabla^m A_i - i \bar\psi_i\bar\sigma^m\nabla_m\psi_i - \nabla_m\tilde{A}"),
        (2, r"g A_i^* T^a_{ij} A_j D^a"),
        (3, r"i\sqrt{2} g A_i^* T^a_{ij}\,\psi_j\lambda^a"),
        (4, r"(-m\,\psi_i\tilde{\psi}_i + \mathrm{h.c.})"),
    ] {
        assert!(lines[line].contains(words), "{lines:#?}");
    }
    theory.assert_true(&format!(r"L \simeq {}", lines.join(" + ")));
}

#[test]
fn a_potential_from_auxiliary_fields_is_a_sum_of_squares() {
    let flavours = r"r, s, t : flavour index; \Phi_r : chiral superfield; P : function of \Phi_r
y_{rst} : complex constant, symmetric; m_{rs} : complex constant, symmetric";
    let cubic = r"[\Phi_r^\dagger\Phi_r]_D + ([\frac12 m_{rs}\Phi_r\Phi_s + \frac16 y_{rst}\Phi_r\Phi_s\Phi_t]_F + \mathrm{h.c.})";
    for (declarations, text, square) in [
        (
            MATTER,
            r"\mathrm{onshell}(L)".to_string(),
            r"- \frac{1}{2} g^2 (A_i^* T^a_{ij} A_j - \tilde{A}_i T^a_{ij} \tilde{A}_j^*)^2",
        ),
        (MATTER, r"-\mathrm{onshell}(L)|_{\tilde A \to 0}".into(), r"\frac{1}{2} g^2 (A_i^* T^a_{ij} A_j)^2"),
        (flavours, format!(r"\mathrm{{onshell}}({cubic})"), "|^2"),
        (flavours, r"\mathrm{onshell}(F^*_r F_r + (P_r F_r + \mathrm{h.c.}))".into(), "|P_r|^2"),
    ] {
        let theory = Theory::new(declarations);
        let lines = lines(&theory, &text, Modulo::TotalDerivatives);
        assert!(lines.last().unwrap().contains(square), "{lines:#?}");
        theory.assert_true(&format!(r"{text} \simeq {}", lines.join(" + ")));
    }
}

#[test]
fn arranging_keeps_the_value() {
    let theory = Theory::new(&theory("SU(2)"));
    cases(80, |rng| {
        let sums = std::iter::repeat_with(|| charged_sum(&theory, rng, 2..=4, 2));
        let scalars: Vec<String> = sums.filter(|text| theory.expr(text).free_indices().is_empty()).take(2).collect();
        let text = format!(r"{0} + ({0})^\dagger + {1}", scalars[0], scalars[1]);

        let (modulo, measure) =
            rng.choice([(Modulo::Nothing, table as fn(&_) -> _), (Modulo::TotalDerivatives, table_by_parts)]).unwrap();
        let arranged =
            ["0".to_string()].into_iter().chain(lines(&theory, &text, modulo)).collect::<Vec<_>>().join(" + ");
        assert!(measure(&theory.expr(&arranged)) == measure(&theory.expr(&text)), "{text}\n{arranged}");
        arranged.contains("h.c.")
    });
}
