//! Counts the neighbours that a node shares with each of up to 63 others, in one pass over its row.
//!
//! Each of the others has a *lane*, which is a bit of a word. A slot's word has the lanes that it is adjacent to.

use multiversion::multiversion;

use super::level::Slot;
use super::node::Node;
use crate::base::machine::{add3, for_each_loaded_early, huge_vec};

pub(super) const LANES: usize = 63;

/// The word of a dead slot, which takes no lane. So rows may hold dead slots.
const DEAD: u64 = 1 << LANES;

pub(super) struct Lanes {
    masks: Vec<u64>,
}

impl Lanes {
    /// Every lane is empty.
    pub(super) fn new(nodes: &[Node]) -> Self {
        let mut masks = huge_vec(nodes.len());
        masks.extend(nodes.iter().map(|node| if node.is_alive() { 0 } else { DEAD }));
        Self { masks }
    }

    pub(super) fn note_death(&mut self, slot: Slot) {
        self.masks[slot as usize] = DEAD;
    }

    #[inline(always)]
    pub(super) fn fill(&mut self, lane: usize, row: &[Slot]) {
        let masks = self.masks.as_mut_slice();
        for_each_loaded_early(row, |slot| masks[slot as usize] |= u64::from(masks[slot as usize] < DEAD) << lane);
    }

    /// Takes these slots out of every lane.
    #[inline(always)]
    pub(super) fn clear(&mut self, slots: &[Slot]) {
        let masks = self.masks.as_mut_slice();
        for_each_loaded_early(slots, |slot| masks[slot as usize] &= DEAD);
    }

    /// The lanes that hold a slot, as bits.
    #[inline(always)]
    pub(super) fn holding(&self, slot: Slot) -> u64 {
        self.masks[slot as usize]
    }

    /// By lane, how many of these slots it holds.
    #[inline(always)]
    pub(super) fn count(&self, slots: &[Slot]) -> [u32; 64] {
        count_lanes(&self.masks, slots)
    }
}

/// The lanes whose counts are above the sum of their own limit and one that they `share`, as bits.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub(super) fn lanes_above(counts: &[u32; 64], limits: &[i32; 64], shared: i32) -> u64 {
    let is_above = |lane: usize| counts[lane] as i32 > limits[lane].wrapping_add(shared);
    if !(0..64).fold(false, |any, lane| any | is_above(lane)) {
        return 0;
    }
    (0..64).fold(0, |lanes, lane| lanes | u64::from(is_above(lane)) << lane)
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn count_lanes(masks: &[u64], slots: &[Slot]) -> [u32; 64] {
    const LOW_BITS: u64 = u64::from_le_bytes([1; 8]);
    let mut totals = [0; 64];
    for some in slots.chunks(u8::MAX.into()) {
        // Byte `j` of sum `i` counts lane `8 j + i`.
        let mut sums = [0; 8];
        let mut add = |mask: u64, place: u32| {
            for (bit, sum) in sums.iter_mut().enumerate() {
                *sum += (mask >> bit & LOW_BITS) << place;
            }
        };
        // Carry-save adders leave one mask to be spread for each four.
        let (mut ones, mut twos, (fours, rest)) = (0, 0, some.as_chunks::<4>());
        for &[a, b, c, d] in fours {
            let (sum, first) = add3(ones, masks[a as usize], masks[b as usize]);
            let (sum, second) = add3(sum, masks[c as usize], masks[d as usize]);
            let carry;
            (ones, (twos, carry)) = (sum, add3(twos, first, second));
            add(carry, 2);
        }
        rest.iter().for_each(|&slot| add(masks[slot as usize], 0));
        add(ones, 0);
        add(twos, 1);
        for (byte, totals) in totals.as_chunks_mut::<8>().0.iter_mut().enumerate() {
            for (total, sum) in totals.iter_mut().zip(sums) {
                *total += (sum >> (8 * byte)) as u32 & 0xff;
            }
        }
    }
    totals
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn lanes_are_counted_as_one_by_one() {
        let random = &mut crate::base::random::stream(0, "test");
        let masks: Vec<u64> = (0..50).map(|_| random.random::<u64>() | 0b101).collect();
        for length in (0..10).chain(250..260).chain([1000]) {
            let slots: Vec<Slot> = (0..length).map(|_| random.random_range(0..50)).collect();
            let plain = |lane| slots.iter().filter(|&&slot| masks[slot as usize] >> lane & 1 == 1).count() as u32;
            assert_eq!(count_lanes(&masks, &slots), std::array::from_fn(plain));
        }
    }
}
