//! Superfields, their components and their variations.

use crate::{assert_true, expr, latex, read, reduced};
use susygraph_engine::{Budget, Calculator, ErrorKind, Limits, Modulo, Relation, Superfield};

#[test]
fn results_read_as_a_textbook_writes_them() {
    for (input, output) in [
        (
            r"\theta\sigma^m\bar\theta\,\theta\sigma^n\bar\theta",
            r"-\frac{1}{2} \theta\theta\,\bar\theta\bar\theta\,\eta^{mn}",
        ),
        (r"\partial_m\bar\psi\bar\sigma^m\psi", r"-\psi\sigma^m\partial_m\bar\psi"),
        (r"\partial_m\partial^m A", r"\Box A"),
        (r"\partial_m v_n\partial^m v^n - \partial_m v_n\partial^n v^m", r"\frac{1}{2} v^{mn} v_{mn}"),
        (r"\partial_m v_n\partial^m v^n", r"\partial_m v^n\,\partial^m v_n"),
        (r"\delta_\xi\psi_\alpha", r"\sqrt{2} \xi_\alpha F + i\sqrt{2} (\sigma^m\bar\xi)_\alpha\,\partial_m A"),
        (r"[\Phi^3]_F", r"3 A^2 F - 3 A\,\psi\psi"),
    ] {
        assert_eq!(reduced(input), output);
    }
}

#[test]
fn declared_superfields_obey_the_algebra() {
    for line in [
        r"\mathcal{D}_\alpha\bar{\mathcal{D}}_{\dot\alpha}U + \bar{\mathcal{D}}_{\dot\alpha}\mathcal{D}_\alpha U = -2i\sigma^m_{\alpha\dot\alpha}\partial_m U",
        r"\mathcal{D}^2\bar{\mathcal{D}}^2 U + \bar{\mathcal{D}}^2\mathcal{D}^2 U - 2\mathcal{D}^\alpha\bar{\mathcal{D}}^2\mathcal{D}_\alpha U = 16\Box U",
        r"\delta_\zeta U = \zeta Q U + \bar\zeta\bar Q U",
        r"\delta_\xi U_2^\dagger = (\xi Q + \bar\xi\bar Q) U_2^\dagger",
        r"\delta_\xi[U U_1]_D \simeq 0",
        r"\delta_\xi\phi = \sqrt2\,\xi\chi",
        r"[S^2]_F = 2\phi G - \chi\chi",
    ] {
        assert_true(&format!("U : general superfield\nS : chiral superfield (\\phi, \\chi, G)\n{line}"));
    }
}

#[test]
fn declared_fields_keep_their_statistics_and_reality() {
    assert_true("\\rho : commuting spinor\n\\rho\\rho = 0");
    assert_true("\\rho, \\tau : commuting spinor\n\\rho\\tau = -\\tau\\rho");
    assert_true("c, b : anticommuting scalar\nc b + b c + c^2 + \\partial_m c\\,\\partial^m c = 0 \\neq c\\,\\Box c");
    assert_true(
        "h : complex constant\nB : real scalar\n\\partial_m(h B)^\\dagger = h^*\\partial_m B \\neq h\\,\\partial_m B",
    );
}

#[test]
fn series_end() {
    assert_true(r"e^{V} e^{-V} = 1 = \cosh(V)^2 - \sinh(V)^2 = \frac{g + V}{g + V} = \cos(V)^2 + \sin(V)^2");
    assert_true(r"\log(e^{V + \theta\psi}) = V + \theta\psi = \sqrt{1 + V + \theta\psi}^2 - 1");
    assert_true(r"[e^{\Phi}]_F = e^{A}(F - \frac12\psi\psi)");
}

fn superfield(text: &str) -> Superfield {
    let (calculator, formula) = read(text).unwrap();
    let found = calculator.components(&formula.first, &Budget::default()).unwrap();
    if !found.chiral && !found.antichiral {
        let terms: Vec<String> = found
            .components
            .iter()
            .map(|(theta, field)| format!("({})({})", latex(theta), latex(&field.expr())))
            .collect();
        let present: Vec<&str> = terms.iter().map(String::as_str).filter(|term| !term.ends_with("(0)")).collect();
        assert_true(&format!("{text} = {}", present.join(" + ")));
    }
    found
}

#[test]
fn expressions_are_recognised_as_superfields() {
    let kind = |text| {
        let found = superfield(text);
        [found.chiral, found.antichiral, found.real, found.linear]
    };
    assert_eq!(kind(r"\Phi_1\Phi_2"), [true, false, false, false]);
    assert_eq!(kind(r"\bar W_{\dot\alpha}"), [false, true, false, false]);
    assert_eq!(kind(r"\Phi^\dagger\Phi"), [false, false, true, false]);
    assert_eq!(kind(r"\mathcal{D}^\alpha W_\alpha"), [false, false, true, true]);
    assert_eq!(kind(r"\mathcal{D}_\alpha V"), [false; 4]);
    let fields: Vec<String> =
        superfield(r"\Phi_1\Phi_2").components.iter().map(|(_, field)| latex(&field.expr())).collect();
    assert_eq!(fields, ["A_1 A_2", r"\psi_{1\alpha} A_2 + \psi_{2\alpha} A_1", r"A_1 F_2 + A_2 F_1 - \psi_1\psi_2"]);
}

#[test]
fn invariance_comes_with_its_current() {
    let lagrangians = [r"[\Phi^\dagger\Phi]_D + [m\Phi^2 + g\Phi^3]_F", r"[W W]_F", r"[W^2\bar W^2]_D", r"\xi\xi F"];
    for lagrangian in lagrangians {
        let (parameter, split) = Calculator::default().invariance(&expr(lagrangian), &Budget::default()).unwrap();
        assert!(split.remainder.is_empty() && !split.current.is_empty(), "{lagrangian}");
        assert_true(&format!(
            r"\delta_{parameter}({lagrangian}) = \partial_{}({})",
            split.index,
            latex(&split.current.expr())
        ));
    }
    let (_, split) = Calculator::default().invariance(&expr("A F"), &Budget::default()).unwrap();
    assert_eq!(split.remainder.len(), 2);
}

#[test]
fn by_parts_keeps_the_simplest_terms() {
    let result = Calculator::default()
        .reduce(&expr(r"[\Phi^\dagger\Phi]_D"), Modulo::TotalDerivatives, &Budget::default())
        .unwrap();
    assert_eq!(latex(&result.expr()), r"F^* F - \partial_m A^*\,\partial^m A - i \psi\sigma^m\partial_m\bar\psi");
}

#[test]
fn past_its_limits_the_engine_says_so_rather_than_guess() {
    let schouten = r"(\psi_1\psi_2)(\psi_3\psi_4) + (\psi_1\psi_3)(\psi_4\psi_2) + (\psi_1\psi_4)(\psi_2\psi_3)";
    let mut limits = Limits::default();
    limits.diagrams = 2;
    let calculator = Calculator::default();
    let reduce = |text: &str, limits| calculator.reduce(&expr(text), Modulo::Nothing, &Budget::new(limits)).unwrap();
    assert!(reduce(schouten, limits).is_empty());
    assert!(!reduce(&format!("2{schouten}"), limits).is_minimal());
    limits.evaluations = 1;
    assert_eq!(reduce(schouten, limits).len(), 3);
    let verdict = calculator.check(&expr(schouten), Relation::Equal, &expr("0"), &Budget::new(limits));
    assert_eq!(verdict.unwrap_err().kind, ErrorKind::Limit);
}

#[test]
fn a_cancelled_calculation_stops() {
    let budget = Budget::default();
    budget.cancel();
    assert_eq!(
        Calculator::default().reduce(&expr(r"\Phi^2"), Modulo::Nothing, &budget).unwrap_err().kind,
        ErrorKind::Cancelled
    );
}
