//! `basis` and `solve`.

use crate::characters::{Field, singlets};
use crate::{Scratch, output, run};

fn rows(table: &str) -> impl Iterator<Item = Vec<&str>> {
    table.lines().skip(1).map(|row| row.split('\t').collect())
}

#[test]
fn the_known_counts_come_out() {
    for row in rows(include_str!("../cases/counts.tsv")) {
        let [declarations, fields, options, count] = row[..] else { panic!("{row:?}") };
        let file = format!("tests/cases/theories/{declarations}");
        let source = if declarations.ends_with(".tex") { vec![file.as_str()] } else { vec!["-e", declarations] };
        let options: Vec<&str> = options.split_whitespace().collect();
        let found = output(&[&["basis", "--count", "--fields", fields], &source[..], &options].concat());
        assert_eq!(found.trim(), count, "{row:?}");
    }
}

#[test]
fn random_contents_are_counted_as_characters_count_them() {
    const DECLARATIONS: &str =
        r"r, s, t : fundamental index of SU(2); a, b : adjoint index of SU(2); H_r, S^a : complex scalar; q_r : spinor";
    let known = [
        ("A", [0, 0, 0]),
        (r"\psi", [1, 0, 0]),
        (r"\bar\chi", [0, 1, 0]),
        ("H", [0, 0, 1]),
        ("H^*", [0, 0, 1]),
        ("S", [0, 0, 2]),
        ("q", [1, 0, 1]),
        (r"\bar q", [0, 1, 1]),
    ];
    let mut generator = fastrand::Rng::with_seed(22);
    let mut with_terms = 0;

    while with_terms < 25 {
        let mut copies = [0; 8];
        (0..generator.usize(4..=5)).for_each(|_| copies[generator.usize(..8)] += 1);
        let fields: Vec<Field> =
            known.iter().zip(copies).map(|(&(_, spins), copies)| Field { spins, copies }).collect();
        let names: Vec<&str> = known.iter().zip(copies).flat_map(|(&(name, _), copies)| vec![name; copies]).collect();
        let (derivatives, is_by_parts, is_on_shell) = (generator.i32(0..=2), generator.bool(), generator.bool());

        let (names, order) = (names.join(", "), derivatives.to_string());
        let mut line = vec!["basis", "--count", "-e", DECLARATIONS, "--fields", &names, "--derivatives", &order];
        line.extend(
            [("--by-parts", is_by_parts), ("--on-shell", is_on_shell)].into_iter().filter(|own| own.1).map(|own| own.0),
        );
        let count = singlets(&fields, derivatives, is_by_parts, is_on_shell);
        assert_eq!(output(&line).trim(), count.to_string(), "{line:?}");
        with_terms += usize::from(count > 0);
    }
}

#[test]
fn the_papers_classes_of_sigmas_are_among_those_listed() {
    for row in rows(include_str!("../cases/classes.tsv")) {
        let [_, nsi, vpairno, left, right, loops, groups, ..] = row[..] else { panic!("{row:?}") };
        let class = format!(
            "nsi {nsi}, vpairno {vpairno}, NcpairO {left}, NcpairE {right}, closed chiral loops {loops}, GrNum {groups},"
        );
        assert!(output(&["basis", "--sigmas", nsi]).contains(&class), "{class}");
    }
}

#[test]
fn the_example_of_the_classes_is_their_enumeration() {
    let listed = ["2", "3", "4"].map(|count| output(&["basis", "--sigmas", count])).concat();
    assert_eq!(output(&["latex", "-e", &listed]), output(&["latex", "saves/sigma-classes.ron"]));
}

#[test]
fn an_ansatz_reads_back_and_is_zero_only_if_each_unknown_is() {
    let ansatz = output(&[
        "basis",
        "--fields",
        r"\psi, \bar\psi, v_{mn}, v_{mn}",
        "--derivatives",
        "1",
        "--by-parts",
        "--ansatz",
    ]);
    let solution = output(&["solve", "-e", &format!(r"{} \simeq 0", ansatz.trim_end())]);
    assert_eq!(solution.lines().filter(|line| line.ends_with("= 0")).count(), 7, "{solution}");
}

#[test]
fn a_list_is_drawn_as_a_table() {
    let scratch = Scratch::new();
    output(&[
        "basis",
        "--fields",
        r"\psi, \chi, \lambda, \psi_1",
        "--derivatives",
        "0",
        "-o",
        &scratch.path("table.svg"),
    ]);
    assert!(std::fs::read_to_string(scratch.path("table.svg")).unwrap().contains("<path"));
}

#[test]
fn the_symmetries_in_a_table_are_text_around_maths() {
    let (scratch, flavours) = (Scratch::new(), r"i, j, k : flavour index; \Phi_i : chiral superfield");
    let table = scratch.path("table.tex");
    output(&["basis", "-e", flavours, "--fields", r"A, \psi, \psi", "--derivatives", "0", "-o", &table]);
    let tikz = std::fs::read_to_string(table).unwrap();
    assert!(
        tikz.contains("{symmetric in}") && tikz.contains(r"{$\displaystyle j, k$}") && !tikz.contains(r"\$"),
        "{tikz}"
    );
}

#[test]
fn a_request_that_cannot_be_met_says_why() {
    for (fields, size, status, words) in [
        ("A, Z", "2", 2, "unknown symbol Z"),
        ("v_m, Q", "2", 2, "Q"),
        (r"\psi", "0", 0, "no term"),
        ("A, A, A_1, A_2, A_3, A_4, A_5, A_6", "16", 3, "past the limit"),
    ] {
        let ran = run(&["basis", "--fields", fields, "--derivatives", size]);
        assert!(ran.status == Some(status) && ran.errors.contains(words), "{fields}: {}", ran.errors);
    }
}

#[test]
fn the_known_unknowns_come_out() {
    for row in rows(include_str!("../cases/unknowns.tsv")) {
        let [input, known] = row[..] else { panic!("{row:?}") };
        let ran = run(&["solve", "-e", input]);
        if !known.contains('=') {
            assert_eq!(ran.status, Some(1), "{input}");
            continue;
        }

        let declarations = input.split(';').filter(|statement| statement.contains(" : ")).collect::<Vec<_>>().join(";");
        for (name, value) in known.split("; ").filter_map(|equation| equation.split_once(" = ")) {
            let found = ran.out.lines().find_map(|line| line.strip_prefix(&format!("{name} = ")));
            output(&[
                "check",
                "-e",
                &format!("{declarations}; {} = {value}", found.unwrap_or_else(|| panic!("{input}: {}", ran.out))),
            ]);
        }
    }
}

#[test]
fn the_coefficients_of_a_series_do_not_depend_on_its_variable() {
    let solution = output(&["solve", "-e", r"a, b : unknown; \sqrt{1 + g} = 1 + ag + bg^2 + O(g^3)"]);
    assert_eq!(solution, "a = \\frac{1}{2}\nb = -\\frac{1}{8}\n");
}

#[test]
fn a_relation_of_functions_with_no_solution_shows_its_own_terms() {
    let ran = run(&["solve", "-e", r"P : function of \Phi; a : unknown; P\,F \simeq a\,P\,\psi\psi"]);
    assert!(
        ran.status == Some(1) && ran.out.contains(r"\psi\psi") && ran.out.contains('F'),
        "{}{}",
        ran.out,
        ran.errors
    );
}

/// σⁿσ̄ᵐ = −ηⁿᵐ + 2σⁿᵐ and [∇_m, ∇_n] = i g v_mn turn the Dirac equation into the one for ∇²ψ.
#[test]
fn the_free_field_equations_are_used_with_their_commutators() {
    for relation in [
        r"\Box(\phi^2) = 2\partial_m\phi\partial^m\phi",
        r"\partial_m\chi\sigma^m\bar\chi + F^*_iF_i + D^aD^a = 0",
        r"\partial_m\chi\sigma^{mn}\xi = \frac12\partial^n\chi\xi",
        r"\nabla^m\nabla_n\nabla_mA_i = igv^a_{mn}T^a_{ij}\nabla^mA_j",
        r"\nabla^m\nabla_m\psi_{i\alpha} = igv^a_{mn}T^a_{ij}(\sigma^{mn}\psi_j)_\alpha",
        r"\nabla^m\nabla_mv^a_{np} = -2gf^{abc}v^b_{nm}v^c_{pm}",
        r"\nabla_mA_i^*\nabla^mA_i \simeq 0",
        r"\nabla_m\nabla_nA_i \neq 0",
    ] {
        output(&["check", "--on-shell", "--preamble", "docs/quark.tex", "-e", relation]);
    }
}
