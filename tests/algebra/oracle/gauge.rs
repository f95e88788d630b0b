//! How gauge fields act. The oracle's theory has up to three groups, each known by the label of its multiplet.
//!
//! | Group | Multiplet | Coupling | Acts on |
//! | --- | --- | --- | --- |
//! | SU(n) | V | g | its indices |
//! | SU(n)_R | V_2 | g_2 | its indices |
//! | U(1) | V_1 | g_1 | fields with a tilde, whose charge is 3/2 |

use super::colour::{generator, structure, values};
use super::fields::neutral;
use super::polynomial::Polynomial;
use super::variable::{Internal, Variable};
use super::{Number, Values, integer, moved, named, operate, operated, product, value_of, variable};
use susygraph_engine::{Accent, Atom, Height, Item, Name, Node, Space, Wrap};

/// In the oracle's own formulas, a gauge field X with this label stands for g XᵃTᵃ, summed over all groups.
pub const ACTING: Option<u16> = Some(9);

/// One entry of one generator, in the representation of a field.
struct Rotation {
    label: Option<u16>,
    adjoint: Internal,
    entry: Number,
    /// The indices of the component that the entry multiplies.
    from: Internal,
}

impl Rotation {
    /// The component that the entry multiplies, of one field under operators.
    fn of(&self, operand: &[Item], given: &Values) -> Polynomial {
        let indices = operand[operand.len() - 1].indices.iter().filter(|index| index.is_internal());
        let turned = indices.zip(self.from.iter().flatten()).map(|(&index, &(_, value))| (index, value.into()));
        operated(operand, &turned.chain(given.iter().copied()).collect())
    }
    /// g Xᵃ (Tᵃ)_entry, for a component X of a vector multiplet.
    fn weight(&self, gauge: Variable) -> Polynomial {
        let (mut coupling, mut gauge) = (variable(named('g'), false, 0), Variable { internal: self.adjoint, ..gauge });
        (coupling.name.label, gauge.name.label) = (self.label, self.label);
        Polynomial::monomial(self.entry, vec![coupling, gauge])
    }
}

fn rotations(name: Name, barred: bool, internal: Internal) -> Vec<Rotation> {
    let mut all = Vec::new();
    if name.accent == Accent::Tilde {
        let entry = integer(if barred { -3 } else { 3 }) * Number::HALF;
        all.push(Rotation { label: Some(1), adjoint: [None; 3], entry, from: internal });
    }

    for (slot, index) in internal.into_iter().enumerate() {
        let Some((space, own)) = index else { continue };
        let Some(group) = space.group() else { continue };
        let adjoint = Space::Adjoint(group);
        for (a, other) in (0..values(adjoint)).flat_map(|a| (0..values(space)).map(move |other| (a, other))) {
            // The adjoint has (Tᵃ)_bc = −i fᵃᵇᶜ, and a conjugate field has −T transposed.
            let entry = match (space, barred) {
                (Space::Adjoint(_), _) => -Number::I * structure(a, own.into(), other),
                (_, false) => generator(a, own.into(), other),
                (_, true) => -generator(a, other, own.into()),
            };
            let mut from = internal;
            from[slot] = Some((space, other as u8));
            all.push(Rotation {
                label: group.tag.map(|_| 2),
                adjoint: [Some((adjoint, a as u8)), None, None],
                entry,
                from,
            });
        }
    }
    all.retain(|rotation| rotation.entry != Number::ZERO);
    all
}

/// A formula for a neutral multiplet, made one for the multiplet of `owner` with these indices. Each of its monomials
/// has at most one field of that multiplet, and at most one that is [`ACTING`].
pub fn coupled(neutral: &Polynomial, owner: Name, internal: Internal) -> Polynomial {
    let is_acting = |variable: &Variable| variable.name.label == ACTING;
    let with_indices = |internal: Internal| {
        move |mut variable: Variable| {
            if !variable.is_constant() && !is_acting(&variable) {
                (variable.name.label, variable.name.accent, variable.internal) = (owner.label, owner.accent, internal);
            }
            variable
        }
    };

    let acting = neutral.clone().filtered(|variables| variables.iter().any(is_acting));
    let mut result =
        neutral.clone().filtered(|variables| !variables.iter().any(is_acting)).renamed(with_indices(internal));
    for rotation in rotations(owner, false, internal) {
        let rotated = acting.renamed(with_indices(rotation.from));
        result = result.plus(rotated.substituted(|field| is_acting(&field).then(|| rotation.weight(field))));
    }
    result
}

pub fn internal_values(item: &Item, given: &Values) -> Internal {
    let mut internal = [None; 3];
    for (slot, &index) in item.indices.iter().filter(|index| index.is_internal()).enumerate() {
        internal[slot] = Some((index.space(), value_of(index, given) as u8));
    }
    internal
}

/// ∇_m X = ∂_m X + i g vᵃ_m Tᵃ X, where X is one field under any number of ∇.
pub fn nabla(operator: &Item, operand: &[Item], given: &Values) -> Polynomial {
    let m = value_of(operator.indices[0], given);
    let (field, inner) = operand.split_last().unwrap();
    // ∇ of the matrix XᵃTᵃ is (∇X)ᵃTᵃ.
    if let Node::Bracket(Wrap::Plain, body) = &field.node
        && let [term] = &body.terms[..]
    {
        let items = [std::slice::from_ref(operator), inner, &term.items].concat();
        let open =
            operand.iter().chain([operator]).flat_map(Item::open_indices).map(|index| (index, value_of(index, given)));
        return product(&items, &open.collect()).scaled(Number::of(&term.coefficient));
    }
    let Node::Atom(Atom::Symbol { name, barred }) = field.node else { panic!("the oracle takes ∇ of fields only") };

    let mut result = operated(operand, given).partial(m);
    for rotation in rotations(name, barred, internal_values(field, given)) {
        let rotated = rotation.of(operand, given);
        result = result.plus(rotation.weight(variable(named('v'), false, m)).scaled(Number::I).times(&rotated));
    }
    result
}

/// ∇_A X = 𝒟_A X + Γ_A X for a chiral superfield or W, with Γ_α = e^{−2gV} 𝒟_α e^{2gV} and Γ_α̇ = 0. Then
/// {∇_α, ∇̄_α̇} = −2i σ^m ∇_m gives Γ_m = −(i/4) σ̄_m^{α̇α} 𝒟̄_α̇ Γ_α.
pub fn super_nabla(operator: &Item, operand: &[Item], given: &Values) -> Polynomial {
    const SPINOR: &str = r"2(\mathcal{D}_\alpha V - V_9\mathcal{D}_\alpha V)";
    const VECTOR: &str = r"-\frac{i}{2}\bar\sigma_m^{\dot\alpha\alpha}\bar{\mathcal{D}}_{\dot\alpha}(\mathcal{D}_\alpha V - V_9\mathcal{D}_\alpha V)";
    let (index, field, mut flat) = (operator.indices[0], &operand[operand.len() - 1], operator.clone());
    let Node::Atom(Atom::Symbol { name, barred: false }) = field.node else {
        panic!("the oracle takes ∇ of Φ and W only")
    };

    flat.node = Node::Atom(if index.is_vector() { Atom::Partial } else { Atom::Covariant });
    let mut result = operate(&flat, &operated(operand, given), given);
    let connection = match index.space() {
        Space::AntiChiral => return result,
        Space::Vector => neutral(VECTOR, &[value_of(index, given)]),
        _ => {
            let (value, sign) = moved(index, Height::Lower, given);
            neutral(SPINOR, &[value]).scaled(sign)
        }
    };
    for rotation in rotations(name, false, internal_values(field, given)) {
        let [mut coupling, mut vector] = ['g', 'V'].map(named);
        (coupling.label, vector.label) = (rotation.label, rotation.label);
        let weight = Polynomial::monomial(rotation.entry, vec![variable(coupling, false, 0)]);
        result = result
            .plus(weight.times(&coupled(&connection, vector, rotation.adjoint)).times(&rotation.of(operand, given)));
    }
    result
}
