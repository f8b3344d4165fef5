//! The dense phase: the graph as a bit matrix. A search prices every pair of its node, so here
//! levels cover all pairs.

mod levels;
mod matrix;
mod merge;
mod screen;
mod search;
mod sum;

use self::levels::Levels;
use self::matrix::{BLOCK_BITS, Matrix, push_columns};
use self::screen::Screen;
use self::sum::Sums;
use super::friends::Friends;
use super::level::{HIGHEST, Level, Pair, Prices, Slot};
use super::{Phase, Tuning, Work};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::model::dmc::Overlap;
use crate::model::dmc::ties::Key;

#[derive(Clone, Copy)]
pub(super) struct DenseNode {
    pub(super) level: Level,
    pub(super) outer_level: Level,
    pub(super) key: Key,
    pub(super) degree: u32,
}

pub(super) struct Dense {
    matrix: Matrix,
    levels: Levels,
    outer_levels: Vec<Level>,
    degrees: Vec<u32>,
    /// Has its own copy of the degrees and outer levels.
    screen: Screen,
    keys: Vec<Key>,
    friends: Friends,
    remaining: usize,
    prices: Prices,
    tuning: Tuning,
    // Scratch.
    sums: Sums,
    neighbours: Vec<Slot>,
    twins: Vec<Slot>,
    /// The partners that the present search has priced, with their costs.
    close: Vec<(Slot, i64)>,
    /// The same by slot. All `None` between searches.
    costs: Vec<Option<i64>>,
}

impl Dense {
    /// Whether the matrix, and the smaller one that compaction builds beside it, are within bounds.
    pub(super) fn fits(nodes: usize, tuning: &Tuning) -> bool {
        Matrix::bytes(nodes) as f64 * (1.0 + tuning.compact_at.powi(2)) <= tuning.dense_memory as f64
    }

    /// What searches that add this many rows in all would cost, in entries of a sparse search.
    pub(super) fn effort(nodes: usize, searches: f64, rows: f64) -> f64 {
        searches * nodes as f64 * 1.5 + rows * nodes.div_ceil(BLOCK_BITS) as f64 * 6.0
    }

    pub(super) fn new(
        nodes: Vec<DenseNode>,
        list: impl Fn(Slot, &mut Vec<Slot>) + Sync,
        friends: Friends,
        prices: Prices,
        tuning: Tuning,
    ) -> Self {
        let slots = nodes.len();
        let mut dense = Self {
            matrix: Matrix::new(slots, list),
            levels: Levels::new(slots),
            outer_levels: vec![HIGHEST; slots],
            degrees: vec![0; slots],
            screen: Screen::new(slots, prices),
            keys: nodes.iter().map(|node| node.key).collect(),
            friends,
            remaining: slots,
            prices,
            tuning,
            sums: Sums::default(),
            neighbours: Vec::new(),
            twins: Vec::new(),
            close: Vec::new(),
            costs: vec![None; slots],
        };
        for (slot, node) in (0..).zip(nodes) {
            dense.set_levels(slot, node.level, node.outer_level);
            dense.set_degree(slot, node.degree);
        }
        dense
    }

    #[inline(always)]
    fn set_levels(&mut self, slot: Slot, level: Level, outer: Level) {
        self.levels.set(slot, level);
        self.outer_levels[slot as usize] = outer;
        self.screen.set_outer_level(slot, outer);
    }

    #[inline(always)]
    fn set_degree(&mut self, slot: Slot, degree: u32) {
        self.degrees[slot as usize] = degree;
        self.screen.set_degree(slot, degree);
    }

    fn compact(&mut self, work: &mut Work) {
        let slots = self.keys.len();
        let live: Vec<Slot> = (0..slots as Slot).filter(|&slot| self.levels.of(slot) != HIGHEST).collect();
        let mut numbers = vec![0; slots];
        for (number, &slot) in live.iter().enumerate() {
            numbers[slot as usize] = number as Slot;
        }
        let node = |&slot: &Slot| DenseNode {
            level: self.levels.of(slot),
            outer_level: self.outer_levels[slot as usize],
            key: self.keys[slot as usize],
            degree: self.degrees[slot as usize],
        };
        let list = |number: Slot, neighbours: &mut Vec<Slot>| {
            push_columns(self.matrix.row(live[number as usize]).iter().copied(), neighbours);
            neighbours.iter_mut().for_each(|slot| *slot = numbers[*slot as usize]);
        };
        work.compactions += 1;
        let friends = std::mem::take(&mut self.friends).renumbered(&live, &numbers);
        *self = Self::new(live.iter().map(node).collect(), list, friends, self.prices, self.tuning);
    }

    #[inline(always)]
    fn named(&self, slot: Slot) -> (Key, Slot) {
        (self.keys[slot as usize], slot)
    }

    #[inline(always)]
    fn find_best(&mut self, work: &mut Work, control: &Control) -> Result<Pair> {
        let mut slot = self.levels.lowest(&self.keys);
        loop {
            control.check()?;
            let found = if self.outer_levels[slot as usize] > self.levels.of(slot) {
                self.search_friends(slot, work)
            } else {
                self.search_all(slot, work)
            };
            let searched = std::mem::replace(&mut slot, self.levels.lowest(&self.keys));
            if let Some(pair) = found.filter(|_| slot == searched) {
                return Ok(pair);
            }
        }
    }
}

impl Phase for Dense {
    fn best_pair(&mut self, work: &mut Work, control: &Control) -> Result<Pair> {
        if (self.remaining as f64) < self.keys.len() as f64 * self.tuning.compact_at {
            self.compact(work);
        }
        self.tuning.vectors.run(
            #[inline(always)]
            || self.find_best(work, control),
        )
    }

    fn merge(&mut self, pair: Pair, key: Key, work: &mut Work) -> Overlap {
        work.dense_merges += 1;
        self.remaining -= 1;
        self.tuning.vectors.run(
            #[inline(always)]
            || self.merge_slots(pair, key),
        )
    }
}
