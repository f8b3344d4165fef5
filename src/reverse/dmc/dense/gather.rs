//! Collects the pieces that a search adds up in one strip, and finds the blocks where enough of them meet.

use multiversion::multiversion;

use super::block::Block;
use super::pieces::{Bits, List, Piece, Pieces, Row};
use crate::base::machine::prefetch;

/// A count of up to 8, or more, for each member of a set.
#[derive(Clone, Copy, Default)]
pub(super) struct Meetings {
    planes: [Bits; 3],
    many: Bits,
}

impl Meetings {
    #[inline(always)]
    pub(super) fn add(&mut self, mut carry: Bits) {
        for plane in &mut self.planes {
            (*plane, carry) = (*plane ^ carry, *plane & carry);
        }
        self.many |= carry;
    }

    /// At least the members that were added this many times.
    #[inline(always)]
    pub(super) fn at_least(&self, times: u32) -> Bits {
        let compare = |reaching: Bits, (place, plane): (u32, Bits)| {
            if times >> place & 1 == 1 { reaching & plane } else { reaching | plane }
        };
        self.many | if times < 8 { (0..).zip(self.planes).fold(Bits::MAX, compare) } else { 0 }
    }
}

#[derive(Default)]
pub(super) struct Gathered<'a> {
    pub(super) lists: Vec<List<'a>>,
    pub(super) bitmaps: Vec<&'a [Block]>,
    /// How many of the pieces have entries in each block.
    pub(super) meetings: Meetings,
    /// The blocks in which the lists have entries.
    pub(super) listed: Bits,
}

/// Sets `gathered` to the pieces that `rows` have in a strip.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub(super) fn gather<'a>(pieces: &'a Pieces, rows: &[Row], strip: usize, gathered: &mut Gathered<'a>) {
    gathered.lists.clear();
    gathered.bitmaps.clear();
    let (mut meetings, mut listed) = (Meetings::default(), 0);
    for (at, row) in rows.iter().enumerate() {
        if let Some(later) = rows.get(at + 16) {
            prefetch(&pieces.spans, later.index(strip));
        }
        if row.strips >> strip & 1 == 0 {
            continue;
        }
        let index = row.index(strip);
        meetings.add(pieces.spans[index].blocks);
        match pieces.piece(index) {
            Piece::List(list) => {
                prefetch(list.chunks, 0);
                listed |= pieces.spans[index].blocks;
                gathered.lists.push(list);
            }
            Piece::Bitmap(blocks) => gathered.bitmaps.push(blocks),
        }
    }
    (gathered.meetings, gathered.listed) = (meetings, listed);
}
