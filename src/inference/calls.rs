//! The public calls, each on the local threads or on the caller's executor.

use super::ages::{Ages, AgesOptions, estimate};
use super::fit::{Fit, FitOptions, fit_and_sweep};
use super::refine::{RefineOptions, Refinement, refine_with};
use super::task::{Task, TaskOutput, run_locally, with_runner};
use crate::base::error::Result;
use crate::graph::Graph;

/// Estimates each model's parameters, ranks the models, and says whether any of them fits.
///
/// It grows a few hundred graphs of a few thousand nodes, or of a 64th of `graph` if that is more,
/// and reverses nothing. With [`truth`](FitOptions::truth) it also makes up to 87 reversals.
///
/// ```
/// use ungrow::model::ModelKind;
/// use ungrow::{FitOptions, GrowOptions, Model};
///
/// let (graph, _) = ungrow::grow(&GrowOptions::new(Model::pa(3), 300))?;
/// let fit = ungrow::fit(&graph, &FitOptions::default())?;
/// assert_eq!((fit.model, fit.k, fit.fits), (ModelKind::Pa, Some(3), true));
/// # Ok::<(), ungrow::Error>(())
/// ```
///
/// # Errors
///
/// If the options are [invalid](FitOptions::validate), the graph has no nodes, the ages in `truth` are too
/// few or all the same, or the call is cancelled.
pub fn fit(graph: &Graph, options: &FitOptions) -> Result<Fit> {
    let control = &options.control.followed_by(0.0);
    with_runner(graph, control, |tasks| run_locally(graph, tasks, control), |runner| fit_and_sweep(options, runner))
}

/// Like [`fit`], and with the same result, but `executor` runs the [tasks](Task).
///
/// It is called once a round, a dozen times or so, and must return an output for each task. Their
/// order does not matter, nor do repeats. An error from it ends the call.
///
/// # Errors
///
/// As for [`fit()`], and if the executor fails or leaves a task without its output.
pub fn fit_on(
    graph: &Graph,
    options: &FitOptions,
    executor: impl FnMut(&[Task]) -> Result<Vec<TaskOutput>> + Send,
) -> Result<Fit> {
    with_runner(graph, &options.control.followed_by(0.0), executor, |runner| fit_and_sweep(options, runner))
}

/// Estimates when each node arrived, with a 90% interval. Read [`Ages::advice`] before trusting it.
///
/// It costs a [`fit`](crate::fit), a few reversals of `graph` in parallel, each of which leaves 24
/// bytes a node, and two of each of some small graphs. Under DMC, a few seconds of sampling follow them.
/// If no model fits, nothing is reversed.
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
    options.validate()?;
    let control = &options.control.followed_by(0.0);
    with_runner(graph, control, |tasks| run_locally(graph, tasks, control), |runner| estimate(options, runner))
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
    with_runner(graph, &options.control.followed_by(0.0), executor, |runner| estimate(options, runner))
}

/// Samples whole DMC histories, and gives one with a support for each duplication.
///
/// A sweep's time grows a little faster than the edges. Memory is that of the ancestral networks'
/// edges for each running chain, and 8 bytes a node for each of at most 64 samples a chain.
///
/// ```
/// use ungrow::inference::RefineOptions;
///
/// let graph = ungrow::Graph::from_labelled_edges([("a", "b"), ("a", "c"), ("b", "c"), ("c", "d")])?;
/// let mut options = RefineOptions::default();
/// (options.qmod, options.qcon) = (Some(0.1), Some(0.9));
/// let history = ungrow::refine(&graph, &options)?.history;
///
/// let newest = history.steps().last().unwrap();
/// assert!(["a", "b"].contains(&history.label(newest.node)));
/// assert!(history.support(newest).unwrap() > 0.5);
/// # Ok::<(), ungrow::Error>(())
/// ```
///
/// # Errors
///
/// If an option is out of range, the graph is empty, or the call is cancelled; or if the history to
/// start from is another graph's, was stopped early or lacks anchors.
pub fn refine(graph: &Graph, options: &RefineOptions) -> Result<Refinement> {
    refine_on(graph, options, |tasks| run_locally(graph, tasks, &options.control))
}

/// Like [`refine`], and with the same result, but `executor` runs the [tasks](Task), as it does for
/// [`fit_on`](crate::inference::fit_on). The last round has a task for each chain.
///
/// # Errors
///
/// As [`refine`], and if the executor fails or leaves a task unanswered.
pub fn refine_on(
    graph: &Graph,
    options: &RefineOptions,
    executor: impl FnMut(&[Task]) -> Result<Vec<TaskOutput>> + Send,
) -> Result<Refinement> {
    with_runner(graph, &options.control, executor, |runner| refine_with(options, runner))
}
