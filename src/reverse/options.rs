//! How a reversal is asked for.

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::names::named_variants;
use crate::graph::Graph;
use crate::history::History;
use crate::model::{Model, ModelChoice};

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
    /// A partial history of the graph, whose steps are taken first, likely or not. It is an error if
    /// it records another model or seed: see [`continuing`](Self::continuing).
    pub from: Option<History>,
    /// The most bytes that DMC may spend on a matrix once the graph is dense: 1 GB at first.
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
            from: None,
            dense_memory: 1_000_000_000,
            control: Control::default(),
        }
    }

    /// The rest of the reversal that made `history`, under the model and seed that it records. The
    /// result is that of a run that was never stopped.
    ///
    /// ```
    /// use ungrow::{GrowOptions, Model, ReverseOptions};
    ///
    /// let (graph, _) = ungrow::grow(&GrowOptions::new(Model::default(), 100))?;
    /// let mut options = ReverseOptions::default();
    /// let whole = ungrow::reverse(&graph, &options)?;
    /// options.stop_at = 40;
    /// let part = ungrow::reverse(&graph, &options)?;
    /// assert_eq!(ungrow::reverse(&graph, &ReverseOptions::continuing(part))?.steps(), whole.steps());
    /// # Ok::<(), ungrow::Error>(())
    /// ```
    pub fn continuing(history: History) -> Self {
        let (model, seed) = (history.model().unwrap_or_default(), history.seed().unwrap_or(0));
        Self { seed, from: Some(history), ..Self::new(model) }
    }

    /// Like [`continuing`](Self::continuing), for a history that may not record its model, as CSV does
    /// not. It then takes the `given` parameters.
    ///
    /// # Errors
    ///
    /// If a parameter is out of range, or the history records another value for it.
    pub fn continuing_with(history: History, given: &ModelChoice) -> Result<Self> {
        let recorded = history.model();
        let contradiction =
            |model| Error::parameter("from", format!("records {model}, which cannot be changed part-way"));
        let history = history.with_parameters(given)?;
        match recorded {
            Some(model) if history.model() != recorded => Err(contradiction(model)),
            _ => Ok(Self::continuing(history)),
        }
    }

    pub(super) fn check(&self, graph: &Graph) -> Result<()> {
        self.model.validate()?;
        if self.stop_at == 0 {
            return Err(Error::parameter("stop-at", "must be at least 1"));
        }
        if graph.node_count() == 0 {
            return Err(Error::Data("the graph has no nodes".into()));
        }
        self.control.check()
    }
}

impl Default for ReverseOptions {
    fn default() -> Self {
        Self::new(Model::default())
    }
}
