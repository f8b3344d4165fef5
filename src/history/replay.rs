//! A graph that shrinks as steps are undone. Plain and obviously right: the naive engines and the
//! verifier work on it.

use hashbrown::HashSet;

use crate::graph::{Graph, Labels, NodeId};
use crate::history::Step;
use crate::model::ModelKind;

/// Mutable neighbourhoods over a graph.
pub(crate) struct Replay {
    graph: Graph,
    /// Symmetric, and empty for removed nodes.
    neighbours: Vec<HashSet<NodeId>>,
    present: Vec<bool>,
    node_count: usize,
    edge_count: usize,
}

impl Replay {
    pub(crate) fn new(graph: &Graph) -> Self {
        Self {
            graph: graph.clone(),
            neighbours: graph.nodes().map(|node| graph.neighbours(node).iter().copied().collect()).collect(),
            present: vec![true; graph.node_count()],
            node_count: graph.node_count(),
            edge_count: graph.edge_count(),
        }
    }

    pub(crate) fn node_count(&self) -> usize {
        self.node_count
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.edge_count
    }

    /// The nodes that remain, ascending.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = NodeId> + '_ {
        self.graph.nodes().filter(|&node| self.present[node as usize])
    }

    /// In no fixed order.
    pub(crate) fn neighbours(&self, node: NodeId) -> &HashSet<NodeId> {
        &self.neighbours[node as usize]
    }

    pub(crate) fn degree(&self, node: NodeId) -> usize {
        self.neighbours(node).len()
    }

    /// Takes a step back: if the model merges, the anchor inherits the node's edges.
    pub(crate) fn undo(&mut self, step: &Step, model: ModelKind) {
        self.remove(step.node, step.anchor.filter(|_| model.merges()));
    }

    /// Removes a node, and links `heir` to each of its other neighbours.
    pub(crate) fn remove(&mut self, node: NodeId, heir: Option<NodeId>) {
        for other in std::mem::take(&mut self.neighbours[node as usize]) {
            self.neighbours[other as usize].remove(&node);
            self.edge_count -= 1;
            if let Some(heir) = heir.filter(|&heir| heir != other) {
                self.neighbours[heir as usize].insert(other);
                self.edge_count += usize::from(self.neighbours[other as usize].insert(heir));
            }
        }
        self.present[node as usize] = false;
        self.node_count -= 1;
    }

    /// What remains, undirected and renumbered from 0.
    pub(crate) fn to_graph(&self) -> Graph {
        let mut ids = vec![0; self.present.len()];
        for (id, node) in self.nodes().enumerate() {
            ids[node as usize] = id as NodeId;
        }
        let edges = self.nodes().flat_map(|u| self.neighbours(u).iter().map(move |&v| (u, v)));
        let edges: Vec<_> = edges.filter(|(u, v)| u < v).map(|(u, v)| (ids[u as usize], ids[v as usize])).collect();
        Graph::undirected(Labels::new(self.nodes().map(|node| self.graph.label(node))), &edges)
    }
}
