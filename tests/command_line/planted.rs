//! "No" is a claim too: each test makes a random thing that has an answer, hides the answer, and asks for it.

use crate::output;
use fastrand::Rng;

/// One statement's result, on one line.
fn result(arguments: &[&str]) -> String {
    let printed = output(arguments);
    printed.lines().filter(|line| !line.starts_with('%')).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_planted_solution_is_found() {
    const DECLARATIONS: &str = r"a, b : unknown; k : constant vector; r, s : flavour index; Y_{rs} : complex constant";
    const VALUES: &[&str] = &["2", "-i", r"\frac{1}{3}", r"\sqrt2", "m^2", "k^nk_n", r"\mathrm{tr}(Y^\dagger Y)"];
    const TERMS: &[&str] = &["A", r"\psi\chi", r"\Box F", r"\bar\psi\bar\sigma^m\partial_m\psi", "D^2"];
    let mut rng = Rng::with_seed(31);

    for _ in 0..12 {
        let (a, b) = (rng.choice(VALUES).unwrap(), rng.choice(VALUES).unwrap());
        let terms = rng.choose_multiple(TERMS, 2);
        let side = |a: &str, b: &str| format!("(({a}) + ({b})){} + (({a}) - 2({b})){}", terms[0], terms[1]);
        let system = format!("{DECLARATIONS}; {} = {}", side("a", "b"), side(a, b));

        let solution = output(&["solve", "-e", &system]).replace("\n  ", " ");
        for (name, planted) in [("a = ", a), ("b = ", b)] {
            let found = solution.lines().find_map(|line| line.strip_prefix(name));
            let found = found.unwrap_or_else(|| panic!("{system}: {solution}"));
            output(&["check", "-e", &format!("{DECLARATIONS}; {found} = {planted}")]);
        }
    }
}

#[test]
fn one_term_of_an_invariant_is_completed() {
    const CHARGED: &str = r"V : gauge superfield, coupling g; \Phi : chiral superfield, charge 1";
    let invariants = [
        ("", r"[\Phi^\dagger\Phi]_D"),
        ("", r"[\Phi^\dagger\Phi^2]_D"),
        ("", r"[\Phi_1\Phi_2\Phi_3]_F"),
        ("", r"[\Phi WW]_F"),
        (CHARGED, r"[\Phi^\dagger e^{2gV}\Phi]_D"),
    ];
    let mut rng = Rng::with_seed(31);

    for (declarations, invariant) in invariants {
        let whole = output(&["reduce", "--by-parts", "-e", &format!("{declarations}\n{invariant}")]);
        for term in rng.choose_multiple(whole.lines(), 3) {
            let completed = result(&["invariance", "--complete", "-e", &format!("{declarations}\n{}", term.trim())]);
            output(&[
                "check",
                "-e",
                &format!("{declarations}\n\\delta_\\xi({completed}) \\simeq 0, {completed} \\neq 0"),
            ]);
        }
    }
}

#[test]
fn a_planted_superfield_is_found_from_its_components() {
    const POTENTIALS: &[&str] = &[
        r"[e^{#\Phi}]_F",
        r"[\log(1 + #\Phi^\dagger\Phi)]_D",
        r"[-#\log(\Phi + \Phi^\dagger)]_D",
        r"[\Phi^#]_F + [\Phi^\dagger\Phi^#]_D",
        r"[\frac{1}{# + \Phi}]_F",
    ];
    let mut rng = Rng::with_seed(31);

    for potential in POTENTIALS {
        let planted = potential.replace('#', &rng.u8(2..=4).to_string());
        let components = result(&["reduce", "--by-parts", "-e", &planted]);
        let found = result(&["reduce", "--by-parts", "--superfields", "-e", &components]);
        assert!(!found.contains(r"\psi") && !found.contains('A'), "{planted}: {found}");
        output(&["check", "-e", &format!(r"{found} \simeq {planted}")]);
    }
}
