//! The likeliest newcomers under PA.
//!
//! Nodes with the same neighbours have the same score, so the queue holds each set of neighbours
//! once. A score falls as the neighbours' degrees do, and rises slowly as the graph loses edges. So
//! it is cached as it would be with a few edges fewer.
//!
//! **Invariant.** Every node of a degree that has been the least is in the class of its neighbours,
//! and each class is queued at no less than its score.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Arc;

use hashbrown::HashMap;
use priority_queue::PriorityQueue;

use super::ranking::{Candidate, Hasher, Ranking, Shortlist};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::overlay::{Overlay, Removal};
use crate::graph::{NodeId, positions};
use crate::model::Pa;
use crate::model::pa::{Likelihood, Turn, score};
use crate::reverse::resume::refuse_anchor;

/// Cached scores last until one edge in this many has gone.
const EDGES_PER_SPARE: usize = if cfg!(any(test, fuzzing)) { 4 } else { 256 };

/// A set of neighbours, ascending.
type Class = Arc<[NodeId]>;
/// The least degree first, then the greatest score.
type Priority = (Reverse<usize>, i64);

pub(super) struct PaRanking {
    model: Pa,
    likelihood: Likelihood,
    ranks: Vec<u32>,
    turns: Vec<Turn>,
    /// The turns that removals have replaced, latest last.
    earlier: Vec<Turn>,
    /// Nodes of lower degree than this are in classes.
    classed_below: u32,
    class_of: Vec<Option<Class>>,
    members: HashMap<Class, BTreeSet<(Turn, NodeId)>>,
    queue: PriorityQueue<Class, Priority, Hasher>,
    /// The number of edges for which the queued scores were worked out.
    fewest_edges: usize,
}

fn score_of(now: &Overlay, model: Pa, neighbours: &[NodeId], edges: usize) -> i64 {
    let mass = model.mass(edges.saturating_sub(neighbours.len()));
    neighbours.iter().map(|&neighbour| score::term(now.degree(neighbour), mass)).sum()
}

impl PaRanking {
    pub(super) fn new(now: &Overlay, model: Pa, seed: u64) -> Self {
        let ranks = positions(&now.graph().seeded_order(seed));
        Self {
            model,
            likelihood: Likelihood::new(model, now.graph().nodes().map(|node| now.degree(node))),
            turns: ranks.iter().map(|&rank| Turn::new(rank, ranks.len(), ranks.len())).collect(),
            earlier: Vec::new(),
            classed_below: 0,
            class_of: vec![None; ranks.len()],
            members: HashMap::new(),
            queue: PriorityQueue::default(),
            fewest_edges: usize::MAX,
            ranks,
        }
    }

    fn enqueue(&mut self, now: &Overlay, class: Class) {
        let priority = (Reverse(class.len()), score_of(now, self.model, &class, self.fewest_edges));
        self.queue.push(class, priority);
    }

    /// Gives a node a turn, and moves it to the class that it now belongs in, if any.
    fn reclassify(&mut self, now: &Overlay, node: NodeId, turn: Turn) {
        let old_turn = std::mem::replace(&mut self.turns[node as usize], turn);
        if let Some(class) = self.class_of[node as usize].take()
            && let Some(members) = self.members.get_mut(&class)
            && members.remove(&(old_turn, node))
            && members.is_empty()
        {
            self.members.remove(&class);
            self.queue.remove(&class);
        }
        if now.contains(node) && now.degree(node) < self.classed_below {
            let entry = self.members.entry(now.neighbours(node).collect());
            let class = entry.key().clone();
            let members = entry.or_default();
            members.insert((turn, node));
            if members.len() == 1 {
                self.enqueue(now, class.clone());
            }
            self.class_of[node as usize] = Some(class);
        }
    }

    /// Makes the queue hold the nodes of least degree, at scores that suit the number of edges.
    fn prepare(&mut self, now: &Overlay) {
        let spare = now.edge_count() / EDGES_PER_SPARE;
        if now.edge_count().checked_sub(self.fewest_edges).is_none_or(|above| above > 2 * spare) {
            self.fewest_edges = now.edge_count() - spare;
            for (class, priority) in self.queue.iter_mut() {
                priority.1 = score_of(now, self.model, class, self.fewest_edges);
            }
        }
        if let Some((least, nodes)) = now.by_degree().next().filter(|&(least, _)| least >= self.classed_below) {
            self.classed_below = least + 1;
            nodes.iter().for_each(|node| self.reclassify(now, node, self.turns[node as usize]));
        }
    }

    fn candidate(&mut self, now: &Overlay, node: NodeId) -> Candidate {
        let degrees = || now.neighbours(node).map(|neighbour| now.degree(neighbour));
        let log_likelihood = self.likelihood.remove(degrees());
        self.likelihood.restore(degrees());
        Candidate { node, anchor: None, log_likelihood }
    }
}

impl Ranking for PaRanking {
    fn best(&mut self, now: &Overlay, count: usize, control: &Control) -> Result<Vec<Candidate>> {
        control.check()?;
        self.prepare(now);
        let least = Reverse(now.least_degree() as usize);
        let mut best = Shortlist::<(Reverse<i64>, Turn, NodeId)>::new(count);
        let mut seen = Vec::new();
        while let Some((class, _)) = self.queue.pop_if(|_, &mut (degree, cached)| {
            degree == least && best.to_beat().is_none_or(|&(Reverse(last), ..)| cached >= last)
        }) {
            let score = Reverse(score_of(now, self.model, &class, now.edge_count()));
            self.members[&class].iter().take(count).for_each(|&(turn, node)| best.offer((score, turn, node)));
            seen.push(class);
        }
        seen.into_iter().for_each(|class| self.enqueue(now, class));
        Ok(best.into_sorted().map(|(.., node)| self.candidate(now, node)).collect())
    }

    fn score(&mut self, now: &Overlay, node: NodeId, anchor: Option<NodeId>) -> Result<Candidate> {
        refuse_anchor(now.graph(), node, anchor)?;
        Ok(self.candidate(now, node))
    }

    /// Scores two hops away have only fallen, so they are left until they reach the front.
    fn removed(&mut self, now: &Overlay, removal: &Removal) {
        self.likelihood.remove(removal.neighbours.iter().map(|&neighbour| now.degree(neighbour) + 1));
        self.reclassify(now, removal.node, self.turns[removal.node as usize]);
        for &neighbour in &removal.neighbours {
            self.earlier.push(self.turns[neighbour as usize]);
            let turn = Turn::new(self.ranks[neighbour as usize], now.node_count(), self.ranks.len());
            self.reclassify(now, neighbour, turn);
        }
    }

    fn restored(&mut self, now: &Overlay, removal: &Removal) {
        self.likelihood.restore(removal.neighbours.iter().map(|&neighbour| now.degree(neighbour)));
        self.reclassify(now, removal.node, self.turns[removal.node as usize]);
        let turns = self.earlier.split_off(self.earlier.len() - removal.neighbours.len());
        removal.neighbours.iter().zip(turns).for_each(|(&neighbour, turn)| self.reclassify(now, neighbour, turn));

        let two_hops = removal.neighbours.iter().flat_map(|&neighbour| now.neighbours(neighbour));
        let mut risen: Vec<&Class> = two_hops.filter_map(|node| self.class_of[node as usize].as_ref()).collect();
        // The members of a class share one allocation.
        risen.sort_unstable_by_key(|class| class.as_ptr());
        risen.dedup_by_key(|class| class.as_ptr());
        for class in risen {
            self.queue
                .change_priority(class, (Reverse(class.len()), score_of(now, self.model, class, self.fewest_edges)));
        }
    }
}
