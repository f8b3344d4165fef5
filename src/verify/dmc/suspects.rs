//! Finds every span that may at some time have cost less than a limit to merge with a given one.
//!
//! A merge of two other nodes never raises a pair's cost, unless a common neighbour costs more than
//! two unshared ones. So what a pair costs now is the least that it ever has. In that other case the
//! same holds once the common neighbours that may be new are priced as unshared.

use std::cmp::Reverse;

use super::classes::Classes;
use super::past::Past;
use super::weights::Weights;
use crate::history::merging::{Merging, Span};

pub(super) struct Finder {
    weights: Weights,
    pub(super) classes: Classes,
    /// Between calls, all zero and all false.
    counts: Vec<u32>,
    is_neighbour: Vec<bool>,
    met: Vec<Span>,
}

impl Finder {
    pub(super) fn new(spans: usize, weights: Weights) -> Self {
        Self {
            weights,
            classes: Classes::new(spans),
            counts: vec![0; spans],
            is_neighbour: vec![false; spans],
            met: vec![0; spans + 1],
        }
    }

    /// The least that a pair with at most this many common neighbours can ever have cost.
    #[inline]
    fn least(&self, degrees: [u32; 2], most_common: u32, adjacent: bool) -> f64 {
        let common = most_common.min(degrees[0].min(degrees[1]) - u32::from(adjacent));
        self.weights.by_degrees(degrees[0] + degrees[1], if self.weights.saving() < 0.0 { 0 } else { common }, adjacent)
    }

    /// How many of the lowest degrees an unlinked suspect can have, if it shares at most `common` neighbours.
    fn low_degrees(&self, degree: u32, common: usize, limit: f64) -> usize {
        let room = limit - self.weights.cost(degree, 0, false) + self.weights.saving().max(0.0) * common as f64;
        // The margin covers the rounding of the sum above.
        (((room + 1e-12 * limit) / self.weights.unshared + 1.0) as usize).min(self.classes.by_degree().len())
    }

    /// How many of the longest lists are better left unread. A suspect that is in no other list then
    /// has a low degree, and all such spans are tried.
    fn lists_to_skip(&self, longest_first: &[(Reverse<u32>, Span)], limit: f64) -> usize {
        /// What it costs to try a span, beside its list; and how much dearer an incomplete count is.
        const OVERHEAD: usize = 4;
        if self.weights.saving() < 0.0 {
            return longest_first.len();
        }
        let mut entries: usize = longest_first.iter().map(|&(Reverse(length), _)| length as usize).sum();
        let (mut best, mut degrees, mut trials) = ((entries, 0), 0, 0);
        for (&(Reverse(length), _), skipped) in longest_first.iter().zip(1..) {
            entries -= length as usize;
            let low = self.low_degrees(longest_first.len() as u32, skipped, limit);
            trials += (degrees..low)
                .map(|degree| self.classes.by_degree()[degree].len() * (degree + OVERHEAD))
                .sum::<usize>();
            degrees = low;
            if trials > best.0 {
                break;
            }
            best = best.min((OVERHEAD * entries + trials, skipped));
        }
        best.1
    }

    /// Each suspect, with the least that it has cost.
    pub(super) fn suspects(&mut self, now: &Merging, past: &Past, span: Span, limit: f64) -> Vec<(Span, f64)> {
        let with_degree = |&other: &Span| Some((Reverse(now.degree(other)?), other));
        let mut lists: Vec<_> = now.list(span).iter().filter_map(with_degree).collect();
        lists.sort_unstable();
        let (degree, skipped) = (lists.len() as u32, self.lists_to_skip(&lists, limit));

        lists.iter().for_each(|&(_, neighbour)| self.is_neighbour[neighbour as usize] = true);
        let mut met = 0;
        for &(_, neighbour) in &lists[skipped..] {
            met = tally(now.list(neighbour), &mut self.counts, &mut self.met, met);
        }
        // `since` is a span no younger than `other` that has had the same neighbours.
        let price = |other: Span, since: Span| {
            let (degrees, adjacent) = ([degree, now.degree(other)?], self.is_neighbour[other as usize]);
            let mut least = self.least(degrees, self.counts[other as usize] + skipped as u32, adjacent);
            if least < limit && skipped > 0 {
                let newest = if self.weights.saving() < 0.0 { past.start(span.max(since)) } else { usize::MAX };
                let is_common = |&&third: &&Span| self.is_neighbour[third as usize] && past.start(third) <= newest;
                let common = now.list(other).iter().filter(is_common).count() as u32;
                least = self.weights.by_degrees(degrees[0] + degrees[1], common, adjacent);
            }
            (least < limit).then_some(least)
        };
        let is_unmet = |other: Span| self.counts[other as usize] == 0;
        let near =
            self.met[..met].iter().copied().chain(lists.iter().map(|list| list.1).filter(|&other| is_unmet(other)));
        let mut suspects: Vec<_> = near.filter_map(|other| Some((other, price(other, other)?))).collect();

        let low = (0..self.low_degrees(degree, skipped, limit))
            .filter(|&other| self.least([degree, other as u32], skipped as u32, false) < limit);
        for class in low.flat_map(|other| &self.classes.by_degree()[other]) {
            let is_stranger = |&&member: &&Span| is_unmet(member) && !self.is_neighbour[member as usize];
            if let Some(least) = class.members.last().filter(is_stranger).and_then(|&one| price(one, class.founder)) {
                suspects.extend(class.members.iter().map(|&member| (member, least)));
            }
        }
        suspects.retain(|&(other, _)| other != span && now.degree(other).is_some());

        self.met[..met].iter().for_each(|&other| self.counts[other as usize] = 0);
        lists.iter().for_each(|&(_, neighbour)| self.is_neighbour[neighbour as usize] = false);
        suspects
    }
}

/// Counts each span of `list`, and adds those that are new to the first `len` of `met`.
fn tally(list: &[Span], counts: &mut [u32], met: &mut [Span], mut len: usize) -> usize {
    for &span in list {
        met[len] = span;
        len += usize::from(counts[span as usize] == 0);
        counts[span as usize] += 1;
    }
    len
}
