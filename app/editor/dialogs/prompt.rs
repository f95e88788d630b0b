//! One line of text for a coefficient, a name, a caption or a formula.

use super::widgets::{light_modal, line};
use crate::editor::command::{Ask, Edit};
use crate::editor::desk::Desk;
use crate::editor::theme::Colours;
use egui::{Key, RichText};
use susygraph_engine::{Coefficient, Defined, Error, Formula, Printer, Product, Statement, parse, plain_text};

pub struct Prompt {
    ask: Ask,
    text: String,
    error: Option<String>,
    is_new: bool,
}

impl Prompt {
    pub fn new(ask: Ask, desk: &Desk) -> Self {
        let (printer, drawing) = (Printer::new(desk.scope()), desk.drawing());
        let text = match ask {
            Ask::Coefficient(Some(digit)) => Some(digit.to_string()),
            Ask::Coefficient(None) => drawing
                .zip(desk.state().caret)
                .and_then(|(drawing, caret)| drawing.term(caret.term))
                .map(|term| plain_text(&printer.term(&Product::new(term.coefficient.clone(), Vec::new()), true))),
            Ask::Power => Some("2".into()),
            Ask::IndexName => {
                desk.target_slots().last().and_then(|&slot| drawing?.index(slot)).map(|index| index.to_string())
            }
            Ask::RowName => drawing.and_then(|drawing| drawing.name.as_ref()).map(|defined| defined.name.to_string()),
            Ask::Caption => Some(desk.row().caption.clone()),
            Ask::Formula => None,
        };
        Prompt { ask, text: text.unwrap_or_default(), error: None, is_new: true }
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, context: &egui::Context, desk: &mut Desk) -> bool {
        let (title, help) = match self.ask {
            Ask::Coefficient(_) => ("Coefficient", r"Such as -1/2, 2i or i/\sqrt2."),
            Ask::Power => ("Power", "A whole number."),
            Ask::IndexName => ("Index name", r"Such as n, \beta or m_1."),
            Ask::RowName => (
                "Name of the row",
                r"One letter, such as K, L_1 or \Phi. Later rows can then use it. Leave it empty for none.",
            ),
            Ask::Caption => ("Caption", "Plain text."),
            Ask::Formula => ("LaTeX to insert", r"Such as \psi_3\sigma^m\bar\psi_3."),
        };

        let modal =
            light_modal("prompt", context).show(context, |ui| {
                ui.set_width(400.0);
                let label = ui.label(title);
                let field = line(ui, &mut self.text, f32::INFINITY, self.is_new).labelled_by(label.id);
                // A digit that opened the prompt is the start of the text, not a suggestion to type over.
                if let (true, Ask::Coefficient(Some(_)), Some(mut state)) =
                    (self.is_new, self.ask, egui::TextEdit::load_state(context, field.id))
                {
                    state.cursor.set_char_range(Some(egui::text::CCursorRange::one(egui::text::CCursor::new(1))));
                    state.store(context, field.id);
                }
                self.is_new = false;
                ui.label(self.error.as_ref().map_or(RichText::new(help).weak(), |error| {
                    RichText::new(error).color(Colours::of(ui.visuals()).bad)
                }));
                let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
                if !ui.button("OK").clicked() && !entered {
                    return false;
                }
                self.error = self.accept(desk).err();
                if self.error.is_some() {
                    field.request_focus();
                }
                self.error.is_none()
            });
        !modal.inner && !modal.should_close()
    }

    fn accept(&self, desk: &mut Desk) -> Result<(), String> {
        let text = self.text.trim();
        let read = |text: &str| parse(text, desk.scope(), &desk.limits).map_err(|error: Error| error.to_string());
        let formula = |text: &str| match read(text)?.pop() {
            Some(Statement::Formula(formula)) => Ok::<Formula, String>(formula),
            _ => Err("Type it first.".into()),
        };

        match self.ask {
            Ask::Coefficient(_) => {
                let terms = Some(formula(text)?.first.terms)
                    .filter(|terms| terms.iter().all(|term| term.items.is_empty()))
                    .ok_or("That is not a number.")?;
                let value = terms.iter().fold(Coefficient::ZERO, |sum, term| &sum + &term.coefficient);
                // Digits typed after a minus sign are the rest of that number.
                desk.set_coefficient(|old| {
                    if matches!(self.ask, Ask::Coefficient(Some(_))) { old * &value } else { value.clone() }
                });
            }
            Ask::Power => {
                let power = text
                    .parse::<i32>()
                    .ok()
                    .filter(|power| power.unsigned_abs() <= 1_000_000)
                    .ok_or("That is not a whole number up to 1,000,000.")?;
                desk.apply(Edit::Power(power));
            }
            Ask::IndexName => {
                let slot = desk.target_slots().pop().ok_or("Choose a foot or a port first.")?;
                let old =
                    desk.drawing().and_then(|drawing| drawing.index(slot)).ok_or("Choose a foot or a port first.")?;
                // A definition's left side is the one place where any index may stand alone.
                let indices = formula(&format!(r"\mathcal{{X}}_{{{text}}} := 0"))?
                    .defines
                    .map(|defined| defined.indices)
                    .unwrap_or_default();
                let fitting = indices
                    .iter()
                    .flat_map(|index| [*index, index.conjugate()])
                    .find(|index| indices.len() == 1 && index.space() == old.space());
                let index = fitting.ok_or(format!("That is not the letter of a {}.", old.space()))?;
                desk.draw_verbatim(|drawing, _, _| {
                    drawing.name_slot(slot, index);
                    None
                });
            }
            Ask::RowName => {
                let name = if text.is_empty() { None } else { formula(&format!("{text} := 0"))?.defines };
                desk.amend(|drawing, _| drawing.name = name.map(|defined| Defined::new(defined.name, Vec::new())));
            }
            Ask::Caption => _ = desk.change(|state| state.current_mut().caption = text.into()),
            Ask::Formula => {
                let statements = read(text)?;
                desk.insert(&statements);
            }
        }
        Ok(())
    }
}
