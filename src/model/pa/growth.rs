//! Preferential attachment, run forwards.

use rand::RngExt;

use super::{Likelihood, Pa};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::random::Random;
use crate::graph::NodeId;
use crate::model::growth::{Growth, watch_growth};

impl Pa {
    /// Grows from a clique of `k + 1` nodes; each later node links to `k` distinct nodes.
    pub(crate) fn grow(&self, nodes: usize, random: &mut Random, control: &Control) -> Result<Growth> {
        let mut edges: Vec<(NodeId, NodeId)> = Vec::new();
        let mut last_chosen_by = vec![0; nodes];
        for node in 0..nodes as NodeId {
            let earlier = edges.len();
            if node <= self.k {
                edges.extend((0..node).map(|other| (node, other)));
            }
            while node > self.k && edges.len() < earlier + self.k as usize {
                // A random end of a random edge is a node in proportion to its degree.
                let (u, v) = edges[random.random_range(0..earlier as u64) as usize];
                let chosen = if random.random() { u } else { v };
                if std::mem::replace(&mut last_chosen_by[chosen as usize], node) != node {
                    edges.push((node, chosen));
                }
            }
            watch_growth(control, node as usize, nodes, edges.len())?;
        }
        let log_likelihoods = self.log_likelihoods(nodes, &edges);
        Ok(Growth { edges, anchors: vec![None; nodes], log_likelihoods })
    }

    /// Undoes a growth, in which every node but the first brought a run of `(new, old)` edges.
    fn log_likelihoods(&self, nodes: usize, edges: &[(NodeId, NodeId)]) -> Vec<Option<f64>> {
        let mut degrees = vec![0; nodes];
        for &(new, old) in edges {
            degrees[new as usize] += 1;
            degrees[old as usize] += 1;
        }
        let mut likelihood = Likelihood::new(*self, degrees.iter().copied());
        let mut log_likelihoods = vec![None; nodes];
        for brought in edges.chunk_by(|x, y| x.0 == y.0).rev() {
            let linked = brought.iter().map(|&(_, old)| degrees[old as usize]);
            log_likelihoods[brought[0].0 as usize] = Some(likelihood.remove(linked));
            brought.iter().for_each(|&(_, old)| degrees[old as usize] -= 1);
        }
        log_likelihoods
    }
}
