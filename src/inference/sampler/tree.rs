//! A binary tree whose splits have times.
//!
//! Times stand in for ranks, so that moving one split renumbers no other. Every ranking can be given
//! distinct times in the same number of ways, so the uniform prior over ranked trees is uniform here too.

use hashbrown::HashSet;

use super::ranked::{Branch, RankedTree};

/// A moment strictly between 0 and [`PRESENT`]. Signed, because vector instructions compare those.
pub(super) type Tick = i32;
pub(super) const PRESENT: Tick = Tick::MAX;

const NONE: Branch = Branch::MAX;

/// A branch is born when its parent splits, or at 0, and dies when it splits, or at [`PRESENT`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Life {
    pub(super) birth: Tick,
    pub(super) death: Tick,
}

/// A moment in the life of a branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub(super) branch: Branch,
    pub(super) time: Tick,
}

#[derive(Clone)]
pub(super) struct TimedTree {
    lives: Vec<Life>,
    parents: Vec<Branch>,
    children: Vec<[Branch; 2]>,
    /// The times of the splits, of which no two are equal.
    taken: HashSet<Tick>,
}

impl TimedTree {
    /// With evenly spaced splits, and the same numbers for the branches.
    pub(super) fn new(ranked: &RankedTree) -> Self {
        let leaves = ranked.leaves();
        let count = 2 * leaves - 1;
        let mut tree = Self {
            lives: vec![Life { birth: 0, death: PRESENT }; count],
            parents: vec![NONE; count],
            children: vec![[NONE; 2]; count],
            taken: HashSet::new(),
        };
        for (merge, &pair) in ranked.merges().iter().enumerate() {
            let time = PRESENT / leaves as Tick * (leaves - 1 - merge) as Tick;
            tree.split((leaves + merge) as Branch, time, pair);
        }
        tree
    }

    /// The branches that split, which are those after the leaves.
    pub(super) fn forks(&self) -> std::ops::Range<Branch> {
        self.lives.len().div_ceil(2) as Branch..self.lives.len() as Branch
    }

    /// The tree with its splits in the order of `time`, which must put a parent before its children.
    pub(super) fn ranked_by<T: Ord>(&self, time: impl Fn(Branch) -> T) -> RankedTree {
        let mut forks: Vec<Branch> = self.forks().collect();
        forks.sort_by_key(|&fork| std::cmp::Reverse(time(fork)));
        let mut numbers: Vec<Branch> = (0..self.forks().end).collect();
        for (&fork, number) in forks.iter().zip(self.forks()) {
            numbers[fork as usize] = number;
        }
        RankedTree::new(forks.iter().map(|&fork| self.children(fork).map(|child| numbers[child as usize])))
    }

    pub(super) fn life(&self, branch: Branch) -> Life {
        self.lives[branch as usize]
    }

    pub(super) fn parent(&self, branch: Branch) -> Option<Branch> {
        Some(self.parents[branch as usize]).filter(|&parent| parent != NONE)
    }

    pub(super) fn children(&self, fork: Branch) -> [Branch; 2] {
        self.children[fork as usize]
    }

    /// The parent and the sibling of a branch that is not the root.
    pub(super) fn family(&self, branch: Branch) -> (Branch, Branch) {
        let parent = self.parents[branch as usize];
        let [a, b] = self.children(parent);
        (parent, a ^ b ^ branch)
    }

    pub(super) fn is_taken(&self, time: Tick) -> bool {
        self.taken.contains(&time)
    }

    /// Takes a subtree off with its parent, whose place the sibling takes. The subtree's own branch
    /// is left with an empty life, so nothing of it is alive at any time to which it could return.
    pub(super) fn detach(&mut self, subtree: Branch) {
        let (fork, sibling) = self.family(subtree);
        self.taken.remove(&self.life(fork).death);
        self.replace(fork, sibling);
        self.lives[subtree as usize].birth = self.life(subtree).death;
    }

    /// Puts a detached subtree back. Its parent becomes the part of the branch before the place.
    pub(super) fn attach(&mut self, subtree: Branch, place: Place) {
        let fork = self.parents[subtree as usize];
        self.replace(place.branch, fork);
        self.split(fork, place.time, [place.branch, subtree]);
    }

    fn split(&mut self, fork: Branch, time: Tick, children: [Branch; 2]) {
        self.taken.insert(time);
        self.lives[fork as usize].death = time;
        self.children[fork as usize] = children;
        for child in children {
            self.parents[child as usize] = fork;
            self.lives[child as usize].birth = time;
        }
    }

    fn replace(&mut self, old: Branch, new: Branch) {
        self.parents[new as usize] = self.parents[old as usize];
        self.lives[new as usize].birth = self.life(old).birth;
        if let Some(parent) = self.parent(old) {
            let children = &mut self.children[parent as usize];
            children[usize::from(children[1] == old)] = new;
        }
    }
}
