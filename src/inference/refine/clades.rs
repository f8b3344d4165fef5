//! How often each set of leaves is a subtree of the sampled trees.

use hashbrown::HashMap;

use crate::base::random::mix;
use crate::inference::sampler::ranked::{Branch, RankedTree};

/// A set of leaves, known by the sum of a hash of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Clade {
    pub(super) size: u32,
    hash: u64,
}

/// The clade below each split of a tree, newest first.
pub(super) fn clades(tree: &RankedTree) -> Vec<Clade> {
    let leaf = |leaf| Clade { size: 1, hash: mix(u64::from(leaf) + 1) };
    tree.fold(leaf, |a, b| Clade { size: a.size + b.size, hash: a.hash.wrapping_add(b.hash) }).split_off(tree.leaves())
}

/// Where a clade was seen.
pub(super) struct Sightings<'a> {
    pub(super) count: u32,
    /// One tree that has it, and its branch there.
    pub(super) example: (&'a RankedTree, Branch),
    /// The sum of the ranks of its split, the newest being 0.
    pub(super) rank_sum: u64,
}

/// The clades of some trees.
pub(super) struct Tally<'a> {
    sightings: HashMap<Clade, Sightings<'a>>,
    trees: u32,
}

impl<'a> Tally<'a> {
    pub(super) fn new(trees: impl IntoIterator<Item = &'a RankedTree>) -> Self {
        let mut tally = Self { sightings: HashMap::new(), trees: 0 };
        for tree in trees {
            tally.trees += 1;
            for (rank, clade) in clades(tree).into_iter().enumerate() {
                let example = (tree, (tree.leaves() + rank) as Branch);
                let seen = tally.sightings.entry(clade).or_insert(Sightings { count: 0, example, rank_sum: 0 });
                seen.count += 1;
                seen.rank_sum += rank as u64;
            }
        }
        tally
    }

    /// The share of the trees that have a clade.
    pub(super) fn support(&self, clade: Clade) -> f64 {
        self.sightings.get(&clade).map_or(0.0, |seen| f64::from(seen.count) / f64::from(self.trees))
    }

    /// The clades with at least this support, the most frequent first and then the smallest.
    pub(super) fn frequent(&self, least: f64) -> Vec<(Clade, &Sightings<'a>)> {
        let is_frequent = |(_, seen): &(_, &Sightings)| f64::from(seen.count) >= least * f64::from(self.trees);
        let mut frequent: Vec<_> =
            self.sightings.iter().map(|(&clade, seen)| (clade, seen)).filter(is_frequent).collect();
        frequent.sort_unstable_by_key(|&(clade, seen)| (std::cmp::Reverse(seen.count), clade));
        frequent
    }
}
