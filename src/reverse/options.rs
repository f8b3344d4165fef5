//! How a reversal is asked for.

use crate::base::control::Control;
use crate::base::names::named_variants;
use crate::model::Model;

/// How the most likely step is found. Both engines take the same steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Keeps scores from step to step.
    #[default]
    Fast,
    /// The paper's loop, which scores everything at every step. For checking only.
    Naive,
}
named_variants!(Engine, "engine", Fast = "fast", Naive = "naive");

/// How to reverse a graph.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReverseOptions {
    /// The model to run backwards.
    pub model: Model,
    /// How the steps are found.
    pub engine: Engine,
    /// Decides ties, and which node of a DMC pair is the copy.
    pub seed: u64,
    /// Stop when this many nodes remain. At least 1.
    pub stop_at: usize,
    /// The most bytes that DMC may spend on a bit matrix once the graph is dense: 1 GB at first.
    /// Less costs time, never exactness.
    pub dense_memory: usize,
    /// Progress, cancellation and threads.
    pub control: Control,
}

impl ReverseOptions {
    /// A complete reversal under `model`, on the fast engine with seed 0.
    pub fn new(model: Model) -> Self {
        Self {
            model,
            engine: Engine::Fast,
            seed: 0,
            stop_at: 1,
            dense_memory: 1_000_000_000,
            control: Control::default(),
        }
    }
}

impl Default for ReverseOptions {
    fn default() -> Self {
        Self::new(Model::default())
    }
}
