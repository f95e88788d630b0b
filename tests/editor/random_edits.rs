//! Seeded random use: nothing panics, whatever is drawn saves and reopens, and undoing it all restores the sheet.

use crate::window::{CTRL, Window};
use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use fastrand::Rng;
use std::path::{Path, PathBuf};

const TYPED: &str = "tTpPcClsSsoneE.AaFDvwhHVWmdBkKqu([{|)+-=~i!/rb,'j";
const KEYS: [Key; 8] = [
    Key::ArrowLeft,
    Key::ArrowRight,
    Key::ArrowUp,
    Key::ArrowDown,
    Key::Space,
    Key::Backspace,
    Key::Delete,
    Key::Enter,
];

fn somewhere(window: &mut Window, rng: &mut Rng) -> Pos2 {
    let labels = window
        .labels()
        .into_iter()
        .filter(|label| ["Part ", "End ", "Row "].iter().any(|start| label.starts_with(start)));
    let label = rng.choice(labels.collect::<Vec<_>>()).unwrap();
    let stray = if rng.u8(..3) == 0 { vec2(rng.f32() * 60.0, rng.f32() * 40.0 - 20.0) } else { vec2(0.0, 0.0) };
    (window.at(&label) + stray).clamp(egui::pos2(175.0, 40.0), egui::pos2(800.0, 570.0))
}

fn edit(window: &mut Window, rng: &mut Rng) {
    match rng.u8(..12) {
        0..5 => window.frame([Event::Text(rng.choice(TYPED.as_bytes()).map(|&key| char::from(key).into()).unwrap())]),
        5..7 => {
            let modifiers = [Modifiers::NONE, Modifiers::SHIFT, Modifiers::ALT, Modifiers::ALT | Modifiers::SHIFT];
            window.press(rng.choice(modifiers).unwrap(), rng.choice(KEYS).unwrap());
        }
        7 => window
            .press(CTRL, rng.choice([Key::D, Key::H, Key::T, Key::A, Key::B, Key::Z, Key::Y, Key::ArrowUp]).unwrap()),
        8 => {
            window.frame([if rng.bool() { Event::Cut } else { Event::Copy }]);
            window.frame([Event::Paste(window.clipboard.clone())]);
        }
        9 => {
            let at = somewhere(window, rng);
            window.click_at(at, PointerButton::Primary, if rng.bool() { Modifiers::SHIFT } else { Modifiers::NONE }, 1);
        }
        _ => {
            let from = if rng.u8(..4) == 0 { window.at("Sigma") } else { somewhere(window, rng) };
            let to = somewhere(window, rng);
            window.drag(from, to);
        }
    }
    window.frame([]);
}

#[test]
fn undoing_random_edits_restores_the_sheet() {
    let folder = tempfile::tempdir().unwrap();
    for seed in 0..std::env::var("FUZZ_ROUNDS").map_or(4, |rounds| rounds.parse().unwrap()) {
        let (mut rng, path) = (Rng::with_seed(seed), folder.path().join(format!("{seed}.ron")));
        let mut window = Window::showing(r"K := \theta\sigma^m\bar\theta\,\partial_m A + \psi\chi; [K\Phi]_D");
        window.press(CTRL, Key::S);
        window.choose_file(&path);
        let original = std::fs::read(&path).unwrap();
        for _ in 0..100 {
            edit(&mut window, &mut rng);
            assert!(!window.shows("a fault of its own"), "seed {seed}: {}", window.formula());
        }
        window.press(Modifiers::NONE, Key::Escape);
        window.press(CTRL, Key::S);
        let edited = std::fs::read(&path).unwrap();
        assert_ne!(edited, original, "seed {seed}");

        let mut other = Window::empty();
        other.press(CTRL, Key::O);
        other.choose_file(&path);
        other.press(CTRL, Key::S);
        other.sees("Saved");
        assert_eq!(String::from_utf8(std::fs::read(&path).unwrap()), String::from_utf8(edited), "seed {seed}");

        for _ in 0..200 {
            window.press(CTRL, Key::Z);
        }
        window.press(CTRL | Modifiers::SHIFT, Key::Z);
        window.press(CTRL, Key::S);
        assert_eq!(std::fs::read(&path).unwrap(), original, "seed {seed}");
    }
}

/// Opens something, by one of the routes that there are, and answers any question with Cancel.
fn open_something(window: &mut Window, rng: &mut Rng, folder: &Path) {
    match rng.u8(..6) {
        0 => window.command(rng.choice(["example fierz", "example super qed"]).unwrap()),
        1 => {
            window.press(CTRL, Key::O);
            if !window.shows("Unsaved changes") {
                window.choose_file(&folder.join(rng.choice(["paper.tex", "formulas.tex"]).unwrap()));
            }
        }
        2 => window.send(Event::Paste(r"B : real scalar; B^2; \psi\chi = \chi\psi".into())),
        _ if window.labels().contains(&"Paper".into()) => {
            window.click("Paper");
            window.click("Draw it");
        }
        _ => window.press(CTRL, Key::N),
    }
    if window.shows("Unsaved changes") {
        window.click("Cancel");
    }
}

/// Whatever is opened, pasted or drawn from a paper, and however often Ctrl+S follows, a saved row stays in its file.
#[test]
fn nothing_replaces_rows_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let paper = folder.path().join("paper.tex");
    std::fs::write(
        &paper,
        r"\section{A} \[ \eta\sigma^\mu\bar\sigma^\nu\eta = -g^{\mu\nu}\eta\eta \] \[ \psi\chi = -\chi\psi \]",
    )
    .unwrap();
    std::fs::write(folder.path().join("formulas.tex"), r"A F; \psi\psi").unwrap();

    for seed in 0..std::env::var("FUZZ_ROUNDS").map_or(3, |rounds| rounds.parse().unwrap()) {
        let (mut rng, mut window) = (Rng::with_seed(seed), Window::empty());
        let mut saved: Vec<(PathBuf, Vec<String>)> = Vec::new();
        window.press(CTRL, Key::O);
        window.choose_file(&paper);

        for step in 0..12 {
            // A row that is known by its caption, and that no later edit touches.
            let caption = format!("kept {seed} {step}");
            window.command("last row");
            window.write(&format!("\nA\"{caption}\n\nF"));
            if rng.bool() {
                window.press(CTRL, Key::S);
                save_if_asked(&mut window, folder.path(), &mut saved);
            }

            let title = window.title.trim_start_matches('*').to_owned();
            let is_unsaved = window.title.starts_with('*');
            open_something(&mut window, &mut rng, folder.path());
            assert!(!is_unsaved || window.title.ends_with(&title), "seed {seed}: {title} was left unsaved");

            window.press(CTRL, Key::S);
            save_if_asked(&mut window, folder.path(), &mut saved);
            let name = |path: &Path| path.file_name().unwrap().to_str().unwrap().to_owned();
            if let Some((_, captions)) = saved.iter_mut().find(|(path, _)| title.starts_with(&name(path))) {
                captions.push(caption);
            }
            for (path, captions) in &saved {
                let text = std::fs::read_to_string(path).unwrap();
                assert!(captions.iter().all(|own| text.contains(own)), "seed {seed}, step {step}: {text}");
            }
        }
        assert!(saved.iter().any(|(_, captions)| !captions.is_empty()));
    }
}

fn save_if_asked(window: &mut Window, folder: &Path, saved: &mut Vec<(PathBuf, Vec<String>)>) {
    if window.shows("Name or path") {
        let path = folder.join(format!("sheet-{}.ron", std::fs::read_dir(folder).unwrap().count()));
        window.choose_file(&path);
        saved.push((path, Vec::new()));
    }
}
