//! Counts and screens a *thin* strip: one in which a search has few entries, and at most three bitmaps.
//!
//! A byte for each column would be nearly all zeros, and dear to screen and clear. So the counts are
//! kept in two bit planes, and the rare count that outgrows those is singled out. For each count from 0
//! to 3, one [grade](super::slacks) of slack holds the columns that it can matter to.
//!
//! **Invariant.** Between strips no column is singled out, and every excess is 0.

use multiversion::multiversion;

use super::block::{BLOCK, BLOCK_BYTES, Block, insert};
use super::pieces::{Bits, Chunk, List};
use super::runs::{Runs, for_each_offset};
use super::screen::Passed;
use super::sums::sum_of;
use crate::base::machine::{add3, set_bits};

pub(super) const MOST_BITMAPS: usize = 3;

/// The counts that the planes can hold.
pub(super) const COUNTS: usize = 4;

const STRIP_BLOCKS: usize = Bits::BITS as usize;

/// Every 16-bit offset has a block, so counting needs no check of bounds.
const OFFSET_BLOCKS: usize = (1 << 16) / BLOCK;

pub(super) struct ThinCounts {
    planes: [[Block; 2]; OFFSET_BLOCKS],
    /// For each 64 offsets, their bit in a byte of their block; or 0 if they are not to be counted.
    bits: [[u8; BLOCK / BLOCK_BYTES]; OFFSET_BLOCKS],
    /// What a column has beyond the planes.
    excess: Vec<u32>,
    /// Columns that pass whatever the planes say, and the blocks that have any.
    singled_out: [Block; STRIP_BLOCKS],
    singled_blocks: Bits,
    empty: [Block; STRIP_BLOCKS],
}

impl ThinCounts {
    pub(super) fn new() -> Box<Self> {
        Box::new(Self {
            planes: [Default::default(); _],
            bits: [Default::default(); _],
            excess: vec![0; STRIP_BLOCKS * BLOCK],
            singled_out: [Block::default(); _],
            singled_blocks: 0,
            empty: [Block::default(); _],
        })
    }

    /// Counts the entries that these pieces have in the `wanted` blocks.
    pub(super) fn count(&mut self, bitmaps: &[&[Block]], lists: &[List], runs: &mut Runs, wanted: Bits) {
        set_planes(self, bitmaps, wanted);
        if !lists.is_empty() {
            runs.for_each(lists, |chunks| add_chunks(self, chunks));
        }
    }

    /// Lets a column pass. Its block must be among those that are screened.
    pub(super) fn single_out(&mut self, column: usize) {
        insert(&mut self.singled_out, column);
        self.singled_blocks |= 1 << (column / BLOCK);
    }

    #[cold]
    #[inline(never)]
    fn carry(&mut self, column: usize) {
        self.excess[column] += COUNTS as u32;
        self.single_out(column);
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn set_planes(counts: &mut ThinCounts, bitmaps: &[&[Block]], wanted: Bits) {
    const EACH_BIT: [u8; 8] = [1, 2, 4, 8, 16, 32, 64, 128];
    let bitmap = |index: usize| bitmaps.get(index).copied().unwrap_or(&counts.empty);
    let [x, y, z] = [bitmap(0), bitmap(1), bitmap(2)];
    counts.bits[..STRIP_BLOCKS].fill([0; _]);
    for block in set_bits(wanted) {
        counts.planes[block] = add3(x[block], y[block], z[block]).into();
        counts.bits[block] = EACH_BIT;
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn add_chunks(counts: &mut ThinCounts, chunks: &[Chunk]) {
    for_each_offset(
        chunks,
        #[inline(always)]
        |offset| {
            let column = usize::from(offset);
            let mut carry = counts.bits.as_flattened()[column / BLOCK_BYTES];
            for plane in &mut counts.planes[column / BLOCK] {
                let byte = &mut plane.bytes_mut()[column % BLOCK_BYTES];
                (*byte, carry) = (*byte ^ carry, *byte & carry);
            }
            if carry != 0 {
                counts.carry(column);
            }
        },
    );
}

/// Screens `blocks` until `passed` has the `wanted` number of columns, and returns the blocks that are
/// left. `grades` has, for each count, the columns that pass with it. Each holds the one before.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub(super) fn screen_planes(
    counts: &mut ThinCounts,
    mut blocks: Bits,
    grades: [&[Block]; COUNTS],
    passed: &mut Vec<Passed>,
    wanted: usize,
) -> Bits {
    for block in set_bits(blocks) {
        blocks &= blocks - 1;
        let [ones, twos] = counts.planes[block];
        let [none, one, two, three] = [grades[0][block], grades[1][block], grades[2][block], grades[3][block]];
        let mut passing = none | ones & one | twos & (two | ones & three);
        let has_singled = counts.singled_blocks >> block & 1 == 1;
        if passing.is_empty() && !has_singled {
            continue;
        }
        if has_singled {
            counts.singled_blocks ^= 1 << block;
            passing = passing | std::mem::take(&mut counts.singled_out[block]);
        }
        passing.for_each_column((block * BLOCK) as u32, |column| {
            let excess = if has_singled { std::mem::take(&mut counts.excess[column as usize]) } else { 0 };
            passed.push((column, sum_of(&counts.planes[block], column as usize) + excess));
        });
        if passed.len() >= wanted {
            break;
        }
    }
    blocks
}
