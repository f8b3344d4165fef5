//! Counts common neighbours for a search that cares only for nodes that share many.
//!
//! The [tally](super::tally) must go over what it has counted twice more, to read it and to clear
//! it. A sieve notes each node as its count reaches a floor, and counts up from a rising base, so it
//! needs one pass.
//!
//! **Invariant.** Between searches no cell is above `base`.

use super::lists::Lists;
use super::tally::Candidate;
use crate::base::machine::{for_each_loaded_early, huge_filled, prefetch};
use crate::reverse::dmc::level::Slot;

#[derive(Default)]
pub(super) struct Sieve {
    /// A node's count is how far its cell is above `base`.
    cells: Vec<u16>,
    base: u16,
    /// The lists of the latest search.
    lists: u16,
}

impl Sieve {
    #[inline(always)]
    pub(super) fn prefetch(&self, slot: Slot) {
        prefetch(&self.cells, slot as usize);
    }

    /// Clears a node's count, and returns it.
    #[inline(always)]
    pub(super) fn take(&mut self, slot: Slot) -> Candidate {
        Candidate { slot, common: std::mem::take(&mut self.cells[slot as usize]).saturating_sub(self.base).into() }
    }

    /// Counts the entries of the searchable lists of `sources`, of which there are under 2^16, and
    /// returns the nodes that are in at least `floor` of them.
    pub(super) fn count(&mut self, lists: &Lists, sources: &[Slot], floor: u32) -> Vec<Slot> {
        self.base += self.lists;
        self.lists = sources.len() as u16;
        if self.cells.is_empty() {
            self.cells = huge_filled(0, lists.slot_count());
        } else if self.base.checked_add(self.lists).is_none() {
            self.cells.fill(0);
            self.base = 0;
        }
        let (cells, base, mut caught) = (self.cells.as_mut_slice(), u32::from(self.base), Vec::new());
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
                            catch(&mut caught, slot);
                        }
                    },
                )
            },
        );
        caught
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
        let lists = Lists::build(&[3; SLOTS as usize], 128, |slot, list, _| {
            list.copy_from_slice(&[slot % 7, 7 + slot % 31, 38 + slot / 2]);
        });
        let mut sieve = Sieve::default();
        for _ in 0..600 {
            let sources: Vec<Slot> = (0..SLOTS).filter(|_| random.random_bool(0.6)).collect();
            let floor = random.random_range(1..100);
            let (caught, mut plain) = (sieve.count(&lists, &sources, floor), vec![0; SLOTS as usize]);
            sources.iter().flat_map(|&source| lists.entries(source)).for_each(|&slot| plain[slot as usize] += 1);
            for (slot, count) in (0..).zip(plain) {
                assert_eq!(count >= floor, caught.contains(&slot));
                assert!(random.random() || sieve.take(slot).common == count);
            }
        }
    }
}
