//! How nodes are numbered.

/// A node's index in its graph or history, from 0.
pub type NodeId = u32;

/// The engines keep the top bit of an id for themselves.
pub(crate) const MAX_NODES: usize = i32::MAX as usize;
