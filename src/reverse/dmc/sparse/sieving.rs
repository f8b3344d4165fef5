//! Searches that look for [friends](crate::reverse::dmc::friends).
//!
//! A node far below its natural level is held there by a few close partners. If its search is long,
//! it befriends those, and takes an outer level part of the way up to its natural one. Nodes that
//! share only a few neighbours with it cannot matter below that, so a [sieve](super::sieve) will do.

use super::network::Network;
use super::pricing::Pricing;
use super::search::Scout;
use crate::base::machine::prefetch;
use crate::reverse::dmc::findings::Findings;
use crate::reverse::dmc::phase::Question;

impl Scout {
    /// Finds a node's partners with the sieve, or else says that this would not pay. Its list must hold no dead slot.
    #[inline(always)]
    pub(super) fn sieve_pairs(&mut self, network: &Network, question: Question, findings: &mut Findings) -> bool {
        let (Network { nodes, lists, prices, tuning, thresholds, .. }, Question { slot, going_cost, .. }) =
            (network, question);
        let node = nodes[slot as usize];
        if prices.per_common <= 0 || !(tuning.least_floor..=tuning.narrow_degree).contains(&node.degree) {
            return false;
        }
        let natural = network.natural_level(&node);
        let room = (natural - node.level.max(going_cost) - 1) / prices.cross_drop();
        let floor = (room as f64 * tuning.floor_share) as u32;
        if floor < tuning.least_floor {
            return false;
        }
        let entries = lists.searchable_total(lists.entries(slot)) as u64;
        if entries < tuning.sieve_entries + tuning.entries_per_lookup * thresholds.negative_count() as u64 {
            return false;
        }

        let Self { sieve, work, .. } = self;
        let neighbours = network.lists.entries(slot);
        let mut others = sieve.count(&network.lists, neighbours, floor);
        // A node that shares less than the floor allows this much, unless its threshold is negative.
        let ceiling = natural - i64::from(floor) * network.prices.cross_drop();
        others.extend_from_slice(network.thresholds.negative());
        for &other in neighbours.iter().chain(&others) {
            sieve.prefetch(other);
            prefetch(&network.thresholds.values, other as usize);
        }
        let mut pricing = Pricing::new(network, slot, ceiling, findings);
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
        work.sieved_searches += 1;
        work.entries += entries;
        work.priced += pricing.finish();
        findings.friends = findings.twins.slots.is_empty().then_some(tuning.friends);
        true
    }
}
