//! Our output in pdflatex, FORM and Cadabra2. `.ci/run` installs them and runs these with `--ignored`.

use crate::exports::captioned;
use crate::{Scratch, files, finish, output};
use std::process::Command;

fn succeed(scratch: &Scratch, line: &[&str]) -> String {
    let ran = finish(Command::new(line[0]).args(&line[1..]).current_dir(scratch.path("")), b"");
    assert_eq!(ran.status, Some(0), "{line:?}\n{}{}", ran.out, ran.errors);
    ran.out
}

fn pdflatex(scratch: &Scratch, file: &str) {
    let log = succeed(scratch, &["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", file]);
    assert!(log.contains("Output written"), "{log}");
}

#[test]
#[ignore = "needs pdflatex"]
fn the_tikz_and_the_latex_of_every_example_compile() {
    let scratch = Scratch::new();
    for sheet in files("saves", ".ron").into_iter().chain([captioned(&scratch)]) {
        output(&["export", &sheet, "--captions", "--colour", "-o", &scratch.path("figure.tex")]);
        output(&["export", &sheet, "-o", &scratch.path("picture.pdf")]);
        let printed = output(&["reduce", &sheet]) + &output(&["reduce", &sheet, "--explicit"]);
        let maths: String = printed.lines().map(|line| format!("${line}$\\par\n")).collect();
        let body = format!("\\input{{figure}}\\par\\includegraphics{{picture}}\\par\n{maths}");
        let preamble = r"\documentclass{article}\usepackage{tikz,amsmath,amssymb}";
        pdflatex(&scratch, &scratch.file("paper.tex", format!("{preamble}\\begin{{document}}{body}\\end{{document}}")));
    }
    for show in ["steps", "classes", "sheet"] {
        let alone = scratch.path("alone.tex");
        output(&["export", "saves/wess-zumino.ron", "--show", show, "--standalone", "-o", &alone]);
        pdflatex(&scratch, &alone);
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn a_long_derivation_goes_straight_into_an_article() {
    let scratch = Scratch::new();
    for figure in ["long.tex", "long.pdf"] {
        let long = r"[\Phi_1^\dagger\Phi_2^\dagger\Phi_1\Phi_2]_D";
        output(&["export", "-e", long, "--show", "steps", "--width", "120", "-o", &scratch.path(figure)]);
    }
    let body = r"\input{long}\includegraphics[page=7]{long.pdf}";
    let preamble = r"\documentclass{article}\usepackage{tikz,amsmath,amssymb}";
    pdflatex(&scratch, &scratch.file("paper.tex", format!("{preamble}\\begin{{document}}{body}\\end{{document}}")));
    assert!(!std::fs::read_to_string(scratch.path("paper.log")).unwrap().contains(r"Overfull \vbox"));
}

#[test]
#[ignore = "needs form"]
fn form_reads_every_example_and_calculates_with_it() {
    let scratch = Scratch::new();
    let form = |program: String| succeed(&scratch, &["form", "-q", &scratch.file("a.frm", program)]);
    for sheet in files("saves", ".ron") {
        assert!(form(output(&["reduce", &sheet, "--format", "form"])).contains("result1"), "{sheet}");
    }
    // The square of this trace is 4 (3·16 − 2·4 + 24) = 256 only if η and ε carry over rightly.
    let trace = output(&["reduce", "-e", r"\mathrm{tr}(\sigma^k\bar\sigma^l\sigma^m\bar\sigma^n)", "--format", "form"]);
    let squared = form(trace.replace(".end", ".sort\nLocal square = result1^2;\ncontract;\nPrint square;\n.end"));
    assert!(squared.split_whitespace().collect::<String>().contains("square=256;"), "{squared}");

    // Each copy of a result must sum over indices of its own.
    let dual = r"\epsilon^{klmn}v_{kl}v_{mn}";
    let both = output(&["reduce", "-e", &format!("{dual}; ({dual})^2"), "--format", "form"]);
    let ending = ".sort\nLocal rest = result1*result1 - result2;\ncontract;\n.sort\nrenumber 1;\nPrint rest;\n.end";
    let rest = form(both.replace(".end", ending));
    assert!(rest.contains("rest = 0;"), "{rest}");
}

#[test]
#[ignore = "needs cadabra2"]
fn cadabra_reads_every_example_and_calculates_with_it() {
    let scratch = Scratch::new();
    let cadabra = |program: String| succeed(&scratch, &["cadabra2", &scratch.file("a.cdb", program)]);
    for sheet in files("saves", ".ron") {
        let out = cadabra(output(&["reduce", &sheet, "--format", "cadabra"]) + "print('all read')\n");
        assert!(out.contains("all read"), "{sheet}: {out}");
    }
    let product = output(&["reduce", "-e", r"\psi_\alpha\chi_\beta", "--format", "cadabra"]);
    let out =
        cadabra(product + "sum := @(result1) + chi_{sbeta} psi_{salpha}:\nsort_product(sum)\nprint('sum is', sum)\n");
    assert!(out.contains("sum is 0"), "{out}");

    let tensors =
        r"\mathrm{tr}(\sigma^k\bar\sigma^l\sigma^m\bar\sigma^n); \epsilon^{klmn}; \delta_\alpha{}^\beta; \psi_\beta";
    let contractions = "
trace := @(result1) eta_{ik il} eta_{im in}:
distribute(trace)
for _ in range(3): eliminate_metric(trace); eliminate_kronecker(trace); canonicalise(trace)
square := @(result2) levicivita_{ik il im in}:
epsilon_to_delta(square)
spinor := @(result3) @(result4):
eliminate_kronecker(spinor)
print('they are', trace, square, spinor)
";
    let out = cadabra(output(&["reduce", "-e", tensors, "--format", "cadabra"]) + contractions);
    let ours = r"\mathrm{tr}(\sigma^k\bar\sigma_k\sigma^m\bar\sigma_m); \epsilon^{klmn}\epsilon_{klmn}";
    let ours: Vec<String> = output(&["reduce", "-e", ours]).split_whitespace().map(String::from).collect();
    assert!(out.contains(&format!("they are {} psi_{{salpha}}", ours.join(" "))), "{ours:?}: {out}");
}

#[test]
#[ignore = "needs form"]
fn form_is_given_functions_and_the_sizes_of_colour() {
    let scratch = Scratch::new();
    let calculated = |text: &str, then: &str| {
        let program =
            output(&["reduce", "-e", text, "--format", "form"]).replace(".end", &format!(".sort\n{then}\n.end"));
        succeed(&scratch, &["form", "-q", &scratch.file("a.frm", program)]).split_whitespace().collect::<String>()
    };

    let rest = "Local rest = result1 - 2*result2 + result3;\nPrint rest;";
    assert!(calculated(r"2\cosh A; e^{A}; e^{A} - e^{-A}", rest).contains("rest=0;"));
    assert!(calculated(r"\sin(m A) + \cos(m A); \cos(m A); \cos(m A) - \sin(m A)", rest).contains("rest=0;"));

    for (indices, size) in [("a, b : adjoint index of SU(3)", "8"), ("a, b : fundamental index of SU(N)", "N")] {
        let square = calculated(&format!(r"{indices}; \delta_{{ab}}"), "Local square = result1^2;\nPrint square;");
        assert!(square.contains(&format!("square={size};")), "{square}");
    }
}

#[test]
#[ignore = "needs cadabra2"]
fn cadabra_is_given_every_symmetry_and_no_name_twice() {
    let scratch = Scratch::new();
    let simplified = |text: &str, sum: &str| {
        let steps =
            format!("sum := {sum}:\ndistribute(sum)\nsort_product(sum)\ncanonicalise(sum)\nprint('sum is', sum)\n");
        succeed(
            &scratch,
            &["cadabra2", &scratch.file("a.cdb", output(&["reduce", "-e", text, "--format", "cadabra"]) + &steps)],
        )
    };

    let groups = "a, b, c : adjoint index of SU(3); I, J, K : adjoint index of SU(N)";
    for (text, sum) in [
        (format!("{groups}; f^{{abc}}; f^{{IJK}}"), "@(result2) + SUF^{cJ}^{cI}^{cK}"),
        (r"i, j : flavour index; P : function of \Phi_i; P_{ij}".into(), "@(result1) - Pd2_{cj}_{ci}"),
        (
            r"\epsilon, \eta : constant spinor; \epsilon_\alpha\eta_\beta\eta^{mn}".into(),
            "@(result1) + etafield_{sbeta} epsilonfield_{salpha} eta^{im}^{in}",
        ),
    ] {
        assert!(simplified(&text, sum).contains("sum is 0"), "{text}");
    }
}

/// `\s` ends as a sign. pdflatex writes which, and `check` must have read the same.
#[test]
#[ignore = "needs pdflatex"]
fn macros_mean_what_they_do_in_pdflatex() {
    let scratch = Scratch::new();
    scratch.file("plus.tex", "\\def\\s{+}\\endinput\n\\def\\s{-}");
    scratch.file("minus.tex", r"\def\s{-}");
    let cases = [
        r"\def\t{+}\edef\s{\t}\def\t{-}",
        r"\def\t{+}\edef\s{\noexpand\t}\def\t{-}",
        r"\def\s{+}{\def\s{-}}",
        r"\def\s{+}\begingroup\gdef\s{-}\endgroup",
        r"\def\s{+}\begin{center}\def\s{-}\end{center}",
        r"\def\t{-}\def\s{+}{\global\let\s\t}",
        r"\unless\iftrue\def\s{+}\else\def\s{-}\fi",
        r"\expandafter\def\csname s\endcsname{-}",
        r"\def\one{1}\def\two{1}\ifx\one\two\def\s{+}\else\def\s{-}\fi",
        r"\ifcase 2 \def\s{+}\or\def\s{+}\or\def\s{-}\else\def\s{+}\fi",
        r"\input{plus}",
        r"\newcommand\take[1]{\input{#1}}\take{minus}",
        r"\def\s{+}\InputIfFileExists{minus}{}{}",
        r"\InputIfFileExists{absent}{\def\s{+}}{\def\s{-}}",
        r"\def\s{+}\verb|\def\s{-}|",
        r"\NewDocumentCommand\pick{so}{\IfBooleanTF{#1}{\IfValueTF{#2}{\def\s{#2}}{\def\s{+}}}{\def\s{+}}}\pick*[-]",
    ];
    for case in cases {
        let body = format!(r"{case}\typeout{{sign\s}}\[ \psi\chi = \s\chi\psi \]");
        let file =
            scratch.file("paper.tex", format!(r"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"));
        let is_minus =
            succeed(&scratch, &["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", &file]).contains("sign-");
        assert_eq!(crate::run(&["check", &file]).status, Some(is_minus.into()), "{case}");
    }
}
