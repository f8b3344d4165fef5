//! The mean shortest path, by breadth-first searches that run 64 at a time in the bits of a word.

use rayon::prelude::*;

use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::machine::prefetch;
use crate::graph::{Graph, NodeId};

const BATCH: usize = u64::BITS as usize;
/// The visits of more nodes than this outgrow the cache, and are fetched for so many nodes at once.
const CACHED_NODES: usize = 50_000;
const READ_AHEAD: usize = 32;

pub(super) struct MeanPath {
    /// Over the pairs that have a path; `None` if there is no edge.
    pub(super) length: Option<f64>,
    /// The number of starting nodes, if they were a sample.
    pub(super) sampled_from: Option<usize>,
}

/// Searches from `sources` random nodes that have an edge: by default all of them, or on a large
/// graph as many as a fixed amount of work allows.
pub(super) fn mean_path(graph: &Graph, sources: Option<usize>, seed: u64, control: &Control) -> Result<MeanPath> {
    let mut starts = graph.seeded_order(seed);
    starts.retain(|&node| graph.degree(node) > 0);
    let default = default_sources(starts.len(), graph.edge_count());
    let sampled_from = Some(sources.unwrap_or(default)).filter(|&sources| sources < starts.len());
    starts.truncate(sampled_from.unwrap_or(usize::MAX));

    // A few sources are still shared among the threads, as searches share little where paths are long.
    let batch = starts.len().div_ceil(rayon::current_num_threads()).clamp(1, BATCH);
    let totals = starts.par_chunks(batch).map(|batch| search(graph, batch, control));
    let (distance, pairs) = totals.try_reduce(|| (0, 0), |x, y| Ok((x.0 + y.0, x.1 + y.1)))?;
    Ok(MeanPath { length: (pairs > 0).then(|| distance as f64 / pairs as f64), sampled_from })
}

/// How many of the `nodes` that have an edge to search from.
fn default_sources(nodes: usize, edges: usize) -> usize {
    if nodes <= 10_000 && nodes as u64 * edges as u64 <= 500_000_000 {
        return nodes;
    }
    // A sample gets less work than an exact answer: searches share little where paths are long.
    (50_000_000 / edges).next_multiple_of(BATCH).clamp(BATCH, 8 * BATCH)
}

/// One bit per search.
#[derive(Clone, Copy, Default)]
struct Visits {
    seen: u64,
    /// The searches that first reach the node at the distance now being explored.
    arriving: u64,
}

/// The sum of the distances from `starts` to every other node that they reach, and their number.
fn search(graph: &Graph, starts: &[NodeId], control: &Control) -> Result<(u128, u64)> {
    let mut visits = vec![Visits::default(); graph.node_count()];
    let mut frontier: Vec<(NodeId, u64)> = starts.iter().enumerate().map(|(bit, &node)| (node, 1 << bit)).collect();
    frontier.iter().for_each(|&(node, searches)| visits[node as usize].seen = searches);
    let (mut distance, mut total, mut pairs) = (0, 0, 0);
    let mut reached = Vec::new();
    while !frontier.is_empty() {
        control.check()?;
        distance += 1;
        for (index, &(node, searches)) in frontier.iter().enumerate() {
            if visits.len() > CACHED_NODES && index % READ_AHEAD == 0 {
                let soon = frontier[index..].iter().take(READ_AHEAD).flat_map(|&(node, _)| graph.neighbours(node));
                soon.for_each(|&other| prefetch(&visits, other as usize));
            }
            for &other in graph.neighbours(node) {
                let visit = &mut visits[other as usize];
                let new = searches & !visit.seen;
                if new != 0 && visit.arriving == 0 {
                    reached.push(other);
                }
                visit.seen |= new;
                visit.arriving |= new;
            }
        }
        // In order of id, the next round reads the edge lists from front to back.
        reached.sort_unstable();
        frontier.clear();
        frontier.extend(reached.drain(..).map(|node| (node, std::mem::take(&mut visits[node as usize].arriving))));
        let found: u64 = frontier.iter().map(|(_, searches)| u64::from(searches.count_ones())).sum();
        pairs += found;
        total += distance * u128::from(found);
    }
    Ok((total, pairs))
}

#[test]
fn larger_graphs_get_fewer_sources() {
    let sizes =
        [(0, 0), (10_000, 50_000), (10_000, 50_001), (10_001, 200_000), (1_000_000, 1_500_000), (1 << 20, 1 << 30)];
    assert_eq!(sizes.map(|(nodes, edges)| default_sources(nodes, edges)), [0, 10_000, 512, 256, 64, 64]);
}
