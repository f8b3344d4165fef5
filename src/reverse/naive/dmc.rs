//! Algorithm 1 of the paper.

use crate::base::error::Result;
use crate::graph::{Graph, NodeId};
use crate::history::{Replay, Step};
use crate::model::Dmc;
use crate::model::dmc::Overlap;
use crate::model::dmc::ties::{Key, Ties};
use crate::reverse::stepper::Stepper;

pub(crate) struct NaiveDmc {
    model: Dmc,
    graph: Replay,
    ties: Ties,
    keys: Vec<Key>,
}

impl NaiveDmc {
    pub(crate) fn new(graph: &Graph, model: Dmc, (ties, keys): (Ties, Vec<Key>)) -> Self {
        Self { model, graph: Replay::new(graph), ties, keys }
    }

    fn overlap(&self, u: NodeId, v: NodeId) -> Overlap {
        let (of_u, of_v) = (self.graph.neighbours(u), self.graph.neighbours(v));
        let common = of_u.intersection(of_v).count();
        Overlap::from_degrees((of_u.len() + of_v.len()) as u32, common as u32, of_u.contains(&v))
    }
}

impl Stepper for NaiveDmc {
    fn step(&mut self, remaining: usize) -> Result<Step> {
        let costs = self.model.costs();
        let key = |node: NodeId| self.keys[node as usize];
        let nodes: Vec<NodeId> = self.graph.nodes().collect();
        let pairs = nodes.iter().flat_map(|&u| nodes.iter().map(move |&v| (u, v))).filter(|&(u, v)| key(u) < key(v));
        let (u, v) = pairs.min_by_key(|&(u, v)| (costs.of(self.overlap(u, v)), key(u), key(v))).expect("two remain");

        let log_likelihood = Some(self.model.logarithms().of(self.overlap(u, v), remaining - 1));
        let toss = self.ties.toss(key(u), key(v));
        let [copy, anchor] = self.ties.nodes(&toss);
        self.graph.remove(copy, Some(anchor));
        self.keys[anchor as usize] = toss.key;
        Ok(Step { arrival: remaining as u32, node: copy, anchor: Some(anchor), log_likelihood })
    }
}
