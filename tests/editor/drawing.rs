//! Drawing in brackets, and with nothing but the palette.

use crate::window::Window;

fn clicked(tiles: &[&str]) -> Window {
    let mut window = Window::empty();
    for tile in tiles {
        window.click(tile);
    }
    window
}

#[test]
fn spinors_chain_in_every_term_of_a_bracket() {
    for (bracket, latex) in [("Bracket", r"(A + \psi\psi)"), ("F component", r"[A + \psi\psi]_F")] {
        assert_eq!(clicked(&[bracket, "Scalar A", "Add a term", "Psi", "Psi"]).formula(), latex);
    }
}

#[test]
fn a_chain_runs_into_a_sum_and_out_of_one() {
    let mut into = clicked(&["Theta", "Bracket", "Psi", "Add a term", "Lambda"]);
    into.sees_result("θψ + θλ");
    let mut out_of = clicked(&["Bracket", "Psi", "Add a term", "Lambda", "Leave the bracket", "Theta"]);
    out_of.sees_result("θψ + θλ");
}

#[test]
fn a_line_between_two_terms_makes_their_ends_the_same_index() {
    let mut window = Window::showing(r"v_m\partial_n A + v_m\partial_n F");
    window.drag_between("Letter 1 of part 4", "Letter 1 of part 2");
    assert_eq!(window.formula(), r"v_m\,\partial_n A + v_n\,\partial_m F");
}

#[test]
fn the_wess_zumino_model_is_drawn_solved_and_exported_with_the_mouse() {
    let first = ["SUSY variation", "Bracket", "Auxiliary F conjugate", "Auxiliary F", "Add a term", "A new unknown"];
    let mut window = clicked(&[&first[..], &["Derivative", "Scalar A conjugate", "Derivative", "Scalar A"]].concat());
    window.drag_between("Letter 1 of part 6", "Letter 1 of part 8");
    for tile in ["Add a term", "A new unknown", "Psi", "Sigma", "Derivative", "Psi bar"] {
        window.click(tile);
    }
    window.drag_between("Letter 1 of part 12", "Letter 1 of part 13");
    let mass =
        ["Add a term", "Mass m", "Scalar A", "Auxiliary F", "Add a term", "A new unknown", "Mass m", "Psi", "Psi"];
    for tile in mass.into_iter().chain(["Equals up to a total derivative"]) {
        window.click(tile);
    }

    window.click("Put the solution in");
    let solved = r"\delta_\xi(F^* F - \partial_m A^*\,\partial^m A - i \psi\sigma^n\partial_n\bar\psi + m A F - \frac{1}{2} m\,\psi\psi) \simeq 0";
    assert_eq!(window.formula(), solved);
    window.sees("Mark of row 2: true");
    window.click("Export…");
    window.sees("Preview");
    window.click("Copy TikZ");
    window.until("TikZ", |window| window.clipboard.contains(r"\begin{tikzpicture}"));
}

#[test]
fn numbers_and_subscripts_need_no_keyboard() {
    let number = ["Set the coefficient…", "Key -", "Key 3", "Key /", "Key 7", "OK", "Scalar A", "Part 1"];
    let mut window = clicked(&number);
    for button in ["Tool: Set the subscript…", "Key 2", "OK", "Tool: Set the power…", "Key 3", "OK"] {
        window.click(button);
    }
    assert_eq!(window.formula(), r"-\frac{3}{7} A_2^3");
}

#[test]
fn a_piece_that_is_folded_away_is_found_by_its_name() {
    let mut window = clicked(&["Find a piece"]);
    assert!(!window.shows("Levi-Civita"));
    window.write("levi");
    window.click("Levi-Civita tensor");
    assert!(window.formula().starts_with(r"\epsilon^{"), "{}", window.formula());
}

#[test]
fn in_martins_letters_the_scalar_is_not_the_gluon() {
    let mut window = Window::launch(None);
    window.command("example sqcd");
    window.command("conventions");
    window.click("Martin");
    window.click("Use these");
    window.write("\n");
    window.command("scalar a");
    assert!(window.formula().starts_with(r"\phi_"), "{}", window.formula());
}
