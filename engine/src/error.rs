//! Errors: a place, a cause and a hint.

use std::fmt;

/// Where something stands: a byte range of a text, or any two numbers that a caller chooses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Place {
    /// Its first byte.
    pub start: usize,
    /// The byte after its last.
    pub end: usize,
}

impl Place {
    pub(crate) fn to(self, last: Place) -> Place {
        Place { start: self.start, end: last.end.max(self.end) }
    }
}

/// Why a calculation stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input has no meaning.
    Input,
    /// One of the [`Limits`](crate::Limits) was reached.
    Limit,
    /// [`Budget::cancel`](crate::Budget::cancel) was called.
    Cancelled,
}

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// Whose fault it is.
    pub kind: ErrorKind,
    /// Where in the input.
    pub place: Option<Place>,
    /// What is wrong.
    pub cause: String,
    /// What to do about it.
    pub hint: String,
    /// A declaration that would probably mend it, if it stood on an earlier line.
    pub declaration: Option<String>,
    pub(crate) misfit: Option<Misfit>,
    pub(crate) yields_to_limits: bool,
}

/// A fault that one slip of the pen can cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Misfit {
    /// A dotted index where an undotted one belongs, or the reverse.
    Chirality,
    /// The terms of a sum leave different chains open.
    OpenChains,
    /// Indices that are written do not pair up.
    Indices,
    /// Words such as "total derivatives" stand for terms.
    DroppedDerivatives,
}

/// An answer, or why there is none.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn input(place: Place, cause: impl Into<String>, hint: impl Into<String>) -> Self {
        Self::unplaced(cause, hint).at(place)
    }

    pub(crate) fn unplaced(cause: impl Into<String>, hint: impl Into<String>) -> Self {
        Error {
            kind: ErrorKind::Input,
            place: None,
            cause: cause.into(),
            hint: hint.into(),
            declaration: None,
            misfit: None,
            yields_to_limits: false,
        }
    }

    pub(crate) fn mended_by(self, declaration: String) -> Self {
        Error { declaration: Some(declaration), ..self }
    }

    pub(crate) fn being(self, misfit: Misfit) -> Self {
        Error { misfit: Some(misfit), ..self }
    }

    /// One of the [`Limits`](crate::Limits), which the user can raise.
    pub(crate) fn limit(cause: impl Into<String>) -> Self {
        Error { yields_to_limits: true, ..Self::beyond(cause, "make the calculation smaller, or raise the limits") }
    }

    /// What is well formed, but beyond the engine at any limits.
    pub(crate) fn beyond(cause: impl Into<String>, hint: impl Into<String>) -> Self {
        Error { kind: ErrorKind::Limit, ..Self::unplaced(cause, hint) }
    }

    /// Whether higher limits may give an answer.
    #[doc(hidden)]
    pub fn yields_to_limits(&self) -> bool {
        self.yields_to_limits
    }

    pub(crate) fn huge() -> Self {
        let hint = "numbers end at 10,000 digits as typed and 12,000 as calculated, and powers at 1,000,000; let a constant stand for a larger number";
        Self::beyond("a number or a power is too large", hint)
    }

    pub(crate) fn cancelled() -> Self {
        Error { kind: ErrorKind::Cancelled, ..Self::unplaced("cancelled", "run it again") }
    }

    /// Supplies a place, unless a more precise one is known already.
    pub(crate) fn at(mut self, place: Place) -> Self {
        self.place.get_or_insert(place);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; {}", self.cause, self.hint)
    }
}

impl std::error::Error for Error {}

/// A reading that is documented, but may not be the one that was meant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// Where in the input.
    pub place: Place,
    /// How it is read, and the other reading. A formula in it is LaTeX between two `$`.
    pub cause: String,
    /// How to write each of the two, as it is typed.
    pub hint: String,
}

impl Warning {
    pub(crate) fn new(place: Place, cause: impl Into<String>, hint: impl Into<String>) -> Self {
        Warning { place, cause: cause.into(), hint: hint.into() }
    }
}
