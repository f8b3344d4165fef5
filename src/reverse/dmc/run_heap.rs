//! A min-queue for items that mostly arrive in bulk. Those are sorted once and then read in order,
//! which is far kinder to the cache than a large heap; stragglers go to a small heap.
//!
//! **Invariant.** Nothing in `run` or `heap` is less than anything in `urgent`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub(super) struct RunHeap<T> {
    /// Least last, once sorted.
    run: Vec<Reverse<T>>,
    heap: BinaryHeap<Reverse<T>>,
    /// Stragglers that went straight to the front. They soon leave, and would cross all of `heap` twice.
    urgent: BinaryHeap<Reverse<T>>,
}

impl<T: Copy + Ord> Default for RunHeap<T> {
    fn default() -> Self {
        Self { run: Vec::new(), heap: BinaryHeap::new(), urgent: BinaryHeap::new() }
    }
}

impl<T: Copy + Ord> RunHeap<T> {
    pub(super) fn clear(&mut self) {
        self.run.clear();
        self.heap.clear();
        self.urgent.clear();
    }

    /// Adds one item of a bulk. [`sort`](Self::sort) must follow the last.
    #[inline(always)]
    pub(super) fn push_unsorted(&mut self, item: T) {
        self.run.push(Reverse(item));
    }

    pub(super) fn sort(&mut self) {
        self.run.sort_unstable();
        self.heap.append(&mut self.urgent);
    }

    #[inline(always)]
    pub(super) fn push(&mut self, item: T) {
        let front = self.heap.peek().max(self.run.last());
        let is_urgent = front.map_or(!self.urgent.is_empty(), |front| item < front.0);
        if is_urgent { &mut self.urgent } else { &mut self.heap }.push(Reverse(item));
    }

    #[inline(always)]
    pub(super) fn peek(&self) -> Option<T> {
        self.urgent.peek().or_else(|| self.heap.peek().max(self.run.last())).map(|item| item.0)
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) {
        if !self.urgent.is_empty() {
            self.urgent.pop();
        } else if self.heap.peek() > self.run.last() {
            self.heap.pop();
        } else {
            self.run.pop();
        }
    }

    pub(super) fn run_length(&self) -> usize {
        self.run.len()
    }

    pub(super) fn straggler_count(&self) -> usize {
        self.heap.len() + self.urgent.len()
    }

    /// The item that is `distance` behind the front of the run, as a hint of what is to come.
    #[inline(always)]
    pub(super) fn ahead(&self, distance: usize) -> Option<T> {
        self.run.iter().nth_back(distance).map(|item| item.0)
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn equals_a_plain_heap() {
        let random = &mut crate::base::random::stream(0, "test");
        let (mut queue, mut plain) = (RunHeap::default(), BinaryHeap::new());
        for _ in 0..20_000 {
            let item: u8 = random.random();
            match random.random_range(0..10) {
                0 => {
                    queue.push_unsorted(item);
                    queue.sort();
                    plain.push(Reverse(item));
                }
                1..5 => {
                    queue.push(item);
                    plain.push(Reverse(item));
                }
                _ => {
                    queue.pop();
                    plain.pop();
                }
            }
            assert_eq!(queue.peek(), plain.peek().map(|item| item.0));
        }
    }
}
