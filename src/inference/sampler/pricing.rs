//! What it costs to put a pruned subtree at a place, from the contacts of the branches above it alone.
//!
//! Call the branches with a leaf next to one of the subtree's its *partners*. Hung from the top, the
//! subtree is in contact with each of them. Hung lower, it shares the contacts of the branches on the
//! way down: one is saved whenever a partner that they touch splits, and one is added at each of their
//! own splits for each living partner that they do not touch. The new split then adds one for each
//! neighbour of either side. Prices are relative to a constant, which no choice between places needs.

use super::past::Past;
use super::ranked::Branch;
use super::tree::Tick;

/// The times on a branch that are priced together, in one pass over its contacts.
pub(super) const LANES: usize = 8;

/// The two counts on which a history's likelihood depends, or a change in them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Price {
    pub(super) contacts: i32,
    pub(super) links: i32,
}

/// What one pass over a branch's contacts tells.
pub(super) struct Survey {
    /// The contacts that passing right through the branch adds.
    pub(super) passage: i32,
    /// No place on the branch adds fewer contacts than this.
    pub(super) least: i32,
    /// The most that could still be saved below the branch.
    pub(super) prospect: i32,
}

/// The partners of the subtree that is being moved.
pub(super) struct Partners {
    /// The subtree's first split, before which it must be attached.
    pub(super) deadline: Tick,
    /// Parents come before their children.
    branches: Vec<Branch>,
    /// For each branch, the partners at or below it.
    below: Vec<i32>,
    /// How many are alive at the deadline.
    survivors: i32,
    /// When a partner split into two partners.
    doublings: Vec<Tick>,
}

impl Partners {
    pub(super) fn new(branches: usize) -> Self {
        Self { deadline: 0, branches: Vec::new(), below: vec![0; branches], survivors: 0, doublings: Vec::new() }
    }

    /// Finds those of a pruned subtree that die after `since`.
    pub(super) fn find(&mut self, past: &Past, subtree: Branch, since: Tick) {
        self.branches.drain(..).for_each(|branch| self.below[branch as usize] = 0);
        self.doublings.clear();
        self.deadline = past.tree.life(subtree).death;
        self.survivors = past.contacts.of(subtree).len() as i32;
        for &survivor in past.contacts.of(subtree) {
            let known = self.branches.len();
            let mut branch = survivor;
            loop {
                self.below[branch as usize] = 1;
                self.branches.push(branch);
                let birth = past.tree.life(branch).birth;
                if birth <= since {
                    break;
                }
                branch = past.tree.family(branch).0;
                if self.includes(branch) {
                    self.doublings.push(birth);
                    break;
                }
            }
            self.branches[known..].reverse();
        }
        for &branch in self.branches.iter().rev().filter(|&&branch| past.tree.life(branch).birth > since) {
            self.below[past.tree.family(branch).0 as usize] += self.below[branch as usize];
        }
    }

    pub(super) fn all(&self) -> &[Branch] {
        &self.branches
    }

    pub(super) fn includes(&self, branch: Branch) -> bool {
        self.below[branch as usize] > 0
    }

    fn alive_just_before(&self, time: Tick) -> i32 {
        self.survivors - self.doublings.iter().map(|&doubling| i32::from(doubling >= time)).sum::<i32>()
    }

    pub(super) fn survey(&self, past: &Past, branch: Branch) -> Survey {
        let life = past.tree.life(branch);
        let end = life.death.min(self.deadline);
        let (mut split, mut living, mut prospect, mut strangers) = (0, 0, 0, 0);
        for &other in past.contacts.of(branch) {
            let (below, theirs) = (self.below[other as usize], past.tree.life(other));
            let lives = i32::from(theirs.death >= end);
            strangers += i32::from(below == 0) & i32::from(theirs.birth <= life.birth);
            split += i32::from(below > 0) & (1 - lives);
            living += i32::from(below > 0) & lives;
            prospect += below * lives;
        }
        let itself = i32::from(self.includes(branch));
        let untouched = self.alive_just_before(end) - itself - living;
        Survey {
            passage: untouched - split - itself,
            least: self.alive_just_before(life.birth + 1) - itself + strangers - split,
            prospect: prospect + self.below[branch as usize] - itself,
        }
    }

    /// Whether passing into `child` links it to its sibling for the first time.
    pub(super) fn links_siblings(&self, past: &Past, child: Branch, sibling: Branch) -> bool {
        self.includes(sibling) && !past.contacts.has(child, sibling)
    }

    /// The contacts added from a branch's birth on, by attaching at each of these times in its life.
    pub(super) fn attaching(&self, past: &Past, branch: Branch, times: &[Tick; LANES]) -> [i32; LANES] {
        let mut added = [self.survivors - i32::from(self.includes(branch)); LANES];
        for &doubling in &self.doublings {
            for (added, &time) in added.iter_mut().zip(times) {
                *added -= i32::from(doubling > time);
            }
        }
        for &other in past.contacts.of(branch) {
            let life = past.tree.life(other);
            // A partner was counted above, so its birth adds nothing.
            let birth = if self.includes(other) { Tick::MAX } else { life.birth };
            for (added, &time) in added.iter_mut().zip(times) {
                *added += i32::from(birth < time) - i32::from(life.death < time);
            }
        }
        added
    }
}
