//! Shows the blocks of an answer. Only those in view are laid out.

use super::answer::Answer;
use super::blocks::{Block, Look, Plan, Switch};
use super::listing::Laid;
use crate::editor::paint::Brush;
use crate::editor::widgets::fold;
use crate::figure::{Counted, Handle, Scene, group_heading, identity_formula, is_folded, typeset};
use egui::emath::TSTransform;
use egui::{Label, Rect, RichText, Role, Sense, Ui, WidgetInfo, vec2};
use std::collections::HashMap;
use susygraph_engine::Fate;

const SCALE: f32 = 0.85;
const STEP_SCALE: f32 = 0.68;

/// It is made anew for each answer.
#[derive(Default)]
pub struct List {
    /// `None` until it is first shown.
    plan: Option<Plan>,
    /// With their heights, which are guesses until they have been seen.
    blocks: Vec<(Block, f32)>,
    laid: HashMap<usize, Option<Laid>>,
    width: f32,
}

/// A term of the main result, or something that is counted in it.
#[derive(Clone, Copy, PartialEq)]
pub struct Pointed {
    pub term: usize,
    pub counted: Option<Counted>,
}

impl List {
    /// `wanted` is the look and the filter. Returns the term under the pointer.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        answer: &Answer,
        wanted: (Look, Option<Vec<usize>>),
        brush: &mut Brush,
        lit: Option<Pointed>,
    ) -> Option<usize> {
        let width = ((ui.available_width() - 22.0) / 10.0).floor() * 10.0;
        if std::mem::replace(&mut self.width, width) != width {
            self.laid.clear();
        }

        let mut area = egui::ScrollArea::both().auto_shrink(false).id_salt("result list");
        let mut plan = match self.plan.take() {
            Some(plan) if plan.look == wanted.0 && plan.filter == wanted.1 => plan,
            Some(_) | None => {
                let plan = Plan { look: wanted.0, filter: wanted.1, switched: Vec::new() };
                self.blocks.clear();
                self.follow(&plan, answer);
                area = area.scroll_offset(vec2(0.0, 0.0));
                plan
            }
        };

        let (hovered, clicked) =
            area.show_viewport(ui, |ui, viewport| self.in_view(ui, viewport, &plan, answer, brush, lit)).inner;
        if let Some(switch) = clicked {
            match plan.switched.iter().position(|&known| known == switch) {
                Some(at) => _ = plan.switched.remove(at),
                None => plan.switched.push(switch),
            }
            self.follow(&plan, answer);
        }
        self.plan = Some(plan);
        hovered
    }

    /// The blocks above a switch keep their heights, so the view stays where it is.
    fn follow(&mut self, plan: &Plan, answer: &Answer) {
        const GUESSED_HEIGHT: f32 = 120.0;
        let heights: Vec<f32> = self.blocks.iter().map(|(_, height)| *height).collect();
        self.blocks =
            plan.blocks(answer).into_iter().zip(heights.into_iter().chain(std::iter::repeat(GUESSED_HEIGHT))).collect();
        self.laid.clear();
    }

    fn in_view(
        &mut self,
        ui: &mut Ui,
        viewport: Rect,
        plan: &Plan,
        answer: &Answer,
        brush: &mut Brush,
        lit: Option<Pointed>,
    ) -> (Option<usize>, Option<Switch>) {
        ui.spacing_mut().item_spacing.y = 0.0;
        let (mut y, mut at) = (0.0f64, 0);
        while at + 1 < self.blocks.len() && y + f64::from(self.blocks[at].1) < viewport.top().into() {
            y += f64::from(self.blocks[at].1);
            at += 1;
        }
        ui.add_space(y as f32);

        let (first, mut hovered, mut clicked) = (at, None, None);
        while at < self.blocks.len() && (at == first || y < viewport.bottom().into()) {
            let (top, block) = (ui.cursor().top(), &self.blocks[at].0);
            let scale = if matches!(block, Block::Step { .. } | Block::Group(_)) { STEP_SCALE } else { SCALE };
            let laid = self.laid.entry(at).or_insert_with(|| plan.lay_out(block, answer, self.width / scale));
            ui.push_id(at, |ui| {
                ui.set_max_width(self.width);
                clicked = words(ui, block, plan, answer, brush).or(clicked);
                hovered = laid.as_ref().and_then(|laid| picture(ui, laid, scale, brush, lit)).or(hovered);
            });
            self.blocks[at].1 = ui.cursor().top() - top;
            y += f64::from(self.blocks[at].1);
            at += 1;
        }

        ui.add_space(self.blocks[at..].iter().map(|(_, height)| f64::from(*height)).sum::<f64>() as f32);
        self.laid.retain(|block, _| (first.saturating_sub(8)..at + 8).contains(block));
        (hovered, clicked)
    }
}

/// The text above a block's picture. Returns its switch if that was clicked.
fn words(ui: &mut Ui, block: &Block, plan: &Plan, answer: &Answer, brush: &mut Brush) -> Option<Switch> {
    let (groups, colours) = (answer.groups(), brush.colours);
    let folding = |ui: &mut Ui, switch: Switch, words: String, colour| {
        if fold(ui, &words, !plan.switched.contains(&switch), colour) { Some(switch) } else { None }
    };
    match *block {
        Block::Terms(..) | Block::Arranged(_) | Block::Entries(..) => None,
        Block::Kind(kind) => {
            let block = &answer.sections[answer.main].kinds.as_ref()?[kind];
            ui.add_space(5.0);
            folding(ui, Switch::Kind(kind), format!("{} ({})", block.kind.title(), block.entries.len()), colours.accent)
        }
        Block::Heading(section) => {
            heading(ui, &answer.sections[section], brush);
            None
        }
        Block::Group(group) => {
            let fate = match groups[group].fate {
                Fate::Kept => "",
                Fate::Vanishes => ": vanishes",
                Fate::OtherOrder => ": of another order in θ",
                other => unreachable!("there are no words for {other:?}"),
            };
            let heading = group_heading(&groups[group])? + fate;
            ui.add_space(5.0);
            folding(ui, Switch::Group(group), heading, colours.accent)
        }
        Block::Step { group, step, number } => {
            let step = &groups[group].steps[step];
            let line = ui.horizontal(|ui| {
                let clicked =
                    folding(ui, Switch::Step(number), format!("{number}. {}", step.cited().name), colours.ink);
                if let Some(formula) = identity_formula(step, answer.result()?.scope()) {
                    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 20.0), Sense::hover());
                    brush.right_aligned(
                        ui.painter(),
                        &Scene::of(typeset(&format!(r"\textstyle {formula}"))),
                        rect,
                        0.62,
                    );
                }
                clicked
            });
            line.inner
        }
        Block::Nothings(ref run) => {
            let count = groups[run.clone()].iter().filter(|group| is_folded(group)).count();
            let switch = Switch::Nothings(run.start);
            let verb = if plan.switched.contains(&switch) { "Hide" } else { "Show" };
            ui.add_space(6.0);
            if ui.button(format!("{verb} the {count} products that give nothing")).clicked() {
                Some(switch)
            } else {
                None
            }
        }
    }
}

fn heading(ui: &mut Ui, section: &super::answer::Section, brush: &mut Brush) {
    let colours = brush.colours;
    let colour = section.verdict.map_or(colours.ink, |good| if good { colours.good } else { colours.bad });
    ui.add_space(8.0);
    if section.heading.contains('$') {
        brush.prose(ui, &section.heading, colour);
    } else {
        ui.add(Label::new(RichText::new(&section.heading).color(colour).size(14.0)).wrap());
    }
}

/// Returns the term under the pointer.
fn picture(ui: &mut Ui, laid: &Laid, scale: f32, brush: &mut Brush, lit: Option<Pointed>) -> Option<usize> {
    let margin = vec2(4.0, if scale == SCALE { 8.0 } else { 3.0 });
    let (rect, response) = ui.allocate_exact_size(laid.scene.bounds.size() * scale + 2.0 * margin, Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, &laid.spoken));
    let to_screen = TSTransform::new(rect.min + margin - laid.scene.bounds.min * scale, scale);

    let mut terms: Vec<(usize, Rect)> = Vec::new();
    for handle in &laid.scene.handles {
        if let Handle::Summand { id, whole, .. } = handle
            && let Some(&number) = laid.numbers.get(id)
        {
            terms.push((number, to_screen * whole.expand(3.0)));
        }
    }
    let hovered = response.hover_pos().and_then(|at| terms.iter().find(|(_, rect)| rect.contains(at))).map(|own| own.0);

    match hovered.map(|term| Pointed { term, counted: None }).or(lit) {
        Some(Pointed { term, counted: Some(counted) }) => brush.glow(ui.painter(), &laid.scene, to_screen, |mark| {
            mark.counted & counted.bit() != 0 && mark.term.and_then(|id| laid.numbers.get(&id)) == Some(&term)
        }),
        Some(Pointed { term, counted: None }) => {
            for &(_, rect) in terms.iter().filter(|(number, _)| *number == term) {
                ui.painter().rect_filled(rect, 4.0, brush.colours.glow.gamma_multiply(0.4));
            }
        }
        None => {}
    }
    brush.scene(ui.painter(), &laid.scene, to_screen);
    hovered
}
