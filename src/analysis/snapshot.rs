//! The network as it was.

use rayon::prelude::*;

use crate::base::error::{Error, Result};
use crate::graph::{Graph, Labels, NodeId};
use crate::history::{History, Provenance, Step};

/// An ancestral network with its own history. Its nodes keep their labels, and are numbered in
/// order of arrival.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Snapshot {
    /// The network.
    pub graph: Graph,
    /// The steps that led to it.
    pub history: History,
}

/// The network when it had `nodes` nodes.
///
/// Under DMC each later node hands its edges back to its anchor. Under the other models it takes
/// them with it. Takes O(n + m log m) time, whatever the number of steps undone.
///
/// ```
/// use ungrow::{GrowOptions, Model};
///
/// let (graph, history) = ungrow::grow(&GrowOptions::new(Model::pa(2), 100))?;
/// let past = ungrow::analysis::snapshot(&graph, &history, 10)?;
/// assert_eq!((past.graph.node_count(), past.graph.edge_count()), (10, 3 + 2 * 7));
/// # Ok::<(), ungrow::Error>(())
/// ```
///
/// # Errors
///
/// If the history belongs to another graph, or has anchors and records no model, or does not reach that size.
pub fn snapshot(graph: &Graph, history: &History, nodes: usize) -> Result<Snapshot> {
    let present = Snapshot::present(graph, history)?;
    history.check_size(nodes)?;
    let mut past = present.shrunk_to(nodes);
    past.history.provenance = past.history.provenance.tied_to(&past.graph);
    Ok(past)
}

impl Snapshot {
    /// The whole graph, with its own ids. Checks all that [`shrunk_to`](Self::shrunk_to) relies on
    /// but the size.
    pub(crate) fn present(graph: &Graph, history: &History) -> Result<Self> {
        let history = history.aligned_to(graph)?;
        if history.model().is_none() && history.has_anchors() {
            return Err(Error::Data("the history records no model, so its steps cannot be undone".into()));
        }
        Ok(Self { graph: graph.clone(), history })
    }

    /// Whether undoing a step moves edges to the anchor.
    pub(crate) fn merges(&self) -> bool {
        self.history.model().is_some_and(|model| model.kind().merges())
    }

    pub(crate) fn shrunk_to(&self, nodes: usize) -> Self {
        let (kept, undone) = self.history.steps().split_at(nodes);
        // The ancestral node that holds each node's edges.
        let mut holders: Vec<Option<NodeId>> = vec![None; self.graph.node_count()];
        for (id, step) in (0..).zip(kept) {
            holders[step.node as usize] = Some(id);
        }
        if self.merges() {
            for step in undone {
                holders[step.node as usize] = step.anchor.and_then(|anchor| holders[anchor as usize]);
            }
        }
        let (graph, holder) = (&self.graph, |node: NodeId| holders[node as usize]);
        let edges_from = |u: NodeId| graph.links_from(u).filter_map(move |v| holder(u).zip(holder(v)));
        let edges: Vec<(NodeId, NodeId)> = graph.nodes().into_par_iter().flat_map_iter(edges_from).collect();

        let labels = Labels::new(kept.iter().map(|step| graph.label(step.node)));
        let steps = (0..).zip(kept).map(|(node, step)| Step { node, anchor: step.anchor.and_then(holder), ..*step });
        let provenance = Provenance { fingerprint: None, arcs: None, ..self.history.provenance };
        let history = History::new(labels.clone(), steps.collect(), provenance);
        let build = if graph.is_directed() { Graph::directed } else { Graph::undirected };
        Self { graph: build(labels, &edges), history }
    }
}

impl History {
    /// Checks that the history reaches a network of `nodes` nodes.
    ///
    /// # Errors
    ///
    /// [`Error::Parameter`] if it does not.
    pub fn check_size(&self, nodes: usize) -> Result<()> {
        let (least, most) = (self.stopped_at(), self.node_count());
        if (least..=most).contains(&nodes) {
            return Ok(());
        }
        let why = if least > 1 && nodes < least { " (the reversal was stopped early)" } else { "" };
        Err(Error::parameter("nodes", format!("must be from {least} to {most}{why}, not {nodes}")))
    }

    /// Whether any node has an anchor. Under PA none has.
    pub fn has_anchors(&self) -> bool {
        self.steps().iter().any(|step| step.anchor.is_some())
    }
}
