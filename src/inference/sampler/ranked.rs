//! A DMC history without the coins that say which of two duplicates is the copy.

/// A branch of a tree, named by the subtree below it. With `n` leaves, branch `n + i` ends in merge `i`.
pub(in crate::inference) type Branch = u32;

/// A binary tree whose splits are in order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(in crate::inference) struct RankedTree {
    /// The two branches that each duplication made, newest first and the smaller number first.
    merges: Vec<[Branch; 2]>,
}

impl RankedTree {
    pub(in crate::inference) fn new(merges: impl IntoIterator<Item = [Branch; 2]>) -> Self {
        Self { merges: merges.into_iter().map(|[a, b]| [a.min(b), a.max(b)]).collect() }
    }

    /// From the copy and the anchor of each duplication, newest first.
    pub(in crate::inference) fn from_duplications(leaves: usize, duplications: impl Iterator<Item = [u32; 2]>) -> Self {
        let mut branches: Vec<Branch> = (0..leaves as Branch).collect();
        Self::new(duplications.zip(leaves as Branch..).map(|([copy, anchor], merged)| {
            [branches[copy as usize], std::mem::replace(&mut branches[anchor as usize], merged)]
        }))
    }

    pub(in crate::inference) fn merges(&self) -> &[[Branch; 2]] {
        &self.merges
    }

    pub(in crate::inference) fn leaves(&self) -> usize {
        self.merges.len() + 1
    }

    /// Whether this is a tree over so many leaves. One that has crossed a network may not be.
    pub(in crate::inference) fn spans(&self, leaves: usize) -> bool {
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
    pub(in crate::inference) fn fold<T: Copy>(
        &self,
        leaf: impl FnMut(Branch) -> T,
        mut join: impl FnMut(T, T) -> T,
    ) -> Vec<T> {
        let mut values: Vec<T> = (0..self.leaves() as Branch).map(leaf).collect();
        for &[a, b] in &self.merges {
            values.push(join(values[a as usize], values[b as usize]));
        }
        values
    }

    /// A value for each branch: the root's, and below that what `split` makes of the parent's and its merge.
    pub(in crate::inference) fn hand_down<T: Copy>(&self, root: T, split: impl Fn(T, usize) -> T) -> Vec<T> {
        let mut values = vec![root; 2 * self.leaves() - 1];
        for (merge, pair) in self.merges.iter().enumerate().rev() {
            let value = split(values[self.leaves() + merge], merge);
            pair.iter().for_each(|&child| values[child as usize] = value);
        }
        values
    }

    /// The leaves below a branch.
    pub(in crate::inference) fn leaves_below(&self, branch: Branch) -> impl Iterator<Item = Branch> {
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

    /// The same tree with its splits in the order that its shape alone suggests. Anchors are chosen uniformly,
    /// so a lineage that begins at time `t` and ends with `s` leaves first splits at `t + (1 - t)/s` on average.
    pub(in crate::inference) fn ranked_by_shape(&self) -> Self {
        let (leaves, sizes) = (self.leaves(), self.fold(|_| 1.0, |a, b| a + b));
        let split = |birth: f64, merge: usize| birth + (1.0 - birth) / sizes[leaves + merge];
        let births = self.hand_down(0.0, split);
        let mut order: Vec<usize> = (0..self.merges.len()).collect();
        // Times are positive, so their bits sort as they do. Of equal ones, a child stays before its parent.
        order.sort_by_cached_key(|&merge| std::cmp::Reverse(split(births[leaves + merge], merge).to_bits()));
        let mut numbers: Vec<Branch> = (0..births.len() as Branch).collect();
        order.iter().zip(leaves as Branch..).for_each(|(&merge, number)| numbers[leaves + merge] = number);
        Self::new(order.iter().map(|&merge| self.merges[merge].map(|child| numbers[child as usize])))
    }

    /// The size of the network just after a merge's duplication.
    pub(in crate::inference) fn size_after(&self, merge: usize) -> f64 {
        (self.leaves() - merge) as f64
    }

    /// Each leaf's expected arrival. At each split above it, its side is the copy half the time.
    pub(in crate::inference) fn expected_arrivals(&self) -> Vec<f64> {
        let mut arrivals = self.hand_down(1.0, |arrival, merge| (arrival + self.size_after(merge)) / 2.0);
        arrivals.truncate(self.leaves());
        arrivals
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_larger_side_of_a_split_is_taken_to_split_first() {
        // The root splits at 1/5, the three leaves at 1/5 + 4/15, the two at 3/5, and the last pair at 11/15.
        let tree = RankedTree::new([[0, 1], [2, 5], [3, 4], [6, 7]]).ranked_by_shape();
        assert_eq!(tree, RankedTree::new([[0, 1], [3, 4], [2, 5], [6, 7]]));
        assert_eq!(tree.expected_arrivals(), [3.625, 3.625, 2.25, 2.75, 2.75]);
    }
}
