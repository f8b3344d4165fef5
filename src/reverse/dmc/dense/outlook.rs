//! What a typical search of the dense phase is like, and what follows for its layout.

use super::block::BLOCK;
use super::matrix::Matrix;
use super::pieces::Bits;
use super::thin::MOST_BITMAPS;
use crate::reverse::dmc::level::Prices;
use crate::reverse::dmc::tuning::Tuning;
use crate::reverse::dmc::work::{Effort, StripWork};

/// What a search costs besides its strips.
const SEARCH_EFFORT: f64 = 3000.0;

/// About the pieces of a row that a search looks up in even the smallest matrix: a near one and a distant one.
const LEAST_PIECES: u64 = 2;

/// Sums over some searches, real or foreseen. The older ones fade.
#[derive(Clone, Copy, Default)]
pub(in crate::reverse::dmc) struct Outlook {
    searches: f64,
    degrees: f64,
    /// That of adding up rows and screening the sums.
    effort: f64,
}

impl Outlook {
    /// Foresees the search of a node whose neighbours have these degrees, among this many `nodes`.
    pub(in crate::reverse::dmc) fn add_search(
        &mut self,
        degrees: impl Iterator<Item = usize>,
        nodes: usize,
        tuning: &Tuning,
    ) {
        let (mut work, mut degree, mut bitmaps) = (StripWork::default(), 0u32, 0);
        for length in degrees {
            degree += 1;
            match length * tuning.bitmap_share_among(nodes) >= nodes {
                true => bitmaps += 1,
                false => work.entries += length as u64,
            }
        }
        // A node of low degree needs only the blocks in which several of its few rows meet.
        let share = (f64::from(degree) / tuning.cluster_degree).min(1.0);
        work.bitmap_blocks = ((bitmaps * nodes.div_ceil(BLOCK)) as f64 * share) as u64;
        let blocks = (nodes.div_ceil(BLOCK) as f64 * share) as u64;
        if bitmaps <= MOST_BITMAPS && work.entries < tuning.thin_density * blocks {
            (work.thin_blocks, work.thin_entries) = (blocks, std::mem::take(&mut work.entries));
        } else {
            work.byte_blocks = blocks;
        }
        work.pieces = u64::from(degree) * (nodes / tuning.strip_nodes / 2) as u64;
        self.add(1, degree.into(), &work);
    }

    /// Takes in some searches, of nodes whose degrees have this sum.
    pub(super) fn add(&mut self, searches: u64, degrees: u64, work: &StripWork) {
        let fade = if self.searches > 512.0 { 0.5 } else { 1.0 };
        self.searches = fade * self.searches + searches as f64;
        self.degrees = fade * self.degrees + degrees as f64;
        let pieces = work.pieces.saturating_sub(LEAST_PIECES * degrees);
        self.effort = fade * self.effort + StripWork { pieces, ..*work }.effort() as f64;
    }

    /// The mean degree of a searched node.
    pub(super) fn degree(&self) -> f64 {
        self.degrees / self.searches.max(1.0)
    }

    /// The effort of one search, less what it would take in the smallest matrix.
    pub(super) fn strip_effort(&self) -> f64 {
        self.effort / self.searches.max(1.0)
    }

    /// About the effort that a search would take.
    pub(in crate::reverse::dmc) fn search_effort(&self, nodes: usize, prices: &Prices) -> f64 {
        let pieces = LEAST_PIECES * self.degree() as u64;
        let wide_blocks = if prices.per_common > 0 { 0 } else { nodes.div_ceil(BLOCK) as u64 };
        let rest = StripWork { pieces, wide_blocks, ..StripWork::default() }.effort() as f64;
        SEARCH_EFFORT + self.strip_effort() + rest
    }
}

/// Whether the matrix, and the smaller one that a rebuild makes beside it, are within bounds.
pub(in crate::reverse::dmc) fn fits(nodes: usize, edges: u64, tuning: &Tuning) -> bool {
    let strips = nodes / tuning.strip_nodes + 2;
    strips <= Bits::BITS as usize && 2.0 * Matrix::least_bytes(nodes, edges, strips) <= memory(tuning) as f64
}

/// The bytes that the two matrices may take. The bound keeps their indexes within 32 bits.
pub(super) fn memory(tuning: &Tuning) -> usize {
    (tuning.dense_memory as u64).min(1 << 35) as usize
}

/// What it takes to build the dense phase.
pub(in crate::reverse::dmc) fn rebuild_effort(nodes: usize, edges: u64) -> Effort {
    20_000 + 300 * nodes as u64 + 24 * edges
}
