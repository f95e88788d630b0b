//! All background work of the editor: a [`Job`] on another thread, which can be cancelled and whose faults do not reach
//! the window.

use crate::message::Message;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};
use susygraph_engine::{Budget, Limits};

/// Enough for the deepest brackets that the limits allow.
pub fn stack_size(limits: &Limits) -> usize {
    (8 << 20) + limits.nesting * (48 << 10)
}

pub fn thread(limits: &Limits) -> std::thread::Builder {
    std::thread::Builder::new().stack_size(stack_size(limits))
}

/// Plain data that says what is to be done. It shares nothing with the window, which hears only its reports.
pub trait Job: Send + 'static {
    type Report: Send + 'static;

    /// Returns its last report. Any before that go to `early`.
    fn run(self, budget: &Budget, early: &dyn Fn(Self::Report)) -> Result<Self::Report, Message>;
}

/// A job that is running. Dropping it cancels the work.
pub struct Task<J: Job> {
    budget: Budget,
    started: Instant,
    reports: Receiver<Result<J::Report, Message>>,
}

impl<J: Job> Task<J> {
    /// Each report wakes the window. Without one, the owner has to keep looking.
    pub fn start(job: J, limits: Limits, window: Option<&egui::Context>) -> Self {
        let ((sender, reports), budget) = (channel(), Budget::new(limits));
        let (own_sender, own_budget, window) = (sender.clone(), budget.clone(), window.cloned());

        let run = move || {
            let send = |report| {
                if let (Ok(()), Some(window)) = (own_sender.send(report), &window) {
                    window.request_repaint();
                }
            };
            let outcome = catch_unwind(AssertUnwindSafe(|| job.run(&own_budget, &|report| send(Ok(report)))));
            send(outcome.unwrap_or_else(|panic| Err(Message::fault(&*panic))));
        };
        if let Err(error) = thread(&limits).spawn(run) {
            let _ =
                sender.send(Err(Message::input(format!("no thread can be started: {error}"), "close other programs")));
        }

        Task { budget, started: Instant::now(), reports }
    }

    /// The next report, if one comes within `patience`.
    pub fn poll(&self, patience: Duration) -> Option<Result<J::Report, Message>> {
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

impl<J: Job> Drop for Task<J> {
    fn drop(&mut self) {
        self.budget.cancel();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Faulty;

    impl Job for Faulty {
        type Report = ();

        fn run(self, _: &Budget, _: &dyn Fn(())) -> Result<(), Message> {
            panic!("on purpose")
        }
    }

    #[test]
    fn a_panic_becomes_a_message() {
        let task = Task::start(Faulty, Limits::default(), None);
        assert!(task.poll(Duration::from_secs(600)).unwrap().unwrap_err().cause.contains("on purpose"));
    }
}
