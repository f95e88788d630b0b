//! Polynomials in the components of fields, some of which anticommute.

use super::number::Number;
use super::variable::{Known, Variable};
use std::cell::Cell;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial(pub BTreeMap<Vec<Known>, Number>);

thread_local!(static MOST_SCALARS: Cell<usize> = const { Cell::new(usize::MAX) });

fn scalars(variables: &[Known]) -> usize {
    variables.iter().filter(|variable| variable.is_scalar()).count()
}

/// Calculates with products that drop what has more than `order` scalars A. Neither a product nor ∂ has fewer than its
/// parts, so all the rest is right.
pub fn up_to_order<T>(order: usize, calculate: impl FnOnce() -> T) -> T {
    let before = MOST_SCALARS.replace(order);
    let result = calculate();
    MOST_SCALARS.set(before);
    result
}

impl From<Variable> for Polynomial {
    fn from(variable: Variable) -> Self {
        Polynomial::monomial(Number::ONE, vec![variable])
    }
}

impl Polynomial {
    pub fn constant(value: Number) -> Polynomial {
        Polynomial::monomial(value, Vec::new())
    }

    pub fn monomial(value: Number, variables: Vec<Variable>) -> Polynomial {
        let mut polynomial = Polynomial::default();
        polynomial.insert(value, variables.into_iter().map(Known::from).collect());
        polynomial
    }

    pub fn monomials(&self) -> impl Iterator<Item = (Vec<Variable>, Number)> {
        self.0.iter().map(|(known, &value)| (known.iter().map(|known| known.variable()).collect(), value))
    }

    /// Only the monomials that are `wanted`.
    pub fn filtered(mut self, wanted: impl Fn(&[Variable]) -> bool) -> Polynomial {
        self.0.retain(|known, _| wanted(&known.iter().map(|known| known.variable()).collect::<Vec<_>>()));
        self
    }

    /// Sorting costs a sign for each pair of odd variables that is out of order.
    fn insert(&mut self, mut value: Number, mut variables: Vec<Known>) {
        for (at, first) in variables.iter().enumerate().filter(|(_, first)| first.is_odd()) {
            for second in variables[at + 1..].iter().filter(|second| second.is_odd()) {
                if first == second {
                    return;
                }
                value = if first > second { -value } else { value };
            }
        }
        variables.sort_unstable();
        self.add(value, variables);
    }

    fn add(&mut self, value: Number, sorted: Vec<Known>) {
        match self.0.entry(sorted) {
            Entry::Vacant(_) if value == Number::ZERO => {}
            Entry::Vacant(place) => _ = place.insert(value),
            Entry::Occupied(held) if *held.get() == -value => _ = held.remove(),
            Entry::Occupied(mut held) => *held.get_mut() = *held.get() + value,
        }
    }

    pub fn plus(mut self, other: Polynomial) -> Polynomial {
        for (variables, value) in other.0 {
            self.add(value, variables);
        }
        self
    }

    pub fn scaled(mut self, by: Number) -> Polynomial {
        self.0.retain(|_, value| {
            *value = *value * by;
            *value != Number::ZERO
        });
        self
    }

    pub fn times(&self, other: &Polynomial) -> Polynomial {
        let (mut result, most) = (Polynomial::default(), MOST_SCALARS.get());
        let counted: Vec<_> = other.0.iter().map(|(right, &b)| (scalars(right), right, b)).collect();
        for (left, &a) in &self.0 {
            let own = scalars(left);
            for &(_, right, b) in counted.iter().filter(|(count, ..)| own + count <= most) {
                result.insert(a * b, [&left[..], right].concat());
            }
        }
        result
    }

    fn map(&self, change: impl Fn(&[Variable], Number) -> Vec<(Number, Vec<Variable>)>) -> Polynomial {
        let mut result = Polynomial::default();
        for (value, variables) in self.monomials().flat_map(|(variables, value)| change(&variables, value)) {
            result.insert(value, variables.into_iter().map(Known::from).collect());
        }
        result
    }

    pub fn conjugate(&self) -> Polynomial {
        self.map(|variables, value| {
            vec![(value.conjugate(), variables.iter().rev().map(|variable| variable.conjugate()).collect())]
        })
    }

    /// ∂/∂x^m
    pub fn partial(&self, m: usize) -> Polynomial {
        let mut result = Polynomial::default();
        for (variables, &value) in &self.0 {
            for (at, variable) in variables.iter().enumerate() {
                let Some(derivative) = variable.partial(m) else { continue };
                let mut variables = variables.clone();
                variables[at] = derivative;
                result.insert(value, variables);
            }
        }
        result
    }

    /// With each variable changed into another, whose parity is the same.
    pub fn renamed(&self, rename: impl Fn(Variable) -> Variable) -> Polynomial {
        self.map(|variables, value| vec![(value, variables.iter().copied().map(&rename).collect())])
    }

    /// With each field replaced by its `value`, if it has one, and each derivative of it by that of the value.
    pub fn substituted(&self, value: impl Fn(Variable) -> Option<Polynomial>) -> Polynomial {
        let mut known = BTreeMap::new();
        let mut result = Polynomial::default();
        for (variables, coefficient) in self.monomials() {
            let mut product = Polynomial::constant(coefficient);
            for variable in variables {
                let replaced = || value(variable.underived()).map(|value| value.differentiated_as(variable));
                let factor = known.entry(variable).or_insert_with(|| replaced().unwrap_or(variable.into()));
                product = product.times(factor);
            }
            result = result.plus(product);
        }
        result
    }

    /// The product rule, for an even variation that commutes with ∂.
    pub fn varied(&self, variation: impl Fn(Variable) -> Polynomial) -> Polynomial {
        let mut known = BTreeMap::new();
        let mut result = Polynomial::default();
        for (variables, coefficient) in self.monomials() {
            for (at, &variable) in variables.iter().enumerate().filter(|(_, variable)| !variable.is_constant()) {
                let changed = known
                    .entry(variable)
                    .or_insert_with(|| variation(variable.underived()).differentiated_as(variable));
                let before = Polynomial::monomial(coefficient, variables[..at].to_vec());
                let after = Polynomial::monomial(Number::ONE, variables[at + 1..].to_vec());
                result = result.plus(before.times(changed).times(&after));
            }
        }
        result
    }

    fn differentiated_as(self, variable: Variable) -> Polynomial {
        let directions = (0..4).flat_map(|m| std::iter::repeat_n(m, variable.derivatives[m].into()));
        directions.fold(self, |value, m| value.partial(m))
    }

    /// The derivative by a commuting variable.
    pub fn by(&self, variable: Variable) -> Polynomial {
        self.map(|variables, value| {
            let places = (0..variables.len()).filter(|&at| variables[at] == variable);
            places.map(|at| (value, [&variables[..at], &variables[at + 1..]].concat())).collect()
        })
    }

    /// Without the monomials that have more than `order` scalars A.
    pub fn truncated(mut self, order: usize) -> Polynomial {
        self.0.retain(|variables, _| scalars(variables) <= order);
        self
    }

    /// Σ φ δP/δφ over all fields φ. It is zero just for a total derivative, or a constant.
    pub fn euler(&self) -> Polynomial {
        let mut result = Polynomial::default();
        for (variables, value) in self.monomials() {
            for (at, &field) in variables.iter().enumerate().filter(|(_, field)| !field.is_constant()) {
                let passed = variables[..at].iter().filter(|other| other.is_odd() && field.is_odd()).count();
                let others = [&variables[..at], &variables[at + 1..]].concat();
                let mut rest = Polynomial::monomial(if passed % 2 == 1 { -value } else { value }, others);
                for m in (0..4).flat_map(|m| std::iter::repeat_n(m, field.derivatives[m].into())) {
                    rest = rest.partial(m).scaled(-Number::ONE);
                }
                let bare = Polynomial::monomial(Number::ONE, vec![field.underived()]);
                result = result.plus(bare.times(&rest));
            }
        }
        result
    }

    /// The derivative from the left by an anticommuting variable.
    pub fn strip(&self, variable: Variable) -> Polynomial {
        self.map(|variables, value| {
            let stripped = |at: usize| {
                let odd = variables[..at].iter().filter(|passed| passed.is_odd()).count() % 2 == 1;
                (if odd { -value } else { value }, [&variables[..at], &variables[at + 1..]].concat())
            };
            variables.iter().position(|&held| held == variable).map(stripped).into_iter().collect()
        })
    }

    pub fn without_theta(self) -> Polynomial {
        self.filtered(|variables| !variables.iter().any(|variable| variable.is("θ")))
    }
}
