//! Writes a term in the order and at the heights that a textbook uses.

mod next;
mod scalars;

use super::{Atom, Expr, Item, Product, Scope, is_carrier};
use crate::graph::{Chain, chains};
use crate::term::{Chirality, Coefficient, Factor, Head, Height, Index, IndexNames, Symbol, Term, is_odd_permutation};
use smallvec::SmallVec;

/// What the derivatives of a term stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Derivatives {
    Partial,
    /// ∇ on each charged field, and the whole field strength for each curl.
    Covariant,
}

/// All that writing a term depends on.
#[derive(Clone, Copy)]
pub(crate) struct Setting<'a> {
    pub scope: &'a Scope,
    /// Gives the heights of free indices, and further names to keep clear of.
    pub free: &'a [Index],
    pub derivatives: Derivatives,
}

impl<'a> Setting<'a> {
    pub fn new(scope: &'a Scope, free: &'a [Index]) -> Self {
        Setting { scope, free, derivatives: Derivatives::Partial }
    }

    pub fn product(self, term: &Term) -> Product {
        Presented::new(term, self).marking(&[]).0
    }

    pub fn sum(self, terms: &[Term]) -> Expr {
        Expr { terms: terms.iter().map(|term| self.product(term)).collect() }
    }

    /// A sum of constants before a product.
    pub fn weighted(self, weight: &[Term], term: &Product) -> Product {
        let mut product = self.sum(weight).into_product();
        product.coefficient = &product.coefficient * &term.coefficient;
        product.items.extend(term.items.iter().cloned());
        product
    }
}

/// A term as items with named indices. Its plain scalars stay compact, since a term may have very many.
#[derive(Clone)]
pub(crate) struct Presented<'a> {
    pub coefficient: Coefficient,
    pub items: Vec<Item>,
    /// For each item, the position in the term of the factor that it shows.
    sources: SmallVec<[Option<usize>; 16]>,
    /// The item before which the plain scalar fields stand.
    pub scalars_at: usize,
    /// What writing it in this way multiplies the term's coefficient by.
    weight: Coefficient,
    /// For each item, whether it differs from that of the term before. `None` if the two have not the same shape.
    pub changed: Option<SmallVec<[bool; 16]>>,
    term: &'a Term,
    setting: Setting<'a>,
}

/// Where a chain or a lone factor stands in a written term.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Coupling,
    InternalTensor,
    Function,
    WithTheta,
    WithConstant,
    Open,
    Tensor,
    /// The plain scalars come before these.
    ConjugateScalar,
    Scalar,
    Bilinear,
    ConjugateBoson,
    Boson,
}

impl<'a> Presented<'a> {
    pub fn new(term: &'a Term, setting: Setting<'a>) -> Self {
        let mut presented = Presented {
            coefficient: Coefficient::ZERO,
            items: Vec::with_capacity(term.factors.len() + 2),
            sources: SmallVec::new(),
            scalars_at: 0,
            weight: Coefficient::ONE,
            changed: None,
            term,
            setting,
        };

        let mut taken: SmallVec<[Index; 16]> = SmallVec::new();
        if term.squares != [false; 2] || term.next_serial() > 0 {
            taken.extend(term.indices().filter(|index| !index.is_summed()).chain(setting.free.iter().copied()));
        }
        let names = IndexNames::avoiding(&taken, setting.scope.alphabet());
        let mut namer = Namer { names, given: SmallVec::new(), free: setting.free };

        for chirality in Chirality::BOTH.into_iter().filter(|&chirality| term.has_square(chirality)) {
            let wedge = namer.names.next(chirality.space()).leading();
            for index in [wedge, wedge.opposite()] {
                presented.push(None, Item::symbol(Symbol::THETA.name(), chirality == Chirality::Dotted, vec![index]));
            }
        }
        presented.scalars_at = presented.items.len();

        let mut fermions: SmallVec<[usize; 16]> = SmallVec::new();
        for (rank, chain) in &pieces(term) {
            for &(position, exit) in &chain.links {
                if term.factors[position].anticommutes() {
                    fermions.push(position);
                }
                presented.push_factor(position, exit, &mut namer);
            }
            if *rank < Rank::ConjugateScalar {
                presented.scalars_at = presented.items.len();
            }
        }
        presented.weight.negate_if(is_odd_permutation(&fermions));

        let of_conventions = setting.scope.conventions().weight(&presented.items);
        if of_conventions != Coefficient::ONE {
            presented.weight = presented.weight.over(&of_conventions);
        }

        let is_of_carrier =
            |source: &Option<usize>| source.and_then(|at| term.factors[at].head.symbol()).is_some_and(is_carrier);
        while let Some(at) = presented.sources.iter().position(is_of_carrier) {
            presented.sources.remove(at);
            presented.scalars_at -= usize::from(at < presented.scalars_at);
            presented.weight.negate_if(setting.scope.absorb_carrier(&mut presented.items, at));
        }

        presented.coefficient = &term.coefficient * &presented.weight;
        presented
    }

    fn push(&mut self, source: Option<usize>, item: Item) {
        self.items.push(item);
        self.sources.push(source);
    }

    /// `exit` is the leg by which its chain goes on.
    fn push_factor(&mut self, position: usize, exit: Option<Index>, namer: &mut Namer) {
        let factor = &self.term.factors[position];
        self.push_derivatives(position, namer);

        let own = &factor.indices[..factor.indices.len() - factor.derivatives().len()];
        let mut indices = Vec::with_capacity(own.len());
        for (slot, &index) in own.iter().enumerate() {
            indices.push(self.name_index(position, slot, exit == Some(index), namer));
        }

        // A matrix is written with its exit last. σ^{mn} is symmetric in its legs, and ε antisymmetric.
        if matches!(factor.head, Head::Generator | Head::Wire) && exit == Some(own[own.len() - 2]) {
            indices.swap(own.len() - 2, own.len() - 1);
            self.weight.negate_if(factor.head == Head::Wire);
        }

        let atom = match factor.head {
            Head::Wire => {
                if indices[0].height() == indices[1].height() && indices[0] > indices[1] {
                    indices.swap(0, 1);
                    self.weight.negate_if(true);
                }
                // A wire with its second index raised is −δ or −ε.
                self.weight.negate_if(indices[1].height() == Height::Upper);
                Atom::Epsilon
            }
            Head::Scalar(symbol, _) | Head::Spinor(symbol, _) => {
                return self.push(Some(position), scalars::with_indices(symbol, indices, self.setting));
            }
            Head::Vector(symbol, _) | Head::Curl(symbol, _) => {
                Atom::Symbol { name: self.setting.scope.habitual(symbol.name(), &indices), barred: symbol.is_barred() }
            }
            tensor => Atom::of_tensor(tensor),
        };
        self.push(Some(position), Item::atom(atom, indices));
    }

    fn push_derivatives(&mut self, position: usize, namer: &mut Namer) {
        let factor = &self.term.factors[position];
        let derivatives = factor.derivatives();
        let is_covariant = self.setting.derivatives == Derivatives::Covariant
            && !derivatives.is_empty()
            && factor
                .head
                .symbol()
                .is_some_and(|symbol| self.setting.scope.is_charged(symbol.name(), factor.internal()));

        for (at, &index) in derivatives.iter().enumerate() {
            if is_covariant {
                self.push(Some(position), Item::atom(Atom::Nabla, vec![namer.unless_free(index, Height::Lower)]));
            } else if derivatives[at + 1..].contains(&index) {
                self.push(Some(position), Item::atom(Atom::Box, Vec::new()));
            } else if !derivatives[..at].contains(&index) {
                self.push(Some(position), Item::atom(Atom::Partial, vec![namer.unless_free(index, Height::Lower)]));
            }
        }
    }

    fn name_index(&mut self, position: usize, slot: usize, leads: bool, namer: &mut Namer) -> Index {
        let (term, factor) = (self.term, &self.term.factors[position]);
        let index = factor.indices[slot];
        if index.is_internal() {
            return namer.unless_free(index, Height::Upper).at(index.space().usual_height());
        }
        if index.is_vector() {
            // A field's index is the lower end of a line to σ or ε.
            let meets_invariant =
                || term.partner(position, slot).is_some_and(|(far, _)| term.factors[far].head.symbol().is_none());
            let is_lower = factor.head.symbol().is_some() && meets_invariant();
            return namer.unless_free(index, if is_lower { Height::Lower } else { Height::Upper });
        }
        if !index.is_summed() {
            return index;
        }

        // The left end of each wedge is written at the leading height, and ψ_α χ^α = −ψ^α χ_α.
        self.weight.negate_if(leads && !index.is_leading());
        let name = namer.name(index, Height::Upper).leading();
        if leads { name } else { name.opposite() }
    }

    /// Whether all its scalars are plain fields and constants.
    pub fn is_plain(&self) -> bool {
        !self.term.has_compound_scalar()
    }

    pub fn scalars(&self) -> &[(Symbol, i32)] {
        &self.term.scalars
    }

    /// One of those, as it is written.
    pub fn scalar_item(&self, symbol: Symbol, power: i32) -> Item {
        scalars::item(symbol, power, self.setting)
    }

    /// The whole term, and which of its items show the factors at `site`.
    pub fn marking(self, site: &[usize]) -> (Product, Vec<usize>) {
        let item = |(symbol, power)| (None, scalars::item(symbol, power, self.setting));
        let (constants, fields) = self.term.constants_and_fields();
        let (mut constants, mut fields) = (constants.to_vec(), fields.to_vec());
        // Roots and functions come first, as in √3 g and h′ F, and then conjugates, as in A* A.
        constants.sort_by_key(|(symbol, _)| symbol.is_elementary());
        fields.sort_by_key(|(symbol, _)| (symbol.is_elementary(), !symbol.is_barred()));

        let mut items: Vec<_> = self.sources.into_iter().zip(self.items).collect();
        items.splice(self.scalars_at..self.scalars_at, fields.into_iter().map(item));
        items.splice(0..0, constants.into_iter().map(item));

        let marked = (0..items.len()).filter(|&at| items[at].0.is_some_and(|source| site.contains(&source))).collect();
        (Product::new(self.coefficient, items.into_iter().map(|(_, item)| item).collect()), marked)
    }
}

/// The chains and lone factors of a term, in writing order.
fn pieces(term: &Term) -> SmallVec<[(Rank, Chain); 8]> {
    let mut pieces: SmallVec<[(Rank, Chain); 8]> =
        chains(term).into_iter().map(|chain| (chain_rank(term, &chain), chain)).collect();
    for (position, factor) in term.factors.iter().enumerate().filter(|(_, factor)| factor.legs().is_empty()) {
        pieces.push((lone_rank(factor), Chain { links: smallvec::smallvec![(position, None)], closed: false }));
    }
    pieces.sort_by_key(|(rank, _)| *rank);
    pieces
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
    let Some(symbol) = factor.head.symbol() else {
        return if factor.indices[0].is_internal() { Rank::InternalTensor } else { Rank::Tensor };
    };
    let has_only_internal_indices =
        !factor.indices.is_empty() && factor.indices.iter().all(|index| index.is_internal());
    match (has_only_internal_indices, symbol.is_barred()) {
        (true, _) if symbol.is_constant() => Rank::Coupling,
        (true, _) if !symbol.is_elementary() => Rank::Function,
        (true, true) => Rank::ConjugateScalar,
        (true, false) => Rank::Scalar,
        (false, true) => Rank::ConjugateBoson,
        (false, false) => Rank::Boson,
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
        let name = self.names.next(summed.space()).at(height);
        self.given.push((summed, name));
        name
    }

    /// A free index keeps its name and the height that it was written at.
    fn unless_free(&mut self, index: Index, height: Height) -> Index {
        if index.is_summed() {
            return self.name(index, height);
        }
        as_written(index, self.free, height)
    }
}

/// A free index at the height that it has among `free`, or else at this one.
fn as_written(index: Index, free: &[Index], height: Height) -> Index {
    free.iter().copied().find(|free| free.meets(index)).unwrap_or(index.at(height))
}
