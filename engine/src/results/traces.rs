//! Adjoint fields shown as the matrices X = XᵃTᵃ, in traces of commutators.
//!
//! From [Tᵇ, Tᶜ] = i fᵃᵇᶜ Tᵃ and tr TᵃTᵇ = t δᵃᵇ:
//!
//! ```text
//! fᵃᵇᶜ Xᵇ Yᶜ Tᵃ = −i [X, Y]        Xᵃ Yᵃ = (1/t) tr XY
//! ```
//!
//! So a tree of f's with a field on each leaf is one trace, once it is cut at any line. The first identity needs X or
//! Y to commute, and the cut is chosen so that one of them always does.

use crate::formula::wedges::{chains, upright};
use crate::formula::{Atom, Choice, Expr, Item, Node, Product, Scope, Wrap};
use crate::term::{Coefficient, Index, Space};

/// What hangs from one end of an adjoint line.
enum Matrix {
    /// The factor at this position: a field with its derivatives, or a bracket.
    Leaf(usize),
    /// The f at this position, times the two matrices on its other lines. It is this number times their commutator.
    Commutator(usize, Coefficient, Box<[Matrix; 2]>),
}

impl Matrix {
    fn depth(&self) -> usize {
        match self {
            Matrix::Leaf(_) => 0,
            Matrix::Commutator(_, _, pair) => 1 + pair[0].depth().max(pair[1].depth()),
        }
    }

    /// In writing order.
    fn factors(&self) -> Vec<usize> {
        match self {
            Matrix::Leaf(at) => vec![*at],
            Matrix::Commutator(at, _, pair) => [pair[0].factors(), pair[1].factors(), vec![*at]].concat(),
        }
    }
}

/// One trace, or the matrix that a free index leaves: its matrices, and the σ's between them.
type Run = Vec<Matrix>;

struct Tracer<'a> {
    scope: &'a Scope,
    term: &'a Product,
    factors: Vec<&'a [Item]>,
}

fn adjoint_indices(items: &[Item]) -> Vec<Index> {
    items.iter().flat_map(Item::open_indices).filter(|index| matches!(index.space(), Space::Adjoint(_))).collect()
}

/// `None` for a term that has colour of any other kind.
pub(super) fn as_traces(term: &Product, scope: &Scope) -> Option<Product> {
    let mut groups: Vec<Space> = Vec::new();
    for item in Expr::from(term.clone()).all_items() {
        groups.extend(item.indices.iter().map(|index| index.space()).filter(|space| space.group().is_some()));
    }
    let is_adjoint_alone = groups.iter().all(|&space| space == groups[0] && matches!(space, Space::Adjoint(_)));
    if is_adjoint_alone { Tracer::new(term, scope).product(None) } else { None }
}

impl<'a> Tracer<'a> {
    fn new(term: &'a Product, scope: &'a Scope) -> Self {
        Tracer { scope, term, factors: term.groups().collect() }
    }

    fn is_odd(&self, matrix: &Matrix) -> bool {
        matrix.factors().into_iter().filter(|&at| self.scope.is_odd_product(self.factors[at])).count() % 2 == 1
    }

    fn ends(&self, line: Index) -> impl Iterator<Item = usize> {
        (0..self.factors.len()).filter(move |&at| adjoint_indices(self.factors[at]).iter().any(|own| own.meets(line)))
    }

    /// All that is reached from the line `entry` through the factor `at`. `None` if f's form a loop.
    fn matrix(&self, at: usize, entry: Index, depth: usize) -> Option<Matrix> {
        let lines = adjoint_indices(self.factors[at]);
        if self.factors[at][0].as_atom() != Some(Atom::Structure) {
            return if lines.len() == 1 { Some(Matrix::Leaf(at)) } else { None };
        }
        if depth > self.factors.len() {
            return None;
        }

        // f is cyclic, so its entry can be taken as its first index.
        let slot = lines.iter().position(|line| line.meets(entry))?;
        let branch = |line: Index| self.matrix(self.ends(line).find(|&far| far != at)?, line, depth + 1);
        let mut pair = [branch(lines[(slot + 1) % 3])?, branch(lines[(slot + 2) % 3])?];
        if pair.iter().all(|own| self.is_odd(own)) {
            return None;
        }

        // A fermion comes first, beside the one that it is contracted with. [X, Y] = −[Y, X].
        let rank = |own: &Matrix| (!self.is_odd(own), own.factors()[0]);
        let mut number = -&Coefficient::I;
        if rank(&pair[1]) < rank(&pair[0]) {
            pair.swap(0, 1);
            number = Coefficient::I;
        }
        Some(Matrix::Commutator(at, number, Box::new(pair)))
    }

    /// The two matrices on either side of a line, with the σ's of a chain that leads from one to the other.
    fn cut(&self, line: Index) -> Option<Run> {
        let ends: Vec<usize> = self.ends(line).collect();
        let [one, other] = ends[..] else { return None };
        let mut pair = [self.matrix(one, line, 0)?, self.matrix(other, line, 0)?];
        pair.sort_by_key(|own| (own.depth(), own.factors()[0]));
        let [left, right] = pair;

        let mut between = Vec::new();
        for mut chain in chains(self.term).into_iter().filter(|chain| chain.len() > 2) {
            if right.factors().contains(&chain[0]) {
                chain.reverse();
            }
            if let [first, sigmas @ .., last] = &chain[..]
                && left.factors().contains(first)
                && right.factors().contains(last)
            {
                between.extend(sigmas.iter().map(|&at| Matrix::Leaf(at)));
            }
        }
        Some([left].into_iter().chain(between).chain([right]).collect())
    }

    /// Each tree is cut where its commutators nest least.
    fn traces(&self, mut taken: Vec<usize>) -> Option<Vec<Run>> {
        let mut cuts: Vec<Run> =
            adjoint_indices(&self.term.items).into_iter().filter_map(|line| self.cut(line)).collect();
        cuts.sort_by_key(|run| run.iter().map(Matrix::depth).max());

        let mut traces = Vec::new();
        for run in cuts {
            let factors: Vec<usize> = run.iter().flat_map(Matrix::factors).collect();
            if factors.iter().all(|at| !taken.contains(at)) {
                taken.extend(factors);
                traces.push(run);
            }
        }
        let is_shown = |at: usize| taken.contains(&at) || adjoint_indices(self.factors[at]).is_empty();
        if (0..self.factors.len()).all(is_shown) { Some(traces) } else { None }
    }

    /// The term with its traces. With a `free` index, it is the matrix that the term times Tᵃ is.
    fn product(&self, free: Option<Index>) -> Option<Product> {
        let open = match free {
            Some(line) => Some(self.matrix(self.ends(line).next()?, line, 0)?),
            None => None,
        };
        let in_open: Vec<usize> = open.iter().flat_map(Matrix::factors).collect();
        let traces = self.traces(in_open.clone())?;

        // The factors take their new order first, with its signs.
        let in_traces: Vec<usize> = traces.iter().flatten().flat_map(Matrix::factors).collect();
        let outside: Vec<usize> =
            (0..self.factors.len()).filter(|at| !in_traces.contains(at) && !in_open.contains(at)).collect();
        let order = [&outside[..], &in_traces, &in_open].concat();
        let ordered = upright(self.scope.reordered(self.term, &order));
        let mut factors: Vec<&[Item]> = self.factors.clone();
        for (&at, factor) in order.iter().zip(ordered.groups()) {
            factors[at] = factor;
        }
        let tracer = Tracer { factors, ..*self };

        let mut shown = Product::new(ordered.coefficient.clone(), Vec::new());
        for at in outside {
            tracer.append_closed(&mut shown, at)?;
        }
        for run in &traces {
            let mut inside = Product::new(Coefficient::ONE, Vec::new());
            for matrix in run {
                tracer.append(&mut inside, matrix)?;
            }
            self.append_trace(&mut shown, inside);
        }
        if let Some(matrix) = &open {
            tracer.append(&mut shown, matrix)?;
        }
        Some(shown)
    }

    fn append_trace(&self, shown: &mut Product, mut inside: Product) {
        if let [one, other] = &inside.items[..]
            && one == other
            && one.indices.is_empty()
            && one.open_indices().is_empty()
        {
            inside.items = vec![Item { power: 2, ..one.clone() }];
        }
        let number = std::mem::replace(&mut inside.coefficient, Coefficient::ONE);
        shown.coefficient = (&shown.coefficient * &number).over(&self.scope.conventions().value(Choice::Trace));
        shown.items.push(Item::bracket(Wrap::Trace, inside.into()));
    }

    /// A factor that no adjoint line leaves. The square of a bracket may still hold one.
    fn append_closed(&self, shown: &mut Product, at: usize) -> Option<()> {
        let [item @ Item { node: Node::Bracket(wrap, body), .. }] = self.factors[at] else {
            shown.items.extend_from_slice(self.factors[at]);
            return Some(());
        };
        let has_colour = |item: &&Item| item.indices.iter().any(|index| index.space().group().is_some());
        if !body.all_items().iter().any(has_colour) {
            shown.items.push(item.clone());
            return Some(());
        }

        let [line] = body.free_indices()[..] else { return None };
        if *wrap != Wrap::Plain || item.power != 2 || !matches!(line.space(), Space::Adjoint(_)) {
            return None;
        }
        let matrix = self.bracket(Wrap::Plain, body, line)?;
        let square =
            Product::new(&matrix.coefficient * &matrix.coefficient, [&matrix.items[..], &matrix.items].concat());
        self.append_trace(shown, square);
        Some(())
    }

    fn append(&self, shown: &mut Product, matrix: &Matrix) -> Option<()> {
        let own = match matrix {
            Matrix::Leaf(at) => self.leaf(self.factors[*at])?,
            Matrix::Commutator(_, number, pair) => {
                let mut number = number.clone();
                let mut entries = Expr::default();
                for matrix in pair.iter() {
                    let mut entry = Product::new(Coefficient::ONE, Vec::new());
                    self.append(&mut entry, matrix)?;
                    number = &number * &entry.coefficient;
                    entries.terms.push(Product::new(Coefficient::ONE, entry.items));
                }
                Product::new(number, vec![Item::bracket(Wrap::Commutator, entries)])
            }
        };
        shown.coefficient = &shown.coefficient * &own.coefficient;
        shown.items.extend(own.items);
        Some(())
    }

    /// Without its adjoint index. Only a field that is declared with one reads back as a matrix.
    fn leaf(&self, factor: &[Item]) -> Option<Product> {
        let Some(&line) = adjoint_indices(factor).first() else {
            return Some(Product::new(Coefficient::ONE, factor.into()));
        };
        let (item, operators) = factor.split_last()?;
        if let Node::Bracket(wrap @ (Wrap::Plain | Wrap::Conjugate), body) = &item.node
            && operators.is_empty()
        {
            return self.bracket(*wrap, body, line);
        }

        let (name, _) = item.as_symbol()?;
        self.scope.slots(self.scope.resolve(name, &item.indices)).iter().find(|slot| slot.space == line.space())?;
        let mut matrix = item.clone();
        matrix.indices.retain(|index| !index.meets(line));
        Some(Product::new(Coefficient::ONE, [operators, &[matrix]].concat()))
    }

    /// A bracket with one free adjoint index, as a number times one item. T is Hermitian, so (Xᵃ)† Tᵃ = X†.
    fn bracket(&self, wrap: Wrap, body: &Expr, line: Index) -> Option<Product> {
        let mut body = body.clone();
        let is_one_term_of_scalars = body.terms.len() == 1
            && body.terms[0].items.iter().all(|item| {
                matches!(item.as_atom(), Some(Atom::Symbol { .. } | Atom::Structure))
                    && item.indices.iter().all(|index| index.is_internal())
                    && !self.scope.anticommutes(item)
            });
        let wrap = if wrap == Wrap::Conjugate && is_one_term_of_scalars {
            conjugate_scalars(&mut body.terms[0], self.scope);
            Wrap::Plain
        } else {
            wrap
        };

        let terms = body.terms.iter().map(|term| Tracer::new(term, self.scope).product(Some(line)));
        let mut sum = Expr { terms: terms.collect::<Option<_>>()? };
        if wrap == Wrap::Plain
            && let [term] = &sum.terms[..]
            && term.items.len() == 1
        {
            return Some(term.clone());
        }

        // An i that every commutator brings is taken out.
        let is_imaginary = |term: &Product| term.coefficient.conjugate() == -&term.coefficient;
        let mut number = Coefficient::ONE;
        if sum.terms.iter().all(is_imaginary) {
            number = if sum.terms[0].coefficient.is_negative() { -&Coefficient::I } else { Coefficient::I };
            sum.terms.iter_mut().for_each(|term| term.coefficient = term.coefficient.over(&number));
        }
        Some(Product::new(
            if wrap == Wrap::Conjugate { number.conjugate() } else { number },
            vec![Item::bracket(wrap, sum)],
        ))
    }
}

/// Of a product of f's and commuting scalars.
fn conjugate_scalars(term: &mut Product, scope: &Scope) {
    term.coefficient = term.coefficient.conjugate();
    for item in &mut term.items {
        if let Node::Atom(Atom::Symbol { name, barred }) = &mut item.node {
            *barred ^= scope.signature(*name).is_some_and(|signature| !signature.real);
        }
    }
}
