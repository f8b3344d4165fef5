//! Better answers than one greedy history: fitted parameters, ages with intervals, and [refined](refine())
//! histories with supports.
//!
//! The first two lean on *replicas*, graphs grown to resemble the user's, whose truth is known. [`fit`] moves
//! the parameters until replicas have the graph's statistics; [`ages`] learns from replicas what the
//! evidence about a node says of its age. The costly work is cut into [`Task`]s.

mod ages;
mod calls;
pub(crate) mod cost;
mod fit;
mod known;
mod learn;
mod refine;
mod replica;
mod sampler;
mod task;
mod work;

pub use ages::{
    Ages, AgesOptions, Basis, Direction, DirectionUse, Founder, Founders, NodeAge, TimeEstimate, Validation,
};
pub use calls::{ages, ages_on, fit, fit_on, refine, refine_on};
pub use fit::{Candidate, Estimate, Fit, FitOptions, StatisticCheck, Sweep, SweepPoint};
pub(crate) use known::FEWEST_KNOWN;
pub use refine::{RefineOptions, Refinement};
pub use task::{Task, TaskOutput};

/// Rounds to this many decimals, so that a value means the same printed as stored.
fn rounded(value: f64, decimals: u32) -> f64 {
    let scale = f64::from(10u32.pow(decimals));
    (value * scale).round() / scale + 0.0
}

fn square(value: f64) -> f64 {
    value * value
}

/// The mean, summed in order; 0 of nothing.
fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0usize), |(sum, count), value| (sum + value, count + 1));
    sum / count.max(1) as f64
}
