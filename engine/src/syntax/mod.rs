//! Reading and writing: the formula language, the paper's input format, and other systems' input.
//!
//! Reading goes `scan` → `macros` → `token` → `split` → `statement`, which calls on `product` and `factor`.

mod chain;
mod cursor;
mod dat;
mod declaration;
mod factor;
mod foreign;
mod macros;
mod number;
mod print;
mod product;
mod scan;
mod scripts;
mod split;
mod statement;
mod symbol;
mod text;
mod token;

pub use dat::parse_dat;
pub use foreign::System;
pub(crate) use foreign::write_for;
pub use print::Printer;
pub use statement::parse;
pub use text::plain_text;
