//! The cost of the step at each time, below which no pair may then have been.

use std::ops::Range;

/// A tree of maxima over the times. A time with no claim holds minus infinity.
pub(super) struct Claims {
    tree: Vec<f64>,
}

impl Claims {
    pub(super) fn new(times: usize) -> Self {
        Self { tree: vec![f64::NEG_INFINITY; 2 * times] }
    }

    pub(super) fn add(&mut self, time: usize, cost: f64) {
        let mut index = self.tree.len() / 2 + time;
        while index > 0 {
            self.tree[index] = self.tree[index].max(cost);
            index /= 2;
        }
    }

    pub(super) fn greatest(&self, times: Range<usize>) -> f64 {
        let (mut start, mut end) = (self.tree.len() / 2 + times.start, self.tree.len() / 2 + times.end);
        let mut greatest = f64::NEG_INFINITY;
        while start < end {
            greatest = greatest.max(self.tree[start]).max(self.tree[end - 1]);
            (start, end) = (start.div_ceil(2), end / 2);
        }
        greatest
    }

    pub(super) fn first_above(&self, mut times: Range<usize>, cost: f64) -> Option<usize> {
        (self.greatest(times.clone()) > cost)
            .then(|| times.find(|&time| self.tree[self.tree.len() / 2 + time] > cost))?
    }
}
