//! Screens all of a node's pairs.

use super::block::{BLOCK, Block};
use super::searcher::Searcher;
use super::shortlist::Query;
use super::state::Dense;
use super::view::View;
use crate::reverse::dmc::findings::Findings;
use crate::reverse::dmc::level::{HIGHEST, Level, Slot};
use crate::reverse::dmc::phase::Question;
use crate::reverse::dmc::work::{DenseWork, StripWork};

/// Aligned so that no two threads share a cache line.
#[repr(align(128))]
pub(in crate::reverse::dmc) struct Scout {
    searcher: Searcher,
    neighbours: Vec<Slot>,
    /// Empty between uses.
    pub(super) neighbour_set: Vec<Block>,
    // Those of the searches whose work the searcher holds.
    searches: u64,
    degrees: u64,
}

impl Scout {
    pub(super) fn new(slots: usize) -> Self {
        let neighbour_set = vec![Block::default(); slots / BLOCK];
        Self { searcher: Searcher::new(), neighbours: Vec::new(), neighbour_set, searches: 0, degrees: 0 }
    }
}

impl Dense {
    pub(super) fn screen_pairs(&self, question: Question, scout: &mut Scout, findings: &mut Findings) {
        let query = self.query(question);
        scout.neighbours.clear();
        self.matrix.push_neighbours(query.slot, &mut scout.neighbours);
        self.matrix.flip_row(query.slot, &mut scout.neighbour_set);
        let view = View {
            query,
            neighbours: &scout.neighbours,
            neighbour_set: &scout.neighbour_set,
            matrix: &self.matrix,
            nodes: &self.nodes,
            slacks: &self.slacks,
            prices: self.prices,
            first_distant: self.first_distant,
            thin_density: self.tuning.thin_density,
        };
        scout.searcher.search(&view, (question.part..self.matrix.strips.count()).step_by(question.parts));
        self.matrix.flip_row(query.slot, &mut scout.neighbour_set);
        scout.searcher.shortlist.finish(&query, findings);
        if question.part == 0 {
            scout.searches += 1;
            scout.degrees += u64::from(query.node.degree);
        }
    }

    pub(super) fn collect_work(&mut self, scout: &mut Scout, work: &mut DenseWork) {
        let (in_strips, searches) = (std::mem::take(&mut scout.searcher.work), std::mem::take(&mut scout.searches));
        self.upkeep.distant += std::mem::take(&mut scout.searcher.distant_effort);
        self.upkeep.searching += in_strips.effort();
        self.outlook.add(searches, std::mem::take(&mut scout.degrees), &in_strips);
        work.searches += searches;
        work.strips.add(in_strips);
    }

    fn query(&self, Question { slot, front, going_cost, .. }: Question) -> Query {
        let node = self.nodes[slot as usize];
        let bare = self.prices.bare_level(node.degree);
        // Stopping short lets fewer columns through, but is no use once the reversal has got that far.
        let short_of_bare = [bare - self.expected_slack(slot), bare - self.prices.per_common, bare - 1];
        let is_of_use = |&ceiling: &Level| self.prices.per_common > 0 && ceiling > node.level.max(going_cost);
        let ceiling = short_of_bare.into_iter().find(is_of_use).unwrap_or(HIGHEST);

        let (slots, pieces) = (self.nodes.len(), self.matrix.strips.count().min(node.degree as usize) as u64);
        let pricing = StripWork {
            pieces,
            entries: u64::from(node.degree).min((4 * slots / BLOCK) as u64),
            ..StripWork::default()
        };
        let full = self.outlook.strip_effort();
        let friends = (full / (pricing.effort() + 100) as f64 / self.tuning.friend_saving) as usize;
        let twin_count = if node.degree >= self.tuning.twin_degree { node.degree } else { u32::MAX };
        Query { slot, node, bare, ceiling, front, twin_count, friends: friends.min(self.tuning.friends) }
    }

    /// Somewhat less slack than a node is likely to need, going by its last search.
    fn expected_slack(&self, slot: Slot) -> Level {
        let last = (self.needed_slacks[slot as usize] * self.tuning.slack_kept) as Level;
        (last - self.prices.cross_drop()).max(self.prices.per_common)
    }
}
