//! Finds the moves that fit, off the window's thread.

use crate::message::Message;
use crate::sheet::{Id, Sheet, place};
use crate::task::{Job, Task};
use std::sync::Arc;
use std::time::Duration;
use susygraph_engine::{Budget, Calculator, Form, Identity, Index, Limits, Offer, Place, Reach};

/// Most searches take less than this, and a menu should not open empty for one frame.
const PATIENCE: Duration = Duration::from_millis(80);
/// A first search has this share of the allowed work, so that one costly move does not hold up the others.
const FIRST_SHARE: u64 = 20;
/// A longer sum is no use as a drawing, and would make every edit slow.
pub const MOST_TERMS_IN_A_ROW: usize = 500;

#[derive(Clone, PartialEq)]
pub enum Wish {
    /// For these parts; with none, for the whole line.
    Moves(Vec<Id>),
    Suggestion,
}

/// A move that is asked for by a drag.
#[derive(Clone, PartialEq)]
pub struct Gesture {
    pub parts: Vec<Id>,
    /// The two wedges of a Fierz identity. `None` for integration by parts.
    pub wedges: Option<[Index; 2]>,
}

#[derive(Default)]
pub struct Found {
    pub list: Vec<Offer>,
    /// The row of each earlier equation.
    equations: Vec<Id>,
    pub status: Status,
}

#[derive(Clone, Default, PartialEq)]
pub enum Status {
    /// There may be more to come.
    #[default]
    Searching,
    Complete,
    /// Some moves would pass the limits.
    Cut,
    Failed(Message),
}

impl Found {
    pub fn cited(&self, offer: &Offer) -> Option<Id> {
        self.equations.get(offer.step.equation?).copied()
    }

    pub fn for_gesture(&self, gesture: &Gesture) -> Option<usize> {
        let opens = |offer: &Offer, index: Index| offer.step.wedges.iter().any(|wedge| wedge.meets(index));
        let fits = |offer: &Offer| match gesture.wedges {
            Some(wedges) => wedges.into_iter().all(|index| opens(offer, index)),
            None => offer.step.identity == Identity::ByParts,
        };
        self.list.iter().position(|offer| offer.reach == Reach::Selection && fits(offer))
    }

    /// What is to be said beside the list. An empty list with no remark means that nothing fits.
    pub fn remark(&self) -> Option<String> {
        match &self.status {
            Status::Searching => Some("Looking for moves…".into()),
            Status::Complete => None,
            Status::Cut => {
                Some("A limit was reached, so some moves are left out. Select less, or raise it with --limits.".into())
            }
            Status::Failed(message) => {
                Some(format!("No moves can be given: {}.", crate::message::readable(&message.cause)))
            }
        }
    }
}

/// The search that was asked for last.
#[derive(Default)]
pub struct Search {
    asked: Option<(Sheet, usize, (Wish, Option<Form>))>,
    task: Option<Task<Seeking>>,
    found: Arc<Found>,
    /// It remembers the values of definitions.
    calculator: Calculator,
}

impl Search {
    /// What is known so far. Starts the search if it is a new one.
    /// `form` is the one that the user has chosen.
    pub fn ask(&mut self, sheet: &Sheet, row: usize, wish: Wish, form: Option<Form>, mut limits: Limits) -> Arc<Found> {
        if self.asked.as_ref().is_some_and(|(.., own)| *own == (wish.clone(), form)) && self.is_about(sheet, row) {
            return self.found.clone();
        }
        self.asked = Some((sheet.clone(), row, (wish.clone(), form)));
        self.found = Arc::default();

        limits.steps = limits.steps.min(MOST_TERMS_IN_A_ROW);
        let job = Seeking { sheet: sheet.clone(), row, wish, form, calculator: self.calculator.clone() };
        self.task = Some(Task::start(job, limits, None));
        self.poll(PATIENCE);
        self.found.clone()
    }

    fn is_about(&self, sheet: &Sheet, row: usize) -> bool {
        self.asked.as_ref().is_some_and(|(known, own, _)| known.is_same(sheet) && *own == row)
    }

    /// The last list, if it is for this row as it is now.
    pub fn current(&self, sheet: &Sheet, row: usize) -> Option<Arc<Found>> {
        if self.is_about(sheet, row) { Some(self.found.clone()) } else { None }
    }

    /// Takes in what has been found, and drops a search for a row that has changed. Returns whether one still runs.
    pub fn update(&mut self, sheet: &Sheet, row: usize) -> bool {
        if !self.is_about(sheet, row) {
            (self.asked, self.task) = (None, None);
        }
        self.poll(Duration::ZERO);
        self.task.is_some()
    }

    fn poll(&mut self, patience: Duration) {
        match self.task.as_ref().and_then(|task| task.poll(patience)) {
            Some(Ok((found, calculator))) => (self.found, self.calculator) = (Arc::new(found), calculator),
            Some(Err(message)) => self.found = Arc::new(Found { status: Status::Failed(message), ..Found::default() }),
            None => return,
        }
        if self.found.status != Status::Searching {
            self.task = None;
        }
    }
}

/// The moves that fit in a row.
struct Seeking {
    sheet: Sheet,
    row: usize,
    wish: Wish,
    form: Option<Form>,
    calculator: Calculator,
}

impl Job for Seeking {
    type Report = (Found, Calculator);

    fn run(self, budget: &Budget, early: &dyn Fn((Found, Calculator))) -> Result<(Found, Calculator), Message> {
        let Seeking { sheet, row, wish, form, mut calculator } = self;

        // A row above that fails is marked on the canvas. If this one needs it, that is a fault here too.
        calculator.restart();
        for (_, statement) in needed(&sheet, row) {
            let _ = calculator.admit(&statement, budget);
        }
        let starts_in_superfields = sheet.first_expr(row).is_some_and(|first| calculator.is_in_superfields(&first));
        calculator.set_form(form.unwrap_or(Form::superfields_if(starts_in_superfields)));

        let mut quick = *budget.limits();
        (quick.work, quick.evaluations) = (quick.work / FIRST_SHARE, quick.evaluations / FIRST_SHARE);
        match find(&sheet, row, &wish, &calculator, &budget.with_limits(quick)) {
            Ok(found) if found.status == Status::Complete => return Ok((found, calculator)),
            Ok(found) => early((Found { status: Status::Searching, ..found }, calculator.clone())),
            Err(_) => {}
        }
        Ok((find(&sheet, row, &wish, &calculator, budget)?, calculator))
    }
}

/// The rows that this one needs, and those that the equations above it do.
fn needed(sheet: &Sheet, row: usize) -> std::collections::BTreeMap<usize, susygraph_engine::Statement> {
    let claims = (0..row).filter(|&above| sheet.claim(above).is_some());
    claims.chain([row]).flat_map(|own| sheet.needed_by(own)).collect()
}

fn find(sheet: &Sheet, row: usize, wish: &Wish, calculator: &Calculator, budget: &Budget) -> Result<Found, Message> {
    let Some(drawing) = sheet.rows[row].drawing() else {
        return Ok(Found { status: Status::Complete, ..Found::default() });
    };
    let (equations, formulas): (Vec<Id>, Vec<_>) = sheet.equations_above(row).into_iter().unzip();

    let expr = drawing.last_expr();
    let offers = match wish {
        Wish::Suggestion => calculator.suggestion(&expr, &formulas, budget)?,
        Wish::Moves(chosen) => {
            let all_terms = drawing.last_side().iter().map(|term| term.id).filter(|_| chosen.is_empty());
            let places: Vec<Place> = chosen.iter().copied().chain(all_terms).map(place).collect();
            calculator.offers(&expr, &places, &formulas, budget)?
        }
    };
    Ok(Found { list: offers.list, equations, status: if offers.is_cut { Status::Cut } else { Status::Complete } })
}
