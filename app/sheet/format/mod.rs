//! The `.ron` format of a sheet. docs/file-format.md describes it.

mod read;
mod schema;
mod tensors;
mod words;
mod write;

pub use read::from_ron;
pub use write::to_ron;
