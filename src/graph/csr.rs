//! Adjacency lists in compressed sparse row form.
//!
//! Writing each entry straight into its row would miss the cache every time. Instead the entries
//! are dealt into buckets of consecutive rows, and each bucket is then sorted while it fits in the
//! cache. Both passes are parallel, and the only scratch is two bytes an entry.

use rayon::prelude::*;

use super::NodeId;
use super::storage::Shared;

/// Row `u` is `targets[offsets[u]..offsets[u + 1]]`: strictly ascending, and without `u`.
#[derive(Clone)]
pub(crate) struct Csr {
    pub(crate) offsets: Shared<u64>,
    pub(crate) targets: Shared<NodeId>,
}

/// Below this many pairs, one comparison sort is quicker than setting up the buckets.
const FEW_PAIRS: usize = 2000;
/// Few enough buckets that the end of each stays in the cache while entries are dealt.
const BUCKET_BITS: u32 = 9;
const DIGIT_BITS: u32 = 11;

type Pair = (NodeId, NodeId);

impl Csr {
    /// Lists each edge at both ends. Self-loops and repeats are dropped.
    pub(crate) fn from_edges(node_count: usize, edges: &[Pair]) -> Self {
        Self::from_pairs(node_count, edges, |(u, v)| [(u, v), (v, u)])
    }

    /// Lists each arc at its source. Self-loops and repeats are dropped.
    pub(crate) fn from_arcs(node_count: usize, arcs: &[Pair]) -> Self {
        Self::from_pairs(node_count, arcs, |arc| [arc])
    }

    pub(crate) fn row(&self, node: NodeId) -> &[NodeId] {
        let offsets = &self.offsets[node as usize..][..2];
        &self.targets[offsets[0] as usize..offsets[1] as usize]
    }

    fn from_pairs<const N: usize>(
        node_count: usize,
        pairs: &[Pair],
        entries: impl Fn(Pair) -> [Pair; N] + Sync,
    ) -> Self {
        let (mut offsets, targets) = match pairs.len() {
            0..FEW_PAIRS => by_comparison(node_count, pairs, entries),
            _ => by_buckets(node_count, pairs, entries),
        };
        for node in 0..node_count {
            offsets[node + 1] += offsets[node];
        }
        Self { offsets: Shared::new(offsets), targets: Shared::new(targets) }
    }
}

/// A zero and then the length of each row, and the rows end to end.
type Rows = (Vec<u64>, Vec<NodeId>);

fn by_comparison<const N: usize>(node_count: usize, pairs: &[Pair], entries: impl Fn(Pair) -> [Pair; N]) -> Rows {
    let mut entries: Vec<Pair> = pairs.iter().filter(|(u, v)| u != v).flat_map(|&pair| entries(pair)).collect();
    entries.sort_unstable();
    entries.dedup();
    let mut lengths = vec![0; node_count + 1];
    for &(row, _) in &entries {
        lengths[row as usize + 1] += 1;
    }
    (lengths, entries.iter().map(|&(_, target)| target).collect())
}

fn by_buckets<const N: usize>(node_count: usize, pairs: &[Pair], entries: impl Fn(Pair) -> [Pair; N] + Sync) -> Rows {
    let id_bits = node_count.next_power_of_two().ilog2();
    let row_bits = id_bits.saturating_sub(BUCKET_BITS).min(u16::BITS);
    let (sizes, rows, mut targets) = deal(pairs, entries, node_count.div_ceil(1 << row_bits), row_bits);

    let mut lengths = vec![0; node_count + 1];
    let (mut rows_left, mut targets_left) = (&rows[..], &mut targets[..]);
    let buckets: Vec<_> = (sizes.iter().zip(lengths[1..].chunks_mut(1 << row_bits)))
        .map(|(&size, lengths)| (rows_left.split_off(..size), targets_left.split_off_mut(..size), lengths))
        .collect();
    let kept: Vec<usize> = (buckets.into_par_iter())
        .map_init(Sorter::default, |sorter, (rows, targets, lengths)| {
            sorter.sort(rows.expect(ADD_UP), targets.expect(ADD_UP), lengths, id_bits, row_bits)
        })
        .collect();
    drop(rows);

    let (mut start, mut end) = (0, 0);
    for (size, kept) in sizes.into_iter().zip(kept) {
        if start != end {
            targets.copy_within(start..start + kept, end);
        }
        (start, end) = (start + size, end + kept);
    }
    targets.truncate(end);
    if end < start - start / 8 {
        targets.shrink_to_fit();
    }
    (lengths, targets)
}

const ADD_UP: &str = "the buckets' sizes add up to the number of entries";

/// Groups the entries by bucket. Returns each bucket's size, then each entry's row within its
/// bucket and its target.
fn deal<const N: usize>(
    pairs: &[Pair],
    entries: impl Fn(Pair) -> [Pair; N] + Sync,
    bucket_count: usize,
    row_bits: u32,
) -> (Vec<usize>, Vec<u16>, Vec<NodeId>) {
    let shares = pairs.par_chunks(pairs.len().div_ceil(rayon::current_num_threads()));
    let count = |share: &[Pair]| {
        let mut counts = vec![0usize; bucket_count];
        for &pair in share.iter().filter(|(u, v)| u != v) {
            for (row, _) in entries(pair) {
                counts[(row >> row_bits) as usize] += 1;
            }
        }
        counts
    };
    let counts: Vec<Vec<usize>> = shares.clone().map(count).collect();
    let sizes: Vec<usize> = (0..bucket_count).map(|bucket| counts.iter().map(|share| share[bucket]).sum()).collect();

    let total = sizes.iter().sum();
    let (mut rows, mut targets) = (vec![0u16; total], vec![0; total]);
    let (mut rows_left, mut targets_left) = (&mut rows[..], &mut targets[..]);
    let mut places: Vec<Vec<_>> = counts.iter().map(|_| Vec::with_capacity(bucket_count)).collect();
    for bucket in 0..bucket_count {
        for (places, counts) in places.iter_mut().zip(&counts) {
            let rows = rows_left.split_off_mut(..counts[bucket]).expect(ADD_UP);
            places.push(rows.iter_mut().zip(targets_left.split_off_mut(..counts[bucket]).expect(ADD_UP)));
        }
    }
    shares.zip(places).for_each(|(share, mut places)| {
        for &pair in share.iter().filter(|(u, v)| u != v) {
            for (row, target) in entries(pair) {
                let place = places[(row >> row_bits) as usize].next().expect(ADD_UP);
                (*place.0, *place.1) = ((row & ((1 << row_bits) - 1)) as u16, target);
            }
        }
    });
    (sizes, rows, targets)
}

/// Scratch for a least-significant-digit radix sort of one bucket.
#[derive(Default)]
struct Sorter {
    keys: Vec<u64>,
    spare: Vec<u64>,
}

impl Sorter {
    /// Moves the bucket's distinct entries, in order, to the front of `targets`; counts them by row
    /// and in all.
    fn sort(
        &mut self,
        rows: &[u16],
        targets: &mut [NodeId],
        lengths: &mut [u64],
        id_bits: u32,
        row_bits: u32,
    ) -> usize {
        self.keys.clear();
        self.keys
            .extend(rows.iter().zip(&*targets).map(|(&row, &target)| u64::from(row) << id_bits | u64::from(target)));
        if self.keys.len() < 1 << (DIGIT_BITS - 2) {
            self.keys.sort_unstable();
        } else {
            (0..id_bits + row_bits).step_by(DIGIT_BITS as usize).for_each(|shift| self.sort_by_digit(shift));
        }
        self.keys.dedup();
        for (target, key) in targets.iter_mut().zip(&self.keys) {
            *target = (key & ((1 << id_bits) - 1)) as NodeId;
            lengths[(key >> id_bits) as usize] += 1;
        }
        self.keys.len()
    }

    fn sort_by_digit(&mut self, shift: u32) {
        let digit = |key: u64| (key >> shift) as usize % (1 << DIGIT_BITS);
        let mut next = [0usize; 1 << DIGIT_BITS];
        for &key in &self.keys {
            next[digit(key)] += 1;
        }
        let mut start = 0;
        for next in &mut next {
            start += std::mem::replace(next, start);
        }
        self.spare.resize(self.keys.len(), 0);
        for &key in &self.keys {
            self.spare[next[digit(key)]] = key;
            next[digit(key)] += 1;
        }
        std::mem::swap(&mut self.keys, &mut self.spare);
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn buckets_agree_with_a_comparison_sort() {
        let mut random = crate::base::random::stream(0, "csr test");
        for (node_count, pair_count) in [(1, 5), (2, 3000), (70, 9000), (513, 40_000), (5000, 60_000), (300_001, 9000)]
        {
            // The smaller of two draws crowds the first buckets, as hubs do.
            let mut node = || random.random_range(0..node_count).min(random.random_range(0..node_count));
            let pairs: Vec<Pair> =
                (0..pair_count).map(|index| (node(), if index % 3 == 0 { 0 } else { node() })).collect();
            let (node_count, both) = (node_count as usize, |(u, v)| [(u, v), (v, u)]);
            assert_eq!(by_buckets(node_count, &pairs, both), by_comparison(node_count, &pairs, both));
            assert_eq!(by_buckets(node_count, &pairs, |arc| [arc]), by_comparison(node_count, &pairs, |arc| [arc]));
        }
    }
}
