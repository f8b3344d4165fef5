//! Sets of columns, as blocks of bits.
//!
//! Column `64 * j + i` of a block is bit `j` of its byte `i`. The same bit of consecutive bytes is
//! then consecutive columns, which lets vector instructions turn bits into bytes and back.

use crate::reverse::dmc::level::Slot;

/// The columns in a [`Block`].
pub(super) const BLOCK: usize = 512;
pub(super) const BLOCK_BYTES: usize = BLOCK / 8;

/// One cache line of a row, and one vector register on the widest machines.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(align(64))]
pub(super) struct Block([u64; 8]);

macro_rules! bitwise {
    ($operator:ident, $method:ident) => {
        impl std::ops::$operator for Block {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                for word in 0..8 {
                    self.0[word] = self.0[word].$method(other.0[word]);
                }
                self
            }
        }
    };
}

bitwise!(BitAnd, bitand);
bitwise!(BitOr, bitor);
bitwise!(BitXor, bitxor);

impl Block {
    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline(always)]
    pub(super) fn bytes(&self) -> &[u8; BLOCK_BYTES] {
        bytemuck::cast_ref(&self.0)
    }

    #[inline(always)]
    pub(super) fn bytes_mut(&mut self) -> &mut [u8; BLOCK_BYTES] {
        bytemuck::cast_mut(&mut self.0)
    }

    /// Visits the columns that are set, numbered from `first`.
    #[inline(always)]
    pub(super) fn for_each_column(&self, first: Slot, mut visit: impl FnMut(Slot)) {
        // Finding the words that are in use without a branch spares most of the mispredictions.
        let mut words = (0..8).fold(0u32, |words, index| words | u32::from(self.0[index] != 0) << index);
        while words != 0 {
            let index = words.trailing_zeros();
            words &= words - 1;
            let mut word = u64::from_le(self.0[index as usize % 8]);
            while word != 0 {
                let bit = word.trailing_zeros();
                visit(first + bit % 8 * 64 + index * 8 + bit / 8);
                word &= word - 1;
            }
        }
    }
}

#[inline(always)]
pub(super) fn contains(blocks: &[Block], column: usize) -> bool {
    blocks[column / BLOCK].bytes()[column % BLOCK_BYTES] >> (column / BLOCK_BYTES % 8) & 1 == 1
}

#[inline(always)]
pub(super) fn flip(blocks: &mut [Block], column: usize) {
    blocks[column / BLOCK].bytes_mut()[column % BLOCK_BYTES] ^= 1 << (column / BLOCK_BYTES % 8);
}

#[inline(always)]
pub(super) fn insert(blocks: &mut [Block], column: usize) {
    blocks[column / BLOCK].bytes_mut()[column % BLOCK_BYTES] |= 1 << (column / BLOCK_BYTES % 8);
}

/// The number of columns that are in both sets.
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
