//! The sparse phase's data structures on their own, for benchmarks.

use super::lists::Lists;
use super::tally::Tally;
use super::thresholds::{SWEEP_LANES, UNIT};
use crate::graph::{Graph, NodeId};
use crate::reverse::dmc::node::Node;
use crate::reverse::dmc::queue::Queue;
use crate::reverse::dmc::tuning::Tuning;

/// The queue of levels.
pub struct LevelQueue {
    nodes: Vec<Node>,
    queue: Queue,
}

impl LevelQueue {
    /// A queue of nodes with these levels, which break ties by their index.
    pub fn new(levels: &[i64]) -> Self {
        let nodes = levels.iter().zip(0..).map(|(&level, key)| Node::new(level, key, 0)).collect();
        Self { nodes, queue: Queue::new(Tuning::new(0).queue_share) }
    }

    /// Adds to a node's level.
    pub fn shift(&mut self, node: NodeId, change: i64) {
        self.nodes[node as usize].level += change;
        self.queue.update(node, &self.nodes[node as usize]);
    }

    /// The node with the lowest level.
    pub fn lowest(&mut self) -> NodeId {
        self.queue.lowest(&self.nodes)
    }
}

/// The count of common neighbours over adjacency lists.
pub struct TwoHopCount {
    lists: Lists,
    tally: Tally,
    thresholds: Vec<i16>,
}

impl TwoHopCount {
    /// Copies a graph whose degrees are under 2^16.
    pub fn new(graph: &Graph) -> Self {
        let tuning = Tuning::new(0);
        let degrees: Vec<u32> = graph.nodes().map(|node| graph.degree(node) as u32).collect();
        let lists =
            Lists::build(&degrees, tuning.long_list, |node, list, _| list.copy_from_slice(graph.neighbours(node)));
        Self {
            lists,
            tally: Tally::new(degrees.len(), tuning.sweep_share),
            thresholds: vec![0; degrees.len().next_multiple_of(SWEEP_LANES)],
        }
    }

    /// The most neighbours that any other node shares with this one.
    pub fn most_shared(&mut self, node: NodeId) -> u32 {
        let mut most = 0;
        self.tally.count_lists(&self.lists, self.lists.entries(node), &self.thresholds);
        self.tally.take(node);
        self.tally.drain(&self.thresholds, 0, u16::MAX, |candidate| {
            most = most.max(candidate.common);
            UNIT.saturating_mul(most as i16 + 1)
        });
        most
    }
}
