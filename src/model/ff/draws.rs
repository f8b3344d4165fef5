//! The random numbers of one estimate.

use crate::base::random::mix;

/// A seeded sequence that costs nothing to start: SplitMix64.
pub(super) struct Draws(pub(super) u64);

impl Draws {
    #[inline]
    pub(super) fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        mix(self.0)
    }

    /// Uniform in `[0, 1)`.
    #[inline]
    pub(super) fn unit(&mut self) -> f64 {
        (self.next() >> 11) as i64 as f64 / (1u64 << 53) as f64
    }

    /// Uniform in `0..count`, or 0 if that is empty.
    pub(super) fn below(&mut self, count: usize) -> usize {
        ((u128::from(self.next()) * count as u128) >> 64) as usize
    }
}
