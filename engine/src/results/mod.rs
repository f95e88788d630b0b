//! From a value to a finished result: with ∇, arranged, or in other conventions.

mod arrange;
mod covariant;
mod decide;
mod reduced;
mod rescale;
mod translate;

pub use arrange::{Arrangement, Collect};
pub(crate) use covariant::Finished;
pub use reduced::Reduced;

pub(crate) use rescale::Rescaling;
