//! How far scores can have risen.
//!
//! Falling degrees only lower a score. A falling `M` raises each term, and the term of the greatest
//! degree most, so one running total covers every candidate of a degree.
//!
//! Invariant: for each candidate, `score - total` never rises. Once computed, it is a bound for good.

use crate::model::pa::score;

/// Comparing two differences of rounded logarithms can be out by this many units.
const ROUNDING: i64 = 2;

#[derive(Clone, Default)]
pub(super) struct Drift {
    /// `M` when the total was last brought up to date.
    mass: Option<u64>,
    total: i64,
}

impl Drift {
    /// The total for scores of `terms` terms, now that `M` has fallen to `mass`.
    pub(super) fn advance(
        &mut self,
        terms: u32,
        mass: u64,
        greatest_degree: u32,
        mut ln: impl FnMut(u64) -> i64,
    ) -> i64 {
        if let Some(before) = self.mass.replace(mass) {
            let rest = score::rest(greatest_degree, mass);
            self.total += i64::from(terms) * (ln(rest + (before - mass)) - ln(rest) + ROUNDING);
        }
        self.total
    }
}
