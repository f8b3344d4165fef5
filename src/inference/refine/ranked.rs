//! A DMC history without the coins that say which of two duplicates is the copy.

/// A branch of a tree, named by the subtree below it. With `n` leaves, branch `n + i` ends in merge `i`.
pub(super) type Branch = u32;

/// A binary tree whose splits are in order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(in crate::inference) struct RankedTree {
    /// The two branches that each duplication made, newest first and the smaller number first.
    merges: Vec<[Branch; 2]>,
}

impl RankedTree {
    pub(super) fn new(merges: impl IntoIterator<Item = [Branch; 2]>) -> Self {
        Self { merges: merges.into_iter().map(|[a, b]| [a.min(b), a.max(b)]).collect() }
    }

    /// From the copy and the anchor of each duplication, newest first.
    pub(super) fn from_duplications(leaves: usize, duplications: impl Iterator<Item = [u32; 2]>) -> Self {
        let mut branches: Vec<Branch> = (0..leaves as Branch).collect();
        Self::new(duplications.zip(leaves as Branch..).map(|([copy, anchor], merged)| {
            [branches[copy as usize], std::mem::replace(&mut branches[anchor as usize], merged)]
        }))
    }

    pub(super) fn merges(&self) -> &[[Branch; 2]] {
        &self.merges
    }

    pub(super) fn leaves(&self) -> usize {
        self.merges.len() + 1
    }

    /// Whether this is a tree over so many leaves. One that has crossed a network may not be.
    pub(super) fn spans(&self, leaves: usize) -> bool {
        let mut merged = vec![false; 2 * leaves];
        self.leaves() == leaves
            && self.merges.iter().zip(leaves..).all(|(pair, parent)| {
                let is_free = |&child: &Branch| {
                    (child as usize) < parent && !std::mem::replace(&mut merged[child as usize], true)
                };
                pair.iter().all(is_free)
            })
    }

    /// A value for each branch: a leaf's own, and above that what `join` makes of the two below.
    pub(super) fn fold<T: Copy>(&self, leaf: impl FnMut(Branch) -> T, mut join: impl FnMut(T, T) -> T) -> Vec<T> {
        let mut values: Vec<T> = (0..self.leaves() as Branch).map(leaf).collect();
        for &[a, b] in &self.merges {
            values.push(join(values[a as usize], values[b as usize]));
        }
        values
    }

    /// The leaves below a branch.
    pub(super) fn leaves_below(&self, branch: Branch) -> impl Iterator<Item = Branch> {
        let mut pending = vec![branch];
        std::iter::from_fn(move || {
            loop {
                let branch = pending.pop()?;
                match (branch as usize).checked_sub(self.leaves()) {
                    Some(merge) => pending.extend(self.merges[merge]),
                    None => return Some(branch),
                }
            }
        })
    }

    /// Each leaf's expected arrival. At each split above it, its side is the copy half the time.
    pub(super) fn expected_arrivals(&self) -> Vec<f64> {
        let leaves = self.leaves();
        let mut arrivals = vec![1.0; 2 * leaves - 1];
        for (merge, pair) in self.merges.iter().enumerate().rev() {
            let expected = (arrivals[leaves + merge] + (leaves - merge) as f64) / 2.0;
            pair.iter().for_each(|&child| arrivals[child as usize] = expected);
        }
        arrivals.truncate(leaves);
        arrivals
    }
}
