//! Section 2.3 of the paper: of the nodes of least degree, remove the one with the best score.

use std::cmp::Reverse;

use crate::base::error::Result;
use crate::graph::{Graph, NodeId, positions};
use crate::history::{Replay, Step};
use crate::model::Pa;
use crate::model::pa::{Likelihood, Turn, score};
use crate::reverse::stepper::Stepper;

pub(crate) struct NaivePa {
    model: Pa,
    graph: Replay,
    ranks: Vec<u32>,
    turns: Vec<Turn>,
    likelihood: Likelihood,
}

impl NaivePa {
    pub(crate) fn new(graph: &Graph, model: Pa, seed: u64) -> Self {
        let likelihood = Likelihood::new(model, graph.nodes().map(|node| graph.degree(node) as u32));
        let ranks = positions(&graph.seeded_order(seed));
        let turns = ranks.iter().map(|&rank| Turn::new(rank, ranks.len(), ranks.len())).collect();
        Self { model, graph: Replay::new(graph), ranks, turns, likelihood }
    }

    /// Removes any node, and returns the log-likelihood of its arrival.
    pub(crate) fn remove(&mut self, node: NodeId) -> f64 {
        let graph = &self.graph;
        let log_likelihood = self.likelihood.remove(graph.neighbours(node).iter().map(|&u| graph.degree(u) as u32));
        for &u in graph.neighbours(node) {
            self.turns[u as usize] = Turn::new(self.ranks[u as usize], graph.node_count() - 1, self.ranks.len());
        }
        self.graph.remove(node, None);
        log_likelihood
    }
}

impl Stepper for NaivePa {
    fn step(&mut self, remaining: usize) -> Result<Step> {
        let graph = &self.graph;
        let neighbour_degrees = |v: NodeId| graph.neighbours(v).iter().map(|&u| graph.degree(u) as u32);

        let k = graph.nodes().map(|v| graph.degree(v)).min().expect("two nodes remain");
        let mass = self.model.mass(graph.edge_count() - k);
        let score = |v: NodeId| neighbour_degrees(v).map(|degree| score::term(degree, mass)).sum::<i64>();
        let candidates = graph.nodes().filter(|&v| graph.degree(v) == k);
        let node = candidates.max_by_key(|&v| (score(v), Reverse(self.turns[v as usize]))).expect("one has degree k");

        let log_likelihood = Some(self.remove(node));
        Ok(Step { arrival: remaining as u32, node, anchor: None, log_likelihood })
    }
}
