//! Learning about the node at the top of the queue, cheapest test first.
//!
//! Each test either lowers the node's entry to another value that is no less than its score, or
//! finds a node that ties with it and goes first. It stops as soon as the node leaves the top.

use super::engine::{FastFf, key};
use super::standing::{Standing, Watcher};
use crate::base::machine::prefetch;
use crate::graph::NodeId;
use crate::model::ff::{FORWARD, Rating, Score, WIDE_BITS};

impl FastFf {
    /// Gives a node the best standing that needs no rating, and returns its key.
    pub(super) fn unrate(&mut self, node: NodeId) -> u128 {
        let degree = self.network.degrees(node)[FORWARD];
        let (standing, score) = match (self.network.blocked(node), self.candidates[node as usize].standing) {
            (Some(score), _) => (Standing::Unrated, score),
            (_, split @ Standing::Split(one, other)) if self.network.contains(one) && self.network.contains(other) => {
                (split, Score::impossible(degree, 2))
            }
            _ if degree == 1 && self.symmetric => (Standing::Leaf, self.rate_leaf(node).score),
            _ => (Standing::Unrated, self.scorer.bound(degree)),
        };
        let candidate = &mut self.candidates[node as usize];
        (candidate.standing, candidate.anchor) = (standing, None);
        key(score, candidate.turn)
    }

    pub(super) fn requeue(&mut self, node: NodeId) {
        let key = self.unrate(node);
        self.queue.set(node as usize, key);
    }

    fn rate_leaf(&mut self, node: NodeId) -> Rating {
        let anchor = self.network.neighbours(node)[0];
        Rating::fixed(self.scorer.of_leaf(self.network.fuel(anchor)), Some(anchor))
    }

    /// Queues a node at its true score and returns its rating, or sets it aside.
    pub(super) fn rate(&mut self, node: NodeId) -> Option<Rating> {
        if self.candidates[node as usize].standing == Standing::Leaf {
            return Some(self.rate_leaf(node));
        }
        if let anchor @ Some(_) = self.candidates[node as usize].anchor {
            return Some(Rating::fixed(self.queued_at(node), anchor));
        }
        if let Some(score) = self.network.blocked(node) {
            return Some(Rating::fixed(score, None));
        }
        self.members.clear();
        self.members.extend(self.network.neighbours(node));
        self.members.iter().for_each(|&member| prefetch(&self.candidates, member as usize));
        if self.is_behind_twin(node) {
            self.leave_class(node);
            self.set_aside(node, Standing::Twin);
            return None;
        }
        self.network.gather(node, &self.members, &mut self.around);
        self.counts.gathered += 1;
        if self.around.pieces() != 1 {
            let rating = self.scorer.rate(&self.around);
            self.enqueue(node, self.witnesses().unwrap_or(Standing::Unrated), rating.score);
            return Some(rating);
        }

        for &member in &self.members {
            self.candidates[member as usize].watched = true;
        }
        if self.is_screened_out(node) {
            return None;
        }
        self.around.arrange();
        if self.is_behind_lookalike(node) {
            self.set_aside(node, Standing::Lookalike);
            return None;
        }
        let rating = self.scorer.rate(&self.around);
        let exact = self.symmetric && self.members.len() <= self.thresholds.exact;
        *if exact { &mut self.counts.exact } else { &mut self.counts.estimated } += 1;
        self.watch_hubs(node);
        self.enqueue(node, Standing::Rated(rating.ceiling), rating.score);
        self.candidates[node as usize].anchor = rating.anchor;
        Some(rating)
    }

    /// Lowers the node at the top to a cheap bound, if that looks like sparing it a rating.
    fn is_screened_out(&mut self, node: NodeId) -> bool {
        /// Likelihoods this small cost no more than their bounds.
        const CHEAP_DEGREE: usize = 2;
        if self.members.len() <= CHEAP_DEGREE {
            return false;
        }
        let turn = self.candidates[node as usize].turn;
        let is_lower = |bound: Score| key(bound, turn) < self.queue.best();
        let bound = self.scorer.screen(&self.around, self.thresholds.band_bits);
        if !is_lower(bound) || bound >= self.last_score {
            return false;
        }
        let wide = self.scorer.screen(&self.around, WIDE_BITS);
        if wide < self.last_score && is_lower(wide) {
            self.enqueue(node, Standing::Distant, wide);
        } else {
            self.enqueue(node, Standing::Rated(bound), bound);
        }
        true
    }

    /// Saves a clique from having each of its nodes rated at each step.
    fn is_behind_twin(&mut self, node: NodeId) -> bool {
        let turn = |node: NodeId| self.candidates[node as usize].turn;
        self.symmetric
            && !self.network.is_directed()
            && self.members.len() > self.thresholds.exact
            && self.members.iter().any(|&other| turn(other) < turn(node) && self.network.are_twins(node, other))
    }

    fn is_behind_lookalike(&mut self, node: NodeId) -> bool {
        let hub_fuel = self.hub_fuel();
        let beside_hub = || self.around.members().iter().flat_map(|member| member.fuel).any(|fuel| fuel >= hub_fuel);
        let candidate = &mut self.candidates[node as usize];
        if !candidate.classed && self.symmetric && beside_hub() {
            candidate.classed = true;
            self.lookalikes.join(node, candidate.turn, &self.around, hub_fuel);
        }
        candidate.classed && !self.lookalikes.leads(node)
    }

    /// Two members in different pieces, chosen to last: those of highest degree and latest turn.
    fn witnesses(&self) -> Option<Standing> {
        let members = self.around.members();
        let stamina = |&index: &usize| (members[index].fuel, self.candidates[members[index].node as usize].turn);
        let one = (0..members.len()).max_by_key(stamina)?;
        let apart = (0..members.len()).filter(|&index| self.around.piece(index) != self.around.piece(one));
        Some(Standing::Split(members[one].node, members[apart.max_by_key(stamina)?].node))
    }

    fn watch_hubs(&mut self, node: NodeId) {
        let hub_fuel = self.hub_fuel();
        let ratings = &mut self.candidates[node as usize].ratings;
        *ratings = ratings.wrapping_add(1);
        let ratings = *ratings;
        for hub in self.around.members().iter().filter(|member| member.fuel.iter().any(|&fuel| fuel >= hub_fuel)) {
            let watchers = self.watchers.entry(hub.node).or_default();
            if watchers.len() > 2 * (hub.fuel[0] + hub.fuel[1]) as usize {
                watchers.retain(|watcher| {
                    self.network.contains(watcher.node)
                        && self.candidates[watcher.node as usize].ratings == watcher.ratings
                });
            }
            watchers.push(Watcher { node, ratings, inside: hub.inside[0].max(hub.inside[1]) });
        }
    }
}
