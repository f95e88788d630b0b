//! Each subcommand's output and exit status.

use crate::{files, finish, output, program, project, run};
use serde_json::{Value, json};
use std::process::Stdio;

fn json(arguments: &[&str]) -> Value {
    serde_json::from_str(&output(&[arguments, &["--format", "json"]].concat())).unwrap()
}

#[test]
fn reduce_prints_one_term_a_line_and_nothing_else() {
    assert_eq!(output(&["reduce", "-e", r"-[\Phi^2]_F"]), "-2 A F\n  + \\psi\\psi\n");
    assert_eq!(output(&["reduce", "-e", r"\theta^2\theta\psi"]), "0\n");
    assert_eq!(output(&["reduce", "-e", r"\psi\chi", "--explicit"]), "\\psi^\\alpha \\chi_\\alpha\n");
    assert_eq!(output(&["reduce", "-e", r"A\Box F - F\Box A", "--by-parts"]), "0\n");
    assert_eq!(output(&["reduce", "-e", r"\bar\psi\bar\chi/2", "--format", "text"]), "1/2 ψ̄χ̄\n");
    let object = &json(&["reduce", "-e", r"[\Phi^2]_F", "--steps"])[0];
    assert_eq!((&object["latex"], &object["terms"][1]["coefficient"]), (&json!(r"2 A F - \psi\psi"), &json!("-1")));
    assert!(object["steps"].is_array() && object["line"] == 1);
    assert_eq!(json(&["check", "-e", "A = A"])[0]["difference"]["latex"], "0");
    assert_eq!(finish(&mut program(&["reduce", "-"]), b"A + A\n").out, "2 A\n");
}

#[test]
fn a_warning_leaves_the_answer_and_what_cannot_be_told_exits_3() {
    let warned = run(&["reduce", "-e", r"\delta(\theta)"]);
    assert_eq!((warned.status, warned.out.as_str()), (Some(0), "\\theta\\theta\n"));
    assert!(warned.errors.starts_with("-e:1:1: warning:") && warned.errors.contains("hint:"), "{}", warned.errors);

    let open = run(&["check", "-e", r"\sqrt{(1 - A)^2} = A - 1"]);
    assert!(open.status == Some(3) && open.errors.contains("cannot be told"), "{}", open.errors);
}

#[test]
fn closed_colour_loops_are_evaluated_and_like_terms_share_their_form_by_parts() {
    let colour = "i, j : fundamental index of SU(N); a, b, c, d : adjoint index of SU(N)";
    for product in ["f^{abc}f^{abc}", "T^a_{i i_1}T^a_{i_1 j}", "d^{acd}d^{bcd}", "f^{acd}f^{bcd}"] {
        let printed = output(&["reduce", "-e", &format!("{colour}; {product}")]);
        assert!(printed.contains('N') && !["f^", "d^", "T"].iter().any(|tensor| printed.contains(tensor)), "{printed}");
    }

    let printed = output(&["reduce", "-e", r"m A^*\Box A + g\partial_m A^*\partial^m A + y A\Box A^*", "--by-parts"]);
    assert_eq!(printed.matches(r"\partial_m A^*\,\partial^m A").count(), 3, "{printed}");
}

#[test]
fn steps_are_comments_so_the_output_still_reads_back() {
    let steps = output(&["reduce", "tests/cases/wess-zumino.dat", "--component", "D", "--steps"]);
    assert!(steps.contains("% Terms (0,0), class 201199") && steps.contains("theta rule"), "{steps}");
    let plain = output(&["reduce", "tests/cases/wess-zumino.dat", "--component", "D"]);
    assert_eq!(output(&["reduce", "-e", &steps]), plain);
}

#[test]
fn the_known_answers_and_the_examples_check() {
    assert_eq!(output(&["solve", "saves/ansatz.ron"]), "a = -1\nb = -i\nc = -\\frac{1}{2}\n");
    let has_relation =
        |path: &String| !path.ends_with("ansatz.ron") && std::fs::read_to_string(path).unwrap().contains("relation:");
    for path in files("tests/cases", ".tex").into_iter().chain(files("saves", ".ron").into_iter().filter(has_relation))
    {
        assert!(output(&["check", &path]).lines().all(|line| line.ends_with(": true")), "{path}");
    }
}

#[test]
fn the_examples_end_in_the_papers_lagrangians() {
    for (sheet, lagrangian) in [
        (
            "saves/wess-zumino.ron",
            r"F^* F + \frac14 A^*\Box A + \frac14\Box A^* A - \frac12\partial_m A^*\partial^m A + \frac{i}{2}\partial_m\bar\psi\bar\sigma^m\psi - \frac{i}{2}\bar\psi\bar\sigma^m\partial_m\psi",
        ),
        (
            "saves/super-qed.ron",
            r"\frac12 D^2 - \frac14 v^{mn}v_{mn} - \frac{i}{2}\lambda\sigma^m\partial_m\bar\lambda - \frac{i}{2}\bar\lambda\bar\sigma^m\partial_m\lambda",
        ),
    ] {
        assert_eq!(output(&["reduce", sheet, "--row", "3"]), output(&["reduce", "-e", lagrangian]));
    }
}

#[test]
fn the_example_tables_have_the_papers_classes() {
    let keys = ["nsi", "vpairno", "ncpair_o", "ncpair_e", "closed_loops", "gr_num", "division"];
    let row = |table: u8, term: &Value| format!("{table}\t{}", keys.map(|key| term[key].to_string()).join("\t"));
    let rows = |table: u8| -> Vec<String> {
        let terms = json(&["classify", &format!("saves/table-{table}.ron")]);
        terms.as_array().unwrap().iter().map(|term| row(table, term).replace(['[', ']'], "")).collect()
    };
    let known = std::fs::read_to_string(project("tests/cases/classes.tsv")).unwrap();
    let known: Vec<&str> = known.lines().skip(1).map(|line| line.rsplit_once('\t').unwrap().0).collect();
    assert_eq!([2, 3, 4].map(rows).concat(), known);
    let product = &json(&["classify", "-e", r"\theta\sigma^m\bar\theta\theta\sigma^n\bar\theta"])[0];
    assert_eq!((&product["sig_gra_n"], &product["after_theta"]["sig_gra_n"]), (&json!("200099"), &json!("201199")));
}

#[test]
fn invariance_currents_and_components() {
    assert_eq!(json(&["invariance", "-e", "F"])[0]["current"]["latex"], r"-i\sqrt{2} \psi\sigma^m\bar\xi");
    assert_eq!(json(&["current", "-e", r"\Box A"])[0]["current"]["latex"], r"\partial^m A");
    assert_eq!(json(&["components", "-e", r"\Phi^2"])[0]["chiral"], true);
}

#[test]
fn the_exit_status_tells_what_happened() {
    let sum: Vec<String> = (1..=40).map(|label| format!("A_{{{label}}}")).collect();
    for (arguments, status, words) in [
        (&["check", "-e", "A = A; A = 2 A"][..], 1, "false; left minus right is\n  -A"),
        (&["invariance", "-e", "A"], 1, "not invariant"),
        (&["invariance", "-e", r"[\Phi^\dagger e^{V}\Phi]_D"], 1, "Wess-Zumino gauge"),
        (&["current", "-e", "A F"], 1, "not a total derivative"),
        (&["reduce", "-e", "A\nF + \\thta"], 2, "-e:2:5: error:"),
        (&["reduce", "-e", "K := L; L := K"], 2, "unknown symbol L"),
        (&["check", "-e", "A"], 2, "no relation"),
        (&["reduce", "missing.tex"], 2, "missing.tex: error: cannot read"),
        (&["reduce"], 2, "Usage"),
        (&["export", "-e", "A", "-o", "figure.gif"], 2, "names no format"),
        (&["reduce", "-e", &"(".repeat(20_000)], 3, "--limits"),
        (&["reduce", "-e", &format!("({})^{{40}}", sum.join("+"))], 3, "--limits"),
    ] {
        let ran = run(arguments);
        assert_eq!(ran.status, Some(status), "{}", ran.errors);
        assert!(if status == 1 { ran.out } else { ran.errors }.contains(words), "{words}");
    }
}

#[test]
fn the_flag_raises_a_limit() {
    let deep = format!("{}A{}", "(".repeat(900), ")".repeat(900));
    assert_eq!(run(&["reduce", "-e", &deep]).status, Some(3));
    assert_eq!(output(&["reduce", "-e", &deep, "--limits", "10"]), "A\n");
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_display_the_message_says_what_to_do() {
    let ran = run(&[]);
    assert!(ran.status == Some(2) && ran.errors.contains("ssh -X"), "{}", ran.errors);
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let mut command = program(&["reduce", "-e", "(A_1 + A_2 + A_3 + A_4 + A_5 + A_6)^{14}"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr), (Some(0), Vec::new()));
}

#[test]
fn the_output_is_the_same_on_any_number_of_threads() {
    let product: String = (1..=8).map(|label| format!(r"\Phi_{label}^\dagger\Phi_{label}")).collect();
    let sigmas: String = (1..=5).map(|pair| format!(r"\sigma^{{m_{pair}}}\bar\sigma^{{n_{pair}}}")).collect();
    let formulas = format!(r"[{product}]_D; \mathrm{{tr}}({sigmas})");
    let on = |threads| finish(program(&["reduce", "-e", &formulas]).env("RAYON_NUM_THREADS", threads), b"").out;
    let alone = on("1");
    assert!(alone.lines().count() > 2_000 && alone == on("2") && alone == on("7"));
}

#[test]
fn a_long_result_has_the_same_terms_in_every_format() {
    let product: String = (1..=10).map(|label| format!(r"\Phi_{{{label}}}^\dagger\Phi_{{{label}}}")).collect();
    let formula = format!("[{product}]_D");
    let (latex, object) = (output(&["reduce", "-e", &formula]), json(&["reduce", "-e", &formula]));
    let terms = latex.lines().count();
    assert!(terms > 4_096 && object[0]["latex"] == latex.trim_end().replace("\n  ", " "));
    assert_eq!(object[0]["terms"].as_array().unwrap().len(), terms);

    for format in ["text", "form", "cadabra", "mathematica"] {
        let written = output(&["reduce", "-e", &formula, "--format", format]);
        let later_terms = written.lines().filter(|line| line.starts_with("  + ") || line.starts_with("  - "));
        assert!([terms - 1, terms].contains(&later_terms.count()), "{format}");
    }
}

#[test]
fn json_keeps_its_verdicts_when_a_later_one_cannot_be_told() {
    let ran = run(&["check", "--format", "json", "-e", r"A = A; A = F; \sqrt{(1 - A)^2} = 1 - A"]);
    let verdicts: Value = serde_json::from_str(&ran.out).unwrap();
    assert_eq!((ran.status, &verdicts[0]["holds"], &verdicts[1]["holds"]), (Some(3), &json!(true), &json!(false)));
}

#[test]
fn work_of_a_known_size_is_refused_with_it() {
    let chain: String = (1..=20).map(|pair| format!(r"\sigma^{{m_{{{pair}}}}}\bar\sigma^{{n_{{{pair}}}}}")).collect();
    let ran = run(&["reduce", "-e", &format!(r"\mathrm{{tr}}({chain})")]);
    assert!(ran.status == Some(3) && ran.errors.contains("at least"), "{}", ran.errors);
}

#[test]
fn a_quotient_of_inverse_powers_is_cancelled() {
    for (formula, value) in
        [(r"\frac{1/m - 1}{2 - 2/m}", r"-\frac{1}{2}"), (r"\frac{1 - g^{-2}}{1 - g^{-1}} - 1", "g^{-1}")]
    {
        assert_eq!(output(&["reduce", "-e", formula]).trim_end(), value);
    }
}

#[test]
fn completions_name_the_subcommands() {
    assert!(["bash", "zsh", "fish"].iter().all(|shell| output(&["completions", shell]).contains("invariance")));
}

#[test]
fn a_component_is_taken_of_a_definition_too() {
    assert_eq!(output(&["reduce", "-e", r"K := \Phi", "--component", "F"]), "F\n");
    assert_eq!(output(&["reduce", "-e", r"K := \Phi; L := 2K", "--component", "F"]), "2 F\n");
}

#[test]
fn unequal_sides_keep_their_total_derivatives() {
    let printed = output(&["reduce", "--by-parts", "-e", r"AF \neq AF + \Box A"]);
    assert!(output(&["check", "-e", &printed]).contains("true"), "{printed}");
}

#[test]
fn a_draft_is_not_passed_over() {
    let scratch = crate::Scratch::new();
    let ran = run(&["check", &scratch.file("a.ron", r#"Sheet(version: 2, rows: [Row(draft: "A = B")])"#)]);
    assert!(ran.status == Some(2) && ran.errors.contains("row 1") && ran.errors.contains("unknown symbol B"));
}
