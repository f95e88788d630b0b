//! Fields, superfields and their supersymmetry variations, from Wess and Bagger's definitions.

use super::gauge::{coupled, internal_values};
use super::polynomial::Polynomial;
use super::variable::{Internal, Variable};
use super::{Values, dialect, moved, sum, value_of, variable};
use std::cell::RefCell;
use std::collections::BTreeMap;
use susygraph_engine::{Height, Index, Item, Name};

const CHIRAL: &str = r"A + i\theta\sigma^m\bar\theta\partial_m A + \frac14\theta\theta\bar\theta\bar\theta\Box A
    + \sqrt2\theta\psi - \frac{i}{\sqrt2}\theta\theta\partial_m\psi\sigma^m\bar\theta + \theta\theta F";
const VECTOR: &str = r"-\theta\sigma^m\bar\theta v_m + i\theta\theta\bar\theta\bar\lambda - i\bar\theta\bar\theta\theta\lambda
    + \frac12\theta\theta\bar\theta\bar\theta D";

// The label 9 marks a gauge field that acts on the other field of its term: see `gauge::ACTING`.

/// e^{−2gV} 𝒟 e^{2gV} = 2g (𝒟V − g [V, 𝒟V]) in Wess-Zumino gauge.
const SUPER_STRENGTH: &str = r"-\frac14\bar{\mathcal{D}}^2(\mathcal{D}_\alpha V - V_9\mathcal{D}_\alpha V)";
const STRENGTH: &str = r"\partial_m v_n - \partial_n v_m + i v_{9m} v_n";

/// A formula of the default theory, with these values of its free indices in alphabetical order.
pub fn neutral(text: &'static str, components: &[usize]) -> Polynomial {
    thread_local!(static KNOWN: RefCell<BTreeMap<(&'static str, Vec<usize>), Polynomial>> = RefCell::default());
    let key = (text, components.to_vec());
    if let Some(known) = KNOWN.with_borrow(|known| known.get(&key).cloned()) {
        return known;
    }

    let expr = crate::expr(text);
    let mut free = expr.free_indices();
    free.sort_by_key(|index| index.letter());
    let given = free.into_iter().zip(components.iter().copied()).collect();
    let value = dialect::Dialect::WessBagger.apply(|| sum(&expr, &given));
    KNOWN.with_borrow_mut(|known| known.insert(key, value.clone()));
    value
}

/// A superfield with the label and the accent of `owner`.
fn superfield(text: &'static str, owner: Name, internal: Internal) -> Polynomial {
    neutral(text, &[]).renamed(|mut field| {
        if !field.is_constant() {
            (field.name.label, field.name.accent, field.internal) = (owner.label, owner.accent, internal);
        }
        field
    })
}

/// The chiral superfield whose lowest component this is.
pub fn chiral(lowest: Variable) -> Polynomial {
    let value = superfield(CHIRAL, lowest.name, lowest.internal);
    if lowest.barred { value.conjugate() } else { value }
}

/// Any symbol. The coupling y is symmetric in its indices.
pub fn field(name: Name, barred: bool, item: &Item, given: &Values) -> Polynomial {
    let mut internal = internal_values(item, given);
    if name.letter.character() == 'y' {
        internal.sort_unstable();
    }
    let component = |value| Polynomial::from(Variable { internal, ..variable(name, barred, value) });
    let conjugated = |value: Polynomial| if barred { value.conjugate() } else { value };

    let lorentz: Vec<Index> = item.indices.iter().copied().filter(|index| !index.is_internal()).collect();
    match (name.letter.character(), &lorentz[..]) {
        ('Φ', []) => conjugated(superfield(CHIRAL, name, internal)),
        ('V', []) => superfield(VECTOR, name, internal),
        (_, []) => component(0),
        (letter, &[index]) if index.is_spinor() => {
            let (value, sign) = moved(index, Height::Lower, given);
            let strength = || conjugated(coupled(&neutral(SUPER_STRENGTH, &[value]), name, internal));
            if letter == 'W' { strength() } else { component(value) }.scaled(sign)
        }
        (_, &[m]) => component(value_of(m, given)).scaled(dialect::current().potential()),
        (_, &[m, n]) => {
            let strength = neutral(STRENGTH, &[value_of(m, given), value_of(n, given)]);
            coupled(&strength, name, internal).scaled(dialect::current().potential())
        }
        _ => panic!("the oracle does not know {item:?}"),
    }
}

/// δ_ξ of one component of a field, in Wess-Zumino gauge.
pub fn variation(field: Variable, parameter: Name) -> Polynomial {
    if field.barred {
        return variation(field.conjugate(), parameter).conjugate();
    }

    let text = match field.name.letter.character() {
        'A' => r"\sqrt2\xi\psi",
        'ψ' => r"i\sqrt2(\sigma^m\bar\xi)_\alpha(\partial_m A + i v_{9m} A) + \sqrt2\xi_\alpha F",
        'F' => r"i\sqrt2\bar\xi\bar\sigma^m(\partial_m\psi + i v_{9m}\psi) + 2i\bar\xi\bar\lambda_9 A",
        'v' => r"i\xi\sigma_m\bar\lambda + i\bar\xi\bar\sigma_m\lambda",
        'λ' => r"i\xi_\alpha D + (\sigma^{mn}\xi)_\alpha(2\partial_m v_n + i v_{9m} v_n)",
        'D' => {
            r"\bar\xi\bar\sigma^m(\partial_m\lambda + i v_{9m}\lambda)
                - \xi\sigma^m(\partial_m\bar\lambda + i v_{9m}\bar\lambda)"
        }
        other => panic!("{other} is no component of a superfield"),
    };
    let with_parameter = |own: Variable| if own.is("ξ") { Variable { name: parameter, ..own } } else { own };
    coupled(&neutral(text, &[field.component]).renamed(with_parameter), field.name, field.internal)
}
