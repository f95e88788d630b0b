//! Each gesture of the pointer.

use crate::window::{CTRL, Window};
use egui::{Event, Key, Modifiers, MouseWheelUnit, PointerButton, TouchPhase, vec2};

#[test]
fn the_papers_first_product_is_drawn_read_saved_reopened_and_exported() {
    let folder = tempfile::tempdir().unwrap();
    let (sheet, figure) = (folder.path().join("product.ron"), folder.path().join("product.svg"));
    let mut window = Window::launch(None);
    window.click("File");
    window.click("New");
    for tile in ["Theta", "Sigma", "Theta bar"].repeat(2) {
        window.click(tile);
    }
    let drawn = r"\theta\sigma^m\bar\theta\,\theta\sigma^n\bar\theta";
    assert_eq!(window.formula(), drawn);
    window.sees_result("-1/2 θθ θ̄θ̄ η^{mn}");
    window.sees("NcpairO of term 1: 1");

    window.click("File");
    window.click("Save");
    window.choose_file(&sheet.with_extension(""));
    let mut window = Window::empty();
    window.click("File");
    window.click("Open…");
    window.choose_file(&sheet);
    assert_eq!(window.formula(), drawn);
    window.sees_result("-1/2 θθ θ̄θ̄ η^{mn}");

    window.click("Export…");
    window.click("SVG");
    window.sees("Preview");
    window.click("Save the figure…");
    window.choose_file(&figure);
    assert!(std::fs::read_to_string(figure).unwrap().contains(r#"aria-label="\frac{1}{2}""#));
}

#[test]
fn a_stroke_draws_the_spinor_that_its_direction_means() {
    for (run, latex) in [
        (vec2(-22.0, -30.0), r"\psi^\alpha"),
        (vec2(-22.0, 30.0), r"\psi_\alpha"),
        (vec2(22.0, 30.0), r"\bar\psi_{\dot\alpha}"),
        (vec2(22.0, -30.0), r"\bar\psi^{\dot\alpha}"),
    ] {
        let mut window = Window::empty();
        window.click("Part");
        window.click("Draw psi with a stroke");
        let middle = window.at("Row 1") + vec2(120.0, 0.0);
        window.drag(middle - run / 2.0, middle + run / 2.0);
        assert_eq!(window.formula(), latex);
    }
}

#[test]
fn a_stroke_that_ends_on_a_foot_makes_a_wedge() {
    let mut window = Window::showing(r"\theta^\alpha");
    let foot = window.at("End 1 of part 1");
    window.drag(foot + vec2(24.0, -32.0), foot + vec2(1.0, 0.0));
    assert_eq!(window.formula(), r"\theta\theta");
}

#[test]
fn feet_join_and_are_cut_again() {
    let mut window = Window::showing(r"\psi^\alpha\chi_\beta");
    window.drag_between("End 1 of part 1", "End 1 of part 2");
    assert_eq!(window.formula(), r"\psi\chi");
    let foot = window.at("End 1 of part 2");
    window.drag(foot, foot + vec2(90.0, 10.0));
    window.sees("End 1 of part 2");
    assert!(window.formula().contains(r"\beta"), "{}", window.formula());
}

#[test]
fn a_refused_join_says_why() {
    for (latex, reason) in [
        (r"\psi^\alpha\chi^\beta", "Two upper feet"),
        (r"\psi^\alpha\bar\chi_{\dot\alpha}", "Wrong chirality"),
        (r"\psi^\alpha v_m", "cannot join a port"),
    ] {
        let mut window = Window::showing(latex);
        let before = window.formula();
        window.drag_between("End 1 of part 1", "End 1 of part 2");
        window.sees(reason);
        assert_eq!(window.formula(), before);
    }
}

#[test]
fn a_dragged_part_snaps_into_a_wedge() {
    let mut window = Window::showing(r"\psi^\alpha A \chi_\beta");
    let (part, by) = (window.at("Part 3"), window.at("End 1 of part 1") - window.at("End 1 of part 3"));
    window.drag(part, part + by + vec2(4.0, 3.0));
    window.sees_result(r"A ψχ");
}

#[test]
fn a_sigma_dropped_on_a_foot_continues_the_chain() {
    let mut window = Window::showing(r"\theta^\alpha");
    window.drag_between("Sigma", "End 1 of part 1");
    window.drag_between("Sigma", "End 3 of part 2");
    window.drag_between("Psi", "End 2 of part 3");
    assert_eq!(window.formula(), r"\theta\sigma^m\bar\sigma^n\psi");
}

#[test]
fn a_dotted_line_is_drawn_from_a_port() {
    let mut window = Window::showing(r"\theta\sigma^m\bar\theta\,\partial_n A");
    window.drag_between("End 1 of part 2", "End 1 of part 4");
    assert_eq!(window.formula(), r"\theta\sigma^m\bar\theta\,\partial_m A");
}

#[test]
fn an_operator_dropped_on_a_part_acts_on_it() {
    let mut window = Window::showing("A F");
    window.drag_between("Derivative", "Part 2");
    assert_eq!(window.formula(), r"A\,\partial_m F");
}

#[test]
fn a_change_of_sign_is_pointed_out_while_dragging_and_is_one_undo_step() {
    let mut window = Window::showing(r"\psi_\alpha\chi_\beta");
    let (from, to) = (window.at("Part 1"), window.at("Part 2") + vec2(70.0, 0.0));
    window.pull(from, to);
    window.sees("the term changes sign");
    window.release(to);
    window.sees_result("-ψ_α χ_β");
    window.press(CTRL, Key::Z);
    window.sees_result("ψ_α χ_β");
}

#[test]
fn escape_aborts_a_drag() {
    let mut window = Window::showing("A F");
    let (from, to) = (window.at("Part 1"), window.at("Part 2") + vec2(60.0, 0.0));
    window.pull(from, to);
    window.press(Modifiers::NONE, Key::Escape);
    window.release(to);
    assert_eq!((window.formula().as_str(), window.at("Part 1")), ("A F", from));
}

#[test]
fn moves_snap_to_the_grid_unless_that_is_switched_off() {
    let moved = |snap: bool| {
        let mut window = Window::showing("A F");
        if !snap {
            window.press(CTRL, Key::G);
        }
        let from = window.at("Part 2");
        window.drag(from, from + vec2(60.0, 9.0));
        (window.at("Part 2") - window.at("Part 1")).y.round()
    };
    assert_eq!((moved(true), moved(false)), (0.0, 9.0));
}

#[test]
fn parts_are_selected_by_click_shift_and_box() {
    let mut window = Window::showing("m A F D");
    window.click("Part 1");
    let third = window.at("Part 3");
    window.click_at(third, PointerButton::Primary, Modifiers::SHIFT, 1);
    window.press(Modifiers::NONE, Key::Delete);
    assert_eq!(window.formula(), "A D");
    window.press(CTRL, Key::Z);
    let (from, to) = (window.rect("Part 2").left_top() - vec2(0.0, 14.0), window.rect("Part 3").right_bottom());
    window.drag(from, to + vec2(0.0, 12.0));
    window.press(Modifiers::NONE, Key::Delete);
    assert_eq!(window.formula(), "m D");
}

#[test]
fn a_double_click_sets_a_coefficient() {
    let mut window = Window::showing("2 A");
    let number = window.rect("Part 1").left_center() - vec2(12.0, 0.0);
    window.click_at(number, PointerButton::Primary, Modifiers::NONE, 2);
    window.write("-i/3\n");
    assert_eq!(window.formula(), r"-\frac{i}{3} A");
}

#[test]
fn the_context_menu_acts_on_what_is_under_the_pointer() {
    let mut window = Window::showing(r"A\psi_\alpha");
    for (item, latex) in [("Raise the index", r"A \psi^\alpha"), ("Bar or unbar", r"A \bar\psi_{\dot\alpha}")] {
        let part = window.at("Part 2");
        window.click_at(part, PointerButton::Secondary, Modifiers::NONE, 1);
        window.click(item);
        assert_eq!(window.formula(), latex);
    }
}

#[test]
fn a_row_is_dragged_by_its_number() {
    let mut window = Window::showing("A; F");
    window.drag_between("Row 1", "Row 2");
    window.click("Row 1");
    assert_eq!(window.formula(), "F");
}

#[test]
fn the_view_zooms_pans_and_fits() {
    let mut window = Window::showing(&[r"\theta\psi"; 14].join("; "));
    let (height, canvas) = (window.rect("Row 13").height(), window.at("Row 13") + vec2(200.0, 0.0));
    window.frame([Event::PointerMoved(canvas)]);
    window.send(Event::Zoom(1.5));
    assert!(window.rect("Row 13").height() > 1.4 * height);
    let before = window.at("Row 13");
    window.button(canvas, PointerButton::Middle, true, Modifiers::NONE);
    for down in [20.0, 60.0] {
        window.send(Event::PointerMoved(canvas + vec2(0.0, down)));
    }
    window.button(canvas + vec2(0.0, 60.0), PointerButton::Middle, false, Modifiers::NONE);
    assert!(window.at("Row 13").y > before.y + 30.0);
    let (unit, phase, modifiers) = (MouseWheelUnit::Point, TouchPhase::Move, Modifiers::NONE);
    window.send(Event::MouseWheel {
        unit,
        delta: vec2(0.0, 400.0),
        phase,
        modifiers,
        source: egui::MouseWheelSource::Trackpad,
    });
    assert!(!window.shows("Row 14"));
    window.press(CTRL, Key::F);
    assert!(window.shows("Row 14") && window.labels().contains(&"Row 1".into()));
}

#[test]
fn a_fault_is_marked_where_it_is() {
    let mut window = Window::showing(r"A \psi^\alpha\chi^\alpha");
    window.sees("Fault 1: two upper");
    let (fault, culprit, bystander) = (window.rect("Fault 1"), window.at("Part 3"), window.at("Part 1"));
    assert!(fault.contains(culprit) && !fault.contains(bystander));
    window.sees("No result");
}

#[test]
fn a_wedge_is_drawn_in_one_stroke() {
    let mut window = Window::empty();
    // Like its arrows, it goes from right to left.
    let start = window.at("Row 1") + vec2(146.0, -16.0);
    let end = start - vec2(46.0, 0.0);
    window.trace(&[start, start + vec2(-23.0, 32.0), end]);
    window.release(end);
    assert_eq!(window.formula(), r"\theta\theta");
}

#[test]
fn a_drag_between_two_index_letters_joins_their_ports() {
    let mut window = Window::showing(r"\theta\sigma^m\bar\theta\,\theta\sigma^n\bar\theta");
    let [from, to] = ["End 1 of part 2", "End 1 of part 5"].map(|port| window.at(port) - vec2(0.0, 11.0));
    window.drag(from, to);
    assert_eq!(window.formula(), r"\theta\sigma^m\bar\theta\,\theta\sigma_m\bar\theta");
}

#[test]
fn a_stroke_far_below_the_last_row_begins_a_new_one() {
    let mut window = Window::showing("A");
    let start = window.at("Row 1") + vec2(100.0, 300.0);
    window.drag(start, start + vec2(-22.0, 30.0));
    assert_eq!(window.formula(), r"\theta_\alpha");
    window.click("Row 1");
    assert_eq!(window.formula(), "A");
}

#[test]
fn a_box_that_catches_nothing_draws_nothing() {
    let mut window = Window::showing("A");
    let start = window.at("Part 1") + vec2(120.0, -20.0);
    window.drag(start, start + vec2(170.0, 50.0));
    assert_eq!(window.formula(), "A");
}

#[test]
fn typing_replaces_the_selected_part() {
    let mut window = Window::showing("m A D");
    window.click("Part 2");
    window.write("F");
    assert_eq!(window.formula(), "m F D");
}

#[test]
fn a_new_sheet_starts_at_its_actual_size() {
    let mut window = Window::empty();
    let height = window.rect("Row 1").height();
    window.write(">>");
    assert!(window.rect("Row 1").height() > height);
    window.press(CTRL, Key::N);
    assert_eq!(window.rect("Row 1").height(), height);
}
