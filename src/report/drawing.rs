//! The network that the page draws: that of the oldest nodes.

use std::cmp::Reverse;

use rayon::prelude::*;
use serde_json::{Value, json};

use super::Findings;
use super::nodes::shortened;
use crate::analysis::{DatedGraph, Snapshot};
use crate::graph::{Graph, NodeId, TimeUnit};
use crate::history::Replay;
use crate::model::ModelKind;

/// A network is drawn whole up to this size, which a browser can still animate.
const MOST_WHOLE: usize = 10_000;
/// Of a larger one, this many are drawn: their edges, which merging makes many, must be quick to rank.
pub(super) const MOST_NODES: usize = 4000;
const MOST_EDGES: usize = 150_000;
/// As many colours as readers can tell apart.
const COLOURED_GROUPS: usize = 7;

/// Nodes go by their row in the table of nodes, as they do in `listed`, the network of those rows.
pub(super) fn drawing(findings: &Findings, listed: &Snapshot) -> Value {
    let shown = &findings.shown;
    let most = if shown.graph.node_count() <= MOST_WHOLE { MOST_WHOLE } else { MOST_NODES };
    let nodes = listed.graph.node_count().min(most);
    let Snapshot { graph, history } = listed.shrunk_to(nodes);
    // An order with no model is undone as under PA: each node takes its edges with it.
    let model = history.model().map_or(ModelKind::Pa, |model| model.kind());
    let mut replay = Replay::new(&graph);
    let mut edge_counts = vec![graph.edge_count()];
    for step in history.steps()[history.stopped_at()..].iter().rev() {
        replay.undo(step, model);
        edge_counts.push(replay.edge_count());
    }
    edge_counts.reverse();
    let (group_names, group_of) = largest_groups(findings, nodes).unzip();
    json!({
        "firstSize": history.stopped_at(),
        "lastSize": nodes,
        "merges": findings.present.merges(),
        "edgeCounts": edge_counts,
        "times": shown.unit().map(|unit| times(shown, unit, nodes)),
        "ends": closest_first(&graph).into_iter().take(MOST_EDGES).flatten().collect::<Vec<NodeId>>(),
        "groupNames": group_names,
        "groupOf": group_of,
    })
}

/// Each time at which some of the first `nodes` arrive: the size at which it starts, and its name.
fn times(shown: &DatedGraph, unit: TimeUnit, nodes: usize) -> Vec<(usize, String)> {
    let starts = (1..=nodes).filter(|&size| shown.time_at(size) != shown.time_at(size - 1));
    starts.filter_map(|size| Some((size, unit.display(shown.time_at(size)?)))).collect()
}

/// Every node's closest tie, then every node's second closest, and so on, where closeness is the
/// Jaccard overlap of two neighbourhoods. However early the list is cut, it shows the clusters and
/// leaves no node falsely alone.
fn closest_first(graph: &Graph) -> Vec<[NodeId; 2]> {
    let bits_of = |node: NodeId| {
        let mut bits = vec![0u64; graph.node_count().div_ceil(64)];
        for &member in graph.neighbours(node).iter().chain([&node]) {
            bits[member as usize / 64] |= 1 << (member % 64);
        }
        bits
    };
    let bits: Vec<Vec<u64>> = graph.nodes().map(bits_of).collect();
    let closeness = |u: NodeId, v: NodeId| {
        let common: u32 = bits[u as usize].iter().zip(&bits[v as usize]).map(|(x, y)| (x & y).count_ones()).sum();
        (common << 16) / ((graph.degree(u) + graph.degree(v) + 2) as u32 - common)
    };
    let ranked_ties = |u: NodeId| {
        let mut others = graph.neighbours(u).to_vec();
        others.sort_by_cached_key(|&v| Reverse(closeness(u, v)));
        others.into_iter().zip(0u32..).map(move |(v, rank)| ([u.min(v), u.max(v)], rank))
    };
    let mut edges: Vec<([NodeId; 2], u32)> = graph.nodes().into_par_iter().flat_map_iter(ranked_ties).collect();
    edges.par_sort_unstable();
    edges.dedup_by_key(|edge| edge.0);
    edges.par_sort_unstable_by_key(|&(ends, rank)| (rank, ends));
    edges.into_iter().map(|edge| edge.0).collect()
}

/// The names of the groups with the most drawn nodes, and the first of them that each node is in.
fn largest_groups(findings: &Findings, nodes: usize) -> Option<(Vec<String>, Vec<Option<usize>>)> {
    let (memberships, names) = findings.groups.as_ref()?;
    let drawn = || findings.shown.history.steps()[..nodes].iter().map(|step| memberships.of(step.node));
    let mut sizes = vec![0; names.len()];
    drawn().flatten().for_each(|&group| sizes[group as usize] += 1);
    let mut largest: Vec<u32> = (0..names.len() as u32).filter(|&group| sizes[group as usize] > 0).collect();
    largest.sort_unstable_by_key(|&group| (Reverse(sizes[group as usize]), names[group as usize]));
    largest.truncate(COLOURED_GROUPS);
    let group_of = drawn().map(|groups| largest.iter().position(|group| groups.contains(group))).collect();
    Some((largest.iter().map(|&group| shortened(names[group as usize])).collect(), group_of))
}
