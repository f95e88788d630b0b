//! The systems that results are written for.

/// Another algebra system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum System {
    /// FORM 4
    Form,
    /// Cadabra2
    Cadabra,
    /// The Wolfram language, with indices as xAct writes them.
    Mathematica,
}
