//! Runs a model backwards, one most likely step at a time.

pub(crate) mod dmc;
mod engines;
pub(crate) mod ff;
pub(crate) mod naive;
mod options;
pub(crate) mod pa;
pub(crate) mod stepper;

use self::engines::stepper;
pub use self::options::{Engine, ReverseOptions};
use self::stepper::Stepper;
use crate::base::error::{Error, Result};
use crate::graph::{Graph, NodeId};
use crate::history::{History, Provenance, Replay, Step};

/// Infers the greedy most likely history of `graph`.
///
/// The result depends on the labels, the edges, the model and the seed, and on nothing else.
pub fn reverse(graph: &Graph, options: &ReverseOptions) -> Result<History> {
    options.control.install(|| Reversal::new(graph, options)?.finish())
}

/// A reversal in progress: an iterator over the steps, newest node first.
///
/// The last node to remain has no step of its own. After an error the iterator ends.
///
/// ```
/// use ungrow::{Graph, Reversal, ReverseOptions};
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
    /// Built and brought up to date only when asked for, which leaves engines free to store the
    /// graph as they like and to work ahead.
    replay: Option<Replay>,
}

impl Reversal {
    /// Prepares to reverse `graph`.
    pub fn new(graph: &Graph, options: &ReverseOptions) -> Result<Self> {
        options.model.validate()?;
        if options.stop_at == 0 {
            return Err(Error::parameter("stop-at", "must be at least 1"));
        }
        if graph.node_count() == 0 {
            return Err(Error::Data("the graph has no nodes".into()));
        }
        options.control.check()?;
        let stepper = options.control.install(|| stepper(graph, options))?;
        let taken = Vec::with_capacity(graph.node_count());
        Ok(Self { graph: graph.clone(), options: options.clone(), stepper, taken, failed: false, replay: None })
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

    fn is_complete(&self) -> bool {
        self.remaining() <= self.options.stop_at
    }

    fn advance(&mut self) -> Result<Step> {
        let control = &self.options.control;
        control.check()?;
        let step = self.stepper.step(self.remaining())?;
        self.taken.push(step);
        let total = self.graph.node_count() - self.options.stop_at;
        if self.taken.len().is_multiple_of(total.div_ceil(1000)) || self.is_complete() {
            control.report("reversing", self.taken.len(), total)?;
        }
        Ok(step)
    }

    fn into_history(self) -> History {
        let Self { graph, options, stepper, taken: mut steps, .. } = self;
        drop(stepper);
        let mut removed = vec![false; graph.node_count()];
        for step in &steps {
            removed[step.node as usize] = true;
        }
        let mut left: Vec<NodeId> = graph.nodes().filter(|&node| !removed[node as usize]).collect();
        left.sort_unstable_by_key(|&node| std::cmp::Reverse(graph.labels.bytes(node)));
        let arrival = u32::from(left.len() == 1);
        steps.extend(left.into_iter().map(|node| Step { arrival, node, anchor: None, log_likelihood: None }));
        steps.reverse();
        History::new(graph.labels.clone(), steps, Provenance::of(&graph, options.model, options.seed))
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
