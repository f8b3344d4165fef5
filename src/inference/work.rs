//! The costly pieces of `ages`, `fit` and `refine`, and their answers, apart from where they are run.

use super::cost;
use super::replica::Replica;
use super::sampler::plan::Chain;
use super::sampler::ranked::RankedTree;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::Graph;
use crate::model::Model;

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) enum Work {
    /// The statistics of a replica.
    Measure(Replica),
    /// The greedy order of the graph.
    Order { model: Model, seed: u64 },
    /// One reversal of the graph, and the times that it implies.
    Run { model: Model, sweeps: u32, seed: u64 },
    /// The evidence about each node of a replica after these runs, and its true age.
    Lesson { replica: Replica, runs: Runs },
    /// Samples of the graph's history.
    Chain(Chain),
    /// The evidence that each node of a replica was its first, and the truth.
    Founding { replica: Replica, runs: Runs },
}

/// How often a graph is reversed, and under DMC how many sweeps of the sampler follow each reversal.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Runs {
    pub(super) count: u32,
    pub(super) sweeps: u32,
}

impl Work {
    pub(super) fn cost(&self, graph: &Graph) -> f64 {
        match *self {
            Self::Measure(replica) => cost::of_measuring(cost::items(graph) * cost::share_of(graph, replica.nodes)),
            Self::Order { model, .. } => cost::of_reversal(graph, model),
            Self::Run { model, sweeps, .. } => cost::of_run(graph, model, sweeps),
            Self::Chain(ref chain) => f64::from(chain.sweeps) * cost::of_sweep(graph),
            Self::Lesson { replica, runs } | Self::Founding { replica, runs } => {
                let each = cost::of_run(graph, replica.recipe.model, runs.sweeps);
                f64::from(runs.count) * each * cost::share_of(graph, replica.nodes)
            }
        }
    }
}

/// Finite numbers, laid out as the function that does the work says.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Answer {
    pub(super) columns: Vec<Vec<f32>>,
    /// Empty unless the work finds partners.
    pub(super) partners: Vec<u32>,
    /// Empty unless the work is a chain.
    pub(super) trees: Vec<RankedTree>,
}

impl Answer {
    pub(super) fn of(columns: Vec<Vec<f32>>) -> Self {
        Self { columns, ..Self::default() }
    }
}

/// Gives an answer to each piece of a round of work, in order.
pub(super) type Answerer<'a> = dyn FnMut(Vec<Work>) -> Result<Vec<Answer>> + 'a;

/// Has rounds of work on one graph done.
pub(super) struct Runner<'a> {
    pub(super) graph: &'a Graph,
    pub(super) control: &'a Control,
    pub(super) answerer: &'a mut Answerer<'a>,
    /// The [cost](cost) of what the caller will do next, for the progress bar.
    pub(super) later: f64,
}

impl Runner<'_> {
    /// An answer for each piece of work. The pieces are distinct.
    pub(super) fn run(&mut self, round: impl IntoIterator<Item = Work>) -> Result<Vec<Answer>> {
        self.control.check()?;
        (self.answerer)(round.into_iter().collect())
    }
}
