//! Groups, conventions and papers in the editor.

use crate::window::{CTRL, Window};
use egui::Key;

#[test]
fn super_yang_mills_is_declared_and_drawn_without_a_line_of_latex() {
    let mut window = Window::empty();
    window.write("@");
    window.write("V");
    for button in ["Add a group", "1 adjoint index", "gauge superfield"] {
        window.click(button);
    }
    window.write("-//ww...-ilsNL..+/DD.");
    let drawn = r"-\frac{1}{4} v^a_{mn} v^{amn} - i \lambda^a\sigma^m\nabla_m\bar\lambda^a + \frac{1}{2} D^a D^a";
    assert_eq!(window.formula(), drawn);

    window.click("SUSY invariance");
    window.sees("Gauge invariant");
    window.sees("Invariant: its variation is the divergence of the current");
}

#[test]
fn results_follow_the_conventions_that_the_dialog_chooses() {
    let mut window = Window::showing(r"\mathrm{tr}(\sigma^\mu\bar\sigma^\nu)");
    window.sees_result("-2 η^{μν}");
    window.command("conventions");
    window.click("Martin, mostly minus");
    window.click("Use these");
    window.click("Row 2");
    window.sees_result("2 η^{μν}");
}

#[test]
fn one_click_makes_the_declaration_that_a_formula_lacks() {
    let mut window = Window::showing(r"[\lambda\Phi^2]_F");
    window.click("Declare λ");
    window.sees_result("2 λ A F - λ ψψ");
}

#[test]
fn a_paper_opens_with_its_relations_marked_and_the_unread_as_drafts() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("paper.tex");
    let body = r"\[ \psi\chi = \chi\psi \] \[ \psi\chi = -\chi\psi \] \[ \langle A \rangle = 0 \]";
    std::fs::write(&path, format!(r"\documentclass{{article}}\begin{{document}}{body}\end{{document}}")).unwrap();

    let mut window = Window::empty();
    window.press(CTRL, Key::O);
    window.choose_file(&path);
    window.sees("1 true, 1 false, 0 defining, 1 unread");
    window.click("Next error");
    window.sees("paper.tex:1: false");

    window.click("Sheet");
    window.sees("Mark of row 1: true");
    window.sees("Mark of row 2: false");
    window.click("Row 3");
    window.sees("This row is a draft");

    std::fs::write(&path, r"\section{Mended} \[ \eta\sigma^\mu\bar\sigma^\nu\eta = -g^{\mu\nu}\eta\eta \]").unwrap();
    window.sees("1 true, 0 false, 0 defining, 0 unread");
    window.click("Paper");
    window.click("Draw it");
    window.sees("This is the relation as the audit read it");
    window.press(CTRL, Key::Home);
    assert_eq!(window.formula(), r"\psi\chi = \chi\psi");
}

#[test]
fn n_2_yang_mills_is_typed_with_traces_and_commutators() {
    let mut window = Window::showing(
        r"i, j : fundamental index of SU(N); a, b, c : adjoint index of SU(N)
V^a : gauge superfield, coupling g; \Phi^a : chiral superfield
\int d^4\theta\,\mathrm{tr}\,\Phi^\dagger e^{2gV}\Phi e^{-2gV} \simeq \mathrm{tr}(F^\dagger F - \nabla_m A^\dagger\nabla^m A
  - i\psi\sigma^m\nabla_m\bar\psi + g D[A, A^\dagger] + \sqrt2 i g\lambda[\psi, A^\dagger] + \sqrt2 i g\bar\lambda[\bar\psi, A])",
    );
    window.sees("Mark of row 5: true");
}

#[test]
fn a_surprising_reading_is_warned_of_under_its_row() {
    let mut window = Window::showing(r"P : function of \Phi; \int d^2\theta\,P");
    window.sees("Warning 1: P alone is read as its lowest component");
    window.sees_result("0");
}

#[test]
fn the_tutorials_lagrangians_are_drawn_with_the_mouse() {
    let mut window = Window::empty();
    for tile in ["D component", "Antichiral superfield Phi dagger", "Chiral superfield Phi"] {
        window.click(tile);
    }
    assert_eq!(window.formula(), r"[\Phi^\dagger \Phi]_D");

    let mut window = Window::empty();
    window.write("@V");
    let declaring = ["Add a group", "1 adjoint index", "gauge superfield"];
    for button in
        declaring.into_iter().chain(["F component", "Field strength superfield W", "Field strength superfield W"])
    {
        window.click(button);
    }
    window.drag_between("End 2 of part 2", "End 2 of part 3");
    assert_eq!(window.formula(), r"[W^a W^a]_F");
}
