//! Adds lists column by column, in bytes so that a whole strip's counts stay in the nearest caches.
//!
//! **Invariant.** Between strips every byte of a column is 0, and so is every excess.

use super::block::BLOCK;
use super::pieces::{Bits, CHUNK, Chunk, List, members};
use crate::base::machine::prefetch;

/// Every 16-bit offset has a byte, so counting needs no check of bounds.
const OFFSETS: usize = 1 << 16;

/// Lists are laid end to end in runs of about this many chunks.
const RUN: usize = 256;

#[repr(align(64))]
pub(super) struct Bytes(pub(super) [u8; OFFSETS]);

pub(super) struct Counts {
    pub(super) bytes: Box<Bytes>,
    /// What a column has beyond its byte, which is then 255.
    pub(super) excess: Vec<u32>,
    /// The columns whose bytes have wrapped, once for each time.
    wrapped: Vec<u16>,
    run: Box<[Chunk; RUN + 4]>,
}

impl Counts {
    pub(super) fn new() -> Self {
        let (bytes, run) = (Box::new(Bytes([0; OFFSETS])), Box::new([[0; CHUNK]; RUN + 4]));
        Self { bytes, excess: vec![0; Bits::BITS as usize * BLOCK], wrapped: Vec::new(), run }
    }

    /// Adds `step` to a column for each of the `lists` that holds it.
    pub(super) fn add_lists(&mut self, lists: &[List], step: u8) {
        // Copying short lists keeps many cache misses in flight, and leaves one long loop to count.
        let mut end = 0;
        for (index, list) in lists.iter().map(|list| list.chunks).enumerate() {
            if let Some(later) = lists.get(index + 8) {
                (4..later.chunks.len().min(32) + 3).step_by(4).for_each(|chunk| prefetch(later.chunks, chunk));
            }
            if list.len() > RUN / 16 {
                count_chunks(&mut self.bytes, list, step, &mut self.wrapped);
                continue;
            }
            if end + list.len() > RUN {
                count_chunks(&mut self.bytes, &self.run[..std::mem::take(&mut end)], step, &mut self.wrapped);
            }
            self.run[end..][..list.len()].copy_from_slice(list);
            end += list.len();
        }
        count_chunks(&mut self.bytes, &self.run[..end], step, &mut self.wrapped);
    }

    #[inline(always)]
    pub(super) fn add(&mut self, offset: u16, step: u8) {
        add(&mut self.bytes, offset, step, &mut self.wrapped);
    }

    /// To be called after the last addition. Clears the `touched` blocks that are not `wanted`, and
    /// returns the number of columns in the others that have an excess.
    pub(super) fn settle(&mut self, wanted: Bits, touched: Bits) -> usize {
        members(touched & !wanted).for_each(|block| self.bytes.0.as_chunks_mut::<BLOCK>().0[block] = [0; BLOCK]);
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

/// Each chunk is read before the one ahead of it is counted: a processor that does not let loads
/// pass stores of unknown address, as in many virtual machines, would otherwise wait at every entry.
#[inline(never)]
fn count_chunks(bytes: &mut Bytes, chunks: &[Chunk], step: u8, wrapped: &mut Vec<u16>) {
    let load = |chunk: &Chunk| -> [u64; 2] { bytemuck::cast(*chunk) };
    let Some(first) = chunks.first() else { return };
    let mut loaded = load(first);
    for next in 1..=chunks.len() {
        for four in std::mem::replace(&mut loaded, load(chunks.get(next).unwrap_or(first))) {
            for shift in [0, 16, 32, 48] {
                add(bytes, (four >> shift) as u16, step, wrapped);
            }
        }
    }
}
