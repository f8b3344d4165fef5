//! Merges two nodes, and lowers the levels of their common neighbours.

use super::slacks::ENDLESS;
use super::state::Dense;
use crate::base::machine::prefetch;
use crate::model::dmc::Overlap;
use crate::model::dmc::ties::Key;
use crate::reverse::dmc::level::{Slot, UNSET};
use crate::reverse::dmc::node::Node;
use crate::reverse::dmc::phase::Phase;
use crate::reverse::dmc::sides::Sides;

impl Dense {
    pub(super) fn merge_rows(&mut self, heir: Slot, dead: Slot, key: Key, sides: &mut Sides) -> Overlap {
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
        let [of_heir, of_dead] = &self.neighbours;
        of_dead.iter().for_each(|&neighbour| self.matrix.prefetch_span(neighbour, heir_strip));
        let overlap = sides.split((heir, of_heir), (dead, of_dead), &mut self.marks);
        sides.of_dead.iter().for_each(|&neighbour| self.matrix.prefetch_insertion(neighbour, heir));

        for &slot in &sides.common {
            self.nodes[slot as usize].degree -= 1;
            self.lower(slot, self.prices.common_drop());
        }
        for &slot in &sides.of_dead {
            self.matrix.insert(slot, heir);
            self.matrix.insert(heir, slot);
        }

        self.needed_slacks[heir as usize] = self.needed_slacks[heir as usize].min(self.needed_slacks[dead as usize]);
        self.matrix.kill(dead);
        self.nodes[dead as usize].level = Node::DEAD;
        self.slacks.set(dead, &self.matrix.strips, ENDLESS);
        self.nodes[heir as usize] = Node::new(UNSET, key, overlap.common + overlap.unshared);
        overlap
    }
}
