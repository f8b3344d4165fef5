//! Neighbourhoods that can change, laid over a graph that cannot.
//!
//! A node's neighbours are read from the graph, which may be a mapped file, until they first change.
//! They are then copied into a roaring bitmap, where one edge of even the largest hub is cheap to
//! find, add or drop.

use std::collections::BTreeMap;

use rayon::iter::Either;
use roaring::RoaringBitmap;

use super::{Graph, NodeId};

pub(crate) struct Overlay {
    graph: Graph,
    changed: Vec<Option<Box<RoaringBitmap>>>,
    /// None for a node that has been removed.
    degrees: Vec<Option<u32>>,
    /// The nodes that remain. No set is empty.
    by_degree: BTreeMap<u32, RoaringBitmap>,
    node_count: usize,
    edge_count: usize,
}

/// What removing a node did, which is enough to put it back.
pub(crate) struct Removal {
    pub(crate) node: NodeId,
    pub(crate) heir: Option<NodeId>,
    /// The node's neighbours, ascending.
    pub(crate) neighbours: Vec<NodeId>,
    /// Those of them that were new to the heir.
    pub(crate) inherited: Vec<NodeId>,
}

impl Overlay {
    pub(crate) fn new(graph: &Graph) -> Self {
        let mut by_degree = BTreeMap::<u32, RoaringBitmap>::new();
        for node in graph.nodes() {
            by_degree.entry(graph.degree(node) as u32).or_default().insert(node);
        }
        Self {
            graph: graph.clone(),
            changed: vec![None; graph.node_count()],
            degrees: graph.nodes().map(|node| Some(graph.degree(node) as u32)).collect(),
            by_degree,
            node_count: graph.node_count(),
            edge_count: graph.edge_count(),
        }
    }

    /// The graph as it was before any change.
    pub(crate) fn graph(&self) -> &Graph {
        &self.graph
    }

    pub(crate) fn node_count(&self) -> usize {
        self.node_count
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.edge_count
    }

    pub(crate) fn contains(&self, node: NodeId) -> bool {
        self.degrees.get(node as usize).is_some_and(Option::is_some)
    }

    #[inline]
    pub(crate) fn degree(&self, node: NodeId) -> u32 {
        self.degrees[node as usize].unwrap_or(0)
    }

    /// Each degree that occurs, ascending, with its nodes.
    pub(crate) fn by_degree(&self) -> impl Iterator<Item = (u32, &RoaringBitmap)> {
        self.by_degree.iter().map(|(&degree, nodes)| (degree, nodes))
    }

    pub(crate) fn least_degree(&self) -> u32 {
        self.by_degree().next().map_or(0, |(degree, _)| degree)
    }

    /// Ascending.
    #[inline]
    pub(crate) fn neighbours(&self, node: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        match &self.changed[node as usize] {
            Some(bitmap) => Either::Left(bitmap.iter()),
            None => Either::Right(self.graph.neighbours(node).iter().copied()),
        }
    }

    pub(crate) fn has_edge(&self, u: NodeId, v: NodeId) -> bool {
        self.changed[u as usize].as_ref().map_or_else(|| self.graph.has_edge(u, v), |bitmap| bitmap.contains(v))
    }

    /// The number of neighbours that two nodes share.
    pub(crate) fn common(&self, u: NodeId, v: NodeId) -> u32 {
        if let (Some(of_u), Some(of_v)) = (&self.changed[u as usize], &self.changed[v as usize]) {
            return of_u.intersection_len(of_v) as u32;
        }
        let (smaller, larger) = if self.degree(u) < self.degree(v) { (u, v) } else { (v, u) };
        self.neighbours(smaller).filter(|&other| self.has_edge(larger, other)).count() as u32
    }

    /// Removes a node, and links `heir` to each of its other neighbours.
    pub(crate) fn remove(&mut self, node: NodeId, heir: Option<NodeId>) -> Removal {
        let neighbours: Vec<NodeId> = self.neighbours(node).collect();
        let is_new = |&other: &NodeId| heir.is_some_and(|heir| heir != other && !self.has_edge(heir, other));
        let removal =
            Removal { node, heir, inherited: neighbours.iter().copied().filter(is_new).collect(), neighbours };
        self.set_edges(node, &removal.neighbours, false);
        heir.inspect(|&heir| self.set_edges(heir, &removal.inherited, true));
        self.refile(&removal, false);
        self.node_count -= 1;
        removal
    }

    /// Takes back the latest removal that still stands.
    pub(crate) fn restore(&mut self, removal: &Removal) {
        removal.heir.inspect(|&heir| self.set_edges(heir, &removal.inherited, false));
        self.set_edges(removal.node, &removal.neighbours, true);
        self.refile(removal, true);
        self.node_count += 1;
    }

    /// Adds or drops the edges from `node` to `others`.
    fn set_edges(&mut self, node: NodeId, others: &[NodeId], present: bool) {
        for (from, to) in others.iter().flat_map(|&other| [(node, other), (other, node)]) {
            let copy = || Box::new(self.graph.neighbours(from).iter().collect());
            let bitmap = self.changed[from as usize].get_or_insert_with(copy);
            let changed = if present { bitmap.insert(to) } else { bitmap.remove(to) };
            debug_assert!(changed);
        }
        self.edge_count = if present { self.edge_count + others.len() } else { self.edge_count - others.len() };
    }

    /// Brings the degrees up to date, once the node of `removal` has gone or come back.
    fn refile(&mut self, removal: &Removal, is_back: bool) {
        for &node in removal.neighbours.iter().chain(&removal.heir).chain([&removal.node]) {
            let degree = self.changed[node as usize].as_ref().map_or(self.graph.degree(node) as u64, |set| set.len());
            let new = (is_back || node != removal.node).then_some(degree as u32);
            let old = std::mem::replace(&mut self.degrees[node as usize], new);
            if let Some(old) = old.filter(|_| old != new) {
                let nodes = self.by_degree.entry(old).or_default();
                if nodes.remove(node) && nodes.is_empty() {
                    self.by_degree.remove(&old);
                }
            }
            new.map(|new| self.by_degree.entry(new).or_default().insert(node));
        }
    }
}
