//! Numbers the nodes so that neighbours lie close together in memory. The result does not depend on it.

use crate::base::machine::prefetch;
use crate::graph::{Graph, NodeId};

/// Every node once: a depth-first walk that numbers all of a node's new neighbours on reaching it.
pub(in crate::reverse::dmc) fn local_order(graph: &Graph) -> Vec<NodeId> {
    let (offsets, targets) = (&graph.adjacency.offsets[..], &graph.adjacency.targets[..]);
    let mut order = Vec::with_capacity(graph.node_count());
    let mut seen = vec![false; graph.node_count()];
    let mut stack = Vec::new();
    for root in graph.nodes() {
        if !std::mem::replace(&mut seen[root as usize], true) {
            order.push(root);
            stack.push(root);
        }
        while let Some(node) = stack.pop() {
            for &other in &targets[offsets[node as usize] as usize..offsets[node as usize + 1] as usize] {
                if !std::mem::replace(&mut seen[other as usize], true) {
                    prefetch(targets, offsets[other as usize] as usize);
                    order.push(other);
                    stack.push(other);
                }
            }
        }
    }
    order
}
