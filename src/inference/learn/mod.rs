//! Learns a node's age from numbers about it, given nodes whose ages are known.
//!
//! An age is a share of the final size, between 0 and 1, and is modelled on the logit scale, where
//! the few oldest nodes stay apart. The first feature is a prior estimate on that scale. A ridge
//! regression corrects it, and boosted trees correct what is left where there is data enough. Both
//! minimise cross-entropy, whose minimiser is the expected age.

mod intervals;
pub(super) mod linear;
pub(super) mod normal;
mod scale;
mod trees;

pub(super) use intervals::Intervals;
use linear::LeastSquares;
use rayon::prelude::*;
pub(super) use scale::{Column, logistic, logit, standardised, standardised_ranks};
use trees::Forest;

use super::{mean, square};
use crate::base::control::Control;
use crate::base::error::Result;

/// A fitted rule from features to the logit of the expected age.
pub(super) struct Learner {
    ridge: Ridge,
    forest: Forest,
}

impl Learner {
    pub(super) fn train(features: &[Column], ages: &[f32], control: &Control) -> Result<Self> {
        let ridge = Ridge::train(features, ages);
        let scores = (0..ages.len()).map(|example| ridge.score(features, example)).collect();
        Ok(Self { ridge, forest: Forest::train(features, ages, scores, control)? })
    }

    pub(super) fn scores(&self, features: &[Column]) -> Vec<f64> {
        let score = |example| self.ridge.score(features, example) + self.forest.correction(features, example);
        (0..features[0].len()).into_par_iter().map(score).collect()
    }
}

struct Ridge {
    /// Each feature's mean, and the inverse of its standard deviation.
    scales: Vec<(f64, f64)>,
    /// The intercept, then a weight for each standardised feature.
    weights: Vec<f64>,
}

impl Ridge {
    /// It takes about four times this many examples to move a weight half way from the prior.
    const PENALTY: f64 = 100.0;
    const NEWTON_STEPS: usize = 4;

    fn train(features: &[Column], ages: &[f32]) -> Self {
        let mut ridge = Self {
            scales: features.iter().map(|column| scale::of(column)).collect(),
            weights: vec![0.0; features.len() + 1],
        };
        let mut penalties = vec![Self::PENALTY; features.len() + 1];
        penalties[0] = 1.0;
        let (mut row, mut freedom) = (Vec::new(), 0.0);
        for _ in 0..Self::NEWTON_STEPS {
            let mut equations = LeastSquares::new(&penalties);
            for (example, &age) in ages.iter().enumerate() {
                row.clear();
                row.extend(ridge.row(features, example));
                let (prior, correction) = (f64::from(features[0][example]), linear::dot(&row, &ridge.weights));
                let expected = logistic(prior + correction);
                // The floor keeps a step short when the prior is both sure and wrong.
                let curvature = (expected * (1.0 - expected)).max(0.1);
                equations.add(&row, correction + (f64::from(age) - expected) / curvature, curvature);
            }
            ridge.weights = equations.coefficients();
            freedom =
                equations.variances().iter().zip(&penalties).map(|(variance, penalty)| 1.0 - variance * penalty).sum();
        }
        let earned = ridge.earned_share(features, ages, freedom);
        ridge.weights.iter_mut().for_each(|weight| *weight *= earned);
        ridge
    }

    /// The share of the gain over the prior that should last on new examples, by Mallows's Cp. With
    /// few examples it is often none, and the prior then stands.
    fn earned_share(&self, features: &[Column], ages: &[f32], freedom: f64) -> f64 {
        let error = |score: &dyn Fn(usize) -> f64| {
            mean(ages.iter().enumerate().map(|(example, &age)| square(f64::from(age) - logistic(score(example)))))
        };
        let (before, after) =
            (error(&|example| features[0][example].into()), error(&|example| self.score(features, example)));
        let (gain, optimism) = (before - after, 2.0 * freedom * after / ages.len() as f64);
        if gain > optimism { 1.0 - optimism / gain } else { 0.0 }
    }

    fn row<'a>(&'a self, features: &'a [Column], example: usize) -> impl Iterator<Item = f64> + 'a {
        let standard =
            move |(column, (mean, scale)): (&Column, &(f64, f64))| (f64::from(column[example]) - mean) * scale;
        std::iter::once(1.0).chain(features.iter().zip(&self.scales).map(standard))
    }

    fn score(&self, features: &[Column], example: usize) -> f64 {
        let correction: f64 = self.row(features, example).zip(&self.weights).map(|(x, weight)| x * weight).sum();
        f64::from(features[0][example]) + correction
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::base::random::stream;

    fn worst_error(age: impl Fn(f32, f32) -> f32) -> f64 {
        let random = &mut stream(0, "test");
        let mut uniform = || -> Column { (0..5000).map(|_| random.random()).collect() };
        let (features, noise) = ([vec![0.0; 5000], uniform()], uniform());
        let ages: Column = features[1].iter().zip(noise).map(|(&x, noise)| age(x, noise)).collect();
        let learner = Learner::train(&features, &ages, &Control::new()).unwrap();
        let probes = vec![0.1, 0.5, 0.9];
        let scores = learner.scores(&[vec![0.0; 3], probes.clone()]);
        let errors = probes.iter().zip(scores).map(|(&x, score)| (logistic(score) - f64::from(age(x, 0.5))).abs());
        errors.fold(0.0, f64::max)
    }

    #[test]
    fn a_bump_that_no_line_follows_is_learnt() {
        assert!(worst_error(|x, noise| 0.3 * noise + if (0.3..0.7).contains(&x) { 0.6 } else { 0.1 }) < 0.02);
    }

    #[test]
    fn noise_is_not_learnt() {
        assert!(worst_error(|_, noise| noise) < 0.02);
    }
}
