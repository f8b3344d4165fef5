//! What a removal changes.
//!
//! The removed node's neighbours have new neighbourhoods, and start again from a bound. Their
//! neighbours see a degree fall, which matters only to those whose [`Standing`] counted on it. A hub
//! tells them all only when it leaves its band, which costs a constant for each edge it has lost.

use super::engine::FastFf;
use super::standing::{Standing, Watcher};
use crate::graph::NodeId;
use crate::model::ff::{FORWARD, WIDE_BITS, band};

impl FastFf {
    pub(super) fn leave_class(&mut self, node: NodeId) {
        if std::mem::take(&mut self.candidates[node as usize].classed)
            && let Some(leader) = self.lookalikes.leave(node)
            && self.candidates[leader as usize].standing == Standing::Lookalike
        {
            self.requeue(leader);
        }
    }

    pub(super) fn remove(&mut self, node: NodeId) {
        self.clock.advance(self.candidates[node as usize].turn);
        self.removals += 1;
        self.leave_class(node);
        self.set_aside(node, Standing::Unrated);
        self.network.remove(node);
        let mut members = std::mem::take(&mut self.members);
        members.clear();
        members.extend(self.network.neighbours(node));
        members.iter().for_each(|&member| self.prefetch(member));
        // Unless the removal makes a better one, this node is next.
        let next = if self.queue.best() == 0 { node } else { self.top() };
        self.prefetch(next);
        self.changes.clear();
        for &member in &members {
            self.changes.push(self.network.fuel(member));
            self.network.prefetch_list(member);
            self.network.cut(node, member);
        }
        for &member in &members {
            self.leave_class(member);
            let turn = &mut self.candidates[member as usize].turn;
            *turn = self.clock.draw(turn.rank());
            self.requeue_after_loss(member);
        }
        self.network.prefetch_list(next);
        while let Some(other) = self.previewed.pop() {
            if let standing @ Standing::Rated(ceiling) = self.candidates[other as usize].standing {
                self.enqueue(other, standing, ceiling);
            }
        }
        for (index, &member) in members.iter().enumerate() {
            self.tell_neighbours(member, self.changes[index]);
        }
        self.members = members;
    }

    fn requeue_after_loss(&mut self, node: NodeId) {
        let degree = self.network.degrees(node)[FORWARD] as usize;
        match self.candidates[node as usize].standing {
            standing @ Standing::Approaching { gain, .. } if self.scorer.scores_by_counts(degree) => {
                self.enqueue(node, standing, self.queued_at(node).raised(gain));
            }
            _ => self.requeue(node),
        }
    }

    /// Raises the entries that counted on `node` having the fuel it had `before`.
    fn tell_neighbours(&mut self, node: NodeId, before: [u32; 2]) {
        let (after, bits, hub_fuel) = (self.network.fuel(node), self.thresholds.band_bits, self.hub_fuel());
        let fell = |test: &dyn Fn(u32, u32) -> bool| {
            (0..2).any(|pass| after[pass] < before[pass] && test(before[pass], after[pass]))
        };
        let watched = self.watched[node as usize];
        let ran_out = fell(&|_, after| after == 0);
        if ran_out || watched && fell(&|before, after| band(before, bits) != band(after, bits)) {
            let looks_changed = fell(&|_, after| after < hub_fuel);
            let left_wide_band = fell(&|before, after| band(before, WIDE_BITS) != band(after, WIDE_BITS));
            let mut still_watched = !looks_changed;
            let mut bystanders = std::mem::take(&mut self.bystanders);
            bystanders.clear();
            bystanders.extend(self.network.neighbours(node));
            for &other in &bystanders {
                if looks_changed {
                    self.leave_class(other);
                }
                match self.candidates[other as usize].standing {
                    Standing::Rated(_) => self.requeue(other),
                    Standing::Distant if left_wide_band => self.requeue(other),
                    Standing::Approaching { grace_ends, wide, .. }
                        if self.removals > grace_ends && (left_wide_band || !wide) =>
                    {
                        self.requeue(other)
                    }
                    Standing::Distant | Standing::Approaching { .. } => still_watched = true,
                    Standing::Lookalike if looks_changed => self.requeue(other),
                    Standing::Leaf if ran_out => self.requeue(other),
                    _ => {}
                }
            }
            self.bystanders = bystanders;
            self.watched[node as usize] &= still_watched;
        }
        if watched
            && before.iter().any(|&fuel| fuel >= hub_fuel)
            && let Some(mut watchers) = self.watchers.remove(&node)
        {
            watchers.retain(|&watcher| self.raise(watcher, before, after));
            if !watchers.is_empty() {
                self.watchers.insert(node, watchers);
            }
        }
    }

    /// Raises a watcher's entry for a hub's loss within its band. Says whether it is still below its ceiling.
    ///
    /// A pass lights members with chances `p / u`, `p / (u - 1)`, and so on. When the `o` other nodes
    /// that it could light become `o - 1`, the product grows by a factor that telescopes to at most
    /// `1 + inside / o`. That holds for each fire, so for estimates too.
    fn raise(&mut self, Watcher { node, ratings, inside }: Watcher, before: [u32; 2], after: [u32; 2]) -> bool {
        let candidate = self.candidates[node as usize];
        let standing @ Standing::Rated(ceiling) = candidate.standing else { return false };
        if candidate.ratings != ratings {
            return false;
        }
        let mut score = self.queued_at(node);
        for pass in (0..2).filter(|&pass| after[pass] < before[pass]) {
            // A node that is far from its turn is better raised once and for all.
            score = if self.symmetric && ceiling >= self.last_score && after[pass] > inside {
                score.grown_by(f64::from(inside) / f64::from(before[pass] - inside)).min(ceiling)
            } else {
                ceiling
            };
        }
        self.enqueue(node, standing, score);
        score < ceiling
    }
}
