//! Each node's *threshold*: the count of common neighbours at which it would hold a searched node
//! below that node's natural level. Only nodes whose *surplus* of count over threshold is large
//! enough are worth pricing. Thresholds are 16 bits wide, so that more of them stay in cache.
//!
//! **Invariant.** `negative` holds every slot whose threshold is below 0, and perhaps others.

use crate::base::machine::huge_filled;
use crate::reverse::dmc::level::Slot;

/// Thresholds and surpluses are in this fraction of a common neighbour. Saturating either only lets
/// more nodes through.
pub(super) const UNIT: i16 = 4;

/// Thresholds and counts are padded to a multiple of this.
pub(super) const SWEEP_LANES: usize = 32;

pub(super) struct Thresholds {
    pub(super) values: Vec<i16>,
    negative: Vec<Slot>,
    negative_count: usize,
}

impl Thresholds {
    /// All 0.
    pub(super) fn new(slots: usize) -> Self {
        Self { values: huge_filled(0, slots.next_multiple_of(SWEEP_LANES)), negative: Vec::new(), negative_count: 0 }
    }

    #[inline(always)]
    pub(super) fn set(&mut self, slot: Slot, threshold: i16) {
        match (std::mem::replace(&mut self.values[slot as usize], threshold) < 0, threshold < 0) {
            (false, true) => {
                self.negative.push(slot);
                self.negative_count += 1;
            }
            (true, false) => self.negative_count -= 1,
            _ => {}
        }
    }

    pub(super) fn negative_count(&self) -> usize {
        self.negative_count
    }

    /// The slots whose thresholds are below 0, among a few others, and some of them twice.
    pub(super) fn negative(&self) -> &[Slot] {
        &self.negative
    }

    /// Keeps [`negative`](Self::negative) short.
    pub(super) fn prune(&mut self) {
        if self.negative.len() > 2 * self.negative_count {
            self.negative.retain(|&slot| self.values[slot as usize] < 0);
            self.negative.sort_unstable();
            self.negative.dedup();
        }
    }
}

#[inline(always)]
pub(super) fn surplus(count: u16, threshold: i16) -> i32 {
    i32::from(UNIT) * i32::from(count) - i32::from(threshold)
}
