//! The questions that stand between the user and losing work.

use super::{Around, Contents, Document, Leave};
use crate::editor::dialogs::choose;
use crate::editor::storage::picker::{Picked, Picker};
use crate::message::Message;
use std::path::PathBuf;

pub enum Dialog {
    Unsaved,
    /// For a file to write these contents to, or with none for a file to open.
    Picker(Picker, Option<Contents>),
    Replace(PathBuf, Contents),
    ChangedOnDisk(PathBuf),
    NotRead(Message),
    NotWritten(Message, Contents),
}

/// What a button does.
#[derive(Clone, Copy)]
enum Reply<'a> {
    Save,
    Discard,
    WriteTo(&'a PathBuf, &'a Contents),
    WriteElsewhere(&'a Contents),
    Reload(&'a PathBuf),
    Cancel,
}

impl Document {
    /// Shows the open question, if there is one, and acts on its answer.
    pub fn ask(&mut self, around: &mut Around) {
        let Some(mut dialog) = self.dialog.take() else { return };
        if !self.answer(&mut dialog, around) {
            self.dialog = Some(dialog);
        }
        if self.dialog.is_none() {
            self.waiting = None;
        }
    }

    /// Returns whether it was answered.
    fn answer(&mut self, dialog: &mut Dialog, around: &mut Around) -> bool {
        let failure = |message: &Message| format!("{}{}.\n\nHint: {}.", message.prefix(), message.cause, message.hint);
        let cancel = ("Cancel", Reply::Cancel);
        let (title, text, buttons) = match dialog {
            Dialog::Picker(picker, contents) => {
                let Some(picked) = picker.show(around.context, around.preferences) else { return false };
                self.picked(picked, contents.take(), around);
                return true;
            }
            Dialog::Unsaved => (
                "Unsaved changes",
                format!("{} has changes that are not saved.", self.name),
                vec![("Save them", Reply::Save), ("Discard them", Reply::Discard), cancel],
            ),
            Dialog::Replace(path, contents) => (
                "The file exists",
                format!("{} exists already.", path.display()),
                vec![("Replace it", Reply::WriteTo(path, contents)), cancel],
            ),
            Dialog::ChangedOnDisk(path) => (
                "Changed on disk",
                format!(
                    "{} is not as this window last saw it. Overwriting loses what is there now, and reloading loses \
                     the changes made here.",
                    path.display()
                ),
                vec![
                    ("Save under another name", Reply::WriteElsewhere(&Contents::Sheet)),
                    ("Overwrite it", Reply::WriteTo(path, &Contents::Sheet)),
                    ("Reload", Reply::Reload(path)),
                    cancel,
                ],
            ),
            Dialog::NotRead(message) => {
                ("That did not work", failure(message) + "\nNothing was changed.", vec![("Close", Reply::Cancel)])
            }
            Dialog::NotWritten(message, contents) => {
                ("Not saved", failure(message), vec![("Save as…", Reply::WriteElsewhere(contents)), cancel])
            }
        };

        let Some(reply) = choose(around.context, title, &text, &buttons) else { return false };
        match reply {
            Reply::Save => self.save(around),
            Reply::Discard => self.go_on(around),
            Reply::WriteTo(path, contents) => self.write(path.clone(), contents.clone(), around),
            Reply::WriteElsewhere(contents) => self.pick(Some(contents.clone()), around),
            Reply::Reload(path) => self.open_unasked(path.clone(), around),
            Reply::Cancel => {}
        }
        true
    }

    fn picked(&mut self, picked: Picked, contents: Option<Contents>, around: &mut Around) {
        match (picked, contents) {
            (Picked::Cancelled, None) => {}
            (Picked::Cancelled, Some(_)) => around.desk.warn("No file was chosen, so nothing was written."),
            (Picked::File { path, .. }, None) => self.open_unasked(path, around),
            (Picked::File { path, may_replace }, Some(contents)) => {
                if path.exists() && !may_replace {
                    self.dialog = Some(Dialog::Replace(path, contents));
                } else {
                    self.write(path, contents, around);
                }
            }
        }
    }

    fn open_unasked(&mut self, path: PathBuf, around: &mut Around) {
        self.waiting = Some(Leave::Open(path));
        self.go_on(around);
    }
}
