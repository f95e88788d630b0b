//! Whether a formula has a meaning. Every fault is reported, so a drawing can be marked wherever it is wrong.

use super::{Atom, Expr, Formula, Item, Node, Product, Scope, Wrap};
use crate::error::{Error, Misfit, Place};
use crate::term::{Height, Index, Name, Spin, Symbol};

impl Scope {
    /// All that is wrong with a formula, in reading order.
    pub fn faults(&self, formula: &Formula) -> Vec<Error> {
        let mut faults = Faults { scope: self, found: Vec::new() };
        faults.sum(formula.sides().flat_map(|side| &side.terms));

        if let Some(defined) = &formula.defines
            && faults.found.is_empty()
        {
            let is_zero = formula.first.nonzero_terms().next().is_none();
            let free = formula.first.free_indices();
            let repeats_an_index = super::unpaired(defined.indices.clone()) != defined.indices;
            if repeats_an_index || !is_zero && names(&defined.indices) != names(&free) {
                let (given, found) = (listed(&defined.indices), listed(&free));
                let cause = format!("{} is given {given}, but what it stands for has {found}", defined.name);
                faults.add_misfit(defined.place, cause, "write the same free indices on both sides of :=");
            }
        }
        faults.found
    }

    /// The first fault of these expressions, which are to be added or compared.
    pub(crate) fn validate<'a>(&self, sides: impl IntoIterator<Item = &'a Expr>) -> crate::Result<()> {
        let mut faults = Faults { scope: self, found: Vec::new() };
        faults.sum(sides.into_iter().flat_map(|side| &side.terms));
        faults.found.into_iter().next().map_or(Ok(()), Err)
    }

    /// Whether δ can take this name as its parameter.
    pub(crate) fn is_parameter(&self, name: Name) -> bool {
        let Some(field) = self.field(name) else { return false };
        let is_constant_fermion = field.spin == Spin::Spinor && field.constant && field.anticommuting;
        is_constant_fermion && !Symbol::new(name, field).is_theta() && self.representation(name).slots.is_empty()
    }

    pub(crate) fn unknown(&self, name: Name, place: Place) -> Error {
        let spelled = |name: &Name| name.letter.spelling().to_lowercase();
        let distance = |known: &Name| strsim::levenshtein(&spelled(known), &spelled(&name));
        let near = self.known_names().filter(|known| distance(known) <= usize::from(name.letter.is_greek()));
        let suggestion =
            near.min_by_key(distance).map_or(String::new(), |near| format!("did you mean {near}? Otherwise "));

        let kind = if "εη".contains(name.letter.character()) { "constant spinor" } else { "complex scalar" };
        let hint =
            format!("{suggestion}declare it on an earlier line ({name} : {kind}) or define it there ({name} := …)");
        Error::input(place, format!("unknown symbol {name}"), hint).mended_by(format!("{name} : {kind}"))
    }
}

fn names(indices: &[Index]) -> Vec<Index> {
    let mut names: Vec<Index> = indices.iter().map(|index| index.levelled()).collect();
    names.sort_unstable();
    names
}

fn listed(indices: &[Index]) -> String {
    let word = |index: &Index| match index.height() {
        _ if !index.is_spinor() => index.to_string(),
        Height::Upper => format!("upper {index}"),
        Height::Lower => format!("lower {index}"),
    };
    match indices {
        [] => "no free index".into(),
        [one] => format!("the free index {}", word(one)),
        _ => format!("the free indices {}", indices.iter().map(word).collect::<Vec<_>>().join(", ")),
    }
}

pub(super) struct Faults<'a> {
    pub scope: &'a Scope,
    pub found: Vec<Error>,
}

/// What all terms of a sum must agree in.
struct Outline {
    free: Vec<Index>,
    odd: bool,
    integrated: bool,
}

impl Faults<'_> {
    pub fn add(&mut self, place: Place, cause: impl Into<String>, hint: &str) {
        self.found.push(Error::input(place, cause, hint));
    }

    fn add_misfit(&mut self, place: Place, cause: impl Into<String>, hint: &str) {
        self.found.push(Error::input(place, cause, hint).being(Misfit::Indices));
    }

    fn sum<'a>(&mut self, terms: impl Iterator<Item = &'a Product>) {
        let mut first: Option<Outline> = None;
        for term in terms {
            let before = self.found.len();
            self.product(term);
            // An O stands for terms of any kind.
            if term.coefficient.is_zero() || term.as_remainder().is_some() || self.found.len() > before {
                continue;
            }

            let own = Outline {
                free: term.free_indices(),
                odd: self.scope.is_odd_product(&term.items),
                integrated: term.items.iter().any(|item| self.scope.is_integral(item)),
            };
            let Some(expected) = &first else {
                first = Some(own);
                continue;
            };
            if names(&expected.free) != names(&own.free) {
                let cause =
                    format!("this term has {}, but the first has {}", listed(&own.free), listed(&expected.free));
                let hint = "every term needs the same free indices, with spinor indices at the same heights";
                self.add_misfit(term.place, cause, hint);
            } else if expected.odd != own.odd {
                let cause = "commuting and anticommuting terms are added here";
                self.add(term.place, cause, "look for a missing or extra fermion");
            } else if expected.integrated != own.integrated {
                let cause = "some terms are integrated over x, and others are not";
                self.add(term.place, cause, r"put a bracket around all that \int d^4x reaches");
            }
        }
    }

    fn product(&mut self, product: &Product) {
        for item in &product.items {
            match &item.node {
                Node::Bracket(wrap, body) => self.bracket(item, *wrap, body),
                Node::Atom(atom) => self.atom(item, *atom),
            }
        }
        self.operators(product);
        self.contractions(product);
        self.integral(product);
    }

    fn operators(&mut self, product: &Product) {
        for group in product.groups() {
            let kahler = group.iter().position(|item| item.as_atom() == Some(Atom::KahlerNabla));
            if let Some(at) = kahler
                && group.get(at + 1).is_some_and(|next| self.scope.coordinate(next).is_none())
            {
                let cause = "the covariant derivative of a sigma model is taken only of its scalar or its fermion";
                let hint = r"write \partial_m and \Gamma; for a gauge-covariant derivative, declare V : gauge superfield, coupling g";
                self.add(group[at].place, cause, hint);
            }
            match group {
                [.., last] if last.is_operator() => {
                    self.add(last.place, "this operator has nothing to act on", "put a field or a bracket after it");
                }
                [.., operator, last] if matches!(last.as_atom(), Some(Atom::Sigma | Atom::Generator)) => {
                    let hint = "put it directly before a field, or bracket what it acts on";
                    self.add(operator.place, "this operator acts on a σ, which is constant", hint);
                }
                _ => {}
            }
        }
    }

    fn contractions(&mut self, product: &Product) {
        let placed = |item: &Item| item.open_indices().into_iter().zip(std::iter::repeat(item.place));
        let mut uses: Vec<(Index, Place)> = product.items.iter().flat_map(placed).collect();
        uses.sort_by_key(|(index, _)| index.leading());

        for run in uses.chunk_by(|a, b| a.0.meets(b.0)) {
            match *run {
                [(first, _), (second, place)] if first.is_spinor() && first == second => {
                    let height = if first.height() == Height::Upper { "upper" } else { "lower" };
                    let cause = format!("two {height} indices {first} are contracted");
                    self.add_misfit(place, cause, "a contraction joins one upper and one lower index");
                }
                [_, _, (index, place), ..] => {
                    self.add_misfit(place, format!("the index {index} appears {} times", run.len()), "rename one pair");
                }
                _ => {}
            }
        }
    }

    /// An integral over x is evaluated as its integrand. That is right only beside constants and under δ_ξ.
    fn integral(&mut self, product: &Product) {
        let Some(position) = product.items.iter().position(|item| self.scope.is_integral(item)) else { return };
        let is_harmless = |item: &Item| self.scope.is_constant(item) && !self.scope.is_integral(item);
        let integral = &product.items[position];
        let is_linear = integral.power == 1
            && !matches!(integral.node, Node::Bracket(wrap, _) if wrap.is_function() || wrap == Wrap::Determinant);
        let others = product.items.iter().enumerate().filter(|&(at, _)| at != position);

        if !is_linear || !others.into_iter().all(|(_, item)| is_harmless(item)) {
            let hint = r"leave \int d^4x out, and use \simeq to drop total derivatives";
            self.add(integral.place, r"only constants and \delta_\xi can stand outside an integral over x", hint);
        }
    }

    fn bracket(&mut self, item: &Item, wrap: Wrap, body: &Expr) {
        if matches!(wrap, Wrap::Trace | Wrap::Commutator) {
            return self.add(item.place, "this bracket only shows a result", "take the result with its indices");
        }
        if wrap == Wrap::Substitute {
            self.substitution(item, body);
        } else {
            self.sum(body.terms.iter());
        }

        let free = body.free_indices();
        let is_function = wrap.is_function();
        let has_spinor_index = free.iter().any(|index| index.is_spinor());
        let is_square = item.power == 2 && !is_function && !has_spinor_index;
        let is_matrix_function = item.power == 1 && is_function && is_matrix(&free);

        if !item.indices.is_empty() {
            self.add(item.place, "a bracket has no indices of its own", "put them on the factors inside");
        } else if wrap == Wrap::Remainder {
            self.found.extend(self.scope.remainder(item).err());
        } else if wrap == Wrap::Determinant {
            self.determinant(item, body);
        } else if (item.power != 1 || is_function) && !free.is_empty() && !is_square && !is_matrix_function {
            let cause = format!("a power or function of something with {} has no meaning", listed(&free));
            self.add_misfit(item.place, cause, "contract the indices inside, or write each factor out");
        } else if is_function && self.scope.is_odd(body) {
            self.add(item.place, "this function has an anticommuting argument", "look for a missing or extra fermion");
        } else if wrap == Wrap::WithConjugate && has_spinor_index {
            let cause = format!("something with {} cannot be added to its conjugate", listed(&free));
            self.add_misfit(item.place, cause, "contract the spinor indices first");
        } else if wrap == Wrap::OnShell && (!free.is_empty() || self.scope.is_odd(body)) {
            self.add(item.place, "onshell takes a Lagrangian: a commuting scalar", "contract its indices");
        } else if matches!(wrap, Wrap::Root(degree) if !(3..=10).contains(&degree)) {
            self.add(item.place, "this root is not taken", "roots go up to the tenth");
        }
    }

    fn determinant(&mut self, item: &Item, body: &Expr) {
        let free = body.free_indices();
        let is_square =
            matches!(free[..], [row, column] if row.space() == column.space() || row.is_spinor() && column.is_spinor());
        // The height of a vector index means nothing elsewhere, but det η_mn = −1 and det δ^m_n = 1.
        let is_mixed =
            |term: &Product| matches!(term.free_indices()[..], [row, column] if row.height() != column.height());
        let mixed = body.nonzero_terms().filter(|term| is_mixed(term)).count();

        if !is_square || self.scope.is_odd(body) {
            let cause = format!("a determinant needs a commuting square matrix, but this has {}", listed(&free));
            self.add(item.place, cause, r"write \det M for a declared M_{ij}, or \det(\eta_{mn} + v_{mn})");
        } else if free[0].is_vector() && mixed != 0 && mixed != body.nonzero_terms().count() {
            let cause =
                "the sign of this determinant depends on the heights of its indices, and its terms differ in them";
            self.add(item.place, cause, "write both indices down in every term");
        }
    }

    fn substitution(&mut self, item: &Item, body: &Expr) {
        let Some((target, rules)) =
            body.terms.split_first().filter(|(_, rules)| !rules.is_empty() && rules.len() % 2 == 0)
        else {
            let cause = "a substitution has an expression, and then pairs of a field and its value";
            return self.add(item.place, cause, r"write X|_{F \to …}");
        };

        self.product(target);
        for rule in rules.chunks(2) {
            match self.scope.pattern(&rule[0]) {
                Ok(_) => self.sum(rule.iter()),
                Err(error) => self.found.push(error),
            }
        }
    }
}

/// Whether these are a row and a column for each of some groups or flavours.
pub(crate) fn is_matrix(free: &[Index]) -> bool {
    let is_paired = |index: &Index| free.iter().filter(|other| other.space() == index.space()).count() == 2;
    free.iter().all(|index| index.space().has_matrices() && is_paired(index))
}

/// Whether exactly two of these are of one group or flavour.
pub(crate) fn has_row_and_column(indices: &[Index]) -> bool {
    let is_paired = |index: &Index| indices.iter().filter(|other| other.space() == index.space()).count() == 2;
    indices.iter().any(|index| index.space().has_matrices() && is_paired(index))
}
