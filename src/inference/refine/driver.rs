//! Fits the model, has the chains run, and sums up their samples.

use super::clades::{Tally, clades};
use super::consensus::consensus;
use super::convergence;
use super::result::{Refinement, has_converged};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::random;
use crate::graph::Graph;
use crate::history::{History, Provenance, Refined, Step};
use crate::inference::fit::fit_models;
use crate::inference::rounded;
use crate::inference::sampler::leaves::Leaves;
use crate::inference::sampler::plan::Chain;
use crate::inference::sampler::ranked::RankedTree;
use crate::inference::sampler::{Sampler, Tariff};
use crate::inference::work::{Runner, Work};
use crate::model::{Dmc, Model, ModelChoice, ModelKind, Scoring};
use crate::reverse::{ReverseOptions, reverse};

/// How to [`refine`](crate::refine).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RefineOptions {
    /// See [`Dmc::qmod`]. It is fitted if it is not given.
    pub qmod: Option<f64>,
    /// See [`Dmc::qcon`]. It is fitted if it is not given.
    pub qcon: Option<f64>,
    /// A whole history to start from, instead of the greedy one. Only its tree and order are used.
    pub start: Option<History>,
    /// Which history to give. The supports are the same for both.
    pub result: Refined,
    /// The number of independent chains. By default 4, whatever the number of threads.
    pub chains: u32,
    /// How many times each chain moves every subtree. By default from 60 for a small graph to 24.
    pub sweeps: Option<u32>,
    /// Decides every random choice.
    pub seed: u64,
    /// Progress, cancellation and threads.
    pub control: Control,
}

impl Default for RefineOptions {
    fn default() -> Self {
        let (result, control) = (Refined::Consensus, Control::default());
        Self { qmod: None, qcon: None, start: None, result, chains: 4, sweeps: None, seed: 0, control }
    }
}

impl RefineOptions {
    /// Checks the options before any long work.
    ///
    /// # Errors
    ///
    /// If a probability or a count is out of range.
    pub fn validate(&self) -> Result<()> {
        const MOST_CHAINS: u32 = 1024;
        if !(1..=MOST_CHAINS).contains(&self.chains) {
            return Err(Error::parameter("chains", format!("must be from 1 to {MOST_CHAINS}, not {}", self.chains)));
        }
        if self.sweeps == Some(0) {
            return Err(Error::parameter("sweeps", "must be at least 1"));
        }
        self.choice().resolve(ModelKind::Dmc).map(drop)
    }

    /// NetArch's scoring is the true probability of a step, which is what a posterior needs.
    fn choice(&self) -> ModelChoice {
        let (model, scoring) = (Some(ModelKind::Dmc), Some(Scoring::Netarch));
        ModelChoice { model, qmod: self.qmod, qcon: self.qcon, scoring, ..ModelChoice::default() }
    }
}

/// Chains on graphs that the model grew settle within about 20 sweeps at any size. Small graphs get
/// more, as finer supports cost little there.
fn default_sweeps(graph: &Graph) -> u32 {
    (1_500_000 / (graph.edge_count() + 4 * graph.node_count())).clamp(24, 60) as u32
}

pub(in crate::inference) fn refine_with(options: &RefineOptions, runner: &mut Runner) -> Result<Refinement> {
    options.validate()?;
    let (graph, &RefineOptions { result, chains, seed, ref control, .. }) = (runner.graph, options);
    let leaves = Leaves::new(graph, seed);
    let given = options.start.as_ref().map(|history| leaves.tree_of(history)).transpose()?;
    let fit = fit_models(&options.choice(), seed, &|_, _| 0.0, runner)?;
    let (qmod, qcon) = fit.qmod.zip(fit.qcon).expect("DMC was fitted");
    let model = Dmc { qmod, qcon, scoring: Scoring::Netarch };
    let greedy = ReverseOptions { seed, control: control.clone(), ..ReverseOptions::new(Model::Dmc(model)) };
    let start = given.map_or_else(|| leaves.tree_of(&reverse(graph, &greedy)?), Ok)?;

    let sweeps = options.sweeps.unwrap_or_else(|| default_sweeps(graph));
    let climbs = result == Refined::Likeliest;
    let chain = |number| Work::Chain(Chain { model, seed, number, start: start.clone(), sweeps, climbs });
    let answers = runner.run((0..chains).map(chain))?;
    let (likeliest, samples): (Vec<&RankedTree>, Vec<&[RankedTree]>) =
        answers.iter().filter_map(|answer| answer.trees.split_last()).unzip();
    let costs: Vec<&[f32]> = answers.iter().map(|answer| &answer.columns[0][..]).collect();

    let tally = Tally::new(samples.iter().copied().flatten());
    let arrivals = summed_arrivals(samples.iter().copied().flatten(), graph.node_count());
    let steps_of = |tree: &RankedTree| leaves.steps_of(tree, &arrivals, model);
    let tree = match result {
        Refined::Consensus => {
            let random = random::stream(seed, "consensus");
            let sampler = |tree: &RankedTree| Sampler::new(tree, &leaves.edges(), Tariff::new(qmod, qcon), random);
            consensus(&tally, graph.node_count(), sweeps.div_ceil(6), sampler, control)?
        }
        Refined::Likeliest => {
            let scored = likeliest.into_iter().map(|tree| (log_likelihood(&steps_of(tree)), tree));
            scored.max_by(|x, y| x.0.total_cmp(&y.0)).expect("there is a chain").1.clone()
        }
    };

    let provenance = Provenance { refined: Some(result), ..Provenance::of(graph, Model::Dmc(model), seed) };
    let mut history = History::new(graph.labels.clone(), steps_of(&tree), provenance);
    history.supports = clades(&tree).into_iter().rev().map(|clade| rounded(tally.support(clade), 3)).collect();
    let agreement = convergence::agreement(&samples, &tally).map(|agreement| rounded(agreement, 3));
    let r_hat = convergence::r_hat(&costs).map(|r_hat| rounded(r_hat, 2));
    Ok(Refinement {
        log_likelihood: log_likelihood(history.steps()),
        start_log_likelihood: log_likelihood(&steps_of(&start)),
        history,
        chains,
        sweeps,
        agreement,
        r_hat,
        converged: has_converged(agreement, r_hat),
        fit,
    })
}

fn summed_arrivals<'a>(samples: impl Iterator<Item = &'a RankedTree>, leaves: usize) -> Vec<f64> {
    let mut sums = vec![0.0; leaves];
    for sample in samples {
        sums.iter_mut().zip(sample.expected_arrivals()).for_each(|(sum, arrival)| *sum += arrival);
    }
    sums
}

fn log_likelihood(steps: &[Step]) -> f64 {
    rounded(steps.iter().filter_map(|step| step.log_likelihood).sum(), 6)
}
