//! A Bayesian linear model, which stays with the estimate that it starts from until the known ages
//! say otherwise.
//!
//! Features and ages are standardised. Several priors compete, each weighted by how likely it makes
//! the known ages: that the starting estimate is as good as it usually is; that it is worthless;
//! and, for each spectral vector and each sign, that this vector is the axis of time.

use crate::inference::learn::Column;
use crate::inference::learn::linear::{LeastSquares, dot};
use crate::inference::{mean, square};

/// The prior odds that the starting estimate is worthless.
const WORTHLESS: f64 = 0.03;
/// The weight of a vector that is the axis of time, and its standard deviation.
const AXIS: (f64, f64) = (0.7, 0.15);
/// Beside an axis, the other weights and their deviations shrink to these shares.
const BESIDE_AXIS: (f64, f64) = (0.5, 0.7);
/// No prior claims to leave less than this share of the ages' variance unexplained.
const LEAST_NOISE: f64 = 0.2;

/// What is believed of a feature's weight before any age is known.
#[derive(Clone, Copy)]
pub(super) struct Belief {
    pub(super) weight: f64,
    pub(super) deviation: f64,
    /// The odds that the feature is the axis of time.
    pub(super) axis_odds: f64,
}

impl Belief {
    pub(super) const fn new(weight: f64, deviation: f64) -> Self {
        Self { weight, deviation, axis_odds: 0.0 }
    }

    pub(super) fn scaled(self, (weight, deviation): (f64, f64)) -> Self {
        Self { weight: weight * self.weight, deviation: deviation * self.deviation, ..self }
    }
}

/// The expected weight of each feature, of which the first is the starting estimate. `taught` holds
/// the features of the nodes with these `ages`, and `typical` those of random nodes.
pub(super) fn expected_weights(beliefs: &[Belief], taught: &[Column], ages: &[f32], typical: &[Column]) -> Vec<f64> {
    let products = |columns: &[Vec<f64>]| -> Vec<Vec<f64>> {
        columns.iter().map(|x| columns.iter().map(|y| dot(x, y)).collect()).collect()
    };
    let (columns, ages) = (taught.iter().map(|column| centred(column)).collect::<Vec<_>>(), centred(ages));
    let freedom = (ages.len() - 1) as f64;
    let age_deviation = (dot(&ages, &ages) / freedom).sqrt().max(1e-9);
    let sample = Sample {
        gram: products(&columns),
        moments: columns.iter().map(|column| dot(column, &ages) / age_deviation).collect(),
        freedom,
    };
    let typical_gram = products(&typical.iter().map(|column| centred(column)).collect::<Vec<_>>());

    let outcome = |(odds, beliefs): (f64, Vec<Belief>)| {
        let prior: Vec<f64> = beliefs.iter().map(|belief| belief.weight).collect();
        let explained = quadratic(&typical_gram, &prior) / typical[0].len() as f64
            + beliefs.iter().map(|belief| square(belief.deviation)).sum::<f64>();
        let (log_likelihood, weights) = sample.update(&beliefs, (1.0 - explained).max(LEAST_NOISE));
        (libm::log(odds) + log_likelihood, weights)
    };
    let outcomes: Vec<(f64, Vec<f64>)> = rival_priors(beliefs).into_iter().map(outcome).collect();
    let best = outcomes.iter().map(|outcome| outcome.0).fold(f64::MIN, f64::max);
    let chances: Vec<f64> = outcomes.iter().map(|outcome| libm::exp(outcome.0 - best)).collect();
    let of_feature = |feature: usize| outcomes.iter().map(|outcome| outcome.1[feature]).collect::<Vec<_>>();
    (0..beliefs.len()).map(|feature| dot(&chances, &of_feature(feature)) / chances.iter().sum::<f64>()).collect()
}

/// Each with its odds.
fn rival_priors(usual: &[Belief]) -> Vec<(f64, Vec<Belief>)> {
    let worthless = usual.iter().map(|belief| Belief::new(0.0, belief.deviation.max(0.1))).collect();
    let mut priors = vec![(1.0, usual.to_vec()), (WORTHLESS, worthless)];
    for (feature, belief) in usual.iter().enumerate().filter(|(_, belief)| belief.axis_odds > 0.0) {
        for sign in [1.0, -1.0] {
            let mut beliefs: Vec<Belief> = usual.iter().map(|belief| belief.scaled(BESIDE_AXIS)).collect();
            beliefs[feature] = Belief::new(sign * AXIS.0, AXIS.1);
            priors.push((belief.axis_odds / 2.0, beliefs));
        }
    }
    priors
}

/// All that matters of the known nodes: the features' products with each other and with the ages.
struct Sample {
    gram: Vec<Vec<f64>>,
    moments: Vec<f64>,
    /// One less than their number, and so the sum of the squared ages.
    freedom: f64,
}

impl Sample {
    /// The log-likelihood of a prior, less a constant, and the weights that it leads to.
    fn update(&self, beliefs: &[Belief], noise: f64) -> (f64, Vec<f64>) {
        let prior: Vec<f64> = beliefs.iter().map(|belief| belief.weight).collect();
        let precisions: Vec<f64> = beliefs.iter().map(|belief| 1.0 / square(belief.deviation)).collect();
        let pull = |(row, moment): (&Vec<f64>, &f64)| (moment - dot(row, &prior)) / noise;
        let pulls: Vec<f64> = self.gram.iter().zip(&self.moments).map(pull).collect();
        let equations = LeastSquares::from_sums(&precisions, |i, j| self.gram[i][j] / noise, &pulls);
        let moves = equations.coefficients();

        let squared_error = self.freedom - 2.0 * dot(&self.moments, &prior) + quadratic(&self.gram, &prior);
        let narrowing = equations.log_determinant() - precisions.iter().map(|&x| libm::log(x)).sum::<f64>();
        let deviance = squared_error / noise - dot(&pulls, &moves) + narrowing + self.freedom * libm::log(noise);
        (-0.5 * deviance, prior.iter().zip(moves).map(|(weight, by)| weight + by).collect())
    }
}

fn quadratic(matrix: &[Vec<f64>], vector: &[f64]) -> f64 {
    matrix.iter().zip(vector).map(|(row, value)| value * dot(row, vector)).sum()
}

fn centred(column: &[f32]) -> Vec<f64> {
    let centre = mean(column.iter().map(|&value| value.into()));
    column.iter().map(|&value| f64::from(value) - centre).collect()
}

/// The weighted sum of each node's features.
pub(super) fn weighted_sums(features: &[Column], weights: &[f64]) -> Vec<f64> {
    let mut sums = vec![0.0; features[0].len()];
    for (column, weight) in features.iter().zip(weights) {
        sums.iter_mut().zip(column).for_each(|(sum, &value)| *sum += weight * f64::from(value));
    }
    sums
}
