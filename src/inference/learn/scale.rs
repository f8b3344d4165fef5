//! The numbers that the learners work on, and the logit scale.

/// One number per example.
pub(in crate::inference) type Column = Vec<f32>;

pub(in crate::inference) fn logit(share: f64) -> f64 {
    let share = share.clamp(1e-10, 1.0 - 1e-10);
    libm::log(share / (1.0 - share))
}

pub(in crate::inference) fn logistic(score: f64) -> f64 {
    1.0 / (1.0 + libm::exp(-score.clamp(-30.0, 30.0)))
}
