//! What must hold between steps, for tests: a failure here names the node whose entry went wrong.

use super::engine::{FastFf, key};
use super::standing::Standing;
use crate::graph::NodeId;
use crate::model::ff::Remains;

impl FastFf {
    /// Panics unless the engine's knowledge of each of the `present` nodes is true of `remains`.
    pub(crate) fn check_invariants(&mut self, remains: &mut Remains, present: &[NodeId]) {
        let ratings: Vec<_> = present.iter().map(|&node| remains.rate(node)).collect();
        let turns: Vec<_> = present.iter().map(|&node| self.candidates[node as usize].turn).collect();
        for ((&node, rating), &turn) in present.iter().zip(&ratings).zip(&turns) {
            let candidate = self.candidates[node as usize];
            let standing = candidate.standing;
            let mut neighbours = self.network.neighbours(node).to_vec();
            neighbours.sort_unstable();
            assert!(remains.neighbours(node).eq(neighbours.iter().copied()), "{node} has the wrong neighbours");

            if standing == Standing::Lookalike {
                let leader = self.lookalikes.leader_of(node).expect("it is in its own class");
                let entry = self.queue.get(leader as usize);
                assert!(entry > key(rating.score, turn), "{node} is behind {leader}, which is queued below it");
            } else if standing == Standing::Twin {
                let mut rivals = ratings.iter().zip(&turns);
                let is_behind = rivals.any(|(rival, &due)| rival.score == rating.score && due < turn);
                assert!(is_behind, "{node} is {standing:?}, but no equal node goes before it");
            } else {
                let entry = self.queue.get(node as usize);
                assert_eq!(entry, key(self.queued_at(node), turn), "{node} is queued under an old turn");
                assert!(entry >= key(rating.score, turn), "{node} is {standing:?} and queued below {rating:?}");
            }
            if candidate.anchor.is_some() {
                let kept = (self.queued_at(node), candidate.anchor);
                assert_eq!(kept, (rating.score, rating.anchor), "{node} keeps a rating that has lapsed");
            }
            if candidate.classed
                || matches!(standing, Standing::Distant | Standing::Approaching { .. } | Standing::Rated(_))
            {
                let unwatched = neighbours.iter().find(|&&other| !self.watched[other as usize]);
                assert_eq!(unwatched, None, "{node} is {standing:?}, and would not hear from a neighbour");
            }
        }
    }
}
