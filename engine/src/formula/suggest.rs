//! The declarations that an error suggests for an index that nobody has declared.

pub(crate) const ADJOINT_INDICES: &str = "a, b, c, d, e : adjoint index of SU(N)";
pub(crate) const FLAVOUR_INDICES: &str = "i, j, k, l : flavour index";

/// For the letters that most authors use for colour or flavour.
pub(crate) fn usual_declaration(letter: char) -> Option<&'static str> {
    match letter {
        'a'..='e' => Some(ADJOINT_INDICES),
        'i' | 'j' => Some(FLAVOUR_INDICES),
        _ => None,
    }
}
