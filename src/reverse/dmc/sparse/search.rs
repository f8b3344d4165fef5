//! Finds the near partners that limit a node's level.

use super::network::Network;
use super::pricing::Pricing;
use super::sieve::Sieve;
use super::state::Sparse;
use super::tally::Tally;
use crate::base::machine::prefetch;
use crate::reverse::dmc::findings::Findings;
use crate::reverse::dmc::level::{HIGHEST, Slot};
use crate::reverse::dmc::marks::Marks;
use crate::reverse::dmc::phase::Question;
use crate::reverse::dmc::work::SparseWork;

/// Aligned so that no two threads share a cache line.
#[repr(align(128))]
pub(in crate::reverse::dmc) struct Scout {
    tally: Tally,
    pub(super) sieve: Sieve,
    pub(super) marks: Marks,
    pub(super) neighbours: Vec<Slot>,
    pub(super) work: SparseWork,
}

impl Scout {
    pub(super) fn new(network: &Network) -> Self {
        Self {
            tally: Tally::new(network.nodes.len(), network.tuning.sweep_share),
            sieve: Sieve::default(),
            marks: Marks::new(network.nodes.len()),
            neighbours: Vec::new(),
            work: SparseWork::default(),
        }
    }

    /// The node's list must hold no dead slot.
    #[inline(always)]
    pub(super) fn tally_pairs(&mut self, network: &Network, question: Question, findings: &mut Findings) {
        let (Question { slot, going_cost, .. }, work) = (question, &mut self.work);
        let node = &network.nodes[slot as usize];
        // Stopping at the natural level spares pricing most nodes, but it is no use to a node whose
        // natural level the reversal has already reached.
        let natural = network.natural_level(node);
        let is_modest = network.prices.per_common > 0 && natural > node.level.max(going_cost);
        let mut pricing = Pricing::new(network, slot, if is_modest { natural } else { HIGHEST }, findings);
        if node.degree > network.tuning.narrow_degree {
            work.wide_searches += 1;
            price_all(network, slot, &mut pricing);
        } else {
            let sources = network.lists.entries(slot);
            work.entries += self.tally.count_lists(&network.lists, sources, &network.thresholds.values) as u64;
            price_promising(network, slot, &mut self.tally, &mut pricing);
        }
        work.priced += pricing.finish();
    }
}

impl Sparse {
    /// Asks memory for what the next searches will read. Each stage needs the one before it, so
    /// each works on a node that is a little nearer the front of the queue.
    #[inline(always)]
    pub(super) fn look_ahead(&self, scout: &Scout) {
        const MOST_NEIGHBOURS: usize = 24;
        let (nodes, lists) = (&self.network.nodes, &self.network.lists);
        let Some(farthest) = self.queue.ahead(9) else { return };
        prefetch(nodes, farthest as usize);
        lists.prefetch_span(farthest);
        let ahead = |distance| self.queue.ahead(distance).unwrap_or(farthest);
        lists.prefetch_entries(ahead(6));
        let prefetch_tally = |slot: Slot| {
            scout.tally.prefetch(slot);
            prefetch(&self.network.thresholds.values, slot as usize);
        };
        prefetch_tally(ahead(6));
        for &neighbour in lists.entries(ahead(4)).iter().take(MOST_NEIGHBOURS) {
            lists.prefetch_span(neighbour);
            prefetch(nodes, neighbour as usize);
            prefetch_tally(neighbour);
        }
        for &neighbour in lists.entries(ahead(2)).iter().take(MOST_NEIGHBOURS) {
            lists.prefetch_entries(neighbour);
        }
    }
}

/// Prices the near pairs that the tally cannot rule out, and empties it.
#[inline(always)]
fn price_promising(network: &Network, slot: Slot, tally: &mut Tally, pricing: &mut Pricing) {
    // A node that is in every list may be a twin. With few lists, too many others are as well.
    let lists = tally.take(slot).common as u16;
    let twin_count = if u32::from(lists) >= network.tuning.twin_degree { lists } else { u16::MAX };

    pricing.turn_to(true);
    for &neighbour in network.lists.entries(slot) {
        let candidate = tally.take(neighbour);
        if pricing.is_promising(candidate) || candidate.common + 1 >= twin_count.into() {
            pricing.consider(candidate);
        }
    }
    pricing.turn_to(false);
    if network.prices.per_common <= 0 {
        return tally.clear();
    }
    tally.drain(
        &network.thresholds.values,
        pricing.needed,
        twin_count,
        #[inline(always)]
        |candidate| pricing.consider(candidate),
    );
}

/// Prices every near pair: the tally's plain twin, for degrees that would overflow its counts.
fn price_all(network: &Network, slot: Slot, pricing: &mut Pricing) {
    let Network { nodes, lists, prices, .. } = network;
    let mut counts = vec![0; nodes.len()];
    for source in lists.neighbours(slot).filter(|&source| !lists.is_hub(source)) {
        lists.entries(source).iter().for_each(|&other| counts[other as usize] += 1);
    }
    counts[slot as usize] = 0;
    for neighbour in lists.neighbours(slot) {
        pricing.price(neighbour, std::mem::take(&mut counts[neighbour as usize]), true);
    }
    for (other, common) in counts.into_iter().enumerate().filter(|&(_, common)| common > 0 && prices.per_common > 0) {
        pricing.price(other as Slot, common, false);
    }
}
