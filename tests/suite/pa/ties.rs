//! The tie rule: shared by the engines, blind to input order, and as good as a uniform pick.

use rand::SeedableRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_chacha::ChaCha8Rng;

use super::*;

fn written(graph: &Graph, options: &ReverseOptions) -> String {
    let mut file = Vec::new();
    ungrow::write_history(&ungrow::reverse(graph, options).unwrap(), &mut file).unwrap();
    String::from_utf8(file).unwrap()
}

#[test]
fn the_file_depends_on_the_seed_and_not_on_the_engine_or_the_order_of_lines() {
    let (graph, _) = grown(Model::pa(2), 500, 0);
    let mut lines: Vec<_> = graph.edges().map(|(u, v)| (graph.label(v), graph.label(u))).collect();
    lines.shuffle(&mut ChaCha8Rng::seed_from_u64(0));
    let shuffled = Graph::from_labelled_edges(lines).unwrap();
    for scoring in SCORINGS {
        let expected = written(&graph, &options(scoring, Engine::Naive, 7));
        assert_eq!(written(&graph, &options(scoring, Engine::Fast, 7)), expected);
        assert_eq!(written(&shuffled, &options(scoring, Engine::Fast, 7)), expected);
        assert_ne!(reversed(&graph, scoring, 8).arrivals(), reversed(&graph, scoring, 7).arrivals());
    }
}

fn kendall(arrivals: &[u32], other: &[u32]) -> f64 {
    let floats = |values: &[u32]| values.iter().copied().map(f64::from).collect::<Vec<_>>();
    ungrow::kendall_tau(&floats(arrivals), &floats(other)).unwrap()
}

#[test]
fn the_order_of_labels_does_not_show_in_a_tie() {
    let star = Graph::from_edges(5000, (1..5000).map(|leaf| (0, leaf))).unwrap();
    let tau = kendall(&reversed(&star, Scoring::Paper, 0).arrivals(), &star.nodes().collect::<Vec<_>>());
    assert!(tau.abs() < 0.03, "{tau}");
}

/// Arrivals under the paper's rule, which draws afresh among the tied nodes at every step.
fn uniform_arrivals(graph: &Graph, random: &mut ChaCha8Rng) -> Vec<u32> {
    let mut lists = Lists::of(graph);
    let mut arrivals = vec![1; graph.node_count()];
    for arrival in (2..=graph.node_count() as u32).rev() {
        let edges = lists.edge_count();
        let odds = |list: &Vec<NodeId>| -> f64 {
            let degrees = list.iter().map(|&node| lists.degree(node) as f64);
            degrees.map(|degree| (degree - 1.0) / ((edges - list.len()) as f64 - degree).max(1.0)).product()
        };
        let mut scored: Vec<(NodeId, f64)> = lists.candidates().map(|(node, list)| (node, odds(list))).collect();
        let best = scored.iter().map(|&(_, odds)| odds).fold(0.0, f64::max);
        scored.retain(|&(_, odds)| odds >= best * (1.0 - 1e-12));
        let &(node, _) = scored.choose(random).unwrap();
        arrivals[node as usize] = arrival;
        lists.remove(node);
    }
    arrivals
}

#[test]
#[ignore = "slow, and the records of 0.1 pin the tie rule"]
fn slow_the_rule_is_as_accurate_as_uniform_picking() {
    const GRAPHS: u64 = 400;
    let mut random = ChaCha8Rng::seed_from_u64(0);
    for k in [1, 2, 5] {
        let (mut seeded, mut uniform) = (0.0, 0.0);
        for seed in 0..GRAPHS {
            let (graph, truth) = grown(Model::pa(k), 200, seed);
            seeded += kendall(&truth.arrivals(), &reversed(&graph, Scoring::Paper, seed).arrivals()) / GRAPHS as f64;
            uniform += kendall(&truth.arrivals(), &uniform_arrivals(&graph, &mut random)) / GRAPHS as f64;
        }
        println!("k={k}: Kendall's tau {seeded:.3} by turns, {uniform:.3} by uniform picking");
        // The standard error is 0.002 or less. One fixed order would lose 0.012 at k = 1.
        assert!((-0.004..0.01).contains(&(seeded - uniform)));
    }
}
