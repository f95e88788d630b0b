//! Finds the weights of proposed products of superfields, by their values in components.

use super::lift::{Lifter, Manner, Spelling, spinor_derivatives};
use super::lower::{diagrams, has_strength};
use crate::error::{Error, Result};
use crate::evaluate::Evaluator;
use crate::formula::{Atom, Component, Derivatives, Expr, Item, Meaning, Node, Product, Setting, Wrap};
use crate::reduce::Sum;
use crate::simplify::{Modulo, Vector, through};
use crate::superspace::without_curls;
use crate::term::{Coefficient, Head, Index, Name, Order, Orders, Symbol, Term};

pub(super) struct Fitter<'a> {
    pub evaluator: Evaluator<'a>,
    pub manner: Manner,
    pub modulo: Modulo,
    pub free: Vec<Index>,
}

/// The number of terms, and then of σ's.
pub(super) fn length(terms: &[Product]) -> (usize, usize) {
    let is_sigma = |item: &&Item| matches!(item.as_atom(), Some(Atom::Sigma | Atom::Generator));
    (terms.len(), terms.iter().flat_map(|term| &term.items).filter(is_sigma).count())
}

pub(super) fn component_of(product: &Product, component: Component) -> Product {
    Product::new(Coefficient::ONE, vec![Item::bracket(Wrap::Component(component), product.clone().into())])
}

impl Fitter<'_> {
    pub fn fit(&mut self, expr: &Expr) -> Result<Vec<Product>> {
        let value = self.evaluator.value(expr)?;
        let is_constant = value.terms().iter().flat_map(Term::symbols).all(Symbol::is_constant);
        if is_constant || value.any(|term| term.order() != Order::default()) {
            self.as_superfield(value, expr)
        } else {
            self.as_component(value, expr)
        }
    }

    fn setting(&self) -> Setting<'_> {
        let derivatives = if self.manner == Manner::Covariant { Derivatives::Covariant } else { Derivatives::Partial };
        Setting { scope: self.evaluator.scope, free: &self.free, derivatives }
    }

    pub(super) fn value(&mut self, terms: &[Product]) -> Result<Sum> {
        self.evaluator.sum(&Expr { terms: terms.to_vec() }, Orders::ALL)
    }

    /// With ∇ for ∂, if the manner is covariant.
    pub(super) fn simplified(&mut self, sum: Sum, modulo: Modulo) -> Result<Sum> {
        if self.manner == Manner::Covariant || self.evaluator.uses_equations {
            return Ok(self.evaluator.covariant_form(sum, modulo, &self.free)?.sum);
        }
        Ok(self.evaluator.plain(sum, modulo, false)?.sum)
    }

    /// The products of superfields that these diagrams propose, the simplest first.
    pub(super) fn proposals(&mut self, terms: &[Term], manner: Manner) -> Result<Vec<Product>> {
        let (scope, mut all) = (self.evaluator.scope, Vec::new());
        let has_no_w = |head: Head| match head {
            Head::Curl(symbol, _) => {
                !matches!(scope.meaning(symbol.name()), Some(Meaning::Component(_, multiplet)) if has_strength(&multiplet))
            }
            _ => false,
        };
        for term in diagrams(terms.iter().cloned()) {
            for term in without_curls(&term, has_no_w) {
                let mut product = self.setting().product(&term);
                for item in &mut product.items {
                    self.lift_inside(item)?;
                }
                all.append(
                    &mut Lifter {
                        scope,
                        manner,
                        spelling: Spelling::Fewest,
                        budget: self.evaluator.budget,
                        taken: self.free.clone(),
                    }
                    .products(&product)?,
                );
            }
        }
        self.evaluator.budget.record(all.len())?;
        // A function by itself comes before the same times a field, of which it may be a long sum.
        let is_lone_function = |own: &Product| matches!(&own.items[..], [only] if only.as_atom().is_none());
        all.sort_by_cached_key(|own| (spinor_derivatives(own), !is_lone_function(own)));
        Ok(all)
    }

    /// The argument of a root, a logarithm or an exponential is lifted exactly.
    fn lift_inside(&mut self, item: &mut Item) -> Result<()> {
        let Node::Bracket(wrap, body) = &mut item.node else { return Ok(()) };
        if *wrap == Wrap::Substitute {
            return Err(Error::unplaced(
                "a function that is taken at other arguments has no superfield form",
                "write the function out",
            ));
        }
        let (value, outer) = (self.value(&body.terms)?, std::mem::take(&mut self.free));
        let lifted = self.with_lowest_component(value, Modulo::Nothing, &[]);
        self.free = outer;
        body.terms = lifted?;
        Ok(())
    }

    pub(super) fn values(&mut self, products: &[Product]) -> Result<Vec<Vec<Term>>> {
        products.iter().map(|product| Ok(self.value(std::slice::from_ref(product))?.into_terms())).collect()
    }

    pub(super) fn combination(&self, weights: &Vector, products: &[Product]) -> Vec<Product> {
        weights.iter().map(|(&number, weight)| self.setting().weighted(weight.terms(), &products[number])).collect()
    }

    /// The weights that make the target of these values, and what is left of it.
    pub(super) fn solve(&mut self, values: &[Vec<Term>], target: &Sum, modulo: Modulo) -> Result<(Vector, Sum)> {
        if self.evaluator.uses_equations && self.evaluator.scope.is_gauged() {
            return Err(Error::unplaced(
                "in a gauge theory, superfields cannot be combined with the field equations",
                "leave one of them out",
            ));
        }
        through(values, target.terms(), self.evaluator.kinematics(modulo), self.evaluator.budget)
    }

    /// The superfield with this lowest component. It is made of the `written` products if that is shorter.
    pub(super) fn with_lowest_component(
        &mut self,
        lowest: Sum,
        modulo: Modulo,
        written: &[Product],
    ) -> Result<Vec<Product>> {
        let simplified = self.simplified(lowest.clone(), modulo)?;
        if simplified.is_zero() {
            return Ok(Vec::new());
        }
        let mut products = self.proposals(simplified.terms(), self.manner)?;
        let lowest_of =
            |products: &[Product]| products.iter().map(|own| component_of(own, Component::Lowest)).collect::<Vec<_>>();
        let mut values = self.values(&lowest_of(&products))?;
        let (weights, rest) = self.solve(&values, &lowest, modulo)?;

        // Two ∇'s in another order leave a field strength, which proposes more.
        if !rest.is_zero() {
            let found = self.combination(&weights, &products);
            if self.manner == Manner::Plain || weights.is_empty() {
                return Err(Error::unplaced("no superfield form was found for this", "reduce it in components"));
            }
            // This bounds the number of rounds.
            self.evaluator.budget.spend(self.evaluator.budget.limits.work / 50)?;
            return Ok([found, self.with_lowest_component(rest, modulo, &[])?].concat());
        }

        // A term with more 𝒟's than are needed has not had their algebra used on it.
        let needed = weights.keys().map(|&number| spinor_derivatives(&products[number])).max();
        let written: Vec<Product> =
            written.iter().filter(|own| Some(spinor_derivatives(own)) <= needed).cloned().collect();
        let found = self.combination(&weights, &products);
        if written.is_empty() {
            return Ok(found);
        }

        values.splice(0..0, self.values(&lowest_of(&written))?);
        products.splice(0..0, written);
        let (weights, _) = self.solve(&values, &lowest, modulo)?;
        let as_written = self.combination(&weights, &products);
        Ok(if length(&as_written) < length(&found) { as_written } else { found })
    }

    /// Of what is known to be a superfield.
    pub fn manifest(&mut self, expr: &Expr) -> Result<Vec<Product>> {
        let lowest = self.evaluator.value(&expr.clone().wrapped(Wrap::Component(Component::Lowest)))?;
        self.with_lowest_component(lowest, self.modulo, &self.written(expr))
    }

    /// Its terms that could stand in a result as they are.
    fn written(&self, expr: &Expr) -> Vec<Product> {
        let scope = self.evaluator.scope;
        let is_simple = |item: &Item| match item.as_atom() {
            Some(Atom::Symbol { name, .. }) => {
                matches!(scope.meaning(name), Some(Meaning::Superfield(_) | Meaning::SuperStrength(_)))
                    || name != Name::of('θ') && scope.is_constant(item)
            }
            Some(atom) => atom.name().is_none() && !matches!(atom, Atom::Supercharge | Atom::Nabla | Atom::KahlerNabla),
            None => false,
        };
        let is_distributed = |term: &&Product| {
            term.items.iter().all(is_simple)
                && term.groups().all(|group| group.len() == 1 || group[group.len() - 1].power == 1)
        };
        let unit = |term: &Product| {
            Product::new(
                Coefficient::ONE,
                term.items.iter().map(|item| Item { place: Default::default(), ..item.clone() }).collect(),
            )
        };
        expr.nonzero_terms().filter(is_distributed).map(unit).collect()
    }

    /// A superfield, and then one for each of the spurions θθ, θ̄θ̄ and θθθ̄θ̄.
    fn as_superfield(&mut self, mut rest: Sum, expr: &Expr) -> Result<Vec<Product>> {
        let (scope, written, mut found) = (self.evaluator.scope, self.written(expr), Vec::new());
        for squares in [[false, false], [true, false], [false, true], [true, true]] {
            let order = Order::new(2 * usize::from(squares[0]), 2 * usize::from(squares[1]));
            let spurion = Term { squares, ..Term::one() };
            let mut terms = self.with_lowest_component(
                rest.clone().component(order),
                self.modulo,
                if squares == [false; 2] { &written } else { &[] },
            )?;
            for term in terms.iter_mut().filter(|_| squares != [false; 2]) {
                let mut taken = self.free.clone();
                term.items.iter().for_each(|item| item.clone().each_index(&mut |index| taken.push(*index)));
                let thetas = Setting::new(scope, &taken).product(&spurion);
                term.coefficient = &term.coefficient * &thetas.coefficient;
                term.items.splice(0..0, thetas.items);
            }
            rest = rest.minus(self.value(&terms)?);
            found.append(&mut terms);
        }

        if !self.simplified(rest, self.modulo)?.is_zero() {
            let cause = "this depends on θ in a way that no superfield does, even with the spurions θθ and θ̄θ̄";
            return Err(Error::unplaced(cause, "look for a bare θ, a Q, or a component field beside a superfield"));
        }
        Ok(found)
    }
}
