//! Flavour, and colour in the Pauli and Gell-Mann matrices.

use super::{Number, Values, integer, value_of};
use std::array::from_fn;
use std::sync::LazyLock;
use susygraph_engine::{Atom, Item, Size, Space};

/// What a symbolic N is taken to be.
pub const SYMBOLIC_SIZE: usize = 3;

fn size(size: Size) -> usize {
    match size {
        Size::Number(number) => number.into(),
        _ => SYMBOLIC_SIZE,
    }
}

/// How many values an index has.
pub fn values(space: Space) -> usize {
    match space {
        Space::Chiral | Space::AntiChiral => 2,
        Space::Vector => 4,
        Space::Flavour(values) => values.map_or(SYMBOLIC_SIZE, size),
        Space::Fundamental(group) => size(group.size),
        Space::Adjoint(group) => size(group.size).pow(2) - 1,
        other => panic!("the oracle does not know {other:?}"),
    }
}

/// Tᵃ_ij = λᵃ_ij/2. The first three Gell-Mann matrices are Pauli's, so this serves SU(2) too.
pub fn generator(a: usize, i: usize, j: usize) -> Number {
    static HALVED: LazyLock<[[[Number; 3]; 3]; 8]> = LazyLock::new(|| {
        let mut matrices = [[[Number::ZERO; 3]; 3]; 8];
        for (a, i, j) in [(0, 0, 1), (3, 0, 2), (5, 1, 2)] {
            (matrices[a][i][j], matrices[a][j][i]) = (Number::ONE, Number::ONE);
            (matrices[a + 1][i][j], matrices[a + 1][j][i]) = (-Number::I, Number::I);
        }
        for i in 0..3 {
            matrices[2][i][i] = integer([1, -1, 0][i]);
            matrices[7][i][i] = integer([1, 1, -2][i]) * Number::root_three().inverse();
        }

        matrices.map(|matrix| matrix.map(|row| row.map(|entry| entry * Number::HALF)))
    });
    HALVED[a][i][j]
}

fn trace(a: usize, b: usize, c: usize) -> Number {
    static TRACES: LazyLock<[[[Number; 8]; 8]; 8]> = LazyLock::new(|| {
        let trace = |a, b, c| {
            let path = |[i, j, k]: [usize; 3]| generator(a, i, j) * generator(b, j, k) * generator(c, k, i);
            (0..27).fold(Number::ZERO, |sum, n| sum + path([n / 9, n / 3 % 3, n % 3]))
        };
        from_fn(|a| from_fn(|b| from_fn(|c| trace(a, b, c))))
    });
    TRACES[a][b][c]
}

/// fᵃᵇᶜ = −2i tr [Tᵃ,Tᵇ]Tᶜ
pub fn structure(a: usize, b: usize, c: usize) -> Number {
    Number::new(0, -2) * (trace(a, b, c) + -trace(b, a, c))
}

pub fn invariant(atom: Atom, item: &Item, given: &Values) -> Number {
    let at: Vec<usize> = item.indices.iter().map(|&index| value_of(index, given)).collect();
    match atom {
        Atom::Colour => generator(at[0], at[1], at[2]),
        Atom::Structure => structure(at[0], at[1], at[2]),
        Atom::Anticommutator => integer(2) * (trace(at[0], at[1], at[2]) + trace(at[1], at[0], at[2])),
        Atom::Delta => integer(at.iter().all(|&value| value == at[0]).into()),
        Atom::InternalEpsilon => {
            let pairs = (0..at.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
            integer(pairs.map(|(a, b)| (at[a] as i128 - at[b] as i128).signum()).product())
        }
        other => panic!("{other:?} is no invariant"),
    }
}
