//! Searches that look for [friends](crate::reverse::dmc::friends).
//!
//! A node far below its natural level is held there by a few close partners. If its search is long,
//! it befriends those, and takes an outer level part of the way up to its natural one. Nodes that
//! share only a few neighbours with it cannot matter below that, so a [sieve](super::sieve) will do.

use super::network::Network;
use super::pricing::Pricing;
use super::state::Sparse;
use crate::base::machine::prefetch;
use crate::reverse::dmc::level::{Level, Pair, Slot};
use crate::reverse::dmc::work::SparseWork;

impl Sparse {
    /// Finds a node's partners with the sieve, unless that would not pay. Returns an outer level that
    /// all other nodes allow, and its best pair. Its list must hold no dead slot.
    #[inline(always)]
    pub(super) fn sieve_pairs(&mut self, slot: Slot, going_cost: i64, work: &mut SparseWork) -> Option<(Level, Pair)> {
        let Network { nodes, lists, prices, tuning, thresholds, .. } = &self.network;
        let node = nodes[slot as usize];
        if prices.per_common <= 0 || !(tuning.least_floor..=tuning.narrow_degree).contains(&node.degree) {
            return None;
        }
        let natural = self.network.natural_level(&node);
        let room = (natural - node.level.max(going_cost) - 1) / prices.cross_drop();
        let floor = (room as f64 * tuning.floor_share) as u32;
        if floor < tuning.least_floor {
            return None;
        }
        let entries = lists.searchable_total(lists.entries(slot)) as u64;
        if entries < tuning.sieve_entries + tuning.entries_per_lookup * thresholds.negative_count() as u64 {
            return None;
        }
        self.network.thresholds.prune();

        let (network, sieve) = (&self.network, &mut self.sieve);
        let neighbours = network.lists.entries(slot);
        let mut others = sieve.count(&network.lists, neighbours, floor);
        // A node that shares less than the floor allows this much, unless its threshold is negative.
        let ceiling = natural - i64::from(floor) * network.prices.cross_drop();
        others.extend_from_slice(network.thresholds.negative());
        for &other in neighbours.iter().chain(&others) {
            sieve.prefetch(other);
            prefetch(&network.thresholds.values, other as usize);
        }
        let mut pricing = Pricing::new(network, slot, ceiling, &mut self.partners);
        pricing.is_friendly = true;
        sieve.take(slot);
        for (adjacent, slots) in [(true, neighbours), (false, &others)] {
            pricing.turn_to(adjacent);
            for &other in slots {
                let candidate = sieve.take(other);
                if (adjacent || candidate.common > 0) && pricing.is_promising(candidate) {
                    pricing.consider(candidate);
                }
            }
        }
        pricing.price_waiting();
        work.sieved_searches += 1;
        work.entries += entries;
        work.priced += pricing.priced;
        Some((pricing.reach, pricing.best))
    }
}
