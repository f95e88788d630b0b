//! Declares indices, groups, fields and functions from a form. It writes the declaration that a user could type.

use super::widgets::{light_modal, line};
use crate::editor::desk::Desk;
use crate::editor::theme::Colours;
use crate::message::readable;
use egui::{Key, RichText, TextEdit, Ui};
use susygraph_engine::{Height, Index, Letter, Scope, Space};

const FIELDS: [&str; 8] = [
    "real scalar",
    "complex scalar",
    "spinor",
    "real vector",
    "real constant",
    "complex constant",
    "constant spinor",
    "unknown",
];
const SUPERFIELDS: [&str; 5] =
    ["chiral superfield", "vector superfield", "real superfield", "linear superfield", "general superfield"];
const SYMMETRIES: [&str; 4] = ["no symmetry", "symmetric", "antisymmetric", "hermitian"];

pub struct Declarer {
    name: String,
    /// How many indices of each declared space the name carries.
    carried: Vec<(Space, usize)>,
    antifundamental: bool,
    symmetry: &'static str,
    charge: String,
    coupling: String,
    arguments: String,
    /// Of a new group or flavour.
    size: String,
    tag: String,
    values: String,
    error: Option<String>,
    is_new: bool,
}

impl Default for Declarer {
    fn default() -> Self {
        Declarer {
            name: String::new(),
            carried: Vec::new(),
            antifundamental: false,
            symmetry: SYMMETRIES[0],
            charge: String::new(),
            coupling: "g".into(),
            arguments: r"\Phi".into(),
            size: "N".into(),
            tag: String::new(),
            values: String::new(),
            error: None,
            is_new: true,
        }
    }
}

fn small_field(ui: &mut Ui, label: &str, text: &mut String, width: f32) {
    let label = ui.label(label);
    ui.add(TextEdit::singleline(text).desired_width(width)).labelled_by(label.id);
}

/// Some letters that are no indices yet, from the first set that has enough.
fn spare_letters(sets: &[&str], scope: &Scope) -> String {
    let is_spare = |letter: &char| Letter::new(*letter).is_some_and(|letter| scope.space_of(letter) == Space::Vector);
    let untouched = sets.iter().find(|set| set.chars().all(|letter| is_spare(&letter)));
    let letters: Vec<char> = match untouched {
        Some(set) => set.chars().collect(),
        None => ('A'..='Z').filter(is_spare).take(2).collect(),
    };
    letters.iter().map(char::to_string).collect::<Vec<_>>().join(", ")
}

/// `Phi` for `\Phi`, so that a name needs no LaTeX.
fn with_backslashes(name: &str) -> String {
    let letters = name.trim().split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or("");
    if Letter::spelled(letters).is_some_and(Letter::is_greek) {
        format!(r"\{}", name.trim())
    } else {
        name.trim().into()
    }
}

impl Declarer {
    /// Returns whether it stays open.
    pub fn show(&mut self, context: &egui::Context, desk: &mut Desk) -> bool {
        let modal = light_modal("declare", context).show(context, |ui| {
            ui.set_width(520.0);
            let field = self.name_form(ui, desk.scope());
            ui.separator();
            let indices = self.index_form(ui, desk.scope());
            if let Some(error) = &self.error {
                ui.label(RichText::new(error).color(Colours::of(ui.visuals()).bad));
            }

            // New indices are mostly declared for a field that comes next.
            let closes = field.is_some();
            let Some(text) = field.or(indices) else { return false };
            self.error = desk.declare(&text).err();
            // The keyboard goes back to the name.
            self.is_new = true;
            closes && self.error.is_none()
        });
        !modal.inner && !modal.should_close()
    }

    /// Returns the declaration, once a kind is chosen.
    fn name_form(&mut self, ui: &mut Ui, scope: &Scope) -> Option<String> {
        let label = ui.label("New name");
        let field = line(ui, &mut self.name, f32::INFINITY, std::mem::take(&mut self.is_new)).labelled_by(label.id);
        ui.weak("Such as B, Phi_2, H_u or g'. Say what it carries, then choose what it is.");
        self.attribute_form(ui, scope);

        let mut kind = None;
        for kinds in [&FIELDS[..], &SUPERFIELDS] {
            ui.horizontal_wrapped(|ui| {
                for own in kinds {
                    if ui.button(*own).clicked() {
                        kind = Some(format!("{own}{}", self.attributes()));
                    }
                }
            });
        }
        ui.horizontal(|ui| {
            if ui
                .button("gauge superfield")
                .on_hover_text("Of U(1), or of the group whose adjoint index it carries.")
                .clicked()
            {
                kind = Some(format!("gauge superfield, coupling {}", with_backslashes(&self.coupling)));
            }
            if ui.button("gauge field").on_hover_text("The same with no superpartners.").clicked() {
                kind = Some(format!("gauge field, coupling {}", with_backslashes(&self.coupling)));
            }
            small_field(ui, "with coupling", &mut self.coupling, 40.0);
        });
        ui.horizontal(|ui| {
            let argument = with_backslashes(&self.arguments);
            if ui.button("function").on_hover_text("Holomorphic, such as a superpotential.").clicked() {
                kind = Some(format!("function of {argument}{}", self.attributes()));
            }
            if ui
                .button("real function")
                .on_hover_text("Of the field and its conjugate, such as a Kähler potential.")
                .clicked()
            {
                kind = Some(format!(r"real function of {argument}, \bar {argument}"));
            }
            small_field(ui, "of", &mut self.arguments, 70.0);
        });

        if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
            field.request_focus();
            return Some(self.name.clone());
        }
        kind.map(|kind| format!("{} : {kind}", self.indexed_name(scope)))
    }

    fn attribute_form(&mut self, ui: &mut Ui, scope: &Scope) {
        let count_of = |space| self.carried.iter().find(|(own, _)| *own == space).map_or(0, |&(_, count)| count);
        self.carried = scope.internal_spaces().into_iter().map(|space| (space, count_of(space))).collect();

        for (space, count) in &mut self.carried {
            ui.horizontal(|ui| {
                for number in 0..=3 {
                    let response = ui.selectable_value(count, number, number.to_string());
                    let label = format!("{number} {space}");
                    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, &label));
                }
                ui.label(readable(&space.to_string()));
            });
        }
        ui.horizontal_wrapped(|ui| {
            if self.has_fundamental() {
                ui.checkbox(&mut self.antifundamental, "antifundamental");
            }
            if self.has_pair() {
                for symmetry in SYMMETRIES {
                    ui.radio_value(&mut self.symmetry, symmetry, symmetry);
                }
            }
            if scope.is_gauged() {
                small_field(ui, "U(1) charge", &mut self.charge, 90.0);
            }
        });
    }

    fn has_fundamental(&self) -> bool {
        self.carried.iter().any(|&(space, count)| matches!(space, Space::Fundamental(_)) && count > 0)
    }

    fn has_pair(&self) -> bool {
        self.carried.iter().any(|&(_, count)| count > 1)
    }

    fn attributes(&self) -> String {
        let mut text = String::new();
        if self.has_pair() && self.symmetry != SYMMETRIES[0] {
            text += &format!(", {}", self.symmetry);
        }
        if self.has_fundamental() && self.antifundamental {
            text += ", antifundamental";
        }
        if !self.charge.trim().is_empty() {
            text += &format!(", charge {}", self.charge);
        }
        text
    }

    fn indexed_name(&self, scope: &Scope) -> String {
        let mut indices: Vec<Index> = Vec::new();
        for &(space, count) in &self.carried {
            for _ in 0..count {
                indices.push(scope.unused_index(space, Height::Upper, &indices));
            }
        }

        let name = with_backslashes(self.name.split(':').next().unwrap_or(""));
        let letters: Vec<String> = indices.iter().map(Index::to_string).collect();
        if letters.is_empty() { name } else { format!("{name}^{{{}}}", letters.join(" ")) }
    }

    /// Returns the declarations of a new flavour or group.
    fn index_form(&mut self, ui: &mut Ui, scope: &Scope) -> Option<String> {
        let mut text = None;
        ui.label("New indices");
        ui.horizontal(|ui| {
            if ui.button("Add a group").clicked() {
                let tag = if self.tag.trim().is_empty() { String::new() } else { format!("_{{{}}}", self.tag) };
                let group = format!("SU({}){tag}", self.size);
                let (fundamental, adjoint) =
                    (spare_letters(&["ijkl", "rstu", "vwxy"], scope), spare_letters(&["abcde", "IJKL", "ABCD"], scope));
                text =
                    Some(format!("{fundamental} : fundamental index of {group}\n{adjoint} : adjoint index of {group}"));
            }
            small_field(ui, "SU(N) with N =", &mut self.size, 34.0);
            small_field(ui, "and label", &mut self.tag, 24.0);
        });

        ui.horizontal(|ui| {
            if ui.button("Add a flavour").clicked() {
                let values =
                    if self.values.trim().is_empty() { String::new() } else { format!(", {} values", self.values) };
                text = Some(format!("{} : flavour index{values}", spare_letters(&["ijkl", "fgh", "PQRS"], scope)));
            }
            small_field(ui, "with this many values, if known", &mut self.values, 34.0);
        });
        text
    }
}
