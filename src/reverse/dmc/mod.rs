//! The fast DMC engine. `docs/algorithm.md` argues why it takes the same steps as the naive one.
//!
//! Scores are cached as [levels](level), and [`greedy`] searches the lowest node until it
//! has the winner. A search counts common neighbours in one of two ways, whichever has lately been
//! cheaper: over adjacency lists in the [`sparse`] phase, or over strips of the adjacency matrix in
//! the [`dense`] one. Threads share the searches of a [`round`].

mod circles;
mod crossing;
mod dense;
mod engine;
mod findings;
mod forecast;
mod friends;
mod greedy;
#[cfg(any(test, feature = "internals"))]
mod invariants;
mod lanes;
mod level;
mod marks;
mod node;
mod phase;
mod queue;
mod raising;
mod round;
mod run_heap;
mod sides;
mod sparse;
mod tuning;
mod upcoming;
mod work;

pub(crate) use engine::FastDmc;
#[cfg(any(test, feature = "internals"))]
pub use sparse::kernels;
pub(crate) use tuning::Tuning;
#[cfg(any(test, feature = "internals"))]
pub(crate) use work::Work;
