//! The adjacency matrix.
//!
//! **Invariant.** Among live nodes it is symmetric, with an empty diagonal. A merge only ever adds
//! entries: those of dead nodes stay until the next rebuild.

use multiversion::multiversion;
use rayon::prelude::*;

use super::block::{BLOCK, Block, common_count, contains, flip};
use super::layout::Strips;
use super::pieces::{Bits, Chunk, List, Piece, Pieces, Row, Shape, Span};
use crate::base::machine::{huge_vec, prefetch, set_bits};
use crate::reverse::dmc::level::Slot;

pub(super) struct Matrix {
    pub(super) strips: Strips,
    pub(super) pieces: Pieces,
    alive: Vec<Block>,
    limits: Limits,
}

#[derive(Clone, Copy)]
struct Limits {
    /// A piece is a bitmap once it has an entry for each this many columns.
    bitmap_share: usize,
    /// Once bitmaps take this many blocks, no more are made that are larger than their lists.
    most_blocks: usize,
}

impl Limits {
    /// For a piece of this `length`, in a strip of so many `blocks`, when bitmaps take `blocks_in_use`.
    #[inline(always)]
    fn shape(self, length: usize, room: usize, blocks: usize, blocks_in_use: usize) -> Shape {
        let has_memory = blocks_in_use < self.most_blocks;
        let share = if has_memory { self.bitmap_share } else { self.bitmap_share.min(u16::BITS as usize) };
        if length * share >= blocks * BLOCK { Shape::Bitmap { blocks } } else { Shape::List { room } }
    }
}

impl Matrix {
    /// About the least bytes that a matrix of this many strips can take.
    pub(super) fn least_bytes(nodes: usize, edges: u64, strips: usize) -> f64 {
        let (nodes, entries) = (nodes as f64, 2.0 * edges as f64);
        let pieces = entries.min(nodes * strips as f64);
        let as_lists = 3.0 * entries + size_of::<Chunk>() as f64 / 2.0 * pieces;
        size_of::<Row>() as f64 * nodes + size_of::<Span>() as f64 * pieces + as_lists.min(nodes * nodes / 8.0)
    }

    /// `push_row` appends the neighbours of a slot. The matrix takes about `bytes` at most, if that is
    /// no less than [`least_bytes`](Self::least_bytes).
    pub(super) fn new(
        strips: Strips,
        edges: u64,
        (bitmap_share, bytes): (usize, usize),
        is_alive: impl Fn(Slot) -> bool,
        push_row: impl Fn(Slot, &mut Vec<Slot>) + Sync,
    ) -> Self {
        let (slots, entries) = (strips.slot_count(), 2 * edges as usize);
        let spare = (bytes as f64 - Self::least_bytes(slots, edges, strips.count())) as usize;
        let limits = Limits { bitmap_share, most_blocks: spare / size_of::<Block>() };
        let most_pieces = entries.min(slots * strips.count());
        let pieces = Pieces {
            rows: huge_vec(slots),
            spans: huge_vec(3 * most_pieces + 1024),
            chunks: huge_vec(entries / 2 + 2 * most_pieces + 1024),
            blocks: huge_vec((slots * (slots / BLOCK)).min(limits.most_blocks + entries / 16)),
        };
        let mut alive = vec![Block::default(); slots / BLOCK];
        (0..slots).filter(|&slot| is_alive(slot as Slot)).for_each(|slot| flip(&mut alive, slot));
        let mut matrix = Self { strips, pieces, alive, limits };

        // A few rows at a time, so that no second copy of the matrix is ever held.
        const BATCH: usize = 128;
        let mut batches: Vec<Pieces> = (0..32 * rayon::current_num_threads()).map(|_| Pieces::default()).collect();
        for first in (0..slots).step_by(batches.len() * BATCH) {
            batches.truncate((slots - first) / BATCH);
            batches.par_iter_mut().enumerate().for_each(|(index, batch)| {
                let mut neighbours = Vec::new();
                for slot in (first + index * BATCH..).take(BATCH) {
                    neighbours.clear();
                    push_row(slot as Slot, &mut neighbours);
                    make_row(&matrix, &neighbours, batch);
                }
            });
            batches.iter_mut().for_each(|batch| matrix.pieces.append(batch));
        }
        matrix
    }

    /// Whether the pieces are about to outgrow what was reserved for them.
    pub(super) fn is_full(&self) -> bool {
        let Pieces { spans, chunks, .. } = &self.pieces;
        spans.len() > spans.capacity() / 8 * 7 || chunks.len() > chunks.capacity() / 8 * 7
    }

    #[inline(always)]
    pub(super) fn row(&self, slot: Slot) -> Row {
        self.pieces.rows[slot as usize]
    }

    /// The first of three requests to memory that lead to a row's entries. Each needs the one before.
    #[inline(always)]
    pub(super) fn prefetch_row(&self, slot: Slot) {
        prefetch(&self.pieces.rows, slot as usize);
    }

    #[inline(always)]
    pub(super) fn prefetch_span(&self, slot: Slot, strip: usize) {
        prefetch(&self.pieces.spans, self.row(slot).index(strip));
    }

    #[inline(always)]
    pub(super) fn prefetch_pieces(&self, slot: Slot) {
        self.row(slot).spans().for_each(|(_, index)| self.pieces.prefetch(index, 0));
    }

    /// Asks memory for where [`insert`](Self::insert) will write.
    #[inline(always)]
    pub(super) fn prefetch_insertion(&self, row: Slot, column: Slot) {
        let (strip, offset) = self.strips.place(column);
        self.pieces.prefetch(self.row(row).index(strip), offset.into());
    }

    /// Appends a node's neighbours, strip by strip.
    pub(super) fn push_neighbours(&self, row: Slot, neighbours: &mut Vec<Slot>) {
        push_row::<true>(self, row, neighbours);
    }

    /// Flips the neighbours of a node in a set of all slots.
    pub(super) fn flip_row(&self, row: Slot, set: &mut [Block]) {
        for (strip, index) in self.row(row).spans() {
            let (set, alive) = (&mut set[self.strips.blocks(strip)], &self.alive[self.strips.blocks(strip)]);
            match self.pieces.piece(index) {
                Piece::List(list) => {
                    let offsets = list.offsets().iter().map(|&offset| usize::from(offset));
                    offsets.filter(|&offset| contains(alive, offset)).for_each(|offset| flip(set, offset));
                }
                Piece::Bitmap(blocks) => {
                    for ((set, block), &alive) in set.iter_mut().zip(blocks).zip(alive) {
                        *set = *set ^ *block & alive;
                    }
                }
            }
        }
    }

    pub(super) fn kill(&mut self, slot: Slot) {
        flip(&mut self.alive, slot as usize);
    }

    /// Adds an entry that is not there yet.
    #[inline(always)]
    pub(super) fn insert(&mut self, row: Slot, column: Slot) {
        let ((strip, offset), blocks_in_use) = (self.strips.place(column), self.pieces.blocks.len());
        let shape =
            |length| self.limits.shape(length, length + length / 2, self.strips.blocks(strip).len(), blocks_in_use);
        self.pieces.insert(row as usize, strip, offset, shape);
    }
}

/// Adds a row with these entries to a `batch` that will go at the end of the matrix.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn make_row(matrix: &Matrix, neighbours: &[Slot], batch: &mut Pieces) {
    let (mut lengths, mut strips) = ([0u16; Bits::BITS as usize], 0);
    for &other in neighbours {
        let strip = matrix.strips.of(other) % lengths.len();
        lengths[strip] += 1;
        strips |= 1 << strip;
    }
    let row = batch.push_row(strips, |strip| {
        let length = usize::from(lengths[strip]);
        matrix.limits.shape(length, length + length / 8, matrix.strips.blocks(strip).len(), matrix.pieces.blocks.len())
    });
    for (strip, offset) in neighbours.iter().map(|&other| matrix.strips.place(other)) {
        batch.put(row.index(strip), offset);
    }
}

/// Appends the entries of a row, strip by strip. Unless only the `LIVE` are wanted, those of its lists may be dead.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub(super) fn push_row<const LIVE: bool>(matrix: &Matrix, row: Slot, entries: &mut Vec<Slot>) {
    for (strip, index) in matrix.row(row).spans() {
        let (first, start) = (matrix.strips.first_slot(strip), entries.len());
        let alive = &matrix.alive[matrix.strips.blocks(strip)];
        let length = match matrix.pieces.piece(index) {
            Piece::List(list) => {
                // Whole chunks are copied, which spares a loop for the remainder.
                entries.extend(list.chunks.as_flattened().iter().map(|&offset| first + Slot::from(offset)));
                if LIVE { keep_alive(list, alive, &mut entries[start..]) } else { list.offsets().len() }
            }
            Piece::Bitmap(blocks) => {
                let in_use = set_bits(matrix.pieces.spans[index].blocks);
                let length = in_use.clone().map(|block| (blocks[block] & alive[block]).len()).sum();
                entries.resize(start + length, 0);
                let mut places = entries[start..].iter_mut();
                for block in in_use {
                    (blocks[block] & alive[block]).for_each_column(first + (block * BLOCK) as Slot, |slot| {
                        *places.next().expect("they were counted") = slot;
                    });
                }
                length
            }
        };
        entries.truncate(start + length);
    }
}

/// Moves the live ones to the front of the `slots` that stand for a list, and counts them.
#[inline(always)]
fn keep_alive(list: List, alive: &[Block], slots: &mut [Slot]) -> usize {
    let mut kept = 0;
    // Many are looked up before any is moved, so that no load waits for a store.
    for (first, offsets) in (0..).step_by(64).zip(list.offsets().chunks(64)) {
        let mut live = 0;
        for (place, &offset) in offsets.iter().enumerate() {
            live |= u64::from(contains(alive, offset.into())) << place;
        }
        for place in set_bits(live) {
            slots[kept] = slots[first + place];
            kept += 1;
        }
    }
    kept
}

/// The number of a node's neighbours that are in a set of live slots.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub(super) fn count_row_among(matrix: &Matrix, row: Slot, set: &[Block]) -> u32 {
    let mut count = 0;
    for (strip, index) in matrix.row(row).spans() {
        let set = &set[matrix.strips.blocks(strip)];
        match matrix.pieces.piece(index) {
            Piece::List(list) => {
                for &offset in list.offsets() {
                    count += u32::from(contains(set, offset.into()));
                }
            }
            Piece::Bitmap(blocks) => count += common_count(blocks, set),
        }
    }
    count
}
