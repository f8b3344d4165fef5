//! Runs a model backwards, one most likely step at a time.

pub(crate) mod dmc;
mod engines;
mod excavation;
pub(crate) mod ff;
pub(crate) mod naive;
mod options;
pub(crate) mod pa;
mod resume;
pub(crate) mod stepper;

use std::time::{Duration, Instant};

use self::engines::stepper;
pub use self::excavation::{Candidate, Change, Excavation};
pub use self::options::{Engine, ReverseOptions};
use self::stepper::Stepper;
use crate::base::error::{Error, Result};
use crate::graph::{Graph, NodeId};
use crate::history::{History, Replay, Step};

/// Infers the greedy most likely history of `graph`.
///
/// The result depends on the labels, the edges, the model and the seed, and on nothing else.
///
/// # Errors
///
/// If an option is out of range, the graph has no nodes, the model is directed and the graph is not, or the
/// call is cancelled.
pub fn reverse(graph: &Graph, options: &ReverseOptions) -> Result<History> {
    options.control.install(|| Reversal::new(graph, options)?.finish())
}

/// A reversal in progress: an iterator over the steps, newest node first.
///
/// The last node to remain has no step of its own. After an error the iterator ends.
///
/// ```
/// use ungrow::reversal::Reversal;
/// use ungrow::{Graph, ReverseOptions};
///
/// let graph = Graph::from_edges(4, [(0, 1), (0, 2), (1, 2), (2, 3)])?;
/// let mut reversal = Reversal::new(&graph, &ReverseOptions::default())?;
///
/// let step = reversal.next().unwrap()?;
/// assert_eq!(step.arrival, 4);
/// assert_eq!(reversal.neighbours(step.anchor.unwrap()), [2]);
/// assert_eq!(reversal.current_graph().edge_count(), 2);
///
/// let history = reversal.finish()?;
/// assert_eq!(history.node_count(), 4);
/// # Ok::<(), ungrow::Error>(())
/// ```
pub struct Reversal {
    graph: Graph,
    options: ReverseOptions,
    stepper: Box<dyn Stepper>,
    /// Newest first.
    taken: Vec<Step>,
    failed: bool,
    /// What was last reported as done.
    reported: usize,
    /// Built and brought up to date only when asked for, which leaves engines free to store the
    /// graph as they like and to work ahead.
    replay: Option<Replay>,
}

impl Reversal {
    /// Prepares to reverse `graph`.
    ///
    /// # Errors
    ///
    /// As for [`reverse()`].
    pub fn new(graph: &Graph, options: &ReverseOptions) -> Result<Self> {
        options.check(graph)?;
        let mut taken = resume::steps_taken(graph, options)?;
        let stepper = options.control.install(|| stepper(graph, options, &mut taken))?;
        taken.reserve(graph.node_count() - taken.len());
        let options = ReverseOptions { from: None, ..options.clone() };
        Ok(Self { graph: graph.clone(), options, stepper, taken, failed: false, reported: 0, replay: None })
    }

    /// The number of nodes that remain.
    pub fn remaining(&self) -> usize {
        self.graph.node_count() - self.taken.len()
    }

    /// A node's neighbours after the steps so far, ascending; none if it has been removed.
    /// Panics if the graph never had such a node.
    pub fn neighbours(&mut self, node: NodeId) -> Vec<NodeId> {
        let mut neighbours: Vec<NodeId> = self.replay().neighbours(node).iter().copied().collect();
        neighbours.sort_unstable();
        neighbours
    }

    /// A copy of the undirected graph after the steps so far. Nodes keep their labels, not their ids.
    pub fn current_graph(&mut self) -> Graph {
        self.replay().to_graph()
    }

    fn replay(&mut self) -> &Replay {
        let replay = self.replay.get_or_insert_with(|| Replay::new(&self.graph));
        for step in &self.taken[self.graph.node_count() - replay.node_count()..] {
            replay.undo(step, self.options.model.kind());
        }
        replay
    }

    /// Takes the remaining steps and returns the whole history.
    ///
    /// # Errors
    ///
    /// If the reversal is or was cancelled.
    pub fn finish(mut self) -> Result<History> {
        let control = self.options.control.clone();
        let finish = || {
            while !self.is_complete() {
                self.advance()?;
            }
            Ok(self.into_history())
        };
        // The scope moves the loop into a pool, where an engine can fork cheaply.
        control.install(|| rayon::scope(|_| finish()))
    }

    /// Like [`finish`](Self::finish), but gives `keep` the history so far now and then, when the run
    /// is cancelled, and at the end. The calls are spaced to take about a fiftieth of the time.
    ///
    /// # Errors
    ///
    /// If the control is cancelled, or `keep` fails.
    pub fn finish_with_checkpoints<E: From<Error> + Send>(
        mut self,
        mut keep: impl FnMut(&History) -> Result<(), E> + Send,
    ) -> Result<History, E> {
        const WORK_PER_CHECKPOINT: u32 = 50;
        const SHORTEST_WAIT: Duration = Duration::from_millis(200);
        /// Stands in for the time of a checkpoint until there has been one.
        const GUESS_PER_NODE: Duration = Duration::from_nanos(100);
        let control = self.options.control.clone();
        let due_after = |cost: Duration| Instant::now() + SHORTEST_WAIT.max(cost * WORK_PER_CHECKPOINT);
        let mut finish = || {
            let mut due = due_after(GUESS_PER_NODE * self.graph.node_count() as u32);
            while !self.is_complete() {
                let (step, now) = (self.advance(), Instant::now());
                if step.is_err() || now >= due {
                    keep(&self.history())?;
                    due = due_after(now.elapsed());
                }
                step?;
            }
            Ok::<(), E>(())
        };
        control.install(|| rayon::scope(|_| finish()))?;
        let history = self.into_history();
        keep(&history)?;
        Ok(history)
    }

    /// The steps so far, as a partial history that [`ReverseOptions::continuing`] takes up.
    pub fn history(&self) -> History {
        History::of_reversal(&self.graph, self.options.model, self.options.seed, self.taken.clone())
    }

    fn is_complete(&self) -> bool {
        self.remaining() <= self.options.stop_at
    }

    fn advance(&mut self) -> Result<Step> {
        self.options.control.check()?;
        let step = self.stepper.step(self.remaining())?;
        self.taken.push(step);
        self.report()?;
        Ok(step)
    }

    /// Reports about a thousand times. The total is the number of steps, but what is done goes by the
    /// engine's work, since steps differ greatly in cost.
    fn report(&mut self) -> Result<()> {
        let total = self.graph.node_count() - self.options.stop_at;
        if !self.taken.len().is_multiple_of(total.div_ceil(100_000)) && !self.is_complete() {
            return Ok(());
        }
        // An engine's forecast is of a run to the end.
        let share = self.stepper.work_done().filter(|_| self.options.stop_at == 1 && !self.is_complete());
        let done = share.map_or(self.taken.len(), |share| ((share * total as f64) as usize).min(total - 1));
        if done >= self.reported + total.div_ceil(1000) || self.is_complete() {
            self.reported = done;
            self.options.control.report("reversing", done, total)?;
        }
        Ok(())
    }

    fn into_history(self) -> History {
        drop(self.stepper);
        History::of_reversal(&self.graph, self.options.model, self.options.seed, self.taken)
    }
}

impl Iterator for Reversal {
    type Item = Result<Step>;

    fn next(&mut self) -> Option<Result<Step>> {
        if self.failed || self.is_complete() {
            return None;
        }
        let step = self.options.control.clone().install(|| self.advance());
        self.failed = step.is_err();
        Some(step)
    }
}
