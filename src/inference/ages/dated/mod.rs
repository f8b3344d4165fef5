//! Estimates the other ages from those that the user has.
//!
//! A few known ages adjust the estimate made without any. With many, the ages known nearby count
//! too, and boosted trees learn what a line cannot. Either way only the order of the scores is
//! kept: it is laid along the known times, so that the estimated times are distributed as they are.

mod diffusion;
mod nearby;
mod passes;
mod predict;
mod sparse;
mod spectrum;
mod standing;
mod weights;

use nearby::Nearby;
use passes::Passes;
use predict::{MOST_TAUGHT, Predictor, TYPICAL, claimed_correlation};
use rayon::prelude::*;
use sparse::SparseIntervals;
use standing::Standing;
pub(super) use standing::{Prior, Source};

use super::age::{Age, arrival, shares_in_order};
use super::result::{NodeAge, TimeEstimate, Validation};
use crate::analysis::kendall_tau;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::{Graph, Labels, NodeId, positions};
use crate::inference::known::Known;
use crate::inference::learn::normal::{MISSED, Scatter};
use crate::inference::learn::{Column, Intervals, logistic};
use crate::inference::{cost, rounded};

const FOLDS: usize = 5;
/// From this many known ages on, those nearby are used, and intervals come from measured errors.
const MANY: usize = 50;
/// Up to this many nodes and edges, the ages nearby are worked out afresh for each fold. In a larger
/// graph that would be most of the cost, so a node's are still blind to its own age, but the nodes
/// that teach its learner have seen it.
const NESTED_UP_TO: usize = 1_000_000;

pub(super) struct Learnt {
    /// In seeded order.
    pub(super) nodes: Vec<NodeAge>,
    pub(super) validation: Validation,
    /// About that of the estimated order with the true one.
    pub(super) correlation: f64,
}

/// `order` is the seeded one.
pub(super) fn estimate(
    graph: &Graph,
    order: &[NodeId],
    known: &Known,
    prior: &Prior,
    seed: u64,
    control: &Control,
) -> Result<Learnt> {
    control.begin(expected_cost(graph, known, prior.source.is_model()), 0.0);
    let places = positions(order);
    let edges: Vec<_> = graph.edges().map(|(u, v)| (places[u as usize], places[v as usize])).collect();
    let renumbered = Graph::undirected(Labels::numbered(order.len()), &edges);
    drop(edges);
    let (scores, held_out) = cross_validated(&renumbered, known, prior, seed, control)?;
    let validation = validate(&renumbered, known, prior, &held_out);

    let mut is_known = vec![false; order.len()];
    known.places.iter().for_each(|&place| is_known[place as usize] = true);
    let unknown: Vec<usize> = (0..order.len()).filter(|&place| !is_known[place]).collect();
    let shares = shares_in_order(&unknown.iter().map(|&place| scores[place]).collect::<Vec<_>>());
    let (errors, correlation) = match known.len() {
        ..MANY => {
            let correlation = claimed_correlation(&scores);
            let scatter = Scatter::new(correlation);
            (Errors::Assumed(scatter, SparseIntervals::new(known, scatter)), correlation)
        }
        _ => (Errors::measured(known, &held_out), Source::Model(validation.kendall).correlation()),
    };
    let estimated = |(&place, expected): (&usize, f64)| {
        let (interval, [low, high]) = errors.intervals(known, scores[place], expected);
        let time = Some(TimeEstimate { value: known.time(expected), low, high, held_out_arrival: None });
        (place, NodeAge { time, ..NodeAge::new(graph, order[place], Age { expected, interval }) })
    };
    let mut nodes: Vec<(usize, NodeAge)> = unknown.par_iter().zip(shares).map(estimated).collect();
    for ((&place, &time), held_out) in known.places.iter().zip(&known.times).zip(&held_out) {
        let age = NodeAge::new(graph, order[place as usize], placed(known, time, order.len()));
        let held_out_arrival = Some(arrival(held_out.share, graph));
        let time = Some(TimeEstimate { value: time, low: time, high: time, held_out_arrival });
        nodes.push((place as usize, NodeAge { time, ..age }));
    }
    nodes.sort_by_key(|&(place, _)| place);
    Ok(Learnt { nodes: nodes.into_iter().map(|(_, node)| node).collect(), validation, correlation })
}

fn is_nested(graph: &Graph) -> bool {
    graph.node_count() + graph.edge_count() <= NESTED_UP_TO
}

fn learning_passes(graph: &Graph, known: &Known) -> usize {
    const ITEMS_AN_EXAMPLE: usize = 1000;
    ITEMS_AN_EXAMPLE * known.len().min(MOST_TAUGHT) / (graph.node_count() + graph.edge_count())
}

/// Beside a model that fits, the spectrum and the ages nearby add too little to be worth a large graph's time.
fn is_thorough(graph: &Graph, model_fits: bool) -> bool {
    is_nested(graph) || !model_fits
}

fn expected_passes(graph: &Graph, known: &Known, is_thorough: bool) -> usize {
    let [always, spectrum] = standing::PASSES;
    let standing = always + if is_thorough { spectrum } else { 0 };
    if !is_thorough || known.len() < MANY {
        return standing;
    }
    let [setting_up, each] = nearby::PASSES;
    let spreads = if is_nested(graph) { FOLDS + 1 } else { 1 };
    standing + setting_up + spreads * each + (FOLDS + 1) * learning_passes(graph, known)
}

/// What [`estimate`] costs.
pub(super) fn expected_cost(graph: &Graph, known: &Known, model_fits: bool) -> f64 {
    expected_passes(graph, known, is_thorough(graph, model_fits)) as f64 * cost::of_pass(graph)
}

/// What a known node got while the ages of its fold were hidden.
#[derive(Clone, Copy, Default)]
struct HeldOut {
    score: f64,
    /// The share of all nodes that scored less.
    share: f64,
}

/// Every node's score, and each known node's while it was hidden.
fn cross_validated(
    graph: &Graph,
    known: &Known,
    prior: &Prior,
    seed: u64,
    control: &Control,
) -> Result<(Vec<f64>, Vec<HeldOut>)> {
    let is_thorough = is_thorough(graph, prior.source.is_model());
    let uses_nearby = known.len() >= MANY && is_thorough;
    let passes = &Passes::new(control, expected_passes(graph, known, is_thorough));
    let standing = &Standing::new(graph, prior, is_thorough, seed, passes)?;
    let nearby = uses_nearby.then(|| Nearby::new(graph, seed, passes)).transpose()?;
    let ages_near = |known: &Known| nearby.as_ref().map_or(Ok(Vec::new()), |nearby| nearby.given(known, passes));
    let all_near = ages_near(known)?;
    let everyone: Vec<NodeId> = graph.nodes().collect();
    let scores = Predictor { prior, standing, nearby: &all_near }.scores(known, &everyone, control)?;
    passes.count(learning_passes(graph, known))?;

    // The known nodes are sorted by time, so dealing them round gives folds alike.
    let mut held_out = vec![HeldOut::default(); known.len()];
    for fold in 0..FOLDS {
        let is_hidden = |index: usize| index % FOLDS == fold;
        let (taught, hidden) = (known.only(|index| !is_hidden(index)), known.only(is_hidden));
        let own_near = is_nested(graph).then(|| ages_near(&taught)).transpose()?;
        let predictor = Predictor { prior, standing, nearby: own_near.as_ref().unwrap_or(&all_near) };
        let wanted = [&hidden.places, &everyone[..everyone.len().min(TYPICAL)]].concat();
        let mut scores = predictor.scores(&taught, &wanted, control)?;
        passes.count(learning_passes(graph, known))?;
        let mut typical = scores.split_off(hidden.len());
        typical.sort_unstable_by(f64::total_cmp);
        for (slot, score) in held_out.iter_mut().skip(fold).step_by(FOLDS).zip(scores) {
            let below =
                typical.partition_point(|&other| other < score) + typical.partition_point(|&other| other <= score);
            *slot = HeldOut { score, share: below as f64 / (2 * typical.len()) as f64 };
        }
    }
    Ok((scores, held_out))
}

/// How far the estimates are taken to stray.
enum Errors<'a> {
    /// As far as the linear model expects.
    Assumed(Scatter, SparseIntervals<'a>),
    /// As far as those of the known nodes did: in rank, and from their class.
    Measured([Intervals; 2]),
}

impl Errors<'_> {
    fn measured(known: &Known, held_out: &[HeldOut]) -> Self {
        let scores: Vec<f64> = held_out.iter().map(|held_out| held_out.score).collect();
        // Tied nodes arrived in some order, and the seeded one is as good as any.
        let untied: Column = (0..known.len()).map(|index| (index as f32 + 0.5) / known.len() as f32).collect();
        // An interval of times need only touch a node's class, so it can be narrower.
        let nearest = |(&time, &score): (&f64, &f64)| known.nearest_age(time, logistic(score)) as f32;
        let nearest: Column = known.times.iter().zip(&scores).map(nearest).collect();
        Self::Measured([untied, nearest].map(|ages| Intervals::calibrate(&scores, &ages)))
    }

    /// Of ages and of times, for a node with this score and this share of the estimated order.
    fn intervals(&self, known: &Known, score: f64, share: f64) -> ([f64; 2], [f64; 2]) {
        match self {
            Self::Assumed(scatter, times) => (scatter.interval(share, MISSED), times.around(share)),
            Self::Measured(intervals) => {
                let around = intervals.each_ref().map(|intervals| intervals.around(score));
                let [ages, times] = around.map(|[low, high]| [low.min(share), high.max(share)]);
                (ages, times.map(|age| known.time(age)))
            }
        }
    }
}

/// The age of a node whose time is known. Its rank among the known nodes is only a sample's view
/// of its rank among them all.
fn placed(known: &Known, time: f64, nodes: usize) -> Age {
    let expected = known.age(time);
    let unsampled = 1.0 - known.len() as f64 / nodes as f64;
    let margin = 1.645 * (expected * (1.0 - expected) * unsampled / known.len() as f64).sqrt();
    let [from, to] = known.span(time);
    Age { expected, interval: [(from - margin).max(0.0), (to + margin).min(1.0)] }
}

fn validate(renumbered: &Graph, known: &Known, prior: &Prior, held_out: &[HeldOut]) -> Validation {
    // Ties go by place, which is random: tau-b would otherwise reward declining to guess.
    let agreement = |scores: &[f64]| {
        let mut ranked: Vec<u32> = (0..known.len() as u32).collect();
        let key = |index: &u32| (scores[*index as usize], known.places[*index as usize]);
        ranked.sort_unstable_by(|x, y| key(x).0.total_cmp(&key(y).0).then(key(x).1.cmp(&key(y).1)));
        let ranks: Vec<f64> = positions(&ranked).into_iter().map(f64::from).collect();
        rounded(kendall_tau(&ranks, &known.times).unwrap_or(0.0), 4)
    };
    let degrees: Vec<f64> = known.places.iter().map(|&node| -(renumbered.degree(node) as f64)).collect();
    let error = |(held_out, time): (&HeldOut, &f64)| (known.time(held_out.share) - time).abs().min(f64::MAX);
    let mut errors: Vec<f64> = held_out.iter().zip(&known.times).map(error).collect();
    let count = known.len() as f64;
    Validation {
        known: known.len(),
        unmatched: known.unmatched,
        unit: known.unit,
        kendall: agreement(&held_out.iter().map(|held_out| held_out.score).collect::<Vec<_>>()),
        chance: rounded((2.0 * (2.0 * count + 5.0) / (9.0 * count * (count - 1.0))).sqrt(), 4),
        degree_kendall: agreement(&degrees),
        median_error: *errors.select_nth_unstable_by(known.len() / 2, f64::total_cmp).1,
        runs_backwards: prior.source != Source::Degree && known.refute(&prior.scores),
    }
}
