//! Tidies the powers and denominators of finished terms.

use crate::formula::{Expr, Item, Node, Product, Scope, Wrap};
use crate::term::{Coefficient, Index};

pub(super) fn with_tidy_powers(term: Product, scope: &Scope) -> Product {
    with_own_summed_letters(with_joined_powers(term), scope)
}

/// √A A⁻¹ as (√A)⁻¹. That holds on every branch, as A = (√A)².
fn with_joined_powers(mut term: Product) -> Product {
    while let Some((root, letter, power)) = joinable(&term.items) {
        term.items[root].power = power;
        term.items.remove(letter);
    }
    term
}

/// The positions of a root of one letter and of a power of that letter, and the root's power for both.
fn joinable(items: &[Item]) -> Option<(usize, usize, i32)> {
    let alone = || (0..items.len()).filter(|&at| at == 0 || !items[at - 1].is_operator());
    alone().find_map(|root| {
        let Node::Bracket(wrap, body) = &items[root].node else { return None };
        let (degree, base) = (wrap.root_degree()?, body.as_letter()?);
        let letter = alone().find(|&at| items[at].node == base.node && items[at].indices.is_empty())?;
        let power = items[letter].power.checked_mul(degree.into())?.checked_add(items[root].power)?;
        Some((root, letter, power))
    })
}

/// (1 + A*_r A_r)⁻¹ ∂A*_r ∂A_r as (1 + A*_s A_s)⁻¹ ∂A*_r ∂A_r.
fn with_own_summed_letters(mut term: Product, scope: &Scope) -> Product {
    let outside = term.open_indices();
    for item in term.items.iter_mut().filter(|item| item.indices.is_empty() && item.open_indices().is_empty()) {
        let mut inside = Vec::new();
        item.each_index(&mut |index| inside.push(*index));
        let mut taken = [outside.clone(), inside.clone()].concat();

        inside.retain(|index| outside.iter().any(|other| other.meets(*index)));
        while let Some(old) = inside.pop() {
            let new = scope.unused_index(old.space(), old.height(), &taken);
            item.each_index(&mut |index: &mut Index| {
                if index.meets(old) {
                    *index = new.at(index.height());
                }
            });
            taken.push(new);
            inside.retain(|index| !index.meets(old));
        }
    }
    term
}

/// The sums that a term divides by, and the rest of it.
fn split(term: &Product) -> (Vec<Item>, Product) {
    let is_divisor = |group: &&[Item]| matches!(group, [Item { node: Node::Bracket(_, sum), power, .. }] if *power < 0 && sum.terms.len() > 1);
    let (divisors, rest): (Vec<&[Item]>, Vec<&[Item]>) = term.groups().partition(is_divisor);
    (divisors.concat(), Product::new(term.coefficient.clone(), rest.concat()))
}

/// Terms that divide by the same sums become one, where the first of them stood.
pub(super) fn over_common_denominators(mut terms: Vec<Product>) -> Vec<Product> {
    let mut joined = Vec::new();
    while !terms.is_empty() {
        let term = terms.remove(0);
        let (divisors, first) = split(&term);
        let shares = |other: &mut Product| !divisors.is_empty() && split(other).0 == divisors;
        let others: Vec<Product> = terms.extract_if(.., shares).map(|other| split(&other).1).collect();
        if others.is_empty() {
            joined.push(term);
            continue;
        }

        // The first number is taken out if that leaves only signs and i's. The sum starts with a plus in any case.
        let is_phase = |own: &Product| {
            let ratio = own.coefficient.over(&first.coefficient);
            let square = &ratio * &ratio;
            &square * &square == Coefficient::ONE
        };
        let common = if others.iter().all(is_phase) {
            first.coefficient.clone()
        } else {
            Coefficient::integer(if first.coefficient.is_negative() { -1 } else { 1 })
        };
        let mut sum = Expr { terms: [vec![first], others].concat() };
        for own in &mut sum.terms {
            own.coefficient = own.coefficient.over(&common);
        }
        joined.push(Product::new(common, [divisors, vec![Item::bracket(Wrap::Plain, sum)]].concat()));
    }
    joined
}
