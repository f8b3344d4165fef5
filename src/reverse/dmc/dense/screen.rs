//! Prices all of a node's pairs roughly, in single precision, so that few need pricing exactly.
//!
//! The arrays follow the order in which [sums](super::sum) come out as bytes.

use super::matrix::BLOCK_BITS;
use super::sum::{Sums, column_at, position_of};
use crate::base::machine::lanes_passing;
use crate::reverse::dmc::level::{Level, Prices, Slot};

/// A rough figure takes some 30 roundings, each within 2^-24 of the dearest cost that there can be.
const ERROR_SHIFT: u32 = 18;

pub(super) struct Screen {
    /// Infinite for a vacant slot.
    degree_prices: Vec<f32>,
    outer_levels: Vec<f32>,
    /// The highest degree that any slot has had.
    most_degree: u32,
    prices: Prices,
    costs: Vec<f32>,
}

impl Screen {
    /// Every slot is vacant.
    pub(super) fn new(slots: usize, prices: Prices) -> Self {
        let filled = |value| vec![value; slots.next_multiple_of(BLOCK_BITS)];
        Self {
            degree_prices: filled(f32::INFINITY),
            outer_levels: filled(0.0),
            most_degree: 0,
            prices,
            costs: filled(0.0),
        }
    }

    #[inline(always)]
    pub(super) fn set_degree(&mut self, slot: Slot, degree: u32) {
        self.most_degree = self.most_degree.max(degree);
        self.degree_prices[position_of(slot)] = (self.prices.per_degree * i64::from(degree)) as f32;
    }

    #[inline(always)]
    pub(super) fn set_outer_level(&mut self, slot: Slot, outer: Level) {
        self.outer_levels[position_of(slot)] = outer as f32;
    }

    pub(super) fn vacate(&mut self, slot: Slot) {
        self.degree_prices[position_of(slot)] = f32::INFINITY;
    }

    /// Prices the pairs of `slot`, given its neighbours and the sums of their rows.
    #[inline(always)]
    pub(super) fn price(&mut self, slot: Slot, neighbours: &[Slot], sums: &Sums) {
        let own_price = self.prices.cost(neighbours.len() as u32, 0, false) as f32;
        let blocks =
            self.costs.as_chunks_mut::<BLOCK_BITS>().0.iter_mut().zip(self.degree_prices.as_chunks::<BLOCK_BITS>().0);
        for (block, (costs, degree_prices)) in blocks.enumerate() {
            let (mut gain, bytes) = (self.prices.per_common as f32, sums.bytes(block, 0));
            for lane in 0..BLOCK_BITS {
                costs[lane] = own_price + degree_prices[lane] - gain * f32::from(bytes[lane]);
            }
            for place in 1..sums.byte_count() {
                gain *= 256.0;
                let bytes = sums.bytes(block, place);
                for lane in 0..BLOCK_BITS {
                    costs[lane] -= gain * f32::from(bytes[lane]);
                }
            }
        }
        for &neighbour in neighbours {
            self.costs[position_of(neighbour)] -= self.prices.per_link as f32;
        }
        self.costs[position_of(slot)] = f32::INFINITY;
    }

    /// Chooses a *reach*: an outer level that all but about `friends` partners allow, and that is no
    /// lower than the least cost. Visits at least the partners that would have to give way to that.
    #[inline(always)]
    pub(super) fn visit_close(&self, friends: usize, mut visit: impl FnMut(Slot)) -> Level {
        let Prices { per_degree, base, per_common, per_link, .. } = self.prices;
        let dearest = (2 * per_degree + per_common.abs()) * i64::from(self.most_degree) + base + per_link.abs();
        let error = (dearest >> ERROR_SHIFT) + 1;

        // The least in each of 64 lanes: the k-th least of those is near the k-th least of all.
        let mut by_lane = [f32::INFINITY; 64];
        for (costs, outer_levels) in self.costs.as_chunks::<64>().0.iter().zip(self.outer_levels.as_chunks::<64>().0) {
            for lane in 0..64 {
                let allowed = greater(2.0 * costs[lane] - outer_levels[lane], costs[lane]);
                by_lane[lane] = lesser(by_lane[lane], allowed);
            }
        }
        let reach = (*by_lane.select_nth_unstable_by(friends, f32::total_cmp).1 as Level).min(dearest) + error;

        let limit = (reach + error) as f32;
        let vectors = self.costs.as_chunks::<32>().0.iter().zip(self.outer_levels.as_chunks::<32>().0);
        for (index, (costs, outer_levels)) in vectors.enumerate() {
            let is_close = |lane: usize| 2.0 * costs[lane] - outer_levels[lane] <= limit;
            for lane in lanes_passing::<32>(is_close) {
                visit(column_at(32 * index + lane));
            }
        }
        reach
    }
}

/// Unlike `f32::min`, one instruction. No NaN arises here.
#[inline(always)]
fn lesser(x: f32, y: f32) -> f32 {
    if x < y { x } else { y }
}

#[inline(always)]
fn greater(x: f32, y: f32) -> f32 {
    if x > y { x } else { y }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::super::matrix::{Matrix, common_count, contains};
    use super::*;
    use crate::model::Dmc;

    /// Nodes here share over 255 neighbours. Every partner is put exactly at the edge of the reach.
    #[test]
    fn no_partner_within_reach_is_lost_to_rounding() {
        const SLOTS: Slot = 700;
        let random = &mut crate::base::random::stream(0, "test");
        let list = |x: Slot| (0..SLOTS).filter(move |&y| x != y && (x * y + x + y) % 11 < 8);
        let matrix = Matrix::new(SLOTS as usize, |slot, neighbours| neighbours.extend(list(slot)));
        let degree = |slot| common_count(matrix.row(slot), matrix.row(slot));
        let mut sums = Sums::default();
        for slot in 0..40 {
            let model = Dmc { qmod: random.random_range(0.01..0.99), ..Dmc::default() };
            let (prices, row) = (Prices::new(model.costs()), matrix.row(slot));
            let cost = |y| prices.cost(degree(slot) + degree(y), common_count(row, matrix.row(y)), contains(row, y));
            let others = || (0..SLOTS).filter(|&other| other != slot);
            let neighbours: Vec<Slot> = list(slot).collect();
            sums.of_rows(&matrix, &neighbours);
            let mut screen = Screen::new(SLOTS as usize, prices);
            (0..SLOTS).for_each(|other| screen.set_degree(other, degree(other)));
            screen.price(slot, &neighbours, &sums);

            // With no friends the reach follows the least cost alone, whatever the levels beyond it.
            let cheapest = others().min_by_key(|&other| cost(other)).unwrap();
            screen.set_outer_level(cheapest, cost(cheapest));
            let reach = screen.visit_close(0, |_| ());
            others().filter(|&other| other != cheapest).for_each(|y| screen.set_outer_level(y, 2 * cost(y) - reach));
            let mut visited = Vec::new();
            assert_eq!(screen.visit_close(0, |other| visited.push(other)), reach);
            visited.sort_unstable();
            assert!(reach >= cost(cheapest) && visited.into_iter().eq(others()), "{model}");
            assert!(others().all(|other| sums.of_column(other) == common_count(row, matrix.row(other))));
        }
    }
}
