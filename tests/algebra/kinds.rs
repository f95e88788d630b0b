//! Lagrangians arranged by kinds of term.

use crate::oracle::{table, table_by_parts};
use crate::properties::cases;
use crate::random::theory;
use crate::theories::charged_sum;
use crate::theory::Theory;
use susygraph_engine::{Arrangement, Budget, Collect, Modulo, Printer};

fn lines(theory: &Theory, text: &str, modulo: Modulo) -> Vec<String> {
    let (result, mut arrangement) = (theory.reduce(text, modulo), Arrangement::default());
    arrangement.collect = Collect::Kinds;
    let printer = Printer::new(result.scope()).with_moduli().with_fractions(true);
    result.lines(arrangement, &Budget::default()).iter().map(|line| printer.expr(line)).collect()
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
        (4, r"-(m\,\psi_i\tilde{\psi}_i + \mathrm{h.c.})"),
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
            r"-\frac{1}{2} g^2 (A_i^* T^a_{ij} A_j - \tilde{A}_i T^a_{ij} \tilde{A}_j^*)^2",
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
fn the_square_of_a_single_field_is_a_mass_term() {
    let lines = lines(&Theory::new(MATTER), r"\mathrm{onshell}(L)", Modulo::TotalDerivatives);
    assert!(lines[3].starts_with(r"-m^2 A_i^* A_i - m^2 \tilde{A}"), "{lines:#?}");
}

#[test]
fn powers_and_fractions_are_written_as_by_hand() {
    let theory = Theory::new(
        r"r, s, t : flavour index; i, j, k : fundamental index of SU(N); a : adjoint index of SU(N); B_r : complex scalar",
    );
    for (text, written) in [
        (r"\sqrt{A} A^2", r"A^{5/2}"),
        (r"\sqrt{A} A^{-1}", r"\frac{1}{\sqrt{A}}"),
        (r"A^{2/3} A", r"A^{5/3}"),
        (r"\sqrt{A^*} A^*", r"(A^*)^{3/2}"),
        (r"\sqrt{A}\, \partial_m A", r"\sqrt{A}\,\partial_m A"),
        (r"(1+A)^{1/2}(1+A)^{-2}", r"\frac{1}{(1 + A)^{3/2}}"),
        (r"-\frac{1}{-A}", r"\frac{1}{A}"),
        (r"\frac{1}{-1-A}", r"-\frac{1}{1 + A}"),
        (r"\frac{3}{2+2A}", r"\frac{3}{2 (1 + A)}"),
        (r"\frac{i m A}{\sqrt2 g^2}", r"\frac{i m A}{\sqrt{2} g^2}"),
        (r"\frac{\sqrt2}{3g}\psi\chi", r"\frac{\sqrt{2}}{3 g}\,\psi\chi"),
        (r"\frac{1}{\log A}", r"\frac{1}{\log(A)}"),
        (r"\frac{D^2}{g}", r"\frac{D^2}{g}"),
        (r"T^a_{ij}T^a_{jk} - \frac12 N\delta_{ik}", r"-\frac{1}{2 N} \delta_{ik}"),
        (
            r"\frac{B_r^* B_r}{(1+B^*_s B_s)^2}\psi\chi + \frac{\psi\chi}{(1+B^*_s B_s)^2}",
            r"\frac{1}{1 + B_r^* B_r}\,\psi\chi",
        ),
        (
            r"\frac{\partial_m B_r^* \partial^m B_r}{1+B^*_s B_s}",
            r"\frac{1}{1 + B_s^* B_s}\,\partial_m B_r^*\,\partial^m B_r",
        ),
        (r"\frac{B_r}{1+B^*_s B_s}", r"\frac{1}{1 + B_s^* B_s} B_r"),
    ] {
        assert_eq!(lines(&theory, text, Modulo::Nothing), [written], "{text}");
        theory.assert_true(&format!("{text} = {written}"));
    }
}

#[test]
fn the_terms_of_a_sigma_model_share_their_denominators_and_read_back() {
    let theory = Theory::new(r"r, s, t : flavour index; S_r : chiral superfield (B, \rho, G)");
    let no_scale = lines(&theory, r"[-3\log(\Phi + \Phi^\dagger)]_D", Modulo::TotalDerivatives);
    let kinetic = r"-\frac{3}{(A + A^*)^2} (\partial_m A^*\,\partial^m A + i \bar\psi\bar\sigma^m\partial_m\psi)";
    assert!(no_scale[0].starts_with(kinetic), "{no_scale:#?}");

    for potential in [
        r"-3\log(\Phi + \Phi^\dagger)",
        r"-\log(1 - \Phi^\dagger\Phi)",
        r"\frac{m^2}{g^2}\log(m^2 + \Phi^\dagger\Phi)",
        r"\sqrt{\Phi^\dagger\Phi}",
        r"(1 + \Phi^\dagger\Phi)^{1/3}",
        r"\frac{\Phi^\dagger\Phi}{\Phi + \Phi^\dagger}",
        r"\log(1 + S_r^\dagger S_r)",
        r"\sqrt{1 + S_r^\dagger S_r}",
    ] {
        for (modulo, relation) in [(Modulo::Nothing, "="), (Modulo::TotalDerivatives, r"\simeq")] {
            let text = format!("[{potential}]_D");
            theory.assert_true(&format!("{text} {relation} {}", lines(&theory, &text, modulo).join(" + ")));
        }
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

const SIGMA_MODEL: &str = r"i, j, k, l : flavour index; K : real function of \Phi_i, \bar\Phi_i; P : function of \Phi_i
L := [K(\Phi, \bar\Phi)]_D + ([P(\Phi)]_F + \mathrm{h.c.})";

/// Wess and Bagger's (22.15).
#[test]
fn a_sigma_model_shows_its_geometry() {
    let theory = Theory::new(SIGMA_MODEL);
    let shown = lines(&theory, r"\mathrm{onshell}(L)", Modulo::TotalDerivatives).join(" + ");
    for words in
        [r"\bar\sigma^m\mathcal{D}_m\psi_i", r"(P_{ij} - \Gamma^{k}_{ij} P_k)", r"\frac{1}{4} R_{i\bar kj\bar l}"]
    {
        assert!(shown.contains(words), "{shown}");
    }
    theory.assert_true(&format!(r"\mathrm{{onshell}}(L) \simeq {shown}"));
    theory.assert_true(
        r"\mathrm{onshell}(L) \simeq -g_{i\bar j}\partial_m A_i\partial^m A^*_j - i g_{i\bar j}\bar\psi_j\bar\sigma^m D_m\psi_i
        + \frac14 R_{i\bar jk\bar l}\psi_i\psi_k\bar\psi_j\bar\psi_l - g^{i\bar j} P_i P^*_j
        - \frac12((P_{ij} - \Gamma^k_{ij} P_k)\psi_i\psi_j + \mathrm{h.c.})",
    );

    for (text, modulo, relation) in [
        ("L", Modulo::Nothing, "="),
        ("L", Modulo::TotalDerivatives, r"\simeq"),
        (
            r"\mathrm{onshell}(L) + K_{ij\bar k\bar l}\psi_i\psi_j\bar\psi_k\bar\psi_l",
            Modulo::TotalDerivatives,
            r"\simeq",
        ),
        (r"R_{i\bar jk\bar l}F_iF_kF^*_jF^*_l + \Gamma^i_{jk}P_iF_jF_k", Modulo::Nothing, "="),
    ] {
        theory.assert_true(&format!("{text} {relation} {}", lines(&theory, text, modulo).join(" + ")));
    }
}

#[test]
fn geometry_that_could_mean_two_things_is_refused() {
    for text in [
        r"R_{i\bar j\bar lk}",
        r"R^i_{j\bar kl}",
        r"\Gamma_{ijk}",
        r"\Gamma^i_{j\bar k}",
        r"g^i_{\bar j}",
        r"\mathcal{D}_m P_i",
        r"\mathcal{D}_m F_i",
        r"\mathcal{D}_m\mathcal{D}_n\psi_{i\alpha}",
        r"G : real function of \Phi_i, \bar\Phi_i; \Gamma^i_{jk}",
    ] {
        assert!(crate::read(&format!("{SIGMA_MODEL}; {text}")).is_err(), "{text}");
    }
}

const ADJOINT: &str = r"i, j, k : fundamental index of SU(N); a, b, c, d, e : adjoint index of SU(N)
r, s, t : flavour index, 3 values; V^a : gauge superfield, coupling g; \Phi^a_r : chiral superfield
K := 2[\mathrm{tr}(\Phi_r^\dagger e^{2gV}\Phi_r e^{-2gV})]_D + (\frac14[W^aW^a]_F + \mathrm{h.c.})
P := \frac{g}{3\sqrt2}\epsilon_{rst}f^{abc}\Phi^a_r\Phi^b_s\Phi^c_t";

#[test]
fn a_theory_of_adjoint_fields_is_written_with_traces_of_commutators() {
    let theory = Theory::new(ADJOINT);
    let maximal = r"\mathrm{onshell}(K + ([P]_F + \mathrm{h.c.}))";
    let shown = lines(&theory, maximal, Modulo::TotalDerivatives).join(" + ");
    assert!(!shown.contains("f^") && shown.contains(r"\mathrm{tr}([A_r^\dagger, A_r]^2)"), "{shown}");

    for text in [
        maximal,
        r"K + ([P]_F + \mathrm{h.c.})",
        r"\mathrm{onshell}(K + ([P + m\Phi^a_r\Phi^a_r]_F + \mathrm{h.c.}))",
        r"f^{abc}\bar\psi^a_r\bar\sigma^m\psi^b_s\,\nabla_m A^c_t\epsilon_{rst}",
        r"f^{abc}\lambda^a\sigma^{mn}\lambda^b v^c_{mn}",
        r"f^{abc}v^a_{mn}v^{b\,np}v^c_p{}^m",
        r"f^{abe}f^{cde}A^a_r\psi^b_r\lambda^c D^d",
        r"f^{abc}A^a_r F^{*b}_r D^c\,\lambda^d\lambda^d",
        r"f^{abc}A^a_r F^{*b}_r\lambda^c\lambda^d D^d",
    ] {
        let shown = lines(&theory, text, Modulo::TotalDerivatives).join(" + ");
        assert!(shown.contains(r"\mathrm{tr}"), "{shown}");
        theory.assert_true(&format!(r"{text} \simeq {shown}"));
    }
}
