//! The term model: exact coefficients, symbols, indices, factors and their products.

mod alphabet;
mod catalogue;
mod coefficient;
mod factor;
mod head;
mod index;
mod letter;
mod monomial;
mod name;
mod order;
mod origin;
mod scratch;
mod signature;
mod space;
mod symbol;
mod tensor;

pub(crate) use alphabet::{Alphabet, IndexNames};
pub(crate) use catalogue::{Argument, Composite, Derivative, FunctionOf, POWER_UNIT, is_catalogue_nearly_full};
pub use coefficient::Coefficient;
pub(crate) use factor::Factor;
pub(crate) use head::Head;
pub(crate) use index::Indices;
pub use index::{Height, Index};
pub use letter::Letter;

pub(crate) use monomial::{Term, is_odd_permutation, permutations};
pub use name::{Accent, Name, Word};
pub(crate) use order::{Order, Orders};
pub(crate) use origin::Origin;
pub(crate) use scratch::Scratch;
pub(crate) use signature::{Slots, Symmetry, TensorSignature};
pub(crate) use space::Chirality;
pub use space::{GaugeGroup, Size, Space, Tag};
pub(crate) use symbol::{Field, Spin, Symbol};
pub(crate) use tensor::{Conjugate, End};
pub use tensor::{Exchange, Outline, Tensor};
