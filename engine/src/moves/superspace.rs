//! Moves that stay in superspace: the algebra of the 𝒟's, and the passage between D-terms and F-terms.

use super::splice::names_in;
use super::{Change, Chosen, Mover};
use crate::calculate::{Calculator, Form};
use crate::error::Result;
use crate::evaluate::{Derivation, Journal};
use crate::formula::{Atom, Component, Expr, Item, Node, Product, Wrap};
use crate::reduce::{Budget, Sum};
use crate::results::Reduced;
use crate::rules::Identity;
use crate::simplify::{Modulo, is_number, through};
use crate::term::{Coefficient, Height, Space};

/// More steps than this are not followed by anyone.
const MOST_STEPS: usize = 60;

impl Mover<'_> {
    pub(super) fn is_d_term(&self, wrap: Wrap) -> bool {
        wrap == Wrap::Component(Component::D) || self.is_in_d_term && wrap == Wrap::Plain
    }

    pub(super) fn is_in_superfields(&self) -> bool {
        self.calculator.form == Form::Superfields
    }

    /// What a factor is in superfields. `None` if it says that already, or if this identity leads to components.
    pub(super) fn opened_in_superfields(&self, identity: Identity, factor: Expr) -> Result<Option<(Identity, Expr)>> {
        if matches!(identity, Identity::CovariantDerivative | Identity::Supercharge | Identity::Component) {
            return Ok(None);
        }
        // A component field in the line stays one.
        if !self.scope.has_theta(&factor) && identity != Identity::Expand {
            return Ok(None);
        }
        let value = self.calculator.reduce_in_superfields(&factor, Modulo::Nothing, self.budget)?.expr();
        Ok(if self.reads_alike(&value, &factor) { None } else { Some((identity, value)) })
    }

    /// The next step of the algebra of the 𝒟's in a line, if it has one.
    pub(super) fn next_in_superspace(&self, line: &Expr) -> Result<Option<Change>> {
        for (position, term) in line.terms.iter().enumerate() {
            if let Some((at, identity, value)) = self.towards_chirality(term)? {
                return Ok(Some(Change::of_term(identity, position, self.spliced(term, &[at], value)).at(&[at])));
            }
        }
        Ok(None)
    }

    pub(super) fn derivative_algebra(&self, chosen: &Chosen) -> Result<Vec<Change>> {
        let factors: Vec<&[Item]> = chosen.term.groups().collect();
        let mut changes = Vec::new();
        for &at in &chosen.factors {
            for (identity, value) in self.of_derivatives(factors[at])? {
                changes.push(
                    Change::of_term(identity, chosen.position, self.spliced(chosen.term, &[at], value)).at(&[at]),
                );
            }
        }
        Ok(changes)
    }

    /// What the 𝒟's of one factor allow: the zeros first, and then each exchange from the innermost on.
    fn of_derivatives(&self, factor: &[Item]) -> Result<Vec<(Identity, Expr)>> {
        let Some((item, operators)) = factor.split_last() else { unreachable!("a factor has an item") };
        // ∂ commutes with them all.
        let acting: Vec<usize> = (0..operators.len())
            .filter(|&at| !matches!(operators[at].as_atom(), Some(Atom::Partial | Atom::Box)))
            .collect();
        let space = |at: usize| {
            Some(&operators[at]).filter(|own| own.as_atom() == Some(Atom::Covariant)).map(|own| own.indices[0].space())
        };

        let mut found = Vec::new();
        if let Some(&innermost) = acting.last().filter(|&&at| space(at).is_some() && item.as_atom().is_some()) {
            let alone = Product::new(Coefficient::ONE, vec![operators[innermost].clone(), item.clone()]);
            let value = self.calculator.value(&alone.into(), self.budget)?;
            if self.calculator.evaluator(self.budget).vanishes(value, Modulo::Nothing)? {
                found.push((Identity::Chirality, Expr::default()));
            }
        }
        if acting.array_windows().any(|&[a, b, c]| space(a).is_some() && space(a) == space(b) && space(b) == space(c)) {
            found.push((Identity::DerivativeCubed, Expr::default()));
        }
        for &[left, right] in acting
            .array_windows()
            .rev()
            .filter(|&&[left, right]| space(left).is_some() && space(left).map(Space::conjugate) == space(right))
        {
            found.push((Identity::Anticommutation, self.exchanged(factor, left, right)));
        }
        Ok(found)
    }

    /// {𝒟_α, 𝒟̄_α̇} = −2i σ^m_{αα̇} ∂_m, at any heights.
    fn exchanged(&self, factor: &[Item], left: usize, right: usize) -> Expr {
        let mut swapped = factor.to_vec();
        swapped.swap(left, right);

        let port = self.scope.unused_index(Space::Vector, Height::Upper, &names_in(factor));
        let mut legs = [factor[left].indices[0], factor[right].indices[0]];
        legs.sort_by_key(|leg| leg.space());
        let mut translated = factor.to_vec();
        translated.remove(right);
        translated[left] = Item::atom(Atom::Partial, vec![port.opposite()]);
        translated.insert(0, Item::atom(Atom::Sigma, vec![port, legs[0], legs[1]]));

        let conventions = self.scope.conventions();
        let coefficient = &(&Coefficient::integer(-2) * &Coefficient::I)
            * &conventions.weight(factor).over(&conventions.weight(&translated));
        Expr { terms: vec![Product::new(Coefficient::integer(-1), swapped), Product::new(coefficient, translated)] }
    }

    /// [X]_D ≃ −¼[𝒟̄²X]_F, its conjugate, and the way back. The engine gives each number, and so checks the move.
    pub(super) fn half_superspace(&self, chosen: &Chosen) -> Result<Vec<Change>> {
        let mut changes = Vec::new();
        for (at, item) in chosen
            .term
            .items
            .iter()
            .enumerate()
            .filter(|(_, item)| self.holds_selection(item) || self.selection.contains(&chosen.term.place))
        {
            let Node::Bracket(Wrap::Component(component), body) = &item.node else { continue };
            for other in self
                .other_halves(*component, body)
                .into_iter()
                .filter(|_| self.passes_derivatives(&chosen.term.items, at))
            {
                let mut term = Product::new(Coefficient::ONE, chosen.term.items.clone());
                term.items[at] = other;
                let value =
                    |term: &Product| self.calculator.value(&term.clone().into(), self.budget).map(Sum::into_terms);
                let evaluator = self.calculator.evaluator(self.budget);
                let (weights, rest) = through(
                    &[value(&term)?],
                    &value(chosen.term)?,
                    evaluator.kinematics(Modulo::TotalDerivatives),
                    self.budget,
                )?;
                if let Some(weight) = weights.get(&0).filter(|weight| rest.is_zero() && is_number(weight)) {
                    term.coefficient = weight.terms()[0].coefficient.clone();
                    changes.push(Change::of_term(Identity::HalfSuperspace, chosen.position, vec![term]));
                }
            }
        }
        Ok(changes)
    }

    fn other_halves(&self, component: Component, body: &Expr) -> Vec<Item> {
        let halves = [(Component::F, Space::AntiChiral), (Component::FBar, Space::Chiral)];
        if component == Component::D {
            let whole = body.clone().into_product();
            let half = |(component, space): (Component, Space)| {
                let wedge = self.scope.unused_index(space, space.leading_height(), &names_in(&whole.items));
                let mut items: Vec<Item> =
                    [wedge, wedge.opposite()].map(|index| Item::atom(Atom::Covariant, vec![index])).into();
                items.push(Item::bracket(Wrap::Plain, body.clone()));
                Item::bracket(Wrap::Component(component), Product::new(Coefficient::ONE, items).into())
            };
            return halves.map(half).into();
        }

        // Each term loses one square.
        let Some((_, space)) = halves.into_iter().find(|&(own, _)| own == component) else { return Vec::new() };
        let stripped = |term: &Product| {
            let is_square = |[a, b]: &[Item; 2]| {
                a.as_atom() == Some(Atom::Covariant)
                    && a.node == b.node
                    && a.indices[0].space() == space
                    && a.indices[0] == b.indices[0].opposite()
            };
            let at = term.items.array_windows().position(is_square)?;
            let mut shorter = term.clone();
            shorter.coefficient.negate_if(!term.items[at].indices[0].is_leading());
            shorter.items.drain(at..at + 2);
            Some(shorter)
        };
        let terms: Option<Vec<Product>> = body.terms.iter().map(stripped).collect();
        terms.map(|terms| Item::bracket(Wrap::Component(Component::D), Expr { terms })).into_iter().collect()
    }

    /// The first step that brings a 𝒟 closer to a superfield that it kills: on which factor, why, and what that becomes.
    fn towards_chirality(&self, term: &Product) -> Result<Option<(usize, Identity, Expr)>> {
        for (at, factor) in term.groups().enumerate() {
            let item = &factor[factor.len() - 1];
            let has_derivative = factor.iter().any(|own| own.as_atom().is_some_and(Atom::is_spinor_derivative));
            let opens = matches!(item.node, Node::Bracket(Wrap::Plain, _)) && item.power == 1
                || has_derivative && item.as_symbol().is_some() && item.power > 1;
            if opens
                && let Some((identity @ (Identity::Leibniz | Identity::Distribute), value)) = self.opened(factor)?
            {
                return Ok(Some((at, identity, value)));
            }

            // An exchange helps if the 𝒟 that it moves inwards kills the superfield.
            for (identity, value) in self.of_derivatives(factor)? {
                let moved_in = value
                    .terms
                    .first()
                    .and_then(|swapped| swapped.items.iter().zip(factor).rfind(|(new, old)| new != old));
                let kills = |operator: &Item| -> Result<bool> {
                    Ok(!self.of_derivatives(&[operator.clone(), item.clone()])?.is_empty())
                };
                if moved_in.map_or(Ok(true), |(operator, _)| kills(operator))? {
                    return Ok(Some((at, identity, value)));
                }
            }
        }
        Ok(None)
    }
}

impl Calculator {
    /// The same result as [`Self::reduce_in_superfields`], with the moves that lead towards it.
    pub fn derive_in_superfields(&self, expr: &Expr, modulo: Modulo, budget: &Budget) -> Result<(Derivation, Reduced)> {
        let result = self.reduce_in_superfields(expr, modulo, budget)?;
        let mut journal = Journal::new(result.scope(), expr.free_indices());
        let line = self.by_derivative_algebra(expr, Some(&mut journal), budget)?;
        journal.push(Identity::Superfields, line, result.expr());
        Ok((journal.derivation, result))
    }

    /// The expression once Leibniz's rule has opened its brackets, and each 𝒟 has gone to what it kills.
    pub(crate) fn by_derivative_algebra(
        &self,
        expr: &Expr,
        mut journal: Option<&mut Journal>,
        budget: &Budget,
    ) -> Result<Expr> {
        let (mut line, mut position, mut steps) = (expr.clone(), 0, 0);
        self.with_mover(expr, &[], &[], budget, |mover| {
            while position < line.terms.len() && steps < MOST_STEPS {
                let term = line.terms[position].clone();
                let Some((at, identity, value)) = mover.towards_chirality(&term)? else {
                    position += 1;
                    continue;
                };
                let terms = mover.spliced(&term, &[at], value);
                steps += 1;
                if let Some(journal) = &mut journal {
                    let start: usize = term.groups().take(at).map(<[Item]>::len).sum();
                    let marked = (start..).take(term.groups().nth(at).map_or(0, <[Item]>::len)).collect();
                    journal.push_at(identity, term.into(), marked, Expr { terms: terms.clone() });
                }
                line.terms.splice(position..=position, terms);
            }
            Ok(())
        })?;
        Ok(line)
    }
}
