//! Writes LaTeX that compiles with amsmath and amssymb, and reads back as an equal expression.

use super::implicit::{Chain, find_chain, group_length};
use super::spelling::{Spellings, write_scalar, write_scripts, write_superscript};
use crate::formula::{Atom, Component, Expr, Item, Node, Presented, Product, Scope, Series, Statement, Wrap};
use crate::syntax::number::write_magnitude;
use crate::term::{Accent, Coefficient, Height, Index, IndexKind, Name, Symbol};
use std::fmt::Write;

#[derive(Clone, Copy, Debug)]
pub struct Printer<'a> {
    scope: &'a Scope,
    explicit: bool,
}

impl<'a> Printer<'a> {
    /// Leaves out the spinor indices of chains in standard order.
    pub fn new(scope: &'a Scope) -> Self {
        Printer { scope, explicit: false }
    }

    /// Whether to write every index.
    pub fn explicit(self, explicit: bool) -> Self {
        Printer { explicit, ..self }
    }

    pub fn statement(&self, statement: &Statement) -> String {
        let formula = match statement {
            Statement::Declaration(declaration) => return crate::syntax::declaration::write(declaration),
            Statement::Formula(formula) => formula,
        };
        let mut out = formula.defines.as_ref().map(|defined| self.expr(&defined.expr()) + " := ").unwrap_or_default();
        self.write_sum(&mut out, &formula.first);
        for (relation, side) in &formula.relations {
            let _ = write!(out, " {} ", relation.latex());
            self.write_sum(&mut out, side);
        }
        out
    }

    /// On one line.
    pub fn expr(&self, expr: &Expr) -> String {
        let mut out = String::new();
        self.write_sum(&mut out, expr);
        out
    }

    /// One term of a sum, with its sign: `-x` or `x` if it is the `first`, else `- x` or `+ x`.
    pub fn term(&self, product: &Product, first: bool) -> String {
        let mut out = String::new();
        self.write_product(&mut out, product, first);
        out
    }

    fn write_sum(&self, out: &mut String, expr: &Expr) {
        out.push_str(if expr.terms.is_empty() { "0" } else { "" });
        for (position, term) in expr.terms.iter().enumerate() {
            out.push_str(if position > 0 { " " } else { "" });
            self.write_product(out, term, position == 0);
        }
    }

    fn write_product(&self, out: &mut String, product: &Product, first: bool) {
        let mut spacer = write_coefficient(out, &product.coefficient, first, product.items.is_empty());
        self.write_items(out, &product.items, &mut spacer);
    }

    /// The same as for the product that it stands for, without building an item for each scalar.
    pub(crate) fn write_presented(&self, out: &mut String, term: &Presented, first: bool, known: &mut Spellings) {
        let alone = term.items.is_empty() && term.constants().chain(term.scalar_fields()).next().is_none();
        let mut spacer = write_coefficient(out, &term.coefficient, first, alone);
        let (before, after) = term.items.split_at(term.scalars_at);
        write_scalars(out, term.constants(), known, &mut spacer);
        self.write_items(out, before, &mut spacer);
        write_scalars(out, term.scalar_fields(), known, &mut spacer);
        self.write_items(out, after, &mut spacer);
    }

    fn write_items(&self, out: &mut String, mut items: &[Item], spacer: &mut Spacer) {
        while !items.is_empty() {
            let chain = (!self.explicit).then(|| find_chain(items)).flatten();
            let length = chain.as_ref().map_or_else(|| group_length(items), |chain| chain.length);
            spacer.before(out, length > 1);
            match chain {
                Some(chain) => self.write_chain(out, &items[..length], &chain),
                None if self.is_ambiguous_square(&items[length - 1..]) => {
                    self.write_run(out, &items[..length - 1], None);
                    out.push_str("(D)^2");
                }
                None => self.write_run(out, &items[..length], None),
            }
            items = &items[length..];
        }
    }

    /// `D^2` before a superfield or a bracket would read back as the operator.
    fn is_ambiguous_square(&self, items: &[Item]) -> bool {
        let [square, next, ..] = items else { return false };
        let plain = |item: &Item| match item.node {
            Node::Atom(Atom::Symbol { name, .. }) => {
                !self.scope.signature(name).is_some_and(|signature| signature.composite)
            }
            Node::Atom(atom) => atom != Atom::Covariant,
            Node::Bracket(..) => false,
        };
        let opens_bracket = || find_chain(&items[1..]).is_some_and(|chain| chain.entry.or(chain.exit).is_some());
        square.power == 2 && is_auxiliary(square) && (!plain(next) || opens_bracket())
    }

    fn write_chain(&self, out: &mut String, items: &[Item], chain: &Chain) {
        let is_trace = matches!((chain.entry, chain.exit), (Some(entry), Some(exit)) if exit.is_leading() && entry == exit.opposite());
        let ends: Vec<Index> = chain.entry.into_iter().chain(chain.exit).collect();
        out.push_str(if is_trace {
            r"\mathrm{tr}("
        } else if ends.is_empty() {
            ""
        } else {
            "("
        });
        self.write_run(out, items, Some(chain.entry.map(Index::kind)));
        out.push_str(if ends.is_empty() { "" } else { ")" });
        if !is_trace {
            write_scripts(out, None, &ends);
        }
    }

    /// Items with no space between. In a chain, `chained` holds the kind of index that enters the next item.
    fn write_run(&self, out: &mut String, mut items: &[Item], mut chained: Option<Option<IndexKind>>) {
        while let [item, rest @ ..] = items {
            items = rest;
            let Node::Atom(atom) = item.node else {
                self.write_bracket(out, item);
                continue;
            };
            let hidden = chained.filter(|_| !atom.is_operator());
            let mut indices: smallvec::SmallVec<[Index; 4]> =
                item.indices.iter().copied().filter(|i| hidden.is_none() || !i.is_spinor()).collect();
            let last = item.indices.iter().rev().find(|index| index.is_spinor()).map(|index| index.kind());
            let dotted = last == Some(IndexKind::AntiChiral);
            let mut squared = false;
            let start = out.len();
            match atom {
                Atom::Symbol { name, barred } => self.write_symbol(out, name, barred, &indices, item),
                Atom::Variation(name) => {
                    _ = write!(
                        out,
                        r"\delta_{}",
                        if name.label.is_some() { format!("{{{name}}}") } else { name.to_string() }
                    )
                }
                Atom::Sigma => {
                    let raised = || {
                        item.indices.iter().filter(|index| index.is_spinor()).all(|leg| leg.height() == Height::Upper)
                    };
                    let barred = hidden.map_or_else(raised, |entry| entry == Some(IndexKind::AntiChiral));
                    out.push_str(if barred { r"\bar\sigma" } else { r"\sigma" });
                    if barred && indices.len() == 3 {
                        indices.swap(1, 2);
                    }
                }
                Atom::Generator => out.push_str(if dotted { r"\bar\sigma" } else { r"\sigma" }),
                Atom::Eta => out.push_str(r"\eta"),
                Atom::Epsilon if matches!(indices[..], [a, b] if a.height() != b.height()) => out.push_str(r"\delta"),
                Atom::Epsilon | Atom::LeviCivita => out.push_str(r"\epsilon"),
                Atom::Partial => out.push_str(r"\partial"),
                Atom::Box => out.push_str(r"\Box"),
                Atom::Covariant | Atom::Supercharge => {
                    let spellings =
                        if atom == Atom::Covariant { [r"\mathcal{D}", r"\bar{\mathcal{D}}"] } else { ["Q", r"\bar Q"] };
                    out.push_str(spellings[usize::from(dotted)]);
                    let pairs = |next: &Item| matches!((&indices[..], &next.indices[..]), ([a], [b]) if a.is_leading() && *b == a.opposite());
                    squared = !self.explicit && rest.first().is_some_and(|next| next.node == item.node && pairs(next));
                }
            }
            if squared {
                out.push_str("^2");
                items = &rest[1..];
            } else if !matches!(atom, Atom::Symbol { .. }) {
                write_scripts(out, None, &indices);
            }
            separate(out, start);
            if let Some(entry) = hidden {
                chained = Some(if atom == Atom::Sigma { entry.map(IndexKind::conjugate) } else { last });
            }
        }
    }

    fn write_symbol(&self, out: &mut String, name: Name, barred: bool, shown: &[Index], item: &Item) {
        if item.indices.is_empty() {
            let composite = || self.scope.signature(name).is_some_and(|signature| signature.composite);
            return write_scalar(out, name, barred.then(|| if composite() { r"\dagger" } else { "*" }), item.power);
        }
        let braced = barred && !(name.letter.is_greek() && name.accent == Accent::None);
        out.push_str(if braced {
            r"\bar{"
        } else if barred {
            r"\bar"
        } else {
            ""
        });
        name.write_base(out);
        out.push_str(if braced { "}" } else { "" });
        write_scripts(out, name.label, shown);
    }

    fn write_bracket(&self, out: &mut String, item: &Item) {
        let Node::Bracket(wrap, body) = &item.node else { return };
        let (open, close) = match wrap {
            Wrap::Plain => ("(", ")"),
            Wrap::Conjugate if item.power == 1 => ("(", r")^\dagger"),
            Wrap::Conjugate => ("((", r")^\dagger)"),
            Wrap::Component(Component::D) => ("[", "]_D"),
            Wrap::Component(Component::F) => ("[", "]_F"),
            Wrap::Component(Component::FBar) => ("[", r"]_{\bar F}"),
            Wrap::Component(Component::Lowest) => ("[", "]_0"),
            Wrap::Series(Series::Exp) if item.power == 1 && self.scope.meaning(Name::of('e')).is_none() => ("e^{", "}"),
            Wrap::Series(Series::Sqrt) => (r"\sqrt{", "}"),
            Wrap::Series(series) => {
                let _ = write!(out, r"\{}", series.spelling());
                ("(", ")")
            }
        };
        let start = out.len();
        out.push_str(open);
        separate(out, start);
        self.write_sum(out, body);
        out.push_str(close);
        write_superscript(out, None, item.power);
    }
}

fn is_auxiliary(item: &Item) -> bool {
    matches!(item.node, Node::Atom(Atom::Symbol { name, .. }) if name == Name::of('D'))
}

/// Keeps a letter at `start` from running into a command or script before it.
fn separate(out: &mut String, start: usize) {
    let bytes = out.as_bytes();
    if start > 0 && bytes[start - 1].is_ascii_alphabetic() && bytes.get(start).is_some_and(u8::is_ascii_alphabetic) {
        out.insert(start, ' ');
    }
}

/// What goes between the pieces of a product: a thin space beside a chain or an operator's reach.
enum Spacer {
    AtStart,
    AfterSingle,
    AfterCompound,
}

impl Spacer {
    fn before(&mut self, out: &mut String, compound: bool) {
        match self {
            Spacer::AtStart => {}
            Spacer::AfterSingle if !compound => out.push(' '),
            _ => out.push_str(r"\,"),
        }
        *self = if compound { Spacer::AfterCompound } else { Spacer::AfterSingle };
    }
}

fn write_coefficient(out: &mut String, coefficient: &Coefficient, first: bool, alone: bool) -> Spacer {
    out.push_str(match (coefficient.is_negative(), first) {
        (true, true) => "-",
        (true, false) => "- ",
        (false, true) => "",
        (false, false) => "+ ",
    });
    let start = out.len();
    write_magnitude(out, coefficient, alone);
    if out.len() > start && !alone {
        out.push(' ');
    }
    Spacer::AtStart
}

fn write_scalars(
    out: &mut String,
    scalars: impl Iterator<Item = (Symbol, i32)>,
    known: &mut Spellings,
    spacer: &mut Spacer,
) {
    for scalar in scalars {
        spacer.before(out, false);
        known.write(out, scalar);
    }
}
