//! The dense phase: the graph as an adjacency matrix that is cut into strips of columns.
//!
//! A search adds up the rows of a node's neighbours, which gives its common neighbours with every
//! node, and screens the sums. So levels cover all pairs, and no row is too long to read.

mod block;
mod counts;
mod gather;
mod handover;
#[cfg(any(test, feature = "internals"))]
mod invariants;
mod layout;
mod matrix;
mod merge;
mod outlook;
mod phase;
mod pieces;
mod runs;
mod screen;
mod search;
mod searcher;
mod shortlist;
mod slacks;
mod state;
mod sums;
mod thin;
mod view;

pub(super) use outlook::{Outlook, fits, rebuild_effort};
pub(super) use state::Dense;
