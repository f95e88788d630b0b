//! Calculating by hand: moves from the menus and by gesture, and the lines that they add.

use crate::window::{CTRL, Window};
use egui::{Event, Key, Modifiers, PointerButton, vec2};

#[test]
fn a_move_from_the_context_menu_has_a_preview_and_adds_a_checked_line() {
    let mut window = Window::showing(r"\psi\sigma^m\bar\chi");
    let sigma = window.at("Part 2");
    window.click_at(sigma, PointerButton::Secondary, Modifiers::NONE, 1);
    let entry = window.at("Flip a bilinear");
    window.send(Event::PointerMoved(entry));
    window.sees("Preview: Flip a bilinear");

    window.click("Flip a bilinear");
    assert_eq!(window.formula(), r"-\bar\chi\bar\sigma^m\psi");
    window.sees("Mark of row 2: true");
    window.press(CTRL, Key::Z);
    assert!(!window.shows("Row 2"));
}

#[test]
fn dragging_a_derivative_off_its_field_integrates_by_parts() {
    let mut window = Window::showing(r"v^m\partial_m A");
    let derivative = window.at("Part 2");
    window.pull(derivative, derivative + vec2(8.0, 45.0));
    window.sees("Integrate by parts");
    window.release(derivative + vec2(8.0, 45.0));
    assert_eq!(window.formula(), r"-\partial_m v^m\,A");
    window.sees("Mark of row 2: true");
}

#[test]
fn dragging_one_wedge_onto_another_is_a_fierz_move() {
    let mut window = Window::showing(r"\psi\chi\,\bar\lambda\bar\xi");
    window.drag_between("End 1 of part 1", "End 1 of part 3");
    assert!(window.formula().matches(r"\sigma").count() == 2, "{}", window.formula());
    window.sees("Mark of row 2: true");
}

#[test]
fn a_line_that_is_drawn_freely_is_checked_against_the_one_before() {
    let mut window = Window::showing(r"\psi\chi");
    window.press(Modifiers::SHIFT, Key::Enter);
    window.press(CTRL, Key::A);
    window.write("cp");
    assert_eq!(window.formula(), r"\chi\psi");
    window.sees("Mark of row 2: true");
    window.write("!");
    window.sees("Mark of row 2: false");
}

#[test]
fn a_derivation_is_made_by_keys_copied_and_cut_back() {
    let mut window = Window::showing(r"\theta\psi\,\theta\chi + \frac12\theta\theta\,\psi\chi");
    window.press(Modifiers::NONE, Key::Home);
    for _ in 0..4 {
        window.press(Modifiers::SHIFT, Key::ArrowRight);
    }
    window.command("θ rule");
    window.press(CTRL, Key::A);
    window.command("collect equal");
    assert_eq!(window.formula(), "0");

    window.command("copy the lines");
    assert!(window.clipboard.contains(r"\begin{align*}") && window.clipboard.matches("&=").count() == 2);
    window.click("Row 1");
    window.command("cut the later lines");
    assert!(!window.shows("Row 2"));
}

#[test]
fn every_relation_shows_its_mark_without_a_click() {
    let mut window = Window::showing(r"\psi\chi = \chi\psi; A = -A; F");
    window.sees("Mark of row 1: true");
    window.sees("Mark of row 2: false");
}

#[test]
fn dragging_a_spinor_derivative_off_its_box_integrates_by_parts() {
    let mut window = Window::showing(r"[\mathcal{D}^\alpha\Phi\,W_\alpha]_D");
    let derivative = window.at("Part 2");
    window.drag(derivative, derivative + vec2(8.0, 45.0));
    assert!(window.formula().contains(r"\mathcal{D}^\alpha W_\alpha"), "{}", window.formula());
    window.sees("Mark of row 2: true");
}

/// Takes the suggested step for as long as there is one, and returns the lines.
fn follow_suggestions(window: &mut Window) -> Vec<String> {
    let mut lines = Vec::new();
    loop {
        window.click("Next step");
        window.until("a suggestion", |window| window.shows("Preview: ") || window.shows("No move was found"));
        if !window.shows("Preview: ") {
            return lines;
        }
        window.write("\n");
        lines.push(window.formula());
        assert!(lines.len() < 30, "{lines:#?}");
    }
}

#[test]
fn suggestions_stay_in_superfields_and_reach_the_result() {
    for (start, end) in [
        (r"\bar{\mathcal{D}}^2\mathcal{D}^2\Phi", r"16 \Box\Phi"),
        (r"\mathcal{D}^2\bar{\mathcal{D}}^2\Phi^\dagger", r"16 \Box\Phi^\dagger"),
        (r"\bar{\mathcal{D}}_{\dot\alpha}(\Phi^2)", "0"),
    ] {
        let lines = follow_suggestions(&mut Window::showing(start));
        assert!(lines.iter().all(|line| !line.contains(r"\theta") && !line.contains(r"\psi")), "{lines:#?}");
        assert_eq!(lines.last().unwrap(), end, "{lines:#?}");
    }
}

#[test]
fn the_chosen_form_holds_for_every_line_and_no_superfield_loses_a_derivative() {
    let mut window = Window::showing(r"\bar{\mathcal{D}}^2\mathcal{D}^2\Phi");
    window.sees_result("16 □Φ");
    window.click("In superfields");
    let lines = follow_suggestions(&mut window);
    assert!(lines.last().unwrap().contains(r"16 \Box A"), "{lines:#?}");
}

#[test]
fn a_lemma_that_changes_nothing_is_not_offered() {
    for (term, is_offered) in [(r"\psi\lambda", true), (r"\psi\psi", false)] {
        let mut window = Window::showing(&format!(r"\psi\chi = \chi\psi; {term}"));
        window.press(CTRL, Key::A);
        window.write("M");
        window.until("all moves", |window| !window.shows("Looking for moves"));
        assert_eq!(window.shows("Use row 1"), is_offered, "{term}");
    }
}
