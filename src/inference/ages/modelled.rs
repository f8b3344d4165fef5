//! Ages under a model. Replicas go through the same runs as the graph; most teach a learner what the
//! evidence means, and the rest measure its errors, which sets the intervals.

use rand::RngExt;

use super::evidence::{FEATURE_COUNT, features};
use super::findings::travelling_order;
use super::plan::Plan;
use super::run::{all_runs, likeliest_partners, seeds};
use crate::analysis::kendall_tau;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::random::stream;
use crate::graph::{Graph, NodeId};
use crate::inference::learn::{Column, Intervals, Learner};
use crate::inference::replica::{Recipe, Replica};
use crate::inference::work::{Answer, Runner, Runs, Work};
use crate::inference::{cost, mean, rounded};
use crate::model::Model;

/// The features, then the true age.
pub(in crate::inference) const LESSON_COLUMNS: usize = FEATURE_COUNT + 1;

/// One replica in this many is kept from the learner.
const HOLD_OUT_EVERY: usize = 3;

/// What a model says of each node, by id.
pub(super) struct Modelled {
    /// The logit of the expected age.
    pub(super) scores: Vec<f64>,
    pub(super) intervals: Intervals,
    pub(super) partners: Vec<Option<(NodeId, f64)>>,
    /// The mean agreement with the truth in the replicas that were held out.
    pub(super) kendall: f64,
    /// The runs on the graph itself.
    pub(super) runs: Vec<Answer>,
}

/// What [`estimate`] costs.
pub(super) fn expected_cost(graph: &Graph, model: Model, runs: Runs) -> f64 {
    let replicas = if runs.sweeps > 0 { 2.5e6 } else { 1e6 };
    f64::from(runs.count) * cost::of_run(graph, model, runs.sweeps) + replicas + cost::of_lessons_learnt(graph)
}

pub(super) fn estimate(recipe: Recipe, runs: Runs, seed: u64, runner: &mut Runner) -> Result<Modelled> {
    let (graph, control) = (runner.graph, runner.control);
    let Plan { replicas, nodes, replica_runs } = Plan::new(recipe, graph, runs, control)?;
    // A stream's name is part of its seed, so rewording it would change every result.
    let random = &mut stream(seed, "twins to learn from");
    let lessons = (0..replicas)
        .map(|_| Work::Lesson { replica: Replica { recipe, nodes, seed: random.random() }, runs: replica_runs });
    let reversals = seeds(runs, seed).map(|seed| Work::Run { model: recipe.model, sweeps: runs.sweeps, seed });
    let round: Vec<Work> = reversals.chain(lessons).collect();
    control.begin(round.iter().map(|work| work.cost(graph)).sum(), runner.later + cost::of_lessons_learnt(graph));
    let mut answers = runner.run(round)?;
    let lessons = answers.split_off(runs.count as usize);
    control.begin(cost::of_lessons_learnt(graph), runner.later);
    let report = |done| control.report("learning", done, 3);

    let (held_out, taught) = lessons.split_at(lessons.len() / HOLD_OUT_EVERY);
    let (taught, ages) = pool(taught);
    let learner = Learner::train(&taught, &ages, control)?;
    report(1)?;
    let (held_out, ages) = pool(held_out);
    let scores = learner.scores(&held_out);
    let agreement = |(scores, ages): (&[f64], &[f32])| {
        kendall_tau(scores, &ages.iter().map(|&age| age.into()).collect::<Vec<_>>()).unwrap_or(0.0)
    };
    let order = travelling_order(graph);
    let features = features(graph, recipe, &answers, &order);
    report(2)?;
    Ok(Modelled {
        scores: learner.scores(&features),
        intervals: Intervals::calibrate(&scores, &ages),
        partners: likeliest_partners(&answers, &order),
        kendall: rounded(mean(scores.chunks(nodes).zip(ages.chunks(nodes)).map(agreement)), 3),
        runs: answers,
    })
}

/// The features and the ages of several replicas, end to end.
fn pool(lessons: &[Answer]) -> (Vec<Column>, Column) {
    let column = |index: usize| lessons.iter().flat_map(|lesson| &lesson.columns[index]).copied().collect();
    ((0..FEATURE_COUNT).map(column).collect(), column(FEATURE_COUNT))
}

/// [`LESSON_COLUMNS`] for the nodes of a replica.
pub(in crate::inference) fn lesson(replica: Replica, runs: Runs, control: &Control) -> Result<Answer> {
    let (graph, truth) = replica.grow(control)?;
    let runs = all_runs(&graph, replica.recipe.model, runs, replica.seed, control)?;
    let mut columns = Vec::from(features(&graph, replica.recipe, &runs, &travelling_order(&graph)));
    columns.push(truth.arrivals().into_iter().map(|arrival| (arrival as f32 - 0.5) / replica.nodes as f32).collect());
    Ok(Answer::of(columns))
}
