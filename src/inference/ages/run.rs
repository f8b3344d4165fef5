//! One run: a greedy reversal, kept for its structure, and timed afresh.
//!
//! The greedy order is one likely history, and a poor guess for any one node. What it gets mostly
//! right is who came from whom, and many orders agree with that.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::times::Times;
use super::{first, ordering, splits};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::random::stream;
use crate::graph::{Graph, NodeId, positions};
use crate::history::History;
use crate::inference::cost;
use crate::inference::learn::{Column, logistic, logit};
use crate::inference::work::Answer;
use crate::model::{Dmc, Model, ModelKind};
use crate::reverse::{ReverseOptions, reverse};

/// The expected time, the latest time and the greedy arrival, as shares of the final size, and the
/// chance of having been first.
pub(in crate::inference) const RUN_COLUMNS: usize = 4;
pub(super) const EXPECTED: usize = 0;
pub(super) const FIRST: usize = 3;

/// How far the parameters of DMC's runs lie from the fitted ones at most, in logits.
const SPREAD: f64 = 1.3;
/// Runs are not spread past this, since common neighbours soon stop counting in a pair's favour.
const HIGHEST_QMOD: f64 = 0.7;

/// The model and seed of each run.
///
/// Seeds only break ties, and a dense graph has few. So DMC's parameters are spread around their
/// values too, which makes runs differ wherever two merges are nearly as good as each other.
pub(super) fn ensemble(model: Model, runs: u32, seed: u64) -> impl Iterator<Item = (Model, u64)> {
    let mut random = stream(seed, "runs");
    let nudges: Vec<f64> = (0..runs).map(|run| SPREAD * (f64::from(2 * run + 1) / f64::from(runs) - 1.0)).collect();
    let mut shuffled = nudges.clone();
    shuffled.shuffle(&mut random);
    let vary = move |(qmod_by, qcon_by)| match model {
        Model::Dmc(dmc) => {
            let qmod = nudged(dmc.qmod, qmod_by).min(dmc.qmod.max(HIGHEST_QMOD));
            Model::Dmc(Dmc { qmod, qcon: nudged(dmc.qcon, qcon_by), ..dmc })
        }
        Model::Pa(_) | Model::Ff(_) => model,
    };
    nudges.into_iter().zip(shuffled).map(vary).map(move |model| (model, random.random()))
}

fn nudged(probability: f64, logits: f64) -> f64 {
    logistic(logit(probability) + logits)
}

/// Every run of an [`ensemble`], one after another.
pub(super) fn all_runs(graph: &Graph, model: Model, runs: u32, seed: u64, control: &Control) -> Result<Vec<Answer>> {
    let control = &control.silenced();
    ensemble(model, runs, seed).map(|(model, seed)| run(graph, model, seed, control)).collect()
}

/// The order in which answers list and name nodes, since a worker's ids may differ from ours.
pub(super) fn travelling_order(graph: &Graph) -> Vec<NodeId> {
    graph.seeded_order(0)
}

/// [`RUN_COLUMNS`] and each node's partner, in [`travelling_order`].
pub(in crate::inference) fn run(graph: &Graph, model: Model, seed: u64, control: &Control) -> Result<Answer> {
    let control = &control.followed_by(0.0);
    let sampling = if model.kind().merges() { 0.0 } else { cost::of_sampling_orders(graph) };
    control.begin(cost::of_reversal(graph, model), sampling);
    let history = reverse(graph, &ReverseOptions { seed, control: control.clone(), ..ReverseOptions::new(model) })?;
    let Times { expected, latest } = match model.kind() {
        ModelKind::Dmc => splits::time_splits(&history),
        ModelKind::Pa | ModelKind::Ff => {
            control.begin(sampling, 0.0);
            let order: Vec<NodeId> = history.steps().iter().map(|step| step.node).collect();
            ordering::sample_orders(&order, |node| graph.neighbours(node), seed, control)?
        }
    };
    let share = |arrival: u32| ((f64::from(arrival) - 0.5) / graph.node_count() as f64) as f32;
    let greedy: Column = history.arrivals().into_iter().map(share).collect();

    let order = travelling_order(graph);
    let (places, partners) = (positions(&order), partners(&history, model.kind()));
    Ok(Answer {
        columns: [expected, latest, greedy, first::chances(graph, &history, model)]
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
