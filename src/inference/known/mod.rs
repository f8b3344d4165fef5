//! Estimates the other ages from those that the user has.
//!
//! Accuracy is measured by nested cross-validation: a fold is hidden, and everything that sees ages,
//! features included, is done again without it.

mod diffusion;
mod features;
mod sample;

use features::Features;
pub(super) use features::Prior;
pub(super) use sample::Known;

use super::ages::{Age, arrival};
use super::learn::{Column, Intervals, Learner, logistic};
use super::rounded;
use crate::analysis::kendall_tau;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::{Graph, Labels, NodeId, positions};
use crate::inference::{NodeAge, TimeEstimate, Validation};

const VALIDATION_FOLDS: usize = 5;

/// The nodes in `order`, which is the seeded one, and the cross-validated accuracy.
pub(super) fn estimate(
    graph: &Graph,
    order: &[NodeId],
    known: &Known,
    prior: Prior,
    seed: u64,
    control: &Control,
) -> Result<(Vec<NodeAge>, Validation)> {
    let report = |done| control.report("learning", done, VALIDATION_FOLDS + 1);
    report(0)?;
    let places = positions(order);
    let edges: Vec<_> = graph.edges().map(|(u, v)| (places[u as usize], places[v as usize])).collect();
    let renumbered = Graph::undirected(Labels::numbered(order.len()), &edges);
    drop(edges);
    let modelled: Option<Vec<f64>> =
        prior.scores.map(|scores| order.iter().map(|&node| scores[node as usize]).collect());
    let features = Features::new(&renumbered, Prior { scores: modelled.as_deref(), ..prior }, seed, control)?;

    // The known nodes are sorted by time, so dealing them round gives folds alike.
    let mut held_out = vec![0.0; known.len()];
    for fold in 0..VALIDATION_FOLDS {
        let is_hidden = |index: usize| index % VALIDATION_FOLDS == fold;
        let scores =
            predict(&features, &known.only(|index| !is_hidden(index)), &known.only(is_hidden).places, control)?;
        held_out.iter_mut().skip(fold).step_by(VALIDATION_FOLDS).zip(scores).for_each(|(slot, score)| *slot = score);
        report(fold + 1)?;
    }
    // Tied nodes arrived in some order, and the seeded one is as good as any.
    let untied: Column = (0..known.len()).map(|index| (index as f32 + 0.5) / known.len() as f32).collect();
    let intervals = Intervals::calibrate(&held_out, &untied);
    // An interval of times need only touch a node's class, so it can be narrower.
    let nearest = |(&time, &score): (&f64, &f64)| known.nearest_age(time, logistic(score)) as f32;
    let nearest: Column = known.times.iter().zip(&held_out).map(nearest).collect();
    let time_intervals = Intervals::calibrate(&held_out, &nearest);

    let scores = predict(&features, known, &renumbered.nodes().collect::<Vec<_>>(), control)?;
    let estimated = |(&node, score): (&NodeId, f64)| {
        let age = Age { expected: logistic(score), interval: intervals.around(score) };
        let [earliest, latest] = time_intervals.around(score);
        let [value, low, high] = [age.expected, earliest, latest].map(|age| known.time(age));
        NodeAge {
            time: Some(TimeEstimate { value, low, high, held_out_arrival: None }),
            ..NodeAge::new(graph, node, age)
        }
    };
    let mut nodes: Vec<NodeAge> = order.iter().zip(scores).map(estimated).collect();
    for ((&place, &time), &score) in known.places.iter().zip(&known.times).zip(&held_out) {
        let held_out_arrival = Some(arrival(logistic(score), graph));
        nodes[place as usize] = NodeAge {
            time: Some(TimeEstimate { value: time, low: time, high: time, held_out_arrival }),
            ..NodeAge::new(graph, order[place as usize], placed(known, time, graph.node_count()))
        };
    }
    Ok((nodes, validate(&renumbered, known, &held_out)))
}

/// Learns from `known` alone, and scores the `wanted` nodes.
fn predict(features: &Features, known: &Known, wanted: &[NodeId], control: &Control) -> Result<Vec<f64>> {
    let mut taught = features.given(known, &[&known.places, wanted].concat(), control)?;
    let asked: Vec<Column> = taught.iter_mut().map(|column| column.split_off(known.len())).collect();
    let ages: Column = known.times.iter().map(|&time| known.age(time) as f32).collect();
    Ok(Learner::train(&taught, &ages, control)?.scores(&asked))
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

fn validate(renumbered: &Graph, known: &Known, held_out: &[f64]) -> Validation {
    // Ties go by place, which is random: tau-b would otherwise reward declining to guess.
    let agreement = |scores: &[f64]| {
        let mut ranked: Vec<u32> = (0..known.len() as u32).collect();
        let key = |index: &u32| (scores[*index as usize], known.places[*index as usize]);
        ranked.sort_unstable_by(|x, y| key(x).0.total_cmp(&key(y).0).then(key(x).1.cmp(&key(y).1)));
        let ranks: Vec<f64> = positions(&ranked).into_iter().map(f64::from).collect();
        rounded(kendall_tau(&ranks, &known.times).unwrap_or(0.0), 4)
    };
    let degrees: Vec<f64> = known.places.iter().map(|&node| -(renumbered.degree(node) as f64)).collect();
    let error = |(&score, time): (&f64, &f64)| (known.time(logistic(score)) - time).abs().min(f64::MAX);
    let mut errors: Vec<f64> = held_out.iter().zip(&known.times).map(error).collect();
    let count = known.len() as f64;
    Validation {
        known: known.len(),
        unmatched: known.unmatched,
        unit: known.unit,
        kendall: agreement(held_out),
        chance: rounded((2.0 * (2.0 * count + 5.0) / (9.0 * count * (count - 1.0))).sqrt(), 4),
        degree_kendall: agreement(&degrees),
        median_error: *errors.select_nth_unstable_by(known.len() / 2, f64::total_cmp).1,
    }
}
