//! Evaluates an expression in explicit components, straight from the conventions. It shares no code with the rules.

mod colour;
mod dialect;
mod fields;
mod functions;
mod gauge;
mod number;
mod polynomial;
mod substitution;
mod variable;

pub use dialect::Dialect;
pub use number::Number;
use polynomial::Polynomial;
use std::collections::BTreeMap;
use susygraph_engine::{Accent, Atom, Component, Expr, Height, Index, Item, Letter, Name, Node, Space, Wrap};
use variable::{Known, Variable};

/// The value of each index in force.
type Values = Vec<(Index, usize)>;

/// Each monomial in each component of an expression with free indices.
pub type Table = BTreeMap<(Vec<usize>, Vec<Known>), Number>;

pub fn table(expr: &Expr) -> Table {
    table_of(expr, |value| value)
}

/// For an expression with functions: its power series. The last order is left out, as δ_ξ turns an A into a ψ.
pub fn table_of_series(expr: &Expr) -> Table {
    const ORDER: usize = 4;
    polynomial::up_to_order(ORDER, || table_of(expr, |value| value.truncated(ORDER - 1)))
}

/// In other conventions, and with each free vector index at the height at which it is written.
pub fn table_in(dialect: Dialect, expr: &Expr) -> Table {
    let mut table = dialect.apply(|| table(expr));
    for ((components, _), value) in &mut table {
        for (index, &component) in sorted_free_indices(expr).iter().zip(components) {
            if index.is_vector() && index.height() == Height::Upper {
                *value = *value * integer(dialect.eta(component));
            }
        }
    }
    table
}

fn sorted_free_indices(expr: &Expr) -> Vec<Index> {
    let mut free = expr.free_indices();
    free.sort_by_key(|index| index.at(Height::Upper));
    free
}

/// Whether its table is quickly made: no term has more settings of its indices than a few thousand.
pub fn is_small(expr: &Expr) -> bool {
    expr.terms.iter().all(|term| {
        let mut indices: Vec<Index> = term.items.iter().flat_map(Item::open_indices).collect();
        indices.sort_by_key(|index| index.at(Height::Upper));
        indices.dedup_by(|one, other| one.meets(*other));
        indices.iter().map(|index| colour::values(index.space())).product::<usize>() <= 5_000
    })
}

/// Two expressions have the same one if they differ by a total derivative.
pub fn table_by_parts(expr: &Expr) -> Table {
    table_of(expr, |value| value.euler())
}

fn table_of(expr: &Expr, finish: fn(Polynomial) -> Polynomial) -> Table {
    let free = sorted_free_indices(expr);
    let component = |values: Values| {
        let numbers: Vec<usize> = values.iter().map(|&(_, value)| value).collect();
        finish(sum(expr, &values)).0.into_iter().map(move |(variables, value)| ((numbers.clone(), variables), value))
    };
    assignments(&free, &Vec::new()).into_iter().flat_map(component).collect()
}

/// Vector indices are taken down everywhere, with η^{mn} in each contraction, as their height means nothing.
fn eta(m: usize) -> i128 {
    dialect::current().eta(m)
}

fn integer(value: i128) -> Number {
    Number::new(value, 0)
}

/// σ_{m αα̇}, from σ^m = (∓1, σ¹, σ², σ³).
fn sigma(m: usize, a: usize, b: usize) -> Number {
    let time = dialect::current().sigma_zero();
    let pauli = [
        [(time, 0), (0, 0), (0, 0), (time, 0)],
        [(0, 0), (1, 0), (1, 0), (0, 0)],
        [(0, 0), (0, -1), (0, 1), (0, 0)],
        [(1, 0), (0, 0), (0, 0), (-1, 0)],
    ];
    let (real, imaginary) = pauli[m][2 * a + b];
    Number::new(real * eta(m), imaginary * eta(m))
}

/// ε^{12} = 1 and ε_{21} = 1.
fn epsilon(height: Height, a: usize, b: usize) -> Number {
    integer((b as i128 - a as i128) * if height == Height::Upper { 1 } else { -1 })
}

/// σ̄_m^{α̇α} = ε^{α̇β̇} ε^{αβ} σ_{m ββ̇}
fn sigma_bar(m: usize, dotted: usize, a: usize) -> Number {
    epsilon(Height::Upper, dotted, 1 - dotted) * epsilon(Height::Upper, a, 1 - a) * sigma(m, 1 - a, 1 - dotted)
}

fn assignments(indices: &[Index], given: &Values) -> Vec<Values> {
    let mut all = vec![given.clone()];
    for &index in indices {
        if !all[0].iter().any(|(known, _)| known.meets(index)) {
            let range = 0..colour::values(index.space());
            all = all
                .iter()
                .flat_map(|values| range.clone().map(move |value| [&values[..], &[(index, value)]].concat()))
                .collect();
        }
    }
    all
}

fn value_of(index: Index, values: &Values) -> usize {
    values.iter().find(|(known, _)| known.meets(index)).unwrap().1
}

/// An index's value where a tensor is known at the height `known`, and the sign that moving it there brings.
fn moved(index: Index, known: Height, values: &Values) -> (usize, Number) {
    let value = value_of(index, values);
    if index.height() == known { (value, Number::ONE) } else { (1 - value, epsilon(index.height(), value, 1 - value)) }
}

fn sum(expr: &Expr, values: &Values) -> Polynomial {
    expr.terms.iter().fold(Polynomial::default(), |all, term| {
        all.plus(product(&term.items, values).scaled(Number::of(&term.coefficient)))
    })
}

fn product(items: &[Item], given: &Values) -> Polynomial {
    tail(items, given, &mut BTreeMap::new())
}

/// The last factors of a product. `known` has their value for each setting of the indices that they share with the others.
fn tail(items: &[Item], given: &Values, known: &mut BTreeMap<(usize, Vec<Option<usize>>), Polynomial>) -> Polynomial {
    let setting = |index: Index| given.iter().find(|(own, _)| own.meets(index)).map(|&(_, value)| value);
    let key = (items.len(), items.iter().flat_map(Item::open_indices).map(setting).collect());
    if let Some(value) = known.get(&key) {
        return value.clone();
    }

    let Some(last) = items.iter().position(|item| !matches!(item.node, Node::Atom(atom) if atom.is_operator())) else {
        return Polynomial::constant(Number::ONE);
    };
    let indices: Vec<Index> = items[..=last].iter().flat_map(Item::open_indices).collect();
    let mut all = Polynomial::default();
    for values in assignments(&indices, given) {
        let first = operated(&items[..=last], &values);
        if !first.0.is_empty() {
            let metric = values[given.len()..]
                .iter()
                .filter(|(index, _)| index.is_vector())
                .map(|&(_, value)| eta(value))
                .product();
            all = all.plus(first.scaled(integer(metric)).times(&tail(&items[last + 1..], &values, known)));
        }
    }
    known.insert(key, all.clone());
    all
}

/// An item with the operators before it.
fn operated(items: &[Item], values: &Values) -> Polynomial {
    match items {
        [item] => power(item, values),
        [nabla, rest @ ..] if nabla.node == Node::Atom(Atom::Nabla) => gauge::nabla(nabla, rest, values),
        [nabla, rest @ ..] if nabla.node == Node::Atom(Atom::SuperNabla) => gauge::super_nabla(nabla, rest, values),
        [nabla, field] if nabla.node == Node::Atom(Atom::KahlerNabla) => {
            functions::kahler_nabla(value_of(nabla.indices[0], values), field, values)
        }
        [operator, rest @ ..] => operate(operator, &operated(rest, values), values),
        [] => panic!("nothing is operated on"),
    }
}

fn power(item: &Item, values: &Values) -> Polynomial {
    if item.power == 1 {
        return single(item, values);
    }
    let mut base = item.clone();
    base.power = 1;
    let value = product(&vec![base; item.power.unsigned_abs().try_into().unwrap()], &Vec::new());
    if item.power > 0 { value } else { functions::reciprocal(value) }
}

fn variable(name: Name, barred: bool, component: usize) -> Variable {
    let plain = Variable { name, barred: false, component, internal: [None; 3], derivatives: [0; 4] };
    if barred { plain.conjugate() } else { plain }
}

fn named(letter: char) -> Name {
    Name::new(Letter::new(letter).unwrap(), Accent::None, None)
}

fn theta(barred: bool, component: usize) -> Variable {
    variable(named('θ'), barred, component)
}

fn single(item: &Item, values: &Values) -> Polynomial {
    let atom = match &item.node {
        Node::Atom(atom) => *atom,
        Node::Bracket(wrap, body) => return bracket(*wrap, body, item, values),
    };
    let vector = |slot: usize| value_of(item.indices[slot], values);
    let leg = |slot: usize, known: Height| moved(item.indices[slot], known, values);
    Polynomial::constant(match atom {
        Atom::Symbol { name, .. } if name.letter.character() == 'N' => integer(colour::SYMBOLIC_SIZE as i128),
        Atom::Symbol { name, barred } => return fields::field(name, barred, item, values),
        Atom::Function(function) => return functions::declared(function, item, values),
        Atom::Colour | Atom::Structure | Atom::Anticommutator | Atom::Delta | Atom::InternalEpsilon => {
            colour::invariant(atom, item, values)
        }
        Atom::Eta => integer(if vector(0) == vector(1) { eta(vector(0)) } else { 0 }),
        // ε^{0123} = +1, so ε_{0123} = −1.
        Atom::LeviCivita => -integer(
            (0..4).flat_map(|a| (0..a).map(move |b| (vector(a) as i128 - vector(b) as i128).signum())).product(),
        ),
        Atom::Epsilon if item.indices[0].height() == item.indices[1].height() => {
            epsilon(item.indices[0].height(), vector(0), vector(1))
        }
        Atom::Epsilon => integer((vector(0) == vector(1)).into()),
        Atom::Sigma => {
            let ((a, first), (b, second)) = (leg(1, Height::Lower), leg(2, Height::Lower));
            first * second * sigma(vector(0), a, b)
        }
        Atom::Generator => {
            let dotted = item.indices[2].space() == Space::AntiChiral;
            let left = if dotted { Height::Upper } else { Height::Lower };
            let ((a, first), (b, second)) = (leg(2, left), leg(3, left.opposite()));
            let entry = |m, n, c| {
                if dotted { sigma_bar(m, a, c) * sigma(n, c, b) } else { sigma(m, a, c) * sigma_bar(n, c, b) }
            };
            let commutator = (0..2)
                .fold(Number::ZERO, |sum, c| sum + entry(vector(0), vector(1), c) + -entry(vector(1), vector(0), c));
            first * second * commutator * dialect::current().generator()
        }
        other => panic!("the oracle does not know {other:?}"),
    })
}

fn bracket(wrap: Wrap, body: &Expr, item: &Item, values: &Values) -> Polynomial {
    let inner =
        |index: Index| (if wrap == Wrap::Conjugate { index.conjugate() } else { index }, value_of(index, values));
    let values: Values = item.open_indices().into_iter().map(inner).collect();
    let value = || sum(body, &values);
    // θθ = 2 θ_2 θ_1 and θ̄θ̄ = 2 θ̄_1 θ̄_2.
    let strip = |value: Polynomial, barred: bool| {
        value.strip(theta(barred, usize::from(!barred))).strip(theta(barred, usize::from(barred))).scaled(Number::HALF)
    };
    match wrap {
        Wrap::Plain => value(),
        Wrap::Conjugate => value().conjugate(),
        Wrap::WithConjugate => value().conjugate().plus(value()),
        Wrap::Component(Component::Lowest) => value().without_theta(),
        Wrap::Component(Component::F) => strip(value(), false).without_theta(),
        Wrap::Component(Component::FBar) => strip(value(), true).without_theta(),
        Wrap::Component(Component::D) => strip(strip(value(), false), true),
        Wrap::Series(_) | Wrap::Root(_) | Wrap::Inverse => functions::series(wrap, body, &values),
        Wrap::Determinant => functions::determinant(body),
        Wrap::Substitute => substitution::substituted(body, &values),
        Wrap::OnShell => substitution::on_shell(value()),
        other => panic!("the oracle does not know {other:?}"),
    }
}

fn operate(operator: &Item, operand: &Polynomial, values: &Values) -> Polynomial {
    let weight = match operator.node {
        Node::Atom(Atom::Partial) => return operand.partial(value_of(operator.indices[0], values)),
        Node::Atom(Atom::Box) => {
            return (0..4)
                .fold(Polynomial::default(), |all, m| all.plus(operand.partial(m).partial(m).scaled(integer(eta(m)))));
        }
        Node::Atom(Atom::Variation(parameter)) => return operand.varied(|field| fields::variation(field, parameter)),
        Node::Atom(Atom::Covariant) => Number::I,
        Node::Atom(Atom::Supercharge) => -Number::I,
        ref other => panic!("the oracle does not know {other:?}"),
    };
    let dotted = operator.indices[0].space() == Space::AntiChiral;
    let (a, sign) = moved(operator.indices[0], Height::Lower, values);
    // ∂/∂θ^a = ε_{ba} ∂/∂θ_b
    let mut result = operand.strip(theta(dotted, 1 - a)).scaled(epsilon(Height::Lower, 1 - a, a));
    for (m, b) in (0..4).flat_map(|m| [(m, 0), (m, 1)]) {
        let entry = integer(eta(m)) * if dotted { sigma(m, b, a) } else { sigma(m, a, b) };
        let raised =
            Polynomial::monomial(weight * entry * epsilon(Height::Upper, b, 1 - b), vec![theta(!dotted, 1 - b)]);
        result = result.plus(raised.times(&operand.partial(m)));
    }
    result.scaled(if dotted { -sign } else { sign })
}

/// The coefficients of one linear relation among the tables, if there is any.
pub fn relation(tables: &[Table]) -> Option<Vec<Number>> {
    let mut basis: Vec<(Table, Vec<Number>)> = Vec::new();
    for (position, table) in tables.iter().enumerate() {
        let mut rest = table.clone();
        let mut weights: Vec<Number> = (0..tables.len()).map(|at| integer((at == position).into())).collect();
        for (other, its_weights) in &basis {
            let (pivot, value) = other.first_key_value().unwrap();
            let multiple = -rest.get(pivot).copied().unwrap_or_default() * value.inverse();
            for (key, &value) in other {
                let entry = rest.entry(key.clone()).or_default();
                *entry = *entry + multiple * value;
            }
            for (weight, &other) in weights.iter_mut().zip(its_weights) {
                *weight = *weight + multiple * other;
            }
        }
        rest.retain(|_, value| *value != Number::ZERO);
        if rest.is_empty() {
            return Some(weights);
        }
        basis.push((rest, weights));
    }
    None
}
