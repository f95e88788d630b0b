//! Lists all independent terms of some fields, and makes an ansatz or a table of them.

use super::gallery::Gallery;
use super::widgets::{large_modal, title_bar};
use super::{ExportDialog, Exporter};
use crate::editor::desk::Desk;
use crate::editor::paint::Brush;
use crate::editor::preferences::Preferences;
use crate::editor::widgets::tile;
use crate::message::{Message, readable};
use crate::sheet::{Content, Drawing, Row};
use crate::task::{Job, Task};
use crate::words::{listed, reading_of, with_maths};
use egui::{Context, DragValue, Ui};
use std::sync::Arc;
use std::time::Duration;
use susygraph_engine::{
    Basis, Budget, Calculator, Expr, Expressed, Extent, Formula, Listed, Printer, Relation, Request, Statement,
};

/// Something that is calculated in the background.
enum Work<J: Job> {
    Running(Task<J>),
    Done(Result<J::Report, Message>),
}

impl<J: Job> Work<J> {
    /// Shows its progress or its failure, unless it has a value.
    fn value(&mut self, ui: &mut Ui, brush: &mut Brush) -> Option<&J::Report> {
        if let Work::Running(task) = self {
            match task.poll(Duration::ZERO) {
                Some(outcome) => *self = Work::Done(outcome),
                None => {
                    ui.ctx().request_repaint_after(Duration::from_millis(100));
                    ui.add(egui::ProgressBar::new(task.progress()).desired_height(6.0));
                    if ui.button("Cancel").clicked() {
                        *self = Work::Done(Err(Message::input("it was cancelled", "change a setting to run it again")));
                    }
                }
            }
        }
        match self {
            Work::Done(Ok(value)) => return Some(value),
            Work::Done(Err(message)) => {
                brush.prose(ui, &with_maths(&format!("No answer: {message}.")), brush.colours.bad)
            }
            Work::Running(_) => {}
        }
        None
    }
}

pub struct TermsDialog {
    request: Request,
    /// The statements above the current row.
    context: Arc<[Statement]>,
    listing: Option<(Request, Work<Listing>)>,
    gallery: Gallery,
    /// The current row in the basis, with the row that was taken as that if one was.
    expressing: Option<(Option<Expr>, Work<Expressing>)>,
    /// While the list is being exported as a table.
    export: Option<ExportDialog>,
    /// The name that its file is offered.
    stem: String,
}

/// The terms that are asked for, after the statements above.
struct Listing {
    above: Arc<[Statement]>,
    request: Request,
}

impl Job for Listing {
    type Report = Arc<Basis>;

    fn run(self, budget: &Budget, _: &dyn Fn(Arc<Basis>)) -> Result<Arc<Basis>, Message> {
        Ok(Arc::new(calculator(&self.above, budget).basis(&self.request, budget)?))
    }
}

/// An expression in a basis, or in the terms that are drawn.
struct Expressing {
    above: Arc<[Statement]>,
    basis: Arc<Basis>,
    expr: Expr,
    drawn: Option<Expr>,
}

impl Job for Expressing {
    type Report = Expressed;

    fn run(self, budget: &Budget, _: &dyn Fn(Expressed)) -> Result<Expressed, Message> {
        Ok(self.basis.express(&self.expr, self.drawn.as_ref(), &calculator(&self.above, budget), budget)?)
    }
}

fn calculator(statements: &[Statement], budget: &Budget) -> Calculator {
    let mut calculator = Calculator::default();
    for statement in statements {
        // One that fails is marked on the canvas, and gives no name.
        let _ = calculator.admit(statement, budget);
    }
    calculator
}

fn expression(row: &Row) -> Option<Expr> {
    row.drawing().filter(|drawing| !drawing.is_blank()).map(|drawing| drawing.formula().first)
}

impl TermsDialog {
    /// Fails with the reason.
    pub fn new(desk: &Desk, of_drawing: bool, stem: String) -> Result<Self, String> {
        let request = if of_drawing {
            let term = desk
                .drawing()
                .zip(desk.state().caret)
                .and_then(|(drawing, caret)| drawing.term(caret.term))
                .filter(|term| !term.parts.is_empty());
            let term = term.ok_or("Put some fields on the canvas first; their ends may be loose.")?;
            Request {
                by_parts: desk.row().by_parts,
                ..Request::of_product(&term.product(), desk.scope()).map_err(|error| error.to_string())?
            }
        } else {
            Request { by_parts: true, ..Request::new(Vec::new(), Extent::TwiceDimension(8)) }
        };
        let context = desk.sheet().rows[..desk.state().row]
            .iter()
            .filter(|row| row.gives_names())
            .filter_map(|row| row.statement())
            .collect();
        Ok(TermsDialog {
            request,
            context,
            listing: None,
            gallery: Gallery::default(),
            expressing: None,
            export: None,
            stem,
        })
    }

    /// Returns whether it stays open.
    pub fn show(
        &mut self,
        context: &Context,
        desk: &mut Desk,
        brush: &mut Brush,
        preferences: &mut Preferences,
        exporter: &mut Exporter,
    ) -> bool {
        if let Some(export) = &mut self.export {
            if !export.show(context, desk, preferences, brush, exporter) {
                self.export = None;
            }
            return true;
        }

        let options = preferences.export;
        let is_closed = large_modal("terms", context, |ui| {
            let is_closed = title_bar(ui, "All terms");
            self.form(ui, desk, brush);
            ui.separator();
            self.update(context, desk);

            let Some((_, work)) = &mut self.listing else {
                ui.weak("Click the fields that the terms may have.");
                return is_closed;
            };
            let Some(basis) = work.value(ui, brush).cloned() else { return is_closed };
            let is_done = self.actions(ui, &basis, desk) | self.expressed(ui, &basis, desk, brush);

            self.gallery.show(ui, &basis, options.pen(&basis.scope), brush);
            is_closed || is_done
        });
        !is_closed
    }

    fn update(&mut self, context: &Context, desk: &Desk) {
        if self.listing.as_ref().is_some_and(|(asked, _)| *asked == self.request) {
            return;
        }
        let start = || {
            Task::start(
                Listing { above: self.context.clone(), request: self.request.clone() },
                desk.limits,
                Some(context),
            )
        };
        self.listing =
            if self.request.fields.is_empty() { None } else { Some((self.request.clone(), Work::Running(start()))) };
        (self.gallery, self.expressing) = (Gallery::default(), None);
    }

    fn form(&mut self, ui: &mut Ui, desk: &Desk, brush: &mut Brush) {
        let (request, scope) = (&mut self.request, desk.scope());
        let is_by_dimension = matches!(request.extent, Extent::TwiceDimension(_));
        let fields = if is_by_dimension { Listed::offered(scope) } else { request.fields.clone() };
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            for (field, face) in fields.into_iter().filter_map(|field| Some((field, field.latex(scope).ok()?))) {
                let at = request.fields.iter().position(|&own| own == field);
                if tile(ui, brush, &face, &format!("Field {}", readable(&face)), at.is_some()).clicked()
                    && is_by_dimension
                {
                    match at {
                        Some(at) => _ = request.fields.remove(at),
                        None => request.fields.push(field),
                    }
                }
            }
        });

        ui.horizontal_wrapped(|ui| {
            let (words, number, step) = match &mut request.extent {
                Extent::Derivatives(count) => ("Derivatives", count, 1),
                Extent::TwiceDimension(twice) => ("Mass dimension", twice, 2),
            };
            let mut whole = *number / step;
            ui.label(words);
            whole -= usize::from(ui.button("−").clicked() && whole > 0);
            ui.add(DragValue::new(&mut whole).range(0..=40));
            whole += usize::from(ui.button("+").clicked());
            *number = whole * step;
            ui.checkbox(&mut request.by_parts, "Up to total derivatives");
            ui.checkbox(&mut request.on_shell, "Up to the free field equations");
        });
        if let Some(reading) = reading_of(request, scope) {
            ui.weak(format!("Note: {reading}."));
        }
    }

    /// Returns whether the dialog has done its work.
    fn actions(&mut self, ui: &mut Ui, basis: &Arc<Basis>, desk: &mut Desk) -> bool {
        if let Some(reason) = &basis.reason {
            ui.label(format!("There is no term: {}.", readable(reason)));
            return false;
        }
        let mut is_done = false;
        ui.horizontal_wrapped(|ui| {
            let count = basis.count().unwrap_or(basis.members().count() as u64);
            ui.strong(format!("{count} independent term{}", if count == 1 { "" } else { "s" }));
            if ui.button("Ansatz in a new row").clicked() {
                is_done = true;
                desk.add_ansatz(basis).unwrap_or_else(|error| desk.warn(error));
            }
            if ui.button("Export a table…").clicked() {
                self.export = Some(ExportDialog::of_table(basis.clone(), self.stem.clone()));
            }
            if let Some(expr) = expression(desk.row()) {
                ui.menu_button("Express this row", |ui| self.express_menu(ui, basis, expr, desk));
            }
        });
        is_done
    }

    fn express_menu(&mut self, ui: &mut Ui, basis: &Arc<Basis>, expr: Expr, desk: &Desk) {
        let rows = (1..)
            .zip(&desk.sheet().rows[..desk.state().row])
            .filter_map(|(number, row)| Some((format!("In the terms of row {number}"), Some(expression(row)?))));
        for (label, drawn) in std::iter::once(("In these terms".to_owned(), None)).chain(rows) {
            if ui.button(label).clicked() {
                let job = Expressing {
                    above: self.context.clone(),
                    basis: basis.clone(),
                    expr: expr.clone(),
                    drawn: drawn.clone(),
                };
                let task = Task::start(job, desk.limits, Some(ui.ctx()));
                self.expressing = Some((drawn, Work::Running(task)));
            }
        }
    }

    /// Returns whether the dialog has done its work.
    fn expressed(&mut self, ui: &mut Ui, basis: &Basis, desk: &mut Desk, brush: &mut Brush) -> bool {
        let Some((drawn, work)) = &mut self.expressing else { return false };
        let Some(expressed) = work.value(ui, brush) else { return false };
        let (printer, colours) = (Printer::new(&basis.scope), brush.colours);
        if drawn.is_some() {
            let faults = faults(expressed, printer);
            let words = if faults.is_empty() {
                "That row is a basis: its terms are independent and complete.".into()
            } else {
                faults.join(" ")
            };
            brush.prose(ui, &words, if faults.is_empty() { colours.good } else { colours.bad });
        }

        let (Some(value), Some(expr)) = (&expressed.value, expression(desk.row())) else {
            brush.prose(ui, "This row cannot be expressed in those terms.", colours.bad);
            return false;
        };
        let terms: Vec<String> = value
            .terms
            .iter()
            .take(12)
            .enumerate()
            .map(|(at, term)| format!("${}$", printer.term(term, at == 0)))
            .collect();
        let rest = if value.terms.len() > terms.len() {
            " + …"
        } else if terms.is_empty() {
            "0"
        } else {
            ""
        };
        brush.prose(ui, &format!("This row is {}{rest}", terms.join(" ")), colours.ink);
        if !ui.button("Put that in a new row").clicked() {
            return false;
        }

        // A row cannot claim what holds only on shell.
        let mut formula = Formula::from(if basis.request.on_shell { value.clone() } else { expr });
        if !basis.request.on_shell {
            formula
                .relations
                .push((if basis.request.by_parts { Relation::Equivalent } else { Relation::Equal }, value.clone()));
        }
        desk.change(|state| state.add_rows([Row::new(Content::Drawing(Drawing::of(&formula)))]))
    }
}

/// Why a drawn basis is none.
fn faults(expressed: &Expressed, printer: Printer) -> Vec<String> {
    let numbered = |terms: &[usize]| listed(&terms.iter().map(|term| (term + 1).to_string()).collect::<Vec<_>>());
    let missing: Vec<String> = expressed.missing.iter().map(|term| format!("${}$", printer.term(term, true))).collect();
    let faults = [
        (
            expressed.dependent.len(),
            format!("It is not independent: earlier terms give its term {}.", numbered(&expressed.dependent)),
        ),
        (expressed.foreign.len(), format!("Other fields are in its term {}.", numbered(&expressed.foreign))),
        (missing.len(), format!("It is not complete without {}.", listed(&missing))),
    ];
    faults.into_iter().filter(|(count, _)| *count > 0).map(|(_, words)| words).collect()
}
