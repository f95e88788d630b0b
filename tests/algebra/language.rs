//! Formulas as people type and paste them, and what is said about those that have no meaning.

use crate::{assert_true, read, reduced};
use susygraph_engine::{Budget, ErrorKind, Limits, Modulo, Printer, Scope, Wrap, parse, parse_dat};

#[rustfmt::skip]
const SPELLINGS: &[(&str, &str)] = &[
    (r"$\tfrac12 A + \dfrac{1}{2} A$.", "A"),
    (r"\[ {1\over2} A \cdot F , \]", r"\frac12 A F"),
    ("\\begin{equation}\\label{eq:a_b}\n A\n + F .\n\\end{equation}", "A + F"),
    ("\\begin{align}\n K &:= A \\nonumber \\\\[2pt]\n &\\quad + F \\\\\n L &:= K^2\n\\end{align}\nL", "(A + F)^2"),
    ("\\begin{eqnarray}\n K &:=& \\left( A \\right. \\\\ && \\left. - F \\right)\n\\end{eqnarray}\nK", "A - F"),
    (r"\begin{align*} K &:= A & L &:= F \end{align*} K L", "A F"),
    ("A\r\n\r\n% a comment\r\n  + F % another", "A + F"),
    (r"\left(A\right)\big[F\big]\,\;\!\quad\Bigl\{D\Bigr\}", "A F D"),
    (r"\overline{\psi}\overline\chi + \overline{A F}", r"\bar\psi\bar\chi + A^* F^*"),
    (r"A^\ast \Phi^\dag \bar\Phi \Phi^{\dagger 2} A^{*2}", r"(A^*)^3 (\Phi^\dagger)^4"),
    (r"\vartheta^2 \varepsilon^{\alpha\beta}\psi_\beta", r"\theta\theta\,\psi^\alpha"),
    (r"{\cal D}^2\Phi + \bar D^2 V + D^\alpha D_\alpha V", r"\mathcal{D}^2(\Phi + V) + \bar{\mathcal{D}}^2 V"),
    (r"\Tr\sigma^m\bar\sigma^n + {\rm tr}[\sigma^m\bar\sigma^n] + \operatorname{tr}(\eta^{mn})", r"-2\eta^{mn}"),
    (r"\int d^2\theta\,\Phi^2 + \int \mathrm{d}^4\theta\,\Phi^\dagger\Phi", r"[\Phi^2]_F + [\Phi^\dagger\Phi]_D"),
    (r"\int d^2\theta \int d^2\bar\theta\, V", "D/2"),
    (r"\Phi^\dagger\Phi|_{\theta^2\bar\theta^2} + \left.\Phi + V\right|_{\theta\theta}", r"[\Phi^\dagger\Phi]_D + F"),
    (r"\Phi\big|_{\theta=\bar\theta=0} + m|F|^2", "A + m F^* F"),
    ("\\newcommand{\\half}{{\\frac{1}{2}}}\n\\def\\pl{\\partial}\\newcommand\\dd[2][m]{\\pl_#1 #2}\n\\half\\dd{A}", r"\frac12\partial_m A"),
    ("\\def\\psibar{{\\bar\\psi}}\\def\\aldot{{\\dot{\\alpha}}}\n\\psibar_{1\\aldot} \\psibar^\\aldot", r"\bar\psi_1\bar\psi"),
    ("\\documentclass{article}\\begin{document}Take $\\Phi$, it's \\emph{chiral}:\n\\[ [\\Phi]_F \\] done.\\end{document}", "F"),
    ("0.5 A + .25 A + 0.1 F", r"\frac34 A + \frac{F}{10}"),
    ("½ θσ^m θ̄ ∂_m A*", r"\frac12\theta\sigma^m\bar\theta\,\partial_m A^*"),
    ("−√2 ψ₁σᵐ∂ₘψ̄₁ + □A² × Φ†", r"-\sqrt2\psi_1\sigma^m\partial_m\bar\psi_1 + \Box(A^2)\Phi^\dagger"),
    ("2*m*A * F", "2 m A F"),
    (r"\frac{1}{4g^2} g^3 + \sqrt8 + 2^{-1}", r"\frac{g}{4} + 2\sqrt2 + \frac12"),
    (r"(\Box - m^2) A", r"\Box A - m^2 A"),
    (r"v_{mn}^2 + (\partial_m A)^2 + v^2", r"v_{mn}v^{mn} + \partial_m A\partial^m A + v_m v^m"),
    (r"(\psi\sigma^m\bar\psi\,v_m)(\partial_m A)", r"\psi\sigma^n\bar\psi\,v_n\,\partial_m A"),
    (r"\psi(\sigma^m\bar\sigma^n + \eta^{mn})\chi", r"2\psi\sigma^{mn}\chi"),
    (r"(\bar\sigma^m\sigma^n + \eta^{mn})_{\dot\alpha\dot\beta}", r"2\bar\sigma^{mn}_{\dot\alpha\dot\beta}"),
    (r"((\sigma^m\bar\xi)^\dagger)_{\dot\alpha} + \psi_\alpha^\dagger v^m", r"(\xi\sigma^m)_{\dot\alpha} + \bar\psi_{\dot\alpha} v^m"),
    ("X_{m\\alpha} := \\partial_m\\psi_\\alpha\n\\bar X^n\\bar X_n", r"\partial^n\bar\psi\,\partial_n\bar\psi"),
    (r"[\tilde\Phi\Phi_{12}]_F", r"\tilde A F_{12} + \tilde F A_{12} - \tilde\psi\psi_{12}"),
    (r"(D)^2\Phi", r"\Phi D D"),
    (r"D D\Phi", r"\mathcal{D}^2\Phi"),
    (r"F + \text{h.c.}", "F + F^*"),
    (r"e^{V} = 1 + V + \frac12 V^2", r"1 + V + \frac12 V^2"),
    (r"\sqrt3\sqrt6 + \frac{A^2}{A}", r"3\sqrt2 + A"),
    ("\\rho : real scalar\n[D_\\alpha, \\partial_m] = 0\n\\rho^*", "\\rho : real scalar\n\\rho"),
];

#[test]
fn other_spellings_mean_the_same() {
    for (spelling, plain) in SPELLINGS {
        assert_eq!(reduced(spelling), reduced(plain), "{spelling}");
    }
}

/// Input, the part of it that is blamed, and words of the message.
#[rustfmt::skip]
const MISTAKES: &[(&str, &str, &str)] = &[
    (r"A + \thta\psi", r"\thta", r"did you mean \theta"),
    (r"A \Psi", r"\Psi", r"did you mean \psi"),
    (r"\psi\bar\chi", r"\bar\chi", "wrong chirality"),
    (r"\bar\psi_\alpha", r"\bar\psi_\alpha", "wrong chirality"),
    (r"\psi^\alpha\chi^\alpha", r"\chi^\alpha", "two upper"),
    (r"v_m v^m \partial_m A", r"\partial_m", "3 times"),
    (r"v_m + A", "+ A", "free index"),
    (r"\psi_\alpha + \chi^\alpha", r"+ \chi^\alpha", r"upper \alpha"),
    (r"A = v_m", "v_m", "free index"),
    (r"A\psi", r"A\psi", "left open"),
    (r"D^2\Phi", "D^2", r"\mathcal{D}^2"),
    (r"D^2(A + F)", "D^2", "ambiguous"),
    (r"A (F + D", "(", "never closed"),
    (r"A F)", ")", "never opened"),
    (r"A \partial_m", r"\partial_m", "nothing to act on"),
    (r"\partial_m \frac12 A", r"\frac12", "number"),
    (r"\Phi_12", "12", "braces"),
    ("A*F", "*", "conjugate or a product"),
    ("1/4g^2", "g", "above or below"),
    (r"\frac{A}{0}", "{0}", "division by zero"),
    (r"\frac{1}{\psi\psi}", r"{\psi\psi}", "cannot be inverted"),
    (r"F + \int d^4x\,A", r"+ \int d^4x\,A", "integrated over x"),
    (r"[\lambda\Phi^3]_F", r"\lambda", "constant"),
    (r"\delta_\xi\chi_\alpha", r"\delta_\xi", "no superfield"),
    (r"\{\psi, \chi\}", r"\{\psi, \chi\}", "could be contracted"),
    (r"\epsilon_{12} A", r"\epsilon_{12}", "single entry"),
    (r"\mathrm{STr}(m^2) = 0", r"\mathrm", "no meaning"),
    ("A^{2n}", "n", "part of the power"),
    ("2^3^4", "4", "power of a power"),
    (r"X_\alpha := A", r"X_\alpha", "what it stands for"),
    ("K := L\nL := K", "L", "unknown symbol L"),
    ("F : real scalar\n\\Phi", r"\Phi", "was a component"),
    ("B : rael scalar", "r", "not a kind"),
    ("K := m A\nm : complex constant", "m : complex constant", "old meaning"),
];

#[test]
fn a_mistake_gets_its_place_and_its_cause() {
    for (text, blamed, words) in MISTAKES {
        let error = read(text)
            .and_then(|(calculator, formula)| calculator.reduce(&formula.first, Modulo::Nothing, &Budget::default()))
            .expect_err(text);
        let place = error.place.expect(text);
        assert_eq!((&text[place.start..place.end], error.kind), (*blamed, ErrorKind::Input), "{text}: {error}");
        assert!(error.to_string().contains(words) && !error.hint.is_empty(), "{text}: {error}");
    }
}

#[test]
fn declarations_are_written_as_they_are_read() {
    let text = "B, C_1 : real scalar, dimension 3/2\n\\rho : commuting constant spinor\nh : complex constant\nw : vector\nS : chiral superfield";
    let print = |text: &str| -> Vec<String> {
        let statements = parse(text, &Scope::default(), &Limits::default()).unwrap();
        statements.iter().map(|statement| Printer::new(&Scope::default()).statement(statement)).collect()
    };
    let printed = print(text);
    assert_eq!(printed[0], r"B, C_1 : \text{real scalar, dimension 3/2}");
    assert_eq!(printed[4], r"S : \text{chiral superfield}\ (G, \omega, H)");
    assert_eq!(print(&printed.join("\n")), printed);
}

#[test]
fn a_square_of_the_auxiliary_field_reads_back_before_a_bracket() {
    for text in [
        r"(D)^2(A + F)",
        r"(D)^2\Phi",
        r"(D)^2(\sigma^m\bar\xi)_\alpha",
        r"(D)^2 e^{V}",
        r"\Box(D)^2\Phi",
        r"(D)^\dagger",
    ] {
        assert_true(&format!("{text} = {}", crate::latex(&crate::expr(text))));
    }
}

#[test]
fn runaway_input_meets_a_limit() {
    let inputs = [
        format!("{}A{}", "(".repeat(50_000), ")".repeat(50_000)),
        format!("A{}", "|_0".repeat(50_000)),
        r"\frac".repeat(50_000),
        format!("{}A", r"(\Box + m)".repeat(60)),
        r"\def\a{\a\a}\a".into(),
        "((9^{999})^{999})^{999}".into(),
        "((A^{999})^{999})^{999}".into(),
    ];
    for input in inputs {
        assert_eq!(read(&input).expect_err(&input[..9]).kind, ErrorKind::Limit, "{}", &input[..9]);
    }
}

#[test]
fn nested_coefficients_meet_the_limit_on_numbers() {
    let nested = crate::expr(&"#[#[#[A + F]_0]_0]_0".replace('#', &"7".repeat(5_000)));
    let error =
        susygraph_engine::Calculator::default().reduce(&nested, Modulo::Nothing, &Budget::default()).unwrap_err();
    assert!(error.kind == ErrorKind::Limit && error.cause.contains("too large"), "{error}");
}

/// Mutated formulas end in a result or an error, and a result reads back as an equal expression.
#[test]
fn damaged_formulas_never_panic() {
    let seeds: Vec<&str> = SPELLINGS
        .iter()
        .map(|pair| pair.0)
        .chain(MISTAKES.iter().map(|row| row.0))
        .chain(include_str!("../cases/4-operators.tex").lines())
        .collect();
    assert_never_panics(6_000, |rng| mutated(rng, &seeds));
}

#[test]
fn damaged_theories_never_panic() {
    let is_statement = |line: &&str| !line.is_empty() && !line.starts_with(['%', ' ']);
    let files = crate::known_answers::THEORIES.map(|file| {
        file.lines().filter(is_statement).partition::<Vec<&str>, _>(|line| line.contains(" : ") || line.contains(":="))
    });
    assert_never_panics(1_500, |rng| {
        let (names, relations) = rng.choice(&files).unwrap();
        let mut lines: Vec<String> = names.iter().map(|&line| line.into()).collect();
        if !lines.is_empty() && rng.u8(..5) == 0 {
            let at = rng.usize(..lines.len());
            lines[at] = mutated(rng, names);
        }
        let sides: Vec<&str> = relations.iter().flat_map(|line| line.split(" = ")).collect();
        lines.push(mutated(rng, &sides));
        lines.join("\n")
    });
}

fn assert_never_panics(rounds: u64, damaged: impl Fn(&mut fastrand::Rng) -> String) {
    let mut limits = Limits::default();
    (limits.work, limits.tokens) = (200_000, 20_000);
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(rounds, |rounds| rounds.parse().unwrap());
    let mut accepted = 0;
    for seed in 0..rounds {
        let mut rng = fastrand::Rng::with_seed(seed);
        let text = damaged(&mut rng);
        let Ok(statements) = parse(&text, &Scope::default(), &limits) else { continue };
        let (mut calculator, budget) = (susygraph_engine::Calculator::default(), Budget::new(limits));
        for statement in &statements {
            let scope = calculator.scope().clone();
            let (Ok(()), susygraph_engine::Statement::Formula(formula)) =
                (calculator.admit(statement, &budget), statement)
            else {
                continue;
            };
            let Some(result) =
                calculator.reduce(&formula.first, Modulo::Nothing, &budget).ok().filter(|_| formula.defines.is_none())
            else {
                continue;
            };
            let printer = Printer::new(result.scope());
            let is_integrated = scope.is_integrated(&formula.first);
            let value = if is_integrated { result.expr().wrapped(Wrap::Spacetime) } else { result.expr() };
            let line = format!("{} = {}", printer.expr(&formula.first), printer.expr(&value));
            let again =
                parse(&line, &scope, &Limits::default()).unwrap_or_else(|error| panic!("{text}\n{line}\n{error}"));
            let [susygraph_engine::Statement::Formula(again)] = &again[..] else { panic!("{text}\n{line}") };
            let verdict =
                calculator.check(&again.first, again.relations[0].0, &again.relations[0].1, &Budget::default());
            assert!(verdict.unwrap_or_else(|error| panic!("{text}\n{line}\n{error}")).holds, "{text}\n{line}");
            accepted += 1;
        }
    }
    assert!(accepted * 20 > rounds);
}

#[test]
fn damaged_data_never_panics() {
    let seeds = [include_str!("../cases/wess-zumino.dat"), include_str!("../cases/super-qed.dat")];
    let run = |seed| {
        let statement = parse_dat(&mutated(&mut fastrand::Rng::with_seed(seed), &seeds))?;
        susygraph_engine::Calculator::default().admit(&statement, &Budget::default())
    };
    let errors: Vec<_> = (0..2_000).filter_map(|seed| run(seed).err()).collect();
    assert!(errors.len() > 1_000 && errors.iter().all(|error| error.place.is_some()));
}

fn mutated(rng: &mut fastrand::Rng, seeds: &[&str]) -> String {
    let pieces = |text: &str| -> Vec<String> {
        let mut pieces: Vec<String> = Vec::new();
        for character in text.chars() {
            match pieces.last_mut().filter(|last| last.starts_with('\\') && character.is_ascii_alphabetic()) {
                Some(command) => command.push(character),
                None => pieces.push(character.into()),
            }
        }
        pieces
    };
    let mut text = pieces(rng.choice(seeds).unwrap());
    for _ in 0..rng.usize(1..4) {
        let donor = pieces(rng.choice(seeds).unwrap());
        let span = |rng: &mut fastrand::Rng, length: usize| {
            let start = rng.usize(..=length);
            start..length.min(start + rng.choice([0, 1, 1, 2, 4, 9]).unwrap())
        };
        let (cut, graft) = (span(rng, text.len()), span(rng, donor.len()));
        text.splice(cut, donor[graft].iter().cloned());
    }
    text.concat()
}
