//! The adjacency matrix, one bit per pair.

use rayon::prelude::*;

use crate::base::machine::huge_filled;
use crate::reverse::dmc::level::Slot;

/// The columns in a [`Block`].
pub(super) const BLOCK_BITS: usize = 512;

/// One cache line of a row, and one vector register on the widest machines.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(align(64))]
pub(super) struct Block(pub(super) [u64; 8]);

impl Block {
    #[inline(always)]
    pub(super) fn zip(self, other: Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|word| combine(self.0[word], other.0[word])))
    }
}

/// Symmetric, with an empty diagonal.
pub(super) struct Matrix {
    blocks: Vec<Block>,
    pub(super) row_blocks: usize,
}

impl Matrix {
    pub(super) fn bytes(slots: usize) -> usize {
        slots.saturating_mul(slots.div_ceil(BLOCK_BITS) * size_of::<Block>())
    }

    /// `list` appends a node's neighbours to the vector that it is given.
    pub(super) fn new(slots: usize, list: impl Fn(Slot, &mut Vec<Slot>) + Sync) -> Self {
        let row_blocks = slots.div_ceil(BLOCK_BITS);
        let mut blocks = huge_filled(Block::default(), slots * row_blocks);
        blocks.par_chunks_mut(row_blocks).with_min_len(256).enumerate().for_each_init(
            Vec::new,
            |neighbours, (slot, row)| {
                list(slot as Slot, neighbours);
                neighbours.drain(..).for_each(|column| flip(row, column));
            },
        );
        Self { blocks, row_blocks }
    }

    #[inline(always)]
    pub(super) fn row(&self, slot: Slot) -> &[Block] {
        &self.blocks[slot as usize * self.row_blocks..][..self.row_blocks]
    }

    #[inline(always)]
    pub(super) fn row_mut(&mut self, slot: Slot) -> &mut [Block] {
        &mut self.blocks[slot as usize * self.row_blocks..][..self.row_blocks]
    }
}

#[inline(always)]
pub(super) fn contains(row: &[Block], column: Slot) -> bool {
    row[column as usize / BLOCK_BITS].0[column as usize / 64 % 8] >> (column % 64) & 1 == 1
}

#[inline(always)]
pub(super) fn flip(row: &mut [Block], column: Slot) {
    row[column as usize / BLOCK_BITS].0[column as usize / 64 % 8] ^= 1 << (column % 64);
}

/// The number of columns set in both rows.
#[inline(always)]
pub(super) fn common_count(x: &[Block], y: &[Block]) -> u32 {
    let mut counts = [0; 8];
    for (x, y) in x.iter().zip(y) {
        for (word, count) in counts.iter_mut().enumerate() {
            *count += u64::from((x.0[word] & y.0[word]).count_ones());
        }
    }
    counts.iter().sum::<u64>() as u32
}

/// Appends the columns that are set, ascending.
#[inline(always)]
pub(super) fn push_columns(row: impl Iterator<Item = Block>, columns: &mut Vec<Slot>) {
    let mut start = 0;
    for block in row {
        for mut word in block.0 {
            while word != 0 {
                columns.push(start + word.trailing_zeros());
                word &= word - 1;
            }
            start += 64;
        }
    }
}
