//! The kinds of factor and of bracket that a formula is made of.

use crate::term::{Head, Name, Order, Tensor};

/// Anything but a bracket. An operator acts on the next item that is not an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Atom {
    /// A field, constant, superfield or definition. With two vector indices, a vector's field strength.
    Symbol {
        /// What it is called.
        name: Name,
        /// Whether it is conjugated.
        barred: bool,
    },
    /// A vector, an undotted and a dotted index.
    Sigma,
    /// σ^{mn} or σ̄^{mn}: two vector and two spinor indices.
    Generator,
    /// The metric.
    Eta,
    /// The spinor ε, or δ when one index is up and one down.
    Epsilon,
    /// ε with four vector indices.
    LeviCivita,
    /// ∂_m
    Partial,
    /// □
    Box,
    /// 𝒟 or 𝒟̄, by its index.
    Covariant,
    /// Q or Q̄, by its index.
    Supercharge,
    /// δ_ξ, with the name of the constant spinor.
    Variation(Name),
    /// The gauge-covariant derivative ∇_m.
    Nabla,
    /// 𝒟_m ψ_i = ∇_m ψ_i + Γ^i_{jk} ∇_m A_j ψ_k, on the fermion of a sigma model.
    KahlerNabla,
    /// ∇_α, ∇̄_α̇ or their anticommutator ∇̃_m, by its index: gauge covariant in superspace, on what transforms as a
    /// chiral superfield does.
    SuperNabla,
    /// T^a_{ij}: an adjoint index, the row and the column.
    Colour,
    /// f^{abc}
    Structure,
    /// d^{abc}
    Anticommutator,
    /// δ with two internal indices, or with any number of flavour indices: 1 where all are equal.
    Delta,
    /// ε with as many internal indices as they have values.
    InternalEpsilon,
    /// A declared function. Its own indices come first, then those of its derivatives, argument by argument.
    Function(Function),
    /// The derivative from the left by a field or by θ, with that field's indices.
    ///
    /// With a lower spinor index it is ∂/∂ψ^α. That index is raised as a spinor's is, which gives −∂/∂ψ_α.
    By {
        /// The field.
        name: Name,
        /// Whether the field is conjugated.
        barred: bool,
        /// Whether it is the Euler-Lagrange derivative δ/δφ.
        variational: bool,
    },
}

/// A declared function or one of its derivatives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Function {
    /// What it is called.
    pub name: Name,
    /// Whether it is conjugated.
    pub barred: bool,
    /// What it is taken of.
    pub form: FunctionForm,
    /// How often it is differentiated by each argument.
    pub orders: [u8; Function::MOST_ARGUMENTS],
}

/// What a function is taken of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FunctionForm {
    /// K(A, A*)
    Lowest,
    /// K(Φ, Φ†)
    Superfield,
    /// (K⁻¹)^{i j̄}, of the lowest components.
    InverseMetric,
    /// Γ^i_{jk} = (K⁻¹)^{i l̄} K_{jk l̄}, with the orders 3 and 0.
    Connection,
    /// R_{i j̄ k l̄} = K_{ik j̄ l̄} − Γ^m_{ik} K_{m j̄ l̄}, with the orders 2 and 2, and the indices in the order i, k, j̄, l̄.
    Curvature,
}

impl Function {
    /// How many arguments a function can be declared with.
    pub const MOST_ARGUMENTS: usize = 8;

    /// Neither conjugated nor differentiated.
    pub fn new(name: Name, form: FunctionForm) -> Self {
        Function { name, barred: false, form, orders: [0; Self::MOST_ARGUMENTS] }
    }
}

/// What a bracket does to the sum in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wrap {
    /// Nothing.
    Plain,
    /// (X)†
    Conjugate,
    /// `[X]_F` and the like.
    Component(Component),
    /// A function. Of a sum with two free fundamental or flavour indices, it is that function of the matrix.
    Series(Series),
    /// The root of this degree, from 3 to 10.
    Root(u8),
    /// X + X†
    WithConjugate,
    /// Integrates out the auxiliary fields.
    OnShell,
    /// Its terms are not added: the first is X, and each later pair is a field and what is put in its place.
    Substitute,
    /// X(y), with y = x + iθσθ̄.
    AtY,
    /// X(y†)
    AtYBar,
    /// X at θ = 0.
    ThetaZero,
    /// X at θ̄ = 0.
    ThetaBarZero,
    /// ∫d⁴x X, in which total derivatives count as zero.
    Spacetime,
    /// The inverse of a matrix.
    Inverse,
    /// The determinant of a sum with two free indices. Neither leaves the bracket.
    Determinant,
    /// O(g³) or O(m⁻⁴), which is a term of its own: all of that order and beyond is left out of the sum.
    Remainder,
    /// Only in a result as it is shown. Adjoint fields stand in it as matrices, without their index.
    #[doc(hidden)]
    Trace,
    /// Only in such a trace. Its two terms are not added.
    #[doc(hidden)]
    Commutator,
}

/// The coefficient of 1, θθ, θ̄θ̄ or θθθ̄θ̄.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Component {
    /// Of 1.
    Lowest,
    /// Of θθ.
    F,
    /// Of θ̄θ̄.
    FBar,
    /// Of θθθ̄θ̄.
    D,
}

/// A function that is expanded about the part of its argument that has no θ and no fermion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Series {
    /// exp
    Exp,
    /// log
    Log,
    /// The square root.
    Sqrt,
    /// sin
    Sin,
    /// cos
    Cos,
    /// sinh
    Sinh,
    /// cosh
    Cosh,
}

impl Series {
    /// Every one.
    pub const ALL: &[Series] = &[Self::Exp, Self::Log, Self::Sqrt, Self::Sin, Self::Cos, Self::Sinh, Self::Cosh];

    /// Its LaTeX command, without the backslash.
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Exp => "exp",
            Self::Log => "log",
            Self::Sqrt => "sqrt",
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Sinh => "sinh",
            Self::Cosh => "cosh",
        }
    }
}

impl Component {
    pub(crate) fn order(self) -> Order {
        match self {
            Self::Lowest => Order::new(0, 0),
            Self::F => Order::new(2, 0),
            Self::FBar => Order::new(0, 2),
            Self::D => Order::new(2, 2),
        }
    }
}

impl Wrap {
    /// Which root it takes, if it is one.
    pub(crate) fn root_degree(self) -> Option<u8> {
        if let Wrap::Root(degree) = self { Some(degree) } else { (self == Wrap::Series(Series::Sqrt)).then_some(2) }
    }
    /// Whether it does to a sum what it does to each term.
    pub(crate) fn is_additive(self) -> bool {
        !self.is_function()
            && !matches!(
                self,
                Wrap::Determinant | Wrap::OnShell | Wrap::Substitute | Wrap::Commutator | Wrap::Remainder
            )
    }

    /// Whether it is a power series of its sum, and so of a matrix if that is one.
    pub(crate) fn is_function(self) -> bool {
        matches!(self, Wrap::Series(_) | Wrap::Root(_) | Wrap::Inverse)
    }
}

/// Each invariant tensor as it is written, and as it is calculated with.
const TENSORS: [(Atom, Head); 10] = [
    (Atom::Sigma, Head::Sigma),
    (Atom::Generator, Head::Generator),
    (Atom::Eta, Head::Eta),
    (Atom::Epsilon, Head::Wire),
    (Atom::LeviCivita, Head::LeviCivita),
    (Atom::Colour, Head::Colour),
    (Atom::Structure, Head::Structure),
    (Atom::Anticommutator, Head::Anticommutator),
    (Atom::Delta, Head::Delta),
    (Atom::InternalEpsilon, Head::InternalEpsilon),
];

impl Atom {
    /// Every invariant tensor, in the order of the palette.
    #[doc(hidden)]
    pub fn tensors() -> impl Iterator<Item = (Atom, &'static Tensor)> {
        TENSORS.into_iter().map(|(atom, head)| (atom, head.described()))
    }

    /// Its description, if it is an invariant tensor.
    #[doc(hidden)]
    pub fn tensor(self) -> Option<&'static Tensor> {
        self.head()?.tensor()
    }

    pub(crate) fn head(self) -> Option<Head> {
        TENSORS.iter().find(|(atom, _)| *atom == self).map(|&(_, head)| head)
    }

    /// Of what is no field.
    pub(crate) fn of_tensor(head: Head) -> Atom {
        let head = if head == Head::Diagonal { Head::Delta } else { head };
        let Some(&(atom, _)) = TENSORS.iter().find(|(_, own)| *own == head) else {
            unreachable!("{head:?} is a field")
        };
        atom
    }

    /// Whether it acts on what follows.
    pub fn is_operator(self) -> bool {
        use Atom::{Box, By, Covariant, KahlerNabla, Nabla, Partial, SuperNabla, Supercharge, Variation};
        matches!(
            self,
            Partial | Box | Nabla | KahlerNabla | SuperNabla | Covariant | Supercharge | Variation(_) | By { .. }
        )
    }

    /// The declared or built-in name that it holds.
    pub fn name(self) -> Option<Name> {
        match self {
            Atom::Symbol { name, .. } | Atom::Variation(name) | Atom::By { name, .. } => Some(name),
            Atom::Function(function) => Some(function.name),
            _tensor_or_operator => None,
        }
    }

    /// 𝒟, Q or the ∇ of superspace.
    pub(crate) fn is_spinor_derivative(self) -> bool {
        matches!(self, Atom::Covariant | Atom::Supercharge | Atom::SuperNabla)
    }

    /// Those, or ∂/∂θ.
    pub(crate) fn acts_on_theta(self) -> bool {
        self.is_spinor_derivative() || matches!(self, Atom::By { name, .. } if name == Name::of('θ'))
    }
}
