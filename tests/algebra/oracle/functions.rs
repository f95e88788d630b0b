//! Functions as power series about A = 0, of numbers and of explicit matrices; and one explicit P and K.

use super::polynomial::Polynomial;
use super::variable::Variable;
use super::{Number, Values, colour, fields, integer, named, sum, value_of, variable};
use susygraph_engine::{Atom, Expr, Function, FunctionForm, Index, Item, Node, Series, Size, Space, Wrap};

type Matrix = Vec<Vec<Polynomial>>;

fn matrix(size: usize, entry: impl Fn(usize, usize) -> Polynomial) -> Matrix {
    (0..size).map(|row| (0..size).map(|column| entry(row, column)).collect()).collect()
}

fn unit(size: usize, times: Number) -> Matrix {
    matrix(size, |row, column| Polynomial::constant(times * integer((row == column).into())))
}

/// Σ cₙ (X − about)ⁿ
fn taylor(argument: &Matrix, about: Number, coefficient: impl Fn(i128) -> Number) -> Matrix {
    let size = argument.len();
    let shift = unit(size, -about);
    let small = matrix(size, |row, column| argument[row][column].clone().plus(shift[row][column].clone()));

    let (mut total, mut power) = (unit(size, Number::ZERO), unit(size, Number::ONE));
    for n in 0..20 {
        if power.iter().flatten().all(|entry| entry.0.is_empty()) {
            return total;
        }
        total = matrix(size, |row, column| {
            total[row][column].clone().plus(power[row][column].clone().scaled(coefficient(n)))
        });
        power = matrix(size, |row, column| {
            let paths = (0..size).map(|between| power[row][between].times(&small[between][column]));
            paths.fold(Polynomial::default(), Polynomial::plus)
        });
    }
    panic!("the oracle expands only about A = 0, and about 1 in a root or a logarithm")
}

/// (1 + x)^exponent = Σ (exponent choose n) xⁿ
fn choose(exponent: Number, n: i128) -> Number {
    (0..n).fold(Number::ONE, |all, k| all * (exponent + integer(-k)) * integer(k + 1).inverse())
}

/// 1/(c + x) = Σ (−x)ⁿ/cⁿ⁺¹
fn inverted(argument: &Matrix) -> Matrix {
    let constant = argument[0][0].0[&Vec::new()];
    taylor(argument, constant, |n| (0..n).fold(constant.inverse(), |all, _| all * -constant.inverse()))
}

pub fn reciprocal(value: Polynomial) -> Polynomial {
    inverted(&vec![vec![value]]).remove(0).remove(0)
}

fn applied(wrap: Wrap, argument: &Matrix) -> Matrix {
    let entire = |derivatives: [i128; 4]| {
        let factorial = |n: i128| integer((1..=n).product());
        taylor(argument, Number::ZERO, |n| integer(derivatives[n as usize % 4]) * factorial(n).inverse())
    };
    let root = |degree: u8| taylor(argument, Number::ONE, |n| choose(integer(degree.into()).inverse(), n));
    let logarithm = |n: i128| if n == 0 { Number::ZERO } else { integer(if n % 2 == 1 { n } else { -n }).inverse() };

    match wrap {
        Wrap::Series(Series::Exp) => entire([1, 1, 1, 1]),
        Wrap::Series(Series::Sin) => entire([0, 1, 0, -1]),
        Wrap::Series(Series::Cos) => entire([1, 0, -1, 0]),
        Wrap::Series(Series::Sinh) => entire([0, 1, 0, 1]),
        Wrap::Series(Series::Cosh) => entire([1, 0, 1, 0]),
        Wrap::Series(Series::Log) => taylor(argument, Number::ONE, logarithm),
        Wrap::Series(Series::Sqrt) => root(2),
        Wrap::Root(degree) => root(degree),
        Wrap::Inverse => inverted(argument),
        other => panic!("{other:?} is no function"),
    }
}

/// Which index is the row does not matter: a function commutes with transposition.
fn matrix_of(body: &Expr, row: Index, column: Index) -> Matrix {
    matrix(colour::values(row.space()), |i, j| sum(body, &vec![(row, i), (column, j)]))
}

/// A function of a sum with no free index, or of a matrix.
pub fn series(wrap: Wrap, body: &Expr, given: &Values) -> Polynomial {
    match body.free_indices()[..] {
        [] => applied(wrap, &vec![vec![sum(body, &Vec::new())]]).remove(0).remove(0),
        [row, column] => {
            applied(wrap, &matrix_of(body, row, column)).remove(value_of(row, given)).remove(value_of(column, given))
        }
        _ => panic!("the oracle takes functions of numbers and matrices"),
    }
}

pub fn determinant(body: &Expr) -> Polynomial {
    let [row, column] = body.free_indices()[..] else { panic!("a determinant needs a matrix") };
    let [top, bottom] = &matrix_of(body, row, column)[..] else { panic!("the oracle takes 2 × 2 determinants") };
    top[0].times(&bottom[1]).plus(top[1].times(&bottom[0]).scaled(integer(-1)))
}

/// The scalar of one of the two flavours that P and K depend on.
fn scalar(flavour: usize, barred: bool) -> Variable {
    let internal = [Some((Space::Flavour(Some(Size::Number(2))), flavour as u8)), None, None];
    Variable { internal, ..variable(named('A'), barred, 0) }
}

/// Each term is a complex coefficient and the flavours of its scalars.
fn holomorphic(terms: &[((i128, i128), &[usize])]) -> Polynomial {
    terms.iter().fold(Polynomial::default(), |all, &((real, imaginary), flavours)| {
        let scalars = flavours.iter().map(|&flavour| scalar(flavour, false)).collect();
        all.plus(Polynomial::monomial(Number::new(real, imaginary), scalars))
    })
}

fn superpotential() -> Polynomial {
    holomorphic(&[((2, 1), &[0]), ((3, 0), &[0, 1]), ((0, 5), &[1, 1]), ((7, -1), &[0, 0, 1]), ((1, 2), &[0, 1, 1, 1])])
}

/// A sum of |f|², whose metric is δ at A = 0 and has curvature.
fn kahler_potential() -> Polynomial {
    let sections = [
        holomorphic(&[((1, 0), &[0]), ((2, 3), &[0, 1])]),
        holomorphic(&[((1, 0), &[1]), ((0, 1), &[0, 0])]),
        holomorphic(&[((1, 0), &[0, 0]), ((1, 1), &[1, 1]), ((3, 0), &[0, 1, 1])]),
    ];
    sections.iter().fold(Polynomial::default(), |all, section| all.plus(section.times(&section.conjugate())))
}

/// `P : function of \Phi_p` and `K : real function of \Phi_p, \bar\Phi_p`.
pub fn declared(function: Function, item: &Item, given: &Values) -> Polynomial {
    let flavours: Vec<usize> = item.indices.iter().map(|&index| value_of(index, given)).collect();
    let whole = match function.name.letter.character() {
        'P' => superpotential(),
        'K' => kahler_potential(),
        other => panic!("the oracle has no function {other}"),
    };
    let is_by_conjugate = |slot: usize| slot >= function.orders[0].into();
    let derivative = || {
        let slots = flavours.iter().enumerate();
        slots.fold(whole.clone(), |value, (slot, &flavour)| value.by(scalar(flavour, is_by_conjugate(slot))))
    };

    let value = match function.form {
        FunctionForm::Lowest => derivative(),
        FunctionForm::Superfield => derivative().substituted(|lowest| Some(fields::chiral(lowest))),
        FunctionForm::InverseMetric => {
            // K_{i j̄} (K⁻¹)^{k j̄} = δ_i^k, so the barred index is the row of the inverse.
            let metric = matrix(2, |i, j| whole.by(scalar(i, false)).by(scalar(j, true)));
            inverted(&metric).remove(flavours[1]).remove(flavours[0])
        }
        FunctionForm::Connection => connection(&whole, flavours[0], flavours[1], flavours[2]),
        FunctionForm::Curvature => {
            // R_{i j̄ k l̄} = K_{m l̄} ∂_j̄ Γ^m_{ik}
            let [i, k, j, l] = flavours[..] else { panic!("R has four indices") };
            let through = |m| {
                whole.by(scalar(m, false)).by(scalar(l, true)).times(&connection(&whole, m, i, k).by(scalar(j, true)))
            };
            through(0).plus(through(1))
        }
        other => panic!("the oracle does not know {other:?}"),
    };
    if function.barred { value.conjugate() } else { value }
}

/// Γ^i_{jk}, from ∂_j K_{k l̄} = Γ^i_{jk} K_{i l̄}.
fn connection(potential: &Polynomial, i: usize, j: usize, k: usize) -> Polynomial {
    let metric = matrix(2, |row, column| potential.by(scalar(row, false)).by(scalar(column, true)));
    let inverse = inverted(&metric);
    let through = |l: usize| metric[k][l].by(scalar(j, false)).times(&inverse[l][i]);
    through(0).plus(through(1))
}

/// 𝒟_m of A_p, ψ_p or their conjugates.
pub fn kahler_nabla(m: usize, field: &Item, given: &Values) -> Polynomial {
    let at = |values: &Values| super::operated(std::slice::from_ref(field), values);
    let mut result = at(given).partial(m);
    let Node::Atom(Atom::Symbol { barred, .. }) = field.node else { panic!("𝒟 acts on a field") };
    if !field.indices.iter().any(|index| index.is_spinor()) {
        return result;
    }

    let own = *field.indices.iter().find(|index| index.is_internal()).unwrap();
    for (j, k) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let gamma = connection(&kahler_potential(), value_of(own, given), j, k);
        let gamma = if barred { gamma.conjugate() } else { gamma };
        let turned = at(&[&[(own, k)], &given[..]].concat());
        result = result.plus(gamma.times(&Polynomial::from(scalar(j, barred)).partial(m)).times(&turned));
    }
    result
}
