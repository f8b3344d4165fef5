//! How candidates are compared: one integer, greater for the node that should go first.

use super::weight::Weight;

/// A candidate's standing. The top two bits give its class and the rest its place in the class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Score(pub(crate) u64);

const CLASS_SIZE: u64 = 1 << 62;
const ON_CYCLE: u64 = CLASS_SIZE;
const IMPOSSIBLE: u64 = 2 * CLASS_SIZE;
const POSSIBLE: u64 = 3 * CLASS_SIZE;
/// A count of nodes fits in 31 bits.
const MOST: u64 = (1 << 31) - 1;
/// Likelihoods are rounded to this many bits, so that equal sums tie in whatever order they are added.
const FRACTION_BITS: u32 = 32;
pub(super) const STEPS_PER_HALVING: f64 = (1u64 << FRACTION_BITS) as f64;

impl Score {
    /// A node with an incoming edge that is on no cycle. Some other node always ranks higher.
    pub(crate) const BARRED: Self = Self(0);
    /// Likelihood 1.
    pub(crate) const CERTAIN: Self = Self(u64::MAX);

    /// A node whose incoming edges are all on cycles: fewer of them is better, then more outgoing ones.
    pub(crate) fn on_cycle(incoming: u32, outgoing: u32) -> Self {
        Self(ON_CYCLE | (MOST - u64::from(incoming)) << 31 | u64::from(outgoing))
    }

    /// Likelihood 0: fewer neighbours is better, then fewer connected pieces among them.
    pub(crate) fn impossible(degree: u32, pieces: u32) -> Self {
        Self(IMPOSSIBLE | (MOST - u64::from(degree)) << 31 | (MOST - u64::from(pieces)))
    }

    /// A positive likelihood, kept as its binary exponent and rounded fraction. That orders
    /// likelihoods as a logarithm would, and exactly: a greater one never has a lower score.
    fn from_parts((fraction, exponent): (f64, i64)) -> Self {
        let dropped = f64::MANTISSA_DIGITS - 1 - FRACTION_BITS;
        let rounded = |value: f64| ((value.to_bits() + (1 << (dropped - 1))) >> dropped) as i64;
        let below_one = rounded(1.0) - rounded(fraction) - (exponent.max(-(1 << 30)) << FRACTION_BITS);
        Self::CERTAIN.lowered(below_one.max(0) as u64)
    }

    /// A likelihood of at least 1e-300.
    pub(super) fn possible(likelihood: f64) -> Self {
        Self::from_parts((likelihood, 0))
    }

    /// A likelihood now and at the floor.
    pub(super) fn both(likelihood: Weight) -> [Self; 2] {
        let [now, floor] = likelihood.parts();
        [Self::from_parts(now), Self::from_parts(floor)]
    }

    /// A positive likelihood, lower by this many rounding steps.
    pub(crate) fn lowered(self, steps: u64) -> Self {
        Self(self.0.saturating_sub(steps).max(POSSIBLE))
    }

    /// A positive likelihood, higher by this many rounding steps.
    pub(crate) fn raised(self, steps: u64) -> Self {
        Self(self.0.saturating_add(steps))
    }

    /// No less than the score of this positive likelihood times `1 + gain`.
    pub(crate) fn grown_by(self, gain: f64) -> Self {
        /// Covers the rounding of both scores.
        const MARGIN: u64 = 4;
        // Between halvings a score is linear in a fraction that is less than 2.
        self.raised((2.0 * STEPS_PER_HALVING * gain) as u64).raised(MARGIN)
    }

    /// The degree and the pieces of a likelihood of 0.
    fn shape(self) -> Option<(u32, u32)> {
        let field = |shift: u32| (MOST - (self.0 >> shift & MOST)) as u32;
        (IMPOSSIBLE..POSSIBLE).contains(&self.0).then(|| (field(31), field(0)))
    }

    /// Whether the node's neighbours are not connected, so that their degrees do not matter.
    pub(crate) fn is_in_pieces(self) -> bool {
        self.shape().is_some_and(|(_, pieces)| pieces > 1)
    }

    /// The most that the node scores after it loses a neighbour, if the rest cannot be connected.
    pub(crate) fn still_in_pieces(self) -> Option<Self> {
        self.shape().filter(|&(_, pieces)| pieces > 2).map(|(degree, pieces)| Self::impossible(degree - 1, pieces - 1))
    }

    pub(crate) fn is_possible(self) -> bool {
        self.0 >= POSSIBLE
    }

    /// The logarithm of the step's full probability, when the anchor is one of `older` nodes.
    pub(crate) fn log_likelihood(self, older: usize) -> f64 {
        if !self.is_possible() {
            return f64::NEG_INFINITY;
        }
        let below_one = u64::MAX - self.0;
        let fraction = 1.0 - f64::from(below_one as u32) / (2.0 * STEPS_PER_HALVING);
        libm::log(fraction / older as f64) - (below_one >> FRACTION_BITS) as f64 * std::f64::consts::LN_2
    }
}
