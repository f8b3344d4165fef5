//! Gives each node a column, and cuts the columns into strips. The result does not depend on it.

use std::ops::Range;

use rayon::prelude::*;

use super::block::BLOCK;
use crate::reverse::dmc::level::Slot;
use crate::reverse::dmc::node::Node;
use crate::reverse::dmc::phase::{Census, Phase};

/// In place of the old slot of a column that only fills up a block.
pub(super) const VACANT: Slot = Slot::MAX;

/// The strips, which tile the slots.
#[derive(Clone, Default)]
pub(super) struct Strips {
    /// The first block of each strip, and then the number of blocks.
    bounds: Vec<usize>,
    /// By block.
    strip_of: Vec<u32>,
}

impl Strips {
    pub(super) fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    pub(super) fn slot_count(&self) -> usize {
        self.strip_of.len() * BLOCK
    }

    #[inline(always)]
    pub(super) fn blocks(&self, strip: usize) -> Range<usize> {
        self.bounds[strip]..self.bounds[strip + 1]
    }

    #[inline(always)]
    pub(super) fn first_slot(&self, strip: usize) -> Slot {
        (self.bounds[strip] * BLOCK) as Slot
    }

    #[inline(always)]
    pub(super) fn slots(&self, strip: usize) -> Range<Slot> {
        self.first_slot(strip)..self.first_slot(strip + 1)
    }

    /// A slot's strip, and its offset in that.
    #[inline(always)]
    pub(super) fn place(&self, slot: Slot) -> (usize, u16) {
        (self.of(slot), (slot - self.first_slot(self.of(slot))) as u16)
    }

    #[inline(always)]
    pub(super) fn of(&self, slot: Slot) -> usize {
        self.strip_of[slot as usize / BLOCK] as usize
    }
}

pub(super) struct Layout {
    pub(super) strips: Strips,
    /// The strips from this one on hold the distant nodes.
    pub(super) first_distant: usize,
    /// By new slot.
    pub(super) old_slots: Vec<Slot>,
    /// By old slot.
    pub(super) new_slots: Vec<Slot>,
}

impl Layout {
    /// *Distant* nodes get strips of their own: they have so much slack that searches can skip them, and they are
    /// in most rows.
    pub(super) fn new(census: &Census, order: &[Slot], strip_nodes: usize, is_distant: impl Fn(&Node) -> bool) -> Self {
        let (distant, near): (Vec<Slot>, _) = order.iter().partition(|&&slot| is_distant(&census.nodes[slot as usize]));
        let mut strips = Strips { bounds: vec![0], strip_of: Vec::new() };
        let (mut old_slots, mut first_distant) = (Vec::new(), 0);
        for group in [near, distant] {
            first_distant = strips.count();
            let even_size = group.len().div_ceil(group.len().div_ceil(strip_nodes).max(1));
            let size = even_size.next_multiple_of(BLOCK).clamp(1, strip_nodes);
            for strip in group.chunks(size) {
                old_slots.extend_from_slice(strip);
                old_slots.resize(old_slots.len().next_multiple_of(BLOCK), VACANT);
                strips.strip_of.resize(old_slots.len() / BLOCK, strips.count() as u32);
                strips.bounds.push(old_slots.len() / BLOCK);
            }
        }

        let mut new_slots = vec![VACANT; census.nodes.len()];
        for (slot, &old_slot) in (0..).zip(&old_slots).filter(|&(_, &old_slot)| old_slot != VACANT) {
            new_slots[old_slot as usize] = slot;
        }
        Self { strips, first_distant, old_slots, new_slots }
    }
}

/// The live nodes, ordered by their largest neighbour, then by the next largest, and so on. The long
/// rows then have their entries in few blocks.
pub(super) fn clustered(census: &Census, graph: &impl Phase) -> Vec<Slot> {
    // A neighbour's degree, and then its place in the old order.
    let mut sizes = vec![0; census.nodes.len()];
    for (place, &slot) in (0..).zip(&census.order) {
        sizes[slot as usize] = u64::from(census.nodes[slot as usize].degree) << 32 | place;
    }
    let with_largest = |neighbours: &mut Vec<Slot>, &slot: &Slot| {
        neighbours.clear();
        graph.push_neighbours(slot, neighbours);
        let mut largest = [0; 4];
        for mut size in neighbours.iter().map(|&other| sizes[other as usize]) {
            largest.iter_mut().for_each(|held| (*held, size) = (size.max(*held), size.min(*held)));
        }
        (largest.iter().fold(0, |places, &size| places << 32 | u128::from(size as u32)), slot)
    };
    let mut keyed: Vec<(u128, Slot)> = census.order.par_iter().map_init(Vec::new, with_largest).collect();
    keyed.par_sort_unstable();
    keyed.into_iter().map(|(_, slot)| slot).collect()
}
