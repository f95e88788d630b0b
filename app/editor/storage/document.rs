//! The open file, and the questions that stand between the user and losing work.

use super::autosave::Autosave;
use super::picker::{Picked, Picker};
use super::recovery::Orphan;
use crate::editor::command::FileAction;
use crate::editor::desk::Desk;
use crate::editor::dialogs::choose;
use crate::editor::preferences::Preferences;
use crate::files::{EXAMPLES, Input, Source, read_bytes, write_atomically};
use crate::message::Message;
use crate::sheet::{Sheet, to_ron};
use std::path::{Path, PathBuf};

/// Something that would end the present sheet.
#[derive(Clone)]
enum Leave {
    Do(FileAction),
    Open(PathBuf),
}

/// What a chosen file is for.
enum Purpose {
    Open,
    Save,
    Write(Vec<u8>),
}

enum Dialog {
    Unsaved,
    Picker(Picker, Purpose),
    Replace(PathBuf, Purpose),
    ChangedOnDisk(PathBuf),
    Failed(Message),
}

pub struct Document {
    /// Where Save writes, and what was there when this window last read or wrote it.
    file: Option<(PathBuf, Option<Vec<u8>>)>,
    name: String,
    /// `None` for restored work, which is saved nowhere.
    saved: Option<Sheet>,
    dialog: Option<Dialog>,
    /// What to go on with once the sheet is saved.
    waiting: Option<Leave>,
    autosave: Autosave,
    may_close: bool,
}

/// What a document works on.
pub struct Around<'a> {
    pub context: &'a egui::Context,
    pub desk: &'a mut Desk,
    pub preferences: &'a mut Preferences,
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into()
}

impl Document {
    /// `folder` is where autosaves are kept.
    pub fn new(folder: Option<PathBuf>, desk: &Desk) -> Self {
        let (saved, autosave) = (Some(desk.sheet().clone()), Autosave::new(folder));
        Document { file: None, name: "Untitled".into(), saved, dialog: None, waiting: None, autosave, may_close: false }
    }

    fn is_modified(&self, desk: &Desk) -> bool {
        self.saved.as_ref().is_none_or(|saved| !saved.is_same(desk.sheet()))
    }

    pub fn title(&self, desk: &Desk) -> String {
        format!("{}{} – susygraph", if self.is_modified(desk) { "*" } else { "" }, self.name)
    }

    pub fn recoverable(&self) -> Vec<String> {
        let name = |(number, orphan): (usize, &Orphan)| {
            format!("{number}. {}", orphan.origin.as_deref().map_or("Untitled".into(), file_name))
        };
        (1..).zip(&self.autosave.orphans).map(name).collect()
    }

    /// The newest lost work of this file, or of any if none is given.
    pub fn orphan_of(&self, path: Option<&Path>) -> Option<usize> {
        let path = path.and_then(|path| std::path::absolute(path).ok());
        self.autosave.orphans.iter().position(|orphan| path.is_none() || orphan.origin == path)
    }

    pub fn is_asking(&self) -> bool {
        self.dialog.is_some()
    }

    pub fn act(&mut self, action: FileAction, around: &mut Around) {
        match (action, &self.file) {
            (FileAction::Save, Some((path, known))) => match std::fs::read(path) {
                Ok(found) if Some(&found) != known.as_ref() => self.dialog = Some(Dialog::ChangedOnDisk(path.clone())),
                _ => self.write(path.clone(), Purpose::Save, around),
            },
            (FileAction::Save | FileAction::SaveAs, _) => self.pick(Some("ron"), Purpose::Save, around),
            _ => self.leave(Leave::Do(action), around),
        }
    }

    pub fn open(&mut self, path: PathBuf, around: &mut Around) {
        self.leave(Leave::Open(path), around);
    }

    /// Asks where to put an exported figure.
    pub fn export(&mut self, extension: &'static str, bytes: Vec<u8>, around: &mut Around) {
        self.pick(Some(extension), Purpose::Write(bytes), around);
    }

    fn pick(&mut self, extension: Option<&'static str>, purpose: Purpose, around: &mut Around) {
        let known = self
            .file
            .as_ref()
            .map(|(path, _)| path)
            .or(around.preferences.recent.first())
            .and_then(|path| path.parent());
        let folder = known
            .filter(|folder| folder.is_dir())
            .map(Path::to_owned)
            .or_else(|| std::env::current_dir().ok())
            .unwrap_or_default();
        let stem = Path::new(&self.name).file_stem().unwrap_or_default().to_string_lossy().replace(['/', ':'], "");
        let name = extension.map(|extension| format!("{stem}.{extension}")).unwrap_or_default();
        self.dialog = Some(Dialog::Picker(
            Picker::new(around.context, extension, folder, name, around.preferences.own_file_dialog),
            purpose,
        ));
    }

    fn leave(&mut self, leave: Leave, around: &mut Around) {
        self.waiting = Some(leave);
        if self.is_modified(around.desk) { self.dialog = Some(Dialog::Unsaved) } else { self.go_on(around) }
    }

    /// Does what was waiting. The present sheet goes only once another has been read.
    fn go_on(&mut self, around: &mut Around) {
        let outcome = match self.waiting.take() {
            Some(Leave::Open(path)) => self.read(&path, around),
            Some(Leave::Do(FileAction::Recent(number))) => {
                around.preferences.recent.get(number).cloned().map_or(Ok(()), |path| self.read(&path, around))
            }
            Some(Leave::Do(FileAction::Example(number))) => EXAMPLES[number].sheet().map(|sheet| {
                let row = if number == 0 { 0 } else { sheet.rows.len() - 1 };
                self.begin(sheet, row, EXAMPLES[number].title.into(), None, around.desk);
            }),
            Some(Leave::Do(FileAction::Recover(number))) => self.restore(number, around),
            Some(Leave::Do(action)) => {
                match action {
                    FileAction::Open => self.pick(None, Purpose::Open, around),
                    FileAction::Quit => {
                        self.autosave.forget();
                        self.may_close = true;
                        around.context.send_viewport_cmd(egui::ViewportCommand::Close);
                    }
                    _ => self.begin(Sheet::default(), 0, "Untitled".into(), None, around.desk),
                }
                Ok(())
            }
            None => Ok(()),
        };
        outcome.unwrap_or_else(|message| self.dialog = Some(Dialog::Failed(message)));
    }

    fn begin(
        &mut self,
        sheet: Sheet,
        row: usize,
        name: String,
        file: Option<(PathBuf, Option<Vec<u8>>)>,
        desk: &mut Desk,
    ) {
        self.autosave.forget();
        *desk = Desk::new(sheet, row, desk.limits);
        (self.saved, self.name, self.file) = (Some(desk.sheet().clone()), name, file);
    }

    fn read(&mut self, path: &Path, around: &mut Around) -> Result<(), Message> {
        let bytes = read_bytes(path, &around.desk.limits)?;
        self.take(path, Some((&Input::from_bytes(path, &bytes, &around.desk.limits)?, &bytes)), around);
        Ok(())
    }

    /// Begins on a file that has been read, or on an empty sheet that will be saved under this name.
    pub fn take(&mut self, path: &Path, contents: Option<(&Input, &[u8])>, around: &mut Around) {
        let sheet = contents.map(|(input, _)| input.sheet()).unwrap_or_default();
        // Anything but a sheet's own file is imported: Save must not write over it.
        let is_own = contents.is_none_or(|(input, _)| matches!(input.source, Source::Sheet { is_file: true, .. }));
        let file = std::path::absolute(path)
            .ok()
            .filter(|_| is_own)
            .map(|path| (path, contents.map(|(_, bytes)| bytes.to_vec())));
        let last = sheet.rows.iter().rposition(|row| !row.is_blank()).unwrap_or(0);
        self.begin(sheet, last, file_name(path), file, around.desk);
        contents.iter().for_each(|_| around.preferences.note_recent(path));
    }

    fn restore(&mut self, number: usize, around: &mut Around) -> Result<(), Message> {
        let orphan = self.autosave.orphans.remove(number);
        let (sheet, recovery) = orphan.adopt(&around.desk.limits)?;
        // What is on disk may have changed since, so the first Save asks.
        self.begin(
            sheet,
            0,
            orphan.origin.as_deref().map_or("Untitled".into(), file_name),
            orphan.origin.map(|path| (path, None)),
            around.desk,
        );
        (self.saved, self.autosave.recovery) = (None, Some(recovery));
        let more =
            if self.autosave.orphans.is_empty() { "" } else { " There is more under File, Restore unsaved work." };
        around.desk.say(format!("Restored unsaved work from a window that did not close properly.{more}"));
        Ok(())
    }

    fn write(&mut self, path: PathBuf, purpose: Purpose, around: &mut Around) {
        let is_sheet = !matches!(purpose, Purpose::Write(_));
        let bytes = if let Purpose::Write(bytes) = purpose {
            Ok(bytes)
        } else {
            to_ron(around.desk.sheet()).map(String::into_bytes)
        };
        match bytes.and_then(|bytes| write_atomically(&path, &bytes).map(|()| bytes)) {
            Err(message) => (self.dialog, self.waiting) = (Some(Dialog::Failed(message)), None),
            Ok(bytes) => {
                around.desk.say(format!("{} {}", if is_sheet { "Saved" } else { "Exported" }, path.display()));
                if is_sheet {
                    around.preferences.note_recent(&path);
                    (self.saved, self.name, self.file) =
                        (Some(around.desk.sheet().clone()), file_name(&path), Some((path, Some(bytes))));
                    self.go_on(around);
                }
            }
        }
    }

    /// Once a frame: the open question, a request to close, and the recovery copy.
    pub fn update(&mut self, around: &mut Around) {
        if around.context.input(|input| input.viewport().close_requested())
            && !self.may_close
            && self.is_modified(around.desk)
        {
            around.context.send_viewport_cmd(egui::ViewportCommand::CancelClose);
            self.act(FileAction::Quit, around);
        }
        if let Some(dialog) = self.dialog.take() {
            self.ask(dialog, around);
            if self.dialog.is_none() {
                self.waiting = None;
            }
        }
        if !self.may_close {
            let unsaved = self.is_modified(around.desk).then(|| around.desk.sheet());
            let origin = self.file.as_ref().map(|(path, _)| path.as_path());
            let outcome = self.autosave.update(around.context, unsaved, origin);
            outcome.unwrap_or_else(|message| around.desk.warn(format!("Autosave failed: {message}")));
        }
    }

    fn ask(&mut self, dialog: Dialog, around: &mut Around) {
        let choose = |title: &str, text: &str, buttons: &[&str]| choose(around.context, title, text, buttons);
        match dialog {
            Dialog::Unsaved => match choose(
                "Unsaved changes",
                &format!("{} has changes that are not saved.", self.name),
                &["Save them", "Discard them", "Cancel"],
            ) {
                None => self.dialog = Some(dialog),
                Some(0) => self.act(FileAction::Save, around),
                Some(1) => self.go_on(around),
                Some(_) => {}
            },
            Dialog::Picker(mut picker, purpose) => match (picker.show(around.context), purpose) {
                (None, purpose) => self.dialog = Some(Dialog::Picker(picker, purpose)),
                (Some(Picked::Cancelled), _) => {}
                (Some(Picked::File(path, _)), Purpose::Open) => {
                    self.read(&path, around).unwrap_or_else(|message| self.dialog = Some(Dialog::Failed(message)))
                }
                (Some(Picked::File(path, false)), purpose) if path.exists() => {
                    self.dialog = Some(Dialog::Replace(path, purpose))
                }
                (Some(Picked::File(path, _)), purpose) => self.write(path, purpose, around),
            },
            Dialog::Replace(path, purpose) => match choose(
                "The file exists",
                &format!("{} exists already.", path.display()),
                &["Replace it", "Cancel"],
            ) {
                None => self.dialog = Some(Dialog::Replace(path, purpose)),
                Some(0) => self.write(path, purpose, around),
                Some(_) => {}
            },
            Dialog::ChangedOnDisk(path) => {
                let text = format!(
                    "{} is not as this window last saw it. Saving would overwrite what is there now.",
                    path.display()
                );
                match choose("Changed on disk", &text, &["Save under another name", "Overwrite it", "Cancel"]) {
                    None => self.dialog = Some(Dialog::ChangedOnDisk(path)),
                    Some(0) => self.act(FileAction::SaveAs, around),
                    Some(1) => self.write(path, Purpose::Save, around),
                    Some(_) => {}
                }
            }
            Dialog::Failed(ref message) => {
                let text =
                    format!("{}{}.\n\nHint: {}.\nNothing was changed.", message.prefix(), message.cause, message.hint);
                self.dialog = choose("That did not work", &text, &["Close"]).is_none().then_some(dialog);
            }
        }
    }
}
