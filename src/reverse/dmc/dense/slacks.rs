//! Each node's *slack*: how far its outer level is below its [bare level](Prices::bare_level).
//!
//! In these terms a pair with `c` common neighbours and `e` links needs slacks that sum to at least
//! `2 (w c + h e)`, whatever its degrees. So a search compares each column's count with its slack.
//!
//! **Invariants.** A column's threshold is 0 if its slack is negative, and otherwise one more than its
//! slack in byte units, rounded down, or 255 if that is less. No slack in a strip is below its floor.
//! *Grade* `k` is the set of columns whose slack is below `k w`. The *tight* blocks are those with a column
//! in grade 1, to which one common neighbour can matter.

use std::ops::RangeInclusive;

use super::block::{BLOCK, Block, flip};
use super::layout::Strips;
use super::pieces::Bits;
use crate::base::machine::huge_filled;
use crate::reverse::dmc::level::{HIGHEST, Level, Prices, Slot};

/// The slack of a column that holds no node.
pub(super) const ENDLESS: Level = 2 * HIGHEST;

/// The grades that are kept. The last holds what three common neighbours can matter to.
pub(super) const GRADES: RangeInclusive<i64> = -2..=6;

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Thresholds(pub(super) [u8; BLOCK]);

pub(super) struct Slacks {
    pub(super) exact: Vec<Level>,
    /// The same, rounded.
    pub(super) rough: Vec<f32>,
    /// By block.
    pub(super) thresholds: Vec<Thresholds>,
    /// By strip.
    pub(super) floors: Vec<Level>,
    pub(super) tight_blocks: Vec<Bits>,
    /// An empty set, and then the `GRADES`.
    grades: Vec<Vec<Block>>,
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
            rough: huge_filled(ENDLESS as f32, strips.slot_count()),
            thresholds: vec![Thresholds([u8::MAX; BLOCK]); strips.slot_count() / BLOCK],
            floors: vec![ENDLESS; strips.count()],
            tight_blocks: vec![0; strips.count()],
            grades: vec![vec![Block::default(); strips.slot_count() / BLOCK]; GRADES.count() + 1],
            shift,
            per_common: prices.cross_drop().max(2),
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

    /// The index of the lowest grade that holds this slack, or of none if no grade does.
    #[inline(always)]
    fn grade_index(&self, slack: Level) -> usize {
        let unit = self.per_common / 2;
        let grade = slack.clamp((GRADES.start() - 1) * unit, GRADES.end() * unit).div_euclid(unit) + 1;
        (grade - GRADES.start() + 1) as usize
    }

    /// A strip's columns whose slack is at most `limit`, among others. It must be below the last grade's.
    #[inline(always)]
    pub(super) fn at_most(&self, limit: Level, strips: &Strips, strip: usize) -> &[Block] {
        match limit < self.floors[strip] {
            true => &self.grades[0],
            false => &self.grades[self.grade_index(limit)][strips.blocks(strip)],
        }
    }

    #[inline(always)]
    pub(super) fn set(&mut self, slot: Slot, strips: &Strips, slack: Level) {
        let (block, (strip, offset)) = (slot as usize / BLOCK, strips.place(slot));
        let former = std::mem::replace(&mut self.exact[slot as usize], slack);
        self.rough[slot as usize] = slack as f32;
        self.thresholds[block].0[slot as usize % BLOCK] = self.threshold(slack).clamp(0, 255) as u8;
        if slack < self.floors[strip] {
            self.floors[strip] = slack;
        }
        if slack.min(former) < GRADES.end() * self.per_common / 2 {
            let [was, is] = [self.grade_index(former), self.grade_index(slack)];
            self.grades[was.min(is)..was.max(is)].iter_mut().for_each(|grade| flip(grade, slot as usize));
            let tight = self.grade_index(0);
            if (was <= tight) != (is <= tight) {
                let (bit, is_tight) = (1 << (usize::from(offset) / BLOCK), !self.grades[tight][block].is_empty());
                self.tight_blocks[strip] = self.tight_blocks[strip] & !bit | if is_tight { bit } else { 0 };
            }
        }
    }
}
