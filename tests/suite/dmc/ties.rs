//! The tie rule against the paper's, which picks uniformly among the tied pairs.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ungrow::{CompareOptions, Engine, Graph, History, Model, compare, read_history_from};

use super::{grown, reversed};

/// Algorithm 1 as printed, on a graph of at most 128 nodes.
fn reversed_uniformly(graph: &Graph, qmod: f64, qcon: f64, seed: u64) -> History {
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let mut rows: Vec<u128> =
        graph.nodes().map(|node| graph.neighbours(node).iter().map(|other| 1 << other).sum()).collect();
    let mut nodes: Vec<usize> = (0..rows.len()).collect();
    let logs = [qmod, 1.0 - qmod, 1.0 - qcon, qcon].map(f64::ln);
    let mut text = String::from("#ANCHOR\tNODE_REMOVED\n");
    while nodes.len() > 1 {
        let (mut best, mut tied) = (f64::MIN, Vec::new());
        for (index, &u) in nodes.iter().enumerate() {
            for &v in &nodes[..index] {
                let link = (rows[u] >> v & 1) as u32;
                let (unshared, common) =
                    ((rows[u] ^ rows[v]).count_ones() - 2 * link, (rows[u] & rows[v]).count_ones());
                let score = logs[0] * f64::from(unshared) + logs[1] * f64::from(common) + logs[2 + link as usize];
                if score > best + 1e-9 {
                    best = score;
                    tied.clear();
                }
                if score > best - 1e-9 {
                    tied.push((u, v));
                }
            }
        }
        let &(u, v) = tied.choose(random).unwrap();
        let (anchor, copy) = if random.random() { (u, v) } else { (v, u) };
        nodes.retain(|&node| node != copy);
        rows[anchor] = (rows[u] | rows[v]) & !(1 << u | 1 << v);
        for &node in nodes.iter().filter(|&&node| node != anchor) {
            rows[node] = rows[node] & !(1 << copy) | (rows[anchor] >> node & 1) << anchor;
        }
        text += &format!("{}\t{}\n", graph.label(anchor as u32), graph.label(copy as u32));
    }
    text += &format!("{0}\t{0}\n", graph.label(nodes[0] as u32));
    read_history_from(text.as_bytes(), "uniform").unwrap()
}

fn scores(truth: &History, predicted: &History) -> [f64; 2] {
    let comparison = compare(truth, predicted, &CompareOptions::default()).unwrap();
    [comparison.kendall.unwrap(), comparison.anchor.unwrap()]
}

#[test]
#[ignore = "slow, and the records of 0.1 pin the tie rule"]
fn slow_accuracy_is_close_to_that_of_uniform_picking() {
    const GRAPHS: u64 = 500;
    for (qmod, qcon) in [(0.1, 0.9), (0.4, 0.7), (0.5, 0.5), (0.7, 0.3)] {
        let mut means = [[0.0; 2]; 2];
        for seed in 0..GRAPHS {
            let (graph, truth) = grown(Model::dmc(qmod, qcon), 100, seed);
            let histories = [
                reversed(&graph, Model::dmc(qmod, qcon), Engine::Fast, seed),
                reversed_uniformly(&graph, qmod, qcon, seed),
            ];
            for (mean, [kendall, anchor]) in means.iter_mut().zip(histories.map(|history| scores(&truth, &history))) {
                *mean = [mean[0] + kendall / GRAPHS as f64, mean[1] + anchor / GRAPHS as f64];
            }
        }
        let [ours, uniform] = means;
        println!("DMC {qmod}/{qcon}, Kendall and Anchor: {ours:.3?} against {uniform:.3?}");
        // The rules weigh large tie classes differently, and ours finds a few more anchors in sparse graphs.
        assert!((ours[0] - uniform[0]).abs() < 0.015 && (-0.01..0.04).contains(&(ours[1] - uniform[1])));
    }
}

#[test]
fn among_interchangeable_nodes_the_survivor_is_as_likely_as_any_to_merge_next() {
    let graph = Graph::from_edges(9, []).unwrap();
    let merges_again = |&seed: &u64| {
        let history = reversed(&graph, Model::default(), Engine::Fast, seed);
        let [.., second, first] = history.steps() else { unreachable!() };
        [Some(second.node), second.anchor].contains(&first.anchor)
    };
    let share = (0..4000).filter(merges_again).count() as f64 / 4000.0;
    assert!((share - 2.0 / 8.0).abs() < 0.03, "{share}");
}

#[test]
fn neither_ids_nor_labels_leak_into_the_order() {
    let history = reversed(&Graph::from_edges(20_000, []).unwrap(), Model::default(), Engine::Fast, 0);
    let arrivals: Vec<f64> = history.arrivals().into_iter().map(f64::from).collect();
    let ids: Vec<f64> = (0..20_000).map(f64::from).collect();
    assert!(ungrow::kendall_tau(&ids, &arrivals).unwrap().abs() < 0.02);
}
