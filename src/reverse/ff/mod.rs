//! The fast FF engine. [`engine`] has the loop and the invariant that makes it exact.

mod appraisal;
mod batch;
mod engine;
#[cfg(any(test, feature = "internals"))]
mod invariants;
mod lookalikes;
mod marks;
mod memory;
mod network;
mod rating;
mod removal;
mod standing;
mod tournament;

pub(crate) use engine::FastFf;
#[cfg(any(test, feature = "internals"))]
pub use {engine::Counts, tournament::Tournament};
