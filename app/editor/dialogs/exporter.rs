//! The background work of making a file or a clipboard's worth.

use crate::claims::Doubts;
use crate::editor::clipboard::selection_sheet;
use crate::editor::command::Clip;
use crate::editor::desk::Desk;
use crate::export::{Figure, Format, Options, Rows, lines_latex};
use crate::figure::Show;
use crate::message::Message;
use crate::sheet::Sheet;
use crate::task::{Job, Task};
use egui::ColorImage;
use std::sync::Arc;
use std::time::Duration;
use susygraph_engine::{Basis, Budget};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extent {
    Row,
    Selection,
    Sheet,
}

impl Extent {
    pub fn usual(desk: &Desk) -> Extent {
        if selection_sheet(desk).is_some() { Extent::Selection } else { Extent::Row }
    }

    pub fn of(self, desk: &Desk) -> (Sheet, Rows) {
        let sheet = selection_sheet(desk).filter(|_| self == Extent::Selection).unwrap_or_else(|| desk.sheet().clone());
        (sheet, if self == Extent::Sheet { Rows::All } else { Rows::One(desk.state().row) })
    }
}

/// What a figure is of.
#[derive(Clone)]
pub(super) enum Subject {
    Rows(Extent),
    Table(Arc<Basis>),
}

/// All that a figure is made from.
pub(super) struct Order {
    sheet: Sheet,
    rows: Rows,
    table: Option<Arc<Basis>>,
    options: Options,
}

impl Subject {
    pub fn order(&self, desk: &Desk, options: Options) -> Order {
        match self {
            Subject::Rows(extent) => {
                let (sheet, rows) = extent.of(desk);
                Order { sheet, rows, table: None, options }
            }
            Subject::Table(basis) => {
                let sheet = Sheet { rows: desk.sheet().rows[..desk.state().row].to_vec() };
                Order { sheet, rows: Rows::All, table: Some(basis.clone()), options }
            }
        }
    }
}

impl Order {
    /// With a warning if a row in it has no tick.
    pub fn figure(self, budget: &Budget) -> Result<(Figure, Option<String>), Message> {
        if let Some(basis) = &self.table {
            return Ok((Figure::table(basis, self.sheet, self.options)?, None));
        }

        let figure = Figure::new(&self.sheet, self.rows, self.options, budget)?;
        let warning = figure.doubts.warning(&self.sheet);
        Ok((figure, warning))
    }
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    File(Format),
    Tikz,
    Svg,
    Image,
}

pub enum Delivery {
    File(Format, Vec<u8>),
    Text(String),
    Image(ColorImage),
}

/// With a warning, if a row in it has no tick.
type Made = (Delivery, Option<String>);

#[derive(Default)]
pub struct Exporter {
    task: Option<Task<Exporting>>,
    /// How long the next look waits. A copy is expected at once, and mostly takes less than a few frames.
    patience: Duration,
}

impl Exporter {
    /// The selection as it is drawn; with none, what the result panel shows of the row.
    pub fn copy(&mut self, context: &egui::Context, clip: Clip, desk: &Desk, options: Options) {
        let extent = Extent::usual(desk);
        let target = match clip {
            Clip::Tikz => Target::Tikz,
            Clip::Svg => Target::Svg,
            Clip::Image => Target::Image,
            Clip::Selection | Clip::Result | Clip::Lines => unreachable!("LaTeX is copied without a figure"),
        };
        self.start(
            context,
            target,
            &Subject::Rows(extent),
            desk,
            Options { show: if extent == Extent::Selection { Show::Input } else { options.show }, ..options },
        );
    }

    /// The derivation around the current row, as LaTeX.
    pub fn copy_lines(&mut self, context: &egui::Context, desk: &Desk) {
        let (sheet, rows) = (desk.sheet().clone(), desk.sheet().lines_around(desk.state().row));
        self.patience = Duration::from_millis(80);
        self.task = Some(Task::start(Exporting::Lines(sheet, rows), desk.limits, Some(context)));
    }

    pub(super) fn start(
        &mut self,
        context: &egui::Context,
        target: Target,
        subject: &Subject,
        desk: &Desk,
        options: Options,
    ) {
        self.task =
            Some(Task::start(Exporting::Figure(subject.order(desk, options), target), desk.limits, Some(context)));
    }

    pub fn poll(&mut self) -> Option<Result<Made, Message>> {
        let delivery = self.task.as_ref()?.poll(std::mem::take(&mut self.patience))?;
        self.task = None;
        Some(delivery)
    }
}

enum Exporting {
    Figure(Order, Target),
    /// These rows as LaTeX.
    Lines(Sheet, std::ops::Range<usize>),
}

impl Job for Exporting {
    type Report = Made;

    fn run(self, budget: &Budget, _: &dyn Fn(Made)) -> Result<Made, Message> {
        match self {
            Exporting::Figure(order, target) => {
                let (figure, warning) = order.figure(budget)?;
                let text =
                    |format| figure.encode(format).map(|bytes| Delivery::Text(String::from_utf8_lossy(&bytes).into()));
                let delivery = match target {
                    Target::File(format) => figure.encode(format).map(|bytes| Delivery::File(format, bytes)),
                    Target::Image => figure
                        .pixels()
                        .map(|(size, rgba)| Delivery::Image(ColorImage::from_rgba_unmultiplied(size, &rgba))),
                    Target::Svg => text(Format::Svg),
                    Target::Tikz => text(Format::Tikz),
                };
                Ok((delivery?, warning))
            }
            Exporting::Lines(sheet, rows) => {
                let doubts = Doubts::of(&sheet, rows.clone(), budget);
                match lines_latex(&sheet, rows, &doubts) {
                    latex if latex.is_empty() => {
                        Err(Message::input("there is nothing to copy", "choose a row that is drawn"))
                    }
                    latex => Ok((Delivery::Text(latex), doubts.warning(&sheet))),
                }
            }
        }
    }
}
