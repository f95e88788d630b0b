//! From a value to a finished result: with ∇, arranged, or in other conventions.

mod arrange;
mod census;
mod conjugates;
mod covariant;
mod decide;
mod equations;
mod factor_order;
mod geometry;
mod kinds;
mod lines;
mod powers;
mod reduced;
mod rescale;
mod sliced;
mod squares;
mod superfield_indices;
mod traces;
mod translate;

pub use arrange::{Arrangement, Collect};
pub use census::Kind;
pub(crate) use covariant::Finished;
pub use kinds::{Block, Entry};
pub use reduced::Reduced;
pub(crate) use rescale::Rescaling;
pub use sliced::{Interruption, Reduction, Sliced};
pub(crate) use superfield_indices::superfield_indices;
