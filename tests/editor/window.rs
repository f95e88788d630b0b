//! A window with no screen.

use egui::{Event, Key, Modifiers, OutputCommand, PointerButton, Pos2, Rect, Role, ViewportCommand};
use egui_kittest::kittest::{NodeT, Queryable, by};
use egui_kittest::{Harness, Node};
use std::path::Path;
use std::time::{Duration, Instant};
use susygraph::Editor;

pub const CTRL: Modifiers = Modifiers::COMMAND;

pub struct Window {
    pub harness: Harness<'static, Editor>,
    pub title: String,
    pub clipboard: String,
    pub has_closed: bool,
}

fn words(node: &Node) -> String {
    let node = node.accesskit_node();
    if node.role() == Role::Label { node.value() } else { node.label() }.unwrap_or_default()
}

impl Window {
    /// As at the first launch. Autosaves go to `folder`.
    pub fn launch(folder: Option<&Path>) -> Window {
        let builder = Harness::builder().with_size([1280.0, 720.0]).with_step_dt(0.08);
        let harness = builder.build_eframe(|context| Editor::new(context, folder));
        let mut window = Window { harness, title: String::new(), clipboard: String::new(), has_closed: false };
        window.settle();
        window.click("View");
        window.click("Use the built-in file dialog");
        window
    }

    pub fn empty() -> Window {
        let mut window = Window::launch(None);
        window.press(CTRL, Key::N);
        window
    }

    pub fn showing(latex: &str) -> Window {
        let mut window = Window::empty();
        window.send(Event::Paste(latex.into()));
        window
    }

    pub fn frame(&mut self, events: impl IntoIterator<Item = Event>) {
        self.harness.input_mut().events.extend(events);
        self.harness.step();
        let output = self.harness.output();
        for command in &output.platform_output.commands {
            if let OutputCommand::CopyText(text) = command {
                self.clipboard = text.clone();
            }
        }
        for command in output.viewport_output.values().flat_map(|viewport| &viewport.commands) {
            match command {
                ViewportCommand::Title(title) => self.title = title.clone(),
                ViewportCommand::Close => self.has_closed = true,
                _ => {}
            }
        }
    }

    /// Long enough that the next click is not a double click.
    pub fn settle(&mut self) {
        self.wait(5);
    }

    fn wait(&mut self, frames: usize) {
        for _ in 0..frames {
            self.frame([]);
        }
    }

    pub fn send(&mut self, event: Event) {
        self.frame([event]);
        self.settle();
    }

    /// Runs frames until the background work has made this true.
    #[track_caller]
    pub fn until(&mut self, what: &str, is_done: impl Fn(&Window) -> bool) {
        let started = Instant::now();
        while !is_done(self) {
            assert!(started.elapsed() < Duration::from_secs(30), "no {what:?} among {:#?}", self.labels());
            std::thread::sleep(Duration::from_millis(2));
            self.frame([]);
        }
    }

    pub fn labels(&self) -> Vec<String> {
        self.harness.root().children_recursive().map(|node| words(&node)).filter(|text| !text.is_empty()).collect()
    }

    pub fn shows(&self, text: &str) -> bool {
        self.labels().iter().any(|label| label.contains(text))
    }

    #[track_caller]
    pub fn sees(&mut self, text: &str) {
        self.until(text, |window| window.shows(text));
    }

    /// Waits for a picture that reads exactly so.
    #[track_caller]
    pub fn sees_result(&mut self, text: &str) {
        self.until(text, |window| window.harness.query_all_by_role_and_label(Role::Image, text).next().is_some());
    }

    /// Of the topmost thing with this label, or else with a label that starts so.
    #[track_caller]
    pub fn rect(&mut self, label: &str) -> Rect {
        self.sees(label);
        let nodes = self.harness.root().children_recursive().filter(|node| words(node).starts_with(label));
        nodes.max_by_key(|node| words(node) == label).expect(label).rect()
    }

    #[track_caller]
    pub fn at(&mut self, label: &str) -> Pos2 {
        self.rect(label).center()
    }

    pub fn buttons_in(&self, area: Rect) -> Vec<String> {
        let buttons = self.harness.query_all_by_role(Role::Button);
        buttons.filter(|node| area.contains_rect(node.rect())).map(|node| words(&node)).collect()
    }

    pub fn images_in(&self, area: Rect) -> Vec<Rect> {
        self.harness
            .query_all_by_role(Role::Image)
            .map(|node| node.rect())
            .filter(|rect| area.contains_rect(*rect))
            .collect()
    }

    pub fn scroll(&mut self, at: Pos2, by: f32) {
        let (unit, phase, source) =
            (egui::MouseWheelUnit::Point, egui::TouchPhase::Move, egui::MouseWheelSource::Trackpad);
        self.frame([Event::PointerMoved(at)]);
        self.send(Event::MouseWheel { unit, delta: egui::vec2(0.0, by), phase, modifiers: Modifiers::NONE, source });
        self.wait(10);
    }

    /// The text of the formula bar.
    pub fn formula(&self) -> String {
        self.harness.get(by().role(Role::MultilineTextInput)).value().unwrap_or_default()
    }

    pub fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool, modifiers: Modifiers) {
        let event = Event::PointerButton { pos, button, pressed, modifiers };
        self.frame([Event::ModifiersChanged(modifiers), event]);
    }

    pub fn click_at(&mut self, pos: Pos2, button: PointerButton, modifiers: Modifiers, times: usize) {
        self.frame([Event::PointerMoved(pos)]);
        for _ in 0..times {
            self.button(pos, button, true, modifiers);
            self.button(pos, button, false, modifiers);
        }
        self.send(Event::ModifiersChanged(Modifiers::NONE));
    }

    #[track_caller]
    pub fn click(&mut self, label: &str) {
        let pos = self.at(label);
        self.click_at(pos, PointerButton::Primary, Modifiers::NONE, 1);
    }

    /// Presses at one point and moves to another, without letting go.
    pub fn pull(&mut self, from: Pos2, to: Pos2) {
        self.trace(&[from, to]);
    }

    /// Presses at the first point and goes through the others, with the wobble of a hand on the way.
    pub fn trace(&mut self, points: &[Pos2]) {
        const WAY: [(f32, f32); 6] = [(0.1, 1.0), (0.3, -2.0), (0.5, 2.0), (0.7, -1.5), (0.9, 1.0), (1.0, 0.0)];
        self.frame([Event::PointerMoved(points[0])]);
        self.button(points[0], PointerButton::Primary, true, Modifiers::NONE);
        for leg in points.windows(2) {
            let sideways = (leg[1] - leg[0]).normalized().rot90();
            for (share, wobble) in WAY {
                self.frame([Event::PointerMoved(leg[0].lerp(leg[1], share) + wobble * sideways)]);
            }
        }
        self.frame([]);
    }

    pub fn release(&mut self, at: Pos2) {
        self.button(at, PointerButton::Primary, false, Modifiers::NONE);
        self.settle();
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        self.pull(from, to);
        self.release(to);
    }

    #[track_caller]
    pub fn drag_between(&mut self, from: &str, to: &str) {
        let (from, to) = (self.at(from), self.at(to));
        self.drag(from, to);
    }

    pub fn press(&mut self, modifiers: Modifiers, key: Key) {
        let event = |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.frame([Event::ModifiersChanged(modifiers), event(true)]);
        self.frame([event(false), Event::ModifiersChanged(Modifiers::NONE)]);
        self.wait(2);
    }

    /// A line break stands for Enter.
    pub fn write(&mut self, text: &str) {
        for character in text.chars() {
            if character == '\n' {
                self.press(Modifiers::NONE, Key::Enter);
            } else {
                self.frame([Event::Text(character.into())]);
                self.wait(1);
            }
        }
        self.settle();
    }

    /// Answers the built-in file dialog.
    pub fn choose_file(&mut self, path: &Path) {
        self.sees("Name or path");
        self.settle();
        self.send(Event::Text(path.to_str().unwrap().into()));
        self.write("\n");
    }

    /// Takes the move of this name, once it has been found.
    pub fn take(&mut self, name: &str) {
        self.write("M");
        self.click(name);
    }

    /// Runs a command through the search.
    pub fn command(&mut self, words: &str) {
        self.press(CTRL, Key::K);
        self.send(Event::Text(words.into()));
        self.write("\n");
    }
}
