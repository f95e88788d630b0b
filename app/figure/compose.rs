//! Whole figures: what each choice of `--show` puts on the page.

use super::EM;
use super::flow::{Equation, LINE_GAP, Page};
use super::lines::sample;
use super::pen::Pen;
use super::scene::{Ink, Scene};
use super::steps::{group_heading, is_folded, runs};
use super::tables::class_table;
use crate::sheet::{Changes, Content, Drawing, Part, Row, Summand};
use crate::words::NO_COMPLETION;
use egui::vec2;
use susygraph_engine::{
    Arrangement, Atom, Budget, Calculator, Error, Expr, Form, Group, Printer, Reduced, Relation, Scope, SigmaIndices,
    Space, Statement,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Serialize, serde::Deserialize)]
pub enum Show {
    /// The drawing alone
    Input,
    /// Its reduced form alone
    Result,
    /// "input = result", or the lines of a derivation by hand
    #[default]
    Equation,
    /// The engine's derivation
    Steps,
    /// Every row as it is drawn, with its caption
    Sheet,
    /// A table of the terms' classes, with their diagrams
    Classes,
    /// The current of its SUSY variation, or what that leaves
    Invariance,
    /// It with the terms that make it supersymmetric
    Completion,
    /// Its components as a superfield
    Superfield,
}

impl Show {
    /// Whether a line of a derivation by hand is shown as that.
    pub fn follows_lines(self) -> bool {
        matches!(self, Show::Input | Show::Equation | Show::Sheet)
    }
}

/// So many terms of a result are enough to tell how much room its colour factors need.
const MOST_IN_A_RIM: usize = 50;
const BLOCK_GAP: f32 = 1.2 * EM;

/// Builds a figure row by row.
pub struct Composer {
    page: Page,
    show: Show,
    pub form: Form,
    captions: bool,
    arrangement: Arrangement,
    terms: usize,
    classes: Vec<(SigmaIndices, Scene)>,
}

/// A row with all that is in force in it.
pub struct Setting<'a> {
    pub pen: Pen<'a>,
    pub calculator: &'a Calculator,
    pub budget: &'a Budget,
    /// Whether a derivation by hand starts or goes on in it.
    pub is_line: bool,
    /// If it goes on.
    pub line: Option<Line>,
}

/// A later line of a derivation by hand.
pub struct Line {
    /// As LaTeX.
    pub sign: String,
    pub reason: String,
    /// Those that are to be marked, and the terms that are to be left out.
    pub changes: Changes,
}

impl Composer {
    pub fn new(show: Show, width: f32, captions: bool, arrangement: Arrangement) -> Self {
        let captions = (captions || show == Show::Sheet) && show != Show::Classes;
        Composer {
            page: Page::new(width),
            show,
            form: Form::Components,
            captions,
            arrangement,
            terms: 0,
            classes: Vec::new(),
        }
    }

    /// Whether rows have to be calculated, and so must be free of faults.
    pub fn calculates(&self) -> bool {
        !matches!(self.show, Show::Input | Show::Sheet)
    }

    /// How many terms were too many to draw, if any were.
    pub fn overflow(&self, budget: &Budget) -> Option<usize> {
        if self.terms > budget.limits().steps { Some(self.terms) } else { None }
    }

    fn room_for(&mut self, terms: usize, budget: &Budget) -> bool {
        self.terms += terms;
        self.overflow(budget).is_none()
    }

    pub fn row(&mut self, row: &Row, setting: &Setting) -> Result<(), Error> {
        let mut gap = BLOCK_GAP;
        if self.captions && !row.caption.trim().is_empty() {
            self.page.text(&row.caption, gap);
            gap = 0.5 * EM;
        }

        match &row.content {
            Content::Draft(draft) => self.page.text(&draft.text, gap),
            Content::Declaration(declaration) if self.captions || !self.calculates() => {
                let latex = Printer::new(setting.pen.scope).statement(&Statement::Declaration(declaration.clone()));
                self.page.add(self.page.equation(setting.pen).words(&latex).set(), gap);
            }
            Content::Declaration(_) => {}
            Content::Drawing(drawing)
                if drawing.is_blank() || !self.room_for(drawing.all_terms().count(), setting.budget) => {}
            Content::Drawing(drawing) => match &setting.line {
                Some(line) if self.show.follows_lines() => self.line(line, drawing, setting.pen),
                Some(_) | None => self.drawing(row, drawing, setting, gap)?,
            },
        }
        Ok(())
    }

    /// "= …" under the line before, with its reason at the right margin.
    fn line(&mut self, link: &Line, drawing: &Drawing, pen: Pen) {
        const INDENT: f32 = 0.5 * EM;
        let mut line = Page::new(self.page.width - INDENT);
        let mut equation = line.equation(Pen { marked: &link.changes.parts, ..pen });
        equation.relation(&link.sign);
        if let Some(defined) = &drawing.name {
            equation.name(defined);
        }
        line.add(equation.abridged(&drawing.terms, &link.changes.kept).set(), 0.0);
        line.scene.translate(vec2(INDENT, 0.0));

        if !link.reason.is_empty() {
            let mut reason = Page::new(self.page.width);
            reason.text(&format!("({})", link.reason), 0.0);
            let mut reason = reason.scene;
            let beside = line.scene.bounds.right() + EM;
            let start =
                if self.page.width.is_finite() { (self.page.width - reason.bounds.right()).max(0.0) } else { beside };
            reason.translate(vec2(start, 0.0));

            // Beside the first line or the last, if one of them leaves room.
            let is_free = |drop: &f32| {
                let room = reason.bounds.translate(vec2(0.0, *drop)).expand2(vec2(0.9 * EM, 0.2 * EM));
                line.scene.marks.iter().all(|mark| !mark.bounds.intersects(room))
            };
            match [0.0, line.scene.bounds.bottom() - reason.bounds.bottom()].into_iter().find(is_free) {
                Some(drop) => line.scene.place(reason, vec2(0.0, drop)),
                None => line.add(reason, 0.25 * EM),
            }
        }
        self.page.add(line.scene, LINE_GAP);
    }

    fn drawing(&mut self, row: &Row, drawing: &Drawing, setting: &Setting, mut gap: f32) -> Result<(), Error> {
        let &Setting { pen, calculator, budget, is_line, .. } = setting;
        let formula = drawing.formula();
        let modulo = calculator.modulo(&formula.first, row.modulo());
        let equals =
            if modulo == susygraph_engine::Modulo::Nothing { Relation::Equal } else { Relation::Equivalent }.latex();
        let mut equation = self.page.equation(pen);

        match self.show {
            Show::Input | Show::Sheet => _ = equation.drawing(drawing),
            // A relation is an equation already.
            Show::Equation if is_line || !formula.relations.is_empty() => _ = equation.drawing(drawing),
            Show::Equation | Show::Result => {
                let result = self.form.reduce(calculator, &formula.first, modulo, budget)?;
                let only_repeats = self.show == Show::Equation && is_reduced(drawing, &result.expr(), pen);
                if self.show == Show::Equation {
                    let reduced = (0..result.len().min(MOST_IN_A_RIM)).map(|number| Summand::of(&result.term(number)));
                    equation.of(drawing.terms.iter().chain(&reduced.collect::<Vec<_>>())).drawing(drawing);
                }
                if !only_repeats {
                    self.result(
                        if self.show == Show::Equation { equation.relation(equals) } else { &mut equation },
                        &result,
                        budget,
                    );
                }
            }
            Show::Steps => {
                let (derivation, result) = self.form.derive(calculator, &formula.first, modulo, budget)?;
                let side = drawing.terms.chunk_by(|_, next| next.relation.is_none()).next().unwrap_or_default();
                self.steps(&derivation.groups, pen, &mut gap);
                self.result(equation.terms(side).relation(equals), &result, budget);
            }
            Show::Invariance => {
                self.invariance(&mut equation, &formula.first, setting)?;
            }
            Show::Completion => match calculator.completed(&formula.first, budget)? {
                Some((_, whole)) => self.result(equation.maths(r"\mathcal{L}").relation("="), &whole, budget),
                None => {
                    self.page.text(NO_COMPLETION, gap);
                    return Ok(());
                }
            },
            Show::Superfield => {
                for (structure, field) in calculator.components(&formula.first, budget)?.components {
                    self.result(
                        equation.maths(&Printer::new(pen.scope).expr(&structure)).relation(":"),
                        &field,
                        budget,
                    );
                    self.page.add(equation.set(), LINE_GAP);
                }
            }
            Show::Classes => {
                for term in calculator.classify(&formula.first, budget)? {
                    self.classes.push((term.written.sigma, equation.expr(&term.term.into()).set()));
                }
            }
        }
        self.page.add(equation.set(), gap);
        Ok(())
    }

    fn invariance(
        &mut self,
        equation: &mut super::flow::Equation,
        lagrangian: &susygraph_engine::Expr,
        setting: &Setting,
    ) -> Result<(), Error> {
        let &Setting { calculator, budget, .. } = setting;
        let (parameter, split) = calculator.invariance(lagrangian, budget)?;
        if split.remainder.is_empty() {
            self.result(equation.maths(&format!("K^{{{}}}", split.index)).relation("="), &split.current, budget);
        } else {
            let variation = format!(r"\delta_{{{parameter}}}\mathcal{{L}}");
            self.result(equation.maths(&variation).relation(Relation::Equivalent.latex()), &split.remainder, budget);
        }
        Ok(())
    }

    fn result(&mut self, equation: &mut Equation, result: &Reduced, budget: &Budget) {
        if self.room_for(result.len(), budget) {
            equation.lines(&result.lines(self.arrangement, budget));
        }
    }

    fn steps(&mut self, groups: &[Group], pen: Pen, gap: &mut f32) {
        let mut text =
            |page: &mut Page, text: &str, own: f32| page.text(text, std::mem::replace(gap, BLOCK_GAP).min(own));
        let mut count = 0;
        for run in runs(groups) {
            let (shown, folded): (Vec<&Group>, Vec<&Group>) = run.iter().partition(|group| !is_folded(group));
            for group in shown {
                let heading = group_heading(group);
                if let Some(heading) = &heading {
                    text(&mut self.page, &format!("{heading}:"), BLOCK_GAP);
                }
                if group.steps.is_empty() {
                    self.page.add(self.page.equation(pen).expr(&group.value).set(), 0.5 * EM);
                }
                for (number, step) in group.steps.iter().enumerate() {
                    count += 1;
                    let own_gap = if number == 0 && heading.is_none() { BLOCK_GAP } else { 0.9 * EM };
                    text(&mut self.page, &format!("{count}. {}", step.cited().name), own_gap);
                    self.page.add(pen.step(step, &self.page), 0.4 * EM);
                }
            }
            if !folded.is_empty() {
                let words = format!("{} other products vanish or are of another order in θ.", folded.len());
                text(&mut self.page, &words, BLOCK_GAP);
            }
        }

        if !groups.is_empty() {
            text(&mut self.page, "Altogether:", BLOCK_GAP);
            *gap = 0.5 * EM;
        }
    }

    /// A sample of the line of each flavour and colour index that is drawn.
    pub fn legend(&mut self, scope: &Scope) {
        let is_drawn = |space: &Space| self.page.scene.marks.iter().any(|mark| mark.ink == Ink::Index(*space));
        let spaces: Vec<Space> = scope.internal_spaces().into_iter().rev().filter(is_drawn).collect();
        for (number, space) in spaces.into_iter().enumerate() {
            self.page.add(sample(space, scope), if number == 0 { BLOCK_GAP } else { 0.3 * EM });
        }
    }

    pub fn finish(mut self) -> Scene {
        if !self.classes.is_empty() {
            self.page.add(class_table(self.classes), BLOCK_GAP);
        }
        self.page.scene
    }
}

/// Whether a result would only repeat the drawing. A named sum of plain terms is shown as it was defined.
fn is_reduced(drawing: &Drawing, result: &Expr, pen: Pen) -> bool {
    let printer = Printer::new(pen.scope);
    let is_plain = |part: &Part| match part.atom() {
        Some(Atom::Symbol { name, .. }) => pen.scope.signature(name).is_some_and(|signature| !signature.composite),
        Some(atom) => !atom.is_operator() || matches!(atom, Atom::Partial | Atom::Box | Atom::Nabla),
        None => false,
    };
    let is_definition = drawing.name.is_some()
        && drawing.terms.len() > 1
        && drawing.terms.iter().flat_map(|term| &term.parts).all(is_plain);
    is_definition || printer.expr(&drawing.formula().first) == printer.expr(result)
}
