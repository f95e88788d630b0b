//! Reading whatever users bring, and writing without ever leaving half a file.

mod atomic;
mod bytes;
mod decode;
pub mod embed;
mod examples;
mod import;
mod input;
mod manuscript;
mod prelude;
mod shelf;

pub use atomic::{write_atomically, write_without_waiting};
pub use bytes::read_bytes;
pub use examples::{EXAMPLES, Example};
pub use input::{FIGURE_START, Input, Source};
pub use manuscript::{Manuscript, Reading, Sources};
pub use prelude::Prelude;
