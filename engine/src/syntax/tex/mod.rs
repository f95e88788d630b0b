//! What TeX does before a formula has a meaning. The order is `scan` → `expand` → `tokenize` → `split`.

mod conditionals;
mod define;
mod expand;
mod files;
mod include;
mod input;
mod macros;
mod meanings;
mod scan;
mod split;
mod token;
mod tokenize;

pub use files::{Files, Omitted, Opened, Part};
pub(super) use scan::too_long;
pub(crate) use split::Tokens;
pub(crate) use token::{Bracket, Direction, Token};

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
    /// The text, and after it each file that it read.
    pub text: String,
    pub parts: Vec<Part>,
    pub omitted: Vec<Omitted>,
}

/// A text, and where it finds its files.
pub type Text<'a> = (&'a str, &'a mut dyn Files);

/// Of the `preambles`, only the macros count.
pub(super) fn cut(preambles: Vec<Text>, text: Text, limit: usize) -> Result<Cut> {
    fn shortened<'a>((text, files): (&'a str, &'a mut (dyn Files + '_))) -> Text<'a> {
        (text, files)
    }
    let texts = typed_arena::Arena::new();
    let expanded = expand::expand(preambles.into_iter().map(shortened).collect(), shortened(text), &texts, limit)?;

    let expand::Expanded { lexemes, faults, skipped, is_document, text, parts, omitted } = expanded;
    let (mut tokens, labels, faults) = tokenize::tokenize(lexemes, faults);
    if is_document {
        split::drop_unprinted_braces(&mut tokens);
    }
    let statements =
        split::split(&tokens).into_iter().map(|(tokens, label)| (tokens, label.map(|at| labels[at].clone())));
    Ok(Cut { statements: statements.collect(), faults, skipped, has_prose: is_document, text, parts, omitted })
}
