//! Restores the levels of the pairs that *cross* a merge.
//!
//! A neighbour of one merged node and a neighbour of only the other now share the survivor, so their
//! pair has gained. Lowering one whole side pays for that unseen, but nearly every such pair had room
//! to spare, and each lowered node is searched the sooner. So where searches are long, only the nodes that
//! can afford it are lowered, and the pairs among the rest are counted exactly.

use super::lanes::{LANES, Lanes, lanes_above};
use super::level::{HIGHEST, Prices, Slot, allowance};
use super::node::Node;
use super::phase::{Lately, Phase};
use super::raising::cap_levels;
use super::sides::Sides;
use super::work::CrossingWork;
use crate::base::machine::set_bits;

/// The effort of counting any pairs at all.
const SETTING_UP: f32 = 400.0;

/// Small enough for sums in 32 bits. A slack that is twice as far below 0 makes all of its pairs doubtful.
const MOST_COVERED: f64 = 5e8;

/// Kept to reuse its memory.
pub(super) struct Crossing {
    /// The nodes of each side that keep their levels, unless a count says otherwise.
    spared: [Rows; 2],
    stage: Stage,
    /// Made when first needed, and empty between uses.
    lanes: Option<Lanes>,
    prices: Prices,
}

/// Until it is `Done`, levels need not cover the pairs of spared nodes.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// With about the effort that counting will take.
    ToCount(f32),
    /// Some pairs were tight, and copies of their nodes have been lowered.
    ToLower,
    Done,
}

/// Some nodes, with their neighbours.
#[derive(Default)]
struct Rows {
    slots: Vec<Slot>,
    /// Copies, so that counting only reads the graph.
    nodes: Vec<Node>,
    /// Where each node's neighbours start, and then where the last one's end.
    bounds: Vec<usize>,
    neighbours: Vec<Slot>,
}

impl Rows {
    fn fetch(&mut self, phase: &impl Phase) {
        self.nodes.clear();
        self.nodes.extend(self.slots.iter().map(|&slot| phase.nodes()[slot as usize]));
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
    pub(super) fn new(prices: Prices) -> Self {
        Self { spared: Default::default(), stage: Stage::Done, lanes: None, prices }
    }

    /// To be called when the slots have been renumbered.
    pub(super) fn forget_slots(&mut self) {
        self.lanes = None;
    }

    pub(super) fn note_death(&mut self, slot: Slot) {
        if let Some(lanes) = &mut self.lanes {
            lanes.note_death(slot);
        }
    }

    /// Lowers the nodes that can afford it, after a merge. Levels must have covered the crossing pairs before it, and
    /// do so again after [`finish`](Self::finish).
    #[inline(always)]
    pub(super) fn begin(&mut self, phase: &mut impl Phase, sides: &Sides, lately: &Lately) {
        let prices = &self.prices;
        let sides = [&sides.of_heir, &sides.of_dead];
        if prices.cross_drop() == 0 || sides.iter().any(|side| side.is_empty()) {
            return;
        }
        // The effort of lowering each side, and that of doing with each node whichever is cheaper.
        let (mut lowering, mut at_best) = ([0.0; 2], SETTING_UP);
        let mut counting = SETTING_UP;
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
                    counting += to_count;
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
        self.stage = Stage::ToCount(counting);
    }

    /// About what is left to do.
    #[inline(always)]
    pub(super) fn effort(&self) -> f32 {
        if let Stage::ToCount(effort) = self.stage { effort } else { 0.0 }
    }

    /// The part of finishing that only reads the graph.
    #[inline(always)]
    pub(super) fn count(&mut self, phase: &impl Phase, work: &mut CrossingWork) {
        if let Stage::ToCount(_) = self.stage {
            let tight_pairs = work.tight_pairs;
            self.count_spared(phase, work);
            self.stage = if work.tight_pairs > tight_pairs { Stage::ToLower } else { Stage::Done };
        }
    }

    #[inline(always)]
    pub(super) fn finish(&mut self, phase: &mut impl Phase, work: &mut CrossingWork) {
        self.count(phase, work);
        if std::mem::replace(&mut self.stage, Stage::Done) == Stage::ToLower {
            for (&slot, node) in self.spared.iter().flat_map(|rows| rows.slots.iter().zip(&rows.nodes)) {
                cap_levels(phase, slot, node.level, node.outer_level());
            }
        }
    }

    fn count_spared(&mut self, phase: &impl Phase, work: &mut CrossingWork) {
        self.spared.iter_mut().for_each(|rows| rows.fetch(phase));
        let (lanes, prices) = (self.lanes.get_or_insert_with(|| Lanes::new(phase.nodes())), &self.prices);
        let [x, y] = &mut self.spared;
        let (few, many) = if x.slots.len() < y.slots.len() { (x, y) } else { (y, x) };
        work.rows += (few.slots.len() + many.slots.len()) as u64;
        work.entries += (few.neighbours.len() + few.slots.len().div_ceil(LANES) * many.neighbours.len()) as u64;

        // The common neighbours that a node's slack covers, or fewer. Lowering the node only adds to them.
        let per_slack = 1.0 / prices.cross_drop() as f64;
        let covered =
            |node: &Node| (node.slack(prices) as f64 * per_slack).clamp(-2.0 * MOST_COVERED, MOST_COVERED) as i32 - 1;
        for first in (0..few.slots.len()).step_by(LANES) {
            let end = few.slots.len().min(first + LANES);
            let mut by_lane = [MOST_COVERED as i32; 64];
            for index in first..end {
                by_lane[index - first] = covered(&few.nodes[index]);
                lanes.fill(index - first, few.of(index));
            }
            for (other, &partner_slot) in many.slots.iter().enumerate() {
                let (commons, links) = (lanes.count(many.of(other)), lanes.holding(partner_slot));
                let doubtful = lanes_above(&commons, &by_lane, covered(&many.nodes[other])) | links;
                for lane in set_bits(doubtful & !(u64::MAX << (end - first))) {
                    let (node, partner) = (&mut few.nodes[first + lane], &mut many.nodes[other]);
                    let cost = prices.cost(node.degree + partner.degree, commons[lane], links >> lane & 1 == 1);
                    if node.outer_level() + partner.outer_level() > 2 * cost {
                        work.tight_pairs += 1;
                        let are_friends = phase.friends().of(few.slots[first + lane]).contains(&partner_slot);
                        make_room([node, partner], cost, are_friends);
                    }
                }
            }
            lanes.clear(&few.neighbours[few.bounds[first]..few.bounds[end]]);
        }
    }
}

/// Lowers the levels of a pair as far as its `cost` demands, the higher ones first.
fn make_room([x, y]: [&mut Node; 2], cost: i64, are_friends: bool) {
    let lowered = |node: &Node, partner: &Node| {
        let cap = if are_friends { HIGHEST } else { allowance(cost, partner.outer_level()) };
        let outer = node.outer_level().min(cap);
        (node.level.min(allowance(cost, partner.level)).min(outer), outer)
    };
    let (of_x, of_y) = (lowered(x, y), lowered(y, x));
    x.set_levels(of_x.0, of_x.1);
    y.set_levels(of_y.0, of_y.1);
}
