//! Looks for a node that is a likelier newcomer than the one a PA step removed.
//!
//! It scores every candidate afresh, in floating point and from its own copy of the formula.

use super::Judge;
use crate::base::error::Result;
use crate::graph::{Graph, NodeId};
use crate::history::{History, Replay, Step};
use crate::model::{Pa, Scoring};

/// Scores this close, per neighbour, are a tie: programs round their logarithms differently.
const TOLERANCE: f64 = 5e-10;

pub(super) fn judge(graph: &Graph, _history: &History, model: Pa) -> Result<Box<dyn Judge>> {
    Ok(Box::new(PaJudge { scoring: model.scoring, degrees: vec![0; graph.node_count()], present: Vec::new() }))
}

struct PaJudge {
    scoring: Scoring,
    /// A compact copy of the degrees at the last check; 0 for a node that was gone.
    degrees: Vec<u32>,
    present: Vec<NodeId>,
}

impl PaJudge {
    fn catch_up(&mut self, now: &Replay) {
        self.present.drain(..).for_each(|node| self.degrees[node as usize] = 0);
        self.present.extend(now.nodes());
        self.present.iter().for_each(|&node| self.degrees[node as usize] = now.degree(node) as u32);
    }

    fn degree(&self, node: NodeId) -> usize {
        self.degrees[node as usize] as usize
    }

    /// What a neighbour adds to a score, for each degree that occurs. One that is gone adds nothing.
    fn terms(&self, edges_before: usize) -> Vec<Option<f64>> {
        let mass = edges_before as f64 * if self.scoring == Scoring::Netarch { 2.0 } else { 1.0 };
        let mut terms = vec![Some(0.0)];
        for degree in self.present.iter().map(|&node| self.degree(node)) {
            terms.resize(terms.len().max(degree + 1), None);
            terms[degree].get_or_insert_with(|| libm::log((degree as f64 - 1.0) / (mass - degree as f64).max(1.0)));
        }
        terms
    }
}

impl Judge for PaJudge {
    fn objection(&mut self, graph: &Graph, now: &Replay, step: &Step) -> Option<String> {
        self.catch_up(now);
        let k = self.degree(step.node);
        if let Some(&lower) = self.present.iter().find(|&&node| self.degree(node) < k) {
            return Some(format!("it has degree {k}, and {:?} has only {}", graph.label(lower), self.degree(lower)));
        }
        let terms = self.terms(now.edge_count() - k);
        let score = |v: NodeId| graph.neighbours(v).iter().filter_map(|&u| terms[self.degree(u)]).sum::<f64>();
        let to_beat = score(step.node) + TOLERANCE * k as f64;
        let &rival = self.present.iter().find(|&&node| self.degree(node) == k && score(node) > to_beat)?;
        Some(format!("removing {:?} is more likely", graph.label(rival)))
    }
}
