//! Every move that is offered, at every site of seeded random formulas, judged in explicit components.

use crate::oracle::{is_small, table, table_by_parts};
use crate::properties::cases;
use crate::random::{Content, superspace, theory};
use crate::{assert_true, read};
use std::cell::RefCell;
use std::collections::HashSet;
use susygraph_engine::{Budget, Expr, Identity, Node, Place, Printer, Relation};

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
