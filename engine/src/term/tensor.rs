//! What is said of an invariant tensor, for all that reads, checks, prints, draws and saves it.

use super::{Space, TensorSignature};

/// The description of one kind of invariant tensor.
#[derive(Debug)]
pub struct Tensor {
    /// In a sheet. Released sheets depend on it.
    pub word: &'static str,
    /// In the palette and in messages.
    pub title: &'static str,
    /// In a formula.
    pub letter: char,
    /// For another algebra system.
    pub(crate) foreign: &'static str,
    /// In a drawing.
    pub outline: Outline,
    pub(crate) ends: Ends,
    /// Its symmetry.
    pub exchange: Exchange,
    pub(crate) conjugate: Conjugate,
}

/// What stands for a tensor in a drawing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outline {
    /// As it is written.
    Letter,
    /// A vertex on a solid line.
    Sigma {
        /// Or else open.
        is_filled: bool,
    },
    /// A vertex of three colour lines.
    Junction {
        /// Or else open.
        is_filled: bool,
    },
    /// A piece of line, or a dot where it has more or fewer than two ends.
    Line,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ends {
    Listed(&'static [End]),
    /// Two of one internal space, or any number of one flavour.
    Equal,
    /// As many of one internal space as that has values.
    AllValues,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum End {
    Vector,
    Undotted,
    Dotted,
    /// Of either kind, the same for all such ends.
    Spinor,
    Adjoint,
    Fundamental,
}

/// Which indices of a tensor may be exchanged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Exchange {
    /// None.
    Nothing,
    /// All.
    Symmetric,
    /// All, with a sign.
    Antisymmetric,
    /// The two ports with a sign, and the two legs without.
    PortsAndLegs,
}

/// What it is once each of its indices is conjugated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Conjugate {
    Itself,
    Negative,
    /// With its last two indices exchanged.
    Transposed,
}

impl Tensor {
    /// Whether its indices are of flavour or colour.
    pub fn is_internal(&self) -> bool {
        self.is_of_group() || matches!(self.ends, Ends::Equal | Ends::AllValues)
    }

    /// Whether it has an adjoint index, as T, f and d do.
    #[inline]
    pub fn is_of_group(&self) -> bool {
        matches!(self.ends, Ends::Listed([End::Adjoint, ..]))
    }

    /// Its spaces, if it can be of this kind of spinor, this group or this flavour. A δ has two.
    pub fn spaces(&self, of: Space) -> Option<Vec<Space>> {
        let listed = |end: &End| match end {
            End::Vector => Some(Space::Vector),
            End::Undotted => Some(Space::Chiral),
            End::Dotted => Some(Space::AntiChiral),
            End::Spinor => Some(of).filter(|space| space.is_spinor()),
            End::Adjoint => of.group().map(Space::Adjoint),
            End::Fundamental => of.group().map(Space::Fundamental),
        };

        match self.ends {
            Ends::Listed(ends) => ends.iter().map(listed).collect(),
            Ends::Equal => of.is_internal().then(|| vec![of; 2]),
            Ends::AllValues => {
                // The adjoint of SU(2) is a triplet, which has an ε too.
                let most = if matches!(of, Space::Adjoint(_)) { 3 } else { TensorSignature::MOST };
                of.values().filter(|&values| of.is_internal() && values <= most).map(|values| vec![of; values])
            }
        }
    }

    /// Whether an internal tensor can have indices of these spaces.
    pub(crate) fn takes(&self, spaces: &[Space]) -> bool {
        match (self.ends, spaces) {
            (_, []) => false,
            (Ends::Equal, [first @ Space::Flavour(_), rest @ ..]) => rest.iter().all(|space| space == first),
            (_, [first, ..]) => self.spaces(*first).as_deref() == Some(spaces),
        }
    }

    /// What [`Self::takes`] asks, in words.
    pub(crate) fn rule(&self) -> String {
        let wanted = match (self.ends, self.count(|end| end == End::Adjoint), self.count(|end| end == End::Fundamental))
        {
            (Ends::Listed(_), adjoint, 0) => format!("{adjoint} adjoint indices of one group"),
            (Ends::Listed(_), adjoint, fundamental) => {
                format!("{adjoint} adjoint and {fundamental} fundamental indices of one group")
            }
            (Ends::Equal, ..) => "two indices of one kind, or any number of one flavour".into(),
            (Ends::AllValues, ..) => {
                "as many indices of one kind as they have values, and at most 16 indices, or 3 adjoint ones".into()
            }
        };
        format!("{} takes {wanted}", self.letter)
    }

    /// How many of its indices are of this kind, if that is fixed.
    #[inline]
    pub(crate) fn count(&self, wanted: fn(End) -> bool) -> usize {
        match self.ends {
            Ends::Listed(ends) => ends.iter().filter(|&&end| wanted(end)).count(),
            Ends::Equal | Ends::AllValues => 0,
        }
    }

    #[inline]
    pub(crate) fn signature(&self, indices: usize) -> TensorSignature {
        const EMPTY: TensorSignature = TensorSignature::EMPTY;

        match self.exchange {
            // The legs of σ are of two spaces, so sorting them as one run exchanges nothing.
            Exchange::Nothing if !self.is_of_group() => EMPTY.lone().symmetric(indices - 1),
            Exchange::Nothing => (0..indices).fold(EMPTY, |signature, _| signature.lone()),
            // Slots past its own are one symmetric run, of any length.
            Exchange::Symmetric if indices > TensorSignature::MOST => EMPTY,
            Exchange::Symmetric => EMPTY.symmetric(indices),
            Exchange::Antisymmetric => EMPTY.antisymmetric(indices),
            Exchange::PortsAndLegs => EMPTY.antisymmetric(2).symmetric(2),
        }
    }
}
