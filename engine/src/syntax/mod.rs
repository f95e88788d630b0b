//! Reading and writing: the formula language, the paper's input format, and other systems' input.
//!
//! Reading goes `scan` → `macros` → `token` → `split` → `statement`, which calls on `product` and `factor`.

mod chain;
mod cursor;
mod dat;
mod declaration;
mod factor;
mod macros;
mod number;
mod print;
mod product;
mod scan;
mod scripts;
mod split;
mod statement;
mod symbol;
mod token;

pub use dat::parse_dat;
pub use print::{Printer, System, plain_text};
pub(crate) use print::{Spellings, write_for};
pub use statement::parse;
