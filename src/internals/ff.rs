//! Fuzzing and benchmarking the forest-fire engine.

use crate::base::control::Control;
use crate::graph::{Graph, NodeId};
use crate::model::ForestFire;
use crate::model::ff::Remains;
pub use crate::model::ff::{LargeFires, Thresholds};
use crate::reverse::ff::FastFf;
pub use crate::reverse::ff::{Counts, Tournament};
use crate::reverse::naive::ff::NaiveFf;
use crate::reverse::stepper::Stepper;

/// Reads a model, thresholds, a seed and a graph from `bytes`, and panics if the engines differ
/// or the fast one breaks an invariant.
pub fn fuzz(bytes: &[u8]) {
    const BURNS: [f64; 8] = [0.2, 0.3, 0.5, 0.05, 0.45, 0.8, 1e-30, 1.0 - f64::EPSILON];
    let Some((&[burns, method, limits, seed, size], shapes)) = bytes.split_first_chunk() else { return };
    let field = |byte: u8, shift: u8, bits: u8| usize::from(byte >> shift & ((1 << bits) - 1));
    let model = ForestFire {
        burn: BURNS[field(burns, 0, 3)],
        back_burn: (field(burns, 6, 2) == 0).then_some(BURNS[field(burns, 3, 3)]),
        simulations: (field(method, 0, 3) == 0).then_some(1 + field(method, 3, 3) as u32),
    };
    let thresholds = Thresholds {
        exact: [1, 2, 3, 5][field(limits, 0, 2)],
        sampled: [0, 4, 7, 64][field(limits, 2, 2)],
        simulated: [3, 64][field(method, 6, 1)],
        effort: [1, 12][field(method, 7, 1)],
        in_trees: [16, 2, 3, 6][field(limits, 6, 2)],
        band_bits: 1 + field(limits, 4, 2) as u32,
        large_fires: if seed % 8 == 7 { LargeFires::Swept } else { LargeFires::MeanField },
    };
    assert_engines_agree(&graph_from(2 + NodeId::from(size) % 30, shapes), model, seed.into(), thresholds);
}

/// Each three bytes add an edge, or one of the shapes that the fast engine treats specially.
fn graph_from(nodes: NodeId, shapes: &[u8]) -> Graph {
    let mut arcs: Vec<(NodeId, NodeId)> = Vec::new();
    for &[shape, one, other] in shapes.as_chunks().0.iter().take(100) {
        let (one, other) = (NodeId::from(one) % nodes, NodeId::from(other) % nodes);
        let run = (other..nodes).take(2 + usize::from(shape >> 4));
        match shape % 16 {
            0 | 1 => arcs.extend(run.map(|leaf| (leaf, one))),
            2 => arcs.extend(run.take(9).flat_map(|newer| (other..newer).map(move |older| (newer, older)))),
            3 => arcs.extend(run.step_by(2).map(|node| (node, (node + 1) % nodes))),
            4 | 5 => {
                let copied = arcs.iter().filter(|arc| arc.0 == one).map(|arc| (other, arc.1));
                arcs.extend(copied.collect::<Vec<_>>());
                arcs.sort_unstable();
                arcs.dedup();
            }
            _ => arcs.push((one, other)),
        }
    }
    Graph::from_arcs(nodes as usize, arcs).expect("the ids are in range")
}

fn assert_engines_agree(graph: &Graph, model: ForestFire, seed: u64, thresholds: Thresholds) {
    let mut fast = FastFf::new(graph, model, seed, thresholds, Control::new());
    let mut naive = NaiveFf::new(graph, model, seed, thresholds);
    let mut remains = Remains::new(graph, model, seed, thresholds);
    let mut done = Some(0.0);
    let mut present: Vec<NodeId> = graph.nodes().collect();
    for remaining in (2..=graph.node_count()).rev() {
        let step = fast.step(remaining).unwrap();
        assert_eq!(step, naive.step(remaining).unwrap(), "{model}, seed {seed}, {thresholds:?}");
        assert!(step.log_likelihood.is_some_and(|log_likelihood| log_likelihood <= 0.0));
        assert!(done <= fast.work_done() && fast.work_done() < Some(1.0 + 1e-9));
        done = fast.work_done();
        remains.remove(step.node);
        present.retain(|&node| node != step.node);
        fast.check_invariants(&mut remains, &present);
    }
}

/// The work that the fast engine does to reverse `graph` with seed 0.
pub fn counts(graph: &Graph, model: ForestFire, thresholds: Thresholds) -> Counts {
    let mut fast = FastFf::new(graph, model, 0, thresholds, Control::new());
    for remaining in (2..=graph.node_count()).rev() {
        fast.step(remaining).unwrap();
    }
    fast.counts()
}

/// Returns a function that rates `node` in `graph` from scratch, and gives its log-likelihood.
pub fn rater(graph: &Graph, model: ForestFire, node: NodeId) -> impl FnMut() -> f64 + use<> {
    let mut remains = Remains::new(graph, model, 0, Thresholds::default());
    move || remains.rate(node).score.log_likelihood(1)
}

/// The log-likelihood that a fire from `anchor` burns exactly the neighbours of `node`, by the
/// method that `thresholds` select.
pub fn log_likelihood(
    graph: &Graph,
    model: ForestFire,
    seed: u64,
    thresholds: Thresholds,
    [node, anchor]: [NodeId; 2],
) -> f64 {
    let score = Remains::new(graph, model, seed, thresholds).score(node, anchor);
    score.map_or(f64::NEG_INFINITY, |score| score.log_likelihood(1))
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::base::random;
    use crate::history::{GrowOptions, History};
    use crate::model::Model;

    #[test]
    fn engines_agree_on_the_corpus() {
        crate::internals::replay_corpus("ff", fuzz);
    }

    #[test]
    fn engines_agree_on_random_inputs() {
        let mut random = random::stream(0, "test");
        for _ in 0..2000 {
            let len = random.random_range(5..120);
            fuzz(&(0..len).map(|_| random.random()).collect::<Vec<u8>>());
        }
    }

    #[test]
    fn engines_agree_on_grown_graphs_with_narrow_thresholds() {
        for seed in 0..8 {
            let model = ForestFire { burn: 0.4, back_burn: (seed % 2 == 1).then_some(0.3), simulations: None };
            let (graph, _) =
                crate::history::grow(&GrowOptions { seed, ..GrowOptions::new(Model::Ff(model), 100) }).unwrap();
            let thresholds =
                Thresholds { exact: 3, sampled: 8, effort: 8, in_trees: 5, band_bits: 2, ..Thresholds::default() };
            assert_engines_agree(&graph, model, seed, thresholds);
        }
    }

    #[test]
    fn large_clusters_of_nearly_alike_nodes_are_seldom_gathered() {
        const NODES: NodeId = 140;
        let pairs = (0..NODES).flat_map(|node| (0..node).map(move |other| (node, other)));
        let graph = Graph::from_edges(NODES as usize, pairs.filter(|&(node, other)| node != other + 1)).unwrap();
        let mut fast = FastFf::new(&graph, ForestFire::default(), 0, Thresholds::default(), Control::new());
        for remaining in (80..=NODES as usize).rev() {
            fast.step(remaining).unwrap();
        }
        assert!(fast.counts().gathered < 2 * 61, "{:?}", fast.counts());
    }

    #[test]
    fn engines_agree_where_many_large_nodes_share_their_neighbours() {
        let hubs = (0..8).flat_map(|hub| (0..hub).map(move |other| (hub, other)));
        let pages = (8..40).flat_map(|page| (0..8).filter(move |hub| page % 4 != *hub).map(move |hub| (page, hub)));
        let graph = Graph::from_edges(40, hubs.chain(pages)).unwrap();
        let thresholds = Thresholds { exact: 2, sampled: 3, in_trees: 3, band_bits: 2, ..Thresholds::default() };
        assert_engines_agree(&graph, ForestFire::default(), 0, thresholds);
    }

    #[test]
    fn engines_agree_on_copies_of_a_near_clique_on_two_threads() {
        let pairs = (0..12).flat_map(|node| (0..node).map(move |other| (node, other)));
        let pairs = pairs.filter(|(node, other)| (node + 3 * other) % 7 != 0).chain([(0, 12), (1, 12)]);
        let copies =
            (0..4).flat_map(|copy| pairs.clone().map(move |(node, other)| (13 * copy + node, 13 * copy + other)));
        let graph = Graph::from_edges(52, copies).unwrap();
        let thresholds = Thresholds { exact: 3, effort: 24, ..Thresholds::default() };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
        pool.install(|| assert_engines_agree(&graph, ForestFire::default(), 0, thresholds));
    }

    /// Kendall's tau and Anchor for one reversal of a grown graph.
    fn accuracy(graph: &Graph, truth: &History, model: ForestFire, thresholds: Thresholds) -> [f64; 2] {
        let mut fast = FastFf::new(graph, model, 0, thresholds, Control::new());
        let steps = (2..=graph.node_count()).rev().map(|remaining| fast.step(remaining).unwrap());
        let history = History::of_reversal(graph, Model::Ff(model), 0, steps.collect());
        let comparison = crate::analysis::compare(truth, &history, &Default::default()).unwrap();
        [comparison.kendall.unwrap(), comparison.anchor.unwrap()]
    }

    #[test]
    #[ignore = "takes a minute in a release build"]
    fn slow_the_mean_field_recovers_histories_as_well_as_release_0_1() {
        const RUNS: u64 = 6;
        for (burn, nodes) in [(0.4, 3000), (0.45, 1500), (0.5, 500), (0.55, 220)] {
            let model = ForestFire { burn, ..ForestFire::default() };
            let (mut means, mut differing) = ([[0.0; 2]; 2], 0);
            for seed in 0..RUNS {
                let (graph, truth) =
                    crate::history::grow(&GrowOptions { seed, ..GrowOptions::new(Model::Ff(model), nodes) }).unwrap();
                let rules = [Thresholds::default(), Thresholds::of_release_0_1()];
                let found = rules.map(|thresholds| accuracy(&graph, &truth, model, thresholds));
                differing += usize::from(found[0] != found[1]);
                let sums = means.as_flattened_mut().iter_mut();
                sums.zip(found.as_flattened()).for_each(|(mean, value)| *mean += value / RUNS as f64);
            }
            let [now, before] = means;
            println!("p={burn}, {nodes} nodes: tau and Anchor {now:.3?}, under 0.1 {before:.3?}; {differing} differ");
            assert!(now[0] > before[0] - 0.01 && now[1] > before[1] - 0.01);
        }
    }

    #[test]
    fn hubs_and_cliques_cost_a_few_ratings_a_step() {
        const NODES: NodeId = 3000;
        let clique = |size: NodeId| (0..size).flat_map(|node| (0..node).map(move |other| (node, other)));
        let on_hubs =
            |hubs: NodeId| (hubs..NODES).flat_map(move |leaf| [(leaf, leaf % hubs), (leaf, (leaf + 1) % hubs)]);
        let triples =
            (1..NODES).flat_map(|node| ((node - 1) / 3 * 3 + 1..node).chain([0]).map(move |other| (node, other)));
        let shapes: [(&str, NodeId, Vec<_>); 6] = [
            ("star", NODES, on_hubs(1).collect()),
            ("two hubs", NODES, on_hubs(2).collect()),
            ("two linked hubs", NODES, on_hubs(2).chain(clique(2)).collect()),
            ("five linked hubs", NODES, on_hubs(5).chain(clique(5)).collect()),
            ("triangles on a hub", NODES, triples.collect()),
            ("clique", 100, clique(100).collect()),
        ];
        for (name, nodes, edges) in shapes {
            let graph = Graph::from_edges(nodes as usize, edges).unwrap();
            let counts = counts(&graph, ForestFire::default(), Thresholds::default());
            assert!(counts.gathered < 8 * u64::from(nodes), "{name}: {counts:?}");
        }
    }
}
