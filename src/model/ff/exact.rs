//! The exact likelihood: a sum over every fire that burns the whole neighbourhood and no more.
//!
//! Members burn in the order in which they were lit. So all fires that have lit the same members in
//! the same order have one queue of passes, and differ only in how far along it they are. The sum
//! goes through the orders, and carries a chance for each place in the queue.

use super::neighbourhood::Neighbourhood;
use super::weight::{Both, Weight};
use crate::base::machine::set_bits;

/// A set of members is one byte.
pub(super) const MOST_MEMBERS: usize = 8;
const MOST_PASSES: usize = 2 * MOST_MEMBERS;
const ZERO: Both = Both(0.0, 0.0);

/// One pass of one member.
#[derive(Clone, Copy, Default)]
struct Pass {
    row: u8,
    /// The chance of lighting a given member next, by the number of members that it could light.
    lights: [Both; MOST_MEMBERS],
    /// The chance of ending instead, by the same number.
    ends: [Both; MOST_MEMBERS],
    /// For each member, 1 if it is in `row` and else 0. Multiplying beats a branch that cannot be predicted.
    reaches: [Both; MOST_MEMBERS],
}

/// The passes of the lit members, in order.
#[derive(Clone, Copy, Default)]
struct Queue {
    /// Four bits for each pass's index, the first lowest.
    passes: u64,
    len: usize,
}

#[derive(Clone, Default)]
pub(super) struct Exact {
    burns: Vec<f64>,
    len: usize,
    /// Pass `p` of member `m` is at `2 * m + p`.
    passes: [Pass; MOST_PASSES],
    /// For each member, the chance that all its passes end with no member left to light.
    idles: [Both; MOST_MEMBERS],
}

impl Exact {
    pub(super) fn new(burns: Vec<f64>) -> Self {
        Self { burns, ..Self::default() }
    }

    pub(super) fn load(&mut self, around: &Neighbourhood) {
        self.len = around.len();
        for member in 0..self.len {
            self.idles[member] = Both::same(1.0);
            for (pass, &burn) in self.burns.iter().enumerate() {
                let (outside, entry) = (around.outside(pass, member), &mut self.passes[2 * member + pass]);
                entry.row = around.mask(pass, member) as u8;
                entry.reaches = [ZERO; MOST_MEMBERS];
                entry.ends[0] = outside.chance_of_stopping(burn);
                self.idles[member] = self.idles[member] * entry.ends[0];
                for (open, other) in (1..).zip(set_bits(entry.row.into())) {
                    entry.reaches[other] = Both::same(1.0);
                    entry.lights[open] = Both::same(burn) / (outside + Both::same(open as f64));
                    entry.ends[open] = Both::same(1.0 - burn);
                }
            }
        }
    }

    pub(super) fn likelihood(&self, anchor: usize) -> Weight {
        let unburnt = (u8::MAX >> (MOST_MEMBERS - self.len)) ^ 1 << anchor;
        let queue = self.after_lighting(Queue::default(), anchor);
        let at_start = |place| Both::same(if place == 0 { 1.0 } else { 0.0 });
        Weight::new(match unburnt {
            0 => self.idles[anchor],
            _ if unburnt.is_power_of_two() => self.lights_last(queue, unburnt, |place, _| at_start(place)),
            _ => self.branches(queue, unburnt, &std::array::from_fn(at_start), None),
        })
    }

    #[inline(always)]
    fn after_lighting(&self, queue: Queue, member: usize) -> Queue {
        let first = 2 * member as u64;
        let added = if self.burns.len() == 1 { first } else { first | (first + 1) << 4 };
        Queue { passes: queue.passes | added << (4 * queue.len), len: queue.len + self.burns.len() }
    }

    #[inline(always)]
    fn passes_in(&self, queue: Queue) -> impl Iterator<Item = (usize, &Pass)> {
        (0..queue.len.min(MOST_PASSES))
            .map(move |place| (place, &self.passes[(queue.passes >> (4 * place)) as usize % MOST_PASSES]))
    }

    /// The chance of the fires that go on to light all of two or more `unburnt` members. Those at
    /// each place in the queue have the chance `before`, if that pass could light the `latest` member.
    fn branches(&self, queue: Queue, unburnt: u8, before: &[Both; MOST_PASSES], latest: Option<usize>) -> Both {
        let (mut here, mut within_reach) = (ZERO, 0);
        let mut lighting = [ZERO; MOST_PASSES];
        for (place, pass) in self.passes_in(queue) {
            let open = (pass.row & unburnt).count_ones() as usize % MOST_MEMBERS;
            here = here + latest.map_or(before[place], |latest| before[place] * pass.reaches[latest % MOST_MEMBERS]);
            lighting[place] = here * pass.lights[open];
            here = here * pass.ends[open];
            within_reach |= pass.row;
        }
        let mut chance = ZERO;
        for lit in set_bits((within_reach & unburnt).into()) {
            let (queue, unburnt) = (self.after_lighting(queue, lit), unburnt ^ 1 << lit);
            chance = chance
                + if unburnt.is_power_of_two() {
                    self.lights_last(queue, unburnt, |place, pass| lighting[place] * pass.reaches[lit % MOST_MEMBERS])
                } else {
                    self.branches(queue, unburnt, &lighting, Some(lit))
                };
        }
        chance
    }

    /// The same for one unburnt member. `at` gives the chance of the fires at a place in the queue.
    #[inline(always)]
    fn lights_last(&self, queue: Queue, unburnt: u8, at: impl Fn(usize, &Pass) -> Both) -> Both {
        let last = unburnt.trailing_zeros() as usize % MOST_MEMBERS;
        let (mut not_yet, mut all_lit) = (ZERO, ZERO);
        for (place, pass) in self.passes_in(queue) {
            let open = usize::from(pass.row >> last & 1);
            not_yet = not_yet + at(place, pass);
            all_lit = (all_lit + not_yet * pass.lights[open]) * pass.ends[0];
            not_yet = not_yet * pass.ends[open];
        }
        all_lit * self.idles[last]
    }
}
