//! Writes a declaration.

use super::atoms::write_base;
use super::latex::Printer;
use super::number::write_coefficient;
use super::spelling::write_scripts;
use crate::formula::{Declared, DeclaredFunction, Indexed, Multiplet, MultipletKind, Statement, Weight};
use crate::syntax::read::usual_dimension;
use crate::term::{Field, Height, Space, Spin, Symmetry};

/// The kind of a declaration: words, and some mathematics between them.
#[derive(Default)]
struct Phrase {
    latex: String,
    words: String,
}

impl Phrase {
    fn say(&mut self, words: &str) {
        self.words.push_str(words);
    }

    fn show(&mut self, mathematics: &str) {
        if !self.words.is_empty() {
            self.latex += &format!(r"\text{{{}}}", std::mem::take(&mut self.words));
        }
        self.latex.push_str(mathematics);
    }

    fn after(mut self, names: &str) -> String {
        self.show("");
        format!("{names} : {}", self.latex)
    }
}

impl Printer<'_> {
    pub(super) fn declaration(&self, declared: &Declared) -> String {
        let mut kind = Phrase::default();
        match declared {
            Declared::Indices(..) => {
                let names = self.describe(&mut kind, declared);
                kind.after(&names)
            }
            Declared::Fields(fields, _) => {
                let names = self.describe(&mut kind, declared);
                describe_representation(&mut kind, &fields[0]);
                kind.after(&names)
            }
            Declared::Superfield(name, multiplet) => {
                let names = self.describe(&mut kind, declared);
                describe_multiplet(&mut kind, multiplet);
                describe_representation(&mut kind, name);
                kind.after(&names)
            }
            Declared::Function(name, _) => {
                let names = self.describe(&mut kind, declared);
                describe_representation(&mut kind, name);
                kind.after(&names)
            }
            Declared::Conventions(conventions) => {
                let Some(name) = conventions.name() else { unreachable!("only a named set is declared in one line") };
                kind.say(name);
                kind.after(r"\text{conventions}")
            }
            Declared::Letters(letters) => {
                kind.say(letters.spelling());
                kind.after(r"\text{letters}")
            }
            Declared::Option(choice, option) => {
                kind.show(&self.scope.conventions().with(*choice, *option).formula(*choice));
                kind.after(r"\text{convention}")
            }
            Declared::Convention(equation, _) => {
                kind.show(&self.statement(&Statement::Formula((**equation).clone())));
                kind.after(r"\text{convention}")
            }
        }
    }

    /// Says what kind of thing is declared, and returns its names.
    fn describe(&self, kind: &mut Phrase, declared: &Declared) -> String {
        match declared {
            Declared::Indices(letters, space) => {
                describe_space(kind, *space);
                listed(letters.iter().map(ToString::to_string))
            }
            Declared::Fields(names, field) => {
                describe_field(kind, &names[0], *field);
                listed(names.iter().map(indexed))
            }
            Declared::Superfield(name, multiplet) => {
                kind.say(if multiplet.coupling.is_some() && multiplet.kind != MultipletKind::Real {
                    "gauge"
                } else {
                    multiplet.kind.spelling()
                });
                kind.say(if multiplet.kind == MultipletKind::Potential { " field" } else { " superfield" });
                indexed(&Indexed {
                    indices: multiplet.lorentz.into_iter().chain(name.indices.iter().copied()).collect(),
                    ..name.clone()
                })
            }
            Declared::Function(name, function) => {
                self.describe_function(kind, name, function);
                indexed(name)
            }
            Declared::Conventions(_) | Declared::Letters(_) | Declared::Convention(..) | Declared::Option(..) => {
                unreachable!("conventions give no names")
            }
        }
    }

    pub(super) fn names_and_kind(&self, declared: &Declared) -> (String, String) {
        let mut kind = Phrase::default();
        let names = self.describe(&mut kind, declared);
        kind.show("");
        (names, kind.latex)
    }

    fn describe_function(&self, kind: &mut Phrase, name: &Indexed, function: &DeclaredFunction) {
        kind.say(if function.real { "real function of " } else { "function of " });
        let arguments = function.arguments.iter().map(|argument| {
            let index = argument.space.map(|space| self.scope.unused_index(space, Height::Lower, &name.indices));
            let mut text = String::new();
            write_base(&mut text, argument.name, argument.barred);
            write_scripts(&mut text, Some(argument.name), "", index.as_slice());
            text
        });
        kind.show(&listed(arguments));
    }
}

fn listed(parts: impl Iterator<Item = String>) -> String {
    parts.collect::<Vec<_>>().join(", ")
}

fn indexed(name: &Indexed) -> String {
    let mut text = String::new();
    name.name.write_base(&mut text);
    write_scripts(&mut text, Some(name.name), "", &name.indices);
    text
}

fn describe_space(kind: &mut Phrase, space: Space) {
    match space {
        Space::Chiral | Space::AntiChiral | Space::Vector | Space::Flavour(None) => kind.say(&space.to_string()),
        Space::Carried => unreachable!("a carried index is never written"),
        Space::Flavour(Some(size)) => {
            kind.say("flavour index, ");
            kind.show(&size.to_string());
            kind.say(" values");
        }
        Space::Fundamental(group) => {
            kind.say("fundamental index of ");
            kind.show(&group.to_string());
        }
        Space::Adjoint(group) => {
            kind.say("adjoint index of ");
            kind.show(&group.to_string());
        }
    }
}

fn describe_field(kind: &mut Phrase, first: &Indexed, field: Field) {
    if field.unknown {
        return kind.say("unknown");
    }
    let is_spinor = field.spin == Spin::Spinor;
    let mut words = Vec::new();
    if !is_spinor {
        words.push(if field.real && first.representation.symmetry != Symmetry::Hermitian { "real" } else { "complex" });
    }
    if field.anticommuting != is_spinor {
        words.push(if is_spinor { "commuting" } else { "anticommuting" });
    }
    if field.constant {
        words.push("constant");
    }
    match field.spin {
        Spin::Scalar if field.constant => {}
        Spin::Scalar => words.push("scalar"),
        Spin::Spinor => words.push("spinor"),
        Spin::Vector => words.push("vector"),
    }
    kind.say(&words.join(" "));

    match field.dimension {
        usual if usual == usual_dimension(field) => {}
        even if even % 2 == 0 => kind.say(&format!(", dimension {}", even / 2)),
        odd => kind.say(&format!(", dimension {odd}/2")),
    }
}

fn describe_multiplet(kind: &mut Phrase, multiplet: &Multiplet) {
    if multiplet.kind != MultipletKind::Potential {
        kind.show(&format!(r"\ ({})", listed(multiplet.listed_names().iter().map(ToString::to_string))));
    }

    if let Some(coupling) = &multiplet.coupling {
        kind.say(", coupling ");
        kind.show(&weight(coupling));
    }
}

pub(super) fn symmetry(symmetry: Symmetry) -> &'static str {
    match symmetry {
        Symmetry::None => "",
        Symmetry::Symmetric => "symmetric",
        Symmetry::Antisymmetric => "antisymmetric",
        Symmetry::Hermitian => "hermitian",
    }
}

/// All that is said of a representation but its charges.
pub(super) fn transformation(name: &Indexed) -> String {
    let mut words = Phrase::default();
    describe_transformation(&mut words, name);
    words.show("");
    words.latex
}

fn describe_transformation(kind: &mut Phrase, name: &Indexed) {
    let representation = &name.representation;
    if representation.symmetry != Symmetry::None {
        kind.say(&format!(", {}", symmetry(representation.symmetry)));
    }

    let slots = representation.slots.iter().zip(&name.indices);
    let fundamental: Vec<_> = slots.filter(|(slot, _)| matches!(slot.space, Space::Fundamental(_))).collect();
    if !fundamental.is_empty() && fundamental.iter().all(|(slot, _)| slot.antifundamental) {
        kind.say(", antifundamental");
    } else {
        for (_, index) in fundamental.iter().filter(|(slot, _)| slot.antifundamental) {
            kind.say(", antifundamental in ");
            kind.show(&index.letter().to_string());
        }
    }
}

fn describe_representation(kind: &mut Phrase, name: &Indexed) {
    describe_transformation(kind, name);
    for (superfield, charge) in &name.representation.charges {
        kind.say(", charge ");
        kind.show(&weight(charge));
        kind.say(" under ");
        kind.show(&superfield.to_string());
    }
}

pub(super) fn weight(weight: &Weight) -> String {
    let mut text = String::new();
    write_coefficient(&mut text, &weight.number, true, weight.constant.is_none());
    if let Some(constant) = weight.constant {
        text += &constant.to_string();
    }
    text
}
