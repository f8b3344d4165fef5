//! Where each node stands in a graph: its core, its onion layer and its triangles.

use std::sync::atomic::{AtomicU64, Ordering};

use rand::RngExt;
use rayon::prelude::*;

use crate::base::random::stream;
use crate::graph::{Graph, NodeId};

/// The onion decomposition (Hébert-Dufresne, Grochow & Allard 2016), by node.
pub(crate) struct Peeling {
    /// The largest k for which the node is in the k-core.
    pub(crate) cores: Vec<u32>,
    /// The round in which it is peeled, from 1.
    pub(crate) layers: Vec<u32>,
}

/// Peels off, round by round, every node whose remaining degree is at most the current core number.
///
/// Linear time: a node is scanned once per core that holds it, which is at most its degree plus one.
pub(crate) fn peel(graph: &Graph) -> Peeling {
    let mut degrees: Vec<u32> = graph.nodes().map(|node| graph.degree(node) as u32).collect();
    let mut peeling = Peeling { cores: vec![0; degrees.len()], layers: vec![0; degrees.len()] };
    let mut remaining: Vec<NodeId> = graph.nodes().collect();
    let mut layer = 0;
    while let Some(core) = remaining.iter().map(|&node| degrees[node as usize]).min() {
        let mut round: Vec<NodeId> = remaining.iter().copied().filter(|&node| degrees[node as usize] == core).collect();
        while !round.is_empty() {
            layer += 1;
            for node in std::mem::take(&mut round) {
                (peeling.cores[node as usize], peeling.layers[node as usize]) = (core, layer);
                for &other in graph.neighbours(node) {
                    degrees[other as usize] -= 1;
                    if degrees[other as usize] == core {
                        round.push(other);
                    }
                }
            }
        }
        remaining.retain(|&node| peeling.layers[node as usize] == 0);
    }
    peeling
}

/// The number of triangles at each node.
///
/// Each edge is listed only at its end of lower degree, so no list is longer than `sqrt(2m)` and the
/// time is O(m^1.5) at worst.
pub(crate) fn triangles(graph: &Graph) -> Vec<u64> {
    let degrees: Vec<u32> = graph.nodes().map(|node| graph.degree(node) as u32).collect();
    let (mut offsets, mut targets) = (vec![0], Vec::with_capacity(graph.edge_count()));
    for node in graph.nodes() {
        let key = |node: NodeId| (degrees[node as usize], node);
        targets.extend(graph.neighbours(node).iter().copied().filter(|&other| key(other) > key(node)));
        offsets.push(targets.len());
    }
    let above = |node: NodeId| &targets[offsets[node as usize]..offsets[node as usize + 1]];

    let counts: Vec<AtomicU64> = graph.nodes().map(|_| AtomicU64::new(0)).collect();
    let add = |node: NodeId, count: u64| _ = counts[node as usize].fetch_add(count, Ordering::Relaxed);
    let batch = graph.node_count().div_ceil(16 * rayon::current_num_threads());
    // While `lowest` is visited, each node above it holds 1 plus the triangles found with it so far.
    let count_from = |tally: &mut Vec<u32>, lowest: NodeId| {
        above(lowest).iter().for_each(|&other| tally[other as usize] = 1);
        let mut total = 0;
        for &middle in above(lowest) {
            let mut closed = 0;
            for &highest in above(middle) {
                let is_shared = u32::from(tally[highest as usize] > 0);
                tally[highest as usize] += is_shared;
                closed += is_shared;
            }
            tally[middle as usize] += closed;
            total += u64::from(closed);
        }
        above(lowest).iter().for_each(|&other| add(other, u64::from(std::mem::take(&mut tally[other as usize]) - 1)));
        add(lowest, total);
    };
    graph.nodes().into_par_iter().with_min_len(batch.max(1)).for_each_init(|| vec![0; degrees.len()], count_from);
    counts.into_iter().map(AtomicU64::into_inner).collect()
}

/// The share of each node's pairs of neighbours that are linked; 0 if it has fewer than two.
pub(crate) fn local_clustering(graph: &Graph) -> Vec<f64> {
    let share = |(node, triangles): (NodeId, u64)| match graph.degree(node) as f64 {
        ..2.0 => 0.0,
        degree => 2.0 * triangles as f64 / (degree * (degree - 1.0)),
    };
    graph.nodes().zip(triangles(graph)).map(share).collect()
}

/// The mean of [`local_clustering`], summed in fixed point so that node ids do not affect it.
pub(crate) fn mean_clustering(graph: &Graph) -> f64 {
    const ONE: f64 = (1u64 << 60) as f64;
    let total: u128 = local_clustering(graph).into_iter().map(|share| u128::from((share * ONE) as u64)).sum();
    total as f64 / ONE / graph.node_count().max(1) as f64
}

/// An estimate of [`mean_clustering`] to within about 0.001, from random pairs of a random node's
/// neighbours (Schank & Wagner 2005). It follows the graph's ids.
pub(crate) fn sampled_clustering(graph: &Graph, seed: u64) -> f64 {
    const SAMPLES: usize = 250_000;
    let random = &mut stream(seed, "clustering");
    let is_closed = |_: &usize| {
        let neighbours = graph.neighbours(random.random_range(graph.nodes()));
        let count = neighbours.len() as u64;
        count > 1 && {
            let first = random.random_range(0..count);
            let second = (first + random.random_range(1..count)) % count;
            graph.has_edge(neighbours[first as usize], neighbours[second as usize])
        }
    };
    (0..SAMPLES).filter(is_closed).count() as f64 / SAMPLES as f64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::history::GrowOptions;
    use crate::model::Model;

    fn graphs() -> impl Iterator<Item = Graph> {
        [0.1, 0.4, 0.8]
            .into_iter()
            .map(|qmod| crate::history::grow(&GrowOptions::new(Model::dmc(qmod, 0.6), 120)).unwrap().0)
    }

    #[test]
    fn peeling_follows_its_definition() {
        for graph in graphs() {
            let peeling = peel(&graph);
            let mut left: Vec<NodeId> = graph.nodes().collect();
            let (mut core, mut layer) = (0, 0);
            while !left.is_empty() {
                let degree = |node: NodeId| left.iter().filter(|&&other| graph.has_edge(node, other)).count() as u32;
                core = core.max(left.iter().map(|&node| degree(node)).min().unwrap());
                layer += 1;
                let (peeled, kept): (Vec<NodeId>, _) = left.iter().partition(|&&node| degree(node) <= core);
                for node in peeled {
                    assert_eq!((peeling.cores[node as usize], peeling.layers[node as usize]), (core, layer));
                }
                left = kept;
            }
        }
    }

    #[test]
    fn sampled_clustering_is_near_the_exact_one() {
        for graph in graphs() {
            assert!((sampled_clustering(&graph, 0) - mean_clustering(&graph)).abs() < 0.004);
        }
    }

    #[test]
    fn triangles_are_linked_pairs_of_neighbours() {
        for graph in graphs() {
            let at = |node| graph.edges().filter(|&(u, v)| graph.has_edge(node, u) && graph.has_edge(node, v)).count();
            assert_eq!(triangles(&graph), graph.nodes().map(|node| at(node) as u64).collect::<Vec<_>>());
        }
    }
}
