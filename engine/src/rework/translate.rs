//! Statements in other conventions, written as they were but for their letters and coefficients.

use crate::error::{Error, Result};
use crate::formula::{Conventions, Formula, Letters, Meaning, Scope, Statement};
use crate::results::Rescaling;
use crate::term::{Accent, Coefficient, Height, Index, Letter, Name, Space};
use std::collections::HashMap;

/// Takes the statements of a sheet one by one, without those that set conventions.
#[doc(hidden)]
pub struct SheetTranslation {
    source: Scope,
    target: Scope,
    /// Whether coefficients change so that every value stays. Otherwise only the letters change.
    keeps_values: bool,
    definitions: HashMap<Name, Coefficient>,
    /// The old name of each new one.
    origins: HashMap<Name, Name>,
    /// The k-th usual vector index of either set becomes the k-th of the other.
    ports: Vec<(Letter, Letter)>,
}

fn usual_ports(scope: &Scope) -> Vec<Letter> {
    let mut ports: Vec<Index> = Vec::new();
    loop {
        let next = scope.unused_index(Space::Vector, Height::Upper, &ports);
        if next.number().is_some() {
            return ports.into_iter().map(Index::letter).collect();
        }
        ports.push(next);
    }
}

impl SheetTranslation {
    pub fn new(from: Conventions, to: Conventions, keeps_values: bool, statements: &[Statement]) -> Self {
        let [source, target] = [from, to].map(|conventions| {
            let mut scope = Scope::default();
            scope.set_conventions(conventions);
            scope
        });
        // A letter that the sheet uses already is not given to a second index.
        let used: Vec<Letter> = statements.iter().flat_map(Statement::indices).map(Index::letter).collect();
        let ports =
            usual_ports(&source).into_iter().zip(usual_ports(&target)).filter(|(_, to)| !used.contains(to)).collect();
        SheetTranslation { source, target, keeps_values, definitions: HashMap::new(), origins: HashMap::new(), ports }
    }

    /// A relation that `stands_alone` is multiplied through, so that its first term keeps its coefficient.
    pub fn statement(&mut self, old: &Statement, stands_alone: bool) -> Result<Statement> {
        let mut new = old.clone();
        let was_sound = matches!(old, Statement::Formula(formula) if self.source.faults(formula).is_empty());
        if let Statement::Formula(formula) = &mut new
            && self.keeps_values
            && was_sound
        {
            self.rescale(formula, stands_alone)?;
        }

        // A statement with a fault gives no names, before and after.
        let mut below = self.source.clone();
        let was_admitted = below.admit(old).is_ok();
        self.rename(&mut new, &below)?;
        if let Statement::Formula(formula) = &new
            && let Some(fault) = self.target.faults(formula).into_iter().find(|_| was_sound)
        {
            return Err(fault);
        }
        if let Err(error) = self.target.admit(&new)
            && was_admitted
        {
            return Err(error);
        }
        self.source = below;
        Ok(new)
    }

    fn rescale(&mut self, formula: &mut Formula, stands_alone: bool) -> Result<()> {
        let rescaling = Rescaling { source: &self.source, target: &self.target, definitions: &self.definitions };
        rescaling.refuse_numeric_couplings()?;
        let first = |formula: &Formula| formula.first.nonzero_terms().next().map(|term| term.coefficient.clone());
        let (before, free) =
            (first(formula), formula.sides().map(|side| side.free_indices()).find(|own| !own.is_empty()));
        formula.sides_mut().try_for_each(|side| rescaling.expr(side))?;

        let is_claim_only = stands_alone && formula.defines.is_none() && !formula.relations.is_empty();
        let factor = match before.zip(first(formula)).filter(|_| is_claim_only) {
            Some((before, after)) => before.over(&after),
            None => rescaling.of_free_indices(&free.unwrap_or_default()),
        };
        for term in formula.sides_mut().flat_map(|side| &mut side.terms) {
            term.coefficient = &term.coefficient * &factor;
        }

        // That factor is a sign here, and so its own inverse.
        if let Some(defined) = &formula.defines {
            self.definitions.insert(defined.name, factor);
        }
        Ok(())
    }

    /// `below` is the source's scope after the statement.
    fn rename(&mut self, statement: &mut Statement, below: &Scope) -> Result<()> {
        let letters = [&self.source, &self.target].map(|scope| scope.conventions().letters);
        if letters[0] == letters[1] {
            return Ok(());
        }

        // A superfield needs its components' names even where no row shows them.
        let used = statement.used_names(&self.source);
        let held = used.iter().flat_map(|&name| self.source.family(name)).chain(used.iter().copied());
        let named = held
            .map(|name| (name, &self.source))
            .chain(statement.given_names(below).into_iter().map(|name| (name, below)));
        for (name, scope) in
            named.filter(|(name, scope)| !matches!(scope.meaning(*name), Some(Meaning::SuperStrength(_))))
        {
            let new = new_name(name, scope, letters);
            let origin = *self.origins.entry(new).or_insert(name);
            if origin != name {
                let cause = format!("{origin} and {name} would both be written {new} in those conventions");
                return Err(Error::unplaced(cause, "give one of them another letter first"));
            }
        }

        statement.each_used_name(&mut |name, indices| {
            *name = self.target.habitual(new_name(self.source.resolve(*name, indices), &self.source, letters), indices)
        });
        statement.each_given_name(&mut |name| *name = new_name(*name, below, letters));
        statement.each_index(&mut |index| *index = self.new_port(*index));
        Ok(())
    }

    fn new_port(&self, index: Index) -> Index {
        let fits = |&&(from, to): &&(Letter, Letter)| {
            index.is_vector() && index.letter() == from && self.target.space_of(to) == Space::Vector
        };
        match self.ports.iter().find(fits) {
            Some(&(_, letter)) => Index::named(Space::Vector, letter, index.number(), index.height()),
            None => index,
        }
    }
}

/// Only the letters in which the two sets differ change: A and φ, v and A, W and 𝒲, ξ and ε.
fn new_name(name: Name, scope: &Scope, [from, to]: [Letters; 2]) -> Name {
    let is_declared = scope.declares(name) || scope.declares(name.bare());
    match scope.meaning(name) {
        Some(Meaning::Component(_, multiplet)) if multiplet.kind.has_auxiliary() => {
            let usual = |letters: Letters| letters.components(multiplet.kind)[multiplet.position(name)].letter;
            if name.letter == usual(from) { Name { letter: usual(to), ..name } } else { name }
        }
        Some(Meaning::SuperStrength(_)) if !scope.declares(name) => match (to, name.accent) {
            (Letters::Martin, Accent::None) => Name { accent: Accent::Calligraphic, ..name },
            // Martin's W may be a superpotential, and 𝒲 is known in both sets.
            (Letters::WessBagger, Accent::Calligraphic) if !scope.declares(Name { accent: Accent::None, ..name }) => {
                Name { accent: Accent::None, ..name }
            }
            (Letters::Martin | Letters::WessBagger, _) => name,
        },
        Some(Meaning::Field(..)) if name.letter == from.parameter().letter && !is_declared => {
            Name { letter: to.parameter().letter, ..name }
        }
        // A scalar of its own makes way for the component of Φ.
        Some(Meaning::Field(..)) if name.letter == Letter::of('ϕ') && to == Letters::Martin => {
            Name { letter: Letter::of('φ'), ..name }
        }
        Some(_) | None => name,
    }
}
