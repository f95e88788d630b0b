//! Which tiles the palette has for a sheet: the few that are always in view, and the shelves that unfold.

use crate::editor::command::{Ask, Command, Edit};
use crate::editor::commands::{Entry, Group, entries, group};
use crate::editor::desk::Desk;
use crate::message::readable;
use crate::sheet::{Alteration, Drawing, Part, Piece, internal_spaces};
use susygraph_engine::{Accent, Atom, Name, Outline, Printer, Scope, Size, Space, Tag};

/// So many fields are in view whatever the sheet has, so that the tiles below them keep their places.
const FIELDS_IN_VIEW: usize = 16;

/// Those of a sheet that has no others, by their faces in the table of commands.
#[rustfmt::skip]
const USUAL_FIELDS: [&str; FIELDS_IN_VIEW] = [
    r"\theta", r"\bar\theta", r"\psi", r"\bar\psi",
    "A", "A^*", "F", "F^*",
    r"\Phi", r"\Phi^\dagger", "V", "W",
    "m", "c_?", r"\lambda", r"\bar\lambda",
];

#[rustfmt::skip]
const USUAL_PIECES: [&str; 16] = [
    r"\sigma", r"\bar\sigma", r"\partial", r"\delta_\xi",
    r"\mathcal{D}", r"\bar{\mathcal{D}}", r"(\ )", r")\to",
    r"[\ ]_D", r"[\ ]_F", "+", "-",
    "=", r"\simeq", "i", r"\textstyle\frac pq",
];

#[derive(Clone)]
pub struct Tile {
    /// LaTeX.
    pub face: String,
    pub label: String,
    pub command: Command,
    /// The entry of the table whose key does the same.
    pub entry: Option<&'static Entry>,
}

pub struct Shelf {
    pub title: &'static str,
    pub tiles: Vec<Tile>,
}

/// No command has two tiles.
pub struct Stock {
    pub in_view: [Shelf; 2],
    pub folded: Vec<Shelf>,
}

impl Tile {
    fn new(face: impl Into<String>, label: impl Into<String>, command: Command) -> Tile {
        Tile { face: face.into(), label: label.into(), command, entry: None }
    }

    pub fn piece(&self) -> Option<Piece> {
        if let Command::Edit(Edit::Put(piece)) = self.command { Some(piece) } else { None }
    }

    /// A field shows its vector indices, since a potential and its strength may have one letter.
    fn of_piece(piece: Piece, scope: &Scope) -> Tile {
        let (mut item, printer) = (piece.part(None, &[], scope).item(), Printer::new(scope));
        let is_field = matches!(piece, Piece::Symbol(..) | Piece::Strength(_));
        let face = if is_field && item.indices.iter().any(|index| index.is_vector()) {
            item.indices.retain(|index| index.is_vector());
            printer.expr(&item.into())
        } else {
            printer.label(&item, false)
        };
        let label = format!("Insert {}", readable(&face));
        Tile::new(face, label, Command::Edit(Edit::Put(piece)))
    }

    /// With the letter that the sheet has for it. `None` if that letter means something else there.
    fn of_entry(entry: &'static Entry, scope: &Scope) -> Option<Tile> {
        let Command::Edit(Edit::Insert(usual)) = entry.command else {
            return Some(Tile { entry: Some(entry), ..Tile::new(entry.face, entry.label, entry.command) });
        };
        // A click chooses the bar that the tile shows; only a key or a drop on a foot lets the chain decide.
        let piece = match usual.localised(scope) {
            Piece::Symbol(name, barred) => Piece::Symbol(name, Some(barred == Some(true))),
            other => other,
        };
        let tile = Tile { entry: Some(entry), ..Tile::new(entry.face, entry.label, Command::Edit(Edit::Put(piece))) };

        match (name_of(usual), name_of(piece)) {
            (Some(built_in), Some(name)) if !Piece::is_like_built_in(name, built_in, scope) => None,
            (Some(built_in), Some(name)) => {
                let own = Tile::of_piece(piece, scope);
                let is_renamed = name != built_in && matches!(piece, Piece::Symbol(..));
                Some(Tile { face: own.face, label: if is_renamed { own.label } else { tile.label }, ..tile })
            }
            _ if piece != usual => None,
            _ => Some(tile),
        }
    }
}

fn name_of(piece: Piece) -> Option<Name> {
    match piece {
        Piece::Symbol(name, _) | Piece::Strength(name) | Piece::Plain(Atom::Variation(name)) => Some(name),
        Piece::Function(function) => Some(function.name),
        Piece::Spinorial(..) | Piece::Plain(_) | Piece::Internal(..) => None,
    }
}

/// All that one name can stand for: a field and its conjugate, a vector and its strength, the forms of a function.
fn pieces_of(name: Name, scope: &Scope) -> Vec<Piece> {
    let Some(signature) = scope.signature(name) else { return Vec::new() };
    if signature.function {
        return scope.function_forms(name).into_iter().map(Piece::Function).collect();
    }
    let mut pieces = vec![Piece::Symbol(name, Some(false))];
    if !signature.real {
        pieces.push(Piece::Symbol(name, Some(true)));
    }
    if !signature.composite && !signature.constant && signature.spaces.first() == Some(&Space::Vector) {
        pieces.push(Piece::Strength(name));
    }
    pieces
}

/// The names that the sheet gives, as they were declared, each superfield with its components after it.
fn own_names(scope: &Scope) -> Vec<Name> {
    const MOST: usize = 200;
    let components: Vec<Name> = scope.own_names().take(MOST).flat_map(|name| scope.family(name)).collect();
    let mut heads: Vec<Name> = scope.own_names().take(MOST).filter(|name| !components.contains(name)).collect();
    let is_constant = |name: Name| scope.signature(name).is_some_and(|own| own.constant);
    heads.sort_by_key(|&name| (is_constant(name), scope.rank_of(name).is_none(), scope.rank_of(name)));
    heads.into_iter().flat_map(|name| std::iter::once(name).chain(scope.family(name))).collect()
}

/// T, f, d, δ and ε of each declared space. Where there are several of a kind, a subscript tells them apart.
fn invariants(scope: &Scope) -> Vec<Tile> {
    let (spaces, mut tiles) = (scope.internal_spaces(), Vec::new());
    for &space in &spaces {
        let is_adjoint = |own: &Space| matches!(own, Space::Adjoint(_));
        let has_several_groups = spaces.iter().filter(|own| is_adjoint(own)).count() > 1;
        let of_group = match space.group().filter(|_| has_several_groups).map(|group| (group.tag, group.size)) {
            Some((Some(Tag::Letter(letter)), _)) => format!("_{letter}"),
            Some((_, Size::Number(number))) => format!("_{{{number}}}"),
            Some(_) | None => String::new(),
        };
        let [first, second] = &Piece::Internal(Atom::Delta, Some(space)).part(None, &[], scope).indices[..] else {
            unreachable!("every internal space has a δ")
        };

        for (atom, tensor) in Atom::tensors().filter(|(_, tensor)| tensor.is_internal()) {
            let (letter, words) = (Piece::name(tensor.letter), tensor.title);
            let face = match tensor.outline {
                _ if tensor.is_of_group() => format!("{letter}{of_group}"),
                Outline::Line => format!("{letter}_{{{first} {second}}}"),
                Outline::Letter | Outline::Sigma { .. } | Outline::Junction { .. } => {
                    format!(r"{letter}_{{{first}\cdot}}")
                }
            };
            if internal_spaces(atom, space).is_some() && (is_adjoint(&space) || !tensor.is_of_group()) {
                let label = format!("{words}, {}", readable(&space.to_string()));
                tiles.push(Tile::new(face, label, Command::Edit(Edit::Put(Piece::Internal(atom, Some(space))))));
            }
        }
    }
    tiles
}

/// The pieces that the rows of the sheet are made of.
pub(super) fn pieces_in_use(desk: &Desk) -> Vec<Piece> {
    let drawings = desk.sheet().rows.iter().filter_map(|row| row.drawing());
    let mut used = Vec::new();
    for part in drawings.flat_map(Drawing::all_terms).flat_map(|term| &term.parts) {
        let piece = match part.atom() {
            Some(Atom::Symbol { name, .. }) if part.is_strength(desk.scope()) => Piece::Strength(name),
            Some(Atom::Symbol { name, barred }) => Piece::Symbol(name, Some(barred)),
            Some(Atom::Function(function)) => Piece::Function(function),
            Some(atom) if atom.tensor().is_some_and(|own| own.is_internal()) => {
                Piece::Internal(atom, part.indices.first().map(|index| index.space()))
            }
            Some(_) | None => continue,
        };
        if !used.contains(&piece) {
            used.push(piece);
        }
    }
    used
}

fn alteration_tile(alteration: Alteration, part: &Part, scope: &Scope) -> Tile {
    let (face, label): (String, String) = match alteration {
        Alteration::Accent(Accent::Tilde) => (r"\tilde x".into(), "Tilde".into()),
        Alteration::Accent(Accent::Hat) => (r"\hat x".into(), "Hat".into()),
        Alteration::Accent(Accent::Calligraphic) => (r"\mathcal{X}".into(), "Calligraphic letter".into()),
        Alteration::Prime => ("x'".into(), "Prime".into()),
        Alteration::Index(space) => {
            let letter = scope.unused_index(space, space.usual_height(), &[]);
            (format!("x_{{+{letter}}}"), format!("One more {}", readable(&space.to_string())))
        }
        Alteration::Derivative(argument) => {
            let arguments = part.atom().and_then(Atom::name).map(|name| scope.arguments(name)).unwrap_or_default();
            let (name, is_barred) = arguments[argument];
            let field = Tile::of_piece(Piece::Symbol(name, Some(is_barred)), scope).face;
            (format!(r"\partial_{{{field}}}"), format!("Differentiate by {}", readable(&field)))
        }
        Alteration::FewerIndices => ("x_{-}".into(), "One index fewer".into()),
        Alteration::Variation => (r"\delta_x".into(), "Make it the variation with this spinor".into()),
        Alteration::Accent(_) | Alteration::Subscript(..) => unreachable!("{alteration:?} is not offered"),
    };
    Tile::new(face, label, Command::Edit(Edit::Alter(alteration)))
}

/// The tiles that have no shelf yet.
struct Heap(Vec<Tile>);

impl Heap {
    /// Takes out those of these commands that are still there, in this order.
    fn shelf(&mut self, title: &'static str, commands: impl IntoIterator<Item = Command>) -> Shelf {
        let take = |command| Some(self.0.remove(self.0.iter().position(|tile| tile.command == command)?));
        Shelf { title, tiles: commands.into_iter().filter_map(take).collect() }
    }
}

impl Stock {
    pub fn of(desk: &Desk) -> Stock {
        Stock::with(desk, &pieces_in_use(desk))
    }

    pub(super) fn with(desk: &Desk, used: &[Piece]) -> Stock {
        let scope = desk.scope();
        let built_in: Vec<Tile> =
            entries().filter(|entry| !entry.face.is_empty()).filter_map(|entry| Tile::of_entry(entry, scope)).collect();
        let usual = |faces: &[&str]| -> Vec<Command> {
            let with_face = |face: &&str| built_in.iter().find(|tile| tile.entry.is_some_and(|own| own.face == *face));
            faces.iter().filter_map(with_face).map(|tile| tile.command).collect()
        };
        let (usual_fields, usual_pieces) = (usual(&USUAL_FIELDS), usual(&USUAL_PIECES));
        let of_group = |which: Group| -> Vec<Command> {
            let is_in_group = |entry: &Entry| group(which).iter().any(|own| own.command == entry.command);
            built_in.iter().filter(|tile| tile.entry.is_some_and(is_in_group)).map(|tile| tile.command).collect()
        };

        // The sheet's own: what it declares, and then what else it uses, such as ψ₁.
        let declared = own_names(scope).into_iter().flat_map(|name| pieces_of(name, scope));
        let is_known = |piece: &Piece| name_of(*piece).is_some_and(|name| scope.signature(name).is_some());
        let is_unusual = |piece: &Piece| !usual_fields.contains(&Command::Edit(Edit::Put(*piece)));
        let mut own: Vec<Tile> = declared.map(|piece| Tile::of_piece(piece, scope)).collect();
        own.append(&mut invariants(scope));
        let declared = own.len();
        own.extend(used.iter().copied().filter(is_known).filter(is_unusual).map(|piece| Tile::of_piece(piece, scope)));

        let in_view = fields_in_view(own.split_at(declared), &usual_fields, used, scope);
        let own_commands: Vec<Command> = own.iter().map(|tile| tile.command).collect();
        let mut heap = Heap(Vec::new());
        for tile in built_in.iter().cloned().chain(own) {
            if heap.0.iter().all(|known| known.command != tile.command) {
                heap.0.push(tile);
            }
        }

        let in_view = [heap.shelf("Fields", in_view), heap.shelf("Pieces", usual_pieces)];
        let mut changes = heap.shelf("Change the last piece", of_group(Group::Part));
        if let Some(part) = desk.targets().last().and_then(|&id| desk.drawing()?.part(id)) {
            changes.tiles.extend(part.alterations(scope).into_iter().map(|own| alteration_tile(own, part, scope)));
        }
        let mut of_sheet = heap.shelf("This sheet", own_commands);
        of_sheet.tiles.push(Tile::new("X:=", "Give the row a name", Command::Ask(Ask::RowName)));

        let mut folded = vec![of_sheet];
        for which in [Group::Spinors, Group::Fields, Group::Tensors, Group::Operators, Group::Brackets, Group::Sums] {
            let title = if which == Group::Fields { "Other fields" } else { which.title() };
            folded.push(heap.shelf(title, of_group(which)));
        }
        // This one changes with every click, so it comes last.
        folded.push(changes);
        folded.retain(|shelf| !shelf.tiles.is_empty());
        Stock { in_view, folded }
    }

    pub fn tiles(&self) -> impl Iterator<Item = &Tile> {
        self.in_view.iter().chain(&self.folded).flat_map(|shelf| &shelf.tiles)
    }
}

/// What the sheet declares, the usual fields, and what else it uses. Where those are too many, what its rows use has
/// the first claim. The order does not depend on that, so a click on one of them moves none.
fn fields_in_view(
    (declared, others): (&[Tile], &[Tile]),
    usual: &[Command],
    used: &[Piece],
    scope: &Scope,
) -> Vec<Command> {
    // The tile for a new unknown stands for all unknowns.
    let commands = |tiles: &[Tile]| -> Vec<Command> {
        let is_unknown = |tile: &&Tile| tile.piece().and_then(name_of).is_some_and(|name| scope.is_unknown(name));
        tiles.iter().filter(|tile| !is_unknown(tile)).map(|tile| tile.command).collect()
    };
    let mut candidates: Vec<Command> = Vec::new();
    for command in [commands(declared), usual.to_vec(), commands(others)].concat() {
        if !candidates.contains(&command) {
            candidates.push(command);
        }
    }

    // A click on its bar makes a conjugate, so of the sheet's many those are the first to go.
    let is_crowded = declared.len() > FIELDS_IN_VIEW;
    let claim = |command: &Command| {
        let Command::Edit(Edit::Put(piece)) = *command else { return (true, false) };
        (!used.contains(&piece), is_crowded && matches!(piece, Piece::Symbol(_, Some(true))))
    };
    let mut chosen = candidates.clone();
    chosen.sort_by_cached_key(claim);
    chosen.truncate(FIELDS_IN_VIEW);
    candidates.retain(|command| chosen.contains(command));
    candidates
}
