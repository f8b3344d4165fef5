//! Learning about the node at the top of the queue, cheapest test first.
//!
//! Each test either lowers the node's entry to another value that is no less than its score, or
//! finds a node that ties with it and goes first. It stops as soon as the node leaves the top.

use super::engine::{FastFf, key};
use super::standing::{Standing, Watcher};
use crate::base::machine::prefetch;
use crate::graph::NodeId;
use crate::model::ff::{FORWARD, Leeway, Rating, Score, WIDE_BITS};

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

    /// Queues a node at its true score and returns its rating, or else lowers it or sets it aside.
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
        let neighbours = self.network.neighbours(node);
        neighbours.iter().for_each(|&member| prefetch(&self.candidates, member as usize));
        let degree = neighbours.len();
        let is_split = matches!(self.candidates[node as usize].standing, Standing::Split(..));
        if degree > self.thresholds.exact && !is_split && self.is_settled_by_counts(node) {
            return None;
        }
        self.rate_by_links(node)
    }

    /// The tests that need only the number of links that each neighbour has to the others.
    fn is_settled_by_counts(&mut self, node: NodeId) -> bool {
        self.network.count(node, &mut self.around);
        self.counts.counted += 1;
        let degree = self.around.len();
        if self.around.pieces() != 1 {
            self.enqueue_split(node);
            return true;
        }
        if self.is_behind_twin(node) {
            self.leave_class(node);
            self.set_aside(node, Standing::Twin);
            return true;
        }
        if self.scorer.scores_by_counts(degree) {
            self.is_put_off(node) || self.is_outscored(node)
        } else {
            self.scorer.screens_by_counts(degree) && self.is_screened_out(node)
        }
    }

    /// Whether a large neighbourhood has left the top, for a bound or to be previewed. Most never return.
    fn is_put_off(&mut self, node: NodeId) -> bool {
        if matches!(self.candidates[node as usize].standing, Standing::Rated(_)) {
            return false;
        }
        self.watch_members();
        // In a dense core some neighbour leaves its band at every step, so bands alone save little.
        let usual = self.thresholds.band_bits;
        let outlooks = [(5, usual), (20, usual), (32, WIDE_BITS)].into_iter().map(|(grace, bits)| {
            let (bound, gain) = self.scorer.outlook(&self.around, Leeway { grace, bits });
            (Standing::Approaching { gain, grace_ends: self.removals + grace, wide: bits < usual }, bound)
        });
        match outlooks.take_while(|&(_, bound)| self.is_out_of_the_running(node, bound)).last() {
            Some((standing, bound)) => self.enqueue(node, standing, bound),
            None => self.put_in_batch(node),
        }
        true
    }

    /// Queues a large neighbourhood at the score that it has if connected, and says if that is not the best.
    fn is_outscored(&mut self, node: NodeId) -> bool {
        self.around.sort_members();
        if self.is_behind_lookalike(node) {
            return true;
        }
        let [score, ceiling] = self.scorer.by_counts(&self.around);
        self.watch_hubs(node);
        self.enqueue(node, Standing::Rated(ceiling), score);
        self.top() != node
    }

    fn rate_by_links(&mut self, node: NodeId) -> Option<Rating> {
        /// Likelihoods this small take less time than handing them to another thread.
        const QUICK_DEGREE: usize = 5;
        self.network.gather(node, &mut self.around);
        self.counts.gathered += 1;
        let degree = self.around.len();
        if self.around.pieces() != 1 {
            self.enqueue_split(node);
            return Some(self.scorer.rate(&self.around));
        }
        if self.is_screened_out(node) {
            return None;
        }
        self.around.arrange();
        if self.is_behind_lookalike(node) {
            return None;
        }
        let exact = self.symmetric && degree <= self.thresholds.exact;
        *if exact { &mut self.counts.exact } else { &mut self.counts.estimated } += 1;
        self.watch_hubs(node);
        // A large neighbourhood gets this far only as the best so far, and needs nothing but its anchor.
        if degree > QUICK_DEGREE && !self.scorer.scores_by_counts(degree) {
            self.put_in_batch(node);
            return None;
        }
        let rating = self.scorer.rate(&self.around);
        self.enqueue_rated(node, rating);
        Some(rating)
    }

    fn put_in_batch(&mut self, node: NodeId) {
        self.set_aside(node, Standing::Unrated);
        self.batch.push(node, &mut self.around);
    }

    pub(super) fn score_batch(&mut self) {
        self.batch.score();
        while let Some((node, rating)) = self.batch.pop() {
            if rating.anchor.is_none() {
                self.previewed.push(node);
            }
            self.enqueue_rated(node, rating);
        }
    }

    fn enqueue_rated(&mut self, node: NodeId, rating: Rating) {
        self.enqueue(node, Standing::Rated(rating.ceiling), rating.score);
        self.candidates[node as usize].anchor = rating.anchor;
    }

    fn enqueue_split(&mut self, node: NodeId) {
        self.leave_class(node);
        let score = Score::impossible(self.around.len() as u32, self.around.pieces());
        self.enqueue(node, self.witnesses().unwrap_or(Standing::Unrated), score);
    }

    /// Whether a `bound` would lower the node at the top, and to less than the next step is likely to score.
    fn is_out_of_the_running(&self, node: NodeId, bound: Score) -> bool {
        bound < self.last_score && key(bound, self.candidates[node as usize].turn) < self.queue.best()
    }

    /// Lowers the node at the top to a cheap bound, if that looks like sparing it a rating.
    fn is_screened_out(&mut self, node: NodeId) -> bool {
        /// Likelihoods this small cost no more than their bounds.
        const CHEAP_DEGREE: usize = 2;
        self.watch_members();
        if self.around.len() <= CHEAP_DEGREE {
            return false;
        }
        let bound = self.scorer.screen(&self.around, self.thresholds.band_bits);
        if !self.is_out_of_the_running(node, bound) {
            return false;
        }
        let wide = self.scorer.screen(&self.around, WIDE_BITS);
        if self.is_out_of_the_running(node, wide) {
            self.enqueue(node, Standing::Distant, wide);
        } else {
            self.enqueue(node, Standing::Rated(bound), bound);
        }
        true
    }

    /// Saves a clique from having each of its nodes rated at each step.
    fn is_behind_twin(&self, node: NodeId) -> bool {
        let turn = |node: NodeId| self.candidates[node as usize].turn;
        let others = self.around.len() as u32 - 1;
        let mut twins = self.around.members().iter().filter(|member| [member.fuel, member.inside] == [[others, 0]; 2]);
        self.symmetric && !self.network.is_directed() && twins.any(|twin| turn(twin.node) < turn(node))
    }

    /// Sets a node aside if it is not the first of its lookalikes.
    fn is_behind_lookalike(&mut self, node: NodeId) -> bool {
        let hub_fuel = self.hub_fuel();
        let beside_hub = || self.around.members().iter().flat_map(|member| member.fuel).any(|fuel| fuel >= hub_fuel);
        let candidate = &mut self.candidates[node as usize];
        if !candidate.classed && self.symmetric && beside_hub() {
            candidate.classed = true;
            let on_counts = self.scorer.scores_by_counts(self.around.len());
            self.lookalikes.join(node, candidate.turn, &self.around, hub_fuel, on_counts);
        }
        let is_behind = candidate.classed && self.lookalikes.leader_of(node) != Some(node);
        if is_behind {
            self.set_aside(node, Standing::Lookalike);
        }
        is_behind
    }

    /// Two members in different pieces, chosen to last: those of highest degree and latest turn.
    fn witnesses(&self) -> Option<Standing> {
        let members = self.around.members();
        let stamina = |&index: &usize| (members[index].fuel, self.candidates[members[index].node as usize].turn);
        let one = (0..members.len()).max_by_key(stamina)?;
        let apart = (0..members.len()).filter(|&index| self.around.piece(index) != self.around.piece(one));
        Some(Standing::Split(members[one].node, members[apart.max_by_key(stamina)?].node))
    }

    fn watch_members(&mut self) {
        for member in self.around.members() {
            self.candidates[member.node as usize].watched = true;
        }
    }

    fn watch_hubs(&mut self, node: NodeId) {
        let hub_fuel = self.hub_fuel();
        let ratings = &mut self.candidates[node as usize].ratings;
        *ratings = ratings.wrapping_add(1);
        let ratings = *ratings;
        let sums_fires = !self.scorer.scores_by_counts(self.around.len());
        for hub in self.around.members().iter().filter(|member| member.fuel.iter().any(|&fuel| fuel >= hub_fuel)) {
            let watchers = self.watchers.entry(hub.node).or_default();
            if watchers.len() > 2 * (hub.fuel[0] + hub.fuel[1]) as usize {
                watchers.retain(|watcher| {
                    self.network.contains(watcher.node)
                        && self.candidates[watcher.node as usize].ratings == watcher.ratings
                });
            }
            let inside = if sums_fires { hub.inside[0].max(hub.inside[1]) } else { u32::MAX };
            watchers.push(Watcher { node, ratings, inside });
        }
    }
}
