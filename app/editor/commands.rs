//! The one table of commands. The menus, the palette, the keys, the search and the shortcut sheet are made from it.

use super::command::{Ask, Clip, Command, Edit, FileAction, Multiplier, Question, Side, View};
use crate::sheet::Piece;
use Binding::{Chord, Native, Typed, Unbound};
use egui::{Event, ImeEvent, Key, KeyboardShortcut, Modifiers, ThemePreference};
use susygraph_engine::Space::{AntiChiral, Chiral};
use susygraph_engine::{Accent, Atom, Component, Height, Name, Relation, Series, Wrap};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Group {
    File,
    Edit,
    Part,
    Row,
    Calculate,
    View,
    Help,
    Moving,
    Spinors,
    Tensors,
    Fields,
    Operators,
    Brackets,
    Sums,
}

impl Group {
    pub fn title(self) -> &'static str {
        match self {
            Group::File => "File",
            Group::Edit => "Edit",
            Group::Part => "Part",
            Group::Row => "Row",
            Group::Calculate => "Calculate",
            Group::View => "View",
            Group::Help => "Help",
            Group::Moving => "Moving about",
            Group::Spinors => "Spinors",
            Group::Tensors => "Tensors",
            Group::Fields => "Fields",
            Group::Operators => "Operators",
            Group::Brackets => "Brackets and functions",
            Group::Sums => "Sums",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binding {
    Unbound,
    /// A character typed on the canvas.
    Typed(char),
    Chord(Modifiers, Key),
    /// With the command key. It reaches egui, or us, as an event of its own.
    Native(Key),
}

pub struct Entry {
    pub command: Command,
    pub label: &'static str,
    pub binding: Binding,
    /// Its picture in the palette, in LaTeX; empty if it is not there.
    pub face: &'static str,
}

const NONE: Modifiers = Modifiers::NONE;
const CTRL: Modifiers = Modifiers::COMMAND;
const SHIFT: Modifiers = Modifiers::SHIFT;
const ALT: Modifiers = Modifiers::ALT;
const CTRL_SHIFT: Modifiers = CTRL.plus(SHIFT);
const ALT_SHIFT: Modifiers = ALT.plus(SHIFT);

const fn entry(command: Command, label: &'static str, binding: Binding) -> Entry {
    Entry { command, label, binding, face: "" }
}

const fn edit(edit: Edit, label: &'static str, binding: Binding) -> Entry {
    entry(Command::Edit(edit), label, binding)
}

const fn tile(face: &'static str, what: Edit, label: &'static str, binding: Binding) -> Entry {
    Entry { face, ..edit(what, label, binding) }
}

/// With no bar chosen, a spinor takes the one that its chain needs.
const fn symbol(letter: char, barred: Option<bool>) -> Edit {
    Edit::Insert(Piece::Symbol(Piece::name(letter), barred))
}

const fn plain(atom: Atom) -> Edit {
    Edit::Insert(Piece::Plain(atom))
}

const fn spinorial(atom: Atom, dotted: bool) -> Edit {
    Edit::Insert(Piece::Spinorial(atom, if dotted { AntiChiral } else { Chiral }))
}

const fn internal(atom: Atom) -> Edit {
    Edit::Insert(Piece::Internal(atom, None))
}

const fn series(series: Series) -> Edit {
    Edit::Bracket(Wrap::Series(series))
}

const fn asking(face: &'static str, ask: Ask, label: &'static str, binding: Binding) -> Entry {
    Entry { face, ..entry(Command::Ask(ask), label, binding) }
}

const fn component(component: Component) -> Edit {
    Edit::Bracket(Wrap::Component(component))
}

const ANY_SUPERFIELD: Name = Name::new(Piece::name('U').letter, Accent::Calligraphic, None);
const BARRED: Option<bool> = Some(true);

#[rustfmt::skip]
pub const TABLE: &[(Group, &[Entry])] = &[
    (Group::Spinors, &[
        tile(r"\theta", symbol('θ', None), "Theta", Typed('t')),
        tile(r"\bar\theta", symbol('θ', BARRED), "Theta bar", Typed('T')),
        tile(r"\psi", symbol('ψ', None), "Psi", Typed('p')),
        tile(r"\bar\psi", symbol('ψ', BARRED), "Psi bar", Typed('P')),
        tile(r"\chi", symbol('χ', None), "Chi", Typed('c')),
        tile(r"\bar\chi", symbol('χ', BARRED), "Chi bar", Typed('C')),
        tile(r"\lambda", symbol('λ', None), "Lambda", Typed('l')),
        tile(r"\bar\lambda", symbol('λ', BARRED), "Lambda bar", Typed('L')),
        tile(r"\xi", symbol('ξ', None), "Xi, a constant spinor", Typed('x')),
        tile(r"\bar\xi", symbol('ξ', BARRED), "Xi bar", Typed('X')),
        tile(r"\zeta", symbol('ζ', None), "Zeta, a constant spinor", Typed('z')),
        tile(r"\bar\zeta", symbol('ζ', BARRED), "Zeta bar", Typed('Z')),
    ]),
    (Group::Tensors, &[
        tile(r"\sigma", spinorial(Atom::Sigma, false), "Sigma", Typed('s')),
        tile(r"\bar\sigma", spinorial(Atom::Sigma, true), "Sigma bar", Typed('S')),
        tile(r"\sigma^{mn}", spinorial(Atom::Generator, false), "Lorentz generator", Typed('o')),
        tile(r"\bar\sigma^{mn}", spinorial(Atom::Generator, true), "Lorentz generator bar", Typed('O')),
        tile(r"\eta", plain(Atom::Eta), "Eta, the metric", Typed('n')),
        tile(r"\epsilon^{klmn}", plain(Atom::LeviCivita), "Levi-Civita tensor", Typed('e')),
        tile(r"\epsilon_{\alpha\beta}", spinorial(Atom::Epsilon, false), "Spinor epsilon or delta", Typed('E')),
        tile(r"\cdots", Edit::JoinLast { ports: true }, "Line between the last two free ports", Typed('.')),
        edit(internal(Atom::Colour), "Gauge generator T", Typed('G')),
        edit(internal(Atom::Structure), "Structure constants f", Typed('Y')),
        edit(internal(Atom::Anticommutator), "Symmetric tensor d", Typed('U')),
        edit(internal(Atom::Delta), "Flavour or colour delta", Typed('I')),
        edit(internal(Atom::InternalEpsilon), "Flavour or colour epsilon", Typed('J')),
    ]),
    (Group::Fields, &[
        tile("A", symbol('A', None), "Scalar A", Typed('A')),
        tile("A^*", symbol('A', BARRED), "Scalar A conjugate", Typed('a')),
        tile("F", symbol('F', None), "Auxiliary F", Typed('F')),
        tile("F^*", symbol('F', BARRED), "Auxiliary F conjugate", Typed('f')),
        tile("D", symbol('D', None), "Auxiliary D", Typed('D')),
        tile(r"\phi", symbol('ϕ', None), "Scalar phi", Unbound),
        tile(r"\varphi", symbol('φ', None), "Scalar curly phi", Unbound),
        tile("v_m", symbol('v', None), "Vector v", Typed('v')),
        tile("v_{mn}", Edit::Insert(Piece::Strength(Piece::name('v'))), "Field strength", Typed('w')),
        tile(r"\Phi", symbol('Φ', None), "Chiral superfield Phi", Typed('h')),
        tile(r"\Phi^\dagger", symbol('Φ', BARRED), "Antichiral superfield Phi dagger", Typed('H')),
        tile("V", symbol('V', None), "Vector superfield V", Typed('V')),
        tile("W", symbol('W', None), "Field strength superfield W", Typed('W')),
        tile(r"\bar W", symbol('W', BARRED), "W bar", Unbound),
        tile(r"\mathcal{U}", Edit::Insert(Piece::Symbol(ANY_SUPERFIELD, None)), "A general superfield U", Unbound),
        tile(r"\pi", symbol('π', None), "Pi", Unbound),
        tile("m", symbol('m', None), "Mass m", Typed('m')),
        tile("g", symbol('g', None), "Coupling g", Typed('g')),
        tile("y", symbol('y', None), "Coupling y", Typed('y')),
        tile("c_?", Edit::Unknown, "A new unknown", Typed('$')),
    ]),
    (Group::Operators, &[
        tile(r"\partial", plain(Atom::Partial), "Derivative", Typed('d')),
        tile(r"\Box", plain(Atom::Box), "Box, the d'Alembertian", Typed('B')),
        tile(r"\nabla", plain(Atom::Nabla), "Gauge-covariant derivative", Typed('N')),
        tile(r"\mathcal{D}_m", plain(Atom::KahlerNabla), "Covariant derivative of a sigma model's fermion", Unbound),
        tile(r"\mathcal{D}", spinorial(Atom::Covariant, false), "Covariant derivative", Typed('k')),
        tile(r"\bar{\mathcal{D}}", spinorial(Atom::Covariant, true), "Covariant derivative bar", Typed('K')),
        tile(r"\nabla_\alpha", spinorial(Atom::SuperNabla, false), "Gauge-covariant spinor derivative", Unbound),
        tile(r"\bar\nabla_{\dot\alpha}", spinorial(Atom::SuperNabla, true), "Gauge-covariant spinor derivative bar", Unbound),
        tile(r"\tilde\nabla_m", plain(Atom::SuperNabla), "Gauge-covariant vector derivative in superspace", Unbound),
        tile("Q", spinorial(Atom::Supercharge, false), "Supercharge", Typed('q')),
        tile(r"\bar Q", spinorial(Atom::Supercharge, true), "Supercharge bar", Typed('Q')),
        tile(r"\delta_\xi", plain(Atom::Variation(Piece::name('ξ'))), "SUSY variation", Typed('u')),
        tile(r"\textstyle\frac{\partial}{\partial X}", Edit::Differentiate { variational: false }, "Make the field a derivative by it", Unbound),
        tile(r"\textstyle\frac{\delta}{\delta X}", Edit::Differentiate { variational: true }, "Make the field its equation of motion", Unbound),
            ]),
    (Group::Brackets, &[
        tile(r"e^{(\,)}", series(Series::Exp), "Exponential", Unbound),
        tile(r"\log", series(Series::Log), "Logarithm", Unbound),
        tile(r"\sqrt{x}", series(Series::Sqrt), "Square root", Unbound),
        asking(r"x^{1/n}", Ask::Root, "Higher root…", Unbound),
        tile(r"\sin", series(Series::Sin), "Sine", Unbound),
        tile(r"\cos", series(Series::Cos), "Cosine", Unbound),
        tile(r"\sinh", series(Series::Sinh), "Hyperbolic sine", Unbound),
        tile(r"\cosh", series(Series::Cosh), "Hyperbolic cosine", Unbound),
        tile(r"\mathrm{det}", Edit::Bracket(Wrap::Determinant), "Determinant", Unbound),
        tile(r"M^{-1}", Edit::Bracket(Wrap::Inverse), "Inverse of a matrix", Unbound),
        tile(r"(y)", Edit::Bracket(Wrap::AtY), "At y", Unbound),
        tile(r"(y^*)", Edit::Bracket(Wrap::AtYBar), "At y conjugate", Unbound),
        tile(r"|_{\theta=0}", Edit::Bracket(Wrap::ThetaZero), "At theta zero", Unbound),
        tile(r"|_{\bar\theta=0}", Edit::Bracket(Wrap::ThetaBarZero), "At theta bar zero", Unbound),
        tile(r"\int d^4x", Edit::Bracket(Wrap::Spacetime), "Integral over spacetime", Unbound),
                tile(r"O(\ )", Edit::Bracket(Wrap::Remainder), "Terms of this order and beyond", Unbound),
        tile(r"|_{\to}", Edit::Substitute, "Substitution", Unbound),
        tile(r"\text{aux}", Edit::Bracket(Wrap::OnShell), "On shell: integrate out F and D", Unbound),
        tile(r"\mathrm{h.c.}", Edit::Bracket(Wrap::WithConjugate), "Bracket plus its conjugate", Typed('&')),
        tile(r"(\ )", Edit::Bracket(Wrap::Plain), "Bracket", Typed('(')),
        tile(r"(\ )^\dagger", Edit::Bracket(Wrap::Conjugate), "Bracket with a dagger", Unbound),
        tile(r"[\ ]_D", component(Component::D), "D component", Typed('[')),
        tile(r"[\ ]_F", component(Component::F), "F component", Typed('{')),
        tile(r"[\ ]_{\bar F}", component(Component::FBar), "F-bar component", Unbound),
        tile(r"[\ ]_0", component(Component::Lowest), "Lowest component", Typed('|')),
        tile(r")\to", Edit::LeaveBracket, "Leave the bracket", Typed(')')),
    ]),
    (Group::Sums, &[
        tile("+", Edit::NewTerm { negative: false }, "Add a term", Typed('+')),
        tile("-", Edit::NewTerm { negative: true }, "Subtract a term", Typed('-')),
        tile("=", Edit::Relation(Relation::Equal), "Equals", Typed('=')),
        tile(r"\simeq", Edit::Relation(Relation::Equivalent), "Equals up to a total derivative", Typed('~')),
        tile(r"\neq", Edit::Relation(Relation::Unequal), "Does not equal", Unbound),
        tile(r"\not\simeq", Edit::Relation(Relation::Inequivalent), "Differs by more than a total derivative", Unbound),
        tile("i", Edit::Times(Multiplier::I), "Times i", Typed('i')),
        tile("-1", Edit::Times(Multiplier::MinusOne), "Change the sign", Typed('!')),
        tile("2", Edit::Times(Multiplier::Two), "Times two", Unbound),
        tile(r"\textstyle\frac12", Edit::Times(Multiplier::Half), "Times a half", Typed('/')),
        tile(r"\sqrt2", Edit::Times(Multiplier::RootTwo), "Times root two", Typed('r')),
        asking(r"\textstyle\frac pq", Ask::Coefficient(None), "Set the coefficient…", Typed('#')),
    ]),
    (Group::File, &[
        entry(Command::File(FileAction::New), "New", Chord(CTRL, Key::N)),
        entry(Command::File(FileAction::Open), "Open…", Chord(CTRL, Key::O)),
        entry(Command::File(FileAction::Save), "Save", Chord(CTRL, Key::S)),
        entry(Command::File(FileAction::SaveAs), "Save as…", Chord(CTRL_SHIFT, Key::S)),
        entry(Command::Export, "Export a figure…", Chord(CTRL, Key::E)),
        entry(Command::File(FileAction::Quit), "Quit", Chord(CTRL, Key::Q)),
    ]),
    (Group::Edit, &[
        edit(Edit::Undo, "Undo", Chord(CTRL, Key::Z)),
        edit(Edit::Redo, "Redo", Chord(CTRL_SHIFT, Key::Z)),
        entry(Command::Cut, "Cut", Native(Key::X)),
        entry(Command::Copy(Clip::Selection), "Copy as LaTeX", Native(Key::C)),
        entry(Command::Copy(Clip::Tikz), "Copy as TikZ", Unbound),
        entry(Command::Copy(Clip::Svg), "Copy as SVG", Unbound),
        entry(Command::Copy(Clip::Image), "Copy as image", Unbound),
        entry(Command::Paste, "Paste", Native(Key::V)),
        edit(Edit::Duplicate, "Duplicate", Chord(CTRL, Key::D)),
        edit(Edit::Delete { backwards: false }, "Delete", Chord(NONE, Key::Delete)),
        edit(Edit::SelectAll, "Select all", Chord(CTRL, Key::A)),
        edit(Edit::Conjugate, "Conjugate", Chord(CTRL, Key::H)),
        edit(Edit::Tidy, "Tidy", Chord(CTRL, Key::T)),
        entry(Command::Ask(Ask::Formula), "Insert LaTeX…", Typed('\\')),
        entry(Command::FocusFormula, "Edit the formula", Chord(CTRL, Key::L)),
    ]),
    (Group::Part, &[
        tile(r"\bar x", Edit::Bar, "Bar or unbar", Typed('b')),
        tile(r"x^\alpha", Edit::Move(Height::Upper), "Raise the index", Chord(SHIFT, Key::ArrowUp)),
        tile(r"x_\alpha", Edit::Move(Height::Lower), "Lower the index", Chord(SHIFT, Key::ArrowDown)),
        entry(Command::Ask(Ask::IndexName), "Name the index…", Typed('_')),
        asking("x^n", Ask::Power, "Set the power…", Typed('^')),
        asking("x_1", Ask::Subscript, "Set the subscript…", Unbound),
        edit(Edit::JoinLast { ports: false }, "Join the last two free feet", Typed(',')),
        edit(Edit::CutLines, "Cut its lines", Typed('\'')),
        edit(Edit::Unwrap, "Remove the bracket", Unbound),
        edit(Edit::Pen(Piece::name('θ')), "Draw theta with a stroke", Unbound),
        edit(Edit::Pen(Piece::name('ψ')), "Draw psi with a stroke", Unbound),
        edit(Edit::Pen(Piece::name('χ')), "Draw chi with a stroke", Unbound),
        edit(Edit::Pen(Piece::name('λ')), "Draw lambda with a stroke", Unbound),
    ]),
    (Group::Row, &[
        edit(Edit::NewRow, "New row", Chord(NONE, Key::Enter)),
        entry(Command::Ask(Ask::RowName), "Name the row…", Typed(':')),
        entry(Command::Ask(Ask::Caption), "Caption…", Typed('"')),
        entry(Command::Declare, "Declare a field or an index…", Typed('@')),
        entry(Command::EditCell(0), "Edit the declaration in its table", Chord(NONE, Key::F2)),
        edit(Edit::MoveRow(Side::Before), "Move the row up", Chord(CTRL, Key::ArrowUp)),
        edit(Edit::MoveRow(Side::After), "Move the row down", Chord(CTRL, Key::ArrowDown)),
        edit(Edit::DuplicateRow, "Duplicate the row", Chord(CTRL_SHIFT, Key::D)),
        edit(Edit::DeleteRow, "Delete the row", Chord(CTRL, Key::Delete)),
    ]),
    (Group::Calculate, &[
        entry(Command::Moves, "Moves for the selection…", Typed('M')),
        entry(Command::Suggest, "Suggest the next step", Chord(CTRL, Key::M)),
        edit(Edit::NextLine, "Continue on a new line", Chord(SHIFT, Key::Enter)),
        edit(Edit::CutLaterLines, "Cut the later lines", Unbound),
        edit(Edit::GroupSteps, "Group with the step above", Unbound),
        edit(Edit::UngroupSteps, "Ungroup the steps", Unbound),
        entry(Command::Copy(Clip::Lines), "Copy the lines as LaTeX", Unbound),
        entry(Command::Conventions, "Conventions…", Unbound),
        entry(Command::Terms { of_drawing: true }, "All ways to close this term…", Chord(CTRL, Key::J)),
        entry(Command::Terms { of_drawing: false }, "All terms of a dimension…", Chord(CTRL_SHIFT, Key::J)),
        entry(Command::PutSolution, "Put the solution in", Unbound),
        entry(Command::Show(Question::Completion), "Make it supersymmetric", Unbound),
        entry(Command::Show(Question::Result), "Show the result", Chord(CTRL, Key::Num1)),
        entry(Command::Show(Question::Steps), "Show the steps", Chord(CTRL, Key::Num2)),
        entry(Command::Show(Question::Invariance), "Check SUSY invariance", Chord(CTRL, Key::Num3)),
        entry(Command::Show(Question::Superfield), "Read as a superfield", Chord(CTRL, Key::Num4)),
        edit(Edit::ByParts, "Drop total derivatives", Chord(CTRL, Key::B)),
        entry(Command::SendResult, "Send the result to a new row", Chord(CTRL, Key::Enter)),
        entry(Command::Copy(Clip::Result), "Copy the result as LaTeX", Chord(CTRL, Key::R)),
        entry(Command::CancelWork, "Cancel the calculation", Chord(CTRL, Key::Period)),
    ]),
    (Group::View, &[
        entry(Command::View(View::ZoomIn), "Zoom in", Typed('>')),
        entry(Command::View(View::ZoomOut), "Zoom out", Typed('<')),
        entry(Command::View(View::ActualSize), "Actual size", Unbound),
        entry(Command::View(View::Fit), "Fit the sheet", Chord(CTRL, Key::F)),
        entry(Command::View(View::Snap), "Snap to the grid", Chord(CTRL, Key::G)),
        entry(Command::View(View::Colour), "Colour by chirality", Unbound),
        entry(Command::View(View::Letters), "Flavour and colour as letters", Unbound),
        entry(Command::View(View::OmitLines), "Leave out plain contractions in results", Unbound),
        entry(Command::View(View::FoldUnchanged), "Fold unchanged terms", Unbound),
        entry(Command::View(View::FoldTable), "Fold or open the declarations", Unbound),
        entry(Command::View(View::Theme(ThemePreference::Light)), "Light theme", Unbound),
        entry(Command::View(View::Theme(ThemePreference::Dark)), "Dark theme", Unbound),
        entry(Command::View(View::Theme(ThemePreference::System)), "The system's theme", Unbound),
        entry(Command::View(View::Larger), "Larger interface", Native(Key::Plus)),
        entry(Command::View(View::Smaller), "Smaller interface", Native(Key::Minus)),
        entry(Command::View(View::OwnFileDialog), "Use the built-in file dialog", Unbound),
    ]),
    (Group::Help, &[
        entry(Command::Examples, "Gallery of examples…", Unbound),
        entry(Command::Guide, "Guide to the notation", Chord(NONE, Key::F1)),
        entry(Command::Shortcuts, "Keyboard shortcuts", Typed('?')),
        entry(Command::Search, "Find a command…", Chord(CTRL, Key::K)),
    ]),
    (Group::Moving, &[
        edit(Edit::Step(Side::Before), "Caret left", Chord(NONE, Key::ArrowLeft)),
        edit(Edit::Step(Side::After), "Caret right", Chord(NONE, Key::ArrowRight)),
        edit(Edit::Jump(Side::Before), "Start of the row", Chord(NONE, Key::Home)),
        edit(Edit::Jump(Side::After), "End of the row", Chord(NONE, Key::End)),
        edit(Edit::GoToRow(Side::Before), "Row above", Chord(NONE, Key::ArrowUp)),
        edit(Edit::GoToRow(Side::After), "Row below", Chord(NONE, Key::ArrowDown)),
        entry(Command::View(View::Page(Side::Before)), "A page up", Chord(NONE, Key::PageUp)),
        entry(Command::View(View::Page(Side::After)), "A page down", Chord(NONE, Key::PageDown)),
        edit(Edit::GoToEnd(Side::Before), "First row", Chord(CTRL, Key::Home)),
        edit(Edit::GoToEnd(Side::After), "Last row", Chord(CTRL, Key::End)),
        edit(Edit::Select(Side::Before), "Select to the left", Chord(SHIFT, Key::ArrowLeft)),
        edit(Edit::Select(Side::After), "Select to the right", Chord(SHIFT, Key::ArrowRight)),
        edit(Edit::Deselect, "Select nothing, or abort", Chord(NONE, Key::Escape)),
        edit(Edit::Delete { backwards: true }, "Delete backwards", Chord(NONE, Key::Backspace)),
        edit(Edit::NextSlot, "Choose the next foot or port", Chord(NONE, Key::Space)),
        edit(Edit::HoldSlot, "Pick it up, or join it to the one held", Typed('j')),
        edit(Edit::Exchange(Side::Before), "Exchange with the left neighbour", Chord(ALT, Key::ArrowLeft)),
        edit(Edit::Exchange(Side::After), "Exchange with the right neighbour", Chord(ALT, Key::ArrowRight)),
        edit(Edit::Nudge(-1, 0), "Nudge left", Chord(ALT_SHIFT, Key::ArrowLeft)),
        edit(Edit::Nudge(1, 0), "Nudge right", Chord(ALT_SHIFT, Key::ArrowRight)),
        edit(Edit::Nudge(0, -1), "Nudge up", Chord(ALT_SHIFT, Key::ArrowUp)),
        edit(Edit::Nudge(0, 1), "Nudge down", Chord(ALT_SHIFT, Key::ArrowDown)),
    ]),
];

pub fn entries() -> impl Iterator<Item = &'static Entry> {
    TABLE.iter().flat_map(|(_, entries)| *entries)
}

pub fn group(wanted: Group) -> &'static [Entry] {
    TABLE.iter().find(|(group, _)| *group == wanted).map_or(&[], |(_, entries)| entries)
}

/// What the table says of a command. The window's buttons take their names and keys from it.
pub fn entry_of(command: Command) -> &'static Entry {
    match entries().find(|entry| entry.command == command) {
        Some(entry) => entry,
        None => unreachable!("{command:?} is not in the table"),
    }
}

impl Entry {
    /// Its name with its keys, for a tooltip.
    pub fn hint(&self, context: &egui::Context) -> String {
        match self.keys(context) {
            keys if keys.is_empty() => self.label.into(),
            keys => format!("{}   ({keys})", self.label),
        }
    }

    pub fn keys(&self, context: &egui::Context) -> String {
        match self.binding {
            Unbound => String::new(),
            Typed(character) => character.into(),
            Chord(modifiers, key) => context.format_shortcut(&KeyboardShortcut::new(modifiers, key)),
            Native(key) => context.format_shortcut(&KeyboardShortcut::new(CTRL, key)),
        }
    }
}

/// The commands that an event stands for. While a text field has the keyboard, only those that leave it alone.
pub fn triggered(event: &Event, on_canvas: bool) -> Vec<Command> {
    match event {
        Event::Text(text) | Event::Ime(ImeEvent::Commit(text)) if on_canvas => text.chars().filter_map(typed).collect(),
        Event::Copy if on_canvas => vec![Command::Copy(Clip::Selection)],
        Event::Cut if on_canvas => vec![Command::Cut],
        Event::Key { key: Key::Y, pressed: true, modifiers, .. } if on_canvas && modifiers.command => {
            vec![Command::Edit(Edit::Redo)]
        }
        Event::Key { key, physical_key, pressed: true, modifiers, .. } => {
            // On AZERTY the top row gives its digits only with Shift, so there a digit is known by its place.
            let digit = physical_key.filter(|key| key.name().parse::<u8>().is_ok());
            match chord(*key, *modifiers).or_else(|| chord(digit?, *modifiers)) {
                Some(Command::Edit(_)) if !on_canvas => Vec::new(),
                Some(command) => vec![command],
                None => Vec::new(),
            }
        }
        _ => Vec::new(),
    }
}

fn typed(character: char) -> Option<Command> {
    // A dead `^` and a digit arrive as one raised digit.
    if let Some((digit, _)) = (0..).zip("⁰¹²³⁴⁵⁶⁷⁸⁹".chars()).find(|&(_, raised)| raised == character)
    {
        return Some(Command::Edit(Edit::Power(digit)));
    }
    match character {
        '0'..='9' => Some(Command::Edit(Edit::Digit(character as u8 - b'0'))),
        ']' | '}' => Some(Command::Edit(Edit::LeaveBracket)),
        _ => entries().find(|entry| entry.binding == Typed(character)).map(|entry| entry.command),
    }
}

fn chord(key: Key, modifiers: Modifiers) -> Option<Command> {
    let is_pressed =
        |binding| matches!(binding, Chord(wanted, bound) if bound == key && modifiers.matches_exact(wanted));
    entries().find(|entry| is_pressed(entry.binding)).map(|entry| entry.command)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_or_label_is_used_twice() {
        let all: Vec<&Entry> = entries().collect();
        for (at, entry) in all.iter().enumerate() {
            let clashes = |other: &&&Entry| {
                other.label == entry.label || other.binding == entry.binding && entry.binding != Unbound
            };
            assert_eq!(all[..at].iter().find(clashes).map(|other| other.label), None, "{}", entry.label);
        }
    }
}
