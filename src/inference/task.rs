//! The costly work of `ages`, `fit` and `refine`, as tasks that can run anywhere, in any order, and twice.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use hashbrown::HashMap;
use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::work::{Answer, Runner, Work};
use super::{ages, fit, refine};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::graph::Graph;

/// One independent piece of [`ages_on`](crate::ages_on) or [`fit_on`](crate::fit_on).
///
/// A task is a few hundred bytes, or a dozen a node for a chain of [`refine_on`](crate::inference::refine_on).
/// Its output depends on it and the graph alone. The serialised
/// forms are for sending between processes of one version of this crate, not for keeping.
///
/// ```
/// use ungrow::inference::Task;
/// use ungrow::{Control, FitOptions, GrowOptions, Model};
///
/// let (graph, _) = ungrow::grow(&GrowOptions::new(Model::pa(2), 100))?;
/// let one_by_one = |tasks: &[Task]| tasks.iter().rev().map(|task| task.run(&graph, &Control::new())).collect();
///
/// let options = FitOptions::default();
/// assert_eq!(ungrow::inference::fit_on(&graph, &options, one_by_one)?, ungrow::fit(&graph, &options)?);
/// # Ok::<(), ungrow::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Task {
    version: String,
    fingerprint: u64,
    work: Work,
}

/// What a [`Task`] found. It knows which task it answers.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct TaskOutput {
    task: u64,
    answer: Answer,
}

const VERSION: &str = env!("CARGO_PKG_VERSION");

impl Task {
    /// Does the work. `graph` must be the one that the task was planned for, though its nodes may
    /// be numbered differently; any graph will do if the task does not [need](Self::needs_graph) one.
    ///
    /// # Errors
    ///
    /// If the task is for another graph or from another version, or the call is cancelled.
    pub fn run(&self, graph: &Graph, control: &Control) -> Result<TaskOutput> {
        if self.version != VERSION {
            return Err(Error::Data(format!("the task comes from ungrow {}, and this is {VERSION}", self.version)));
        }
        self.perform(graph, &control.silenced())
    }

    fn perform(&self, graph: &Graph, control: &Control) -> Result<TaskOutput> {
        control.check()?;
        let answer = control.install(|| {
            if self.needs_graph() && graph.fingerprint() != self.fingerprint {
                return Err(Error::Data("the task belongs to another graph".into()));
            }
            match self.work {
                Work::Measure(replica) => fit::measure_replica(replica, control),
                Work::Chain(ref chain) => refine::run_chain(graph, chain, control),
                Work::Order { model, seed } => fit::greedy_order(graph, model, seed, control),
                Work::Run { model, sweeps, seed } => ages::run(graph, model, sweeps, seed, control),
                Work::Lesson { replica, runs } => ages::lesson(replica, runs, control),
                Work::Founding { replica, runs } => ages::founding(replica, runs, control),
            }
        })?;
        Ok(TaskOutput { task: self.digest(), answer })
    }

    /// Whether [`run`](Self::run) looks at its graph. Most tasks grow one of their own instead.
    pub fn needs_graph(&self) -> bool {
        matches!(self.work, Work::Order { .. } | Work::Run { .. } | Work::Chain(_))
    }

    fn digest(&self) -> u64 {
        xxh3_64(format!("{self:?}").as_bytes())
    }

    fn stage(&self) -> &'static str {
        match self.work {
            Work::Measure(_) => "fitting",
            Work::Chain(_) => "sampling",
            Work::Order { .. } => "sweeping",
            Work::Run { .. } | Work::Lesson { .. } | Work::Founding { .. } => "estimating",
        }
    }

    /// Whether an answer, which may have crossed a network, is safe to index.
    fn accepts(&self, answer: &Answer, graph: &Graph) -> bool {
        let nodes = graph.node_count();
        let (width, length, partners) = match self.work {
            Work::Measure(_) => (1, fit::STATISTIC_COUNT, 0),
            Work::Chain(ref chain) if !chain.accepts(&answer.trees) => return false,
            Work::Chain(ref chain) => (1, chain.samples(), 0),
            Work::Order { .. } => (1, nodes, 0),
            Work::Run { .. } => (ages::RUN_COLUMNS, nodes, nodes),
            Work::Lesson { replica, .. } => (ages::LESSON_COLUMNS, replica.nodes, 0),
            Work::Founding { replica, .. } => (ages::FOUNDING_COLUMNS, replica.nodes, 0),
        };
        answer.columns.len() == width
            && answer.columns.iter().all(|column| column.len() == length && column.iter().all(|x| x.is_finite()))
            && answer.partners.len() == partners
            && answer.partners.iter().all(|&partner| (partner as usize) < nodes)
    }
}

/// Gives a type the byte form in which it travels.
#[cfg(feature = "serde")]
macro_rules! travels {
    ($type:ty, $what:literal) => {
        impl $type {
            /// Bytes to send to another process. Needs the `serde` feature.
            pub fn to_bytes(&self) -> Vec<u8> {
                serde_json::to_vec(self).expect("plain data serialises")
            }

            /// Reads what [`to_bytes`](Self::to_bytes) wrote. Needs the `serde` feature.
            ///
            /// # Errors
            ///
            /// If the bytes are anything else.
            pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
                serde_json::from_slice(bytes).map_err(|error| Error::Data(format!("not {}: {error}", $what)))
            }
        }
    };
}
#[cfg(feature = "serde")]
travels!(Task, "a task");
#[cfg(feature = "serde")]
travels!(TaskOutput, "the output of a task");

/// The executor of `ages` and `fit` themselves.
pub(super) fn run_locally(graph: &Graph, tasks: &[Task], control: &Control) -> Result<Vec<TaskOutput>> {
    let cost = |task: &Task| task.work.cost(graph) as usize + 1;
    let (done, total) = (Arc::new(AtomicUsize::new(0)), tasks.iter().map(cost).sum());
    let run = |task: &Task| {
        let (cost, stage, counted) = (cost(task), task.stage(), AtomicUsize::new(0));
        let (done, whole) = (done.clone(), control.clone());
        let reach = Arc::new(move |share: f64| {
            let reached = (share.min(1.0) * cost as f64) as usize;
            let gained = reached.saturating_sub(counted.fetch_max(reached, Ordering::Relaxed));
            whole.report(stage, done.fetch_add(gained, Ordering::Relaxed) + gained, total)
        });
        // Only a task on the graph itself is long enough to be followed from within.
        let (mut own, within) = (control.silenced(), reach.clone());
        if task.needs_graph() {
            own = own.on_progress(move |progress| _ = within(progress.done as f64 / progress.total.max(1) as f64));
        }
        let output = task.perform(graph, &own)?;
        reach(1.0).map(|()| output)
    };
    tasks.par_iter().with_max_len(1).map(run).collect()
}

/// Calls `infer` on the threads of `control`, with a runner that hands its rounds to `executor` as tasks.
pub(super) fn with_runner<T: Send>(
    graph: &Graph,
    control: &Control,
    mut executor: impl FnMut(&[Task]) -> Result<Vec<TaskOutput>> + Send,
    infer: impl FnOnce(&mut Runner) -> Result<T> + Send,
) -> Result<T> {
    let mut answerer = |round: Vec<Work>| {
        let fingerprint = graph.fingerprint();
        let tasks: Vec<Task> =
            round.into_iter().map(|work| Task { version: VERSION.into(), fingerprint, work }).collect();
        let mut answers: HashMap<u64, Answer> =
            executor(&tasks)?.into_iter().map(|out| (out.task, out.answer)).collect();
        let answer = |task: &Task| match answers.remove(&task.digest()) {
            Some(answer) if task.accepts(&answer, graph) => Ok(answer),
            Some(_) => Err(Error::Data("the executor returned a damaged output".into())),
            None => Err(Error::Data("the executor returned no output for one of its tasks".into())),
        };
        tasks.iter().map(answer).collect()
    };
    control.install(|| infer(&mut Runner { graph, control, answerer: &mut answerer, later: 0.0 }))
}
