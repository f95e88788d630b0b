//! Seeded random formulas, judged in explicit components.

use crate::oracle::{relation, table, table_by_parts};
use crate::random::{Content, superspace};
use crate::{expr, latex, reduce};
use fastrand::Rng;
use susygraph_engine::{
    Atom, Budget, Calculator, Expr, Height, Identity, Index, Item, Modulo, Node, Printer, Scope, plain_text,
};

/// Runs `case` on this many seeds. It returns whether its input was of interest, which at least a quarter must be.
pub fn cases(count: u64, case: impl Fn(&mut Rng) -> bool) {
    let telling = (0..count).filter(|&seed| case(&mut Rng::with_seed(seed))).count();
    assert!(telling as u64 * 4 >= count, "only {telling} of {count} cases tested anything");
}

fn assert_same(left: &Expr, right: &Expr) -> bool {
    let value = table(left);
    assert!(value == table(right), "{}\n  differs from\n{}", latex(left), latex(right));
    !value.is_empty()
}

#[test]
fn reducing_keeps_the_value() {
    cases(600, |rng| {
        let input = expr(&Content::random(rng, 0..=5, true).sum(rng, 2, 3));
        assert_same(&input, &reduce(&input).expr())
    });
}

#[test]
fn superfields_and_operators_keep_the_value() {
    cases(80, |rng| {
        let input = expr(&superspace(rng));
        assert_same(&input, &reduce(&input).expr())
    });
}

#[test]
fn conjugation_keeps_the_value() {
    cases(150, |rng| {
        let input = expr(&format!(r"({})^\dagger", Content::random(rng, 1..=4, true).sum(rng, 2, 2)));
        assert_same(&input, &reduce(&input).expr())
    });
}

#[test]
fn what_is_printed_reads_back_with_its_value() {
    cases(200, |rng| {
        let input =
            expr(&if rng.u8(..8) == 0 { superspace(rng) } else { Content::random(rng, 0..=4, true).sum(rng, 2, 2) });
        let result = reduce(&input);
        let mut streamed = Vec::new();
        result.write_latex(false, &mut streamed).unwrap();
        assert_eq!(String::from_utf8(streamed).unwrap().replace("\n  ", " "), latex(&result.expr()));
        let value = table(&input);
        for shown in [&input, &result.expr()] {
            for text in
                [latex(shown), Printer::new(&Scope::default()).explicit(true).expr(shown), plain_text(&latex(shown))]
            {
                assert!(table(&expr(&text)) == value, "{text}");
            }
        }
        !value.is_empty()
    });
}

#[test]
fn a_relation_found_in_components_reduces_to_zero() {
    cases(150, |rng| {
        let content = Content::random(rng, 2..=4, false);
        let diagrams = (0..14).map(|_| content.diagram(rng, 2)).map(|text| (table(&expr(&text)), text));
        let (mut tables, mut texts) = (Vec::new(), Vec::new());
        for (table, text) in diagrams.filter(|(table, _)| !table.is_empty()) {
            // Two diagrams that are multiples of each other would be too easy.
            if tables.iter().all(|other: &crate::oracle::Table| relation(&[other.clone(), table.clone()]).is_none()) {
                tables.push(table);
                texts.push(text);
            }
        }
        let Some(weights) = relation(&tables) else { return false };
        let terms: Vec<String> =
            weights.iter().zip(&texts).map(|(weight, text)| format!("{} {text}", weight.latex().unwrap())).collect();
        assert_eq!(latex(&reduce(&expr(&terms.join(" + "))).expr()), "0", "{}", terms.join(" + "));
        true
    });
}

#[test]
fn the_terms_of_a_reduced_sum_are_independent() {
    cases(120, |rng| {
        let result = reduce(&expr(&Content::random(rng, 2..=4, true).sum(rng, 8, 3)));
        let tables: Vec<_> = result.expr().terms.into_iter().map(|term| table(&term.into())).collect();
        assert!(result.is_minimal() && relation(&tables).is_none(), "{}", latex(&result.expr()));
        tables.len() > 2
    });
}

/// One term with its factors shuffled, its summed indices renamed, and some of its wedges turned round.
fn rewritten(rng: &mut Rng, input: &Expr) -> Expr {
    let mut term = input.terms[0].clone();
    let is_operator = |item: &Item| matches!(item.node, Node::Atom(atom) if atom.is_operator());
    let mut factors: Vec<Vec<Item>> = term.items.split_inclusive(|item| !is_operator(item)).map(Vec::from).collect();
    let is_odd = |factor: &[Item]| factor.iter().any(|item| Scope::default().anticommutes(item));
    for _ in 0..20 {
        let at = rng.usize(1..factors.len());
        factors.swap(at - 1, at);
        if is_odd(&factors[at - 1]) && is_odd(&factors[at]) {
            term.coefficient = -&term.coefficient;
        }
    }
    term.items = factors.concat();

    // ψ^α χ_α = −ψ_α χ^α
    // The wedges of a spinor ε stay, since δ is no ε with one index moved.
    let epsilons = term.items.iter().filter(|item| item.node == Node::Atom(Atom::Epsilon));
    let fixed: Vec<Index> = epsilons.flat_map(|item| item.indices.clone()).collect();
    let free = term.free_indices();
    let (shift, turned) = (rng.u16(1..50), rng.u64(..));
    for index in term.items.iter_mut().flat_map(|item| &mut item.indices).filter(|index| !free.contains(index)) {
        let number = index.number().unwrap();
        let is_turned = turned >> number & 1 == 1 && !fixed.iter().any(|own| own.meets(*index));
        if is_turned && index.is_spinor() && index.height() == Height::Upper {
            term.coefficient = -&term.coefficient;
        }
        let height = if is_turned { index.height().opposite() } else { index.height() };
        *index = Index::named(index.space(), index.letter(), Some(number * shift % 53), height);
    }
    term.into()
}

#[test]
fn a_diagram_collects_with_itself_however_it_is_written() {
    cases(300, |rng| {
        let input = expr(&Content::random(rng, 2..=7, true).diagram(rng, 1));
        let once = reduce(&input);
        let rewritten = rewritten(rng, &input);
        assert_eq!(latex(&reduce(&rewritten).expr()), latex(&once.expr()), "{}", latex(&rewritten));
        !once.is_empty()
    });
}

#[test]
fn up_to_total_derivatives_the_value_is_kept_and_the_terms_are_independent() {
    cases(120, |rng| {
        let input = expr(&Content::random(rng, 2..=4, false).sum(rng, 6, 2));
        let result = Calculator::default().reduce(&input, Modulo::TotalDerivatives, &Budget::default()).unwrap().expr();
        assert!(table_by_parts(&input) == table_by_parts(&result), "{}", latex(&input));

        let mut tables: Vec<_> = result.terms.iter().map(|term| table_by_parts(&term.clone().into())).collect();
        let is_constant = latex(&result).chars().all(|c| !"AFv".contains(c)) && tables.iter().all(|own| own.is_empty());
        tables.retain(|_| !is_constant);
        assert!(relation(&tables).is_none(), "{}", latex(&result));
        tables.len() > 1
    });
}

#[test]
fn the_divergence_of_a_current_is_the_input() {
    cases(100, |rng| {
        let content = Content::random(rng, 1..=3, false);
        let mut text = content.sum(rng, 2, 2);
        let is_total = text.contains("m_{100}");
        if is_total {
            text = format!(r"\partial_{{m_{{100}}}}({text})");
        }
        let input = expr(&text);
        let split = Calculator::default().divergence(&input, &Budget::default()).unwrap();
        assert!(split.remainder.is_empty() || !is_total, "{text}");
        let (remainder, current) = (latex(&split.remainder.expr()), latex(&split.current.expr()));
        let derivative =
            if split.current.is_empty() { "0".into() } else { format!(r"\partial_{{{}}}({current})", split.index) };
        assert_same(&input, &expr(&format!("{remainder} + {derivative}")));
        !split.current.is_empty()
    });
}

#[test]
fn every_recorded_step_keeps_the_value() {
    cases(90, |rng| {
        let input =
            expr(&if rng.u8(..6) == 0 { superspace(rng) } else { Content::random(rng, 0..=4, true).sum(rng, 2, 2) });
        let (derivation, result) = Calculator::default().derive(&input, Modulo::Nothing, &Budget::default()).unwrap();
        assert_same(&result.expr(), &reduce(&input).expr());
        for group in &derivation.groups {
            assert_same(&group.source, &group.value);
            for step in &group.steps {
                assert_ne!(step.identity, Identity::ByParts);
                assert_same(&step.before, &step.after);
                assert!(step.marked.iter().all(|&item| item < step.before.terms[0].items.len()));
            }
        }
        !derivation.groups.is_empty()
    });
}
