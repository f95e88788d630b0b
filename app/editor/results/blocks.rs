//! An answer as a list of blocks, and the picture of each.

use super::answer::Answer;
use super::listing::{Laid, Listing, View, spoken};
use crate::figure::{EM, Page, Pen, is_folded, runs};
use std::collections::HashMap;
use std::ops::Range;
use susygraph_engine::{Arrangement, Collect};

/// Up to this many terms stand together; more are laid out a few at a time.
const TOGETHER: usize = 40;
const FEW: usize = 6;
/// A longer result is shown term by term, whatever the arrangement.
const MOST_ARRANGED: usize = 600;

/// How an answer is drawn.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Look {
    pub letters: bool,
    pub omits_lines: bool,
    pub view: View,
    pub arrangement: Arrangement,
}

#[derive(Clone)]
pub enum Block {
    Heading(usize),
    /// A section, and positions in its list of shown terms.
    Terms(usize, Range<usize>),
    /// The heading of one kind of term in the main result.
    Kind(usize),
    /// Some entries of that kind.
    Entries(usize, Range<usize>),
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
    Kind(usize),
    Group(usize),
    /// By its number.
    Step(usize),
    /// By the first group of the run.
    Nothings(usize),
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
            if let Some(kinds) = section.kinds.as_ref().filter(|_| filter.is_none() && has_headings(answer)) {
                for (kind, own) in kinds.iter().enumerate() {
                    blocks.push(Block::Kind(kind));
                    let count = if self.switched.contains(&Switch::Kind(kind)) { 0 } else { own.entries.len() };
                    blocks.extend(
                        (0..count).step_by(FEW).map(|first| Block::Entries(kind, first..count.min(first + FEW))),
                    );
                }
                continue;
            }

            let is_collected = !matches!(self.look.arrangement.collect, Collect::Nothing | Collect::Kinds)
                || self.look.arrangement.fold_conjugates && section.kinds.is_none();
            if (is_collected || section.kinds.is_some()) && filter.is_none() && result.len() <= MOST_ARRANGED {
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
        let (page, pen) = (
            Page::new(width),
            Pen { letters: self.look.letters, omits_lines: self.look.omits_lines, ..Pen::new(scope) },
        );
        let (step_pen, view) = (Pen { formulas: self.look.view == View::Formulas, ..pen }, self.look.view);
        let plain = |scene, spoken| Some(Laid { scene, numbers: HashMap::new(), spoken });

        match *block {
            Block::Heading(_) | Block::Nothings(_) | Block::Kind(_) => None,
            Block::Entries(kind, ref range) => {
                let entries = &answer.sections[answer.main].kinds.as_ref()?[kind].entries[range.clone()];
                Some(
                    Listing { starts_sum: kind == 0 && range.start == 0, ..Listing::of_entries(entries) }
                        .laid(view, pen, page),
                )
            }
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
                let mut both = Page::new(width);
                both.add(step_pen.step(step, &page), 0.0);
                if view == View::Both {
                    both.add(Pen { formulas: true, ..pen }.step(step, &page), 0.5 * EM);
                }
                plain(both.scene, format!("{} becomes {}", spoken(&step.before, scope), spoken(&step.after, scope)))
            }
            Block::Arranged(section) => {
                let own = &answer.sections[section];
                let listing = match &own.kinds {
                    Some(kinds) => Listing::of_entries(kinds.iter().flat_map(|block| &block.entries)),
                    None => Listing::of(own.result.as_ref()?.arranged(self.look.arrangement)),
                };
                Some(Listing { lead: own.lead.as_ref(), ..listing }.laid(view, pen, page))
            }
            Block::Terms(section, ref range) => {
                let (own, filter) =
                    (&answer.sections[section], self.filter.as_ref().filter(|_| section == answer.main));
                let numbers: Vec<usize> = range.clone().map(|at| filter.map_or(at, |filter| filter[at])).collect();
                let listing = Listing::of_terms(own.result.as_ref()?, &numbers);

                let (starts_sum, lead) = (range.start == 0, own.lead.as_ref().filter(|_| range.start == 0));
                let mut laid = Listing { starts_sum, lead, ..listing }.laid(view, pen, page);
                laid.numbers.retain(|_, _| section == answer.main);
                Some(laid)
            }
        }
    }
}

/// A short result is read at a glance.
pub fn has_headings(answer: &Answer) -> bool {
    let kinds = answer.sections.get(answer.main).and_then(|main| main.kinds.as_ref());
    kinds.is_some_and(|kinds| kinds.len() > 1 && kinds.iter().map(|block| block.entries.len()).sum::<usize>() > FEW)
}
