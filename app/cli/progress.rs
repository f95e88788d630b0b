//! A line on the terminal that shows long work going on. Nothing is written to a pipe or a file.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use susygraph_engine::Budget;

/// Shorter work shows nothing.
const PATIENCE: Duration = Duration::from_secs(1);
const INTERVAL: Duration = Duration::from_millis(250);

/// Whether the line is on the terminal now.
static IS_SHOWN: Mutex<bool> = Mutex::new(false);

/// Takes the line away, and keeps it away while the guard lives, so that other output can be written.
pub fn hide() -> MutexGuard<'static, bool> {
    let mut is_shown = IS_SHOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if std::mem::take(&mut *is_shown) {
        // Nothing can be done about a standard error that is closed.
        let _ = write!(io::stderr(), "\r\x1b[K");
    }
    is_shown
}

/// Follows the work on this budget until the program ends.
pub fn follow(budget: Budget) {
    if !io::stderr().is_terminal() {
        return;
    }

    let started = Instant::now();
    std::thread::spawn(move || {
        std::thread::sleep(PATIENCE);
        let mut seen = budget.spent();
        loop {
            std::thread::sleep(INTERVAL);
            // While it waits for input or prints, no work is spent.
            let spent = budget.spent();
            if std::mem::replace(&mut seen, spent) == spent {
                continue;
            }

            let mut is_shown = hide();
            let (seconds, share) = (started.elapsed().as_secs(), spent.saturating_mul(100) / budget.limits().work);
            let line = format!("working for {seconds} s, at {share}% of the work limit; Ctrl+C stops");
            *is_shown = write!(io::stderr(), "{line}").is_ok();
        }
    });
}
