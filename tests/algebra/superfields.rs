//! Results in superfields, and the way back to them from components.

use crate::oracle::{table, table_by_parts};
use crate::{assert_true, expr, read};
use susygraph_engine::{Budget, Identity, Modulo, Printer};

const SU_2: &str = r"i, j, k, l : fundamental index of SU(2); a, b, c, d : adjoint index of SU(2);
    V^a : gauge superfield, coupling g; \Phi_i : chiral superfield";

/// With DD for 𝒟 and DB for 𝒟̄.
fn spelled(text: &str) -> String {
    text.replace("DD", r"\mathcal{D}").replace("DB", r"\bar{\mathcal{D}}")
}

fn in_superfields(text: &str, modulo: Modulo) -> Result<String, String> {
    let (calculator, formula) = read(&spelled(text)).unwrap_or_else(|error| panic!("{text}: {error}"));
    let result =
        calculator.reduce_in_superfields(&formula.first, modulo, &Budget::default()).map_err(|error| error.cause)?;
    Ok(Printer::new(result.scope()).expr(&result.expr()))
}

#[test]
fn the_table_comes_out_whole() {
    for row in include_str!("../cases/superfields.tsv").lines().skip(1) {
        let [input, options, known] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let (modulo, relation) =
            if options.is_empty() { (Modulo::Nothing, "=") } else { (Modulo::TotalDerivatives, r"\simeq") };
        let found = in_superfields(input, modulo).unwrap();
        let declarations = input.rsplit_once(';').map_or("", |(before, _)| before);
        assert_true(&format!("{declarations}; {found} {relation} {known}"));

        for mark in ["]_D", "]_F", r"]_{\bar F}", "]_0", r"\mathcal{D}", r"\theta", r"\psi", "W"] {
            assert_eq!(found.contains(mark), known.contains(mark), "{mark} in {found}");
        }
        assert_eq!(found.contains(" + "), known.contains(" + "), "{found}");
    }
}

#[test]
fn known_answers() {
    for (input, known) in [
        (r"V^3", "V^3"),
        (r"DB_{\dot\alpha}DD_\alpha V", r"DB_{\dot\alpha}DD_\alpha V"),
        (&format!(r"{SU_2}; DB^2(e^{{-2gV}}DD_\alpha e^{{2gV}})"), r"-8 g T^a_{ij} W^a_\alpha"),
        (r"\Phi^\dagger V\Phi", r"\Phi^\dagger \Phi V"),
        (r"DD_\alpha DD_\beta\Phi", r"\frac{1}{2} \epsilon_{\alpha\beta}\,DD^2\Phi"),
        (r"DD^2 e^\Phi", r"e^{\Phi}\,DD^2\Phi + e^{\Phi}\,DD^\alpha\Phi\,DD_\alpha\Phi"),
        (r"DD^2W_\alpha", r"4i (\sigma^m\partial_m\bar{W})_\alpha"),
        (r"\theta\theta DB^2DD^2\Phi", r"16 \theta\theta\,\Box\Phi"),
        (r"L : linear superfield; DD^2(L^2)", r"2 DD^\alpha L\,DD_\alpha L"),
        (r"H : real superfield; DD^2DB^2DD^2H", r"16 \BoxDD^2H"),
        (r"X_\alpha : chiral superfield; DB^2DD^2X_\alpha", r"16 \Box X_\alpha"),
        (
            r"conventions : Martin; DB_{\dot\alpha}DD_\alpha\Phi",
            r"2i \sigma^\mu{}_{\alpha\dot\alpha}\,\partial_\mu\Phi",
        ),
        (
            r"L := [\Phi^\dagger\Phi]_D + [\frac12m\Phi^2]_F; \frac{\delta L}{\delta\Phi}",
            r"m \Phi - \frac{1}{4} DB^2\Phi^\dagger",
        ),
        (&format!(r"{SU_2}; \bar\nabla^2\nabla_\alpha\Phi"), r"-8 g T^a_{ij} W^a_\alpha \Phi_j"),
    ] {
        assert_eq!(in_superfields(input, Modulo::Nothing), Ok(spelled(known)), "{input}");
    }
}

#[test]
fn a_sigma_model_comes_back_with_its_soft_mass() {
    let theory = r"i, j, k, l : flavour index; P : function of \Phi_i; K : real function of \Phi_i, \bar\Phi_i";
    let components = crate::reduced(&format!(r"{theory}; [K(\Phi, \bar\Phi)]_D + [P(\Phi)]_F - m^2A^*_iA_i"));
    let known = r"[K(\Phi, \Phi^\dagger)]_D + [P(\Phi)]_F - m^2 [\Phi_i^\dagger \Phi_i]_0";
    assert_eq!(in_superfields(&format!("{theory}; {components}"), Modulo::TotalDerivatives).as_deref(), Ok(known));
}

#[test]
fn what_is_in_no_superfield_is_refused() {
    for (input, cause) in
        [(r"\theta\psi", "depends on θ"), (r"\Phi + A", "depends on θ"), (r"\chi\psi", "in no superfield")]
    {
        assert!(in_superfields(input, Modulo::Nothing).unwrap_err().contains(cause), "{input}");
    }
}

#[test]
fn a_real_superfield_passes_to_wess_zumino_gauge() {
    assert_true(&spelled(r"H : real superfield; DB^2DD_\alpha(H + \Phi + \Phi^\dagger) = DB^2DD_\alpha H"));
    assert_true(
        r"H : real superfield (C, \chi, M, N, v_1, \lambda_1, D_1);
        (H + \Phi + \Phi^\dagger)|_{A \to -\frac12 C, \psi \to -\frac{i}{\sqrt2}\chi, F \to -\frac{i}{2}(M + iN)}
        = -\theta\sigma^m\bar\theta v_{1m} + i\theta\theta\bar\theta\bar\lambda_1 - i\bar\theta\bar\theta\theta\lambda_1 + \frac12\theta\theta\bar\theta\bar\theta D_1",
    );
}

/// The oracle has V in Wess-Zumino gauge, so the rest is added. Any linear superfield is 𝒟W of some V.
fn in_any_gauge(text: &str) -> String {
    text.replace('V', r"(V + \Phi_7 + \Phi_7^\dagger)").replace('L', r"(\mathcal{D}^{\gamma_9}W_{8\gamma_9})")
}

fn random_expression(generator: &mut fastrand::Rng) -> String {
    let mut pick = |choices: &[&'static str]| choices[generator.usize(..choices.len())];
    let fields = [r"\Phi", r"\Phi^\dagger", "V", "L", r"\Phi_1", r"DB^2\Phi^\dagger", r"DD^2V"];
    let outer =
        ["DD^2", "DB^2", r"DD_\alpha", r"DB_{\dot\alpha}DD_\alpha", r"DD_\alpha DB^2", "DB^2DD^2", r"\partial_m DD^2"];
    format!("{}({} {})", pick(&outer), pick(&fields), pick(&fields[..5]))
}

#[test]
fn a_random_result_is_its_input_in_any_gauge() {
    for seed in 0..25 {
        let input = spelled(&random_expression(&mut fastrand::Rng::with_seed(seed)));
        let found = in_superfields(&format!("L : linear superfield; {input}"), Modulo::Nothing).unwrap();
        assert!(table(&expr(&in_any_gauge(&input))) == table(&expr(&in_any_gauge(&found))), "{input} = {found}");
    }
}

#[test]
fn random_invariants_come_back_from_their_components() {
    let terms = [
        r"[\Phi^\dagger\Phi^2]_D",
        r"[\Phi^2\Phi_1]_F",
        r"[\Phi\,WW]_F",
        r"[\Phi^\dagger\Box\Phi_1]_D",
        r"[\Phi^{\dagger2}]_{\bar F}",
        r"[\Phi^\dagger\Phi\,DD^2\Phi]_D",
    ];
    for seed in 0..8 {
        let mut generator = fastrand::Rng::with_seed(seed);
        let mut term = || format!("{} {}", generator.u8(1..5), terms[generator.usize(..terms.len())]);
        let input = spelled(&format!("{} + i {}", term(), term()));
        let found = in_superfields(&crate::reduced(&input), Modulo::TotalDerivatives).unwrap();
        assert!(
            !found.contains("]_0") && table_by_parts(&expr(&input)) == table_by_parts(&expr(&found)),
            "{input} = {found}"
        );
    }
}

#[test]
fn gauge_covariant_derivatives_agree_with_the_oracle() {
    for input in [
        r"\nabla_\alpha\Phi_i",
        r"\bar\nabla_{\dot\alpha}\nabla_\alpha\Phi_i",
        r"\nabla^\alpha W^a_\alpha",
        r"\bar\nabla^2\nabla^\alpha\nabla_\alpha\Phi_i",
    ] {
        let text = format!("{SU_2}; {input}");
        let found = in_superfields(&text, Modulo::Nothing).unwrap();
        let known = table(&expr(&text));
        assert!(!known.is_empty() && known == table(&expr(&format!("{SU_2}; {found}"))), "{input} = {found}");
        assert!(known == table(&expr(&format!("{SU_2}; {}", crate::reduced(&text)))), "{input}");
    }
}

#[test]
fn the_moves_in_superspace_keep_the_value() {
    let used = std::cell::RefCell::default();
    for text in [
        r"DB_{\dot\alpha}DD_\alpha\Phi",
        r"DD^\alpha DB^{\dot\alpha}V",
        r"DB^2(\Phi^\dagger\Phi)",
        r"DD_\alpha(\Phi^2)",
        r"DD_\alpha DD^2V + DD_\alpha\Phi",
        r"\Phi^\dagger DB_{\dot\alpha}\Phi + DB_{\dot\alpha}\Phi^\dagger",
        r"[DD^\alpha\Phi\,DD_\alpha\Phi\,\Phi^\dagger]_D",
        r"[W^\alpha DD_\alpha\Phi\,\Phi^\dagger]_D",
        r"[\Phi\,DB^2\Phi^\dagger]_F",
    ] {
        crate::moves::assert_moves_keep_the_value(&spelled(text), &used);
    }
    for identity in [
        Identity::Chirality,
        Identity::DerivativeCubed,
        Identity::Anticommutation,
        Identity::HalfSuperspace,
        Identity::Leibniz,
        Identity::ByParts,
    ] {
        assert!(used.borrow().contains(&identity), "{identity:?}");
    }
}
