//! What TeX does before a formula has a meaning. The order is `scan` → `expand` → `tokenize` → `split`.

mod conditionals;
mod expand;
mod input;
mod macros;
mod scan;
mod split;
mod token;
mod tokenize;

pub(super) use scan::too_long;
pub(super) use split::Tokens;
pub(super) use token::{Bracket, Direction, Token};

use crate::error::{Error, Place, Result};

/// A text, cut into statements.
pub(super) struct Cut {
    /// Each with the label of its equation.
    pub statements: Vec<(Tokens, Option<String>)>,
    /// What each [`Token::Fault`] stands for.
    pub faults: Vec<Error>,
    /// Relations in a document that stand outside its displays.
    pub skipped: Vec<Place>,
    pub has_prose: bool,
}

/// Of `preamble`, only the macros count.
pub(super) fn cut(preamble: &str, text: &str, limit: usize) -> Result<Cut> {
    let expanded = expand::expand(scan::scan(preamble, limit)?, scan::scan(text, limit)?, limit)?;
    let (mut tokens, labels, faults) = tokenize::tokenize(expanded.lexemes, expanded.faults);
    if expanded.is_document {
        split::drop_unprinted_braces(&mut tokens);
    }
    let statements =
        split::split(&tokens).into_iter().map(|(tokens, label)| (tokens, label.map(|at| labels[at].clone())));
    Ok(Cut { statements: statements.collect(), faults, skipped: expanded.skipped, has_prose: expanded.is_document })
}
