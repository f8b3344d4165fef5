//! The fast FF engine. [`engine`] has the loop and the invariant that makes it exact.

mod engine;
mod lookalikes;
mod network;
mod rating;
mod removal;
mod standing;
mod tournament;

pub(crate) use engine::FastFf;
#[cfg(any(test, feature = "internals"))]
pub use {engine::Counts, tournament::Tournament};

pub(crate) use super::naive::ff::NaiveFf;
use super::{Engine, ReverseOptions, Stepper};
use crate::base::error::Result;
use crate::graph::Graph;
use crate::model::ForestFire;
use crate::model::ff::Thresholds;

pub(super) fn stepper(graph: &Graph, model: ForestFire, options: &ReverseOptions) -> Result<Box<dyn Stepper>> {
    model.check_graph(graph)?;
    let (seed, thresholds) = (options.seed, Thresholds::default());
    Ok(match options.engine {
        Engine::Fast => Box::new(FastFf::new(graph, model, seed, thresholds, options.control.clone())),
        Engine::Naive => Box::new(NaiveFf::new(graph, model, seed, thresholds)),
    })
}
