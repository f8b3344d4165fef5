//! Searches a node: raises its level, and lowers the partners that must give way.
//!
//! While searches are long, a second core searches the next node in line at the same time. Neither
//! search sees the other raise its node, so the second is then told about the pair of the two.

use super::Sparse;
use super::searcher::{Outcome, Searcher};
use crate::base::machine::fork;
use crate::reverse::dmc::Work;
use crate::reverse::dmc::friends::choose_outer_level;
use crate::reverse::dmc::level::{HIGHEST, Pair, Slot, allowance};

impl Sparse {
    /// Searches `slot`, and returns its best near pair if that costs exactly its new level.
    /// [`finish_second_search`](Self::finish_second_search) must come before any other change.
    #[inline(always)]
    pub(super) fn search(&mut self, slot: Slot, work: &mut Work) -> Option<Pair> {
        let node = self.shape.nodes[slot as usize];
        self.shape.lists.purge(slot, node.degree);
        if node.headroom > 0 {
            return self.search_friends(slot, work);
        }
        if let Some(outcome) = self.search_for_friends(slot, work) {
            return self.apply(0, outcome, work);
        }
        let is_long = self.recent_entries >= self.shape.tuning.shared_entries;
        let next = if is_long { self.queue.lowest_except(slot, &self.shape.nodes) } else { None };
        // While far pairs win, the next in line may be a hub whose turn is a long way off.
        let next = next.filter(|&next| self.shape.nodes[next as usize].level / 2 <= self.last_cost);
        let next = next.filter(|&next| self.shape.nodes[next as usize].headroom == 0);
        if let Some(next) = next {
            self.shape.lists.purge(next, self.shape.nodes[next as usize].degree);
        }
        let (shape, going_cost, [first, second]) = (&self.shape, self.last_cost, &mut self.searchers);
        let outcome = match next {
            None => first.search(shape, slot, going_cost),
            Some(next) => {
                let search = |searcher: &mut Searcher, slot| {
                    shape.tuning.vectors.run(
                        #[inline(always)]
                        || searcher.search(shape, slot, going_cost),
                    )
                };
                let (outcome, of_next) = fork(|| search(first, slot), || search(second, next));
                self.second_search = Some((slot, of_next));
                outcome
            }
        };
        self.recent_entries = (15 * self.recent_entries + outcome.entries) / 16;
        self.apply(0, outcome, work)
    }

    /// Applies the second core's search, if there was one. Returns its node and what `search` would.
    #[inline(always)]
    pub(super) fn finish_second_search(&mut self, work: &mut Work) -> Option<(Slot, Option<Pair>)> {
        let (first_slot, mut outcome) = self.second_search.take()?;
        let [first, second] = &mut self.searchers;
        if first.partners.twins.contains(&outcome.slot) || second.partners.twins.contains(&first_slot) {
            return None;
        }
        work.second_searches += 1;
        if let Some(cost) = self.shape.near_cost(first_slot, outcome.slot) {
            let named = |slot: Slot| self.shape.nodes[slot as usize].named(slot);
            for &raised in first.partners.twins.iter().chain([&first_slot]) {
                outcome.level = outcome.level.min(allowance(cost, self.shape.nodes[raised as usize].level));
                second.partners.close.retain(|&(other, _)| other != raised);
                outcome.best = outcome.best.min(Pair::new(cost, named(outcome.slot), named(raised)));
                second.partners.close.push((raised, cost));
            }
        }
        Some((outcome.slot, self.apply(1, outcome, work)))
    }

    /// The pair of the lowest node and the next, if it costs their level. Twins often make it so,
    /// and then no search is needed.
    #[inline(always)]
    pub(super) fn pair_at_front(&mut self, lowest: Slot, work: &mut Work) -> Option<Pair> {
        let node = self.shape.nodes[lowest as usize];
        if !self.is_among_twins || node.degree < self.shape.tuning.twin_lists {
            return None;
        }
        let next = self.queue.lowest_except(lowest, &self.shape.nodes)?;
        let partner = self.shape.nodes[next as usize];
        (partner.level == node.level && self.shape.near_cost(lowest, next) == Some(node.level)).then(|| {
            work.front_pairs += 1;
            Pair::new(node.level, node.named(lowest), partner.named(next))
        })
    }

    #[inline(always)]
    fn apply(&mut self, searcher: usize, outcome: Outcome, work: &mut Work) -> Option<Pair> {
        let Outcome { slot, level, reach, is_friendly, best, entries, priced } = outcome;
        let degree = self.shape.nodes[slot as usize].degree;
        work.sparse_searches += 1;
        work.wide_searches += u64::from(degree > self.shape.tuning.narrow_degree);
        work.lists += u64::from(degree);
        work.entries += entries;
        work.priced += priced;

        let mut close = std::mem::take(&mut self.searchers[searcher].partners.close);
        let twins = self.searchers[searcher].partners.twins.len();
        let friends = if is_friendly && twins == 0 { self.shape.tuning.sparse_friends } else { 0 };
        let outer_of = |other: Slot| self.shape.nodes[other as usize].outer_level();
        let outer =
            choose_outer_level(&mut close, friends, if friends == 0 { level.min(reach) } else { reach }, outer_of);
        let level = level.min(outer);
        if friends > 0 {
            let chosen =
                || close.iter().take(friends).filter(|&&(other, cost)| allowance(cost, outer_of(other)) < outer);
            self.friends.retain(slot, |friend| chosen().any(|&(other, _)| other == friend));
        }
        for &(other, cost) in &close {
            if allowance(cost, self.shape.nodes[other as usize].outer_level()) < outer {
                self.friends.add(slot, other);
                self.cap_levels(other, 2 * cost - level, HIGHEST);
            } else {
                self.cap_levels(other, HIGHEST, 2 * cost - outer);
            }
        }
        self.searchers[searcher].partners.close = close;
        for index in 0..twins {
            let twin = self.searchers[searcher].partners.twins[index];
            let node = &self.shape.nodes[twin as usize];
            if (node.level, node.outer_level()) != (level, outer) {
                self.set_levels(twin, level, outer);
            }
        }
        self.set_levels(slot, level, outer);
        let found = (best.cost == level).then_some(best);
        if found.is_some() {
            self.is_among_twins = twins > 1;
        }
        found
    }
}
