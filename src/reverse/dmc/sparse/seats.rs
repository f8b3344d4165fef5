//! The nodes that stand for their hub classes among the [far](super::far) pairs, column by column so
//! that every pass over them is vectorised.
//!
//! A pair is *owned* by its node of lower degree and key. Low nodes come and go fastest, and this way
//! their going leaves no other seat out of date.
//!
//! **Invariant.** The pair that a seat names is no later than any that it owns. It may no longer exist.

use super::hubs::Mask;
use super::node::{NO_SEAT, Node, UNDERSTUDY};
use super::shape::Shape;
use crate::model::dmc::ties::Key;
use crate::reverse::dmc::Work;
use crate::reverse::dmc::level::{HIGHEST, Pair, Prices, Slot};

#[derive(Default)]
pub(super) struct Seats {
    slots: Vec<Slot>,
    keys: Vec<Key>,
    degrees: Vec<u32>,
    /// The halves of each seat's hub mask.
    hubs: [Vec<u64>; 2],
    is_proven: Vec<bool>,
    /// The pair that each seat names; a cost of `HIGHEST` for none.
    costs: Vec<i64>,
    partner_keys: Vec<Key>,
    partner_slots: Vec<Slot>,
    /// Scratch: the costs of one seat's pairs.
    row: Vec<i64>,
}

impl Seats {
    #[inline(always)]
    pub(super) fn add(&mut self, slot: Slot, shape: &mut Shape, work: &mut Work) {
        let seat = self.slots.len();
        let node = &mut shape.nodes[slot as usize];
        node.seat = seat as u32;
        let (key, degree, hubs) = (node.key, node.degree, shape.hubs.mask(node.class));
        self.slots.push(slot);
        self.keys.push(key);
        self.degrees.push(degree);
        self.hubs[0].push(hubs as u64);
        self.hubs[1].push((hubs >> (Mask::BITS / 2)) as u64);
        self.is_proven.push(false);
        self.costs.push(HIGHEST);
        self.partner_keys.push(key);
        self.partner_slots.push(slot);

        self.fill_row(seat, &shape.prices, work);
        let (row, keys, degrees) = (&self.row[..seat], &self.keys[..seat], &self.degrees[..seat]);
        let (costs, partner_keys) = (&mut self.costs[..seat], &mut self.partner_keys[..seat]);
        let partner_slots = &mut self.partner_slots[..seat];
        for other in 0..seat {
            let is_owner = precedes((degrees[other], keys[other]), (degree, key));
            if is_owner & precedes((row[other], key), (costs[other], partner_keys[other])) {
                (costs[other], partner_keys[other], partner_slots[other]) = (row[other], key, slot);
            }
        }
        self.name_best_of_row(seat, shape, work);
    }

    pub(super) fn remove(&mut self, slot: Slot, nodes: &mut [Node]) {
        let seat = nodes[slot as usize].seat as usize;
        nodes[self.slots[self.slots.len() - 1] as usize].seat = seat as u32;
        nodes[slot as usize].seat = NO_SEAT;
        self.slots.swap_remove(seat);
        self.keys.swap_remove(seat);
        self.degrees.swap_remove(seat);
        self.hubs.iter_mut().for_each(|half| _ = half.swap_remove(seat));
        self.is_proven.swap_remove(seat);
        self.costs.swap_remove(seat);
        self.partner_keys.swap_remove(seat);
        self.partner_slots.swap_remove(seat);
    }

    /// From now on this node's pairs with other proven seats are priced exactly.
    pub(super) fn prove(&mut self, node: &Node) {
        self.is_proven[node.seat as usize] = true;
    }

    /// The best pair of seats, or [`Pair::NONE`].
    #[inline(always)]
    pub(super) fn best(&mut self, shape: &mut Shape, work: &mut Work) -> Pair {
        loop {
            let cost = self.costs.iter().fold(HIGHEST, |least, &cost| least.min(cost));
            if cost == HIGHEST {
                return Pair::NONE;
            }
            let (mut owner, mut best) = (0, Pair::NONE);
            let earlier_keys = || self.keys.iter().zip(&self.partner_keys).map(|(&own, &partner)| own.min(partner));
            let earliest = least_key_at(cost, &self.costs, earlier_keys());
            for (seat, _) in
                earlier_keys().enumerate().filter(|&(seat, key)| key == earliest && self.costs[seat] == cost)
            {
                let pair = Pair::new(
                    cost,
                    (self.keys[seat], self.slots[seat]),
                    (self.partner_keys[seat], self.partner_slots[seat]),
                );
                if pair < best {
                    (owner, best) = (seat, pair);
                }
            }
            let partner = &shape.nodes[self.partner_slots[owner] as usize];
            if partner.seat < UNDERSTUDY
                && partner.key == self.partner_keys[owner]
                && self.cost(owner, partner.seat as usize, shape, work) == cost
            {
                return best;
            }
            self.fill_row(owner, &shape.prices, work);
            self.name_best_of_row(owner, shape, work);
        }
    }

    fn cost(&self, x: usize, y: usize, shape: &mut Shape, work: &mut Work) -> i64 {
        if self.is_proven[x] && self.is_proven[y] {
            return shape.dearest_cost(self.slots[x], self.slots[y], work);
        }
        let shared = self.hubs.iter().map(|half| (half[x] & half[y]).count_ones()).sum();
        shape.prices.cost(self.degrees[x] + self.degrees[y], shared, false)
    }

    /// Sets `row` to the rough costs of a seat's pairs.
    #[inline(always)]
    fn fill_row(&mut self, seat: usize, prices: &Prices, work: &mut Work) {
        let [low, high] = &self.hubs;
        let (degree, own_low, own_high) = (self.degrees[seat], low[seat], high[seat]);
        work.far_pairs += self.slots.len() as u64;
        self.row.resize(self.slots.len(), 0);
        for (((cost, &other), &low), &high) in self.row.iter_mut().zip(&self.degrees).zip(low).zip(high) {
            *cost = prices.cost(degree + other, (low & own_low).count_ones() + (high & own_high).count_ones(), false);
        }
    }

    #[inline(always)]
    fn name_best_of_row(&mut self, seat: usize, shape: &mut Shape, work: &mut Work) {
        let own = (self.degrees[seat], self.keys[seat]);
        for ((cost, &degree), &key) in self.row.iter_mut().zip(&self.degrees).zip(&self.keys) {
            *cost = if precedes(own, (degree, key)) { *cost } else { HIGHEST };
        }
        loop {
            let cost = self.row.iter().fold(HIGHEST, |least, &cost| least.min(cost));
            self.costs[seat] = cost;
            if cost == HIGHEST {
                return;
            }
            let key = least_key_at(cost, &self.row, self.keys.iter().copied());
            let partner = self.keys.iter().position(|&other| other == key).expect("the key is a seat's");
            (self.partner_keys[seat], self.partner_slots[seat]) = (key, self.slots[partner]);
            self.row[partner] = self.cost(seat, partner, shape, work);
            if self.row[partner] == cost {
                return;
            }
        }
    }
}

/// `<` on pairs, without a branch.
#[inline(always)]
fn precedes<T: Ord>(x: (T, Key), y: (T, Key)) -> bool {
    (x.0 < y.0) | ((x.0 == y.0) & (x.1 < y.1))
}

#[inline(always)]
fn least_key_at(cost: i64, costs: &[i64], keys: impl Iterator<Item = Key>) -> Key {
    let mut least = Key::MAX;
    for (&other, key) in costs.iter().zip(keys) {
        least = least.min(if other == cost { key } else { Key::MAX });
    }
    least
}
