//! Mutable adjacency lists in one arena.
//!
//! **Invariant.** A list holds each neighbour once, in no order. A long list may also hold slots
//! that are dead, because finding one entry in it would cost more than skipping it later.

use rayon::prelude::*;

use crate::base::machine::{huge_filled, huge_vec, lanes_passing, prefetch};
use crate::reverse::dmc::level::Slot;

#[derive(Clone, Copy, Default)]
struct Span {
    start: usize,
    length: u32,
    /// Free entries after the list.
    room: u16,
    /// Whether searches pass over the list.
    is_hub: bool,
}

impl Span {
    fn range(self) -> std::ops::Range<usize> {
        self.start..self.start + self.length as usize
    }

    /// Turns the last `count` entries into room.
    fn give_back(&mut self, count: u32) {
        self.length -= count;
        self.room = self.room.saturating_add(count.try_into().unwrap_or(u16::MAX));
    }
}

/// The entries that are read at once. The arena ends with as many unused ones.
pub(super) const LANES: usize = 16;

pub(super) struct Lists {
    spans: Vec<Span>,
    arena: Vec<Slot>,
    alive: Vec<bool>,
    long_list: u32,
}

impl Lists {
    /// Lists of the given lengths, each written by `fill`, which is also lent a vector for scratch.
    pub(super) fn build(
        degrees: &[u32],
        long_list: u32,
        fill: impl Fn(Slot, &mut [Slot], &mut Vec<Slot>) + Sync,
    ) -> Self {
        let mut spans = huge_vec(degrees.len());
        let mut end = 0;
        for &length in degrees {
            let room = room_for(length, long_list);
            spans.push(Span { start: end, length, room, is_hub: false });
            end += length as usize + usize::from(room);
        }
        let mut arena = huge_vec(2 * end + 4 * LANES);
        arena.resize(end + LANES, 0);

        const BATCH: usize = 1024;
        let mut rest = arena.as_mut_slice();
        let mut batches = Vec::new();
        for batch in spans.chunks(BATCH) {
            let size = batch.iter().map(|span| span.length as usize + usize::from(span.room)).sum();
            batches.push((batch, rest.split_off_mut(..size).expect("the spans tile the arena")));
        }
        batches.into_par_iter().enumerate().for_each_init(Vec::new, |scratch, (index, (batch, entries))| {
            for (offset, span) in batch.iter().enumerate() {
                fill(
                    (index * BATCH + offset) as Slot,
                    &mut entries[span.start - batch[0].start..][..span.length as usize],
                    scratch,
                );
            }
        });
        Self { spans, arena, alive: huge_filled(true, degrees.len()), long_list }
    }

    /// Whether the arena is about to outgrow what was reserved for it.
    pub(super) fn is_full(&self) -> bool {
        self.arena.len() > self.arena.capacity() / 16 * 15
    }

    pub(super) fn is_alive(&self, slot: Slot) -> bool {
        self.alive[slot as usize]
    }

    /// A node's neighbours, perhaps among dead slots.
    #[inline(always)]
    pub(super) fn entries(&self, slot: Slot) -> &[Slot] {
        &self.arena[self.spans[slot as usize].range()]
    }

    /// A list with its padding, and its true length, or 0 for a hub.
    #[inline(always)]
    pub(super) fn searchable(&self, slot: Slot) -> (&[Slot], usize) {
        let span = self.spans[slot as usize];
        (&self.arena[span.start..], if span.is_hub { 0 } else { span.length as usize })
    }

    #[inline(always)]
    pub(super) fn searchable_total(&self, sources: &[Slot]) -> usize {
        sources.iter().map(|&source| self.searchable(source).1).sum()
    }

    /// Visits the searchable lists of `sources`, asking memory for each a few lists ahead.
    #[inline(always)]
    pub(super) fn for_each_searchable(&self, sources: &[Slot], mut visit: impl FnMut(&[Slot])) {
        const LOOK_AHEAD: usize = 3;
        sources.iter().take(LOOK_AHEAD).for_each(|&source| self.prefetch_start(source));
        for (index, &source) in sources.iter().enumerate() {
            if let Some(&later) = sources.get(index + LOOK_AHEAD) {
                self.prefetch_whole(later);
            }
            let (padded, length) = self.searchable(source);
            visit(&padded[..length]);
        }
    }

    pub(super) fn slot_count(&self) -> usize {
        self.spans.len()
    }

    pub(super) fn is_hub(&self, slot: Slot) -> bool {
        self.spans[slot as usize].is_hub
    }

    pub(super) fn set_hub(&mut self, slot: Slot, is_hub: bool) {
        self.spans[slot as usize].is_hub = is_hub;
    }

    pub(super) fn neighbours(&self, slot: Slot) -> impl Iterator<Item = Slot> {
        self.entries(slot).iter().copied().filter(|&other| self.is_alive(other))
    }

    /// The neighbours of a node that has `degree` of them: its list, or else a copy in `scratch`.
    #[inline(always)]
    pub(super) fn without_dead<'a>(&'a self, slot: Slot, degree: u32, scratch: &'a mut Vec<Slot>) -> &'a [Slot] {
        if self.entries(slot).len() == degree as usize {
            return self.entries(slot);
        }
        scratch.clear();
        scratch.extend(self.neighbours(slot));
        scratch
    }

    #[inline(always)]
    pub(super) fn prefetch_span(&self, slot: Slot) {
        prefetch(&self.spans, slot as usize);
    }

    #[inline(always)]
    pub(super) fn prefetch_entries(&self, slot: Slot) {
        let span = self.spans[slot as usize];
        prefetch(&self.arena, span.start);
        prefetch(&self.arena, span.start + (span.length as usize).min(LANES));
    }

    #[inline(always)]
    pub(super) fn prefetch_start(&self, slot: Slot) {
        let (padded, length) = self.searchable(slot);
        (0..4).for_each(|line| prefetch(padded, length.min(line * LANES)));
    }

    #[inline(always)]
    pub(super) fn prefetch_whole(&self, slot: Slot) {
        let (padded, length) = self.searchable(slot);
        (0..length.min(16 * LANES) + LANES).step_by(LANES).for_each(|index| prefetch(padded, index));
    }

    /// Drops the dead slots from the list of a node that has `degree` neighbours.
    #[inline(always)]
    pub(super) fn purge(&mut self, slot: Slot, degree: u32) {
        let span = &mut self.spans[slot as usize];
        if span.length == degree {
            return;
        }
        let entries = &mut self.arena[span.range()];
        let mut kept = 0;
        for index in 0..entries.len() {
            entries[kept] = entries[index];
            kept += usize::from(self.alive[entries[index] as usize]);
        }
        debug_assert_eq!(kept, degree as usize);
        span.give_back(span.length - degree);
    }

    /// Marks a node dead. Each of its neighbours must then be told, by `forget` or `replace`.
    pub(super) fn kill(&mut self, slot: Slot) {
        self.alive[slot as usize] = false;
    }

    /// Takes `dead` out of the list of `slot`, which leaves it `degree` neighbours.
    #[inline(always)]
    pub(super) fn forget(&mut self, slot: Slot, dead: Slot, degree: u32) {
        let span = &mut self.spans[slot as usize];
        if span.length <= self.long_list {
            let last = self.arena[span.range().end - 1];
            replace_entry(&mut self.arena[span.start..], dead, last);
            span.give_back(1);
        } else if span.length - degree > degree / 8 {
            self.purge(slot, degree);
        }
    }

    /// Puts `heir` in the place of `dead` in the list of `slot`, which has `degree` neighbours.
    #[inline(always)]
    pub(super) fn replace(&mut self, slot: Slot, dead: Slot, heir: Slot, degree: u32) {
        let span = self.spans[slot as usize];
        if span.length <= self.long_list {
            return replace_entry(&mut self.arena[span.start..], dead, heir);
        }
        if span.room == 0 {
            self.purge(slot, degree - 1);
        }
        let span = &mut self.spans[slot as usize];
        self.arena[span.range().end] = heir;
        span.length += 1;
        span.room -= 1;
    }

    /// Gives a node a new list.
    pub(super) fn assign(&mut self, slot: Slot, neighbours: &[Slot]) {
        let length = neighbours.len() as u32;
        let span = &mut self.spans[slot as usize];
        let room = room_for(length, self.long_list);
        if span.length + u32::from(span.room) < length + u32::from(room / 2) {
            *span = Span { start: self.arena.len() - LANES, length, room, is_hub: false };
            self.arena.resize(self.arena.len() + length as usize + usize::from(room), 0);
        } else {
            (span.length, span.room) = (span.length + u32::from(span.room), 0);
            span.give_back(span.length - length);
        }
        self.arena[span.range()].copy_from_slice(neighbours);
    }
}

fn room_for(length: u32, long_list: u32) -> u16 {
    if length > long_list { (length / 8).try_into().unwrap_or(u16::MAX) } else { 0 }
}

/// Replaces the first `old` in a padded list that holds one.
#[inline(always)]
fn replace_entry(padded: &mut [Slot], old: Slot, new: Slot) {
    for lanes in padded.as_chunks_mut::<LANES>().0 {
        if let Some(lane) = lanes_passing::<LANES>(|lane| lanes[lane] == old).next() {
            lanes[lane] = new;
            return;
        }
    }
}
