//! One history that stands for many samples.
//!
//! Subtrees are taken in order of support, skipping those that conflict with earlier ones. What they
//! leave open is settled by the likelihood, and the splits are ranked by their expected times.

use super::clades::Tally;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::inference::sampler::Sampler;
use crate::inference::sampler::ranked::{Branch, RankedTree};

/// Rarer subtrees are hardly ever true, and would tie the hands of the likelihood.
const LEAST_SUPPORT: f64 = 0.05;

/// `sampler` starts a sampler at a tree.
pub(super) fn consensus(
    tally: &Tally,
    leaves: usize,
    sweeps: u32,
    sampler: impl FnOnce(&RankedTree) -> Sampler,
    control: &Control,
) -> Result<RankedTree> {
    let mut nesting = Nesting::new(leaves);
    for (clade, seen) in tally.frequent(LEAST_SUPPORT) {
        control.check()?;
        let (tree, branch) = seen.example;
        nesting.insert(tree.leaves_below(branch), clade.size, seen.rank_sum as f64 / f64::from(seen.count));
    }
    let (start, agreed) = nesting.resolve();
    let mut sampler = sampler(&start);
    agreed.into_iter().for_each(|branch| sampler.fix(branch));
    let silent = &control.silenced();
    for sweep in 0..sweeps {
        control.report("summarising", sweep as usize, sweeps as usize)?;
        sampler.sweep(1.0 - 0.5 * f64::from(sweep + 1) / f64::from(sweeps), silent)?;
    }
    sampler.into_mean_ranking(sweeps, silent)
}

/// Sets of leaves of which any two are nested or disjoint: a tree that need not be binary.
struct Nesting {
    /// The leaves, then the set of them all, then the others.
    sets: Vec<Set>,
    leaves: usize,
    /// For each set, how many leaves of the one being inserted it is known to hold.
    covered: Vec<u32>,
}

struct Set {
    parent: usize,
    size: u32,
    /// The mean rank of its split, the newest being 0.
    rank: f64,
}

impl Nesting {
    fn new(leaves: usize) -> Self {
        let mut sets: Vec<Set> = (0..leaves).map(|_| Set { parent: leaves, size: 1, rank: 0.0 }).collect();
        sets.push(Set { parent: leaves, size: leaves as u32, rank: leaves as f64 });
        Self { sets, leaves, covered: vec![0; 2 * leaves] }
    }

    /// Adds a new set if it fits, which is if the largest sets within it all have one parent.
    fn insert(&mut self, members: impl Iterator<Item = Branch>, size: u32, rank: f64) {
        if size as usize == self.leaves {
            return;
        }
        let mut within: Vec<usize> = members.map(|leaf| leaf as usize).collect();
        let mut next = 0;
        while let Some(&set) = within.get(next) {
            let Set { parent, size, .. } = self.sets[set];
            self.covered[parent] += size;
            if self.covered[parent] == self.sets[parent].size {
                within.push(parent);
            }
            next += 1;
        }
        let parent = |&set: &usize| self.sets[set].parent;
        let is_largest = |set: &usize| self.covered[parent(set)] < self.sets[parent(set)].size;
        let largest: Vec<usize> = within.iter().copied().filter(is_largest).collect();
        within.iter().for_each(|set| self.covered[parent(set)] = 0);
        let shared = parent(&largest[0]);
        if largest.iter().all(|set| parent(set) == shared) {
            let new = self.sets.len();
            largest.into_iter().for_each(|set| self.sets[set].parent = new);
            self.sets.push(Set { parent: shared, size, rank });
        }
    }

    /// Some binary tree that has every set as a subtree, and the branches above those subtrees.
    fn resolve(&self) -> (RankedTree, Vec<Branch>) {
        let leaves = self.leaves;
        let mut by_size: Vec<usize> = (0..self.sets.len()).collect();
        by_size.sort_by_key(|&set| self.sets[set].size);
        // Until they are sorted, merges are numbered as they are made, and ranked no newer than their parts.
        let (mut merges, mut ranks, mut agreed) = (Vec::new(), vec![0.0; leaves], Vec::new());
        let mut parts = vec![std::collections::VecDeque::new(); self.sets.len()];
        for set in by_size {
            let mut queue = std::mem::take(&mut parts[set]);
            let count = queue.len();
            for made in 1..count {
                let pair: [usize; 2] = [(); 2].map(|()| queue.pop_front().expect("two parts are left"));
                let below = f64::max(ranks[pair[0]], ranks[pair[1]]);
                let share = if made + 1 == count { 1.0 } else { 0.5 };
                queue.push_back(ranks.len());
                ranks.push(below + share * (self.sets[set].rank - below).max(0.0));
                merges.push(pair);
            }
            let whole = queue.pop_front().unwrap_or(set);
            agreed.push(whole);
            parts[self.sets[set].parent].push_back(whole);
        }
        let mut order: Vec<usize> = (0..ranks.len()).collect();
        order.sort_by(|&a, &b| ranks[a].total_cmp(&ranks[b]));
        let mut numbers = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&branch, number)| numbers[branch] = number);
        let tree = RankedTree::new(order[leaves..].iter().map(|&fork| merges[fork - leaves].map(|part| numbers[part])));
        (tree, agreed.into_iter().map(|branch| numbers[branch]).collect())
    }
}
