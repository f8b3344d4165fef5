//! When each of today's edges first appears.

use rayon::prelude::*;

use super::Snapshot;
use crate::base::error::Result;
use crate::graph::{Graph, NodeId, positions};
use crate::history::History;

/// The age of one present-day edge. A time of 0 means that it was there when the reversal stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct EdgeOrigin {
    /// The end that arrived first, by its id in the graph.
    pub older: NodeId,
    /// The other end.
    pub newer: NodeId,
    /// The size of the first network that holds this very edge.
    pub arrival: u32,
    /// The size of the first network that holds an edge which this one descends from. It is less
    /// than `arrival` only under DMC, where a duplicate inherits edges.
    pub origin: u32,
}

/// When each edge of `graph` first appears, in order of arrival. Takes O(m log m) time.
///
/// ```
/// use ungrow::{Graph, Model};
///
/// let graph = Graph::from_labelled_edges([("a", "b"), ("a", "c")])?;
/// let steps = "#ANCHOR\tNODE_REMOVED\nb\tc\na\tb\na\ta\n";
/// let history = ungrow::io::read_history_from(steps.as_bytes(), "example")?.with_model(Model::default());
///
/// // The edge a-c came with the third node, as a copy of a-b, which came with the second.
/// let edge = ungrow::analysis::edge_origins(&graph, &history)?[1];
/// assert_eq!((graph.label(edge.newer), edge.arrival, edge.origin), ("c", 3, 2));
/// # Ok::<(), ungrow::Error>(())
/// ```
///
/// # Errors
///
/// If the history belongs to another graph, or has anchors and records no model.
pub fn edge_origins(graph: &Graph, history: &History) -> Result<Vec<EdgeOrigin>> {
    let present = Snapshot::present(graph, history)?;
    let steps = present.history.steps();
    let places = &positions(&steps.iter().map(|step| step.node).collect::<Vec<_>>());
    let splits = &present.merges().then(|| Splits::of(&present.history));
    let edges = steps.par_iter().flat_map_iter(|step| {
        let (newer, arrival) = (step.node, step.arrival);
        let mut older = graph.neighbours(newer).to_vec();
        older.retain(|&other| places[other as usize] < places[newer as usize]);
        older.sort_unstable_by_key(|&other| places[other as usize]);
        older.into_iter().map(move |older| {
            let origin = splits.as_ref().map_or(arrival, |splits| splits.between(older, newer));
            EdgeOrigin { older, newer, arrival, origin }
        })
    });
    Ok(edges.collect())
}

/// A union-find over the merges, newest first. It is joined by size and never compressed, so it is
/// O(log n) deep and each link keeps its time.
struct Splits {
    /// Each node's parent, and the arrival at which they were joined, which falls towards the root.
    /// A root has arrival 0.
    links: Vec<(NodeId, u32)>,
}

impl Splits {
    fn of(history: &History) -> Self {
        let nodes = 0..history.node_count() as NodeId;
        let mut links: Vec<(NodeId, u32)> = nodes.clone().map(|node| (node, 0)).collect();
        // The size and root of the set that each remaining node stands for.
        let mut sets: Vec<(u32, NodeId)> = nodes.map(|node| (1, node)).collect();
        for step in history.steps().iter().rev() {
            let Some(anchor) = step.anchor else { continue };
            let (ours, theirs) = (sets[step.node as usize], sets[anchor as usize]);
            let (small, large) = (ours.min(theirs), ours.max(theirs));
            links[small.1 as usize] = (large.1, step.arrival);
            sets[anchor as usize] = (small.0 + large.0, large.1);
        }
        Self { links }
    }

    /// The arrival at which the lineages of two nodes parted, or 0 if the history never joins them.
    fn between(&self, mut u: NodeId, mut v: NodeId) -> u32 {
        loop {
            if self.links[u as usize].1 < self.links[v as usize].1 {
                std::mem::swap(&mut u, &mut v);
            }
            let (parent, arrival) = self.links[u as usize];
            if parent == v || arrival == 0 {
                return arrival;
            }
            u = parent;
        }
    }
}
