//! The window. Panels show the [`desk::Desk`] and ask for [`command::Command`]s; `app` carries those out.

mod app;
mod canvas;
mod clipboard;
mod command;
mod commands;
mod desk;
mod dialogs;
mod edits;
mod formula_bar;
mod launch;
mod menus;
mod move_menu;
mod offers;
mod paint;
mod palette;
mod paper;
mod preferences;
mod results;
mod storage;
mod theme;
mod verdicts;
mod widgets;

pub use app::Editor;
pub use launch::launch;
