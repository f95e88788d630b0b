//! Every way to join the Lorentz ends of some fields and their derivatives.
//!
//! It is enough to take what the rules leave: chains with no σ, one σ or one σ^{mn}, no line between two of those,
//! and at most one Levi-Civita tensor.

use super::letter::Shape;
use crate::error::Result;
use crate::reduce::Budget;
use crate::term::{Factor, Head, Index, Space, Term};

/// What has ends.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    /// By its position among the factors.
    Factor(usize),
    Free(Index),
}

/// Vector ends that are alike.
#[derive(Clone, Copy)]
struct Ports {
    owner: Owner,
    /// The slots that are still to be joined.
    next: usize,
    end: usize,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Derivatives,
    /// The own indices of a field, or a free index.
    Own,
    Sigma,
    Generator,
    LeviCivita,
}

pub(super) struct Joiner<'a> {
    /// Each with no index yet.
    pub fields: &'a [(Head, Shape)],
    pub free: &'a [Index],
    /// The fields on which □ gives zero.
    pub is_massless: &'a [bool],
    pub budget: &'a Budget,
    pub found: Vec<Term>,
}

/// It stands in a slot until that is joined.
fn blank() -> Index {
    Index::summed(Space::Vector, 0)
}

impl Joiner<'_> {
    /// With `most[k]` derivatives on the field k at most. The fields come first in each term, in their order.
    pub fn share(&mut self, shares: &mut Vec<usize>, left: usize, most: &[usize]) -> Result<()> {
        if let Some(&own) = most.get(shares.len()) {
            let is_last = shares.len() + 1 == most.len();
            for share in if is_last { left } else { 0 }..=left.min(own) {
                shares.push(share);
                self.share(shares, left - share, most)?;
                shares.pop();
            }
            return Ok(());
        }

        let (mut term, mut legs, mut ports) = (Term::one(), Vec::new(), Vec::new());
        for (position, (&(head, shape), &share)) in self.fields.iter().zip(shares.iter()).enumerate() {
            let (owner, own) = (Owner::Factor(position), shape.spaces().len());
            term.factors.push(Factor::new(head, &vec![blank(); own + share]));
            match shape {
                Shape::Spinor(chirality) => legs.push((owner, chirality.space())),
                Shape::Vector | Shape::Strength => ports.push(Ports { owner, next: 0, end: own, kind: Kind::Own }),
                Shape::Scalar => {}
            }
            ports.push(Ports { owner, next: own, end: own + share, kind: Kind::Derivatives });
        }
        for &index in self.free.iter().filter(|index| !index.is_internal()) {
            if index.is_spinor() {
                legs.push((Owner::Free(index), index.space()));
            } else {
                ports.push(Ports { owner: Owner::Free(index.levelled()), next: 0, end: 1, kind: Kind::Own });
            }
        }
        self.chains(term, &legs, ports, 1)
    }

    /// Joins the first leg to each other in turn. `serial` is the next number for a line.
    fn chains(&mut self, mut term: Term, legs: &[(Owner, Space)], mut ports: Vec<Ports>, serial: usize) -> Result<()> {
        let Some((&first, others)) = legs.split_first() else {
            let ends: usize = ports.iter().map(|own| own.end - own.next).sum();
            if ends.is_multiple_of(2) {
                self.lines(&mut term, &mut ports, 0, serial)?;
                ports.insert(
                    0,
                    Ports { owner: Owner::Factor(term.factors.len()), next: 0, end: 4, kind: Kind::LeviCivita },
                );
                term.factors.push(Factor::new(Head::LeviCivita, &[blank(); 4]));
                self.lines(&mut term, &mut ports, 0, serial)?;
            }
            return Ok(());
        };

        for (at, &second) in others.iter().enumerate() {
            let rest = [&others[..at], &others[at + 1..]].concat();
            if first.1 == second.1 {
                let mut wedged = term.clone();
                join(&mut wedged, [(first.0, 0), (second.0, 0)], Index::summed(first.1, serial).leading());
                self.chains(wedged, &rest, ports.clone(), serial + 1)?;
            }

            let (head, kind, count) =
                if first.1 == second.1 { (Head::Generator, Kind::Generator, 2) } else { (Head::Sigma, Kind::Sigma, 1) };
            let (mut chained, matrix) = (term.clone(), Owner::Factor(term.factors.len()));
            chained.factors.push(Factor::new(head, &vec![blank(); count + 2]));
            let ends = if first.1 <= second.1 { [first, second] } else { [second, first] };
            for (number, (owner, space)) in ends.into_iter().enumerate() {
                join(
                    &mut chained,
                    [(owner, 0), (matrix, count + number)],
                    Index::summed(space, serial + number).leading(),
                );
            }
            let with_matrix = [&[Ports { owner: matrix, next: 0, end: count, kind }], &ports[..]].concat();
            self.chains(chained, &rest, with_matrix, serial + 2)?;
        }
        Ok(())
    }

    /// Joins the first open port to each from `from` on, so that like ports take their partners in order.
    fn lines(&mut self, term: &mut Term, ports: &mut [Ports], from: usize, serial: usize) -> Result<()> {
        self.budget.spend(1)?;
        let Some(own) = ports.iter().position(|own| own.next < own.end) else {
            self.found.push(term.clone());
            return self.budget.hold(self.found.len());
        };

        for far in from.max(own)..ports.len() {
            let needed = if far == own { 2 } else { 1 };
            if ports[far].end - ports[far].next < needed || !self.may_join(ports[own], ports[far], far == own) {
                continue;
            }
            let factors = term.factors.len();
            let ends = [own, far].map(|at| {
                ports[at].next += 1;
                (ports[at].owner, ports[at].next - 1)
            });
            join(term, ends, Index::summed(Space::Vector, serial));

            // Two lines from symmetric ends to antisymmetric ones give zero.
            let is_mixed = (ports[own].kind == Kind::Derivatives) != (ports[far].kind == Kind::Derivatives);
            let next_from = if ports[own].next < ports[own].end { far + usize::from(is_mixed) } else { 0 };
            self.lines(term, ports, next_from, serial + 1)?;

            term.factors.truncate(factors);
            ports[own].next -= 1;
            ports[far].next -= 1;
        }
        Ok(())
    }

    fn may_join(&self, own: Ports, far: Ports, is_same: bool) -> bool {
        match (own.kind, far.kind, own.owner) {
            (Kind::Derivatives, _, Owner::Factor(position)) if is_same => !self.is_massless[position],
            _ if is_same => false,
            (Kind::LeviCivita, Kind::Sigma, _) => true,
            (_, Kind::Sigma | Kind::Generator | Kind::LeviCivita, _) => false,
            (_, Kind::Derivatives | Kind::Own, _) => true,
        }
    }
}

/// A line between two slots. A free index takes the place of the line, and two are joined by η or the spinor ε.
fn join(term: &mut Term, ends: [(Owner, usize); 2], line: Index) {
    match ends {
        [(Owner::Factor(own), slot), (Owner::Factor(far), far_slot)] => {
            term.factors[own].indices[slot] = line;
            term.factors[far].indices[far_slot] = line.opposite().levelled();
        }
        [(Owner::Factor(own), slot), (Owner::Free(index), _)]
        | [(Owner::Free(index), _), (Owner::Factor(own), slot)] => {
            term.factors[own].indices[slot] = index;
        }
        [(Owner::Free(a), _), (Owner::Free(b), _)] => {
            term.factors.push(if a.is_spinor() { Factor::wire(a, b) } else { Factor::eta(a, b) })
        }
    }
}
