//! The arithmetic of likelihoods. Each is worked out twice at once: as it is now, and at the floor,
//! where every degree is the lowest of its [band](super::neighbourhood::band).
//!
//! Only IEEE operations and exact rescalings are used. So results are the same on every machine,
//! and a likelihood never falls, even by rounding, when one of its terms rises.

use std::ops::{Add, Div, Mul};

/// A quantity `(now, at the floor)`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Both(pub(super) f64, pub(super) f64);

impl Both {
    #[inline]
    pub(super) fn same(value: f64) -> Self {
        Self(value, value)
    }

    /// The chance that a pass ends, with this many nodes left to light.
    #[inline]
    pub(super) fn chance_of_stopping(self, burn: f64) -> Self {
        let chance = |unburnt: f64| if unburnt > 0.0 { 1.0 - burn } else { 1.0 };
        Self(chance(self.0), chance(self.1))
    }
}

macro_rules! operate_on_both {
    ($($operation:ident::$method:ident),+) => {$(
        impl $operation for Both {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0), self.1.$method(other.1))
            }
        }
    )+};
}
operate_on_both!(Add::add, Mul::mul, Div::div);

/// A positive [`Both`] that cannot underflow: `fraction` times two to the `exponents`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Weight {
    fraction: Both,
    exponents: [i64; 2],
}

impl Weight {
    pub(super) const ONE: Self = Self { fraction: Both(1.0, 1.0), exponents: [0; 2] };

    #[inline]
    pub(super) fn new(Both(now, floor): Both) -> Self {
        Self { fraction: Both(now.max(f64::MIN_POSITIVE), floor.max(f64::MIN_POSITIVE)), exponents: [0; 2] }
    }

    /// Multiplies by a factor between 1e-200 and 1e200.
    #[inline(always)]
    pub(super) fn scale(&mut self, factor: Both) {
        self.fraction = self.fraction * factor;
        let safe = 1e-100..1e100;
        if !(safe.contains(&self.fraction.0) && safe.contains(&self.fraction.1)) {
            *self = self.rescaled();
        }
    }

    #[cold]
    fn rescaled(self) -> Self {
        let (now, floor) = (libm::frexp(self.fraction.0), libm::frexp(self.fraction.1));
        let exponents = [self.exponents[0] + i64::from(now.1), self.exponents[1] + i64::from(floor.1)];
        Self { fraction: Both(now.0, floor.0), exponents }
    }

    /// Multiplies by `e` to a power of any size.
    pub(super) fn times_exp(mut self, power: Both) -> Self {
        let halvings = [power.0, power.1].map(|power| power * std::f64::consts::LOG2_E);
        let [now, floor] = halvings.map(|halvings| libm::exp2(halvings - halvings.floor()));
        self.scale(Both(now, floor));
        self.exponents = [0, 1].map(|case| self.exponents[case] + halvings[case].floor() as i64);
        self
    }

    pub(super) fn plus(self, other: Self) -> Self {
        if self.exponents == other.exponents {
            return Self { fraction: self.fraction + other.fraction, ..self };
        }
        let exponents = [0, 1].map(|case| self.exponents[case].max(other.exponents[case]));
        let aligned = |term: Self| {
            let shift = |case: usize| (term.exponents[case] - exponents[case]).max(-2000) as i32;
            Both(libm::scalbn(term.fraction.0, shift(0)), libm::scalbn(term.fraction.1, shift(1)))
        };
        Self { fraction: aligned(self) + aligned(other), exponents }
    }

    /// Each value as a fraction and a binary exponent.
    pub(super) fn parts(self) -> [(f64, i64); 2] {
        [(self.fraction.0, self.exponents[0]), (self.fraction.1, self.exponents[1])]
    }
}
