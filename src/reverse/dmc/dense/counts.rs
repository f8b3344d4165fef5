//! Adds lists column by column, in bytes so that a whole strip's counts stay in the nearest caches.
//!
//! **Invariant.** Between strips every byte of a column is 0, and so is every excess.

use super::block::BLOCK;
use super::pieces::{Bits, Chunk, List};
use super::runs::{Runs, for_each_offset};
use crate::base::machine::set_bits;

/// Every 16-bit offset has a byte, so counting needs no check of bounds.
const OFFSETS: usize = 1 << 16;

#[repr(align(64))]
pub(super) struct Bytes(pub(super) [u8; OFFSETS]);

pub(super) struct Counts {
    pub(super) bytes: Box<Bytes>,
    /// What a column has beyond its byte, which is then 255.
    pub(super) excess: Vec<u32>,
    /// The columns whose bytes have wrapped, once for each time.
    wrapped: Vec<u16>,
}

impl Counts {
    pub(super) fn new() -> Self {
        Self { bytes: Box::new(Bytes([0; OFFSETS])), excess: vec![0; Bits::BITS as usize * BLOCK], wrapped: Vec::new() }
    }

    /// Adds `step` to a column for each of the `lists` that holds it.
    pub(super) fn add_lists(&mut self, lists: &[List], runs: &mut Runs, step: u8) {
        runs.for_each(lists, |chunks| count_chunks(&mut self.bytes, chunks, step, &mut self.wrapped));
    }

    #[inline(always)]
    pub(super) fn add(&mut self, offset: u16, step: u8) {
        add(&mut self.bytes, offset, step, &mut self.wrapped);
    }

    /// To be called after the last addition. Clears the `touched` blocks that are not `wanted`, and
    /// returns the number of columns in the others that have an excess.
    pub(super) fn settle(&mut self, wanted: Bits, touched: Bits) -> usize {
        set_bits(touched & !wanted).for_each(|block| self.bytes.0.as_chunks_mut::<BLOCK>().0[block] = [0; BLOCK]);
        let is_wanted = |&column: &usize| wanted.checked_shr((column / BLOCK) as u32).is_some_and(|bits| bits & 1 == 1);
        let mut overflows = 0;
        for column in self.wrapped.drain(..).map(usize::from).filter(is_wanted) {
            overflows += usize::from(self.excess[column] == 0);
            self.excess[column] += 1 + u32::from(std::mem::replace(&mut self.bytes.0[column], u8::MAX));
        }
        overflows
    }
}

#[inline(always)]
fn add(bytes: &mut Bytes, offset: u16, step: u8, wrapped: &mut Vec<u16>) {
    let has_wrapped;
    (bytes.0[usize::from(offset)], has_wrapped) = bytes.0[usize::from(offset)].overflowing_add(step);
    if has_wrapped {
        note_wrap(wrapped, offset);
    }
}

#[cold]
#[inline(never)]
fn note_wrap(wrapped: &mut Vec<u16>, offset: u16) {
    wrapped.push(offset);
}

#[inline(never)]
fn count_chunks(bytes: &mut Bytes, chunks: &[Chunk], step: u8, wrapped: &mut Vec<u16>) {
    for_each_offset(chunks, |offset| add(bytes, offset, step, wrapped));
}
