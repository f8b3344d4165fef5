//! Each node's expected arrival, with an interval.

mod advice;
pub(super) mod age;
mod directed;
mod estimate;
pub(super) mod evidence;
mod first;
mod founders;
mod modelled;
mod noisy_pa;
mod options;
mod ordering;
mod plan;
pub(super) mod result;
mod run;
mod splits;
mod times;

use estimate::estimate;
pub(super) use founders::{FOUNDING_COLUMNS, founding};
pub(super) use modelled::{LESSON_COLUMNS, lesson};
pub use options::AgesOptions;
pub use result::{Ages, Basis, Direction, DirectionUse, Founder, Founders, NodeAge, TimeEstimate, Validation};
pub(super) use run::{RUN_COLUMNS, run};

use super::task::{Task, TaskOutput, run_locally, with_runner};
use crate::base::error::Result;
use crate::graph::Graph;

/// Estimates when each node arrived, with a 90% interval. Read [`Ages::advice`] before trusting it.
///
/// It costs a [`fit`](crate::fit), a few reversals of `graph` in parallel, each of which leaves 20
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
