//! Merges two nodes, and lowers the levels of their neighbours by what their pairs can have gained.

use super::Dense;
use super::matrix::{contains, flip, push_columns};
use crate::model::dmc::Overlap;
use crate::model::dmc::ties::Key;
use crate::reverse::dmc::level::{HIGHEST, Level, Pair, Slot, UNKNOWN};

impl Dense {
    #[inline(always)]
    pub(super) fn merge_slots(&mut self, pair: Pair, key: Key) -> Overlap {
        let [heir, dead] = pair.slots;
        let adjacent = contains(self.matrix.row(heir), dead);
        if adjacent {
            flip(self.matrix.row_mut(heir), dead);
            flip(self.matrix.row_mut(dead), heir);
        }
        let side = |select: fn(u64, u64) -> u64| {
            let (mut side, blocks) = (Vec::new(), self.matrix.row(heir).iter().zip(self.matrix.row(dead)));
            push_columns(blocks.map(|(x, &y)| x.zip(y, select)), &mut side);
            side
        };
        let (common, of_heir, of_dead) = (side(|x, y| x & y), side(|x, y| x & !y), side(|x, y| y & !x));

        for &slot in &common {
            flip(self.matrix.row_mut(slot), dead);
            self.set_degree(slot, self.degrees[slot as usize] - 1);
            self.lower(slot, self.prices.common_drop());
        }
        for &slot in &of_dead {
            flip(self.matrix.row_mut(slot), dead);
            flip(self.matrix.row_mut(slot), heir);
            flip(self.matrix.row_mut(heir), slot);
        }
        let drop = self.prices.cross_drop();
        let strain = |side: &[Slot]| -> f32 {
            side.iter().map(|&slot| self.prices.strain(self.levels.of(slot), pair.cost)).sum()
        };
        for &slot in if strain(&of_heir) < strain(&of_dead) { &of_heir } else { &of_dead } {
            self.lower(slot, drop);
        }

        let overlap =
            Overlap { common: common.len() as u32, unshared: (of_heir.len() + of_dead.len()) as u32, adjacent };
        self.friends.retain(heir, |_| false);
        self.friends.retain(dead, |_| false);
        self.levels.set(dead, HIGHEST);
        self.screen.vacate(dead);
        self.keys[heir as usize] = key;
        self.set_levels(heir, UNKNOWN, UNKNOWN);
        self.set_degree(heir, overlap.common + overlap.unshared);
        overlap
    }

    #[inline(always)]
    fn lower(&mut self, slot: Slot, drop: Level) {
        self.set_levels(slot, self.levels.of(slot) - drop, self.outer_levels[slot as usize] - drop);
    }
}
