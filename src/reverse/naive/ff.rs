//! The paper's loop for FF: rate every node, and remove the best.

use std::cmp::Reverse;

use crate::base::error::Result;
use crate::graph::{Graph, NodeId};
use crate::history::Step;
use crate::model::ForestFire;
use crate::model::ff::ties::{Clock, Turn};
use crate::model::ff::{Remains, Thresholds};
use crate::reverse::stepper::Stepper;

pub(crate) struct NaiveFf {
    nodes: Vec<NodeId>,
    remains: Remains,
    clock: Clock,
    turns: Vec<Turn>,
}

impl NaiveFf {
    pub(crate) fn new(graph: &Graph, model: ForestFire, seed: u64, thresholds: Thresholds) -> Self {
        let remains = Remains::new(graph, model, seed, thresholds);
        let clock = Clock::new(seed);
        let turns = graph.nodes().map(|node| clock.draw(remains.rank(node))).collect();
        Self { nodes: graph.nodes().collect(), remains, clock, turns }
    }

    pub(crate) fn remove(&mut self, node: NodeId) {
        self.nodes.retain(|&other| other != node);
        self.remains.remove(node);
        self.clock.advance(self.turns[node as usize]);
        for other in self.remains.neighbours(node) {
            self.turns[other as usize] = self.clock.draw(self.remains.rank(other));
        }
    }
}

impl Stepper for NaiveFf {
    fn step(&mut self, remaining: usize) -> Result<Step> {
        let rated = self.nodes.iter().map(|&node| (node, self.remains.rate(node)));
        let (node, rating) = rated
            .max_by_key(|&(node, rating)| (rating.score, Reverse(self.turns[node as usize])))
            .expect("two nodes remain");

        self.remove(node);
        let log_likelihood = Some(rating.score.log_likelihood(remaining - 1));
        Ok(Step { arrival: remaining as u32, node, anchor: rating.anchor, log_likelihood })
    }
}
