//! The Standard Model's operators beside basisgen, which only counts them; and the MSSM's way back to superfields.

use crate::processes::{PROGRAM, inspect, time};
use crate::{Outcome, median};
use std::path::Path;
use std::time::Instant;

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

fn row(name: &str, line: &[&str], runs: usize, yardstick: f64, folder: &Path) -> Outcome<String> {
    let line: Vec<String> = line.iter().map(|&word| word.into()).collect();
    let started = Instant::now();
    let (result, peak) = inspect(&line, folder)?;
    let mut times = vec![started.elapsed()];
    for _ in 1..runs {
        times.push(time(&line, folder)?);
    }
    let took = median(times);
    println!("| {name} | {took:.0} ms | {:.3} | {peak:.0} MB |", took / yardstick);
    Ok(result)
}

pub fn run(yardstick: f64, folder: &Path) -> Outcome {
    println!("| work | time | yardsticks | peak memory |");
    for (generations, dimension, count) in [(1, "6", "84"), (1, "8", "993"), (3, "6", "3045")] {
        let file = if generations == 1 { "saves/standard-model.ron" } else { "tests/bench/three-generations.tex" };
        let (file, fields) = (format!("{PROJECT}/{file}"), "q, u, d, l, e, H, B_{mn}, W_{mn}, G_{mn}");
        let line = [PROGRAM, "basis", &file, "--fields", fields, "--dimension", dimension, "--by-parts", "--on-shell"];
        row(&format!("listing the {count} operators"), &line, 5, yardstick, folder)?;
        let counted =
            inspect(&[&line[..], &["--count"]].concat().into_iter().map(String::from).collect::<Vec<_>>(), folder)?.0;
        if counted.trim() != count {
            return Err(format!("{counted} operators were counted, not {count}").into());
        }

        let script = format!(
            "from basisgen.smeft import smeft; print(smeft({generations}).invariants({dimension}, ignore_lower_dimension=True).count())"
        );
        match row("basisgen, counting them", &["python3", "-c", &script], 1, yardstick, folder) {
            Ok(theirs) if theirs.trim() != count => return Err(format!("basisgen counts {theirs}").into()),
            Ok(_) => {}
            Err(_) => println!("| basisgen did not run: pip install basisgen |"),
        }
    }

    let mssm = format!("{PROJECT}/saves/mssm.ron");
    let declarations = inspect(&[PROGRAM, "latex", &mssm].map(String::from), folder)?.0;
    let components = inspect(&[PROGRAM, "reduce", &mssm, "--row", "23"].map(String::from), folder)?.0;
    let declarations: Vec<&str> =
        declarations.lines().filter(|line| line.contains(" : ")).filter_map(|line| line.strip_prefix("  & ")).collect();
    std::fs::write(folder.join("mssm.tex"), format!("{}\n{components}", declarations.join("\n")))?;
    let line = [PROGRAM, "reduce", "mssm.tex", "--superfields", "--by-parts"];
    if row("the MSSM, from components to superfields", &line, 5, yardstick, folder)?.contains("]_0") {
        return Err("the MSSM did not come back whole".into());
    }
    Ok(())
}
