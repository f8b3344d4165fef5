//! Lets tied candidates wait as one entry.
//!
//! Candidates whose neighbours have the same degrees tie whatever `M` is. A bundle of them names the
//! neighbours that they all share, its pins, whose degrees may fall without breaking the tie. The
//! leaves of a star are a bundle with one pin, and the nodes of a lattice a bundle with none.
//!
//! Invariant: every member is adjacent to every pin, and when they joined, all members had the same
//! degrees among their other neighbours. Degrees only fall, so a member for which those still have
//! the same sum is unchanged, and no other member scores more.

use super::entry::Entry;
use super::members::{Member, Members};
use super::peeled::Peeled;
use crate::graph::NodeId;

#[derive(Default)]
pub(super) struct Bundle {
    pub(super) pins: Vec<NodeId>,
    /// The sum of the degrees of an unchanged member's other neighbours.
    pub(super) unpinned_sum: u64,
    /// Inner bundles have more pins.
    pub(super) members: Members,
}

impl Bundle {
    fn is_unchanged(&self, node: NodeId, graph: &Peeled) -> bool {
        self.pins.len() == graph.degree(node) as usize
            || graph.degree_sum(graph.neighbours(node)) == graph.degree_sum(&self.pins) + self.unpinned_sum
    }
}

/// The bundles of one tier.
#[derive(Default)]
pub(super) struct Bundles {
    pub(super) slots: Vec<Bundle>,
    vacant: Vec<usize>,
}

impl Bundles {
    pub(super) fn insert(&mut self, bundle: Bundle) -> Entry {
        let index = self.vacant.pop().unwrap_or_else(|| {
            self.slots.push(Bundle::default());
            self.slots.len() - 1
        });
        self.slots[index] = bundle;
        Entry::bundle(index)
    }

    pub(super) fn remove(&mut self, index: usize) -> Bundle {
        self.vacant.push(index);
        std::mem::take(&mut self.slots[index])
    }

    /// The members of all bundles.
    pub(super) fn members(&self) -> impl Iterator<Item = Entry> {
        self.slots.iter().flat_map(|bundle| bundle.members.iter()).map(|member| member.entry)
    }

    /// A single node counts as pinned by all its neighbours.
    pub(super) fn pins<'a>(&'a self, entry: Entry, graph: &'a Peeled) -> &'a [NodeId] {
        entry.as_bundle().map_or_else(|| graph.neighbours(entry.0), |index| &self.slots[index].pins)
    }

    /// The best node in `entry` that still has this degree, swept; none if the entry is spent.
    /// Members found to have fallen behind their bundle are moved to `fallen`.
    #[inline]
    pub(super) fn leader(
        &mut self,
        entry: Entry,
        degree: u32,
        graph: &mut Peeled,
        fallen: &mut Vec<Entry>,
    ) -> Option<NodeId> {
        match entry.as_bundle() {
            Some(index) => self.bundle_leader(index, degree, graph, fallen),
            None => (graph.degree(entry.0) == degree).then(|| {
                graph.sweep(entry.0);
                entry.0
            }),
        }
    }

    fn bundle_leader(
        &mut self,
        index: usize,
        degree: u32,
        graph: &mut Peeled,
        fallen: &mut Vec<Entry>,
    ) -> Option<NodeId> {
        while let Some(first) = self.slots[index].members.first() {
            let leader = self.leader(first.entry, degree, graph, fallen);
            let bundle = &mut self.slots[index];
            match leader {
                None => {}
                Some(node) if !bundle.is_unchanged(node, graph) => fallen.push(first.entry),
                Some(node) if graph.turn(node) == first.turn => return leader,
                Some(node) => bundle.members.push(Member { turn: graph.turn(node), ..first }),
            }
            bundle
                .members
                .pop(|upcoming| graph.warm(upcoming.iter().filter_map(|member| member.entry.as_node()), degree));
        }
        self.remove(index);
        None
    }
}
