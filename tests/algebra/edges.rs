//! What is said of relations at the edge of the language: tests/cases/verdicts.tsv and edges.txt.

use susygraph_engine::{Budget, Calculator, Document, ErrorKind, Result, Statement};

#[derive(Debug, PartialEq)]
struct Answer {
    holds: bool,
    is_warned: bool,
}

fn answer(text: &str) -> Result<Answer> {
    let (mut calculator, budget) = (Calculator::default(), Budget::default());
    let mut answer = Answer { holds: true, is_warned: false };
    let mut has_relation = false;

    for passage in Document::new(text, budget.limits())?.passages {
        let statement = passage.parse(calculator.scope(), budget.limits())?;
        answer.is_warned |= !calculator.scope().warnings(&statement).is_empty();
        if let Statement::Formula(formula) = &statement {
            for (left, relation, right) in formula.comparisons() {
                answer.holds &= calculator.check(left, relation, right, &budget)?.holds;
                has_relation = true;
            }
        }
        calculator.admit(&statement, &budget)?;
    }
    assert!(has_relation, "no relation in {text}");
    Ok(answer)
}

#[test]
fn the_table_of_verdicts_passes() {
    for row in include_str!("../cases/verdicts.tsv").lines().skip(1) {
        let (text, wanted) = row.split_once('\t').unwrap();
        let passes = match answer(text) {
            Ok(Answer { holds, is_warned }) => {
                holds == wanted.starts_with("true") || is_warned && wanted.contains("warned")
            }
            Err(_) => wanted.contains("refused"),
        };
        assert!(passes, "{row}: {:?}", answer(text));
    }
}

#[test]
fn their_kin_get_the_answers_that_were_worked_out() {
    let mut given = "";
    for row in include_str!("../cases/edges.txt").lines().filter(|row| !row.is_empty() && !row.starts_with('%')) {
        let (wanted, text) = row.split_once('\t').unwrap();
        if wanted == "given" {
            given = text;
            continue;
        }

        let found = answer(&format!("{given}\n{text}"));
        let passes = match (&found, wanted.strip_prefix("refused: ")) {
            (Ok(Answer { is_warned: true, .. }), _) => wanted == "warned",
            (Ok(Answer { holds, .. }), _) => wanted == holds.to_string(),
            (Err(error), Some(words)) => format!("{} {}", error.cause, error.hint).contains(words),
            (Err(error), None) => wanted == "undecided" && error.kind == ErrorKind::Limit,
        };
        assert!(passes, "{row}: {found:?}");
    }
}
