//! What one chain is asked to do.

use super::ranked::RankedTree;
use crate::model::Dmc;

/// Sweeps close together give much the same tree, so more samples than this only cost memory.
const MOST_SAMPLES: u32 = 64;

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(in crate::inference) struct Chain {
    pub(in crate::inference) model: Dmc,
    /// Numbers the leaves, and with `number` picks the chain's random stream.
    pub(in crate::inference) seed: u64,
    pub(in crate::inference) number: u32,
    pub(in crate::inference) start: RankedTree,
    pub(in crate::inference) sweeps: u32,
    /// Whether to go on, after the last sample, in search of the likeliest history.
    pub(in crate::inference) climbs: bool,
}

impl Chain {
    /// The first sweeps, which give no sample.
    pub(in crate::inference) fn burn_in(&self) -> u32 {
        self.sweeps / 3
    }

    pub(in crate::inference) fn samples(&self) -> usize {
        (self.sweeps - self.burn_in()).min(MOST_SAMPLES) as usize
    }

    /// How many samples are due after so many sweeps. They are evenly spaced.
    pub(in crate::inference) fn samples_after(&self, sweeps: u32) -> usize {
        let sampled = u64::from(sweeps.saturating_sub(self.burn_in()));
        (sampled * self.samples() as u64 / u64::from(self.sweeps - self.burn_in())) as usize
    }

    pub(in crate::inference) fn climbing_sweeps(&self) -> u32 {
        if self.climbs { self.sweeps.div_ceil(4) } else { 0 }
    }

    /// Whether these could be its trees: the samples, and then the likeliest that it met.
    pub(in crate::inference) fn accepts(&self, trees: &[RankedTree]) -> bool {
        trees.len() == self.samples() + 1 && trees.iter().all(|tree| tree.spans(self.start.leaves()))
    }
}
