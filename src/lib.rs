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
//! The root has what most programs need. The rest is in modules, in the order of the work:
//!
//! | Module | For |
//! | --- | --- |
//! | [`graph`] | Building a network in memory, and what is known of its nodes |
//! | [`model`] | The growth models and their parameters |
//! | [`history`] | The order of arrival, and growing a network with a known one |
//! | [`reversal`] | Running a model backwards, whole or a step at a time, and checking the result |
//! | [`analysis`] | Ancestral networks, trees, timelines, and comparison with a truth |
//! | [`inference`] | Fitted parameters, ages with intervals, and refined histories with supports |
//! | [`io`] | Reading files and [saving](io::Save) results |
//! | [`base`] | Errors, progress and cancellation |
//!
//! The library never prints or exits. [`Control`] gives progress, cancellation and a private thread pool.
//!
//! # Features
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `cli` (default) | The `ungrow` binary, and all that follows. A library user turns it off. |
//! | `serde` | `Serialize` and `Deserialize` for results, and histories and ages as JSON |
//! | `compression` | Reading zstd, bzip2, xz, zip and tar. gzip is always there. |
//! | `xlsx` | Reading Excel workbooks |
//! | `xml` | Reading GraphML and GEXF. Writing them needs no feature. |
//! | `all-formats` | The last three |

#![cfg_attr(docsrs, feature(doc_cfg))]
#![warn(clippy::missing_errors_doc)]

// A name that is `pub` in a folder's `mod.rs` is public in that module. No public module may share its
// name with a function at the root, as `use ungrow::report` would then clash with a user's `mod report`.
pub mod analysis;
pub mod base;
// Not a stable interface. It is tested through the binary, so the unit tests need not build it again.
#[cfg(all(feature = "cli", not(test)))]
#[doc(hidden)]
pub mod cli;
pub mod graph;
pub mod history;
pub mod inference;
#[cfg(any(test, feature = "internals"))]
#[doc(hidden)]
pub mod internals;
pub mod io;
pub mod model;
mod old_paths;
mod report;
mod reverse;
mod verify;

pub mod reversal {
    //! Runs a model backwards, one most likely step at a time, and checks histories that claim to have.
    //!
    //! [`reverse`] gives the whole history and [`Reversal`] its steps one by one. An [`Excavation`] can
    //! be steered, and taken back. [`verify`] replays a history from any program.

    pub use crate::reverse::*;
    pub use crate::verify::*;
}

#[doc(inline)]
pub use analysis::relatives;
#[doc(inline)]
pub use base::{Control, Error, Result};
#[doc(inline)]
pub use graph::Graph;
#[doc(inline)]
pub use history::{GrowOptions, History, grow};
#[doc(inline)]
pub use inference::{AgesOptions, FitOptions, ages, fit, refine};
#[doc(inline)]
pub use io::read_graph;
#[doc(inline)]
pub use model::Model;
#[doc(hidden)]
pub use old_paths::*;
#[doc(inline)]
pub use report::{Report, ReportOptions, report};
#[doc(inline)]
pub use reversal::{Excavation, ReverseOptions, reverse, verify};
