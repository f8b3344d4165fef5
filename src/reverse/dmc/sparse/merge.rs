//! Merges two nodes, and lowers the levels of their common neighbours.

use super::state::Sparse;
use crate::base::machine::prefetch;
use crate::model::dmc::Overlap;
use crate::model::dmc::ties::Key;
use crate::reverse::dmc::level::{Slot, UNSET};
use crate::reverse::dmc::node::Node;
use crate::reverse::dmc::sides::Sides;
use crate::reverse::dmc::work::Work;

impl Sparse {
    pub(super) fn merge_lists(
        &mut self,
        heir: Slot,
        dead: Slot,
        key: Key,
        sides: &mut Sides,
        work: &mut Work,
    ) -> Overlap {
        work.sparse.merges += 1;
        for slot in [heir, dead] {
            self.network.lists.purge(slot, self.network.nodes[slot as usize].degree);
            if self.network.lists.is_hub(slot) {
                self.demote(slot, work);
            }
        }
        let overlap = self.split(heir, dead, sides);

        self.network.lists.kill(dead);
        for &neighbour in &sides.of_dead {
            self.network.lists.replace(neighbour, dead, heir, self.network.nodes[neighbour as usize].degree);
        }
        self.lower_common(&sides.common, dead);
        if !sides.of_heir.is_empty() && !sides.of_dead.is_empty() {
            sides.of_heir.iter().chain(&sides.of_dead).for_each(|&slot| self.cover_far_pairs(slot));
        }

        sides.common.extend_from_slice(&sides.of_heir);
        sides.common.extend_from_slice(&sides.of_dead);
        self.network.lists.assign(heir, &sides.common);
        sides.common.truncate(overlap.common as usize);
        self.unite(heir, dead, key, overlap.common + overlap.unshared);
        self.sample(heir, work.sparse.merges);
        overlap
    }

    /// Also asks memory for what the rest of the merge will change.
    #[inline(always)]
    fn split(&mut self, heir: Slot, dead: Slot, sides: &mut Sides) -> Overlap {
        let lists = &self.network.lists;
        let (of_heir, of_dead) = (lists.entries(heir), lists.entries(dead));
        for &neighbour in of_dead.iter().chain(of_heir) {
            lists.prefetch_span(neighbour);
            prefetch(&self.network.nodes, neighbour as usize);
        }
        let overlap = sides.split((heir, of_heir), (dead, of_dead), &mut self.network.marks);
        of_dead.iter().for_each(|&neighbour| lists.prefetch_entries(neighbour));
        overlap
    }

    #[inline(always)]
    fn lower_common(&mut self, common: &[Slot], dead: Slot) {
        let drop = self.network.prices.common_drop();
        for &slot in common {
            self.far.withdraw(slot, &mut self.network.nodes);
            let node = &mut self.network.nodes[slot as usize];
            node.degree -= 1;
            node.set_levels(node.level - drop, node.outer_level() - drop);
            self.far.offer(slot, node);
            // Its natural level falls as far, so its threshold in the tally stands.
            self.queue.update(slot, node);
            self.network.lists.forget(slot, dead, node.degree);
        }
    }

    /// Turns the heir into the survivor, with no level yet.
    #[inline(always)]
    fn unite(&mut self, heir: Slot, dead: Slot, key: Key, degree: u32) {
        for slot in [heir, dead] {
            self.far.withdraw(slot, &mut self.network.nodes);
        }
        if self.network.may_conflict() {
            self.far.doubt();
        }
        let nodes = &mut self.network.nodes;
        let class = self.network.hubs.union(nodes[heir as usize].class, nodes[dead as usize].class);
        nodes[dead as usize].level = Node::DEAD;
        self.network.thresholds.set(dead, i16::MAX);
        nodes[heir as usize] = Node::new(UNSET, key, degree);
        nodes[heir as usize].class = class;
        self.far.offer(heir, &nodes[heir as usize]);
    }

    /// Makes a hub an ordinary node, which turns the far pairs that share it into near ones.
    fn demote(&mut self, hub: Slot, work: &mut Work) {
        work.sparse.hubs_demoted += 1;
        self.network.lists.set_hub(hub, false);
        for slot in self.network.lists.entries(hub).to_vec() {
            self.cover_far_pairs(slot);
            self.far.withdraw(slot, &mut self.network.nodes);
            let node = &mut self.network.nodes[slot as usize];
            node.class = self.network.hubs.without(node.class, hub);
            self.far.offer(slot, node);
        }
    }
}
