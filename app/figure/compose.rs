//! Whole figures: what each choice of `--show` puts on the page.

use super::class_table::class_table;
use super::diagram::Pen;
use super::flow::Page;
use super::scene::Scene;
use super::steps::{group_heading, is_folded, runs};
use super::{EM, typeset};
use crate::sheet::{Content, Drawing, Part, Row};
use susygraph_engine::{
    Atom, Budget, Calculator, Classified, Error, Expr, Group, Printer, Relation, SigmaIndices, Statement,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Serialize, serde::Deserialize)]
pub enum Show {
    /// The drawing alone
    Input,
    /// Its reduced form alone
    Result,
    /// "input = result"
    #[default]
    Equation,
    /// The derivation
    Steps,
    /// Every row as it is drawn, with its caption
    Sheet,
    /// A table of the terms' classes, with their diagrams
    Classes,
}

const BLOCK_GAP: f32 = 1.2 * EM;

/// Builds a figure row by row.
pub struct Composer {
    page: Page,
    show: Show,
    captions: bool,
    terms: usize,
    classes: Vec<(SigmaIndices, Scene)>,
}

impl Composer {
    pub fn new(show: Show, width: f32, captions: bool) -> Self {
        Composer {
            page: Page::new(width),
            show,
            captions: captions || show == Show::Sheet,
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
        (self.terms > budget.limits().steps).then_some(self.terms)
    }

    fn room_for(&mut self, terms: usize, budget: &Budget) -> bool {
        self.terms += terms;
        self.overflow(budget).is_none()
    }

    /// `calculator` holds the rows above this one, and `pen` their names.
    pub fn row(&mut self, row: &Row, pen: Pen, calculator: &Calculator, budget: &Budget) -> Result<(), Error> {
        let mut gap = BLOCK_GAP;
        if self.captions && !row.caption.trim().is_empty() && self.show != Show::Classes {
            self.page.text(&row.caption, gap);
            gap = 0.5 * EM;
        }
        let drawing = match &row.content {
            Content::Drawing(drawing) => drawing,
            Content::Draft(draft) => {
                self.page.text(&draft.text, gap);
                return Ok(());
            }
            Content::Declaration(declaration) => {
                let latex = Printer::new(pen.scope).statement(&Statement::Declaration(declaration.clone()));
                self.page.add(
                    if self.calculates() && (!self.captions || self.show == Show::Classes) {
                        Scene::default()
                    } else {
                        Scene::of(typeset(&latex))
                    },
                    gap,
                );
                return Ok(());
            }
        };
        if drawing.is_blank() || !self.room_for(drawing.all_terms().count(), budget) {
            return Ok(());
        }
        let formula = drawing.formula();
        let mut equation = self.page.equation(pen);
        let equals = if row.by_parts { Relation::Equivalent } else { Relation::Equal }.latex();
        match self.show {
            Show::Input | Show::Sheet => _ = equation.drawing(drawing),
            // A relation is an equation already.
            Show::Equation if !formula.relations.is_empty() => _ = equation.drawing(drawing),
            Show::Equation | Show::Result => {
                let result = calculator.reduce(&formula.first, row.modulo(), budget)?;
                if !self.room_for(result.len(), budget) {
                    return Ok(());
                }
                if self.show == Show::Result {
                    equation.expr(&result.expr());
                } else if is_reduced(drawing, &result.expr(), pen) {
                    equation.drawing(drawing);
                } else {
                    equation.drawing(drawing).relation(equals).expr(&result.expr());
                }
            }
            Show::Steps => {
                let (derivation, result) = calculator.derive(&formula.first, row.modulo(), budget)?;
                let side = drawing.terms.chunk_by(|_, next| next.relation.is_none()).next().unwrap_or_default();
                self.steps(&derivation.groups, pen, &mut gap);
                equation.terms(side).relation(equals).expr(&result.expr());
            }
            Show::Classes => {
                let terms = calculator.classify(&formula.first, budget)?;
                let diagram = |term: &Classified| self.page.equation(pen).expr(&term.term.clone().into()).set();
                let rows: Vec<_> = terms.iter().map(|term| (term.written.sigma.clone(), diagram(term))).collect();
                self.classes.extend(rows);
                return Ok(());
            }
        }
        self.page.add(equation.set(), gap);
        Ok(())
    }

    fn steps(&mut self, groups: &[Group], pen: Pen, gap: &mut f32) {
        let mut text =
            |page: &mut Page, text: &str, own: f32| page.text(text, std::mem::replace(gap, BLOCK_GAP).min(own));
        for run in runs(groups) {
            let (shown, folded): (Vec<&Group>, Vec<&Group>) = run.iter().partition(|group| !is_folded(group));
            for group in shown {
                let heading = group_heading(group);
                heading.iter().for_each(|heading| text(&mut self.page, &format!("{heading}:"), BLOCK_GAP));
                if group.steps.is_empty() {
                    self.page.add(self.page.equation(pen).expr(&group.value).set(), 0.5 * EM);
                }
                for (number, step) in group.steps.iter().enumerate() {
                    let class = step
                        .indices
                        .as_ref()
                        .filter(|indices| indices.sigma.nsi > 0)
                        .map(|indices| format!(" (class {})", indices.sigma.sig_gra_n()));
                    let name = format!("{}{}", step.identity.name(), class.unwrap_or_default());
                    text(&mut self.page, &name, if number == 0 && heading.is_none() { BLOCK_GAP } else { 0.9 * EM });
                    self.page.add(pen.step(step, &self.page), 0.4 * EM);
                }
            }
            if !folded.is_empty() {
                text(
                    &mut self.page,
                    &format!("{} other products vanish or are of another order in θ.", folded.len()),
                    BLOCK_GAP,
                );
            }
        }
        if !groups.is_empty() {
            text(&mut self.page, "Altogether:", BLOCK_GAP);
            *gap = 0.5 * EM;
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
    let plain = |part: &Part| match part.atom() {
        Some(Atom::Symbol { name, .. }) => pen.scope.signature(name).is_some_and(|signature| !signature.composite),
        Some(atom) => !atom.is_operator() || matches!(atom, Atom::Partial | Atom::Box),
        None => false,
    };
    let is_definition = drawing.name.is_some()
        && drawing.terms.len() > 1
        && drawing.terms.iter().flat_map(|term| &term.parts).all(plain);
    is_definition || printer.expr(&drawing.formula().first) == printer.expr(result)
}
