//! Powers as a textbook prints them: what is divided by stands below a line, and a root's power is a fraction.

use super::latex::Printer;
use super::number::Ratio;
use crate::formula::{Expr, Item, Node, Product, Wrap};
use crate::term::Coefficient;

/// The front of a term, written as one fraction.
#[doc(hidden)]
pub struct Fraction {
    /// With the coefficient, but for its sign.
    pub latex: String,
    /// The positions in the term of the items that it holds. They all commute.
    pub items: Vec<usize>,
}

impl Printer<'_> {
    /// `None` if nothing is divided by, or if the coefficient is a sum or very long.
    #[doc(hidden)]
    pub fn fraction(&self, product: &Product) -> Option<Fraction> {
        let items = &product.items;
        let stands_alone = |at: usize| {
            let is_operand = at > 0 && items[at - 1].is_operator();
            !is_operand
                && !items[at].is_operator()
                && items[at].open_indices().is_empty()
                && items[at].indices.is_empty()
        };
        let below: Vec<usize> = (0..items.len()).filter(|&at| items[at].power < 0 && stands_alone(at)).collect();
        if below.is_empty() {
            return None;
        }

        // The plain letters at the start go above the line, and whatever has an index or a bracket follows the fraction.
        let is_letter = |at: usize| stands_alone(at) && items[at].as_symbol().is_some() && items[at].power > 0;
        let above: Vec<usize> =
            (0..items.len()).filter(|at| !below.contains(at)).take_while(|&at| is_letter(at)).collect();

        let (numerator, denominator, unit) = product.coefficient.as_small()?;
        let number = Ratio::new(numerator.abs(), denominator, unit);
        let (mut top, mut bottom) = (String::new(), String::new());
        number.write_above(&mut top, above.is_empty());
        number.write_below(&mut bottom);
        self.write_factors(&mut top, above.iter().map(|&at| items[at].clone()).collect());

        let divisors: Vec<Item> =
            below.iter().map(|&at| Item { power: -items[at].power, ..items[at].clone() }).collect();
        match &divisors[..] {
            [Item { node: Node::Bracket(Wrap::Plain, sum), power: 1, .. }] if bottom.is_empty() => {
                self.write_sum(&mut bottom, sum);
            }
            _ => self.write_factors(&mut bottom, divisors),
        }
        Some(Fraction { latex: format!(r"\frac{{{top}}}{{{bottom}}}"), items: [above, below].concat() })
    }

    /// After the number that `out` may hold.
    fn write_factors(&self, out: &mut String, items: Vec<Item>) {
        if items.is_empty() {
            return;
        }
        if !out.is_empty() {
            out.push(' ');
        }
        self.write_product(out, &Product::new(Coefficient::ONE, items), true);
    }

    /// (√x)³ as x^{3/2}.
    pub(super) fn write_fractional_power(&self, out: &mut String, base: &Expr, power: i32, degree: u8) {
        let is_letter = base.as_letter().and_then(Item::as_symbol).is_some_and(|(_, is_conjugate)| !is_conjugate);
        let text = self.expr(base);
        if is_letter && !text.contains('^') {
            out.push_str(&format!("{text}^{{{power}/{degree}}}"));
        } else {
            out.push_str(&format!("({text})^{{{power}/{degree}}}"));
        }
    }
}
