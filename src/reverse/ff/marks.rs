//! The members of one neighbourhood, marked so that lists can be searched for them.

use crate::base::machine::huge_filled;
use crate::graph::NodeId;
use crate::model::ff::bits;

pub(super) struct Marks {
    /// One bit for each node. Unlike `places`, these stay in the cache.
    marked: Vec<u64>,
    /// Where each marked node stands among the members.
    places: Vec<u32>,
}

impl Marks {
    pub(super) fn new(nodes: usize) -> Self {
        Self { marked: vec![0; nodes.div_ceil(64)], places: huge_filled(0, nodes) }
    }

    pub(super) fn mark(&mut self, members: &[NodeId]) {
        for (place, &member) in members.iter().enumerate() {
            self.marked[member as usize / 64] |= 1 << (member % 64);
            self.places[member as usize] = place as u32;
        }
    }

    /// Undoes [`mark`](Self::mark).
    pub(super) fn clear(&mut self, members: &[NodeId]) {
        members.iter().for_each(|&member| self.marked[member as usize / 64] = 0);
    }

    /// Visits each member in `list`, with its place.
    #[inline(always)]
    pub(super) fn find(&self, list: &[NodeId], mut visit: impl FnMut(NodeId, u32)) {
        // Testing many before visiting any spares a branch that cannot be predicted.
        for stretch in list.chunks(64) {
            let is_marked = |node: NodeId| self.marked[node as usize / 64] >> (node % 64) & 1;
            let found = stretch.iter().rev().fold(0, |found, &node| found << 1 | is_marked(node));
            bits(found).map(|index| stretch[index]).for_each(|node| visit(node, self.places[node as usize]));
        }
    }
}
