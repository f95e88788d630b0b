//! Moves that write a factor out: a bracket, a superfield, a field strength, or what an operator gives.

use super::splice::names_in;
use super::{Change, Chosen, Mover};
use crate::error::Result;
use crate::formula::{Atom, Derivatives, Expr, Item, Node, Product, Wrap};
use crate::rules::Identity;
use crate::simplify::Modulo;
use crate::term::{Coefficient, Head, Name, Orders};

impl Mover<'_> {
    /// One move for each identity, which acts on all the chosen factors that it fits.
    pub(super) fn expansions(&self, chosen: &[Chosen]) -> Result<Vec<Change>> {
        let mut changes: Vec<Change> = Vec::new();
        for own in chosen {
            let factors: Vec<&[Item]> = own.term.groups().collect();
            let mut opened = Vec::new();
            for &at in &own.factors {
                if let Some((identity, value)) = self.opened(factors[at])? {
                    opened.push((identity, at, value));
                }
            }

            while let Some(&(identity, ..)) = opened.first() {
                let alike: Vec<_> = opened.extract_if(.., |(other, ..)| *other == identity).collect();
                let site: Vec<usize> = alike.iter().map(|&(_, at, _)| at).collect();
                let mut terms = vec![own.term.clone()];
                // From the right, so that the earlier factors keep their positions.
                for (_, at, value) in alike.into_iter().rev() {
                    self.budget.record(terms.len().saturating_mul(value.terms.len()))?;
                    terms = terms.iter().flat_map(|term| self.spliced(term, &[at], value.clone())).collect();
                }
                if !matches!(identity, Identity::Leibniz | Identity::Distribute) {
                    terms = terms.into_iter().map(|term| self.settled(term)).collect();
                }

                match changes.iter_mut().find(|change| change.identity == identity) {
                    Some(change) => change.terms.push((own.position, terms)),
                    None => changes.push(Change::of_term(identity, own.position, terms).at(&site)),
                }
            }
            changes.append(&mut self.derivative_algebra(own)?);
        }
        Ok(changes)
    }

    /// `None` for a factor that is as simple as it gets.
    pub(super) fn opened(&self, factor: &[Item]) -> Result<Option<(Identity, Expr)>> {
        let [operators @ .., item] = factor else { unreachable!("a factor has an item") };
        let whole = Product::new(Coefficient::ONE, factor.to_vec());
        if let Some(term) = self.plain(&whole) {
            let is_curl = term.has(|head| matches!(head, Head::Curl(..)));
            return Ok(if is_curl { Some((Identity::FieldStrength, self.curl(operators, item))) } else { None });
        }

        // 𝒟Φⁿ = n Φⁿ⁻¹ 𝒟Φ
        if let [outer @ .., inner] = operators
            && inner.as_atom().is_some_and(Atom::is_spinor_derivative)
            && item.power > 1
            && item.as_symbol().is_some()
        {
            let items =
                vec![Item { power: item.power - 1, ..item.clone() }, inner.clone(), Item { power: 1, ..item.clone() }];
            let value = Product::new(Coefficient::integer(item.power.into()), items).into();
            let whole = if outer.is_empty() {
                value
            } else {
                Product::new(Coefficient::ONE, [outer, &[Item::bracket(Wrap::Plain, value)]].concat()).into()
            };
            return Ok(Some((Identity::Leibniz, whole)));
        }
        if let (Node::Bracket(Wrap::Plain, body), 1) = (&item.node, item.power) {
            match operators {
                [] => return Ok(Some((Identity::Distribute, body.clone()))),
                [outer @ .., inner] if inner.as_atom().is_some_and(obeys_leibniz) => {
                    let mut value = self.leibniz(inner, body);
                    if !outer.is_empty() && !value.terms.is_empty() {
                        value = Product::new(Coefficient::ONE, [outer, &[Item::bracket(Wrap::Plain, value)]].concat())
                            .into();
                    }
                    return Ok(Some((Identity::Leibniz, value)));
                }
                [..] => {}
            }
        }

        let identity = identity_of(factor);
        if self.is_in_superfields() {
            return self.opened_in_superfields(identity, whole.into());
        }
        let (mut evaluator, free) = (self.calculator.evaluator(self.budget), whole.free_indices());
        let value = evaluator.sum(&whole.into(), Orders::ALL)?;
        let written = if matches!(identity, Identity::GaugeDerivative | Identity::FieldStrength) {
            self.written(evaluator.plain(value, Modulo::Nothing, false)?.sum.terms(), &free, Derivatives::Partial)
        } else {
            let finished = evaluator.finish(value, Modulo::Nothing, &free)?;
            self.written(finished.simplified.sum.terms(), &free, finished.derivatives)
        };
        Ok(Some((identity, written)))
    }

    /// v_{mn} = ∂_m v_n − ∂_n v_m
    fn curl(&self, operators: &[Item], strength: &Item) -> Expr {
        let Some((name, barred)) = strength.as_symbol() else { unreachable!("a field strength is a symbol") };
        let name = self.scope.resolve(name, &strength.indices);

        let ports = (0..strength.indices.len()).filter(|&slot| strength.indices[slot].is_vector());
        let terms = ports.zip([1, -1]).map(|(slot, sign)| {
            let mut indices = strength.indices.clone();
            let partial = Item::atom(Atom::Partial, vec![indices.remove(slot)]);
            let potential = Item::symbol(self.scope.habitual(name, &indices), barred, indices);
            Product::new(Coefficient::integer(sign), [operators, &[partial, potential]].concat())
        });
        Expr { terms: terms.collect() }
    }

    /// Whether the operator can give anything on this item.
    pub(super) fn feels(&self, operator: &Item, item: &Item) -> bool {
        let acts_on_theta = operator.as_atom().is_some_and(Atom::acts_on_theta);
        !self.scope.is_constant(item) || acts_on_theta && Expr::from(item.clone()).names().contains(&Name::of('θ'))
    }

    /// The operator on each factor in turn. If it anticommutes, each fermion that it passes costs a sign.
    fn leibniz(&self, operator: &Item, body: &Expr) -> Expr {
        let mut sum = Expr::default();
        for mut term in body.nonzero_terms().cloned() {
            self.keep_clear(&mut term, &names_in(std::slice::from_ref(operator)));
            let mut start = 0;
            for factor in term.groups() {
                if factor.last().is_some_and(|item| self.feels(operator, item)) {
                    let mut derived = term.clone();
                    derived.items.insert(start, operator.clone());
                    derived.coefficient.negate_if(
                        self.scope.anticommutes(operator) && self.scope.is_odd_product(&term.items[..start]),
                    );
                    sum.terms.push(derived);
                }
                start += factor.len();
            }
        }
        sum
    }
}

fn obeys_leibniz(atom: Atom) -> bool {
    matches!(
        atom,
        Atom::Partial | Atom::Nabla | Atom::Variation(_) | Atom::Covariant | Atom::Supercharge | Atom::SuperNabla
    )
}

/// The step is named after the operator that acts first, or else after the bracket.
fn identity_of(factor: &[Item]) -> Identity {
    let by_operator = |item: &Item| match item.as_atom()? {
        Atom::Variation(_) => Some(Identity::Variation),
        Atom::Nabla => Some(Identity::GaugeDerivative),
        Atom::Covariant => Some(Identity::CovariantDerivative),
        Atom::Supercharge => Some(Identity::Supercharge),
        Atom::By { .. } => Some(Identity::FieldDerivative),
        _ => None,
    };

    let by_item = |item: &Item| match item.node {
        Node::Bracket(Wrap::Substitute, _) => Identity::Substitution,
        Node::Bracket(Wrap::Component(_), _) => Identity::Component,
        Node::Bracket(Wrap::Conjugate | Wrap::WithConjugate, _) => Identity::Conjugation,
        Node::Bracket(Wrap::OnShell, _) => Identity::OnShell,
        Node::Atom(Atom::Symbol { .. }) if item.indices.iter().filter(|index| index.is_vector()).count() == 2 => {
            Identity::FieldStrength
        }
        Node::Bracket(..) | Node::Atom(_) => Identity::Expand,
    };
    let [.., item] = factor else { unreachable!("a factor has an item") };
    factor.iter().rev().find_map(by_operator).unwrap_or_else(|| by_item(item))
}
