//! The other common readings of a relation, in each of which it counts as true.

use super::reading::Sides;
use crate::formula::{Atom, Expr, Item, Node, Product, Relation, Scope, Wrap};
use crate::term::{Coefficient, Name};

pub(super) struct Variant {
    pub sides: Sides,
    pub note: &'static str,
}

pub(super) fn variants(left: &Expr, relation: Relation, right: &Expr, scope: &Scope) -> Vec<Variant> {
    let mut variants = Vec::new();
    let mut add = |new_left: Expr, new_right: Expr, note| {
        if (&new_left, &new_right) != (left, right) {
            variants.push(Variant { sides: (new_left, relation, new_right), note });
        }
    };

    let has_superfield =
        |side: &Expr| side.names().into_iter().any(|name| scope.signature(name).is_some_and(|own| own.composite));
    let is_expansion = |side: &Expr| !has_superfield(side) && side.names().contains(&Name::of('θ'));
    for (wrap, note) in [
        (Wrap::AtY, "with the component fields taken at $y$"),
        (Wrap::AtYBar, r"with the component fields taken at $y^\dagger$"),
    ] {
        if has_superfield(left) && is_expansion(right) {
            add(left.clone(), right.clone().wrapped(wrap), note);
        }
    }
    for (there, back, note) in [
        (Wrap::AtY, Wrap::AtYBar, r"with $\theta$ differentiated at fixed $y$"),
        (Wrap::AtYBar, Wrap::AtY, r"with $\theta$ differentiated at fixed $y^\dagger$"),
    ] {
        add(at_fixed(left, there, back), at_fixed(right, there, back), note);
    }
    add(reaching(left), reaching(right), "with each spinor derivative reaching to the end of its term");
    variants
}

/// Applies a change to each term, the innermost first.
fn each_term(expr: &Expr, change: &impl Fn(Product) -> Product) -> Expr {
    let mut changed = expr.clone();
    for term in &mut changed.terms {
        for item in &mut term.items {
            if let Node::Bracket(_, body) = &mut item.node {
                *body = each_term(body, change);
            }
        }
        *term = change(term.clone());
    }
    changed
}

fn bracketed(wrap: Wrap, items: Vec<Item>) -> Item {
    Item::bracket(wrap, Product::new(Coefficient::ONE, items).into())
}

/// To differentiate X at fixed y: go back from y to x, differentiate, and go to y again.
fn at_fixed(expr: &Expr, there: Wrap, back: Wrap) -> Expr {
    each_term(expr, &|term: Product| {
        let mut items = Vec::new();
        for group in term.groups() {
            let mut acted: Vec<Item> = Vec::new();
            for item in group.iter().rev() {
                if matches!(item.as_atom(), Some(atom @ Atom::By { .. }) if atom.acts_on_theta()) {
                    acted = vec![bracketed(there, vec![item.clone(), bracketed(back, acted)])];
                } else {
                    acted.insert(0, item.clone());
                }
            }
            items.append(&mut acted);
        }
        Product { items, ..term }
    })
}

/// 𝒟̄² e^{−V} 𝒟 e^V as 𝒟̄²(e^{−V} 𝒟 e^V).
fn reaching(expr: &Expr) -> Expr {
    each_term(expr, &|mut term: Product| {
        for at in (0..term.items.len()).rev() {
            let is_last_operator =
                term.items[at].as_atom().is_some_and(Atom::acts_on_theta) && !term.items[at + 1].is_operator();
            if is_last_operator && at + 2 < term.items.len() {
                let rest = term.items.split_off(at + 1);
                term.items.push(bracketed(Wrap::Plain, rest));
            }
        }
        term
    })
}
