//! The editor as a whole: what it holds, and its panels.

mod execute;
mod listen;

use crate::editor::canvas::{Canvas, Findings};
use crate::editor::clipboard::Clipboard;
use crate::editor::command::{Command, FileAction};
use crate::editor::desk::{Desk, Notice};
use crate::editor::dialogs::{
    ConventionsDialog, Declarer, Delivery, Examples, ExportDialog, Exporter, Finder, Help, Prompt, TermsDialog, choose,
};
use crate::editor::formula_bar::FormulaBar;
use crate::editor::paint::Brush;
use crate::editor::palette::{self, Palette};
use crate::editor::preferences::Preferences;
use crate::editor::storage::{Around, Document, Opened};
use crate::editor::theme::{self, Colours};
use crate::editor::verdicts::Verdicts;
use crate::editor::{menus, results};
use crate::sheet::Sheet;
use egui::{Context, Event, Frame, Panel, RichText, Ui};
use std::path::Path;
use susygraph_engine::Form;
use susygraph_engine::Limits;

const PREFERENCES: &str = "preferences";

enum Dialog {
    Prompt(Prompt),
    Finder(Finder),
    Examples(Examples),
    Declarer(Box<Declarer>),
    Conventions(ConventionsDialog),
    Export(Box<ExportDialog>),
    Terms(Box<TermsDialog>),
}

/// The editor, to be run by eframe.
pub struct Editor {
    context: Context,
    desk: Desk,
    document: Document,
    preferences: Preferences,
    brush: Brush,
    palette: Palette,
    canvas: Canvas,
    formula_bar: FormulaBar,
    results: results::Panel,
    verdicts: Verdicts,
    /// Which of the window's sheets the canvas shows.
    sheet_in_view: usize,
    clipboard: Clipboard,
    exporter: Exporter,
    dialog: Option<Dialog>,
    help: Help,
    title: String,
    /// Of the window, at the last frame.
    width: f32,
    /// Whether a widget had the keyboard as the last frame ended. egui takes it away on Esc before we see the key.
    was_typing: bool,
    /// Typing that came after a key which opened or closed a text field, and is meant for what comes next.
    deferred: Vec<Event>,
}

impl Editor {
    /// Unsaved work is kept in `folder`, and restored from it after a crash.
    pub fn new(context: &eframe::CreationContext, folder: Option<&Path>) -> Self {
        let mut editor = Self::with_limits(context, folder, Limits::default());
        editor.restore(None);
        editor
    }

    pub(super) fn with_limits(creation: &eframe::CreationContext, folder: Option<&Path>, limits: Limits) -> Self {
        let context = creation.egui_ctx.clone();
        theme::install(&context);
        let stored: Option<Preferences> = creation.storage.and_then(|storage| eframe::get_value(storage, PREFERENCES));
        let (desk, is_first_launch) = (Desk::new(Sheet::default(), 0, limits), stored.is_none());
        let mut editor = Editor {
            document: Document::new(folder.map(|folder| folder.join("recovery")), &desk),
            desk,
            preferences: stored.unwrap_or_default(),
            brush: Brush::new(&context),
            palette: Palette::default(),
            canvas: Canvas::default(),
            formula_bar: FormulaBar::default(),
            results: results::Panel::default(),
            verdicts: Verdicts::default(),
            sheet_in_view: 0,
            clipboard: Clipboard::default(),
            exporter: Exporter::default(),
            dialog: None,
            help: Help::default(),
            title: String::new(),
            width: 0.0,
            was_typing: false,
            deferred: Vec::new(),
            context,
        };

        if is_first_launch {
            editor.execute(Command::File(FileAction::Example(0)));
        }
        editor
    }

    pub(super) fn start_with(&mut self, opened: Opened) {
        self.with_document(|document, around| document.take(opened, around));
    }

    /// Brings back the newest lost work of this file, or of any.
    pub(super) fn restore(&mut self, path: Option<&Path>) {
        if let Some(number) = self.document.orphan_of(path) {
            self.execute(Command::File(FileAction::Recover(number)));
        }
    }

    fn with_document(&mut self, act: impl FnOnce(&mut Document, &mut Around)) {
        act(
            &mut self.document,
            &mut Around { context: &self.context, desk: &mut self.desk, preferences: &mut self.preferences },
        );
    }

    fn is_asking(&self) -> bool {
        self.dialog.is_some()
            || self.desk.deletion.is_some()
            || self.canvas.has_open_cell()
            || self.document.is_asking()
    }

    fn status_bar(&self, ui: &mut Ui) {
        let usual = Notice {
            text: "F1 explains the notation, ? lists the keys, and Ctrl+K finds any command.".into(),
            is_warning: false,
        };
        let notice = self.canvas.hint.as_ref().or(self.desk.notice.as_ref()).unwrap_or(&usual);
        let text = if notice.is_warning {
            RichText::new(&notice.text).color(self.brush.colours.bad)
        } else {
            RichText::new(&notice.text).weak()
        };
        egui::Sides::new().shrink_left().truncate().show(ui, |ui| ui.label(text), |ui| ui.weak(self.results.summary()));
    }

    fn deliver(&mut self, delivery: Delivery) {
        match delivery {
            Delivery::File(format, bytes) => {
                self.with_document(|document, around| document.export(format.extension(), bytes, around))
            }
            Delivery::Text(text) => {
                self.context.copy_text(text);
                self.desk.say("Copied as text.");
            }
            Delivery::Image(image) => {
                self.context.copy_image(image);
                self.desk.say("Copied as an image.");
            }
        }
    }

    fn dialogs(&mut self, commands: &mut Vec<Command>) {
        let stays = match &mut self.dialog {
            Some(Dialog::Prompt(prompt)) => prompt.show(&self.context, &mut self.desk, &mut self.brush),
            Some(Dialog::Finder(finder)) => {
                finder.show(&self.context, self.canvas.site, &self.desk, &mut self.brush, commands)
            }
            Some(Dialog::Examples(examples)) => examples.show(&self.context, &mut self.brush, commands),
            Some(Dialog::Declarer(declarer)) => declarer.show(&self.context, &mut self.desk),
            Some(Dialog::Conventions(conventions)) => conventions.show(&self.context, &mut self.desk, &mut self.brush),
            Some(Dialog::Export(export)) => {
                export.show(&self.context, &self.desk, &mut self.preferences, &mut self.brush, &mut self.exporter)
            }
            Some(Dialog::Terms(terms)) => {
                terms.show(&self.context, &mut self.desk, &mut self.brush, &mut self.preferences, &mut self.exporter)
            }
            None => true,
        };

        if !stays {
            self.dialog = None;
            self.context.memory_mut(|memory| memory.stop_text_input());
        }
        self.help.show(&self.context, &mut self.brush);

        if let Some(question) = &self.desk.deletion
            && let Some(deletes) = choose(
                &self.context,
                "Delete this row?",
                question,
                &[("Keep it", false), ("Delete it", true), ("Cancel", false)],
            )
        {
            self.desk.deletion = None;
            if deletes {
                self.desk.delete_row_anyway(false);
            }
        }

        match self.exporter.poll() {
            Some(Ok((delivery, warning))) => {
                self.deliver(delivery);
                if let Some(warning) = warning {
                    self.desk.warn(warning);
                }
            }
            Some(Err(message)) => self.desk.warn(message),
            None => {}
        }
        self.with_document(Document::ask);
    }
}

impl Editor {
    fn panels(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let side = Frame::side_top_panel(ui.style());
        Panel::top("menus")
            .frame(side.inner_margin(egui::Margin::symmetric(8, 5)))
            .show(ui, |ui| menus::bar(ui, &self.desk, &self.preferences, &self.document.recoverable(), commands));
        Panel::bottom("status").show(ui, |ui| self.status_bar(ui));

        if let Some(paper) = &mut self.document.paper {
            paper.update(&self.context, self.desk.limits);
            Panel::top("paper").show(ui, |ui| paper.bar(ui, self.brush.colours));
            if paper.is_shown {
                let page = egui::CentralPanel::default().frame(Frame::new().fill(self.brush.colours.paper));
                page.show(ui, |ui| paper.show(ui, &mut self.desk, &mut self.brush));
                return;
            }
        }

        let window_width = ui.available_width();
        Panel::left("palette")
            .resizable(false)
            .exact_size(palette::WIDTH)
            .frame(side.inner_margin(egui::Margin { right: 0, bottom: 0, ..palette::MARGIN.into() }))
            .show(ui, |ui| self.palette.show(ui, &self.desk, &mut self.brush, commands));

        // The result panel keeps its share of the width when the window is resized, until the user drags its edge.
        let (room, is_resized) =
            (ui.available_width(), std::mem::replace(&mut self.width, window_width) != window_width);
        let widest = (room - 380.0).max(room / 2.0).max(results::NARROWEST);
        let (narrowest, shared) = (results::NARROWEST, self.preferences.results_share * room);
        let widths = if is_resized {
            shared.clamp(narrowest, widest)..=shared.clamp(narrowest, widest)
        } else {
            narrowest..=widest
        };
        let results = Panel::right("results").size_range(widths).frame(Frame::new().fill(ui.visuals().panel_fill));
        let shown = results.show(ui, |ui| {
            self.results.show(ui, &self.desk, &mut self.brush, &mut self.preferences, commands);
        });
        let width = shown.response.rect.width();
        if (width - shared.clamp(narrowest, widest)).abs() > 1.0
            && !is_resized
            && ui.input(|input| input.pointer.any_down())
        {
            self.preferences.results_share = width / room;
        }

        Panel::bottom("formula")
            .resizable(false)
            .frame(side.inner_margin(8))
            .show(ui, |ui| self.formula_bar.show(ui, &mut self.desk));
        egui::CentralPanel::default().frame(Frame::new().fill(self.brush.colours.paper)).show(ui, |ui| {
            self.canvas.shows_tools = self.dialog.is_none();
            let findings = Findings { spotlight: &self.results.spotlight, verdicts: &self.verdicts };
            self.canvas.show(ui, &mut self.desk, &mut self.brush, findings, self.preferences.snap, commands);
        });
    }
}

impl eframe::App for Editor {
    /// While the window is minimised or covered, eframe calls this and not `ui`.
    fn logic(&mut self, _: &Context, _: &mut eframe::Frame) {
        self.with_document(Document::guard);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.brush.colours = Colours::of(ui.visuals());
        self.brush.by_chirality = self.preferences.colour;

        let before_keys = self.desk.sheet().clone();
        self.listen();
        if !before_keys.is_same(self.desk.sheet()) {
            // `logic` has run already, and autosave must see this change.
            self.context.request_repaint();
        }
        if std::mem::replace(&mut self.sheet_in_view, self.document.sheets_begun) != self.document.sheets_begun {
            self.canvas = Canvas::default();
        }
        self.desk.letters = self.preferences.export.letters;
        self.desk.folds_unchanged = self.preferences.export.fold_unchanged;
        if self.desk.watch_offers() {
            self.context.request_repaint_after(std::time::Duration::from_millis(15));
        }
        self.results.update(&self.context, &self.desk, &self.preferences.export);
        // A result is exported in the form in which it is shown.
        self.preferences.export.superfields = self.results.form() == Form::Superfields;
        self.verdicts.update(&self.context, &self.desk);

        let (seen, hint) = ((self.desk.sheet().clone(), self.desk.state().row), self.canvas.hint.clone());
        let mut commands = Vec::new();
        self.panels(ui, &mut commands);
        self.dialogs(&mut commands);

        let is_stale = !commands.is_empty() || hint != self.canvas.hint || !self.deferred.is_empty();
        for command in commands {
            self.execute(command);
        }
        if !seen.0.is_same(self.desk.sheet()) || seen.1 != self.desk.state().row {
            // The panels above were drawn before this change, and must not be seen.
            self.context.request_discard("the sheet changed");
            self.context.request_repaint();
        } else if is_stale {
            self.context.request_repaint();
        }
        let title = self.document.title(&self.desk);
        if title != self.title {
            self.context.send_viewport_cmd(egui::ViewportCommand::Title(title.clone()));
            self.title = title;
        }
        self.was_typing = self.context.memory(|memory| memory.focused().is_some());
    }

    fn raw_input_hook(&mut self, _: &Context, input: &mut egui::RawInput) {
        self.defer_typing(input);
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, PREFERENCES, &self.preferences);
    }
}
