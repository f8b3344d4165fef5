//! One measure of progress across the stages of a call, whose later stages are not yet certain.

/// The total that a metered call reports.
const WHOLE: f64 = 1_000_000.0;

/// Gives each stage a stretch of what is left, in proportion to its cost. So progress never falls,
/// however the forecast changes.
pub(super) struct Meter {
    shown: f64,
    /// The shares of the whole between which the present stage runs.
    stretch: [f64; 2],
}

impl Meter {
    pub(super) fn new() -> Self {
        Self { shown: 0.0, stretch: [0.0; 2] }
    }

    pub(super) fn begin(&mut self, cost: f64, later: f64) {
        let from = self.stretch[1];
        self.stretch = [from, from + (1.0 - from) * cost / (cost + later).max(f64::MIN_POSITIVE)];
    }

    /// From the work done in the stage and its total, to those of the whole call.
    pub(super) fn overall(&mut self, done: usize, total: usize) -> (usize, usize) {
        let ([from, to], share) = (self.stretch, done as f64 / total.max(1) as f64);
        self.shown = self.shown.max(from + (to - from) * share.min(1.0));
        ((self.shown * WHOLE).round() as usize, WHOLE as usize)
    }
}
