//! The conventions that the reader itself has to know: θ² = c θθ, 𝒟² = c 𝒟𝒟, and tr TᵃTᵇ = c δᵃᵇ.
//!
//! Other `convention :` lines are fitted by calculating. These are recognised by their form.

use super::cursor::Parser;
use super::open::{Open, number};
use crate::error::{Place, Result};
use crate::formula::{Atom, Choice, Declaration, Declared, Expr, Formula, Item, Relation, Scope, Statement};
use crate::syntax::tex::Token;
use crate::term::{Coefficient, GaugeGroup, Size, Space};

impl Parser<'_> {
    /// A contracted pair that was written as a square, times the number that makes it that square.
    pub(super) fn normalised(&mut self, choice: Choice, pair: Open<Item>, start: Place) -> Result<Open<Item>> {
        self.squares.push(choice);
        let factor = self.scope.conventions().value(choice);
        if factor == Coefficient::ONE { Ok(pair) } else { self.bracketed(vec![number(factor, start), pair], start) }
    }

    /// The rest of a `convention :` line, if it says which option a normalisation has.
    pub(super) fn normalisation(&mut self) -> Option<Declared> {
        /// No such equation has more tokens, and a longer one is not read over and over.
        const LONGEST: usize = 60;
        if self.rest().count() > LONGEST {
            return None;
        }

        let scope = self.with_colour_indices()?;
        for choice in Choice::NORMALISATIONS {
            let holds = |&option: &usize| {
                let mut scope = scope.clone();
                scope.set_conventions(scope.conventions().with(choice, option));
                let mut trial = self.in_scope(&scope);
                trial.in_normalisation = true;
                trial.formula(None, true).is_ok_and(|equation| is_identity(&equation, &scope))
            };
            // An equation that holds with every option says nothing of this choice.
            if let [option] = (0..choice.options()).filter(holds).collect::<Vec<_>>()[..] {
                self.at = self.tokens.len();
                return Some(Declared::Option(choice, option));
            }
        }
        None
    }

    /// Conventions stand above all declarations, so the letters on T are taken for adjoint indices here.
    fn with_colour_indices(&self) -> Option<Scope> {
        let mut tokens = self.rest().filter(|token| token.nesting() == 0 && !matches!(token, Token::Up | Token::Down));
        let mut letters = Vec::new();
        while tokens.any(|token| token == Token::of('T')) {
            if let Some(Token::Letter(letter)) = tokens.next() {
                letters.push(letter);
            }
        }

        let mut scope = self.scope.clone();
        if !letters.is_empty() {
            let declared = Declared::Indices(letters, Space::Adjoint(GaugeGroup { size: Size::Number(3), tag: None }));
            scope.admit(&Statement::Declaration(Declaration { declared, place: self.here() })).ok()?;
        }
        Some(scope)
    }
}

/// What a side of such an equation is a multiple of.
#[derive(PartialEq)]
enum Unit {
    /// Two of these, contracted in standard order.
    Pair(Atom, Space),
    Delta,
}

fn is_identity(equation: &Formula, scope: &Scope) -> bool {
    let [(Relation::Equal, right)] = &equation.relations[..] else { return false };
    let left = multiple(&equation.first, scope);
    left.is_some() && left == multiple(right, scope) && scope.faults(equation).is_empty()
}

fn multiple(side: &Expr, scope: &Scope) -> Option<(Unit, Coefficient)> {
    let [term] = &side.terms[..] else { return None };
    let mut coefficient = term.coefficient.clone();
    let atoms: Vec<Atom> = term.items.iter().map(Item::as_atom).collect::<Option<_>>()?;

    match atoms[..] {
        [Atom::Delta] => Some((Unit::Delta, coefficient)),
        [Atom::Colour, Atom::Colour] if term.free_indices().len() == 2 => {
            Some((Unit::Delta, &coefficient * &scope.conventions().value(Choice::Trace)))
        }
        // Two operators are followed by what they act on.
        [first, second] | [first @ (Atom::Covariant | Atom::Supercharge), second, _] if first == second => {
            let (&[left], &[right]) = (&term.items[0].indices[..], &term.items[1].indices[..]) else { return None };
            // θ_α θ^α = −θ^α θ_α
            coefficient.negate_if(!left.is_leading());
            if left.is_spinor() && right == left.opposite() {
                Some((Unit::Pair(first, left.space()), coefficient))
            } else {
                None
            }
        }
        _ => None,
    }
}
