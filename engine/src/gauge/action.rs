//! How a gauge group acts on fields.
//!
//! For a parameter X, the *rotation* R(X) of a field is
//!
//! ```text
//! column        i g Xᵃ Tᵃ_{ij} φ_j
//! row          −i g Xᵃ φ_j Tᵃ_{ji}
//! adjoint        −g fᵃᵇᶜ Xᵇ φᶜ
//! charge q      i g q X φ,  and −i g q X φ* for its conjugate
//! ```
//!
//! summed over its indices. Then ∇_m = ∂_m + R(v_m), and v_{mn} = ∂_m v_n − ∂_n v_m + R(v_m) v_n.

use crate::error::Result;
use crate::formula::{Choice, Multiplet, Scope, Weight};
use crate::reduce::{Budget, Sum, reduce_each};
use crate::superspace::{differentiate, each_field, without_curl};
use crate::term::{Coefficient, Factor, Head, Index, Name, Slots, Space, Symbol, Symmetry, Term};

/// The factors of X for a gauge multiplet, given its adjoint index if it has one. Together they commute.
pub(crate) type Parameter<'a> = &'a (dyn Fn(&Multiplet, &[Index]) -> Term + Sync);

/// The gauge groups of a scope.
#[derive(Clone, Copy)]
pub(crate) struct Gauge<'a> {
    pub scope: &'a Scope,
    pub budget: &'a Budget,
}

impl Gauge<'_> {
    pub fn weight_term(&self, weight: &Weight) -> Term {
        let Some(name) = weight.constant else { return Term::number(weight.number.clone()) };
        let Some(field) = self.scope.field(name) else { unreachable!("a coupling or a charge stays a constant") };
        Term::power(Symbol::new(name, field), 1).scaled(&weight.number)
    }

    /// The g of a gauge multiplet, as it multiplies the engine's T.
    pub fn coupling(&self, gauging: &Multiplet) -> Term {
        let Some(coupling) = &gauging.coupling else { unreachable!("a gauge multiplet has a coupling") };
        let coupling = self.weight_term(coupling);
        if gauging.group().is_some() { coupling.scaled(&self.scope.conventions().generator_scale()) } else { coupling }
    }

    /// The potential of a gauge multiplet, with its adjoint index if it has one.
    pub fn potential(gauging: &Multiplet, port: Index, adjoint: &[Index]) -> Factor {
        let head = Head::Vector(potential_symbol(gauging), Slots::new(adjoint, Symmetry::None));
        Factor::new(head, &[&[port.levelled()], adjoint].concat())
    }

    /// The terms in which R(X) acts on the field at `position`, for every gauge group. Its derivatives pass X by.
    /// Summed indices from `floor` on are free to use.
    pub fn rotations(&self, term: &Term, position: usize, floor: usize, parameter: Parameter) -> Vec<Term> {
        let field = &term.factors[position];
        let Some(symbol) = field.head.symbol() else { unreachable!("only a field is rotated") };
        let representation = self.scope.representation(symbol.name());
        let (i, minus_i) = (Coefficient::I, -&Coefficient::I);

        let mut terms = Vec::new();
        for gauging in self.scope.gaugings() {
            let coupling = self.coupling(gauging).scaled(&self.scope.conventions().ratio(Choice::Nabla));
            let mut finish = |mut rotated: Term, weight: &Term, adjoint: &[Index]| {
                let x = parameter(gauging, adjoint);
                rotated.factors.extend(x.factors.iter().cloned());
                let numbers = Term { factors: Vec::new(), ..x }.times_plain(&coupling).times_plain(weight);
                rotated = rotated.times_plain(&numbers);
                rotated.gather_scalars();
                rotated.sum_repeated();
                terms.push(rotated);
            };

            for (_, charge) in representation.charges.iter().filter(|(under, _)| *under == gauging.superfield) {
                finish(
                    term.clone(),
                    &self.weight_term(charge).scaled(if symbol.is_barred() { &minus_i } else { &i }),
                    &[],
                );
            }

            let Some(group) = gauging.group() else { continue };
            for (number, slot) in field.internal_slots().enumerate() {
                let outer = field.indices[slot];
                if outer.space().group() != Some(group) {
                    continue;
                }
                let (a, inner) = (Index::summed(Space::Adjoint(group), floor), outer.summed_as(floor + 1));
                let is_antifundamental = representation.slots.get(number).is_some_and(|slot| slot.antifundamental);
                let (weight, generator) = if outer.space() == Space::Adjoint(group) {
                    (Coefficient::integer(-1), Factor::new(Head::Structure, &[outer, a, inner]))
                } else if is_antifundamental != symbol.is_barred() {
                    (minus_i.clone(), Factor::colour(a, inner, outer))
                } else {
                    (i.clone(), Factor::colour(a, outer, inner))
                };

                let mut rotated = term.clone();
                rotated.factors[position].indices[slot] = inner;
                rotated.factors.push(generator);
                finish(rotated, &Term::number(weight), &[a]);
            }
        }
        terms
    }

    /// The terms of R(v_port) on the field at `position`.
    fn connection(&self, term: &Term, position: usize, port: Index) -> Vec<Term> {
        let floor = term.next_serial().max(port.serial().map_or(0, |serial| serial + 1));
        let potential = |gauging: &Multiplet, adjoint: &[Index]| Term {
            factors: vec![Self::potential(gauging, port, adjoint)],
            ..Term::one()
        };
        self.rotations(term, position, floor, &potential)
    }

    pub fn nabla(&self, terms: &[Term], port: Index) -> Result<Sum> {
        reduce_each(terms.len(), self.budget, |n| {
            let mut derived = differentiate(&terms[n], port)?;
            for (term, position) in each_field(&terms[n], 0)? {
                derived.append(&mut self.connection(&term, position, port));
            }
            Ok(derived)
        })
    }

    /// vᵃ_mn, for the indices m, n and a.
    pub fn non_abelian_strength(&self, gauging: &Multiplet, indices: &[Index]) -> Vec<Term> {
        let head = Head::Curl(potential_symbol(gauging), Slots::new(&indices[2..], Symmetry::None));
        self.covariantized(Term::of(Coefficient::ONE, [Factor::new(head, indices)]))
    }

    /// A term with at most one derivative, with ∇ for its ∂, or with the field strength for its curl.
    pub fn covariantized(&self, term: Term) -> Vec<Term> {
        let Some(position) = term.factors.iter().position(|factor| factor.derivative_order() > 0) else {
            return vec![term];
        };
        let mut bare = term.clone();
        let factor = &mut bare.factors[position];
        let slot = if let Head::Curl(symbol, slots) = factor.head {
            factor.head = Head::Vector(symbol, slots);
            0
        } else {
            factor.indices.len() - 1
        };
        let port = factor.indices.remove(slot);

        let mut terms = self.connection(&bare, position, port);
        // No curl of a non-abelian potential is ever kept, since it would be written as the field strength.
        let is_non_abelian = |name: Name| self.scope.gauging_of(name).is_some_and(|gauging| gauging.group().is_some());
        if term.factors[position].head.symbol().is_some_and(|symbol| is_non_abelian(symbol.name())) {
            terms.append(&mut without_curl(term, position));
        } else {
            terms.push(term);
        }
        terms
    }
}

pub(crate) fn potential_symbol(gauging: &Multiplet) -> Symbol {
    Symbol::new(gauging.names[Multiplet::LOWEST], gauging.kind.components()[Multiplet::LOWEST].1)
}
