//! From known ages and features to a score for any node.

use super::standing::{Prior, Source, Standing};
use super::weights::{Belief, expected_weights, weighted_sums};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::NodeId;
use crate::inference::known::Known;
use crate::inference::learn::{Column, Learner};
use crate::inference::{mean, square};

/// This many nodes stand for them all. The first places of the seeded order are a random sample.
pub(super) const TYPICAL: usize = 4096;
/// More examples than this teach no more, and cost time.
pub(super) const MOST_TAUGHT: usize = 60_000;
/// What is believed of each mean of the known ages nearby.
const NEARBY: Belief = Belief::new(0.03, 0.15);
/// Added to the prior estimate's weight, times this many ages over those that are known. Where no
/// feature says much, it keeps noise in the weights from spoiling what little the prior knew.
const CAUTION: (f64, usize) = (0.05, 20);
/// Turns a standardised rank into about the logit of the same age.
const LOGITS_A_DEVIATION: f64 = 1.3;

pub(super) struct Predictor<'a> {
    pub(super) prior: &'a Prior,
    pub(super) standing: &'a Standing,
    /// What the known ages nearby say of each node, or nothing if they are not used.
    pub(super) nearby: &'a [Column],
}

impl Predictor<'_> {
    /// Learns from `known`, and scores the `wanted` nodes. With ages nearby, a score is the logit of
    /// the expected age; without, it is the expected standardised rank.
    pub(super) fn scores(&self, known: &Known, wanted: &[NodeId], control: &Control) -> Result<Vec<f64>> {
        let is_reversed = match self.prior.source {
            Source::Model(_) => known.refute(&self.prior.scores),
            Source::Direction => known.contradict(&self.prior.scores),
            Source::Degree => false,
        };
        let sign = if is_reversed { -1.0 } else { 1.0 };
        let stride = known.len().div_ceil(MOST_TAUGHT);
        let known = known.only(|index| index % stride == 0);
        let ages: Column = known.times.iter().map(|&time| known.age(time) as f32).collect();

        let mut beliefs = self.standing.beliefs.clone();
        beliefs[0].weight *= sign;
        beliefs.extend(self.nearby.iter().map(|_| NEARBY));
        let typical: Vec<NodeId> = (0..self.prior.scores.len().min(TYPICAL) as NodeId).collect();
        let [taught, typical, asked] = [&known.places[..], &typical, wanted].map(|nodes| self.features_of(nodes));
        let mut weights = expected_weights(&beliefs, &taught, &ages, &typical);
        weights[0] += sign * CAUTION.0 * (CAUTION.1 as f64 / known.len() as f64).min(1.0);
        if self.nearby.is_empty() {
            return Ok(weighted_sums(&asked, &weights));
        }

        let with_first_guess = |nodes: &[NodeId], mut features: Vec<Column>| {
            let guesses = match self.prior.source {
                Source::Model(_) if !is_reversed => {
                    nodes.iter().map(|&node| self.prior.scores[node as usize]).collect()
                }
                _ => weighted_sums(&features, &weights)
                    .into_iter()
                    .map(|sum| LOGITS_A_DEVIATION * sum)
                    .collect::<Vec<_>>(),
            };
            features.insert(0, guesses.into_iter().map(|guess| guess as f32).collect());
            features
        };
        let learner = Learner::train(&with_first_guess(&known.places, taught), &ages, control)?;
        Ok(learner.scores(&with_first_guess(wanted, asked)))
    }

    fn features_of(&self, nodes: &[NodeId]) -> Vec<Column> {
        let columns = self.standing.columns.iter().chain(self.nearby);
        columns.map(|column| nodes.iter().map(|&node| column[node as usize]).collect()).collect()
    }
}

/// The correlation with the truth that expected standardised ranks claim, which is their deviation.
pub(super) fn claimed_correlation(scores: &[f64]) -> f64 {
    const MOST_CLAIMED: f64 = 0.95;
    mean(scores.iter().map(|&score| square(score))).sqrt().min(MOST_CLAIMED)
}
