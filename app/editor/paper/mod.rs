//! A LaTeX document with its audit, which is run again whenever one of its files is saved.

mod bar;
mod draw;
mod entry;
mod list;

use super::desk::Desk;
use super::paint::Brush;
use crate::files::{Input, Prelude, Reading, Source, Sources};
use crate::message::Message;

use crate::task::{Job, Task};
use egui::{Context, Ui};
use list::List;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};
use susygraph_engine::{Audit, Budget, Limits};

/// How often the files are looked at.
const WATCH: Duration = Duration::from_millis(500);

/// What changes when a file is saved. `None` while it is missing.
type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let data = path.metadata().ok()?;
    Some((data.modified().ok()?, data.len()))
}

struct Report {
    audit: Audit,
    sources: Sources,
    /// What the user should know of how it was read.
    remarks: Vec<String>,
    parts: Vec<(PathBuf, Stamp)>,
}

pub struct Paper {
    path: PathBuf,
    prelude: Prelude,
    /// Whether the window shows it in place of the sheet.
    pub is_shown: bool,
    shows_formulas: bool,
    /// The document and its parts as they were when the latest audit began.
    watched: Vec<(PathBuf, Stamp)>,
    looked_at: Option<Instant>,
    task: Option<Task<Auditing>>,
    report: Option<Result<Report, Message>>,
    list: List,
}

impl Paper {
    pub fn new(path: &Path, prelude: &Prelude) -> Self {
        let (path, prelude, list) = (path.into(), prelude.clone(), List::default());
        Paper {
            path,
            prelude,
            is_shown: true,
            shows_formulas: false,
            watched: Vec::new(),
            looked_at: None,
            task: None,
            report: None,
            list,
        }
    }

    pub fn update(&mut self, context: &Context, limits: Limits) {
        if self.looked_at.is_none_or(|time| time.elapsed() >= WATCH) {
            self.looked_at = Some(Instant::now());
            if self.watched.is_empty() || self.watched.iter().any(|(path, seen)| stamp(path) != *seen) {
                self.start(context, limits);
            }
        }
        context.request_repaint_after(WATCH);

        if let Some(report) = self.task.as_ref().and_then(|task| task.poll(Duration::ZERO)) {
            if let Ok(report) = &report {
                self.watched.splice(1.., report.parts.iter().cloned());
            }
            (self.task, self.report) = (None, Some(report));
            self.list.forget();
        }
    }

    fn start(&mut self, context: &Context, limits: Limits) {
        let paths = std::iter::once(&self.path).chain(self.watched.iter().skip(1).map(|(path, _)| path));
        self.watched = paths.map(|path| (path.clone(), stamp(path))).collect();
        let job = Auditing { path: self.path.clone(), prelude: self.prelude.clone() };
        self.task = Some(Task::start(job, limits, Some(context)));
    }

    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk, brush: &mut Brush) {
        let Some(Ok(report)) = &self.report else { return };
        let Some(drawn) = self.list.show(ui, report, self.shows_formulas, brush) else { return };
        let Some(understood) = &report.audit.findings[drawn].understood else { return };

        match desk.add_relation(understood) {
            Ok(()) => self.is_shown = false,
            Err(message) => desk.warn(message),
        }
    }
}

/// The verdicts on the document at this path.
struct Auditing {
    path: PathBuf,
    prelude: Prelude,
}

impl Job for Auditing {
    type Report = Report;

    fn run(self, budget: &Budget, _: &dyn Fn(Report)) -> Result<Report, Message> {
        let Auditing { path, prelude } = &self;
        let Source::Latex(manuscript) = Input::read(path, budget.limits())?.source else {
            return Err(Message::input("this file is no longer LaTeX", "open it again"));
        };
        let Reading { document, sources, read, outside } = manuscript.read(&prelude.texts, budget.limits())?;
        let parts = read.into_iter().map(|path| (path.clone(), stamp(&path))).collect();
        let audit = prelude.audit(&document, budget);

        let mut remarks: Vec<String> =
            audit.choices.iter().filter_map(|choices| crate::findings::conventions_taken(choices, &sources)).collect();
        remarks.extend(outside.iter().map(|file| format!("It reads {file}, which is outside its folder.")));
        remarks.extend(crate::findings::omissions(&audit, &document, &sources));
        Ok(Report { audit, sources, remarks, parts })
    }
}
