//! What a search learns by reading the graph, before any level changes.

use super::level::{Level, Pair, Slot};
use super::node::LEAST_HEADROOM;
use crate::model::dmc::ties::Key;

/// Partners, each with the cost of its pair.
pub(super) type Close = Vec<(Slot, i64)>;

/// A partner's *room* is the highest outer level that it allows the node without giving way.
pub(super) struct Findings {
    /// The node is raised no higher than this.
    pub(super) reach: Level,
    /// Twins aside, at least the partners whose room is below `reach`.
    pub(super) close: Close,
    pub(super) twins: Twins,
    /// If the node stays lowest, and some pair costs its new level, this is no later than that pair.
    pub(super) best: Pair,
    /// The most friends that the node may make, if it makes any. It then has no twins.
    pub(super) friends: Option<usize>,
}

impl Default for Findings {
    fn default() -> Self {
        Self { reach: 0, close: Vec::new(), twins: Twins::default(), best: Pair::NONE, friends: None }
    }
}

impl Findings {
    /// Starts a search that will raise its node no higher than `ceiling`.
    #[inline(always)]
    pub(super) fn start(&mut self, ceiling: Level) {
        (self.reach, self.best, self.friends) = (ceiling, Pair::NONE, None);
        self.close.clear();
        self.twins.slots.clear();
    }

    /// Notes a pair that may be the best.
    #[inline(always)]
    pub(super) fn offer(&mut self, cost: i64, node: (Key, Slot), partner: (Key, Slot)) {
        if cost <= self.best.cost {
            self.best = self.best.min(Pair::new(cost, node, partner));
        }
    }

    /// Takes in another part of the same search.
    pub(super) fn absorb(&mut self, part: &Self) {
        (self.reach, self.best) = (self.reach.min(part.reach), self.best.min(part.best));
        self.friends = self.friends.and(part.friends);
        self.close.extend_from_slice(&part.close);
        part.twins.slots.iter().for_each(|&twin| _ = self.twins.add(twin, part.twins.cost));
    }
}

/// The partners that have just a node's neighbours.
#[derive(Default)]
pub(super) struct Twins {
    pub(super) slots: Vec<Slot>,
    /// What a pair with any of them costs, if there is one.
    pub(super) cost: i64,
}

impl Twins {
    /// Adds one, and returns the highest outer level that is of use to them.
    #[inline(always)]
    pub(super) fn add(&mut self, slot: Slot, cost: i64) -> Level {
        self.slots.push(slot);
        self.cost = cost;
        cost + LEAST_HEADROOM
    }
}
