//! Whatever can be typed can be drawn. A scripted user builds each formula from left to right, with clicks on the
//! palette and on its keypads, and with clicks and drags on the real canvas. The drawing must equal the typed one.

mod mouse;
mod user;

use crate::files::EXAMPLES;
use crate::sheet::{Row, Sheet};
use crate::tests::random_formula;
use mouse::Mouse;
use std::collections::HashSet;
use std::path::Path;
use susygraph_engine::{Document, Limits, Printer, Scope, Statement, parse};

/// Draws each formula of these sheets below its declarations and definitions, and returns how many there were.
fn draw_all(sheets: impl IntoIterator<Item = Sheet>) -> usize {
    let (mut mouse, mut failures, mut seen) = (Mouse::new(), Vec::new(), HashSet::new());
    for sheet in sheets {
        let (mut above, mut scope) = (Vec::new(), Scope::default());
        for row in &sheet.rows {
            if let Some(typed) = row.drawing().filter(|own| !own.is_blank() && scope.faults(&own.formula()).is_empty())
            {
                let latex = Printer::new(&scope).explicit(true).statement(&Statement::Formula(typed.formula()));
                if seen.insert(latex.clone()) {
                    mouse.open(Sheet::new(above.iter().cloned().chain([Row::blank()])));
                    failures.extend(user::draw(&mut mouse, typed).err().map(|fault| format!("{latex}\n    {fault}")));
                }
            }
            if row.gives_names() {
                above.push(Row::clone(row));
                row.add_names_to(&mut scope);
            }
        }
    }
    assert!(failures.is_empty(), "{} of {}:\n{}", failures.len(), seen.len(), failures.join("\n"));
    seen.len()
}

fn typed(text: &str) -> Option<Sheet> {
    parse(text, &Scope::default(), &Limits::default()).ok().map(|statements| Sheet::of(&statements))
}

/// All that can be read of a text.
fn readable_in(text: &str) -> Sheet {
    let (mut scope, limits, mut statements) = (Scope::default(), Limits::default(), Vec::new());
    for passage in Document::new(text, &limits).map(|document| document.passages).unwrap_or_default() {
        if let Ok(statement) = passage.parse(&scope, &limits)
            && scope.admit(&statement).is_ok()
        {
            statements.push(statement);
        }
    }
    Sheet::of(&statements)
}

fn case_files(folder: &Path, extension: &str) -> Vec<String> {
    let mut texts = Vec::new();
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            texts.append(&mut case_files(&path, extension));
        } else if path.extension().is_some_and(|own| own == extension) {
            texts.push(std::fs::read_to_string(path).unwrap());
        }
    }
    texts
}

fn cases(extension: &str) -> Vec<String> {
    case_files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases"), extension)
}

#[test]
fn every_example_is_drawn() {
    assert!(draw_all(EXAMPLES.iter().map(|example| example.sheet().unwrap())) > 200);
}

#[test]
fn every_formula_of_the_case_files_is_drawn() {
    assert!(draw_all(cases("tex").iter().map(|text| readable_in(text))) > 200);
}

#[test]
fn every_formula_of_the_tables_of_cases_is_drawn() {
    let tables = cases("tsv");
    let cells = tables.iter().flat_map(|table| table.lines().skip(1)).flat_map(|line| line.split('\t'));
    let mut sheets: Vec<Sheet> = cells.filter_map(typed).collect();

    // A line there starts with its verdict, and the first line of a paragraph may stand before all the others.
    for paragraph in cases("txt").iter().flat_map(|text| text.split("\n\n")) {
        let given = paragraph.lines().find_map(|line| line.strip_prefix("given")).unwrap_or("");
        let formulas =
            paragraph.lines().filter_map(|line| line.split_once([' ', '\t'])).filter(|(word, _)| *word != "%");
        sheets.extend(formulas.filter_map(|(_, formula)| typed(&format!("{given}\n{formula}"))));
    }
    assert!(draw_all(sheets) > 300);
}

#[test]
fn random_formulas_are_drawn_bare_and_in_brackets() {
    const BRACKETS: [[&str; 2]; 5] =
        [["", ""], ["m(", ")"], [r"\delta_\xi(", ")"], ["A F + [", "]_F"], ["(", r")^\dagger"]];
    let in_bracket = |seed: u64| {
        let (text, [open, close]) = (random_formula(seed), BRACKETS[seed as usize % BRACKETS.len()]);
        let (declarations, formula) = text.rsplit_once('\n').unwrap_or(("", &text));
        typed(&format!("{declarations}\n{open}{formula}{close}")).or_else(|| typed(&text)).unwrap()
    };
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(150, |rounds| rounds.parse().unwrap());
    assert!(draw_all((0..rounds).map(in_bracket)) as u64 > rounds / 2);
}
