//! Picks the engine for a model. Only here do the fast engines and the naive ones meet.

use super::dmc::{self, FastDmc};
use super::ff::FastFf;
use super::naive::dmc::NaiveDmc;
use super::naive::ff::NaiveFf;
use super::naive::pa::NaivePa;
use super::options::{Engine, ReverseOptions};
use super::pa::{self, FastPa};
use super::stepper::Stepper;
use crate::base::error::Result;
use crate::graph::Graph;
use crate::model::Model;
use crate::model::ff::Thresholds;

pub(super) fn stepper(graph: &Graph, options: &ReverseOptions) -> Result<Box<dyn Stepper>> {
    let seed = options.seed;
    Ok(match (options.model, options.engine) {
        (Model::Dmc(model), Engine::Fast) => Box::new(FastDmc::new(graph, model, options, dmc::Tuning::new(options))),
        (Model::Dmc(model), Engine::Naive) => Box::new(NaiveDmc::new(graph, model, seed)),
        (Model::Pa(model), Engine::Fast) => Box::new(FastPa::new(graph, model, seed, pa::Tuning::default())),
        (Model::Pa(model), Engine::Naive) => Box::new(NaivePa::new(graph, model, seed)),
        (Model::Ff(model), engine) => {
            model.check_graph(graph)?;
            let thresholds = Thresholds::default();
            match engine {
                Engine::Fast => Box::new(FastFf::new(graph, model, seed, thresholds, options.control.clone())),
                Engine::Naive => Box::new(NaiveFf::new(graph, model, seed, thresholds)),
            }
        }
    })
}
