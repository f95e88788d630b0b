//! No label touches a line or another label, and nothing is outside its figure.

use super::{random_formula, sheet};
use crate::export::{Figure, Options, Rows, Width};
use crate::figure::{Form, Ink, Mark, Scene, Show, typeset};
use crate::files::EXAMPLES;
use crate::sheet::Sheet;
use egui::{Pos2, Rect};
use susygraph_engine::Budget;

/// The ink of a mark as small boxes, measured afresh from what is drawn.
fn ink(mark: &Mark) -> Vec<Rect> {
    match &mark.form {
        Form::Stroke { path, width } | Form::Dotted { path, width, .. } => {
            path.spaced(1.0).into_iter().map(|point| Rect::from_pos(point).expand(width / 2.0)).collect()
        }
        filled => filled.areas().iter().map(|path| Rect::from_points(&path.points())).filter(Rect::is_finite).collect(),
    }
}

fn clash(scene: &Scene) -> Option<String> {
    scene.marks.iter().enumerate().find_map(|(number, mark)| {
        let Form::Label(_, label) = &mark.form else { return None };
        let others = scene.marks.iter().enumerate().filter(|(at, other)| *at != number && other.ink != Ink::Wash);
        let mut near = others.map(|(_, other)| other).filter(|other| other.bounds.intersects(mark.bounds.expand(0.5)));
        let other =
            near.find(|other| ink(other).iter().any(|a| ink(mark).iter().any(|b| a.intersects(b.expand(0.5)))))?;
        Some(format!("{} at {:?} touches the mark at {:?}", label.source, mark.bounds, other.bounds))
    })
}

pub(super) fn assert_clean(name: &str, sheet: &Sheet, options: Options) -> Figure {
    let figure = Figure::new(sheet, Rows::All, options, &Budget::default()).unwrap();
    assert_eq!(clash(&figure.scene), None, "{name}, {:?}", options.show);
    let (page, inked) = (Rect::from_min_size(Pos2::ZERO, figure.size), figure.scene.marks.iter().flat_map(ink));
    let inked = inked.fold(Rect::NOTHING, |all, rect| all | rect);
    assert!(page.contains_rect(inked) && inked.expand(5.5).contains_rect(page), "{name}: {inked:?} on {page:?}");
    let missing = |mark: &Mark| matches!(&mark.form, Form::Label(_, label) if label.set.glyphs.iter().any(|glyph| glyph.0.0 == 0));
    assert!(!figure.scene.marks.iter().any(missing), "{name}: a glyph is missing");
    figure
}

#[test]
fn a_clash_is_seen() {
    let mut scene = Scene::of(typeset("A"));
    scene.place(Scene::of(typeset("F")), egui::vec2(8.0, 0.0));
    assert!(clash(&scene).is_some());
}

#[test]
fn every_example_is_clean_and_fits_one_column() {
    for example in EXAMPLES {
        for show in [Show::Equation, Show::Result, Show::Sheet] {
            let options = Options { show, width: Width::OneColumn, ..Options::default() };
            let figure = assert_clean(example.title, &example.sheet().unwrap(), options);
            assert!(figure.scene.width() <= options.line_width() + 0.1, "{}, {show:?}", example.title);
        }
    }
}

#[test]
fn the_papers_derivations_and_tables_are_clean() {
    let derivations = ["Wess-Zumino model", "Super QED", "Ichinose's Examples 1 and 2", "θ identities", "σ identities"];
    let tables = ["Table 2: two σ's", "Table 3: three σ's", "Table 4: four σ's"];
    for (titles, show) in [(&derivations[..], Show::Steps), (&tables[..], Show::Classes)] {
        for title in titles {
            let example = EXAMPLES.iter().find(|example| example.title == *title).unwrap();
            assert_clean(example.title, &example.sheet().unwrap(), Options { show, ..Options::default() });
        }
    }
}

#[test]
fn random_drawings_and_their_results_are_clean() {
    for text in (0..std::env::var("FUZZ_ROUNDS").map_or(150, |rounds| rounds.parse().unwrap())).map(random_formula) {
        assert_clean(&text, &sheet(&text), Options::default());
    }
}
