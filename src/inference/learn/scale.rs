//! The numbers that the learners work on, and their scales.

use crate::analysis::rank::mid_ranks;
use crate::inference::{mean, square};

/// One number per example.
pub(in crate::inference) type Column = Vec<f32>;

pub(in crate::inference) fn logit(share: f64) -> f64 {
    let share = share.clamp(1e-10, 1.0 - 1e-10);
    libm::log(share / (1.0 - share))
}

pub(in crate::inference) fn logistic(score: f64) -> f64 {
    1.0 / (1.0 + libm::exp(-score.clamp(-30.0, 30.0)))
}

/// The mean, and the inverse of the standard deviation. That is 0 if the column never varies.
pub(super) fn of(column: &[f32]) -> (f64, f64) {
    let values = || column.iter().map(|&value| f64::from(value));
    let centre = mean(values());
    let deviation = mean(values().map(|value| square(value - centre))).sqrt();
    (centre, if deviation > 1e-6 { 1.0 / deviation } else { 0.0 })
}

/// With mean 0 and standard deviation 1.
pub(in crate::inference) fn standardised(mut column: Column) -> Column {
    let (centre, scale) = of(&column);
    column.iter_mut().for_each(|value| *value = ((f64::from(*value) - centre) * scale) as f32);
    column
}

/// Ties share their rank.
pub(in crate::inference) fn standardised_ranks<T: Copy + Into<f64>>(values: &[T]) -> Column {
    let ranks = mid_ranks(&values.iter().map(|&value| value.into()).collect::<Vec<_>>());
    standardised(ranks.into_iter().map(|rank| rank as f32).collect())
}
