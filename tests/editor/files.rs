//! Work is never lost.

use crate::window::{CTRL, Window};
use egui::{Key, Modifiers};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

fn saved(latex: &str, path: &Path) -> Window {
    let mut window = Window::showing(latex);
    assert_eq!(window.title, "*Untitled – susygraph");
    window.press(CTRL, Key::S);
    window.choose_file(path);
    window
}

#[test]
fn new_open_and_closing_ask_about_unsaved_changes() {
    let mut window = Window::showing("A");
    for key in [Key::N, Key::O, Key::Q] {
        window.press(CTRL, key);
        window.sees("Unsaved changes");
        window.click("Cancel");
        assert_eq!(window.formula(), "A");
    }
    let viewport = window.harness.input_mut().viewports.entry(egui::ViewportId::ROOT).or_default();
    viewport.events.push(egui::ViewportEvent::Close);
    window.settle();
    assert!(!window.has_closed);
    window.click("Discard them");
    assert!(window.has_closed);
}

#[test]
fn a_failed_save_says_so_and_keeps_the_work() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = saved("A", &folder.path().join("missing/sheet.ron"));
    window.sees("cannot write");
    assert!(window.title.starts_with('*') && window.formula() == "A");
    window.click("Save as…");
    window.choose_file(&folder.path().join("sheet.ron"));
    assert_eq!(window.title, "sheet.ron – susygraph");
}

#[test]
fn a_file_changed_by_something_else_is_not_overwritten_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sheet.ron");
    let mut window = saved("A", &path);
    assert_eq!(window.title, "sheet.ron – susygraph");
    fs::write(&path, "theirs").unwrap();
    window.write("F");
    window.press(CTRL, Key::S);
    window.sees("Changed on disk");
    assert_eq!(fs::read_to_string(&path).unwrap(), "theirs");
    window.click("Overwrite it");
    assert!(fs::read_to_string(&path).unwrap().contains(r#"Symbol("F")"#));
}

#[test]
fn an_unfinished_drawing_reopens_as_it_was_from_the_recent_files() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("unfinished.ron");
    let mut window = saved(r"\psi^\alpha\chi^\alpha", &path);
    window.write("d+(=");
    window.press(CTRL, Key::S);
    let (formula, fault) = (window.formula(), window.rect("Fault 1"));
    window.press(CTRL, Key::N);
    window.click("File");
    window.click("Open recent");
    window.click(path.to_str().unwrap());
    assert_eq!((window.formula(), window.rect("Fault 1")), (formula, fault));
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        fs::read(&self.0).map_err(|error| error.to_string())
    }
}

#[test]
fn a_dropped_file_opens_and_a_damaged_one_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::empty();
    for (name, text) in [("good.tex", "A + F"), ("bad.ron", "Sheet(version: 1, rows: [Row(")] {
        fs::write(folder.path().join(name), text).unwrap();
        window.harness.input_mut().dropped_files.push(Arc::new(Dropped(folder.path().join(name))));
        window.settle();
        assert_eq!(window.formula(), "A + F");
    }
    window.sees("bad.ron:1:");
}

#[test]
fn autosave_restores_each_window_that_died_and_leaves_living_ones_alone() {
    let folder = tempfile::tempdir().unwrap();
    let working = |keys: &str| {
        let mut window = Window::launch(Some(folder.path()));
        assert!(window.formula().starts_with(r"\theta"), "nothing is restored");
        window.press(CTRL, Key::N);
        window.write(keys);
        window
    };
    drop([working("A"), working("F")]);
    let restored = [(); 2].map(|()| Window::launch(Some(folder.path())));
    let mut formulas = restored.each_ref().map(Window::formula);
    formulas.sort();
    assert_eq!(formulas, ["A", "F"]);
    for mut window in restored {
        window.press(CTRL, Key::Q);
        window.click("Discard them");
        window.press(Modifiers::NONE, Key::Escape);
    }
    working("D");
}

#[test]
fn a_file_changed_by_something_else_can_be_reloaded() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sheet.ron");
    let mut window = saved("A", &path);
    fs::write(&path, fs::read_to_string(&path).unwrap().replace(r#""A""#, r#""D""#)).unwrap();
    window.press(CTRL, Key::S);
    window.click("Reload");
    assert_eq!((window.formula().as_str(), window.title.as_str()), ("D", "sheet.ron – susygraph"));
}

#[test]
fn a_draft_stays_in_its_row_is_saved_and_is_read_once_a_declaration_mends_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("draft.ron");
    let mut window = Window::showing("F; A");
    window.press(CTRL, Key::L);
    window.write(" + 2B");
    window.click("Row 1");
    assert_eq!(window.formula(), "F");
    window.press(CTRL, Key::S);
    window.choose_file(&path);

    window.press(CTRL, Key::N);
    window.press(CTRL, Key::O);
    window.choose_file(&path);
    assert_eq!(window.formula(), "A + 2B");
    window.sees("unknown symbol B");
    window.send(egui::Event::Paste("B : real scalar".into()));
    window.press(CTRL, Key::ArrowUp);
    window.press(Modifiers::NONE, Key::ArrowDown);
    window.sees_result("A + 2 B");
}

#[test]
fn a_failed_paste_becomes_a_draft_that_autosave_keeps() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::launch(Some(folder.path()));
    window.send(egui::Event::Paste(r"A + \thta".into()));
    drop(window);
    let mut restored = Window::launch(Some(folder.path()));
    restored.press(Modifiers::NONE, Key::ArrowDown);
    assert_eq!(restored.formula(), r"A + \thta");
}

/// eframe calls nothing but `logic` while the window is minimised.
#[test]
fn a_hidden_window_keeps_its_copy_and_does_not_close_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::launch(Some(folder.path()));
    window.frame([egui::Event::Paste("F := 0; A := 0; B".into())]);
    let mut input = egui::RawInput::default();
    input.viewports.entry(egui::ViewportId::ROOT).or_default().events.push(egui::ViewportEvent::Close);

    let context = window.harness.ctx.clone();
    let output = context.run_logic(&input, |context| {
        eframe::App::logic(window.harness.state_mut(), context, &mut eframe::Frame::_new_kittest());
    });
    assert!(output.viewport_commands[&egui::ViewportId::ROOT].contains(&egui::ViewportCommand::CancelClose));
    assert!(fs::read_to_string(folder.path().join("recovery/unsaved-0.ron")).unwrap().contains("A := 0; B"));
    window.sees("Unsaved changes");
}
