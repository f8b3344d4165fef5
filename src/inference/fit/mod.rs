//! Estimates each model's parameters from the graph alone, and says which model fits, if any.
//!
//! The likelihoods of greedy histories cannot be compared between models, and counting events along
//! one is biased. So every model is judged alike: by how far the graph's statistics lie from those
//! of its replicas.

mod forecast;
mod parameter;
mod result;
mod search;
mod statistics;
mod surface;
mod surroundings;
mod sweep;

use forecast::{Forecast, Sequel};
use parameter::Parameter;
pub use result::{Candidate, Estimate, Fit, StatisticCheck};
use search::Search;
pub(super) use statistics::{STATISTIC_COUNT, measure_replica};
pub(super) use sweep::greedy_order;
pub use sweep::{Sweep, SweepPoint};

use super::cost;
use super::replica::Recipe;
use super::work::Runner;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::graph::{Graph, NodeTimes};
use crate::model::{Model, ModelChoice};

/// Noise is tried only if no model does this well without it.
const FITS_WELL: f64 = 1.8;
/// Noise is accepted only if it cuts a model's misfit to this share.
const NOISE_MUST_GAIN: f64 = 0.7;
const FIRST_NOISE: f64 = 0.15;

/// What to fit.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FitOptions {
    /// What is given rather than fitted. Naming a model, or a parameter of one, rules out the others.
    pub model: ModelChoice,
    /// Known ages, to [sweep](Sweep) a grid of parameters against. They affect nothing else.
    pub truth: Option<NodeTimes>,
    /// Decides every random choice.
    pub seed: u64,
    /// Progress, cancellation and threads.
    pub control: Control,
}

impl FitOptions {
    /// Checks that the given parameters are in range and belong to one model.
    ///
    /// # Errors
    ///
    /// [`Error::Parameter`], naming the first that fails.
    pub fn validate(&self) -> Result<()> {
        parameter::allowed_models(&self.model).map(drop)
    }
}

pub(super) fn fit_and_sweep(options: &FitOptions, runner: &mut Runner) -> Result<Fit> {
    runner.later = expected_cost(runner.graph);
    let sweep = options.truth.as_ref().map(|truth| sweep::sweep(truth, &options.model, options.seed, runner));
    runner.later = 0.0;
    Ok(Fit { sweep: sweep.transpose()?, ..fit_models(&options.model, options.seed, &|_, _| 0.0, runner)? })
}

/// The [cost](cost) of fitting every model, with noise and without.
pub(super) fn expected_cost(graph: &Graph) -> f64 {
    const SEARCHES: f64 = 6.0;
    cost::of_survey(graph) + SEARCHES * search::expected_cost(graph)
}

pub(super) fn fit_models(choice: &ModelChoice, seed: u64, sequel: &Sequel, runner: &mut Runner) -> Result<Fit> {
    let graph = runner.graph;
    let models = parameter::allowed_models(choice)?;
    if graph.node_count() == 0 {
        return Err(Error::Data("the graph has no nodes".into()));
    }
    runner.control.begin(cost::of_survey(graph), expected_cost(graph) + sequel(models[0], false) + runner.later);
    let observed = statistics::profile(graph, seed, runner.control)?;
    let searches = |noise: f64| {
        let search = |&model: &Model| {
            let mut free = Parameter::left_open(choice, model);
            free.extend((noise > 0.0).then_some(Parameter::Noise));
            Search::new(Recipe { model: parameter::first_guess(model, choice, graph, &observed), noise }, free, seed)
        };
        models.iter().map(search).collect()
    };
    let mut forecast = Forecast::new(FITS_WELL, sequel);
    let mut candidates = search::complete(searches(0.0), &observed, &mut forecast, runner)?;
    if candidates.iter().all(|candidate| candidate.misfit > FITS_WELL) {
        forecast.start_again();
        let with_noise = search::complete(searches(FIRST_NOISE), &observed, &mut forecast, runner)?;
        for (clean, noisy) in candidates.iter_mut().zip(with_noise) {
            if !noisy.is_merely_random() && noisy.misfit < NOISE_MUST_GAIN * clean.misfit {
                *clean = noisy;
            }
        }
    }
    for candidate in &mut candidates {
        if let (Some(k), None) = (candidate.model.edges_per_node(), choice.k) {
            let (value, root) = (f64::from(k), super::rounded(parameter::edges_per_arrival(graph), 3));
            let (low, high) = (root.floor().max(1.0), root.ceil().max(1.0));
            candidate.estimates.insert(0, Estimate { name: "k".into(), value, low, high });
        }
    }
    Ok(Fit::ranking(candidates, graph))
}
