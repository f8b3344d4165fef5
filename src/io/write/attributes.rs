//! What a history adds to the nodes of a network's file.

use crate::graph::Graph;
use crate::history::History;

#[derive(Clone, Copy)]
pub(super) struct Arrival<'a> {
    pub(super) time: u32,
    /// By label, since the anchor need not be in the graph.
    pub(super) anchor: Option<&'a str>,
}

/// By node of `graph`, for those that the history names. It may be of a later and larger graph.
pub(super) fn arrivals<'a>(graph: &Graph, history: Option<&'a History>) -> Vec<Option<Arrival<'a>>> {
    let mut arrivals = vec![None; graph.node_count()];
    let Some(history) = history else { return arrivals };
    let nodes = graph.labels.index();
    for step in history.steps() {
        if let Some(&node) = nodes.get(history.label(step.node)) {
            let anchor = step.anchor.map(|anchor| history.label(anchor));
            arrivals[node as usize] = Some(Arrival { time: step.arrival, anchor });
        }
    }
    arrivals
}
