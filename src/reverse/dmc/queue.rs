//! Finds the node with the lowest level, and among those the lowest key.
//!
//! Most changes of level happen far from the front, so only the lowest few nodes are queued, and for
//! the rest a change costs one comparison. A pass over all nodes refills an empty queue.
//!
//! **Invariant.** Every live node at or below `limit` has an entry with its present level and key.
//! Other entries are stale, and are dropped when they surface.

use super::level::Slot;
use super::node::Node;
use super::run_heap::RunHeap;
use crate::model::dmc::ties::Key;

/// A level and a key as one number that orders as they do.
type Priority = i128;

#[inline(always)]
fn priority(node: &Node) -> Priority {
    Priority::from(node.level) << 64 | Priority::from(node.key)
}

pub(super) struct Queue {
    entries: RunHeap<(Priority, Slot)>,
    limit: Priority,
    share: usize,
    /// The length of the run when `has_advanced` was last asked.
    seen_length: usize,
    /// Scratch.
    set_aside: Vec<(Priority, Slot)>,
}

impl Queue {
    /// An empty queue, which will hold one node in `share`.
    pub(super) fn new(share: usize) -> Self {
        Self { entries: RunHeap::default(), limit: Priority::MIN, share, seen_length: 0, set_aside: Vec::new() }
    }

    /// To be called whenever a node's level or key has changed.
    #[inline(always)]
    pub(super) fn update(&mut self, slot: Slot, node: &Node) {
        if priority(node) <= self.limit {
            self.entries.push((priority(node), slot));
        }
    }

    /// The lowest node. At least one must be alive.
    #[inline(always)]
    pub(super) fn lowest(&mut self, nodes: &[Node]) -> Slot {
        if self.entries.straggler_count() > nodes.len() {
            self.refill(nodes);
        }
        loop {
            match self.entries.peek() {
                Some((entry, slot)) if entry == priority(&nodes[slot as usize]) => return slot,
                Some(_) => self.entries.pop(),
                None => self.refill(nodes),
            }
        }
    }

    /// The lowest node but `slot`, unless finding it would take a refill.
    #[inline(always)]
    pub(super) fn lowest_except(&mut self, slot: Slot, nodes: &[Node]) -> Option<Slot> {
        let mut lowest = None;
        self.visit_lowest(nodes, |other, _| {
            lowest = (other != slot).then_some(other);
            lowest.is_none()
        });
        lowest
    }

    /// Visits nodes from the lowest up, until `visit` says to stop or the next would take a refill.
    #[inline(always)]
    pub(super) fn visit_lowest(&mut self, nodes: &[Node], mut visit: impl FnMut(Slot, &Node) -> bool) {
        while let Some(entry @ (held, slot)) = self.entries.peek() {
            let node = &nodes[slot as usize];
            if held == priority(node) && self.set_aside.last() != Some(&entry) {
                if !visit(slot, node) {
                    break;
                }
                self.set_aside.push(entry);
            }
            self.entries.pop();
        }
        self.set_aside.drain(..).for_each(|entry| self.entries.push(entry));
    }

    /// Whether [`ahead`](Self::ahead) has anything new to say.
    #[inline(always)]
    pub(super) fn has_advanced(&mut self) -> bool {
        std::mem::replace(&mut self.seen_length, self.entries.run_length()) != self.entries.run_length()
    }

    /// A node that is likely to be lowest after about `distance` others.
    #[inline(always)]
    pub(super) fn ahead(&self, distance: usize) -> Option<Slot> {
        self.entries.ahead(distance).map(|(_, slot)| slot)
    }

    fn refill(&mut self, nodes: &[Node]) {
        let stride = nodes.len().div_ceil(1024).max(self.share / 2);
        let mut sample: Vec<_> = nodes.iter().step_by(stride).filter(|node| node.is_alive()).map(priority).collect();
        let rank = sample.len().div_ceil(self.share);
        let every_live_node = priority(&Node::new(Node::DEAD - 1, Key::MAX, 0));
        self.limit = if rank < sample.len() { *sample.select_nth_unstable(rank).1 } else { every_live_node };

        self.entries.clear();
        for (slot, node) in nodes.iter().enumerate().filter(|(_, node)| priority(node) <= self.limit) {
            self.entries.push_unsorted((priority(node), slot as Slot));
        }
        self.entries.sort();
    }
}
