//! From a value to a finished result: with ∇, arranged, or in other conventions.

mod arrange;
mod census;
mod conjugates;
mod covariant;
mod decide;
mod equations;
mod factor_order;
mod formats;
mod geometry;
mod kinds;

mod powers;
mod reduced;
mod rescale;
mod sliced;
mod squares;
mod stream;
mod superfield_indices;
mod traces;
mod translate;

pub use arrange::{Arrangement, Collect};
pub use census::Kind;
pub(crate) use covariant::Finished;
pub use formats::Itemised;
pub use kinds::{Block, Entry};
pub(crate) use reduced::Components;
pub use reduced::Reduced;
pub(crate) use rescale::Rescaling;
pub use sliced::Sliced;
pub use stream::{Interruption, Reduction, Stream, Written};
pub(crate) use superfield_indices::superfield_indices;
