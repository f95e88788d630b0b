//! The superfields and their variations, written in the formula language and evaluated on first use.

use super::evaluator::Evaluator;
use super::value::{Template, Value};
use crate::error::Result;
use crate::formula::{MultipletKind, Scope, Statement};
use crate::reduce::Budget;
use crate::simplify::{Goal, simplify};
use crate::syntax::parse;
use crate::term::Orders;
use MultipletKind::{Chiral, General, Vector};
use std::collections::HashMap;
use std::sync::OnceLock;

/// `X` in a formula for the general superfield is its variation.
const GENERAL: &str = r"U : general superfield";
const VARIED: &str = r"(\xi Q U + \bar\xi\bar Q U)";

#[rustfmt::skip]
const FORMULAS: [(Template, &str); 19] = [
    (Template::Superfield(Chiral), r"A + i\theta\sigma^m\bar\theta\,\partial_m A + \frac14\theta^2\bar\theta^2\Box A
        + \sqrt2\,\theta\psi - \frac{i}{\sqrt2}\theta^2\,\partial_m\psi\sigma^m\bar\theta + \theta^2 F"),
    (Template::Variation(Chiral, 0), r"\sqrt2\,\xi\psi"),
    (Template::Variation(Chiral, 1), r"i\sqrt2(\sigma^m\bar\xi)_\alpha\partial_m A + \sqrt2\,\xi_\alpha F"),
    (Template::Variation(Chiral, 2), r"i\sqrt2\,\bar\xi\bar\sigma^m\partial_m\psi"),

    (Template::Superfield(Vector), r"-\theta\sigma^m\bar\theta\,v_m + i\theta^2\,\bar\theta\bar\lambda
        - i\bar\theta^2\,\theta\lambda + \frac12\theta^2\bar\theta^2 D"),
    (Template::SuperStrength, r"-\frac14\bar{\mathcal{D}}^2\mathcal{D}_\alpha V"),
    // With the gauge transformation that restores Wess-Zumino gauge.
    (Template::Variation(Vector, 0), r"i\xi\sigma_m\bar\lambda + i\bar\xi\bar\sigma_m\lambda"),
    (Template::Variation(Vector, 1), r"i\xi_\alpha D + (\sigma^{mn}\xi)_\alpha v_{mn}"),
    (Template::Variation(Vector, 2), r"\bar\xi\bar\sigma^m\partial_m\lambda - \xi\sigma^m\partial_m\bar\lambda"),

    (Template::Superfield(General), r"f + \theta\rho + \bar\theta\bar\omega + \theta^2 M + \bar\theta^2 N
        + \theta\sigma^m\bar\theta\,w_m + \theta^2\,\bar\theta\bar\kappa + \bar\theta^2\,\theta\tau + \theta^2\bar\theta^2 d"),
    (Template::Variation(General, 0), r"[X]_0"),
    (Template::Variation(General, 1), r"-2[\theta_\alpha X]_F"),
    (Template::Variation(General, 2), r"-2([\bar\theta_{\dot\alpha} X]_{\bar F})^\dagger"),
    (Template::Variation(General, 3), r"[X]_F"),
    (Template::Variation(General, 4), r"[X]_{\bar F}"),
    (Template::Variation(General, 5), r"-2[\theta\sigma_m\bar\theta X]_D"),
    (Template::Variation(General, 6), r"-2([\bar\theta_{\dot\alpha} X]_D)^\dagger"),
    (Template::Variation(General, 7), r"-2[\theta_\alpha X]_D"),
    (Template::Variation(General, 8), r"[X]_D"),
];

pub(crate) fn lookup(template: Template) -> &'static Value {
    static VALUES: [OnceLock<Value>; FORMULAS.len()] = [const { OnceLock::new() }; FORMULAS.len()];
    let Some(position) = FORMULAS.iter().position(|(known, _)| *known == template) else {
        unreachable!("there is a formula for {template:?}")
    };
    VALUES[position].get_or_init(|| match evaluate(FORMULAS[position].1) {
        Ok(value) => value,
        Err(error) => unreachable!("the formula for {template:?} is well formed, but: {error}"),
    })
}

fn evaluate(formula: &str) -> Result<Value> {
    let (mut scope, budget, values) = (Scope::default(), Budget::default(), HashMap::new());
    let statements = parse(&format!("{GENERAL}\n{}", formula.replace('X', VARIED)), &scope, &budget.limits)?;
    let [declaration, Statement::Formula(formula)] = &statements[..] else { unreachable!("each is one formula") };
    scope.admit(declaration)?;

    let mut evaluator = Evaluator::new(&scope, &values, &budget);
    let sum = simplify(evaluator.sum(&formula.first, Orders::ALL)?, Goal::default(), &budget)?.sum;
    Ok(Value {
        written: evaluator.as_written(&formula.first),
        ..Value::of(formula.first.free_indices(), sum.into_terms())
    })
}
