//! Checks from scratch what the engine relies on, so that a failing test points at its cause.

use std::collections::BTreeSet;

use super::engine::{FastDmc, Stage};
use super::level::{Prices, Slot};
use super::node::Node;
use super::phase::Phase;

impl FastDmc {
    /// Panics if an invariant is broken. It prices every pair, so it is for small graphs.
    pub(crate) fn check_invariants(&mut self) {
        match &mut self.stage {
            Stage::Sparse(sparse, round) => {
                check_levels(&mut **sparse, &mut round.scouts[0], &self.merger.prices);
                sparse.check_invariants();
            }
            Stage::Dense(dense, round) => {
                check_levels(&mut **dense, &mut round.scouts[0], &self.merger.prices);
                dense.check_invariants(&round.scouts);
            }
        }
    }
}

fn check_levels<P: Phase>(phase: &mut P, scout: &mut P::Scout, prices: &Prices) {
    let (nodes, queue) = phase.nodes_and_queue();
    let lowest = queue.lowest(nodes);
    let live: Vec<_> = (0..).zip(nodes.iter().copied()).filter(|(_, node)| node.is_alive()).collect();
    let first = live.iter().min_by_key(|(_, node)| (node.level, node.key));
    assert_eq!(first.map(|&(slot, _)| slot), Some(lowest), "the queue does not give the lowest node");

    let neighbours_of = |&(slot, node): &(Slot, Node)| {
        let mut listed = Vec::new();
        phase.push_neighbours(slot, &mut listed);
        let set = BTreeSet::from_iter(listed.iter().copied());
        assert_eq!([listed.len(), set.len()], [node.degree as usize; 2], "slot {slot} has the wrong degree");
        set
    };
    let neighbours: Vec<BTreeSet<Slot>> = live.iter().map(neighbours_of).collect();
    for (index, (&(x, node), of_x)) in live.iter().zip(&neighbours).enumerate() {
        for (&(y, partner), of_y) in live.iter().zip(&neighbours).take(index) {
            assert_eq!(of_x.contains(&y), of_y.contains(&x), "the link of slots {x} and {y} goes one way");
            let cost =
                prices.cost(node.degree + partner.degree, of_x.intersection(of_y).count() as u32, of_x.contains(&y));
            let are_friends = phase.friends().of(x).contains(&y);
            assert_eq!(
                are_friends,
                phase.friends().of(y).contains(&x),
                "the friendship of slots {x} and {y} goes one way"
            );
            if let Some(covered) = phase.covered_cost(x, y, scout) {
                assert_eq!(covered, cost, "slots {x} and {y} are mispriced");
                assert!(node.level + partner.level <= 2 * cost, "the levels of slots {x} and {y} are too high");
                let outer_levels = node.outer_level() + partner.outer_level();
                let are_fellows = phase.friends().circles.fellows(x).any(|fellow| fellow == y);
                assert!(!are_fellows || node.level.max(partner.level) <= cost, "slot {x} or {y} is above its circle");
                assert!(
                    are_friends || are_fellows || outer_levels <= 2 * cost,
                    "the outer levels of slots {x} and {y} are too high"
                );
            }
        }
    }
}
