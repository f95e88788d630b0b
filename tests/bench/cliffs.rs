//! One-line inputs that could take long: known ones, and random ones that mix all features.

use crate::Outcome;
use crate::processes::PROGRAM;
use std::collections::BTreeMap;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

/// The exit status of `timeout`, when the time is up.
const TOO_SLOW: i32 = 124;

/// The time in milliseconds and the exit status, under a cap on the time and of 4 GB on the memory.
fn capped(command: &str, input: &str, milliseconds: f64, folder: &Path) -> Outcome<(f64, Option<i32>)> {
    let mut line = Command::new("timeout");
    line.arg(format!("{:.3}", milliseconds / 1e3)).args(["prlimit", "--data=4000000000", PROGRAM]);
    line.args(command.split(' ')).args(["-e", input]).current_dir(folder).stdout(Stdio::null()).stderr(Stdio::null());
    let started = Instant::now();
    let status = line.status()?.code();
    Ok((started.elapsed().as_secs_f64() * 1e3, status))
}

pub fn known(yardstick: f64, folder: &Path) -> Outcome {
    println!("| input | exit status | time | yardsticks |");
    for row in include_str!("cliffs.tsv").lines().skip(1) {
        let [command, input, allowed] = row.split('\t').collect::<Vec<_>>()[..] else { return Err(row.into()) };
        let (took, status) = capped(command, input, 10.0 * yardstick, folder)?;
        let Some(status) = status.filter(|status| allowed.split(" or ").any(|own| own == status.to_string())) else {
            return Err(format!("{input} ends with {status:?}").into());
        };
        println!(
            "| `{}` | {status} | {took:.0} ms | {:.3} |",
            input.rsplit("; ").next().unwrap_or(input),
            took / yardstick
        );
    }
    Ok(())
}

/// Declarations, and scalar superfields that they allow.
#[rustfmt::skip]
const THEORIES: &[(&str, &[&str])] = &[
    ("", &[r"\Phi^\dagger\Phi", r"\Phi^2", "WW", r"\bar W\bar W", r"\mathcal{D}^2\Phi", r"\mathcal{D}^\alpha\Phi\mathcal{D}_\alpha\Phi_1", r"\Phi^\dagger\Box\Phi", "V"]),
    (r"i, j, k, l : flavour index; y_{ijk} : complex constant, symmetric; K : real function of \Phi_i, \bar\Phi_i",
        &[r"\Phi_i^\dagger\Phi_i", r"y_{ijk}\Phi_i\Phi_j\Phi_k", r"K(\Phi, \bar\Phi)", r"\Phi_i\mathcal{D}^2\Phi_i"]),
    (r"V : gauge superfield, coupling g; \Phi : chiral superfield, charge 1", &[r"\Phi^\dagger e^{2gV}\Phi", "WW", r"\bar W\bar W", r"\mathcal{D}^\alpha W_\alpha"]),
    (r"i, j, k, l : fundamental index of SU(N); a, b, c, d : adjoint index of SU(N); V^a : gauge superfield, coupling g; \Phi_i : chiral superfield",
        &[r"\Phi^\dagger e^{2gV}\Phi", r"\mathrm{tr}(WW)", r"\mathrm{tr}(\bar W\bar W)"]),
    (r"i, j, k, l : fundamental index of SU(3); a, b, c, d : adjoint index of SU(3); V^a : gauge superfield, coupling g; \Phi^a : chiral superfield",
        &[r"\mathrm{tr}(\Phi^\dagger e^{2gV}\Phi e^{-2gV})", r"\mathrm{tr}(\Phi^3)", r"\mathrm{tr}(\Phi WW)", r"\mathrm{tr}(\Phi^2)"]),
    (r"i, j, k, l : fundamental index of SU(5); a, b, c, d : adjoint index of SU(5); V^a : gauge superfield, coupling g; \Phi^a : chiral superfield",
        &[r"\mathrm{tr}(\Phi^\dagger e^{2gV}\Phi e^{-2gV})", r"\mathrm{tr}(\Phi^5)", r"\mathrm{tr}(\Phi^2)", r"\det(1 + \Phi)", r"\mathrm{tr}(WW)"]),
    ("H : real superfield; L : linear superfield", &["H", "L", r"\mathcal{D}^2H", r"\Phi^\dagger\Phi"]),
];

/// In each, # stands for what is inside.
const FUNCTIONS: &[&str] = &["(#)", "(#)", "(#)^2", r"\log(1 + #)", "e^{#}", r"\sqrt{1 + #}", "(1 + #)^{-1}"];
#[rustfmt::skip]
const QUESTIONS: &[(&str, &str)] = &[
    ("reduce", "[#]_D"), ("reduce --by-parts", "[#]_D"), ("reduce --by-parts", "[#]_F"), ("reduce --by-parts --collect kinds", r"\mathrm{onshell}([#]_D)"),
    ("check", r"\delta_\xi[#]_D \simeq 0"), ("check", r"[#]_D \simeq [#]_F"), ("invariance", "[#]_F"), ("reduce --superfields", r"\bar{\mathcal{D}}^2(#)"),
    ("reduce --superfields --by-parts", "[#]_D"), ("reduce --on-shell --by-parts", "[#]_D"), ("reduce --to Martin", "[#]_D"), ("reduce --steps", "[#]_F"),
    ("components", "#"), ("solve", r"x : unknown; [#]_D \simeq x[#]_F"), ("export -o figure.svg", "[#]_D"),
];

fn random_input(generator: &mut fastrand::Rng) -> (&'static str, String) {
    let (declarations, superfields) = THEORIES[generator.usize(..THEORIES.len())];
    let (command, question) = QUESTIONS[generator.usize(..QUESTIONS.len())];
    let mut pick = |choices: &[&'static str]| choices[generator.usize(..choices.len())];
    let inner = format!("({}){}({})", pick(superfields), pick(&[" + ", ""]), pick(superfields));
    (command, format!("{declarations}; {}", question.replace('#', &pick(FUNCTIONS).replace('#', &inner))))
}

/// `FUZZ_ROUNDS` of them. Each has to end within a minute, with an answer or a refusal.
pub fn random(yardstick: f64, folder: &Path) -> Outcome {
    const MINUTE: f64 = 60_000.0;
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(Ok(100), |text| text.parse())?;

    println!("| inputs over half a yardstick | exit status | time | yardsticks |");
    let (mut statuses, mut slowest) = (BTreeMap::<i32, usize>::new(), (0.0, String::new()));
    for seed in 0..rounds {
        let (command, input) = random_input(&mut fastrand::Rng::with_seed(seed));
        let case = format!("{command} -e '{input}'");
        let (took, status) = match capped(command, &input, MINUTE, folder)? {
            (took, Some(status @ 0..=3)) => (took, status),
            (_, Some(TOO_SLOW)) => return Err(format!("{case} takes over a minute").into()),
            (_, other) => return Err(format!("{case} ends with {other:?}").into()),
        };

        *statuses.entry(status).or_default() += 1;
        if took > yardstick / 2.0 {
            println!("| `{case}` | {status} | {took:.0} ms | {:.2} |", took / yardstick);
        }
        if took > slowest.0 {
            slowest = (took, case);
        }
    }
    println!("Exit statuses: {statuses:?}. The slowest took {:.0} ms: {}", slowest.0, slowest.1);
    Ok(())
}
