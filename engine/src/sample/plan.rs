//! The order in which a diagram's fields choose their waves, and what that costs.
//!
//! The fields choose one after another, along the diagram's lines. What is still to come depends only on the choices
//! of the *frontier*, the fields with a line to one that has not chosen, and on which fermion waves are gone. So that
//! part of the sum is calculated once for each such state. A ring of k like bosons then costs in proportion to k, and
//! k like fermions cost 2ᵏ rather than k!.

use super::diagram::Diagram;
use super::taker::Taker;
use crate::term::is_odd_permutation;
use smallvec::SmallVec;

/// One taker's turn.
pub(super) struct Turn {
    pub taker: usize,
    /// The pieces that its choice completes.
    pub pieces: SmallVec<[usize; 4]>,
    /// The frontier before this turn, if the sum from here on is worth remembering.
    pub frontier: Option<SmallVec<[usize; 6]>>,
    /// The bit of its first wave among those that are gone.
    pub first_bit: usize,
    /// If the product of its pieces is worth remembering.
    pub table: Option<Table>,
}

/// A place for the product of a turn's pieces at each choice of the takers that they depend on. Among k like fermions,
/// tr λλ has k² values, and is needed about 2ᵏ times.
pub(super) struct Table {
    pub takers: SmallVec<[usize; 6]>,
    pub start: usize,
}

/// The order in which the takers choose. One that has a single choice needs no turn.
#[derive(Default)]
pub(super) struct Plan {
    pub turns: Vec<Turn>,
    /// The pieces that depend on no turn; `None` if there are no turns, and so all do.
    pub fixed: Option<Vec<usize>>,
    /// Whether the fermions choose in an odd permutation of their order in the term.
    pub odd: bool,
    pub fermion_bits: u64,
    /// That of all tables together.
    pub table_size: usize,
    /// About how many choices are made in one evaluation. One that multiplies matrices counts as several.
    pub steps: u64,
}

/// With fewer deals than this, looking a sum up takes longer than making it again.
const FEW_DEALS: u64 = 16;

impl Plan {
    pub fn of(diagram: &Diagram) -> Plan {
        if diagram.is_too_large {
            return Plan { steps: u64::MAX, ..Plan::default() };
        }
        let has_choice = |&taker: &usize| diagram.takers[taker].choices() > 1;
        let mut waiting: Vec<usize> = (0..diagram.takers.len()).filter(has_choice).collect();
        if waiting.is_empty() {
            return Plan { steps: 1, ..Plan::default() };
        }

        let needs: Vec<SmallVec<[usize; 6]>> = diagram
            .pieces
            .iter()
            .map(|piece| diagram.takers_of(piece).into_iter().filter(has_choice).collect())
            .collect();
        let fixed = (0..needs.len()).filter(|&piece| needs[piece].is_empty()).collect();
        let mut plan = Plan { fixed: Some(fixed), ..Plan::default() };
        let mut done: Vec<usize> = Vec::new();
        let mut states = 1u64;

        while !waiting.is_empty() {
            let frontier = frontier(&needs, &done);
            let distinct = distinct_states(diagram, &done, &frontier);
            let is_worth_remembering = distinct < states && states >= FEW_DEALS;
            states = states.min(if is_worth_remembering { distinct } else { states });

            let taker = waiting.remove(closest(&needs, &done, &waiting));
            done.push(taker);
            let is_completed =
                |&piece: &usize| needs[piece].contains(&taker) && needs[piece].iter().all(|t| done.contains(t));
            let taken = |other: &&usize| {
                diagram.takers[taker].is_exclusive && diagram.takers[**other].waves == diagram.takers[taker].waves
            };
            let share = diagram.takers[taker].choices() / diagram.takers[taker].waves.len().max(1);
            let gone = done[..done.len() - 1].iter().filter(taken).count();
            states = states.saturating_mul((diagram.takers[taker].choices() - gone * share) as u64);
            let pieces: SmallVec<[usize; 4]> = (0..needs.len()).filter(is_completed).collect();
            let table = plan.pay_for(&pieces, states, &needs, diagram);

            let (own, first_bit) = (&diagram.takers[taker], first_bit(diagram, taker));
            if is_dealt_once(own) && first_bit + own.waves.len() >= u64::BITS as usize {
                plan.steps = u64::MAX;
            } else if is_dealt_once(own) && own.is_fermion {
                plan.fermion_bits |= ((1 << own.waves.len()) - 1) << first_bit;
            }
            plan.turns.push(Turn {
                taker,
                pieces,
                table,
                frontier: if is_worth_remembering { Some(frontier) } else { None },
                first_bit,
            });
        }

        // Fermions with a single wave stay where they are, between whole runs of like ones, and add no sign.
        done.retain(|&taker| is_dealt_once(&diagram.takers[taker]) && diagram.takers[taker].is_fermion);
        plan.odd = is_odd_permutation(&done);

        plan
    }

    /// Counts the steps of a turn that is taken so many `times`, and gives its pieces a table if that spares most of them.
    fn pay_for(
        &mut self,
        pieces: &[usize],
        times: u64,
        needs: &[SmallVec<[usize; 6]>],
        diagram: &Diagram,
    ) -> Option<Table> {
        const LARGEST_TABLE: u64 = 1 << 16;
        let mut takers: SmallVec<[usize; 6]> = pieces.iter().flat_map(|&piece| needs[piece].iter().copied()).collect();
        takers.sort_unstable();
        takers.dedup();
        let size = joint_choices(diagram, &takers);
        let has_table = !pieces.is_empty() && times >= FEW_DEALS && size <= LARGEST_TABLE.min(times / 2);

        let matrices: usize = pieces.iter().map(|&piece| diagram.pieces[piece].matrices()).sum();
        let of_matrices = if has_table { size } else { times }.saturating_mul(matrices as u64 / 2);
        self.steps = self.steps.saturating_add(times).saturating_add(of_matrices);
        if !has_table {
            return None;
        }

        let table = Table { takers, start: self.table_size };
        self.table_size += size as usize;
        Some(table)
    }
}

fn joint_choices(diagram: &Diagram, takers: &[usize]) -> u64 {
    takers.iter().fold(1, |all: u64, &taker| all.saturating_mul(diagram.takers[taker].choices() as u64))
}

/// Whether it shares its waves with others, and each of them goes to one.
pub(super) fn is_dealt_once(taker: &Taker) -> bool {
    taker.is_exclusive && taker.waves.len() > 1
}

/// How many waves before those of this taker are dealt once.
fn first_bit(diagram: &Diagram, taker: usize) -> usize {
    let is_earlier = |other: &&Taker| is_dealt_once(other) && other.waves.start < diagram.takers[taker].waves.start;
    let mut earlier: SmallVec<[(usize, usize); 8]> =
        diagram.takers.iter().filter(is_earlier).map(|other| (other.waves.start, other.waves.len())).collect();
    earlier.sort_unstable();
    earlier.dedup();
    earlier.iter().map(|(_, count)| count).sum()
}

fn frontier(needs: &[SmallVec<[usize; 6]>], done: &[usize]) -> SmallVec<[usize; 6]> {
    let is_unfinished = |need: &&SmallVec<[usize; 6]>| need.iter().any(|taker| !done.contains(taker));
    done.iter().copied().filter(|taker| needs.iter().filter(is_unfinished).any(|need| need.contains(taker))).collect()
}

/// The place in `waiting` of the taker that leaves the smallest frontier.
fn closest(needs: &[SmallVec<[usize; 6]>], done: &[usize], waiting: &[usize]) -> usize {
    let ties = |taker: usize| {
        let own = || needs.iter().filter(move |need| need.contains(&taker));
        let backwards = own().filter(|need| need.iter().any(|other| done.contains(other))).count();
        let forwards = own().filter(|need| need.iter().any(|other| *other != taker && !done.contains(other))).count();
        (std::cmp::Reverse(backwards), forwards)
    };
    let Some(place) = (0..waiting.len()).min_by_key(|&place| ties(waiting[place])) else {
        unreachable!("a taker is waiting")
    };
    place
}

/// At most how many states there are once these takers have chosen.
fn distinct_states(diagram: &Diagram, done: &[usize], frontier: &[usize]) -> u64 {
    let mut states = joint_choices(diagram, frontier);

    // Of the fermions behind the frontier only the set of their waves counts: a binomial coefficient for each jet.
    let behind: Vec<&Taker> = done
        .iter()
        .filter(|taker| !frontier.contains(taker))
        .map(|&t| &diagram.takers[t])
        .filter(|t| is_dealt_once(t))
        .collect();
    for (count, taker) in behind.iter().enumerate() {
        let earlier = behind[..count].iter().filter(|other| other.waves == taker.waves).count() as u64;
        states = states.saturating_mul(taker.waves.len() as u64 - earlier).div_ceil(earlier + 1);
    }
    states
}
