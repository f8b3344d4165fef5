//! The ceilings of the small neighbourhoods that were rated lately.
//!
//! A ceiling depends only on the links and on the bands of the degrees. A crawl has many copies of one
//! pattern, and a copy that is known to lose needs no fires drawn. Forgetting one costs only time.

use std::sync::Mutex;

use xxhash_rust::xxh3::xxh3_128;

use crate::model::ff::{Neighbourhood, Score, band};

/// A hash of all that a ceiling depends on.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Pattern([u64; 2]);

impl Pattern {
    /// Of an arranged neighbourhood. The `words` are scratch space.
    pub(super) fn of(around: &Neighbourhood, band_bits: u32, words: &mut Vec<u32>) -> Self {
        words.clear();
        words.extend(around.members().iter().flat_map(|member| member.fuel.map(|fuel| band(fuel, band_bits))));
        around.describe_links(words);
        Self(bytemuck::cast(xxh3_128(bytemuck::cast_slice(words))))
    }
}

/// Each pattern has one slot, and takes it from any other.
pub(super) struct Ceilings(Vec<Mutex<Option<(Pattern, Score)>>>);

impl Ceilings {
    pub(super) fn new(nodes: usize) -> Self {
        const MOST_SLOTS: usize = 1 << 16;
        Self((0..nodes.clamp(1, MOST_SLOTS)).map(|_| Mutex::new(None)).collect())
    }

    fn slot(&self, pattern: Pattern) -> &Mutex<Option<(Pattern, Score)>> {
        &self.0[pattern.0[0] as usize % self.0.len()]
    }

    pub(super) fn get(&self, pattern: Pattern) -> Option<Score> {
        let (held, ceiling) = (*self.slot(pattern).lock().ok()?)?;
        (held == pattern).then_some(ceiling)
    }

    pub(super) fn set(&self, pattern: Pattern, ceiling: Score) {
        if let Ok(mut slot) = self.slot(pattern).lock() {
            *slot = Some((pattern, ceiling));
        }
    }
}
