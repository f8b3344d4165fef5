//! The seeded tie rule that both DMC engines follow.
//!
//! Each node has a clock that rings after an exponential wait. Of the cheapest pairs, the one whose
//! earlier clock rings first is merged, and then the one whose later clock does. The survivor waits
//! afresh. Exponential waits have no memory, so within a class of interchangeable nodes every pair
//! is as likely as any other at every step, and no tie class is ever listed.

use rand::RngExt;
use rayon::prelude::*;

use crate::base::machine::prefetch;
use crate::base::random::{self, Random};
use crate::graph::{Graph, NodeId, positions};

/// A node's clock in the high half and its seeded rank in the low, so no two nodes' keys are equal.
pub(crate) type Key = u64;

const TICKS_PER_WAIT: f64 = (1 << 20) as f64;

pub(crate) struct Ties {
    by_rank: Vec<NodeId>,
    random: Random,
}

/// The old keys of a pair's copy and anchor, and the anchor's next key.
pub(crate) struct Toss {
    copy: Key,
    anchor: Key,
    pub(crate) key: Key,
}

/// How far the rule has drawn from its random stream.
#[derive(Clone, Copy)]
pub(crate) struct Draws(u128);

impl Ties {
    /// The rule, and each node's first key.
    pub(crate) fn new(graph: &Graph, seed: u64) -> (Self, Vec<Key>) {
        let by_rank = graph.seeded_order(seed);
        let mut random = random::stream(seed, "duplications");
        let quantiles: Vec<f64> = by_rank.iter().map(|_| random.random()).collect();
        let keys = positions(&by_rank).into_par_iter().map(|rank| key(wait(quantiles[rank as usize]), rank)).collect();
        (Self { by_rank, random }, keys)
    }

    /// Settles the merge of the nodes whose keys are `earlier < later`.
    pub(crate) fn toss(&mut self, earlier: Key, later: Key) -> Toss {
        [earlier, later].into_iter().for_each(|key| prefetch(&self.by_rank, key as u32 as usize));
        let (copy, anchor) = if self.random.random() { (earlier, later) } else { (later, earlier) };
        let clock = ((later >> 32) as u32).saturating_add(wait(self.random.random()));
        Toss { copy, anchor, key: key(clock, anchor as u32) }
    }

    /// Settles a merge whose copy was chosen by someone else, and returns the anchor's next key.
    /// It draws what [`toss`](Self::toss) does, so replaying a reversal repeats its state.
    pub(crate) fn force(&mut self, copy: Key, anchor: Key) -> Key {
        let tossed = self.toss(copy.min(anchor), copy.max(anchor)).key;
        key((tossed >> 32) as u32, anchor as u32)
    }

    /// Whether the next toss will make the node with the earlier key the copy.
    pub(crate) fn copy_is_earlier(&self) -> bool {
        self.random.clone().random()
    }

    pub(crate) fn draws(&self) -> Draws {
        Draws(self.random.get_word_pos())
    }

    pub(crate) fn rewind(&mut self, draws: Draws) {
        self.random.set_word_pos(draws.0);
    }

    /// The same rule for a smaller graph, whose nodes have these keys. The ranks close up in order.
    pub(crate) fn among(self, keys: Vec<Key>) -> (Self, Vec<Key>) {
        let mut by_rank: Vec<NodeId> = (0..keys.len() as NodeId).collect();
        by_rank.par_sort_unstable_by_key(|&node| keys[node as usize] as u32);
        let keys = keys.iter().zip(positions(&by_rank)).map(|(&old, rank)| key((old >> 32) as u32, rank)).collect();
        (Self { by_rank, ..self }, keys)
    }

    /// The copy and the anchor. Asking after the merge gives memory the time to answer.
    pub(crate) fn nodes(&self, toss: &Toss) -> [NodeId; 2] {
        [toss.copy, toss.anchor].map(|key| self.by_rank[key as u32 as usize])
    }
}

fn wait(quantile: f64) -> u32 {
    (-libm::log(1.0 - quantile) * TICKS_PER_WAIT) as u32
}

fn key(clock: u32, rank: u32) -> Key {
    u64::from(clock) << 32 | u64::from(rank)
}
