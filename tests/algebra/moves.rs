//! Every move that is offered, at every site of seeded random formulas, judged in explicit components.

use crate::oracle::{is_small, table, table_by_parts};
use crate::properties::cases;
use crate::random::{Content, superspace, theory};
use crate::{assert_true, read};
use std::cell::RefCell;
use std::collections::HashSet;
use susygraph_engine::{Budget, Calculator, Expr, Form, Identity, Modulo, Node, Place, Printer, Relation};

/// Each item, each two items of a term, each term and each whole sum, at all depths.
pub fn selections(expr: &Expr) -> Vec<Vec<Place>> {
    let mut all = vec![expr.terms.iter().map(|term| term.place).collect()];
    for term in &expr.terms {
        all.push(vec![term.place]);
        for (at, item) in term.items.iter().enumerate() {
            all.push(vec![item.place]);
            all.extend(term.items[..at].iter().map(|other| vec![other.place, item.place]));
            if let Node::Bracket(_, body) = &item.node {
                all.append(&mut selections(body));
            }
        }
    }
    all
}

/// Returns whether there was anything to keep.
pub fn assert_moves_keep_the_value(text: &str, used: &RefCell<HashSet<Identity>>) -> bool {
    let (calculator, formula) = read(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    let before = &formula.first;
    if !is_small(before) {
        return false;
    }
    let (value, value_by_parts) = (table(before), table_by_parts(before));
    let mut seen = HashSet::new();

    for selection in selections(before) {
        for offered in calculator.moves(before, &selection, &[], &Budget::default()).unwrap() {
            let after = Printer::new(calculator.scope()).explicit(true).expr(&offered.after);
            if !seen.insert(after.clone()) {
                continue;
            }
            let keeps = match offered.relation {
                Relation::Equal => table(&offered.after) == value,
                _ => table_by_parts(&offered.after) == value_by_parts,
            };
            assert!(keeps, "{:?} turns\n{text}\n  into\n{after}", offered.identity);
            if !value.is_empty() {
                used.borrow_mut().insert(offered.identity);
            }
        }
    }
    !value.is_empty()
}

#[test]
fn every_offered_move_keeps_the_value() {
    let used = RefCell::default();
    cases(150, |rng| assert_moves_keep_the_value(&Content::random(rng, 2..=4, true).sum(rng, 1, 2), &used));
    cases(20, |rng| assert_moves_keep_the_value(&Content::random(rng, 1..=3, true).sum(rng, 2, 1), &used));
    cases(12, |rng| assert_moves_keep_the_value(&superspace(rng), &used));
    cases(40, |rng| {
        let text = format!("{}\n{}", theory("SU(2)"), Content::charged(rng, 2..=3).sum(rng, 1, 1));
        assert_moves_keep_the_value(&text, &used)
    });
    for bilinears in [
        r"A (F + \theta\psi\,\theta\chi)",
        r"\psi\chi\,\lambda\xi",
        r"\psi\chi\,\bar\lambda\bar\xi",
        r"\psi\sigma^m\bar\chi\,\lambda\sigma^n\bar\xi",
    ] {
        assert_moves_keep_the_value(bilinears, &used);
    }

    let generators = r"A^*_{i_1} T^a_{i_1 i_2} A_{i_2}\,\bar\psi_{i_3\dot\alpha} T^a_{i_3 i_4}\nabla_m A_{i_4}";
    assert_moves_keep_the_value(&format!("{}\n{generators}", theory("SU(2)")), &used);

    use Identity::*;
    for identity in [
        Flip,
        Fierz,
        FierzGenerator,
        Schouten,
        Reorder,
        ByParts,
        Leibniz,
        Distribute,
        Expand,
        Reduce,
        ThetaPair,
        Completeness,
        TwoSigmas,
        Metric,
        ColourCompleteness,
        GaugeDerivative,
    ] {
        assert!(used.borrow().contains(&identity), "{identity:?} was never offered");
    }
}

#[test]
fn an_earlier_equation_can_be_used() {
    let (calculator, equation) = read(r"[\Phi^2]_F = 2AF - \psi\psi").unwrap();
    let before = crate::expr(r"[\Phi^2]_F D");
    let selection = [before.terms[0].items[0].place];
    let moves = calculator.moves(&before, &selection, &[equation], &Budget::default()).unwrap();
    let used = moves.iter().find(|offered| offered.identity == Identity::Equation).unwrap();
    assert!(table(&used.after) == table(&before) && used.after.terms.len() == 2);
}

#[test]
fn the_formula_shown_for_an_identity_is_true() {
    use Identity::*;
    let lorentz = [
        ThetaCubed,
        ThetaPair,
        SpinorCubed,
        SpinorPair,
        Metric,
        Completeness,
        TraceOfTwo,
        ThreeSigmas,
        TwoSigmas,
        GeneratorExpanded,
        SelfDuality,
        LeviCivitaProduct,
        Symmetry,
        Leibniz,
        CovariantDerivative,
        Supercharge,
        Variation,
        Conjugation,
        Component,
        Series,
        LinearRelation,
        FieldStrength,
        ByParts,
        Shift,
        Flip,
        FierzGenerator,
        Schouten,
        Fierz,
        Reorder,
        Distribute,
    ];
    let colour =
        [EpsilonProduct, Dimension, Traceless, ColourTrace, ColourCompleteness, StructureConstant, ColourProduct];
    for identity in lorentz {
        assert_true(identity.formula());
    }
    for identity in colour {
        let indices = "i, j, k, l : fundamental index of SU(N); a, b, c : adjoint index of SU(N)";
        assert_true(&format!("{indices}; r, s, t : fundamental index of SU(2); {}", identity.formula()));
    }
}

/// Each formula that a step quotes is true, and is the barred one exactly if the step acts on barred things.
#[test]
fn a_step_cites_the_rule_for_its_own_chirality() {
    let (calculator, budget) = (Calculator::default(), Budget::default());
    let expr = |text: &str| match susygraph_engine::parse(text, calculator.scope(), budget.limits()).unwrap().pop() {
        Some(susygraph_engine::Statement::Formula(formula)) => formula.first,
        other => panic!("{other:?}"),
    };
    let cited = |text: &str, identity: Identity| {
        let (components, superfields) = (Form::Components, Form::Superfields);
        let is_of_superspace = matches!(identity, Identity::Chirality | Identity::DerivativeCubed);
        let form = if is_of_superspace { superfields } else { components };
        let (derivation, _) = form.derive(&calculator, &expr(text), Modulo::Nothing, &budget).unwrap();
        let mut steps = derivation.groups.iter().flat_map(|group| &group.steps);
        steps.find(|step| step.identity == identity).unwrap_or_else(|| panic!("{text}")).cited().formula
    };

    for (identity, usual, conjugate) in [
        (Identity::ThetaPair, r"\theta\psi\,\theta\chi", r"\bar\theta\bar\psi\,\bar\theta\bar\chi"),
        (Identity::SpinorPair, r"\psi\lambda\,\psi\chi", r"\bar\psi\bar\lambda\,\bar\psi\bar\chi"),
        (Identity::ThetaCubed, r"\theta\theta\,\theta\psi", r"\bar\theta\bar\theta\,\bar\theta\bar\psi"),
        (Identity::SpinorCubed, r"\psi\psi\,\psi\chi", r"\bar\psi\bar\psi\,\bar\psi\bar\chi"),
        (Identity::TwoSigmas, r"\psi\sigma^m\bar\sigma^n\chi", r"\bar\psi\bar\sigma^m\sigma^n\bar\chi"),
        (
            Identity::ThreeSigmas,
            r"\psi\sigma^l\bar\sigma^m\sigma^n\bar\chi",
            r"(\bar\sigma^l\sigma^m\bar\sigma^n)^{\dot\alpha\alpha}",
        ),
        (Identity::CovariantDerivative, r"\mathcal{D}_\alpha V", r"\bar{\mathcal{D}}_{\dot\alpha}V"),
        (Identity::Supercharge, r"Q_\alpha V", r"\bar Q_{\dot\alpha}V"),
        (Identity::Chirality, r"\bar{\mathcal{D}}_{\dot\alpha}\Phi", r"\mathcal{D}_\alpha\Phi^\dagger"),
        (
            Identity::DerivativeCubed,
            r"\mathcal{D}_\alpha\mathcal{D}^2V",
            r"\bar{\mathcal{D}}_{\dot\alpha}\bar{\mathcal{D}}^2V",
        ),
    ] {
        assert_eq!(cited(usual, identity), identity.formula(), "{usual}");
        assert_ne!(cited(conjugate, identity), identity.formula(), "{conjugate}");
        assert_true(cited(conjugate, identity));
    }
}
