//! The shrinking graph, laid out for finding the links among a node's neighbours.
//!
//! An edge between two present nodes never changes, so nothing is updated but the degrees. Removed
//! nodes are dropped from a list when it is next read.

use crate::base::machine::{huge_filled, huge_vec, prefetch};
use crate::graph::{Graph, NodeId};
use crate::model::ForestFire;
use crate::model::ff::{BACKWARD, Cycles, FORWARD, Neighbourhood, Score};

/// A node's list is `lists[start..][..len]`. Its first `upward` entries are the neighbours that
/// began with a higher degree. Each edge is upward from one end, and even a hub has few such edges.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Record {
    start: usize,
    len: u32,
    upward: u32,
    /// Edges to present nodes along each pass.
    degrees: [u32; 2],
    rank: u32,
}

const NO_PLACE: u32 = u32::MAX;

pub(super) struct Network {
    graph: Graph,
    records: Vec<Record>,
    lists: Vec<NodeId>,
    /// One bit for each node.
    removed: Vec<u64>,
    cycles: Option<Cycles>,
    /// Each node's place in the neighbourhood being gathered, and otherwise `NO_PLACE`.
    places: Vec<u32>,
    /// List entries read in search of links.
    pub(super) scanned: u64,
}

impl Network {
    pub(super) fn new(graph: &Graph, model: ForestFire, ranks: &[u32]) -> Self {
        let (graph, degrees) = model.view(graph);
        let heights: Vec<u32> = graph.nodes().map(|node| graph.degree(node) as u32).collect();
        let height = |node: NodeId| (heights[node as usize], node);
        let mut lists = huge_vec(2 * graph.edge_count());
        let record = |node: NodeId| {
            let (start, neighbours) = (lists.len(), graph.neighbours(node));
            lists.extend(neighbours.iter().filter(|&&other| height(other) > height(node)));
            let upward = (lists.len() - start) as u32;
            lists.extend(neighbours.iter().filter(|&&other| height(other) < height(node)));
            Record {
                start,
                len: neighbours.len() as u32,
                upward,
                degrees: degrees[node as usize],
                rank: ranks[node as usize],
            }
        };
        let mut records = huge_vec(graph.node_count());
        records.extend(graph.nodes().map(record));
        Self {
            records,
            lists,
            removed: vec![0; graph.node_count().div_ceil(64)],
            cycles: graph.is_directed().then(|| Cycles::new(&graph)),
            places: huge_filled(NO_PLACE, graph.node_count()),
            scanned: 0,
            graph,
        }
    }

    pub(super) fn is_directed(&self) -> bool {
        self.cycles.is_some()
    }

    pub(super) fn contains(&self, node: NodeId) -> bool {
        self.removed[node as usize / 64] >> (node % 64) & 1 == 0
    }

    pub(super) fn prefetch(&self, node: NodeId) {
        prefetch(&self.records, node as usize);
    }

    pub(super) fn prefetch_list(&self, node: NodeId) {
        prefetch(&self.lists, self.records[node as usize].start);
    }

    pub(super) fn degrees(&self, node: NodeId) -> [u32; 2] {
        self.records[node as usize].degrees
    }

    /// What each pass of `node` could light if one node that links to it were gone.
    pub(super) fn fuel(&self, node: NodeId) -> [u32; 2] {
        let mut fuel = self.degrees(node);
        let pass = usize::from(self.is_directed());
        fuel[pass] = fuel[pass].saturating_sub(1);
        fuel
    }

    /// The score of a node that has incoming edges.
    pub(super) fn blocked(&self, node: NodeId) -> Option<Score> {
        self.cycles.as_ref()?.score(node, self.degrees(node))
    }

    /// The present nodes that `node` has an edge to or from.
    pub(super) fn neighbours(&mut self, node: NodeId) -> &[NodeId] {
        let Record { start, len, upward, degrees, .. } = self.records[node as usize];
        if len == degrees[FORWARD] && !self.is_directed() {
            return &self.lists[start..][..len as usize];
        }
        let (mut kept, mut kept_upward) = (0, 0);
        for index in 0..len {
            let other = self.lists[start + index as usize];
            self.lists[start + kept as usize] = other;
            let present = self.contains(other);
            kept += u32::from(present);
            kept_upward += u32::from(present && index < upward);
        }
        let record = &mut self.records[node as usize];
        (record.len, record.upward) = (kept, kept_upward);
        &self.lists[start..][..kept as usize]
    }

    /// Marks a node as gone. Each of its edges must then be [cut](Self::cut).
    pub(super) fn remove(&mut self, node: NodeId) {
        self.removed[node as usize / 64] |= 1 << (node % 64);
    }

    pub(super) fn cut(&mut self, removed: NodeId, other: NodeId) {
        let degrees = &mut self.records[other as usize].degrees;
        let Some(cycles) = &mut self.cycles else {
            degrees[FORWARD] -= 1;
            return;
        };
        degrees[FORWARD] -= u32::from(points_to(&self.graph, other, removed));
        if points_to(&self.graph, removed, other) {
            degrees[BACKWARD] -= 1;
            cycles.remove_edge(removed, other);
        }
    }

    /// Whether two linked nodes of an undirected graph have the same other neighbours.
    pub(super) fn are_twins(&mut self, node: NodeId, other: NodeId) -> bool {
        if self.degrees(node) != self.degrees(other) {
            return false;
        }
        let rest = |of: NodeId| {
            self.graph.neighbours(of).iter().filter(|&&third| third != node && third != other && self.contains(third))
        };
        rest(node).eq(rest(other))
    }

    /// Fills and surveys the neighbourhood of a node that has no incoming edges. `members` are its neighbours.
    pub(super) fn gather(&mut self, node: NodeId, members: &[NodeId], around: &mut Neighbourhood) {
        around.reset(self.records[node as usize].rank);
        for (place, &member) in members.iter().enumerate() {
            let Record { rank, degrees, .. } = self.records[member as usize];
            self.prefetch_list(member);
            around.add(member, rank, degrees);
            self.places[member as usize] = place as u32;
        }
        for (place, &member) in members.iter().enumerate() {
            let Record { start, upward, .. } = self.records[member as usize];
            self.scanned += u64::from(upward);
            for &other in &self.lists[start..][..upward as usize] {
                let other_place = self.places[other as usize];
                if other_place == NO_PLACE {
                    continue;
                }
                if !self.is_directed() || points_to(&self.graph, member, other) {
                    around.link(place as u32, other_place);
                }
                if self.is_directed() && points_to(&self.graph, other, member) {
                    around.link(other_place, place as u32);
                }
            }
        }
        for &member in members {
            self.places[member as usize] = NO_PLACE;
        }
        around.survey();
    }
}

fn points_to(graph: &Graph, source: NodeId, target: NodeId) -> bool {
    graph.successors(source).binary_search(&target).is_ok()
}
