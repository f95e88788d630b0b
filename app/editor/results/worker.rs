//! Keeps the answer up to date with the desk. A new edit cancels the old work and drops the old answer.

use super::answer::{Answer, Inquiry};
use super::details::Details;
use crate::editor::command::Question;
use crate::editor::desk::Desk;
use crate::message::Message;
use crate::sheet::Row;
use crate::task::{Job, Task};
use std::sync::Arc;
use std::time::{Duration, Instant};
use susygraph_engine::{Budget, Calculator, Form, Statement};

/// Most answers take less than this, so waiting spares the eye a frame with nothing in it.
const PATIENCE: Duration = Duration::from_millis(4);

enum Report {
    Answer(Arc<Answer>, Duration, Calculator),
    Details(Details),
}

#[derive(Default)]
pub enum Status {
    /// The row is blank, or declares.
    #[default]
    Nothing,
    Working,
    Cancelled,
    Failed(Message),
    Done {
        answer: Arc<Answer>,
        took: Duration,
        details: Option<Details>,
    },
}

#[derive(Default)]
pub struct Worker {
    pub status: Status,
    pub job: Option<Inquiry>,
    task: Option<Task<Answering>>,
    /// The rows and the question that `job` was made from.
    seen: (Vec<Arc<Row>>, (Question, bool, Option<Form>)),
    /// It remembers the values of definitions from job to job.
    calculator: Calculator,
}

impl Worker {
    /// Returns whether the answer is a different one now.
    pub fn update(
        &mut self,
        context: &egui::Context,
        desk: &Desk,
        question: Question,
        by_kinds: bool,
        form: Option<Form>,
    ) -> bool {
        let rows = &desk.sheet().rows[..=desk.state().row];
        let (mut changed, mut patience) = (false, Duration::ZERO);
        if (question, by_kinds, form) != self.seen.1
            || !rows.iter().map(Arc::as_ptr).eq(self.seen.0.iter().map(Arc::as_ptr))
        {
            self.seen = (rows.to_vec(), (question, by_kinds, form));
            let job = match desk.row().statement() {
                Some(Statement::Formula(formula)) => Some(Inquiry {
                    needed: desk.sheet().needed_by(desk.state().row),
                    formula,
                    claim: desk.sheet().claim(desk.state().row),
                    dropped: desk.sheet().dropped(desk.state().row),
                    modulo: desk.row().modulo(),
                    question,
                    by_kinds,
                    form,
                    first_line: desk.sheet().first_expr(desk.state().row),
                }),
                _ => None,
            };
            if job != self.job {
                self.job = job;
                self.start(context, desk);
                (changed, patience) = (true, PATIENCE);
            }
        }

        while let Some(report) = self.task.as_ref().and_then(|task| task.poll(std::mem::take(&mut patience))) {
            match (report, &mut self.status) {
                (Ok(Report::Answer(answer, took, calculator)), _) => {
                    (self.status, self.calculator, changed) =
                        (Status::Done { answer, took, details: None }, calculator, true);
                    continue;
                }
                (Ok(Report::Details(found)), Status::Done { details, .. }) => *details = Some(found),
                (Ok(Report::Details(_)), _) => {}
                (Err(message), _) => (self.status, changed) = (Status::Failed(message), true),
            }
            self.task = None;
        }
        changed
    }

    pub fn start(&mut self, context: &egui::Context, desk: &Desk) {
        let discarded = std::mem::take(&mut self.status);
        self.status = if self.job.is_some() { Status::Working } else { Status::Nothing };

        let job = self.job.clone().map(|inquiry| Answering { inquiry, calculator: self.calculator.clone(), discarded });
        self.task = job.map(|job| Task::start(job, desk.limits, Some(context)));
    }

    pub fn cancel(&mut self) {
        if matches!(self.status, Status::Working) {
            (self.status, self.task) = (Status::Cancelled, None);
        }
    }

    /// How long the work has run, and what share of its limit it has used.
    pub fn progress(&self) -> Option<(Duration, f32)> {
        self.task.as_ref().map(|task| (task.elapsed(), task.progress()))
    }
}

/// The answer for the current row, then what takes longer.
struct Answering {
    inquiry: Inquiry,
    calculator: Calculator,
    /// Freeing a large result takes longer than a frame, so it is done here.
    discarded: Status,
}

impl Job for Answering {
    type Report = Report;

    fn run(self, budget: &Budget, early: &dyn Fn(Report)) -> Result<Report, Message> {
        let Answering { inquiry, mut calculator, discarded } = self;
        drop(discarded);

        let started = Instant::now();
        let answer = Arc::new(inquiry.answer(&mut calculator, budget)?);
        let took = started.elapsed();
        early(Report::Answer(answer.clone(), took, calculator.clone()));

        if let Some(longer) = inquiry.completed(&answer, &calculator, budget) {
            early(Report::Answer(Arc::new(longer), took, calculator.clone()));
        }
        Ok(Report::Details(Details::new(&inquiry, &answer, &calculator, budget)))
    }
}
