//! The sparse phase.
//!
//! A pair is *near* if its nodes are adjacent or, where a common neighbour is a gain, share one that
//! is no hub. Levels cover the near pairs, and [`far`] finds the best of the others.

mod compact;
mod far;
mod findings;
mod friendly;
mod hubs;
#[cfg(any(test, feature = "internals"))]
pub mod kernels;
pub(super) mod layout;
mod lists;
mod marks;
mod merge;
mod node;
mod queue;
mod run_heap;
mod search;
mod searcher;
mod seats;
mod shape;
mod sieve;
mod tally;
mod thresholds;
mod warm_up;

use rayon::prelude::*;

use self::far::Far;
use self::lists::Lists;
use self::merge::Sides;
use self::node::Node;
use self::queue::Queue;
use self::searcher::{Outcome, Searcher};
use self::shape::Shape;
use self::sieve::Sieve;
use super::friends::Friends;
use super::level::{Level, Pair, Prices, Slot};
use super::{Phase, Tuning, Work};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::machine::{huge_vec, prefetch};
use crate::graph::{Graph, NodeId, positions};
use crate::model::dmc::Overlap;
use crate::model::dmc::ties::Key;

pub(super) struct Sparse {
    shape: Shape,
    queue: Queue,
    searchers: [Searcher; 2],
    /// The node that the first searcher has raised, and what the second learnt meanwhile.
    second_search: Option<(Slot, Outcome)>,
    /// A running mean of the list entries per search, second searches aside.
    recent_entries: u64,
    /// Whether the latest pair that a search found had further twins.
    is_among_twins: bool,
    far: Far,
    friends: Friends,
    remaining: usize,
    /// The latest survivor, while it has no level. It alone is missing from the queue.
    unsearched: Option<Slot>,
    /// The cost of the latest merge, as a guess at the next.
    last_cost: i64,
    /// The counts of work when the phases were last compared.
    compared: Work,
    // Scratch.
    sides: Sides,
    sieve: Sieve,
    caught: Vec<Slot>,
}

impl Sparse {
    pub(super) fn new(graph: &Graph, order: &[NodeId], keys: &[Key], prices: Prices, tuning: Tuning) -> Self {
        let slots = positions(order);
        let degrees: Vec<u32> = order.par_iter().map(|&node| graph.degree(node) as u32).collect();
        let lists = Lists::build(&degrees, tuning.long_list, |slot, entries| {
            let ahead = |distance: usize| order[(slot as usize + distance).min(order.len() - 1)];
            prefetch(&graph.adjacency.offsets, ahead(12) as usize);
            prefetch(graph.neighbours(ahead(8)), 0);
            graph.neighbours(ahead(4)).iter().take(8).for_each(|&neighbour| prefetch(&slots, neighbour as usize));
            for (entry, &neighbour) in entries.iter_mut().zip(graph.neighbours(order[slot as usize])) {
                *entry = slots[neighbour as usize];
            }
        });
        let mut nodes = huge_vec(order.len());
        let node = |(&node, &degree): (&u32, &u32)| Node::new(prices.first_level(degree), keys[node as usize], degree);
        nodes.extend(order.iter().zip(&degrees).map(node));
        let mut shape = Shape::new(nodes, lists, prices, tuning);
        warm_up::warm_up(&mut shape);
        Self::over(shape, Friends::default(), 0, Work::default())
    }

    /// The levels of `shape` must cover its near pairs.
    fn over(shape: Shape, friends: Friends, last_cost: i64, compared: Work) -> Self {
        let remaining = shape.nodes.len();
        let mut sparse = Self {
            queue: Queue::new(shape.tuning.queue_share),
            searchers: [Searcher::new(&shape), Searcher::new(&shape)],
            second_search: None,
            recent_entries: 0,
            is_among_twins: false,
            far: Far::default(),
            friends,
            shape,
            remaining,
            unsearched: None,
            last_cost,
            compared,
            sides: Sides::default(),
            sieve: Sieve::default(),
            caught: Vec::new(),
        };
        for slot in 0..remaining as Slot {
            sparse.shape.set_threshold(slot);
        }
        sparse
    }

    #[inline(always)]
    fn set_level(&mut self, slot: Slot, level: Level) {
        self.set_levels(slot, level, level);
    }

    #[inline(always)]
    fn set_levels(&mut self, slot: Slot, level: Level, outer: Level) {
        let node = &mut self.shape.nodes[slot as usize];
        let has_moved = node.level != level;
        node.set_levels(level, outer);
        if has_moved {
            self.queue.update(slot, node);
        }
        self.shape.set_threshold(slot);
    }

    /// Lowers a node's level to at most `level`, and both levels to at most `outer`.
    #[inline(always)]
    fn cap_levels(&mut self, slot: Slot, level: Level, outer: Level) {
        let node = &self.shape.nodes[slot as usize];
        if node.level > level || node.outer_level() > outer {
            self.set_levels(slot, node.level.min(level).min(outer), node.outer_level().min(outer));
        }
    }

    /// Asks memory for what the next searches will read. Each stage needs the one before it, so
    /// each works on a node that is a little nearer the front of the queue.
    #[inline(always)]
    fn look_ahead(&mut self) {
        const MOST_NEIGHBOURS: usize = 24;
        let (nodes, lists) = (&self.shape.nodes, &self.shape.lists);
        let Some(farthest) = self.queue.ahead(9) else { return };
        prefetch(nodes, farthest as usize);
        lists.prefetch_span(farthest);
        let ahead = |distance| self.queue.ahead(distance).unwrap_or(farthest);
        lists.prefetch_entries(ahead(6));
        let prefetch_tally = |slot: Slot| {
            self.searchers[0].tally.prefetch(slot);
            prefetch(&self.shape.thresholds.values, slot as usize);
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

    /// Lowers a node to its natural level, so that levels also cover its far pairs with other nodes
    /// so lowered. Needed before such pairs become near.
    #[inline(always)]
    fn cover_far_pairs(&mut self, slot: Slot) {
        if self.shape.prices.per_common > 0 {
            let natural = self.shape.natural_level(&self.shape.nodes[slot as usize]);
            self.cap_levels(slot, natural, natural);
        }
    }

    #[inline(always)]
    fn find_best(&mut self, work: &mut Work, control: &Control) -> Result<Pair> {
        let mut next = self.unsearched.take();
        let mut found = None;
        loop {
            if let Some(slot) = next.take() {
                found = self.search(slot, work).map(|pair| (slot, pair));
            }
            let lowest = self.queue.lowest(&self.shape.nodes);
            let Node { level, key, .. } = self.shape.nodes[lowest as usize];
            let far = self.far.best_up_to(level, &mut self.shape, work);
            let winner = match found.take() {
                _ if (far.cost, far.keys[0]) < (level, key) => Some(far),
                Some((slot, near)) if slot == lowest => Some(near.min(far)),
                _ => self.pair_at_front(lowest, work).map(|near| near.min(far)),
            };
            let second = self.finish_second_search(work);
            if let Some(winner) = winner {
                return Ok(winner);
            }
            if let Some((slot, pair)) = second {
                found = pair.map(|pair| (slot, pair));
                continue;
            }
            control.check()?;
            if self.queue.has_advanced() {
                self.look_ahead();
            }
            next = Some(lowest);
        }
    }
}

impl Phase for Sparse {
    fn best_pair(&mut self, work: &mut Work, control: &Control) -> Result<Pair> {
        let slots = self.shape.nodes.len();
        if (self.remaining as f64) < slots as f64 * self.shape.tuning.compact_at || self.shape.lists.is_full() {
            self.compact(work);
        }
        self.shape.tuning.vectors.run(
            #[inline(always)]
            || self.find_best(work, control),
        )
    }

    fn merge(&mut self, pair: Pair, key: Key, work: &mut Work) -> Overlap {
        work.sparse_merges += 1;
        self.remaining -= 1;
        self.last_cost = pair.cost;
        self.shape.tuning.vectors.run(
            #[inline(always)]
            || self.merge_slots(pair.slots, key, work),
        )
    }
}
