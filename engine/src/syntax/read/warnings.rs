//! Spellings whose reading is documented, but which physicists also use for something else. Each warning names both
//! readings, and how to write each. Those that a drawing shows too are in `formula/warn.rs`.

use super::cursor::Parser;
use super::open::{Open, as_number};
use super::reach::is_waiting;
use super::scripts::{Script, Sign};
use super::symbol::Written;
use crate::error::{Place, Warning};
use crate::formula::{
    Atom, Component, DeclaredFunction, Expr, FunctionForm, Item, Meaning, Node, Wrap, has_row_and_column,
};
use crate::syntax::tex::{Bracket, Token};
use crate::term::{Coefficient, Index, Name, Symmetry};

impl Parser<'_> {
    /// After a function that is not followed by its declared arguments.
    pub(super) fn note_bare_function(&mut self, written: &Written, declared: &DeclaredFunction, indices: &[Index]) {
        let is_set_apart = [r"\,", r"\;", r"\ ", r"\:", "~"].iter().any(|space| self.gap().contains(space));
        let mut bracket = self.rest().take(self.bracket_length());
        // The bracket of P_{ij}(ψ_iψ_j) can only be a factor.
        let is_contracted = bracket.any(|token| indices.iter().any(|index| token == Token::Letter(index.letter())));
        if self.peek() != Some(Token::Open(Bracket::Round)) || is_set_apart || is_contracted {
            self.bare_functions.push(written.place);
            return;
        }

        let (name, argument) = (written.name, &declared.arguments[0]);
        let own = if argument.name == argument.lowest {
            name.to_string()
        } else {
            format!("{name}({})", arguments(declared))
        };
        let cause = format!("the bracket after ${name}$ is read as a factor, not as its argument");
        let hint = format!(
            r"write {name}\,(…) for the product, and {own}|_{{{} \to …}} for the function at another argument",
            argument.name
        );
        self.warn(written.place, cause, hint);
    }

    /// A function without arguments is its lowest component, which has no θ for `[…]_F` or 𝒟 to find.
    pub(super) fn warn_of_bare_functions(&mut self, expr: &Expr, wants_theta: bool) {
        for group in expr.terms.iter().flat_map(|term| term.groups()) {
            let [operators @ .., item] = group else { unreachable!("a group has an item") };
            let wants_theta = wants_theta || operators.iter().any(|own| own.as_atom().is_some_and(Atom::acts_on_theta));

            match &item.node {
                Node::Bracket(Wrap::Component(component), body) => {
                    self.warn_of_bare_functions(body, *component != Component::Lowest)
                }
                Node::Bracket(_, body) => self.warn_of_bare_functions(body, wants_theta),
                Node::Atom(Atom::Function(function)) if wants_theta && function.form == FunctionForm::Lowest => {
                    let Some(Meaning::Function(declared)) = self.scope.meaning(function.name) else { continue };
                    let is_of_superfields = declared.arguments.iter().all(|own| own.name != own.lowest);
                    if is_of_superfields && self.bare_functions.iter().any(|bare| bare.start == item.place.start) {
                        let name = function.name;
                        let cause = format!(
                            r"${name}$ alone is read as its lowest component, which has no $\theta$, not as the superfield"
                        );
                        let hint = format!(
                            "write {name}({}) for the superfield, or {name}({}) for the component",
                            arguments(&declared),
                            lowest(&declared)
                        );
                        self.warnings.push(Warning::new(item.place, cause, hint));
                    }
                }
                Node::Atom(_) => {}
            }
        }
    }

    /// Of a symbol that has a dagger beside its indices.
    pub(super) fn warn_of_dagger(&mut self, symbol: &Item, start: Place) {
        let name = match symbol.as_atom() {
            Some(Atom::Symbol { name, .. }) => name,
            Some(Atom::Colour) => Name::of('T'),
            Some(_) | None => return,
        };
        if has_row_and_column(&symbol.indices) && self.scope.representation(name).symmetry != Symmetry::Symmetric {
            let cause = format!(
                r"${name}^\dagger_{{ij}}$ is read as the conjugate of the entry ${name}_{{ij}}$, not as an entry of the Hermitian conjugate"
            );
            let hint = format!(
                r"write {name}^*_{{ij}} for the first, and {name}^*_{{ji}} or ({name}^\dagger)_{{ij}} for the second"
            );
            self.warn(start, cause, hint);
        }
    }

    /// `(T^a)^*_{ij}`
    pub(super) fn warn_of_starred_matrix(&mut self, factor: &Open<Item>, scripts: &[Script], start: Place) {
        let is_of_group = factor.lines.iter().any(|line| line.is_matrix() && line.space.group().is_some());
        let mut after_star = scripts.iter().skip_while(|script| **script != Script::Conjugate(Sign::Star));
        if is_of_group && after_star.any(|script| script.index().is_some_and(Index::is_internal)) {
            let cause = r"$(X)^*_{ij}$ is read as an entry of the Hermitian conjugate, not as the conjugate of the entry $X_{ij}$";
            self.warn(start, cause, r"write (X)^\dagger_{ij} for the first, and ((X)_{ij})^* for the second");
        }
    }

    pub(super) fn warn_of_nabla_squared(&mut self, start: Place) {
        let cause = r"$\nabla^2$ is read as $\nabla^m\nabla_m$, not as the square of a spinor derivative";
        self.warn(start, cause, r"write \nabla^m\nabla_m for the first, and \nabla^\alpha\nabla_\alpha for the second");
    }

    /// After a δ with no script, which is read as a variation.
    pub(super) fn warn_of_delta_function(&mut self, start: Place) {
        let is_coordinate = |token: Token| ['θ', 'x', 'y'].map(Token::of).contains(&token);
        let mut inside = self.rest().take(self.bracket_length()).skip(1).filter(|&token| token != Token::Bar);
        if self.peek() != Some(Token::Open(Bracket::Round)) || !inside.next().is_some_and(is_coordinate) {
            return;
        }

        // δ(θψ) has a field to vary.
        let is_field = |token: Token| {
            let Token::Letter(letter) = token else { return false };
            self.scope.signature(Name::new(letter, Default::default(), None)).is_some_and(|own| !own.constant)
        };
        if !inside.any(is_field) {
            let cause = r"this is zero, since $\delta$ is read as a variation, not as a $\delta$-function";
            self.warn(start, cause, r"write \delta^{(2)}(\theta), or \theta_\alpha for the δ-function of one component; \delta_\xi is the variation");
        }
    }

    pub(super) fn warn_of_power_of_e(&mut self, exponent: &Item, start: Place) {
        let is_even =
            |number: Coefficient| matches!(number.as_small(), Some((whole, 1, 0)) if whole != 0 && whole % 2 == 0);
        if as_number(exponent).is_some_and(is_even) {
            let cause = "$e$ is read as the base of the exponential, not as a coupling";
            self.warn(start, cause, r"declare e : real constant for the coupling, or write \exp(…)");
        }
    }

    /// At the star of `v_{mn}\star v^{mn}`.
    pub(super) fn warn_of_star_before_strength(&mut self) {
        let start = self.here();
        let precedes_strength = self.look(|parser| {
            let next = if parser.eat(Token::Star) {
                parser.head().and_then(|head| parser.with_scripts(head)).ok()
            } else {
                None
            };
            next.is_some_and(|next| {
                next.count(Index::is_vector) == 2
                    && parser.scope.field(parser.scope.resolve(next.name, &next.indices)).is_some()
            })
        });
        if precedes_strength {
            let cause = "the star before this field strength is read as a product, not as the dual";
            self.warnings.push(Warning::new(
                start,
                cause,
                r"write \mathrm{dual}(v^{mn}) for the dual; a product needs no sign",
            ));
        }
    }

    /// After `[X, Y]` or `\{X, Y\}`. Without a matrix or an operator in each, only the signs of fermions are left.
    pub(super) fn warn_of_trivial_commutator(&mut self, pair: &[Open<Item>; 2], subtracts: bool, start: Place) {
        let is_plain = |factor: &Open<Item>| factor.is_closed() && !is_waiting(&factor.value);
        let are_fermions = pair.iter().all(|factor| self.scope.anticommutes(&factor.value));
        if pair.iter().all(is_plain) && subtracts != are_fermions {
            let cause = "this is zero, since its two entries are read as ordinary fields, not as matrices or operators";
            self.warn(
                start,
                cause,
                r"declare them with an adjoint index, as in \Phi^a : chiral superfield, and leave that index out",
            );
        }
    }
}

fn arguments(declared: &DeclaredFunction) -> String {
    listed(declared.arguments.iter().map(|own| (own.name, own.barred)), r"^\dagger")
}

fn lowest(declared: &DeclaredFunction) -> String {
    listed(declared.arguments.iter().map(|own| (own.lowest, own.barred)), "^*")
}

fn listed(names: impl Iterator<Item = (Name, bool)>, conjugation: &str) -> String {
    let spelled = |(name, barred): (Name, bool)| format!("{name}{}", if barred { conjugation } else { "" });
    names.map(spelled).collect::<Vec<_>>().join(", ")
}
