//! Checks every relation of the sheet in the background, so that each row can show its mark.

use super::desk::Desk;
use crate::claims::{Verdict, check_rows};
use crate::message::Message;
use crate::sheet::{Id, Row, Sheet};
use crate::task::{Job, Task};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use std::time::Duration;
use susygraph_engine::{Budget, Calculator};

enum Report {
    Row(Id, Verdict),
    Done(Box<Calculator>),
}

#[derive(Default)]
pub struct Verdicts {
    /// While these are held, no other row can have the address of one.
    seen: Vec<Arc<Row>>,
    /// For each row, a hash of the addresses of the rows that its verdict depends on.
    grounds: HashMap<Id, u64>,
    found: HashMap<Id, Verdict>,
    task: Option<Task<Checking>>,
    /// It remembers the values of definitions.
    calculator: Calculator,
}

impl Verdicts {
    pub fn of(&self, row: Id) -> Option<&Verdict> {
        self.found.get(&row)
    }

    pub fn update(&mut self, context: &egui::Context, desk: &Desk) {
        if !desk.sheet().rows.iter().map(Arc::as_ptr).eq(self.seen.iter().map(Arc::as_ptr)) {
            self.start(context, desk);
        }
        while let Some(report) = self.task.as_ref().and_then(|task| task.poll(Duration::ZERO)) {
            match report {
                Ok(Report::Row(row, verdict)) => _ = self.found.insert(row, verdict),
                Ok(Report::Done(calculator)) => (self.calculator, self.task) = (*calculator, None),
                // The same fault shows in the result panel when its row is chosen.
                Err(_) => self.task = None,
            }
        }
    }

    fn start(&mut self, context: &egui::Context, desk: &Desk) {
        let sheet = desk.sheet().clone();
        let grounds = grounds(&sheet);
        self.found.retain(|row, _| grounds.get(row) == self.grounds.get(row));
        self.grounds = grounds;
        self.seen = sheet.rows.clone();

        let open: Vec<usize> =
            (0..sheet.rows.len()).filter(|&at| !self.found.contains_key(&sheet.rows[at].id)).collect();
        let job = Checking { sheet, rows: open, calculator: self.calculator.clone() };
        self.task = Some(Task::start(job, desk.limits, Some(context)));
    }
}

/// The verdicts on these rows.
struct Checking {
    sheet: Sheet,
    rows: Vec<usize>,
    calculator: Calculator,
}

impl Job for Checking {
    type Report = Report;

    fn run(mut self, budget: &Budget, early: &dyn Fn(Report)) -> Result<Report, Message> {
        check_rows(&self.sheet, &self.rows, &mut self.calculator, budget, |row, verdict| {
            early(Report::Row(row, verdict))
        });
        Ok(Report::Done(Box::new(self.calculator)))
    }
}

fn grounds(sheet: &Sheet) -> HashMap<Id, u64> {
    let (mut grounds, mut names) = (HashMap::new(), DefaultHasher::new());
    for (number, row) in sheet.rows.iter().enumerate() {
        let mut own = names.clone();
        Arc::as_ptr(row).hash(&mut own);
        if sheet.continues(number) {
            Arc::as_ptr(&sheet.rows[number - 1]).hash(&mut own);
        }
        grounds.insert(row.id, own.finish());
        if row.gives_names() {
            Arc::as_ptr(row).hash(&mut names);
        }
    }
    grounds
}
