//! Whether a formula has a meaning. Every fault is reported, so a drawing can be marked wherever it is wrong.

use super::{Atom, Expr, Formula, Item, Meaning, Node, Product, Scope, Wrap};
use crate::error::{Error, Place};
use crate::term::{Accent, Height, Index, IndexKind, Name, Spin, Symbol};

impl Scope {
    /// All that is wrong with a formula, in reading order.
    pub fn faults(&self, formula: &Formula) -> Vec<Error> {
        let mut faults = Faults { scope: self, found: Vec::new() };
        faults.sum(formula.sides().flat_map(|side| &side.terms));
        if let Some(defined) = &formula.defines {
            let is_zero = formula.first.terms.iter().all(|term| term.coefficient.is_zero());
            let free = formula.first.free_indices();
            if faults.found.is_empty()
                && (!is_zero && names(&defined.indices) != names(&free)
                    || super::unpaired(defined.indices.clone()) != defined.indices)
            {
                let cause = format!(
                    "{} is given {}, but what it stands for has {}",
                    defined.name,
                    listed(&defined.indices),
                    listed(&free)
                );
                faults.add(defined.place, cause, "write the same free indices on both sides of :=");
            }
        }
        faults.found
    }

    /// The first fault of an expression.
    pub(crate) fn validate<'a>(&self, sides: impl IntoIterator<Item = &'a Expr>) -> crate::Result<()> {
        let mut faults = Faults { scope: self, found: Vec::new() };
        faults.sum(sides.into_iter().flat_map(|side| &side.terms));
        faults.found.into_iter().next().map_or(Ok(()), Err)
    }

    /// Whether δ can take this name as its parameter.
    pub(crate) fn is_parameter(&self, name: Name) -> bool {
        let Some(Meaning::Field(field, _)) = self.meaning(name) else { return false };
        field.spin == Spin::Spinor && field.constant && field.anticommuting && !Symbol::new(name, field).is_theta()
    }

    pub(crate) fn unknown(&self, name: Name, place: Place) -> Error {
        let distance = |known: &Name| {
            strsim::levenshtein(&known.letter.spelling().to_lowercase(), &name.letter.spelling().to_lowercase())
        };
        let near = self
            .known_names()
            .filter(|known| distance(known) <= usize::from(name.letter.is_greek()))
            .min_by_key(distance);
        let suggestion = near.map(|near| format!("did you mean {near}? Otherwise ")).unwrap_or_default();
        let hint = format!(
            "{suggestion}declare it on an earlier line ({name} : complex scalar) or define it there ({name} := …)"
        );
        Error::input(place, format!("unknown symbol {name}"), hint)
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

fn in_words(kinds: &[IndexKind]) -> String {
    let words = [(IndexKind::Vector, "vector"), (IndexKind::Chiral, "undotted"), (IndexKind::AntiChiral, "dotted")];
    let counts = words.map(|(kind, word)| (kinds.iter().filter(|&&held| held == kind).count(), word));
    let parts: Vec<String> =
        counts.iter().filter(|(count, _)| *count > 0).map(|(count, word)| format!("{count} {word}")).collect();
    match kinds.len() {
        0 => "no index".into(),
        1 => format!("{} index", parts.join("")),
        _ => format!("{} indices", parts.join(" and ")),
    }
}

struct Faults<'a> {
    scope: &'a Scope,
    found: Vec<Error>,
}

impl Faults<'_> {
    fn add(&mut self, place: Place, cause: impl Into<String>, hint: &str) {
        self.found.push(Error::input(place, cause, hint));
    }

    fn sum<'a>(&mut self, terms: impl Iterator<Item = &'a Product>) {
        let mut first: Option<(Vec<Index>, bool)> = None;
        for term in terms {
            let before = self.found.len();
            self.product(term);
            if term.coefficient.is_zero() || self.found.len() > before {
                continue;
            }
            let free = term.free_indices();
            let odd = term.items.iter().filter(|item| self.scope.anticommutes(item)).count() % 2 == 1;
            let (expected, expected_odd) = first.get_or_insert_with(|| (free.clone(), odd));
            if names(expected) != names(&free) {
                let cause = format!("this term has {}, but the first has {}", listed(&free), listed(expected));
                self.add(
                    term.place,
                    cause,
                    "every term needs the same free indices, with spinor indices at the same heights",
                );
            } else if *expected_odd != odd {
                self.add(
                    term.place,
                    "commuting and anticommuting terms are added here",
                    "look for a missing or extra fermion",
                );
            }
        }
    }

    fn product(&mut self, product: &Product) {
        product.items.iter().for_each(|item| self.item(item));
        for group in product.groups() {
            match group {
                [.., last] if last.is_operator() => {
                    self.add(last.place, "this operator has nothing to act on", "put a field or a bracket after it")
                }
                [.., operator, last] if matches!(last.as_atom(), Some(Atom::Sigma | Atom::Generator)) => {
                    self.add(
                        operator.place,
                        "this operator acts on a σ, which is constant",
                        "put it directly before a field, or bracket what it acts on",
                    );
                }
                _ => {}
            }
        }
        let placed = |item: &Item| item.open_indices().into_iter().zip(std::iter::repeat(item.place));
        let mut uses: Vec<(Index, Place)> = product.items.iter().flat_map(placed).collect();
        uses.sort_by_key(|(index, _)| index.leading());
        for run in uses.chunk_by(|a, b| a.0.meets(b.0)) {
            match *run {
                [(first, _), (second, place)] if first.is_spinor() && first == second => {
                    let height = if first.height() == Height::Upper { "upper" } else { "lower" };
                    self.add(
                        place,
                        format!("two {height} indices {first} are contracted"),
                        "a contraction joins one upper and one lower index",
                    );
                }
                [_, _, (index, place), ..] => {
                    self.add(place, format!("the index {index} appears {} times", run.len()), "rename one pair")
                }
                _ => {}
            }
        }
    }

    fn item(&mut self, item: &Item) {
        use IndexKind::{AntiChiral, Chiral, Vector};
        let atom = match &item.node {
            Node::Bracket(wrap, body) => return self.bracket(item, *wrap, body),
            Node::Atom(Atom::Symbol { name, barred }) => return self.symbol(item, *name, *barred),
            Node::Atom(atom) => *atom,
        };
        let kinds: Vec<IndexKind> = item.indices.iter().map(|index| index.kind()).collect();
        let spinor = kinds.last().copied().filter(|&kind| kind == AntiChiral).unwrap_or(Chiral);
        let (what, expected): (&str, &[IndexKind]) = match atom {
            Atom::Sigma => ("σ", &[Vector, Chiral, AntiChiral]),
            Atom::Generator => ("a generator", &[Vector, Vector, spinor, spinor]),
            Atom::Eta => ("η", &[Vector; 2]),
            Atom::Epsilon => ("the spinor ε or δ", &[spinor; 2]),
            Atom::LeviCivita => ("the Levi-Civita tensor", &[Vector; 4]),
            Atom::Partial => ("a derivative", &[Vector]),
            Atom::Covariant | Atom::Supercharge => ("a spinor derivative", &[spinor]),
            _ => ("this operator", &[]),
        };
        if kinds != expected {
            self.wrong_indices(item.place, what, expected, &kinds);
        } else if item.power != 1 {
            self.add(item.place, format!("{what} takes no power"), "write each factor out");
        }
        if let Atom::Variation(name) = atom
            && !self.scope.is_parameter(name)
        {
            self.add(
                item.place,
                format!("{name} cannot be the parameter of a variation"),
                r"use a constant spinor such as \xi or \zeta",
            );
        }
    }

    fn wrong_indices(&mut self, place: Place, what: &str, expected: &[IndexKind], found: &[IndexKind]) {
        let mirrored = found.iter().map(|kind| kind.conjugate()).eq(expected.iter().copied());
        let hint = match () {
            () if mirrored => "a bar goes with a dotted index, and no bar with an undotted one",
            () => r"\alpha, \beta, \gamma and \delta are spinor indices; other letters are vector indices",
        };
        let prefix = if mirrored { "wrong chirality: " } else { "" };
        self.add(place, format!("{prefix}{what} takes {}, but has {}", in_words(expected), in_words(found)), hint);
    }

    fn symbol(&mut self, item: &Item, name: Name, barred: bool) {
        let Some(meaning) = self.scope.meaning(name) else {
            return self.found.push(self.scope.unknown(name, item.place));
        };
        let sorted = |mut kinds: Vec<IndexKind>| {
            kinds.sort_unstable();
            kinds
        };
        let found = sorted(item.indices.iter().map(|index| index.kind()).collect());
        let expected = sorted(
            meaning.signature().indices.iter().map(|&kind| if barred { kind.conjugate() } else { kind }).collect(),
        );
        let has_strength = matches!(meaning, Meaning::Field(field, _) if field.spin == Spin::Vector && !field.constant);
        if found != expected && !(has_strength && found == [IndexKind::Vector; 2]) {
            let bar = if barred { r"\bar " } else { "" };
            if found == [IndexKind::Vector; 2] && name.accent == Accent::None && "gF".contains(name.letter.character())
            {
                return self.add(
                    item.place,
                    format!("{name} is a scalar here"),
                    r"the metric is \eta_{mn} and the field strength is v_{mn}",
                );
            }
            self.wrong_indices(item.place, &format!("{bar}{name}"), &expected, &found);
        } else if item.power != 1 && !found.is_empty() {
            self.add(item.place, "a factor with indices takes no power", "write each factor out");
        }
    }

    fn bracket(&mut self, item: &Item, wrap: Wrap, body: &Expr) {
        self.sum(body.terms.iter());
        let free = body.free_indices();
        let is_series = matches!(wrap, Wrap::Series(_));
        let squared = item.power == 2 && !is_series && !free.iter().any(|index| index.is_spinor());
        if !item.indices.is_empty() {
            self.add(item.place, "a bracket has no indices of its own", "put them on the factors inside");
        } else if (item.power != 1 || is_series) && !free.is_empty() && !squared {
            self.add(
                item.place,
                format!("a power or function of something with {} has no meaning", listed(&free)),
                "contract the indices inside, or write each factor out",
            );
        } else if is_series && self.scope.is_odd(body) {
            self.add(item.place, "this function has an anticommuting argument", "look for a missing or extra fermion");
        }
    }
}
