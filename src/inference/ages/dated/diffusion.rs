//! Spreads known ages through the graph, as a weighted mean of those nearby.
//!
//! Let `A` be the adjacency matrix with each entry divided by the root of both degrees. Row `u` of
//! `S = I + A + ... + A^(r-1)` says where short walks from `u` go, and two nodes are near as far as
//! their rows point the same way. With that cosine as the weight, a lone known node counts as one
//! vote wherever it is, so it sways a small component no more than it should.

use rand::RngExt;
use rayon::prelude::*;

use super::passes::Passes;
use crate::base::error::Result;
use crate::base::random::stream;
use crate::graph::Graph;

/// Walks are followed for this many vectors at once, since reading the graph is most of the cost.
pub(super) const LANES: usize = 16;
pub(super) type Lanes = [f32; LANES];

/// The lengths of the rows are estimated from this many batches of random vectors.
const PROBE_BATCHES: usize = 4;

/// Nearness over walks of one length. Sums follow the graph's ids, which must not depend on a file.
pub(super) struct Diffusion<'a> {
    graph: &'a Graph,
    steps: usize,
    /// The inverse root of each degree.
    damping: Vec<f32>,
    /// The inverse length of each row of `S`.
    scales: Vec<f32>,
}

impl<'a> Diffusion<'a> {
    pub(super) fn new(graph: &'a Graph, steps: usize, seed: u64, passes: &Passes) -> Result<Self> {
        let damping = graph.nodes().map(|node| 1.0 / (graph.degree(node).max(1) as f32).sqrt()).collect();
        let mut diffusion = Self { graph, steps, damping, scales: Vec::new() };
        let random = &mut stream(seed, "diffusion probes");
        let mut squares = vec![0.0; graph.node_count()];
        for _ in 0..PROBE_BATCHES {
            let signs = |bits: u32| std::array::from_fn(|lane| if bits >> lane & 1 == 0 { 1.0 } else { -1.0 });
            let probes: Vec<Lanes> = graph.nodes().map(|_| signs(random.random())).collect();
            for (square, row) in squares.iter_mut().zip(diffusion.walk(&probes, passes)?) {
                *square += row.iter().map(|value| value * value).sum::<f32>() / (PROBE_BATCHES * LANES) as f32;
            }
        }
        // The diagonal of `S` is at least 1.
        diffusion.scales = squares.into_iter().map(|square: f32| 1.0 / square.max(1.0).sqrt()).collect();
        Ok(diffusion)
    }

    /// For each node, the sum of all nodes' values, each weighted by its nearness.
    pub(super) fn spread(&self, values: &[Lanes], passes: &Passes) -> Result<Vec<Lanes>> {
        let walked = self.walk(&self.walk(&scaled(values, &self.scales), passes)?, passes)?;
        Ok(scaled(&walked, &self.scales))
    }

    /// Multiplies by `S`, by Horner's rule.
    fn walk(&self, values: &[Lanes], passes: &Passes) -> Result<Vec<Lanes>> {
        let mut sums = values.to_vec();
        let mut damped = values.to_vec();
        for _ in 1..self.steps {
            passes.count(1)?;
            (&mut damped, &sums, &self.damping).into_par_iter().for_each(|(out, sum, by)| *out = sum.map(|x| x * by));
            sums.par_iter_mut().enumerate().with_min_len(1024).for_each(|(node, sum)| {
                let around = sum_over(self.graph.neighbours(node as u32), &damped);
                *sum = std::array::from_fn(|lane| values[node][lane] + self.damping[node] * around[lane]);
            });
        }
        Ok(sums)
    }
}

fn scaled(values: &[Lanes], scales: &[f32]) -> Vec<Lanes> {
    values.iter().zip(scales).map(|(lanes, scale)| lanes.map(|value| value * scale)).collect()
}

pub(super) fn sum_over(nodes: &[u32], values: &[Lanes]) -> Lanes {
    let mut sum = [0.0; LANES];
    for &node in nodes {
        sum.iter_mut().zip(&values[node as usize]).for_each(|(sum, value)| *sum += value);
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::control::Control;

    #[test]
    fn nearness_is_the_cosine_of_the_rows() {
        // On the path 0-1-2 with one step, the rows are (1, h, 0), (h, 1, h) and (0, h, 1), with h^2 = 1/2.
        let graph = Graph::from_edges(4, [(0, 1), (1, 2)]).unwrap();
        let mut values = vec![[0.0; LANES]; 4];
        values[0][0] = 1.0;
        let control = Control::new();
        let passes = &Passes::new(&control, 1);
        let nearness = |seed| Diffusion::new(&graph, 2, seed, passes).unwrap().spread(&values, passes).unwrap();
        for (node, expected) in [1.0, (2.0f32 / 3.0).sqrt(), 1.0 / 3.0, 0.0].into_iter().enumerate() {
            let found = (0..100).map(|seed| nearness(seed)[node][0]).sum::<f32>() / 100.0;
            assert!((found - expected).abs() < 0.04, "node {node}: {found}");
        }
    }
}
