//! What every format's reader gives: labels, and the edges between them as the file lists them.

use rayon::prelude::*;

use crate::base::error::Result;
use crate::base::message::Message;
use crate::base::random::mix;
use crate::graph::{GraphBuilder, Labels, NodeId};
use crate::io::read::limits::{LONGEST_CELL, too_long};
use crate::io::read::options::ReadOptions;
use crate::io::read::room::Room;

/// The labels of the two sides of a two-mode network, whose numbers overlap, start with these.
pub(crate) const SIDES: [&str; 2] = ["L", "R"];

pub(crate) fn two_mode_note() -> Message {
    let [left, right] = SIDES;
    format!(
        "the network has two kinds of node, numbered apart; they are named {left}1, {left}2... and {right}1, {right}2..."
    ).into()
}

/// What a file says of an edge's direction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Directed,
    Undirected,
    Unstated,
}

pub(crate) type Pair = (NodeId, NodeId);

/// Repeats are first looked for at this many pairs. Tests use few, so that small files are merged too.
const FIRST_MERGE: usize = if cfg!(any(test, fuzzing)) { 64 } else { 1 << 22 };

/// The edges of a file. Memory follows the distinct ones: repeats are merged whenever they come to
/// make up half of the list, which also sorts it.
pub(crate) struct Links {
    /// A node that is listed alone is a pair of equal ids, and is counted in `lone_rows`.
    pub(crate) pairs: Vec<Pair>,
    /// Pairs that are no longer in the list, as repeats of an edge and as loops.
    pub(crate) merged_edges: u64,
    pub(crate) merged_loops: u64,
    pub(crate) lone_rows: u64,
    pub(crate) below_min_score: u64,
    pub(crate) zero_weights: u64,
    pub(crate) has_weights: bool,
    pub(crate) has_directed: bool,
    pub(crate) has_undirected: bool,
    /// Memory ran out, so pairs are missing.
    pub(crate) is_overfull: bool,
    next_merge: usize,
    min_score: Option<f64>,
    keeps_direction: bool,
}

impl Links {
    pub(crate) fn new(options: &ReadOptions) -> Self {
        Self {
            pairs: Vec::new(),
            merged_edges: 0,
            merged_loops: 0,
            lone_rows: 0,
            below_min_score: 0,
            zero_weights: 0,
            has_weights: false,
            has_directed: false,
            has_undirected: false,
            is_overfull: false,
            next_merge: FIRST_MERGE,
            min_score: options.min_score,
            keeps_direction: options.directed,
        }
    }

    /// Adds an edge, if its weight is enough.
    pub(crate) fn add(&mut self, (u, v): Pair, direction: Direction, weight: Option<f64>) {
        self.has_weights |= weight.is_some();
        self.has_directed |= direction == Direction::Directed;
        self.has_undirected |= direction == Direction::Undirected;
        if self.min_score.is_some_and(|least| !weight.is_some_and(|weight| weight >= least)) {
            self.below_min_score += 1;
            return;
        }
        self.zero_weights += u64::from(weight == Some(0.0));
        self.push((u, v));
        if self.keeps_direction && direction == Direction::Undirected && u != v {
            self.push((v, u));
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, pair: Pair) {
        if self.pairs.len() < self.pairs.capacity().min(self.next_merge) || self.make_room() {
            self.pairs.push(pair);
        }
    }

    /// The number of edges that were offered.
    pub(crate) fn listed(&self) -> usize {
        self.pairs.len() + (self.merged_edges + self.merged_loops + self.below_min_score) as usize
    }

    #[cold]
    fn make_room(&mut self) -> bool {
        if self.pairs.len() >= self.next_merge && !self.is_overfull {
            if self.estimate_distinct() * 2 <= self.pairs.len() {
                self.merge_repeats();
            }
            self.next_merge = self.next_merge.max(2 * self.pairs.len());
        }
        self.is_overfull = self.is_overfull || self.pairs.try_reserve(1).is_err();
        !self.is_overfull
    }

    /// From the pairs with one hash in many. It takes a pass, where a sort would slow down every large file.
    fn estimate_distinct(&self) -> usize {
        const ONE_IN: usize = FIRST_MERGE.isqrt() / 8;
        let keys = self.pairs.par_iter().map(|&(u, v)| mix(u64::from(u) << 32 | u64::from(v)));
        let mut sampled: Vec<u64> = keys.filter(|key| key.is_multiple_of(ONE_IN as u64)).collect();
        sampled.sort_unstable();
        sampled.dedup();
        sampled.len() * ONE_IN
    }

    fn merge_repeats(&mut self) {
        self.pairs.par_sort_unstable();
        self.pairs.dedup_by(|pair, kept| {
            let is_repeat = pair == kept;
            *(if pair.0 == pair.1 { &mut self.merged_loops } else { &mut self.merged_edges }) += u64::from(is_repeat);
            is_repeat
        });
    }
}

/// Labels, numbered in order of first mention and held to the limits.
#[derive(Default)]
pub(crate) struct Nodes {
    builder: GraphBuilder,
    room: Room,
}

impl Nodes {
    #[inline]
    pub(crate) fn add(&mut self, label: &str) -> Result<NodeId, String> {
        if label.len() > LONGEST_CELL {
            return Err(too_long("a label"));
        }
        let count = self.len();
        let node = self.builder.add_node(label).map_err(|error| error.to_string())?;
        if self.len() > count {
            self.room.take(label.len())?;
        }
        Ok(node)
    }

    pub(crate) fn len(&self) -> usize {
        self.builder.node_count()
    }

    /// For looking labels up.
    pub(crate) fn known(&self) -> &GraphBuilder {
        &self.builder
    }

    pub(crate) fn into_labels(self) -> Labels {
        self.builder.into_parts().0
    }
}

pub(crate) struct Network {
    pub(crate) labels: Labels,
    pub(crate) links: Links,
    /// The format vouches for the labels, so there is no point in doubting them.
    pub(crate) has_sure_labels: bool,
    /// Rows are events or pieces of evidence, so an edge may well have many.
    pub(crate) expects_repeats: bool,
    /// Labels that the format itself uses for no node.
    pub(crate) missing: Vec<String>,
}

impl Network {
    pub(crate) fn new(labels: Labels, links: Links) -> Self {
        Self { labels, links, has_sure_labels: false, expects_repeats: false, missing: Vec::new() }
    }
}
