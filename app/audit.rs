//! Goes through every formula of a LaTeX text, and never stops at one.

use susygraph_engine::{
    Budget, Calculator, Document, Error, ErrorKind, Expr, Formula, Passage, Place, Reduced, Relation, Statement,
};

/// What is found of one relation.
pub struct Finding {
    pub place: Place,
    pub label: Option<String>,
    /// With its macros expanded.
    pub latex: String,
    pub verdict: Verdict,
}

pub enum Verdict {
    True,
    /// With left minus right, and what may have gone wrong. Formulas in those words stand between two `$`.
    False {
        difference: Box<Reduced>,
        hints: Vec<String>,
    },
    Definition,
    Unread(Error),
}

pub struct Audit<'a> {
    calculator: Calculator,
    budget: &'a Budget,
    pub findings: Vec<Finding>,
    /// The formulas that state no relation.
    pub bare: Vec<Place>,
}

impl<'a> Audit<'a> {
    /// `calculator` holds the conventions and the preamble.
    pub fn of(document: &Document, calculator: Calculator, budget: &'a Budget) -> Self {
        let mut audit = Audit { calculator, budget, findings: Vec::new(), bare: Vec::new() };
        for passage in &document.passages {
            audit.passage(passage);
        }
        audit
    }

    fn note(&mut self, place: Place, passage: &Passage, verdict: Verdict) {
        self.findings.push(Finding { place, label: passage.label().map(Into::into), latex: passage.latex(), verdict });
    }

    fn read(&self, passage: &Passage) -> Result<Statement, Error> {
        let statement = passage.parse(self.calculator.scope(), self.budget.limits())?;
        match &statement {
            Statement::Formula(formula) => {
                self.calculator.scope().faults(formula).into_iter().next().map_or(Ok(statement), Err)
            }
            Statement::Declaration(_) => Ok(statement),
        }
    }

    fn passage(&mut self, passage: &Passage) {
        let pairs = passage.relations();
        match self.read(passage) {
            Ok(statement @ Statement::Declaration(_)) => {
                if let Err(error) = self.calculator.admit(&statement, self.budget) {
                    self.note(passage.place(), passage, Verdict::Unread(error));
                }
            }
            Ok(Statement::Formula(_)) | Err(_) if pairs.is_empty() && !passage.is_declaration() => {
                self.bare.push(passage.place())
            }
            Err(error) if pairs.is_empty() || passage.is_declaration() => {
                self.note(passage.place(), passage, Verdict::Unread(error))
            }

            Ok(Statement::Formula(formula))
                if pairs.len() == formula.relations.len() + usize::from(formula.defines.is_some()) =>
            {
                self.formula(&formula, &pairs);
            }
            // One side that cannot be read spoils only the relations beside it.
            Ok(Statement::Formula(_)) | Err(_) => {
                for pair in pairs.chunks(1) {
                    match self.read(&pair[0].1) {
                        Ok(Statement::Formula(formula)) => self.formula(&formula, pair),
                        Ok(Statement::Declaration(_)) => unreachable!("a passage without a colon declares nothing"),
                        Err(error) => self.note(pair[0].0, &pair[0].1, Verdict::Unread(error)),
                    }
                }
            }
        }
    }

    /// `pairs` are its definition, if it has one, and then its relations.
    fn formula(&mut self, formula: &Formula, pairs: &[(Place, Passage)]) {
        let mut verdicts: Vec<Verdict> =
            formula.comparisons().map(|(left, relation, right)| self.judge(left, relation, right)).collect();
        if formula.defines.is_some() {
            let admitted = self.calculator.admit(&Statement::Formula(formula.clone()), self.budget);
            verdicts.insert(0, admitted.map_or_else(Verdict::Unread, |()| Verdict::Definition));
        }
        for ((place, pair), verdict) in pairs.iter().zip(verdicts) {
            self.note(*place, pair, verdict);
        }
    }

    fn judge(&self, left: &Expr, relation: Relation, right: &Expr) -> Verdict {
        let verdict = match self.calculator.check(left, relation, right, self.budget) {
            Ok(verdict) if verdict.holds => return Verdict::True,
            Ok(verdict) => verdict,
            Err(error) => return Verdict::Unread(error),
        };
        let hints = match self.calculator.slips(left, relation, right, self.budget) {
            Ok(slips) => slips.into_iter().map(|slip| slip.words).collect(),
            Err(error) if error.kind == ErrorKind::Limit => Vec::new(),
            Err(error) => return Verdict::Unread(error),
        };
        Verdict::False { difference: Box::new(verdict.difference), hints }
    }
}
