//! The closest partners that a search has met so far.

use std::collections::BinaryHeap;

use crate::reverse::dmc::findings::Findings;
use crate::reverse::dmc::level::{Level, Slot};
use crate::reverse::dmc::node::Node;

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

#[derive(Default)]
pub(super) struct Shortlist {
    /// Its reach is an outer level that all but the permitted number of friends allow, if they give way.
    pub(super) found: Findings,
    /// What the likeliest friends allow.
    allowances: BinaryHeap<Level>,
}

impl Shortlist {
    pub(super) fn start(&mut self, query: &Query) {
        self.found.start(query.ceiling);
        self.allowances.clear();
    }

    /// The most room with which a partner still matters. One whose room is just the reach can only tie
    /// for the best pair, and there may be thousands of those.
    #[inline(always)]
    pub(super) fn most_room(&self, query: &Query) -> Level {
        let may_win = self.found.reach <= query.front.min(self.found.best.cost);
        self.found.reach - Level::from(!may_win)
    }

    #[inline(always)]
    pub(super) fn add(&mut self, query: &Query, other: Slot, partner: &Node, cost: i64, is_twin: bool) {
        let room = 2 * cost - partner.outer_level();
        self.found.offer(cost, query.node.named(query.slot), partner.named(other));
        if is_twin {
            let of_use = self.found.twins.add(other, cost);
            if self.has_many_twins(query) {
                self.found.reach = self.found.reach.min(of_use);
            }
        } else if room < self.found.reach {
            self.found.close.push((other, cost));
            let allowance = room.max(cost);
            if allowance >= self.found.reach {
                return;
            }
            self.allowances.push(allowance);
            if self.allowances.len() > query.friends {
                self.found.reach = self.allowances.pop().unwrap_or(self.found.reach);
            }
        }
    }

    /// Whether raising the twins all at once is worth more than having friends.
    #[inline(always)]
    fn has_many_twins(&self, query: &Query) -> bool {
        self.found.twins.slots.len() >= if query.friends == 0 { 1 } else { MANY_TWINS }
    }

    /// Completes the findings, and leaves them in `findings`.
    pub(super) fn finish(&mut self, query: &Query, findings: &mut Findings) {
        if !self.has_many_twins(query) {
            let Findings { close, twins, friends, .. } = &mut self.found;
            close.extend(twins.slots.drain(..).map(|twin| (twin, twins.cost)));
            *friends = Some(query.friends);
        }
        std::mem::swap(&mut self.found, findings);
    }
}
