//! The score that ranks the nodes of least degree: the sum, over a candidate's neighbours `u`, of
//! `ln(d_u - 1) - ln(M - d_u)`, with degrees as they are before it is removed.
//!
//! Invariant: a term rises strictly with the degree, in fixed point too.

use crate::base::fixed;

/// The term of a neighbour of degree 1. Such a neighbour makes the least degree 1, so this is the
/// candidate's only term, and all such candidates tie for last place.
const MINUS_INFINITY: i64 = -(1 << 48);

/// What a neighbour of this degree adds to a score.
pub(crate) fn term(degree: u32, mass: u64) -> i64 {
    term_with(degree, mass, ln)
}

/// [`term`], for a caller that has a quicker way to [`ln`].
#[inline]
pub(crate) fn term_with(degree: u32, mass: u64, mut ln: impl FnMut(u64) -> i64) -> i64 {
    if degree == 1 { MINUS_INFINITY } else { ln(u64::from(degree) - 1) - ln(rest(degree, mass)) }
}

/// `M - d`, but at least 1. It would be less only for a node that touches every edge that stays.
/// That node's term is still the greatest, and a most likely candidate still wins.
#[inline]
pub(crate) fn rest(degree: u32, mass: u64) -> u64 {
    mass.saturating_sub(u64::from(degree)).max(1)
}

/// The fixed-point logarithm of a positive count.
pub(crate) fn ln(count: u64) -> i64 {
    fixed::ln(count as f64)
}
