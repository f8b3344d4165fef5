//! Scores all the candidates of a tier at once, for graphs where bounds do not help.
//!
//! When candidates link to a few hubs in many combinations, the greedy rule evens out the hubs, and
//! every score falls about as fast as the best. Then it is cheaper to compute each hub's term once
//! and add up the rows of a table. One scan leaves a shortlist of the rows that tie for best, which
//! serves until they have all fallen.
//!
//! Invariant: a row is the nodes with one set of neighbours. Rows on the shortlist had the same
//! neighbour degrees at the last scan, and any that has fallen since scores less than those that
//! have not. `runner_up` bounds every other row's score less the drift.

use std::cmp::Reverse;
use std::ops::Range;

use super::peeled::Peeled;
use super::scorer::Scorer;
use crate::graph::NodeId;
use crate::model::pa::Turn;

/// Shortlisting a row takes about as long as adding up this many cells.
const CELLS_PER_SHORTLISTING: usize = 32;

#[derive(Default)]
pub(super) struct Table {
    degree: usize,
    /// The turns and ids of the nodes, row by row, and in each row ascending.
    nodes: Vec<(Turn, NodeId)>,
    /// The stretch of `nodes` that is left of each row.
    rows: Vec<Range<u32>>,
    /// Every neighbour of every row.
    hubs: Vec<NodeId>,
    /// How many of them had been removed at the last scan.
    hubs_removed: usize,
    /// For each row, `degree` positions in `hubs`.
    cells: Vec<u32>,
    /// Rows, after the turn of their first node; earliest turn last.
    shortlist: Vec<(Turn, u32)>,
    /// The sum of the neighbour degrees of a shortlisted row that has not fallen.
    shortlist_sum: u64,
    runner_up: i64,
    spent: usize,
}

impl Table {
    /// Takes nodes of one degree, which is at least 1.
    pub(super) fn new(nodes: &[NodeId], degree: usize, graph: &mut Peeled) -> Self {
        nodes.iter().for_each(|&node| graph.sweep(node));
        // A compact copy, since the sort reads each list many times.
        let lists: Vec<NodeId> = nodes.iter().flat_map(|&node| graph.neighbours(node)).copied().collect();
        let with_turns = nodes.iter().map(|&node| (graph.turn(node), node));
        let mut keyed: Vec<(&[NodeId], (Turn, NodeId))> = lists.chunks(degree).zip(with_turns).collect();
        keyed.sort_unstable();

        let mut table = Self { degree, ..Self::default() };
        for twins in keyed.chunk_by(|x, y| x.0 == y.0) {
            let start = table.nodes.len() as u32;
            table.nodes.extend(twins.iter().map(|twin| twin.1));
            table.rows.push(start..table.nodes.len() as u32);
            table.cells.extend(twins[0].0);
        }
        table.hubs.clone_from(&table.cells);
        table.hubs.sort_unstable();
        table.hubs.dedup();
        table.cells.iter_mut().for_each(|cell| *cell = table.hubs.partition_point(|hub| hub < cell) as u32);
        table
    }

    /// All that it was given, whether or not they are still candidates.
    pub(super) fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.nodes.iter().map(|&(_, node)| node)
    }

    /// The cost of its scans so far, in cells.
    pub(super) fn spent(&self) -> usize {
        self.spent
    }

    /// The best candidate here, after its score less the drift.
    pub(super) fn best(&mut self, graph: &Peeled, scorer: &mut Scorer) -> Option<(i64, NodeId)> {
        let shortlisted = self.first_shortlisted(graph).map(|node| (scorer.bound(graph, node), node));
        shortlisted.filter(|&(bound, _)| bound > self.runner_up).or_else(|| {
            self.scan(graph, scorer);
            self.first_shortlisted(graph).map(|node| (scorer.bound(graph, node), node))
        })
    }

    /// Takes out the node that [`best`](Self::best) has just given. The rest of its row falls.
    pub(super) fn remove_best(&mut self) {
        let (_, row) = self.shortlist.pop().expect("the best row is shortlisted");
        self.rows[row as usize].start += 1;
    }

    fn first(&self, row: u32) -> (Turn, NodeId) {
        self.nodes[self.rows[row as usize].start as usize]
    }

    fn degrees(&self, row: u32, graph: &Peeled) -> impl Iterator<Item = u32> {
        let cells = &self.cells[row as usize * self.degree..][..self.degree];
        cells.iter().map(|&cell| graph.degree(self.hubs[cell as usize]))
    }

    fn first_shortlisted(&mut self, graph: &Peeled) -> Option<NodeId> {
        while let Some(&(_, row)) = self.shortlist.last() {
            if self.degrees(row, graph).map(u64::from).sum::<u64>() == self.shortlist_sum {
                let (_, node) = self.first(row);
                if graph.degree(node) as usize == self.degree {
                    return Some(node);
                }
            }
            self.shortlist.pop();
        }
        None
    }

    /// Empties the rows that have lost a neighbour: their nodes now belong to a lower tier.
    fn drop_lowered_rows(&mut self, graph: &Peeled) {
        let hubs_removed = self.hubs.iter().filter(|&&hub| !graph.is_present(hub)).count();
        if std::mem::replace(&mut self.hubs_removed, hubs_removed) == hubs_removed {
            return;
        }
        for (row, cells) in self.rows.iter_mut().zip(self.cells.chunks_exact(self.degree)) {
            if !cells.iter().all(|&cell| graph.is_present(self.hubs[cell as usize])) {
                row.start = row.end;
            }
        }
    }

    fn scan(&mut self, graph: &Peeled, scorer: &mut Scorer) {
        self.drop_lowered_rows(graph);
        let term = |&hub: &NodeId| if graph.is_present(hub) { scorer.term(graph.degree(hub)) } else { 0 };
        let terms: Vec<i64> = self.hubs.iter().map(term).collect();

        let (mut best, mut second) = (i64::MIN, i64::MIN);
        self.shortlist.clear();
        for (row, cells) in self.cells.chunks_exact(self.degree).enumerate() {
            let score: i64 = cells.iter().map(|&cell| terms[cell as usize]).sum();
            if score <= second || self.rows[row].is_empty() {
                continue;
            }
            if score > best {
                second = std::mem::replace(&mut best, score);
                self.shortlist.clear();
            }
            if score == best {
                self.shortlist.push((self.first(row as u32).0, row as u32));
            } else {
                second = score;
            }
        }
        self.spent += self.cells.len() + CELLS_PER_SHORTLISTING * self.shortlist.len();
        scorer.work.cells += self.cells.len() as u64;

        self.runner_up = scorer.less_drift(if self.shortlist_is_alike(graph) { second } else { best });
        self.shortlist.sort_unstable_by_key(|&(turn, _)| Reverse(turn));
        let first = self.shortlist.last();
        self.shortlist_sum = first.map_or(0, |&(_, row)| self.degrees(row, graph).map(u64::from).sum());
    }

    /// Equal scores from unequal degrees may part when `M` changes, so they serve for one step only.
    fn shortlist_is_alike(&self, graph: &Peeled) -> bool {
        let (mut previous, mut degrees) = (Vec::new(), Vec::new());
        self.shortlist.iter().all(|&(_, row)| {
            std::mem::swap(&mut previous, &mut degrees);
            degrees.clear();
            degrees.extend(self.degrees(row, graph));
            degrees.sort_unstable();
            previous.is_empty() || previous.iter().eq(&degrees)
        })
    }
}
