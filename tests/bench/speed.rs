//! `cargo bench --bench speed [-- SECTION…]`: the figures of docs/performance.md. Needs Debian's `form` and `time`.

mod cliffs;
mod editor;
mod lists;
mod processes;

use std::time::Duration;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

const SECTIONS: [&str; 7] = ["form", "formats", "heavy", "lists", "cliffs", "random", "editor"];

/// In milliseconds.
fn median(mut times: Vec<Duration>) -> f64 {
    times.sort_unstable();
    times[times.len() / 2].as_secs_f64() * 1e3
}

fn main() -> Outcome {
    let chosen: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    if let Some(unknown) = chosen.iter().find(|word| !SECTIONS.contains(&word.as_str())) {
        return Err(format!("{unknown} is none of the sections {SECTIONS:?}").into());
    }
    let is_chosen = |section: &str| chosen.is_empty() || chosen.iter().any(|own| own == section);

    let folder = tempfile::tempdir()?;
    let (folder, yardstick) = (folder.path(), processes::yardstick(folder.path())?);
    println!("A yardstick is {yardstick:.0} ms.");
    let of_processes = [
        processes::against_form,
        processes::formats,
        processes::heavy_and_small,
        lists::run,
        cliffs::known,
        cliffs::random,
    ];
    for (_, run) in SECTIONS.into_iter().zip(of_processes).filter(|(section, _)| is_chosen(section)) {
        println!();
        run(yardstick, folder)?;
    }
    if is_chosen("editor") { editor::run() } else { Ok(()) }
}
