//! The cheapest pairs under DMC.
//!
//! One hub can make billions of pairs, so the queue holds nodes. Pairs are ordered by cost and then
//! by the earlier of their two tie keys, and each node is queued at a place in that order.
//!
//! **Invariant.** Every pair has a node that is queued no later than the pair's own place.
//!
//! So the best pairs are found by taking nodes from the front, and looking two hops around each for
//! partners at just the cost that it was queued at. A node that has none moves back to its next
//! cheapest pair, and that score stays cached until a step changes something within two hops of it.

use std::cmp::Reverse;

use priority_queue::PriorityQueue;
use rayon::prelude::*;

use super::partners::{Search, least_cost};
use super::ranking::{Candidate, Hasher, Ranking, Shortlist};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::NodeId;
use crate::graph::overlay::{Overlay, Removal};
use crate::model::Dmc;
use crate::model::dmc::ties::{Draws, Key, Ties};
use crate::model::dmc::{Costs, Logarithms, Overlap};
use crate::reverse::resume::required_anchor;

/// A place in the order of pairs. Without a key, it is ahead of every pair of its cost.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    cost: i64,
    key: Option<Key>,
}

/// Ordered as the naive engine orders pairs. The node with the earlier key is first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    place: Place,
    later_key: Key,
    nodes: [NodeId; 2],
}

pub(super) struct DmcRanking {
    costs: Costs,
    logarithms: Logarithms,
    ties: Ties,
    keys: Vec<Key>,
    /// For each merge, the anchor's key and the tie rule's draws before it.
    earlier: Vec<(Key, Draws)>,
    queue: PriorityQueue<NodeId, Reverse<Place>, Hasher>,
    /// At first a node answers only for its pairs with later keys. One that a step has touched
    /// answers for all its pairs, since its partners, which may be anywhere, are not told.
    touched: Vec<bool>,
    search: Search,
}

impl DmcRanking {
    pub(super) fn new(now: &Overlay, model: Dmc, seed: u64) -> Self {
        let (costs, (ties, keys)) = (model.costs(), Ties::new(now.graph(), seed));
        let place = |node| Place { cost: least_cost(now, &costs, node), key: Some(keys[node as usize]) };
        let places: Vec<_> = now.graph().nodes().into_par_iter().map(|node| (node, Reverse(place(node)))).collect();
        Self {
            costs,
            logarithms: model.logarithms(),
            ties,
            earlier: Vec::new(),
            queue: places.into(),
            touched: vec![false; keys.len()],
            search: Search::new(keys.len()),
            keys,
        }
    }

    /// The place of the pairs of this cost in which `node` has the earlier key.
    fn own_place(&self, node: NodeId, cost: i64) -> Place {
        Place { cost, key: Some(self.keys[node as usize]) }
    }

    /// Queues a node whose pairs that are still to be found cost at least this much.
    fn queue_from(&mut self, node: NodeId, cost: i64) {
        let place = if self.touched[node as usize] { Place { cost, key: None } } else { self.own_place(node, cost) };
        self.queue.push(node, Reverse(place));
    }

    /// Searches the node at the front, moves it back, and returns the pairs that were at its place.
    fn advance(&mut self, now: &Overlay, node: NodeId, Place { cost, key }: Place) -> Vec<Pair> {
        let mut found = self.search.partners(now, &self.costs, node, cost);
        // A node with the same neighbours has the same costs, so one search serves them all.
        found.alike.retain(|other| self.queue.get_priority(other).is_some_and(|place| place.0.cost == cost));
        found.alike.push(node);
        if found.partners.is_empty() {
            found.alike.iter().for_each(|&alike| self.queue_from(alike, found.next_cost));
            return Vec::new();
        }
        if key.is_none() {
            // Each of these pairs is left to whichever of its nodes has the earlier key.
            for &partner in &found.partners {
                self.queue.push_increase(partner, Reverse(self.own_place(partner, cost)));
            }
            for &alike in &found.alike {
                self.queue.push(alike, Reverse(self.own_place(alike, cost)));
            }
            return Vec::new();
        }
        self.queue_from(node, found.next_cost);
        let pair = |&other: &NodeId| Pair {
            place: Place { cost, key },
            later_key: self.keys[other as usize],
            nodes: [node, other],
        };
        found.partners.iter().map(pair).filter(|pair| Some(pair.later_key) > key).collect()
    }

    /// Forgets the scores that a merge, or its undoing, has changed. Each such pair has one of the
    /// two merged nodes in it, or a neighbour of each, so the smaller neighbourhood is enough.
    fn refresh(&mut self, now: &Overlay, removal: &Removal, anchor: NodeId) {
        let mut of_anchor = now.degree(anchor) as usize;
        if !now.contains(removal.node) {
            of_anchor -= removal.inherited.len();
        }
        let mut nodes = match of_anchor < removal.neighbours.len() {
            true => now.neighbours(anchor).filter(|other| removal.inherited.binary_search(other).is_err()).collect(),
            false => removal.neighbours.clone(),
        };
        nodes.extend([removal.node, anchor]);
        for node in nodes.into_iter().filter(|&node| now.contains(node)) {
            self.touched[node as usize] = true;
            self.queue_from(node, least_cost(now, &self.costs, node));
        }
    }

    fn candidate(&self, now: &Overlay, node: NodeId, anchor: NodeId) -> Candidate {
        let degree_sum = now.degree(node) + now.degree(anchor);
        let overlap = Overlap::from_degrees(degree_sum, now.common(node, anchor), now.has_edge(node, anchor));
        Candidate { node, anchor: Some(anchor), log_likelihood: self.logarithms.of(overlap, now.node_count() - 1) }
    }
}

impl Ranking for DmcRanking {
    fn best(&mut self, now: &Overlay, count: usize, control: &Control) -> Result<Vec<Candidate>> {
        let mut best = Shortlist::<Pair>::new(count);
        let mut passed = Vec::new();
        while let Some((&node, &Reverse(place))) = self.queue.peek()
            && place.cost < i64::MAX
            && best.to_beat().is_none_or(|last| place < last.place)
            && !control.is_cancelled()
        {
            let pairs = self.advance(now, node, place);
            passed.extend((!pairs.is_empty()).then_some((node, place)));
            pairs.into_iter().for_each(|pair| best.offer(pair));
        }
        // The pairs that were found are still there, so their nodes go back to them.
        for (node, place) in passed {
            self.queue.push_increase(node, Reverse(place));
        }
        control.check()?;
        let copy = usize::from(!self.ties.copy_is_earlier());
        Ok(best.into_sorted().map(|pair| self.candidate(now, pair.nodes[copy], pair.nodes[1 - copy])).collect())
    }

    fn score(&mut self, now: &Overlay, node: NodeId, anchor: Option<NodeId>) -> Result<Candidate> {
        Ok(self.candidate(now, node, required_anchor(now.graph(), node, anchor)?))
    }

    fn removed(&mut self, now: &Overlay, removal: &Removal) {
        let anchor = removal.heir.expect("a merge has an heir");
        let key = self.keys[anchor as usize];
        self.earlier.push((key, self.ties.draws()));
        self.keys[anchor as usize] = self.ties.force(self.keys[removal.node as usize], key);
        self.queue.remove(&removal.node);
        self.refresh(now, removal, anchor);
    }

    fn restored(&mut self, now: &Overlay, removal: &Removal) {
        let (anchor, (key, draws)) = removal.heir.zip(self.earlier.pop()).expect("a merge was made");
        self.keys[anchor as usize] = key;
        self.ties.rewind(draws);
        self.refresh(now, removal, anchor);
    }
}
