//! The likeliest newcomers under the forest fire.
//!
//! A node's score depends on its neighbours, the links among them and their degrees. A rating also
//! gives a ceiling, which holds through small changes in those degrees, and that is what is cached:
//! otherwise every step at a hub would have all the hub's neighbours rated again.
//!
//! **Invariant.** Every node is queued at no less than its score.

use std::cmp::Reverse;

use priority_queue::PriorityQueue;

use super::ranking::{Candidate, Hasher, Ranking, Shortlist};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::NodeId;
use crate::graph::overlay::{Overlay, Removal};
use crate::model::ForestFire;
use crate::model::ff::ties::{Clock, Turn};
use crate::model::ff::{Remains, Score, Shift, Thresholds};
use crate::reverse::resume::fire_score;

pub(super) struct FfRanking {
    remains: Remains,
    clock: Clock,
    turns: Vec<Turn>,
    /// For each removal, the clock and its neighbours' turns before it.
    earlier: Vec<(Clock, Vec<Turn>)>,
    queue: PriorityQueue<NodeId, (Score, Reverse<Turn>), Hasher>,
}

impl FfRanking {
    pub(super) fn new(now: &Overlay, model: ForestFire, seed: u64) -> Result<Self> {
        let graph = now.graph();
        model.check_graph(graph)?;
        let (remains, clock) = (Remains::new(graph, model, seed, Thresholds::default()), Clock::new(seed));
        let turns: Vec<Turn> = graph.nodes().map(|node| clock.draw(remains.rank(node))).collect();
        let queue = graph.nodes().map(|node| (node, (remains.bound(node), Reverse(turns[node as usize])))).collect();
        Ok(Self { remains, clock, turns, earlier: Vec::new(), queue })
    }

    fn enqueue(&mut self, node: NodeId, ceiling: Score) {
        self.queue.push(node, (ceiling, Reverse(self.turns[node as usize])));
    }

    fn queued_at(&self, node: NodeId) -> Score {
        self.queue.get_priority(&node).expect("the node remains").0
    }

    /// Forgets the ceilings, two hops away, that counted on a degree which has changed too much.
    fn refresh_around(&mut self, now: &Overlay, shifted: Vec<(NodeId, Shift)>) {
        for (neighbour, shift) in shifted {
            for node in now.neighbours(neighbour) {
                if shift >= self.remains.ceiling_ended_by(node) && !self.queued_at(node).is_in_pieces() {
                    self.enqueue(node, self.remains.bound(node));
                }
            }
        }
    }
}

fn candidate(now: &Overlay, node: NodeId, anchor: Option<NodeId>, score: Score) -> Candidate {
    Candidate { node, anchor, log_likelihood: score.log_likelihood(now.node_count() - 1) }
}

impl Ranking for FfRanking {
    fn best(&mut self, now: &Overlay, count: usize, control: &Control) -> Result<Vec<Candidate>> {
        let mut best = Shortlist::<(Reverse<Score>, Turn, NodeId, Option<NodeId>)>::new(count);
        let mut rated = Vec::new();
        while let Some((node, (_, Reverse(turn)))) = self.queue.pop_if(|_, &mut (cached, Reverse(turn))| {
            let may_beat = best.to_beat().is_none_or(|last| (Reverse(cached), turn) < (last.0, last.1));
            cached > Score::BARRED && may_beat && !control.is_cancelled()
        }) {
            let is_low = |bound| best.to_beat().is_some_and(|last| Reverse(bound) > last.0);
            match self.remains.rate_unless(node, is_low) {
                Ok(rating) => {
                    best.offer((Reverse(rating.score), turn, node, rating.anchor));
                    rated.push((node, rating.ceiling));
                }
                Err(screened) => rated.push((node, screened.ceiling)),
            }
        }
        rated.into_iter().for_each(|(node, ceiling)| self.enqueue(node, ceiling));
        control.check()?;
        Ok(best.into_sorted().map(|(Reverse(score), _, node, anchor)| candidate(now, node, anchor, score)).collect())
    }

    fn score(&mut self, now: &Overlay, node: NodeId, anchor: Option<NodeId>) -> Result<Candidate> {
        let (score, anchor) = fire_score(now.graph(), &mut self.remains, node, anchor)?;
        Ok(candidate(now, node, anchor, score))
    }

    fn removed(&mut self, now: &Overlay, removal: &Removal) {
        let turns = removal.neighbours.iter().map(|&neighbour| self.turns[neighbour as usize]).collect();
        self.earlier.push((self.clock.clone(), turns));
        self.clock.advance(self.turns[removal.node as usize]);
        self.queue.remove(&removal.node);
        let shifted = self.remains.bands_shifted_by(removal.node, Remains::remove);
        for &neighbour in &removal.neighbours {
            self.turns[neighbour as usize] = self.clock.draw(self.remains.rank(neighbour));
            let ceiling = self.queued_at(neighbour).still_in_pieces();
            self.enqueue(neighbour, ceiling.unwrap_or_else(|| self.remains.bound(neighbour)));
        }
        self.refresh_around(now, shifted);
    }

    fn restored(&mut self, now: &Overlay, removal: &Removal) {
        let (clock, turns) = self.earlier.pop().expect("a node was removed");
        self.clock = clock;
        let shifted = self.remains.bands_shifted_by(removal.node, Remains::restore);
        removal.neighbours.iter().zip(turns).for_each(|(&neighbour, turn)| self.turns[neighbour as usize] = turn);
        for &node in removal.neighbours.iter().chain([&removal.node]) {
            self.enqueue(node, self.remains.bound(node));
        }
        self.refresh_around(now, shifted);
    }
}
