//! The open file: reading it, saving it, and leaving it for another.

mod questions;

use super::autosave::Autosave;
use super::picker::Picker;
use super::recovery::Orphan;
use crate::editor::command::FileAction;
use crate::editor::desk::Desk;
use crate::editor::paper::Paper;
use crate::editor::preferences::Preferences;
use crate::files::{EXAMPLES, Input, Prelude, Source, read_bytes, write_atomically};
use crate::message::Message;
use crate::sheet::{Sheet, to_ron};
use egui::ViewportCommand;
use questions::Dialog;
use std::path::{Path, PathBuf};
use susygraph_engine::Limits;

/// Something that would end the present sheet.
#[derive(Clone)]
enum Leave {
    New,
    ChooseFile,
    Open(PathBuf),
    Recover(usize),
    Example(usize),
    Quit,
}

/// What is to be written.
#[derive(Clone)]
enum Contents {
    Sheet,
    Figure { extension: &'static str, bytes: Vec<u8> },
}

/// Where Save writes.
struct OwnFile {
    path: PathBuf,
    /// What was there when this window last read or wrote it.
    seen: Option<Vec<u8>>,
}

pub struct Document {
    file: Option<OwnFile>,
    name: String,
    /// `None` for restored work, which is saved nowhere.
    saved: Option<Sheet>,
    dialog: Option<Dialog>,
    /// What to go on with once the sheet is saved.
    waiting: Option<Leave>,
    autosave: Autosave,
    may_close: bool,
    /// How many sheets this window has begun.
    pub sheets_begun: usize,
    /// If the sheet was read from a LaTeX document.
    pub paper: Option<Paper>,
}

/// A file that has been read, or an empty sheet that will be saved under this name.
pub struct Opened {
    path: PathBuf,
    sheet: Sheet,
    bytes: Option<Vec<u8>>,
    /// Anything but a sheet's own file is imported: Save must not write over it.
    is_own: bool,
    paper: Option<Paper>,
}

impl Opened {
    /// With the statements of `prelude` as its first rows.
    pub fn new(path: &Path, bytes: Vec<u8>, prelude: &Prelude, limits: &Limits) -> Result<Self, Message> {
        let input = Input::from_bytes(path, &bytes, limits)?;
        let is_own = matches!(input.source, Source::Sheet { is_file: true, .. });
        let is_document = match &input.source {
            Source::Latex(manuscript) => manuscript.read(&prelude.texts, limits)?.document.has_prose,
            Source::Sheet { .. } | Source::Data(..) => false,
        };
        let paper = if is_document && path.is_file() { Some(Paper::new(path, prelude)) } else { None };
        Ok(Opened { path: path.into(), sheet: input.sheet(prelude, limits)?, bytes: Some(bytes), is_own, paper })
    }

    /// With no path it is untitled.
    pub fn empty(path: Option<&Path>, prelude: &Prelude) -> Self {
        let mut sheet = Sheet::default();
        sheet.prepend(&prelude.statements);
        Opened {
            path: path.unwrap_or(Path::new(UNTITLED)).into(),
            sheet,
            bytes: None,
            is_own: path.is_some(),
            paper: None,
        }
    }
}

/// What a document works on.
pub struct Around<'a> {
    pub context: &'a egui::Context,
    pub desk: &'a mut Desk,
    pub preferences: &'a mut Preferences,
}

const UNTITLED: &str = "Untitled";

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into()
}

fn orphan_name(orphan: &Orphan) -> String {
    orphan.origin.as_deref().map_or(UNTITLED.into(), file_name)
}

impl Document {
    /// `folder` is where autosaves are kept.
    pub fn new(folder: Option<PathBuf>, desk: &Desk) -> Self {
        Document {
            file: None,
            name: UNTITLED.into(),
            saved: Some(desk.sheet().clone()),
            dialog: None,
            waiting: None,
            autosave: Autosave::new(folder),
            may_close: false,
            sheets_begun: 0,
            paper: None,
        }
    }

    fn is_modified(&self, desk: &Desk) -> bool {
        self.saved.as_ref().is_none_or(|saved| !saved.is_same(desk.sheet()))
    }

    pub fn title(&self, desk: &Desk) -> String {
        format!("{}{} – susygraph", if self.is_modified(desk) { "*" } else { "" }, self.name)
    }

    pub fn recoverable(&self) -> Vec<String> {
        (1..).zip(&self.autosave.orphans).map(|(number, orphan)| format!("{number}. {}", orphan_name(orphan))).collect()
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
        match action {
            FileAction::Save => self.save(around),
            FileAction::SaveAs => self.pick(Some(Contents::Sheet), around),
            FileAction::New => self.leave(Leave::New, around),
            FileAction::Open => self.leave(Leave::ChooseFile, around),
            FileAction::Recent(number) => {
                if let Some(path) = around.preferences.recent.get(number).cloned() {
                    self.open(path, around);
                }
            }
            FileAction::Recover(number) => self.leave(Leave::Recover(number), around),
            FileAction::Example(number) => self.leave(Leave::Example(number), around),
            FileAction::Quit => self.leave(Leave::Quit, around),
        }
    }

    pub fn open(&mut self, path: PathBuf, around: &mut Around) {
        self.leave(Leave::Open(path), around);
    }

    /// Asks where to put an exported figure.
    pub fn export(&mut self, extension: &'static str, bytes: Vec<u8>, around: &mut Around) {
        self.pick(Some(Contents::Figure { extension, bytes }), around);
    }

    /// What a file that is saved from this sheet is called at first, without its extension.
    pub fn stem(&self) -> String {
        Path::new(&self.name).file_stem().unwrap_or_default().to_string_lossy().replace(['/', ':'], "")
    }

    fn save(&mut self, around: &mut Around) {
        let Some(OwnFile { path, seen }) = &self.file else { return self.pick(Some(Contents::Sheet), around) };

        let has_changed = std::fs::read(path).is_ok_and(|found| Some(&found) != seen.as_ref());
        if has_changed {
            self.dialog = Some(Dialog::ChangedOnDisk(path.clone()));
        } else {
            self.write(path.clone(), Contents::Sheet, around);
        }
    }

    /// Asks for a file to write these contents to, or with none for a file to open.
    fn pick(&mut self, contents: Option<Contents>, around: &mut Around) {
        let known = self.file.as_ref().map(|file| &file.path).or(around.preferences.recent.first());
        let folder = match known.and_then(|path| path.parent()) {
            Some(folder) if folder.is_dir() => folder.to_owned(),
            _ => std::env::current_dir().unwrap_or_default(),
        };

        let extension = contents.as_ref().map(|contents| match contents {
            Contents::Sheet => "ron",
            Contents::Figure { extension, .. } => extension,
        });
        let stem = self.stem();
        let name = extension.map(|extension| format!("{stem}.{extension}")).unwrap_or_default();

        let picker = Picker::new(around.context, extension, folder, name, around.preferences.own_file_dialog);
        self.dialog = Some(Dialog::Picker(picker, contents));
    }

    fn leave(&mut self, leave: Leave, around: &mut Around) {
        self.waiting = Some(leave);
        if self.is_modified(around.desk) {
            self.dialog = Some(Dialog::Unsaved);
        } else {
            self.go_on(around);
        }
    }

    /// Does what was waiting. The present sheet goes only once another has been read.
    fn go_on(&mut self, around: &mut Around) {
        if let Some(leave) = self.waiting.take()
            && let Err(message) = self.carry_out(leave, around)
        {
            self.dialog = Some(Dialog::NotRead(message));
        }
    }

    fn carry_out(&mut self, leave: Leave, around: &mut Around) -> Result<(), Message> {
        match leave {
            Leave::New => self.begin(Sheet::default(), 0, UNTITLED.into(), None, around.desk),
            Leave::ChooseFile => self.pick(None, around),
            Leave::Open(path) => {
                let bytes = read_bytes(&path, &around.desk.limits)?;
                self.take(Opened::new(&path, bytes, &Prelude::default(), &around.desk.limits)?, around);
            }
            Leave::Recover(number) => self.restore(number, around)?,
            Leave::Example(number) => {
                let example = &EXAMPLES[number];
                self.begin(example.sheet()?, example.best_row - 1, example.title.into(), None, around.desk);
            }
            Leave::Quit => {
                self.autosave.forget();
                self.may_close = true;
                around.context.send_viewport_cmd(ViewportCommand::Close);
            }
        }
        Ok(())
    }

    fn begin(&mut self, sheet: Sheet, row: usize, name: String, file: Option<OwnFile>, desk: &mut Desk) {
        self.autosave.forget();
        *desk = Desk::new(sheet, row, desk.limits);

        self.saved = Some(desk.sheet().clone());
        self.name = name;
        self.file = file;
        self.sheets_begun += 1;
        self.paper = None;
    }

    pub fn take(&mut self, Opened { path, sheet, bytes, is_own, paper }: Opened, around: &mut Around) {
        // A sheet opens where its work ended, a paper at its start, and a new sheet below its conventions.
        let row = match (&bytes, is_own) {
            (Some(_), true) => sheet.rows.iter().rposition(|row| !row.is_blank()).unwrap_or(0),
            (Some(_), false) => 0,
            (None, _) => sheet.rows.len() - 1,
        };
        if bytes.is_some() {
            around.preferences.note_recent(&path);
        }
        let file = std::path::absolute(&path).ok().filter(|_| is_own).map(|path| OwnFile { path, seen: bytes });
        self.begin(sheet, row, file_name(&path), file, around.desk);
        self.paper = paper;
    }

    fn restore(&mut self, number: usize, around: &mut Around) -> Result<(), Message> {
        let orphan = self.autosave.orphans.remove(number);
        let (sheet, recovery) = orphan.adopt(&around.desk.limits)?;

        // What is on disk may have changed since, so the first Save asks.
        let name = orphan_name(&orphan);
        self.begin(sheet, 0, name, orphan.origin.map(|path| OwnFile { path, seen: None }), around.desk);
        self.saved = None;
        self.autosave.recovery = Some(recovery);

        let more =
            if self.autosave.orphans.is_empty() { "" } else { " There is more under File, Restore unsaved work." };
        around.desk.say(format!("Restored unsaved work from a window that did not close properly.{more}"));
        Ok(())
    }

    fn write(&mut self, path: PathBuf, contents: Contents, around: &mut Around) {
        let written = match &contents {
            Contents::Sheet => self.write_sheet(path, around),
            Contents::Figure { bytes, .. } => {
                write_atomically(&path, bytes).map(|()| around.desk.say(format!("Exported {}", path.display())))
            }
        };
        if let Err(message) = written {
            self.dialog = Some(Dialog::NotWritten(message, contents));
        }
    }

    fn write_sheet(&mut self, path: PathBuf, around: &mut Around) -> Result<(), Message> {
        let bytes = to_ron(around.desk.sheet())?.into_bytes();
        write_atomically(&path, &bytes)?;

        around.desk.say(format!("Saved {}", path.display()));
        around.preferences.note_recent(&path);
        self.saved = Some(around.desk.sheet().clone());
        self.name = file_name(&path);
        self.file = Some(OwnFile { path, seen: Some(bytes) });
        self.go_on(around);
        Ok(())
    }

    /// Meets a request to close, and keeps the recovery copy. It shows nothing, so it also runs in a hidden window.
    pub fn guard(&mut self, around: &mut Around) {
        if self.may_close {
            return;
        }

        let is_modified = self.is_modified(around.desk);
        if is_modified && around.context.input(|input| input.viewport().close_requested()) {
            // The question can only be answered in a window that is on the screen.
            for command in [ViewportCommand::CancelClose, ViewportCommand::Minimized(false), ViewportCommand::Focus] {
                around.context.send_viewport_cmd(command);
            }
            self.leave(Leave::Quit, around);
        }

        let unsaved = if is_modified { Some(around.desk.sheet()) } else { None };
        let origin = self.file.as_ref().map(|file| file.path.as_path());
        if let Err(message) = self.autosave.update(around.context, unsaved, origin) {
            around.desk.warn(format!("Autosave failed: {message}"));
        }
    }
}
