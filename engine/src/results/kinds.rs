//! A Lagrangian in the order in which a textbook gives its terms.

use super::census::{Census, Kind};
use super::conjugates::{barred_fermions, bars, position_of_conjugate};
use super::factor_order::{in_usual_order, with_derivative_on_the_right};
use super::geometry::{covariant_form, with_connections};
use super::powers::{over_common_denominators, with_tidy_powers};
use super::reduced::{Components, Reduced};
use super::traces::as_traces;
use crate::formula::{Atom, Expr, Product, Scope};
use crate::reduce::Budget;
use crate::simplify::Modulo;
use crate::term::{Name, Term};

/// No one reads more in any order, and finding the conjugates would hold the result up.
const MOST_TERMS: usize = 2_000;

#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Entry {
    pub product: Product,
    /// The same as it is shown, which may be with traces. It can be printed and drawn, but not calculated with.
    pub shown: Product,
    /// Whether its conjugate is to be added.
    pub is_folded: bool,
    /// Its number in the result. A square is made of several terms, and has none.
    pub number: Option<usize>,
}

/// The terms of one kind, those that are folded last.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Block {
    pub kind: Kind,
    pub entries: Vec<Entry>,
}

impl Block {
    /// With one "+ h.c." for all that is folded.
    pub fn expr(&self, form: fn(&Entry) -> &Product) -> Expr {
        let products = |is_folded: bool| {
            self.entries.iter().filter(move |own| own.is_folded == is_folded).map(|own| form(own).clone())
        };
        let [mut expr, folded] =
            [false, true].map(|is_folded| Expr { terms: over_common_denominators(products(is_folded).collect()) });
        if !folded.terms.is_empty() {
            expr.terms.push(folded.plus_conjugate());
        }
        expr
    }
}

/// Multiplets in the order of their declaration, and in each the boson before the fermion. Squares of auxiliary fields
/// stand before their couplings.
fn rank(term: &Term, scope: &Scope) -> impl Ord + use<> {
    let place = |name: Name| (scope.position_of(name), scope.role(name).map(|(_, position)| position), name);
    let symbols = term.elementary_symbols().into_iter().filter(|symbol| !symbol.is_constant());
    let mut places: Vec<_> = symbols.map(|symbol| place(symbol.name())).collect();
    places.sort_unstable();
    places.dedup();

    // The gauge multiplets come first in a sheet, and it is the matter that tells their couplings apart.
    places.reverse();
    (Census::of(term, scope).auxiliary == 1, places)
}

impl Reduced {
    /// `None` for what is no Lagrangian: a result with a free index or a θ. And for one that is very long.
    #[doc(hidden)]
    pub fn by_kinds(&self, budget: &Budget) -> Option<Vec<Block>> {
        self.components()?.by_kinds(budget)
    }
}

impl Components {
    fn by_kinds(&self, budget: &Budget) -> Option<Vec<Block>> {
        let has_theta = |term: &Term| term.order() != Default::default();
        if !self.free.is_empty() || self.sum.terms().len() > MOST_TERMS || self.sum.any(has_theta) {
            return None;
        }

        let (scope, budget) = (&self.scope, &budget.apart(budget.limits));
        let (squares, rest) = self.with_squares(budget);
        let (rest, covariant) = rest.with_geometry(budget);
        let terms = rest.sum.terms();
        let is_covariant = |number: usize| covariant.iter().any(|own| own.is_same_diagram(&terms[number]));
        let mut order: Vec<usize> = (0..terms.len()).collect();
        order.sort_by_cached_key(|&number| rank(&terms[number], scope));

        let square = |product: Product| {
            (Kind::Potential, Entry { shown: product.clone(), product, is_folded: false, number: None })
        };
        let mut entries: Vec<(Kind, Entry)> = squares.into_iter().map(square).collect();
        for number in order {
            // Of two conjugates, the one with the fewer barred fermions is written.
            let key = |at: usize| (barred_fermions(&terms[at]), bars(&terms[at]), at);
            let mirror = position_of_conjugate(terms, &terms[number])
                .filter(|&mirror| mirror != number && is_covariant(mirror) == is_covariant(number));
            if mirror.is_some_and(|mirror| key(mirror) < key(number)) {
                continue;
            }

            let (kind, mut product) = (Census::of(&terms[number], scope).kind(), rest.term(number));
            if kind == Kind::MatterKinetic && mirror.is_none() {
                product = with_derivative_on_the_right(product, self.modulo == Modulo::TotalDerivatives, scope);
            }
            if is_covariant(number) {
                product = covariant_form(&product, scope);
            }
            let number = self.sum.terms().binary_search_by(|own| own.cmp_diagram(&terms[number])).ok();
            let product = with_tidy_powers(in_usual_order(&with_connections(product, scope), scope), scope);
            entries.push((kind, Entry { shown: product.clone(), product, is_folded: mirror.is_some(), number }));
        }

        show_as_traces(&mut entries, scope);
        entries.sort_by_key(|(kind, entry)| (*kind, entry.is_folded));
        let block =
            |run: &[(Kind, Entry)]| Block { kind: run[0].0, entries: run.iter().map(|(_, own)| own.clone()).collect() };
        Some(entries.chunk_by(|one, next| one.0 == next.0).map(block).collect())
    }
}

/// A theory with f's, whose coloured fields are all adjoint, is written in matrices throughout.
fn show_as_traces(entries: &mut [(Kind, Entry)], scope: &Scope) {
    let has_f = |entry: &Entry| {
        Expr::from(entry.product.clone()).all_items().iter().any(|item| item.as_atom() == Some(Atom::Structure))
    };
    if !entries.iter().any(|(_, entry)| has_f(entry)) {
        return;
    }
    let traces: Option<Vec<Product>> = entries.iter().map(|(_, entry)| as_traces(&entry.product, scope)).collect();
    for ((_, entry), shown) in entries.iter_mut().zip(traces.into_iter().flatten()) {
        entry.shown = shown;
    }
}
