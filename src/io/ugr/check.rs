//! Checks every invariant of [`Graph`](crate::Graph) on arrays from a file. A checksum only shows
//! that the file is as it was written, and not that ungrow wrote it.

use std::hash::{BuildHasher, RandomState};

use rayon::prelude::*;

use super::layout::{INCOMING, OUTGOING};
use crate::base::random::mix;
use crate::graph::{Csr, Labels, NodeId};

type Checked<T = ()> = Result<T, &'static str>;

fn require(holds: bool, otherwise: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(otherwise) }
}

/// Whether `offsets` cut an array of `length` items into consecutive stretches.
fn partitions(offsets: &[u64], length: usize) -> bool {
    offsets.first() == Some(&0) && offsets.last() == Some(&(length as u64)) && offsets.is_sorted()
}

pub(super) fn labels(labels: &Labels) -> Checked {
    require(partitions(&labels.offsets, labels.text.len()), "its label offsets are out of order")?;
    require(labels.offsets.is_sorted_by(|start, end| start < end), "a label is empty")?;
    let splits_well = |text: &str| labels.offsets.iter().all(|&offset| text.is_char_boundary(offset as usize));
    require(str::from_utf8(&labels.text).is_ok_and(splits_well), "a label is not UTF-8")?;
    require(labels.repeated().is_none(), "two nodes have the same label")
}

/// Symmetry is checked without a search per edge. Each entry hashes its edge, and the lower end
/// adds what the higher end subtracts. The key is drawn afresh, so no file can be made to cancel.
pub(super) fn adjacency(adjacency: &Csr, directions: Option<&[u8]>) -> Checked {
    require(partitions(&adjacency.offsets, adjacency.targets.len()), "its row offsets are out of order")?;
    let nodes = (adjacency.offsets.len() - 1) as NodeId;
    let keys = RandomState::new();
    let [plain, upwards, downwards] = [0, 1, 2].map(|index| keys.hash_one(index));
    let balance = |u: NodeId| -> Checked<u64> {
        let row = adjacency.row(u);
        // Folded rather than cut short, so that it is vectorised.
        let ascends = row.iter().zip(row.iter().skip(1)).fold(true, |ascends, (v, next)| ascends & (v < next));
        require(ascends, "a node's neighbours are out of order")?;
        require(row.last().is_none_or(|&v| v < nodes), "an edge names a node that does not exist")?;
        let (lower, higher) = row.split_at(row.partition_point(|&v| v < u));
        require(higher.first() != Some(&u), "a node is its own neighbour")?;
        let Some(directions) = directions else {
            let added = sum(higher.iter().map(|&v| hash(u, v, plain)));
            return Ok(added.wrapping_sub(sum(lower.iter().map(|&v| hash(v, u, plain)))));
        };
        let directions = &directions[adjacency.offsets[u as usize] as usize..][..row.len()];
        let valid = |direction| (1..=OUTGOING | INCOMING).contains(direction);
        require(directions.iter().all(valid), "an edge has no valid direction")?;
        // Indexed by the direction as the lower end sees it, and then as the higher end does.
        let (from_lower, from_higher) = ([0, upwards, downwards, plain], [0, downwards, upwards, plain]);
        let (to_lower, to_higher) = directions.split_at(lower.len());
        let added = sum(higher.iter().zip(to_higher).map(|(&v, &way)| hash(u, v, from_lower[usize::from(way)])));
        let removed = sum(lower.iter().zip(to_lower).map(|(&v, &way)| hash(v, u, from_higher[usize::from(way)])));
        Ok(added.wrapping_sub(removed))
    };
    // The earliest fault is the one reported, whatever the number of threads.
    let total = (0..nodes).into_par_iter().map(balance).reduce(|| Ok(0), |x, y| Ok(x?.wrapping_add(y?)))?;
    require(total == 0, "the two ends of an edge disagree")
}

fn hash(lower: NodeId, higher: NodeId, key: u64) -> u64 {
    mix((u64::from(lower) << 32 | u64::from(higher)) ^ key)
}

fn sum(hashes: impl Iterator<Item = u64>) -> u64 {
    hashes.fold(0, u64::wrapping_add)
}
