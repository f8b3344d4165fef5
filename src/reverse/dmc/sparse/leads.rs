//! The nodes that stand for their hub classes among the [far](super::far) pairs, column by column so
//! that every pass over them is vectorised.
//!
//! A pair is *owned* by its node of lower degree and key. Low nodes come and go fastest, and this way
//! their going leaves no other lead out of date.
//!
//! **Invariant.** The pair that a lead names is no later than any that it owns. It may no longer exist.

use multiversion::multiversion;

use super::hubs::Mask;
use super::network::Network;
use crate::model::dmc::ties::Key;
use crate::reverse::dmc::level::{HIGHEST, Pair, Prices, Slot};
use crate::reverse::dmc::node::{Node, RUNNER_UP, WAITING};
use crate::reverse::dmc::work::Work;

#[derive(Default)]
pub(super) struct Leads {
    slots: Vec<Slot>,
    keys: Vec<Key>,
    degrees: Vec<u32>,
    /// The halves of each lead's hub mask.
    hubs: [Vec<u64>; 2],
    is_proven: Vec<bool>,
    /// The pair that each lead names; a cost of `HIGHEST` for none.
    costs: Vec<i64>,
    partner_keys: Vec<Key>,
    partner_slots: Vec<Slot>,
    /// Scratch: the costs of one lead's pairs.
    row: Vec<i64>,
}

impl Leads {
    #[inline(always)]
    pub(super) fn add(&mut self, slot: Slot, network: &mut Network, work: &mut Work) {
        let lead = self.slots.len();
        let node = &mut network.nodes[slot as usize];
        node.place = lead as u32;
        let (key, degree, hubs) = (node.key, node.degree, network.hubs.mask(node.class));
        self.slots.push(slot);
        self.keys.push(key);
        self.degrees.push(degree);
        self.hubs[0].push(hubs as u64);
        self.hubs[1].push((hubs >> (Mask::BITS / 2)) as u64);
        self.is_proven.push(false);
        self.costs.push(HIGHEST);
        self.partner_keys.push(key);
        self.partner_slots.push(slot);

        self.fill_row(lead, &network.prices, work);
        offer_row_to_owners(self, lead);
        self.name_best_of_row(lead, network, work);
    }

    pub(super) fn remove(&mut self, slot: Slot, nodes: &mut [Node]) {
        let lead = nodes[slot as usize].place as usize;
        nodes[self.slots[self.slots.len() - 1] as usize].place = lead as u32;
        nodes[slot as usize].place = WAITING;
        self.slots.swap_remove(lead);
        self.keys.swap_remove(lead);
        self.degrees.swap_remove(lead);
        self.hubs.iter_mut().for_each(|half| _ = half.swap_remove(lead));
        self.is_proven.swap_remove(lead);
        self.costs.swap_remove(lead);
        self.partner_keys.swap_remove(lead);
        self.partner_slots.swap_remove(lead);
    }

    /// From now on this node's pairs with other proven leads are priced exactly.
    pub(super) fn prove(&mut self, node: &Node) {
        self.is_proven[node.place as usize] = true;
    }

    /// The best pair of leads, or [`Pair::NONE`].
    #[inline(always)]
    pub(super) fn best(&mut self, network: &mut Network, work: &mut Work) -> Pair {
        loop {
            let Some((owner, best)) = best_named(self) else { return Pair::NONE };
            let partner = &network.nodes[self.partner_slots[owner] as usize];
            if partner.place < RUNNER_UP
                && partner.key == self.partner_keys[owner]
                && self.cost(owner, partner.place as usize, network, work) == best.cost
            {
                return best;
            }
            self.fill_row(owner, &network.prices, work);
            self.name_best_of_row(owner, network, work);
        }
    }

    fn cost(&self, x: usize, y: usize, network: &mut Network, work: &mut Work) -> i64 {
        if self.is_proven[x] && self.is_proven[y] {
            return network.dearest_cost(self.slots[x], self.slots[y], work);
        }
        let shared = self.hubs.iter().map(|half| (half[x] & half[y]).count_ones()).sum();
        network.prices.cost(self.degrees[x] + self.degrees[y], shared, false)
    }

    /// Sets `row` to the rough costs of a lead's pairs.
    #[inline(always)]
    fn fill_row(&mut self, lead: usize, prices: &Prices, work: &mut Work) {
        work.sparse.far_pairs += self.slots.len() as u64;
        self.row.resize(self.slots.len(), 0);
        price_row(self, lead, prices);
    }

    #[inline(always)]
    fn name_best_of_row(&mut self, lead: usize, network: &mut Network, work: &mut Work) {
        loop {
            let best = best_owned_in_row(self, lead);
            self.costs[lead] = best.map_or(HIGHEST, |partner| self.row[partner]);
            let Some(partner) = best else { return };
            let (cost, key) = (self.row[partner], self.keys[partner]);
            (self.partner_keys[lead], self.partner_slots[lead]) = (key, self.slots[partner]);
            self.row[partner] = self.cost(lead, partner, network, work);
            if self.row[partner] == cost {
                return;
            }
        }
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn price_row(leads: &mut Leads, lead: usize, prices: &Prices) {
    let [low, high] = &leads.hubs;
    let (degree, own_low, own_high) = (leads.degrees[lead], low[lead], high[lead]);
    for (((cost, &other), &low), &high) in leads.row.iter_mut().zip(&leads.degrees).zip(low).zip(high) {
        *cost = prices.cost(degree + other, (low & own_low).count_ones() + (high & own_high).count_ones(), false);
    }
}

/// Lets the owners of the pairs of `last`, whose row is filled, name those that beat what they have.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn offer_row_to_owners(leads: &mut Leads, last: usize) {
    let (degree, key, slot) = (leads.degrees[last], leads.keys[last], leads.slots[last]);
    let (row, keys, degrees) = (&leads.row[..last], &leads.keys[..last], &leads.degrees[..last]);
    let (costs, partner_keys) = (&mut leads.costs[..last], &mut leads.partner_keys[..last]);
    let partner_slots = &mut leads.partner_slots[..last];
    for other in 0..last {
        let is_owner = precedes((degrees[other], keys[other]), (degree, key));
        if is_owner & precedes((row[other], key), (costs[other], partner_keys[other])) {
            (costs[other], partner_keys[other], partner_slots[other]) = (row[other], key, slot);
        }
    }
}

/// The partner in the best pair that `lead`, whose row is filled, owns.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn best_owned_in_row(leads: &mut Leads, lead: usize) -> Option<usize> {
    let (own, mut least) = ((leads.degrees[lead], leads.keys[lead]), HIGHEST);
    for ((cost, &degree), &key) in leads.row.iter_mut().zip(&leads.degrees).zip(&leads.keys) {
        *cost = if precedes(own, (degree, key)) { *cost } else { HIGHEST };
        least = least.min(*cost);
    }
    if least == HIGHEST {
        return None;
    }
    let key = least_key_at(least, &leads.row, leads.keys.iter().copied());
    leads.keys.iter().position(|&other| other == key)
}

/// The best of the pairs that leads name, and its owner.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn best_named(leads: &Leads) -> Option<(usize, Pair)> {
    let mut cost = HIGHEST;
    for &other in &leads.costs {
        cost = cost.min(other);
    }
    if cost == HIGHEST {
        return None;
    }
    let earlier_keys = || leads.keys.iter().zip(&leads.partner_keys).map(|(&own, &partner)| own.min(partner));
    let earliest = least_key_at(cost, &leads.costs, earlier_keys());
    let named = |lead: usize| {
        let partner = (leads.partner_keys[lead], leads.partner_slots[lead]);
        (lead, Pair::new(cost, (leads.keys[lead], leads.slots[lead]), partner))
    };
    let tied = earlier_keys().enumerate().filter(|&(lead, key)| key == earliest && leads.costs[lead] == cost);
    tied.map(|(lead, _)| named(lead)).min_by_key(|&(_, pair)| pair)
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
