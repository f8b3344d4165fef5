//! When the sparse phase should be rebuilt or give way to the dense one, and what it hands on.

use super::state::Sparse;
use crate::reverse::dmc::dense::{Outlook, fits, rebuild_effort};
use crate::reverse::dmc::level::Slot;
use crate::reverse::dmc::phase::Census;
use crate::reverse::dmc::work::{Effort, Work};

/// One search or survivor in this many is sampled.
const SAMPLED: u64 = 16;

/// A larger graph is not judged before its first searches: they take little of its time, and a sample can mislead.
const FORESEEN_NODES: usize = 50_000;

impl Sparse {
    pub(in crate::reverse::dmc) fn needs_rebuilding(&self, remaining: usize) -> bool {
        (remaining as f64) < self.network.nodes.len() as f64 * self.network.tuning.rebuild_at
            || self.network.lists.is_full()
    }

    /// Takes note of the `count`th search or survivor, if it is one of the sample.
    #[inline(always)]
    pub(super) fn sample(&mut self, slot: Slot, count: u64) {
        if count.is_multiple_of(SAMPLED) {
            self.foresee(slot);
        }
    }

    fn foresee(&mut self, slot: Slot) {
        let lists = &self.network.lists;
        let lengths = lists.entries(slot).iter().map(|&source| lists.entries(source).len());
        self.outlook.add_search(lengths, self.network.nodes.len(), &self.network.tuning);
    }

    /// What searches would be like in the dense phase, if that fits and would by now have saved what
    /// it costs to set up and a `surcharge`. It weighs the work since `before`.
    pub(in crate::reverse::dmc) fn case_for_dense(
        &mut self,
        remaining: usize,
        edges: u64,
        surcharge: Effort,
        before: &Work,
        now: &Work,
    ) -> Option<Outlook> {
        let mut searches = (now.searches() - before.searches()).max(3 * (now.sparse.merges - before.sparse.merges));
        let mut effort = now.effort() - before.effort();
        if now.effort() == 0 && remaining <= FORESEEN_NODES {
            // Nothing has been searched yet, so suppose that every node will be.
            let stride = remaining.div_ceil(256);
            for slot in (0..remaining as Slot).step_by(stride) {
                self.foresee(slot);
                searches += stride as u64;
                effort += (stride * self.network.lists.searchable_total(self.network.lists.entries(slot))) as u64;
            }
        }
        let (outlook, tuning) = (std::mem::take(&mut self.outlook), &self.network.tuning);
        let in_dense = outlook.search_effort(remaining, &self.network.prices);
        // Among many nodes, most of what the lists lead to misses the cache.
        let slowness = (1.0 + remaining as f64 / 500_000.0).min(2.0);
        self.regret = (self.regret + effort as f64 * slowness - searches as f64 * in_dense * tuning.dense_at).max(0.0);
        // Levels are lower at first, which brings on some searches.
        let setting_up = (rebuild_effort(remaining, edges) + surcharge) as f64 + remaining as f64 * in_dense / 16.0;
        (self.regret >= setting_up * tuning.dense_at && fits(remaining, edges, tuning)).then_some(outlook)
    }

    /// Its levels cover far pairs too.
    pub(in crate::reverse::dmc) fn census(&mut self) -> Census {
        let (mut nodes, prices) = (std::mem::take(&mut self.network.nodes), &self.network.prices);
        for node in nodes.iter_mut().filter(|node| node.is_alive()) {
            let bound =
                if prices.per_common > 0 { self.network.natural_level(node) } else { prices.first_level(node.degree) };
            *node = node.handed_on(bound);
        }
        let order = (0..nodes.len() as Slot).filter(|&slot| nodes[slot as usize].is_alive()).collect();
        Census { nodes, order, friends: std::mem::take(&mut self.friends) }
    }
}
