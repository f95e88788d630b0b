//! The export dialog.

use crate::window::{CTRL, Window};
use egui::Key;

fn copied_svg(window: &mut Window, choices: &[&str]) -> String {
    window.clipboard.clear();
    window.click("Export…");
    for choice in choices {
        if window.rect(choice).bottom() > window.rect("Copy SVG").top() - 20.0 {
            let options = window.at("Diagrams");
            window.scroll(options, -1000.0);
        }
        window.click(choice);
    }
    window.sees("Preview");
    window.click("Copy SVG");
    window.until("SVG", |window| window.clipboard.contains("<svg"));
    window.clipboard.clone()
}

#[test]
fn each_export_starts_from_the_whole_equation_without_shading() {
    const GREY: &str = "#e4e4e4";
    let mut window = Window::showing(r"\psi\sigma^m\bar\chi");
    window.press(CTRL, Key::A);
    window.take("Flip a bilinear");

    let first = copied_svg(&mut window, &[]);
    assert!(!first.contains(GREY));
    assert_ne!(copied_svg(&mut window, &["Result only"]), first);
    assert!(copied_svg(&mut window, &["Shade what each line changes"]).contains(GREY));
    assert_eq!(copied_svg(&mut window, &[]), first);
}

#[test]
fn a_table_of_terms_is_previewed_with_its_pages() {
    let mut window = Window::showing(r"\partial_m\psi\partial^m\chi\,\bar\psi\bar\chi");
    window.press(CTRL, Key::J);
    window.sees("32 independent terms");
    window.click("Export a table…");
    window.sees("Page 1 of");
    window.sees("Copy the LaTeX for all pages");
    window.click("Close");
    window.sees("32 independent terms");
}
