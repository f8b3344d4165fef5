//! Each node's expected arrival, with an interval.

pub(super) mod evidence;
mod modelled;
mod noisy_pa;
mod ordering;
mod plan;
mod result;
mod run;
mod splits;
mod times;

pub(super) use modelled::{LESSON_COLUMNS, lesson};
pub(super) use result::{Age, arrival};
pub use result::{Ages, Basis, NodeAge, TimeEstimate, Validation};
pub(super) use run::{RUN_COLUMNS, run};

use super::fit::fit_models;
use super::known::{self, Known};
use super::learn::logistic;
use super::replica::Recipe;
use super::rounded;
use super::task::{run_locally, with_runner};
use super::work::Runner;
use crate::analysis::rank::mid_ranks;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::graph::{Graph, NodeId, NodeTimes};
use crate::inference::{FitOptions, Task, TaskOutput};
use crate::model::{ModelChoice, Scoring};

const MOST_RUNS: u32 = 10_000;

/// How to estimate ages.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct AgesOptions {
    /// What is given rather than fitted. A model that is named here, or implied by a parameter, is
    /// used even if it does not fit. The scoring is NetArch's unless it is given.
    pub model: ModelChoice,
    /// The ages of some nodes, at least 10, which are taken to be a fair sample of them all.
    pub known: Option<NodeTimes>,
    /// The number of reversals to average. By default from 8 for a small graph to 2 for a large one.
    pub runs: Option<u32>,
    /// Decides every random choice.
    pub seed: u64,
    /// Progress, cancellation and threads.
    pub control: Control,
}

impl AgesOptions {
    /// Checks that the options are in range, and that the given parameters belong to one model.
    ///
    /// # Errors
    ///
    /// [`Error::Parameter`], naming the first that fails.
    pub fn validate(&self) -> Result<()> {
        if let Some(runs) = self.runs.filter(|runs| !(1..=MOST_RUNS).contains(runs)) {
            return Err(Error::parameter("runs", format!("must be from 1 to {MOST_RUNS}, not {runs}")));
        }
        FitOptions { model: self.model, ..FitOptions::default() }.validate()
    }
}

/// Estimates when each node arrived, with a 90% interval. Read [`Ages::advice`] before trusting it.
///
/// It costs a [`fit`](crate::fit), a few reversals of `graph` in parallel, each of which leaves 16
/// bytes a node, and as many of each of some small graphs. If no model fits, nothing is reversed.
///
/// ```
/// use ungrow::analysis::CompareOptions;
/// use ungrow::{AgesOptions, GrowOptions, Model};
///
/// let (graph, truth) = ungrow::grow(&GrowOptions::new(Model::pa(5), 200))?;
/// let ages = ungrow::ages(&graph, &AgesOptions::default())?;
///
/// let oldest = &ages.nodes[0];
/// assert!(truth.arrivals()[oldest.id as usize] <= 10);
/// println!("{} arrived between {} and {}", oldest.node, oldest.low, oldest.high);
/// # Ok::<(), ungrow::Error>(())
/// ```
///
/// # Errors
///
/// If the options are [invalid](AgesOptions::validate), the graph has no nodes, the known ages are too few or
/// all the same, or the call is cancelled.
pub fn ages(graph: &Graph, options: &AgesOptions) -> Result<Ages> {
    ages_on(graph, options, |tasks| run_locally(graph, tasks, &options.control))
}

/// Like [`ages`], and with the same result, but `executor` runs the [tasks](Task), as in
/// [`fit_on`](crate::fit_on). Known ages are used locally, and are in no task.
///
/// # Errors
///
/// As for [`ages()`], and if the executor fails or leaves a task without its output.
pub fn ages_on(
    graph: &Graph,
    options: &AgesOptions,
    executor: impl FnMut(&[Task]) -> Result<Vec<TaskOutput>> + Send,
) -> Result<Ages> {
    options.validate()?;
    with_runner(graph, &options.control, executor, |runner| estimate(options, runner))
}

fn estimate(options: &AgesOptions, runner: &mut Runner) -> Result<Ages> {
    let (graph, seed) = (runner.graph, options.seed);
    let order = graph.seeded_order(seed);
    let known = options.known.as_ref().map(|times| Known::new(times, graph, &order)).transpose()?;
    let fit = fit_models(&options.model, seed, runner)?;

    let is_given = fit.candidates.len() == 1;
    let model = (fit.fits || is_given).then(|| fit.best().model);
    let model = model.map(|model| model.with_scoring(options.model.scoring.unwrap_or(Scoring::Netarch)));
    let runs = model.map_or(0, |model| options.runs.unwrap_or_else(|| plan::default_runs(model, graph)));
    let recipe = model.map(|model| Recipe { model, noise: fit.best().noise });
    let modelled = recipe.map(|recipe| modelled::estimate(recipe, runs, seed, runner)).transpose()?;

    let (basis, mut nodes, validation) = match (&known, &modelled) {
        (Some(known), _) => {
            let scores = modelled.as_ref().map(|modelled| &modelled.scores[..]);
            let prior = known::Prior { scores, is_trusted: fit.fits };
            let (nodes, validation) = known::estimate(graph, &order, known, prior, seed, runner.control)?;
            (Basis::Known, nodes, Some(validation))
        }
        (None, Some(modelled)) => {
            let age = |node: NodeId| {
                let score = modelled.scores[node as usize];
                Age { expected: logistic(score), interval: modelled.intervals.around(score) }
            };
            (Basis::Model, order.iter().map(|&node| NodeAge::new(graph, node, age(node))).collect(), None)
        }
        (None, None) => (Basis::Degree, by_degree(graph, &order), None),
    };
    if let Some(modelled) = &modelled {
        for node in &mut nodes {
            let partner = modelled.partners[node.id as usize];
            node.anchor = partner.map(|(partner, _)| graph.label(partner).into());
            node.support = partner.map(|(_, support)| rounded(support, 3));
        }
    }
    // The sort is stable, so ties stay in seeded order.
    nodes.sort_by_cached_key(|node| node.expected_arrival.to_bits());
    let expected_kendall = modelled.filter(|_| basis == Basis::Model).map(|modelled| modelled.kendall);
    Ok(Ages { basis, model, runs, expected_kendall, validation, fit, nodes })
}

/// The fallback. With no model there is no telling how wrong it is, so each interval spans 90% of
/// all arrivals, which covers 90% of the nodes even if degree says nothing.
fn by_degree(graph: &Graph, order: &[NodeId]) -> Vec<NodeAge> {
    let ranks = mid_ranks(&order.iter().map(|&node| -(graph.degree(node) as f64)).collect::<Vec<_>>());
    let node_age = |(&node, rank): (&NodeId, f64)| {
        let expected = (rank - 0.5) / order.len() as f64;
        NodeAge::new(graph, node, Age { expected, interval: [0.1 * expected, 0.9 + 0.1 * expected] })
    };
    order.iter().zip(ranks).map(node_age).collect()
}
