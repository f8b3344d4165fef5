//! What [`ages`](crate::ages) is asked for.

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::graph::NodeTimes;
use crate::inference::fit::FitOptions;
use crate::model::ModelChoice;

const MOST_RUNS: u32 = 10_000;

/// How to estimate ages.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct AgesOptions {
    /// What is given rather than fitted. A model that is named here, or implied by a parameter, is
    /// used even if it does not fit. The scoring is NetArch's unless it is given.
    ///
    /// [`directed`](ModelChoice::directed) alone names no model: the arcs are then used as far as
    /// they [can be believed](super::Direction).
    pub model: ModelChoice,
    /// The ages of some nodes, at least 5, which are taken to be a fair sample of them all.
    pub known: Option<NodeTimes>,
    /// Whether to find the [nodes that may have been first](super::Founders) too.
    pub founders: bool,
    /// The number of runs to average: each is a reversal, which under DMC starts a short chain of sampled
    /// histories. By default from 8 for a small graph to 2 for a large one.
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
