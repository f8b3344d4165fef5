//! Numbers labels in order of first mention.
//!
//! Loading a graph is mostly looking labels up, and a look-up is mostly waiting for memory. So a
//! short label sits in its slot, where one fetch finds it, and [`LabelTable::find_all`] overlaps the
//! fetches of many. `benches/load.rs` compares this with hashbrown.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;

use crate::base::machine::prefetch;
use crate::graph::storage::Shared;
use crate::graph::{Labels, NodeId};

/// What a look-up gives for a label that is not in the table.
pub(crate) const UNKNOWN: NodeId = NodeId::MAX;

const LONGEST_INLINE: usize = 11;
const HASHED: u32 = u32::MAX;

/// A label of up to [`LONGEST_INLINE`] bytes with its length, or else a hash and [`HASHED`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C, packed(4))]
struct Key(u64, u32);

#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
struct Slot {
    key: Key,
    node: NodeId,
}

const EMPTY: Slot = Slot { key: Key(0, 0), node: UNKNOWN };

#[derive(Clone, Debug)]
pub(super) struct LabelTable {
    /// Linear probing; a power of two long, and at most half full.
    slots: Vec<Slot>,
    /// Seeded afresh each run, so no file can be made to collide. Ids do not depend on it.
    hasher: RandomState,
    offsets: Vec<u64>,
    text: Vec<u8>,
}

impl Default for LabelTable {
    fn default() -> Self {
        Self { slots: vec![EMPTY; 16], hasher: RandomState::default(), offsets: vec![0], text: Vec::new() }
    }
}

impl LabelTable {
    pub(super) fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(super) fn find(&self, label: &str) -> NodeId {
        let key = self.key(label.as_bytes());
        self.slots[self.probe(self.home(key), key, label)].node
    }

    pub(super) fn prefetch(&self, label: &str) {
        prefetch(&self.slots, self.home(self.key(label.as_bytes())));
    }

    /// Appends what [`find`](Self::find) gives for each label.
    pub(super) fn find_all(&self, labels: &[&str], nodes: &mut Vec<NodeId>) {
        const BATCH: usize = 64;
        let (mut keys, mut homes, mut slots) = ([EMPTY.key; BATCH], [0; BATCH], [EMPTY; BATCH]);
        for labels in labels.chunks(BATCH) {
            for (index, label) in labels.iter().enumerate() {
                keys[index] = self.key(label.as_bytes());
                homes[index] = self.home(keys[index]);
            }
            // No branch depends on these loads, so the processor has them all in flight at once.
            for (slot, &home) in slots.iter_mut().zip(&homes[..labels.len()]) {
                *slot = self.slots[home];
            }
            nodes.extend(labels.iter().enumerate().map(|(index, label)| match slots[index] {
                slot if self.holds(slot, keys[index], label) => slot.node,
                _ => self.slots[self.probe(homes[index], keys[index], label)].node,
            }));
        }
    }

    /// Adds a label that is not in the table.
    pub(super) fn insert(&mut self, label: &str) -> NodeId {
        if 2 * self.len() >= self.slots.len() {
            let doubled = vec![EMPTY; 2 * self.slots.len()];
            for slot in std::mem::replace(&mut self.slots, doubled) {
                if slot.node != UNKNOWN {
                    self.place(slot);
                }
            }
        }
        let node = self.len() as NodeId;
        self.place(Slot { key: self.key(label.as_bytes()), node });
        self.text.extend_from_slice(label.as_bytes());
        self.offsets.push(self.text.len() as u64);
        node
    }

    pub(super) fn into_labels(self) -> Labels {
        Labels { offsets: Shared::new(self.offsets), text: Shared::new(self.text) }
    }

    fn place(&mut self, slot: Slot) {
        let mut index = self.home(slot.key);
        while self.slots[index].node != UNKNOWN {
            index = (index + 1) & (self.slots.len() - 1);
        }
        self.slots[index] = slot;
    }

    /// The slot that holds the label, or else an empty one.
    #[inline]
    fn probe(&self, mut index: usize, key: Key, label: &str) -> usize {
        while self.slots[index].node != UNKNOWN && !self.holds(self.slots[index], key, label) {
            index = (index + 1) & (self.slots.len() - 1);
        }
        index
    }

    #[inline]
    fn holds(&self, slot: Slot, key: Key, label: &str) -> bool {
        let stored = |node: usize| &self.text[self.offsets[node] as usize..self.offsets[node + 1] as usize];
        slot.key == key && (key.1 != HASHED || stored(slot.node as usize) == label.as_bytes())
    }

    /// Packs a short label with loads that overlap, which together cover every byte.
    #[inline]
    fn key(&self, label: &[u8]) -> Key {
        let length = label.len();
        let word = |start: usize| u32::from_le_bytes(label[start..start + 4].try_into().expect("four bytes"));
        let words = |second: usize| u64::from(word(0)) | u64::from(word(second)) << 32;
        match length {
            0..4 => Key(label.iter().fold(0, |bits, &byte| bits << 8 | u64::from(byte)), length as u32),
            4..=LONGEST_INLINE => Key(words((length - 4).min(4)), word(length - 4) & !0xff | length as u32),
            _ => Key(self.hasher.hash_one(label), HASHED),
        }
    }

    /// Takes the top bits of the hash, so that doubling the table writes it in order.
    #[inline]
    fn home(&self, key: Key) -> usize {
        let hash = self.hasher.hash_one((key.0, key.1)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (hash >> (u64::BITS - self.slots.len().trailing_zeros())) as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_that_differ_in_one_byte_or_in_length_are_distinct() {
        let mut labels = Vec::new();
        for (length, filler) in (1..30).flat_map(|length| [(length, "a"), (length, "\0")]) {
            labels.push(filler.repeat(length));
            labels.extend((0..length).map(|at| filler.repeat(at) + "b" + &filler.repeat(length - at - 1)));
        }
        labels.sort();
        labels.dedup();
        let mut table = LabelTable::default();
        for label in &labels {
            assert_eq!(table.find(label), UNKNOWN, "{label:?}");
            table.insert(label);
        }
        let mut nodes = Vec::new();
        table.find_all(&labels.iter().map(String::as_str).chain(["absent"]).collect::<Vec<_>>(), &mut nodes);
        assert_eq!(nodes, (0..labels.len() as NodeId).chain([UNKNOWN]).collect::<Vec<_>>());
    }
}
