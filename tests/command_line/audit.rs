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

/// Each sample, with the exit status that its first line names.
fn documents() -> Vec<(String, i32)> {
    let paths = std::fs::read_dir("tests/cases/documents").unwrap().map(|entry| entry.unwrap().path());
    let described = |path: std::path::PathBuf| {
        let status = std::fs::read_to_string(&path).unwrap()["% check must exit ".len()..][..1].parse().unwrap();
        (path.display().to_string(), status)
    };
    paths.filter(|path| path.is_file()).map(described).collect()
}

fn paper(scratch: &Scratch, body: &str) -> String {
    scratch.file("paper.tex", format!("\\documentclass{{article}}\\begin{{document}}{body}\\end{{document}}"))
}

#[test]
fn check_misses_no_equation_and_follows_conditionals() {
    for (path, status) in documents() {
        assert_eq!(run(&["check", &path]).status, Some(status), "{path}");
        assert_eq!(run(&["audit", &path]).status, Some(status), "{path}");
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
    assert_eq!(verdicts(&[&file, "--strict"]), expected);

    let summary = run(&["audit", &file, "--strict"]).out;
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

    assert_eq!(verdicts(&[&part, "--conventions", "Wess-Bagger"]), "1 false");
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

/// Each line of a case is a display, with its kind before it.
#[test]
fn a_paper_is_judged_with_nothing_declared() {
    let (scratch, mut wrong) = (Scratch::new(), String::new());
    for case in include_str!("../cases/audits.txt").split("\n\n") {
        let lines: Vec<(&str, &str)> =
            case.lines().filter(|line| !line.starts_with('%')).filter_map(|line| line.split_once(' ')).collect();
        let body: String = lines.iter().map(|(_, formula)| format!("\\[ {formula} \\]\n")).collect();
        let findings: Vec<Value> =
            serde_json::from_str(&run(&["audit", "--format", "json", &paper(&scratch, &body)]).out).unwrap();

        assert_eq!(findings.len(), lines.len(), "{case}");
        for (finding, _) in findings.iter().zip(&lines).filter(|(finding, (kind, _))| finding["kind"] != *kind) {
            wrong += &format!("{finding}\n");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn the_conventions_that_were_found_can_be_printed_and_given_back() {
    let scratch = Scratch::new();
    let file = paper(
        &scratch,
        "\\[ \\mathrm{tr}\\,\\sigma^\\mu\\bar\\sigma^\\nu = 2g^{\\mu\\nu} \\]\n\\[ \\psi\\chi = \\chi\\psi \\]",
    );
    assert!(output(&["audit", &file]).contains("by line 1."));
    assert_eq!(verdicts(&[&file, "--strict"]), "1 false, 2 true");

    let preamble = scratch.file("found.tex", output(&["audit", &file, "--print-preamble"]));
    assert_eq!(verdicts(&[&file, "--strict", "--preamble", &preamble]), "1 true, 2 true");
}

#[test]
fn an_accepted_error_is_not_reported_again() {
    let scratch = Scratch::new();
    let body =
        "\\[ \\psi\\chi = -\\chi\\psi \\] % susygraph: accept\n% susygraph: accept\n\\[ \\xi\\chi = 2\\chi\\xi \\]\n";
    assert!(output(&["audit", &paper(&scratch, body)]).contains("0 false, 2 accepted"));

    let file = paper(&scratch, &format!("{body}\\[ \\xi\\psi = -\\psi\\xi \\]"));
    let ran = run(&["audit", &file, "--format", "lines"]);
    assert!(ran.out.starts_with(&format!("{file}:4: error: false")) && ran.out.lines().count() == 1, "{}", ran.out);
}

#[test]
fn a_strangers_paper_reads_no_private_file() {
    let scratch = Scratch::new();
    for folder in ["draft", "private", "private/.keys"] {
        std::fs::create_dir(scratch.path(folder)).unwrap();
    }
    for name in ["private/notes.txt", "private/.keys/own.tex", "draft/.secret.tex"] {
        scratch.file(name, r"\[ A = \text{treasure} \]");
    }
    scratch.file("private/shared.tex", r"\[ \psi\chi = \chi\psi \]");
    #[cfg(unix)]
    std::os::unix::fs::symlink(scratch.path("private/notes.txt"), scratch.path("draft/link.tex")).unwrap();

    let inputs =
        r"\input{../private/notes.txt}\input{../private/.keys/own}\input{.secret}\input{link}\input{../private/shared}";
    let ran = run(&["audit", "--all", &scratch.file("draft/paper.tex", format!(r"\section{{A}}{inputs}"))]);
    assert!(!ran.out.contains("treasure") && !ran.errors.contains("treasure"), "{}", ran.out);
    assert!(ran.out.contains("1 true") && ran.out.contains("notes.txt"), "{}", ran.out);
    assert!(ran.errors.contains("shared.tex, which is outside its folder"), "{}", ran.errors);
}

#[test]
fn a_paper_with_one_of_our_figures_in_it_is_still_a_paper() {
    let scratch = Scratch::new();
    output(&["export", "-e", r"\theta\psi", "-o", &scratch.path("figure.tex")]);
    let figure = std::fs::read_to_string(scratch.path("figure.tex")).unwrap();
    assert_eq!(verdicts(&[&paper(&scratch, &format!("\\[ \\psi\\chi = -\\chi\\psi \\]\n{figure}\n"))]), "1 false");
}
