//! The closest partners that one thread has met in a search.

use std::collections::BinaryHeap;

use crate::reverse::dmc::level::{Level, Pair, Slot};
use crate::reverse::dmc::node::Node;

/// What a search asks for.
#[derive(Clone, Copy)]
pub(super) struct Query {
    pub(super) slot: Slot,
    pub(super) node: Node,
    /// The node's bare level.
    pub(super) bare: Level,
    /// It will be raised no higher than this.
    pub(super) ceiling: Level,
    /// No higher than this, it may still be the lowest node, and then its best pair is wanted.
    pub(super) front: Level,
    /// A partner whose common neighbours and link come to this may be a twin. Out of reach if twins are not wanted.
    pub(super) twin_count: u32,
    /// The most friends that it may make.
    pub(super) friends: usize,
}

/// A partner's *room* is the highest outer level that it allows the node without giving way.
pub(super) struct Shortlist {
    /// An outer level that all but the permitted number of friends allow, if they give way.
    pub(super) reach: Level,
    /// At least the partners whose room is below `reach`, each with the cost of its pair.
    pub(super) close: Vec<(Slot, i64)>,
    /// Partners with just the node's neighbours, and what a pair with any of them costs.
    pub(super) twins: Vec<Slot>,
    pub(super) twin_cost: i64,
    /// If the node stays lowest, and some pair costs its new level, this is no later than that pair.
    pub(super) best: Pair,
    /// What the likeliest friends allow.
    allowances: BinaryHeap<Level>,
}

impl Shortlist {
    pub(super) fn new() -> Self {
        let allowances = BinaryHeap::new();
        Self { reach: 0, close: Vec::new(), twins: Vec::new(), twin_cost: 0, best: Pair::NONE, allowances }
    }

    pub(super) fn start(&mut self, query: &Query) {
        (self.reach, self.twin_cost, self.best) = (query.ceiling, Level::MAX, Pair::NONE);
        self.close.clear();
        self.twins.clear();
        self.allowances.clear();
    }

    /// The most room with which a partner still matters. One whose room is just the reach can only tie
    /// for the best pair, and there may be thousands of those.
    #[inline(always)]
    pub(super) fn most_room(&self, query: &Query) -> Level {
        let may_win = self.reach <= query.front.min(self.best.cost);
        self.reach - Level::from(!may_win)
    }

    #[inline(always)]
    pub(super) fn add(&mut self, query: &Query, other: Slot, partner: &Node, cost: i64, is_twin: bool) {
        let room = 2 * cost - partner.outer_level();
        if is_twin {
            self.twins.push(other);
            self.twin_cost = cost;
        }
        if cost <= self.best.cost {
            self.best = self.best.min(Pair::new(cost, query.node.named(query.slot), partner.named(other)));
        }
        if room < self.reach {
            self.close.push((other, cost));
            let allowance = room.max(cost);
            if allowance >= self.reach {
                return;
            }
            self.allowances.push(allowance);
            if self.allowances.len() > query.friends {
                self.reach = self.allowances.pop().unwrap_or(self.reach);
            }
        }
    }

    /// Takes in what another thread met.
    pub(super) fn absorb(&mut self, other: &Self) {
        self.reach = self.reach.min(other.reach);
        self.close.extend_from_slice(&other.close);
        self.twins.extend_from_slice(&other.twins);
        self.twin_cost = self.twin_cost.min(other.twin_cost);
        self.best = self.best.min(other.best);
    }
}
