//! How many runs and twins are worth their cost.

use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::Graph;
use crate::inference::mean;
use crate::inference::twin::{Recipe, Size, Twin};
use crate::model::{Model, ModelKind};

const USUAL_RUNS: u32 = 8;
/// The [`effort`] that the runs on the graph may take between them, unless two already pass it.
const ALL_RUNS: f64 = 500_000.0;

const TWIN_SIZE: Size = Size { nodes: 4000, edges: 50_000 };
/// Twins are grown until they have about this many nodes between them, or this many edges.
const ALL_TWINS: Size = Size { nodes: 30_000, edges: 400_000 };
const FEWEST_TWINS: usize = 6;
const MOST_TWINS: usize = 90;
/// The [`effort`] that the runs on a forest fire's twins may take, or half a run on the graph if more.
const ALL_FIRES: f64 = 1_000_000.0;
const PILOTS: u64 = 4;

/// Roughly what a reversal costs. Under the forest fire that soars with the size of the fires.
fn effort(model: Model, graph: &Graph) -> f64 {
    let (nodes, edges) = (graph.node_count() as f64, graph.edge_count() as f64);
    let density = edges / nodes;
    nodes + if model.kind() == ModelKind::Ff { edges * density * density } else { edges }
}

/// More runs help less and less, so a costly graph gets few.
pub(super) fn default_runs(model: Model, graph: &Graph) -> u32 {
    ((ALL_RUNS / effort(model, graph)) as u32).clamp(2, USUAL_RUNS)
}

/// The twins to learn from.
#[derive(Debug, PartialEq)]
pub(super) struct Plan {
    pub(super) twins: usize,
    pub(super) nodes: usize,
    pub(super) twin_runs: u32,
}

impl Plan {
    /// For a graph that gets this many `runs`.
    pub(super) fn new(recipe: Recipe, graph: &Graph, runs: u32, control: &Control) -> Result<Self> {
        let model = recipe.model;
        // Other models' runs differ only in ties, so a few show what many would.
        let twin_runs = runs.min(if model.kind() == ModelKind::Dmc { USUAL_RUNS } else { 2 });
        let Size { mut nodes, edges } = Size::budget(graph, TWIN_SIZE).reached_by(model, graph, control)?;
        let mut twins = (ALL_TWINS.nodes / nodes).min(ALL_TWINS.edges / edges.max(1));
        if model.kind() == ModelKind::Ff {
            let allowed = ALL_FIRES.max(effort(model, graph) / 2.0) / f64::from(twin_runs);
            loop {
                let pilot = |seed| Ok(effort(model, &Twin { recipe, nodes, seed }.grow(control)?.0));
                let affordable = (allowed / mean((0..PILOTS).map(pilot).collect::<Result<Vec<_>>>()?)) as usize;
                if affordable >= FEWEST_TWINS {
                    twins = twins.min(affordable);
                    break;
                }
                nodes = nodes * 3 / 4;
            }
        }
        Ok(Self { twins: twins.clamp(FEWEST_TWINS, MOST_TWINS), nodes, twin_runs })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn large_fires_get_fewer_runs_and_smaller_twins() {
        let plan = |burn| {
            let (recipe, control) = (Recipe { model: Model::forest_fire(burn), noise: 0.0 }, &Control::new());
            let (graph, _) = Twin { recipe, nodes: 1000, seed: 9 }.grow(control).unwrap();
            let runs = default_runs(recipe.model, &graph);
            (runs, Plan::new(recipe, &graph, runs, control).unwrap())
        };
        assert_eq!(plan(0.3), (8, Plan { twins: 30, nodes: 1000, twin_runs: 2 }));
        let (runs, Plan { twins, nodes, .. }) = plan(0.52);
        assert!(runs == 2 && twins < 15 && (100..600).contains(&nodes), "{runs} runs, {twins} twins of {nodes}");
    }
}
