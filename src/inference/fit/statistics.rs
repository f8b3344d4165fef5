//! The statistics by which a graph is compared with its replicas, under every model alike.
//!
//! Each is a mean over nodes of something local, so a sample of nodes serves and the cost is
//! bounded. Each is kept on a scale where its spread hardly depends on its value.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::surroundings::{Card, Surroundings, Surveyor};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::{Graph, positions};
use crate::inference::replica::Replica;
use crate::inference::work::Answer;
use crate::inference::{mean, square};

pub(in crate::inference) const STATISTIC_COUNT: usize = 14;
/// A value for each of [`STATISTICS`], on its working scale.
pub(super) type Profile = [f64; STATISTIC_COUNT];

const MOST_SAMPLED: usize = 16_384;

pub(super) struct Statistic {
    pub(super) name: &'static str,
    /// What it measures, in words that need no more explaining.
    pub(super) meaning: &'static str,
    /// What a graph has if it is too low, and if it is too high.
    pub(super) faults: [&'static str; 2],
    pub(super) scale: Scale,
    value: fn(&Survey) -> f64,
}

/// What a statistic is, which decides its working scale.
#[derive(Clone, Copy)]
pub(super) enum Scale {
    /// From 0 to 1.
    Share,
    /// From 0 upwards.
    Amount,
}

impl Scale {
    const AMOUNT_OFFSET: f64 = 0.1;

    pub(super) fn to_working(self, value: f64) -> f64 {
        match self {
            Self::Share => libm::asin(value.clamp(0.0, 1.0).sqrt()),
            Self::Amount => libm::log(value + Self::AMOUNT_OFFSET),
        }
    }

    pub(super) fn to_natural(self, working: f64) -> f64 {
        let working = self.clamp(working);
        match self {
            Self::Share => square(libm::sin(working)),
            Self::Amount => libm::exp(working) - Self::AMOUNT_OFFSET,
        }
    }

    /// The nearest working value that the statistic can take.
    pub(super) fn clamp(self, working: f64) -> f64 {
        working.clamp(self.to_working(0.0), self.to_working(1e30))
    }
}

/// A name, a meaning and two faults.
type Words = [&'static str; 4];

const fn share([name, meaning, too_low, too_high]: Words, value: fn(&Survey) -> f64) -> Statistic {
    Statistic { name, meaning, faults: [too_low, too_high], scale: Scale::Share, value }
}

const fn amount(words: Words, value: fn(&Survey) -> f64) -> Statistic {
    Statistic { scale: Scale::Amount, ..share(words, value) }
}

/// Where "linked matches" stands below: it is near `qcon`.
pub(super) const LINKED_MATCHES: usize = 12;

/// A node's *match* is the node whose neighbours are most like its own.
pub(super) const STATISTICS: [Statistic; STATISTIC_COUNT] = [
    amount(["mean degree", "links per node", "fewer links per node", "more links per node"], |survey| {
        survey.mean_degree
    }),
    share(
        ["isolated nodes", "share of nodes with no link", "fewer nodes with no link", "more nodes with no link"],
        |survey| survey.over_degrees(|degree| f64::from(degree == 0.0)),
    ),
    share(
        ["leaves", "share of nodes with one link", "fewer nodes with just one link", "more nodes with just one link"],
        |survey| survey.over_degrees(|degree| f64::from(degree == 1.0)),
    ),
    // Zero under PA, whose nodes all arrive with half the mean degree, so it is quick to see noise.
    share(
        [
            "degree shortfall",
            "how far nodes fall below half the mean number of links",
            "fewer poorly linked nodes",
            "more poorly linked nodes",
        ],
        |survey| survey.over_degrees(|degree| (1.0 - 2.0 * degree / survey.mean_degree).max(0.0)),
    ),
    amount(
        [
            "degree spread",
            "how much nodes differ in their number of links",
            "nodes more alike in their number of links",
            "nodes less alike in their number of links",
        ],
        |survey| {
            let centre = survey.over_degrees(libm::log1p);
            survey.over_degrees(|degree| square(libm::log1p(degree) - centre)).sqrt()
        },
    ),
    amount(
        ["hub dominance", "how much of the linking is done by the largest hubs", "smaller hubs", "larger hubs"],
        |survey| survey.over_degrees(|degree| square(degree / survey.mean_degree)),
    ),
    amount(
        [
            "degree gap along edges",
            "how much linked nodes differ in their number of links",
            "fewer links between hubs and small nodes",
            "more links between hubs and small nodes",
        ],
        |survey| survey.weighted(|node| node.degree_gap, |node| node.weight.min(1.0)),
    ),
    share(
        [
            "clustering",
            "share of a node's neighbours that are linked to each other",
            "fewer links among each node's neighbours",
            "more links among each node's neighbours",
        ],
        |survey| survey.weighted(|node| node.clustering, |node| f64::from(node.weight > 1.0)),
    ),
    share(
        [
            "edges in triangles",
            "share of links whose ends have a common neighbour",
            "fewer links that close a triangle",
            "more links that close a triangle",
        ],
        |survey| survey.weighted(|node| node.in_triangles, |node| node.weight),
    ),
    share(
        [
            "match similarity",
            "share of neighbours in common with the node most like it",
            "fewer nodes that look like copies of another",
            "more nodes that look like copies of another",
        ],
        |survey| survey.weighted(|node| node.similarity, |node| node.weight.min(1.0)),
    ),
    share(
        [
            "match similarity, by degree",
            "the same, with well-linked nodes counting for more",
            "fewer well-linked nodes that look like copies",
            "more well-linked nodes that look like copies",
        ],
        |survey| survey.weighted(|node| node.similarity, |node| node.weight),
    ),
    share(
        [
            "exact matches",
            "share of nodes with just the same neighbours as another",
            "fewer nodes with just the same neighbours as another",
            "more nodes with just the same neighbours as another",
        ],
        |survey| survey.weighted(|node| f64::from(node.similarity == 1.0), |node| node.weight),
    ),
    share(
        [
            "linked matches",
            "how often a node is linked to the node most like it",
            "fewer links between nodes with similar neighbours",
            "more links between nodes with similar neighbours",
        ],
        |survey| survey.weighted(|node| node.match_is_linked, |node| node.similarity),
    ),
    share(
        [
            "linked close matches",
            "the same, where the two are nearly identical",
            "fewer links between nodes with nearly the same neighbours",
            "more links between nodes with nearly the same neighbours",
        ],
        |survey| survey.weighted(|node| node.match_is_linked, |node| node.weight * square(square(node.similarity))),
    ),
];

struct Survey {
    /// Each degree that occurs, ascending, with the share of nodes that have it.
    degrees: Vec<(f64, f64)>,
    /// Never quite zero.
    mean_degree: f64,
    sample: Vec<Surroundings>,
}

impl Survey {
    fn over_degrees(&self, value: impl Fn(f64) -> f64) -> f64 {
        self.degrees.iter().map(|&(degree, share)| share * value(degree)).sum()
    }

    fn weighted(&self, value: fn(&Surroundings) -> f64, weight: fn(&Surroundings) -> f64) -> f64 {
        let total = mean(self.sample.iter().map(weight));
        if total > 0.0 { mean(self.sample.iter().map(|node| weight(node) * value(node))) / total } else { 0.0 }
    }
}

pub(super) fn profile(graph: &Graph, seed: u64, control: &Control) -> Result<Profile> {
    let order = graph.seeded_order(seed);
    let cards: Vec<Card> =
        positions(&order).into_iter().zip(0..).map(|(rank, node)| Card::new(graph.degree(node), rank)).collect();
    let (surveyed, total) = (AtomicUsize::new(0), order.len().min(MOST_SAMPLED));
    let survey_chunk = |nodes: &[_]| {
        control.report("fitting", surveyed.fetch_add(nodes.len(), Ordering::Relaxed), total)?;
        let mut surveyor = Surveyor::new(graph, &cards);
        Ok(nodes.iter().map(|&node| surveyor.look_around(node)).collect())
    };
    let sampled = &order[..total];
    let chunks: Vec<Vec<Surroundings>> = sampled.par_chunks(512).map(survey_chunk).collect::<Result<_>>()?;

    let nodes = graph.node_count() as f64;
    let mut counts = vec![0u32; graph.node_count()];
    graph.nodes().for_each(|node| counts[graph.degree(node)] += 1);
    let occurring = counts.into_iter().enumerate().filter(|&(_, count)| count > 0);
    let survey = Survey {
        degrees: occurring.map(|(degree, count)| (degree as f64, f64::from(count) / nodes)).collect(),
        mean_degree: (2.0 * graph.edge_count() as f64 / nodes).max(1e-9),
        sample: chunks.concat(),
    };
    Ok(STATISTICS.map(|statistic| statistic.scale.to_working((statistic.value)(&survey))))
}

/// One column: the replica's statistics.
pub(in crate::inference) fn measure_replica(replica: Replica, control: &Control) -> Result<Answer> {
    let profile = profile(&replica.grow(control)?.0, replica.seed, control)?;
    Ok(Answer::of(vec![profile.iter().map(|&value| value as f32).collect()]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_triangle_with_a_tail_has_the_values_worked_out_on_paper() {
        let graph = Graph::from_edges(5, [(0, 1), (0, 2), (1, 2), (2, 3)]).unwrap();
        let profile = profile(&graph, 0, &Control::new()).unwrap();
        let expected = [
            ("mean degree", 1.6),
            ("isolated nodes", 0.2),
            ("leaves", 0.2),
            ("degree shortfall", 0.2),
            ("hub dominance", 3.6 / 2.56),
            ("clustering", 7.0 / 9.0),
            ("edges in triangles", 0.75),
            ("match similarity", 0.75),
            ("exact matches", 0.5),
            ("linked matches", 2.5 / 3.0),
        ];
        for (name, expected) in expected {
            let index = STATISTICS.iter().position(|statistic| statistic.name == name).unwrap();
            let found = STATISTICS[index].scale.to_natural(profile[index]);
            assert!((found - expected).abs() < 1e-9, "{name}: {found}");
        }
        assert_eq!(STATISTICS[LINKED_MATCHES].name, "linked matches");
    }
}
