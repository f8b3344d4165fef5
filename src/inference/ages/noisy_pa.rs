//! Arrival times under PA when a share of the edges is random, without trusting any edge's direction.
//!
//! This is two rounds of belief propagation over PA, written as a Pólya urn.
//! A node has a time t and an *appeal*, of mean 1, and sends k edges. Each is replaced by noise, or
//! else goes to an older node of time s in proportion to its appeal / sqrt(s t). So every edge that
//! we see was sent, received or noise. The sum over those readings is taken at its saddle point,
//! where the edges are independent given the node's appeal and the number of edges that it lost.

use std::array::from_fn;

use hashbrown::HashMap;
use rayon::prelude::*;

use crate::graph::Graph;
use crate::inference::learn::{Column, logit};

/// Time is cut into spans that are even in its square root. More spans, or more steps, gained nothing.
const SPANS: usize = 8;
const SADDLE_STEPS: usize = 3;
/// Nodes older than this share a span or two, and so are hardly told apart.
pub(super) const RESOLUTION: f64 = 2.0 / (SPANS * SPANS) as f64;

type BySpan = [f64; SPANS];

/// The square root of the time at the middle of a span, which is also in proportion to its length.
fn root(span: usize) -> f64 {
    (span as f64 + 0.5) / SPANS as f64
}

/// What a neighbour says of its edge, for each time of the node: the odds against noise that the
/// node sent it, per edge lost, and that it received it, per unit of appeal.
#[derive(Clone, Copy)]
struct Odds {
    sent: BySpan,
    received: BySpan,
}

/// The chance of each time of a node, and its likeliest state at that time.
struct Belief {
    chance: BySpan,
    appeal: BySpan,
    lost: BySpan,
}

struct NoisyPa {
    k: f64,
    noise: f64,
}

/// The logit of each node's expected time. `noise` is above 0 and below 1.
pub(super) fn expected_times(graph: &Graph, k: u32, noise: f64) -> Column {
    let model = NoisyPa { k: k.into(), noise };
    let of_stranger = model.odds(&model.prior());
    let mut by_degree = HashMap::new();
    for degree in graph.nodes().map(|node| graph.degree(node)).filter(|&degree| degree > 0) {
        by_degree.entry(degree).or_insert_with(|| model.odds(&model.belief(&[(degree - 1, &of_stranger)])));
    }
    let expected = |node| {
        // Sorted, so that rounding does not depend on the neighbours' ids.
        let mut degrees: Vec<usize> = graph.neighbours(node).iter().map(|&other| graph.degree(other)).collect();
        degrees.sort_unstable();
        let edges: Vec<_> = degrees.chunk_by(|x, y| x == y).map(|same| (same.len(), &by_degree[&same[0]])).collect();
        let Belief { chance, .. } = model.belief(&edges);
        logit((0..SPANS).map(|span| chance[span] * root(span) * root(span)).sum()) as f32
    };
    graph.nodes().into_par_iter().map(expected).collect()
}

impl NoisyPa {
    fn prior(&self) -> Belief {
        Belief { chance: shares(from_fn(root)), appeal: [1.0; SPANS], lost: [self.k * self.noise; SPANS] }
    }

    /// For a node with so many edges of each kind.
    fn belief(&self, edges: &[(usize, &Odds)]) -> Belief {
        let (k, kept) = (self.k, 1.0 - self.noise);
        let degree = edges.iter().map(|&(count, _)| count).sum::<usize>() as f64;
        let mut belief = self.prior();
        let log_likelihoods: BySpan = from_fn(|span| {
            let (appeal, lost) = (&mut belief.appeal[span], &mut belief.lost[span]);
            let usually_received = kept * k * (1.0 / root(span) - 1.0);
            *appeal = (k + kept * (degree - k).max(0.0)) / (k + usually_received);
            for _ in 0..SADDLE_STEPS {
                let (mut sent, mut received) = (0.0, 0.0);
                for &(count, odds) in edges {
                    let (as_sent, as_received) = (*lost * odds.sent[span], *appeal * odds.received[span]);
                    let scale = count as f64 / (1.0 + as_sent + as_received);
                    (sent, received) = (sent + scale * as_sent, received + scale * as_received);
                }
                *lost *= k / (*lost + sent);
                *appeal = (k + received) / (k + usually_received);
            }
            let of_edge = |odds: &Odds| libm::log(1.0 + *lost * odds.sent[span] + *appeal * odds.received[span]);
            let of_edges: f64 = edges.iter().map(|&(count, odds)| count as f64 * of_edge(odds)).sum();
            of_edges + k * libm::log(*appeal / *lost) - (k + usually_received) * *appeal + *lost
        });
        let most = log_likelihoods.into_iter().fold(f64::MIN, f64::max);
        Belief { chance: shares(from_fn(|span| root(span) * libm::exp(log_likelihoods[span] - most))), ..belief }
    }

    /// What a node says to a neighbour, given what its other edges say of it.
    fn odds(&self, belief: &Belief) -> Odds {
        let scale = (1.0 - self.noise) / (4.0 * self.k * self.noise * self.noise);
        let odds = |state: &BySpan, other_is_older: bool| {
            from_fn(|span| {
                let weight = |other: usize| belief.chance[other] * state[other] / root(other);
                let beyond = if other_is_older { 0..span } else { span + 1..SPANS };
                scale / root(span) * (beyond.map(weight).sum::<f64>() + weight(span) / 2.0)
            })
        };
        Odds { sent: odds(&belief.appeal, true), received: odds(&belief.lost, false) }
    }
}

fn shares(weights: BySpan) -> BySpan {
    let total: f64 = weights.iter().sum();
    weights.map(|weight| weight / total)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::kendall_tau;
    use crate::history::{GrowOptions, grow};
    use crate::model::Model;

    #[test]
    fn beats_degree_on_a_noisy_graph() {
        let (graph, truth) = grow(&GrowOptions { noise: 0.3, ..GrowOptions::new(Model::pa(5), 5000) }).unwrap();
        let arrivals: Vec<f64> = truth.arrivals().into_iter().map(f64::from).collect();
        let times: Vec<f64> = expected_times(&graph, 5, 0.3).into_iter().map(f64::from).collect();
        // Ties in degree go by a hash of the id, since tau-b would otherwise reward them.
        let jitter = |node| crate::base::random::mix(u64::from(node)) as f64 / u64::MAX as f64;
        let by_degree: Vec<f64> = graph.nodes().map(|node| jitter(node) - graph.degree(node) as f64).collect();
        let [ours, plain] = [times, by_degree].map(|estimates| kendall_tau(&estimates, &arrivals).unwrap());
        assert!(ours > plain + 0.025, "{ours} against {plain}");
    }

    #[test]
    fn stays_finite_at_the_extremes() {
        let star = Graph::from_edges(50_002, (1..=50_000).map(|leaf| (0, leaf))).unwrap();
        for (k, noise) in [(1, 1e-9), (1, 0.99), (u32::MAX, 1e-9), (u32::MAX, 0.5)] {
            assert!(expected_times(&star, k, noise).iter().all(|time| time.is_finite()), "k={k}, noise={noise}");
        }
    }
}
