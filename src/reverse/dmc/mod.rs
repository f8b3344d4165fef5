//! The fast DMC engine. `docs/algorithm.md` argues why it takes the same steps as the naive one.
//!
//! It works on adjacency lists while the graph is sparse, and on a bit matrix once that is cheaper.
//! Both phases cache scores as [levels](level).

mod dense;
mod friends;
mod level;
mod sparse;
mod tuning;

#[cfg(any(test, feature = "internals"))]
pub use sparse::kernels;
pub(crate) use tuning::{Tuning, Work};

use self::dense::Dense;
use self::level::{Pair, Prices};
use self::sparse::Sparse;
use super::ReverseOptions;
use super::stepper::Stepper;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::Graph;
use crate::history::Step;
use crate::model::Dmc;
use crate::model::dmc::ties::{Key, Ties};
use crate::model::dmc::{Logarithms, Overlap};

/// A representation of the shrinking graph, with its cached scores.
trait Phase {
    /// The pair that the naive engine would merge.
    fn best_pair(&mut self, work: &mut Work, control: &Control) -> Result<Pair>;

    /// Merges the pair that `best_pair` has just returned, and gives the survivor a new key.
    fn merge(&mut self, pair: Pair, key: Key, work: &mut Work) -> Overlap;
}

enum Stage {
    Sparse(Box<Sparse>),
    Dense(Box<Dense>),
}

pub(crate) struct FastDmc {
    logarithms: Logarithms,
    ties: Ties,
    stage: Stage,
    control: Control,
    pub(crate) work: Work,
}

impl FastDmc {
    pub(crate) fn new(graph: &Graph, model: Dmc, options: &ReverseOptions, tuning: Tuning) -> Self {
        Self::with_ties(graph, model, options, tuning, || Ties::new(graph, options.seed))
    }

    /// Starts with the tie rule in any state, such as the one that a partial history leaves.
    pub(crate) fn with_ties(
        graph: &Graph,
        model: Dmc,
        options: &ReverseOptions,
        tuning: Tuning,
        ties: impl FnOnce() -> (Ties, Vec<Key>) + Send,
    ) -> Self {
        let ((ties, keys), order) = rayon::join(ties, || sparse::layout::local_order(graph));
        let sparse = Sparse::new(graph, &order, &keys, Prices::new(model.costs()), tuning);
        let stage = Stage::Sparse(Box::new(sparse));
        Self { logarithms: model.logarithms(), ties, stage, control: options.control.clone(), work: Work::default() }
    }
}

impl Stepper for FastDmc {
    fn step(&mut self, remaining: usize) -> Result<Step> {
        if let Stage::Sparse(sparse) = &mut self.stage
            && sparse.is_dense(&self.work)
        {
            self.stage = Stage::Dense(Box::new(sparse.take_dense()));
        }
        let phase: &mut dyn Phase = match &mut self.stage {
            Stage::Sparse(sparse) => sparse.as_mut(),
            Stage::Dense(dense) => dense.as_mut(),
        };
        let pair = phase.best_pair(&mut self.work, &self.control)?;
        let toss = self.ties.toss(pair.keys[0], pair.keys[1]);
        let overlap = phase.merge(pair, toss.key, &mut self.work);
        let log_likelihood = Some(self.logarithms.of(overlap, remaining - 1));
        let [copy, anchor] = self.ties.nodes(&toss);
        Ok(Step { arrival: remaining as u32, node: copy, anchor: Some(anchor), log_likelihood })
    }
}
