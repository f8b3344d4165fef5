//! One run: a greedy reversal, kept for its structure, and timed afresh.
//!
//! The greedy order is one likely history, and a poor guess for any one node. What it gets mostly
//! right is who came from whom, and many orders agree with that.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::findings::{Findings, Partner, likeliest, travelling_order};
use super::times::Times;
use super::{duplications, first, ordering};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::random::stream;
use crate::graph::{Graph, NodeId, positions};
use crate::history::History;
use crate::inference::cost;
use crate::inference::learn::Column;
use crate::inference::work::{Answer, Runs};
use crate::model::Model;
use crate::reverse::{ReverseOptions, reverse};

/// The expected time, the latest time and the greedy arrival, as shares of the final size; the
/// chance of having been first; and that of the node's partner.
pub(in crate::inference) const RUN_COLUMNS: usize = 5;
pub(super) const EXPECTED: usize = 0;
pub(super) const FIRST: usize = 3;
const SUPPORT: usize = 4;

/// The seed of each run.
pub(super) fn seeds(runs: Runs, seed: u64) -> impl Iterator<Item = u64> {
    let mut random = stream(seed, "runs");
    // Release 0.1 drew a shuffle here, and skipping it would change every user's ages under PA and FF.
    vec![0u8; runs.count as usize].shuffle(&mut random);
    (0..runs.count).map(move |_| random.random())
}

/// Every run, one after another.
pub(super) fn all_runs(graph: &Graph, model: Model, runs: Runs, seed: u64, control: &Control) -> Result<Vec<Answer>> {
    let control = &control.silenced();
    seeds(runs, seed).map(|seed| run(graph, model, runs.sweeps, seed, control)).collect()
}

/// [`RUN_COLUMNS`] and each node's partner, in [`travelling_order`].
pub(in crate::inference) fn run(
    graph: &Graph,
    model: Model,
    sweeps: u32,
    seed: u64,
    control: &Control,
) -> Result<Answer> {
    let control = &control.followed_by(0.0);
    control.begin(cost::of_reversal(graph, model), cost::of_timing(graph, model, sweeps));
    let history = reverse(graph, &ReverseOptions { seed, control: control.clone(), ..ReverseOptions::new(model) })?;
    let order = travelling_order(graph);
    let Findings { times: Times { expected, latest }, first, partners } = match model {
        Model::Dmc(dmc) => duplications::sample(graph, &history, dmc, sweeps, seed, control)?,
        Model::Pa(_) | Model::Ff(_) => from_orders(graph, &history, model, &order, seed, control)?,
    };
    let arrivals = history.arrivals();
    let share = |&node: &NodeId| ((f64::from(arrivals[node as usize]) - 0.5) / graph.node_count() as f64) as f32;
    let (partners, supports) = partners.into_iter().map(|partner| (partner.place, partner.chance)).unzip();
    Ok(Answer { partners, ..Answer::of(vec![expected, latest, order.iter().map(share).collect(), first, supports]) })
}

/// Where nodes only ever add edges, a history says which end of each is older, and its anchors stand.
fn from_orders(
    graph: &Graph,
    history: &History,
    model: Model,
    order: &[NodeId],
    seed: u64,
    control: &Control,
) -> Result<Findings> {
    control.begin(cost::of_sampling_orders(graph), 0.0);
    let oldest_first: Vec<NodeId> = history.steps().iter().map(|step| step.node).collect();
    let Times { expected, latest } =
        ordering::sample_orders(&oldest_first, |node| graph.neighbours(node), seed, control)?;
    let (places, mut partners) = (positions(order), vec![Partner::NONE; order.len()]);
    for (node, anchor) in history.steps().iter().filter_map(|step| Some((step.node, step.anchor?))) {
        partners[places[node as usize] as usize] = Partner { place: places[anchor as usize], chance: 1.0 };
    }
    let [expected, latest, first]: [Column; 3] = [expected, latest, first::chances(graph, history, model)]
        .map(|column| order.iter().map(|&node| column[node as usize]).collect());
    Ok(Findings { times: Times { expected, latest }, first, partners })
}

/// For each node, its likeliest partner over all the runs, and that partner's support.
pub(super) fn likeliest_partners(runs: &[Answer], order: &[NodeId]) -> Vec<Option<(NodeId, f64)>> {
    let mut partners = vec![None; order.len()];
    for (place, &node) in order.iter().enumerate() {
        let opinion = |run: &Answer| Partner { place: run.partners[place], chance: run.columns[SUPPORT][place] };
        let Partner { place, chance } = likeliest(runs.iter().map(opinion));
        partners[node as usize] = (chance > 0.0).then(|| (order[place as usize], chance.into()));
    }
    partners
}
