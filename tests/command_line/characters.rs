//! Counts independent terms from characters, with none of the engine's code.

use std::collections::HashMap;

/// The number of derivatives, and twice the third component of the two Lorentz spins and of an internal SU(2).
type Weight = [i32; 4];
type Character = HashMap<Weight, i64>;

#[derive(Clone, Copy)]
pub struct Field {
    /// Twice its two Lorentz spins, and its isospin.
    pub spins: [i32; 3],
    pub copies: usize,
}

fn multiplet(twice_spin: i32) -> impl Iterator<Item = i32> + Clone {
    (-twice_spin..=twice_spin).step_by(2)
}

/// The components of a field and its derivatives. On shell those are the ones of the highest spins.
fn components(field: Field, most: i32, is_on_shell: bool) -> Vec<Weight> {
    let [left, right, isospin] = field.spins;
    let mut all = Vec::new();
    let mut add = |order: i32, lefts: &[i32], rights: &[i32]| {
        for (&x, &y) in lefts.iter().flat_map(|x| rights.iter().map(move |y| (x, y))) {
            all.extend(multiplet(isospin).map(|z| [order, x, y, z]));
        }
    };
    let product = |a: i32, b: i32| multiplet(a).flat_map(|x| multiplet(b).map(move |y| x + y)).collect::<Vec<_>>();
    for order in 0..=most {
        if is_on_shell {
            add(order, &product(left + order, 0), &product(right + order, 0));
            continue;
        }
        // k derivatives are a traceless tensor of rank k, k − 2, … times a power of □.
        for rank in (0..=order).rev().step_by(2) {
            add(order, &product(left, rank), &product(right, rank));
        }
    }
    all
}

fn times(left: &Character, right: &Character, most: i32) -> Character {
    let mut product = Character::new();
    for ((a, m), (b, n)) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
        if a[0] + b[0] <= most {
            *product.entry(std::array::from_fn(|at| a[at] + b[at])).or_default() += m * n;
        }
    }
    product
}

/// The symmetric power for a boson, and the antisymmetric one for a fermion.
fn power(field: Field, most: i32, is_on_shell: bool) -> Character {
    let mut powers = vec![Character::new(); field.copies + 1];
    powers[0].insert([0; 4], 1);
    let mut order: Vec<usize> = (1..=field.copies).collect();
    if (field.spins[0] + field.spins[1]) % 2 == 1 {
        // From the top down, each component is used once.
        order.reverse();
    }
    for weight in components(field, most, is_on_shell) {
        for &count in &order {
            for (own, number) in times(&powers[count - 1], &[(weight, 1)].into(), most) {
                *powers[count].entry(own).or_default() += number;
            }
        }
    }
    powers.swap_remove(field.copies)
}

/// With the field equations and by parts together, this is right from four fields on.
pub fn singlets(fields: &[Field], derivatives: i32, is_by_parts: bool, is_on_shell: bool) -> i64 {
    let mut factors: Vec<Character> = fields.iter().map(|&field| power(field, derivatives, is_on_shell)).collect();
    // Dividing out total derivatives multiplies by 1 − P for each component of the momentum.
    for (x, y) in [(1, 1), (1, -1), (-1, 1), (-1, -1)].into_iter().filter(|_| is_by_parts) {
        factors.push([([0; 4], 1), ([1, x, y, 0], -1)].into());
    }
    // The singlets of SU(2) are its states of weight 0 less those of weight 2.
    factors.extend([[0, 2, 0, 0], [0, 0, 2, 0], [0, 0, 0, 2]].map(|root| [([0; 4], 1), (root, -1)].into()));
    let all = factors.iter().fold([([0; 4], 1)].into(), |all, factor| times(&all, factor, derivatives));
    all.get(&[derivatives, 0, 0, 0]).copied().unwrap_or(0)
}
