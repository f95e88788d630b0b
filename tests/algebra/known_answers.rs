//! The files in tests/cases.

use crate::oracle::{table, table_by_parts};
use crate::{assert_true, expr, latex, read, reduce};
use susygraph_engine::{
    Budget, Calculator, Component, Document, Expr, Fate, Modulo, Product, Relation, Statement, Wrap, parse_dat,
};

const FILES: [&str; 5] = [
    include_str!("../cases/1-sigma.tex"),
    include_str!("../cases/2-completeness.tex"),
    include_str!("../cases/3-superfields.tex"),
    include_str!("../cases/4-operators.tex"),
    include_str!("../cases/5-pitfalls.tex"),
];

fn lines(file: &str) -> impl Iterator<Item = &str> {
    file.lines().filter(|line| !line.is_empty() && !line.starts_with('%'))
}

/// Whether a true relation stops holding when one coefficient is doubled, on the right if possible. `None` for an
/// inequality, and where every term is zero, which no factor changes.
fn is_sensitive(calculator: &Calculator, left: &Expr, relation: Relation, right: &Expr) -> Option<bool> {
    let holds = |left: &Expr, right: &Expr| calculator.check(left, relation, right, &Budget::default()).unwrap().holds;
    let is_claim_of_equality = matches!(relation, Relation::Equal | Relation::Equivalent);
    let counts = |term: &Product| !holds(&term.clone().into(), &Expr::default());

    let mut changed = [left.clone(), right.clone()];
    let mut terms = changed.iter_mut().rev().flat_map(|side| &mut side.terms);
    let term = terms.find(|term| is_claim_of_equality && counts(term))?;
    term.coefficient = &term.coefficient + &term.coefficient;
    Some(!holds(&changed[0], &changed[1]))
}

#[test]
fn every_line_holds_and_fails_with_one_coefficient_changed() {
    let mut changed = 0;
    for line in FILES.into_iter().flat_map(lines) {
        assert_true(line);
        let (calculator, formula) = read(line).unwrap();
        for (left, relation, right) in formula.comparisons() {
            let Some(fails) = is_sensitive(&calculator, left, relation, right) else { continue };
            assert!(fails, "{line}");
            changed += 1;
        }
    }
    assert!(changed > 50, "{changed}");
}

/// Each of these begins with its declarations, and is read as a whole.
pub const THEORIES: [&str; 8] = [
    include_str!("../cases/as-typed.tex"),
    include_str!("../cases/theories/colour.tex"),
    include_str!("../cases/theories/flavour.tex"),
    include_str!("../cases/theories/functions.tex"),
    include_str!("../cases/theories/martin.tex"),
    include_str!("../cases/theories/martin-mostly-minus.tex"),
    include_str!("../cases/theories/sqcd.tex"),
    include_str!("../cases/theories/sqed.tex"),
];

#[test]
fn every_relation_of_a_theory_holds_and_fails_with_one_coefficient_changed() {
    for file in THEORIES {
        let (mut calculator, budget, mut checked) = (Calculator::default(), Budget::default(), 0);
        for passage in Document::new(file, budget.limits()).unwrap().passages {
            let statement = passage.parse(calculator.scope(), budget.limits()).unwrap();
            if let Statement::Formula(formula) = &statement {
                for (left, relation, right) in formula.comparisons() {
                    assert!(calculator.check(left, relation, right, &budget).unwrap().holds, "{}", passage.latex());
                    let Some(fails) = is_sensitive(&calculator, left, relation, right) else { continue };
                    assert!(fails, "{}", passage.latex());
                    checked += 1;
                }
            }
            calculator.admit(&statement, &budget).unwrap();
        }
        assert!(checked > 5, "{file}");
    }
}

#[test]
fn ordinary_latex_is_read_as_it_is_meant_or_refused() {
    for row in include_str!("../cases/misread.tsv").lines().skip(1) {
        let [input, means, may_refuse] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let value = read(input)
            .and_then(|(calculator, formula)| calculator.reduce(&formula.first, Modulo::Nothing, &Budget::default()));
        match value {
            Ok(_) => assert_true(&format!("{input} = {means}")),
            Err(error) => assert!(may_refuse == "yes" && !error.hint.is_empty(), "{input}: {error}"),
        }
    }
}

/// Shows that the oracle, which judges the property tests, has the conventions right.
#[test]
fn the_oracle_agrees_with_the_known_answers() {
    for line in FILES.into_iter().flat_map(lines) {
        for (left, relation, right) in read(line).unwrap().1.comparisons() {
            let is_exact = matches!(relation, Relation::Equal | Relation::Unequal);
            let measure = if is_exact { table } else { table_by_parts };
            let claims_equality = matches!(relation, Relation::Equal | Relation::Equivalent);
            assert_eq!(measure(left) == measure(right), claims_equality, "{line}");
        }
    }
}

#[test]
fn tables_two_to_four() {
    let rows: Vec<Vec<&str>> =
        include_str!("../cases/classes.tsv").lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert_eq!(rows.len(), 31);
    for row in rows {
        let terms = Calculator::default().classify(&expr(row[8]), &Budget::default()).unwrap();
        let sigma = &terms[0].written.sigma;
        let counts =
            [sigma.nsi, sigma.vpairno, sigma.ncpair_o, sigma.ncpair_e, sigma.closed_loops, sigma.division.len()];
        assert_eq!(counts.map(|count| count.to_string()), row[1..7], "{}", row[8]);
        assert_eq!(sigma.division.iter().map(usize::to_string).collect::<Vec<_>>().join(","), row[7]);
    }
}

/// Every pair of terms that adds to the component must be listed, with its value and class.
fn assert_pairs(data: &str, component: Component, expected: &[([usize; 2], &str, &str)]) {
    let Statement::Formula(formula) = parse_dat(data).unwrap() else { panic!("not a formula") };
    let input = formula.first.wrapped(Wrap::Component(component));
    let (derivation, _) = Calculator::default().derive(&input, Modulo::Nothing, &Budget::default()).unwrap();
    let pairs: Vec<_> =
        derivation.groups.iter().filter(|group| group.fate == Fate::Kept && !group.pair.is_empty()).collect();
    assert_eq!(pairs.len(), expected.len());
    for (group, (pair, value, class)) in pairs.into_iter().zip(expected) {
        assert_eq!(group.pair, pair);
        assert_eq!(group.class.as_ref().unwrap().sig_gra_n(), *class, "{pair:?}");
        assert_true(&format!(
            "{} = {value}",
            latex(&reduce(&group.value.clone().wrapped(Wrap::Component(component))).expr())
        ));
    }
}

#[test]
fn the_papers_wess_zumino_data() {
    assert_pairs(
        include_str!("../cases/wess-zumino.dat"),
        Component::D,
        &[
            ([0, 0], r"-\frac12\partial_m A^*\partial^m A", "201199"),
            ([1, 5], r"\Box A^* A", "0"),
            ([2, 3], r"-i\bar\psi\bar\sigma^m\partial_m\psi", "1"),
            ([3, 2], r"i\partial_m\bar\psi\bar\sigma^m\psi", "1"),
            ([4, 4], "F^* F", "0"),
            ([5, 1], r"A^*\Box A", "0"),
        ],
    );
}

#[test]
fn the_papers_super_qed_data() {
    let kinetic = r"(\partial_m v^m)^2 - \partial_m v_n\partial^n v^m + \partial_m v_n\partial^m v^n + i\epsilon^{klmn}\partial_k v_l\partial_m v_n";
    assert_pairs(
        include_str!("../cases/super-qed.dat"),
        Component::F,
        &[
            ([0, 3], r"i\lambda\sigma^m\partial_m\bar\lambda", "1"),
            ([1, 1], "-D^2", "0"),
            ([1, 2], r"-i D\partial_m v^m", "201199"),
            ([2, 1], r"-i D\partial_m v^m", "201199"),
            ([2, 2], kinetic, "402299"),
            ([3, 0], r"i\lambda\sigma^m\partial_m\bar\lambda", "1"),
        ],
    );
}

#[test]
fn the_rest_of_the_papers_format() {
    let Statement::Formula(formula) =
        parse_dat("1 1 1/2 0 7 a 1 1 b 0 51 c 0 1 f 0 1 e 51 52 53 54 P 0 0 1 Q 0 1 1 52").unwrap()
    else {
        panic!("not a formula")
    };
    assert_true(&format!(
        r"{} = \frac12 A_2^*\partial_m A_2\Box A_2 F_2\epsilon^{{mnkl}}\psi_2\partial_n\psi_2",
        latex(&formula.first)
    ));
}
