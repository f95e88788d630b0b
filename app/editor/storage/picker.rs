//! Choosing a file: with the system's dialog, or with our own where the system has none.

use crate::editor::dialogs::{line, modal};
use crate::editor::preferences::Preferences;
use egui::{Key, Ui};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::time::{Duration, Instant};

const READABLE: [&str; 8] = ["ron", "tex", "txt", "dat", "svg", "pdf", "png", "tikz"];
/// rfd answers a dialog that fails as it answers Cancel. No one cancels sooner than this.
const QUICKEST_CANCEL: Duration = Duration::from_millis(600);

/// The file that the system's dialog gave, and how long it took.
type SystemAnswer = (Option<PathBuf>, Duration);

enum Stage {
    System(Receiver<SystemAnswer>),
    /// The system's dialog gave no file, and has never been seen to work: it was cancelled, or it failed.
    Unanswered,
    Own,
}

pub struct Picker {
    /// The extension of the file to write; `None` for one to read.
    extension: Option<&'static str>,
    folder: PathBuf,
    name: String,
    /// The folder's entries, and whether each is a folder.
    entries: Vec<(bool, String)>,
    stage: Stage,
    is_new: bool,
}

pub enum Picked {
    /// `may_replace` once the user has been told that a file of that name would be replaced.
    File {
        path: PathBuf,
        may_replace: bool,
    },
    Cancelled,
}

fn ask_system(context: &egui::Context, extension: Option<&'static str>, folder: &Path, name: &str) -> Stage {
    let (sender, receiver) = channel();
    let context = context.clone();
    let dialog = rfd::FileDialog::new().set_directory(folder).set_file_name(name);
    std::thread::spawn(move || {
        let started = Instant::now();
        let path = match extension {
            Some(extension) => dialog.add_filter(extension, &[extension]).save_file(),
            None => {
                dialog.add_filter("Sheets, formulas and figures", &READABLE).add_filter("All files", &["*"]).pick_file()
            }
        };
        // No one listens once the user has chosen the built-in dialog instead.
        let _ = sender.send((path, started.elapsed()));
        context.request_repaint();
    });
    Stage::System(receiver)
}

impl Picker {
    pub fn new(
        context: &egui::Context,
        extension: Option<&'static str>,
        folder: PathBuf,
        name: String,
        own_dialog: bool,
    ) -> Self {
        let stage = if own_dialog { Stage::Own } else { ask_system(context, extension, &folder, &name) };
        let mut picker = Picker { extension, folder: PathBuf::new(), name, entries: Vec::new(), stage, is_new: true };
        picker.enter(folder);
        picker
    }

    fn enter(&mut self, folder: PathBuf) {
        self.entries.clear();
        for entry in std::fs::read_dir(&folder).into_iter().flatten().flatten() {
            let (path, Ok(name)) = (entry.path(), entry.file_name().into_string()) else { continue };
            let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
            let is_wanted = self.extension.map_or(READABLE.contains(&extension.as_str()), |own| own == extension);
            if (is_wanted || path.is_dir()) && !name.starts_with('.') {
                self.entries.push((path.is_dir(), name));
            }
        }
        self.entries.sort_by_key(|(is_folder, name)| (!is_folder, name.to_lowercase()));
        self.folder = folder;
    }

    fn picked(&self, path: PathBuf, may_replace: bool) -> Picked {
        match self.extension {
            Some(extension) if !path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension)) => {
                Picked::File { path: path.with_added_extension(extension), may_replace: false }
            }
            _ => Picked::File { path, may_replace },
        }
    }

    fn listen(&mut self, preferences: &mut Preferences) -> Option<Picked> {
        let Stage::System(receiver) = &self.stage else { return None };
        match receiver.try_recv() {
            Err(TryRecvError::Empty) => {}
            Err(TryRecvError::Disconnected) => self.stage = Stage::Own,
            Ok((Some(path), _)) => {
                preferences.system_dialog_works = true;
                return Some(self.picked(path, true));
            }
            Ok((None, waited)) if waited < QUICKEST_CANCEL => self.stage = Stage::Own,
            Ok((None, _)) if preferences.system_dialog_works => return Some(Picked::Cancelled),
            Ok((None, _)) => self.stage = Stage::Unanswered,
        }
        None
    }

    pub fn show(&mut self, context: &egui::Context, preferences: &mut Preferences) -> Option<Picked> {
        if let Some(picked) = self.listen(preferences) {
            return Some(picked);
        }

        let modal = modal("file picker", context).show(context, |ui| {
            ui.set_width(520.0);
            ui.heading(if self.extension.is_some() { "Save as" } else { "Open" });
            match self.stage {
                Stage::System(_) => self.offer_own(ui, "Choose the file in the system's dialog."),
                Stage::Unanswered => self.offer_own(ui, "The system's dialog closed without a file."),
                Stage::Own => self.browse(ui),
            }
        });

        // While the system's dialog is open, a click on this window must not drop its answer.
        let is_dismissed = modal.should_close() && !matches!(self.stage, Stage::System(_));
        if is_dismissed { Some(Picked::Cancelled) } else { modal.inner }
    }

    fn offer_own(&mut self, ui: &mut Ui, words: &str) -> Option<Picked> {
        ui.label(words);
        let (instead, cancel) = ui.horizontal(|ui| (ui.button("Choose here instead"), ui.button("Cancel"))).inner;
        if instead.clicked() {
            self.stage = Stage::Own;
        }
        if cancel.clicked() { Some(Picked::Cancelled) } else { None }
    }

    fn browse(&mut self, ui: &mut Ui) -> Option<Picked> {
        ui.horizontal(|ui| {
            if ui.button("Up").clicked()
                && let Some(parent) = self.folder.parent()
            {
                self.enter(parent.to_owned());
            }
            ui.add(egui::Label::new(self.folder.display().to_string()).truncate());
        });
        let mut accepted = egui::Frame::group(ui.style()).show(ui, |ui| self.list(ui)).inner;

        let cancelled = ui.horizontal(|ui| {
            let label = ui.label("Name or path");
            let field = line(ui, &mut self.name, 290.0, std::mem::take(&mut self.is_new)).labelled_by(label.id);
            accepted |= field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            accepted |= ui.button(if self.extension.is_some() { "Save here" } else { "Open this" }).clicked();
            ui.button("Cancel").clicked()
        });
        if cancelled.inner {
            return Some(Picked::Cancelled);
        }
        if !accepted {
            return None;
        }

        let path = match self.name.strip_prefix("~/").zip(std::env::home_dir()) {
            Some((rest, home)) => home.join(rest),
            None => self.folder.join(self.name.trim()),
        };
        if !path.is_dir() {
            return Some(self.picked(path, false));
        }
        self.name.clear();
        self.is_new = true;
        self.enter(path);
        None
    }

    /// The folder's entries. Returns whether a file was double-clicked.
    fn list(&mut self, ui: &mut Ui) -> bool {
        let (mut entered, mut accepted) = (None, false);
        let area = egui::ScrollArea::vertical().max_height(230.0).min_scrolled_height(230.0).auto_shrink(false);
        area.show_rows(ui, ui.spacing().interact_size.y, self.entries.len(), |ui, rows| {
            for (is_folder, name) in &self.entries[rows] {
                let label = if *is_folder { format!("{name}/") } else { name.clone() };
                let response = ui.selectable_label(*name == self.name, label);
                if response.clicked() && *is_folder {
                    entered = Some(self.folder.join(name));
                } else if response.clicked() {
                    self.name = name.clone();
                    accepted = response.double_clicked();
                }
            }
        });

        if let Some(folder) = entered {
            self.enter(folder);
        }
        accepted
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use egui_kittest::Harness;
    use egui_kittest::kittest::Queryable;
    use std::sync::mpsc::Sender;

    type Waiting = Harness<'static, (Picker, Option<Picked>)>;

    /// A picker whose system dialog answers when the test does.
    fn waiting() -> (Waiting, Sender<SystemAnswer>) {
        let (sender, receiver) = channel();
        let mut picker = Picker::new(&egui::Context::default(), Some("ron"), PathBuf::new(), String::new(), true);
        picker.stage = Stage::System(receiver);
        let show = |ui: &mut Ui, (picker, picked): &mut (Picker, Option<Picked>)| {
            if picked.is_none() {
                *picked = picker.show(ui.ctx(), &mut Preferences::default());
            }
        };
        (Harness::new_ui_state(show, (picker, None)), sender)
    }

    #[test]
    fn a_click_on_the_window_does_not_drop_the_systems_answer() {
        let (mut window, system) = waiting();
        for pressed in [true, false] {
            let (pos, button) = (egui::pos2(12.0, 12.0), egui::PointerButton::Primary);
            window.event(egui::Event::PointerButton { pos, button, pressed, modifiers: egui::Modifiers::NONE });
            window.run_steps(2);
        }
        system.send((Some("a.ron".into()), Duration::from_secs(5))).unwrap();
        window.run_steps(2);
        assert!(matches!(&window.state().1, Some(Picked::File { path, .. }) if path == Path::new("a.ron")));
    }

    #[test]
    fn a_dialog_that_fails_slowly_is_not_taken_for_cancel() {
        let (mut window, system) = waiting();
        system.send((None, Duration::from_secs(5))).unwrap();
        window.run_steps(3);
        window.get_by_label("Choose here instead").click();
        window.run_steps(3);
        assert!(window.state().1.is_none() && window.query_by_label("Save here").is_some());
    }
}
