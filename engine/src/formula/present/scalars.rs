//! Writes powers of scalars: fields, functions, and the roots, exponentials and logarithms of sums.

use super::{Derivatives, Setting};
use crate::formula::Expr;
use crate::formula::{Atom, Function, FunctionForm, Item, Series, Wrap};
use crate::superspace::conjugate_sum;
use crate::term::Index;
use crate::term::{Coefficient, Composite, POWER_UNIT, Symbol, Term};
use num_integer::Integer;

/// Of a field, a constant or a function.
fn atom(symbol: Symbol) -> Atom {
    let Some(derivative) = symbol.function() else {
        return Atom::Symbol { name: symbol.name(), barred: symbol.is_barred() };
    };
    let form = if derivative.inverted { FunctionForm::InverseMetric } else { FunctionForm::Lowest };
    let mut function = Function { barred: derivative.barred, ..Function::new(derivative.function.name, form) };
    function.orders[..derivative.orders.len()].copy_from_slice(&derivative.orders);
    Atom::Function(function)
}

/// A field, a constant or a function. One that is taken at other arguments is written as a substitution: P′|_{A → mA}.
pub(super) fn with_indices(symbol: Symbol, indices: Vec<Index>, setting: Setting) -> Item {
    let item = Item::atom(atom(symbol), indices);
    let Some(derivative) = symbol.function() else { return item };
    let Some(point) = &derivative.point else { return item };

    let taken = item.indices.clone();
    let mut body = Expr::from(item);
    for (number, argument) in derivative.function.arguments.iter().enumerate() {
        // A conjugate follows its field.
        let follows = |earlier: usize| {
            let is_partner = derivative.field(earlier) == derivative.field(number).conjugate_if(true);
            is_partner && conjugate_sum(&point[earlier]) == point[number]
        };
        if (0..number).any(follows) {
            continue;
        }

        let index = argument.space.map(|space| setting.scope.unused_index(space, space.usual_height(), &taken));
        let setting = Setting::new(setting.scope, index.as_slice());
        let named = |term: &Term| term.clone().renamed(argument.index().as_slice(), index.as_slice());
        let value = setting.sum(&point[number].iter().map(named).collect::<Vec<_>>());
        body.terms.push(setting.product(&named(&derivative.own_value(number))));
        body.terms.push(value.into_product());
    }
    Item::bracket(Wrap::Substitute, body)
}

pub(super) fn item(symbol: Symbol, power: i32, setting: Setting) -> Item {
    let Some(composite) = symbol.composite() else {
        return Item { power, ..with_indices(symbol, Vec::new(), setting) };
    };
    // The body of a composite is never rewritten with ∇.
    let setting = Setting { derivatives: Derivatives::Partial, ..setting };

    match composite {
        Composite::Log(body) => Item { power, ..Item::bracket(Wrap::Series(Series::Log), setting.sum(body)) },
        Composite::Exp(body) => {
            let factor = Coefficient::ratio(power.into(), POWER_UNIT.into());
            let exponent: Vec<Term> = body.iter().map(|term| term.clone().scaled(&factor)).collect();
            Item::bracket(Wrap::Series(Series::Exp), setting.sum(&exponent))
        }
        Composite::Power(body) => {
            let common = power.gcd(&POWER_UNIT);
            let mut item = Item::bracket(Wrap::Plain, setting.sum(body));
            // A root beyond the tenth is a root of a root.
            let mut degree = POWER_UNIT / common;
            while let Some(factor) = (2..=10).rev().find(|factor| degree % factor == 0) {
                let wrap = if factor == 2 { Wrap::Series(Series::Sqrt) } else { Wrap::Root(factor as u8) };
                item = Item::bracket(wrap, if degree == POWER_UNIT / common { setting.sum(body) } else { item.into() });
                degree /= factor;
            }
            Item { power: power / common, ..item }
        }
    }
}
