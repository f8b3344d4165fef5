//! A priority queue with one fixed slot for each node.
//!
//! Each round holds the greatest key of every group of `WIDTH` in the round before. Nothing moves, so
//! no index is needed, and a change that does not affect its group's winner stops there.

use crate::base::machine::{huge_filled, prefetch};

const WIDTH: usize = 4;

/// One cache line.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Group([u128; WIDTH]);

impl Group {
    fn winner(&self) -> u128 {
        let [a, b, c, d] = self.0;
        a.max(b).max(c.max(d))
    }
}

/// A queue of nonzero keys, greatest first.
pub struct Tournament {
    /// From the slots up to a single group. An empty slot holds 0.
    rounds: Vec<Vec<Group>>,
    best: u128,
}

impl Tournament {
    /// One slot for each key.
    pub fn new(keys: impl ExactSizeIterator<Item = u128>) -> Self {
        let mut rounds = vec![grouped(keys)];
        while let Some(below) = rounds.last().filter(|round| round.len() > 1) {
            rounds.push(grouped(below.iter().map(Group::winner)));
        }
        let best = rounds[rounds.len() - 1][0].winner();
        Self { rounds, best }
    }

    /// The greatest key.
    pub fn best(&self) -> u128 {
        self.best
    }

    /// The key in a slot.
    pub(super) fn get(&self, slot: usize) -> u128 {
        self.rounds[0][slot / WIDTH].0[slot % WIDTH]
    }

    /// Fetches the groups above a slot that are too many to stay in the cache.
    pub(super) fn prefetch(&self, mut slot: usize) {
        for round in self.rounds.iter().take(3) {
            slot /= WIDTH;
            prefetch(round, slot);
        }
    }

    /// Changes the key in a slot, in logarithmic time at most.
    pub fn set(&mut self, mut slot: usize, mut key: u128) {
        for round in &mut self.rounds {
            let group = &mut round[slot / WIDTH];
            if std::mem::replace(&mut group.0[slot % WIDTH], key) == key {
                return;
            }
            (slot, key) = (slot / WIDTH, group.winner());
        }
        self.best = key;
    }
}

fn grouped(keys: impl ExactSizeIterator<Item = u128>) -> Vec<Group> {
    let mut groups = huge_filled(Group([0; WIDTH]), keys.len().div_ceil(WIDTH).max(1));
    for (slot, key) in keys.enumerate() {
        groups[slot / WIDTH].0[slot % WIDTH] = key;
    }
    groups
}
