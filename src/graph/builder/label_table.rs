//! Numbers labels in order of first mention.
//!
//! Loading a graph is mostly looking labels up, and a look-up is mostly waiting for memory. So a
//! short label sits in its slot, where one fetch finds it, and [`LabelTable::find_all`] overlaps the
//! fetches of many. Numbers that lie close together need no slot: they index an array, which is a tenth of
//! the size. `benches/load.rs` compares this with hashbrown.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;

use crate::base::machine::prefetch;
use crate::graph::storage::Shared;
use crate::graph::{Labels, NodeId};

/// What a look-up gives for a label that is not in the table.
pub(crate) const UNKNOWN: NodeId = NodeId::MAX;

const LONGEST_INLINE: usize = 11;
const HASHED: u32 = u32::MAX;
const NUMBER: u32 = u32::MAX - 1;
/// Enough for any [`small_number`].
const NUMBER_BITS: usize = 27;
/// At least one entry in this many of the array of numbers is used, so it is never larger than their slots.
const SPARSEST: usize = 16;

/// A [`small_number`] and [`NUMBER`]; or a label of up to [`LONGEST_INLINE`] bytes with its length; or a hash
/// and [`HASHED`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C, packed(4))]
struct Key(u64, u32);

/// An index into one of the table's two parts.
#[derive(Clone, Copy)]
enum Place {
    Number(usize),
    Slot(usize),
}

#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
struct Slot {
    key: Key,
    node: NodeId,
}

const FEWEST_SLOTS: usize = 16;
const EMPTY: Slot = Slot { key: Key(0, 0), node: UNKNOWN };

#[derive(Clone, Debug)]
pub(super) struct LabelTable {
    /// The node of each number below its length. Those numbers have no slot.
    by_number: Vec<NodeId>,
    /// How many labels are numbers of each length in bits.
    numbers_by_bits: [usize; NUMBER_BITS + 1],
    /// Linear probing; a power of two long, and at most half full.
    slots: Vec<Slot>,
    filled_slots: usize,
    /// Seeded afresh each run, so no file can be made to collide. Ids do not depend on it.
    hasher: RandomState,
    offsets: Vec<u64>,
    text: Vec<u8>,
}

impl Default for LabelTable {
    fn default() -> Self {
        Self {
            by_number: Vec::new(),
            numbers_by_bits: [0; NUMBER_BITS + 1],
            slots: vec![EMPTY; FEWEST_SLOTS],
            filled_slots: 0,
            hasher: RandomState::default(),
            offsets: vec![0],
            text: Vec::new(),
        }
    }
}

impl LabelTable {
    pub(super) fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(super) fn find(&self, label: &str) -> NodeId {
        let key = self.key(label.as_bytes());
        self.node_at(self.probe(self.home(key), key, label))
    }

    #[inline]
    pub(super) fn prefetch(&self, label: &str) {
        match self.home(self.key(label.as_bytes())) {
            Place::Number(number) => prefetch(&self.by_number, number),
            Place::Slot(index) => prefetch(&self.slots, index),
        }
    }

    /// Appends what [`find`](Self::find) gives for each label.
    pub(super) fn find_all(&self, labels: &[&str], nodes: &mut Vec<NodeId>) {
        const BATCH: usize = 64;
        let (mut keys, mut homes, mut slots) = ([EMPTY.key; BATCH], [Place::Slot(0); BATCH], [EMPTY; BATCH]);
        for labels in labels.chunks(BATCH) {
            for (index, label) in labels.iter().enumerate() {
                keys[index] = self.key(label.as_bytes());
                homes[index] = self.home(keys[index]);
            }
            // No branch depends on these loads, so the processor has them all in flight at once.
            for (slot, &home) in slots.iter_mut().zip(&homes[..labels.len()]) {
                match home {
                    Place::Number(number) => slot.node = self.by_number[number],
                    Place::Slot(index) => *slot = self.slots[index],
                }
            }
            nodes.extend(labels.iter().enumerate().map(|(index, label)| match (homes[index], slots[index]) {
                (Place::Slot(_), slot) if slot.node != UNKNOWN && !self.holds(slot, keys[index], label) => {
                    self.node_at(self.probe(homes[index], keys[index], label))
                }
                (_, slot) => slot.node,
            }));
        }
    }

    /// The label's node, which is the next one if the label is new.
    #[inline]
    pub(super) fn add(&mut self, label: &str) -> NodeId {
        let key = self.key(label.as_bytes());
        let place = self.probe(self.home(key), key, label);
        if self.node_at(place) != UNKNOWN {
            return self.node_at(place);
        }
        let node = self.len() as NodeId;
        self.text.extend_from_slice(label.as_bytes());
        self.offsets.push(self.text.len() as u64);
        if key.1 == NUMBER {
            self.numbers_by_bits[(u64::BITS - key.0.leading_zeros()) as usize] += 1;
        }
        self.put(place, Slot { key, node });
        if 2 * self.filled_slots > self.slots.len() {
            self.grow();
        }
        node
    }

    pub(super) fn into_labels(self) -> Labels {
        Labels { offsets: Shared::new(self.offsets), text: Shared::new(self.text) }
    }

    /// Lengthens the array of numbers as far as they fill it, and makes room for what is left in the slots.
    #[cold]
    fn grow(&mut self) {
        let (mut numbers, mut in_array) = (0, 0);
        for (bits, count) in self.numbers_by_bits.into_iter().enumerate() {
            numbers += count;
            if count > 0 && numbers * SPARSEST >= 1 << bits && self.by_number.len() < 1 << bits {
                self.by_number.resize(1 << bits, UNKNOWN);
            }
            if 1 << bits <= self.by_number.len() {
                in_array = numbers;
            }
        }
        let length = (3 * (self.len() - in_array)).next_power_of_two().max(FEWEST_SLOTS);
        self.filled_slots = 0;
        for slot in std::mem::replace(&mut self.slots, vec![EMPTY; length]) {
            if slot.node != UNKNOWN {
                self.put(self.search(self.home(slot.key), |_| false), slot);
            }
        }
    }

    #[inline]
    fn node_at(&self, place: Place) -> NodeId {
        match place {
            Place::Number(number) => self.by_number[number],
            Place::Slot(index) => self.slots[index].node,
        }
    }

    #[inline]
    fn put(&mut self, place: Place, slot: Slot) {
        match place {
            Place::Number(number) => self.by_number[number] = slot.node,
            Place::Slot(index) => (self.slots[index], self.filled_slots) = (slot, self.filled_slots + 1),
        }
    }

    /// The place that holds the label, or else the empty one that would.
    #[inline]
    fn probe(&self, home: Place, key: Key, label: &str) -> Place {
        self.search(home, |slot| self.holds(slot, key, label))
    }

    #[inline]
    fn search(&self, home: Place, is_sought: impl Fn(Slot) -> bool) -> Place {
        let Place::Slot(mut index) = home else { return home };
        while self.slots[index].node != UNKNOWN && !is_sought(self.slots[index]) {
            index = (index + 1) & (self.slots.len() - 1);
        }
        Place::Slot(index)
    }

    #[inline]
    fn holds(&self, slot: Slot, key: Key, label: &str) -> bool {
        let stored = |node: usize| &self.text[self.offsets[node] as usize..self.offsets[node + 1] as usize];
        slot.key == key && (key.1 != HASHED || stored(slot.node as usize) == label.as_bytes())
    }

    /// Packs a short label with loads that overlap, which together cover every byte.
    #[inline(always)]
    fn key(&self, label: &[u8]) -> Key {
        if let Some(number) = small_number(label) {
            return Key(number, NUMBER);
        }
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
    fn home(&self, key: Key) -> Place {
        if key.1 == NUMBER && key.0 < self.by_number.len() as u64 {
            return Place::Number(key.0 as usize);
        }
        let hash = self.hasher.hash_one((key.0, key.1)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Place::Slot((hash >> (u64::BITS - self.slots.len().trailing_zeros())) as usize)
    }
}

/// The value of up to eight digits with no zero in front, so that no two labels have the same.
#[inline(always)]
fn small_number(label: &[u8]) -> Option<u64> {
    const ONES: u64 = u64::MAX / 255;
    if !matches!(label, [b'0'] | [b'1'..=b'9', ..]) || label.len() > 8 {
        return None;
    }
    // The last digit goes in the top byte, and the bytes before the first are zero.
    let blank_bits = 8 * (8 - label.len());
    let bytes = match label.first_chunk().zip(label.last_chunk()) {
        Some((&first, &last)) => {
            u64::from(u32::from_le_bytes(first)) << blank_bits | u64::from(u32::from_le_bytes(last)) << 32
        }
        None => label.iter().fold(0, |bytes, &byte| bytes >> 8 | u64::from(byte) << 56),
    };
    let digits = bytes ^ (ONES * u64::from(b'0')) << blank_bits;
    if (digits | digits.wrapping_add(ONES * (128 - 10))) & ONES << 7 != 0 {
        return None;
    }
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some((fours & 0xffff) * 10_000 + (fours >> 32))
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn numbers_of_any_spread_get_the_ids_that_a_map_gives() {
        let mut random = crate::base::random::stream(0, "label table test");
        for largest in [9u64, 3000, 40_000, 99_999_999, 300_000_000] {
            let (mut table, mut map, mut labels) = (LabelTable::default(), hashbrown::HashMap::new(), Vec::new());
            for count in 0..6000 {
                let number = random.random_range(0..=largest);
                let label = match random.random_range(0..12) {
                    0 => format!("0{number}"),
                    1 => format!("{number}{}", [":", "/", "é", " "][count % 4]),
                    2 => count.to_string(),
                    _ => number.to_string(),
                };
                let value = label.parse().ok().filter(|value: &u64| value.to_string() == label && label.len() <= 8);
                assert_eq!(small_number(label.as_bytes()), value, "{label}");
                let next = map.len() as NodeId;
                assert_eq!(table.add(&label), *map.entry(label.clone()).or_insert(next), "{label}");
                labels.extend([label, (number / 2).to_string()]);
            }
            let mut nodes = Vec::new();
            table.find_all(&labels.iter().map(String::as_str).collect::<Vec<_>>(), &mut nodes);
            assert!(nodes.into_iter().eq(labels.iter().map(|label| map.get(label).copied().unwrap_or(UNKNOWN))));
            assert!((1..=SPARSEST * table.len()).contains(&table.by_number.len()), "{largest}");
        }
    }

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
            table.add(label);
        }
        let mut nodes = Vec::new();
        table.find_all(&labels.iter().map(String::as_str).chain(["absent"]).collect::<Vec<_>>(), &mut nodes);
        assert_eq!(nodes, (0..labels.len() as NodeId).chain([UNKNOWN]).collect::<Vec<_>>());
    }
}
