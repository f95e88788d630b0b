//! Whole processes side by side with FORM, each writing its full result to a file.

use crate::{Outcome, median};
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const PROGRAM: &str = env!("CARGO_BIN_EXE_susygraph");

pub fn kahler(size: usize) -> String {
    let product = |mark: &str| (1..=size).map(|label| format!(r"\Phi_{{{label}}}{mark}")).collect::<String>();
    format!("[{}{}]_D", product(r"^\dagger"), product(""))
}

fn trace(size: usize) -> String {
    let sigma = |number: usize| format!(r"{}\sigma^{{m_{{{number}}}}}", [r"\bar", ""][number % 2]);
    format!(r"\mathrm{{tr}}({})", (1..=size).map(sigma).collect::<String>())
}

fn ours(formula: &str) -> Vec<String> {
    [PROGRAM, "reduce", "-e", formula].map(String::from).into()
}

fn form(job: &str, size: usize) -> Vec<String> {
    let file = format!("{}/tests/bench/{job}.frm", env!("CARGO_MANIFEST_DIR"));
    ["form", "-q", "-d", &format!("N={size}"), &file].map(String::from).into()
}

fn time(line: &[String], folder: &Path) -> Outcome<Duration> {
    // Emptying the last result would be timed too.
    let _ = fs::remove_file(folder.join("result"));
    let (out, started) = (File::create(folder.join("result"))?, Instant::now());
    let status = Command::new(&line[0]).args(&line[1..]).current_dir(folder).stdout(out).stderr(Stdio::null()).status();
    match status.map_err(|error| format!("cannot run {}: {error}", line[0]))?.success() {
        true => Ok(started.elapsed()),
        false => Err(format!("{line:?} failed").into()),
    }
}

/// The result, and the peak memory in MB.
fn inspect(line: &[String], folder: &Path) -> Outcome<(String, f64)> {
    time(&[&["time", "-f", "%M", "-o", "peak"].map(String::from), line].concat(), folder)?;
    let kibibytes: f64 = fs::read_to_string(folder.join("peak"))?.trim().parse()?;
    Ok((fs::read_to_string(folder.join("result"))?, kibibytes * 1024.0 / 1e6))
}

/// FORM prints one term a line, each starting with its sign, and folds long lines.
fn form_terms(result: &str) -> Vec<String> {
    let body: String = result.split_once('=').unwrap_or_default().1.split_whitespace().collect();
    body.trim_end_matches(';').replace('+', " +").replace('-', " -").split_whitespace().map(String::from).collect()
}

#[rustfmt::skip]
const IN_LATEX: &[(&str, &str)] = &[
    ("i_", "i"), ("d_", r"\eta^{#1 #2}"), ("e_", r"i\epsilon^{#1 #2 #3 #4}"),
    ("A", "A_#1"), ("Ac", "A_#1^*"), ("F", "F_#1"), ("Fc", "F_#1^*"), ("boxA", r"\Box A_#1"), ("boxAc", r"\Box A_#1^*"),
    ("psipsi", r"\psi_#1\psi_#2"), ("psicpsic", r"\bar\psi_#1\bar\psi_#2"), ("dAdA", r"\partial_m A_#1\partial^m A_#2"),
    ("dAcdA", r"\partial_m A_#1^*\partial^m A_#2"), ("dAcdAc", r"\partial_m A_#1^*\partial^m A_#2^*"),
    ("psiSpsicdA", r"\psi_#1\sigma^m\bar\psi_#2\partial_m A_#3"), ("psiSpsicdAc", r"\psi_#1\sigma^m\bar\psi_#2\partial_m A_#3^*"),
    ("dpsiSpsic", r"\partial_m\psi_#1\sigma^m\bar\psi_#2"), ("psiSdpsic", r"\psi_#1\sigma^m\partial_m\bar\psi_#2"),
];

fn in_latex(term: &str) -> String {
    let factor = |factor: &str| {
        let (name, arguments) = factor.trim_end_matches(')').split_once('(').unwrap_or((factor, ""));
        let pattern = IN_LATEX.iter().find(|(known, _)| *known == name).map_or(name, |(_, latex)| latex);
        let fill = |text: String, (number, argument): (u8, &str)| {
            text.replace(&format!("#{number}"), &argument.replace('m', "m_"))
        };
        format!("({})", (1..).zip(arguments.split(',')).fold(pattern.into(), fill))
    };
    term[..1].to_owned() + &term[1..].split('*').map(factor).collect::<String>()
}

/// FORM's Clifford algebra has the other sign, which the traces of 4 and 8 do not see.
fn check(job: &str, formula: fn(usize) -> String, size: usize, folder: &Path) -> Outcome {
    let theirs: String = form_terms(&inspect(&form(job, size), folder)?.0).iter().map(|term| in_latex(term)).collect();
    fs::write(folder.join("relation.tex"), format!("{} = {theirs}", formula(size)))?;
    time(&[PROGRAM, "check", "relation.tex"].map(String::from), folder)?;
    println!("{job}, N = {size}: equal to FORM's result");
    Ok(())
}

fn compare(job: &str, formula: &str, size: usize, runs: usize, folder: &Path) -> Outcome {
    let lines = [ours(formula), form(job, size)];
    let mut times = [Vec::new(), Vec::new()];
    for turn in 0..2 * runs {
        times[turn % 2].push(time(&lines[turn % 2], folder)?);
    }
    let ([own, theirs], (result, peak)) = (times.map(median), inspect(&lines[0], folder)?);
    let (terms, their_terms) = (result.lines().count(), form_terms(&inspect(&lines[1], folder)?.0).len());
    let (ratio, megabytes) = (theirs / own, result.len() as f64 / 1e6);
    println!(
        "| {job}, N = {size} | {terms} | {their_terms} | {megabytes:.1} MB | {peak:.0} MB | {own:.0} ms | {theirs:.0} ms | {ratio:.1} |"
    );
    Ok(())
}

pub fn run() -> Outcome {
    let folder = tempfile::tempdir()?;
    let folder = folder.path();
    [2, 4].into_iter().try_for_each(|size| check("kahler", kahler, size, folder))?;
    [4, 8].into_iter().try_for_each(|size| check("trace", trace, size, folder))?;
    println!("\n| work | terms | FORM's terms | output | peak memory | time | FORM's time | times as fast |");
    [8, 16, 24, 32].into_iter().try_for_each(|size| compare("kahler", &kahler(size), size, 9, folder))?;
    compare("trace", &trace(14), 14, 21, folder)?;
    println!();
    for (command, formula) in [
        ("reduce", r"\theta\sigma^m\bar\theta\,\theta\sigma^n\bar\theta"),
        ("reduce", r"[\Phi^\dagger\Phi]_D"),
        ("reduce", r"[(\Phi^\dagger\Phi)^{20}]_D"),
        ("invariance", r"[W^2\bar W^2]_D"),
    ] {
        let line = [PROGRAM, command, "-e", formula].map(String::from);
        let times = (0..11).map(|_| time(&line, folder)).collect::<Outcome<_>>()?;
        println!("| `{command} -e '{formula}'` | {:.1} ms |", median(times));
    }
    Ok(())
}
