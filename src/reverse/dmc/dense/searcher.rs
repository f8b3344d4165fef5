//! Counts and screens the strips of a search, one after another.

use super::block::BLOCK;
use super::counts::Counts;
use super::gather::{Gathered, Meetings, gather};
use super::pieces::{Bits, CHUNK, Row};
use super::runs::Runs;
use super::screen::{ByteTest, Passed, WideTest, passing_wide, screen_bytes, take_totals};
use super::shortlist::Shortlist;
use super::sums::Sums;
use super::thin::{MOST_BITMAPS, ThinCounts, screen_planes};
use super::view::{BATCH, Scale, View};
use crate::base::machine::{prefetch, set_bits};
use crate::reverse::dmc::level::{Level, Slot};
use crate::reverse::dmc::work::StripWork;

pub(super) struct Searcher {
    pub(super) shortlist: Shortlist,
    pub(super) work: StripWork,
    /// The effort of it that went on strips of distant nodes.
    pub(super) distant_effort: u64,
    // Scratch.
    rows: Vec<Row>,
    runs: Runs,
    counts: Counts,
    thin: Box<ThinCounts>,
    sums: Sums,
    passed: Vec<Passed>,
}

impl Searcher {
    pub(super) fn new() -> Self {
        let (work, sums) = (StripWork::default(), Sums::default());
        Self {
            shortlist: Shortlist::default(),
            work,
            distant_effort: 0,
            rows: Vec::new(),
            runs: Runs::new(),
            counts: Counts::new(),
            thin: ThinCounts::new(),
            sums,
            passed: Vec::new(),
        }
    }

    /// The `strips` must ascend.
    pub(super) fn search(&mut self, view: &View, strips: impl Iterator<Item = usize>) {
        self.shortlist.start(&view.query);
        self.rows.clear();
        self.rows.extend(view.neighbours.iter().map(|&slot| view.matrix.row(slot)));
        let mut in_strips = Meetings::default();
        self.rows.iter().for_each(|row| in_strips.add(row.strips));
        self.rows.iter().take(16).for_each(|row| prefetch(&view.matrix.pieces.spans, row.index(0)));

        let (lists, bitmaps) = (Vec::with_capacity(self.rows.len()), Vec::with_capacity(self.rows.len()));
        let mut gathered = Gathered { lists, bitmaps, ..Gathered::default() };
        let mut later = view.neighbours;
        for strip in strips {
            let slots = view.matrix.strips.slots(strip);
            later = &later[later.partition_point(|&slot| slot < slots.start)..];
            let adjacent = &later[..later.partition_point(|&slot| slot < slots.end)];
            let effort = self.work.effort();
            match self.gather_wanted(view, strip, adjacent, &in_strips, &mut gathered) {
                0 => self.work.skipped += 1,
                wanted => self.count_and_screen(view, strip, adjacent, &gathered, wanted),
            }
            if strip >= view.first_distant {
                self.distant_effort += self.work.effort() - effort;
            }
        }
    }

    /// The blocks of a strip in which a column can matter. If there are any, it has gathered the strip's pieces.
    /// `in_strips` counts the neighbours' pieces in each strip.
    fn gather_wanted<'a>(
        &mut self,
        view: &View<'a>,
        strip: usize,
        adjacent: &[Slot],
        in_strips: &Meetings,
        gathered: &mut Gathered<'a>,
    ) -> Bits {
        let least = |link: Level| match view.prices.per_common > 0 {
            true => view.slacks.least_counts(strip, view.limit(&self.shortlist) + 2 * link),
            false => [0; 2],
        };
        let [least_if_tight, least_apart] = least(0);
        let least_if_linked = if adjacent.is_empty() { u32::MAX } else { least(view.prices.per_link)[0] };
        let fewest = least_if_tight.min(least_if_linked);
        if fewest > view.query.node.degree || in_strips.at_least(fewest) >> strip & 1 == 0 {
            return 0;
        }
        self.work.pieces += self.rows.len() as u64;
        gather(&view.matrix.pieces, &self.rows, strip, gathered);

        // Only where enough pieces meet can a column matter. A twin is in all of them.
        let (meetings, linked) = (&gathered.meetings, blocks_of(adjacent, view.matrix.strips.first_slot(strip)));
        let wanted = meetings.at_least(least_apart.min(view.query.twin_count))
            | meetings.at_least(least_if_tight) & view.slacks.tight_blocks[strip]
            | meetings.at_least(least_if_linked.min(view.query.twin_count - 1)) & linked;
        wanted & Bits::MAX >> (Bits::BITS as usize - view.matrix.strips.blocks(strip).len())
    }

    fn count_and_screen(&mut self, view: &View, strip: usize, adjacent: &[Slot], gathered: &Gathered, wanted: Bits) {
        let (blocks, first) = (view.matrix.strips.blocks(strip), view.matrix.strips.first_slot(strip));
        let Gathered { lists, bitmaps, listed, .. } = gathered;
        let entries = lists.iter().map(|list| (list.chunks.len() * CHUNK) as u64).sum::<u64>();
        self.work.bitmap_blocks += bitmaps.len() as u64 * u64::from(wanted.count_ones());
        let is_thin = bitmaps.len() <= MOST_BITMAPS && entries < view.thin_density * u64::from(wanted.count_ones());
        if is_thin && view.prices.per_common > 0 && view.limit(&self.shortlist) < 0 {
            self.work.thin_entries += entries;
            self.thin.count(bitmaps, lists, &mut self.runs, wanted);
            let columns = adjacent.iter().map(|&slot| (slot - first) as usize);
            columns
                .filter(|column| wanted >> (column / BLOCK) & 1 == 1)
                .for_each(|column| self.thin.single_out(column));
            return self.screen_thin(view, strip, wanted);
        }
        self.work.entries += entries;
        self.sums.set(bitmaps, wanted);
        let scale = self.byte_scale(view, bitmaps.len());
        self.counts.add_lists(lists, &mut self.runs, 1 << scale.map_or(0, |scale| scale.shift));
        if let Some(scale) = scale {
            adjacent.iter().for_each(|&slot| self.counts.add((slot - first) as u16, scale.link as u8));
        }
        let overflows = self.counts.settle(wanted, listed | blocks_of(adjacent, first));
        self.work.overflows += overflows as u64;
        match scale {
            Some(scale) => self.screen_in_bytes(view, blocks.start, wanted, scale, overflows > 0),
            None => self.screen_wide(view, blocks.start, wanted, overflows > 0),
        }
    }

    /// The scale for the byte screen, if that will do.
    fn byte_scale(&self, view: &View, bitmaps: usize) -> Option<Scale> {
        let shift = view.slacks.shift;
        // At least a common neighbour's worth, so that a twin has a full count whether it is linked or not.
        let link = view.slacks.threshold(2 * view.prices.per_link - 1).max(1 << shift);
        let fits = link <= 255 && bitmaps << shift <= 255;
        (view.prices.per_common > 0 && fits && self.shortlist.found.reach < view.query.bare)
            .then_some(Scale { shift, link: link as u32 })
    }

    fn screen_thin(&mut self, view: &View, strip: usize, mut blocks: Bits) {
        self.work.thin_blocks += u64::from(blocks.count_ones());
        let first_block = view.matrix.strips.blocks(strip).start;
        while blocks != 0 {
            let (limit, gain) = (view.limit(&self.shortlist), view.prices.cross_drop());
            let grade = |count: i64| view.slacks.at_most(limit + count * gain, &view.matrix.strips, strip);
            let grades = [grade(0), grade(1), grade(2), grade(3)];
            blocks = screen_planes(&mut self.thin, blocks, grades, &mut self.passed, BATCH);
            self.price_passed(view, first_block, Scale::PLAIN);
        }
    }

    fn screen_in_bytes(&mut self, view: &View, first_block: usize, mut blocks: Bits, scale: Scale, has_excess: bool) {
        self.work.byte_blocks += u64::from(blocks.count_ones());
        let thresholds = &view.slacks.thresholds[first_block..];
        let enough = (u64::from(view.query.twin_count) << scale.shift).min(255) as u8;
        let screen = match self.sums.plane_count {
            0 => screen_bytes::<0>,
            2 => screen_bytes::<2>,
            4 => screen_bytes::<4>,
            6 => screen_bytes::<6>,
            _ => screen_bytes::<8>,
        };
        while blocks != 0 {
            let margin = (-view.slacks.threshold(view.limit(&self.shortlist))).min(i64::from(enough) - 1) as u8;
            let test = ByteTest { margin, enough, shift: scale.shift };
            let counts = (self.counts.bytes.0.as_chunks_mut().0, &self.sums);
            blocks = screen(blocks, counts, thresholds, test, &mut self.passed, BATCH);
            if has_excess {
                let excess = &mut self.counts.excess;
                self.passed
                    .iter_mut()
                    .for_each(|(column, total)| *total += std::mem::take(&mut excess[*column as usize]));
            }
            self.price_passed(view, first_block, scale);
        }
    }

    fn screen_wide(&mut self, view: &View, first_block: usize, blocks: Bits, has_excess: bool) {
        self.work.wide_blocks += u64::from(blocks.count_ones());
        let (gain, enough, degree) = (2 * view.prices.per_common, view.query.twin_count, view.query.node.degree);
        let mut totals = [0; BLOCK];
        for (index, block) in set_bits(blocks).map(|index| (index, first_block + index)) {
            let excess = has_excess.then(|| &mut self.counts.excess.as_chunks_mut().0[index]);
            take_totals(
                &mut self.counts.bytes.0.as_chunks_mut().0[index],
                excess,
                self.sums.planes(index),
                &mut totals,
            );
            let (slacks, limit) = (&view.slacks.rough.as_chunks().0[block], view.limit(&self.shortlist));
            let mut passing = passing_wide(&totals, slacks, WideTest::new(gain, limit, enough, degree));
            if !view.neighbour_set[block].is_empty() {
                let with_link = WideTest::new(gain, limit + 2 * view.prices.per_link, enough - 1, degree);
                let adjacent = passing_wide(&totals, slacks, with_link) & view.neighbour_set[block];
                passing = passing ^ (passing & view.neighbour_set[block]) | adjacent;
            }
            let first = (index * BLOCK) as u32;
            passing.for_each_column(0, |column| self.passed.push((first + column, totals[column as usize % BLOCK])));
            self.price_passed(view, first_block, Scale::PLAIN);
        }
    }

    fn price_passed(&mut self, view: &View, first_block: usize, scale: Scale) {
        self.work.candidates += self.passed.len() as u64;
        self.work.priced += view.price(&self.passed, first_block * BLOCK, scale, &mut self.shortlist) as u64;
        self.passed.clear();
    }
}

/// The blocks that hold these slots, in the strip that starts at `first`.
#[inline(always)]
fn blocks_of(slots: &[Slot], first: Slot) -> Bits {
    slots.iter().fold(0, |blocks, &slot| blocks | 1 << ((slot - first) as usize / BLOCK))
}
