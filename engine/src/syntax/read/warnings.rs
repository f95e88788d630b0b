//! Spellings whose reading is documented, but which physicists also use for something else. Each warning names both
//! readings, and how to write each. Those that a drawing shows too are in `formula/warn.rs`.

use super::cursor::Parser;
use super::open::{Open, Spanned, as_number};
use super::reach::{innermost, is_waiting};

use super::symbol::Written;
use crate::error::{Place, Warning};
use crate::formula::{
    Atom, Component, DeclaredFunction, Expr, FunctionForm, Item, Meaning, Node, Slot, Wrap, has_row_and_column,
};
use crate::syntax::tex::{Bracket, Token};
use crate::term::{Coefficient, Index, Name, Space, Symmetry};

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

    /// The m_r² and the |A_r|² of `m_r^2|A_r|^2` are each a sum, where one sum over both may be meant.
    pub(super) fn warn_of_separate_sums(&mut self, factors: &[Spanned]) {
        let flavours = |item: &Item| -> Vec<Index> {
            let whole = Expr::from(item.clone());
            let all = whole.all_items().into_iter().flat_map(|inner| inner.indices.clone());
            all.filter(|index| matches!(index.space(), Space::Flavour(_)) && !index.is_summed()).collect()
        };

        for (at, (factor, span)) in factors.iter().enumerate() {
            let (item, first) = (&factor.value, self.tokens[span.start].0);
            let is_squared_symbol =
                item.power == 2 && matches!(first, Token::Letter(_) | Token::Bar | Token::Accent(_));
            if !is_squared_symbol && first != Token::Pipe {
                continue;
            }

            // In |y_{rst} A_s A_t|², only r is summed by the square.
            let own = flavours(item);
            let copies = if first == Token::Pipe { 2 } else { 1 };
            let is_summed_by_square =
                |index: &&Index| own.iter().filter(|other| other.meets(**index)).count() == copies;
            let is_elsewhere = |index: &&Index| {
                let mut others = factors.iter().enumerate().filter(|(other, _)| *other != at);
                let is_higher_power = first == Token::Pipe && item.power != 1;
                is_higher_power
                    || others.any(|(_, (other, _))| flavours(&other.value).iter().any(|far| far.meets(**index)))
            };

            let unbound = own.iter().filter(|index| !self.bound.contains(&index.letter()));
            if let Some(r) = unbound.filter(is_summed_by_square).find(is_elsewhere) {
                let cause =
                    format!("the index ${r}$ is read as summed within this square alone, not over the whole term");
                let hint = format!(r"write \sum_{r} before the term for one sum, or give each sum a letter of its own");
                self.warnings.push(Warning::new(item.place, cause, hint));
            }
        }
    }

    /// `\frac{\partial}{\partial\psi^\alpha}\psi\psi`, where a later factor has the variable too.
    pub(super) fn warn_of_short_reach(&mut self, factors: &[Spanned]) {
        for (at, [(operator, _), (operand, span)]) in factors.array_windows().enumerate() {
            let Some(Atom::By { name, .. }) = innermost(&operator.value).filter(|atom| !atom.acts_on_theta()) else {
                continue;
            };
            let is_bracketed = matches!(self.tokens[span.start].0, Token::Open(_));
            let holds_variable = |(later, _): &Spanned| {
                !is_waiting(&later.value)
                    && Expr::from(later.value.clone()).names().into_iter().any(|held| self.scope.may_hold(held, name))
            };

            if !is_bracketed && !is_waiting(&operand.value) && factors[at + 2..].iter().any(holds_variable) {
                let cause = format!(
                    "the derivative by ${name}$ is read as acting on the next factor alone, not on all that follows"
                );
                self.warnings.push(Warning::new(operand.value.place, cause, "put a bracket around what it acts on"));
            }
        }
    }

    /// After a field, before the bracket of `A(0)`.
    pub(super) fn warn_of_number_as_point(&mut self, start: Place) {
        let length = self.bracket_length();
        let mut inside = self.rest().take(length).filter(|token| token.nesting() == 0);
        if self.touches() && inside.all(|token| matches!(token, Token::Digit(_) | Token::Point | Token::Comma)) {
            let cause = "the number in this bracket is read as a factor, not as the point at which the field is taken";
            self.warn(start, cause, r"put a factor in front; for a value at one point, declare a constant");
        }
    }

    /// `H_1`, where H has an index that is left out and that the 1 could be.
    pub(super) fn warn_of_label_as_entry(&mut self, written: &Written) {
        let (name, unlabelled) = (written.name, Name { label: None, ..written.name });
        let Some(label) = name.label.filter(|_| !self.scope.declares(name) && self.scope.declares(unlabelled)) else {
            return;
        };
        let could_be_it =
            |slot: &Slot| slot.space.has_matrices() && written.indices.iter().all(|index| index.space() != slot.space);

        if self.scope.slots(unlabelled).iter().any(could_be_it) {
            let cause = format!(
                "the {label} of ${name}$ is read as the label of another field, not as an entry of ${unlabelled}$"
            );
            self.warn(
                written.place,
                cause,
                format!("declare {name} for another field; single entries cannot be taken"),
            );
        }
    }

    /// `A^*` of an adjoint field without its index.
    pub(super) fn warn_of_starred_adjoint(&mut self, name: Name, place: Place) {
        let cause = format!(
            r"${name}^*$ is read as the matrix ${name}^{{*a}}T^a$, which is the Hermitian conjugate, not as the entrywise one"
        );
        self.warn(place, cause, format!(r"write {name}^\dagger for the first, and ({name}^aT^a)^* for the second"));
    }

    /// At the `!=` of `3!=6`.
    pub(super) fn warn_of_factorial(&mut self) {
        let follows_digit = self.at > 0 && matches!(self.tokens[self.at - 1].0, Token::Digit(_)) && self.touches();
        if follows_digit && self.next_text() == "!=" {
            let cause = r"this is read as $\neq$, not as a factorial and an equals sign";
            self.warnings.push(Warning::new(self.here(), cause, r"write \neq, or leave a space after the factorial"));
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
