//! Strategy: which rule runs when, and how sums multiply.

mod budget;
mod postponed;
mod product;
mod rewrite;
mod sort;
mod sum;

pub(crate) use budget::HIGHEST_POWER;
pub use budget::{Budget, Limits};
pub(crate) use postponed::{Outside, Postponed, Slices};
pub(crate) use product::{Halves, multiply};
pub(crate) use rewrite::{
    Rewriting, absorb_metrics, after_theta_step, reduce, reduce_each, reduce_recording, with_f_and_d, with_traces,
};
pub(crate) use sum::{PARALLEL, Sum, any_in_parallel, map_in_parallel};
