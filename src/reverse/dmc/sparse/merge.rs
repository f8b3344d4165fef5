//! Merges two nodes, and lowers the levels of their neighbours by what their pairs can have gained.

use super::Sparse;
use super::node::Node;
use crate::base::machine::prefetch;
use crate::model::dmc::Overlap;
use crate::model::dmc::ties::Key;
use crate::reverse::dmc::Work;
use crate::reverse::dmc::level::{Slot, UNKNOWN};

/// The neighbours of a pair, the two nodes themselves aside. Kept to reuse its memory.
#[derive(Default)]
pub(super) struct Sides {
    common: Vec<Slot>,
    of_heir: Vec<Slot>,
    of_dead: Vec<Slot>,
}

impl Sparse {
    #[inline(always)]
    pub(super) fn merge_slots(&mut self, [x, y]: [Slot; 2], key: Key, work: &mut Work) -> Overlap {
        // The larger node's slot survives, whichever label does, so that fewer lists change.
        let (heir, dead) =
            if self.shape.nodes[x as usize].degree < self.shape.nodes[y as usize].degree { (y, x) } else { (x, y) };
        for slot in [heir, dead] {
            self.shape.lists.purge(slot, self.shape.nodes[slot as usize].degree);
            if self.shape.lists.is_hub(slot) {
                self.demote(slot, work);
            }
        }
        let mut sides = std::mem::take(&mut self.sides);
        let adjacent = self.split(heir, dead, &mut sides);
        let unshared = (sides.of_heir.len() + sides.of_dead.len()) as u32;
        let overlap = Overlap { common: sides.common.len() as u32, unshared, adjacent };

        self.shape.lists.kill(dead);
        for &neighbour in &sides.of_dead {
            self.shape.lists.replace(neighbour, dead, heir, self.shape.nodes[neighbour as usize].degree);
        }
        self.lower_common(&sides.common, dead);
        self.lower_crossing(&sides.of_heir, &sides.of_dead);

        sides.common.extend_from_slice(&sides.of_heir);
        sides.common.extend_from_slice(&sides.of_dead);
        self.shape.lists.assign(heir, &sides.common);
        self.sides = sides;
        let level = self.shape.nodes[heir as usize].level;
        self.unite(heir, dead, key, overlap.common + unshared);
        if unshared == 0 && self.is_among_twins {
            // The survivor of twins has the heir's pairs, and the search of another twin will raise it.
            self.set_level(heir, level - if adjacent { self.shape.prices.common_drop() } else { 0 });
        } else {
            self.unsearched = Some(heir);
        }
        overlap
    }

    /// Sorts the pair's neighbours into `sides`, and says whether the two are adjacent.
    #[inline(always)]
    fn split(&mut self, heir: Slot, dead: Slot, sides: &mut Sides) -> bool {
        let (lists, marks) = (&self.shape.lists, &mut self.shape.marks);
        let (of_heir, of_dead) = (lists.entries(heir), lists.entries(dead));
        for &neighbour in of_dead.iter().chain(of_heir) {
            lists.prefetch_span(neighbour);
            prefetch(&self.shape.nodes, neighbour as usize);
        }
        marks.flip(of_heir);
        let adjacent = marks.contains(dead);
        marks.flip(of_dead);
        let select = |side: &mut Vec<Slot>, list: &[Slot], is_unshared: bool| {
            side.clear();
            side.extend(
                list.iter().filter(|&&slot| marks.contains(slot) == is_unshared && slot != heir && slot != dead),
            );
        };
        select(&mut sides.common, of_dead, false);
        select(&mut sides.of_heir, of_heir, true);
        select(&mut sides.of_dead, of_dead, true);
        marks.flip(of_heir);
        marks.flip(of_dead);
        for &neighbour in of_dead {
            lists.prefetch_entries(neighbour);
        }
        adjacent
    }

    #[inline(always)]
    fn lower_common(&mut self, common: &[Slot], dead: Slot) {
        let drop = self.shape.prices.common_drop();
        for &slot in common {
            self.far.withdraw(slot, &mut self.shape.nodes);
            let node = &mut self.shape.nodes[slot as usize];
            node.degree -= 1;
            node.level -= drop;
            self.far.offer(slot, node);
            // Its natural level falls as far, so its threshold in the tally stands.
            self.queue.update(slot, node);
            self.shape.lists.forget(slot, dead, node.degree);
        }
    }

    /// Each pair with one node on either side now shares the survivor.
    #[inline(always)]
    fn lower_crossing(&mut self, one: &[Slot], other: &[Slot]) {
        let drop = self.shape.prices.cross_drop();
        if drop == 0 || one.is_empty() || other.is_empty() {
            return;
        }
        let mut strain = |side: &[Slot]| -> f32 {
            let mut strain = 0.0;
            for &slot in side {
                self.cover_far_pairs(slot);
                strain += self.shape.prices.strain(self.shape.nodes[slot as usize].level, self.last_cost);
            }
            strain
        };
        for &slot in if strain(one) < strain(other) { one } else { other } {
            let node = &self.shape.nodes[slot as usize];
            self.set_levels(slot, node.level - drop, node.outer_level() - drop);
        }
    }

    /// Turns the heir into the survivor, with no level yet.
    #[inline(always)]
    fn unite(&mut self, heir: Slot, dead: Slot, key: Key, degree: u32) {
        for slot in [heir, dead] {
            self.far.withdraw(slot, &mut self.shape.nodes);
        }
        if self.shape.may_conflict() {
            self.far.doubt();
        }
        self.friends.retain(dead, |_| false);
        let nodes = &mut self.shape.nodes;
        let class = self.shape.hubs.union(nodes[heir as usize].class, nodes[dead as usize].class);
        nodes[dead as usize].level = Node::DEAD;
        self.shape.thresholds.set(dead, i16::MAX);
        nodes[heir as usize] = Node { class, ..Node::new(UNKNOWN, key, degree) };
        self.far.offer(heir, &nodes[heir as usize]);
    }

    /// Makes a hub an ordinary node, which turns the far pairs that share it into near ones.
    fn demote(&mut self, hub: Slot, work: &mut Work) {
        work.hubs_demoted += 1;
        self.shape.lists.set_hub(hub, false);
        for slot in self.shape.lists.entries(hub).to_vec() {
            self.cover_far_pairs(slot);
            self.far.withdraw(slot, &mut self.shape.nodes);
            let node = &mut self.shape.nodes[slot as usize];
            node.class = self.shape.hubs.without(node.class, hub);
            self.far.offer(slot, node);
        }
    }
}
