//! Whole processes side by side with FORM, each writing its full result to a file.

use crate::{Outcome, median};
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_susygraph");

pub fn kahler(size: usize) -> String {
    let product = |mark: &str| (1..=size).map(|label| format!(r"\Phi_{{{label}}}{mark}")).collect::<String>();
    format!("[{}{}]_D", product(r"^\dagger"), product(""))
}

fn trace(size: usize) -> String {
    let sigma = |number: usize| format!(r"{}\sigma^{{m_{{{number}}}}}", [r"\bar", ""][number % 2]);
    format!(r"\mathrm{{tr}}({})", (1..=size).map(sigma).collect::<String>())
}

/// tr Fⁿ − (tr F²)^{n/2} of one field strength.
fn strengths(size: usize) -> String {
    let ring: String = (0..size).map(|at| format!("v_{{m_{{{at}}}m_{{{}}}}}", (at + 1) % size)).collect();
    format!("{ring} - (v_{{mn}}v_{{mn}})^{{{}}}", size / 2)
}

/// The same of the matrix ∂∂A.
fn second_derivatives(size: usize) -> String {
    let ring: String =
        (0..size).map(|at| format!(r"\partial_{{m_{{{at}}}}}\partial_{{m_{{{}}}}}A", (at + 1) % size)).collect();
    format!(r"{ring} - (\partial_m\partial_n A\,\partial_m\partial_n A)^{{{}}}", size / 2)
}

fn ours(formula: &str) -> Vec<String> {
    [PROGRAM, "reduce", "-e", formula].map(String::from).into()
}

/// On all cores.
fn tform(job: &str, size: usize) -> Outcome<Vec<String>> {
    let workers = format!("-w{}", std::thread::available_parallelism()?);
    Ok([&["tform".into(), workers], &form(job, size)[1..]].concat())
}

fn form(job: &str, size: usize) -> Vec<String> {
    let file = format!("{}/tests/bench/{job}.frm", env!("CARGO_MANIFEST_DIR"));
    ["form", "-q", "-d", &format!("N={size}"), &file].map(String::from).into()
}

pub fn time(line: &[String], folder: &Path) -> Outcome<Duration> {
    // Emptying the last result would be timed too.
    let _ = fs::remove_file(folder.join("result"));
    let (out, notes) = (File::create(folder.join("result"))?, File::create(folder.join("notes"))?);
    let started = Instant::now();
    let status = Command::new(&line[0]).args(&line[1..]).current_dir(folder).stdout(out).stderr(notes).status();
    if !status.map_err(|error| format!("cannot run {}: {error}", line[0]))?.success() {
        return Err(format!("{line:?} failed").into());
    }
    Ok(started.elapsed())
}

/// The result, and the peak memory in MB.
pub fn inspect(line: &[String], folder: &Path) -> Outcome<(String, f64)> {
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

/// `sign` is what FORM's result has to be multiplied by.
fn check(job: &str, formula: fn(usize) -> String, size: usize, sign: &str, folder: &Path) -> Outcome {
    let theirs: String = form_terms(&inspect(&form(job, size), folder)?.0).iter().map(|term| in_latex(term)).collect();
    fs::write(folder.join("relation.tex"), format!("{} = {sign}({theirs})", formula(size)))?;
    time(&[PROGRAM, "check", "relation.tex"].map(String::from), folder)?;
    println!("{job}, N = {size}: equal to FORM's result");
    Ok(())
}

fn compare(job: &str, formula: &str, size: usize, runs: usize, folder: &Path) -> Outcome {
    let lines = [ours(formula), form(job, size), tform(job, size)?];
    let mut times = [Vec::new(), Vec::new(), Vec::new()];
    for turn in 0..3 * runs {
        times[turn % 3].push(time(&lines[turn % 3], folder)?);
    }
    let slowest = times[0].iter().max().map_or(0.0, |time| time.as_secs_f64() * 1e3);
    let [own, theirs, threaded] = times.map(median);

    let ((result, peak), (their_result, their_peak)) = (inspect(&lines[0], folder)?, inspect(&lines[1], folder)?);
    let (terms, their_terms) = (result.lines().count(), form_terms(&their_result).len());
    println!(
        "| {job}, N = {size} | {terms}, {their_terms} | {peak:.0} MB, {their_peak:.0} MB | {own:.0} ms | {theirs:.0} ms | \
         {threaded:.0} ms | {:.1}, at least {:.1} |",
        theirs / own,
        theirs / slowest
    );
    Ok(())
}

/// Exactly and up to total derivatives, also in units of `yardstick` milliseconds.
fn heavy(name: &str, formula: &str, yardstick: f64, folder: &Path) -> Outcome {
    let mut row = format!("| {name} |");
    for extra in [&[][..], &["--by-parts".to_owned()]] {
        let line = [&ours(formula)[..], extra].concat();
        let took = median((0..5).map(|_| time(&line, folder)).collect::<Outcome<_>>()?);
        let is_minimal = !fs::read_to_string(folder.join("notes"))?.contains("may not be minimal");
        let terms = fs::read_to_string(folder.join("result"))?.lines().count();
        row += &format!(
            " {terms}{} | {took:.0} ms | {:.3} |",
            if is_minimal { "" } else { ", not minimal" },
            took / yardstick
        );
    }
    println!("{row}");
    Ok(())
}

/// FORM's time for the Kähler job at N = 24, in milliseconds.
pub fn yardstick(folder: &Path) -> Outcome<f64> {
    Ok(median((0..3).map(|_| time(&form("kahler", 24), folder)).collect::<Outcome<_>>()?))
}

pub fn against_form(_: f64, folder: &Path) -> Outcome {
    for size in [2, 4] {
        check("kahler", kahler, size, "+", folder)?;
    }
    // FORM's Clifford algebra has the other sign, which gives a sign for each two σ's.
    for (size, sign) in [(4, "+"), (6, "-"), (8, "+"), (10, "-")] {
        check("trace", trace, size, sign, folder)?;
    }

    println!("\n| work | terms, FORM's | peak memory, FORM's | time | form | tform | times as fast as form |");
    for size in [8, 16, 24] {
        compare("kahler", &kahler(size), size, 9, folder)?;
    }

    compare("trace", &trace(14), 14, 21, folder)
}

/// The Kähler job at N = 24 in each format. Fails if one writes less than half of LaTeX's bytes a second.
pub fn formats(_: f64, folder: &Path) -> Outcome {
    const FORMATS: [&str; 6] = ["latex", "text", "json", "form", "cadabra", "mathematica"];
    const RUNS: usize = 9;

    let (mut times, mut sizes) = (FORMATS.map(|_| Vec::new()), [0.0; FORMATS.len()]);
    for turn in 0..RUNS * FORMATS.len() {
        let at = turn % FORMATS.len();
        times[at].push(time(&[ours(&kahler(24)), vec!["--format".into(), FORMATS[at].into()]].concat(), folder)?);
        sizes[at] = fs::metadata(folder.join("result"))?.len() as f64 / 1e6;
    }

    println!("| format | size | time | MB a second | of LaTeX's |");
    let times = times.map(median);
    let rate = |at: usize| 1e3 * sizes[at] / times[at];
    for (at, format) in FORMATS.iter().enumerate() {
        println!(
            "| {format} | {:.0} MB | {:.0} ms | {:.0} | {:.2} |",
            sizes[at],
            times[at],
            rate(at),
            rate(at) / rate(0)
        );
    }

    match (0..FORMATS.len()).find(|&at| rate(at) < rate(0) / 2.0) {
        Some(at) => Err(format!("{} is too slow", FORMATS[at]).into()),
        None => Ok(()),
    }
}

pub fn heavy_and_small(yardstick: f64, folder: &Path) -> Outcome {
    println!("| work | terms | time | yardsticks | terms by parts | time | yardsticks |");
    let jobs = include_str!("heavy.tex").lines().filter(|line| !line.starts_with('%'));
    for (name, formula) in ["Born-Infeld, order 8", "Born-Infeld, order 10", "10 field strengths"].iter().zip(jobs) {
        heavy(name, formula, yardstick, folder)?;
    }
    for size in [20, 40] {
        heavy(&format!("{size} field strengths"), &strengths(size), yardstick, folder)?;
    }
    for size in [10, 20, 40] {
        heavy(&format!("{size} copies of ∂∂A"), &second_derivatives(size), yardstick, folder)?;
    }
    heavy("loop of 10 σ's", &trace(10), yardstick, folder)?;

    println!();
    let sheet = |name: &str| format!("{}/saves/{name}.ron", env!("CARGO_MANIFEST_DIR"));
    for (command, name, row) in [("reduce", "sqcd", "8"), ("reduce", "mssm", "23"), ("invariance", "mssm", "23")] {
        let line = [PROGRAM, command, &sheet(name), "--row", row].map(String::from);
        let times = (0..11).map(|_| time(&line, folder)).collect::<Outcome<_>>()?;
        println!("| `{command}` of the Lagrangian in {name}.ron | {:.1} ms |", median(times));
    }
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
