//! The sparse phase: the graph as adjacency lists, where a search costs only what lies within two hops.
//!
//! A pair is *near* if its nodes are adjacent or, where a common neighbour is a gain, share one that
//! is no hub. Levels cover the near pairs, and [`far`] finds the best of the others.

mod far;
mod handover;
mod hubs;
#[cfg(any(test, feature = "internals"))]
mod invariants;
#[cfg(any(test, feature = "internals"))]
pub mod kernels;
mod layout;
mod leads;
mod lists;
mod merge;
mod network;
mod phase;
mod pricing;
mod search;
mod sieve;
mod sieving;
mod state;
mod tally;
mod thresholds;
mod warm_up;

pub(super) use layout::local_order;
pub(super) use state::Sparse;
