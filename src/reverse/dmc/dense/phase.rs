//! The dense phase as the engine sees it.

use super::matrix::push_row;
use super::state::Dense;
use crate::base::machine::prefetch;
use crate::model::dmc::Overlap;
use crate::model::dmc::ties::Key;
use crate::reverse::dmc::friends::Friends;
use crate::reverse::dmc::level::{Level, Pair, Slot};
use crate::reverse::dmc::node::Node;
use crate::reverse::dmc::phase::{Lately, Phase};
use crate::reverse::dmc::queue::Queue;
use crate::reverse::dmc::sides::Sides;
use crate::reverse::dmc::work::{CrossingWork, Work};

impl Phase for Dense {
    fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    fn friends(&mut self) -> &mut Friends {
        &mut self.friends
    }

    fn nodes_and_queue(&mut self) -> (&[Node], &mut Queue) {
        (&self.nodes, &mut self.queue)
    }

    #[inline(always)]
    fn set_levels(&mut self, slot: Slot, level: Level, outer: Level) {
        let node = &mut self.nodes[slot as usize];
        if node.set_levels(level, outer) {
            self.queue.update(slot, node);
        }
        self.update_slack(slot);
    }

    fn price_friends(&mut self, slot: Slot, priced: &mut Vec<(Slot, i64)>) {
        let (degree, friends) = (self.nodes[slot as usize].degree, self.friends.of(slot));
        for &friend in friends {
            self.matrix.prefetch_row(friend);
            prefetch(&self.nodes, friend as usize);
        }
        friends.iter().for_each(|&friend| self.matrix.prefetch_span(friend, 0));
        self.matrix.flip_row(slot, &mut self.neighbour_set);
        friends.iter().for_each(|&friend| self.matrix.prefetch_pieces(friend));
        priced.extend(friends.iter().map(|&friend| (friend, self.cost_with_set(degree, friend))));
        self.matrix.flip_row(slot, &mut self.neighbour_set);
    }

    fn search(&mut self, slot: Slot, lately: &mut Lately, work: &mut Work) -> Option<Pair> {
        self.search_all(slot, lately, &mut work.dense)
    }

    fn covered_cost(&mut self, x: Slot, y: Slot) -> Option<i64> {
        self.matrix.flip_row(x, &mut self.neighbour_set);
        let cost = self.cost_with_set(self.nodes[x as usize].degree, y);
        self.matrix.flip_row(x, &mut self.neighbour_set);
        Some(cost)
    }

    fn best_uncovered(&mut self, _: Level, _: &mut Work) -> Pair {
        Pair::NONE
    }

    fn merge(&mut self, heir: Slot, dead: Slot, key: Key, sides: &mut Sides, work: &mut Work) -> Overlap {
        work.dense.merges += 1;
        self.merge_rows(heir, dead, key, sides)
    }

    fn push_rows(&self, slots: &[Slot], entries: &mut Vec<Slot>, ends: &mut Vec<usize>) {
        const LOOK_AHEAD: usize = 4;
        slots.iter().for_each(|&slot| self.matrix.prefetch_span(slot, 0));
        slots.iter().take(LOOK_AHEAD).for_each(|&slot| self.matrix.prefetch_pieces(slot));
        for (index, &slot) in slots.iter().enumerate() {
            slots.get(index + LOOK_AHEAD).inspect(|&&later| self.matrix.prefetch_pieces(later));
            push_row(&self.matrix, slot, entries);
            ends.push(entries.len());
        }
    }

    #[inline(always)]
    fn row_effort(&self, degree: u32) -> f32 {
        // Picking the entries out of a bitmap is several times slower than copying a list.
        let is_bitmap = degree as usize * self.tuning.bitmap_share_among(self.nodes.len()) >= self.nodes.len();
        CrossingWork::effort_of_row(if is_bitmap { degree.saturating_mul(4) } else { degree })
    }

    fn push_neighbours(&self, slot: Slot, neighbours: &mut Vec<Slot>) {
        self.matrix.push_neighbours(slot, neighbours);
    }
}
