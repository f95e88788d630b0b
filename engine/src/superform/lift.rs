//! For a product of components, products of superfields whose lowest components span it.

use crate::error::{Error, Result};
use crate::formula::{
    Atom, Expr, Function, FunctionForm, Item, Meaning, Multiplet, MultipletKind, Node, Product, Scope, Series, Weight,
    Wrap,
};
use crate::reduce::Budget;
use crate::term::{Accent, Coefficient, Height, Index, Letter, Name, Space};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Manner {
    /// With 𝒟 and ∂.
    Plain,
    /// With ∇ on what is charged, and e^{2gV} on what is antichiral.
    Covariant,
}

/// D is the lowest component of 𝒟W, and that of 𝒟̄W̄ too.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Spelling {
    /// Enough to span the values.
    Fewest,
    /// Enough for each number of W's and W̄'s.
    Every,
}

/// One operator of a word, or what it ends in.
#[derive(Clone, Copy)]
enum Step {
    /// 𝒟 or 𝒟̄ with a leg of the component. A vector has both, on a σ.
    Open(Space),
    Square(Space),
    /// Either 𝒟 of a contracted pair.
    Paired,
    Superfield,
    /// W, with the component's leg, or as the second of a pair.
    Strength,
    /// σ_{mn}^{αβ} 𝒟_α W_β
    Curl,
}

use Space::{AntiChiral, Chiral};
use Step::{Curl, Open, Paired, Square, Strength, Superfield};

/// The words whose lowest components span this one, each with whether it is taken conjugated.
fn words(kind: MultipletKind, position: usize, is_strength: bool, spelling: Spelling) -> Vec<(Vec<Step>, bool)> {
    let plain = |words: &[&[Step]]| words.iter().map(|word| (word.to_vec(), false)).collect();
    let conjugated = |words: &[&[Step]]| words.iter().map(|word| (word.to_vec(), true)).collect();
    let both = |word: &[Step]| vec![(word.to_vec(), false), (word.to_vec(), true)];
    let vector: &[&[Step]] =
        &[&[Open(Chiral), Open(AntiChiral), Superfield], &[Open(AntiChiral), Open(Chiral), Superfield]];
    let (d, b) = (Square(Chiral), Square(AntiChiral));

    match (kind, position) {
        (MultipletKind::Chiral | MultipletKind::General | MultipletKind::Linear, 0) | (MultipletKind::Real, 3) => {
            plain(&[&[Superfield]])
        }
        (MultipletKind::Chiral | MultipletKind::General | MultipletKind::Linear, 1) | (MultipletKind::Real, 4) => {
            plain(&[&[Open(Chiral), Superfield]])
        }
        (MultipletKind::Chiral, _) | (MultipletKind::General, 3) => plain(&[&[d, Superfield]]),
        (MultipletKind::Vector | MultipletKind::Real, 0) if is_strength => both(&[Curl]),
        (MultipletKind::Vector | MultipletKind::Real, 0) | (MultipletKind::Linear, _) | (MultipletKind::General, 5) => {
            plain(vector)
        }
        (MultipletKind::Vector | MultipletKind::Real, 1) => plain(&[&[Strength]]),
        (MultipletKind::Vector | MultipletKind::Real, 2) if spelling == Spelling::Every => both(&[Paired, Strength]),
        (MultipletKind::Vector | MultipletKind::Real, 2) => plain(&[&[Paired, Strength]]),
        (MultipletKind::Real, _) => both(&[d, Superfield]),
        // ω and κ stand in U with a bar.
        (MultipletKind::General, 2) => conjugated(&[&[Open(AntiChiral), Superfield]]),
        (MultipletKind::General, 4) => plain(&[&[b, Superfield]]),
        (MultipletKind::General, 6) => {
            conjugated(&[&[Open(AntiChiral), d, Superfield], &[d, Open(AntiChiral), Superfield]])
        }
        (MultipletKind::General, 7) => plain(&[&[Open(Chiral), b, Superfield], &[b, Open(Chiral), Superfield]]),
        (MultipletKind::General, _) => {
            plain(&[&[d, b, Superfield], &[b, d, Superfield], &[Paired, b, Paired, Superfield]])
        }
        (MultipletKind::Vector | MultipletKind::Potential, _) => {
            unreachable!("a {kind:?} multiplet has no such superfield component")
        }
    }
}

pub(crate) struct Lifter<'a> {
    pub scope: &'a Scope,
    pub manner: Manner,
    pub spelling: Spelling,
    pub budget: &'a Budget,
    /// The index names that are in use.
    pub taken: Vec<Index>,
}

impl Lifter<'_> {
    fn fresh(&mut self, space: Space) -> Index {
        let index = self.scope.unused_index(
            space,
            if space.is_internal() { space.usual_height() } else { space.leading_height() },
            &self.taken,
        );
        self.taken.push(index);
        index
    }

    /// Each with the coefficient 1. Brackets are left as they are.
    pub fn products(&mut self, product: &Product) -> Result<Vec<Product>> {
        let before = self.taken.len();
        product.items.iter().for_each(|item| item.clone().each_index(&mut |index| self.taken.push(*index)));

        let mut all = vec![Vec::new()];
        for group in product.groups() {
            let Some((item, derivatives)) = group.split_last() else { unreachable!("a group is never empty") };
            let ways = self.ways(derivatives, item)?;
            self.budget.record(all.len() * ways.len())?;
            all = all
                .iter()
                .flat_map(|known: &Vec<Item>| ways.iter().map(move |way| [&known[..], way].concat()))
                .collect();
        }
        self.taken.truncate(before);
        Ok(all.into_iter().map(|items| Product::new(Coefficient::ONE, items)).collect())
    }

    fn ways(&mut self, derivatives: &[Item], item: &Item) -> Result<Vec<Vec<Item>>> {
        let stranger = |name: Name| {
            Error::unplaced(
                format!("{name} is in no superfield"),
                r"make it a component, as in S : chiral superfield (\phi, \chi, G)",
            )
        };
        let (name, barred) = match item.node {
            Node::Atom(Atom::Symbol { name, barred }) if !self.scope.is_constant(item) => {
                (self.scope.resolve(name, &item.indices), barred)
            }
            Node::Atom(Atom::Function(function)) => return Ok(vec![vec![self.function(function, item)?]]),
            Node::Atom(_) | Node::Bracket(..) => return Ok(vec![vec![item.clone()]]),
        };
        let Some(Meaning::Component(_, multiplet)) =
            self.scope.meaning(name).filter(|_| self.scope.has_superfield(name))
        else {
            return Err(stranger(name));
        };

        // The indices that the superfield has too.
        let (mut outer, mut own): (Vec<Index>, Vec<Index>) = item.indices.iter().partition(|index| index.is_internal());
        outer.splice(0..0, multiplet.lorentz.and_then(|_| own.pop()));
        let field = Field { multiplet: &multiplet, own, outer, derivatives };

        let mut ways = Vec::new();
        for (word, is_conjugated) in
            words(multiplet.kind, multiplet.position(name), field.own.len() == 2, self.spelling)
        {
            ways.push(self.spelled(&field, &word, barred != is_conjugated)?);
        }
        Ok(match (item.power, &mut ways[..]) {
            (1, _) => ways,
            (power, [way]) if way.len() == 1 => vec![vec![Item { power, ..way[0].clone() }]],
            (power, [way]) => vec![vec![Item {
                power,
                ..Item::bracket(Wrap::Plain, Product::new(Coefficient::ONE, way.clone()).into())
            }]],
            (power @ 2.., _) => {
                let copies = vec![Item { power: 1, ..item.clone() }; power as usize];
                let all = self.products(&Product::new(Coefficient::ONE, copies))?;
                all.iter()
                    .flat_map(|own| own.items.clone())
                    .for_each(|mut own| own.each_index(&mut |index| self.taken.push(*index)));
                all.into_iter().map(|own| own.items).collect()
            }
            _ => {
                return Err(Error::unplaced(
                    format!("an inverse power of {name} has no superfield form"),
                    "multiply through by it",
                ));
            }
        })
    }

    fn function(&self, function: Function, item: &Item) -> Result<Item> {
        let Some(Meaning::Function(declared)) = self.scope.meaning(function.name) else {
            unreachable!("a function keeps its meaning")
        };
        if function.form != FunctionForm::Lowest
            || declared.arguments.iter().any(|argument| argument.name == argument.lowest)
        {
            let cause = format!(
                "{} stands here as an inverse, or is a function of fields that are in no superfield",
                function.name
            );
            return Err(Error::unplaced(
                cause,
                "keep the auxiliary fields, and declare it as a function of superfields",
            ));
        }
        Ok(Item {
            node: Node::Atom(Atom::Function(Function { form: FunctionForm::Superfield, ..function })),
            ..item.clone()
        })
    }

    /// One word on one superfield. With `barred`, both are conjugated.
    fn spelled(&mut self, field: &Field, word: &[Step], barred: bool) -> Result<Vec<Item>> {
        let (superfield, side) =
            (field.multiplet.superfield, |space: Space| if barred { space.conjugate() } else { space });
        let is_charged = self.manner == Manner::Covariant && self.scope.is_charged(superfield, &field.outer);
        let operator = |index: Index| {
            Item::atom(
                if is_charged && index.space() == Chiral { Atom::SuperNabla } else { Atom::Covariant },
                vec![index],
            )
        };

        let (mut items, legs) = self.with_spinor_legs(field, side(Chiral));
        let covariant = |item: &Item| {
            if item.as_atom() == Some(Atom::Nabla) {
                Item::atom(Atom::SuperNabla, item.indices.clone())
            } else {
                item.clone()
            }
        };
        items.extend(field.derivatives.iter().map(covariant));

        let (mut pair, mut last_leg) = (None, None);
        for &step in word {
            match step {
                Open(space) => {
                    items.extend(legs.iter().find(|leg| leg.space() == side(space)).map(|&leg| operator(leg)))
                }
                Square(space) => items.extend(self.square(side(space)).map(operator)),
                Paired => {
                    let index = match pair {
                        None => *pair.insert(self.fresh(side(Chiral))),
                        Some(first) => Index::opposite(first),
                    };
                    items.push(operator(index));
                }
                Strength => last_leg = Some(pair.map_or_else(|| legs[0], Index::opposite)),
                Curl => {
                    items.push(operator(legs[0]));
                    last_leg = Some(legs[1]);
                }
                Superfield => {}
            }
        }

        let base = match (last_leg, self.strength_of(field.multiplet)) {
            (Some(leg), Some(strength)) => Item::symbol(strength, barred, [&[leg], &field.outer[..]].concat()),
            (leg, _) => {
                if let Some(leg) = leg {
                    items.extend(self.square(side(AntiChiral)).into_iter().chain([leg]).map(operator));
                }
                Item::symbol(superfield, barred && !field.multiplet.kind.is_real(), field.outer.clone())
            }
        };
        let dressed = if is_charged && barred { self.in_chiral_frame(base, superfield)? } else { vec![base] };
        if dressed.len() > 1 && items.last().is_some_and(Item::is_operator) {
            items.push(Item::bracket(Wrap::Plain, Product::new(Coefficient::ONE, dressed).into()));
        } else {
            items.extend(dressed);
        }
        Ok(items)
    }

    /// The σ or σ^{mn} that turns its vector indices into legs, and its legs.
    fn with_spinor_legs(&mut self, field: &Field, side: Space) -> (Vec<Item>, Vec<Index>) {
        let (mut items, mut legs) = (Vec::new(), field.own.clone());
        if matches!(legs[..], [port] if port.is_vector()) {
            let [undotted, dotted] = [Chiral, AntiChiral].map(|space| self.fresh(space).at(Height::Upper));
            items.push(Item::atom(Atom::Sigma, vec![legs[0], undotted, dotted]));
            legs = vec![undotted.opposite(), dotted.opposite()];
        } else if legs.len() == 2 {
            let [first, second] = [(); 2].map(|()| self.fresh(side));
            items.push(Item::atom(Atom::Generator, vec![legs[0], legs[1], first.opposite(), second]));
            legs = vec![first, second.opposite()];
        }
        (items, legs)
    }

    fn square(&mut self, space: Space) -> [Index; 2] {
        let wedge = self.fresh(space);
        [wedge, wedge.opposite()]
    }

    /// The name of its W, if it has one that can be calculated.
    fn strength_of(&self, multiplet: &Multiplet) -> Option<Name> {
        let is_endless =
            multiplet.kind == MultipletKind::Real && multiplet.coupling.is_some() && multiplet.group().is_some();
        let of_gauge_superfield =
            Name { letter: Letter::of('W'), ..multiplet.superfield.as_label_for(MultipletKind::Vector) };
        let names = [of_gauge_superfield, Name { accent: Accent::Calligraphic, ..of_gauge_superfield }];
        names
            .into_iter()
            .find(|&name| !is_endless && self.scope.meaning(name) == Some(Meaning::SuperStrength(multiplet.superfield)))
    }

    /// e^{2gV} to this power: a number for U(1), and else the matrix with these indices.
    fn exponential(&mut self, gauging: &Multiplet, power: &Weight, matrix: &[Index]) -> Item {
        let Some(coupling) = &gauging.coupling else { unreachable!("a gauge multiplet has a coupling") };
        let number = &(&Coefficient::integer(2) * &self.scope.conventions().coupling_scale())
            * &(&coupling.number * &power.number);
        let mut items: Vec<Item> = coupling
            .constant
            .into_iter()
            .chain(power.constant)
            .map(|name| Item::symbol(name, false, Vec::new()))
            .collect();

        let adjoint: Vec<Index> = gauging.group().map(|group| self.fresh(Space::Adjoint(group))).into_iter().collect();
        items.push(Item::symbol(gauging.superfield, false, adjoint.clone()));
        items.extend(adjoint.iter().map(|&a| Item::atom(Atom::Colour, [&[a], matrix].concat())));
        Item::bracket(Wrap::Series(Series::Exp), Product::new(number, items).into())
    }

    /// Φ†e^{2gV} for the conjugate of a column, e^{−2gV}Φ† for that of a row, and tr T e^{−2gV}Φ†e^{2gV} for an adjoint.
    fn in_chiral_frame(&mut self, mut conjugate: Item, superfield: Name) -> Result<Vec<Item>> {
        let (scope, representation) = (self.scope, self.scope.representation(superfield));
        let [plus, minus] = [1, -1].map(|sign| Weight { number: Coefficient::integer(sign), constant: None });
        let first = conjugate.indices.iter().filter(|index| !index.is_internal()).count();
        let (mut before, mut after) = (Vec::new(), Vec::new());

        for gauging in scope.gaugings() {
            for (_, charge) in representation.charges.iter().filter(|(under, _)| *under == gauging.superfield) {
                after.push(self.exponential(gauging, charge, &[]));
            }
            let Some(group) = gauging.group() else { continue };
            for slot in (first..conjugate.indices.len())
                .filter(|&slot| conjugate.indices[slot].space().group() == Some(group))
                .collect::<Vec<_>>()
            {
                if !scope.alphabet().knows(Space::Fundamental(group)) {
                    return Err(Error::unplaced(format!("e^V needs a fundamental index of {group}"), "declare one")
                        .mended_by(format!("i, j, k, l : fundamental index of {group}")));
                }
                let outer = conjugate.indices[slot];
                let inner = self.fresh(outer.space());
                conjugate.indices[slot] = inner;
                if outer.space() == Space::Adjoint(group) {
                    let [i, j, k, l] = [(); 4].map(|()| self.fresh(Space::Fundamental(group)));
                    after.extend([
                        Item::atom(Atom::Colour, vec![outer, i, j]),
                        self.exponential(gauging, &minus, &[j, k]),
                    ]);
                    after.extend([
                        Item::atom(Atom::Colour, vec![inner, k, l]),
                        self.exponential(gauging, &plus, &[l, i]),
                    ]);
                } else if representation.slots.get(slot - first).is_some_and(|own| own.antifundamental) {
                    before.push(self.exponential(gauging, &minus, &[outer, inner]));
                } else {
                    after.push(self.exponential(gauging, &plus, &[inner, outer]));
                }
            }
        }
        Ok([before, vec![conjugate], after].concat())
    }
}

/// A component as it stands in a product.
struct Field<'a> {
    multiplet: &'a Multiplet,
    /// Its own Lorentz indices, and those that it has from its superfield.
    own: Vec<Index>,
    outer: Vec<Index>,
    derivatives: &'a [Item],
}

/// How many 𝒟's and ∇'s with a spinor index it has, which is how complicated it counts as.
pub(super) fn spinor_derivatives(product: &Product) -> usize {
    let is_counted =
        |item: &&Item| item.as_atom().is_some_and(Atom::is_spinor_derivative) && item.indices[0].is_spinor();
    Expr::from(product.clone()).all_items().into_iter().filter(is_counted).count()
}
