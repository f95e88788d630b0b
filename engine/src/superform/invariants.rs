//! The way back from components: the D-terms and F-terms that hold them.

use super::fit::{Fitter, component_of};
use super::lift::Manner;
use super::lower::{Lowerer, antiderivatives, diagrams, has_strength, logarithms};
use crate::error::Result;
use crate::formula::{Atom, Component, Expr, Function, FunctionForm, Item, Meaning, Multiplet, Node, Product, Wrap};
use crate::reduce::Sum;
use crate::simplify::{Modulo, Vector};
use crate::term::{Chirality, Coefficient, Orders, Symbol, Term};

/// What a D-term or an F-term may be made of. The smaller choices are tried first.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    /// No derivative of a function.
    WholeFunctions,
    /// A vector superfield only in W and in e^{2gV}.
    Strengths,
    Potentials,
}

impl Fitter<'_> {
    /// D-terms and F-terms, with a lowest component for what is not supersymmetric.
    pub(super) fn as_component(&mut self, value: Sum, expr: &Expr) -> Result<Vec<Product>> {
        let given = self.simplified(value.clone(), self.modulo)?;
        let (mut found, mut rest) = (Vec::new(), value.clone());
        let has_function = |term: &Term| term.symbols().any(|symbol| symbol.function().is_some());
        for reach in [Reach::WholeFunctions, Reach::Strengths, Reach::Potentials] {
            if given.is_zero() || reach == Reach::WholeFunctions && !given.any(has_function) {
                continue;
            }
            let products = self.invariants(&given, expr, reach)?;
            let values = self.values(&products)?;
            let (mut weights, left) = self.solve(&values, &value, self.modulo)?;

            // Terms that break supersymmetry have to be some of those that were given.
            let breaking = self.simplified(left.clone(), self.modulo)?;
            if breaking.terms().iter().all(|term| given.terms().contains(term))
                && !weights.is_empty()
                && (found.is_empty() || breaking.is_zero())
            {
                self.share_with_conjugates(&mut weights, &products, &values)?;
                (found, rest) = (self.combination(&weights, &products), left);
            }
            let is_last = match reach {
                Reach::WholeFunctions => !found.is_empty() && !breaking.any(has_function),
                Reach::Strengths | Reach::Potentials => self.manner == Manner::Covariant,
            };
            if breaking.is_zero() || is_last {
                break;
            }
        }

        for mut term in self.with_lowest_component(rest, self.modulo, &[])? {
            let count = term
                .items
                .iter()
                .take_while(|item| {
                    item.indices.is_empty() && !item.is_operator() && self.evaluator.scope.is_constant(item)
                })
                .count();
            let fields = Product::new(Coefficient::ONE, term.items.split_off(count));
            term.items.extend(
                component_of(&fields, Component::Lowest).items.into_iter().filter(|_| !fields.items.is_empty()),
            );
            found.push(term);
        }
        Ok(found)
    }

    /// The D-terms, and then the F-terms and their conjugates, that may hold these terms.
    fn invariants(&mut self, given: &Sum, expr: &Expr, reach: Reach) -> Result<Vec<Product>> {
        let (scope, budget) = (self.evaluator.scope, self.evaluator.budget);
        let lowerer = Lowerer { scope, is_deep: reach == Reach::Potentials, budget };
        let (mut chiral, mut antichiral) =
            (lowerer.twice(given.terms(), Chirality::Undotted)?, lowerer.twice(given.terms(), Chirality::Dotted)?);
        let mut whole = lowerer.twice(&chiral, Chirality::Dotted)?;

        for item in expr.all_items() {
            let Node::Bracket(Wrap::Component(component), body) = &item.node else { continue };
            if body.free_indices() == self.free {
                let lowest =
                    self.evaluator.sum(&body.clone().wrapped(Wrap::Component(Component::Lowest)), Orders::ALL)?;
                let own = self.simplified(lowest, Modulo::Nothing)?.into_terms();
                match component {
                    Component::D => whole.extend(own),
                    Component::F => chiral.extend(own),
                    Component::FBar => antichiral.extend(own),
                    Component::Lowest => {}
                }
            }
        }

        for terms in [&mut whole, &mut chiral, &mut antichiral] {
            let scalars = if self.free.is_empty() { given.terms() } else { &[] };
            let more = [antiderivatives(terms, budget)?, logarithms(scalars)?].concat();
            *terms = diagrams(more.into_iter().chain(std::mem::take(terms)));
        }

        let is_differentiated =
            |symbol: Symbol| symbol.function().is_some_and(|own| own.orders.iter().any(|&order| order > 0));
        for terms in [&mut whole, &mut chiral, &mut antichiral].into_iter().filter(|_| reach == Reach::WholeFunctions) {
            terms.retain(|term| !term.symbols().any(is_differentiated));
        }

        let whole_functions = self.whole_functions(given);
        let mut all: Vec<Product> = [whole_functions.clone(), self.proposals(&whole, self.manner)?]
            .concat()
            .iter()
            .map(|own| component_of(own, Component::D))
            .collect();
        for (terms, component) in [(chiral, Component::F), (antichiral, Component::FBar)] {
            // What is antichiral needs no e^{2gV}, and has no covariant derivative.
            let is_underived = |term: &Term| term.factors.iter().all(|factor| factor.derivatives().is_empty());
            let terms: Vec<Term> = terms
                .into_iter()
                .filter(|term| self.manner == Manner::Plain || is_underived(term) || component == Component::F)
                .collect();
            let manner = if component == Component::F { self.manner } else { Manner::Plain };
            for product in [whole_functions.clone(), self.proposals(&terms, manner)?].concat() {
                if self.evaluator.has_chirality_for(component, &product.clone().into())? {
                    all.push(component_of(&product, component));
                }
            }
        }
        Ok(all)
    }

    /// What lowering cannot reach: each function without its derivatives, and the V of a Fayet-Iliopoulos term.
    fn whole_functions(&self, given: &Sum) -> Vec<Product> {
        let (scope, mut items): (_, Vec<Item>) = (self.evaluator.scope, Vec::new());
        for symbol in given.terms().iter().flat_map(Term::symbols).filter(|_| self.free.is_empty()) {
            let item = match (symbol.function(), symbol.is_elementary().then(|| scope.meaning(symbol.name())).flatten())
            {
                (Some(derivative), _) if derivative.function.slots.len() == 0 => {
                    let function = Function {
                        barred: derivative.barred,
                        ..Function::new(derivative.function.name, FunctionForm::Superfield)
                    };
                    Item::atom(Atom::Function(function), Vec::new())
                }
                (_, Some(Meaning::Component(_, multiplet))) if is_abelian_d(&multiplet, symbol) => {
                    Item::symbol(multiplet.superfield, false, Vec::new())
                }
                _ => continue,
            };
            if !items.contains(&item) && scope.validate([&item.clone().into()]).is_ok() {
                items.push(item);
            }
        }
        items.into_iter().map(|item| Product::new(Coefficient::ONE, vec![item])).collect()
    }

    /// Where [X]_F and [X̄]_F̄ are equal, as for WW, each gets half.
    fn share_with_conjugates(
        &mut self,
        weights: &mut Vector,
        products: &[Product],
        values: &[Vec<Term>],
    ) -> Result<()> {
        let is = |number: usize, component| matches!(products[number].items[0].node, Node::Bracket(Wrap::Component(own), _) if own == component);
        let names = |number: usize| Expr::from(products[number].clone()).names();
        for chiral in weights.keys().copied().filter(|&number| is(number, Component::F)).collect::<Vec<_>>() {
            for other in
                (0..products.len()).filter(|&number| is(number, Component::FBar) && names(number) == names(chiral))
            {
                let difference = Sum::sorted(values[chiral].clone()).minus(Sum::sorted(values[other].clone()));
                let is_equal =
                    values[chiral].len() == values[other].len() && self.evaluator.vanishes(difference, self.modulo)?;
                if is_equal && !weights.contains_key(&other) {
                    let half = weights[&chiral].clone().scaled(&Coefficient::ratio(1, 2));
                    weights.extend([(chiral, half.clone()), (other, half)]);
                }
            }
        }
        Ok(())
    }
}

fn is_abelian_d(multiplet: &Multiplet, symbol: Symbol) -> bool {
    has_strength(multiplet)
        && multiplet.representation.slots.is_empty()
        && multiplet.position(symbol.name()) == Multiplet::AUXILIARY
}
