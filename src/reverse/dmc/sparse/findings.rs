//! Prices the candidates of one search, and keeps what follows from them.

use super::node::Node;
use super::searcher::Outcome;
use super::shape::Shape;
use super::tally::Candidate;
use super::thresholds::surplus;
use crate::base::machine::prefetch;
use crate::reverse::dmc::level::{Level, Pair, Slot, allowance};

/// Candidates wait until there are this many, so that their cache misses overlap.
const BATCH: usize = 16;

/// The nodes whose levels a search will change, besides its own. Kept to reuse its memory.
#[derive(Default)]
pub(super) struct Partners {
    /// Those that may have to give way, each with the cost of its pair.
    pub(super) close: Vec<(Slot, i64)>,
    /// Those with just the searched node's neighbours. Their pairs cost what its pairs do, so they
    /// take its level; without that, each merge in a clique would search the whole clique again.
    pub(super) twins: Vec<Slot>,
}

/// What a search has learnt so far.
pub(super) struct Findings<'a> {
    shape: &'a Shape,
    slot: Slot,
    node: Node,
    natural: Level,
    /// The highest level that the pairs priced so far allow.
    level: Level,
    /// Whether the search looks for friends, and so wants every pair that is close to its ceiling.
    is_friendly: bool,
    /// Every pair that is not close allows a higher outer level than this.
    reach: Level,
    best: Pair,
    partners: &'a mut Partners,
    /// Whether the candidates now coming in are adjacent to the node.
    adjacent: bool,
    /// A candidate with less surplus cannot constrain the level.
    pub(super) needed: i16,
    waiting: [Candidate; BATCH],
    waiting_count: usize,
    priced: u64,
}

impl<'a> Findings<'a> {
    /// Starts a search of `slot` that will raise it no higher than `ceiling`.
    #[inline(always)]
    pub(super) fn new(
        shape: &'a Shape,
        slot: Slot,
        ceiling: Level,
        is_friendly: bool,
        partners: &'a mut Partners,
    ) -> Self {
        let node = shape.nodes[slot as usize];
        partners.close.clear();
        partners.twins.clear();
        Self {
            shape,
            slot,
            node,
            natural: shape.natural_level(&node),
            level: ceiling,
            is_friendly,
            reach: ceiling,
            best: Pair::NONE,
            partners,
            adjacent: true,
            needed: i16::MIN,
            waiting: [Candidate::default(); BATCH],
            waiting_count: 0,
            priced: 0,
        }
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
        surplus(candidate.common as u16, self.shape.thresholds.values[candidate.slot as usize]) >= self.needed.into()
    }

    #[inline(always)]
    pub(super) fn outcome(self, entries: u64) -> Outcome {
        let Self { slot, level, reach, is_friendly, best, priced, .. } = self;
        Outcome { slot, level, reach, is_friendly, best, entries, priced }
    }

    /// Queues a candidate for pricing, and returns the surplus that is needed from now on.
    #[inline(always)]
    pub(super) fn consider(&mut self, candidate: Candidate) -> i16 {
        prefetch(&self.shape.nodes, candidate.slot as usize);
        self.waiting[self.waiting_count % BATCH] = candidate;
        self.waiting_count += 1;
        if self.waiting_count == BATCH {
            self.price_waiting();
            self.update_needed();
        }
        self.needed
    }

    #[inline(always)]
    pub(super) fn price_waiting(&mut self) {
        for index in 0..std::mem::take(&mut self.waiting_count) {
            let Candidate { slot, common } = self.waiting[index % BATCH];
            self.price(slot, common, self.adjacent);
        }
    }

    #[inline(always)]
    fn update_needed(&mut self) {
        let link = if self.adjacent { self.shape.prices.per_link } else { 0 };
        self.needed = if self.shape.prices.per_common > 0 {
            // Less the most that rounding can take from a surplus.
            self.shape.in_tally_units(self.natural - self.reach - 2 * link).saturating_sub(2)
        } else {
            i16::MIN
        };
    }

    /// Takes in the pair with `other`, which shares `common` neighbours besides hubs.
    #[inline(always)]
    pub(super) fn price(&mut self, other: Slot, common: u32, adjacent: bool) {
        self.priced += 1;
        let partner = &self.shape.nodes[other as usize];
        if !partner.is_alive() {
            return;
        }
        let common = common + self.shape.hubs.shared(self.node.class, partner.class);
        let cost = self.shape.prices.cost(self.node.degree + partner.degree, common, adjacent);
        if partner.degree == self.node.degree && common + u32::from(adjacent) == partner.degree {
            self.level = self.level.min(cost);
            self.partners.twins.push(other);
        }
        if 2 * cost - partner.outer_level() <= self.reach || cost == self.level {
            self.level = self.level.min(allowance(cost, partner.level));
            if !self.is_friendly {
                self.reach = self.level;
            }
            self.best = self.best.min(Pair::new(cost, self.node.named(self.slot), partner.named(other)));
            self.partners.close.push((other, cost));
        }
    }
}
