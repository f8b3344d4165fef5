//! Hubs: the few nodes whose lists searches never read.
//!
//! Nodes adjacent to the same hubs form a class, and the hubs that two nodes share are one AND of
//! their classes' masks. Pairs that share nothing else are left to [`far`](super::far).
//!
//! **Invariant.** Bit `i` of the mask of a node's class is set exactly when the node is adjacent to
//! `slots[i]` and that is still a hub.

use std::cmp::Reverse;

use hashbrown::HashMap;

use super::lists::Lists;
use crate::reverse::dmc::level::Slot;
use crate::reverse::dmc::node::{Class, Node};
use crate::reverse::dmc::tuning::Tuning;

pub(super) type Mask = u128;

pub(super) struct Hubs {
    slots: Vec<Slot>,
    masks: Vec<Mask>,
    classes: HashMap<Mask, Class>,
}

impl Hubs {
    /// Picks the hubs that are worth their classes. Every node must be in class 0 and no hub.
    pub(super) fn choose(nodes: &mut [Node], lists: &mut Lists, tuning: &Tuning) -> Self {
        let mut hubs = Self { slots: Vec::new(), masks: vec![0], classes: HashMap::from([(0, 0)]) };
        let mut candidates: Vec<Slot> = (0..nodes.len() as Slot).collect();
        candidates.retain(|&slot| nodes[slot as usize].degree >= tuning.hub_degree);
        candidates.sort_unstable_by_key(|&slot| (Reverse(nodes[slot as usize].degree), slot));

        if candidates.is_empty() {
            return hubs;
        }
        // Only the classes of nodes that may merge before the next choice will become leads.
        let mut degrees: Vec<u32> = nodes.iter().map(|node| node.degree).collect();
        let median = *degrees.select_nth_unstable(nodes.len() / 2).1;
        let is_early = |node: &Node| node.degree <= median;
        let mut sizes = vec![nodes.iter().filter(|node| is_early(node)).count()];
        for slot in candidates.into_iter().take(Mask::BITS as usize) {
            let mut members: HashMap<Class, usize> = HashMap::new();
            for &neighbour in lists.entries(slot) {
                if is_early(&nodes[neighbour as usize]) {
                    *members.entry(nodes[neighbour as usize].class).or_default() += 1;
                }
            }
            let splits = members.iter().filter(|&(&class, &count)| count < sizes[class as usize]).count();
            let entries_saved = f64::from(nodes[slot as usize].degree).powi(2) / nodes.len() as f64;
            if entries_saved < tuning.entries_per_class * splits as f64 {
                continue;
            }
            let bit = 1 << hubs.slots.len();
            hubs.slots.push(slot);
            lists.set_hub(slot, true);
            for &neighbour in lists.entries(slot) {
                let weight = usize::from(is_early(&nodes[neighbour as usize]));
                let class = &mut nodes[neighbour as usize].class;
                sizes[*class as usize] -= weight;
                *class = hubs.class_of(hubs.mask(*class) | bit);
                sizes.resize(hubs.masks.len(), 0);
                sizes[*class as usize] += weight;
            }
        }
        hubs
    }

    pub(super) fn count(&self) -> usize {
        self.slots.len()
    }

    #[inline(always)]
    pub(super) fn mask(&self, class: Class) -> Mask {
        self.masks[class as usize]
    }

    /// The number of hubs that nodes of these classes share.
    #[inline(always)]
    pub(super) fn shared(&self, x: Class, y: Class) -> u32 {
        if x == 0 { 0 } else { (self.mask(x) & self.mask(y)).count_ones() }
    }

    /// The class of the survivor of a merge.
    pub(super) fn union(&mut self, x: Class, y: Class) -> Class {
        if x == y { x } else { self.class_of(self.mask(x) | self.mask(y)) }
    }

    /// The class that a neighbour of `hub` moves to when that stops being a hub.
    pub(super) fn without(&mut self, class: Class, hub: Slot) -> Class {
        let bit = self.slots.iter().position(|&slot| slot == hub).expect("only hubs are demoted");
        self.class_of(self.mask(class) & !(1 << bit))
    }

    fn class_of(&mut self, mask: Mask) -> Class {
        *self.classes.entry(mask).or_insert_with(|| {
            self.masks.push(mask);
            self.masks.len() as Class - 1
        })
    }
}
