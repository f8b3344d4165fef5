//! Finds the columns of a block whose counts are high for their slacks.
//!
//! The byte screen takes a vector of columns an instruction. The wide screen takes a quarter as many, and serves where
//! sums outgrow a byte or a common neighbour is no gain. Either may let a few too many through.

use multiversion::multiversion;

use super::block::{BLOCK, BLOCK_BYTES, Block};
use super::pieces::Bits;
use super::slacks::Thresholds;
use super::sums::{Sums, sum_of, sums_at};
use crate::base::machine::set_bits;
use crate::reverse::dmc::level::Level;

/// A column of the strip, and its total count.
pub(super) type Passed = (u32, u32);

/// What the byte screen asks of a column: a count that is `margin` above its threshold, or else `enough`.
#[derive(Clone, Copy)]
pub(super) struct ByteTest {
    pub(super) margin: u8,
    /// More than the margin.
    pub(super) enough: u8,
    /// What one bitmap adds to a count is 1, shifted left by this.
    pub(super) shift: u32,
}

/// Screens `blocks`, and clears their counts, until `passed` has the `wanted` number of columns. Returns
/// the blocks that are left. The `sums` must have `PLANES` planes.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub(super) fn screen_bytes<const PLANES: usize>(
    mut blocks: Bits,
    (counts, sums): (&mut [[u8; BLOCK]], &Sums),
    thresholds: &[Thresholds],
    test: ByteTest,
    passed: &mut Vec<Passed>,
    wanted: usize,
) -> Bits {
    for block in set_bits(blocks) {
        blocks &= blocks - 1;
        let (counts, planes) = (&mut counts[block], sums.planes(block).first_chunk::<PLANES>().expect("as documented"));
        let passing = passing_bytes(counts, planes, &thresholds[block].0, test);
        if !passing.is_empty() {
            passing.for_each_column(0, |column| {
                let total =
                    u32::from(counts[column as usize % BLOCK]) + (sum_of(planes, column as usize) << test.shift);
                passed.push(((block * BLOCK) as u32 + column, total));
            });
        }
        *counts = [0; BLOCK];
        if passed.len() >= wanted {
            break;
        }
    }
    blocks
}

#[inline(always)]
fn passing_bytes<const PLANES: usize>(
    counts: &[u8; BLOCK],
    planes: &[Block; PLANES],
    thresholds: &[u8; BLOCK],
    ByteTest { margin, enough, shift }: ByteTest,
) -> Block {
    let (mut passing, highest) = (Block::default(), enough - margin);
    for (byte, bits) in passing.bytes_mut().iter_mut().enumerate() {
        let sums = sums_at(planes, byte);
        for bit in (0..8).rev() {
            let column = bit * BLOCK_BYTES + byte;
            let count = counts[column].saturating_add(sums[bit] << (shift % 8)).saturating_sub(margin);
            *bits = bits.wrapping_add(*bits).wrapping_add(u8::from(thresholds[column].min(highest) <= count));
        }
    }
    passing
}

/// What the wide screen asks of a column: `slack - gain * count <= limit`, or else a count of `enough`.
#[derive(Clone, Copy)]
pub(super) struct WideTest {
    gain: f32,
    limit: f32,
    enough: f32,
}

impl WideTest {
    /// It allows for all rounding, if no count is above `most`.
    pub(super) fn new(gain: Level, limit: Level, enough: u32, most: u32) -> Self {
        let (gain, limit) = (gain as f32, limit as f32);
        let rounding = 8.0 * f32::EPSILON * (limit.abs() + gain.abs() * most as f32);
        Self { gain, limit: limit + rounding, enough: enough as f32 }
    }
}

/// The total counts of one block. It clears the bytes, and the excess if there is any.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub(super) fn take_totals(
    counts: &mut [u8; BLOCK],
    excess: Option<&mut [u32; BLOCK]>,
    planes: &[Block],
    totals: &mut [u32; BLOCK],
) {
    for (total, count) in totals.iter_mut().zip(counts) {
        *total = std::mem::take(count).into();
    }
    if let Some(excess) = excess {
        totals.iter_mut().zip(excess).for_each(|(total, excess)| *total += std::mem::take(excess));
    }
    for (place, some) in planes.chunks(8).enumerate() {
        let (mut eight, mut bytes) = ([Block::default(); 8], [0; BLOCK]);
        eight[..some.len()].copy_from_slice(some);
        for byte in 0..BLOCK_BYTES {
            let sums = sums_at(&eight, byte);
            (0..8).for_each(|bit| bytes[bit * BLOCK_BYTES + byte] = sums[bit]);
        }
        totals.iter_mut().zip(&bytes).for_each(|(total, &byte)| *total += u32::from(byte) << (8 * place % 32));
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub(super) fn passing_wide(totals: &[u32; BLOCK], slacks: &[f32; BLOCK], test: WideTest) -> Block {
    let mut bytes = [0u32; BLOCK_BYTES];
    for (bit, (totals, slacks)) in totals.chunks_exact(BLOCK_BYTES).zip(slacks.chunks_exact(BLOCK_BYTES)).enumerate() {
        for ((byte, &total), &slack) in bytes.iter_mut().zip(totals).zip(slacks) {
            let count = total as i32 as f32;
            *byte |= if (slack - test.gain * count <= test.limit) | (count >= test.enough) { 1 << bit } else { 0 };
        }
    }
    let mut passing = Block::default();
    passing.bytes_mut().iter_mut().zip(bytes).for_each(|(narrow, wide)| *narrow = wide as u8);
    passing
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::super::block::contains;
    use super::*;

    #[test]
    fn totals_are_those_of_each_column_alone_and_leave_the_counts_clear() {
        let random = &mut crate::base::random::stream(0, "test");
        for (plane_count, has_excess) in [(0, false), (2, true), (6, false), (8, true), (16, false), (24, true)] {
            let mut planes = vec![Block::default(); plane_count];
            planes.iter_mut().for_each(|plane| random.fill(plane.bytes_mut()));
            let mut counts: [u8; BLOCK] = std::array::from_fn(|_| random.random());
            let mut excess = std::array::from_fn(|_| random.random_range(0..1000) * u32::from(has_excess));
            let plain = std::array::from_fn(|at| u32::from(counts[at]) + excess[at] + sum_of(&planes, at));
            let mut totals = [u32::MAX; BLOCK];
            take_totals(&mut counts, has_excess.then_some(&mut excess), &planes, &mut totals);
            assert_eq!((totals, counts, excess), (plain, [0; BLOCK], [0; BLOCK]));
        }
    }

    #[test]
    fn the_wide_screen_passes_every_column_at_its_limit_and_none_that_is_well_past_it() {
        let random = &mut crate::base::random::stream(0, "test");
        for _ in 0..200 {
            let (gain, most) = (random.random_range(-1i64 << 31..1 << 31), 1 << random.random_range(0..26));
            let limit = random.random_range(-1i64 << 56..1 << 56) >> random.random_range(0..56);
            let totals: [u32; BLOCK] = std::array::from_fn(|_| random.random_range(0..=most));
            let past = 1 + (limit.abs() + gain.abs() * i64::from(most)) / 100_000;
            let slack = |column: usize| limit + gain * i64::from(totals[column]) + past * (column % 2) as i64;
            let slacks = std::array::from_fn(|column| slack(column) as f32);
            let passing = passing_wide(&totals, &slacks, WideTest::new(gain, limit, u32::MAX, most));
            assert!((0..BLOCK).all(|column| contains(&[passing], column) == (column % 2 == 0)));
        }
    }
}
