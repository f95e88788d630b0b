//! A drawing: terms side by side, each a row of parts.
//!
//! Two legs or ports of one term are joined when their indices have the same name. So a drawing can hold
//! whatever a formula can, mistakes included.

use egui::Pos2;
use std::sync::atomic::{AtomicUsize, Ordering};
use susygraph_engine::{Atom, Coefficient, Defined, Index, Relation, Warning, Wrap};

/// Tells rows, terms and parts apart while the program runs. It is not saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(pub(super) usize);

impl Id {
    pub fn new() -> Self {
        static NEXT: AtomicUsize = AtomicUsize::new(1);
        Id(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Drawing {
    pub name: Option<Defined>,
    /// Never empty; neither are the terms of a bracket.
    pub terms: Vec<Summand>,
    pub typed: Typed,
}

/// The warnings about the text that a drawing was made from. They hold for as long as it has the same letters.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Typed {
    pub warnings: Vec<Warning>,
    pub letters: Vec<Atom>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Summand {
    pub id: Id,
    /// The relation before this term, which then starts a new side. Never inside a bracket.
    pub relation: Option<Relation>,
    pub coefficient: Coefficient,
    /// A term with no parts is a blank to draw in, and counts for nothing, unless it is a number.
    pub is_number: bool,
    /// From left to right, which is the order that they multiply in.
    pub parts: Vec<Part>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub id: Id,
    /// Where it was put by hand, within its term. Other parts are laid out automatically.
    pub at: Option<Pos2>,
    pub shape: Shape,
    pub indices: Vec<Index>,
    pub power: i32,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Atom(Atom),
    Bracket(Wrap, Vec<Summand>),
}

/// One leg or port.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot {
    pub part: Id,
    pub number: usize,
}

/// A gap between the parts of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Caret {
    pub term: Id,
    pub position: usize,
}

impl Part {
    pub fn new(shape: Shape, indices: Vec<Index>) -> Self {
        Part { id: Id::new(), at: None, shape, indices, power: 1 }
    }

    pub fn atom(&self) -> Option<Atom> {
        match self.shape {
            Shape::Atom(atom) => Some(atom),
            Shape::Bracket(..) => None,
        }
    }

    pub fn wrap(&self) -> Option<Wrap> {
        match self.shape {
            Shape::Atom(_) => None,
            Shape::Bracket(wrap, _) => Some(wrap),
        }
    }

    pub fn is_operator(&self) -> bool {
        self.atom().is_some_and(Atom::is_operator)
    }

    pub fn is_sigma(&self) -> bool {
        matches!(self.atom(), Some(Atom::Sigma | Atom::Generator))
    }

    /// The terms inside a bracket.
    pub fn inner(&self) -> &[Summand] {
        match &self.shape {
            Shape::Bracket(_, terms) => terms,
            Shape::Atom(_) => &[],
        }
    }

    pub fn inner_mut(&mut self) -> &mut [Summand] {
        match &mut self.shape {
            Shape::Bracket(_, terms) => terms,
            Shape::Atom(_) => &mut [],
        }
    }

    pub fn slots(&self) -> impl Iterator<Item = (Slot, Index)> + '_ {
        self.indices.iter().enumerate().map(|(number, &index)| (Slot { part: self.id, number }, index))
    }

    /// The indices that the rest of its term sees.
    pub fn open_indices(&self) -> Vec<Index> {
        if self.atom().is_some() { self.indices.clone() } else { self.item().open_indices() }
    }
}

impl Summand {
    pub fn new(coefficient: Coefficient, parts: Vec<Part>) -> Self {
        Summand { id: Id::new(), relation: None, coefficient, is_number: false, parts }
    }

    pub fn blank() -> Self {
        Summand::new(Coefficient::ONE, Vec::new())
    }

    pub fn is_blank(&self) -> bool {
        self.parts.is_empty() && !self.is_number
    }

    pub fn end(&self) -> Caret {
        Caret { term: self.id, position: self.parts.len() }
    }

    /// This term and all inside it, outer ones first.
    pub fn all_terms(&self) -> Vec<&Summand> {
        std::iter::once(self).chain(self.parts.iter().flat_map(Part::inner).flat_map(Summand::all_terms)).collect()
    }

    /// Every index, at any depth.
    pub fn all_indices(&self) -> Vec<Index> {
        self.all_terms()
            .into_iter()
            .flat_map(|term| &term.parts)
            .flat_map(|part| part.indices.iter().copied())
            .collect()
    }

    pub fn free_indices(&self) -> Vec<Index> {
        let open: Vec<Index> = self.parts.iter().flat_map(Part::open_indices).collect();
        open.iter().copied().filter(|index| open.iter().filter(|other| other.meets(*index)).count() == 1).collect()
    }

    pub fn visit_mut(&mut self, visit: &mut impl FnMut(&mut Summand)) {
        visit(self);
        for term in self.parts.iter_mut().flat_map(Part::inner_mut) {
            term.visit_mut(visit);
        }
    }

    /// Lets its parts be laid out automatically.
    pub fn unpin(&mut self) {
        for part in &mut self.parts {
            part.at = None;
        }
    }

    /// A copy that can stand beside the original.
    pub fn duplicate(&self) -> Summand {
        let mut copy = self.clone();
        copy.visit_mut(&mut |term| {
            term.id = Id::new();
            for part in &mut term.parts {
                part.id = Id::new();
            }
        });
        copy
    }

    /// How many brackets deep it goes.
    pub fn depth(&self) -> usize {
        self.parts.iter().flat_map(Part::inner).map(|term| 1 + term.depth()).max().unwrap_or(0)
    }
}

impl Drawing {
    pub fn blank() -> Self {
        Drawing::of_terms(vec![Summand::blank()])
    }

    /// With no name.
    pub fn of_terms(terms: Vec<Summand>) -> Self {
        Drawing { name: None, terms, typed: Typed::default() }
    }

    pub fn is_blank(&self) -> bool {
        self.name.is_none() && self.terms.iter().all(|term| term.is_blank() && term.relation.is_none())
    }

    pub fn all_terms(&self) -> impl Iterator<Item = &Summand> {
        self.terms.iter().flat_map(Summand::all_terms)
    }

    pub fn term(&self, id: Id) -> Option<&Summand> {
        self.all_terms().find(|term| term.id == id)
    }

    pub fn term_mut(&mut self, id: Id) -> Option<&mut Summand> {
        self.sum_mut(id)?.iter_mut().find(|term| term.id == id)
    }

    /// The sum that this term is one of.
    pub fn sum_mut(&mut self, term: Id) -> Option<&mut Vec<Summand>> {
        fn search(terms: &mut Vec<Summand>, id: Id) -> Option<&mut Vec<Summand>> {
            if terms.iter().any(|term| term.id == id) {
                return Some(terms);
            }
            terms.iter_mut().flat_map(|term| &mut term.parts).find_map(|part| match &mut part.shape {
                Shape::Bracket(_, inner) => search(inner, id),
                Shape::Atom(_) => None,
            })
        }
        search(&mut self.terms, term)
    }

    /// The gap before a part.
    pub fn before(&self, part: Id) -> Option<Caret> {
        self.all_terms().find_map(|term| {
            Some(Caret { term: term.id, position: term.parts.iter().position(|held| held.id == part)? })
        })
    }

    pub fn after(&self, part: Id) -> Option<Caret> {
        self.before(part).map(|caret| Caret { position: caret.position + 1, ..caret })
    }

    pub fn part(&self, id: Id) -> Option<&Part> {
        self.all_terms().flat_map(|term| &term.parts).find(|part| part.id == id)
    }

    pub fn part_mut(&mut self, id: Id) -> Option<&mut Part> {
        let caret = self.before(id)?;
        self.term_mut(caret.term)?.parts.get_mut(caret.position)
    }

    pub fn index(&self, slot: Slot) -> Option<Index> {
        self.part(slot.part)?.indices.get(slot.number).copied()
    }

    /// The bracket that a term stands in.
    pub fn bracket_around(&self, term: Id) -> Option<&Part> {
        self.all_terms().flat_map(|outer| &outer.parts).find(|part| part.inner().iter().any(|inner| inner.id == term))
    }

    /// The outermost term that holds this one.
    pub fn top_term(&self, term: Id) -> Option<&Summand> {
        self.terms.iter().find(|top| top.all_terms().iter().any(|inner| inner.id == term))
    }

    /// Every gap, in reading order.
    pub fn carets(&self) -> Vec<Caret> {
        fn walk(term: &Summand, carets: &mut Vec<Caret>) {
            for position in 0..=term.parts.len() {
                carets.push(Caret { term: term.id, position });
                for inner in term.parts.get(position).map_or(&[][..], Part::inner) {
                    walk(inner, carets);
                }
            }
        }
        let mut carets = Vec::new();
        for term in &self.terms {
            walk(term, &mut carets);
        }
        carets
    }
}
