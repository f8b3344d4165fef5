//! Replicas: graphs grown to resemble the user's, and small enough to grow by the dozen.

use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::Graph;
use crate::history::{GrowOptions, History, grow};
use crate::model::Model;

/// A way to make graphs: grow by a model, then replace a share of the edges by random ones.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Recipe {
    pub(super) model: Model,
    pub(super) noise: f64,
}

/// One graph made by a recipe. Under one seed, a smaller replica is the ancestor of a larger.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Replica {
    pub(super) recipe: Recipe,
    pub(super) nodes: usize,
    pub(super) seed: u64,
}

impl Replica {
    pub(super) fn grow(&self, control: &Control) -> Result<(Graph, History)> {
        let Recipe { model, noise } = self.recipe;
        grow(&GrowOptions {
            noise,
            seed: self.seed,
            control: control.silenced(),
            ..GrowOptions::new(model, self.nodes)
        })
    }
}

/// The size of a replica.
#[derive(Clone, Copy, Debug)]
pub(super) struct Size {
    pub(super) nodes: usize,
    pub(super) edges: usize,
}

impl Size {
    /// The most that a replica of `graph` should have: at least `floor`, and a small share of a large graph.
    pub(super) fn budget(graph: &Graph, floor: Self) -> Self {
        const SHARE: usize = 64;
        let nodes = floor.nodes.max(graph.node_count() / SHARE).min(graph.node_count());
        Self { nodes, edges: floor.edges.max(graph.edge_count() / SHARE) }
    }

    /// The largest size within this budget that `model` reaches, roughly.
    ///
    /// Some parameters give nearly every pair an edge, so small pilot graphs are grown, and the
    /// power law between the last two is followed.
    pub(super) fn reached_by(self, model: Model, graph: &Graph, control: &Control) -> Result<Self> {
        if let Some(k) = model.edges_per_node() {
            // A replica must dwarf the clique that it starts from, even beyond the budget. But a `k`
            // that was given may be absurd, so it never gets much more than the graph's own edges.
            let (k, ceiling) = (k as usize, 2 * self.edges.max(graph.edge_count()));
            let affordable = (ceiling / k).max(ceiling.isqrt());
            let nodes = (self.edges / k).max(k.saturating_mul(16)).min(affordable).min(self.nodes);
            return Ok(Self { nodes, edges: nodes * k.min(nodes) });
        }
        let edges_at = |nodes: usize| -> Result<f64> {
            let pilot = |seed| Replica { recipe: Recipe { model, noise: 0.0 }, nodes, seed }.grow(control);
            Ok((pilot(0)?.0.edge_count() + pilot(1)?.0.edge_count() + 1) as f64 / 2.0)
        };
        let mut nodes = self.nodes.min(64);
        let (mut edges, mut exponent) = (edges_at(nodes)?, 2.0);
        while 4 * nodes < self.nodes && 8.0 * edges < self.edges as f64 {
            nodes *= 2;
            let before = std::mem::replace(&mut edges, edges_at(nodes)?);
            exponent = libm::log2(edges / before).clamp(1.0, 2.0);
        }
        let affordable = nodes as f64 * libm::pow(self.edges as f64 / edges, 1.0 / exponent);
        let reached = (affordable as usize).min(self.nodes);
        Ok(Self { nodes: reached, edges: (edges * libm::pow(reached as f64 / nodes as f64, exponent)) as usize })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_replica_passes_its_budget_only_as_far_as_the_graph_warrants() {
        let (graph, _) = grow(&GrowOptions::new(Model::pa(20), 1000)).unwrap();
        let budget = Size { nodes: 1000, edges: 2000 };
        let reached = |k| budget.reached_by(Model::pa(k), &graph, &Control::new()).unwrap();
        assert_eq!([4, 20].map(|k| reached(k).nodes), [500, 320]);
        for k in [100, 900, u32::MAX] {
            assert!(reached(k).nodes > 100 && reached(k).edges <= 2 * graph.edge_count(), "{:?}", reached(k));
        }
    }
}
