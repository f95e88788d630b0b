//! One line of text for a coefficient, a name, a caption or a formula.

use super::widgets::{light_modal, line};
use crate::editor::command::{Ask, Edit};
use crate::editor::desk::Desk;
use crate::editor::paint::Brush;
use crate::editor::theme::Colours;
use crate::editor::widgets::{Icon, main_button, tile, tool};
use crate::sheet::Alteration;
use egui::{Key, RichText};
use susygraph_engine::{
    Coefficient, Defined, Error, Formula, Printer, Product, Statement, Word, Wrap, parse, plain_text,
};

pub struct Prompt {
    ask: Ask,
    text: String,
    error: Option<String>,
    is_new: bool,
    /// Whether the text is still the suggestion, which the first key of the keypad replaces.
    is_suggested: bool,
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
            Ask::Subscript => Some("1".into()),
            Ask::Root => Some("3".into()),
            Ask::IndexName => {
                desk.target_slots().last().and_then(|&slot| drawing?.index(slot)).map(|index| index.to_string())
            }
            Ask::RowName => drawing
                .and_then(|drawing| drawing.name.as_ref())
                .map(|defined| format!("{}{}", defined.name, Printer::parameters(&defined.parameters))),
            Ask::Caption => Some(desk.row().caption.clone()),
            Ask::Formula => None,
        };
        Prompt {
            ask,
            text: text.unwrap_or_default(),
            error: None,
            is_new: true,
            is_suggested: !matches!(ask, Ask::Coefficient(Some(_))),
        }
    }

    /// What the mouse can type here.
    pub fn keys(&self) -> &'static str {
        match self.ask {
            Ask::Coefficient(_) => "1234567890-/i√+()",
            Ask::Power => "1234567890-",
            Ask::Subscript => "1234567890+-",
            Ask::Root => "1234567890",
            Ask::IndexName | Ask::RowName | Ask::Caption | Ask::Formula => "",
        }
    }

    pub fn press(&mut self, key: char) {
        if std::mem::take(&mut self.is_suggested) {
            self.text.clear();
        }
        self.text.push(key);
    }

    fn keypad(&mut self, ui: &mut egui::Ui, brush: &mut Brush) {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = egui::Vec2::splat(4.0);
            for key in self.keys().chars() {
                let face = if key == '√' { r"\sqrt{x}".into() } else { key.to_string() };
                if tile(ui, brush, &face, &format!("Key {key}"), false).clicked() {
                    self.press(key);
                }
            }
            if tool(ui, Icon::Undo, "Back").clicked() {
                self.text.pop();
                self.is_suggested = false;
            }
        });
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, context: &egui::Context, desk: &mut Desk, brush: &mut Brush) -> bool {
        let (title, help) = match self.ask {
            Ask::Coefficient(_) => ("Coefficient", r"Such as -1/2, 2i or i/\sqrt2."),
            Ask::Power => ("Power", "A whole number."),
            Ask::Subscript => ("Subscript", "Digits, and then letters or signs. Leave it empty for none."),
            Ask::Root => ("Degree of the root", "From 3 to 10."),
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
                ui.set_width(380.0);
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
                self.is_suggested &= !field.changed();
                if !self.keys().is_empty() {
                    self.keypad(ui, brush);
                }
                ui.label(self.error.as_ref().map_or(RichText::new(help).weak(), |error| {
                    RichText::new(error).color(Colours::of(ui.visuals()).bad)
                }));
                let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
                if !main_button(ui, None, "OK").clicked() && !entered {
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

    pub fn accept(&self, desk: &mut Desk) -> Result<(), String> {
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
            Ask::Subscript => {
                desk.apply(Edit::Alter(subscript(text)?));
            }
            Ask::Root => {
                let degree = text.parse().ok().filter(|degree| (3..=10).contains(degree));
                desk.apply(Edit::Bracket(Wrap::Root(degree.ok_or("That is not a whole number from 3 to 10.")?)));
            }
            Ask::IndexName => {
                // A definition's left side is the one place where any index may stand alone.
                let defined = formula(&format!(r"\mathcal{{X}}_{{{text}}} := 0"))?.defines;
                name_index(&defined.map(|own| own.indices).unwrap_or_default(), desk)?;
            }
            Ask::RowName => {
                let typed = if text.is_empty() { None } else { formula(&format!("{text} := 0"))?.defines };
                // Its indices come from the drawing.
                let name = typed.map(|typed| {
                    let mut defined = Defined::new(typed.name, Vec::new());
                    defined.parameters = typed.parameters;
                    defined
                });
                desk.amend(|drawing, _| drawing.name = name);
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

fn name_index(indices: &[susygraph_engine::Index], desk: &mut Desk) -> Result<(), String> {
    let slot = desk.target_slots().pop().ok_or("Choose a foot or a port first.")?;
    let old = desk.drawing().and_then(|drawing| drawing.index(slot)).ok_or("Choose a foot or a port first.")?;
    let fitting = indices
        .iter()
        .flat_map(|index| [*index, index.conjugate()])
        .find(|index| indices.len() == 1 && index.space() == old.space());
    let index = fitting.ok_or(format!("That is not the letter of a {}.", old.space()))?;
    desk.draw_verbatim(|drawing, _, _| {
        drawing.name_slot(slot, index);
        None
    });
    Ok(())
}

fn subscript(text: &str) -> Result<Alteration, String> {
    let letters = text.trim_start_matches(|own: char| own.is_ascii_digit());
    let digits = &text[..text.len() - letters.len()];
    let label = if digits.is_empty() { None } else { Some(digits.parse().or(Err("That number is too large."))?) };
    let word = Word::new(letters);
    if word.is_none() && !letters.is_empty() {
        return Err("After the digits may come up to 15 Latin letters or signs.".into());
    }
    Ok(Alteration::Subscript(label, word))
}
