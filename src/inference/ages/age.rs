//! Ages as shares of the final size, between 0 and 1.

use rayon::prelude::*;

use crate::graph::Graph;
use crate::inference::rounded;

/// A node's estimated age and the ends of its interval.
#[derive(Clone, Copy)]
pub(super) struct Age {
    pub(super) expected: f64,
    pub(super) interval: [f64; 2],
}

/// An age as an arrival.
pub(super) fn arrival(age: f64, graph: &Graph) -> f64 {
    let nodes = graph.node_count() as f64;
    rounded((age * nodes + 0.5).clamp(1.0, nodes), 3)
}

/// Evenly spread ages in the order of the scores. Of equal scores, the first is the older.
pub(super) fn shares_in_order(scores: &[f64]) -> Vec<f64> {
    let mut sorted: Vec<(f64, usize)> = scores.iter().copied().zip(0..).collect();
    sorted.par_sort_unstable_by(|x, y| x.0.total_cmp(&y.0).then(x.1.cmp(&y.1)));
    let mut shares = vec![0.0; scores.len()];
    for (rank, &(_, index)) in sorted.iter().enumerate() {
        shares[index] = (rank as f64 + 0.5) / scores.len() as f64;
    }
    shares
}
