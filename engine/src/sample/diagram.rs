//! A reduced term as a product of *pieces*, each a number that depends on the waves of a few fields.

use super::point::Layout;
use super::taker::{Arrangement, Taker};
use crate::rules::colour::{ADJOINT, COLUMN, ROW};
use crate::term::{Chirality, Factor, Head, Height, Index, Space, Symmetry, Term, is_odd_permutation, permutations};
use smallvec::SmallVec;

/// Where the Lorentz vector or spinor comes from that an index is contracted with. A number is a field's position.
#[derive(Clone, Copy)]
pub(super) enum Source {
    /// By its place among the free indices.
    Free(u32),
    Amplitude(u32),
    Momentum(u32),
    /// The first or the second index of a curl p ∧ e.
    Curl(u32, u8),
    /// A chain with one σ whose port goes to the Levi-Civita tensor, by its place in `currents`.
    Current(u32),
}

/// The same for an internal index.
#[derive(Clone, Copy)]
pub(super) enum End {
    Free(usize),
    /// An internal slot of a field, or a slot of an internal ε, by their number among the takers.
    Slot {
        taker: usize,
        slot: usize,
    },
}

/// The end that a T's adjoint index goes to, and whether a line passes the T from its column to its row.
pub(super) type Matrix = (End, bool);

pub(super) enum Piece {
    Dot([Source; 2]),
    Wedge([Source; 2]),
    Sigma([Source; 3]),
    Generator([Source; 4], Chirality),
    LeviCivita([Source; 4]),
    Internal(Box<Line>),
}

pub(super) enum Line {
    /// Flavour or fundamental, through any number of T's.
    Open([End; 2], Vec<Matrix>),
    Closed(Vec<Matrix>),
    Adjoint([End; 2]),
    /// Flavour lines that meet in a dot.
    Diagonal(Vec<End>),
    /// An ε with the line that runs to each of its slots.
    Determinant(Vec<(End, Vec<Matrix>)>),
}

/// A larger ε is not summed over its permutations.
const MOST_PERMUTED: usize = 8;

pub(super) struct Diagram {
    /// The fields, by position, and then the internal ε's.
    pub takers: Vec<Taker>,
    pub pieces: Vec<Piece>,
    pub currents: Vec<[Source; 2]>,
    /// Whether the product of the pieces is minus the diagram.
    pub odd: bool,
    /// Whether it cannot be evaluated, as T's join two large ε's.
    pub is_too_large: bool,
}

impl Diagram {
    pub fn new(term: &Term, layout: &Layout) -> Self {
        let mut reader = Reader { term, free: &layout.free, pieces: Vec::new(), currents: Vec::new(), odd: false };
        reader.pieces.reserve(term.factors.len());
        let mut passed = Vec::new();
        for position in 0..term.factors.len() {
            reader.read(position, &mut passed);
        }

        let fields = term.fields().iter().zip(&layout.waves).map(|(field, waves)| Taker {
            waves: waves.clone(),
            is_fermion: field.anticommutes(),
            is_exclusive: field.anticommutes() || layout.deals_each_once,
            is_curl: matches!(field.head, Head::Curl(..)),
            arrangements: arrangements(field),
        });
        let Reader { pieces, currents, odd, .. } = reader;
        let mut diagram = Diagram { takers: fields.collect(), pieces, currents, odd, is_too_large: false };

        for position in term.positions(Head::InternalEpsilon) {
            let rank = term.factors[position].indices.len();
            let mut arrangements = Vec::new();
            if !diagram.gather_determinant(diagram.takers.len(), rank, term.fields().len()) {
                diagram.is_too_large |= rank > MOST_PERMUTED;
                arrangements = antisymmetrised(vec![Arrangement::of(rank)], 0..rank.min(MOST_PERMUTED));
            }
            diagram.takers.push(Taker {
                waves: 0..0,
                is_fermion: false,
                is_exclusive: false,
                is_curl: false,
                arrangements,
            });
        }
        diagram
    }

    /// Makes one piece of an ε and its lines, unless one of them leads to an ε. Returns whether it did.
    fn gather_determinant(&mut self, epsilon: usize, rank: usize, fields: usize) -> bool {
        let mut lines: Vec<(usize, usize, (End, Vec<Matrix>))> = Vec::new();
        for (number, piece) in self.pieces.iter().enumerate() {
            let Piece::Internal(line) = piece else { continue };
            let Line::Open(ends, matrices) = &**line else { continue };
            for (near, far) in [(1, 0), (0, 1)] {
                let is_far_epsilon = matches!(ends[far], End::Slot { taker, .. } if taker >= fields);
                if let End::Slot { taker, slot } = ends[near]
                    && taker == epsilon
                    && !is_far_epsilon
                {
                    // Read backwards, a line passes each T the other way.
                    let backwards = || matrices.iter().rev().map(|&(end, transposed)| (end, !transposed)).collect();
                    lines.push((slot, number, (ends[far], if near == 1 { matrices.clone() } else { backwards() })));
                }
            }
        }
        // Up to SU(3), the permutations are fewer steps than the elimination.
        if lines.len() < rank || rank <= 3 {
            return false;
        }

        for &(_, number, _) in lines.iter().rev() {
            self.pieces.remove(number);
        }
        lines.sort_by_key(|line| line.0);
        self.pieces.push(Piece::Internal(Box::new(Line::Determinant(lines.into_iter().map(|line| line.2).collect()))));
        true
    }

    /// The takers on whose choice a piece depends.
    pub fn takers_of(&self, piece: &Piece) -> SmallVec<[usize; 6]> {
        let sources: &[Source] = match piece {
            Piece::Dot(ends) | Piece::Wedge(ends) => ends,
            Piece::Sigma(ends) => ends,
            Piece::Generator(ends, _) | Piece::LeviCivita(ends) => ends,
            Piece::Internal(line) => return line.takers(),
        };

        let mut takers = SmallVec::new();
        let mut open: SmallVec<[Source; 8]> = SmallVec::from_slice(sources);
        while let Some(source) = open.pop() {
            match source {
                Source::Free(_) => {}
                Source::Amplitude(field) | Source::Momentum(field) | Source::Curl(field, _) => {
                    takers.push(field as usize)
                }
                Source::Current(number) => open.extend(self.currents[number as usize]),
            }
        }
        takers
    }
}

impl Piece {
    /// How many T's it has.
    pub fn matrices(&self) -> usize {
        let Piece::Internal(line) = self else { return 0 };
        match &**line {
            Line::Open(_, matrices) | Line::Closed(matrices) => matrices.len(),
            Line::Adjoint(_) | Line::Diagonal(_) => 0,
            Line::Determinant(lines) => lines.iter().map(|(_, matrices)| matrices.len()).sum(),
        }
    }
}

impl Line {
    fn takers(&self) -> SmallVec<[usize; 6]> {
        let (ends, matrices): (&[End], &[Matrix]) = match self {
            Line::Determinant(lines) => {
                return lines
                    .iter()
                    .flat_map(|(end, matrices)| Line::Open([*end; 2], matrices.clone()).takers())
                    .collect();
            }
            Line::Open(ends, matrices) => (ends, matrices),
            Line::Closed(matrices) => (&[], matrices),
            Line::Adjoint(ends) => (ends, &[]),
            Line::Diagonal(ends) => (ends, &[]),
        };
        let taker = |end: &End| match *end {
            End::Free(_) => None,
            End::Slot { taker, .. } => Some(taker),
        };
        ends.iter().chain(matrices.iter().map(|(end, _)| end)).filter_map(taker).collect()
    }
}

/// The ways in which a wave's internal vectors fill the field's slots, so that it has its declared symmetry.
/// None for a field without internal indices.
fn arrangements(field: &Factor) -> Vec<Arrangement> {
    let (own, signature) = (field.internal_slots(), field.signature());
    let Some((_, slots)) = field.head.field().filter(|_| !own.is_empty()) else { return Vec::new() };
    let run = |slot: usize| signature.run(own.start + slot) - own.start;

    if slots.symmetry != Symmetry::Antisymmetric {
        // A symmetric run has one vector in all its slots.
        return vec![Arrangement { vectors: (0..own.len()).map(run).collect(), odd: false }];
    }
    let mut all = vec![Arrangement::of(own.len())];
    for slots in Vec::from_iter(0..own.len()).chunk_by(|&a, &b| run(a) == run(b)) {
        all = antisymmetrised(all, slots[0]..slots[0] + slots.len());
    }
    all
}

fn antisymmetrised(arrangements: Vec<Arrangement>, slots: std::ops::Range<usize>) -> Vec<Arrangement> {
    let mut all = Vec::new();
    for arrangement in arrangements {
        permutations(&mut Vec::from_iter(slots.clone()), 0, &mut |order| {
            let mut permuted = arrangement.clone();
            permuted.vectors[slots.clone()].copy_from_slice(order);
            permuted.odd ^= is_odd_permutation(order);
            all.push(permuted);
        });
    }
    all
}

/// Cuts a term into pieces.
struct Reader<'a> {
    term: &'a Term,
    free: &'a [Index],
    pieces: Vec<Piece>,
    currents: Vec<[Source; 2]>,
    odd: bool,
}

impl Reader<'_> {
    /// `passed` are the T's that a line has taken already.
    fn read(&mut self, position: usize, passed: &mut Vec<usize>) {
        let factor = &self.term.factors[position];
        let piece = match factor.head {
            Head::Scalar(..) | Head::Spinor(..) | Head::Curl(..) | Head::Vector(..) | Head::InternalEpsilon => {
                return self.direct_lines(position);
            }
            Head::Colour if passed.contains(&position) => return,
            Head::Colour => Piece::Internal(Box::new(self.line_through(position, passed))),
            Head::Delta => self.internal_piece(factor.indices[0], [0, 1].map(|slot| self.far_end(position, slot))),
            Head::Diagonal => {
                let ends = (0..factor.indices.len()).map(|slot| self.far_end(position, slot));
                Piece::Internal(Box::new(Line::Diagonal(ends.collect())))
            }
            Head::Structure | Head::Anticommutator => unreachable!("f and d are written as traces before sampling"),
            // It is read with the tensor.
            Head::Sigma if self.joined(position, 0, Head::LeviCivita).is_some() => return self.lower_legs(factor),
            Head::Sigma => Piece::Sigma(self.far_sources(position)),
            Head::Generator => Piece::Generator(self.far_sources(position), factor.legs()[0].chirality()),
            Head::LeviCivita => Piece::LeviCivita([0, 1, 2, 3].map(|slot| self.levi_civita_source(position, slot))),
            Head::Wire => Piece::Wedge(self.far_sources(position)),
            Head::Eta => Piece::Dot(self.far_sources(position)),
        };
        self.lower_legs(factor);
        self.pieces.push(piece);
    }

    /// Every source has an upper spinor index, and every piece is written for lower ones. Where the term has it the
    /// other way round, that costs a sign: X^α Y_α = −X_α Y^α.
    fn lower_legs(&mut self, factor: &Factor) {
        for leg in factor.legs() {
            self.odd ^= leg.height() == Height::Upper;
        }
    }

    /// The lines from a field or an internal ε to a free index or to another such factor, each at its later end.
    fn direct_lines(&mut self, position: usize) {
        let factor = &self.term.factors[position];
        for (slot, &index) in factor.indices.iter().enumerate() {
            let partner = self.term.partner(position, slot);
            let on_colour = partner.is_some_and(|(far, _)| self.term.factors[far].head == Head::Colour);
            if on_colour || partner.is_some_and(|far| far > (position, slot)) {
                continue;
            }

            let piece = if index.is_internal() {
                self.internal_piece(index, [self.far_end(position, slot), self.own_end(position, slot)])
            } else if index.is_spinor() {
                self.lower_legs(factor);
                Piece::Wedge([self.far_source(position, slot), self.own_source(position, slot)])
            } else {
                Piece::Dot([self.far_source(position, slot), self.own_source(position, slot)])
            };
            self.pieces.push(piece);
        }
    }

    fn free_number(&self, position: usize, slot: usize) -> usize {
        let index = self.term.factors[position].indices[slot];
        let Some(number) = self.free.iter().position(|free| free.meets(index)) else {
            unreachable!("the terms of a sum have the same free indices")
        };
        number
    }

    fn joined(&self, position: usize, slot: usize, head: Head) -> Option<usize> {
        self.term.partner(position, slot).map(|(far, _)| far).filter(|&far| self.term.factors[far].head == head)
    }

    fn own_source(&self, position: usize, slot: usize) -> Source {
        match self.term.factors[position].head {
            Head::Curl(..) if slot < 2 => Source::Curl(position as u32, slot as u8),
            head if slot < head.lorentz_slots() => Source::Amplitude(position as u32),
            _ => Source::Momentum(position as u32),
        }
    }

    fn far_source(&self, position: usize, slot: usize) -> Source {
        match self.term.partner(position, slot) {
            Some((far, far_slot)) => self.own_source(far, far_slot),
            None => Source::Free(self.free_number(position, slot) as u32),
        }
    }

    fn far_sources<const N: usize>(&self, position: usize) -> [Source; N] {
        std::array::from_fn(|slot| self.far_source(position, slot))
    }

    fn levi_civita_source(&mut self, position: usize, slot: usize) -> Source {
        let Some(sigma) = self.joined(position, slot, Head::Sigma) else { return self.far_source(position, slot) };
        self.currents.push([self.far_source(sigma, 1), self.far_source(sigma, 2)]);
        Source::Current(self.currents.len() as u32 - 1)
    }

    fn own_end(&self, position: usize, slot: usize) -> End {
        let factor = &self.term.factors[position];
        if factor.head != Head::InternalEpsilon {
            return End::Slot { taker: position, slot: slot - factor.head.lorentz_slots() };
        }
        let earlier = self.term.positions(Head::InternalEpsilon).take_while(|&at| at < position).count();
        End::Slot { taker: self.term.fields().len() + earlier, slot }
    }

    fn far_end(&self, position: usize, slot: usize) -> End {
        match self.term.partner(position, slot) {
            Some((far, far_slot)) => self.own_end(far, far_slot),
            None => End::Free(self.free_number(position, slot)),
        }
    }

    fn internal_piece(&self, index: Index, ends: [End; 2]) -> Piece {
        let is_adjoint = matches!(index.space(), Space::Adjoint(_));
        Piece::Internal(Box::new(if is_adjoint { Line::Adjoint(ends) } else { Line::Open(ends, Vec::new()) }))
    }

    /// The whole fundamental line that passes this T.
    fn line_through(&self, start: usize, passed: &mut Vec<usize>) -> Line {
        let backwards = self.follow(start, ROW);
        let &(first, entry) = backwards.last().unwrap_or(&(start, ROW));
        let is_closed = self.joined(first, entry, Head::Colour).is_some();

        let path = self.follow(first, other_side(entry));
        passed.extend(path.iter().map(|&(position, _)| position));
        let matrices = path.iter().map(|&(position, exit)| (self.far_end(position, ADJOINT), exit == ROW)).collect();
        if is_closed {
            return Line::Closed(matrices);
        }
        let (last, exit) = path[path.len() - 1];
        Line::Open([self.far_end(first, entry), self.far_end(last, exit)], matrices)
    }

    /// The T's from this one on, each with the slot by which the line leaves it, until the line ends or comes back.
    fn follow(&self, start: usize, exit: usize) -> Vec<(usize, usize)> {
        let mut path = vec![(start, exit)];
        loop {
            let (position, exit) = path[path.len() - 1];
            match self.term.partner(position, exit) {
                Some((next, entry)) if next != start && self.term.factors[next].head == Head::Colour => {
                    path.push((next, other_side(entry)));
                }
                _ => return path,
            }
        }
    }
}

fn other_side(slot: usize) -> usize {
    if slot == ROW { COLUMN } else { ROW }
}
