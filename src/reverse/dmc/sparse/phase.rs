//! The sparse phase as the engine sees it.

use super::network::Network;
use super::search::Scout;
use super::state::Sparse;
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

impl Phase for Sparse {
    type Scout = Scout;

    const SKIPS_TIES: bool = false;

    fn scout(&self) -> Scout {
        Scout::new(&self.network)
    }

    fn nodes(&self) -> &[Node] {
        &self.network.nodes
    }

    fn friends(&self) -> &Friends {
        &self.friends
    }

    fn friends_mut(&mut self) -> &mut Friends {
        &mut self.friends
    }

    fn nodes_and_queue(&mut self) -> (&mut [Node], &mut Queue) {
        (&mut self.network.nodes, &mut self.queue)
    }

    #[inline(always)]
    fn set_levels(&mut self, slot: Slot, level: Level, outer: Level) {
        let node = &mut self.network.nodes[slot as usize];
        if node.set_levels(level, outer) {
            self.queue.update(slot, node);
        }
        self.network.set_threshold(slot);
    }

    fn price_pairs(&self, slot: Slot, others: &[Slot], scout: &mut Scout, mut visit: impl FnMut(usize, i64, bool)) {
        let Network { nodes, lists, hubs, prices, .. } = &self.network;
        for &other in others {
            lists.prefetch_span(other);
            prefetch(nodes, other as usize);
        }
        let (node, Scout { marks, neighbours, .. }) = (&nodes[slot as usize], scout);
        let neighbours = lists.without_dead(slot, node.degree, neighbours);
        marks.flip(neighbours);
        others.iter().for_each(|&other| lists.prefetch_whole(other));
        for (place, &other) in others.iter().enumerate() {
            let partner = &nodes[other as usize];
            let (common, adjacent) = (marks.count_among(lists.entries(other)), marks.contains(other));
            let is_near = adjacent || prices.per_common > 0 && common > hubs.shared(node.class, partner.class);
            visit(place, prices.cost(node.degree + partner.degree, common, adjacent), is_near);
        }
        marks.flip(neighbours);
    }

    #[inline(always)]
    fn prepare(&mut self, slot: Slot, scout: &Scout, work: &mut Work) {
        if self.queue.has_advanced() {
            self.look_ahead(scout);
        }
        let degree = self.network.nodes[slot as usize].degree;
        self.network.lists.purge(slot, degree);
        work.sparse.searches += 1;
        work.sparse.lists += u64::from(degree);
        self.sample(slot, work.sparse.searches);
    }

    #[inline(always)]
    fn survey(&self, question: Question, scout: &mut Scout, findings: &mut Findings) {
        if !scout.sieve_pairs(&self.network, question, findings) {
            scout.tally_pairs(&self.network, question, findings);
        }
    }

    #[inline(always)]
    fn collect(&mut self, scout: &mut Scout, work: &mut Work) {
        if scout.work.sieved_searches > 0 {
            self.network.thresholds.prune();
        }
        work.sparse.add_surveys(std::mem::take(&mut scout.work));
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
