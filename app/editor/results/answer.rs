//! What is calculated for the current row. All of it runs off the window's thread.

use crate::claims::solve;
use crate::editor::command::Question;
use crate::message::{Location, Message};
use crate::words::{NO_COMPLETION, remarks_on};
use std::collections::BTreeSet;
use std::sync::Arc;
use susygraph_engine::{
    Block, Budget, Calculator, Derivation, Divergence, Error, Expr, Form, Formula, Group, Modulo, Name, Printer,
    Reduced, Relation, Solution, Statement,
};

/// All that an answer depends on. Moving a part, or editing a row that is not used, leaves it the same.
#[derive(Clone, PartialEq)]
pub struct Inquiry {
    /// With their row numbers.
    pub needed: Vec<(usize, Statement)>,
    pub formula: Formula,
    /// Its relations, with that to the line above if it continues one.
    pub claim: Option<Formula>,
    /// The first line of its derivation minus this one, if total derivatives were dropped between them.
    pub dropped: Option<Expr>,
    pub modulo: Modulo,
    pub question: Question,
    /// Whether a Lagrangian is arranged by kinds of term.
    pub by_kinds: bool,
    /// `None` leaves it to the first line of its derivation.
    pub form: Option<Form>,
    pub first_line: Option<Expr>,
}

#[derive(Clone)]
pub struct Section {
    /// Formulas in it are LaTeX between two `$`.
    pub heading: String,
    /// Whether the heading is good or bad news, if it is a verdict.
    pub verdict: Option<bool>,
    /// LaTeX to set before the result, and the relation between them.
    pub lead: Option<(String, &'static str)>,
    pub result: Option<Arc<Reduced>>,
    /// Of a result that is arranged by kinds.
    pub kinds: Option<Arc<[Block]>>,
}

#[derive(Default)]
pub struct Answer {
    pub sections: Vec<Section>,
    /// The section that the table and the chart describe, and that can be sent to a new row.
    pub main: usize,
    pub derivation: Option<Derivation>,
    /// That of the main result.
    pub form: Form,
    /// Of the row's unknowns, if it fixes any.
    pub solution: Option<Solution>,
    /// Those of the main result, by which it can be filtered.
    pub fields: Vec<Name>,
    /// Whether total derivatives were dropped. Their current takes longer than the result, and follows it.
    drops_derivatives: bool,
    /// Each with the section before which its hints stand. They too follow the result.
    false_relations: Vec<(usize, [Expr; 2], Relation)>,
}

impl Section {
    fn new(heading: impl Into<String>, verdict: Option<bool>, result: Option<Reduced>) -> Self {
        let minimal = result.as_ref().is_none_or(Reduced::is_minimal);
        let note = if minimal { "" } else { " This is correct, but may not be minimal." };
        let heading = format!("{}{note}", heading.into()).trim().into();
        Section { heading, verdict, lead: None, result: result.map(Arc::new), kinds: None }
    }

    fn current(heading: &str, verdict: Option<bool>, split: Divergence) -> Self {
        Section {
            lead: Some((format!("K^{{{}}}", split.index), "=")),
            ..Section::new(heading, verdict, Some(split.current))
        }
    }
}

impl Answer {
    pub fn groups(&self) -> &[Group] {
        self.derivation.as_ref().map_or(&[], |derivation| &derivation.groups)
    }

    pub fn result(&self) -> Option<&Arc<Reduced>> {
        self.sections.get(self.main)?.result.as_ref()
    }

    fn push_main(&mut self, section: Section) {
        self.main = self.sections.len();
        self.sections.push(section);
    }
}

impl Inquiry {
    /// Leaves `calculator` holding the rows that this one needs.
    pub fn answer(&self, calculator: &mut Calculator, budget: &Budget) -> Result<Answer, Message> {
        calculator.restart();
        for (row, statement) in &self.needed {
            // A declaration that fails is marked on the canvas, and may have nothing to do with this row.
            if let (Err(error), Statement::Formula(_)) = (calculator.admit(statement, budget), statement) {
                return Err(Message::from(error).at(Location::Row(*row)));
            }
        }
        if let Some(fault) = calculator.scope().faults(&self.formula).into_iter().next() {
            return Err(fault.into());
        }
        calculator.scope().clone().admit(&Statement::Formula(self.formula.clone()))?;

        let mut asker = Asker { answer: Answer::default(), expr: &self.formula.first, calculator, budget };
        match self.question {
            Question::Result => {
                match &self.claim {
                    Some(claim) if let Some(solution) = solve(claim, calculator, budget)? => asker.solution(solution),
                    Some(claim) => claim
                        .comparisons()
                        .try_for_each(|(left, relation, right)| asker.verdict(left, relation, right))?,
                    None => {}
                }
                let heading =
                    if self.formula.relations.is_empty() { "It reduces to" } else { "The left side reduces to" };
                let heading = if self.claim.is_some() { heading } else { "" };
                asker.in_form(self, |asker| asker.result(heading, self.modulo))?;
            }
            Question::Steps => asker.in_form(self, |asker| asker.steps(self.modulo))?,
            Question::Invariance => asker.invariance()?,
            Question::Completion => asker.completion()?,
            Question::Superfield => asker.superfield()?,
        }
        let mut answer = asker.answer;
        if let Some(main) = answer.sections.get_mut(answer.main)
            && let Some(result) = main.result.clone()
        {
            main.kinds = if self.by_kinds { result.by_kinds(budget).map(Arc::from) } else { None };
            // In a very long result, the first terms have to stand for all.
            let fields: BTreeSet<Name> =
                (0..result.len().min(5_000)).flat_map(|number| result.fields(number)).collect();
            answer.fields = fields.into_iter().collect();
        }
        Ok(answer)
    }

    /// The answer with its hints and currents; `None` if it has none.
    pub fn completed(&self, answer: &Answer, calculator: &Calculator, budget: &Budget) -> Option<Answer> {
        let (mut sections, mut main) = (answer.sections.clone(), answer.main);
        for (place, [left, right], relation) in answer.false_relations.iter().rev() {
            let slips = calculator.slips(left, *relation, right, budget).ok()?;
            main += slips.len();
            sections.splice(
                *place..*place,
                slips.iter().map(|slip| Section::new(format!("Hint: {}.", slip.words), None, None)),
            );
        }
        sections.append(&mut self.currents(answer, calculator, budget));

        let (fields, solution) = (answer.fields.clone(), answer.solution.clone());
        let whole = Answer { sections, main, form: answer.form, fields, solution, ..Answer::default() };
        Some(whole).filter(|whole| whole.sections.len() > answer.sections.len())
    }

    /// Of what was dropped, by the engine and by hand.
    fn currents(&self, answer: &Answer, calculator: &Calculator, budget: &Budget) -> Vec<Section> {
        // What is shown is subtracted, since an arrangement may have moved a derivative.
        let mut by_engine =
            Some(self.formula.first.clone()).filter(|_| answer.drops_derivatives && answer.form == Form::Components);
        let shown = answer.sections.get(answer.main).and_then(|main| main.kinds.as_ref());
        if let (Some(expr), Some(blocks)) = (&mut by_engine, shown)
            && !calculator.scope().is_integrated(expr)
        {
            for mut term in blocks.iter().flat_map(|block| block.expr(|entry| &entry.product).terms) {
                term.coefficient = -&term.coefficient;
                expr.terms.push(term);
            }
        }
        let by_hand = self.dropped.as_ref().filter(|_| self.question == Question::Result);

        let mut sections = Vec::new();
        if let Some(expr) = &by_engine {
            sections.extend(
                current(expr, "The rest is the divergence of the current", calculator, budget).map(|(own, _)| own),
            );
        }
        // If something is left that is no derivative, a line above is false, and has its cross.
        let heading = "The derivatives dropped since the first line add up to the divergence of the current";
        if let Some((section, true)) = by_hand.and_then(|expr| current(expr, heading, calculator, budget)) {
            sections.push(section);
        }
        sections
    }
}

/// `None` if the current is zero. Also tells whether it accounts for all of the expression.
fn current(expr: &Expr, heading: &str, calculator: &Calculator, budget: &Budget) -> Option<(Section, bool)> {
    match calculator.divergence(expr, budget) {
        Ok(split) if split.current.is_empty() => None,
        Ok(split) => {
            let is_whole = split.remainder.is_empty();
            Some((Section::current(heading, None, split), is_whole))
        }
        Err(error) => Some((Section::new(format!("No current is given: {}.", error.cause), None, None), true)),
    }
}

struct Asker<'a> {
    answer: Answer,
    expr: &'a Expr,
    calculator: &'a Calculator,
    budget: &'a Budget,
}

impl Asker<'_> {
    /// Unless the user has chosen, a row of superfields is answered in superfields, if it can be.
    fn in_form(&mut self, job: &Inquiry, ask: impl Fn(&mut Self) -> Result<(), Error>) -> Result<(), Error> {
        let chosen = job.form;
        if chosen.is_none() && job.first_line.as_ref().is_some_and(|first| self.calculator.is_in_superfields(first)) {
            self.answer.form = Form::Superfields;
            if ask(self).is_ok() {
                return Ok(());
            }
        }
        self.answer.form = chosen.unwrap_or(Form::Components);
        ask(self)
    }
    fn verdict(&mut self, left: &Expr, relation: Relation, right: &Expr) -> Result<(), Error> {
        let verdict = self.calculator.check(left, relation, right, self.budget)?;
        let up_to =
            if matches!(relation, Relation::Equal | Relation::Unequal) { "" } else { " up to a total derivative" };
        let (word, holds) = (if verdict.holds { "True" } else { "False" }, Some(verdict.holds));
        self.answer.sections.push(if verdict.difference.is_empty() {
            Section::new(format!("{word}: the two sides are equal{up_to}."), holds, None)
        } else {
            Section::new(format!("{word}: left minus right is{up_to}"), holds, Some(verdict.difference))
        });

        if !verdict.holds {
            self.answer.false_relations.push((self.answer.sections.len(), [left.clone(), right.clone()], relation));
        }
        Ok(())
    }

    fn solution(&mut self, solution: Solution) {
        let (printer, sections) = (Printer::new(&solution.scope), &mut self.answer.sections);
        if !solution.obstacles.is_empty() {
            let heading = "No values of the unknowns make it true. These terms cannot cancel:";
            return sections
                .extend(solution.obstacles.into_iter().map(|terms| Section::new(heading, Some(false), Some(terms))));
        }

        sections.push(Section::new("It is true for", Some(true), None));
        let values = solution.values.iter().map(|(name, value)| format!("${name} = {}$", printer.expr(value)));
        let open = solution.open.iter().map(|equation| format!("${} = 0$", printer.expr(equation)));
        sections.extend(values.chain(open).chain(remarks_on(&solution)).map(|line| Section::new(line, None, None)));
        self.answer.solution = Some(solution).filter(|solution| !solution.values.is_empty());
    }

    fn completion(&mut self) -> Result<(), Error> {
        let Some((added, whole)) = self.calculator.completed(self.expr, self.budget)? else {
            self.answer.sections.push(Section::new(NO_COMPLETION, Some(false), None));
            return Ok(());
        };
        let heading = if added.terms.is_empty() {
            "It is supersymmetric as it is:"
        } else {
            "With these terms it is supersymmetric:"
        };
        self.answer.push_main(Section::new(heading, Some(true), Some(whole)));
        Ok(())
    }

    fn result(&mut self, heading: &str, modulo: Modulo) -> Result<(), Error> {
        self.answer.drops_derivatives = self.calculator.modulo(self.expr, modulo) != Modulo::Nothing;
        let heading = if self.answer.drops_derivatives { "Up to a total derivative" } else { heading };
        let result = self.answer.form.reduce(self.calculator, self.expr, modulo, self.budget)?;
        self.answer.push_main(Section::new(heading, None, Some(result)));
        Ok(())
    }

    fn steps(&mut self, modulo: Modulo) -> Result<(), Error> {
        let (derivation, result) = self.answer.form.derive(self.calculator, self.expr, modulo, self.budget)?;
        self.answer.push_main(Section::new("Altogether", None, Some(result)));
        self.answer.derivation = Some(derivation);
        Ok(())
    }

    fn invariance(&mut self) -> Result<(), Error> {
        if let Some(gauge) = self.calculator.gauge_variation(self.expr, self.budget)? {
            let printer = Printer::new(self.calculator.scope());
            let terms: Vec<String> =
                gauge.terms.iter().map(|&at| format!("${}$", printer.term(&self.expr.terms[at], true))).collect();
            let heading = if gauge.invariant {
                "Gauge invariant.".into()
            } else {
                format!("Not gauge invariant, because of {}.", terms.join(", "))
            };
            self.answer.sections.push(Section::new(heading, Some(gauge.invariant), None));
        }

        let (_, split) = self.calculator.invariance(self.expr, self.budget)?;
        if let Some(caveat) = split.gauge_caveat() {
            self.answer.sections.push(Section::new(caveat, None, None));
        }
        self.answer.push_main(if split.remainder.is_empty() {
            Section::current("Invariant: its variation is the divergence of the current", Some(true), split)
        } else {
            Section::new(
                "Not invariant: up to a total derivative, its variation leaves",
                Some(false),
                Some(split.remainder),
            )
        });
        Ok(())
    }

    fn superfield(&mut self) -> Result<(), Error> {
        let superfield = self.calculator.components(self.expr, self.budget)?;
        let mut heading = format!("This superfield is {}. Its components, by what they multiply:", superfield.kind());
        for (structure, field) in superfield.components {
            let lead = Some((Printer::new(self.calculator.scope()).expr(&structure), ":"));
            self.answer
                .sections
                .push(Section { lead, ..Section::new(std::mem::take(&mut heading), None, Some(field)) });
        }
        Ok(())
    }
}
