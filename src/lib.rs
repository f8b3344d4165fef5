//! Network archaeology: given one snapshot of a network, run a growth model backwards and infer
//! when each node arrived, which node it was copied from, and what the network used to look like.
//!
//! The method is that of Navlakha & Kingsford, *Network Archaeology: Uncovering Ancient Networks
//! from Present-day Interactions*.
//!
//! ```
//! use ungrow::{Graph, Model, ReverseOptions};
//!
//! let graph = Graph::from_labelled_edges([("a", "b"), ("a", "c"), ("b", "c"), ("c", "d")])?;
//! let history = ungrow::reverse(&graph, &ReverseOptions::new(Model::dmc(0.4, 0.9)))?;
//!
//! // `a` and `b` are linked and share their only other neighbour, so one is the other's copy.
//! let newest = history.steps().last().unwrap();
//! assert!(["a", "b"].contains(&history.label(newest.node)));
//! # Ok::<(), ungrow::Error>(())
//! ```
//!
//! The library never prints or exits. [`Control`] gives progress, cancellation and a private
//! thread pool; [`Reversal`] gives the steps one at a time.

mod analysis;
mod base;
mod graph;
mod history;
mod inference;
#[cfg(any(test, feature = "internals"))]
#[doc(hidden)]
pub mod internals;
mod io;
mod model;
mod report;
mod reverse;
mod verify;

// Each folder's `mod.rs` lists what it makes public.
pub use analysis::*;
pub use base::control::*;
pub use base::error::*;
pub use graph::*;
pub use history::*;
pub use inference::*;
pub use io::*;
pub use model::*;
pub use report::*;
pub use reverse::*;
pub use verify::*;
