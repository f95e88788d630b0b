//! Whether an expression is covariant under supergauge transformations, as its factors show.
//!
//! Φ transforms with the chiral Λ, Φ† with Λ†, and e^{2gV} turns the one into the other. So each gauged index has a
//! *frame*, and under a U(1) there is a charge in each frame. 𝒟̄ passes Λ by, 𝒟 passes Λ† by, and ∂ passes neither.

use crate::calculate::Calculator;
use crate::formula::{
    Atom, Component, Expr, FunctionForm, Item, Meaning, Multiplet, MultipletKind, Node, Product, Series, Wrap,
};
use crate::reduce::{Budget, Sum};
use crate::term::{Coefficient, Head, Index, Name, Space, Symbol, Term};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Frame {
    Chiral,
    Antichiral,
}

impl Frame {
    fn conjugate_if(self, barred: bool) -> Frame {
        if barred == (self == Frame::Chiral) { Frame::Antichiral } else { Frame::Chiral }
    }
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Frames {
    /// Of the free gauged indices. One that ends on an invariant alone has none yet.
    indices: BTreeMap<Index, Frame>,
    /// Each is a sum of constants, and none is zero.
    charges: BTreeMap<(Name, Frame), Sum>,
}

impl Frames {
    fn has(&self, frame: Frame) -> bool {
        self.indices.values().any(|&own| own == frame) || self.charges.keys().any(|&(_, own)| own == frame)
    }

    fn neutral(self) -> Option<Frames> {
        Some(self).filter(|own| *own == Frames::default())
    }

    /// The one frame that it has.
    pub fn common(&self) -> Option<Frame> {
        [Frame::Chiral, Frame::Antichiral].into_iter().find(|frame| !self.has(frame.conjugate_if(true)))
    }

    fn charge(&mut self, key: (Name, Frame), more: Sum) {
        let total = Sum::total([self.charges.remove(&key).unwrap_or_default(), more]);
        self.charges.extend(Some((key, total)).filter(|(_, total)| !total.is_zero()));
    }

    fn conjugate(self) -> Frames {
        Frames {
            indices: self.indices.into_iter().map(|(index, frame)| (index, frame.conjugate_if(true))).collect(),
            charges: self
                .charges
                .into_iter()
                .map(|((name, frame), charge)| {
                    ((name, frame.conjugate_if(true)), charge.scaled(&Coefficient::integer(-1)))
                })
                .collect(),
        }
    }

    /// `None` if an index gets both frames.
    fn join(&mut self, other: Frames) -> Option<()> {
        for (index, frame) in other.indices {
            if *self.indices.entry(index).or_insert(frame) != frame {
                return None;
            }
        }
        other.charges.into_iter().for_each(|(key, charge)| self.charge(key, charge));
        Some(())
    }
}

/// `None` if it is not covariant, or does not show it.
pub(super) fn frames(expr: &Expr, calculator: &Calculator, budget: &Budget) -> Option<Frames> {
    Reader { calculator, budget, definitions: usize::MAX }.sum(expr)
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    calculator: &'a Calculator,
    budget: &'a Budget,
    /// How many of the definitions are in force.
    definitions: usize,
}

impl Reader<'_> {
    fn gauged<'a>(&'a self, indices: &'a [Index]) -> impl Iterator<Item = Index> + 'a {
        let is_gauged = |index: &Index| {
            index
                .space()
                .group()
                .is_some_and(|group| self.calculator.scope.gaugings().iter().any(|own| own.group() == Some(group)))
        };
        indices.iter().map(|index| index.levelled()).filter(is_gauged)
    }

    fn sum(&self, expr: &Expr) -> Option<Frames> {
        let mut all = expr.nonzero_terms().map(|term| self.product(term));
        let first = all.next().unwrap_or(Some(Frames::default()))?;
        if all.all(|own| own.as_ref() == Some(&first)) { Some(first) } else { None }
    }

    fn product(&self, product: &Product) -> Option<Frames> {
        let mut all = Frames::default();
        for group in product.groups() {
            let (item, operators) = group.split_last()?;
            let (own, operators) = match operators {
                [outer @ .., first, second] if let Some(strength) = self.strength([first, second], item) => {
                    (strength, outer)
                }
                _ => (self.item(item)?, operators),
            };
            let own = operators.iter().rev().try_fold(own, |own, operator| self.operated(operator, own))?;
            all.join(own)?;
        }

        // An invariant hands the frame of one index on to its others.
        let invariants: Vec<&Item> =
            product.items.iter().filter(|item| item.as_atom().is_some_and(|atom| atom.name().is_none())).collect();
        for item in (0..invariants.len()).flat_map(|_| &invariants) {
            if let Some(&frame) = self.gauged(&item.indices).find_map(|index| all.indices.get(&index)) {
                all.join(Frames {
                    indices: self.gauged(&item.indices).map(|index| (index, frame)).collect(),
                    ..Frames::default()
                })?;
            }
        }
        let free = product.free_indices();
        all.indices.retain(|index, _| free.iter().any(|own| own.meets(*index)));
        Some(all)
    }

    /// Of 𝒟̄𝒟̄(e^{−2gV} 𝒟 e^{2gV}) or its conjugate. The bracket changes by 𝒟Λ, which the two 𝒟̄'s kill.
    fn strength(&self, square: [&Item; 2], bracket: &Item) -> Option<Frames> {
        let space_of =
            |item: &Item| Some(item.indices.first()?.space()).filter(|_| item.as_atom() == Some(Atom::Covariant));
        let Node::Bracket(Wrap::Plain, body) = &bracket.node else { return None };
        let [term] = &body.terms[..] else { return None };
        let [inverse, derivative, bridge] = &term.items[..] else { return None };

        let inner = space_of(derivative)?;
        let is_exponential = |item: &Item| matches!(item.node, Node::Bracket(Wrap::Series(Series::Exp), _));
        let is_square = square.iter().all(|outer| space_of(outer) == Some(inner.conjugate()));
        if !is_square || bracket.power != 1 || !is_exponential(inverse) || !is_exponential(bridge) {
            return None;
        }

        // The two have to cancel, and to be made of V alone.
        let are_bridges = [inverse, bridge]
            .iter()
            .all(|item| matches!(&item.node, Node::Bracket(_, exponent) if self.bridge(exponent).is_some()));
        let own = self.product(&Product::new(Coefficient::ONE, vec![inverse.clone(), bridge.clone()]))?;
        let is_matrix_product = 2 * own.indices.len()
            == self.gauged(&inverse.open_indices()).count() + self.gauged(&bridge.open_indices()).count();
        let foreign = Frame::Antichiral.conjugate_if(inner == Space::AntiChiral);
        Some(own).filter(|own| are_bridges && is_matrix_product && own.charges.is_empty() && !own.has(foreign))
    }

    fn operated(&self, operator: &Item, own: Frames) -> Option<Frames> {
        let is_dotted = operator.indices.iter().any(|index| index.space() == Space::AntiChiral);
        let forbidden = match operator.as_atom()? {
            Atom::Covariant if !is_dotted => Frame::Chiral,
            Atom::Covariant | Atom::SuperNabla => Frame::Antichiral,
            Atom::Partial | Atom::Box => return own.neutral(),
            // It is chiral, and in the conjugate representation.
            Atom::By { name, barred, variational: true } if self.calculator.scope.field(name).is_none() => {
                own.neutral()?;
                let mut of_field = self.superfield(name, &operator.indices);
                of_field
                    .charges
                    .values_mut()
                    .for_each(|charge| *charge = charge.clone().scaled(&Coefficient::integer(-1)));
                return Some(if barred { of_field.conjugate() } else { of_field });
            }
            _ => return None,
        };
        Some(own).filter(|own| !own.has(forbidden))
    }

    /// As of a chiral one.
    fn superfield(&self, name: Name, indices: &[Index]) -> Frames {
        let mut own =
            Frames { indices: self.gauged(indices).map(|index| (index, Frame::Chiral)).collect(), ..Frames::default() };
        for (under, charge) in self.calculator.scope.representation(name).charges {
            own.charge(
                (under, Frame::Chiral),
                Sum::sorted(vec![self.calculator.evaluator(self.budget).gauge().weight_term(&charge)]),
            );
        }
        own
    }

    fn item(&self, item: &Item) -> Option<Frames> {
        let scope = &self.calculator.scope;
        let mut own = match &item.node {
            Node::Bracket(Wrap::Plain | Wrap::Spacetime, body) => self.sum(body)?,
            Node::Bracket(Wrap::Conjugate, body) => self.sum(body)?.conjugate(),
            Node::Bracket(Wrap::Series(Series::Exp), body) if let Some(bridge) = self.bridge(body) => bridge,
            // A Fayet-Iliopoulos term is invariant, though V is not.
            Node::Bracket(Wrap::Component(Component::D), body) => {
                let is_fayet_iliopoulos =
                    |term: &Product| term.free_indices().is_empty() && self.bridge(&term.clone().into()).is_some();
                self.sum(&Expr {
                    terms: body.terms.iter().filter(|term| !is_fayet_iliopoulos(term)).cloned().collect(),
                })?
                .neutral()?
            }
            Node::Bracket(Wrap::Substitute, _) => return None,
            Node::Bracket(_, body) => self.sum(body)?.neutral()?,
            Node::Atom(Atom::Symbol { name, barred }) => {
                let own = self.symbol(*name, item)?;
                if *barred { own.conjugate() } else { own }
            }
            Node::Atom(Atom::Function(function)) => {
                let Meaning::Function(declared) = scope.meaning(function.name)? else { return None };
                let is_neutral =
                    |name: Name| scope.acting_on(name, &scope.representation(name).spaces()).next().is_none();
                let is_plain = function.form == FunctionForm::Superfield && self.gauged(&item.indices).next().is_none();
                return (is_plain && declared.arguments.iter().all(|argument| is_neutral(argument.name)))
                    .then(Frames::default);
            }
            Node::Atom(_) => Frames::default(),
        };
        own.charges
            .values_mut()
            .for_each(|charge| *charge = charge.clone().scaled(&Coefficient::integer(item.power.into())));
        own.charges.retain(|_, charge| !charge.is_zero());
        Some(own)
    }

    fn symbol(&self, name: Name, item: &Item) -> Option<Frames> {
        let (scope, own) = (&self.calculator.scope, self.superfield(name, &item.indices));
        match scope.meaning(name)? {
            Meaning::Superfield(multiplet) if multiplet.kind == MultipletKind::Chiral => Some(own),
            Meaning::SuperStrength(vector) if self.calculator.is_vector_superfield(vector) => Some(own),
            Meaning::Superfield(multiplet)
                if multiplet.kind != MultipletKind::Vector && multiplet.coupling.is_none() =>
            {
                own.neutral()
            }
            Meaning::Field(field, _) if field.constant => own.neutral(),
            Meaning::Definition { .. } => {
                let in_force: Vec<_> = self.calculator.definitions().take(self.definitions).collect();
                let number = in_force.iter().rposition(|(defined, _)| defined.name == name)?;
                let (defined, value) = in_force[number];
                let inner = Reader { definitions: number, ..*self }.sum(value)?;

                let [mut from, mut to] =
                    [&defined.indices, &item.indices].map(|indices| self.gauged(indices).collect::<Vec<_>>());
                from.sort_by_key(|index| index.space());
                to.sort_by_key(|index| index.space());
                let indices =
                    from.iter().zip(to).filter_map(|(old, new)| Some((new, *inner.indices.get(old)?))).collect();
                Some(Frames { indices, ..inner })
            }
            _ => None,
        }
    }

    /// Of e^X, if X is a sum of multiples of gauge superfields that turn one frame into the other.
    fn bridge(&self, exponent: &Expr) -> Option<Frames> {
        let (mut own, evaluator) = (Frames::default(), self.calculator.evaluator(self.budget));
        let (scope, free) = (evaluator.scope, exponent.free_indices());
        let mut has_direction: Vec<Space> = Vec::new();
        for term in exponent.nonzero_terms() {
            let (fields, constants): (Vec<Item>, Vec<Item>) =
                term.items.iter().cloned().partition(|item| !scope.is_constant(item));
            let [vector] = &fields[..] else { return None };
            let name = vector.as_symbol().filter(|_| vector.power == 1)?.0;
            let gauging: &Multiplet =
                scope.gaugings().iter().find(|own| own.superfield == name && own.kind == MultipletKind::Vector)?;

            // The multiple of 2gV, with Wess and Bagger's g.
            let Term { coefficient, scalars, factors, .. } =
                evaluator.plain_product(&Product::new(term.coefficient.clone(), constants))?;
            let unit = evaluator
                .gauge()
                .coupling(gauging)
                .scaled(&(&Coefficient::integer(2) * &scope.conventions().coupling_scale()));
            let mut multiple = Term { scalars, ..Term::number(coefficient.over(&unit.coefficient)) };
            unit.scalars.iter().for_each(|&(symbol, power): &(Symbol, i32)| multiple.raise(symbol, -power));

            let generators: Vec<_> = factors.iter().filter(|factor| factor.head != Head::Delta).collect();
            match (gauging.group(), &generators[..]) {
                (None, []) => {
                    own.charge((name, Frame::Antichiral), Sum::sorted(vec![multiple.clone()]));
                    own.charge((name, Frame::Chiral), Sum::sorted(vec![multiple.negated()]));
                }
                (Some(_), [generator])
                    if generator.head == Head::Colour && !has_direction.contains(&generator.indices[1].space()) =>
                {
                    let is_inverse = multiple == Term::one().negated();
                    let (row, column) = (generator.indices[1], generator.indices[2]);
                    let is_in_order = free.iter().position(|index| index.meets(row))?
                        < free.iter().position(|index| index.meets(column))?;
                    if !is_in_order || !is_inverse && multiple != Term::one() {
                        return None;
                    }
                    has_direction.push(row.space());
                    own.indices.extend([
                        (row, Frame::Antichiral.conjugate_if(is_inverse)),
                        (column, Frame::Chiral.conjugate_if(is_inverse)),
                    ]);
                }
                _ => return None,
            }
        }
        // A gauged index that only a δ carries through would need its frame handed on.
        Some(own).filter(|own| own.indices.len() == self.gauged(&free).count())
    }
}
