//! Fixed-point logarithms. Scores are sums of these, so ties are exact and the same everywhere.

/// Units per nat. A logarithm of a positive `f64` is under 2^10 in size, so it fits in 2^42.
const SCALE: f64 = (1u64 << 32) as f64;

/// The natural logarithm of a positive number, by `libm` so that no platform's own is involved.
pub(crate) fn ln(value: f64) -> i64 {
    debug_assert!(value > 0.0);
    libm::round(libm::log(value) * SCALE) as i64
}
