//! Searches that make and use [friends](crate::reverse::dmc::friends).
//!
//! A node far below its natural level is held there by a few close partners. If its search is long,
//! it befriends those, and takes an outer level part of the way up to its natural one. Nodes that
//! share only a few neighbours with it cannot matter below that, so a [sieve](super::sieve) will do.

use super::Sparse;
use super::findings::Findings;
use super::searcher::{Outcome, Searcher};
use super::shape::Shape;
use crate::base::machine::prefetch;
use crate::reverse::dmc::Work;
use crate::reverse::dmc::level::{HIGHEST, Pair, Slot, allowance};

impl Sparse {
    /// Searches a node for friends, unless that would not pay. Its list must hold no dead slot.
    #[inline(always)]
    pub(super) fn search_for_friends(&mut self, slot: Slot, work: &mut Work) -> Option<Outcome> {
        let Shape { nodes, lists, prices, tuning, thresholds, .. } = &self.shape;
        let node = nodes[slot as usize];
        if prices.per_common <= 0 || !(tuning.least_floor..=tuning.narrow_degree).contains(&node.degree) {
            return None;
        }
        let natural = self.shape.natural_level(&node);
        let room = (natural - node.level.max(self.last_cost) - 1) / prices.cross_drop();
        let floor = (room as f64 * tuning.floor_share) as u32;
        if floor < tuning.least_floor {
            return None;
        }
        let entries = lists.searchable_total(lists.entries(slot)) as u64;
        if entries < tuning.sieve_entries + tuning.entries_per_lookup * thresholds.negative_count() as u64 {
            return None;
        }
        self.shape.thresholds.prune();

        let (shape, sieve, Searcher { partners, .. }) = (&self.shape, &mut self.sieve, &mut self.searchers[0]);
        let neighbours = shape.lists.entries(slot);
        let is_shared = entries >= shape.tuning.split_entries;
        sieve.count(&shape.lists, neighbours, floor, is_shared);
        work.sieved_searches += 1;
        work.shared_sieves += u64::from(is_shared);

        // A node that shares less than the floor allows this much, unless its threshold is negative.
        let ceiling = natural - i64::from(floor) * shape.prices.cross_drop();
        let mut findings = Findings::new(shape, slot, ceiling, true, partners);
        let others = &mut self.caught;
        others.clear();
        sieve.append_caught(others);
        others.extend_from_slice(shape.thresholds.negative());
        for &other in neighbours.iter().chain(others.iter()) {
            sieve.prefetch(other);
            prefetch(&shape.thresholds.values, other as usize);
        }
        sieve.take(slot);
        for (adjacent, slots) in [(true, neighbours), (false, others)] {
            findings.turn_to(adjacent);
            for &other in slots {
                let candidate = sieve.take(other);
                if (adjacent || candidate.common > 0) && findings.is_promising(candidate) {
                    findings.consider(candidate);
                }
            }
        }
        findings.price_waiting();
        Some(findings.outcome(entries))
    }

    /// Searches a node whose outer level is above its level, and whose list holds no dead slot.
    /// Returns its best pair if that costs exactly its new level, and no stranger can tie with it.
    #[inline(always)]
    pub(super) fn search_friends(&mut self, slot: Slot, work: &mut Work) -> Option<Pair> {
        let Shape { nodes, lists, marks, prices, .. } = &mut self.shape;
        let (node, friends) = (nodes[slot as usize], self.friends.of(slot));
        for &friend in friends {
            lists.prefetch_span(friend);
            prefetch(nodes, friend as usize);
        }
        marks.flip(lists.entries(slot));
        friends.iter().for_each(|&friend| lists.prefetch_whole(friend));
        let mut close = std::mem::take(&mut self.searchers[0].partners.close);
        close.clear();
        let (mut level, mut best) = (node.outer_level(), Pair::NONE);
        for &friend in friends {
            let (partner, list) = (&nodes[friend as usize], lists.entries(friend));
            let cost = prices.cost(node.degree + partner.degree, marks.count_among(list), marks.contains(friend));
            level = level.min(allowance(cost, partner.level));
            best = best.min(Pair::new(cost, node.named(slot), partner.named(friend)));
            close.push((friend, cost));
            work.friend_entries += list.len() as u64;
        }
        marks.flip(lists.entries(slot));
        work.sparse_friend_searches += 1;

        for &(friend, cost) in &close {
            self.cap_levels(friend, 2 * cost - level, HIGHEST);
        }
        self.searchers[0].partners.close = close;
        self.set_levels(slot, level, node.outer_level());
        (best.cost == level && level < node.outer_level()).then_some(best)
    }
}
