//! The superfields and their variations, written in the formula language and evaluated on first use.

use super::evaluator::Evaluator;
use super::value::{Template, Value};
use crate::error::Result;
use crate::formula::{MultipletKind, Scope, Statement};
use crate::reduce::Budget;
use crate::simplify::{Goal, simplify};
use crate::syntax::parse;
use crate::term::Orders;
use MultipletKind::{Chiral, General, Linear, Real, Vector};
use std::collections::HashMap;
use std::sync::OnceLock;

/// `X` in a variation is that of the superfield U, which is of the formula's own kind.
const VARIED: &str = r"(\xi Q U + \bar\xi\bar Q U)";

#[rustfmt::skip]
const FORMULAS: [(Template, &str); 38] = [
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

    // Wess and Bagger's (6.2).
    (Template::Superfield(Real), r"C + i\theta\chi - i\bar\theta\bar\chi + \frac{i}{2}\theta^2(M + iN) - \frac{i}{2}\bar\theta^2(M - iN)
        - \theta\sigma^m\bar\theta\,v_m + i\theta^2\,\bar\theta\bar\lambda - \frac12\theta^2\,\bar\theta\bar\sigma^m\partial_m\chi
        - i\bar\theta^2\,\theta\lambda + \frac12\bar\theta^2\,\theta\sigma^m\partial_m\bar\chi + \theta^2\bar\theta^2(\frac12 D + \frac14\Box C)"),
    (Template::Variation(Real, 0), r"2[\theta\sigma_m\bar\theta X]_D"),
    (Template::Variation(Real, 1), r"i\xi_\alpha D + (\sigma^{mn}\xi)_\alpha v_{mn}"),
    (Template::Variation(Real, 2), r"\bar\xi\bar\sigma^m\partial_m\lambda - \xi\sigma^m\partial_m\bar\lambda"),
    (Template::Variation(Real, 3), r"[X]_0"),
    (Template::Variation(Real, 4), r"2i[\theta_\alpha X]_F"),
    (Template::Variation(Real, 5), r"-i[X]_F + i[X]_{\bar F}"),
    (Template::Variation(Real, 6), r"-[X]_F - [X]_{\bar F}"),
    (Template::OfReal(0), r"2[\theta\sigma_m\bar\theta\,\mathcal{U}]_D"),
    (Template::OfReal(1), r"-\frac{i}{4}[\bar{\mathcal{D}}^2\mathcal{D}_\alpha\mathcal{U}]_0"),
    (Template::OfReal(2), r"\frac18[\mathcal{D}^\alpha\bar{\mathcal{D}}^2\mathcal{D}_\alpha\mathcal{U}]_0"),
    (Template::OfReal(3), r"[\mathcal{U}]_0"),
    (Template::OfReal(4), r"2i[\theta_\alpha\mathcal{U}]_F"),
    (Template::OfReal(5), r"-i[\mathcal{U}]_F + i[\mathcal{U}]_{\bar F}"),
    (Template::OfReal(6), r"-[\mathcal{U}]_F - [\mathcal{U}]_{\bar F}"),

    // The same with M = N = 0, λ = −iσ∂χ̄ and D = −□C.
    (Template::Superfield(Linear), r"C + i\theta\chi - i\bar\theta\bar\chi - \theta\sigma^m\bar\theta\,v_m
        + \frac12\theta^2\,\bar\theta\bar\sigma^m\partial_m\chi - \frac12\bar\theta^2\,\theta\sigma^m\partial_m\bar\chi - \frac14\theta^2\bar\theta^2\Box C"),
    (Template::Variation(Linear, 0), r"[X]_0"),
    (Template::Variation(Linear, 1), r"2i[\theta_\alpha X]_F"),
    (Template::Variation(Linear, 2), r"2[\theta\sigma_m\bar\theta X]_D"),
];

pub(crate) fn lookup(template: Template) -> &'static Value {
    static VALUES: [OnceLock<Value>; FORMULAS.len()] = [const { OnceLock::new() }; FORMULAS.len()];
    let Some(position) = FORMULAS.iter().position(|(known, _)| *known == template) else {
        unreachable!("there is a formula for {template:?}")
    };
    VALUES[position].get_or_init(|| match evaluate(template, FORMULAS[position].1) {
        Ok(value) => value,
        Err(error) => unreachable!("the formula for {template:?} is well formed, but: {error}"),
    })
}

fn evaluate(template: Template, formula: &str) -> Result<Value> {
    let superfield = match template {
        Template::Superfield(Real) | Template::Variation(Real, _) => {
            r"U : real superfield (C, \chi, M, N, v, \lambda, D)"
        }
        Template::Superfield(Linear) | Template::Variation(Linear, _) => r"U : linear superfield (C, \chi, v)",
        Template::Superfield(_) | Template::Variation(..) | Template::SuperStrength | Template::OfReal(_) => {
            "U : general superfield"
        }
    };
    let (mut scope, budget, values) = (Scope::default(), Budget::default(), HashMap::new());
    let statements = parse(&format!("{superfield}\n{}", formula.replace('X', VARIED)), &scope, &budget.limits)?;
    let [declaration, Statement::Formula(formula)] = &statements[..] else { unreachable!("each is one formula") };
    scope.admit(declaration)?;

    let mut evaluator = Evaluator::new(&scope, &values, &budget);
    let sum = simplify(evaluator.sum(&formula.first, Orders::ALL)?, Goal::default(), &budget)?.sum;
    Ok(Value {
        written: evaluator.as_written(&formula.first),
        ..Value::of(formula.first.free_indices(), sum.into_terms())
    })
}
