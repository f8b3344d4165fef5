//! A reversal that can be steered. Read this engine first, after the naive ones.
//!
//! The graph is an [`Overlay`] of roaring bitmaps on the mapped graph. Each model's [`Ranking`]
//! caches a score for each node in a priority queue, and a step disturbs only those within two hops
//! of it. A disturbed score is replaced by a cheap bound, and worked out when it reaches the front.

mod dmc;
mod ff;
mod pa;
mod partners;
mod ranking;

use std::fmt;
use std::sync::{Mutex, MutexGuard};

pub use ranking::Candidate;

use self::ranking::Ranking;
use super::options::ReverseOptions;
use super::resume;
use crate::base::error::{Error, Result};
use crate::graph::overlay::{Overlay, Removal};
use crate::graph::{Graph, NodeId};
use crate::history::{History, Step};
use crate::model::Model;

/// What a step, or its undoing, did to the graph.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Change {
    /// The step that was taken or undone.
    pub step: Step,
    /// The edges that appeared, each with the step's node or anchor first.
    pub gained: Vec<(NodeId, NodeId)>,
    /// The edges that went, likewise.
    pub lost: Vec<(NodeId, NodeId)>,
}

impl Change {
    fn of(step: Step, removal: &Removal) -> Self {
        let edges = |from: NodeId, to: &[NodeId]| to.iter().map(|&other| (from, other)).collect();
        let gained = removal.heir.map_or_else(Vec::new, |heir| edges(heir, &removal.inherited));
        Self { step, gained, lost: edges(removal.node, &removal.neighbours) }
    }
}

/// A reversal that a front end can steer: see the likeliest steps, take any step, and go back.
///
/// Nodes keep the ids of the graph throughout. Left alone, it takes the steps of
/// [`reverse`](crate::reverse()), which is much the quicker way to take them all.
///
/// ```
/// use ungrow::{Excavation, Graph, ReverseOptions};
///
/// let graph = Graph::from_edges(4, [(0, 1), (0, 2), (1, 2), (2, 3)])?;
/// let mut dig = Excavation::new(&graph, &ReverseOptions::default())?;
/// let best = dig.candidates(3)?;
/// assert!(dig.score(3, Some(0))? < best[0].log_likelihood);
///
/// // Suppose that 0 was copied from 3 all the same.
/// let change = dig.take(0, Some(3))?;
/// assert_eq!((change.gained, change.lost), (vec![(3, 1)], vec![(0, 1), (0, 2)]));
/// assert_eq!(dig.neighbours(3)?, [1, 2]);
///
/// dig.undo()?;
/// assert_eq!(dig.step()?.step.node, best[0].node);
/// # Ok::<(), ungrow::Error>(())
/// ```
pub struct Excavation {
    options: ReverseOptions,
    now: Overlay,
    /// Reading fills in scores that steps have left as bounds.
    ranking: Mutex<Box<dyn Ranking>>,
    /// Newest node first.
    taken: Vec<(Step, Removal)>,
}

impl Excavation {
    /// Starts on the whole graph, or after the steps of [`ReverseOptions::from`], which can then be
    /// undone. The model, seed and control are the other options that count. Takes about linear time.
    ///
    /// # Errors
    ///
    /// As for [`reverse`](crate::reverse()).
    pub fn new(graph: &Graph, options: &ReverseOptions) -> Result<Self> {
        options.check(graph)?;
        options.control.install(|| {
            let (taken, now) = (resume::steps_taken(graph, options)?, Overlay::new(graph));
            let ranking: Box<dyn Ranking> = match options.model {
                Model::Dmc(model) => Box::new(dmc::DmcRanking::new(&now, model, options.seed)),
                Model::Pa(model) => Box::new(pa::PaRanking::new(&now, model, options.seed)),
                Model::Ff(model) => Box::new(ff::FfRanking::new(&now, model, options.seed)?),
            };
            let options = ReverseOptions { from: None, ..options.clone() };
            let mut dig = Self { options, now, ranking: Mutex::new(ranking), taken: Vec::new() };
            for (done, step) in taken.iter().enumerate() {
                resume::watch(&dig.options.control, done, taken.len())?;
                dig.take(step.node, step.anchor)?;
            }
            Ok(dig)
        })
    }

    /// The graph as it was before any step.
    pub fn graph(&self) -> &Graph {
        self.now.graph()
    }

    /// The number of nodes that remain.
    pub fn remaining(&self) -> usize {
        self.now.node_count()
    }

    /// Whether a node remains.
    pub fn contains(&self, node: NodeId) -> bool {
        self.now.contains(node)
    }

    /// A node's neighbours now, ascending; none if it has been removed.
    ///
    /// # Errors
    ///
    /// If the graph never had such a node.
    pub fn neighbours(&self, node: NodeId) -> Result<Vec<NodeId>> {
        self.graph().check_node(node)?;
        Ok(self.now.neighbours(node).collect())
    }

    /// The `count` likeliest steps, best first, or all if there are fewer. The first is the one that
    /// [`step`](Self::step) takes.
    ///
    /// Under DMC a candidate is a pair, turned the way that `step` would turn it. Under PA it is a
    /// node of least degree. Under the forest fire it is a node with its likeliest anchor.
    ///
    /// # Errors
    ///
    /// If the control is cancelled.
    pub fn candidates(&self, count: usize) -> Result<Vec<Candidate>> {
        if count == 0 || self.remaining() < 2 {
            return Ok(Vec::new());
        }
        self.ranking().best(&self.now, count, &self.options.control)
    }

    /// The log-likelihood that a history would give to this step, which may be minus infinity.
    ///
    /// # Errors
    ///
    /// As for [`take`](Self::take).
    pub fn score(&self, node: NodeId, anchor: Option<NodeId>) -> Result<f64> {
        Ok(self.checked(node, anchor)?.log_likelihood)
    }

    /// Removes `node` as a copy of `anchor`, however unlikely that is. DMC needs an anchor, PA has
    /// none, and the forest fire takes a neighbour: the likeliest, if none is given.
    ///
    /// # Errors
    ///
    /// If either node does not remain, the two are the same, the anchor does not suit the model, or
    /// only one node is left. Nothing has then changed.
    pub fn take(&mut self, node: NodeId, anchor: Option<NodeId>) -> Result<Change> {
        let candidate = self.checked(node, anchor)?;
        Ok(self.remove(candidate))
    }

    /// Takes the likeliest step, as [`reverse`](crate::reverse()) would from here.
    ///
    /// # Errors
    ///
    /// If only one node is left, or the control is cancelled.
    pub fn step(&mut self) -> Result<Change> {
        let best = self.candidates(1)?.pop().ok_or_else(last_node)?;
        Ok(self.remove(best))
    }

    /// Takes back the latest step, and its effect on how later ties fall.
    ///
    /// # Errors
    ///
    /// If no step has been taken.
    pub fn undo(&mut self) -> Result<Change> {
        let (step, removal) = self.taken.pop().ok_or_else(|| Error::Data("there is no step to undo".into()))?;
        self.now.restore(&removal);
        self.ranking().restored(&self.now, &removal);
        let Change { gained, lost, .. } = Change::of(step, &removal);
        Ok(Change { step, gained: lost, lost: gained })
    }

    /// The steps so far, as a partial history that [`ReverseOptions::continuing`] takes up.
    pub fn history(&self) -> History {
        let taken = self.taken.iter().map(|&(step, _)| step).collect();
        History::of_reversal(self.graph(), self.options.model, self.options.seed, taken)
    }

    fn ranking(&self) -> MutexGuard<'_, Box<dyn Ranking>> {
        self.ranking.lock().expect("a ranking does not panic")
    }

    fn checked(&self, node: NodeId, anchor: Option<NodeId>) -> Result<Candidate> {
        for named in std::iter::once(node).chain(anchor) {
            self.graph().check_node(named)?;
            if !self.contains(named) {
                return Err(Error::Data(format!("node {:?} has been removed", self.graph().label(named))));
            }
        }
        if self.remaining() < 2 {
            return Err(last_node());
        }
        if anchor == Some(node) {
            return Err(Error::Data(format!("node {:?} cannot be its own anchor", self.graph().label(node))));
        }
        self.ranking().score(&self.now, node, anchor)
    }

    fn remove(&mut self, Candidate { node, anchor, log_likelihood }: Candidate) -> Change {
        let step = Step { arrival: self.remaining() as u32, node, anchor, log_likelihood: Some(log_likelihood) };
        let removal = self.now.remove(node, anchor.filter(|_| self.options.model.kind().merges()));
        self.ranking().removed(&self.now, &removal);
        let change = Change::of(step, &removal);
        self.taken.push((step, removal));
        change
    }
}

fn last_node() -> Error {
    Error::Data("only one node remains, and it has no step".into())
}

impl fmt::Debug for Excavation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (remaining, nodes) = (self.remaining(), self.graph().node_count());
        write!(formatter, "Excavation({remaining} of {nodes} nodes, {})", self.options.model)
    }
}

/// Runs the example of the manual.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/excavation.md")]
struct Manual;
