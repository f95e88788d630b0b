//! An answer as a list of blocks, and the picture of each.

use super::answer::Answer;

use crate::figure::{EM, Ink, Page, Pen, Scene, is_folded, runs};
use crate::sheet::{Id, Summand};
use std::collections::HashMap;
use std::ops::Range;
use susygraph_engine::{Arrangement, Expr, Printer, Reduced, Scope, plain_text};

/// Up to this many terms stand together; more come a few at a time, each few with its formula.
const TOGETHER: usize = 40;
const FEW: usize = 6;
/// A longer result is shown term by term, whatever the arrangement.
const MOST_ARRANGED: usize = 600;

/// How an answer is drawn.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Look {
    pub letters: bool,
    pub formulas: bool,
    pub arrangement: Arrangement,
}

#[derive(Clone)]
pub enum Block {
    Heading(usize),
    /// A section, and positions in its list of shown terms.
    Terms(usize, Range<usize>),
    /// A section with its terms collected.
    Arranged(usize),
    /// A group's heading, with its value if it has no steps.
    Group(usize),
    Step {
        group: usize,
        step: usize,
        number: usize,
    },
    /// The switch for a run of groups whose vanishing members are folded away.
    Nothings(Range<usize>),
}

/// What the user has folded or opened.
#[derive(Clone, Copy, PartialEq)]
pub enum Switch {
    Group(usize),
    /// By its number.
    Step(usize),
    /// By the first group of the run.
    Nothings(usize),
}

pub struct Laid {
    pub scene: Scene,
    /// The number in the result of each drawn term.
    pub numbers: HashMap<Id, usize>,
    pub spoken: String,
}

/// All that the blocks depend on, beside the answer.
#[derive(Clone, Default, PartialEq)]
pub struct Plan {
    pub look: Look,
    /// The terms of the main result that are shown, if not all.
    pub filter: Option<Vec<usize>>,
    pub switched: Vec<Switch>,
}

impl Plan {
    pub fn blocks(&self, answer: &Answer) -> Vec<Block> {
        let mut blocks = self.step_blocks(answer);
        for (at, section) in answer.sections.iter().enumerate() {
            if !section.heading.is_empty() {
                blocks.push(Block::Heading(at));
            }
            let Some(result) = &section.result else { continue };

            let filter = self.filter.as_ref().filter(|_| at == answer.main);
            if self.look.arrangement != Arrangement::default() && filter.is_none() && result.len() <= MOST_ARRANGED {
                blocks.push(Block::Arranged(at));
                continue;
            }
            let count = filter.map_or(result.len(), Vec::len);
            let size = if count <= TOGETHER { TOGETHER } else { FEW };
            blocks
                .extend((0..count.max(1)).step_by(size).map(|first| Block::Terms(at, first..count.min(first + size))));
        }
        blocks
    }

    /// Steps keep their numbers when they are folded. Those of products that give nothing are numbered last.
    fn step_blocks(&self, answer: &Answer) -> Vec<Block> {
        let groups = answer.groups();
        let kept: usize = groups.iter().filter(|group| !is_folded(group)).map(|group| group.steps.len()).sum();
        let (mut blocks, mut counts, mut start) = (Vec::new(), [0, kept], 0);

        for run in runs(groups) {
            for gives_nothing in [false, true] {
                if gives_nothing && run.iter().any(is_folded) {
                    blocks.push(Block::Nothings(start..start + run.len()));
                }
                let is_shown = !gives_nothing || self.switched.contains(&Switch::Nothings(start));
                let count = &mut counts[usize::from(gives_nothing)];

                for (group, own) in (start..).zip(run).filter(|(_, own)| is_folded(own) == gives_nothing) {
                    if is_shown {
                        blocks.push(Block::Group(group));
                    }
                    if is_shown && !self.switched.contains(&Switch::Group(group)) {
                        blocks.extend((0..own.steps.len()).map(|step| Block::Step {
                            group,
                            step,
                            number: *count + step + 1,
                        }));
                    }
                    *count += own.steps.len();
                }
            }
            start += run.len();
        }
        blocks
    }

    /// `None` for a block that is only words.
    pub fn lay_out(&self, block: &Block, answer: &Answer, width: f32) -> Option<Laid> {
        let scope = answer.result()?.scope();
        let (page, pen) = (Page::new(width), Pen { letters: self.look.letters, ..Pen::new(scope) });
        let step_pen = Pen { formulas: self.look.formulas, ..pen };
        let plain = |scene, spoken| Some(Laid { scene, numbers: HashMap::new(), spoken });

        match *block {
            Block::Heading(_) | Block::Nothings(_) => None,
            Block::Group(group) => {
                let own = &answer.groups()[group];
                if !own.steps.is_empty() || self.switched.contains(&Switch::Group(group)) {
                    return None;
                }
                plain(page.equation(step_pen).expr(&own.value).set(), spoken(&own.value, scope))
            }
            Block::Step { number, .. } if self.switched.contains(&Switch::Step(number)) => None,
            Block::Step { group, step, .. } => {
                let step = &answer.groups()[group].steps[step];
                plain(
                    step_pen.step(step, &page),
                    format!("{} becomes {}", spoken(&step.before, scope), spoken(&step.after, scope)),
                )
            }
            Block::Arranged(section) => {
                let own = &answer.sections[section];
                let expr = own.result.as_ref()?.arranged(self.look.arrangement);
                let (scene, _) = sum(&expr, &|_| false, true, own.lead.as_ref(), pen, page);
                plain(scene, spoken(&expr, scope))
            }
            Block::Terms(section, ref range) => {
                let own = &answer.sections[section];
                let filter = self.filter.as_ref().filter(|_| section == answer.main);
                let numbers: Vec<usize> = range.clone().map(|at| filter.map_or(at, |filter| filter[at])).collect();
                let lead = own.lead.as_ref().filter(|_| range.start == 0);
                let mut laid = terms(own.result.as_ref()?, &numbers, range.start == 0, lead, pen, page);
                laid.numbers.retain(|_, _| section == answer.main);
                Some(laid)
            }
        }
    }
}

fn spoken(expr: &Expr, scope: &Scope) -> String {
    plain_text(&Printer::new(scope).expr(expr))
}

/// Each order in θ starts a new line.
fn terms(
    result: &Reduced,
    numbers: &[usize],
    starts_sum: bool,
    lead: Option<&(String, &str)>,
    pen: Pen,
    page: Page,
) -> Laid {
    let expr = Expr { terms: numbers.iter().map(|&number| result.term(number)).collect() };
    let order = |at: usize| {
        let (theta, theta_bar, _) = result.class(numbers[at]);
        (theta, theta_bar)
    };
    let (scene, ids) = sum(&expr, &|at| at > 0 && order(at) != order(at - 1), starts_sum, lead, pen, page);
    Laid {
        scene,
        numbers: ids.into_iter().zip(numbers.iter().copied()).collect(),
        spoken: spoken(&expr, result.scope()),
    }
}

/// The diagrams, and under them the same terms as a formula. Also the id of each term.
fn sum(
    expr: &Expr,
    starts_line: &dyn Fn(usize) -> bool,
    starts_sum: bool,
    lead: Option<&(String, &str)>,
    pen: Pen,
    mut page: Page,
) -> (Scene, Vec<Id>) {
    let drawn: Vec<Summand> = pen.tidy(expr);
    let (mut diagrams, mut formula) = (page.equation(pen), page.equation(pen));
    if let Some((latex, relation)) = lead {
        diagrams.maths(latex).relation(relation);
        formula.maths(latex).relation(relation);
    }
    for (at, term) in drawn.iter().enumerate() {
        diagrams.term(term, starts_sum && at == 0, starts_line(at));
        if let Some(product) = expr.terms.get(at) {
            formula.formula(product, term, starts_sum && at == 0);
        }
    }

    page.add(diagrams.set(), 0.0);
    // Without a line in it, a diagram is its own formula.
    if drawn.iter().any(|term| !term.all_indices().is_empty()) {
        page.add(Scene::rule(page.scene.width(), 0.6, Ink::Faint), 0.6 * EM);
        page.add(formula.set(), 0.6 * EM);
    }
    (page.scene, drawn.iter().map(|term| term.id).collect())
}
