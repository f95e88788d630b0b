//! Writing: LaTeX, Unicode text, and other systems' input.

mod atoms;
mod brackets;
mod cells;
mod conventions;
mod declaration;
mod foreign;
mod fraction;
mod implicit;
mod latex;
mod long_sum;
mod number;
mod scalars;
mod spacer;
mod spelling;
mod text;

pub use foreign::{Program, System};
pub use latex::Printer;
pub(crate) use long_sum::Spellings;
pub use text::plain_text;

pub use cells::Cell;
