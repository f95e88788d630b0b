//! Declarations that are changed, and proofs that are followed.

use crate::window::{CTRL, Window};
use egui::{Event, Key, Modifiers, PointerButton};

const THEORY: &str = r"i, j : fundamental index of SU(N); a, b : adjoint index of SU(N); \Phi_i : chiral superfield
T^a_{ij} T^a_{j i_1} F_{i_1} = \frac{N^2 - 1}{2N} [\Phi_i]_F";

fn type_in_cell(window: &mut Window, cell: &str, text: &str) {
    let at = window.at(cell);
    window.click_at(at, PointerButton::Primary, Modifiers::NONE, 2);
    window.send(Event::Text(text.into()));
    window.write("\n");
}

#[test]
fn a_cell_of_the_table_is_edited_in_place_and_the_drawings_follow_in_one_undo_step() {
    let mut window = Window::showing(THEORY);
    let before = window.formula();
    type_in_cell(&mut window, "Cell 2 of row 1", "fundamental index of SU(3)");
    window.sees("Cell 2 of row 2: adjoint index of SU(3)");
    type_in_cell(&mut window, "Cell 3 of row 3", r"\phi, \chi, G");
    window.press(CTRL, Key::End);
    assert_eq!(window.formula(), r"T^a_{ij} T^a_{ji_1} G_{i_1} = \frac{4}{3} [\Phi_i]_F");
    window.sees("Mark of row 4: true");

    window.press(CTRL, Key::Z);
    window.press(CTRL, Key::Z);
    window.press(Modifiers::NONE, Key::PageDown);
    assert_eq!(window.formula(), before);
}

#[test]
fn the_table_folds_and_a_deletion_says_what_uses_the_row() {
    let mut window = Window::showing(THEORY);
    window.click("Table of 3 declarations, open");
    assert!(window.shows("folded") && !window.shows("Row 3"));
    window.click("Table of 3 declarations, folded");

    window.click("Row 3");
    window.press(CTRL, Key::Delete);
    window.sees("Row 4 uses F and Φ.");
    window.click("Keep it");
    assert!(window.shows("Row 4"));
    window.press(CTRL, Key::Delete);
    window.click("Delete it");
    assert!(!window.shows("Row 4"));
}

#[test]
fn other_conventions_translate_the_sheet_or_only_its_letters() {
    for (choice, mark) in [("Translate the sheet", "true"), ("Keep the drawings", "false")] {
        let mut window = Window::showing(r"\delta_\xi A = \sqrt2\xi\psi");
        window.command("conventions");
        for button in ["Martin, mostly minus", choice, "Use these"] {
            window.click(button);
        }
        window.sees(&format!("Mark of row 2: {mark}"));
        assert!(window.formula().contains(r"\phi"));
    }
}

#[test]
fn a_lemma_is_cited_by_its_row_and_a_move_on_a_middle_line_keeps_the_later_ones() {
    let mut window =
        Window::showing(r"\psi\sigma^m\bar\chi = -\bar\chi\bar\sigma^m\psi; i\lambda\sigma^m\partial_m\bar\lambda");
    window.take("Use row 1");
    window.sees("Reason of row 3: by row 1");
    window.click("Row 2");
    window.take("Integrate by parts");
    window.sees("Mark of row 4: true");
    window.sees("The derivatives dropped since the first line add up");

    window.click("Row 4");
    window.command("group with the step above");
    window.command("copy the lines");
    window.until("the lines", |window| window.clipboard.contains("align"));
    assert_eq!(window.clipboard.matches(r"&\simeq").count(), 1, "{}", window.clipboard);
}

#[test]
fn a_false_line_is_not_copied_or_exported_in_silence() {
    let mut window = Window::showing(r"\psi\chi");
    window.press(Modifiers::SHIFT, Key::Enter);
    window.write("!");
    window.command("copy the lines");
    window.sees("Row 2 does not follow from the line above");
    assert!(window.clipboard.contains(r"&\overset{?}{=}"), "{}", window.clipboard);

    window.press(Modifiers::NONE, Key::ArrowUp);
    window.command("export");
    window.sees("Row 2 does not follow from the line above");
}

#[test]
fn the_suggested_step_is_shown_in_the_terms_own_letters() {
    let mut window = Window::showing(r"A\,\xi\lambda\,\xi\chi");
    window.press(CTRL, Key::M);
    window.sees("Preview: Two equal spinors");
    window.write("\n");
    assert_eq!(window.formula(), r"-\frac{1}{2} A\,\xi\xi\,\lambda\chi");
}

#[test]
fn a_fault_is_explained_once() {
    let mut window = Window::showing(r"\bar\psi\bar\sigma^m\chi + A");
    window.sees("No result");
    assert_eq!(window.labels().iter().filter(|label| label.contains("free ind")).count(), 1, "{:#?}", window.labels());
}
