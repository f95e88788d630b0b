//! Writing: LaTeX, Unicode text, and other systems' input.

mod foreign;
mod implicit;
mod latex;
mod spelling;
mod text;

pub use foreign::System;
pub(crate) use foreign::write_for;
pub use latex::Printer;
pub(crate) use spelling::Spellings;
pub use text::plain_text;
