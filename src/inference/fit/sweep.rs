//! Section 4.4 of the paper: which parameters make the greedy order agree best with known ages.

use std::fmt;

use super::parameter::{allowed_models, describe};
use crate::analysis::kendall_tau;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::{Graph, NodeTimes, positions};
use crate::inference::known::Known;
use crate::inference::work::{Answer, Runner, Work};
use crate::inference::{cost, rounded};
use crate::model::{Dmc, ForestFire, Model, ModelChoice};
use crate::reverse::{ReverseOptions, reverse};

/// How well the greedy order agrees with known ages, over a grid of parameters.
///
/// The known nodes are split in two. One half chooses the parameters and the other scores them,
/// since the best of many scores on the same nodes flatters. Scores are Kendall's tau-b.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Sweep {
    /// The number of nodes that chose.
    pub choosing_nodes: usize,
    /// The number of nodes that were held out.
    pub held_out_nodes: usize,
    /// What sorting by degree scores on the held-out nodes.
    pub degree: f64,
    /// Every point of the grid, best first on the choosing nodes. Never empty.
    pub points: Vec<SweepPoint>,
}

/// One reversal of a [`Sweep`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct SweepPoint {
    /// The model that was run backwards.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub model: Model,
    /// Agreement on the nodes that choose.
    pub choosing: f64,
    /// Agreement on the others.
    pub held_out: f64,
}

pub(super) fn sweep(truth: &NodeTimes, choice: &ModelChoice, seed: u64, runner: &mut Runner) -> Result<Sweep> {
    let graph = runner.graph;
    let grid: Vec<Model> = allowed_models(choice)?.into_iter().flat_map(|model| grid(model, choice)).collect();
    let order = graph.seeded_order(seed);
    let known = Known::new(truth, graph, &order)?;
    // The known nodes are sorted by time, so taking every other one gives two halves alike.
    let score = |arrivals: &[f32], half: usize| {
        let pairs = known.places.iter().zip(&known.times).skip(half).step_by(2);
        let (x, y): (Vec<f64>, Vec<f64>) =
            pairs.map(|(&place, &time)| (f64::from(arrivals[place as usize]), time)).unzip();
        rounded(kendall_tau(&x, &y).unwrap_or(0.0), 4)
    };
    runner.control.begin(grid.iter().map(|&model| cost::of_reversal(graph, model)).sum(), runner.later);
    let answers = runner.run(grid.iter().map(|&model| Work::Order { model, seed }))?;
    let point = |(&model, answer): (&Model, Answer)| {
        let [choosing, held_out] = [0, 1].map(|half| score(&answer.columns[0], half));
        SweepPoint { model, choosing, held_out }
    };
    let mut points: Vec<SweepPoint> = grid.iter().zip(answers).map(point).collect();
    points.sort_by(|x, y| y.choosing.total_cmp(&x.choosing));

    let mut by_degree: Vec<u32> = graph.nodes().collect();
    by_degree.sort_by_key(|&place| std::cmp::Reverse(graph.degree(order[place as usize])));
    let degree = score(&positions(&by_degree).into_iter().map(|rank| rank as f32).collect::<Vec<_>>(), 1);
    Ok(Sweep { choosing_nodes: known.len().div_ceil(2), held_out_nodes: known.len() / 2, degree, points })
}

/// Steps of 0.1 in each parameter that is not given.
fn grid(model: Model, choice: &ModelChoice) -> Vec<Model> {
    let steps = |given: Option<f64>, last: u32| match given {
        Some(value) => vec![value],
        None => (1..=last).map(|step| f64::from(step) / 10.0).collect(),
    };
    match model {
        Model::Dmc(dmc) => {
            let row = |qmod| steps(choice.qcon, 9).into_iter().map(move |qcon| Model::Dmc(Dmc { qmod, qcon, ..dmc }));
            steps(choice.qmod, 9).into_iter().flat_map(row).collect()
        }
        Model::Pa(_) => vec![model],
        Model::Ff(ff) => steps(choice.burn, 5).into_iter().map(|burn| Model::Ff(ForestFire { burn, ..ff })).collect(),
    }
}

/// One column: each node's arrival, in seeded order.
pub(in crate::inference) fn greedy_order(graph: &Graph, model: Model, seed: u64, control: &Control) -> Result<Answer> {
    let options = ReverseOptions { seed, control: control.clone(), ..ReverseOptions::new(model) };
    let arrivals = reverse(graph, &options)?.arrivals();
    Ok(Answer::of(vec![graph.seeded_order(seed).into_iter().map(|node| arrivals[node as usize] as f32).collect()]))
}

impl fmt::Display for Sweep {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |model: Model| match model {
            // A reversal does not depend on `k`.
            Model::Pa(_) => model.kind().to_string(),
            Model::Dmc(_) | Model::Ff(_) => describe(model),
        };
        let Self { choosing_nodes, held_out_nodes, degree, points } = self;
        writeln!(
            formatter,
            "On {choosing_nodes} of the known nodes, the greedy order agrees best under {}.\n\
             On the other {held_out_nodes}, that scores a Kendall's tau of {:.3}; sorting by degree scores {degree:.3}.\n",
            name(points[0].model),
            points[0].held_out
        )?;
        writeln!(formatter, "{:<32} {:>8} {:>8}", "best of each model", "choosing", "held out")?;
        for (index, SweepPoint { model, choosing, held_out }) in points.iter().enumerate() {
            if points[..index].iter().all(|better| better.model.kind() != model.kind()) {
                writeln!(formatter, "{:<32} {choosing:>8.3} {held_out:>8.3}", name(*model))?;
            }
        }
        Ok(())
    }
}
