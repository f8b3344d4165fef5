//! Checks the fast PA engine against the naive one, and counts its work.

use rand::RngExt;

use crate::base::random::{Random, stream};
use crate::graph::{Graph, NodeId};
use crate::model::{Model, Pa, Scoring};
pub use crate::reverse::pa::queue::Queue;
use crate::reverse::pa::{FastPa, Tuning};
use crate::reverse::stepper::Stepper;
use crate::reverse::{Engine, ReverseOptions};
use crate::verify::VerifyOptions;

/// Reads a scoring, thresholds, a seed and a graph from `bytes`, and panics unless both engines
/// take the same steps, the fast one keeps its invariants, and the verifier accepts the steps.
pub fn fuzz(bytes: &[u8]) {
    let Some((&[flags, table, seed, size], recipe)) = bytes.split_first_chunk() else { return };
    let scoring = if flags & 1 == 0 { Scoring::Paper } else { Scoring::Netarch };
    check(&graph_from(1 + NodeId::from(size % 96), recipe), scoring, seed.into(), tuning_from([flags, table]));
}

/// Thresholds low enough for small graphs to reach every path.
fn tuning_from([flags, table]: [u8; 2]) -> Tuning {
    Tuning {
        smallest_bundle: 2 + usize::from(flags >> 1 & 3),
        sorted_size: 1 << (flags >> 3 & 3),
        review_rescores_per_node: usize::from(table & 3),
        table_rescores_per_step: usize::from(table >> 2 & 7),
        table_cells_per_rescore: 1 << (table >> 5),
    }
}

/// Each three bytes add an edge, a fan, a band or a copy of a node's edges. The last three make
/// the ties that single edges rarely would.
fn graph_from(nodes: NodeId, recipe: &[u8]) -> Graph {
    let mut edges: Vec<(NodeId, NodeId)> = Vec::new();
    for &[kind, u, v] in recipe.as_chunks().0.iter().take(200) {
        let [kind, u, v] = [kind, u, v].map(NodeId::from);
        let (u, v, span) = (u % nodes, v % nodes, 0..=kind / 4);
        match kind % 4 {
            0 => edges.push((u, v)),
            1 => edges.extend(span.map(|step| (u, (v + step) % nodes))),
            2 => edges.extend(span.map(|step| ((u + step) % nodes, (v + step) % nodes))),
            _ => {
                let copied = edges.iter().filter(|edge| edge.0 == u || edge.1 == u).take(nodes as usize);
                edges.extend(copied.map(|&(x, y)| (v, if x == u { y } else { x })).collect::<Vec<_>>());
            }
        }
    }
    Graph::from_edges(nodes as usize, edges).expect("every id is below the node count")
}

fn check(graph: &Graph, scoring: Scoring, seed: u64, tuning: Tuning) {
    let model = Pa { scoring, ..Pa::default() };
    let options = ReverseOptions { engine: Engine::Naive, seed, ..ReverseOptions::new(Model::Pa(model)) };
    let naive = crate::reverse::reverse(graph, &options).expect("the options are valid");
    let mut fast = FastPa::new(graph, model, seed, tuning);
    for expected in naive.steps()[1..].iter().rev() {
        fast.check_invariants(graph);
        assert_eq!(&fast.step(expected.arrival as usize).expect("a step cannot fail"), expected);
    }
    let verdict = crate::verify::verify(graph, &naive, &VerifyOptions::default()).expect("the history is this graph's");
    assert_eq!(verdict.violation, None);
}

/// Reverses `graph` on the fast engine, and returns the scores, the entries bundled and the table
/// cells, each per step.
pub fn work_per_step(graph: &Graph) -> [f64; 3] {
    let mut fast = FastPa::new(graph, Pa::default(), 0, Tuning::default());
    for remaining in (2..=graph.node_count()).rev() {
        fast.step(remaining).expect("a step cannot fail");
    }
    let work = fast.work();
    [work.scores, work.bundled, work.cells].map(|count| count as f64 / (graph.node_count() - 1) as f64)
}

/// Graphs of at least 100 nodes that are nearly all ties, each with its name.
pub fn tied_shapes(nodes: NodeId) -> impl Iterator<Item = (&'static str, Graph)> {
    type Links = fn(NodeId, NodeId, &mut Random) -> Vec<NodeId>;
    fn among(hubs: NodeId, draws: usize, random: &mut Random) -> Vec<NodeId> {
        (0..draws).map(|_| random.random_range(0..hubs)).collect()
    }
    let shapes: [(&str, Links); 9] = [
        ("no edges", |_, _, _| vec![]),
        ("star", |_, _, _| vec![0]),
        ("two hubs", |_, _, _| vec![0, 1]),
        ("1 of 10 hubs", |_, _, random| among(10, 1, random)),
        ("3 of 10 hubs", |_, _, random| among(10, 3, random)),
        ("any of 10 hubs", |_, _, random| (0..10).filter(|_| random.random()).collect()),
        ("hub over stars", |node, nodes, _| vec![0, 1 + node % (nodes / 32)]),
        ("wheel", |node, nodes, _| vec![0, 1 + node % (nodes - 1)]),
        ("torus", |node, nodes, _| vec![(node + 1) % nodes, (node + nodes.isqrt()) % nodes]),
    ];
    shapes.into_iter().map(move |(name, links)| {
        let mut random = stream(0, name);
        let edges = (0..nodes).flat_map(|u| links(u, nodes, &mut random).into_iter().map(move |v| (u, v)));
        (name, Graph::from_edges(nodes as usize, edges).expect("every id is below the node count"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::history::GrowOptions;

    #[test]
    fn engines_agree_on_the_corpus() {
        crate::internals::replay_corpus("pa", fuzz);
    }

    #[test]
    fn engines_agree_on_random_recipes() {
        let mut random = stream(1, "pa recipes");
        for _ in 0..3000 {
            let bytes: Vec<u8> = (0..random.random_range(4..90)).map(|_| random.random()).collect();
            fuzz(&bytes);
        }
    }

    #[test]
    fn engines_agree_on_shapes_and_grown_graphs_under_any_thresholds() {
        let models = [Model::pa(1), Model::pa(3), Model::dmc(0.3, 0.7), Model::forest_fire(0.35)];
        let grown = models.map(|model| crate::history::grow(&GrowOptions::new(model, 400)).unwrap().0);
        let mut random = stream(1, "pa thresholds");
        for graph in tied_shapes(400).map(|(_, graph)| graph).chain(grown) {
            for scoring in [Scoring::Paper, Scoring::Netarch] {
                check(&graph, scoring, 0, Tuning::default());
                (1..5).for_each(|seed| check(&graph, scoring, seed, tuning_from(random.random())));
            }
        }
    }

    #[test]
    fn ties_cost_a_few_scores_a_step() {
        for (name, graph) in tied_shapes(20_000) {
            let [scores, _, cells] = work_per_step(&graph);
            assert!(scores < 12.0 && cells < 1500.0, "{name}: {scores} scores and {cells} cells a step");
        }
    }
}
