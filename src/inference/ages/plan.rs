//! How many runs, sweeps and replicas are worth their cost.

use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::Graph;
use crate::inference::mean;
use crate::inference::replica::{Recipe, Replica, Size};
use crate::inference::work::Runs;
use crate::model::{Model, ModelKind};

const USUAL_RUNS: u32 = 8;
/// The [`effort`] that the runs on the graph may take between them, unless two already pass it.
const ALL_RUNS: f64 = 500_000.0;

const MOST_SWEEPS: usize = 6;
/// The [`sweep_effort`] that one run on the graph may take, that they all may, and that those on replicas may.
const ONE_CHAIN: usize = 700_000;
const ALL_CHAINS: usize = 1_000_000;
const ALL_REPLICA_CHAINS: usize = 900_000;
/// So many replicas share that, unless they are small enough to be more, up to the second number.
const SWEPT_REPLICAS: [usize; 2] = [9, 18];

/// Runs differ only by chance, so a few show what many would.
const REPLICA_RUNS: u32 = 2;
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

/// Roughly what a sweep of the sampler costs.
fn sweep_effort(size: Size) -> usize {
    size.edges + 16 * size.nodes
}

/// The runs on the graph, unless their number is `given`. More help less and less, so a costly graph
/// gets few. Sweeps are not spent on a model that does not fit, whose likelihood says little.
pub(super) fn runs(model: Model, graph: &Graph, fits: bool, given: Option<u32>) -> Runs {
    // Each neighbour of a hub reads the hub's list when it is moved.
    let hub = graph.nodes().map(|node| graph.degree(node)).max().unwrap_or(0);
    let sweep =
        sweep_effort(Size { nodes: graph.node_count(), edges: graph.edge_count() }) + hub.saturating_mul(hub) / 400;
    let sweeps = if model.kind().merges() && fits { (ONE_CHAIN / sweep.max(1)).min(MOST_SWEEPS) } else { 0 };
    let affordable = ((ALL_RUNS / effort(model, graph)) as usize).min(ALL_CHAINS / (sweeps * sweep).max(1));
    Runs { count: given.unwrap_or((affordable as u32).clamp(2, USUAL_RUNS)), sweeps: sweeps as u32 }
}

/// The replicas to learn from.
#[derive(Debug, PartialEq)]
pub(super) struct Plan {
    pub(super) replicas: usize,
    pub(super) nodes: usize,
    pub(super) replica_runs: Runs,
}

impl Plan {
    /// For a graph that gets these `runs`.
    pub(super) fn new(recipe: Recipe, graph: &Graph, runs: Runs, control: &Control) -> Result<Self> {
        let model = recipe.model;
        let replica_runs = Runs { count: runs.count.min(REPLICA_RUNS), ..runs };
        let Size { mut nodes, edges } = Size::budget(graph, REPLICA_SIZE).reached_by(model, graph, control)?;
        let mut replicas = (ALL_REPLICAS.nodes / nodes).min(ALL_REPLICAS.edges / edges.max(1));
        if runs.sweeps > 0 {
            let [fewest, most] = SWEPT_REPLICAS;
            let allowed = ALL_REPLICA_CHAINS / (REPLICA_RUNS * runs.sweeps) as usize;
            let each = sweep_effort(Size { nodes, edges });
            replicas = replicas.min((allowed / each).clamp(fewest, most));
            // Edges fall at least as fast as nodes do.
            nodes = nodes.min(nodes * allowed / (replicas.max(FEWEST_REPLICAS) * each));
        }
        if has_soaring_cost(model) {
            let allowed = ALL_FIRES.max(effort(model, graph) / 2.0) / f64::from(replica_runs.count);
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
    fn sweeps_go_to_graphs_that_fit_and_can_afford_them() {
        let path = |nodes: u32| Graph::from_edges(nodes as usize, (1..nodes).map(|node| (node - 1, node))).unwrap();
        let sweeps = |graph: &Graph, fits| runs(Model::default(), graph, fits, None).sweeps;
        assert_eq!([100, 20_000, 50_000].map(|nodes| sweeps(&path(nodes), true)), [6, 2, 0]);
        assert_eq!(sweeps(&path(100), false), 0);
        assert_eq!(sweeps(&Graph::from_edges(20_000, (1..20_000).map(|node| (0, node))).unwrap(), true), 0);
    }

    #[test]
    fn large_fires_get_fewer_runs_and_smaller_replicas() {
        let plan = |burn| {
            let (recipe, control) = (Recipe { model: Model::forest_fire(burn), noise: 0.0 }, &Control::new());
            let (graph, _) = Replica { recipe, nodes: 1000, seed: 9 }.grow(control).unwrap();
            let runs = runs(recipe.model, &graph, true, None);
            (runs.count, Plan::new(recipe, &graph, runs, control).unwrap())
        };
        assert_eq!(plan(0.3), (8, Plan { replicas: 30, nodes: 1000, replica_runs: Runs { count: 2, sweeps: 0 } }));
        let (runs, Plan { replicas, nodes, .. }) = plan(0.52);
        assert!(
            runs == 2 && replicas < 15 && (100..600).contains(&nodes),
            "{runs} runs, {replicas} replicas of {nodes}"
        );
    }
}
