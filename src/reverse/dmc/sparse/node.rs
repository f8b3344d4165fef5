//! What the sparse phase knows about a node, besides its list.

use crate::model::dmc::ties::Key;
use crate::reverse::dmc::level::{Level, Slot};

/// Aligned so that reading one never costs two cache misses.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct Node {
    /// `Node::DEAD` once the node has been merged away.
    pub(super) level: Level,
    pub(super) key: Key,
    pub(super) degree: u32,
    /// Which hubs it is adjacent to.
    pub(super) class: Class,
    /// Its place among the [seats](super::seats), or `UNDERSTUDY` or `NO_SEAT`.
    pub(super) seat: u32,
    /// How far its [outer level](crate::reverse::dmc::friends) is above its level, in units of
    /// `1 << HEADROOM_SHIFT`. So whatever lowers the level lowers both.
    pub(super) headroom: u32,
}

/// Numbers the distinct sets of hubs that nodes are adjacent to. 0 is the empty set.
pub(super) type Class = u32;

const HEADROOM_SHIFT: u32 = 16;

pub(super) const NO_SEAT: u32 = u32::MAX;
pub(super) const UNDERSTUDY: u32 = NO_SEAT - 1;

impl Node {
    pub(super) const DEAD: Level = Level::MAX;

    pub(super) fn new(level: Level, key: Key, degree: u32) -> Self {
        Self { level, key, degree, class: 0, seat: NO_SEAT, headroom: 0 }
    }

    #[inline(always)]
    pub(super) fn outer_level(&self) -> Level {
        self.level + (Level::from(self.headroom) << HEADROOM_SHIFT)
    }

    /// The outer level is rounded down, which is always safe.
    #[inline(always)]
    pub(super) fn set_levels(&mut self, level: Level, outer: Level) {
        self.level = level;
        self.headroom = ((outer - level) >> HEADROOM_SHIFT).try_into().unwrap_or(u32::MAX);
    }

    pub(super) fn is_alive(&self) -> bool {
        self.level != Self::DEAD
    }

    pub(super) fn named(&self, slot: Slot) -> (Key, Slot) {
        (self.key, slot)
    }
}
