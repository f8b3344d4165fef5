//! The branches that share most neighbours with a pruned subtree, to which the search always goes.
//!
//! The search alone would often miss them where the oldest networks are dense, as they are for real
//! graphs: near the root every branch then matches equally well.

use super::past::Past;
use super::ranked::Branch;
use crate::base::random::mix;

const LEADS: usize = 2;
/// The budget, which keeps the cost of a vote linear in the subtree's degree.
const VOTES_PER_VOTER: usize = 16;
/// Added to each branch's count of contacts, so that one shared neighbour is not a perfect match.
const SHRINKAGE: usize = 8;

pub(super) struct Leads {
    votes: Vec<u32>,
    voted: Vec<Branch>,
    voters: Vec<(usize, Branch)>,
    /// Whether each branch is an ancestor of a lead.
    pub(super) above: Vec<bool>,
    ancestors: Vec<Branch>,
}

impl Leads {
    pub(super) fn new(branches: usize) -> Self {
        Self {
            votes: vec![0; branches],
            voted: Vec::new(),
            voters: Vec::new(),
            above: vec![false; branches],
            ancestors: Vec::new(),
        }
    }

    pub(super) fn clear(&mut self) {
        self.ancestors.drain(..).for_each(|branch| self.above[branch as usize] = false);
    }

    /// `salt` breaks ties.
    pub(super) fn find(&mut self, past: &Past, subtree: Branch, salt: u64) {
        self.vote(past, subtree);
        // The square of a cosine, so that a hub does not lead merely by touching everything.
        let mut best = [(0.0, 0, 0); LEADS];
        for branch in self.voted.drain(..) {
            let votes = std::mem::take(&mut self.votes[branch as usize]) as f32;
            let merit = votes * votes / (past.contacts.of(branch).len() + SHRINKAGE) as f32;
            if merit >= best[0].0 {
                let mut entry = (merit, mix(salt ^ u64::from(branch)), branch);
                for held in best.iter_mut().rev() {
                    if entry > *held {
                        std::mem::swap(held, &mut entry);
                    }
                }
            }
        }
        for (_, _, lead) in best.into_iter().filter(|&(merit, ..)| merit > 0.0) {
            let mut branch = lead;
            while let Some(parent) = past.tree.parent(branch).filter(|&parent| !self.above[parent as usize]) {
                self.above[parent as usize] = true;
                self.ancestors.push(parent);
                branch = parent;
            }
        }
    }

    /// The subtree's neighbours vote for themselves and for theirs. Those with fewest contacts say
    /// most and cost least, so they go first, until the budget is spent.
    fn vote(&mut self, past: &Past, subtree: Branch) {
        let deadline = past.tree.life(subtree).death;
        self.voters.clear();
        self.voters.extend(past.contacts.of(subtree).iter().map(|&voter| (past.contacts.of(voter).len(), voter)));
        self.voters.sort_unstable();
        let mut budget = VOTES_PER_VOTER * (self.voters.len() + 4);
        for &(cost, voter) in &self.voters {
            let Some(left) = budget.checked_sub(cost) else { break };
            budget = left;
            for &branch in past.contacts.of(voter).iter().chain([&voter]) {
                let life = past.tree.life(branch);
                if life.birth < deadline && deadline <= life.death {
                    if self.votes[branch as usize] == 0 {
                        self.voted.push(branch);
                    }
                    self.votes[branch as usize] += 1;
                }
            }
        }
    }
}
