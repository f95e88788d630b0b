//! The term model: exact coefficients, symbols, indices, factors and their products.

mod coefficient;
mod factor;
mod index;
mod letter;
mod monomial;
mod order;
mod symbol;

pub use coefficient::Coefficient;
pub(crate) use factor::{Factor, Head};
pub use index::{Height, Index, IndexKind};
pub(crate) use index::{IndexNames, Indices};
pub use letter::Letter;
pub(crate) use letter::write_subscript;
pub(crate) use monomial::{Term, is_odd_permutation};
pub(crate) use order::{Order, Orders};
pub use symbol::{Accent, Name};
pub(crate) use symbol::{Field, Spin, Symbol};
