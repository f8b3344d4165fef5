//! Counts common neighbours for a search that cares only for nodes that share many.
//!
//! The [tally](super::tally) must go over what it has counted twice more, to read it and to clear
//! it. A sieve notes each node as its count reaches a floor, and counts up from a rising base, so it
//! needs one pass. Two cores can also share one: a node that reaches the floor reaches half of it
//! on one of them.
//!
//! **Invariant.** Between searches no cell is above `base`.

use super::lists::Lists;
use super::tally::Candidate;
use crate::base::machine::{for_each_loaded_early, fork, huge_filled, prefetch};
use crate::reverse::dmc::level::Slot;

#[derive(Default)]
pub(super) struct Sieve {
    parts: [Part; 2],
    /// How many of the parts the latest search used.
    used: usize,
}

/// Aligned so that the two cores share no cache line.
#[derive(Default)]
#[repr(align(128))]
struct Part {
    /// A node's count is how far its cell is above `base`.
    cells: Vec<u16>,
    base: u16,
    /// The lists of the latest search.
    lists: u16,
    caught: Vec<Slot>,
}

impl Sieve {
    /// Counts the entries of the searchable lists of `sources`, of which there are under 2^16. It
    /// catches at least the nodes that are in `floor` of them.
    pub(super) fn count(&mut self, lists: &Lists, sources: &[Slot], floor: u32, is_shared: bool) {
        let [first, second] = &mut self.parts;
        self.used = 1 + usize::from(is_shared);
        if !is_shared {
            return first.count(lists, sources, floor);
        }
        let mut left = lists.searchable_total(sources) / 2;
        let fits =
            |&&source: &&Slot| left.checked_sub(lists.searchable(source).1).inspect(|&rest| left = rest).is_some();
        let (low, high) = sources.split_at(sources.iter().take_while(fits).count());
        fork(|| first.count(lists, high, floor.div_ceil(2)), || second.count(lists, low, floor.div_ceil(2)));
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, slot: Slot) {
        self.parts[..self.used].iter().for_each(|part| prefetch(&part.cells, slot as usize));
    }

    /// Clears a node's count, and returns it.
    #[inline(always)]
    pub(super) fn take(&mut self, slot: Slot) -> Candidate {
        let take = |part: &mut Part| std::mem::take(&mut part.cells[slot as usize]).saturating_sub(part.base);
        Candidate { slot, common: self.parts[..self.used].iter_mut().map(take).sum::<u16>().into() }
    }

    /// Appends the nodes that were caught, some of them twice.
    pub(super) fn append_caught(&self, slots: &mut Vec<Slot>) {
        self.parts[..self.used].iter().for_each(|part| slots.extend_from_slice(&part.caught));
    }
}

impl Part {
    fn count(&mut self, lists: &Lists, sources: &[Slot], floor: u32) {
        self.base += self.lists;
        self.lists = sources.len() as u16;
        if self.cells.is_empty() {
            self.cells = huge_filled(0, lists.slot_count());
        } else if self.base.checked_add(self.lists).is_none() {
            self.cells.fill(0);
            self.base = 0;
        }
        self.caught.clear();
        let (cells, base, caught) = (self.cells.as_mut_slice(), u32::from(self.base), &mut self.caught);
        let mark = base + floor;
        lists.for_each_searchable(
            sources,
            #[inline(always)]
            |list| {
                for_each_loaded_early(
                    list,
                    #[inline(always)]
                    |slot| {
                        let cell = u32::from(cells[slot as usize]).max(base) + 1;
                        cells[slot as usize] = cell as u16;
                        if cell == mark {
                            catch(caught, slot);
                        }
                    },
                )
            },
        );
    }
}

#[cold]
#[inline(always)]
fn catch(caught: &mut Vec<Slot>, slot: Slot) {
    caught.push(slot);
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    /// Each round raises the base by hundreds, so it runs out of 16 bits several times.
    #[test]
    fn counts_equal_plain_ones_as_the_base_wraps() {
        const SLOTS: u32 = 1000;
        let random = &mut crate::base::random::stream(0, "test");
        let lists = Lists::build(&[3; SLOTS as usize], 128, |slot, list| {
            list.copy_from_slice(&[slot % 7, 7 + slot % 31, 38 + slot / 2]);
        });
        let mut sieve = Sieve::default();
        for _ in 0..600 {
            let sources: Vec<Slot> = (0..SLOTS).filter(|_| random.random_bool(0.6)).collect();
            let floor = random.random_range(1..100);
            sieve.count(&lists, &sources, floor, random.random());
            let (mut plain, mut caught) = (vec![0; SLOTS as usize], Vec::new());
            sources.iter().flat_map(|&source| lists.entries(source)).for_each(|&slot| plain[slot as usize] += 1);
            sieve.append_caught(&mut caught);
            for (slot, count) in (0..).zip(plain) {
                assert!(count < floor || caught.contains(&slot));
                assert!(random.random() || sieve.take(slot).common == count);
            }
        }
    }
}
