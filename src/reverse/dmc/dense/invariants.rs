//! Checks the invariants of the dense phase from scratch.

use super::block::{BLOCK, Block};
use super::search::Scout;
use super::slacks::ENDLESS;
use super::state::Dense;

impl Dense {
    pub(in crate::reverse::dmc) fn check_invariants(&self, scouts: &[Scout]) {
        for &slot in &self.order {
            let (node, at) = (&self.nodes[slot as usize], slot as usize);
            let slack =
                if node.is_alive() { self.prices.bare_level(node.degree) - node.outer_level() } else { ENDLESS };
            let held = (self.slacks.exact[at], self.slacks.rough[at]);
            assert_eq!(held, (slack, slack as f32), "the slack of slot {slot} is stale");
            let threshold = i64::from(self.slacks.thresholds[at / BLOCK].0[at % BLOCK]);
            assert_eq!(threshold, self.slacks.threshold(slack).clamp(0, 255), "the threshold of slot {slot} is stale");
            let (strip, offset) = self.matrix.strips.place(slot);
            assert!(self.slacks.floors[strip] <= slack, "slot {slot} is below its strip's floor");
            let is_in_tight_block = self.slacks.tight_blocks[strip] >> (usize::from(offset) / BLOCK) & 1 == 1;
            assert!(is_in_tight_block || slack >= self.prices.per_common.max(0), "the block of slot {slot} is tight");
            assert!(node.is_alive() || self.friends.of(slot).is_empty(), "slot {slot} is dead, and has friends");
        }
        assert!(
            scouts.iter().flat_map(|scout| &scout.neighbour_set).all(Block::is_empty),
            "the set of neighbours was left in use"
        );
    }
}
