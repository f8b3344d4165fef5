//! Agreement between two orders (section 3.1 of the paper), with ties allowed in both.

use std::cmp::Ordering;

use rayon::prelude::*;

/// Kendall's tau-b of paired values: 1 for the same order and -1 for the opposite one. Without ties
/// it is the paper's tau.
///
/// `None` if the lengths differ, a value is NaN, or either side has fewer than two distinct values.
/// Takes O(n log n) time, by counting the inversions of a merge sort (Knight 1966).
///
/// ```
/// // Five of the six pairs agree and one does not.
/// assert_eq!(ungrow::analysis::kendall_tau(&[1.0, 2.0, 3.0, 4.0], &[1.0, 3.0, 2.0, 4.0]), Some(4.0 / 6.0));
/// ```
pub fn kendall_tau(x: &[f64], y: &[f64]) -> Option<f64> {
    are_paired(x, y).then(|| PairCounts::of(x, y).tau_b())?
}

/// Spearman's footrule of paired values, as `1 - sum |rank difference| / floor(n^2 / 2)`: 1 for the
/// same order, 0 for the opposite one and about 1/3 for a random one. Tied values share their mean
/// rank.
///
/// `None` if the lengths differ, a value is NaN, or there are fewer than two pairs. Takes
/// O(n log n) time.
///
/// ```
/// assert_eq!(ungrow::analysis::footrule(&[1.0, 2.0, 3.0, 4.0], &[1.0, 3.0, 2.0, 4.0]), Some(0.75));
/// ```
pub fn footrule(x: &[f64], y: &[f64]) -> Option<f64> {
    if !are_paired(x, y) || x.len() < 2 {
        return None;
    }
    let doubled: u64 = mid_ranks(x).iter().zip(mid_ranks(y)).map(|(x, y)| (2.0 * (x - y).abs()) as u64).sum();
    let largest = (x.len() as u64).pow(2) / 2;
    Some(1.0 - doubled as f64 / 2.0 / largest as f64)
}

fn are_paired(x: &[f64], y: &[f64]) -> bool {
    x.len() == y.len() && !x.iter().chain(y).any(|value| value.is_nan())
}

/// Like `total_cmp`, but the two zeros are one value.
pub(crate) fn by_value(x: &f64, y: &f64) -> Ordering {
    (x + 0.0).total_cmp(&(y + 0.0))
}

/// Each value's rank from 1, with tied values sharing their mean rank.
pub(crate) fn mid_ranks(values: &[f64]) -> Vec<f64> {
    let mut sorted: Vec<(f64, usize)> = values.iter().copied().zip(0..).collect();
    sorted.par_sort_unstable_by(|x, y| by_value(&x.0, &y.0));
    let mut ranks = vec![0.0; values.len()];
    let mut below = 0;
    for tied in sorted.chunk_by(|x, y| x.0 == y.0) {
        let rank = below as f64 + (tied.len() + 1) as f64 / 2.0;
        tied.iter().for_each(|&(_, index)| ranks[index] = rank);
        below += tied.len();
    }
    ranks
}

/// The pairs of observations, by kind.
pub(super) struct PairCounts {
    all: u64,
    tied_in_x: u64,
    tied_in_y: u64,
    tied_in_both: u64,
    discordant: u64,
}

impl PairCounts {
    pub(super) fn of(x: &[f64], y: &[f64]) -> Self {
        let mut points: Vec<(f64, f64)> = x.iter().copied().zip(y.iter().copied()).collect();
        points.par_sort_unstable_by(|a, b| by_value(&a.0, &b.0).then(by_value(&a.1, &b.1)));
        let mut y: Vec<f64> = points.iter().map(|point| point.1).collect();
        let discordant = sort_counting_inversions(&mut y, &mut Vec::new());
        Self {
            all: pairs(points.len()),
            tied_in_x: points.chunk_by(|a, b| a.0 == b.0).map(|tied| pairs(tied.len())).sum(),
            tied_in_y: y.chunk_by(|a, b| a == b).map(|tied| pairs(tied.len())).sum(),
            tied_in_both: points.chunk_by(|a, b| a == b).map(|tied| pairs(tied.len())).sum(),
            discordant,
        }
    }

    pub(super) fn has_ties(&self) -> bool {
        self.tied_in_x + self.tied_in_y > 0
    }

    pub(super) fn tau_b(&self) -> Option<f64> {
        let (apart_in_x, apart_in_y) = (self.all - self.tied_in_x, self.all - self.tied_in_y);
        let concordant = apart_in_x + self.tied_in_both - self.tied_in_y - self.discordant;
        let scale = (apart_in_x as f64 * apart_in_y as f64).sqrt();
        (scale > 0.0).then(|| ((concordant as i64 - self.discordant as i64) as f64 / scale).clamp(-1.0, 1.0))
    }

    /// The tau-b of an order that has no ties and never contradicts `x`.
    pub(super) fn ceiling(&self) -> Option<f64> {
        (self.tied_in_x < self.all).then(|| ((self.all - self.tied_in_x) as f64 / self.all as f64).sqrt())
    }
}

fn pairs(count: usize) -> u64 {
    count as u64 * count.saturating_sub(1) as u64 / 2
}

fn sort_counting_inversions(values: &mut [f64], scratch: &mut Vec<f64>) -> u64 {
    if values.len() < 2 {
        return 0;
    }
    let middle = values.len() / 2;
    let (left, right) = values.split_at_mut(middle);
    let mut inversions = sort_counting_inversions(left, scratch) + sort_counting_inversions(right, scratch);
    scratch.clear();
    scratch.extend_from_slice(left);
    let mut next_right = middle;
    for (taken, &value) in scratch.iter().enumerate() {
        while next_right < values.len() && values[next_right] < value {
            values[taken + next_right - middle] = values[next_right];
            next_right += 1;
        }
        values[taken + next_right - middle] = value;
        inversions += (next_right - middle) as u64;
    }
    inversions
}
