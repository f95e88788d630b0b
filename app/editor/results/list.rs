//! The diagrams and formulas of an answer, as a list of blocks. Only the blocks in view are laid out.

use super::answer::Answer;
use crate::editor::paint::Brush;
use crate::figure::{Counted, EM, Handle, Ink, Page, Pen, Scene, group_heading, is_folded, runs};
use crate::sheet::{Id, Term};
use egui::emath::TSTransform;
use egui::{Rect, RichText, Role, Sense, Ui, WidgetInfo, vec2};
use std::collections::HashMap;
use std::ops::Range;
use susygraph_engine::{Expr, Fate, Group, Printer, Reduced, Scope, plain_text};

const SCALE: f32 = 0.85;
/// Up to this many terms stand together; more come a few at a time, each few with its formula.
const TOGETHER: usize = 40;
const FEW: usize = 6;

#[derive(Clone)]
enum Block {
    Heading(usize),
    /// A section, and positions in its list of shown terms.
    Terms(usize, Range<usize>),
    /// A group's heading, with its value if it has no steps.
    Group(usize),
    Step(usize, usize),
    /// The switch for a run of groups whose vanishing members are folded away.
    Fold(Range<usize>),
}

struct Laid {
    scene: Scene,
    /// The number in the result of each drawn term.
    numbers: HashMap<Id, usize>,
    spoken: String,
}

#[derive(Default)]
pub struct List {
    /// With their heights, which are guesses until they have been seen.
    blocks: Vec<(Block, f32)>,
    laid: HashMap<usize, Laid>,
    width: f32,
    /// The terms of the main result that are shown, if not all.
    filter: Option<Vec<usize>>,
    unfolded: Vec<usize>,
    starts_over: bool,
}

/// A term of the main result, or something that is counted in it.
#[derive(Clone, Copy, PartialEq)]
pub struct Pointed {
    pub term: usize,
    pub counted: Option<Counted>,
}

impl List {
    pub fn new(answer: &Answer, filter: Option<Vec<usize>>) -> Self {
        let mut list = List { filter, starts_over: true, ..List::default() };
        list.plan(answer);
        list
    }

    fn plan(&mut self, answer: &Answer) {
        let mut blocks = Vec::new();
        let groups = answer.groups();
        let mut start = 0;
        for run in runs(groups) {
            let of = |folded: bool| (start..).zip(run).filter(move |(_, group)| is_folded(group) == folded);
            let steps = |(at, group): (usize, &Group)| {
                std::iter::once(Block::Group(at)).chain((0..group.steps.len()).map(move |step| Block::Step(at, step)))
            };
            blocks.extend(of(false).flat_map(steps));
            blocks.extend(run.iter().any(is_folded).then(|| Block::Fold(start..start + run.len())));
            blocks.extend(of(true).filter(|_| self.unfolded.contains(&start)).flat_map(steps));
            start += run.len();
        }
        for (at, section) in answer.sections.iter().enumerate() {
            blocks.extend((!section.heading.is_empty()).then_some(Block::Heading(at)));
            let Some(result) = &section.result else { continue };
            let count = self.filter.as_ref().filter(|_| at == answer.main).map_or(result.len(), Vec::len);
            let size = if count <= TOGETHER { TOGETHER } else { FEW };
            blocks
                .extend((0..count.max(1)).step_by(size).map(|first| Block::Terms(at, first..count.min(first + size))));
        }
        self.blocks = blocks.into_iter().map(|block| (block, 160.0)).collect();
        self.laid.clear();
    }

    /// Returns the term under the pointer.
    pub fn show(&mut self, ui: &mut Ui, answer: &Answer, brush: &mut Brush, lit: Option<Pointed>) -> Option<usize> {
        let width = ((ui.available_width() - 22.0) / SCALE / 10.0).floor() * 10.0;
        if std::mem::replace(&mut self.width, width) != width {
            self.laid.clear();
        }
        let mut area = egui::ScrollArea::both().auto_shrink(false).id_salt("result list");
        if std::mem::take(&mut self.starts_over) {
            area = area.scroll_offset(vec2(0.0, 0.0));
        }
        let (mut hovered, mut toggled) = (None, None);
        area.show_viewport(ui, |ui, viewport| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let (mut y, mut at) = (0.0f64, 0);
            while at + 1 < self.blocks.len() && y + f64::from(self.blocks[at].1) < viewport.top().into() {
                (y, at) = (y + f64::from(self.blocks[at].1), at + 1);
            }
            ui.add_space(y as f32);
            let first = at;
            while at < self.blocks.len() && (at == first || y < viewport.bottom().into()) {
                let top = ui.cursor().top();
                ui.push_id(at, |ui| {
                    toggled = self.words(ui, at, answer, brush).or(toggled);
                    hovered = self.picture(ui, at, answer, brush, lit).or(hovered);
                });
                self.blocks[at].1 = ui.cursor().top() - top;
                (y, at) = (y + f64::from(self.blocks[at].1), at + 1);
            }
            ui.add_space(self.blocks[at..].iter().map(|(_, height)| f64::from(*height)).sum::<f64>() as f32);
            self.laid.retain(|block, _| (first.saturating_sub(8)..at + 8).contains(block));
        });
        if let Some(run) = toggled {
            match self.unfolded.iter().position(|&open| open == run) {
                Some(at) => _ = self.unfolded.remove(at),
                None => self.unfolded.push(run),
            }
            let heights: Vec<f32> = self.blocks.iter().map(|(_, height)| *height).collect();
            self.plan(answer);
            self.blocks.iter_mut().zip(heights).for_each(|((_, new), old)| *new = old);
        }
        hovered
    }

    /// The text above a block's picture. Returns the run whose fold was clicked.
    fn words(&self, ui: &mut Ui, at: usize, answer: &Answer, brush: &Brush) -> Option<usize> {
        let groups = answer.groups();
        ui.set_max_width(self.width * SCALE);
        let text = match &self.blocks[at].0 {
            Block::Terms(..) => return None,
            &Block::Heading(section) => {
                let section = &answer.sections[section];
                let colour = section
                    .verdict
                    .map_or(brush.colours.ink, |good| if good { brush.colours.good } else { brush.colours.bad });
                RichText::new(&section.heading).color(colour).size(14.0)
            }
            &Block::Group(group) => {
                let fate = match groups[group].fate {
                    Fate::Kept => "",
                    Fate::Vanishes => ": vanishes",
                    _ => ": of another order in θ",
                };
                RichText::new(group_heading(&groups[group])? + fate).color(brush.colours.accent).size(14.0)
            }
            &Block::Step(group, step) => {
                let step = &groups[group].steps[step];
                let sigma = step.indices.as_ref().map(|indices| &indices.sigma).filter(|sigma| sigma.nsi > 0);
                let indices = sigma.map(|sigma| {
                    format!(
                        "  ·  class {}, loops {}, Division {:?}",
                        sigma.sig_gra_n(),
                        sigma.closed_loops,
                        sigma.division
                    )
                });
                RichText::new(format!("{}{}", step.identity.name(), indices.unwrap_or_default())).weak()
            }
            Block::Fold(run) => {
                ui.add_space(8.0);
                let (count, open) = (
                    groups[run.clone()].iter().filter(|group| is_folded(group)).count(),
                    self.unfolded.contains(&run.start),
                );
                let label = format!("{} the {count} products that give nothing", if open { "Hide" } else { "Show" });
                return ui.button(label).clicked().then_some(run.start);
            }
        };
        ui.add_space(8.0);
        ui.add(egui::Label::new(text).wrap());
        None
    }

    fn picture(
        &mut self,
        ui: &mut Ui,
        at: usize,
        answer: &Answer,
        brush: &mut Brush,
        lit: Option<Pointed>,
    ) -> Option<usize> {
        if !self.laid.contains_key(&at) {
            self.laid.insert(at, self.lay_out(&self.blocks[at].0, answer)?);
        }
        let laid = self.laid.get(&at)?;
        let (rect, response) =
            ui.allocate_exact_size(laid.scene.bounds.size() * SCALE + vec2(8.0, 16.0), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, &laid.spoken));
        let to_screen = TSTransform::new(rect.min + vec2(4.0, 8.0) - laid.scene.bounds.min * SCALE, SCALE);
        let terms = laid.scene.handles.iter().filter_map(|handle| match *handle {
            Handle::Term { id, whole, .. } => Some((*laid.numbers.get(&id)?, to_screen * whole.expand(3.0))),
            _ => None,
        });
        let terms: Vec<(usize, Rect)> = terms.collect();
        let hovered = response
            .hover_pos()
            .and_then(|at| terms.iter().find(|(_, rect)| rect.contains(at)))
            .map(|&(number, _)| number);
        match hovered.map(|term| Pointed { term, counted: None }).or(lit) {
            Some(Pointed { term, counted: Some(counted) }) => {
                brush.glow(ui.painter(), &laid.scene, to_screen, |mark| {
                    mark.counted & counted.bit() != 0 && mark.term.and_then(|id| laid.numbers.get(&id)) == Some(&term)
                });
            }
            Some(Pointed { term, .. }) => {
                let wash = brush.colours.glow.gamma_multiply(0.4);
                terms
                    .iter()
                    .filter(|(number, _)| *number == term)
                    .for_each(|&(_, rect)| _ = ui.painter().rect_filled(rect, 4.0, wash));
            }
            None => {}
        }
        brush.scene(ui.painter(), &laid.scene, to_screen);
        hovered
    }

    fn lay_out(&self, block: &Block, answer: &Answer) -> Option<Laid> {
        let scope = answer.result()?.scope();
        let (page, pen) = (Page::new(self.width), Pen::new(scope));
        let groups = answer.groups();
        let plain = |scene, spoken| Laid { scene, numbers: HashMap::new(), spoken };
        match *block {
            Block::Heading(_) | Block::Fold(_) => None,
            Block::Group(group) => {
                let group = Some(&groups[group]).filter(|group| group.steps.is_empty())?;
                Some(plain(page.equation(pen).expr(&group.value).set(), spoken(&group.value, scope)))
            }
            Block::Step(group, step) => {
                let step = &groups[group].steps[step];
                Some(plain(
                    pen.step(step, &page),
                    format!("{} becomes {}", spoken(&step.before, scope), spoken(&step.after, scope)),
                ))
            }
            Block::Terms(section, ref range) => {
                let filter = self.filter.as_ref().filter(|_| section == answer.main);
                let numbers: Vec<usize> =
                    range.clone().map(|position| filter.map_or(position, |filter| filter[position])).collect();
                let lead = answer.sections[section].lead.as_ref().filter(|_| range.start == 0);
                let mut laid = terms(answer.sections[section].result.as_ref()?, &numbers, range.start == 0, lead, page);
                laid.numbers.retain(|_, _| section == answer.main);
                Some(laid)
            }
        }
    }
}

fn spoken(expr: &Expr, scope: &Scope) -> String {
    plain_text(&Printer::new(scope).expr(expr))
}

/// The diagrams, with a new line for each order in θ, and the same terms as a formula.
fn terms(result: &Reduced, numbers: &[usize], starts_sum: bool, lead: Option<&(String, &str)>, mut page: Page) -> Laid {
    let pen = Pen::new(result.scope());
    let expr = Expr { terms: numbers.iter().map(|&number| result.term(number)).collect() };
    let drawn: Vec<Term> = pen.tidy(&expr);
    let (mut diagrams, mut formula) = (page.equation(pen), page.equation(pen));
    for (latex, relation) in lead.into_iter() {
        diagrams.maths(latex).relation(relation);
        formula.maths(latex).relation(relation);
    }
    let order =
        |at: usize| numbers.get(at).map(|&number| result.class(number)).map(|(theta, theta_bar, _)| (theta, theta_bar));
    for (at, term) in drawn.iter().enumerate() {
        diagrams.term(term, starts_sum && at == 0, at > 0 && order(at) != order(at - 1));
        expr.terms.get(at).into_iter().for_each(|product| _ = formula.formula(product, term, starts_sum && at == 0));
    }
    page.add(diagrams.set(), 0.0);
    // Without a line in it, a diagram is its own formula.
    if drawn.iter().flat_map(|term| &term.parts).any(|part| !part.indices.is_empty()) {
        page.add(Scene::rule(page.scene.width(), 0.6, Ink::Faint), 0.6 * EM);
        page.add(formula.set(), 0.6 * EM);
    }
    Laid {
        scene: page.scene,
        numbers: drawn.iter().map(|term| term.id).zip(numbers.iter().copied()).collect(),
        spoken: spoken(&expr, result.scope()),
    }
}
