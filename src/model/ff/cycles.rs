//! Which nodes of a directed graph may be the newest.
//!
//! The newest node has no incoming edge. A cycle, which no fire can make, would leave no such node
//! in the end, so some edge must be overruled. Only one that is on a cycle of the input ever is.

use super::parameters::{BACKWARD, FORWARD};
use super::score::Score;
use crate::graph::{Graph, NodeId};

pub(crate) struct Cycles {
    /// An edge is on a cycle exactly when its ends have the same strong component.
    component: Vec<u32>,
    /// For each node, the remaining incoming edges that are on no cycle.
    barring: Vec<u32>,
}

impl Cycles {
    pub(crate) fn new(graph: &Graph) -> Self {
        let component = strong_components(graph);
        let mut barring = vec![0; graph.node_count()];
        for source in graph.nodes() {
            for &target in graph.successors(source) {
                barring[target as usize] += u32::from(component[source as usize] != component[target as usize]);
            }
        }
        Self { component, barring }
    }

    pub(crate) fn remove_edge(&mut self, source: NodeId, target: NodeId) {
        self.barring[target as usize] -= u32::from(self.component[source as usize] != self.component[target as usize]);
    }

    pub(crate) fn restore_edge(&mut self, source: NodeId, target: NodeId) {
        self.barring[target as usize] += u32::from(self.component[source as usize] != self.component[target as usize]);
    }

    /// The score of a node with these `degrees`, if it has an incoming edge and so no likelihood.
    pub(crate) fn score(&self, node: NodeId, degrees: [u32; 2]) -> Option<Score> {
        (degrees[BACKWARD] > 0).then(|| match self.barring[node as usize] {
            0 => Score::on_cycle(degrees[BACKWARD], degrees[FORWARD]),
            _ => Score::BARRED,
        })
    }
}

/// Tarjan's algorithm, without recursion.
fn strong_components(graph: &Graph) -> Vec<u32> {
    const UNSEEN: u32 = 0;
    const CLOSED: u32 = u32::MAX;
    let mut component = vec![0; graph.node_count()];
    // The lowest visit number that each open node is known to reach.
    let mut low = vec![UNSEEN; graph.node_count()];
    let (mut open, mut path, mut visits) = (Vec::new(), Vec::new(), 0);
    for root in graph.nodes() {
        let mut entering = (low[root as usize] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                visits += 1;
                low[node as usize] = visits;
                open.push(node);
                path.push((node, visits, graph.successors(node)));
            }
            let Some((node, visit, unexplored)) = path.last_mut() else { break };
            if let Some(&next) = unexplored.first() {
                if low[next as usize] == UNSEEN {
                    entering = Some(next);
                } else {
                    low[*node as usize] = low[*node as usize].min(low[next as usize]);
                    *unexplored = &unexplored[1..];
                }
                continue;
            }
            if low[*node as usize] == *visit {
                while let Some(member) = open.pop() {
                    (component[member as usize], low[member as usize]) = (*visit, CLOSED);
                    if member == *node {
                        break;
                    }
                }
            }
            path.pop();
        }
    }
    component
}
