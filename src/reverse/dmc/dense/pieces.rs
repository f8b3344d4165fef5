//! Storage for the pieces of the matrix's rows.
//!
//! A row has a *piece* in each strip where it has entries: a list of 16-bit offsets, or a bitmap where
//! that is quicker to add up.

use super::block::{BLOCK, Block, flip};
use crate::base::machine::{prefetch, set_bits};

/// A set of the strips of the matrix, or of the blocks of a strip. There are at most 64 of either.
pub(super) type Bits = u64;

/// Lists come in whole chunks, so that counting them needs no loop for the remainder.
pub(super) const CHUNK: usize = 8;
pub(super) type Chunk = [u16; CHUNK];

/// What a chunk holds past the end of its list. No strip is this wide.
const PADDING: Chunk = [65528, 65529, 65530, 65531, 65532, 65533, 65534, 65535];

/// Where a row's spans are.
#[derive(Clone, Copy, Default)]
pub(super) struct Row {
    /// It has a span for each of these, in order.
    pub(super) strips: Bits,
    start: u32,
    /// The spans that it may have where they are now.
    room: u32,
}

/// Where a piece is.
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    /// The blocks in which it has entries.
    pub(super) blocks: Bits,
    /// In chunks or in blocks.
    start: u32,
    length: u16,
    /// The chunks that the list may fill, or `BITMAP`.
    room: u16,
}

const BITMAP: u16 = u16::MAX;

#[derive(Clone, Copy)]
pub(super) struct List<'a> {
    pub(super) chunks: &'a [Chunk],
    length: usize,
}

impl<'a> List<'a> {
    /// Without the padding.
    #[inline(always)]
    pub(super) fn offsets(self) -> &'a [u16] {
        &self.chunks.as_flattened()[..self.length]
    }
}

pub(super) enum Piece<'a> {
    List(List<'a>),
    /// From the first block of its strip, and running on past the last.
    Bitmap(&'a [Block]),
}

#[derive(Default)]
pub(super) struct Pieces {
    pub(super) rows: Vec<Row>,
    pub(super) spans: Vec<Span>,
    pub(super) chunks: Vec<Chunk>,
    pub(super) blocks: Vec<Block>,
}

impl Row {
    /// The index that its span for a strip has, or would have.
    #[inline(always)]
    pub(super) fn index(self, strip: usize) -> usize {
        self.start as usize + (self.strips & !(Bits::MAX << strip)).count_ones() as usize
    }

    /// Each strip in which it has a piece, with the index of the span.
    #[inline(always)]
    pub(super) fn spans(self) -> impl Iterator<Item = (usize, usize)> {
        set_bits(self.strips).zip(self.start as usize..)
    }
}

impl Pieces {
    #[inline(always)]
    pub(super) fn piece(&self, index: usize) -> Piece<'_> {
        let Span { start, length, room, .. } = self.spans[index];
        let (start, length) = (start as usize, usize::from(length));
        match room {
            BITMAP => Piece::Bitmap(&self.blocks[start..]),
            _ => Piece::List(List { chunks: &self.chunks[start..][..length.div_ceil(CHUNK)], length }),
        }
    }

    /// Asks memory for where a piece has, or would get, this offset.
    #[inline(always)]
    pub(super) fn prefetch(&self, index: usize, offset: usize) {
        match self.spans.get(index) {
            Some(span) if span.room == BITMAP => prefetch(&self.blocks, span.start as usize + offset / BLOCK),
            Some(span) => prefetch(&self.chunks, span.start as usize + offset.min(span.length.into()) / CHUNK),
            None => {}
        }
    }

    /// Adds a row with an empty piece in each of the `strips`, of a size that `shape` gives.
    #[inline(always)]
    pub(super) fn push_row(&mut self, strips: Bits, mut shape: impl FnMut(usize) -> Shape) -> Row {
        let start = self.spans.len();
        for strip in set_bits(strips) {
            let span = self.allocate(shape(strip));
            self.spans.push(span);
        }
        let row = Row { strips, start: index_of(start), room: (self.spans.len() - start) as u32 };
        self.rows.push(row);
        row
    }

    #[inline(always)]
    fn allocate(&mut self, shape: Shape) -> Span {
        let (start, room) = match shape {
            Shape::Bitmap { blocks } => (grow(&mut self.blocks, blocks, Block::default()), BITMAP),
            Shape::List { room } => {
                (grow(&mut self.chunks, room.div_ceil(CHUNK), PADDING), room.div_ceil(CHUNK) as u16)
            }
        };
        Span { blocks: 0, start, length: 0, room }
    }

    /// Adds an entry to a piece that has room for it.
    #[inline(always)]
    pub(super) fn put(&mut self, index: usize, offset: u16) {
        let span = &mut self.spans[index];
        span.blocks |= 1 << (usize::from(offset) / BLOCK % 64);
        if span.room == BITMAP {
            return flip(&mut self.blocks[span.start as usize..], offset.into());
        }
        self.chunks.as_flattened_mut()[span.start as usize * CHUNK + usize::from(span.length)] = offset;
        span.length += 1;
    }

    /// Adds an entry that is not there yet. A full list takes the `shape` for its new length.
    #[inline(always)]
    pub(super) fn insert(&mut self, row: usize, strip: usize, offset: u16, shape: impl FnOnce(usize) -> Shape) {
        if self.rows[row].strips >> strip & 1 == 0 {
            self.add_span(row, strip);
        }
        let index = self.rows[row].index(strip);
        let Span { length, room, .. } = self.spans[index];
        if room != BITMAP && usize::from(length) == usize::from(room) * CHUNK {
            self.move_list(index, shape(usize::from(length) + 1));
        }
        self.put(index, offset);
    }

    /// Gives a row an empty list, with no room, in one more strip.
    fn add_span(&mut self, row: usize, strip: usize) {
        let row = &mut self.rows[row];
        let count = row.strips.count_ones();
        if count == row.room {
            row.room = (2 * count + 2).min(Bits::BITS);
            let start = grow(&mut self.spans, row.room as usize, Span::default());
            self.spans.copy_within(row.start as usize..(row.start + count) as usize, start as usize);
            row.start = start;
        }
        let index = row.index(strip);
        self.spans.copy_within(index..(row.start + count) as usize, index + 1);
        self.spans[index] = Span::default();
        row.strips |= 1 << strip;
    }

    fn move_list(&mut self, index: usize, shape: Shape) {
        let Span { blocks, start, length, .. } = self.spans[index];
        let (span, start, entries) = (self.allocate(shape), start as usize, usize::from(length));
        if span.room == BITMAP {
            self.spans[index] = span;
            (0..entries).for_each(|at| self.put(index, self.chunks[start + at / CHUNK][at % CHUNK]));
        } else {
            self.spans[index] = Span { blocks, length, ..span };
            self.chunks.copy_within(start..start + entries / CHUNK, span.start as usize);
        }
    }

    /// Moves the rows of `other` to the end of these.
    pub(super) fn append(&mut self, other: &mut Self) {
        let [spans, chunks, blocks] = [self.spans.len(), self.chunks.len(), self.blocks.len()].map(index_of);
        let moved = |span: Span| Span { start: span.start + if span.room == BITMAP { blocks } else { chunks }, ..span };
        self.rows.extend(other.rows.drain(..).map(|row| Row { start: row.start + spans, ..row }));
        self.spans.extend(other.spans.drain(..).map(moved));
        self.chunks.append(&mut other.chunks);
        self.blocks.append(&mut other.blocks);
    }
}

/// How a new piece is to be stored.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    List { room: usize },
    Bitmap { blocks: usize },
}

/// Adds `count` items, and says where they start.
#[inline(always)]
fn grow<T: Clone>(items: &mut Vec<T>, count: usize, filler: T) -> u32 {
    items.resize(items.len() + count, filler);
    index_of(items.len() - count)
}

#[inline(always)]
fn index_of(length: usize) -> u32 {
    u32::try_from(length).expect("the limit on memory keeps the matrix within 32-bit indexes")
}
