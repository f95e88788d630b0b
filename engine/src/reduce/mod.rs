//! Strategy: which rule runs when, and how sums multiply.

mod budget;
mod product;
mod rewrite;
mod sum;

pub(crate) use budget::HIGHEST_POWER;
pub use budget::{Budget, Limits};
pub(crate) use product::multiply;
pub(crate) use rewrite::{
    Rewriting, absorb_metrics, after_theta_step, reduce, reduce_each, reduce_recording, with_f_and_d, with_traces,
};
pub(crate) use sum::{PARALLEL, Sum, map_in_parallel};
