//! How the statistics of replicas depend on the parameters nearby, and which parameters the graph's
//! own statistics point to: the method of simulated moments (McFadden 1989), linearised.

use std::array::from_fn;

use super::statistics::{Profile, STATISTIC_COUNT, STATISTICS};
use crate::inference::learn::linear::{LeastSquares, Whitener, dot};
use crate::inference::{mean, square};

/// How far wrong a trend is allowed to be, as a share of the distance that it is followed.
const TREND_DOUBT: f64 = 0.25;
/// No statistic is held to be more exact than this, so that a huge graph is not refused for a trifle.
const LEAST_SPREAD: f64 = 0.003;

/// A replica's parameters, as offsets from the centre of the search, and its statistics.
pub(super) struct Trial {
    pub(super) offsets: Vec<f64>,
    pub(super) profile: Profile,
    /// What would be added to each statistic if it kept its trend up to the size of the graph.
    pub(super) trend: Profile,
}

/// Each statistic as a linear function of the offsets, with the covariance of what is left.
pub(super) struct Surface {
    /// For each statistic, its value at the centre and then its slopes.
    planes: [Vec<f64>; STATISTIC_COUNT],
    pub(super) spreads: Profile,
    whitener: Whitener,
}

impl Surface {
    /// There are more trials than coefficients. Each replica had `nodes` nodes.
    pub(super) fn through(trials: &[Trial], nodes: usize) -> Self {
        let rows: Vec<Vec<f64>> = trials.iter().map(|trial| [&[1.0], &trial.offsets[..]].concat()).collect();
        let mut planes: [Vec<f64>; STATISTIC_COUNT] = from_fn(|statistic| {
            let mut plane = LeastSquares::new(&vec![1e-9; rows[0].len()]);
            rows.iter().zip(trials).for_each(|(row, trial)| plane.add(row, trial.profile[statistic], 1.0));
            plane.coefficients()
        });
        let residuals: [Vec<f64>; STATISTIC_COUNT] = from_fn(|statistic| {
            rows.iter()
                .zip(trials)
                .map(|(row, trial)| trial.profile[statistic] - dot(row, &planes[statistic]))
                .collect()
        });
        let freedom = (trials.len() - rows[0].len()) as f64;
        let covariance = |i: usize, j: usize| dot(&residuals[i], &residuals[j]) / freedom;

        let variances: Profile = from_fn(|statistic| {
            let trends = || trials.iter().map(|trial| trial.trend[statistic]);
            let trend = mean(trends());
            let trend_variance = mean(trends().map(|value| square(value - trend))) / freedom;
            let centre = &mut planes[statistic][0];
            *centre = STATISTICS[statistic].scale.clamp(*centre + trend);
            // The second term allows for rare things, such as one isolated node, that no replica had.
            let floor = square(LEAST_SPREAD) + 0.06 / nodes as f64;
            covariance(statistic, statistic) + trend_variance + square(TREND_DOUBT * trend) + floor
        });
        // Correlations seen in few trials are mostly chance.
        let trust = 1.0 - square(STATISTIC_COUNT as f64 / (STATISTIC_COUNT as f64 + freedom));
        let whitener =
            Whitener::new(STATISTIC_COUNT, |i, j| if i == j { variances[i] } else { trust * covariance(i, j) });
        Self { planes, spreads: variances.map(f64::sqrt), whitener }
    }

    pub(super) fn expected(&self, offsets: &[f64]) -> Profile {
        from_fn(|i| STATISTICS[i].scale.clamp(self.planes[i][0] + dot(&self.planes[i][1..], offsets)))
    }

    /// The offsets that bring the statistics nearest to `observed`, and their standard errors.
    pub(super) fn solve(&self, observed: &Profile) -> (Vec<f64>, Vec<f64>) {
        let parameters = self.planes[0].len() - 1;
        let gaps = self.whitener.apply(observed.iter().zip(&self.planes).map(|(value, plane)| value - plane[0]));
        let slopes: Vec<Vec<f64>> =
            (1..=parameters).map(|index| self.whitener.apply(self.planes.iter().map(|plane| plane[index]))).collect();
        // About the precision of knowing only that a parameter is a probability.
        let mut equations = LeastSquares::new(&vec![4.0; parameters]);
        for (statistic, &gap) in gaps.iter().enumerate() {
            equations.add(&slopes.iter().map(|slope| slope[statistic]).collect::<Vec<_>>(), gap, 1.0);
        }
        (equations.coefficients(), equations.variances().into_iter().map(f64::sqrt).collect())
    }

    /// The Mahalanobis distance of `observed` from replicas at `offsets`, per degree of freedom.
    pub(super) fn misfit(&self, observed: &Profile, offsets: &[f64]) -> f64 {
        let gaps = self.whitener.apply(observed.iter().zip(self.expected(offsets)).map(|(x, y)| x - y));
        (dot(&gaps, &gaps) / (STATISTIC_COUNT - offsets.len()) as f64).sqrt()
    }
}
