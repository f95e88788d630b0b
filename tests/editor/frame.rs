//! Where things stand in the window, at its usual size and at a small one.

use crate::window::{CTRL, Window};
use egui::{Key, Rect, vec2};

fn at_both_sizes(check: impl Fn(Window, Rect)) {
    for size in [vec2(1280.0, 720.0), vec2(900.0, 600.0)] {
        let mut window = Window::launch(None);
        window.harness.set_size(size);
        window.settle();
        check(window, Rect::from_min_size(egui::Pos2::ZERO, size));
    }
}

/// The names of the tiles in view.
fn palette(window: &mut Window) -> Vec<String> {
    let (top, bottom) = (window.rect("Find a piece"), window.rect("More pieces"));
    window.buttons_in(Rect::from_x_y_ranges(top.x_range().expand(2.0), top.bottom()..=bottom.top()))
}

#[test]
fn the_palette_has_about_thirty_pieces_with_the_sheets_own_first() {
    at_both_sizes(|mut window, screen| {
        for (example, first) in [("first steps", "Theta"), ("sqcd", "Vector superfield V"), ("the mssm", "Insert V_1")]
        {
            window.command(&format!("example {example}"));
            let mut tiles = palette(&mut window);
            assert_eq!([tiles[0].as_str(), tiles[1].as_str()], ["Declare a new field", first]);
            assert!(screen.contains_rect(window.rect("More pieces")));
            tiles.sort();
            tiles.dedup();
            assert_eq!(tiles.len(), 33, "{example}");
        }
    });
}

#[test]
fn the_header_of_the_result_is_one_line() {
    at_both_sizes(|mut window, screen| {
        let all = ["Result", "Steps", "SUSY invariance", "Superfield", "By parts", "In superfields", "Arrange"];
        let places = all.map(|label| window.rect(label));
        for [left, right] in places.array_windows() {
            let is_beside = left.right() <= right.left() && (left.center().y - right.center().y).abs() < 1.0;
            assert!(is_beside && screen.contains_rect(*right), "{places:?}");
        }
    });
}

#[test]
fn moves_open_beside_the_selection_and_leave_the_result_in_view() {
    at_both_sizes(|mut window, _| {
        window.press(CTRL, Key::N);
        window.send(egui::Event::Paste(r"\theta\psi\,\theta\chi".into()));
        let (result, part) = (window.rect("Result"), window.rect("Part 1"));
        for (opener, first_words) in [(&["Part 1", "Moves"][..], "Flip a bilinear"), (&["Next step"], "θ rule")] {
            opener.iter().for_each(|label| window.click(label));
            let (entry, preview) = (window.rect(first_words), window.rect("Preview: "));
            assert!(entry.top() > part.bottom() && entry.distance_to_pos(part.center()) < 240.0, "{entry:?}");
            assert!(entry.right().max(preview.right()) < result.left(), "{entry:?}");
            window.press(egui::Modifiers::NONE, Key::Escape);
        }
    });
}

#[test]
fn the_last_example_is_reached_in_the_gallery() {
    at_both_sizes(|mut window, screen| {
        window.click("Examples");
        assert!(screen.contains_rect(window.rect("Super QED")));
        window.scroll(screen.center(), -5000.0);
        window.click("The MSSM");
        assert!(window.title.starts_with("The MSSM"), "{}", window.title);
    });
}

#[test]
fn a_list_of_operators_fills_its_width() {
    let mut window = Window::showing("A");
    window.command("all terms of a dimension");
    window.click("Field A");
    window.click("Field ψ");
    window.sees("A^4");

    // Each of these contents has one term, and they stand side by side all the same.
    let (first, close) = (window.rect("A^4"), window.rect("Close"));
    let line = window.images_in(Rect::from_x_y_ranges(0.0..=1280.0, first.y_range().expand(1.0)));
    assert!(line.len() >= 4 && line.iter().any(|card| card.right() > close.left() - 20.0), "{line:?}");
}
