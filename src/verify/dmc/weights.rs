//! The cost of a pair, in floating point and from the verifier's own copy of the formula.

use crate::model::{Dmc, Scoring};

/// Minus the logarithm of each factor of the likelihood.
#[derive(Clone, Copy)]
pub(super) struct Weights {
    pub(super) unshared: f64,
    common: f64,
    adjacent: f64,
    apart: f64,
}

impl Weights {
    /// The weights of a step's own pair and those of its rivals. The first are a little low and the
    /// second a little high, by more than the engines' fixed point rounds, so that a tie in real
    /// numbers is never an objection.
    pub(super) fn own_and_rival(model: Dmc) -> [Self; 2] {
        let side = if model.scoring == Scoring::Netarch { std::f64::consts::LN_2 } else { 0.0 };
        let (unshared, common) = (side - libm::log(model.qmod), -libm::log1p(-model.qmod));
        let (adjacent, apart) = (-libm::log(model.qcon), -libm::log1p(-model.qcon));
        [-1e-8, 1e-8].map(|share| share * unshared.max(common)).map(|extra| Self {
            unshared: unshared + extra,
            common: common + extra,
            adjacent: adjacent + extra,
            apart: apart + extra,
        })
    }

    #[inline]
    pub(super) fn cost(&self, unshared: u32, common: u32, adjacent: bool) -> f64 {
        self.unshared * f64::from(unshared)
            + self.common * f64::from(common)
            + if adjacent { self.adjacent } else { self.apart }
    }

    #[inline]
    pub(super) fn by_degrees(&self, degree_sum: u32, common: u32, adjacent: bool) -> f64 {
        self.cost(degree_sum - 2 * common - 2 * u32::from(adjacent), common, adjacent)
    }

    /// What a pair saves when two unshared neighbours become one common one. It is negative for a high `qmod`.
    pub(super) fn saving(&self) -> f64 {
        2.0 * self.unshared - self.common
    }
}
