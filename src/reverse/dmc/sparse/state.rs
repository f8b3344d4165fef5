//! The state of the sparse phase, and how it is built.

use rayon::prelude::*;

use super::far::Far;
use super::lists::Lists;
use super::network::Network;
use super::warm_up::warm_up;
use crate::base::machine::{huge_vec, prefetch};
use crate::graph::{Graph, NodeId, positions};
use crate::model::dmc::ties::Key;
use crate::reverse::dmc::dense::Outlook;
use crate::reverse::dmc::friends::Friends;
use crate::reverse::dmc::level::{Prices, Slot};
use crate::reverse::dmc::node::Node;
use crate::reverse::dmc::phase::{Census, Phase};
use crate::reverse::dmc::queue::Queue;
use crate::reverse::dmc::raising::cap_levels;
use crate::reverse::dmc::tuning::Tuning;
use crate::reverse::dmc::work::Work;

pub(in crate::reverse::dmc) struct Sparse {
    pub(super) network: Network,
    pub(super) queue: Queue,
    pub(super) far: Far,
    pub(super) friends: Friends,
    /// What a sample of the latest searches would have been like in the dense phase.
    pub(super) outlook: Outlook,
    /// The effort that the dense phase would have saved, since it last would not have.
    pub(super) regret: f64,
}

impl Sparse {
    pub(in crate::reverse::dmc) fn new(
        graph: &Graph,
        order: &[NodeId],
        keys: &[Key],
        prices: Prices,
        tuning: Tuning,
    ) -> Self {
        let slots = positions(order);
        let degrees: Vec<u32> = order.par_iter().map(|&node| graph.degree(node) as u32).collect();
        let lists = Lists::build(&degrees, tuning.long_list, |slot, entries, _| {
            let ahead = |distance: usize| order[(slot as usize + distance).min(order.len() - 1)];
            prefetch(&graph.adjacency.offsets, ahead(12) as usize);
            prefetch(graph.neighbours(ahead(8)), 0);
            graph.neighbours(ahead(4)).iter().take(8).for_each(|&neighbour| prefetch(&slots, neighbour as usize));
            for (entry, &neighbour) in entries.iter_mut().zip(graph.neighbours(order[slot as usize])) {
                *entry = slots[neighbour as usize];
            }
        });
        let mut nodes = huge_vec(order.len());
        let node = |(&node, &degree): (&u32, &u32)| Node::new(prices.first_level(degree), keys[node as usize], degree);
        nodes.extend(order.iter().zip(&degrees).map(node));
        let mut network = Network::new(nodes, lists, prices, tuning);
        warm_up(&mut network);
        Self::over(network, Friends::default())
    }

    /// The graph of `old` without its dead nodes, and with hubs chosen afresh. The levels of the
    /// `census` must cover every pair that is linked or that gains by a common neighbour.
    pub(in crate::reverse::dmc) fn rebuilt(
        census: Census,
        old: &impl Phase,
        prices: Prices,
        tuning: Tuning,
        work: &mut Work,
    ) -> Self {
        let mut slots = vec![Slot::MAX; census.nodes.len()];
        let mut nodes = huge_vec(census.order.len());
        for &old_slot in &census.order {
            slots[old_slot as usize] = nodes.len() as Slot;
            nodes.push(census.nodes[old_slot as usize]);
        }
        let degrees: Vec<u32> = nodes.iter().map(|node| node.degree).collect();
        let lists = Lists::build(&degrees, tuning.long_list, |slot, entries, neighbours| {
            neighbours.clear();
            old.push_neighbours(census.order[slot as usize], neighbours);
            entries.iter_mut().zip(neighbours).for_each(|(entry, neighbour)| *entry = slots[*neighbour as usize]);
        });
        let network = Network::new(nodes, lists, prices, tuning);
        work.sparse.hubs_chosen += network.hubs.count() as u64;
        Self::over(network, census.friends.renumbered(&slots, degrees.len()))
    }

    /// The levels of `network` must cover its near pairs.
    fn over(mut network: Network, friends: Friends) -> Self {
        (0..network.nodes.len() as Slot).for_each(|slot| network.set_threshold(slot));
        Self {
            queue: Queue::new(network.tuning.queue_share),
            far: Far::default(),
            friends,
            outlook: Outlook::default(),
            regret: 0.0,
            network,
        }
    }

    /// Lowers a node to its natural level, so that levels also cover its far pairs with other nodes
    /// so lowered. Needed before such pairs become near.
    #[inline(always)]
    pub(super) fn cover_far_pairs(&mut self, slot: Slot) {
        if self.network.prices.per_common > 0 {
            let natural = self.network.natural_level(&self.network.nodes[slot as usize]);
            cap_levels(self, slot, natural, natural);
        }
    }
}
