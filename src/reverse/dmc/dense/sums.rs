//! Adds bitmaps column by column.
//!
//! The sums are kept as bit planes, and bitmaps go in eight at a time through carry-save adders
//! (Harley and Seal's method), so 512 columns cost a few instructions per bitmap.

use multiversion::multiversion;

use super::block::{BLOCK, Block, contains};
use super::pieces::Bits;
use crate::base::machine::{add3, prefetch, set_bits};

#[derive(Default)]
pub(super) struct Sums {
    /// For each block of columns, its planes from the lowest bit up.
    planes: Vec<Block>,
    /// 0, 2, 4, 6, or a multiple of 8.
    pub(super) plane_count: usize,
    /// By block, carries that wait to be added to the fourth plane.
    eights: Vec<Block>,
    empty: Vec<Block>,
}

impl Sums {
    /// Sets the sums of some `blocks` of a strip.
    pub(super) fn set(&mut self, bitmaps: &[&[Block]], blocks: Bits) {
        let bits = (usize::BITS - bitmaps.len().leading_zeros()) as usize;
        self.plane_count = bits.next_multiple_of(if bits > 6 { 8 } else { 2 });
        let end = (Bits::BITS - blocks.leading_zeros()) as usize;
        for (scratch, length) in
            [(&mut self.planes, end * self.plane_count), (&mut self.eights, end), (&mut self.empty, end)]
        {
            scratch.resize(scratch.len().max(length), Block::default());
        }
        match self.plane_count {
            0 => {}
            2 => add_three_bitmaps(self, bitmaps, blocks),
            _ => add_many_bitmaps(self, bitmaps, blocks, end),
        }
    }

    /// Those of one block, from the lowest bit up.
    #[inline(always)]
    pub(super) fn planes(&self, block: usize) -> &[Block] {
        &self.planes[block * self.plane_count..][..self.plane_count]
    }
}

/// The sum of one column of a block, from its planes.
#[inline(always)]
pub(super) fn sum_of(planes: &[Block], column: usize) -> u32 {
    let bit = |plane: &Block| u32::from(contains(std::slice::from_ref(plane), column % BLOCK));
    planes.iter().rev().fold(0, |sum, plane| 2 * sum + bit(plane))
}

/// The sums of the eight columns that share a byte of a block, from up to eight planes. A loop over
/// the bytes of the block is vectorised.
#[inline(always)]
pub(super) fn sums_at<const PLANES: usize>(planes: &[Block; PLANES], byte: usize) -> [u8; 8] {
    let mut rows = [0; 8];
    for (row, plane) in rows.iter_mut().zip(planes) {
        *row = plane.bytes()[byte];
    }
    // This transposes 8 x 8 bits.
    swap_bits::<1>(&mut rows, 0x55);
    swap_bits::<2>(&mut rows, 0x33);
    swap_bits::<4>(&mut rows, 0x0f);
    rows
}

#[inline(always)]
fn swap_bits<const DISTANCE: usize>(rows: &mut [u8; 8], low_bits: u8) {
    for pair in 0..4 {
        let low = pair / DISTANCE * 2 * DISTANCE + pair % DISTANCE;
        let difference = (rows[low] >> DISTANCE ^ rows[low + DISTANCE]) & low_bits;
        rows[low] ^= difference << DISTANCE;
        rows[low + DISTANCE] ^= difference;
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn add_three_bitmaps(sums: &mut Sums, bitmaps: &[&[Block]], blocks: Bits) {
    let bitmap = |index: usize| bitmaps.get(index).copied().unwrap_or(&sums.empty);
    let ([x, y, z], planes) = ([bitmap(0), bitmap(1), bitmap(2)], sums.planes.as_chunks_mut::<2>().0);
    for block in set_bits(blocks) {
        planes[block] = add3(x[block], y[block], z[block]).into();
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512bw", "x86_64+avx2+bmi1+bmi2+popcnt"))]
fn add_many_bitmaps(sums: &mut Sums, bitmaps: &[&[Block]], blocks: Bits, end: usize) {
    let (groups, plane_count, eights) = (bitmaps.len().div_ceil(8), sums.plane_count, &mut sums.eights[..end]);
    for block in set_bits(blocks) {
        sums.planes[block * plane_count..][..plane_count].fill(Block::default());
        eights[block] = Block::default();
    }
    for group in 0..groups {
        let (mut rows, mut next) = ([&sums.empty[..end]; 8], [&[][..]; 8]);
        for index in 0..8 {
            rows[index] = &bitmaps.get(8 * group + index).copied().unwrap_or(&sums.empty)[..end];
            next[index] = bitmaps.get(8 * group + 8 + index).copied().unwrap_or_default();
        }
        // The carries of two groups go up the planes together.
        let is_second = (groups - group) % 2 == 1;
        let planes_in_use = ((8 * group + 8).ilog2() as usize + 1).min(plane_count);
        for block in set_bits(blocks).filter(|&block| block < end) {
            next.iter().for_each(|row| prefetch(row, block));
            let planes = &mut sums.planes[block * plane_count..][..planes_in_use];
            let (ones, twos_a) = add3(planes[0], rows[0][block], rows[1][block]);
            let (ones, twos_b) = add3(ones, rows[2][block], rows[3][block]);
            let (twos, fours_a) = add3(planes[1], twos_a, twos_b);
            let (ones, twos_a) = add3(ones, rows[4][block], rows[5][block]);
            let (ones, twos_b) = add3(ones, rows[6][block], rows[7][block]);
            let (twos, fours_b) = add3(twos, twos_a, twos_b);
            let (fours, mut carry) = add3(planes[2], fours_a, fours_b);
            (planes[0], planes[1], planes[2]) = (ones, twos, fours);
            if !is_second {
                eights[block] = carry;
                continue;
            }
            (planes[3], carry) = add3(planes[3], eights[block], carry);
            for plane in &mut planes[4..] {
                (*plane, carry) = (*plane ^ carry, *plane & carry);
            }
        }
    }
}
