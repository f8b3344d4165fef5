//! Searches all of a node's pairs, on as many threads as pays.

use rayon::prelude::*;

use super::block::{BLOCK, contains, flip};
use super::matrix::count_row_among;
use super::shortlist::{Query, Shortlist};
use super::state::Dense;
use super::view::View;
use crate::reverse::dmc::friends::choose_outer_level;
use crate::reverse::dmc::level::{HIGHEST, Level, Pair, Slot};
use crate::reverse::dmc::phase::Lately;
use crate::reverse::dmc::raising::{raise_after_search, raise_with_twins};
use crate::reverse::dmc::work::{DenseWork, StripWork};

impl Dense {
    /// The cost of `other` with the node of this degree whose neighbours are in `neighbour_set`.
    pub(super) fn cost_with_set(&self, degree: u32, other: Slot) -> i64 {
        let (common, adjacent) =
            (count_row_among(&self.matrix, other, &self.neighbour_set), contains(&self.neighbour_set, other as usize));
        self.prices.cost(degree + self.nodes[other as usize].degree, common, adjacent)
    }

    /// Screens all of a node's pairs, and chooses its friends afresh.
    pub(super) fn search_all(&mut self, slot: Slot, lately: &mut Lately, work: &mut DenseWork) -> Option<Pair> {
        let query = self.query(slot, lately.going_cost);
        let mut found = self.screen_pairs(query, work);

        let has_many_twins = found.has_many_twins(&query);
        let Shortlist { close, twins, reach, .. } = &mut found;
        let level = if has_many_twins {
            let reach = choose_outer_level(close, 0, *reach, |other| self.nodes[other as usize].outer_level());
            raise_with_twins(self, slot, (close, twins), reach, self.tuning.circle_size)
        } else {
            close.extend(twins.slots.iter().map(|&twin| (twin, twins.cost)));
            raise_after_search(self, slot, close, *reach, query.friends)
        };
        self.needed_slacks[slot as usize] = self.nodes[slot as usize].slack(&self.prices) as f32;

        let best = (found.best.cost == level && level <= query.front).then(|| {
            lately.is_among_twins = has_many_twins && found.twins.slots.len() > 1;
            found.best
        });
        self.searchers[0].shortlist = found;
        best
    }

    fn query(&mut self, slot: Slot, going_cost: i64) -> Query {
        let node = self.nodes[slot as usize];
        let bare = self.prices.bare_level(node.degree);
        // Stopping short lets fewer columns through, but is no use once the reversal has got that far.
        let short_of_bare = [bare - self.expected_slack(slot), bare - self.prices.per_common, bare - 1];
        let is_of_use = |&ceiling: &Level| self.prices.per_common > 0 && ceiling > node.level.max(going_cost);
        let ceiling = short_of_bare.into_iter().find(is_of_use).unwrap_or(HIGHEST);
        let next = self.queue.lowest_except(slot, &self.nodes);
        let front = next.map_or(HIGHEST, |next| self.nodes[next as usize].level);

        let (slots, pieces) = (self.nodes.len(), self.matrix.strips.count().min(node.degree as usize) as u64);
        let pricing = StripWork {
            pieces,
            entries: u64::from(node.degree).min((4 * slots / BLOCK) as u64),
            ..StripWork::default()
        };
        let full = self.outlook.strip_effort() / self.searchers.len() as f64;
        let friends = (full / (pricing.effort() + 100) as f64 / self.tuning.friend_saving) as usize;
        let twin_count = if node.degree >= self.tuning.twin_degree { node.degree } else { u32::MAX };
        Query { slot, node, bare, ceiling, front, twin_count, friends: friends.min(self.tuning.friends) }
    }

    /// Somewhat less slack than a node is likely to need, going by its last search.
    fn expected_slack(&self, slot: Slot) -> Level {
        let last = (self.needed_slacks[slot as usize] * self.tuning.slack_kept) as Level;
        (last - self.prices.cross_drop()).max(self.prices.per_common)
    }

    /// Has each thread go over its strips.
    fn screen_pairs(&mut self, query: Query, work: &mut DenseWork) -> Shortlist {
        let neighbours = &mut self.neighbours[0];
        neighbours.clear();
        self.matrix.push_neighbours(query.slot, neighbours);
        neighbours.iter().for_each(|&other| flip(&mut self.neighbour_set, other as usize));
        let view = View {
            query,
            neighbours,
            neighbour_set: &self.neighbour_set,
            matrix: &self.matrix,
            nodes: &self.nodes,
            slacks: &self.slacks,
            prices: self.prices,
            first_distant: self.first_distant,
            thin_density: self.tuning.thin_density,
        };
        work.shared_searches += u64::from(self.searchers.len() > 1);
        // From outside a pool, a fork would cost more than it saved.
        if self.searchers.len() > 1 && rayon::current_thread_index().is_some() {
            self.standby.call_up(self.searchers.len() - 1);
            self.searchers.par_iter_mut().with_max_len(1).for_each(|searcher| searcher.search(&view));
        } else {
            self.searchers.iter_mut().for_each(|searcher| searcher.search(&view));
        }
        neighbours.iter().for_each(|&other| flip(&mut self.neighbour_set, other as usize));

        let mut found = std::mem::replace(&mut self.searchers[0].shortlist, Shortlist::new());
        self.searchers[1..].iter().for_each(|searcher| found.absorb(&searcher.shortlist));
        let mut in_strips = StripWork::default();
        for searcher in &self.searchers {
            in_strips.add(searcher.work);
            self.upkeep.distant += searcher.distant_effort;
        }
        self.upkeep.searching += in_strips.effort();
        self.outlook.add(query.node.degree, &in_strips);
        work.searches += 1;
        work.strips.add(in_strips);
        found
    }
}
