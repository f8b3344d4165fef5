//! Whether independent chains tell the same story.

use super::clades::Tally;
use crate::inference::sampler::ranked::RankedTree;
use crate::inference::{mean, square};

/// Of the subtrees that one chain finds in at least 80% of its samples, the support in the other
/// chains relative to its own. None if there is no other chain.
pub(super) fn agreement(chains: &[&[RankedTree]], pooled: &Tally) -> Option<f64> {
    if chains.len() < 2 {
        return None;
    }
    let (mut own, mut others) = (0.0, 0.0);
    for &samples in chains {
        let tally = Tally::new(samples);
        for (clade, _) in tally.frequent(0.8) {
            // Chains have equally many samples.
            own += tally.support(clade);
            others += (pooled.support(clade) * chains.len() as f64 - tally.support(clade)) / (chains.len() - 1) as f64;
        }
    }
    // A single node has no subtree to disagree on.
    Some(if own > 0.0 { (others / own).clamp(0.0, 1.0) } else { 1.0 })
}

/// Split R-hat (Gelman et al., *Bayesian Data Analysis*): how much more a quantity varies over all
/// chains than within half of one. It is near 1 once they have forgotten where they began.
/// None if a half has no spread to measure.
pub(super) fn r_hat(traces: &[&[f32]]) -> Option<f64> {
    // A spread of less than this in a log-likelihood is of no account, and may be exactly 0.
    const NEGLIGIBLE: f64 = 0.01;
    let moments = |values: &[f64]| {
        let centre = mean(values.iter().copied());
        (centre, values.iter().map(|value| square(value - centre)).sum::<f64>() / (values.len() - 1) as f64)
    };
    let length = Some(traces[0].len() / 2).filter(|&length| length >= 2)?;
    let halves = traces.iter().flat_map(|trace| trace.rchunks_exact(length).take(2));
    let (centres, variances): (Vec<f64>, Vec<f64>) =
        halves.map(|half| moments(&half.iter().copied().map(f64::from).collect::<Vec<_>>())).unzip();
    let within = mean(variances) + NEGLIGIBLE;
    Some((1.0 - 1.0 / length as f64 + moments(&centres).1 / within).sqrt().max(1.0))
}
