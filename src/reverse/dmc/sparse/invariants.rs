//! Checks the invariants of the sparse phase from scratch.

use super::network::Network;
use super::state::Sparse;

impl Sparse {
    pub(in crate::reverse::dmc) fn check_invariants(&self) {
        let network @ Network { nodes, lists, hubs, thresholds, .. } = &self.network;
        for (slot, node) in (0..).zip(nodes) {
            assert_eq!(lists.is_alive(slot), node.is_alive(), "slot {slot} is half dead");
            if node.is_alive() {
                let own_hubs = lists.neighbours(slot).filter(|&other| lists.is_hub(other)).count() as u32;
                assert_eq!(hubs.shared(node.class, node.class), own_hubs, "slot {slot} is in the wrong class");
                // A lower threshold only lets the node through more often.
                let due = network.in_tally_units(network.natural_level(node) - node.outer_level());
                let is_used = network.prices.per_common > 0;
                assert!(
                    !is_used || thresholds.values[slot as usize] <= due,
                    "the threshold of slot {slot} is too high"
                );
            }
        }
    }
}
