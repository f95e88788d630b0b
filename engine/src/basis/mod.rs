//! All independent terms that can be made of some fields.
//!
//! For each field content (`contents`), every way to join its Lorentz ends (`lorentz`) is combined with every way to
//! join its colour ends (`colour`). Those span the terms by the first fundamental theorem of invariant theory.
//! [Sampling](crate::sample) then keeps the simplest independent ones (`members`).

mod colour;
mod complete;
mod contents;
mod express;
mod flavour;
mod letter;
mod lorentz;
mod members;
mod request;
mod sigmas;
mod size;
mod superfields;

pub use express::Expressed;

pub use request::{Extent, Request};
pub use sigmas::sigma_classes;

use crate::calculate::Calculator;
use crate::error::{Error, Result};
use crate::formula::{Declaration, Declared, Expr, Indexed, Item, Product, Representation, Scope, Slot, Statement};
use crate::graph::GraphIndices;
use crate::reduce::Budget;
use crate::term::{Field, Index, Name, Term};
use members::Finder;

#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Basis {
    /// Those that have a term.
    pub contents: Vec<Content>,
    /// Why there is none, if so.
    pub reason: Option<String>,
    pub scope: Scope,
    pub request: Request,
}

#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Content {
    /// Its fields and derivatives, in LaTeX.
    pub name: String,
    pub members: Vec<Member>,
}

#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Member {
    pub product: Product,
    pub indices: GraphIndices,
    /// The symmetries in its flavour indices that count. Its other parts vanish, or are among the other terms.
    pub symmetries: Vec<String>,
    /// Its independent components. `None` if the number of flavours is not given.
    pub count: Option<u64>,
    /// The product at the lowest order in the potentials.
    terms: Vec<Term>,
}

impl Content {
    pub fn count(&self) -> Option<u64> {
        self.members.iter().map(|member| member.count).sum()
    }
}

impl Calculator {
    #[doc(hidden)]
    pub fn basis(&self, request: &Request, budget: &Budget) -> Result<Basis> {
        let letters = request.letters(&self.scope)?;
        let finder = Finder::new(self, request, budget)?;
        if letters.iter().any(|letter| letter.is_superfield) {
            return finder.of_superfields(&letters);
        }
        let (contents, reason) = contents::contents(&letters, request, &self.scope, budget)?;
        finder.basis(&contents, reason)
    }
}

impl Basis {
    pub fn members(&self) -> impl Iterator<Item = &Member> {
        self.contents.iter().flat_map(|content| &content.members)
    }

    pub fn count(&self) -> Option<u64> {
        self.contents.iter().map(Content::count).sum()
    }

    /// The sum of all terms with a new constant before each, after the declarations of those. They are unknowns, unless
    /// they carry the term's flavour indices.
    pub fn ansatz(&self) -> Result<(Vec<Statement>, Expr)> {
        let count =
            u16::try_from(self.members().count()).map_err(|_| Error::limit("an ansatz has at most 65,535 terms"))?;
        let labelled = |letter: char| (1..=count).map(move |label| Name { label: Some(label), ..Name::of(letter) });
        let is_free = |&letter: &char| labelled(letter).all(|name| self.scope.meaning(name).is_none());
        let letter = "cbauzwCBZ"
            .chars()
            .find(is_free)
            .ok_or_else(|| Error::unplaced("no letter is left for the unknowns", "leave c undeclared"))?;

        let (mut unknowns, mut tensors, mut sum) = (Vec::new(), Vec::new(), Expr::default());
        for (name, member) in labelled(letter).zip(self.members()) {
            let mut indices: Vec<Index> = member.product.free_indices();
            indices.retain(|index| self.request.free.iter().all(|free| !free.meets(*index)));
            indices.sort_by_key(|index| index.space());
            let slots = indices.iter().map(|index| Slot { space: index.space(), antifundamental: false }).collect();

            let mut product = member.product.clone();
            product.items.insert(0, Item::symbol(name, false, indices.clone()));
            sum.terms.push(product);
            let list = if indices.is_empty() { &mut unknowns } else { &mut tensors };
            list.push(Indexed { name, indices, representation: Representation { slots, ..Default::default() } });
        }

        const MOST_ON_A_LINE: usize = 1000;
        let lines = |names: Vec<Indexed>, field| -> Vec<Declared> {
            names.chunks(MOST_ON_A_LINE).map(|line| Declared::Fields(line.to_vec(), field)).collect()
        };
        let declared =
            [lines(unknowns, Field::UNKNOWN), lines(tensors, Field { unknown: false, ..Field::UNKNOWN })].concat();
        Ok((
            declared
                .into_iter()
                .map(|declared| Statement::Declaration(Declaration { declared, place: Default::default() }))
                .collect(),
            sum,
        ))
    }
}
