//! One run: a greedy reversal, kept for its structure, and timed afresh.
//!
//! The greedy order is one likely history, and a poor guess for any one node. What it gets mostly
//! right is who came from whom, and many orders agree with that.

use super::times::Times;
use super::{ordering, splits};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::{Graph, NodeId, positions};
use crate::history::History;
use crate::inference::learn::Column;
use crate::inference::work::Answer;
use crate::model::{Model, ModelKind};
use crate::reverse::{ReverseOptions, reverse};

/// The expected time, the latest time and the greedy arrival, as shares of the final size.
pub(in crate::inference) const RUN_COLUMNS: usize = 3;

/// The order in which answers list and name nodes, since a worker's ids may differ from ours.
pub(super) fn travelling_order(graph: &Graph) -> Vec<NodeId> {
    graph.seeded_order(0)
}

/// [`RUN_COLUMNS`] and each node's partner, in [`travelling_order`].
pub(in crate::inference) fn run(graph: &Graph, model: Model, seed: u64, control: &Control) -> Result<Answer> {
    let history = reverse(graph, &ReverseOptions { seed, control: control.clone(), ..ReverseOptions::new(model) })?;
    let Times { expected, latest } = match model.kind() {
        ModelKind::Dmc => splits::time_splits(&history),
        ModelKind::Pa | ModelKind::Ff => ordering::sample_orders(graph, &history, seed, control)?,
    };
    let share = |arrival: u32| ((f64::from(arrival) - 0.5) / graph.node_count() as f64) as f32;
    let greedy: Column = history.arrivals().into_iter().map(share).collect();

    let order = travelling_order(graph);
    let (places, partners) = (positions(&order), partners(&history, model.kind()));
    Ok(Answer {
        columns: [expected, latest, greedy]
            .map(|column| order.iter().map(|&node| column[node as usize]).collect())
            .into(),
        partners: order.iter().map(|&node| places[partners[node as usize] as usize]).collect(),
        ..Answer::default()
    })
}

/// Each node's anchor, or itself if it has none. DMC cannot tell a copy from its anchor, so there
/// it is the sibling: the other node of its latest duplication.
fn partners(history: &History, kind: ModelKind) -> Vec<NodeId> {
    let mut partners: Vec<NodeId> = (0..history.node_count() as NodeId).collect();
    for (node, anchor) in history.steps().iter().filter_map(|step| Some((step.node, step.anchor?))) {
        partners[node as usize] = anchor;
        if kind.merges() {
            partners[anchor as usize] = node;
        }
    }
    partners
}

/// For each node, the partner that most runs gave it, and the share of runs that did.
pub(super) fn likeliest_partners(runs: &[Answer], order: &[NodeId]) -> Vec<Option<(NodeId, f64)>> {
    let mut likeliest = vec![None; order.len()];
    let mut votes = Vec::new();
    for (&node, place) in order.iter().zip(0..) {
        votes.clear();
        votes.extend(runs.iter().map(|run| run.partners[place as usize]).filter(|&partner| partner != place));
        votes.sort_unstable();
        let winner = votes.chunk_by(|x, y| x == y).max_by_key(|same| same.len());
        likeliest[node as usize] = winner.map(|same| (order[same[0] as usize], same.len() as f64 / runs.len() as f64));
    }
    likeliest
}
