//! Whole LaTeX documents.

use crate::{Scratch, output, run};
use serde_json::Value;

/// The line and the verdict of each finding.
fn verdicts(arguments: &[&str]) -> String {
    let ran = run(&[&["audit", "--format", "json"], arguments].concat());
    let findings: Vec<Value> = serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{}{}", ran.out, ran.errors));
    for finding in &findings {
        let needs_reason = finding["verdict"] == "false" || finding["verdict"] == "unread";
        assert_eq!(finding["reason"].is_string(), needs_reason, "{finding}");
    }
    let is_any_false = findings.iter().any(|finding| finding["verdict"] == "false");
    assert_eq!(ran.status, Some(is_any_false.into()));

    let short = |finding: &Value| format!("{} {}", finding["line"], finding["verdict"].as_str().unwrap());
    findings.iter().map(short).collect::<Vec<_>>().join(", ")
}

fn paper(scratch: &Scratch, body: &str) -> String {
    scratch.file("paper.tex", format!("\\documentclass{{article}}\\begin{{document}}{body}\\end{{document}}"))
}

#[test]
fn check_misses_no_equation_and_follows_conditionals() {
    for (file, status) in [("alignat", 1), ("at-macro", 1), ("conditional", 0)] {
        assert_eq!(run(&["check", &format!("tests/cases/documents/{file}.tex")]).status, Some(status), "{file}");
    }
}

#[test]
fn every_relation_gets_a_verdict_and_nothing_stops_the_audit() {
    let scratch = Scratch::new();
    let body = r"\def\loop{\loop}\[ \loop = A \]
\[ X = \Phi^2 \]
\begin{align} [X]_F &= 2AF - \psi\psi \\
  [X]_0 &= 2A^2 \label{eq:wrong} \end{align}
% susygraph: i, j : flavour index
\[ \psi_i\psi_j = \psi_j\psi_i \qquad \text{and} \qquad \langle A\rangle = 0 \]
\[ \{D_\alpha, D_\beta\} = \{\bar D_{\dot\alpha}, \bar D_{\dot\beta}\} = 0 \]
\[ X = V \]
\[ e^{X} = 1 + V + \frac12 V^2 \]";
    let file = paper(&scratch, body);
    let expected = "1 unread, 2 definition, 3 true, 4 false, 6 true, 6 unread, 7 true, 7 true, 8 false, 9 true";
    assert_eq!(verdicts(&[&file]), expected);

    let summary = run(&["audit", &file]).out;
    assert!(summary.contains(":4 (eq:wrong): false") && summary.contains(r"multiplied by \frac{1}{2}"), "{summary}");
    assert!(summary.contains("replaces it"), "{summary}");
}

#[test]
fn each_column_of_a_display_is_continued_by_itself() {
    let body = r"\DeclareMathOperator{\Tr}{\mathrm{Tr}}\begin{align}
\psi\chi &= \chi\psi & A F &= F A \\
  &= \psi^\alpha\chi_\alpha & &= 2 A F \\
  &\quad - A F + A F & \Tr(\sigma^{mn}) &= 0 \\
(\xi\psi) &:= \xi^\alpha\psi_\alpha & \xi^\alpha &:= \epsilon^{\alpha\beta}\xi_\beta \end{align}";
    let expected = "2 true, 3 true, 2 true, 3 false, 4 true, 5 true, 5 true";
    assert_eq!(verdicts(&[&paper(&Scratch::new(), body)]), expected);
}

#[test]
fn macros_come_from_style_files_a_main_file_or_the_preamble() {
    let scratch = Scratch::new();
    scratch.file(
        "own.sty",
        r"\input{missing}\newcommand{\sbar}{\bar\sigma}\def\be{\begin{equation}}\def\ee{\end{equation}}",
    );
    scratch.file("main.tex", r"\documentclass{article}\usepackage{own}\begin{document}\subfile{part}\end{document}");
    let body = r"\section{Traces}\be \mathrm{tr}(\sigma^\mu\sbar^\nu) = 2\eta^{\mu\nu} \ee";
    let part =
        scratch.file("part.tex", format!(r"\documentclass[main]{{subfiles}}\begin{{document}}{body}\end{{document}}"));
    let fragment = scratch.file("fragment.tex", body);
    let preamble = scratch.file("preamble.tex", "\\usepackage{own}\nconventions : Martin, mostly minus");

    assert_eq!(verdicts(&[&part]), "1 false");
    assert_eq!(verdicts(&[&scratch.path("main.tex"), "--conventions", "Martin, mostly minus"]), "1 true");
    assert_eq!(verdicts(&[&fragment, "--preamble", &preamble]), "1 true");
}

#[test]
fn a_result_is_translated_and_a_printed_set_of_conventions_can_be_read() {
    let scratch = Scratch::new();
    let own = scratch.file("own.tex", output(&["conventions", "--conventions", "Martin, mostly minus"]));
    for target in ["Martin, mostly minus", &own] {
        let kinetic = output(&["reduce", "-e", r"-\partial_m A^*\partial^m A", "--to", target]);
        assert_eq!(kinetic.trim(), r"\partial_\mu\phi^*\,\partial^\mu\phi");
    }
}
