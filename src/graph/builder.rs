//! Builds a graph from labels, an edge at a time.

mod label_table;

use label_table::{LabelTable, UNKNOWN};

use super::{Graph, Labels, MAX_NODES, NodeId};
use crate::base::error::{Error, Result};

impl Graph {
    /// A graph from pairs of labels. [`GraphBuilder`] can add nodes that have no edge.
    ///
    /// # Errors
    ///
    /// If a label is empty, or the nodes reach 2³¹.
    pub fn from_labelled_edges<S: AsRef<str>>(edges: impl IntoIterator<Item = (S, S)>) -> Result<Self> {
        let mut builder = GraphBuilder::new();
        for (source, target) in edges {
            builder.add_edge(source.as_ref(), target.as_ref())?;
        }
        Ok(builder.build())
    }
}

/// Collects labelled nodes and edges. Nodes are numbered in order of first mention.
///
/// ```
/// let mut builder = ungrow::graph::GraphBuilder::new();
/// builder.add_edge("a", "b")?;
/// builder.add_node("alone")?;
/// let graph = builder.build();
/// assert_eq!((graph.node_count(), graph.edge_count()), (3, 1));
/// # Ok::<(), ungrow::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct GraphBuilder {
    labels: LabelTable,
    /// As they were added, self-loops and repeats included.
    pub(crate) edges: Vec<(NodeId, NodeId)>,
}

impl GraphBuilder {
    /// An empty builder.
    pub fn new() -> Self {
        Self::default()
    }

    /// The id of the node with this label, which is added if it is new.
    ///
    /// # Errors
    ///
    /// If a label is empty, or the nodes reach 2³¹.
    #[inline]
    pub fn add_node(&mut self, label: &str) -> Result<NodeId> {
        if label.is_empty() {
            return Err(Error::Data("a node's label is empty".into()));
        }
        if self.labels.len() == MAX_NODES && self.labels.find(label) == UNKNOWN {
            return Err(Error::Data(format!("the graph has more than {MAX_NODES} nodes")));
        }
        Ok(self.labels.add(label))
    }

    /// Adds an edge, and its ends if they are new. Self-loops and repeats add no edge.
    ///
    /// # Errors
    ///
    /// If a label is empty, or the nodes reach 2³¹.
    pub fn add_edge(&mut self, source: &str, target: &str) -> Result<()> {
        let edge = (self.add_node(source)?, self.add_node(target)?);
        self.edges.push(edge);
        Ok(())
    }

    /// The undirected graph.
    pub fn build(self) -> Graph {
        Graph::undirected(self.labels.into_labels(), &self.edges)
    }

    /// The graph with each edge's direction kept, for the directed forest fire.
    pub fn build_directed(self) -> Graph {
        Graph::directed(self.labels.into_labels(), &self.edges)
    }

    pub(crate) fn node_count(&self) -> usize {
        self.labels.len()
    }

    pub(crate) fn into_parts(self) -> (Labels, Vec<(NodeId, NodeId)>) {
        (self.labels.into_labels(), self.edges)
    }

    /// What [`find_all`](Self::find_all) gives for a label that has not been added.
    pub(crate) const UNKNOWN: NodeId = UNKNOWN;

    /// Asks memory for what adding this label will read.
    #[inline]
    pub(crate) fn prefetch(&self, label: &str) {
        self.labels.prefetch(label);
    }

    /// Appends the id of each label. Much quicker than finding them one by one.
    pub(crate) fn find_all(&self, labels: &[&str], nodes: &mut Vec<NodeId>) {
        self.labels.find_all(labels, nodes);
    }
}
