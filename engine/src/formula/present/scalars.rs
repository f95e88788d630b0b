//! Writes powers of scalars: fields, functions, and the roots, exponentials and logarithms of sums.

use super::{Derivatives, Setting};
use crate::formula::{Atom, Function, FunctionForm, Item, Series, Wrap};
use crate::term::{Coefficient, Composite, POWER_UNIT, Symbol, Term};
use num_integer::Integer;

/// Of a field, a constant or a function.
pub(super) fn atom(symbol: Symbol) -> Atom {
    let Some(derivative) = symbol.function() else {
        return Atom::Symbol { name: symbol.name(), barred: symbol.is_barred() };
    };
    let form = if derivative.inverted { FunctionForm::InverseMetric } else { FunctionForm::Lowest };
    let mut function = Function { barred: derivative.barred, ..Function::new(derivative.function.name, form) };
    function.orders[..derivative.orders.len()].copy_from_slice(&derivative.orders);
    Atom::Function(function)
}

pub(super) fn item(symbol: Symbol, power: i32, setting: Setting) -> Item {
    let Some(composite) = symbol.composite() else { return Item { power, ..Item::atom(atom(symbol), Vec::new()) } };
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
