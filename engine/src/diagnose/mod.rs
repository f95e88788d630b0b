//! Why a false relation may have been written.

mod readings;
mod slips;

pub use slips::Slip;
pub(crate) use slips::{Change, Search};
