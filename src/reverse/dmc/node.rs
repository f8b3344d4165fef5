//! What the engine knows about a node, besides its neighbours.

use super::level::{Level, Prices, Slot};
use crate::model::dmc::ties::Key;

/// Aligned so that reading one never costs two cache misses.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct Node {
    /// `Node::DEAD` once the node has been merged away.
    pub(super) level: Level,
    pub(super) key: Key,
    pub(super) degree: u32,
    /// In the sparse phase, which hubs it is adjacent to.
    pub(super) class: Class,
    /// In the sparse phase, its index among the leads of hub classes, or `RUNNER_UP` or `WAITING`.
    pub(super) place: u32,
    /// How far its [outer level](super::friends) is above its level, in units of `LEAST_HEADROOM`; and in the
    /// lowest bit, whether it is [settled](Self::settle).
    headroom: u32,
}

/// Numbers the distinct sets of hubs that nodes are adjacent to. 0 is the empty set.
pub(super) type Class = u32;

/// The least by which an outer level can be above a level.
pub(super) const LEAST_HEADROOM: Level = 1 << 17;

pub(super) const WAITING: u32 = u32::MAX;
pub(super) const RUNNER_UP: u32 = WAITING - 1;

impl Node {
    pub(super) const DEAD: Level = Level::MAX;

    pub(super) fn new(level: Level, key: Key, degree: u32) -> Self {
        Self { level, key, degree, class: 0, place: WAITING, headroom: 0 }
    }

    #[inline(always)]
    pub(super) fn outer_level(&self) -> Level {
        self.level + Level::from(self.headroom >> 1) * LEAST_HEADROOM
    }

    #[inline(always)]
    pub(super) fn has_headroom(&self) -> bool {
        self.headroom > 1
    }

    /// Whether the reversal has passed its outer level. Friends cannot lift it past that, so it needs a full search.
    #[inline(always)]
    pub(super) fn is_overtaken(&self, going_cost: i64) -> bool {
        self.outer_level() < going_cost
    }

    /// Notes that a pair holds its level down, so that a search would not raise it. No result depends on that.
    #[inline(always)]
    pub(super) fn settle(&mut self) {
        self.headroom |= 1;
    }

    /// Whether it will need a full search on reaching the front, and is likely to rise by it.
    #[inline(always)]
    pub(super) fn is_unsettled(&self) -> bool {
        self.headroom == 0
    }

    /// How far its outer level is below its bare level. The slacks of two strangers cover twice their pair's gains.
    #[inline(always)]
    pub(super) fn slack(&self, prices: &Prices) -> Level {
        prices.bare_level(self.degree) - self.outer_level()
    }

    /// Says whether the level has changed. The outer level is rounded down, which is always safe.
    #[inline(always)]
    pub(super) fn set_levels(&mut self, level: Level, outer: Level) -> bool {
        self.headroom = ((outer - level) >> LEAST_HEADROOM.ilog2()).min((u32::MAX >> 1).into()) as u32 * 2;
        std::mem::replace(&mut self.level, level) != level
    }

    /// The node as the next phase gets it, with neither level above `bound`.
    pub(super) fn handed_on(&self, bound: Level) -> Self {
        let mut node = Self::new(self.level, self.key, self.degree);
        node.set_levels(self.level.min(bound), self.outer_level().min(bound));
        node
    }

    pub(super) fn is_alive(&self) -> bool {
        self.level != Self::DEAD
    }

    pub(super) fn named(&self, slot: Slot) -> (Key, Slot) {
        (self.key, slot)
    }
}
