//! Carries a change through a list of statements: new names, another group, or other conventions.

mod follow;
mod renaming;
mod translate;
mod visit;

pub use follow::{Followed, follow};
pub use translate::SheetTranslation;
