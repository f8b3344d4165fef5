//! Chooses what the ages rest on: a model that fits, else the arcs' direction, else degree; and
//! then the known ages, if there are any.

use super::age::{Age, shares_in_order};
use super::dated::{self, Prior, Source};
use super::directed::{self, Directed};
use super::modelled::{self, Modelled};
use super::options::AgesOptions;
use super::result::{Ages, Basis, DirectionUse, NodeAge};
use super::{founders, plan};
use crate::analysis::rank::mid_ranks;
use crate::base::error::{Error, Result};
use crate::graph::{Graph, NodeId};
use crate::inference::fit::{self, fit_models};
use crate::inference::known::Known;
use crate::inference::learn::logistic;
use crate::inference::learn::normal::{MISSED, Scatter};
use crate::inference::replica::Recipe;
use crate::inference::work::Runner;
use crate::inference::{cost, rounded};
use crate::model::{Model, ModelChoice, Scoring};

pub(in crate::inference) fn estimate(options: &AgesOptions, runner: &mut Runner) -> Result<Ages> {
    let (graph, control, seed) = (runner.graph, runner.control, options.seed);
    if options.model.directed && !graph.is_directed() {
        return Err(Error::parameter("directed", "needs a graph whose edges have directions"));
    }
    let order = graph.seeded_order(seed);
    let known = options.known.as_ref().map(|times| Known::new(times, graph, &order)).transpose()?;
    let after_model = |fits: bool| {
        cost::of_listing(graph) + known.as_ref().map_or(0.0, |known| dated::expected_cost(graph, known, fits))
    };
    let by_direction = || {
        let control = &control.followed_by(fit::expected_cost(graph) + after_model(false));
        directed::estimate(graph, &order, known.as_ref(), seed, control)
    };
    let directed = options.model.directed.then(by_direction).transpose()?;
    let direction = directed.as_ref().map(|directed| directed.verdict);

    // Directions alone name no model. Unless they are those of time, the graph is fitted without them.
    let is_named = ModelChoice { directed: false, scoring: None, ..options.model } != ModelChoice::default();
    let is_followed = direction.is_some_and(|direction| direction.used == DirectionUse::Followed);
    let choice = ModelChoice { directed: options.model.directed && (is_named || is_followed), ..options.model };
    let founders_cost = if options.founders { founders::COST } else { 0.0 };
    let after_fit = |model: Model, fits: bool| {
        let of_model = || modelled::expected_cost(graph, model, plan::runs(model, graph, fits, options.runs));
        after_model(fits) + if fits || is_named { of_model() + founders_cost } else { 0.0 }
    };
    let fit = fit_models(&choice, seed, &after_fit, runner)?;

    let model = (fit.fits || is_named).then(|| fit.best().model);
    let model = model.map(|model| model.with_scoring(options.model.scoring.unwrap_or(Scoring::Netarch)));
    let runs = model.map(|model| plan::runs(model, graph, fit.fits, options.runs)).unwrap_or_default();
    let recipe = model.map(|model| Recipe { model, noise: fit.best().noise });
    runner.later = after_model(fit.fits) + founders_cost;
    let modelled = recipe.map(|recipe| modelled::estimate(recipe, runs, seed, runner)).transpose()?;
    runner.later = after_model(fit.fits);
    let modelled_odds = match (recipe, &modelled) {
        (Some(recipe), Some(modelled)) if options.founders => {
            Some(founders::under_model(recipe, &modelled.runs, runs.sweeps, seed, runner)?)
        }
        _ => None,
    };

    let is_reversed = direction.is_some_and(|direction| direction.used == DirectionUse::Reversed);
    // A directed model was run along the arcs as they were given.
    let is_sound = fit.fits && !(choice.directed && is_reversed);
    let prior = prior(graph, &order, modelled.as_ref(), is_sound, directed);
    let (mut validation, mut correlation) = (None, prior.source.correlation());
    let (basis, mut nodes) = match (&known, &modelled, prior.source) {
        (Some(known), ..) => {
            let learnt =
                dated::estimate(graph, &order, known, &prior, seed, &control.followed_by(cost::of_listing(graph)))?;
            (validation, correlation) = (Some(learnt.validation), learnt.correlation);
            (Basis::Known, learnt.nodes)
        }
        (None, Some(modelled), _) => (Basis::Model, by_model(graph, &order, modelled)),
        (None, None, Source::Direction) => {
            (Basis::Direction, by_order(graph, &order, &shares_in_order(&prior.scores), correlation))
        }
        // With no model there is no telling how wrong degree is, so its intervals claim nothing.
        (None, None, _) => {
            let shares: Vec<f64> =
                mid_ranks(&prior.scores).iter().map(|rank| (rank - 0.5) / order.len() as f64).collect();
            (Basis::Degree, by_order(graph, &order, &shares, 0.0))
        }
    };
    control.begin(cost::of_listing(graph), 0.0);
    control.report("listing", 1, 2)?;
    if let Some(modelled) = &modelled {
        for node in &mut nodes {
            let partner = modelled.partners[node.id as usize];
            node.anchor = partner.map(|(partner, _)| graph.label(partner).into());
            node.support = partner.map(|(_, support)| rounded(support, 3));
        }
    }
    // The sort is stable, so ties stay in seeded order.
    nodes.sort_by_cached_key(|node| node.expected_arrival.to_bits());

    let runs_backwards = validation.is_some_and(|validation| validation.runs_backwards);
    let modelled_odds = modelled_odds.filter(|_| !runs_backwards && (is_sound || known.is_none()));
    let founders = options.founders.then(|| match modelled_odds {
        Some(odds) => founders::smallest_set(&nodes, &odds, is_sound),
        None => founders::smallest_set(&nodes, &founders::from_order(&nodes, correlation), false),
    });
    if let Some(validation) = validation {
        nodes.iter_mut().for_each(|node| node.time = node.time.map(|time| time.as_written(validation.unit)));
    }
    let expected_kendall = modelled.filter(|_| basis == Basis::Model).map(|modelled| modelled.kendall);
    control.report("listing", 2, 2)?;
    Ok(Ages { basis, model, runs: runs.count, expected_kendall, validation, direction, founders, fit, nodes })
}

/// The best estimate without known ages, and what else may be of use with them.
fn prior(
    graph: &Graph,
    order: &[NodeId],
    modelled: Option<&Modelled>,
    is_sound: bool,
    directed: Option<Directed>,
) -> Prior {
    let (by_direction, mut clues) = directed.map(|directed| (directed.scores, directed.clues)).unwrap_or_default();
    let by_place = |modelled: &Modelled| order.iter().map(|&node| modelled.scores[node as usize]).collect::<Vec<_>>();
    let (scores, source) = match (modelled.filter(|_| is_sound), by_direction) {
        (Some(modelled), _) => (by_place(modelled), Source::Model(modelled.kendall)),
        (None, Some(scores)) => (scores, Source::Direction),
        (None, None) => (order.iter().map(|&node| -(graph.degree(node) as f64)).collect(), Source::Degree),
    };
    let unsound = modelled.filter(|_| !is_sound).map(by_place);
    clues.extend(unsound.map(|scores| scores.into_iter().map(|score| score as f32).collect()));
    Prior { scores, source, clues }
}

fn by_model(graph: &Graph, order: &[NodeId], modelled: &Modelled) -> Vec<NodeAge> {
    let age = |score: f64| Age { expected: logistic(score), interval: modelled.intervals.around(score) };
    order.iter().map(|&node| NodeAge::new(graph, node, age(modelled.scores[node as usize]))).collect()
}

/// From each node's share of an order that has this correlation with the truth.
fn by_order(graph: &Graph, order: &[NodeId], shares: &[f64], correlation: f64) -> Vec<NodeAge> {
    let scatter = Scatter::new(correlation);
    let age = |expected: f64| Age { expected, interval: scatter.interval(expected, MISSED) };
    order.iter().zip(shares).map(|(&node, &share)| NodeAge::new(graph, node, age(share))).collect()
}
