//! Arithmetic on a number for each member, in loops that the compiler vectorises. The order of
//! every sum is spelt out, so results are the same with any vector instructions or none.

use std::f64::consts::LN_2;

const LANES: usize = 8;
const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;

pub(super) struct Column(Vec<f64>);

impl Column {
    /// The counts are under 2³¹, as counts of nodes are.
    #[inline(always)]
    pub(super) fn of(counts: &[u32]) -> Self {
        Self::collect(counts.iter().map(|&count| f64::from(count as i32)))
    }

    /// Unlike `Iterator::collect`, this is sure to be inlined, and so to use its caller's instructions.
    #[inline(always)]
    fn collect(values: impl ExactSizeIterator<Item = f64>) -> Self {
        let (mut column, mut len) = (Vec::with_capacity(values.len()), 0);
        for (place, value) in column.spare_capacity_mut().iter_mut().zip(values) {
            place.write(value);
            len += 1;
        }
        // SAFETY: that many places have just been written.
        unsafe { column.set_len(len) };
        Self(column)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub(super) fn map(&self, rule: impl Fn(f64) -> f64) -> Self {
        Self::collect(self.0.iter().map(|&value| rule(value)))
    }

    #[inline(always)]
    pub(super) fn with(&self, other: &Self, rule: impl Fn(f64, f64) -> f64) -> Self {
        Self::collect(self.0.iter().zip(&other.0).map(|(&one, &other)| rule(one, other)))
    }

    #[inline(always)]
    fn fold(&self, rule: impl Fn(f64, f64) -> f64) -> f64 {
        let (stretches, rest) = self.0.as_chunks::<LANES>();
        let mut lanes = [0.0; LANES];
        for stretch in stretches {
            lanes = std::array::from_fn(|lane| rule(lanes[lane], stretch[lane]));
        }
        lanes.iter().chain(rest).fold(0.0, |all, &value| rule(all, value))
    }

    #[inline(always)]
    pub(super) fn sum(&self) -> f64 {
        self.fold(|sum, value| sum + value)
    }

    /// Of values that are not negative.
    #[inline(always)]
    pub(super) fn greatest(&self) -> f64 {
        self.fold(greater)
    }

    /// Of positive values.
    #[inline(always)]
    pub(super) fn log_of_product(&self) -> f64 {
        let (mut product, mut halvings) = (1.0, 0);
        // A product of this many fractions cannot overflow.
        for block in self.0.chunks(1000) {
            let (stretches, rest) = block.as_chunks::<LANES>();
            let mut lanes = [1.0; LANES];
            for stretch in stretches {
                lanes = std::array::from_fn(|lane| lanes[lane] * fraction(stretch[lane]));
            }
            product = rest.iter().fold(product * lanes.iter().product::<f64>(), |all, &value| all * fraction(value));
            halvings += block.iter().map(|&value| exponent(value)).sum::<i64>() + exponent(product);
            product = fraction(product);
        }
        libm::log(product) + halvings as f64 * LN_2
    }
}

/// `f64::max` for numbers, in one instruction.
#[inline(always)]
pub(super) fn greater(one: f64, other: f64) -> f64 {
    if one > other { one } else { other }
}

/// `f64::min` for numbers, in one instruction.
#[inline(always)]
pub(super) fn lesser(one: f64, other: f64) -> f64 {
    if one < other { one } else { other }
}

/// A positive number is this, from 1 up to 2, times two to its [`exponent`].
#[inline(always)]
fn fraction(value: f64) -> f64 {
    f64::from_bits(value.to_bits() & ((1 << FRACTION_BITS) - 1) | 1f64.to_bits())
}

#[inline(always)]
fn exponent(value: f64) -> i64 {
    (value.to_bits() >> FRACTION_BITS) as i64 - (1f64.to_bits() >> FRACTION_BITS) as i64
}

/// The natural logarithm of a number that is at least 1, low by no more than 2e-7.
#[inline(always)]
pub(super) fn quick_log(value: f64) -> f64 {
    // The series for twice the inverse hyperbolic tangent.
    let ratio = (fraction(value) - 1.0) / (fraction(value) + 1.0);
    let series = [9.0, 7.0, 5.0, 3.0, 1.0].iter().fold(2.0 / 11.0, |sum, odd| sum * (ratio * ratio) + 2.0 / odd);
    f64::from(exponent(value) as i32) * LN_2 + ratio * series
}
