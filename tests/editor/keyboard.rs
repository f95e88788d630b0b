//! Everything without the pointer, and the formula bar.

use crate::window::{CTRL, Window};
use egui::{Event, Key, Modifiers, vec2};

#[test]
fn typing_extends_the_chain() {
    for (keys, latex) in [
        ("tstdA.", r"\theta\sigma^m\bar\theta\,\partial_m A"),
        ("pssc", r"\psi\sigma^m\bar\sigma^n\chi"),
        ("A+rtp+ttF", r"A + \sqrt{2} \theta\psi + \theta\theta\,F"),
        ("[Hh]+{mh1h2}", r"[\Phi^\dagger \Phi]_D + [m \Phi_1 \Phi_2]_F"),
        ("-i/A=3\nF", r"-\frac{i}{2} A = 3 F"),
        ("u(AF)", r"\delta_\xi(A F)"),
        ("h^3\n", r"\Phi^3"),
        ("kW", r"\mathcal{D}^\alpha W_\alpha"),
        ("v_n\n", "v_n"),
    ] {
        let mut window = Window::empty();
        window.write(keys);
        assert_eq!(window.formula(), latex, "{keys}");
    }
}

#[test]
fn the_tutorials_keys_draw_the_chiral_superfield() {
    let keys = include_str!("../../docs/tutorial.md").lines().find_map(|line| line.strip_prefix("    ")).unwrap();
    let mut window = Window::empty();
    window.write(&format!("{keys}=h"));
    window.sees("True: the two sides are equal");
}

#[test]
fn any_two_ends_are_joined_by_keys() {
    let mut window = Window::showing(r"v_m \partial_n A \partial_k F");
    window.press(Modifiers::NONE, Key::Home);
    window.press(Modifiers::NONE, Key::Space);
    window.write("j");
    for _ in 0..2 {
        window.press(Modifiers::NONE, Key::Space);
    }
    window.write("j");
    assert_eq!(window.formula(), r"v_m\,\partial_n A\,\partial^m F");
}

#[test]
fn the_search_finds_commands_and_the_sheet_lists_their_keys() {
    let mut window = Window::showing(r"i\psi\sigma^m\bar\chi");
    window.command("conjugate");
    assert_eq!(window.formula(), r"-i \chi\sigma^m\bar\psi");
    window.write("?");
    window.sees("Send the result to a new row");
    window.press(Modifiers::NONE, Key::Escape);
    window.press(Modifiers::NONE, Key::F1);
    window.sees("A spinor index is a leg");
}

#[test]
fn the_drawing_follows_the_formula_and_untouched_parts_stay() {
    let mut window = Window::showing("A F");
    let from = window.at("Part 2");
    window.drag(from, from + vec2(80.0, 0.0));
    let placed = window.at("Part 2");
    window.press(CTRL, Key::L);
    window.press(Modifiers::NONE, Key::End);
    window.write(" + D\n");
    window.sees("Part 3: D");
    assert_eq!(window.at("Part 2"), placed);
    window.press(CTRL, Key::Z);
    assert_eq!(window.formula(), "A F");
    window.press(CTRL, Key::T);
    assert_eq!(window.at("Part 2"), from);
}

#[test]
fn a_mistyped_formula_is_explained_and_escape_takes_it_back() {
    let mut window = Window::showing("A");
    window.press(CTRL, Key::L);
    window.press(Modifiers::NONE, Key::End);
    window.write(r" + F \thta");
    window.sees(r"did you mean \theta");
    window.press(Modifiers::NONE, Key::Escape);
    assert_eq!(window.formula(), "A");
}

#[test]
fn cut_copy_paste_and_duplicate_work_between_windows() {
    let mut first = Window::showing(r"2\theta\psi + F");
    first.press(CTRL, Key::A);
    first.send(Event::Cut);
    assert_eq!((first.formula().as_str(), first.clipboard.as_str()), ("", r"2 \theta\psi + F"));
    let mut second = Window::showing(&first.clipboard);
    second.press(CTRL, Key::D);
    assert_eq!(second.formula(), r"2 \theta\psi + F + F");
    second.press(CTRL, Key::Z);
    second.press(CTRL | Modifiers::SHIFT, Key::Z);
    second.send(Event::Copy);
    assert_eq!(second.clipboard, r"2 \theta\psi + F + F");
}

#[test]
fn rows_are_named_captioned_and_used_later() {
    let mut window = Window::empty();
    window.write("Hh:K\n\"The Kähler term\n\n[");
    window.click("Insert K");
    window.sees("Caption of row 1: The Kähler term");
    window.press(CTRL, Key::B);
    window.sees_result("-∂_m A^* ∂^m A - i ψ̄σ̄^m∂_mψ + F^* F");
    window.press(CTRL, Key::ArrowUp);
    window.sees("unknown symbol K");
}

#[test]
fn a_new_field_is_declared_and_drawn() {
    let mut window = Window::empty();
    window.write("@B");
    window.click("real scalar");
    window.write("d(");
    for _ in 0..2 {
        window.click("Insert B");
    }
    window.sees_result("2 B ∂_m B");
}

#[test]
fn exchanging_two_fermions_is_pointed_out() {
    let mut window = Window::showing(r"\psi_\alpha\chi_\beta");
    window.press(Modifiers::ALT, Key::ArrowLeft);
    window.sees("the term changes sign");
    assert_eq!(window.formula(), r"\chi_\beta \psi_\alpha");
}

#[test]
fn the_theme_and_the_scale_change() {
    let mut window = Window::empty();
    for (words, dark) in [("dark theme", true), ("light theme", false)] {
        window.command(words);
        assert_eq!(window.harness.ctx.global_style().visuals.dark_mode, dark);
    }
    window.command("larger interface");
    assert!(window.harness.ctx.zoom_factor() > 1.0);
}

fn key(key: Key, physical_key: Key, modifiers: Modifiers) -> Event {
    Event::Key { key, physical_key: Some(physical_key), pressed: true, repeat: false, modifiers }
}

#[test]
fn dead_keys_and_azerty_digits_work() {
    let mut window = Window::showing(r"v_m A");
    window.frame([key(Key::Space, Key::Space, Modifiers::NONE), Event::Text("^".into())]);
    window.settle();
    window.write("3\n");
    assert_eq!(window.formula(), "v_m A^3");
    window.write("F²");
    assert_eq!(window.formula(), "v_m A^3 F^2");

    window.send(key(Key::Quote, Key::Num4, CTRL));
    window.sees("This superfield is");
}
