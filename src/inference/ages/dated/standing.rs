//! The features of a node that need no known age: the estimate made without any, where the node
//! stands in the graph, and its place along each spectral vector.

use rayon::prelude::*;

use super::passes::Passes;
use super::spectrum::{self, leading_vectors};
use super::weights::Belief;
use crate::analysis::structure::{local_clustering, peel};
use crate::base::error::Result;
use crate::graph::{Graph, NodeId};
use crate::inference::ages::evidence::around;
use crate::inference::learn::{Column, standardised_ranks};

/// The vectors, after the first, that may be the axis of time.
const AXES: usize = 8;
/// The odds that the first of them is. Those of the others fall with their rank.
const AXIS_ODDS: f64 = 0.15;
/// How far a feature's weight usually is from zero in real networks.
const USUAL_DEVIATION: f64 = 0.11;

/// About what the features cost, in passes over the graph: the triangles and the sorts, and then the spectrum.
pub(super) const PASSES: [usize; 2] = [TRIANGLE_PASSES + 12, spectrum::PASSES + AXES];
const TRIANGLE_PASSES: usize = 20;

/// What is known of the nodes' ages before any is given. Nodes go by their place in the seeded order.
pub(in crate::inference::ages) struct Prior {
    /// The best estimate. Smaller is older.
    pub(in crate::inference::ages) scores: Vec<f64>,
    pub(in crate::inference::ages) source: Source,
    /// Anything else that may bear on age, either way round.
    pub(in crate::inference::ages) clues: Vec<Column>,
}

/// Where an estimate made without known ages comes from.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::inference::ages) enum Source {
    /// A model that fits, with the tau that it reaches. Its scores are logits of the expected age.
    Model(f64),
    Direction,
    Degree,
}

impl Source {
    /// The usual correlation between such an estimate and the truth.
    pub(in crate::inference::ages) fn correlation(self) -> f64 {
        match self {
            Self::Model(kendall) => libm::sin(std::f64::consts::FRAC_PI_2 * kendall),
            Self::Direction => 0.82,
            Self::Degree => 0.25,
        }
    }

    pub(super) fn is_model(self) -> bool {
        matches!(self, Self::Model(_))
    }

    /// How much it leaves for the other features to say.
    fn doubt(self) -> f64 {
        match self {
            Self::Model(_) => 0.15,
            Self::Direction => 0.7,
            Self::Degree => 1.0,
        }
    }
}

/// Standardised ranks by node, the prior estimate first, with what is believed of each.
pub(super) struct Standing {
    pub(super) columns: Vec<Column>,
    pub(super) beliefs: Vec<Belief>,
}

impl Standing {
    pub(super) fn new(graph: &Graph, prior: &Prior, uses_spectrum: bool, seed: u64, passes: &Passes) -> Result<Self> {
        let degree: Column = graph.nodes().map(|node| libm::log1pf(graph.degree(node) as f32)).collect();
        let [mean_degree, least_degree, most_degree, _] = around(graph, &degree);
        let clustering: Column = local_clustering(graph).into_iter().map(|value| value as f32).collect();
        passes.count(TRIANGLE_PASSES)?;
        let share = |&other: &NodeId| 1.0 / graph.degree(other) as f32;
        let dependants = graph.nodes().into_par_iter().map(|node| graph.neighbours(node).iter().map(share).sum());
        let vectors = uses_spectrum.then(|| leading_vectors(graph, AXES + 1, seed, passes)).transpose()?;

        let usual = Belief::new(0.0, USUAL_DEVIATION);
        let faint = Belief::new(0.0, USUAL_DEVIATION / 3.0);
        // Where no model tells, newcomers tend to sit in one clique, and the old have many who depend on them.
        let lean = if prior.source == Source::Degree { 0.06 } else { 0.0 };
        let mut features = vec![
            (peel(graph).layers.into_iter().map(|layer| layer as f32).collect(), usual),
            // Both ends of the range are held by nodes on the fringe, which a straight line would miss.
            (clustering.iter().map(|value| value * (1.0 - value)).collect(), faint),
            (clustering, Belief { weight: lean, ..usual }),
            (dependants.collect(), Belief { weight: -lean, ..usual }),
            (around(graph, &mean_degree)[0].clone(), usual),
            (degree, usual),
            (mean_degree, usual),
            (least_degree, usual),
            (most_degree, faint),
        ];
        let doubt = prior.source.doubt();
        let axis = |rank: u32| Belief { axis_odds: doubt.powi(4) * AXIS_ODDS / f64::from(rank), ..usual };
        features.extend(vectors.into_iter().flatten().zip(std::iter::once(usual).chain((1..).map(axis))));
        features.extend(prior.clues.iter().map(|clue| (clue.clone(), usual)));

        let mut standing = Self {
            columns: vec![standardised_ranks(&prior.scores)],
            beliefs: vec![Belief::new(prior.source.correlation(), 0.15 * doubt.max(0.5))],
        };
        for (values, belief) in features {
            passes.count(1)?;
            standing.columns.push(standardised_ranks(&values));
            standing.beliefs.push(belief.scaled((1.0, doubt)));
        }
        Ok(standing)
    }
}
