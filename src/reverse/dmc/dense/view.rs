//! What a search reads, and how it prices the columns that pass a screen.

use super::block::{Block, contains};
use super::matrix::Matrix;
use super::screen::Passed;
use super::shortlist::{Query, Shortlist};
use super::slacks::Slacks;
use crate::base::machine::prefetch;
use crate::reverse::dmc::level::{Level, Prices, Slot};
use crate::reverse::dmc::node::Node;

/// Columns that pass a screen wait until there are this many, so that their cache misses overlap.
pub(super) const BATCH: usize = 16;

/// All that a search reads.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) query: Query,
    /// The node's neighbours, strip by strip, and as a set.
    pub(super) neighbours: &'a [Slot],
    pub(super) neighbour_set: &'a [Block],
    pub(super) matrix: &'a Matrix,
    pub(super) nodes: &'a [Node],
    pub(super) slacks: &'a Slacks,
    pub(super) prices: Prices,
    /// The strips from this one on are expected to be skipped.
    pub(super) first_distant: usize,
    /// A strip is thin if its lists have fewer entries than this for each block that matters.
    pub(super) thin_density: u64,
}

/// How the totals of a strip are to be read: `(common << shift) + link` for a neighbour.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub(super) shift: u32,
    pub(super) link: u32,
}

impl Scale {
    pub(super) const PLAIN: Self = Self { shift: 0, link: 0 };
}

impl View<'_> {
    /// A column matters if its slack, less its gains, is at most this.
    #[inline(always)]
    pub(super) fn limit(&self, shortlist: &Shortlist) -> Level {
        shortlist.most_room(&self.query) - self.query.bare
    }

    /// Prices those of a strip's `passed` columns that pass the exact test too, and says how many did.
    pub(super) fn price(&self, passed: &[Passed], first: usize, scale: Scale, shortlist: &mut Shortlist) -> usize {
        let Self { query, prices, nodes, slacks, .. } = self;
        passed.iter().for_each(|&(column, _)| prefetch(&slacks.exact, first + column as usize));
        let mut priced = 0;
        for batch in passed.chunks(2 * BATCH) {
            let (limit, mut close, mut count) = (self.limit(shortlist), [(0, 0, false); 2 * BATCH], 0);
            for &(column, total) in batch {
                let slot = first + column as usize;
                let adjacent = contains(self.neighbour_set, slot);
                let common = (total - u32::from(adjacent) * scale.link) >> scale.shift;
                let may_be_twin = common + u32::from(adjacent) == query.twin_count;
                close[count % (2 * BATCH)] = (slot as Slot, common, adjacent);
                count += usize::from((slacks.exact[slot] - 2 * prices.gains(common, adjacent) <= limit) | may_be_twin);
            }
            close[..count].iter().for_each(|&(slot, ..)| prefetch(nodes, slot as usize));
            for &(slot, common, adjacent) in &close[..count] {
                let partner = &nodes[slot as usize];
                if partner.is_alive() && slot != query.slot {
                    let cost = prices.cost(query.node.degree + partner.degree, common, adjacent);
                    let is_twin = partner.degree == query.node.degree && common + u32::from(adjacent) == partner.degree;
                    shortlist.add(query, slot, partner, cost, is_twin);
                }
            }
            priced += count;
        }
        priced
    }
}
