//! Learning about the node at the top of the queue, and queueing it by what was [found](Finding).

use super::appraisal::{Appraiser, Finding, View, by_stamina};
use super::batch::Job;
use super::engine::{FastFf, key};
use super::network::Network;
use super::standing::{Candidate, Standing, Watcher};
use crate::base::machine::prefetch;
use crate::graph::NodeId;
use crate::model::ff::{FORWARD, Neighbourhood, Rating, Score};

/// Likelihoods this small take less time than handing them to another thread.
const QUICK_DEGREE: usize = 5;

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
        if self.candidates[node as usize].classed && self.is_behind_lookalike(node) {
            return None;
        }
        let degree = self.network.neighbours(node).len();
        let standing = self.candidates[node as usize].standing;
        let is_large = self.scorer.scores_by_counts(degree);
        let is_batched = match standing {
            Standing::Split(..) => false,
            _ if !is_large => (QUICK_DEGREE + 1..=self.thresholds.most_small()).contains(&degree),
            Standing::Rated(_) if self.is_outscored(node) => return None,
            Standing::Rated(_) => false,
            _ if self.is_split_by_loner(node) => return None,
            _ => true,
        };
        if !is_batched {
            return self.rate_now(node, degree);
        }
        self.counted += u64::from(is_large);
        self.batch.push(node, degree, self.queued_at(node));
        self.queue.set(node as usize, 0);
        None
    }

    /// What an appraisal reads, and the tools for it.
    fn view(&mut self) -> (View<'_>, &mut [Appraiser]) {
        let Self { network, candidates, memory, appraisers, .. } = self;
        let (removals, last_score, symmetric) = (self.removals, self.last_score, self.symmetric);
        (View { network, candidates, memory, removals, last_score, symmetric }, appraisers)
    }

    /// Tries to spare a large node from keeping tallies, and otherwise sees that it has them.
    fn is_split_by_loner(&mut self, node: NodeId) -> bool {
        if self.network.is_tallied(node) {
            return false;
        }
        let stamina = |network: &Network, one, other| by_stamina(network, &self.candidates, one, other);
        let Some(loner) = self.network.find_loner(node, stamina) else {
            self.network.start_tallies(node);
            return false;
        };
        let members = self.network.members(node);
        let others = members.iter().copied().filter(|&member| member != loner);
        let other = others.max_by(|&one, &other| stamina(&self.network, one, other)).expect("it is large");
        self.enqueue(node, Standing::Split(loner, other), Score::impossible(members.len() as u32, 2));
        true
    }

    /// Queues a large node at the score that it has if connected, and says if that is not the best.
    fn is_outscored(&mut self, node: NodeId) -> bool {
        let mut around = self.around.take().expect("it is put back");
        self.network.count(node, &mut around);
        self.counted += 1;
        around.sort_members();
        let [score, ceiling] = self.scorer.by_counts(&around);
        self.enqueue_rated(node, Rating { score, ceiling, anchor: None }, &around);
        self.around = Some(around);
        self.queue.get(node as usize) == 0 || self.top() != node
    }

    fn rate_now(&mut self, node: NodeId, degree: usize) -> Option<Rating> {
        let (mut around, entry) = (self.around.take().expect("it is put back"), self.queued_at(node));
        self.network.members(node).iter().for_each(|&member| prefetch(&self.candidates, member as usize));
        let is_small = degree <= self.thresholds.most_small();
        if !is_small {
            self.gathered += 1;
            self.network.gather(node, &mut around);
        }
        let (view, appraisers) = self.view();
        let finding = match &mut appraisers[0] {
            appraiser if is_small => appraiser.appraise(view, node, entry, &mut around),
            appraiser => appraiser.by_links(view, node, entry, &mut around),
        };
        self.act_on(finding, node, &around, Score::BARRED);
        let rating = match finding {
            Finding::Split(..) => Some(self.scorer.rate(&around)),
            Finding::Rated(rating) => Some(rating),
            _ => None,
        };
        self.around = Some(around);
        rating
    }

    pub(super) fn appraise_batch(&mut self) {
        let mut batch = std::mem::take(&mut self.batch);
        let (view, appraisers) = self.view();
        let jobs = batch.appraise(view, appraisers);
        let score = |job: &Job| if let Finding::Rated(rating) = job.finding { rating.score } else { Score::BARRED };
        let best = jobs.iter().map(score).max().unwrap_or(Score::BARRED);
        jobs.iter().for_each(|job| self.act_on(job.finding, job.node, &job.around, best));
        self.batch = batch;
    }

    /// Some node is known to score as much as `best`.
    fn act_on(&mut self, finding: Finding, node: NodeId, around: &Neighbourhood, best: Score) {
        match finding {
            Finding::Split(standing, score) => {
                self.leave_class(node);
                self.enqueue(node, standing, score);
            }
            Finding::Twin => {
                self.leave_class(node);
                self.set_aside(node, Standing::Twin);
            }
            Finding::Outclassed(standing, bound) => self.enqueue_watching(node, standing, bound),
            Finding::Previewed([score, ceiling]) => {
                self.previewed.push(node);
                self.enqueue_watching(node, Standing::Rated(ceiling), score);
            }
            Finding::Rated(rating) => {
                // A loser that has been rated before is likely to lapse again before its turn.
                let Candidate { standing, ratings, .. } = self.candidates[node as usize];
                if rating.ceiling < best && ratings > 0 && standing == Standing::Unrated {
                    self.enqueue_watching(node, Standing::Rated(rating.ceiling), rating.ceiling);
                } else {
                    self.enqueue_rated(node, rating, around);
                }
            }
        }
    }

    /// Queues a node at an entry that counts on the bands of its neighbours.
    fn enqueue_watching(&mut self, node: NodeId, standing: Standing, score: Score) {
        self.network.members(node).iter().for_each(|&member| self.watched[member as usize] = true);
        self.enqueue(node, standing, score);
    }

    /// Queues a node at its score, unless it is behind a lookalike.
    fn enqueue_rated(&mut self, node: NodeId, rating: Rating, around: &Neighbourhood) {
        self.enqueue_watching(node, Standing::Rated(rating.ceiling), rating.score);
        let hub_fuel = self.hub_fuel();
        let beside_hub = || around.members().iter().flat_map(|member| member.fuel).any(|fuel| fuel >= hub_fuel);
        let candidate = &mut self.candidates[node as usize];
        candidate.anchor = rating.anchor;
        if !candidate.classed && self.symmetric && beside_hub() {
            candidate.classed = true;
            self.lookalikes.join(node, candidate.turn, around, hub_fuel, self.scorer.scores_by_counts(around.len()));
            if self.is_behind_lookalike(node) {
                return;
            }
        }
        self.watch_hubs(node, around);
    }

    /// Sets a classed node aside if it is not the first of its lookalikes.
    fn is_behind_lookalike(&mut self, node: NodeId) -> bool {
        let is_behind = self.lookalikes.leader_of(node) != Some(node);
        if is_behind {
            self.set_aside(node, Standing::Lookalike);
        }
        is_behind
    }

    fn watch_hubs(&mut self, node: NodeId, around: &Neighbourhood) {
        let hub_fuel = self.hub_fuel();
        let ratings = &mut self.candidates[node as usize].ratings;
        *ratings = ratings.wrapping_add(1);
        let ratings = *ratings;
        let sums_fires = !self.scorer.scores_by_counts(around.len());
        for hub in around.members().iter().filter(|member| member.fuel.iter().any(|&fuel| fuel >= hub_fuel)) {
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
