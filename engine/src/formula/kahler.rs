//! The geometry of a sigma model, as Wess and Bagger define it:
//!
//! ```text
//! Γ^i_{jk}     = (K⁻¹)^{i l̄} K_{jk l̄}
//! R_{i j̄ k l̄} = K_{ik j̄ l̄} − Γ^m_{ik} K_{m j̄ l̄}
//! 𝒟_m ψ_i     = ∇_m ψ_i + Γ^i_{jk} ∇_m A_j ψ_k
//! ```
//!
//! None of them names its potential, so each has a meaning only where one potential has indices of its space.

use super::{Atom, Expr, Function, FunctionForm, Item, Meaning, Multiplet, MultipletKind, Product, Scope};
use crate::term::{Coefficient, Height, Index, Name, Space};

/// A declared K(Φ_i, Φ_i†).
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Kahler {
    pub name: Name,
    pub space: Space,
    /// The A of Φ.
    pub scalar: Name,
}

impl Kahler {
    pub const CONNECTION: Name = Name::of('Γ');
    pub const CURVATURE: Name = Name::of('R');

    /// With this many derivatives by A and by A*.
    pub fn function(self, form: FunctionForm, [holomorphic, antiholomorphic]: [u8; 2]) -> Function {
        let mut function = Function::new(self.name, form);
        (function.orders[0], function.orders[1]) = (holomorphic, antiholomorphic);
        function
    }

    /// Γ^i_{jk}, or its conjugate.
    pub fn connection(self, barred: bool, indices: [Index; 3]) -> Item {
        let function = Function { barred, ..self.function(FunctionForm::Connection, [3, 0]) };
        Item::atom(Atom::Function(function), indices.into())
    }

    /// Γ or R in derivatives of K. Its summed indices are scratch ones, from the number `spare` on.
    pub fn written_out(self, form: FunctionForm, indices: &[Index], spare: usize) -> Expr {
        let [m, n] = [spare, spare + 1].map(|serial| Index::scratch(self.space, serial));
        let item =
            |form, orders, indices: &[Index]| Item::atom(Atom::Function(self.function(form, orders)), indices.into());
        let derivative = |orders, indices: &[Index]| item(FunctionForm::Lowest, orders, indices);
        let inverse = |indices: &[Index]| item(FunctionForm::InverseMetric, [1, 1], indices);

        let terms = match (form, indices) {
            (FunctionForm::Connection, &[i, j, k]) => {
                vec![Product::new(Coefficient::ONE, vec![inverse(&[i, n]), derivative([2, 1], &[j, k, n])])]
            }
            (FunctionForm::Curvature, &[i, k, j, l]) => {
                let square = vec![inverse(&[m, n]), derivative([2, 1], &[i, k, n]), derivative([1, 2], &[m, j, l])];
                vec![
                    Product::new(Coefficient::ONE, vec![derivative([2, 2], indices)]),
                    Product::new(Coefficient::integer(-1), square),
                ]
            }
            _ => unreachable!("{form:?} with these indices is neither Γ nor R"),
        };
        Expr { terms }
    }
}

impl Scope {
    fn kahler_potentials(&self) -> impl Iterator<Item = Kahler> {
        self.own.iter().filter_map(|(&name, meaning)| {
            let Meaning::Function(declared) = meaning else { return None };
            let first = declared.arguments.first().filter(|first| declared.has_metric() && !first.barred)?;
            Some(Kahler { name, space: first.space?, scalar: first.lowest })
        })
    }

    /// `None` if no potential has indices of this space, or several have.
    pub(crate) fn kahler(&self, space: Space) -> Option<Kahler> {
        let mut fitting = self.kahler_potentials().filter(|kahler| kahler.space == space);
        fitting.next().filter(|_| fitting.next().is_none())
    }

    /// The same, unless the user has given Γ or R a meaning of their own.
    pub(crate) fn kahler_with_letters(&self, space: Space) -> Option<Kahler> {
        let is_free = |name| self.meaning(name).is_none();
        self.kahler(space).filter(|_| is_free(Kahler::CONNECTION) && is_free(Kahler::CURVATURE))
    }

    /// What ∇ means. With no gauge field, the only connection is that of a sigma model.
    #[doc(hidden)]
    pub fn nabla(&self) -> Atom {
        if !self.is_gauged() && self.kahler_potentials().next().is_some() { Atom::KahlerNabla } else { Atom::Nabla }
    }

    /// If the item is the A_i or the ψ_i of a sigma model: its potential, and which component it is.
    pub(crate) fn coordinate(&self, item: &Item) -> Option<(Kahler, usize)> {
        let (name, _) = item.as_symbol()?;
        let internal: Vec<&Index> = item.indices.iter().filter(|index| index.is_internal()).collect();
        let [index] = internal[..] else { return None };
        let kahler = self.kahler(index.space())?;
        let Meaning::Component(_, multiplet) = self.meaning(name)? else { return None };

        let position = multiplet.position(name);
        let is_own = multiplet.kind == MultipletKind::Chiral && multiplet.names[Multiplet::LOWEST] == kahler.scalar;
        if is_own && position != Multiplet::AUXILIARY { Some((kahler, position)) } else { None }
    }

    /// 𝒟_m of such a field, with ∇ or ∂ and Γ.
    pub(crate) fn with_connection(&self, derivative: Index, field: &Item) -> Expr {
        let (Some((kahler, position)), Some((_, barred))) = (self.coordinate(field), field.as_symbol()) else {
            unreachable!("𝒟_m of anything else is a fault")
        };
        let nabla = Item::atom(if self.is_gauged() { Atom::Nabla } else { Atom::Partial }, vec![derivative]);
        let mut terms = vec![Product::new(Coefficient::ONE, vec![nabla.clone(), field.clone()])];

        if position == Multiplet::FERMION {
            let j = self.unused_index(kahler.space, Height::Lower, &field.indices);
            let k = self.unused_index(kahler.space, Height::Lower, &[&field.indices[..], &[j]].concat());
            let mut turned = field.clone();
            let Some(own) = turned.indices.iter_mut().find(|index| index.is_internal()) else {
                unreachable!("a coordinate has an index")
            };
            let connection = kahler.connection(barred, [std::mem::replace(own, k), j, k]);
            let scalar = Item::symbol(kahler.scalar, barred, vec![j]);
            terms.push(Product::new(Coefficient::ONE, vec![connection, nabla, scalar, turned]));
        }
        Expr { terms }
    }
}
