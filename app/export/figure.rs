//! A figure of some rows of a sheet, ready to be written in any format.

use super::options::{MARGIN, Options};
use super::pages::{Leaf, leaves};
use crate::claims::Doubts;
use crate::figure::{Composer, Line, Pen, Scene, Setting, Show, basis_table};
use crate::files::embed;
use crate::message::{Location, Message};
use crate::sheet::{Changes, Sheet, Step, to_ron};
use egui::Vec2;
use susygraph_engine::{Basis, Budget, Calculator, Error, Form, Scope, Statement};

/// The ink of its scene starts a margin away from the origin.
pub struct Figure {
    pub scene: Scene,
    pub size: Vec2,
    pub options: Options,
    pub doubts: Doubts,
    /// The packed sheet, unless it is left out.
    pub(super) sheet: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rows {
    All,
    One(usize),
}

#[derive(Debug)]
pub enum Failure {
    InRow(usize, Error),
    Whole(Message),
}

impl From<Failure> for Message {
    fn from(failure: Failure) -> Message {
        match failure {
            Failure::InRow(row, error) => Message::from(error).at(Location::Row(row)),
            Failure::Whole(message) => message,
        }
    }
}

impl Figure {
    pub fn new(sheet: &Sheet, rows: Rows, options: Options, budget: &Budget) -> Result<Figure, Failure> {
        let mut composer =
            Composer::new(options.show, options.line_width(), options.captions, options.arranging.arrangement());
        composer.form = Form::superfields_if(options.superfields);
        let shown = match rows {
            Rows::All => 0..sheet.rows.len(),
            Rows::One(row) if options.show.follows_lines() => sheet.lines_around(row),
            Rows::One(row) => row..row + 1,
        };
        let only_some = shown.clone().filter(|_| rows != Rows::All);
        let needed: Vec<usize> = only_some.flat_map(|row| sheet.needed_by(row)).map(|(row, _)| row).collect();

        let doubts =
            if options.show.follows_lines() { Doubts::of(sheet, shown.clone(), budget) } else { Doubts::default() };

        let (mut scope, mut calculator) = (Scope::default(), Calculator::default());
        for (number, row) in sheet.rows.iter().enumerate() {
            let (blame, statement) = (|error| Failure::InRow(number, error), row.statement());
            let is_shown = shown.contains(&number);
            if let Some(draft) = row.draft()
                && is_shown
                && options.show != Show::Sheet
            {
                return Err(Failure::Whole(Message::draft(draft.fault(&scope, budget.limits()), number)));
            }

            let before = calculator.clone();
            if let Some(statement) = &statement
                && composer.calculates()
                && (is_shown || needed.contains(&number))
            {
                calculator.admit(statement, budget).map_err(blame)?;
            }
            if is_shown && !(options.show.follows_lines() && sheet.is_grouped(number)) {
                let pen = Pen { formulas: options.formulas, ..options.pen(&scope) };
                let is_line = sheet.continues(number) || sheet.continues(number + 1);
                let line = line(sheet, number, &doubts, &options);
                composer.row(row, &Setting { pen, calculator: &before, budget, is_line, line }).map_err(blame)?;
            }
            if let Some(terms) = composer.overflow(budget) {
                let cause = format!("a figure of {terms} terms is beyond the limit of {}", budget.limits().steps);
                return Err(Failure::Whole(Message::limit(cause)));
            }
            row.add_names_to(&mut scope);
        }
        if options.legend {
            composer.legend(&scope);
        }
        let inside = if options.excerpt { sheet.excerpt(shown) } else { sheet.clone() };
        Ok(Figure { doubts, ..Self::of_scene(composer.finish(), &inside, options).map_err(Failure::Whole)? })
    }

    /// The terms of a basis. It reopens as the rows of `sheet` with their ansatz below.
    pub fn table(basis: &Basis, mut sheet: Sheet, options: Options) -> Result<Figure, Message> {
        let (declarations, sum) = basis.ansatz()?;
        sheet.rows.extend(Sheet::of(&[declarations, vec![Statement::Formula(sum.into())]].concat()).rows);

        Self::of_scene(basis_table(basis, options.pen(&basis.scope)), &sheet, options)
    }

    fn of_scene(mut scene: Scene, inside: &Sheet, options: Options) -> Result<Figure, Message> {
        if scene.marks.is_empty() {
            return Err(Message::input("there is nothing to draw", "choose a row that holds an expression"));
        }
        scene.translate(Vec2::splat(MARGIN) - scene.bounds.min.to_vec2());
        let sheet = if options.no_sheet { None } else { Some(embed::pack(&to_ron(inside)?)) };
        Ok(Figure {
            size: scene.bounds.size() + Vec2::splat(2.0 * MARGIN),
            scene,
            options,
            doubts: Doubts::default(),
            sheet,
        })
    }

    /// The pages of a PDF, or the pictures of TikZ.
    pub fn leaves(&self) -> Vec<Leaf> {
        leaves(&self.scene, self.size, self.options.page_height())
    }
}

fn line(sheet: &Sheet, row: usize, doubts: &Doubts, options: &Options) -> Option<Line> {
    let step = sheet.step_to(row)?;
    let mut changes = Changes::between(sheet.rows[step.from].drawing()?.last_side(), &sheet.rows[row].drawing()?.terms);
    if !options.mark_changes {
        changes.parts.clear();
    }
    // The last line is the result, and is written out.
    if !options.fold_unchanged || !sheet.continues(row + 1) {
        changes.kept.clear();
    }
    Some(Line { sign: sign(&step, row, doubts), reason: step.reason, changes })
}

/// The relation before a line, as LaTeX. A step that is not known to be true has a question mark.
pub(super) fn sign(step: &Step, row: usize, doubts: &Doubts) -> String {
    let plain = step.relation.latex();
    if doubts.are_between(step.from, row) { format!(r"\overset{{?}}{{{plain}}}") } else { plain.into() }
}

/// Glyphs are defined at this size, to keep their shapes in two decimals.
pub(super) const GLYPH_SIZE: f32 = 100.0;

/// With two decimals at most, so that the same figure gives the same bytes.
pub(super) fn decimal(value: f32) -> String {
    let text = format!("{value:.2}");
    let text = text.trim_end_matches('0').trim_end_matches('.');
    if text == "-0" { "0".into() } else { text.into() }
}
