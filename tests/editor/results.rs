//! The result panel and its links to the canvas.

use crate::window::{CTRL, Window};
use egui::{Event, Key, Modifiers};

#[test]
fn the_first_launch_shows_a_worked_example() {
    let mut window = Window::launch(None);
    window.sees_result("-1/2 θθ θ̄θ̄ η^{mn}");
    window.sees("Caption of row 1");
}

#[test]
fn the_examples_end_in_the_papers_lagrangians() {
    let mut window = Window::launch(None);
    for (example, term) in [("Wess-Zumino model", "F^* F"), ("Super QED", "v^{mn} v_{mn}")] {
        window.click("Examples");
        window.click(example);
        window.sees("Caption of row 1");
        for _ in 0..2 {
            window.press(Modifiers::NONE, Key::ArrowDown);
        }
        window.until(term, |window| window.labels().iter().any(|label| label.contains(term) && label.contains("σ^m")));
    }
}

#[test]
fn a_bar_of_the_chart_filters_the_list() {
    let mut window = Window::showing(r"A + \theta\theta F");
    window.click("Bar: 1 of class 0 with θ to the 2");
    window.sees_result("θθ F");
    window.click("Bar: 1 of class 0 with θ to the 2");
    window.sees_result("A + θθ F");
}

#[test]
fn hovering_lights_what_is_counted_and_where_a_term_came_from() {
    let mut window = Window::showing(r"\Box A + \mathrm{tr}(\sigma^m\bar\sigma_m) F");
    window.click("after the θ step");
    window.click("The terms as drawn");
    let cell = window.at("NcpairO of term 2: 1");
    window.send(Event::PointerMoved(cell));
    window.sees("Lit in term 2");
    let result = window.rect("□ A - 8 F");
    window.send(Event::PointerMoved(result.left_top() + egui::vec2(9.0, 14.0)));
    window.sees("Lit in term 1");
    assert!(!window.shows("Lit in term 2"));
}

#[test]
fn a_result_goes_to_a_new_row_and_to_the_clipboard() {
    let mut window = Window::showing(r"[\Phi^2]_F");
    window.sees_result("2 A F - ψψ");
    window.click("Arrange");
    window.click("Copy LaTeX");
    assert_eq!(window.clipboard, "2 A F\n  - \\psi\\psi");
    window.click("Arrange");
    window.click("To a new row");
    assert_eq!(window.formula(), r"2 A F - \psi\psi");
    for (words, mark) in [("copy as tikz", r"\begin{tikzpicture}"), ("copy as svg", "<svg")] {
        window.command(words);
        window.until(mark, |window| window.clipboard.contains(mark));
    }
    window.command("copy as image");
    window.sees("Copied as an image");
}

#[test]
fn steps_invariance_and_components_are_shown() {
    let mut window = Window::showing(r"[\Phi^\dagger\Phi]_D");
    window.click("Steps");
    window.sees("1. θ rule");
    window.click("SUSY invariance");
    window.sees("Invariant: its variation is the divergence of the current");
    window.write("+AF");
    window.sees("Not invariant");
    window.write("\nh1h2");
    window.click("Superfield");
    window.sees("This superfield is chiral");
    window.sees_result("A_1 A_2");
}

#[test]
fn what_is_copied_is_what_the_tab_shows() {
    let mut window = Window::showing(r"[\Phi^2]_F");
    for (tab, heading, copied) in [("Steps", "1. ", r"\begin{align*}"), ("SUSY invariance", "Invariant", "K^")] {
        window.click(tab);
        window.sees(heading);
        window.click("Arrange");
        window.click("Copy LaTeX");
        assert!(window.clipboard.contains(copied), "{}", window.clipboard);
    }
}

#[test]
fn a_result_by_parts_is_followed_by_its_current() {
    let mut window = Window::showing(r"F + \partial_m v^m");
    window.click("By parts");
    window.sees("The rest is the divergence of the current");
    window.sees_result("F");
}

#[test]
fn a_relation_gets_its_verdict() {
    let mut window = Window::showing(r"\psi\chi = \chi\psi");
    window.sees("True");
    window.write("!");
    window.sees("False");
    window.sees_result("2 ψχ");
}

#[test]
fn long_work_hides_the_old_result_and_can_be_cancelled() {
    let mut window = Window::showing("2 A");
    window.sees_result("2 A");
    window.press(CTRL, Key::L);
    // This runs for seconds before it meets a limit, and is cancelled within a frame or two.
    let sums: String = (1..=30).map(|n| format!("(A_{{{n}}} + F_{{{n}}} + A)")).collect();
    window.frame([Event::Text(format!("(A + F + 1)^{{900}}{sums}"))]);
    window.frame([]);
    assert!(!window.labels().contains(&"2 A".into()));
    window.press(CTRL, Key::Period);
    window.sees("was cancelled");
    window.press(Modifiers::NONE, Key::Escape);
    window.sees_result("2 A");
}

#[test]
fn a_long_result_lays_out_only_what_is_in_view() {
    let mut window = Window::showing(r"(A_1 + A_2 + A_3 + A_4 + A_5 + A_6)^{12}");
    window.sees("6188 terms");
    assert!(window.labels().iter().filter(|label| label.contains("A_1")).count() < 40);
}

#[test]
fn a_row_of_superfields_starts_in_superfields_and_can_be_switched() {
    let mut window = Window::showing(r"\bar{\mathcal{D}}^2\mathcal{D}^2\Phi");
    window.sees_result("16 □Φ");
    window.click("In superfields");
    window.sees("16 □ A");

    let mut window = Window::showing(r"2AF - \psi\psi");
    window.click("In superfields");
    window.sees("[Φ^2]_F");
}

#[test]
fn unknowns_are_solved_for_live_and_put_in() {
    let mut window = Window::showing(r"a : unknown; [\Phi^2]_F = 2AF + a\psi\psi");
    window.click("Put the solution in");
    assert_eq!(window.formula(), r"[\Phi^2]_F = 2 A F - \psi\psi");
}

#[test]
fn a_kinetic_term_is_completed_to_the_wess_zumino_model() {
    let mut window = Window::showing(r"-\partial_mA^*\partial^mA");
    window.click("SUSY invariance");
    window.click("Make it supersymmetric");
    window.sees("F^* F");
}

#[test]
fn four_field_strengths_are_completed_to_born_infeld() {
    let mut window = Window::showing(r"v_{mn}v^{nk}v_{kl}v^{lm}");
    window.command("make it supersymmetric");
    window.sees("-1/4 v^{mn} v_{mn} v^{kl} v_{kl}");
}

#[test]
fn a_term_is_closed_in_every_way_and_expressed_in_those() {
    let mut window = Window::showing(r"\psi\lambda\,\chi\psi_1");
    window.press(CTRL, Key::J);
    window.sees("2 independent terms");
    window.click("Express this row");
    window.click("In these terms");
    window.click("Put that in a new row");
    assert_eq!(window.formula(), r"\psi\lambda\,\chi\psi_1 = -\psi\psi_1\,\chi\lambda - \psi\chi\,\psi_1\lambda");

    window.press(CTRL, Key::J);
    window.click("Ansatz in a new row");
    assert_eq!(window.formula(), r"c_1\,\psi\psi_1\,\chi\lambda + c_2\,\psi\chi\,\psi_1\lambda");
}

#[test]
fn the_list_of_terms_says_how_it_reads_a_lone_d() {
    let mut window = Window::showing("D^4");
    window.press(CTRL, Key::J);
    assert!(!window.shows("massless real scalar"));
    window.click("Up to the free field equations");
    window.sees("massless real scalar");
}

#[test]
fn a_drawn_basis_is_checked() {
    for (drawn, words) in [
        (r"\psi\chi\,\lambda\psi_1 + \psi\psi_1\,\chi\lambda", "independent and complete"),
        (r"\psi\chi\,\lambda\psi_1 + \chi\psi\,\lambda\psi_1", "not independent"),
        (r"\psi\chi\,\lambda\psi_1", "not complete"),
    ] {
        let mut window = Window::showing(&format!(r"{drawn}; \psi\lambda\,\chi\psi_1"));
        window.press(CTRL, Key::J);
        window.click("Express this row");
        window.click("In the terms of row 1");
        window.sees(words);
    }
}

#[test]
fn an_index_that_the_drawing_does_not_have_lights_nothing_in_it() {
    let mut window = Window::showing(r"\theta\sigma^m\bar\theta\,\theta\sigma^n\bar\theta");
    let wedge = window.at("NcpairO of term 1: 1");
    window.send(Event::PointerMoved(wedge));
    assert!(!window.shows("Lit in term"));
}

#[test]
fn a_step_on_barred_spinors_cites_their_own_rule() {
    let mut window = Window::showing(r"\bar\theta\bar\psi\,\bar\theta\bar\chi");
    window.click("Steps");
    window.sees("1. θ-bar rule");
}

#[test]
fn a_lagrangian_has_its_signs_outside_and_the_modulus_of_a_constant() {
    let mut window = Window::showing(r"\mu : complex constant; -\mu\psi\psi - \mu^*\bar\psi\bar\psi - \mu\mu^* A^* A");
    window.sees("(μ ψψ + h.c.)");
    window.sees("|μ|^2 A^* A");
}
