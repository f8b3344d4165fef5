//! Finds the nodes that it costs a given amount to merge with one node.
//!
//! Common neighbours are counted by reading the neighbours' own neighbours, shortest list first. A
//! node that is in none of the lists read so far shares at most the rest, so a search can often stop
//! short of the hubs. Nodes with nothing in common cost what their degrees say.

use crate::graph::NodeId;
use crate::graph::overlay::Overlay;
use crate::model::dmc::{Costs, Overlap};

/// A search reads at least this many entries, or twice what it must, so that it is seldom repeated.
const FREE_ENTRIES: u64 = if cfg!(any(test, fuzzing)) { 4 } else { 512 };

/// The least that a pair can cost whose common neighbours number from `known` to `known + unknown`.
fn at_least(costs: &Costs, degrees: [u32; 2], known: u32, unknown: u32, adjacent: bool) -> i64 {
    let most = (known + unknown).min(degrees[0].min(degrees[1]) - u32::from(adjacent));
    let cost = |common| costs.of(Overlap::from_degrees(degrees[0] + degrees[1], common, adjacent));
    cost(known).min(cost(most))
}

/// No pair with this node costs less. It looks only at the degrees of the neighbours.
pub(super) fn least_cost(now: &Overlay, costs: &Costs, node: NodeId) -> i64 {
    let degree = now.degree(node);
    let apart = costs.unshared.min(costs.common) * i64::from(degree) + costs.apart;
    now.neighbours(node)
        .map(|other| at_least(costs, [degree, now.degree(other)], 0, degree, true))
        .fold(apart, i64::min)
}

pub(super) struct Found {
    /// All the partners at the cost that was asked for.
    pub(super) partners: Vec<NodeId>,
    /// Every dearer partner costs at least this, which is `i64::MAX` only if there is none.
    pub(super) next_cost: i64,
    /// Some of the other nodes that have the same neighbours.
    pub(super) alike: Vec<NodeId>,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Meeting {
    /// Common neighbours among the lists that were read.
    common: u32,
    adjacent: bool,
}

/// Scratch space.
pub(super) struct Search {
    /// Empty but for the nodes in `met`.
    meetings: Vec<Meeting>,
    met: Vec<NodeId>,
}

impl Search {
    pub(super) fn new(node_count: usize) -> Self {
        Self { meetings: vec![Meeting::default(); node_count], met: Vec::new() }
    }

    pub(super) fn partners(&mut self, now: &Overlay, costs: &Costs, node: NodeId, cost: i64) -> Found {
        let (degree, least_degree) = (now.degree(node), now.least_degree());
        // The cheapest stranger has the least degree, or just the neighbours whose lists are unread.
        let stranger = |unread: u32| {
            let cost_at = |other| at_least(costs, [degree, other], 0, unread, false);
            cost_at(least_degree).min(cost_at(least_degree.max(unread)))
        };
        let unread = self.count(now, node, |unread| stranger(unread) > cost);
        let mut found = Found { partners: Vec::new(), next_cost: i64::MAX, alike: Vec::new() };
        if unread > 0 {
            found.next_cost = stranger(unread);
        } else {
            self.add_strangers(now, costs, node, cost, &mut found);
        }
        for other in self.met.drain(..) {
            let Meeting { common, adjacent } = std::mem::take(&mut self.meetings[other as usize]);
            let degrees = [degree, now.degree(other)];
            if other == node || at_least(costs, degrees, common, unread, adjacent) > found.next_cost {
                continue;
            }
            let common = if unread == 0 { common } else { now.common(node, other) };
            let overlap = Overlap::from_degrees(degrees[0] + degrees[1], common, adjacent);
            match costs.of(overlap) {
                own if own == cost => found.partners.push(other),
                own if own > cost => found.next_cost = found.next_cost.min(own),
                _ => {}
            }
            if overlap.unshared == 0 {
                found.alike.push(other);
            }
        }
        found
    }

    fn meet(&mut self, node: NodeId) -> &mut Meeting {
        if self.meetings[node as usize] == Meeting::default() {
            self.met.push(node);
        }
        &mut self.meetings[node as usize]
    }

    /// Reads lists until it `may_leave` the rest unread, and returns how many it left.
    fn count(&mut self, now: &Overlay, node: NodeId, may_leave: impl Fn(u32) -> bool) -> u32 {
        let mut lists: Vec<(u32, NodeId)> = now.neighbours(node).map(|other| (now.degree(other), other)).collect();
        lists.sort_unstable();
        lists.iter().for_each(|&(_, neighbour)| self.meet(neighbour).adjacent = true);
        let (mut unread, mut entries, mut allowed) = (lists.len() as u32, 0, FREE_ENTRIES);
        for (length, neighbour) in lists {
            entries += u64::from(length);
            if !may_leave(unread) {
                allowed = allowed.max(2 * entries);
            } else if entries > allowed {
                break;
            }
            now.neighbours(neighbour).for_each(|other| self.meet(other).common += 1);
            unread -= 1;
        }
        unread
    }

    /// Accounts for the nodes that were not met, once every list has been read.
    fn add_strangers(&self, now: &Overlay, costs: &Costs, node: NodeId, cost: i64, found: &mut Found) {
        for (degree, nodes) in now.by_degree() {
            let own = costs.of(Overlap::from_degrees(now.degree(node) + degree, 0, false));
            if own > cost {
                found.next_cost = own;
                break;
            } else if own == cost {
                let is_stranger =
                    |&other: &NodeId| other != node && self.meetings[other as usize] == Meeting::default();
                found.partners.extend(nodes.iter().filter(is_stranger));
            }
        }
    }
}
