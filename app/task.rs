//! Work on another thread that can be cancelled, and whose faults do not reach the window.

use crate::message::Message;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};
use susygraph_engine::{Budget, Limits};

/// Enough for the deepest brackets that the limits allow.
pub fn stack_size(limits: &Limits) -> usize {
    (8 << 20) + limits.nesting * (48 << 10)
}

pub fn thread(limits: &Limits) -> std::thread::Builder {
    std::thread::Builder::new().stack_size(stack_size(limits))
}

/// Dropping it cancels the work.
pub struct Task<T> {
    budget: Budget,
    started: Instant,
    reports: Receiver<Result<T, Message>>,
}

/// Lets the work report early, before its last answer.
pub struct Reporter<T>(Sender<Result<T, Message>>, Option<egui::Context>);

impl<T> Reporter<T> {
    pub fn send(&self, report: Result<T, Message>) {
        if self.0.send(report).is_ok()
            && let Some(context) = &self.1
        {
            context.request_repaint();
        }
    }
}

impl<T: Send + 'static> Task<T> {
    /// Each report wakes the window.
    pub fn start(
        context: &egui::Context,
        limits: Limits,
        work: impl FnOnce(&Budget, &Reporter<T>) -> Result<T, Message> + Send + 'static,
    ) -> Self {
        Self::waking(Some(context.clone()), limits, work)
    }

    /// With no context, its owner has to keep looking.
    pub fn waking(
        context: Option<egui::Context>,
        limits: Limits,
        work: impl FnOnce(&Budget, &Reporter<T>) -> Result<T, Message> + Send + 'static,
    ) -> Self {
        let (sender, reports) = channel();
        let budget = Budget::new(limits);
        let (reporter, own) = (Reporter(sender.clone(), context), budget.clone());
        let run = move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| work(&own, &reporter)));
            let outcome = outcome.unwrap_or_else(|panic| Err(Message::fault(&*panic)));
            reporter.send(outcome);
        };

        if let Err(error) = thread(&limits).spawn(run) {
            let _ =
                sender.send(Err(Message::input(format!("no thread can be started: {error}"), "close other programs")));
        }
        Task { budget, started: Instant::now(), reports }
    }

    /// The next report, if one comes within `patience`.
    pub fn poll(&self, patience: Duration) -> Option<Result<T, Message>> {
        self.reports.recv_timeout(patience).ok()
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// How much of the allowed work is done, from 0 to 1.
    pub fn progress(&self) -> f32 {
        self.budget.spent() as f32 / self.budget.limits().work as f32
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.budget.cancel();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_message() {
        let task = Task::<()>::start(&egui::Context::default(), Limits::default(), |_, _| panic!("on purpose"));
        assert!(task.poll(Duration::from_secs(600)).unwrap().unwrap_err().cause.contains("on purpose"));
    }
}
