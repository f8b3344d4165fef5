//! Restores the levels of the pairs that *cross* a merge.
//!
//! A neighbour of one merged node and a neighbour of only the other now share the survivor, so their
//! pair has gained. Lowering one whole side pays for that unseen, but nearly every such pair had room
//! to spare, and each lowered node is searched the sooner. So where searches are long, only the nodes that
//! can afford it are lowered, and the pairs among the rest are counted exactly.

use multiversion::multiversion;

use super::level::{HIGHEST, Level, Prices, Slot};
use super::phase::{Lately, Phase};
use super::raising::cap_levels;
use super::sides::Sides;
use super::work::CrossingWork;
use crate::base::machine::{for_each_loaded_early, huge_vec};

/// The nodes of one side whose pairs are counted at once, each in a bit of a mask.
const LANES: usize = 63;

/// The mask of a dead slot, which takes no lane.
const DEAD: u64 = 1 << LANES;

/// The effort of counting any pairs at all.
const SETTING_UP: f32 = 400.0;

/// Kept to reuse its memory.
#[derive(Default)]
pub(super) struct Crossing {
    /// The nodes of each side that keep their levels, unless a count says otherwise.
    spared: [Rows; 2],
    /// By slot, the lanes whose nodes are its neighbours. All 0 or `DEAD` between uses.
    masks: Vec<u64>,
}

/// Some nodes, with their neighbours.
#[derive(Default)]
struct Rows {
    slots: Vec<Slot>,
    /// Where each node's neighbours start, and then where the last one's end.
    bounds: Vec<usize>,
    neighbours: Vec<Slot>,
}

impl Rows {
    fn fetch(&mut self, phase: &impl Phase) {
        self.neighbours.clear();
        self.bounds.clear();
        self.bounds.push(0);
        phase.push_rows(&self.slots, &mut self.neighbours, &mut self.bounds);
    }

    fn of(&self, index: usize) -> &[Slot] {
        &self.neighbours[self.bounds[index]..self.bounds[index + 1]]
    }
}

impl Crossing {
    /// To be called when the slots have been renumbered.
    pub(super) fn forget_slots(&mut self) {
        self.masks = Vec::new();
    }

    pub(super) fn note_death(&mut self, slot: Slot) {
        if let Some(mask) = self.masks.get_mut(slot as usize) {
            *mask = DEAD;
        }
    }

    /// To be called after the merge. Levels must have covered the crossing pairs before it.
    #[inline(always)]
    pub(super) fn restore(
        &mut self,
        phase: &mut impl Phase,
        sides: &Sides,
        prices: &Prices,
        lately: &Lately,
        work: &mut CrossingWork,
    ) {
        let sides = [&sides.of_heir, &sides.of_dead];
        if prices.cross_drop() == 0 || sides.iter().any(|side| side.is_empty()) {
            return;
        }
        let (mut lowering, mut at_best) = ([0.0; 2], SETTING_UP);
        let passes = (sides[0].len().min(sides[1].len()) / (2 * LANES) + 1) as f32;
        let efforts = |phase: &_, slot: Slot| {
            let node = &Phase::nodes(phase)[slot as usize];
            let searches = prices.strain(node.outer_level(), lately.going_cost);
            (searches * lately.search_effort, Phase::row_effort(phase, node.degree) * passes)
        };
        for (side, slots) in sides.into_iter().enumerate() {
            self.spared[side].slots.clear();
            for &slot in slots {
                let (to_lower, to_count) = efforts(phase, slot);
                lowering[side] += to_lower;
                at_best += to_lower.min(to_count);
                if to_count < to_lower {
                    self.spared[side].slots.push(slot);
                }
            }
        }
        if lowering[0].min(lowering[1]) <= at_best {
            let side = sides[usize::from(lowering[1] <= lowering[0])];
            return side.iter().for_each(|&slot| phase.lower(slot, prices.cross_drop()));
        }
        for (side, spared) in sides.into_iter().zip(&self.spared) {
            let mut spared = spared.slots.iter().peekable();
            for &slot in side.iter().filter(|&slot| spared.next_if_eq(&slot).is_none()) {
                phase.lower(slot, prices.cross_drop());
            }
        }
        self.count_spared(phase, prices, work);
    }

    fn count_spared(&mut self, phase: &mut impl Phase, prices: &Prices, work: &mut CrossingWork) {
        self.spared.iter_mut().for_each(|rows| rows.fetch(phase));
        if self.masks.is_empty() {
            self.masks = huge_vec(phase.nodes().len());
            self.masks.extend(phase.nodes().iter().map(|node| if node.is_alive() { 0 } else { DEAD }));
        }
        let [x, y] = &self.spared;
        let (few, many) = if x.slots.len() < y.slots.len() { (x, y) } else { (y, x) };
        let masks = self.masks.as_mut_slice();
        work.rows += (few.slots.len() + many.slots.len()) as u64;
        work.entries += (few.neighbours.len() + few.slots.len().div_ceil(LANES) * many.neighbours.len()) as u64;

        for (first, lanes) in (0..).step_by(LANES).zip(few.slots.chunks(LANES)) {
            let slack = |phase: &_, slot: Slot| Phase::nodes(phase)[slot as usize].slack(prices);
            let mut slacks = [HIGHEST; LANES];
            for (lane, &slot) in lanes.iter().enumerate() {
                slacks[lane] = slack(phase, slot);
                for_each_loaded_early(few.of(first + lane), |neighbour| {
                    let mask = &mut masks[neighbour as usize];
                    *mask |= u64::from(*mask < DEAD) << lane;
                });
            }
            for (index, &other) in many.slots.iter().enumerate() {
                let (commons, links) = (count_lanes(masks, many.of(index)), masks[other as usize]);
                let of_other = slack(phase, other);
                for (lane, &slot) in lanes.iter().enumerate() {
                    let (common, adjacent) = (commons[lane], links >> lane & 1 == 1);
                    if slacks[lane] + of_other < 2 * prices.gains(common, adjacent) {
                        work.tight_pairs += 1;
                        let nodes = phase.nodes();
                        let degrees = nodes[slot as usize].degree + nodes[other as usize].degree;
                        make_room(phase, [slot, other], prices.cost(degrees, common, adjacent));
                        slacks[lane] = slack(phase, slot);
                    }
                }
            }
            let used = &few.neighbours[few.bounds[first]..few.bounds[first + lanes.len()]];
            for_each_loaded_early(used, |neighbour| masks[neighbour as usize] &= DEAD);
        }
    }
}

/// For each lane, the number of `slots` whose masks have it.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn count_lanes(masks: &[u64], slots: &[Slot]) -> [u32; 64] {
    const LOW_BITS: u64 = u64::from_le_bytes([1; 8]);
    let mut totals = [0; 64];
    for some in slots.chunks(u8::MAX.into()) {
        // Byte `j` of sum `i` counts lane `8 j + i`.
        let mut sums = [0; 8];
        let mut add = |mask: u64, place: u32| {
            for (bit, sum) in sums.iter_mut().enumerate() {
                *sum += (mask >> bit & LOW_BITS) << place;
            }
        };
        // Carry-save adders leave one mask to be spread for each four.
        let add3 = |x: u64, y: u64, z: u64| (x ^ y ^ z, x & y | (x ^ y) & z);
        let (mut ones, mut twos, (fours, rest)) = (0, 0, some.as_chunks::<4>());
        for &[a, b, c, d] in fours {
            let (sum, first) = add3(ones, masks[a as usize], masks[b as usize]);
            let (sum, second) = add3(sum, masks[c as usize], masks[d as usize]);
            let carry;
            (ones, (twos, carry)) = (sum, add3(twos, first, second));
            add(carry, 2);
        }
        rest.iter().for_each(|&slot| add(masks[slot as usize], 0));
        add(ones, 0);
        add(twos, 1);
        for (byte, totals) in totals.as_chunks_mut::<8>().0.iter_mut().enumerate() {
            for (total, sum) in totals.iter_mut().zip(sums) {
                *total += (sum >> (8 * byte)) as u32 & 0xff;
            }
        }
    }
    totals
}

/// Lowers the levels of a pair as far as its `cost` demands, the higher ones first.
fn make_room(phase: &mut impl Phase, pair: [Slot; 2], cost: i64) {
    let [x, y] = pair.map(|slot| phase.nodes()[slot as usize]);
    let caps = |x: Level, y: Level| [(2 * cost - y).max(cost), (2 * cost - x).max(cost)];
    let are_friends = phase.friends().of(pair[0]).contains(&pair[1]);
    let (levels, outers) =
        (caps(x.level, y.level), if are_friends { [HIGHEST; 2] } else { caps(x.outer_level(), y.outer_level()) });
    (0..2).for_each(|end| cap_levels(phase, pair[end], levels[end], outers[end]));
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn lanes_are_counted_as_one_by_one() {
        let random = &mut crate::base::random::stream(0, "test");
        let masks: Vec<u64> = (0..50).map(|_| random.random::<u64>() | 0b101).collect();
        for length in (0..10).chain(250..260).chain([1000]) {
            let slots: Vec<Slot> = (0..length).map(|_| random.random_range(0..50)).collect();
            let plain = |lane| slots.iter().filter(|&&slot| masks[slot as usize] >> lane & 1 == 1).count() as u32;
            assert_eq!(count_lanes(&masks, &slots), std::array::from_fn(plain));
        }
    }
}
