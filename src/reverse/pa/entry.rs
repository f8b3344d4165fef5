//! What waits in a tier: a node, or a bundle of nodes.

use crate::graph::NodeId;

/// Invariant: node ids leave the top bit clear, so it can mark a bundle's index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry(pub(super) u32);

const BUNDLE: u32 = 1 << 31;

impl Entry {
    pub(super) fn node(node: NodeId) -> Self {
        Self(node)
    }

    pub(super) fn bundle(index: usize) -> Self {
        Self(BUNDLE + index as u32)
    }

    pub(super) fn as_node(self) -> Option<NodeId> {
        (self.0 < BUNDLE).then_some(self.0)
    }

    pub(super) fn as_bundle(self) -> Option<usize> {
        self.0.checked_sub(BUNDLE).map(|index| index as usize)
    }
}

/// An entry whose best node, its leader, has just been scored.
#[derive(Clone, Copy)]
pub(super) struct Scored {
    /// The score less the drift.
    pub(super) bound: i64,
    pub(super) entry: Entry,
    pub(super) leader: NodeId,
}
