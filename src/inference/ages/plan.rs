//! How many runs and replicas are worth their cost.

use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::Graph;
use crate::inference::mean;
use crate::inference::replica::{Recipe, Replica, Size};
use crate::model::{Model, ModelKind};

const USUAL_RUNS: u32 = 8;
/// The [`effort`] that the runs on the graph may take between them, unless two already pass it.
const ALL_RUNS: f64 = 500_000.0;

const REPLICA_SIZE: Size = Size { nodes: 4000, edges: 50_000 };
/// Replicas are grown until they have about this many nodes between them, or this many edges.
const ALL_REPLICAS: Size = Size { nodes: 30_000, edges: 400_000 };
const FEWEST_REPLICAS: usize = 6;
const MOST_REPLICAS: usize = 90;
/// The [`effort`] that the runs on a forest fire's replicas may take, or half a run on the graph if more.
const ALL_FIRES: f64 = 1_000_000.0;
const PILOTS: u64 = 4;

/// Whether the cost of a reversal grows much faster than the number of edges, as it does with the size of fires.
fn has_soaring_cost(model: Model) -> bool {
    match model.kind() {
        ModelKind::Dmc | ModelKind::Pa => false,
        ModelKind::Ff => true,
    }
}

/// Roughly what a reversal costs.
fn effort(model: Model, graph: &Graph) -> f64 {
    let (nodes, edges) = (graph.node_count() as f64, graph.edge_count() as f64);
    let density = edges / nodes;
    nodes + if has_soaring_cost(model) { edges * density * density } else { edges }
}

/// More runs help less and less, so a costly graph gets few.
pub(super) fn default_runs(model: Model, graph: &Graph) -> u32 {
    ((ALL_RUNS / effort(model, graph)) as u32).clamp(2, USUAL_RUNS)
}

/// The replicas to learn from.
#[derive(Debug, PartialEq)]
pub(super) struct Plan {
    pub(super) replicas: usize,
    pub(super) nodes: usize,
    pub(super) replica_runs: u32,
}

impl Plan {
    /// For a graph that gets this many `runs`.
    pub(super) fn new(recipe: Recipe, graph: &Graph, runs: u32, control: &Control) -> Result<Self> {
        let model = recipe.model;
        let replica_runs = runs.min(match model.kind() {
            ModelKind::Dmc => USUAL_RUNS,
            // These runs differ only in ties, so a few show what many would.
            ModelKind::Pa | ModelKind::Ff => 2,
        });
        let Size { mut nodes, edges } = Size::budget(graph, REPLICA_SIZE).reached_by(model, graph, control)?;
        let mut replicas = (ALL_REPLICAS.nodes / nodes).min(ALL_REPLICAS.edges / edges.max(1));
        if has_soaring_cost(model) {
            let allowed = ALL_FIRES.max(effort(model, graph) / 2.0) / f64::from(replica_runs);
            loop {
                let pilot = |seed| Ok(effort(model, &Replica { recipe, nodes, seed }.grow(control)?.0));
                let affordable = (allowed / mean((0..PILOTS).map(pilot).collect::<Result<Vec<_>>>()?)) as usize;
                if affordable >= FEWEST_REPLICAS {
                    replicas = replicas.min(affordable);
                    break;
                }
                nodes = nodes * 3 / 4;
            }
        }
        Ok(Self { replicas: replicas.clamp(FEWEST_REPLICAS, MOST_REPLICAS), nodes, replica_runs })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn large_fires_get_fewer_runs_and_smaller_replicas() {
        let plan = |burn| {
            let (recipe, control) = (Recipe { model: Model::forest_fire(burn), noise: 0.0 }, &Control::new());
            let (graph, _) = Replica { recipe, nodes: 1000, seed: 9 }.grow(control).unwrap();
            let runs = default_runs(recipe.model, &graph);
            (runs, Plan::new(recipe, &graph, runs, control).unwrap())
        };
        assert_eq!(plan(0.3), (8, Plan { replicas: 30, nodes: 1000, replica_runs: 2 }));
        let (runs, Plan { replicas, nodes, .. }) = plan(0.52);
        assert!(
            runs == 2 && replicas < 15 && (100..600).contains(&nodes),
            "{runs} runs, {replicas} replicas of {nodes}"
        );
    }
}
