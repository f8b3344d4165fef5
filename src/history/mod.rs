//! A [`History`] says when each node arrived and what it was copied from. It is the result of a
//! reversal, or the truth about a network that [`grow`] made.

mod grow;
pub(crate) mod merging;
mod replay;

use std::cmp::Reverse;
use std::fmt;

use rayon::prelude::*;

pub use grow::{GrowOptions, grow};
pub(crate) use replay::Replay;

use crate::base::error::{Error, Result};
use crate::base::phrases::counted;
use crate::graph::{Graph, Labels, NodeId};
use crate::model::Model;

/// One node's arrival.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Step {
    /// The size of the network once the node had arrived; 0 if the reversal stopped short of it.
    pub arrival: u32,
    /// The node that arrived.
    pub node: NodeId,
    /// The older node that it copied from. None for the first node and under PA.
    pub anchor: Option<NodeId>,
    /// The natural logarithm of the step's probability, where it is known.
    pub log_likelihood: Option<f64>,
}

/// Which of its histories [`refine`](crate::refine) gave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Refined {
    /// The one that has the best-supported subtrees, and so most of the true ones.
    Consensus,
    /// The likeliest that it found.
    Likeliest,
}
crate::base::names::named_variants!(Refined, "refined", Consensus = "consensus", Likeliest = "likeliest");

/// What made a history. Files from other programs do not say.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Provenance {
    pub(crate) model: Option<Model>,
    pub(crate) seed: Option<u64>,
    pub(crate) fingerprint: Option<u64>,
    /// The fingerprint of the arcs, under a directed model. Release 0.1 did not record it.
    pub(crate) arcs: Option<u64>,
    /// Whether a step rests on the forest fire's mean field, where release 0.1 had another estimate.
    pub(crate) mean_field: bool,
    /// Whether the model's `k` is a fact. A PA reversal has none of its own.
    pub(crate) has_k: bool,
    pub(crate) refined: Option<Refined>,
}

impl Provenance {
    pub(crate) fn of(graph: &Graph, model: Model, seed: u64) -> Self {
        Self { model: Some(model), seed: Some(seed), ..Self::default() }.tied_to(graph)
    }

    /// The same record, for a history of `graph`.
    pub(crate) fn tied_to(self, graph: &Graph) -> Self {
        let arcs = self.model.filter(Model::is_directed).and_then(|_| graph.arcs_fingerprint());
        Self { fingerprint: Some(graph.fingerprint()), arcs, ..self }
    }
}

/// The order in which a network's nodes arrived, and what each was copied from.
///
/// A history made from a graph shares its node ids. One read from a file has ids of its own, until
/// it is [aligned](Self::aligned_to).
#[derive(Clone)]
pub struct History {
    pub(crate) labels: Labels,
    /// Every node once. Step `i` has arrival `i + 1`, but for a first stretch whose arrival is 0
    /// and which has no anchors. An anchor comes before its copy.
    pub(crate) steps: Vec<Step>,
    pub(crate) provenance: Provenance,
    /// Empty, or the support of each step but the first, all of which then have anchors.
    pub(crate) supports: Vec<f64>,
}

impl History {
    pub(crate) fn new(labels: Labels, steps: Vec<Step>, provenance: Provenance) -> Self {
        debug_assert_eq!(labels.len(), steps.len());
        Self { labels, steps, provenance, supports: Vec::new() }
    }

    /// The history of a reversal that has taken these steps, newest node first.
    pub(crate) fn of_reversal(graph: &Graph, model: Model, seed: u64, mut steps: Vec<Step>) -> Self {
        let mut removed = vec![false; graph.node_count()];
        let mut mean_field = false;
        let most_sampled = model.mean_field_above();
        for step in &steps {
            removed[step.node as usize] = true;
            if let Some(most) = most_sampled.filter(|&most| !mean_field && graph.degree(step.node) > most) {
                let older = graph.neighbours(step.node).iter().filter(|&&other| !removed[other as usize]);
                mean_field = step.log_likelihood.is_some_and(f64::is_finite) && older.count() > most;
            }
        }
        let mut left: Vec<NodeId> = graph.nodes().filter(|&node| !removed[node as usize]).collect();
        left.par_sort_unstable_by_key(|&node| Reverse(graph.labels.bytes(node)));
        let arrival = u32::from(left.len() == 1);
        steps.extend(left.into_iter().map(|node| Step { arrival, node, anchor: None, log_likelihood: None }));
        steps.reverse();
        Self::new(graph.labels.clone(), steps, Provenance { mean_field, ..Provenance::of(graph, model, seed) })
    }

    /// One step per node, oldest first.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.steps.len()
    }

    /// A node's label. Panics if there is no such node.
    pub fn label(&self, node: NodeId) -> &str {
        self.labels.get(node)
    }

    /// Each node's arrival, by id.
    pub fn arrivals(&self) -> Vec<u32> {
        let mut arrivals = vec![0; self.steps.len()];
        for step in &self.steps {
            arrivals[step.node as usize] = step.arrival;
        }
        arrivals
    }

    /// The smallest network that the history reaches: 1, unless the reversal was stopped early.
    pub fn stopped_at(&self) -> usize {
        self.steps.partition_point(|step| step.arrival <= 1)
    }

    /// The model that made the history, if it is known.
    pub fn model(&self) -> Option<Model> {
        self.provenance.model
    }

    /// The seed that made the history, if it is known.
    pub fn seed(&self) -> Option<u64> {
        self.provenance.seed
    }

    /// The [fingerprint](Graph::fingerprint) of the history's graph, if it is known.
    pub fn fingerprint(&self) -> Option<u64> {
        self.provenance.fingerprint
    }

    /// Whether [`refine`](crate::refine) made the history, and how. Its steps need then not be the likeliest.
    pub fn refined(&self) -> Option<Refined> {
        self.provenance.refined
    }

    /// In a refined history, the probability that the present-day descendants of a step's node and
    /// anchor, and no others, are a subtree of the true history.
    pub fn support(&self, step: &Step) -> Option<f64> {
        self.supports.get((step.arrival as usize).checked_sub(2)?).copied()
    }

    /// The same history with its model set, for files from programs that do not record one.
    pub fn with_model(mut self, model: Model) -> Self {
        self.provenance.model = Some(model);
        self
    }

    /// The same history with the node ids of `graph`.
    ///
    /// # Errors
    ///
    /// If it belongs to another graph: one with other labels, or other edges or directions than it records.
    pub fn aligned_to(&self, graph: &Graph) -> Result<Self> {
        let foreign = |why: String| Error::Data(format!("the history belongs to another graph: {why}"));
        if self.node_count() != graph.node_count() {
            return Err(foreign(format!(
                "it has {} and the graph has {}",
                counted(self.node_count(), "node"),
                graph.node_count()
            )));
        }
        if let Some(recorded) = self.fingerprint().filter(|&recorded| recorded != graph.fingerprint()) {
            return Err(foreign(format!(
                "it records graph={recorded:016x}, and this one is {:016x}",
                graph.fingerprint()
            )));
        }
        if let Some(recorded) = self.provenance.arcs
            && let Some(found) = graph.arcs_fingerprint().filter(|&found| found != recorded)
        {
            return Err(foreign(format!(
                "the edges are the same but not their directions; it records arcs={recorded:016x}, and these are \
                 {found:016x}. Are source and target swapped?"
            )));
        }
        if self.labels.iter().eq(graph.labels.iter()) {
            return Ok(self.clone());
        }
        let index = graph.labels.index();
        let find = |label| index.get(label).copied().ok_or_else(|| foreign(format!("the graph has no node {label:?}")));
        let ids = self.labels.iter().map(find).collect::<Result<Vec<NodeId>>>()?;
        let id = |node: NodeId| ids[node as usize];
        let steps = self.steps.iter().map(|step| Step { node: id(step.node), anchor: step.anchor.map(id), ..*step });
        Ok(Self {
            supports: self.supports.clone(),
            ..Self::new(graph.labels.clone(), steps.collect(), self.provenance)
        })
    }
}

impl fmt::Debug for History {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "History({} nodes, {:?})", self.node_count(), self.provenance)
    }
}
