//! Choosing a file: with the system's dialog, or with our own where the system has none.

use crate::editor::dialogs::{line, modal};
use egui::{Key, Ui};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::time::{Duration, Instant};

const READABLE: [&str; 8] = ["ron", "tex", "txt", "dat", "svg", "pdf", "png", "tikz"];
/// rfd answers "no dialog" as it answers Cancel, but sooner than anyone can cancel.
const QUICKEST_CANCEL: Duration = Duration::from_millis(600);

pub struct Picker {
    /// The extension of the file to write; `None` for one to read.
    extension: Option<&'static str>,
    folder: PathBuf,
    name: String,
    /// The folder's entries, and whether each is a folder.
    entries: Vec<(bool, String)>,
    system: Option<Receiver<(Option<PathBuf>, Duration)>>,
    is_new: bool,
}

pub enum Picked {
    /// With whether the user has been told that a file of that name would be replaced.
    File(PathBuf, bool),
    Cancelled,
}

impl Picker {
    pub fn new(
        context: &egui::Context,
        extension: Option<&'static str>,
        folder: PathBuf,
        name: String,
        own_dialog: bool,
    ) -> Self {
        let system = (!own_dialog).then(|| {
            let (sender, receiver) = channel();
            let (context, dialog) =
                (context.clone(), rfd::FileDialog::new().set_directory(&folder).set_file_name(&name));
            std::thread::spawn(move || {
                let started = Instant::now();
                let path = match extension {
                    Some(extension) => dialog.add_filter(extension, &[extension]).save_file(),
                    None => dialog
                        .add_filter("Sheets, formulas and figures", &READABLE)
                        .add_filter("All files", &["*"])
                        .pick_file(),
                };
                let _ = sender.send((path, started.elapsed()));
                context.request_repaint();
            });
            receiver
        });
        let mut picker = Picker { extension, folder: PathBuf::new(), name, entries: Vec::new(), system, is_new: true };
        picker.enter(folder);
        picker
    }

    fn enter(&mut self, folder: PathBuf) {
        let wanted = |path: &Path| {
            let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
            path.is_dir() || self.extension.map_or(READABLE.contains(&extension.as_str()), |own| own == extension)
        };
        let paths = std::fs::read_dir(&folder)
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| wanted(path));
        self.entries = paths
            .filter_map(|path| Some((path.is_dir(), path.file_name()?.to_str()?.to_owned())))
            .filter(|(_, name)| !name.starts_with('.'))
            .collect();
        self.entries.sort_by_key(|(is_folder, name)| (!is_folder, name.to_lowercase()));
        self.folder = folder;
    }

    fn picked(&self, path: PathBuf, confirmed: bool) -> Picked {
        match self
            .extension
            .filter(|&extension| !path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension)))
        {
            Some(extension) => Picked::File(path.with_added_extension(extension), false),
            None => Picked::File(path, confirmed),
        }
    }

    pub fn show(&mut self, context: &egui::Context) -> Option<Picked> {
        match self.system.as_ref().map(Receiver::try_recv) {
            Some(Ok((Some(path), _))) => return Some(self.picked(path, true)),
            Some(Ok((None, waited))) if waited > QUICKEST_CANCEL => return Some(Picked::Cancelled),
            Some(Ok(_) | Err(TryRecvError::Disconnected)) => self.system = None,
            Some(Err(TryRecvError::Empty)) | None => {}
        }
        let modal = modal("file picker", context).show(context, |ui| {
            ui.set_width(520.0);
            ui.heading(if self.extension.is_some() { "Save as" } else { "Open" });
            if self.system.is_none() {
                return self.browse(ui);
            }
            ui.label("Choose the file in the system's dialog.");
            if ui.button("It does not appear: choose here instead").clicked() {
                self.system = None;
            }
            None
        });
        let closed = modal.should_close();
        modal.inner.or(closed.then_some(Picked::Cancelled))
    }

    fn browse(&mut self, ui: &mut Ui) -> Option<Picked> {
        let (mut next, mut accepted) = (None, false);
        ui.horizontal(|ui| {
            next = ui.button("Up").clicked().then(|| self.folder.parent().map(Path::to_owned)).flatten();
            ui.add(egui::Label::new(self.folder.display().to_string()).truncate());
        });
        egui::Frame::group(ui.style()).show(ui, |ui| {
            egui::ScrollArea::vertical().max_height(230.0).min_scrolled_height(230.0).auto_shrink(false).show_rows(
                ui,
                ui.spacing().interact_size.y,
                self.entries.len(),
                |ui, rows| {
                    for (is_folder, name) in &self.entries[rows] {
                        let response = ui.selectable_label(
                            *name == self.name,
                            if *is_folder { format!("{name}/") } else { name.clone() },
                        );
                        if response.clicked() && *is_folder {
                            next = Some(self.folder.join(name));
                        } else if response.clicked() {
                            (self.name, accepted) = (name.clone(), response.double_clicked());
                        }
                    }
                },
            );
        });
        let cancelled = ui.horizontal(|ui| {
            let label = ui.label("Name or path");
            let field = line(ui, &mut self.name, 290.0, std::mem::take(&mut self.is_new)).labelled_by(label.id);
            accepted |= field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            accepted |= ui.button(if self.extension.is_some() { "Save here" } else { "Open this" }).clicked();
            ui.button("Cancel").clicked()
        });
        let home = self.name.strip_prefix("~/").zip(std::env::home_dir()).map(|(rest, home)| home.join(rest));
        let path = home.unwrap_or_else(|| self.folder.join(self.name.trim()));
        if accepted && path.is_dir() {
            (next, self.name, self.is_new) = (Some(path), String::new(), true);
        } else if accepted {
            return Some(self.picked(path, false));
        }
        next.into_iter().for_each(|folder| self.enter(folder));
        cancelled.inner.then_some(Picked::Cancelled)
    }
}
