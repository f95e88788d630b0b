//! Checks what the rows of a sheet claim, for their marks and before they are exported.

use crate::sheet::{Id, Sheet};
use std::ops::Range;
use susygraph_engine::{Budget, Calculator, Demands, Error, Formula, Solution};

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    True,
    False,
    /// Why the row has a fault or is too large; also for a `convention :` that cannot be made true.
    Unknown(String),
}

/// Reports on those of the `open` rows that claim something, and on each declaration that fails.
pub fn check_rows(
    sheet: &Sheet,
    open: &[usize],
    calculator: &mut Calculator,
    budget: &Budget,
    mut report: impl FnMut(Id, Verdict),
) {
    // Definitions below the last relation are needed by none.
    let last_claim = open.iter().rev().copied().find(|&row| sheet.claim(row).is_some());
    calculator.restart();

    for (number, row) in sheet.rows.iter().enumerate() {
        if budget.is_cancelled() {
            return;
        }
        if let Some(claim) = sheet.claim(number).filter(|_| open.contains(&number)) {
            match check(&claim, calculator, budget) {
                Ok(Some(verdict)) => report(row.id, verdict),
                Ok(None) => {}
                Err(error) => report(row.id, Verdict::Unknown(error.to_string())),
            }
        }

        let is_declaration = row.drawing().is_none();
        if row.gives_names()
            && (is_declaration || Some(number) < last_claim)
            && let Some(Err(error)) = row.statement().map(|statement| calculator.admit(&statement, budget))
            && is_declaration
        {
            report(row.id, Verdict::Unknown(error.to_string()));
        }
    }
}

/// `None` if it is a question for its unknowns, and has an answer.
fn check(claim: &Formula, calculator: &Calculator, budget: &Budget) -> Result<Option<Verdict>, Error> {
    if let Some(solution) = solve(claim, calculator, budget)? {
        return Ok(if solution.obstacles.is_empty() { None } else { Some(Verdict::False) });
    }
    for (left, relation, right) in claim.comparisons() {
        if !calculator.check(left, relation, right, budget)?.holds {
            return Ok(Some(Verdict::False));
        }
    }
    Ok(Some(Verdict::True))
}

/// `None` if it asks nothing of any unknown.
pub fn solve(claim: &Formula, calculator: &Calculator, budget: &Budget) -> Result<Option<Solution>, Error> {
    let scope = calculator.scope();
    if !scope.own_names().any(|name| scope.is_unknown(name))
        || claim.comparisons().any(|(_, relation, _)| !relation.equates())
    {
        return Ok(None);
    }
    let mut demands = Demands::default();
    for comparison in claim.comparisons() {
        calculator.demand(&mut demands, comparison, budget)?;
    }
    let asks_something = |solution: &Solution| {
        !solution.values.is_empty() || !solution.open.is_empty() || !solution.obstacles.is_empty()
    };
    Ok(if demands.has_unknowns() { Some(demands.solve(budget)?).filter(asks_something) } else { None })
}

/// The rows that are about to be exported and have no tick.
#[derive(Clone, Debug, Default)]
pub struct Doubts(Vec<(usize, Verdict)>);

impl Doubts {
    /// A relation on its own may be a definition or a field equation, so it counts only if it is plainly false.
    pub fn of(sheet: &Sheet, rows: Range<usize>, budget: &Budget) -> Self {
        let (open, mut doubts) = (Vec::from_iter(rows), Vec::new());
        check_rows(sheet, &open, &mut Calculator::default(), budget, |id, verdict| {
            let Some(&row) = open.iter().find(|&&row| sheet.rows[row].id == id) else { return };
            match verdict {
                Verdict::True => {}
                Verdict::Unknown(_) if !sheet.continues(row) => {}
                Verdict::False | Verdict::Unknown(_) => doubts.push((row, verdict)),
            }
        });
        Doubts(doubts)
    }

    /// Whether there is one on the way from the line `from` to the line `to`.
    pub fn are_between(&self, from: usize, to: usize) -> bool {
        self.0.iter().any(|(row, _)| (from + 1..=to).contains(row))
    }

    /// Each row, with what is to be said of it.
    pub fn in_words(&self, sheet: &Sheet) -> Vec<(usize, &'static str)> {
        let words = |(row, verdict): &(usize, Verdict)| match (verdict, sheet.continues(*row)) {
            (Verdict::False, true) => (*row, "does not follow from the line above, so its sign has a question mark"),
            (Verdict::False, false) => (*row, "is no identity, and is written as it stands"),
            (Verdict::Unknown(_), _) => (*row, "could not be checked, so its sign has a question mark"),
            (Verdict::True, _) => unreachable!("a true row is no doubt"),
        };
        self.0.iter().map(words).collect()
    }

    /// A sentence on the first, for the window. `None` if there is no doubt.
    pub fn warning(&self, sheet: &Sheet) -> Option<String> {
        let (row, words) = self.in_words(sheet).into_iter().next()?;
        let more = if self.0.len() > 1 { format!(" There are {} such rows.", self.0.len()) } else { String::new() };
        Some(format!("Row {} {words}.{more}", row + 1))
    }
}
