//! The members of one neighbourhood, marked so that lists can be searched for them.

use crate::base::machine::huge_filled;
use crate::base::machine::set_bits;
use crate::graph::NodeId;

pub(super) struct Marks {
    /// One bit for each node. Unlike `places`, these stay in the cache.
    marked: Vec<u64>,
    /// Where each marked node stands among the members.
    places: Vec<u32>,
}

impl Marks {
    pub(super) fn new(nodes: usize) -> Self {
        Self { marked: vec![0; nodes.div_ceil(64)], places: huge_filled(0, nodes) }
    }

    pub(super) fn mark(&mut self, members: &[NodeId]) {
        for (place, &member) in members.iter().enumerate() {
            self.marked[member as usize / 64] |= 1 << (member % 64);
            self.places[member as usize] = place as u32;
        }
    }

    /// Undoes [`mark`](Self::mark).
    pub(super) fn clear(&mut self, members: &[NodeId]) {
        members.iter().for_each(|&member| self.marked[member as usize / 64] = 0);
    }

    #[inline(always)]
    pub(super) fn contains(&self, node: NodeId) -> bool {
        self.marked[node as usize / 64] >> (node % 64) & 1 == 1
    }

    /// Visits each member in `list`, with its place.
    #[inline(always)]
    pub(super) fn find(&self, list: &[NodeId], mut visit: impl FnMut(NodeId, u32)) {
        // Testing many before visiting any spares a branch that cannot be predicted.
        for stretch in list.chunks(64) {
            let found = stretch.iter().rev().fold(0, |found, &node| found << 1 | u64::from(self.contains(node)));
            set_bits(found).map(|index| stretch[index]).for_each(|node| visit(node, self.places[node as usize]));
        }
    }
}

/// The same for at most 64 members, as a perfect hash table. It is small enough for each thread to have one.
pub(super) struct FewMarks {
    members: [NodeId; 64],
    /// The place of the member that has each hash, and any place for other hashes.
    places: Box<[u8; 1 << HASH_BITS]>,
    multiplier: u32,
}

/// At least half of all multipliers give 64 members different hashes of this size.
const HASH_BITS: u32 = 13;

impl FewMarks {
    pub(super) fn new() -> Self {
        Self { members: [0; 64], places: Box::new([0; 1 << HASH_BITS]), multiplier: 0x9e37_79b9 }
    }

    #[inline(always)]
    fn hash(&self, node: NodeId) -> usize {
        (node.wrapping_mul(self.multiplier) >> (u32::BITS - HASH_BITS)) as usize
    }

    /// Replaces the members.
    pub(super) fn mark(&mut self, members: &[NodeId]) {
        self.members.fill(NodeId::MAX);
        self.members[..members.len()].copy_from_slice(members);
        loop {
            (0..).zip(members).for_each(|(place, &member)| self.places[self.hash(member)] = place);
            if (0..).zip(members).all(|(place, &member)| self.places[self.hash(member)] == place) {
                return;
            }
            // This steps through every odd number.
            self.multiplier = self.multiplier.wrapping_mul(747_796_405).wrapping_add(2);
        }
    }

    /// The set of the places of the members in `list`.
    #[inline(always)]
    pub(super) fn find(&self, list: &[NodeId]) -> u64 {
        list.iter().fold(0, |found, &node| {
            let place = self.places[self.hash(node)] % 64;
            found | u64::from(self.members[usize::from(place)] == node) << place
        })
    }
}
