//! Each node's *slack*: how far its outer level is below its [bare level](Prices::bare_level).
//!
//! In these terms a pair with `c` common neighbours and `e` links needs slacks that sum to at least
//! `2 (w c + h e)`, whatever its degrees. So a search compares each column's count with its slack.
//!
//! **Invariants.** A column's threshold is 0 if its slack is negative, and otherwise one more than its
//! slack in byte units, rounded down, or 255 if that is less. No slack in a strip is below its floor.
//! Only a strip's *tight* blocks have slacks below `w`, with which one common neighbour can matter.

use super::block::BLOCK;
use super::layout::Strips;
use super::pieces::Bits;
use crate::base::machine::huge_filled;
use crate::reverse::dmc::level::{HIGHEST, Level, Prices, Slot};

/// The slack of a column that holds no node.
pub(super) const ENDLESS: Level = 2 * HIGHEST;

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Thresholds(pub(super) [u8; BLOCK]);

pub(super) struct Slacks {
    pub(super) exact: Vec<Level>,
    /// By block.
    pub(super) thresholds: Vec<Thresholds>,
    /// By strip.
    pub(super) floors: Vec<Level>,
    pub(super) tight_blocks: Vec<Bits>,
    /// The slacks below `w` in each block.
    tight_counts: Vec<u16>,
    /// A common neighbour is `1 << shift` byte units.
    pub(super) shift: u32,
    /// The slack that a common neighbour needs.
    per_common: Level,
}

impl Slacks {
    /// Every slot is vacant.
    pub(super) fn new(strips: &Strips, shift: u32, prices: &Prices) -> Self {
        Self {
            exact: huge_filled(ENDLESS, strips.slot_count()),
            thresholds: vec![Thresholds([u8::MAX; BLOCK]); strips.slot_count() / BLOCK],
            floors: vec![ENDLESS; strips.count()],
            tight_blocks: vec![0; strips.count()],
            tight_counts: vec![0; strips.slot_count() / BLOCK],
            shift,
            per_common: prices.cross_drop().max(1),
        }
    }

    /// The threshold that goes with a slack, before it is cut to a byte. Exact from -512 to 512.
    #[inline(always)]
    pub(super) fn threshold(&self, slack: Level) -> i64 {
        let limit = 512 * self.per_common;
        (slack.clamp(-limit, limit) << self.shift).div_euclid(self.per_common) + 1
    }

    /// The least counts with which a column of a strip can have a slack, less its gains, of at most
    /// `limit`: in a tight block, and in any other.
    #[inline(always)]
    pub(super) fn least_counts(&self, strip: usize, limit: Level) -> [u32; 2] {
        let least =
            |slack: Level| ((slack - limit - 1).div_euclid(self.per_common) + 1).clamp(0, u32::MAX.into()) as u32;
        [self.floors[strip], self.floors[strip].max(self.per_common / 2)].map(least)
    }

    #[inline(always)]
    pub(super) fn set(&mut self, slot: Slot, strips: &Strips, slack: Level) {
        let (block, (strip, offset)) = (slot as usize / BLOCK, strips.place(slot));
        let [was_tight, is_tight] = [self.exact[slot as usize], slack].map(|slack| slack < self.per_common / 2);
        self.exact[slot as usize] = slack;
        self.thresholds[block].0[slot as usize % BLOCK] = self.threshold(slack).clamp(0, 255) as u8;
        if slack < self.floors[strip] {
            self.floors[strip] = slack;
        }
        if was_tight != is_tight {
            self.tight_counts[block] = self.tight_counts[block] + u16::from(is_tight) - u16::from(was_tight);
            let bit = 1 << (usize::from(offset) / BLOCK);
            self.tight_blocks[strip] =
                self.tight_blocks[strip] & !bit | if self.tight_counts[block] > 0 { bit } else { 0 };
        }
    }
}
