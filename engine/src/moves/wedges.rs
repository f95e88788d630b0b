//! Moves on spinor contractions: flips, Fierz identities, and changes of order.
//!
//! ⟨XY⟩ is a [wedge](crate::formula::wedges) with X at the leading height.

use super::splice::names_in;
use super::{Change, Chosen, Mover};
use crate::formula::wedges::{Leg, Wedge, chains, index, legs, rewired, upright, wedges};
use crate::formula::{Atom, Item, Product};
use crate::graph::canonical;
use crate::rules::Identity;
use crate::term::{Coefficient, Height, Index, Space};

impl Mover<'_> {
    /// The same value, with the factors of each chain side by side.
    pub(super) fn chained(&self, term: &Product) -> Product {
        upright(self.scope.reordered(term, &chains(term).concat()))
    }

    pub(super) fn wedge_moves(&self, chosen: &Chosen) -> Vec<Change> {
        let mut changes = self.flips(chosen);
        changes.append(&mut self.fierz_moves(chosen));
        changes.append(&mut self.reorderings(chosen));
        changes
    }

    fn flips(&self, chosen: &Chosen) -> Vec<Change> {
        let mut changes = Vec::new();
        for chain in chains(chosen.term) {
            if chain.len() < 2 || !chain.iter().any(|link| chosen.factors.contains(link)) {
                continue;
            }
            let mut places = chain.clone();
            places.sort_unstable();
            let mut order: Vec<usize> = (0..chosen.term.groups().count()).collect();
            for (place, &link) in places.into_iter().zip(chain.iter().rev()) {
                order[place] = link;
            }
            changes.push(Change::of_term(
                Identity::Flip,
                chosen.position,
                vec![upright(self.scope.reordered(chosen.term, &order))],
            ));
        }
        changes
    }

    /// Two chosen factors change places; one alone moves past either neighbour.
    fn reorderings(&self, chosen: &Chosen) -> Vec<Change> {
        let count = chosen.term.groups().count();
        let pairs = match chosen.factors[..] {
            [only] => vec![(only.wrapping_sub(1), only), (only, only + 1)],
            [first, second] => vec![(first, second)],
            _ => Vec::new(),
        };

        let mut terms = Vec::new();
        for (first, second) in pairs.into_iter().filter(|&(first, second)| first < count && second < count) {
            let mut order: Vec<usize> = (0..count).collect();
            order.swap(first, second);
            terms.push(self.scope.reordered(chosen.term, &order));
        }
        terms.push(self.chained(chosen.term));
        terms.retain(|term| term.items != chosen.term.items);
        terms.into_iter().map(|term| Change::of_term(Identity::Reorder, chosen.position, vec![term])).collect()
    }

    fn fierz_moves(&self, chosen: &Chosen) -> Vec<Change> {
        let term = chosen.term;
        let factor_of = |position: usize| term.items[..position].iter().filter(|item| !item.is_operator()).count();
        let is_chosen = |leg: &Leg| chosen.factors.contains(&factor_of(leg.0));
        let wedges: Vec<Wedge> = wedges(term).into_iter().filter(|wedge| wedge.iter().any(is_chosen)).collect();
        let free = term.free_indices();

        let mut changes = Vec::new();
        let mut offer = |identity, opened: [Leg; 2], terms: Vec<Product>| {
            let Some(terms) = self.solved(term, terms) else { return };
            let terms = terms.iter().map(|term| self.chained(term)).collect();
            let wedges = opened.map(|leg| index(term, leg)).into();
            changes.push(Change { wedges, ..Change::of_term(identity, chosen.position, terms) });
        };

        for (number, &first) in wedges.iter().enumerate() {
            let space = index(term, first[0]).space();
            let is_apart = |second: &&Wedge| second.iter().all(|leg| first.iter().all(|own| own.0 != leg.0));
            for &second in wedges[number + 1..].iter().filter(is_apart) {
                let opened = [first[0], second[0]];
                let is_alike = index(term, second[0]).space() == space;
                if is_alike {
                    offer(Identity::Schouten, opened, schouten(term, first, second[0]));
                }

                // Taking the legs of the second wedge the other way round gives the other pairing.
                let turned = rewired(
                    term,
                    Coefficient::integer(-1),
                    &[(second[0], index(term, second[1])), (second[1], index(term, second[0]))],
                );
                for (term, second) in [(term, second), (&turned, [second[1], second[0]])] {
                    match (is_alike, space) {
                        (true, _) => {
                            offer(Identity::FierzGenerator, opened, self.fierz_to_generators(term, first, second))
                        }
                        (false, Space::Chiral) => {
                            offer(Identity::Fierz, opened, self.fierz_to_sigmas(term, first, second))
                        }
                        (false, _) => offer(Identity::Fierz, opened, self.fierz_to_sigmas(term, second, first)),
                    }
                }
            }

            let is_free_and_alike = |leg: &Leg| free.contains(&index(term, *leg)) && index(term, *leg).space() == space;
            for leg in legs(term).into_iter().filter(is_chosen).filter(is_free_and_alike) {
                offer(Identity::Schouten, [first[0], leg], schouten(term, first, leg));
            }
        }
        changes
    }

    /// Between like spinors a Fierz identity gives its own diagram back: X = a X + R. Then X = R/(1 − a), as in
    /// (θψ)(θχ) = −½ θθ ψχ. Terms that vanish by symmetry are left out. `None` if a = 1, where it says nothing of X.
    fn solved(&self, term: &Product, mut terms: Vec<Product>) -> Option<Vec<Product>> {
        let Some(own) = self.plain(term).and_then(canonical).filter(|own| !own.coefficient.is_zero()) else {
            return Some(terms);
        };

        let mut left = Coefficient::ONE;
        terms.retain(|new| match self.plain(new).map(canonical) {
            Some(Some(diagram)) if diagram.is_same_diagram(&own) => {
                left = &left + &-&diagram.coefficient.over(&own.coefficient);
                false
            }
            Some(None) => false,
            Some(Some(_)) | None => true,
        });

        let factor = left.inverse()?;
        for new in &mut terms {
            new.coefficient = &new.coefficient * &factor;
        }
        Some(terms)
    }

    /// New indices of these spaces, each at its leading height.
    fn new_indices<const COUNT: usize>(&self, term: &Product, spaces: [Space; COUNT]) -> [Index; COUNT] {
        let mut taken = names_in(&term.items);
        spaces.map(|space| {
            let index = self.scope.unused_index(space, space.leading_height(), &taken);
            taken.push(index);
            index
        })
    }

    /// Multiplies by two matrices, whose product has this coefficient in the engine's conventions.
    fn with_matrices(&self, mut term: Product, matrices: [Item; 2]) -> Product {
        term.coefficient = term.coefficient.over(&self.scope.conventions().weight(&matrices));
        term.items.extend(matrices);
        term
    }

    /// σ^m_{αα̇} σ_{mββ̇} = −2 ε_{αβ} ε_{α̇β̇}, and Z^α̇ W_α̇ = −⟨ZW⟩. So ⟨XY⟩⟨ZW⟩ = ½ (X σ^m Z)(Y σ_m W).
    fn fierz_to_sigmas(&self, term: &Product, [x, y]: Wedge, [z, w]: Wedge) -> Vec<Product> {
        let [m, b, b_dot] = self.new_indices(term, [Space::Vector, Space::Chiral, Space::AntiChiral]);
        let (a, a_dot) = (index(term, x), index(term, z));
        let upper = [(x, a), (z, a_dot), (y, b), (w, b_dot)].map(|(leg, name)| (leg, name.at(Height::Upper)));

        let sigma = |port, a: Index, a_dot: Index| {
            Item::atom(Atom::Sigma, vec![port, a.at(Height::Lower), a_dot.at(Height::Lower)])
        };
        let sigmas = [sigma(m, a, a_dot), sigma(m.opposite(), b, b_dot)];
        vec![self.with_matrices(rewired(term, Coefficient::ratio(1, 2), &upper), sigmas)]
    }

    /// (σ^{mn})_α^β (σ_{mn})_γ^δ = δ_α^β δ_γ^δ − 2 δ_α^δ δ_γ^β, and likewise with dots. So
    /// ⟨XW⟩⟨ZY⟩ = ½ ⟨XY⟩⟨ZW⟩ − ½ (X σ^{mn} Y)(Z σ_{mn} W).
    fn fierz_to_generators(&self, term: &Product, [x, w]: Wedge, [z, y]: Wedge) -> Vec<Product> {
        let (a, c) = (index(term, x), index(term, z));
        let [m, n, b, d] = self.new_indices(term, [Space::Vector, Space::Vector, a.space(), a.space()]);
        let scalars = rewired(term, Coefficient::ratio(1, 2), &[(y, a.opposite()), (w, c.opposite())]);

        let generators = [
            Item::atom(Atom::Generator, vec![m, n, a.opposite(), b]),
            Item::atom(Atom::Generator, vec![m.opposite(), n.opposite(), c.opposite(), d]),
        ];
        let tensors = rewired(term, Coefficient::ratio(-1, 2), &[(y, b.opposite()), (w, d.opposite())]);
        vec![scalars, self.with_matrices(tensors, generators)]
    }
}

/// Three spinors in two dimensions are dependent: ⟨XY⟩ Z = ⟨XZ⟩ Y − ⟨YZ⟩ X.
fn schouten(term: &Product, [x, y]: Wedge, z: Leg) -> Vec<Product> {
    let (wedge, outer) = (index(term, x), index(term, z));
    vec![
        rewired(term, Coefficient::ONE, &[(x, wedge), (z, wedge.opposite()), (y, outer)]),
        rewired(term, Coefficient::integer(-1), &[(y, wedge), (z, wedge.opposite()), (x, outer)]),
    ]
}
