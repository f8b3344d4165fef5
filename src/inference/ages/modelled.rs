//! Ages under a model. Replicas go through the same runs as the graph; most teach a learner what the
//! evidence means, and the rest measure its errors, which sets the intervals.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::evidence::{FEATURE_COUNT, features};
use super::plan::Plan;
use super::run::{likeliest_partners, run, travelling_order};
use crate::analysis::kendall_tau;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::random::stream;
use crate::graph::NodeId;
use crate::inference::learn::{Column, Intervals, Learner, logistic, logit};
use crate::inference::replica::{Recipe, Replica};
use crate::inference::work::{Answer, Runner, Work};
use crate::inference::{mean, rounded};
use crate::model::{Dmc, Model};

/// The features, then the true age.
pub(in crate::inference) const LESSON_COLUMNS: usize = FEATURE_COUNT + 1;

/// One replica in this many is kept from the learner.
const HOLD_OUT_EVERY: usize = 3;
/// How far the parameters of DMC's runs lie from the fitted ones at most, in logits.
const SPREAD: f64 = 1.3;
/// Runs are not spread past this, since common neighbours soon stop counting in a pair's favour.
const HIGHEST_QMOD: f64 = 0.7;

/// What a model says of each node, by id.
pub(super) struct Modelled {
    /// The logit of the expected age.
    pub(super) scores: Vec<f64>,
    pub(super) intervals: Intervals,
    pub(super) partners: Vec<Option<(NodeId, f64)>>,
    /// The mean agreement with the truth in the replicas that were held out.
    pub(super) kendall: f64,
}

pub(super) fn estimate(recipe: Recipe, runs: u32, seed: u64, runner: &mut Runner) -> Result<Modelled> {
    let (graph, control) = (runner.graph, runner.control);
    let Plan { replicas, nodes, replica_runs } = Plan::new(recipe, graph, runs, control)?;
    // A stream's name is part of its seed, so rewording it would change every result.
    let random = &mut stream(seed, "twins to learn from");
    let lessons = (0..replicas)
        .map(|_| Work::Lesson { replica: Replica { recipe, nodes, seed: random.random() }, runs: replica_runs });
    let reversals = ensemble(recipe.model, runs, seed).map(|(model, seed)| Work::Run { model, seed });
    let answers = runner.run(reversals.chain(lessons))?;
    let (runs, lessons) = answers.split_at(runs as usize);

    let (held_out, taught) = lessons.split_at(lessons.len() / HOLD_OUT_EVERY);
    let (taught, ages) = pool(taught);
    let learner = Learner::train(&taught, &ages, control)?;
    let (held_out, ages) = pool(held_out);
    let scores = learner.scores(&held_out);
    let agreement = |(scores, ages): (&[f64], &[f32])| {
        kendall_tau(scores, &ages.iter().map(|&age| age.into()).collect::<Vec<_>>()).unwrap_or(0.0)
    };
    let order = travelling_order(graph);
    Ok(Modelled {
        scores: learner.scores(&features(graph, recipe, runs, &order)),
        intervals: Intervals::calibrate(&scores, &ages),
        partners: likeliest_partners(runs, &order),
        kendall: rounded(mean(scores.chunks(nodes).zip(ages.chunks(nodes)).map(agreement)), 3),
    })
}

/// The model and seed of each run.
///
/// Seeds only break ties, and a dense graph has few. So DMC's parameters are spread around their
/// values too, which makes runs differ wherever two merges are nearly as good as each other.
fn ensemble(model: Model, runs: u32, seed: u64) -> impl Iterator<Item = (Model, u64)> {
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

/// The features and the ages of several replicas, end to end.
fn pool(lessons: &[Answer]) -> (Vec<Column>, Column) {
    let column = |index: usize| lessons.iter().flat_map(|lesson| &lesson.columns[index]).copied().collect();
    ((0..FEATURE_COUNT).map(column).collect(), column(FEATURE_COUNT))
}

/// [`LESSON_COLUMNS`] for the nodes of a replica.
pub(in crate::inference) fn lesson(replica: Replica, runs: u32, control: &Control) -> Result<Answer> {
    let (graph, truth) = replica.grow(control)?;
    let runs =
        ensemble(replica.recipe.model, runs, replica.seed).map(|(model, seed)| run(&graph, model, seed, control));
    let runs: Vec<Answer> = runs.collect::<Result<_>>()?;
    let mut columns = Vec::from(features(&graph, replica.recipe, &runs, &travelling_order(&graph)));
    columns.push(truth.arrivals().into_iter().map(|arrival| (arrival as f32 - 0.5) / replica.nodes as f32).collect());
    Ok(Answer::of(columns))
}
