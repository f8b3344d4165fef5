//! The closest partners that one thread has met in a search.

use std::collections::BinaryHeap;

use crate::reverse::dmc::level::{Level, Pair, Slot};
use crate::reverse::dmc::node::Node;
use crate::reverse::dmc::raising::Twins;

const MANY_TWINS: usize = 4;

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
    /// Twins aside, at least the partners whose room is below `reach`, each with the cost of its pair.
    pub(super) close: Vec<(Slot, i64)>,
    pub(super) twins: Twins,
    /// If the node stays lowest, and some pair costs its new level, this is no later than that pair.
    pub(super) best: Pair,
    /// What the likeliest friends allow.
    allowances: BinaryHeap<Level>,
}

impl Shortlist {
    pub(super) fn new() -> Self {
        let allowances = BinaryHeap::new();
        Self { reach: 0, close: Vec::new(), twins: Twins::default(), best: Pair::NONE, allowances }
    }

    pub(super) fn start(&mut self, query: &Query) {
        (self.reach, self.best) = (query.ceiling, Pair::NONE);
        self.close.clear();
        self.twins.slots.clear();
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
        if cost <= self.best.cost {
            self.best = self.best.min(Pair::new(cost, query.node.named(query.slot), partner.named(other)));
        }
        if is_twin {
            let of_use = self.twins.add(other, cost);
            if self.has_many_twins(query) {
                self.reach = self.reach.min(of_use);
            }
        } else if room < self.reach {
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

    /// Whether raising the twins all at once is worth more than having friends.
    #[inline(always)]
    pub(super) fn has_many_twins(&self, query: &Query) -> bool {
        self.twins.slots.len() >= if query.friends == 0 { 1 } else { MANY_TWINS }
    }

    /// Takes in what another thread met.
    pub(super) fn absorb(&mut self, other: &Self) {
        self.reach = self.reach.min(other.reach);
        self.close.extend_from_slice(&other.close);
        other.twins.slots.iter().for_each(|&twin| _ = self.twins.add(twin, other.twins.cost));
        self.best = self.best.min(other.best);
    }
}
