//! Preferential attachment (section 2.3 of the paper).
//!
//! A new node links to older ones in proportion to their degrees, so the newest node is one of
//! least degree. The paper gives its arrival in a graph of `M` edges the probability
//!
//! ```text
//! product over the older nodes u of   d_u / M       if it links to u
//!                                     1 - d_u / M   if it does not
//! ```
//!
//! [`likelihood`] computes all of that, and [`score`] the part that tells candidates apart. [`turn`]
//! settles ties.

mod degrees;
mod likelihood;
pub(crate) mod score;
mod turn;

use std::fmt;

pub(crate) use degrees::SortedDegrees;
pub(crate) use likelihood::Likelihood;
use rand::RngExt;
pub(crate) use turn::Turn;

use super::{Growth, Scoring};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::random::Random;
use crate::graph::NodeId;

/// The parameters of preferential attachment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Pa {
    /// The edges that each new node brings. A reversal does not depend on it.
    pub k: u32,
    /// Whose formula scores a step.
    pub scoring: Scoring,
}

impl Default for Pa {
    fn default() -> Self {
        Self { k: 3, scoring: Scoring::Paper }
    }
}

impl fmt::Display for Pa {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "k={} scoring={}", self.k, self.scoring)
    }
}

impl Pa {
    pub(super) fn validate(&self) -> Result<()> {
        if self.k == 0 { Err(Error::parameter("k", "must be at least 1")) } else { Ok(()) }
    }

    /// The `M` that degrees are divided by, when a node arrives in a graph of this many edges.
    pub(crate) fn mass(&self, edges_before: usize) -> u64 {
        match self.scoring {
            Scoring::Paper => edges_before as u64,
            Scoring::Netarch => 2 * edges_before as u64,
        }
    }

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
            super::watch_growth(control, node as usize, nodes, edges.len())?;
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
