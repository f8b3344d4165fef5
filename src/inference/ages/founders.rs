//! The chance that each node was the first, and the smallest set that holds 90% of it.
//!
//! When PA or the forest fire grows a tree, every order of arrival that the tree allows is equally
//! likely. So a node's chance is its share of those orders, which has a closed form: its rumour
//! centrality (Shah & Zaman 2011; Crane & Xu 2021). In any other graph each run offers a tree, the
//! trees may be wrong, and small replicas teach how far to believe them.

use rand::RngExt;

use super::findings::travelling_order;
use super::result::{Founder, Founders, NodeAge};
use super::run::{self, EXPECTED, FIRST};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::random::stream;
use crate::graph::{Graph, positions};
use crate::inference::learn::Column;
use crate::inference::learn::linear::{LeastSquares, dot};
use crate::inference::learn::normal::Scatter;
use crate::inference::replica::{Recipe, Replica, Size};
use crate::inference::work::{Answer, Runner, Runs, Work};
use crate::inference::{mean, rounded};
use crate::model::Model;

const CONFIDENCE: f64 = 0.9;
const FEATURES: usize = 3;
/// The features, then the chance of having been first that is known from the replica's history.
pub(in crate::inference) const FOUNDING_COLUMNS: usize = FEATURES + 1;

/// Each replica is one example, so there are many. They can be small, since how well the first
/// node can be found hardly depends on how many came after it.
const REPLICAS: usize = 120;
const REPLICA_SIZE: Size = Size { nodes: 200, edges: 2000 };
const MOST_REPLICA_RUNS: usize = 2;
const MOST_REPLICA_SWEEPS: u32 = 1;
const NEWTON_STEPS: usize = 12;
/// About what the replicas cost between them.
pub(super) const COST: f64 = 600_000.0;

/// By node: the logarithms of its chance in the runs' trees, of its expected time, and of its degree.
fn features(graph: &Graph, runs: &[Answer]) -> [Column; FEATURES] {
    let places = positions(&travelling_order(graph));
    let log_mean = |column: usize, floor: f64| -> Column {
        let of_node = |&place: &u32| mean(runs.iter().map(|run| run.columns[column][place as usize].into()));
        places.iter().map(|place| libm::log(of_node(place).max(floor)) as f32).collect()
    };
    let degrees = graph.nodes().map(|node| libm::log1pf(graph.degree(node) as f32)).collect();
    [log_mean(FIRST, f32::MIN_POSITIVE.into()), log_mean(EXPECTED, 0.1 / graph.node_count() as f64), degrees]
}

/// [`FOUNDING_COLUMNS`] for the nodes of a replica.
pub(in crate::inference) fn founding(replica: Replica, runs: Runs, control: &Control) -> Result<Answer> {
    let (graph, truth) = replica.grow(control)?;
    let runs = run::all_runs(&graph, replica.recipe.model, runs, replica.seed, control)?;
    // The members of the clique that growth starts from are alike, so each is as good an example.
    let alike = match replica.recipe.model {
        Model::Pa(pa) => (pa.k as usize).saturating_add(1),
        Model::Ff(ff) if ff.back_burn.is_some() => 1,
        Model::Ff(_) | Model::Dmc(_) => 2,
    };
    let alike = alike.min(replica.nodes);
    let mut columns = Vec::from(features(&graph, &runs));
    let chance = |arrival: u32| if arrival as usize <= alike { 1.0 / alike as f32 } else { 0.0 };
    columns.push(truth.arrivals().into_iter().map(chance).collect());
    Ok(Answer::of(columns))
}

/// Each node's chance under a model, up to a factor, from the `runs` on the graph, which made so many `sweeps`.
pub(super) fn under_model(
    recipe: Recipe,
    runs: &[Answer],
    sweeps: u32,
    seed: u64,
    runner: &mut Runner,
) -> Result<Vec<f64>> {
    let graph = runner.graph;
    let is_tree = graph.edge_count() + 1 == graph.node_count() && graph.statistics().components == 1;
    let weights = match recipe.model {
        Model::Pa(_) | Model::Ff(_) if is_tree && recipe.noise == 0.0 => vec![1.0, 0.0, 0.0],
        Model::Pa(_) | Model::Ff(_) | Model::Dmc(_) => {
            let budget = Size { nodes: REPLICA_SIZE.nodes.min(graph.node_count()), ..REPLICA_SIZE };
            let nodes = budget.reached_by(recipe.model, graph, runner.control)?.nodes;
            let random = &mut stream(seed, "founders");
            let runs =
                Runs { count: runs.len().min(MOST_REPLICA_RUNS) as u32, sweeps: sweeps.min(MOST_REPLICA_SWEEPS) };
            let replica = |_| Work::Founding { replica: Replica { recipe, nodes, seed: random.random() }, runs };
            runner.control.begin(COST, runner.later);
            sensible_weights(&runner.run((0..REPLICAS).map(replica))?)
        }
    };
    Ok(odds(&features(graph, runs), &weights))
}

/// In proportion to the exponential of the weighted features. The greatest is 1.
fn odds(features: &[Column], weights: &[f64]) -> Vec<f64> {
    let scores: Vec<f64> = (0..features[0].len()).map(|node| dot(&row(features, node), weights)).collect();
    let best = scores.iter().copied().fold(f64::MIN, f64::max);
    scores.into_iter().map(|score| libm::exp(score - best)).collect()
}

fn row(features: &[Column], node: usize) -> [f64; FEATURES] {
    std::array::from_fn(|feature| features[feature][node].into())
}

/// The likeliest weights that have the right signs. A wrong one, offset by the others in a small
/// replica, would favour the newest nodes of a large graph.
fn sensible_weights(examples: &[Answer]) -> Vec<f64> {
    const SIGNS: [f64; FEATURES] = [1.0, -1.0, 1.0];
    const SHUT_OUT: f64 = 1e12;
    let mut penalties = [0.1; FEATURES];
    loop {
        let weights = likeliest_weights(examples, &penalties);
        match (0..FEATURES).find(|&feature| weights[feature] * SIGNS[feature] < 0.0 && penalties[feature] < SHUT_OUT) {
            Some(wrong) => penalties[wrong] = SHUT_OUT,
            None => return weights,
        }
    }
}

/// A conditional logit model (McFadden 1974), by Newton's method with steps of bounded length.
fn likeliest_weights(examples: &[Answer], penalties: &[f64]) -> Vec<f64> {
    let mut weights = vec![0.0; FEATURES];
    for _ in 0..NEWTON_STEPS {
        let mut slope: Vec<f64> = weights.iter().zip(penalties).map(|(weight, penalty)| -penalty * weight).collect();
        let mut curvature = [[0.0; FEATURES]; FEATURES];
        for Answer { columns, .. } in examples {
            let odds = odds(columns, &weights);
            let total: f64 = odds.iter().sum();
            let centre =
                |feature: usize| odds.iter().zip(&columns[feature]).map(|(x, &y)| x * f64::from(y)).sum::<f64>();
            let centre: [f64; FEATURES] = std::array::from_fn(|feature| centre(feature) / total);
            for (node, odds) in odds.iter().enumerate() {
                let gaps: [f64; FEATURES] =
                    std::array::from_fn(|feature| row(columns, node)[feature] - centre[feature]);
                for (i, gap) in gaps.iter().enumerate() {
                    slope[i] += f64::from(columns[FEATURES][node]) * gap;
                    curvature[i].iter_mut().zip(gaps).for_each(|(sum, other)| *sum += odds / total * gap * other);
                }
            }
        }
        let step = LeastSquares::from_sums(penalties, |i, j| curvature[i][j], &slope).coefficients();
        // In units of the scores' spread, within which the quadratic guess holds.
        let length = (dot(&step, &slope) / examples.len() as f64).sqrt();
        weights.iter_mut().zip(step).for_each(|(weight, step)| *weight += step / (1.0 + length));
    }
    weights
}

/// Each node's chance, up to a factor, if all that is known is an order with this correlation to the truth.
pub(super) fn from_order(nodes: &[NodeAge], correlation: f64) -> Vec<f64> {
    let (scatter, count) = (Scatter::new(correlation), nodes.len() as f64);
    let mut odds = vec![0.0; nodes.len()];
    for node in nodes {
        odds[node.id as usize] = scatter.chance_below((node.expected_arrival - 0.5) / count, 0.5 / count);
    }
    odds
}

/// The likeliest of `nodes`, which are oldest first, by their `odds`, which go by id.
pub(super) fn smallest_set(nodes: &[NodeAge], odds: &[f64], is_calibrated: bool) -> Founders {
    let known_time = |node: &NodeAge| node.time.filter(|_| node.is_known()).map(|time| time.value);
    let earliest = nodes.iter().filter_map(known_time).fold(f64::INFINITY, f64::min);
    let possible = nodes.iter().filter(|node| known_time(node).is_none_or(|time| time == earliest));
    let mut possible: Vec<(&NodeAge, f64)> = possible.map(|node| (node, odds[node.id as usize].max(1e-300))).collect();
    possible.sort_by(|x, y| y.1.total_cmp(&x.1));
    let total: f64 = possible.iter().map(|(_, odds)| odds).sum();

    let mut founders = Founders { confidence: 0.0, is_calibrated, nodes: Vec::new() };
    for (node, odds) in possible {
        // Six significant digits, as a large graph's chances may all be tiny.
        let probability = format!("{:.5e}", odds / total).parse().unwrap_or(0.0);
        founders.nodes.push(Founder { node: node.node.clone(), id: node.id, probability });
        founders.confidence += probability;
        if founders.confidence >= CONFIDENCE {
            break;
        }
    }
    founders.confidence = rounded(founders.confidence.min(1.0), 4);
    founders
}
