//! The nodes of one degree, and the search for the best of them.
//!
//! Invariant: each of those nodes is in the table or in exactly one entry. An entry is unscored, or
//! queued under a bound that is at least each of its nodes' scores less the drift. Nodes that have
//! left the tier are dropped when they are next met.

use std::cmp::Reverse;

use super::Tuning;
use super::bundle::Bundles;
use super::drift::Drift;
use super::entry::{Entry, Scored};
use super::peeled::Peeled;
use super::queue::Queue;
use super::scorer::Scorer;
use super::table::Table;
use super::table_budget::{Budget, QueueCost};
use super::ties::Bundler;
use crate::graph::NodeId;
use crate::model::pa::Turn;

pub(super) struct Tier {
    pub(super) degree: u32,
    tuning: Tuning,
    pub(super) drift: Drift,
    pub(super) unscored: Vec<Entry>,
    pub(super) queue: Queue<Entry>,
    pub(super) bundles: Bundles,
    queue_cost: QueueCost,
    pub(super) table: Option<(Table, Budget)>,
}

/// Greater is better: a bound, then the tie rule.
type Standing = (i64, Reverse<Turn>, NodeId);

impl Tier {
    pub(super) fn new(degree: u32, tuning: Tuning) -> Self {
        Self {
            degree,
            tuning,
            drift: Drift::default(),
            unscored: Vec::new(),
            queue: Queue::new(tuning.sorted_size),
            bundles: Bundles::default(),
            queue_cost: QueueCost::default(),
            table: None,
        }
    }

    /// Takes in a node that has just come to have this degree.
    pub(super) fn admit(&mut self, node: NodeId) {
        self.unscored.push(Entry::node(node));
    }

    /// Forgets every node.
    pub(super) fn clear(&mut self) {
        self.unscored.clear();
        self.queue.clear();
        self.bundles = Bundles::default();
        self.table = None;
    }

    /// Moves this tier's `size` nodes to a table when the queue is doing badly, and back when the
    /// table has run through its budget.
    pub(super) fn review(&mut self, size: usize, graph: &mut Peeled) {
        if let Some((table, _)) = self.table.take_if(|(table, budget)| !budget.allows_step(table.spent())) {
            self.unscored.extend(table.nodes().map(Entry::node));
        }
        if let Some(budget) = self.queue_cost.review(size, &self.tuning).filter(|_| self.degree > 0) {
            let entries = self.unscored.iter().copied().chain(self.queue.items()).chain(self.bundles.members());
            let tabled = self.table.iter().flat_map(|(table, _)| table.nodes());
            let nodes = entries.filter_map(Entry::as_node).chain(tabled);
            let nodes: Vec<NodeId> = nodes.filter(|&node| graph.degree(node) == self.degree).collect();
            debug_assert_eq!(nodes.len(), size);
            self.clear();
            self.table = Some((Table::new(&nodes, self.degree as usize, graph), budget));
        }
    }

    /// The node with the best score, and of those the earliest turn. The caller must remove it.
    /// `scored` is scratch space.
    pub(super) fn best(&mut self, graph: &mut Peeled, scorer: &mut Scorer, scored: &mut Vec<Scored>) -> NodeId {
        let tabled = self.table.as_mut().and_then(|(table, _)| table.best(graph, scorer));
        let mut best: Standing =
            tabled.map_or((i64::MIN, Reverse(Turn::default()), 0), |(bound, node)| standing(bound, node, graph));

        // Newcomers are not bundled: most will have fallen by the time they are next wanted.
        scored.clear();
        while let Some(entry) = self.unscored.pop() {
            scored.extend(self.score(entry, graph, scorer, &mut best));
        }
        let newcomers = scored.len();
        while let Some(entry) = self.unscored.pop().or_else(|| self.pop_reaching(best.0, graph)) {
            scored.extend(self.score(entry, graph, scorer, &mut best));
        }
        let (newcomers, rescored) = scored.split_at_mut(newcomers);
        self.queue_cost.record_step(rescored.len());

        let (.., winner) = best;
        if let Some((table, _)) = self.table.as_mut().filter(|_| tabled.is_some_and(|(_, node)| node == winner)) {
            table.remove_best();
        }
        self.requeue(newcomers, rescored, winner, graph, scorer);
        winner
    }

    #[inline]
    fn pop_reaching(&mut self, least: i64, graph: &Peeled) -> Option<Entry> {
        let warm =
            |upcoming: &[(i64, Entry)]| graph.warm(upcoming.iter().filter_map(|item| item.1.as_node()), self.degree);
        self.queue.pop_reaching(least, warm).map(|(_, entry)| entry)
    }

    #[inline]
    fn score(&mut self, entry: Entry, graph: &mut Peeled, scorer: &mut Scorer, best: &mut Standing) -> Option<Scored> {
        let leader = self.bundles.leader(entry, self.degree, graph, &mut self.unscored)?;
        let bound = scorer.bound(graph, leader);
        *best = standing(bound, leader, graph).max(*best);
        Some(Scored { bound, entry, leader })
    }

    fn requeue(
        &mut self,
        newcomers: &[Scored],
        rescored: &mut [Scored],
        winner: NodeId,
        graph: &Peeled,
        scorer: &mut Scorer,
    ) {
        let mut push = |bound, entry| {
            if entry != Entry::node(winner) {
                self.queue.push(bound, entry);
            }
        };
        newcomers.iter().for_each(|scored| push(scored.bound, scored.entry));
        let (degree, smallest) = (self.degree as usize, self.tuning.smallest_bundle);
        let mut bundler = Bundler { bundles: &mut self.bundles, graph, degree, smallest };
        scorer.work.bundled += bundler.gather(rescored, push) as u64;
    }
}

fn standing(bound: i64, node: NodeId, graph: &Peeled) -> Standing {
    (bound, Reverse(graph.turn(node)), node)
}
