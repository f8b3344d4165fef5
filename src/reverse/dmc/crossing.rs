//! Restores the levels of the pairs that *cross* a merge.
//!
//! A neighbour of one merged node and a neighbour of only the other now share the survivor, so their
//! pair has gained. Lowering one whole side pays for that unseen, but nearly every such pair had room
//! to spare, and each lowered node is searched the sooner. So where searches are long, only the nodes that
//! can afford it are lowered, and the pairs among the rest are counted exactly.

use super::lanes::{LANES, Lanes};
use super::level::{HIGHEST, Level, Prices, Slot};
use super::phase::{Lately, Phase};
use super::raising::cap_levels;
use super::sides::Sides;
use super::work::CrossingWork;

/// The effort of counting any pairs at all.
const SETTING_UP: f32 = 400.0;

/// Kept to reuse its memory.
#[derive(Default)]
pub(super) struct Crossing {
    /// The nodes of each side that keep their levels, unless a count says otherwise.
    spared: [Rows; 2],
    /// Made when first needed, and empty between uses.
    lanes: Option<Lanes>,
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
        self.lanes = None;
    }

    pub(super) fn note_death(&mut self, slot: Slot) {
        if let Some(lanes) = &mut self.lanes {
            lanes.note_death(slot);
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
        // The effort of lowering each side, and that of doing with each node whichever is cheaper.
        let (mut lowering, mut at_best) = ([0.0; 2], SETTING_UP);
        let passes = (sides[0].len().min(sides[1].len()) / (2 * LANES) + 1) as f32;
        for (side, slots) in sides.into_iter().enumerate() {
            self.spared[side].slots.clear();
            for &slot in slots {
                let node = &phase.nodes()[slot as usize];
                let to_lower = prices.strain(node.outer_level(), lately.going_cost) * lately.search_effort;
                let to_count = phase.row_effort(node.degree) * passes;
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
        let lanes = self.lanes.get_or_insert_with(|| Lanes::new(phase.nodes()));
        let [x, y] = &self.spared;
        let (few, many) = if x.slots.len() < y.slots.len() { (x, y) } else { (y, x) };
        work.rows += (few.slots.len() + many.slots.len()) as u64;
        work.entries += (few.neighbours.len() + few.slots.len().div_ceil(LANES) * many.neighbours.len()) as u64;

        for (first, slots) in (0..).step_by(LANES).zip(few.slots.chunks(LANES)) {
            let mut slacks = [HIGHEST; LANES];
            for (lane, &slot) in slots.iter().enumerate() {
                slacks[lane] = phase.nodes()[slot as usize].slack(prices);
                lanes.fill(lane, few.of(first + lane));
            }
            for (index, &other) in many.slots.iter().enumerate() {
                let (commons, links) = (lanes.count(many.of(index)), lanes.holding(other));
                let partner = phase.nodes()[other as usize];
                for (lane, &slot) in slots.iter().enumerate() {
                    let (common, adjacent) = (commons[lane], links >> lane & 1 == 1);
                    if slacks[lane] + partner.slack(prices) < 2 * prices.gains(common, adjacent) {
                        work.tight_pairs += 1;
                        let degrees = phase.nodes()[slot as usize].degree + partner.degree;
                        make_room(phase, [slot, other], prices.cost(degrees, common, adjacent));
                        slacks[lane] = phase.nodes()[slot as usize].slack(prices);
                    }
                }
            }
            lanes.clear(&few.neighbours[few.bounds[first]..few.bounds[first + slots.len()]]);
        }
    }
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
