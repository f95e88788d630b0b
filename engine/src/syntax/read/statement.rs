//! Whole statements: definitions, relations and lone expressions.

use super::chain::{add, loose_end, name_unwritten};
use super::cursor::Parser;
use super::open::Open;
use super::reach::{feed, is_waiting};
use crate::error::{Error, Place, Result, Warning};
use crate::formula::{Atom, Declaration, Declared, Defined, Expr, Formula, Item, Meaning, Multiplet, MultipletKind};
use crate::formula::{Product, Relation, Statement, TEST_SUPERFIELD};
use crate::syntax::tex::{Bracket, Token};
use crate::term::{Accent, Height, Index, Name, Word};

impl Parser<'_> {
    pub fn statement(&mut self) -> Result<Statement> {
        let start = self.here();
        let statement = if self.keyword("convention") {
            let declared = self.convention(start)?;
            Statement::Declaration(Declaration { declared, place: self.since(start) })
        } else if self.rest().any(|token| token == Token::Colon) {
            Statement::Declaration(self.declaration()?)
        } else if let Some(definition) = self.definition()? {
            Statement::Formula(definition)
        } else {
            Statement::Formula(self.formula(None, false)?)
        };
        self.refuse_open_index_bracket()?;
        Ok(statement)
    }

    fn convention(&mut self, start: Place) -> Result<Declared> {
        if let Some(normalisation) = self.normalisation() {
            return Ok(normalisation);
        }

        let equation = self.formula(None, true)?;
        if equation.relations.is_empty() {
            return self.refuse(start, "a convention is an equation", r"write convention : \sigma^{mn} = …");
        }
        Ok(Declared::Convention(Box::new(equation), std::mem::take(&mut self.squares)))
    }

    /// `X := …`; also `X \equiv …` and `X = …` where X is new.
    fn definition(&mut self) -> Result<Option<Formula>> {
        let start = self.here();
        let beginning = self.checkpoint();
        let is_explicit = self.rest().any(|token| token == Token::Define);
        let mut is_at_y = false;
        let left = self.attempt(|parser| {
            let written = parser.head().and_then(|head| parser.with_scripts(head)).ok()?;
            is_at_y = parser.rest().take(2).eq([Token::Open(Bracket::Round), Token::of('y')]);

            let has_point = parser.coordinates().ok()?.is_some();
            let listed = if is_explicit && !has_point { parser.symbol_list() } else { None };

            let sign = parser
                .peek()
                .filter(|sign| matches!(sign, Token::Define | Token::Equiv | Token::Relation(Relation::Equal)))?;
            parser.at += 1;
            let is_bare = !written.barred && written.power == 1.into() && written.arguments.is_empty();
            if is_bare { Some((written, listed, sign)) } else { None }
        });
        let Some((written, listed, sign)) = left.filter(|&(.., sign)| sign == Token::Define || !is_explicit) else {
            if !is_explicit {
                return Ok(None);
            }
            let hint =
                r"the left of := is one letter without a bar, with its label and indices: K, L_1, X_\alpha, P(\Phi)";
            return self.refuse(start, "this cannot be given a definition", hint);
        };

        let parameters = self.parameters(listed.unwrap_or_default(), written.place)?;
        let mut defined = Defined { name: written.name, indices: written.indices, parameters, place: written.place };
        let labelled = with_letters_as_label(&defined);
        let is_new = |defined: &Defined| sign == Token::Define || self.is_new(defined, sign);
        let (is_new_as_written, is_new_with_label) = (is_new(&defined), labelled.as_ref().is_some_and(is_new));
        if !is_new_as_written && !is_new_with_label {
            self.go_back(beginning);
            return Ok(None);
        }

        let (mut formula, ends) = self.formula_with_ends(Some(&defined), false)?;
        let has_no_vector_index = formula.first.nonzero_terms().next().is_some()
            && !formula.first.free_indices().iter().any(|index| index.is_vector());
        match labelled.filter(|_| is_new_with_label && has_no_vector_index) {
            Some(labelled) => defined = labelled,
            None if is_new_as_written => {}
            None => {
                self.go_back(beginning);
                return Ok(None);
            }
        }
        if is_explicit && is_at_y && defined.parameters.is_empty() && formula.first.names().contains(&Name::of('y')) {
            let cause = "the $y$ after this name is read as its point, not as a parameter";
            formula.readings.push(Warning::new(defined.place, cause, "give the parameter another letter"));
        }
        // A row, a column or a matrix gets the indices that its value leaves unwritten.
        defined.indices.extend(ends);
        formula.place = start.to(formula.place);
        formula.defines = Some(defined);
        Ok(Some(formula))
    }

    /// Whether `=` or `\equiv` after this name can only define it.
    fn is_new(&self, defined: &Defined, sign: Token) -> bool {
        let name = defined.name;
        let is_operator = name.letter.character() == 'Q' && !name.has_subscript() || name.letter.character() == 'D';
        // T^e_{ij} with an undeclared e is a slip. With no colour index at all, f_{mnk} may be a new tensor.
        let is_colour_with_a_slip = defined.indices.iter().any(|index| index.space().group().is_some())
            && self.undeclared_colour(name, &defined.indices, defined.place).is_some();
        let is_invariant = name.accent == Accent::None
            && ("iσηδε".contains(name.letter.character())
                || self.colour_atom(name, &defined.indices).is_some()
                || is_colour_with_a_slip);
        let is_exponential = name == Name::of('e') && defined.indices.iter().any(|own| own.height() == Height::Upper);
        match self.scope.meaning(self.scope.resolve(name, &defined.indices)) {
            None => !is_operator && !is_invariant && !is_exponential && name.letter.character() != 'θ',
            Some(Meaning::Definition { .. }) => sign == Token::Equiv,
            // V_{WZ} and V_F are rather names of their own than more vector superfields.
            Some(Meaning::Superfield(_) | Meaning::SuperStrength(_)) => {
                name.word.is_some() && !self.scope.declares(name) && defined.indices.is_empty()
            }
            Some(Meaning::Field(..) | Meaning::Component(..) | Meaning::Function(_)) => false,
        }
    }

    pub(super) fn formula(&mut self, defined: Option<&Defined>, is_convention: bool) -> Result<Formula> {
        Ok(self.formula_with_ends(defined, is_convention)?.0)
    }

    /// Also the names that its open ends are given.
    fn formula_with_ends(&mut self, defined: Option<&Defined>, is_convention: bool) -> Result<(Formula, Vec<Index>)> {
        let start = self.here();
        let mut terms = self.terms(true)?;
        let mut lengths = vec![terms.len()];
        let mut relations = Vec::new();
        loop {
            self.warn_of_factorial();
            match self.peek() {
                Some(Token::Relation(relation)) => relations.push(relation),
                Some(Token::Equiv) => relations.push(Relation::Equal),
                Some(_) => return Err(self.unexpected("a factor, a sign or a relation")),
                None => break,
            }
            self.at += 1;
            let mut side = self.terms(true)?;
            lengths.push(side.len());
            terms.append(&mut side);
        }

        // A relation may leave any chain open, and a definition a matrix. Their sides then share their ends.
        let is_loose = |term: &&Open<Product>| match (term.ends.len(), defined) {
            (0, _) | (2, Some(_)) => false,
            (_, Some(_)) => true,
            (_, None) => relations.is_empty(),
        };
        if let Some(open) = terms.iter().find(is_loose) {
            return Err(loose_end(&open.value));
        }
        for term in &terms {
            refuse_lone_derivative(&term.value)?;
        }
        if defined.is_none() {
            self.adopt_names(&mut terms);
        }
        if !relations.is_empty() && defined.is_none() {
            self.supply_operand(&mut terms, is_convention)?;
        }

        let mut all = add(terms)?;
        let mut ends = all.all_ends();
        if !ends.is_empty() {
            ends = name_unwritten(&mut all.value.terms, Some(&ends), self.scope.alphabet());
        }
        for term in all.value.terms.chunks_mut(1) {
            name_unwritten(term, None, self.scope.alphabet());
        }

        self.warn_of_bare_functions(&all.value, false);

        let mut terms = all.value.terms.into_iter();
        let mut sides = lengths.into_iter().map(|length| Expr { terms: terms.by_ref().take(length).collect() });
        let Some(first) = sides.next() else { unreachable!("a formula has a first side") };
        let relations = relations.into_iter().zip(sides).collect();
        let readings = std::mem::take(&mut self.warnings);
        Ok((Formula { defines: None, first, relations, readings, place: self.since(start) }, ends))
    }

    /// Both sides of an identity between operators act on a general superfield.
    fn supply_operand(&mut self, terms: &mut [Open<Product>], is_convention: bool) -> Result<()> {
        let waits = |term: &Open<Product>| term.value.items.last().is_some_and(is_waiting);
        let Some(place) = terms.iter().find(|term| waits(term)).map(|term| term.value.place) else { return Ok(()) };
        let atoms: Vec<Atom> = terms
            .iter()
            .flat_map(|term| {
                Expr::from(term.value.clone()).all_items().into_iter().filter_map(Item::as_atom).collect::<Vec<_>>()
            })
            .collect();

        let needs_a_field =
            |atom: &Atom| *atom == Atom::Nabla || matches!(atom, Atom::By { name, .. } if *name != Name::of('θ'));
        let operand = if !atoms.iter().any(needs_a_field) && !self.scope.declares(TEST_SUPERFIELD) {
            TEST_SUPERFIELD
        } else if is_convention {
            self.scope.usual_components(MultipletKind::Chiral)[Multiplet::LOWEST]
        } else {
            return Err(Error::input(
                place,
                "this operator has nothing to act on",
                "put a field after it, on both sides",
            ));
        };

        for term in terms {
            if let Some(pair) = term.value.items.windows(2).find(|pair| pair[0].is_operator() && !is_waiting(&pair[1]))
            {
                let cause = "among operators, this could act on the next factor alone or on all that follows";
                return Err(Error::input(pair[0].place, cause, "write a commutator, or put a field after both sides"));
            }
            let item = Item::symbol(operand, false, Vec::new()).at(term.value.place);
            feed(&mut term.value, &[item])?;
        }
        Ok(())
    }
}

/// `V_F` and `L_{kin}` with their letters as a label, unless those look like vector indices.
fn with_letters_as_label(defined: &Defined) -> Option<Defined> {
    let is_letter = |index: &&Index| index.is_vector() && index.height() == Height::Lower && index.number().is_none();
    let letters: String = defined.indices.iter().filter(is_letter).map(|index| index.letter().character()).collect();
    if defined.name.word.is_some() || letters.len() < 3 && letters.contains(['m', 'n', 'k', 'l', 'p', 'q', 'r', 's']) {
        return None;
    }
    let indices = defined.indices.iter().filter(|index| !is_letter(index)).copied().collect();
    Some(Defined { name: Name { word: Some(Word::new(&letters)?), ..defined.name }, indices, ..defined.clone() })
}

/// A ∂ without an index has to be contracted with another, or squared.
fn refuse_lone_derivative(term: &Product) -> Result<()> {
    if term.free_indices().iter().any(|index| index.is_vector() && index.is_summed()) {
        let hint = r"write \partial_m; only in (\partial A)^2 and \partial A\,\partial F can the index be left out";
        return Err(Error::input(
            term.place,
            "a derivative here has no index, and nothing to be contracted with",
            hint,
        ));
    }
    Ok(())
}
