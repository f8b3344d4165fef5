//! Carries graphs and histories into the sampler's terms, and trees back.

use super::ranked::{Branch, RankedTree};
use crate::base::error::{Error, Result};
use crate::graph::{Graph, NodeId, positions};
use crate::history::merging::Merging;
use crate::history::{History, Step};
use crate::model::Dmc;

/// A graph's nodes as the leaves of a tree. They are numbered in their seeded order, so that nothing
/// depends on the order of a file's lines.
pub(in crate::inference) struct Leaves<'a> {
    graph: &'a Graph,
    nodes: Vec<NodeId>,
    leaves: Vec<Branch>,
}

impl<'a> Leaves<'a> {
    pub(in crate::inference) fn new(graph: &'a Graph, seed: u64) -> Self {
        let nodes = graph.seeded_order(seed);
        Self { graph, leaves: positions(&nodes), nodes }
    }

    /// In no particular order.
    pub(in crate::inference) fn edges(&self) -> Vec<[Branch; 2]> {
        self.graph.edges().map(|(u, v)| [u, v].map(|node| self.leaves[node as usize])).collect()
    }

    pub(in crate::inference) fn tree_of(&self, history: &History) -> Result<RankedTree> {
        let history = history.aligned_to(self.graph)?;
        let unfit = |why: String| Error::Data(format!("the history cannot be refined: {why}"));
        if history.stopped_at() > 1 {
            return Err(unfit(format!("it stops at {} nodes, so finish the reversal first", history.stopped_at())));
        }
        let duplication = |step: &Step| match step.anchor {
            Some(anchor) => Ok([step.node, anchor].map(|node| self.leaves[node as usize])),
            None => Err(unfit(format!("node {:?} has no anchor", history.label(step.node)))),
        };
        let duplications = history.steps().iter().skip(1).rev().map(duplication).collect::<Result<Vec<_>>>()?;
        Ok(RankedTree::from_duplications(self.nodes.len(), duplications.into_iter()))
    }

    /// The steps of a tree, oldest first. The model cannot tell a copy from its anchor, so at each
    /// split the anchor is whichever has the earlier of `arrivals`, which are by leaf.
    pub(in crate::inference) fn steps_of(&self, tree: &RankedTree, arrivals: &[f64], model: Dmc) -> Vec<Step> {
        let (mut network, logarithms) = (Merging::new(self.graph), model.logarithms());
        let mut steps = Vec::with_capacity(self.nodes.len());
        let founders = tree.fold(
            |leaf| leaf as usize,
            |a, b| {
                let (older, newer) = if (arrivals[a], a) < (arrivals[b], b) { (a, b) } else { (b, a) };
                let (anchor, node, arrival) = (self.nodes[older], self.nodes[newer], self.nodes.len() - steps.len());
                let log_likelihood = Some(logarithms.of(network.merge(node, anchor), arrival - 1));
                steps.push(Step { arrival: arrival as u32, node, anchor: Some(anchor), log_likelihood });
                older
            },
        );
        let first = self.nodes[founders[founders.len() - 1]];
        steps.push(Step { arrival: 1, node: first, anchor: None, log_likelihood: None });
        steps.reverse();
        steps
    }
}
