//! Checks what the other files of this folder promise. The fuzzer calls it between steps, so that a
//! fault shows where it is made and not many steps later, as a wrong winner.

use super::FastPa;
use super::entry::Entry;
use super::tier::Tier;
use crate::graph::{Graph, NodeId};
use crate::model::pa::score;

impl FastPa {
    /// Panics unless every invariant holds. `original` is the graph that the engine started from, of
    /// which at least two nodes remain.
    pub(crate) fn check_invariants(&self, original: &Graph) {
        let present: Vec<NodeId> = original.nodes().filter(|&node| self.graph.is_present(node)).collect();
        for &node in &present {
            let degree = self.graph.degree(node);
            assert_eq!(degree as usize, self.neighbours(original, node).count(), "the degree of node {node}");
            let has_tier = (degree as usize) < self.tiers.len();
            assert!(has_tier || self.unplaced.binary_search(&node).is_ok(), "node {node} is not waiting for a tier");
        }
        let degrees = self.likelihood.degrees();
        assert_eq!(Some(degrees.least()), present.iter().map(|&node| self.graph.degree(node)).min());

        for tier in &self.tiers {
            let entries = tier.unscored.iter().copied().chain(tier.queue.items());
            let mut waiting: Vec<NodeId> = entries.flat_map(|entry| self.nodes_in(tier, entry, original)).collect();
            let tabled = tier.table.iter().flat_map(|(table, _)| table.nodes());
            waiting.extend(tabled.filter(|&node| self.graph.degree(node) == tier.degree));
            waiting.sort_unstable();
            let due: Vec<NodeId> =
                present.iter().copied().filter(|&node| self.graph.degree(node) == tier.degree).collect();
            assert_eq!(waiting, due, "each node of degree {} waits once in its tier", tier.degree);
        }
        // Only the least degree has scores, since `M` depends on it.
        if let Some(tier) = self.tiers.get(degrees.least() as usize) {
            self.check_bounds(tier, original);
        }
    }

    fn neighbours(&self, original: &Graph, node: NodeId) -> impl Iterator<Item = NodeId> {
        original.neighbours(node).iter().copied().filter(|&other| self.graph.is_present(other))
    }

    /// The nodes in an entry that still belong to the tier. Checks each bundle on the way.
    fn nodes_in(&self, tier: &Tier, entry: Entry, original: &Graph) -> Vec<NodeId> {
        let Some(bundle) = entry.as_bundle().map(|index| &tier.bundles.slots[index]) else {
            return entry.as_node().into_iter().filter(|&node| self.graph.degree(node) == tier.degree).collect();
        };
        let mut nodes = Vec::new();
        for member in bundle.members.iter() {
            for node in self.nodes_in(tier, member.entry, original) {
                assert!(bundle.pins.iter().all(|&pin| original.has_edge(node, pin)), "node {node} lacks a pin");
                assert!(member.turn <= self.graph.turn(node), "node {node} is listed after its turn");
                let unpinned: Vec<NodeId> =
                    self.neighbours(original, node).filter(|u| !bundle.pins.contains(u)).collect();
                assert!(self.graph.degree_sum(&unpinned) <= bundle.unpinned_sum, "node {node} outgrew its bundle");
                nodes.push(node);
            }
        }
        nodes
    }

    fn check_bounds(&self, tier: &Tier, original: &Graph) {
        let (mass, greatest) = (self.likelihood.next_mass(), self.likelihood.degrees().greatest());
        let drift = tier.drift.clone().advance(tier.degree, mass, greatest, score::ln);
        for (bound, entry) in tier.queue.bounded_items() {
            for node in self.nodes_in(tier, entry, original) {
                let score: i64 = self.neighbours(original, node).map(|u| score::term(self.graph.degree(u), mass)).sum();
                assert!(score - drift <= bound, "node {node} scores {score}, above its bound of {}", bound + drift);
            }
        }
    }
}
