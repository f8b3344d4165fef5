//! Picks the engine for a model. Only here do the fast engines and the naive ones meet.

use super::dmc::{self, FastDmc};
use super::ff::FastFf;
use super::naive::dmc::NaiveDmc;
use super::naive::ff::NaiveFf;
use super::naive::pa::NaivePa;
use super::options::{Engine, ReverseOptions};
use super::pa::{self, FastPa};
use super::resume::{after_fires, after_merges, after_peeling};
use super::stepper::Stepper;
use crate::base::error::Result;
use crate::graph::Graph;
use crate::history::Step;
use crate::model::dmc::ties::{Key, Ties};
use crate::model::ff::Thresholds;
use crate::model::{Dmc, Model};

/// An engine that is ready for the step after those `taken`, which it scores afresh.
pub(super) fn stepper(graph: &Graph, options: &ReverseOptions, taken: &mut [Step]) -> Result<Box<dyn Stepper>> {
    let (seed, thresholds) = (options.seed, Thresholds::default());
    match (options.model, options.engine) {
        (Model::Dmc(model), Engine::Fast) if taken.is_empty() => {
            Ok(Box::new(fast_dmc(graph, model, options, || Ties::new(graph, seed))))
        }
        (Model::Dmc(model), Engine::Naive) if taken.is_empty() => {
            Ok(Box::new(NaiveDmc::new(graph, model, Ties::new(graph, seed))))
        }
        (Model::Dmc(model), engine) => after_merges(graph, model, options, taken, |smaller, ties| match engine {
            Engine::Fast => Box::new(fast_dmc(smaller, model, options, || ties)),
            Engine::Naive => Box::new(NaiveDmc::new(smaller, model, ties)),
        }),
        (Model::Pa(model), Engine::Fast) => {
            after_peeling(graph, options, taken, FastPa::new(graph, model, seed, pa::Tuning::default()), FastPa::skip)
        }
        (Model::Pa(model), Engine::Naive) => {
            after_peeling(graph, options, taken, NaivePa::new(graph, model, seed), NaivePa::remove)
        }
        (Model::Ff(model), engine) => {
            model.check_graph(graph)?;
            match engine {
                Engine::Fast => {
                    let engine = FastFf::new(graph, model, seed, thresholds, options.control.clone());
                    after_fires(graph, model, options, taken, engine, FastFf::skip)
                }
                Engine::Naive => {
                    let engine = NaiveFf::new(graph, model, seed, thresholds);
                    after_fires(graph, model, options, taken, engine, NaiveFf::remove)
                }
            }
        }
    }
}

fn fast_dmc(
    graph: &Graph,
    model: Dmc,
    options: &ReverseOptions,
    ties: impl FnOnce() -> (Ties, Vec<Key>) + Send,
) -> FastDmc {
    FastDmc::new(graph, model, &options.control, dmc::Tuning::new(options.dense_memory), ties)
}
