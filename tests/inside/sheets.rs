//! Drawings keep their value, and their file keeps the drawing.

use super::{random_formula, sheet};
use crate::export::{Figure, Format, Options, Rows};
use crate::figure::{Show, pin_as_drawn};
use crate::files::EXAMPLES;
use crate::sheet::{Content, Drawing, Row, Sheet, from_ron, to_ron, untangle};
use fastrand::Rng;
use susygraph_engine::{Budget, Calculator, Expr, Limits, Printer, Relation, Scope, Statement, Wrap, parse};

const VERSION_1: &str = include_str!("../formats/version-1.ron");
const VERSION_2: &str = include_str!("../formats/version-2.ron");
const VERSION_3: &str = include_str!("../formats/version-3.ron");
const VERSION_4: &str = include_str!("../formats/version-4.ron");
const VERSION_5: &str = include_str!("../formats/version-5.ron");

fn cases(check: impl Fn(Expr, Drawing, &Scope) -> (Expr, Expr)) {
    for text in (0..200).map(random_formula) {
        let statements = parse(&text, &Scope::default(), &Limits::default()).unwrap();
        let Some(Statement::Formula(formula)) = statements.last() else { panic!("{text}") };
        let mut calculator = Calculator::default();
        for statement in &statements {
            calculator.admit(statement, &Budget::default()).unwrap();
        }

        let drawing = sheet(&text).rows.last().unwrap().drawing().unwrap().clone();
        let (left, right) = check(formula.first.clone(), drawing, calculator.scope());
        let verdict = calculator.check(&left, Relation::Equal, &right, &Budget::default());
        assert!(verdict.unwrap_or_else(|error| panic!("{text}: {error}")).holds, "{text}");
    }
}

#[test]
fn a_formula_keeps_its_value_through_a_laid_out_drawing_and_its_file() {
    cases(|input, mut drawing, scope| {
        pin_as_drawn(&mut drawing, scope, |_| true);
        let text = to_ron(&Sheet::new([Row::new(Content::Drawing(drawing))])).unwrap();
        let reopened = from_ron(&text, &Limits::default()).unwrap();
        assert!(text.is_ascii() && to_ron(&reopened).unwrap() == text, "{text}");
        (input, reopened.rows[0].drawing().unwrap().formula().first)
    });
}

#[test]
fn numbers_declarations_and_captions_come_back() {
    let numbers = r"A/(2\sqrt2) + 3i\sqrt2 A/7 + (\frac12 - i\sqrt2 + \frac{i}{\sqrt2} + 5\sqrt2) A + 10^{30} A/3";
    let mut original = sheet(&format!(r"{numbers}; \tilde\rho, \Lambda_2 : spinor; U : general superfield"));
    std::sync::Arc::make_mut(&mut original.rows[0]).caption = "Fig.\u{a0}1".into();
    let text = to_ron(&original).unwrap();
    assert!(text.is_ascii(), "{text}");
    assert_eq!(listing(&from_ron(&text.replace(": ", ":\u{a0}"), &Limits::default()).unwrap()), listing(&original));
}

#[test]
fn the_mirror_image_is_the_conjugate() {
    cases(|input, mut drawing, scope| {
        for term in &mut drawing.terms {
            term.conjugate(scope);
        }
        (input.wrapped(Wrap::Conjugate), drawing.formula().first)
    });
}

#[test]
fn tidying_keeps_the_value() {
    cases(|input, mut drawing, scope| {
        for term in &mut drawing.terms {
            term.visit_mut(&mut |term| untangle(term, scope));
        }
        (input, drawing.formula().first)
    });
}

/// All that a sheet holds, a row a line.
fn listing(sheet: &Sheet) -> String {
    let line = |(number, row): (usize, &std::sync::Arc<Row>)| {
        let latex = row.statement().map(|statement| Printer::new(&sheet.scope_at(number)).statement(&statement));
        let places = row.drawing().into_iter().flat_map(Drawing::all_terms).flat_map(|term| &term.parts);
        let places: Vec<_> = places.filter_map(|part| part.at.map(|at| (at.x, at.y))).collect();
        let link = row.link.as_ref().map(|link| format!(" {} {:?}", link.relation.latex(), sheet.reason(number)));
        let link = if sheet.is_grouped(number) { link.map(|link| link + " grouped") } else { link };
        let draft = row.draft().map(|draft| format!(" draft {:?}", draft.text));
        let [latex, link, draft] = [latex, link, draft].map(Option::unwrap_or_default);
        format!("{latex} % {:?} {} {places:?}{link}{draft}\n", row.caption, row.by_parts)
    };
    sheet.rows.iter().enumerate().map(line).collect()
}

#[test]
fn the_frozen_sample_of_version_1_opens_whole() {
    assert_eq!(listing(&from_ron(VERSION_1, &Limits::default()).unwrap()), include_str!("../formats/version-1.tex"));
}

#[test]
fn the_frozen_sample_of_version_2_opens_whole() {
    assert_eq!(listing(&from_ron(VERSION_2, &Limits::default()).unwrap()), include_str!("../formats/version-2.tex"));
}

#[test]
fn the_frozen_sample_of_version_3_opens_whole_and_is_saved_whole() {
    let sheet = from_ron(VERSION_3, &Limits::default()).unwrap();
    let reopened = from_ron(&to_ron(&sheet).unwrap(), &Limits::default()).unwrap();
    assert_eq!([listing(&sheet), listing(&reopened)], [include_str!("../formats/version-3.tex"); 2]);
}

#[test]
fn the_frozen_sample_of_version_4_opens_whole() {
    assert_eq!(listing(&from_ron(VERSION_4, &Limits::default()).unwrap()), include_str!("../formats/version-4.tex"));
}

#[test]
fn the_frozen_sample_of_version_5_opens_whole_and_is_saved_whole() {
    let sheet = from_ron(VERSION_5, &Limits::default()).unwrap();
    let reopened = from_ron(&to_ron(&sheet).unwrap(), &Limits::default()).unwrap();
    assert_eq!([listing(&sheet), listing(&reopened)], [include_str!("../formats/version-5.tex"); 2]);
}

#[test]
fn a_newer_or_damaged_file_is_refused_with_the_reason() {
    for (text, words) in [
        ("Sheet(version: 6, pages: [])", "newer susygraph"),
        (
            "Sheet(version: 1, rows: [\n  Row(terms: [Term(parts: [Part(is: Sigmma)])]),\n])",
            "2:37: this sheet is damaged",
        ),
        ("Sheet(version: 1, rows: [\n  Row(name: \"psy\"),\n])", "is not a name"),
        ("Sheet(version: 1, rows: [\n  Row(", "2:"),
        ("", "damaged"),
    ] {
        let message = from_ron(text, &Limits::default()).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

/// Lines and words of real sheets, shuffled into each other, end in a figure or in a message.
#[test]
fn damaged_sheets_never_panic_on_the_way_to_a_figure() {
    let mut sources: Vec<String> = EXAMPLES.iter().map(|example| to_ron(&example.sheet().unwrap()).unwrap()).collect();
    sources.extend([VERSION_1, VERSION_2, VERSION_3, VERSION_4, VERSION_5].repeat(3).into_iter().map(String::from));
    let mut limits = Limits::default();
    (limits.work, limits.steps) = (100_000, 150);
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(400, |rounds| rounds.parse().unwrap());
    let figures = (0..rounds).filter(|&seed| {
        let mut rng = Rng::with_seed(seed);
        let mut lines: Vec<String> = rng.choice(&sources).unwrap().lines().map(String::from).collect();
        for _ in 0..rng.usize(1..12) {
            let donors: Vec<&str> = rng
                .choice(&sources)
                .unwrap()
                .lines()
                .filter(|line| line.ends_with("),") && line.contains("is:"))
                .collect();
            let (at, donor) = (rng.usize(..lines.len()), rng.choice(donors).unwrap());
            let line = &mut lines[at];
            match rng.u8(..60) {
                0 => *line = line.chars().take(rng.usize(..=line.len())).collect(),
                _ if !line.contains("is:") || !line.ends_with("),") => {}
                1..15 => *line = donor.into(),
                15..30 => *line += donor,
                30..36 => line.clear(),
                36..48 => {
                    *line = line.replacen(
                        rng.choice(["\"^", "\"_", "\"_dot "]).unwrap(),
                        rng.choice(["\"^", "\"_"]).unwrap(),
                        1,
                    )
                }
                _ if line.contains("at:") || line.contains("power:") => {}
                48..56 => {
                    *line = line.replacen("is:", &format!("at: ({}, {}), is:", rng.i32(-99..99), rng.i32(-99..99)), 1)
                }
                _ => *line = line.replacen("is:", &format!("power: {}, is:", rng.i32(-2..4)), 1),
            }
        }
        let Ok(sheet) = from_ron(&lines.join("\n"), &limits) else { return false };
        let show = rng.choice([Show::Sheet, Show::Sheet, Show::Equation, Show::Steps, Show::Classes]).unwrap();
        let rows = if rng.bool() { Rows::All } else { Rows::One(rng.usize(..sheet.rows.len())) };
        let options = Options { show, dpi: 30.0, ..Options::default() };
        let Ok(figure) = Figure::new(&sheet, rows, options, &Budget::new(limits)) else { return false };
        assert!(figure.size.is_finite(), "seed {seed}");
        figure.encode(rng.choice(Format::ALL).unwrap()).is_ok()
    });
    assert!(figures.count() as u64 > rounds / 4);
}
