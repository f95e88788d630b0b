//! What is remembered of an auxiliary field once it is integrated out.

use crate::term::{Index, Term};

/// What an auxiliary field was the solution of. It leaves −b†b/M behind, or −b²/2M if it is real.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    /// b, with these free indices.
    pub terms: Vec<Term>,
    pub indices: Vec<Index>,
    /// 1/M, where M is a scalar times the unit matrix.
    pub reciprocal: Vec<Term>,
    pub is_real: bool,
}
