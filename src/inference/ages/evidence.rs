//! The features of a node that bear on its age: what the runs say, and where it stands in the graph.
//!
//! All are shares or percentiles, so that what is learnt from small replicas holds in a large graph.

use rayon::prelude::*;

use super::noisy_pa;
use crate::analysis::rank::mid_ranks;
use crate::analysis::structure::{local_clustering, peel};
use crate::graph::{Graph, NodeId, positions};
use crate::inference::learn::{Column, logit};
use crate::inference::replica::Recipe;
use crate::inference::work::Answer;
use crate::inference::{mean, square};
use crate::model::Model;

pub(super) const FEATURE_COUNT: usize = 16;

/// The features by node, the prior estimate first. The runs list nodes in `order`.
pub(super) fn features(graph: &Graph, recipe: Recipe, runs: &[Answer], order: &[NodeId]) -> [Column; FEATURE_COUNT] {
    let places = positions(order);
    let of_runs = |column: usize, node: NodeId| {
        let place = places[node as usize] as usize;
        runs.iter().map(move |run| f64::from(run.columns[column][place]))
    };
    let [expected, latest, greedy]: [Column; 3] =
        std::array::from_fn(|column| by_node(graph, |node| mean(of_runs(column, node))));
    let disagreement =
        by_node(graph, |node| mean(of_runs(0, node).map(|time| (time - f64::from(expected[node as usize])).abs())));

    let margin = 0.5 / graph.node_count() as f64;
    let to_logits =
        |shares: &Column| by_node(graph, |node| logit(f64::from(shares[node as usize]).clamp(margin, 1.0 - margin)));
    let (time, degree) = (to_logits(&expected), percentiles(graph, |node| graph.degree(node) as f64));
    let layers = peel(graph).layers;
    let [mean_time, least_time, most_time, later_by_time] = around(graph, &time);
    let [mean_degree, least_degree, _, larger_by_degree] = around(graph, &degree);
    // Runs trust every edge, so with noise they take second place, except among the oldest nodes.
    let (prior, other_prior) = match recipe.model {
        Model::Pa(pa) if recipe.noise > 0.0 => {
            let believed = noisy_pa::expected_times(graph, pa.k, recipe.noise);
            let blend = |node: usize| {
                let trust = 1.0 / (1.0 + square(f64::from(expected[node]) / noisy_pa::RESOLUTION));
                trust * f64::from(time[node]) + (1.0 - trust) * f64::from(believed[node])
            };
            (by_node(graph, |node| blend(node as usize)), time)
        }
        Model::Dmc(_) | Model::Pa(_) | Model::Ff(_) => (time, vec![0.0; graph.node_count()]),
    };
    [
        prior,
        to_logits(&latest),
        to_logits(&greedy),
        disagreement,
        degree,
        percentiles(graph, |node| layers[node as usize].into()),
        local_clustering(graph).into_iter().map(|value| value as f32).collect(),
        around(graph, &mean_degree)[0].clone(),
        mean_time,
        least_time,
        most_time,
        later_by_time,
        mean_degree,
        least_degree,
        larger_by_degree,
        other_prior,
    ]
}

fn by_node(graph: &Graph, value: impl Fn(NodeId) -> f64 + Sync) -> Column {
    graph.nodes().into_par_iter().map(|node| value(node) as f32).collect()
}

/// The logit of each node's percentile. Ties share theirs.
fn percentiles(graph: &Graph, value: impl Fn(NodeId) -> f64) -> Column {
    let ranks = mid_ranks(&graph.nodes().map(value).collect::<Vec<_>>());
    by_node(graph, |node| logit((ranks[node as usize] - 0.5) / ranks.len() as f64))
}

/// For each node: the mean, least and greatest of its neighbours' values, and the share of them
/// above its own. A node with no neighbour stands in for them. Values are at most 32 in size.
pub(super) fn around(graph: &Graph, values: &[f32]) -> [Column; 4] {
    // Summed as integers, so that the order of the neighbours, which is that of their ids, is moot.
    const UNIT: f32 = (1 << 24) as f32;
    let summarise = |node: NodeId| {
        let own = values[node as usize];
        if graph.degree(node) == 0 {
            return [own, own, own, 0.0];
        }
        let (mut sum, mut least, mut most, mut above) = (0i64, i64::MAX, i64::MIN, 0u32);
        for value in graph.neighbours(node).iter().map(|&other| values[other as usize]) {
            let units = (value * UNIT) as i64;
            (sum, least, most, above) =
                (sum + units, least.min(units), most.max(units), above + u32::from(value > own));
        }
        let count = graph.degree(node) as f32;
        [sum as f32 / UNIT / count, least as f32 / UNIT, most as f32 / UNIT, above as f32 / count]
    };
    let rows: Vec<[f32; 4]> = graph.nodes().into_par_iter().map(summarise).collect();
    std::array::from_fn(|column| rows.iter().map(|row| row[column]).collect())
}

#[cfg(test)]
mod tests {
    use super::super::findings::travelling_order;
    use super::super::run::run;
    use super::*;
    use crate::base::control::Control;
    use crate::inference::replica::Replica;

    #[test]
    fn the_oldest_nodes_stay_apart_under_noise() {
        let (recipe, control) = (Recipe { model: Model::pa(5), noise: 0.1 }, &Control::new());
        let (graph, truth) = Replica { recipe, nodes: 20_000, seed: 0 }.grow(control).unwrap();
        let runs = [run(&graph, recipe.model, 0, 0, control).unwrap()];
        let [prior, ..] = features(&graph, recipe, &runs, &travelling_order(&graph));
        let mut estimates: Vec<_> = prior.into_iter().zip(truth.arrivals()).collect();
        estimates.sort_by(|x, y| x.0.total_cmp(&y.0));
        assert!(estimates[..10].iter().all(|&(_, arrival)| arrival < 50), "{:?}", &estimates[..10]);
    }
}
