//! A graph from which nodes are only ever removed.
//!
//! Invariant: a node's row holds all its neighbours, and holds nothing else when its length equals
//! the degree. Removed nodes are swept from a row when it is next read, so hubs cost nothing.

use crate::base::machine::{huge_vec, prefetch};
use crate::graph::{Graph, NodeId, positions};
use crate::model::pa::Turn;

/// The degree of a removed node.
const REMOVED: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Row {
    start: usize,
    len: u32,
    /// The node's place in the seeded order.
    rank: u32,
    /// How many nodes remained when it last lost an edge.
    since: u32,
}

pub(super) struct Peeled {
    /// Apart from the rows, because scoring reads little else and this much stays in cache.
    degrees: Vec<u32>,
    rows: Vec<Row>,
    targets: Vec<NodeId>,
    remaining: u32,
}

impl Peeled {
    pub(super) fn new(graph: &Graph, seed: u64) -> Self {
        let (mut degrees, mut rows) = (huge_vec(graph.node_count()), huge_vec(graph.node_count()));
        let mut targets = huge_vec(graph.adjacency.targets.len());
        let (ranks, ()) = rayon::join(
            || positions(&graph.seeded_order(seed)),
            || targets.extend_from_slice(&graph.adjacency.targets),
        );
        degrees.extend(graph.nodes().map(|node| graph.degree(node) as u32));
        let remaining = graph.node_count() as u32;
        let starts = graph.adjacency.offsets.iter().map(|&start| start as usize);
        rows.extend(starts.zip(&degrees).zip(ranks).map(|((start, &len), rank)| Row {
            start,
            len,
            rank,
            since: remaining,
        }));
        Self { degrees, rows, targets, remaining }
    }

    /// More than any real degree if the node has been removed.
    pub(super) fn degree(&self, node: NodeId) -> u32 {
        self.degrees[node as usize]
    }

    pub(super) fn is_present(&self, node: NodeId) -> bool {
        self.degree(node) != REMOVED
    }

    pub(super) fn turn(&self, node: NodeId) -> Turn {
        let row = self.rows[node as usize];
        Turn::new(row.rank, row.since as usize, self.rows.len())
    }

    /// Drops removed nodes from the row of a node that is present.
    pub(super) fn sweep(&mut self, node: NodeId) {
        let row = &mut self.rows[node as usize];
        if row.len == self.degrees[node as usize] {
            return;
        }
        let targets = &mut self.targets[row.start..][..row.len as usize];
        let mut kept = 0;
        for index in 0..targets.len() {
            let target = targets[index];
            targets[kept] = target;
            kept += usize::from(self.degrees[target as usize] != REMOVED);
        }
        row.len = kept as u32;
    }

    /// The neighbours of a node that has been [swept](Self::sweep) since it last lost one.
    pub(super) fn neighbours(&self, node: NodeId) -> &[NodeId] {
        debug_assert_eq!(self.rows[node as usize].len, self.degree(node));
        self.row(node)
    }

    fn row(&self, node: NodeId) -> &[NodeId] {
        let row = self.rows[node as usize];
        &self.targets[row.start..][..row.len as usize]
    }

    pub(super) fn neighbour_degrees(&self, node: NodeId) -> impl Iterator<Item = u32> {
        self.neighbours(node).iter().map(|&neighbour| self.degree(neighbour))
    }

    pub(super) fn degree_sum(&self, nodes: &[NodeId]) -> u64 {
        nodes.iter().map(|&node| u64::from(self.degree(node))).sum()
    }

    /// Fetches what scoring these nodes will read. Each pass needs what the one before fetched, but
    /// within a pass the cache misses overlap.
    pub(super) fn warm(&self, nodes: impl Iterator<Item = NodeId> + Clone, degree: u32) {
        for node in nodes.clone() {
            prefetch(&self.rows, node as usize);
            prefetch(&self.degrees, node as usize);
        }
        let lists = nodes.filter(|&node| self.degree(node) == degree).map(|node| self.row(node));
        for list in lists.clone() {
            prefetch(list, 0);
            prefetch(list, list.len().saturating_sub(1));
        }
        lists.flatten().for_each(|&neighbour| prefetch(&self.degrees, neighbour as usize));
    }

    /// Removes a swept node, and tells `lowered` each neighbour's new degree.
    pub(super) fn remove(&mut self, node: NodeId, mut lowered: impl FnMut(NodeId, u32)) {
        let row = self.rows[node as usize];
        self.remaining -= 1;
        for &neighbour in &self.targets[row.start..][..row.len as usize] {
            self.rows[neighbour as usize].since = self.remaining;
            self.degrees[neighbour as usize] -= 1;
            lowered(neighbour, self.degrees[neighbour as usize]);
        }
        self.degrees[node as usize] = REMOVED;
    }
}
