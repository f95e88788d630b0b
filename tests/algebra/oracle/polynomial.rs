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
    pub derivatives: [u8; 4],
}

impl Variable {
    fn is(&self, letters: &str) -> bool {
        letters.contains(self.name.letter.character())
    }

    fn is_odd(&self) -> bool {
        self.is("θξζψχλ")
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
        self.0.extend((sum != Number::ZERO).then_some((variables, sum)));
    }

    pub fn plus(mut self, other: Polynomial) -> Polynomial {
        other.0.into_iter().for_each(|(variables, value)| self.insert(value, variables));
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
        self.0
            .iter()
            .flat_map(|(variables, &value)| change(variables, value))
            .for_each(|(value, variables)| result.insert(value, variables));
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
            (0..variables.len()).filter(|&at| !variables[at].is("θξζmgy")).map(differentiated).collect()
        })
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
