//! Goes through every formula of a LaTeX text, and never stops at one.

use susygraph_engine::{
    Atom, Budget, Calculator, Coefficient, Defined, Document, Error, ErrorKind, Expr, Formula, Name, Node, Passage,
    Place, Reduced, Relation, Statement, Warning,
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
    /// The names that the text has been taken to define.
    defined: Vec<Name>,
    pub findings: Vec<Finding>,
    /// The formulas that state no relation.
    pub bare: Vec<Place>,
    /// The readings that may not be the author's.
    pub warnings: Vec<Warning>,
}

impl<'a> Audit<'a> {
    /// `calculator` holds the conventions and the preamble.
    pub fn of(document: &Document, calculator: Calculator, budget: &'a Budget) -> Self {
        let mut audit = Audit {
            calculator,
            budget,
            defined: Vec::new(),
            findings: Vec::new(),
            bare: Vec::new(),
            warnings: Vec::new(),
        };
        for passage in &document.passages {
            audit.passage(passage);
        }
        audit
    }

    fn note(&mut self, place: Place, passage: &Passage, verdict: Verdict) {
        self.findings.push(Finding { place, label: passage.label().map(Into::into), latex: passage.latex(), verdict });
    }

    /// A paper writes `:=` also for what is known here already, such as σ^{mn} or ψχ. That is checked like any relation.
    fn read(&self, passage: &Passage) -> Result<Statement, Error> {
        let as_written = self.read_as_written(passage);
        let Some(equation) = passage.as_equation() else { return as_written };

        let defines_a_name = |statement: &Statement| match statement {
            Statement::Formula(Formula { defines: Some(defined), first, .. }) => !first.names().contains(&defined.name),
            Statement::Formula(_) | Statement::Declaration(_) => false,
        };
        let is_definition = as_written.as_ref().is_ok_and(|statement| {
            defines_a_name(statement) && self.calculator.scope().clone().admit(statement).is_ok()
        });
        if is_definition { as_written } else { self.read_as_written(&equation).or(as_written) }
    }

    fn read_as_written(&self, passage: &Passage) -> Result<Statement, Error> {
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
            // One side that cannot be read spoils only the relations beside it. Sides that all vanish need not even
            // have the same free indices.
            Ok(Statement::Formula(_)) | Err(_) => {
                let pairs = passage.each_side_zero().unwrap_or(pairs);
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
        self.warnings.append(&mut self.calculator.scope().warnings(&Statement::Formula(formula.clone())));
        let mut verdicts: Vec<Verdict> =
            formula.comparisons().map(|(left, relation, right)| self.judge(left, relation, right)).collect();
        if formula.defines.is_some() {
            verdicts.insert(0, self.define(formula));
        } else if let Some(Verdict::False { hints, .. }) = verdicts.first_mut()
            && let Some(definition) = self.as_new_definition(formula)
            && matches!(self.define(&definition), Verdict::Definition)
        {
            *hints =
                vec!["it has nothing in common with the earlier definition of its left side, and replaces it".into()];
        }

        for ((place, pair), verdict) in pairs.iter().zip(verdicts) {
            self.note(*place, pair, verdict);
        }
    }

    fn define(&mut self, formula: &Formula) -> Verdict {
        if let Err(error) = self.calculator.admit(&Statement::Formula(formula.clone()), self.budget) {
            return Verdict::Unread(error);
        }
        if let Some(defined) = &formula.defines {
            self.defined.push(defined.name);
        }
        Verdict::Definition
    }

    /// A paper calls one Lagrangian after another ℒ.
    fn as_new_definition(&self, formula: &Formula) -> Option<Formula> {
        let (left, Relation::Equal, right) = formula.comparisons().next()? else { return None };
        let [term] = &left.terms[..] else { return None };
        let [item] = &term.items[..] else { return None };
        let Node::Atom(Atom::Symbol { name, barred: false }) = item.node else { return None };

        let is_bare_name = term.coefficient == Coefficient::ONE && item.power == 1 && self.defined.contains(&name);
        if !is_bare_name || !self.calculator.sides_are_unlike(left, right, self.budget).ok()? {
            return None;
        }
        let mut definition = Formula::from(right.clone());
        definition.defines = Some(Defined::new(name, item.indices.clone()));
        Some(definition)
    }

    fn judge(&self, left: &Expr, relation: Relation, right: &Expr) -> Verdict {
        let verdict = match self.calculator.check(left, relation, right, self.budget) {
            Ok(verdict) if verdict.holds => return Verdict::True,
            Ok(verdict) => verdict,
            Err(error) => return Verdict::Unread(error),
        };
        let mut hints: Vec<String> = match self.calculator.slips(left, relation, right, self.budget) {
            Ok(slips) => slips.into_iter().map(|slip| slip.words).collect(),
            Err(error) if error.kind == ErrorKind::Limit => Vec::new(),
            Err(error) => return Verdict::Unread(error),
        };

        let names = &left.names() | &right.names();
        let defined: Vec<String> =
            names.iter().filter(|name| self.defined.contains(name)).map(|name| format!("${name}$")).collect();
        if !defined.is_empty() {
            hints.push(format!("it rests on the earlier equations that were taken to define {}", defined.join(", ")));
        }
        Verdict::False { difference: Box::new(verdict.difference), hints }
    }
}
