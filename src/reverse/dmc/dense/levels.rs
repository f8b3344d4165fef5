//! The levels of the dense phase, and the lowest of them.
//!
//! A merge lowers a good share of all nodes, so a queue would cost more than it saved.
//!
//! **Invariant.** No level in a group is below the group's floor.

use super::matrix::BLOCK_BITS;
use crate::model::dmc::ties::Key;
use crate::reverse::dmc::level::{HIGHEST, Level, Slot};

const GROUP: usize = 64;

pub(super) struct Levels {
    /// One for each column of the matrix, padding included. `HIGHEST` for a vacant slot.
    levels: Vec<Level>,
    floors: Vec<Level>,
}

impl Levels {
    /// Every slot is vacant.
    pub(super) fn new(slots: usize) -> Self {
        let columns = slots.next_multiple_of(BLOCK_BITS);
        Self { levels: vec![HIGHEST; columns], floors: vec![HIGHEST; slots.div_ceil(GROUP)] }
    }

    #[inline(always)]
    pub(super) fn of(&self, slot: Slot) -> Level {
        self.levels[slot as usize]
    }

    #[inline(always)]
    pub(super) fn set(&mut self, slot: Slot, level: Level) {
        self.levels[slot as usize] = level;
        let floor = &mut self.floors[slot as usize / GROUP];
        *floor = level.min(*floor);
    }

    /// The slot with the lowest level, and among those the lowest key. One must hold a node.
    #[inline(always)]
    pub(super) fn lowest(&mut self, keys: &[Key]) -> Slot {
        loop {
            let least = least_of(&self.floors);
            let mut lowest = None;
            for (group, floor) in self.floors.iter_mut().enumerate().filter(|(_, floor)| **floor == least) {
                let levels = &self.levels[group * GROUP..][..GROUP];
                *floor = least_of(levels);
                if *floor == least {
                    let tied = (group * GROUP..).zip(levels).filter(|&(_, &level)| level == least);
                    lowest = tied.map(|(slot, _)| (keys[slot], slot as Slot)).chain(lowest).min();
                }
            }
            if let Some((_, slot)) = lowest {
                return slot;
            }
        }
    }
}

#[inline(always)]
fn least_of(levels: &[Level]) -> Level {
    let mut least = HIGHEST;
    for &level in levels {
        least = least.min(level);
    }
    least
}
