//! What can be put on the canvas, before it has index names.

use super::{Part, Shape};
use susygraph_engine::{Accent, Atom, Height, Index, IndexKind, Letter, Name, Scope};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    /// A field, constant, superfield or named row. With no bar chosen, it takes the one that its chain needs.
    Symbol(Name, Option<bool>),
    Strength(Name),
    /// σ, σ^{mn}, ε, 𝒟 or Q, which follow their chain; if there is none, they start with this chirality.
    Spinorial(Atom, IndexKind),
    /// η, the Levi-Civita tensor, ∂, □ or δ_ξ.
    Plain(Atom),
}

impl Piece {
    pub const fn name(letter: char) -> Name {
        match Letter::new(letter) {
            Some(letter) => Name::new(letter, Accent::None, None),
            None => Self::name('A'),
        }
    }

    /// A part whose indices are not among `taken`. It is in standard form, as the next link of a chain whose
    /// open index is of the kind `after` if it can be that, and else as the start of one.
    pub fn part(self, after: Option<IndexKind>, taken: &[Index], scope: &Scope) -> Part {
        use IndexKind::{AntiChiral, Chiral, Vector};
        let entering = |kind: IndexKind| (kind, kind.leading_height().opposite());
        let leaving = |kind: IndexKind| (kind, kind.leading_height());
        let (up, down) = ((Vector, Height::Upper), (Vector, Height::Lower));
        let one_leg = |kind| if after == Some(kind) { entering(kind) } else { leaving(kind) };
        let (atom, slots) = match self {
            Piece::Symbol(name, barred) => {
                let signature = scope.signature(name);
                let real = signature.as_ref().is_some_and(|signature| signature.real);
                let kinds = signature.map(|signature| signature.indices).unwrap_or_default();
                let legs: Vec<IndexKind> = kinds.iter().copied().filter(|&kind| kind != Vector).collect();
                let barred = !real && barred.unwrap_or(matches!(legs[..], [leg] if after == Some(leg.conjugate())));
                let slot = |kind: IndexKind| match if barred { kind.conjugate() } else { kind } {
                    Vector => down,
                    leg if legs.len() == 1 => one_leg(leg),
                    leg => (leg, Height::Lower),
                };
                (Atom::Symbol { name, barred }, kinds.into_iter().map(slot).collect())
            }
            Piece::Strength(name) => (Atom::Symbol { name, barred: false }, vec![down; 2]),
            Piece::Spinorial(atom, start) => {
                let kind = after.unwrap_or(start);
                (
                    atom,
                    match atom {
                        Atom::Sigma if kind == Chiral => vec![up, entering(Chiral), leaving(AntiChiral)],
                        Atom::Sigma => vec![up, leaving(Chiral), entering(AntiChiral)],
                        Atom::Generator => vec![up, up, entering(kind), leaving(kind)],
                        Atom::Epsilon => vec![entering(kind); 2],
                        _ => vec![one_leg(start)],
                    },
                )
            }
            Piece::Plain(atom) => (
                atom,
                match atom {
                    Atom::Eta => vec![up; 2],
                    Atom::LeviCivita => vec![up; 4],
                    Atom::Partial => vec![down],
                    _ => Vec::new(),
                },
            ),
        };
        let mut taken = taken.to_vec();
        let mut name = |(kind, height)| {
            taken.push(Index::unused(kind, height, &taken));
            taken[taken.len() - 1]
        };
        Part::new(Shape::Atom(atom), slots.into_iter().map(&mut name).collect())
    }
}
