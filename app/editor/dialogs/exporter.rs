//! The background work of making a file or a clipboard's worth.

use crate::claims::Doubts;
use crate::editor::clipboard::selection_sheet;
use crate::editor::command::Clip;
use crate::editor::desk::Desk;
use crate::export::{Figure, Format, Options, Rows, lines_latex};
use crate::figure::Show;
use crate::message::Message;
use crate::sheet::Sheet;
use crate::task::Task;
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

impl Subject {
    /// The work of making the figure, with a warning if a row in it has no tick.
    pub fn maker(
        &self,
        desk: &Desk,
        options: Options,
    ) -> impl FnOnce(&Budget) -> Result<(Figure, Option<String>), Message> + use<> {
        let (sheet, rows, basis) = match self {
            Subject::Rows(extent) => {
                let (sheet, rows) = extent.of(desk);
                (sheet, rows, None)
            }
            Subject::Table(basis) => {
                (Sheet { rows: desk.sheet().rows[..desk.state().row].to_vec() }, Rows::All, Some(basis.clone()))
            }
        };
        move |budget| match basis {
            Some(basis) => Ok((Figure::table(&basis, sheet, options)?, None)),
            None => {
                let figure = Figure::new(&sheet, rows, options, budget)?;
                let warning = figure.doubts.warning(&sheet);
                Ok((figure, warning))
            }
        }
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
    task: Option<Task<Made>>,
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
        self.task = Some(Task::start(context, desk.limits, move |budget, _| {
            let doubts = Doubts::of(&sheet, rows.clone(), budget);
            match lines_latex(&sheet, rows, &doubts) {
                latex if latex.is_empty() => {
                    Err(Message::input("there is nothing to copy", "choose a row that is drawn"))
                }
                latex => Ok((Delivery::Text(latex), doubts.warning(&sheet))),
            }
        }));
    }

    pub(super) fn start(
        &mut self,
        context: &egui::Context,
        target: Target,
        subject: &Subject,
        desk: &Desk,
        options: Options,
    ) {
        let make = subject.maker(desk, options);
        self.task = Some(Task::start(context, desk.limits, move |budget, _| {
            let (figure, warning) = make(budget)?;
            let text =
                |format| figure.encode(format).map(|bytes| Delivery::Text(String::from_utf8_lossy(&bytes).into()));
            let delivery = match target {
                Target::File(format) => figure.encode(format).map(|bytes| Delivery::File(format, bytes)),
                Target::Image => {
                    figure.pixels().map(|(size, rgba)| Delivery::Image(ColorImage::from_rgba_unmultiplied(size, &rgba)))
                }
                Target::Svg => text(Format::Svg),
                Target::Tikz => text(Format::Tikz),
            };
            Ok((delivery?, warning))
        }));
    }

    pub fn poll(&mut self) -> Option<Result<Made, Message>> {
        let delivery = self.task.as_ref()?.poll(std::mem::take(&mut self.patience))?;
        self.task = None;
        Some(delivery)
    }
}
