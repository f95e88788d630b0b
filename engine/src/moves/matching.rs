//! Finds a product in a term, with its fields and its indices as variables.
//!
//! A match is only a proposal. It ignores the order of fermions and the heights of indices, and nothing says that an
//! equation stays true for other fields. [Lemmas](super::lemmas) have each one checked.

use super::splice::names_in;
use crate::error::Place;
use crate::formula::{Atom, Expr, Item, Meaning, Node, Product, Scope, Wrap};
use crate::term::{Index, Name, permutations};

/// Like fields match in many orders, which mostly give the same line.
const MOST_MATCHES: usize = 48;

/// What a field of the pattern stands for: another field, perhaps with more derivatives and internal indices.
#[derive(Clone, PartialEq)]
struct Stand {
    name: Name,
    barred: bool,
    derivatives: Vec<(Node, Vec<Index>)>,
    extra: Vec<Index>,
}

#[derive(Clone, Default)]
pub(super) struct Match {
    /// The factor of the term that each factor of the pattern is.
    pub site: Vec<usize>,
    /// By the pattern's name and bar.
    fields: Vec<((Name, bool), Stand)>,
    indices: Vec<(Index, Index)>,
}

pub(super) fn matches(pattern: &Product, term: &Product, scope: &Scope) -> Vec<Match> {
    Match::default().in_product(pattern, term, scope)
}

impl Match {
    fn in_product(self, pattern: &Product, term: &Product, scope: &Scope) -> Vec<Match> {
        let mut found = vec![Match { site: Vec::new(), ..self }];
        for wanted in pattern.groups() {
            let mut longer = Vec::new();
            for known in &found {
                for (at, factor) in term.groups().enumerate().filter(|(at, _)| !known.site.contains(at)) {
                    let site = [&known.site[..], &[at]].concat();
                    let fitting = known.clone().in_factor(wanted, factor, scope).into_iter();
                    longer.extend(fitting.map(|own| Match { site: site.clone(), ..own }));
                }
            }
            longer.truncate(8 * MOST_MATCHES);
            found = longer;
        }
        found.truncate(MOST_MATCHES);
        found
    }

    /// The pattern's operators are the outer ones. Any further derivatives belong to the field.
    fn in_factor(self, pattern: &[Item], factor: &[Item], scope: &Scope) -> Vec<Match> {
        let ([wanted_operators @ .., wanted], [operators @ .., item]) = (pattern, factor) else { return Vec::new() };
        let Some((outer, inner)) = operators.split_at_checked(wanted_operators.len()) else { return Vec::new() };
        let is_derivative = |own: &Item| matches!(own.as_atom(), Some(Atom::Partial | Atom::Box | Atom::Nabla));
        if wanted.power != item.power || !inner.iter().all(is_derivative) {
            return Vec::new();
        }

        let mut known = self;
        for (wanted, operator) in wanted_operators.iter().zip(outer) {
            let Some(next) = known.in_operator(wanted, operator) else { return Vec::new() };
            known = next;
        }

        match (&wanted.node, &item.node) {
            (Node::Atom(Atom::Symbol { .. }), Node::Atom(Atom::Symbol { .. })) => {
                known.in_field(wanted, item, inner, scope)
            }
            _ if !inner.is_empty() => Vec::new(),
            (Node::Atom(own), Node::Atom(far)) if own == far => known.in_any_order(&wanted.indices, &item.indices),
            (Node::Bracket(own, wanted), Node::Bracket(far, body)) if own == far => {
                known.in_bracket(*own, wanted, body, scope)
            }
            (Node::Atom(_) | Node::Bracket(..), _) => Vec::new(),
        }
    }

    fn in_operator(self, pattern: &Item, operator: &Item) -> Option<Match> {
        match (pattern.as_atom()?, operator.as_atom()?) {
            (Atom::Variation(own), Atom::Variation(name)) => {
                self.with_field((own, false), Stand { name, barred: false, derivatives: Vec::new(), extra: Vec::new() })
            }
            (own, far) if own == far => self.with_indices(&pattern.indices, &operator.indices),
            _ => None,
        }
    }

    fn in_field(self, pattern: &Item, item: &Item, derivatives: &[Item], scope: &Scope) -> Vec<Match> {
        let (Some(variable), Some((name, barred))) = (pattern.as_symbol(), item.as_symbol()) else { return Vec::new() };
        if scope.anticommutes(pattern) != scope.anticommutes(item) {
            return Vec::new();
        }

        // An equation for ψ is tried for ψ^a too.
        let is_neutral = !pattern.indices.iter().any(|index| index.is_internal());
        let (extra, shared): (Vec<Index>, _) = item.indices.iter().partition(|index| is_neutral && index.is_internal());
        let derivatives = derivatives.iter().map(|own| (own.node.clone(), own.indices.clone())).collect();
        match self.with_field(variable, Stand { name, barred, derivatives, extra }) {
            Some(known) => known.in_any_order(&pattern.indices, &shared),
            None => Vec::new(),
        }
    }

    fn in_bracket(self, wrap: Wrap, pattern: &Expr, body: &Expr, scope: &Scope) -> Vec<Match> {
        if pattern.terms.len() != body.terms.len() {
            return Vec::new();
        }

        let mut found = vec![self.mirrored_if(wrap == Wrap::Conjugate)];
        for (wanted, term) in pattern.terms.iter().zip(&body.terms) {
            if wanted.coefficient != term.coefficient || wanted.groups().count() != term.groups().count() {
                return Vec::new();
            }
            // The indices that are summed in a term of a bracket are its own.
            let free = wanted.free_indices();
            let is_free = |(own, _): &(Index, Index)| free.iter().any(|index| index.meets(*own));
            let mut next = Vec::new();
            for outer in found {
                let visible =
                    Match { indices: outer.indices.iter().copied().filter(is_free).collect(), ..outer.clone() };
                for mut inner in visible.in_product(wanted, term, scope) {
                    inner.indices.retain(is_free);
                    inner.indices.splice(0..0, outer.indices.iter().copied());
                    next.push(inner);
                }
            }
            next.truncate(MOST_MATCHES);
            found = next;
        }
        found.into_iter().map(|own| own.mirrored_if(wrap == Wrap::Conjugate)).collect()
    }

    fn mirrored_if(mut self, is_mirrored: bool) -> Match {
        for (own, far) in self.indices.iter_mut().filter(|_| is_mirrored) {
            (*own, *far) = (own.conjugate(), far.conjugate());
        }
        self
    }

    /// Most tensors with several indices of one space have a symmetry. The order as written is tried first.
    fn in_any_order(self, pattern: &[Index], indices: &[Index]) -> Vec<Match> {
        const MOST_PERMUTED: usize = 4;
        if indices.len() > MOST_PERMUTED {
            return self.with_indices(pattern, indices).into_iter().collect();
        }

        let mut found = Vec::new();
        permutations(&mut Vec::from_iter(0..indices.len()), 0, &mut |order| {
            let permuted: Vec<Index> = order.iter().map(|&at| indices[at]).collect();
            found.extend(self.clone().with_indices(pattern, &permuted));
        });
        found
    }

    fn with_indices(mut self, pattern: &[Index], indices: &[Index]) -> Option<Match> {
        if !pattern.iter().map(|own| own.space()).eq(indices.iter().map(|own| own.space())) {
            return None;
        }
        for (&own, &far) in pattern.iter().zip(indices) {
            match self.indices.iter().find(|(known, _)| known.meets(own)) {
                Some((_, bound)) if !bound.meets(far) => return None,
                Some(_) => {}
                None => self.indices.push((own, far)),
            }
        }
        Some(self)
    }

    fn with_field(mut self, variable: (Name, bool), stand: Stand) -> Option<Match> {
        match self.fields.iter().find(|(known, _)| *known == variable) {
            Some((_, bound)) if *bound != stand => return None,
            Some(_) => {}
            None => self.fields.push((variable, stand)),
        }
        Some(self)
    }
}

/// Writes the sides of an equation in the fields and indices of a match.
pub(super) struct Instantiation<'a> {
    pub found: &'a Match,
    /// The free indices of the equation.
    pub free: Vec<Index>,
    /// The term that was matched, whose index names are not used for new sums.
    pub term: &'a Product,
    pub scope: &'a Scope,
}

impl Instantiation<'_> {
    pub fn expr(&self, side: &Expr) -> Expr {
        let is_free = |(own, _): &(Index, Index)| self.free.iter().any(|index| index.meets(*own));
        let bound: Vec<(Index, Index)> = self.found.indices.iter().copied().filter(is_free).collect();
        self.sum(side, &bound, &names_in(&self.term.items))
    }

    /// `bound` has the new name and height of each free index.
    fn sum(&self, sum: &Expr, bound: &[(Index, Index)], taken: &[Index]) -> Expr {
        Expr { terms: sum.terms.iter().map(|term| self.product(term, bound, taken)).collect() }
    }

    fn product(&self, term: &Product, bound: &[(Index, Index)], taken: &[Index]) -> Product {
        let (mut names, mut taken, free) = (Vec::new(), taken.to_vec(), term.free_indices());
        let mut summed: Vec<(Index, Index)> = Vec::new();
        for own in term.open_indices() {
            let outer = bound.iter().find(|(known, _)| known.meets(own) && free.contains(&own));
            let partner = summed.iter().find(|(known, _)| known.meets(own));
            let new = match (outer, partner) {
                (Some(&(_, far)), _) => far,
                (None, Some(&(_, far))) => far.at(own.height()),
                (None, None) => self.scope.unused_index(own.space(), own.height(), &taken),
            };
            taken.extend([new, new.conjugate()]);
            summed.push((own, new));
            names.push(new);
        }

        let (mut items, mut names) = (Vec::new(), names.into_iter());
        for item in &term.items {
            let open = item.open_indices();
            let own_names: Vec<Index> = names.by_ref().take(open.len()).collect();
            let mut new = Item { place: Place::default(), ..item.clone() };
            match &mut new.node {
                Node::Bracket(wrap, body) => {
                    let seen = |index: Index| if *wrap == Wrap::Conjugate { index.conjugate() } else { index };
                    let inner: Vec<_> = open.into_iter().map(seen).zip(own_names.into_iter().map(seen)).collect();
                    *body = self.sum(body, &inner, &taken);
                }
                Node::Atom(Atom::Symbol { name, barred }) => {
                    new.indices = own_names;
                    if let Some(stand) = self.stand(*name, *barred) {
                        (*name, *barred) = (stand.name, stand.barred);
                        new.indices.extend(stand.extra);
                        let operator = |(node, indices)| Item { node, indices, power: 1, place: Place::default() };
                        items.extend(stand.derivatives.into_iter().map(operator));
                    }
                }
                Node::Atom(Atom::Variation(name)) => *name = self.stand(*name, false).map_or(*name, |own| own.name),
                Node::Atom(_) => new.indices = own_names,
            }
            items.push(new);
        }
        Product::new(term.coefficient.clone(), items)
    }

    /// A field that the matched side lacks follows its conjugate, or else another field of its multiplet.
    fn stand(&self, name: Name, barred: bool) -> Option<Stand> {
        let fields = &self.found.fields;
        if let Some((_, stand)) = fields.iter().find(|(own, _)| *own == (name, barred)) {
            return Some(stand.clone());
        }

        let follower = |&((own, own_bar), ref stand): &((Name, bool), Stand)| {
            let name = if own == name { stand.name } else { self.partner(own, stand.name, name)? };
            let is_real = self.scope.signature(name)?.real;
            Some(Stand { name, barred: !is_real && (barred != own_bar) != stand.barred, ..stand.clone() })
        };
        let (conjugates, others): (Vec<_>, Vec<_>) = fields.iter().partition(|((own, _), _)| *own == name);
        conjugates.into_iter().chain(others).find_map(follower)
    }

    /// What is to `far` as `name` is to `own`, where those two are in one multiplet.
    fn partner(&self, own: Name, far: Name, name: Name) -> Option<Name> {
        let members = |name: Name| match self.scope.meaning(name)? {
            Meaning::Component(_, multiplet) | Meaning::Superfield(multiplet) => {
                Some([&[multiplet.superfield], &multiplet.names[..]].concat())
            }
            Meaning::Field(..) | Meaning::SuperStrength(_) | Meaning::Function(_) | Meaning::Definition { .. } => None,
        };
        let position = members(own)?.into_iter().position(|member| member == name)?;
        members(far)?.get(position).copied()
    }
}
