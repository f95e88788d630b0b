//! What can be put on the canvas, before it has index names.

use super::{Part, Shape};
use susygraph_engine::{Accent, Atom, Function, Height, Index, Letter, Name, Scope, Signature, Space};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    /// A field, constant, superfield or named row. With no bar chosen, it takes the one that its chain needs.
    Symbol(Name, Option<bool>),
    Strength(Name),
    /// σ, σ^{mn}, ε, 𝒟 or Q, which follow their chain; if there is none, they start with this chirality.
    Spinorial(Atom, Space),
    /// η, the Levi-Civita tensor, ∂, □, ∇ or δ_ξ.
    Plain(Atom),
    /// T, f, d, δ or ε of this space; with none, of the last one in its term that it can be of.
    Internal(Atom, Option<Space>),
    Function(Function),
}

/// An index that has no name yet.
type Unnamed = (Space, Height);

const UP: Unnamed = (Space::Vector, Height::Upper);
const DOWN: Unnamed = (Space::Vector, Height::Lower);

fn entering(space: Space) -> Unnamed {
    (space, space.leading_height().opposite())
}

fn leaving(space: Space) -> Unnamed {
    (space, space.leading_height())
}

fn internal(space: Space) -> Unnamed {
    (space, space.usual_height())
}

/// A lone leg closes the chain before it if it can, and else opens one.
fn one_leg(space: Space, after: Option<Space>) -> Unnamed {
    if after == Some(space) { entering(space) } else { leaving(space) }
}

impl Piece {
    /// For the letters in the program's own tables.
    pub const fn name(letter: char) -> Name {
        match Letter::new(letter) {
            Some(letter) => Name::new(letter, Accent::None, None),
            None => unreachable!(),
        }
    }

    /// Whether a name is here the same kind of thing as `built_in` is on an empty sheet, whatever its colour.
    pub fn is_like_built_in(name: Name, built_in: Name, scope: &Scope) -> bool {
        let kind = |own: Signature| (own.indices, own.composite, own.real, own.constant, own.function);
        scope.signature(name).map(kind) == Scope::default().signature(built_in).map(kind)
    }

    /// With the letter that the conventions in force have for a built-in field. A sheet in Martin's letters may still
    /// declare a scalar A, but if its A is a gluon, then the scalar is φ.
    pub fn localised(self, scope: &Scope) -> Piece {
        let is_kept = |name| scope.own_names().any(|own| own == name) && Piece::is_like_built_in(name, name, scope);
        let local = |name| if is_kept(name) { name } else { scope.local_name(name) };
        match self {
            Piece::Symbol(name, barred) => Piece::Symbol(local(name), barred),
            Piece::Strength(name) => Piece::Strength(local(name)),
            Piece::Plain(Atom::Variation(name)) => Piece::Plain(Atom::Variation(local(name))),
            Piece::Plain(Atom::Nabla) => Piece::Plain(scope.nabla()),
            Piece::Spinorial(..) | Piece::Plain(_) | Piece::Internal(..) | Piece::Function(_) => self,
        }
    }

    pub fn is_operator(self) -> bool {
        matches!(self, Piece::Plain(atom) | Piece::Spinorial(atom, _) if atom.is_operator())
    }

    /// A part whose indices are not among `taken`. It is in standard form, as the next link of a chain whose
    /// open index is of the space `after` if it can be that, and else as the start of one.
    ///
    /// What is not declared gets no indices, and is then marked with the declaration that it lacks.
    pub fn part(self, after: Option<Space>, taken: &[Index], scope: &Scope) -> Part {
        let (atom, unnamed) = match self {
            Piece::Symbol(name, barred) => symbol(name, barred, after, scope),
            Piece::Strength(name) => {
                let (atom, own) = symbol(name, Some(false), None, scope);
                (atom, [vec![DOWN], own].concat())
            }
            Piece::Spinorial(atom, start) => (atom, spinorial_indices(atom, start, after)),
            Piece::Plain(atom) => (atom, plain_indices(atom)),
            Piece::Internal(atom, space) => {
                let in_term = taken.iter().rev().map(|index| index.space());
                let mut candidates = space.into_iter().chain(in_term).chain(scope.internal_spaces());
                let spaces = candidates.find_map(|space| internal_spaces(atom, space)).unwrap_or_default();
                (atom, spaces.into_iter().map(internal).collect())
            }
            Piece::Function(function) => {
                let spaces = scope.function_spaces(function).unwrap_or_default();
                (Atom::Function(function), spaces.into_iter().map(internal).collect())
            }
        };

        let mut taken = taken.to_vec();
        let mut indices = Vec::new();
        for (space, height) in unnamed {
            let index = scope.unused_index(space, height, &taken);
            taken.push(index);
            indices.push(index);
        }
        Part::new(Shape::Atom(atom), indices)
    }
}

fn symbol(name: Name, barred: Option<bool>, after: Option<Space>, scope: &Scope) -> (Atom, Vec<Unnamed>) {
    let Some(signature) = scope.signature(name) else {
        return (Atom::Symbol { name, barred: barred == Some(true) }, Vec::new());
    };
    let legs: Vec<Space> = signature.spaces.iter().copied().filter(|space| space.is_spinor()).collect();
    let chain_needs_bar = matches!(legs[..], [leg] if after == Some(leg.conjugate()));
    let barred = !signature.real && barred.unwrap_or(chain_needs_bar);

    let unnamed = |space: Space| match if barred { space.conjugate() } else { space } {
        Space::Vector => DOWN,
        leg if leg.is_spinor() && legs.len() == 1 => one_leg(leg, after),
        leg if leg.is_spinor() => (leg, Height::Lower),
        other => internal(other),
    };
    (Atom::Symbol { name, barred }, signature.spaces.into_iter().map(unnamed).collect())
}

fn spinorial_indices(atom: Atom, start: Space, after: Option<Space>) -> Vec<Unnamed> {
    let entry = after.unwrap_or(start);
    match atom {
        Atom::Sigma if entry == Space::Chiral => vec![UP, entering(Space::Chiral), leaving(Space::AntiChiral)],
        Atom::Sigma => vec![UP, leaving(Space::Chiral), entering(Space::AntiChiral)],
        Atom::Generator => vec![UP, UP, entering(entry), leaving(entry)],
        Atom::Epsilon => vec![entering(entry); 2],
        Atom::Covariant | Atom::Supercharge | Atom::SuperNabla => vec![one_leg(start, after)],
        other => unreachable!("{other:?} is no link of a chain"),
    }
}

fn plain_indices(atom: Atom) -> Vec<Unnamed> {
    match atom {
        Atom::Partial | Atom::Nabla | Atom::KahlerNabla | Atom::SuperNabla => vec![DOWN],
        Atom::Box | Atom::Variation(_) => Vec::new(),
        other => match other.tensor().and_then(|tensor| tensor.spaces(Space::Vector)) {
            Some(ports) => vec![UP; ports.len()],
            None => unreachable!("{other:?} is another kind of piece"),
        },
    }
}

/// The indices of this invariant of this space, if there is one.
pub fn internal_spaces(atom: Atom, space: Space) -> Option<Vec<Space>> {
    atom.tensor()?.spaces(space).filter(|spaces| spaces.len() > 1)
}
