//! Results as input for other algebra systems, with every index written and the declarations that they need.

mod cadabra;
mod form;
mod mathematica;
mod program;
mod system;
mod tensor;
mod terms;

pub use program::Program;
pub use system::System;
