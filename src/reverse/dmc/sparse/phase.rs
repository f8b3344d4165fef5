//! The sparse phase as the engine sees it.

use super::network::Network;
use super::state::Sparse;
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

impl Phase for Sparse {
    fn nodes(&self) -> &[Node] {
        &self.network.nodes
    }

    fn friends(&mut self) -> &mut Friends {
        &mut self.friends
    }

    fn nodes_and_queue(&mut self) -> (&[Node], &mut Queue) {
        (&self.network.nodes, &mut self.queue)
    }

    #[inline(always)]
    fn set_levels(&mut self, slot: Slot, level: Level, outer: Level) {
        let node = &mut self.network.nodes[slot as usize];
        if node.set_levels(level, outer) {
            self.queue.update(slot, node);
        }
        self.network.set_threshold(slot);
    }

    fn price_friends(&mut self, slot: Slot, priced: &mut Vec<(Slot, i64)>) {
        let Network { nodes, lists, marks, prices, .. } = &mut self.network;
        let (degree, friends) = (nodes[slot as usize].degree, self.friends.of(slot));
        for &friend in friends {
            lists.prefetch_span(friend);
            prefetch(nodes, friend as usize);
        }
        lists.purge(slot, degree);
        marks.flip(lists.entries(slot));
        friends.iter().for_each(|&friend| lists.prefetch_whole(friend));
        for &friend in friends {
            let common = marks.count_among(lists.entries(friend));
            priced.push((friend, prices.cost(degree + nodes[friend as usize].degree, common, marks.contains(friend))));
        }
        marks.flip(lists.entries(slot));
    }

    fn search(&mut self, slot: Slot, lately: &mut Lately, work: &mut Work) -> Option<Pair> {
        self.search_near(slot, lately, &mut work.sparse)
    }

    fn covered_cost(&mut self, x: Slot, y: Slot) -> Option<i64> {
        self.network.near_cost(x, y)
    }

    #[inline(always)]
    fn best_uncovered(&mut self, ceiling: Level, work: &mut Work) -> Pair {
        // No pair can beat a node that has no level, and its search may well unsettle the leads again.
        if ceiling < 0 { Pair::NONE } else { self.far.best_up_to(ceiling, &mut self.network, work) }
    }

    fn merge(&mut self, heir: Slot, dead: Slot, key: Key, sides: &mut Sides, work: &mut Work) -> Overlap {
        self.merge_lists(heir, dead, key, sides, work)
    }

    fn push_rows(&self, slots: &[Slot], entries: &mut Vec<Slot>, ends: &mut Vec<usize>) {
        let lists = &self.network.lists;
        slots.iter().for_each(|&slot| lists.prefetch_start(slot));
        for &slot in slots {
            entries.extend_from_slice(lists.entries(slot));
            ends.push(entries.len());
        }
    }

    #[inline(always)]
    fn row_effort(&self, degree: u32) -> f32 {
        CrossingWork::effort_of_row(degree)
    }

    fn push_neighbours(&self, slot: Slot, neighbours: &mut Vec<Slot>) {
        neighbours.extend(self.network.lists.neighbours(slot));
    }
}
