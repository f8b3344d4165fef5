//! Counts common neighbours: the innermost loop of the sparse phase.
//!
//! Counts are 16 bits wide, so that more of them stay in cache.
//!
//! **Invariant.** Between searches every count is 0.

use multiversion::multiversion;

use super::lists::{LANES, Lists};
use super::thresholds::{SWEEP_LANES, UNIT, surplus};
use crate::base::machine::{SetBits, for_each_loaded_early, huge_filled, lanes_passing, prefetch};
use crate::reverse::dmc::level::Slot;

/// A node, and the neighbours besides hubs that it shares with the searched one.
#[derive(Clone, Copy, Default)]
pub(super) struct Candidate {
    pub(super) slot: Slot,
    pub(super) common: u32,
}

pub(super) struct Tally {
    counts: Vec<u16>,
    /// Sweep all counts, rather than revisit each entry, once there is an entry per this many slots.
    sweep_share: usize,
    /// The lists of a search that will not sweep, end to end, in the first `length`.
    entries: Vec<Slot>,
    length: Option<usize>,
}

impl Tally {
    pub(super) fn new(slots: usize, sweep_share: usize) -> Self {
        let slots = slots.next_multiple_of(SWEEP_LANES);
        let entries = vec![0; slots / sweep_share + LANES];
        Self { counts: huge_filled(0, slots), sweep_share, entries, length: None }
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, slot: Slot) {
        prefetch(&self.counts, slot as usize);
    }

    /// Counts the entries of the searchable lists of `sources`, of which there are under 2^16, and
    /// says how many entries there were.
    pub(super) fn count_lists(&mut self, lists: &Lists, sources: &[Slot], thresholds: &[i16]) -> usize {
        let total = lists.searchable_total(sources);
        self.length = (total <= self.counts.len() / self.sweep_share).then_some(total);
        if self.length.is_some() {
            self.concatenate(lists, sources);
            let counts = self.counts.as_mut_slice();
            for_each_loaded_early(&self.entries[..total], |slot| {
                prefetch(thresholds, slot as usize);
                counts[slot as usize] += 1;
            });
            return total;
        }
        let counts = self.counts.as_mut_slice();
        lists.for_each_searchable(sources, |list| for_each_loaded_early(list, |slot| counts[slot as usize] += 1));
        total
    }

    /// Copying whole vectors keeps many cache misses in flight, and leaves one long loop to count.
    #[inline(always)]
    fn concatenate(&mut self, lists: &Lists, sources: &[Slot]) {
        sources.iter().for_each(|&source| lists.prefetch_start(source));
        let (entries, mut end) = (self.entries.as_mut_slice(), 0);
        for &source in sources {
            let (padded, length) = lists.searchable(source);
            for start in (0..length).step_by(LANES) {
                entries[end + start..][..LANES].copy_from_slice(&padded[start..][..LANES]);
            }
            end += length;
        }
    }

    /// Clears a node's count, and returns it.
    #[inline(always)]
    pub(super) fn take(&mut self, slot: Slot) -> Candidate {
        Candidate { slot, common: std::mem::take(&mut self.counts[slot as usize]).into() }
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        match self.length {
            Some(length) => {
                let counts = self.counts.as_mut_slice();
                for_each_loaded_early(&self.entries[..length], |slot| counts[slot as usize] = 0);
            }
            None => self.counts.fill(0),
        }
    }

    /// Clears every count. `price` gets each counted node whose surplus is at least `needed` or
    /// whose count is at least `enough`, and answers with the surplus that is needed from then on.
    #[inline(always)]
    pub(super) fn drain(
        &mut self,
        thresholds: &[i16],
        mut needed: i16,
        enough: u16,
        mut price: impl FnMut(Candidate) -> i16,
    ) {
        if let Some(length) = self.length {
            let mut entries = &self.entries[..length];
            while let Some(index) = next_passing(entries, &self.counts, thresholds, needed, enough) {
                let slot = entries[index];
                entries = &entries[index + 1..];
                needed = price(Candidate { slot, common: std::mem::take(&mut self.counts[slot as usize]).into() });
            }
            return self.clear();
        }
        let (counts, thresholds) = (self.counts.as_chunks_mut().0, thresholds.as_chunks().0);
        let mut start = 0;
        while let Some((index, lanes)) = clear_until_passing(&mut counts[start..], &thresholds[start..], needed, enough)
        {
            let first_slot = (start + index) * SWEEP_LANES;
            let counts = std::mem::take(&mut counts[start + index]);
            start += index + 1;
            for lane in lanes {
                needed = price(Candidate { slot: (first_slot + lane) as Slot, common: counts[lane].into() });
            }
        }
    }
}

/// The first entry whose node passes. Apart from its caller, the loop keeps everything in registers;
/// and with no stores, no load waits.
#[inline(never)]
fn next_passing(entries: &[Slot], counts: &[u16], thresholds: &[i16], needed: i16, enough: u16) -> Option<usize> {
    let thresholds = &thresholds[..counts.len()];
    for (index, &slot) in entries.iter().enumerate() {
        let count = counts[slot as usize];
        if surplus(count, thresholds[slot as usize]) < needed.into() && count < enough {
            continue;
        }
        if std::hint::black_box(count) > 0 {
            return Some(index);
        }
    }
    None
}

/// Clears vectors of counts up to the first that has lanes which pass, and returns that and them.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn clear_until_passing(
    counts: &mut [[u16; SWEEP_LANES]],
    thresholds: &[[i16; SWEEP_LANES]],
    needed: i16,
    enough: u16,
) -> Option<(usize, SetBits)> {
    for (index, (counts, thresholds)) in counts.iter_mut().zip(thresholds).enumerate() {
        let passes = |lane: usize| {
            let too_few = (thresholds[lane].saturating_add(needed).max(1) - 1) as u16 / UNIT as u16;
            counts[lane] > too_few.min(enough - 1)
        };
        if (0..SWEEP_LANES).fold(false, |any, lane| any | passes(lane)) {
            return Some((index, lanes_passing::<SWEEP_LANES>(passes)));
        }
        *counts = [0; SWEEP_LANES];
    }
    None
}
