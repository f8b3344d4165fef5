//! What the two phases have in common: what the engine asks of them, and what one hands on to the next.

use super::findings::Findings;
use super::friends::Friends;
use super::level::{Level, Pair, Slot};
use super::node::Node;
use super::queue::Queue;
use super::sides::Sides;
use super::work::Work;
use crate::model::dmc::Overlap;
use crate::model::dmc::ties::Key;

/// A representation of the shrinking graph, with a level for each node.
pub(super) trait Phase: Sync {
    /// One thread's tools for reading the graph.
    type Scout: Send;

    /// Whether a survey has any use for the [front](Question::front).
    const SKIPS_TIES: bool;

    fn scout(&self) -> Self::Scout;

    fn nodes(&self) -> &[Node];

    fn friends(&self) -> &Friends;

    fn friends_mut(&mut self) -> &mut Friends;

    fn nodes_and_queue(&mut self) -> (&mut [Node], &mut Queue);

    fn set_levels(&mut self, slot: Slot, level: Level, outer: Level);

    /// Lowers both of a node's levels.
    #[inline(always)]
    fn lower(&mut self, slot: Slot, drop: Level) {
        let node = &self.nodes()[slot as usize];
        self.set_levels(slot, node.level - drop, node.outer_level() - drop);
    }

    /// Gives `visit` the place of each of `others`, the cost of its pair with the node, and whether levels cover that.
    fn price_pairs(&self, slot: Slot, others: &[Slot], scout: &mut Self::Scout, visit: impl FnMut(usize, i64, bool));

    /// The cost of a pair, if levels cover it.
    fn covered_cost(&self, x: Slot, y: Slot, scout: &mut Self::Scout) -> Option<i64> {
        let mut covered = None;
        self.price_pairs(x, &[y], scout, |_, cost, is_covered| covered = is_covered.then_some(cost));
        covered
    }

    /// Must come before a node's survey.
    fn prepare(&mut self, _slot: Slot, _scout: &Self::Scout, _work: &mut Work) {}

    /// The most parts in which a survey is worth doing.
    fn most_parts(&self) -> usize {
        1
    }

    /// The half of a search that only reads: it finds the partners that limit the node's level.
    fn survey(&self, question: Question, scout: &mut Self::Scout, findings: &mut Findings);

    /// Takes in what a scout's surveys have cost since it was last asked.
    fn collect(&mut self, scout: &mut Self::Scout, work: &mut Work);

    /// To be called once a search has raised a node.
    fn note_raised(&mut self, _slot: Slot) {}

    /// A pair that is no later than any that levels do not cover, and that costs no more than it
    /// says; where the two differ, levels cover it. It may be [`Pair::NONE`] if all cost more than `ceiling`.
    fn best_uncovered(&mut self, ceiling: Level, work: &mut Work) -> Pair;

    /// Merges `dead` into `heir`, which gets this key, and fills in the `sides`. It is left for
    /// the caller to give the heir levels, and to restore those of the [crossing](super::crossing) pairs.
    fn merge(&mut self, heir: Slot, dead: Slot, key: Key, sides: &mut Sides, work: &mut Work) -> Overlap;

    /// Appends the row of each of these nodes to `entries`, and where it ends to `ends`. A row has the
    /// node's neighbours, perhaps among slots that have died since the phase was built.
    fn push_rows(&self, slots: &[Slot], entries: &mut Vec<Slot>, ends: &mut Vec<usize>);

    /// About what it takes to read the row of a node of this degree.
    fn row_effort(&self, degree: u32) -> f32;

    /// Appends a node's neighbours.
    fn push_neighbours(&self, slot: Slot, neighbours: &mut Vec<Slot>);
}

/// What a survey is asked.
#[derive(Clone, Copy)]
pub(super) struct Question {
    pub(super) slot: Slot,
    /// No higher than this, the node may still be the lowest, and then its best pair is wanted.
    pub(super) front: Level,
    pub(super) going_cost: i64,
    /// Which share of the partners to look at, out of how many.
    pub(super) part: usize,
    pub(super) parts: usize,
}

/// What the latest steps suggest about the next. No result depends on it.
#[derive(Clone, Copy, Default)]
pub(super) struct Lately {
    /// The cost of the latest merge.
    pub(super) going_cost: i64,
    /// What it is worth to avoid a search.
    pub(super) search_effort: f32,
    /// Whether the latest pair that a search found had further twins.
    pub(super) is_among_twins: bool,
}

/// The nodes that a phase hands on to the next.
pub(super) struct Census {
    /// By old slot.
    pub(super) nodes: Vec<Node>,
    /// The old slots of the live nodes, in an order that keeps neighbours together.
    pub(super) order: Vec<Slot>,
    pub(super) friends: Friends,
}
