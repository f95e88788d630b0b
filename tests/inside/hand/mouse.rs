//! The palette and the canvas, with nothing but a mouse.

use super::super::Canvas;
use crate::editor::canvas::{Findings, Spotlight};
use crate::editor::command::{Ask, Command};
use crate::editor::desk::Desk;
use crate::editor::dialogs::Prompt;
use crate::editor::paint::Brush;
use crate::editor::palette::Stock;
use crate::editor::verdicts::Verdicts;
use crate::sheet::{Caret, Drawing, Sheet, Slot};
use egui::{Context, Event, Modifiers, PointerButton, Pos2, RawInput, Rect, vec2};
use susygraph_engine::Limits;

/// What went wrong.
pub type Outcome<T = ()> = Result<T, String>;

pub struct Mouse {
    context: Context,
    brush: Brush,
    canvas: Canvas,
    pub desk: Desk,
    /// In seconds.
    time: f64,
}

impl Mouse {
    pub fn new() -> Self {
        let (context, desk) = (Context::default(), Desk::new(Sheet::default(), 0, Limits::default()));
        Mouse { brush: Brush::new(&context), context, canvas: Canvas::default(), desk, time: 0.0 }
    }

    /// At its last row.
    pub fn open(&mut self, sheet: Sheet) {
        (self.desk, self.canvas) = (Desk::new(sheet, usize::MAX, Limits::default()), Canvas::default());
    }

    pub fn drawing(&self) -> &Drawing {
        self.desk.drawing().unwrap()
    }

    pub fn stock(&self) -> Stock {
        Stock::of(&self.desk)
    }

    fn must_offer(&self, command: Command) -> Outcome {
        if self.stock().tiles().any(|tile| tile.command == command) {
            Ok(())
        } else {
            Err(format!("no tile for {command:?}"))
        }
    }

    pub fn click_tile(&mut self, command: Command) -> Outcome {
        self.must_offer(command)?;
        let Command::Edit(edit) = command else { panic!("{command:?} needs an answer") };
        self.desk.apply(edit);
        Ok(())
    }

    /// Clicks the tile that asks, and then these keys of its keypad.
    pub fn answer(&mut self, ask: Ask, keys: &str) -> Outcome {
        self.must_offer(Command::Ask(ask))?;
        let mut prompt = Prompt::new(ask, &self.desk);
        for key in keys.chars() {
            if !prompt.keys().contains(key) {
                return Err(format!("no key {key} for {ask:?}"));
            }
            prompt.press(key);
        }
        prompt.accept(&mut self.desk)
    }

    fn frame(&mut self, event: Option<Event>) {
        self.time += 0.05;
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, vec2(6000.0, 2500.0)));
        let input =
            RawInput { screen_rect, time: Some(self.time), events: event.into_iter().collect(), ..RawInput::default() };
        let findings = Findings { spotlight: &Spotlight::default(), verdicts: &Verdicts::default() };
        let mut output = self.context.run_ui(input, |ui| {
            self.canvas.show(ui, &mut self.desk, &mut self.brush, findings, true, &mut Vec::new());
        });
        output.textures_delta.clear();
    }

    /// Lets the canvas catch up, for long enough that the next click is no double click.
    fn look(&mut self) {
        self.time += 1.0;
        self.frame(None);
        self.frame(None);
    }

    fn press_and_release(&mut self, from: Pos2, to: Pos2) {
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        self.frame(Some(Event::PointerMoved(from)));
        self.frame(Some(button(from, true)));
        if to != from {
            self.frame(Some(Event::PointerMoved(from + vec2(12.0, 0.0))));
            self.frame(Some(Event::PointerMoved(to)));
        }
        self.frame(Some(button(to, false)));
    }

    /// Where an end is taken hold of: by its letter if it has one.
    fn end(&self, slot: Slot) -> Outcome<Pos2> {
        let laid = &self.canvas.layout.rows[self.desk.state().row].1;
        let letter = laid.letters().find(|(own, _)| *own == slot).map(|(_, letter)| letter.center());
        Ok(self.canvas.row_to_screen * letter.or(laid.slot(slot)).ok_or("an end is not drawn")?)
    }

    /// A foot in a wedge is told from the other by its leg.
    pub fn select_end(&mut self, slot: Slot) -> Outcome {
        self.look();
        let laid = &self.canvas.layout.rows[self.desk.state().row].1;
        let top = self.canvas.row_to_screen * (laid.anchor(slot.part).unwrap() + vec2(0.0, crate::figure::LEG_TOP));
        let end = self.end(slot)?;
        for at in [end, end.lerp(top, 0.4)] {
            self.press_and_release(at, at);
            if self.desk.state().slot == Some(slot) {
                return Ok(());
            }
            self.look();
        }
        Err("a click misses an end".into())
    }

    pub fn drag(&mut self, from: Slot, to: Slot) -> Outcome {
        self.look();
        self.press_and_release(self.end(from)?, self.end(to)?);
        Ok(())
    }

    /// To the empty canvas at the right.
    pub fn drag_away(&mut self, slot: Slot) -> Outcome {
        self.look();
        let from = self.end(slot)?;
        self.press_and_release(from, egui::pos2(5990.0, from.y));
        Ok(())
    }

    /// Puts the caret in a gap by a click there, unless it is there already.
    pub fn click_in(&mut self, gap: Caret) -> Outcome {
        // Just beside the last part, level with its letter or a little above or below, where nothing else is hit.
        for offset in [
            vec2(0.0, -5.0),
            vec2(3.0, -5.0),
            vec2(0.0, 12.0),
            vec2(0.0, -18.0),
            vec2(-2.0, 8.0),
            vec2(-3.0, -22.0),
            vec2(8.0, -5.0),
        ] {
            if self.desk.state().caret == Some(gap) && self.desk.state().chosen.is_empty() {
                return Ok(());
            }
            self.look();
            let laid = &self.canvas.layout.rows[self.desk.state().row].1;
            let at = self.canvas.row_to_screen * (laid.caret_place(self.drawing(), gap).unwrap() + offset);
            self.press_and_release(at, at);
        }
        let typed = susygraph_engine::Printer::new(self.desk.scope()).expr(&self.drawing().last_expr());
        Err(format!("a click misses a gap in {typed}"))
    }
}
