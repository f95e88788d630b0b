//! Polynomials in the components of fields, some of which anticommute.

use super::number::Number;
use std::collections::BTreeMap;
use susygraph_engine::Name;

/// One component, with its indices down, of one derivative of one field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variable {
    pub name: Name,
    pub barred: bool,
    pub component: usize,
    /// The values of its flavour and colour indices.
    pub internal: [u8; 3],
    pub derivatives: [u8; 4],
}

impl Variable {
    fn is(&self, letters: &str) -> bool {
        letters.contains(self.name.letter.character())
    }

    fn is_odd(&self) -> bool {
        self.is("θξζψχλ")
    }

    fn is_constant(&self) -> bool {
        self.is("θξζmgy")
    }

    pub fn conjugate(self) -> Variable {
        Variable { barred: !self.barred && !self.is("mgyDv"), ..self }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial(pub BTreeMap<Vec<Variable>, Number>);

impl Polynomial {
    pub fn constant(value: Number) -> Polynomial {
        Polynomial::monomial(value, Vec::new())
    }

    pub fn monomial(value: Number, variables: Vec<Variable>) -> Polynomial {
        let mut polynomial = Polynomial::default();
        polynomial.insert(value, variables);
        polynomial
    }

    fn insert(&mut self, mut value: Number, mut variables: Vec<Variable>) {
        let odd: Vec<Variable> = variables.iter().copied().filter(Variable::is_odd).collect();
        for (at, first) in odd.iter().enumerate() {
            for second in &odd[at + 1..] {
                if first == second {
                    return;
                }
                value = if first > second { -value } else { value };
            }
        }
        variables.sort();
        let sum = self.0.remove(&variables).unwrap_or_default() + value;
        if sum != Number::ZERO {
            self.0.insert(variables, sum);
        }
    }

    pub fn plus(mut self, other: Polynomial) -> Polynomial {
        for (variables, value) in other.0 {
            self.insert(value, variables);
        }
        self
    }

    pub fn scaled(self, by: Number) -> Polynomial {
        Polynomial(
            self.0
                .into_iter()
                .map(|(variables, value)| (variables, value * by))
                .filter(|_| by != Number::ZERO)
                .collect(),
        )
    }

    pub fn times(&self, other: &Polynomial) -> Polynomial {
        self.map(|left, a| other.0.iter().map(|(right, &b)| (a * b, [left, right].concat())).collect())
    }

    fn map(&self, change: impl Fn(&[Variable], Number) -> Vec<(Number, Vec<Variable>)>) -> Polynomial {
        let mut result = Polynomial::default();
        for (value, variables) in self.0.iter().flat_map(|(variables, &value)| change(variables, value)) {
            result.insert(value, variables);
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
        self.map(|variables, value| {
            let differentiated = |at: usize| {
                let mut variables = variables.to_vec();
                variables[at].derivatives[m] += 1;
                (value, variables)
            };
            (0..variables.len()).filter(|&at| !variables[at].is_constant()).map(differentiated).collect()
        })
    }

    /// With these values for the internal indices of every field but θ.
    pub fn with_internal(&self, internal: [u8; 3]) -> Polynomial {
        let own = |&variable: &Variable| if variable.is("θ") { variable } else { Variable { internal, ..variable } };
        self.map(|variables, value| vec![(value, variables.iter().map(own).collect())])
    }

    /// Σ φ δP/δφ over all fields φ. It is zero just for a total derivative, or a constant.
    pub fn euler(&self) -> Polynomial {
        let mut result = Polynomial::default();
        for (variables, &value) in &self.0 {
            for (at, &field) in variables.iter().enumerate().filter(|(_, field)| !field.is_constant()) {
                let passed = variables[..at].iter().filter(|other| other.is_odd() && field.is_odd()).count();
                let others = [&variables[..at], &variables[at + 1..]].concat();
                let mut rest = Polynomial::monomial(if passed % 2 == 1 { -value } else { value }, others);
                for m in (0..4).flat_map(|m| std::iter::repeat_n(m, field.derivatives[m].into())) {
                    rest = rest.partial(m).scaled(-Number::ONE);
                }
                let bare = Polynomial::monomial(Number::ONE, vec![Variable { derivatives: [0; 4], ..field }]);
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

    pub fn without_theta(mut self) -> Polynomial {
        self.0.retain(|variables, _| !variables.iter().any(|variable| variable.is("θ")));
        self
    }
}
