//! From the rules of X|_{… → …} as they are written to values for component fields.

use super::evaluator::Evaluator;
use super::library::lookup;
use super::substitute::{DerivativeRule, Rules};
use super::value::{Template, Value, by_space};
use crate::error::{Error, Result};
use crate::formula::{Atom, Expr, Item, Meaning, Multiplet, MultipletKind, Node, Pattern, Product, Wrap};
use crate::formula::{Scope, TEST_SUPERFIELD};
use crate::reduce::{Sum, multiply, reduce, with_traces};
use crate::rules::Identity;
use crate::rules::colour::size_symbol;
use crate::simplify::{Modulo, simplified};
use crate::superspace::{Species, without_curls};
use crate::term::{Chirality, Coefficient, Factor, Index, Order, Orders, Scratch, Space, Term};
use std::collections::BTreeSet;

impl Evaluator<'_> {
    /// Of the body of a [`Wrap::Substitute`].
    pub fn substitution(&mut self, body: &Expr) -> Result<Vec<Term>> {
        let Some((target, pairs)) = body.terms.split_first() else { unreachable!("an empty substitution is a fault") };
        let mut before = self.sum(&target.clone().into(), Orders::ALL)?;

        let mut rules = Rules::default();
        for pair in pairs.chunks(2) {
            let placed = |error: Error| error.at(pair[0].place);
            if pairs.len() > 2 && self.scope.pattern(&pair[0])?.is_compound() {
                let cause = "a rule for ∇ or for a field strength cannot be used at once with another";
                return Err(Error::input(pair[0].place, cause, r"give each its own bar: (X|_{…})|_{…}"));
            }

            for (field, value) in self.with_indices_of_target(&pair[0], &pair[1], &before).map_err(placed)? {
                self.add_rule(&mut rules, &field, value).map_err(placed)?;
            }
        }
        rules.add_conjugates();

        let sizes: Vec<_> = self.scope.internal_spaces().into_iter().filter_map(Space::size).collect();
        let replaced_sizes: Vec<_> = sizes
            .into_iter()
            .filter_map(|size| Some((size, rules.fields.get(&Species::plain(size_symbol(size)?))?)))
            .collect();
        // Colour has to show all its N's before they are replaced.
        if !replaced_sizes.is_empty() {
            before = with_traces(before.terms(), self.budget)?;
        }
        let after = self.substitute(before.terms(), &rules)?;

        // The indices that are left take that many values from now on.
        for (size, value) in replaced_sizes {
            let has_index =
                after.terms().iter().flat_map(Term::indices).any(|index| index.space().size() == Some(size));
            if let Some(number) = as_size(&value.terms).filter(|_| has_index) {
                self.fixed_sizes.insert((size, number));
            }
        }

        if let Some(journal) = &mut self.journal {
            let written = |inner: Expr| {
                let target = Product::new(Coefficient::ONE, vec![Item::bracket(Wrap::Plain, inner)]);
                vec![Item::bracket(Wrap::Substitute, Expr { terms: [&[target], pairs].concat() })]
            };
            journal.operation(Identity::Substitution, before.terms(), written, &after, &[]);
        }
        Ok(after.into_terms())
    }

    /// A rule for A, where the target has only A_i, is meant for that. Any other rule stays as it is.
    fn with_indices_of_target(
        &self,
        field: &Product,
        value: &Product,
        target: &Sum,
    ) -> Result<Vec<(Product, Product)>> {
        let pattern = self.scope.pattern(field)?;
        let names = [vec![pattern.name], self.scope.family(pattern.name)].concat();
        let held = Species::with_constants_in(target.terms()).into_iter();
        let shapes: BTreeSet<Vec<Space>> =
            held.filter(|species| names.contains(&species.symbol.name())).map(|species| species.spaces).collect();

        let is_bare = !pattern.symbol.indices.iter().any(|index| index.is_internal());
        if !is_bare || shapes.is_empty() || shapes.contains(&Vec::new()) {
            return Ok(vec![(field.clone(), value.clone())]);
        }

        let mut rules = Vec::new();
        for spaces in shapes {
            let indices = Scratch::default().indices(&spaces);
            let (mut field, mut value) = (field.clone(), value.clone());
            if !self.attach(&mut field, &indices, &pattern) || !self.attach(&mut value, &indices, &pattern) {
                let cause = format!("{} has indices here, and it is not clear where its value has them", pattern.name);
                return Err(Error::unplaced(cause, r"write them on both sides of the arrow, as in A_i \to m A_i"));
            }
            rules.push((field, value));
        }
        Ok(rules)
    }

    /// Gives the indices to the replaced field, or else to the term's only field. Returns whether there is one.
    fn attach(&self, term: &mut Product, indices: &[Index], pattern: &Pattern) -> bool {
        if term.coefficient.is_zero() {
            return true;
        }

        let may_carry =
            |item: &&Item| !item.is_operator() && !matches!(item.node, Node::Bracket(wrap, _) if wrap.is_function());
        let has_name = |item: &Item| {
            let is_own = |inner: &&Item| {
                inner.as_symbol().is_some_and(|(name, _)| self.scope.resolve(name, &inner.indices) == pattern.name)
            };
            Expr::from(item.clone()).all_items().iter().any(is_own)
        };
        let positions = |is_wanted: &dyn Fn(&Item) -> bool| -> Vec<usize> {
            (0..term.items.len()).filter(|&at| may_carry(&&term.items[at]) && is_wanted(&term.items[at])).collect()
        };
        let mut carriers = positions(&has_name);
        if carriers.is_empty() {
            carriers = positions(&|item| !self.scope.is_constant(item));
        }

        let [at] = carriers[..] else { return false };
        let carrier = &mut term.items[at];
        match &mut carrier.node {
            _ if carrier.power != 1 || carrier.indices.iter().any(|index| index.is_internal()) => false,
            Node::Atom(Atom::Symbol { name, .. }) => {
                let takes_them = self.scope.takes_any_internal_indices(self.scope.resolve(*name, &carrier.indices));
                carrier.indices.extend(indices);
                takes_them
            }
            Node::Bracket(Wrap::Plain, body) => body.terms.iter_mut().all(|inner| self.attach(inner, indices, pattern)),
            Node::Atom(_) | Node::Bracket(..) => false,
        }
    }

    fn add_rule(&mut self, rules: &mut Rules, field: &Product, value: Product) -> Result<()> {
        let pattern = self.scope.pattern(field)?;
        let bare = Product::new(Coefficient::ONE, [pattern.derivatives, std::slice::from_ref(pattern.symbol)].concat());

        // The user's □A is a number times the engine's, and so is the user's T.
        let weight = self.scope.conventions().weight(&[&bare.items, pattern.generators].concat());
        let mut value = self.sum(&value.into(), Orders::ALL)?.scaled(&Coefficient::ONE.over(&weight));
        for generator in pattern.generators {
            value = self.adjoint_components(value, generator)?;
        }

        if let Some(Meaning::Superfield(multiplet)) = self.scope.meaning(pattern.name) {
            return self.add_superfield(rules, &pattern, &multiplet, value);
        }
        if pattern.is_compound() {
            let left =
                self.sum(&bare.clone().into(), Orders::ALL)?.scaled(&Coefficient::ONE.over(&self.coefficient(&bare)));
            rules.derivatives.push(self.solved_for_highest(&pattern, value.minus(left))?);
            return Ok(());
        }
        let Some(factor) = self.factor(pattern.symbol) else { unreachable!("a pattern holds a field or a superfield") };
        if pattern.derivatives.is_empty() {
            return rules.insert(&factor, value);
        }

        let Some(mut differentiated) = self.plain_product(&bare) else {
            return Err(Error::unplaced("the derivative of a constant is zero", "declare it as a field"));
        };
        rules
            .derivatives
            .push(DerivativeRule { jet: differentiated.factors.swap_remove(0), terms: value.into_terms() });
        Ok(())
    }

    /// The left side of a rule is s H + lower terms, where H is its highest derivative and s = ±1. So H is replaced by
    /// H + s (right side − left side), in which H cancels.
    fn solved_for_highest(&self, pattern: &Pattern, right_minus_left: Sum) -> Result<DerivativeRule> {
        let mut field = Item::symbol(pattern.name, pattern.barred, pattern.symbol.indices.clone());
        let (mut items, sign) = match pattern.contracted_port().filter(|_| pattern.is_of_strength()) {
            // ∇^m v_mn = □v_n − ∂_n ∂^m v_m + …, and ∇^m v_nm is minus that.
            Some(port) => {
                field.indices.retain(|index| !index.meets(pattern.derivatives[0].indices[0]));
                (vec![Item::atom(Atom::Box, Vec::new())], if port == 0 { 1 } else { -1 })
            }
            None => {
                let plain = |item: &Item| match item.as_atom() {
                    Some(Atom::Nabla) => Item::atom(Atom::Partial, item.indices.clone()),
                    Some(_) | None => item.clone(),
                };
                (pattern.derivatives.iter().map(plain).collect(), 1)
            }
        };
        items.push(field);

        let Some(mut highest) = self.plain_product(&Product::new(Coefficient::ONE, items)) else {
            return Err(Error::unplaced("the derivative of a constant is zero", "declare it as a field"));
        };
        highest.coefficient = Coefficient::ONE;
        let jet = highest.factors[0].clone();

        // H can cancel only where no field strength hides it.
        let signed = right_minus_left.scaled(&Coefficient::integer(sign));
        let mut terms: Vec<Term> = signed.terms().iter().flat_map(|term| without_curls(term, |_| true)).collect();
        terms.push(highest);
        Ok(DerivativeRule { jet, terms: reduce(&terms, self.budget)?.into_terms() })
    }

    /// If XᵃTᵃ = M, then Xᵃ = 2 tr TᵃM.
    fn adjoint_components(&self, matrix: Sum, generator: &Item) -> Result<Sum> {
        let [a, row, column] = [0, 1, 2].map(|slot| generator.indices[slot].levelled());
        let times = |sum: &Sum, weight: i64, factor: Factor| {
            multiply(&[sum.terms(), &[Term::of(Coefficient::integer(weight), [factor])]], Orders::ALL, self.budget)
        };

        if !simplified(times(&matrix, 1, Factor::delta(row, column))?, self.budget)?.is_zero() {
            let cause = "an adjoint field is a traceless matrix, and this value has a trace";
            return Err(Error::unplaced(cause, r"subtract the trace, or write the index: A^a \to …"));
        }
        times(&matrix, 2, Factor::colour(a, column, row))
    }

    /// Each component of the superfield is replaced by that component of the value.
    fn add_superfield(&self, rules: &mut Rules, pattern: &Pattern, multiplet: &Multiplet, value: Sum) -> Result<()> {
        let internal = by_space(&pattern.symbol.indices);
        let superfield = reduce(&self.composite(pattern.name, pattern.barred, &internal)?, self.budget)?;
        let scratch = Scratch::avoiding(internal.iter().copied());

        let mut own = Rules::default();
        if multiplet.kind == MultipletKind::Real {
            for (field, new) in self.real_components(multiplet, &value, &internal)? {
                rules.insert(&field, new.clone())?;
                own.insert(&field, new)?;
            }
        }
        for term in superfield
            .terms()
            .iter()
            .filter(|term| term.derivative_count() == 0 && multiplet.kind != MultipletKind::Real)
        {
            let order = term.order();
            let [component] = &self.coefficient_of(&Sum::sorted(vec![term.clone()]), order, scratch)?.into_terms()[..]
            else {
                unreachable!("each term of a superfield holds one component")
            };
            let field = match (&component.factors[..], &component.scalars[..]) {
                ([factor], []) => factor.clone(),
                ([], &[(symbol, 1)]) => self.scope.generic_factor(symbol, &[]),
                _ => unreachable!("a component is a number times one field"),
            };

            let scale = Coefficient::ONE.over(&component.coefficient);
            let new = self.coefficient_of(&value, order, scratch)?.scaled(&scale);
            rules.insert(&field, new.clone())?;
            own.insert(&field, new)?;
        }

        // The other orders in θ follow from those, or the value is not a superfield of this kind.
        own.add_conjugates();
        if self.vanishes(self.substitute(superfield.terms(), &own)?.minus(value), Modulo::Nothing)? {
            return Ok(());
        }
        let kind = match (multiplet.kind, pattern.barred) {
            (MultipletKind::Chiral, false) => "a chiral superfield",
            (MultipletKind::Chiral, true) => "an antichiral superfield",
            (MultipletKind::Vector, _) => "a vector superfield in Wess-Zumino gauge",
            (MultipletKind::Real, _) => "a real superfield",
            (MultipletKind::Linear, _) => "a linear superfield",
            (MultipletKind::Potential, _) => unreachable!("a gauge field is no superfield"),
            (MultipletKind::General, _) => unreachable!("any value is a general superfield"),
        };
        let cause = format!("only {kind} can take the place of {}, and this value is none", pattern.name);
        Err(Error::unplaced(cause, "substitute for its components, or declare it as a general superfield"))
    }

    /// The components of a real superfield that has this value. They mix in its expansion, so the library's formulas,
    /// which are written for a general superfield 𝒰, take them out.
    fn real_components(&self, multiplet: &Multiplet, value: &Sum, internal: &[Index]) -> Result<Vec<(Factor, Sum)>> {
        let (general, scope) = (
            Multiplet::neutral(MultipletKind::General, TEST_SUPERFIELD, self.scope.family(TEST_SUPERFIELD)),
            Scope::default(),
        );
        let (values, mut of_general) = (Default::default(), Rules::default());
        let plain = Evaluator::new(&scope, &values, self.budget);
        // The indices of the value stay free, and are not those of 𝒰.
        let test = Item::symbol(TEST_SUPERFIELD, false, Vec::new());
        let pattern =
            Pattern { derivatives: &[], symbol: &test, name: TEST_SUPERFIELD, barred: false, generators: &[] };
        plain.add_superfield(&mut of_general, &pattern, &general, value.clone())?;
        of_general.add_conjugates();

        let mut components = Vec::new();
        for (position, &name) in multiplet.names.iter().enumerate() {
            let formula = lookup(Template::OfReal(position));
            let Some(field) = self.field(name, false, [&formula.indices, internal].concat().into()) else {
                unreachable!("a component is a field")
            };
            let scale = Coefficient::ONE.over(&self.scope.conventions().component_scale(multiplet.kind, position));
            components.push((field, plain.substitute(&formula.terms, &of_general)?.scaled(&scale)));
        }
        Ok(components)
    }

    /// What multiplies the θ's of this order, up to a number that depends on the order alone. A lone θ or θ̄ is completed
    /// to a square by one with a free index, and both together by θσθ̄.
    fn coefficient_of(&self, sum: &Sum, order: Order, mut scratch: Scratch) -> Result<Sum> {
        let [alpha, dotted] = Chirality::BOTH.map(|chirality| scratch.index(chirality.space()));
        let completion = match (order.theta == 1, order.theta_bar == 1) {
            (true, true) => {
                let sigma = Factor::sigma(scratch.index(Space::Vector), alpha.opposite(), dotted.opposite());
                vec![Factor::theta(alpha), sigma, Factor::theta(dotted)]
            }
            (true, false) => vec![Factor::theta(alpha)],
            (false, true) => vec![Factor::theta(dotted)],
            (false, false) => Vec::new(),
        };

        let full = Order::new(order.theta.next_multiple_of(2), order.theta_bar.next_multiple_of(2));
        let operands = [&[Term::of(Coefficient::ONE, completion)], sum.terms()];
        Ok(multiply(&operands, Orders::only(full), self.budget)?.component(full))
    }
}

impl Rules {
    pub(super) fn insert(&mut self, field: &Factor, value: Sum) -> Result<()> {
        let Some(species) = Species::of(field) else { unreachable!("a field has a species") };
        match self.fields.insert(species, Value::of(field.indices.to_vec(), value.into_terms())) {
            Some(_) => Err(Error::unplaced("this is given two values", "remove one of them")),
            None => Ok(()),
        }
    }
}

/// The number, if a group or a flavour can have it as its size.
fn as_size(value: &[Term]) -> Option<u8> {
    let [number] = value else { return None };
    let (whole, 1, 0) = number.coefficient.as_small()? else { return None };
    u8::try_from(whole).ok().filter(|_| number.diagram() == Term::one())
}
