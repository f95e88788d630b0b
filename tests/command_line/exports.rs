//! The files that `export` writes.

use crate::{Scratch, output, run};
use std::fs;

pub const CAPTION: &str = r#"a < b & 50% \input{x} $ # _ ^ ~ "é" --> ]]> θ̄ ő ş … ≤"#;

pub fn captioned(scratch: &Scratch) -> String {
    let row = format!(r#"Row(caption: {}, terms: [Term(parts: [Part(is: Symbol("A"))])])"#, serde_json::json!(CAPTION));
    scratch.file("captioned.ron", format!("Sheet(version: 1, rows: [{row}])"))
}

#[test]
fn every_format_carries_its_sheet_and_is_the_same_each_time() {
    let (scratch, sheet) = (Scratch::new(), "saves/super-qed.ron");
    for (extension, start) in [("svg", &b"<svg"[..]), ("pdf", b"%PDF"), ("png", b"\x89PNG"), ("tex", b"% Drawn")] {
        let [first, second, bare] = ["a", "b", "c"].map(|stem| scratch.path(&format!("{stem}.{extension}")));
        output(&["export", sheet, "-o", &first]);
        output(&["export", &first, "-o", &second]);
        let bytes = fs::read(&first).unwrap();
        assert!(bytes.starts_with(start) && bytes == fs::read(&second).unwrap(), "{extension}");
        assert_eq!(output(&["reduce", &first]), output(&["reduce", sheet]));
        output(&["export", sheet, "-o", &bare, "--no-sheet"]);
        assert!(run(&["reduce", &bare]).errors.contains("carries no sheet"), "{extension}");
    }
}

#[test]
fn a_formula_becomes_a_laid_out_sheet() {
    let (scratch, formula) = (Scratch::new(), r"\theta\psi\,\theta\chi");
    output(&["export", "-e", formula, "-o", &scratch.path("a.ron")]);
    assert!(fs::read_to_string(scratch.path("a.ron")).unwrap().contains("at: ("));
    assert_eq!(output(&["reduce", &scratch.path("a.ron")]), output(&["reduce", "-e", formula]));
}

#[test]
fn a_caption_stays_text() {
    let scratch = Scratch::new();
    let sheet = captioned(&scratch);
    for extension in ["svg", "pdf", "png", "tex"] {
        let figure = scratch.path(&format!("a.{extension}"));
        output(&["export", &sheet, "--captions", "-o", &figure]);
        output(&["export", &figure, "-o", &scratch.path("back.ron")]);
        assert!(fs::read_to_string(scratch.path("back.ron")).unwrap().contains(r"50% \\input{x}"));
    }
    let svg = fs::read_to_string(scratch.path("a.svg")).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert!(document.descendants().any(|node| node.attribute("aria-label") == Some(CAPTION)));
    assert!(document.descendants().all(|node| !node.has_tag_name("text")));
    let tikz = fs::read_to_string(scratch.path("a.tex")).unwrap();
    assert!(tikz.contains(r"a \textless{} b \& 50\% \textbackslash{}input\{x\} \$ \# \_"), "{tikz}");
    assert!(tikz.contains(r"\H{o} \c{s} \dots{} $\leq$"), "{tikz}");
}

#[test]
fn a_png_has_its_width_resolution_and_background() {
    let scratch = Scratch::new();
    let picture = |options: &[&str]| {
        output(&[&["export", "saves/wess-zumino.ron", "-o", &scratch.path("a.png")], options].concat());
        let (width, pixels) = crate::pixels(&scratch.path("a.png"));
        (width, pixels[3], pixels.chunks(4).any(|pixel| pixel[0] != pixel[2]))
    };
    let (width, corner, coloured) = picture(&["--width", "one-column", "--dpi", "254"]);
    assert!((600..=861).contains(&width) && corner == 255 && !coloured);
    let (wider, corner, coloured) = picture(&["--width", "free", "--dpi", "254", "--transparent", "--colour"]);
    assert!(wider > 1_500 && corner == 0 && coloured);
}

#[test]
fn a_caption_that_tex_cannot_set_is_drawn() {
    let scratch = Scratch::new();
    let fills = |caption: &str| {
        let text = fs::read_to_string(captioned(&scratch)).unwrap();
        let sheet = scratch.file("a.ron", text.replace(&serde_json::json!(CAPTION).to_string(), caption));
        output(&["export", &sheet, "--captions", "--no-sheet", "-o", &scratch.path("a.tex")]);
        fs::read_to_string(scratch.path("a.tex")).unwrap().matches(r"\fill").count()
    };
    assert_eq!((fills(r#""so""#), fills(r#""«so»""#)), (0, 4));
}

#[test]
fn a_long_figure_breaks_into_pages_and_loses_nothing() {
    let scratch = Scratch::new();
    let export = |name: &str, height: &str| {
        let path = scratch.path(name);
        output(&["export", "-e", r"[\Phi^2]_F", "--show", "steps", "--height", height, "-o", &path]);
        String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned()
    };
    let (whole, broken) = (export("a.tex", "5000"), export("a.tex", "40"));
    let pages = broken.matches(r"\begin{tikzpicture}").count();
    assert!(pages > 2 && whole.matches(r"\begin{tikzpicture}").count() == 1);
    for mark in [r"\node", r"\draw", r"\fill"] {
        assert_eq!(whole.matches(mark).count(), broken.matches(mark).count());
    }
    assert!(export("a.pdf", "40").contains(&format!("/Count {pages}\n")));
}

#[test]
fn a_term_is_exported_with_what_makes_it_supersymmetric() {
    let scratch = Scratch::new();
    let has_auxiliary_field = |show: &str| {
        output(&["export", "-e", r"-\partial_m A^*\partial^m A", "--show", show, "-o", &scratch.path("a.tex")]);
        fs::read_to_string(scratch.path("a.tex")).unwrap().contains(r"\displaystyle F")
    };
    assert!(has_auxiliary_field("completion") && !has_auxiliary_field("result"));
}
