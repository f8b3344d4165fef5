//! Prices the candidates of one search, and keeps what follows from them.

use multiversion::multiversion;

use super::network::Network;
use super::tally::Candidate;
use super::thresholds::surplus;
use crate::base::machine::prefetch;
use crate::reverse::dmc::findings::Findings;
use crate::reverse::dmc::level::{Level, Slot, allowance};
use crate::reverse::dmc::node::Node;

/// Candidates wait until there are this many, so that their cache misses overlap.
const BATCH: usize = 16;

/// What a search has learnt so far.
pub(super) struct Pricing<'a> {
    network: &'a Network,
    slot: Slot,
    node: Node,
    natural: Level,
    /// Whether the search looks for friends, and so wants every pair that is close to its ceiling.
    pub(super) is_friendly: bool,
    findings: &'a mut Findings,
    /// Whether the candidates now coming in are adjacent to the node.
    adjacent: bool,
    /// A candidate with less surplus cannot constrain the level.
    pub(super) needed: i16,
    waiting: [Candidate; BATCH],
    waiting_count: usize,
    priced: u64,
}

impl<'a> Pricing<'a> {
    /// Starts a search of `slot` that will raise it no higher than `ceiling`.
    #[inline(always)]
    pub(super) fn new(network: &'a Network, slot: Slot, ceiling: Level, findings: &'a mut Findings) -> Self {
        let node = network.nodes[slot as usize];
        findings.start(ceiling);
        Self {
            network,
            slot,
            node,
            natural: network.natural_level(&node),
            is_friendly: false,
            findings,
            adjacent: true,
            needed: i16::MIN,
            waiting: [Candidate::default(); BATCH],
            waiting_count: 0,
            priced: 0,
        }
    }

    /// Completes the findings, and says how many pairs were priced.
    #[inline(always)]
    pub(super) fn finish(&mut self) -> u64 {
        self.price_waiting();
        self.priced
    }

    /// Finishes with the candidates so far, and says which kind comes next.
    #[inline(always)]
    pub(super) fn turn_to(&mut self, adjacent: bool) {
        self.price_waiting();
        self.adjacent = adjacent;
        self.update_needed();
    }

    #[inline(always)]
    pub(super) fn is_promising(&self, candidate: Candidate) -> bool {
        surplus(candidate.common as u16, self.network.thresholds.values[candidate.slot as usize]) >= self.needed.into()
    }

    /// Queues a candidate for pricing, and returns the surplus that is needed from now on.
    #[inline(always)]
    pub(super) fn consider(&mut self, candidate: Candidate) -> i16 {
        prefetch(&self.network.nodes, candidate.slot as usize);
        self.waiting[self.waiting_count % BATCH] = candidate;
        self.waiting_count += 1;
        if self.waiting_count == BATCH {
            self.price_waiting();
            self.update_needed();
        }
        self.needed
    }

    #[inline(always)]
    fn price_waiting(&mut self) {
        if self.waiting_count > 0 {
            price_batch(self);
        }
    }

    #[inline(always)]
    fn update_needed(&mut self) {
        let link = if self.adjacent { self.network.prices.per_link } else { 0 };
        self.needed = if self.network.prices.per_common > 0 {
            // Less the most that rounding can take from a surplus.
            self.network.in_tally_units(self.natural - self.findings.reach - 2 * link).saturating_sub(2)
        } else {
            i16::MIN
        };
    }

    /// Takes in the pair with `other`, which shares `common` neighbours besides hubs.
    #[inline(always)]
    pub(super) fn price(&mut self, other: Slot, common: u32, adjacent: bool) {
        self.priced += 1;
        let partner = &self.network.nodes[other as usize];
        if !partner.is_alive() {
            return;
        }
        let common = common + self.network.hubs.shared(self.node.class, partner.class);
        let cost = self.network.prices.cost(self.node.degree + partner.degree, common, adjacent);
        let found = &mut *self.findings;
        if partner.degree == self.node.degree && common + u32::from(adjacent) == partner.degree {
            found.reach = found.reach.min(found.twins.add(other, cost));
        } else if 2 * cost - partner.outer_level() <= found.reach || cost == found.reach {
            if !self.is_friendly {
                found.reach = found.reach.min(allowance(cost, partner.outer_level()));
            }
            found.close.push((other, cost));
        } else {
            return;
        }
        found.offer(cost, self.node.named(self.slot), partner.named(other));
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn price_batch(pricing: &mut Pricing) {
    for index in 0..std::mem::take(&mut pricing.waiting_count) {
        let Candidate { slot, common } = pricing.waiting[index % BATCH];
        pricing.price(slot, common, pricing.adjacent);
    }
}
