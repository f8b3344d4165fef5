//! Intervals of time from a few known ages, whose errors are too few to measure.
//!
//! A new node is as likely to fall in any gap between the known times, the two outer ones included.
//! So with few of them an interval must reach beyond the first or the last.

use crate::inference::known::Known;
use crate::inference::learn::normal::{MISSED, Scatter};
use crate::inference::mean;

/// An interval that passes the last known time does so by this many of their mean gaps.
const OVERSHOOT: f64 = 2.0;
/// The share of an outer gap's nodes that lie farther out than that.
const STILL_BEYOND: f64 = 0.3;
const SECONDS_A_DAY: f64 = 86_400.0;

pub(super) struct SparseIntervals<'a> {
    known: &'a Known,
    scatter: Scatter,
    /// The share of ranks to leave out. An end that is tied takes in its whole class, so this is
    /// raised until a tenth of the nodes are missed after all.
    missed: f64,
    /// The share of the known times that repeat another.
    repeated: f64,
    /// The earliest and latest times that an interval may reach.
    limits: [f64; 2],
}

impl<'a> SparseIntervals<'a> {
    pub(super) fn new(known: &'a Known, scatter: Scatter) -> Self {
        let repeated = 1.0 - known.times.chunk_by(|x, y| x == y).count() as f64 / known.len() as f64;
        let scatter = scatter.within_sample(known.len());
        let mut intervals = Self { known, scatter, missed: MISSED, repeated, limits: limits(&known.times, repeated) };
        let shares = (1..50).rev().map(|percent| f64::from(percent) / 100.0);
        for missed in shares {
            intervals.missed = missed;
            if intervals.coverage() >= 1.0 - MISSED {
                break;
            }
        }
        intervals
    }

    /// For a node at this share of the estimated order.
    pub(super) fn around(&self, estimate: f64) -> [f64; 2] {
        let times = &self.known.times;
        let time_at = |age: f64| match (age * (times.len() + 1) as f64).round() as usize {
            0 => self.limits[0],
            rank => times.get(rank - 1).copied().unwrap_or(self.limits[1]),
        };
        let ([low, high], value) =
            (self.scatter.interval(estimate, self.missed).map(time_at), self.known.time(estimate));
        [low.min(value), high.max(value)]
    }

    /// What the scatter itself expects, over all nodes.
    fn coverage(&self) -> f64 {
        const PROBES: u32 = 50;
        let times = &self.known.times;
        // The gaps that lie wholly beyond an end, less the part of the nearest that ties with it.
        let outside = |count: usize, is_known: bool| {
            let gaps = if is_known { count as f64 + 1.0 - self.repeated / 2.0 } else { STILL_BEYOND };
            let is_last_class = count == 0 && is_known && self.repeated > 0.5;
            if is_last_class { 0.0 } else { gaps / (times.len() + 1) as f64 }
        };
        let of_node = |estimate: f64| {
            let [low, high] = self.around(estimate);
            let below = outside(times.partition_point(|&time| time < low), low >= times[0]);
            let above =
                outside(times.len() - times.partition_point(|&time| time <= high), high <= times[times.len() - 1]);
            self.scatter.chance_below(estimate, 1.0 - above) - self.scatter.chance_below(estimate, below)
        };
        mean((0..PROBES).map(|probe| of_node((f64::from(probe) + 0.5) / f64::from(PROBES))))
    }
}

/// Times that mostly repeat are classes, and there is nothing beyond them. Whole days or whole
/// numbers give whole ones.
fn limits(times: &[f64], repeated: f64) -> [f64; 2] {
    let (first, last) = (times[0], times[times.len() - 1]);
    if repeated > 0.5 {
        return [first, last];
    }
    let gaps = (times.len() - 1) as f64;
    let margin = OVERSHOOT * (last / gaps - first / gaps);
    let grain = [SECONDS_A_DAY, 1.0].into_iter().find(|grain| times.iter().all(|time| time % grain == 0.0));
    let margin = grain.map_or(margin, |grain| (margin / grain).round() * grain);
    [(first - margin).max(f64::MIN), (last + margin).min(f64::MAX)]
}
