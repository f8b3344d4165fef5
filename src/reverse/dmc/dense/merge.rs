//! Merges two nodes, and lowers the levels of their neighbours by what their pairs can have gained.

use super::slacks::ENDLESS;
use super::state::Dense;
use crate::base::machine::prefetch;
use crate::model::dmc::Overlap;
use crate::model::dmc::ties::Key;
use crate::reverse::dmc::level::{Level, Slot, UNSET};
use crate::reverse::dmc::node::Node;

impl Dense {
    pub(super) fn merge_rows(&mut self, heir: Slot, dead: Slot, key: Key, going_cost: i64) -> Overlap {
        let heir_strip = self.matrix.strips.of(heir);
        for (slot, neighbours) in [heir, dead].into_iter().zip(&mut self.neighbours) {
            neighbours.clear();
            self.matrix.push_neighbours(slot, neighbours);
            for &neighbour in &*neighbours {
                prefetch(&self.nodes, neighbour as usize);
                prefetch(&self.slacks.exact, neighbour as usize);
                self.matrix.prefetch_row(neighbour);
            }
        }
        let ([of_heir, of_dead], mut sides) = (&self.neighbours, std::mem::take(&mut self.sides));
        of_dead.iter().for_each(|&neighbour| self.matrix.prefetch_span(neighbour, heir_strip));
        let overlap = sides.split((heir, of_heir), (dead, of_dead), &mut self.marks);
        sides.of_dead.iter().for_each(|&neighbour| self.matrix.prefetch_insertion(neighbour, heir));

        for &slot in &sides.common {
            self.nodes[slot as usize].degree -= 1;
            self.lower(slot, self.prices.common_drop());
        }
        if self.prices.cross_drop() > 0 {
            let lowered = sides.side_to_lower(|slot| self.prices.strain(self.nodes[slot as usize].level, going_cost));
            lowered.iter().for_each(|&slot| self.lower(slot, self.prices.cross_drop()));
        }
        for &slot in &sides.of_dead {
            self.matrix.insert(slot, heir);
            self.matrix.insert(heir, slot);
        }
        self.sides = sides;

        self.needed_slacks[heir as usize] = self.needed_slacks[heir as usize].min(self.needed_slacks[dead as usize]);
        self.matrix.kill(dead);
        self.nodes[dead as usize].level = Node::DEAD;
        self.slacks.set(dead, &self.matrix.strips, ENDLESS);
        self.nodes[heir as usize] = Node::new(UNSET, key, overlap.common + overlap.unshared);
        self.friends.retain(dead, |_| false);
        overlap
    }

    /// Lowers both of a node's levels.
    #[inline(always)]
    fn lower(&mut self, slot: Slot, drop: Level) {
        let node = &mut self.nodes[slot as usize];
        node.level -= drop;
        self.queue.update(slot, node);
        self.update_slack(slot);
    }
}
