//! The ratings of the small neighbourhoods that were rated lately.
//!
//! A crawl has many copies of one pattern of links. Copies whose degrees are in the same bands have the
//! same ceiling, and those with the same degrees have the same rating. Forgetting one costs only time.

use std::sync::Mutex;

use xxhash_rust::xxh3::xxh3_128;

use crate::model::ff::{Neighbourhood, Rating, Score, band};

/// Hashes of an arranged neighbourhood.
#[derive(Clone, Copy)]
pub(super) struct Pattern {
    links_and_bands: [u64; 2],
    degrees: [u64; 2],
}

impl Pattern {
    /// The `words` are scratch space.
    pub(super) fn of(around: &Neighbourhood, band_bits: u32, words: &mut Vec<u32>) -> Self {
        let hash = |words: &[u32]| bytemuck::cast(xxh3_128(bytemuck::cast_slice(words)));
        words.clear();
        around.members().iter().for_each(|member| words.extend(member.fuel));
        let degrees = hash(words);
        words.iter_mut().for_each(|fuel| *fuel = band(*fuel, band_bits));
        around.describe_links(words);
        Self { links_and_bands: hash(words), degrees }
    }
}

pub(super) enum Recalled {
    Ceiling(Score),
    Rating(Rating),
}

#[derive(Clone, Copy)]
struct Entry {
    pattern: Pattern,
    score: Score,
    ceiling: Score,
    /// By its place among the members.
    anchor: Option<u8>,
}

/// Each pattern of links and bands has one slot, and takes it from any other.
pub(super) struct Memory(Vec<Mutex<Option<Entry>>>);

impl Memory {
    pub(super) fn new(nodes: usize) -> Self {
        const MOST_SLOTS: usize = 1 << 15;
        Self((0..nodes.clamp(1, MOST_SLOTS)).map(|_| Mutex::new(None)).collect())
    }

    fn slot(&self, pattern: Pattern) -> &Mutex<Option<Entry>> {
        &self.0[pattern.links_and_bands[0] as usize % self.0.len()]
    }

    pub(super) fn recall(&self, pattern: Pattern, around: &Neighbourhood) -> Option<Recalled> {
        let Entry { pattern: held, score, ceiling, anchor } = (*self.slot(pattern).lock().ok()?)?;
        if held.links_and_bands != pattern.links_and_bands {
            return None;
        }
        let anchor = anchor.map(|place| around.members()[usize::from(place)].node);
        let is_same = held.degrees == pattern.degrees;
        Some(if is_same { Recalled::Rating(Rating { score, ceiling, anchor }) } else { Recalled::Ceiling(ceiling) })
    }

    pub(super) fn keep(&self, pattern: Pattern, around: &Neighbourhood, Rating { score, ceiling, anchor }: Rating) {
        let anchor = anchor.and_then(|anchor| around.position(anchor)).map(|place| place as u8);
        if let Ok(mut slot) = self.slot(pattern).lock() {
            *slot = Some(Entry { pattern, score, ceiling, anchor });
        }
    }
}
