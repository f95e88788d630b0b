//! The pieces of a term that no line joins.

use crate::term::{Index, Term};

/// The positions of the factors of each piece, in order.
pub(crate) fn components(term: &Term) -> Vec<Vec<usize>> {
    components_by(term, |_| true)
}

/// The same if only some lines join.
pub(crate) fn components_by(term: &Term, joins: impl Fn(Index) -> bool) -> Vec<Vec<usize>> {
    let mut pieces: Vec<Vec<usize>> = Vec::new();
    for start in 0..term.factors.len() {
        if pieces.iter().any(|piece| piece.contains(&start)) {
            continue;
        }

        let mut piece = vec![start];
        let mut visited = 0;
        while let Some(&position) = piece.get(visited) {
            for slot in 0..term.factors[position].indices.len() {
                if let Some((far, _)) = term.partner(position, slot)
                    && !piece.contains(&far)
                    && joins(term.factors[position].indices[slot])
                {
                    piece.push(far);
                }
            }
            visited += 1;
        }
        piece.sort_unstable();
        pieces.push(piece);
    }
    pieces
}
