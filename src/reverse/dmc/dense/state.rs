//! The state of the dense phase.

use super::matrix::Matrix;
use super::outlook::Outlook;
use super::slacks::Slacks;
use crate::reverse::dmc::friends::Friends;
use crate::reverse::dmc::level::{Prices, Slot};
use crate::reverse::dmc::marks::Marks;
use crate::reverse::dmc::node::Node;
use crate::reverse::dmc::queue::Queue;
use crate::reverse::dmc::tuning::Tuning;
use crate::reverse::dmc::work::Effort;

pub(in crate::reverse::dmc) struct Dense {
    pub(super) matrix: Matrix,
    pub(super) nodes: Vec<Node>,
    pub(super) slacks: Slacks,
    /// The slack that each node was left with by its latest full search.
    pub(super) needed_slacks: Vec<f32>,
    pub(super) queue: Queue,
    pub(super) friends: Friends,
    /// The strips from this one on hold the distant nodes.
    pub(super) first_distant: usize,
    /// The slots that held nodes at first, in an order that keeps neighbours together.
    pub(super) order: Vec<Slot>,
    pub(super) outlook: Outlook,
    pub(super) upkeep: Upkeep,
    pub(super) prices: Prices,
    pub(super) tuning: Tuning,
    // Scratch.
    pub(super) neighbours: [Vec<Slot>; 2],
    pub(super) marks: Marks,
}

/// What tells when a rebuild pays.
#[derive(Default)]
pub(super) struct Upkeep {
    /// What the latest rebuild took.
    pub(super) rebuild: Effort,
    /// Spent on searches since then.
    pub(super) searching: Effort,
    /// Of that, on strips that should have been skipped.
    pub(super) distant: Effort,
}

impl Dense {
    /// To be called when a node's outer level or degree has changed.
    #[inline(always)]
    pub(super) fn update_slack(&mut self, slot: Slot) {
        let node = &self.nodes[slot as usize];
        self.slacks.set(slot, &self.matrix.strips, node.slack(&self.prices));
    }
}
