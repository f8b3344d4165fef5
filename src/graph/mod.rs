//! The immutable [`Graph`], ways to build one in memory, and what else may be known of its nodes.

mod annotation;
mod builder;
mod csr;
pub(crate) mod direction;
mod id;
mod identity;
mod labels;
pub(crate) mod overlay;
mod statistics;
mod storage;

use std::fmt;
use std::sync::OnceLock;

use hashbrown::HashMap;

pub use annotation::{NodeGroups, NodeTimes, TimeUnit};
pub use builder::GraphBuilder;
pub(crate) use csr::Csr;
pub(crate) use id::MAX_NODES;
pub use id::NodeId;
pub(crate) use identity::positions;
pub(crate) use labels::Labels;
pub use statistics::GraphStatistics;
pub(crate) use storage::Shared;

use crate::base::error::{Error, Result};
use crate::base::phrases::{agreeing, counted};

/// A simple undirected graph with a distinct text label on each node. Cloning is cheap.
///
/// It may also remember the direction of its edges, which the directed forest fire and
/// [`ages`](crate::ages) use.
/// Methods that take a [`NodeId`] panic if it is not below [`node_count`](Self::node_count).
#[derive(Clone)]
pub struct Graph {
    pub(crate) labels: Labels,
    /// Symmetric.
    pub(crate) adjacency: Csr,
    /// Outgoing arcs, if directions were kept. Made symmetric, they are `adjacency`.
    pub(crate) arcs: Option<Csr>,
    pub(crate) fingerprint: OnceLock<u64>,
}

impl Graph {
    /// Over all nodes, each edge once; or each arc, if the graph is directed.
    pub(crate) fn links_from(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.successors(node).iter().copied().filter(move |&other| node < other || self.is_directed())
    }

    /// Each edge once; or each arc, if the graph is directed.
    pub(crate) fn links(&self) -> impl Iterator<Item = (NodeId, NodeId)> {
        self.nodes().flat_map(move |u| self.links_from(u).map(move |v| (u, v)))
    }

    /// A graph on nodes `0..node_count`, each labelled with its number. Self-loops and repeated
    /// edges are dropped.
    ///
    /// ```
    /// let graph = ungrow::Graph::from_edges(4, [(0, 1), (1, 2), (2, 1)])?;
    /// assert_eq!(graph.neighbours(1), [0, 2]);
    /// assert_eq!(graph.degree(3), 0);
    /// # Ok::<(), ungrow::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an end is not below `node_count`, or that is 2³¹ or more.
    pub fn from_edges(node_count: usize, edges: impl IntoIterator<Item = (NodeId, NodeId)>) -> Result<Self> {
        let edges = checked_edges(node_count, edges)?;
        Ok(Self::undirected(Labels::numbered(node_count), &edges))
    }

    /// Like [`from_edges`](Self::from_edges), but keeps each edge's direction.
    ///
    /// # Errors
    ///
    /// If an end is not below `node_count`, or that is 2³¹ or more.
    pub fn from_arcs(node_count: usize, arcs: impl IntoIterator<Item = (NodeId, NodeId)>) -> Result<Self> {
        let arcs = checked_edges(node_count, arcs)?;
        Ok(Self::directed(Labels::numbered(node_count), &arcs))
    }

    /// The same graph with a new label for each node, in order of id. The edges are shared, not copied.
    ///
    /// ```
    /// let graph = ungrow::Graph::from_edges(3, [(0, 1)])?.with_labels(["a", "b", "alone"])?;
    /// assert_eq!(graph.label(2), "alone");
    /// # Ok::<(), ungrow::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a label is empty or repeated, or their number is not that of the nodes.
    pub fn with_labels<S: AsRef<str>>(&self, labels: impl IntoIterator<Item = S>) -> Result<Self> {
        let labels = Labels::new(labels);
        if labels.len() != self.node_count() {
            return Err(Error::Data(format!(
                "there {} {} for {}",
                agreeing(labels.len(), "is", "are"),
                counted(labels.len(), "label"),
                counted(self.node_count(), "node")
            )));
        }
        if self.nodes().any(|node| labels.bytes(node).is_empty()) {
            return Err(Error::Data("a node's label is empty".into()));
        }
        match labels.repeated() {
            Some(node) => Err(Error::Data(format!("two nodes have the label {:?}", labels.get(node)))),
            None => Ok(Self { labels, fingerprint: Default::default(), ..self.clone() }),
        }
    }

    pub(crate) fn undirected(labels: Labels, edges: &[(NodeId, NodeId)]) -> Self {
        let adjacency = Csr::from_edges(labels.len(), edges);
        Self { labels, adjacency, arcs: None, fingerprint: OnceLock::new() }
    }

    pub(crate) fn directed(labels: Labels, arcs: &[(NodeId, NodeId)]) -> Self {
        Self { arcs: Some(Csr::from_arcs(labels.len(), arcs)), ..Self::undirected(labels, arcs) }
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.labels.len()
    }

    /// The number of undirected edges.
    pub fn edge_count(&self) -> usize {
        self.adjacency.targets.len() / 2
    }

    /// Every node.
    pub fn nodes(&self) -> std::ops::Range<NodeId> {
        0..self.node_count() as NodeId
    }

    /// Every undirected edge once, smaller id first.
    pub fn edges(&self) -> impl Iterator<Item = (NodeId, NodeId)> + '_ {
        self.nodes().flat_map(|u| self.neighbours(u).iter().filter(move |&&v| u < v).map(move |&v| (u, v)))
    }

    /// A node's neighbours, ascending.
    pub fn neighbours(&self, node: NodeId) -> &[NodeId] {
        self.adjacency.row(node)
    }

    /// The number of a node's neighbours.
    pub fn degree(&self, node: NodeId) -> usize {
        self.neighbours(node).len()
    }

    /// Whether two nodes are adjacent.
    pub fn has_edge(&self, u: NodeId, v: NodeId) -> bool {
        self.neighbours(u).binary_search(&v).is_ok()
    }

    /// Whether the direction of the edges was kept.
    pub fn is_directed(&self) -> bool {
        self.arcs.is_some()
    }

    /// The nodes that a node points to, ascending: all its neighbours, if directions were not kept.
    pub fn successors(&self, node: NodeId) -> &[NodeId] {
        self.arcs.as_ref().unwrap_or(&self.adjacency).row(node)
    }

    pub(crate) fn check_node(&self, node: NodeId) -> Result<()> {
        match self.node_count() {
            count if (node as usize) < count => Ok(()),
            count => Err(Error::Data(format!("there is no node {node}: the ids are 0..{count}"))),
        }
    }

    /// The node of each label, in one pass over the graph's labels.
    ///
    /// # Errors
    ///
    /// If no node has one of the labels. The message offers any that differs only in case.
    pub fn find_nodes(&self, labels: &[impl AsRef<str>]) -> Result<Vec<NodeId>> {
        let mut found: HashMap<&[u8], Option<NodeId>> =
            labels.iter().map(|label| (label.as_ref().as_bytes(), None)).collect();
        for node in self.nodes() {
            found.get_mut(self.labels.bytes(node)).into_iter().for_each(|slot| *slot = Some(node));
        }
        let missing = |label: &str| {
            let near = self.labels.iter().find(|known| known.eq_ignore_ascii_case(label.trim()));
            let offer = near.map(|known| format!(", but it has {known:?}")).unwrap_or_default();
            Error::Data(format!("the graph has no node {label:?}{offer}"))
        };
        labels.iter().map(|label| found[label.as_ref().as_bytes()].ok_or_else(|| missing(label.as_ref()))).collect()
    }

    /// A node's label.
    pub fn label(&self, node: NodeId) -> &str {
        self.labels.get(node)
    }
}

fn checked_edges(
    node_count: usize,
    edges: impl IntoIterator<Item = (NodeId, NodeId)>,
) -> Result<Vec<(NodeId, NodeId)>> {
    if node_count > MAX_NODES {
        return Err(Error::Data(format!("the graph has {node_count} nodes; the limit is {MAX_NODES}")));
    }
    let edges: Vec<_> = edges.into_iter().collect();
    match edges.iter().find(|&&(u, v)| u.max(v) as usize >= node_count) {
        Some((u, v)) => Err(Error::Data(format!("edge ({u}, {v}) names a node outside 0..{node_count}"))),
        None => Ok(edges),
    }
}

impl fmt::Debug for Graph {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Graph({} nodes, {} edges)", self.node_count(), self.edge_count())
    }
}
