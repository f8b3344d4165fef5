//! Finds the columns of a block whose counts are high for their slacks.
//!
//! The byte screen takes a vector of columns an instruction, and may let a few too many through. The
//! exact screen is its plain twin, and serves where sums outgrow a byte or a common neighbour is no gain.

use multiversion::multiversion;

use super::block::{BLOCK, BLOCK_BYTES, Block};
use super::pieces::{Bits, members};
use super::slacks::Thresholds;
use super::sums::{Sums, sum_of, sums_at};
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
    for block in members(blocks) {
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

/// What the exact screen asks of a column: `slack - gain * count <= limit`, or else a count of `enough`.
#[derive(Clone, Copy)]
pub(super) struct ExactTest {
    /// Half the gain, which fits in 32 bits.
    pub(super) half_gain: i32,
    pub(super) limit: Level,
    pub(super) enough: u32,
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
pub(super) fn passing_exactly(totals: &[u32; BLOCK], slacks: &[Level; BLOCK], test: ExactTest) -> Block {
    let mut passing = Block::default();
    for (bit, (totals, slacks)) in totals.chunks_exact(BLOCK_BYTES).zip(slacks.chunks_exact(BLOCK_BYTES)).enumerate() {
        // Negative where a column passes. Most stretches have none, and one OR of the signs shows that.
        let excess = |(&total, &slack): (&u32, &Level)| {
            let gain = i64::from(total as i32) * i64::from(test.half_gain);
            (slack - 2 * gain - test.limit - 1) | (i64::from(test.enough) - 1 - i64::from(total))
        };
        if totals.iter().zip(slacks).fold(0, |signs, column| signs | excess(column)) < 0 {
            for (bits, column) in passing.bytes_mut().iter_mut().zip(totals.iter().zip(slacks)) {
                *bits |= u8::from(excess(column) < 0) << bit;
            }
        }
    }
    passing
}
