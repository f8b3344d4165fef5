//! A reusable set of slots.

use super::level::Slot;
use crate::base::machine::for_each_loaded_early;

/// One bit per slot, so that it stays in cache. Empty between uses.
pub(super) struct Marks(Vec<u64>);

impl Marks {
    pub(super) fn new(slots: usize) -> Self {
        Self(vec![0; slots.div_ceil(64)])
    }

    #[inline(always)]
    pub(super) fn contains(&self, slot: Slot) -> bool {
        self.0[slot as usize / 64] >> (slot % 64) & 1 == 1
    }

    /// Adds the slots that are absent and removes those that are present.
    #[inline(always)]
    pub(super) fn flip(&mut self, slots: &[Slot]) {
        let words = self.0.as_mut_slice();
        for_each_loaded_early(slots, |slot| words[slot as usize / 64] ^= 1 << (slot % 64));
    }

    #[inline(always)]
    pub(super) fn count_among(&self, slots: &[Slot]) -> u32 {
        slots.iter().map(|&slot| u32::from(self.contains(slot))).sum()
    }
}
