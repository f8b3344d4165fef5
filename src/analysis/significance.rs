//! A permutation test for correlation.

use rand::seq::SliceRandom;
use rayon::prelude::*;

use super::rank::by_value;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::random;

/// Pearson's correlation, and how often chance does as well.
pub(super) struct Trend {
    pub(super) correlation: f64,
    /// The share of shuffles that correlate at least as strongly, the data counted as one.
    pub(super) p_value: f64,
    pub(super) permutations: u32,
}

/// Which correlations count against chance.
#[derive(Clone, Copy)]
pub(super) enum Tails {
    Positive,
    Both,
}

/// Tests whether the two coordinates are correlated. `None` if either is constant.
pub(super) fn trend(
    mut points: Vec<(f64, f64)>,
    tails: Tails,
    permutations: Option<u32>,
    seed: u64,
    control: &Control,
) -> Result<Option<Trend>> {
    if points.iter().all(|point| point.0 == points[0].0) || points.iter().all(|point| point.1 == points[0].1) {
        return Ok(None);
    }
    // Sorted, the points no longer show the order of anyone's file.
    points.par_sort_unstable_by(|a, b| by_value(&a.0, &b.0).then(by_value(&a.1, &b.1)));
    let (x, y): (Vec<f64>, Vec<f64>) = points.into_iter().unzip();
    let (x, y) = (standardised(x), standardised(y));
    let correlation = dot(&x, &y);

    // A shuffle that ties with the data may sum in another order.
    const ROUNDING: f64 = 1e-10;
    let permutations = permutations.unwrap_or_else(|| affordable_permutations(x.len()));
    let salt = random::salt(seed, "permutation test");
    let strength = |correlation: f64| match tails {
        Tails::Positive => correlation,
        Tails::Both => correlation.abs(),
    };
    let does_as_well = |shuffle: u32| {
        control.check()?;
        let mut shuffled = y.clone();
        shuffled.shuffle(&mut random::stream(salt.wrapping_add(shuffle.into()), "shuffle"));
        Ok(u64::from(strength(dot(&x, &shuffled)) >= strength(correlation) - ROUNDING))
    };
    let as_well: u64 = (0..permutations).into_par_iter().map(does_as_well).sum::<Result<u64>>()?;
    let p_value = (as_well + 1) as f64 / (f64::from(permutations) + 1.0);
    Ok(Some(Trend { correlation: correlation.clamp(-1.0, 1.0), p_value, permutations }))
}

pub(super) fn check_permutations(permutations: Option<u32>) -> Result<()> {
    if permutations == Some(0) { Err(Error::parameter("permutations", "must be at least 1")) } else { Ok(()) }
}

fn affordable_permutations(points: usize) -> u32 {
    match points {
        ..=20_000 => 9999,
        20_001..=200_000 => 999,
        _ => 199,
    }
}

/// Centred, and scaled to length 1.
fn standardised(mut values: Vec<f64>) -> Vec<f64> {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    values.iter_mut().for_each(|value| *value -= mean);
    let length = dot(&values, &values).sqrt();
    values.iter_mut().for_each(|value| *value /= length);
    values
}

fn dot(x: &[f64], y: &[f64]) -> f64 {
    x.iter().zip(y).map(|(x, y)| x * y).sum()
}
