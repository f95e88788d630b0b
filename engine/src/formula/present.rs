//! Writes a term in the order and at the heights that a textbook uses.

use super::{Atom, Expr, Item, Product};
use crate::graph::{Chain, chains};
use crate::term::{Coefficient, Factor, Head, Height, Index, IndexKind, IndexNames, Symbol, Term, is_odd_permutation};
use smallvec::SmallVec;

/// A term as items with named indices. Its plain scalars stay compact, since a term may have very many.
pub(crate) struct Presented<'a> {
    pub coefficient: Coefficient,
    pub items: Vec<Item>,
    /// For each item, the position in the term of the factor that it shows.
    sources: SmallVec<[Option<usize>; 16]>,
    /// The item before which the plain scalar fields stand.
    pub scalars_at: usize,
    scalars: &'a [(Symbol, i32)],
}

/// Where a chain or a lone factor stands in a written term.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    WithTheta,
    WithConstant,
    Open,
    Tensor,
    /// The plain scalars come here.
    Bilinear,
    ConjugateBoson,
    Boson,
}

impl<'a> Presented<'a> {
    /// `free` gives the heights of free vector indices, and further names to keep clear of.
    pub fn new(term: &'a Term, free: &[Index]) -> Self {
        let mut presented = Presented {
            coefficient: term.coefficient.clone(),
            items: Vec::with_capacity(term.factors.len() + 2),
            sources: SmallVec::new(),
            scalars_at: 0,
            scalars: &term.scalars,
        };
        let mut pieces: SmallVec<[(Rank, Chain); 8]> =
            chains(term).into_iter().map(|chain| (chain_rank(term, &chain), chain)).collect();
        let lone = term.factors.iter().enumerate().filter(|(_, factor)| factor.legs().is_empty());
        pieces.extend(lone.map(|(position, factor)| {
            (lone_rank(factor), Chain { links: smallvec::smallvec![(position, None)], closed: false })
        }));
        pieces.sort_by_key(|(rank, _)| *rank);

        let taken: SmallVec<[Index; 16]> = if term.squares == [false; 2] && term.next_serial() == 0 {
            SmallVec::new()
        } else {
            term.indices().filter(|index| !index.is_summed()).chain(free.iter().copied()).collect()
        };
        let mut namer = Namer { names: IndexNames::avoiding(&taken), given: SmallVec::new(), free };
        for kind in [IndexKind::Chiral, IndexKind::AntiChiral].into_iter().filter(|&kind| term.squares[kind as usize]) {
            let wedge = namer.names.next(kind).leading();
            for index in [wedge, wedge.opposite()] {
                presented.push(None, Item::symbol(Symbol::THETA.name(), kind == IndexKind::AntiChiral, vec![index]));
            }
        }
        presented.scalars_at = presented.items.len();
        let mut fermions: SmallVec<[usize; 16]> = SmallVec::new();
        for (rank, chain) in &pieces {
            for &(position, exit) in &chain.links {
                fermions.extend(term.factors[position].anticommutes().then_some(position));
                presented.push_factor(term, position, exit, &mut namer);
            }
            if *rank < Rank::Bilinear {
                presented.scalars_at = presented.items.len();
            }
        }
        presented.coefficient.negate_if(is_odd_permutation(&fermions));
        presented
    }

    fn push(&mut self, source: Option<usize>, item: Item) {
        self.items.push(item);
        self.sources.push(source);
    }

    /// `exit` is the leg by which its chain goes on.
    fn push_factor(&mut self, term: &Term, position: usize, exit: Option<Index>, namer: &mut Namer) {
        let factor = &term.factors[position];
        let derivatives = factor.derivatives();
        for (at, &index) in derivatives.iter().enumerate() {
            if derivatives[at + 1..].contains(&index) {
                self.push(Some(position), Item::atom(Atom::Box, Vec::new()));
            } else if !derivatives[..at].contains(&index) {
                let index = namer.vector(index, Height::Lower);
                self.push(Some(position), Item::atom(Atom::Partial, vec![index]));
            }
        }
        let own = &factor.indices[..factor.indices.len() - derivatives.len()];
        let mut indices = Vec::with_capacity(own.len());
        for (slot, &index) in own.iter().enumerate() {
            indices.push(if !index.is_spinor() {
                let on_invariant =
                    || term.partner(position, slot).is_some_and(|(far, _)| term.factors[far].head.symbol().is_none());
                namer.vector(
                    index,
                    if factor.head.symbol().is_some() && on_invariant() { Height::Lower } else { Height::Upper },
                )
            } else if index.is_summed() {
                let leads = exit == Some(index);
                self.coefficient.negate_if(leads && !index.is_leading());
                let name = namer.name(index, Height::Upper).leading();
                if leads { name } else { name.opposite() }
            } else {
                index
            });
        }
        let last = indices.len().saturating_sub(1);
        if matches!(factor.head, Head::Generator | Head::Wire) && exit == Some(own[last - 1]) {
            indices.swap(last - 1, last);
            self.coefficient.negate_if(factor.head == Head::Wire);
        }
        let atom = match factor.head {
            Head::Sigma => Atom::Sigma,
            Head::Generator => Atom::Generator,
            Head::LeviCivita => Atom::LeviCivita,
            Head::Eta => Atom::Eta,
            Head::Wire => {
                if indices[0].height() == indices[1].height() && indices[0] > indices[1] {
                    indices.swap(0, 1);
                    self.coefficient.negate_if(true);
                }
                self.coefficient.negate_if(indices[1].height() == Height::Upper);
                Atom::Epsilon
            }
            Head::Scalar(symbol) | Head::Spinor(symbol) | Head::Vector(symbol) | Head::Strength(symbol) => {
                Atom::Symbol { name: symbol.name(), barred: symbol.is_barred() }
            }
        };
        self.push(Some(position), Item::atom(atom, indices));
    }

    pub fn constants(&self) -> impl Iterator<Item = (Symbol, i32)> + '_ {
        self.scalars.iter().copied().take_while(|(symbol, _)| symbol.is_constant())
    }

    /// Conjugates first, as in A*A.
    pub fn scalar_fields(&self) -> impl Iterator<Item = (Symbol, i32)> + '_ {
        let fields = |barred| {
            self.scalars
                .iter()
                .copied()
                .filter(move |(symbol, _)| !symbol.is_constant() && symbol.is_barred() == barred)
        };
        fields(true).chain(fields(false))
    }

    /// The whole term, and which of its items show the factors at `site`.
    pub fn marking(self, site: &[usize]) -> (Product, Vec<usize>) {
        let item = |(symbol, power): (Symbol, i32)| {
            (None, Item { power, ..Item::symbol(symbol.name(), symbol.is_barred(), Vec::new()) })
        };
        let (constants, fields): (Vec<_>, Vec<_>) =
            (self.constants().map(item).collect(), self.scalar_fields().map(item).collect());
        let mut items: Vec<_> = self.sources.into_iter().zip(self.items).collect();
        items.splice(self.scalars_at..self.scalars_at, fields);
        items.splice(0..0, constants);
        let marked = (0..items.len()).filter(|&at| items[at].0.is_some_and(|source| site.contains(&source))).collect();
        (Product::new(self.coefficient, items.into_iter().map(|(_, item)| item).collect()), marked)
    }

    pub fn product(self) -> Product {
        self.marking(&[]).0
    }

    pub fn sum(terms: &[Term], free: &[Index]) -> Expr {
        Expr { terms: terms.iter().map(|term| Presented::new(term, free).product()).collect() }
    }
}

fn chain_rank(term: &Term, chain: &Chain) -> Rank {
    let factors = || chain.links.iter().map(|&(position, _)| &term.factors[position]);
    if factors().any(Factor::is_theta) {
        Rank::WithTheta
    } else if factors().any(|factor| factor.head.symbol().is_some_and(Symbol::is_constant)) {
        Rank::WithConstant
    } else if factors().filter(|factor| factor.head.symbol().is_some()).count() < 2 {
        Rank::Open
    } else {
        Rank::Bilinear
    }
}

fn lone_rank(factor: &Factor) -> Rank {
    match factor.head.symbol() {
        None => Rank::Tensor,
        Some(symbol) if symbol.is_barred() => Rank::ConjugateBoson,
        Some(_) => Rank::Boson,
    }
}

/// Names summed indices in the order that they are written.
struct Namer<'a> {
    names: IndexNames<'a>,
    given: SmallVec<[(Index, Index); 16]>,
    free: &'a [Index],
}

impl Namer<'_> {
    /// At `height` the first time, and opposite to that the second.
    fn name(&mut self, summed: Index, height: Height) -> Index {
        if let Some((_, name)) = self.given.iter().find(|(known, _)| known.meets(summed)) {
            return name.opposite();
        }
        let name = self.names.next(summed.kind()).at(height);
        self.given.push((summed, name));
        name
    }

    fn vector(&mut self, index: Index, height: Height) -> Index {
        if index.is_summed() {
            return self.name(index, height);
        }
        self.free.iter().copied().find(|free| free.meets(index)).unwrap_or(index.at(height))
    }
}
