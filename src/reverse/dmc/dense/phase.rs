//! The dense phase as the engine sees it.

use super::block::contains;
use super::matrix::{count_row_among, push_row};
use super::search::Scout;
use super::state::Dense;
use crate::base::machine::prefetch;
use crate::model::dmc::Overlap;
use crate::model::dmc::ties::Key;
use crate::reverse::dmc::findings::Findings;
use crate::reverse::dmc::friends::Friends;
use crate::reverse::dmc::level::{Level, Pair, Slot};
use crate::reverse::dmc::node::Node;
use crate::reverse::dmc::phase::{Phase, Question};
use crate::reverse::dmc::queue::Queue;
use crate::reverse::dmc::sides::Sides;
use crate::reverse::dmc::work::{CrossingWork, Work};

impl Phase for Dense {
    type Scout = Scout;

    const SKIPS_TIES: bool = true;

    fn scout(&self) -> Scout {
        Scout::new(self.nodes.len())
    }

    fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    fn friends(&self) -> &Friends {
        &self.friends
    }

    fn friends_mut(&mut self) -> &mut Friends {
        &mut self.friends
    }

    fn nodes_and_queue(&mut self) -> (&mut [Node], &mut Queue) {
        (&mut self.nodes, &mut self.queue)
    }

    #[inline(always)]
    fn set_levels(&mut self, slot: Slot, level: Level, outer: Level) {
        let node = &mut self.nodes[slot as usize];
        if node.set_levels(level, outer) {
            self.queue.update(slot, node);
        }
        self.update_slack(slot);
    }

    fn price_pairs(&self, slot: Slot, others: &[Slot], scout: &mut Scout, mut visit: impl FnMut(usize, i64, bool)) {
        let (degree, set) = (self.nodes[slot as usize].degree, &mut scout.neighbour_set);
        for &other in others {
            self.matrix.prefetch_row(other);
            prefetch(&self.nodes, other as usize);
        }
        others.iter().for_each(|&other| self.matrix.prefetch_span(other, 0));
        self.matrix.flip_row(slot, set);
        others.iter().for_each(|&other| self.matrix.prefetch_pieces(other));
        for (place, &other) in others.iter().enumerate() {
            let (common, adjacent) = (count_row_among(&self.matrix, other, set), contains(set, other as usize));
            visit(place, self.prices.cost(degree + self.nodes[other as usize].degree, common, adjacent), true);
        }
        self.matrix.flip_row(slot, set);
    }

    /// Each part looks up every row, which pays only if it has some strips of near nodes.
    fn most_parts(&self) -> usize {
        self.first_distant
    }

    fn survey(&self, question: Question, scout: &mut Scout, findings: &mut Findings) {
        self.screen_pairs(question, scout, findings);
    }

    fn collect(&mut self, scout: &mut Scout, work: &mut Work) {
        self.collect_work(scout, &mut work.dense);
    }

    fn note_raised(&mut self, slot: Slot) {
        self.needed_slacks[slot as usize] = self.nodes[slot as usize].slack(&self.prices) as f32;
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
            push_row::<false>(&self.matrix, slot, entries);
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
