//! `cargo bench --bench speed`: the figures of docs/performance.md. Needs Debian's `form` and `time`.

mod editor;
mod processes;

use std::time::Duration;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// In milliseconds.
fn median(mut times: Vec<Duration>) -> f64 {
    times.sort_unstable();
    times[times.len() / 2].as_secs_f64() * 1e3
}

fn main() -> Outcome {
    processes::run()?;
    editor::run()
}
