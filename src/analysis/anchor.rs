//! The Anchor measure (section 3.2 of the paper): the share of the predicted tree's subtrees that
//! the true tree has too.
//!
//! Each arrival splits its anchor in two, so a history is a binary tree, and a subtree is known by
//! its set of leaves. Number the leaves so that every true subtree is a run of numbers (Day 1985).
//! A predicted subtree is then true if its numbers have no gap and their run is a true one.

use hashbrown::HashSet;

use crate::graph::NodeId;
use crate::history::History;

/// `shared` pairs each true node with the predicted node of the same label; both trees are pruned
/// to those leaves. `None` if either is left with no split.
pub(super) fn anchor_score(truth: &History, predicted: &History, shared: &[(NodeId, NodeId)]) -> Option<f64> {
    let numbers = leaf_numbers(truth, shared.iter().map(|pair| pair.0));
    let true_runs: HashSet<Span> =
        subtrees(truth, shared.iter().map(|&(node, _)| (node, numbers[node as usize]))).into_iter().collect();
    let spans = subtrees(predicted, shared.iter().map(|&(counterpart, node)| (node, numbers[counterpart as usize])));
    let found = spans.iter().filter(|&span| true_runs.contains(span)).count();
    (!true_runs.is_empty() && !spans.is_empty()).then(|| found as f64 / spans.len() as f64)
}

/// The least and greatest number among some leaves, and how many they are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Span {
    least: u32,
    greatest: u32,
    leaves: u32,
}

/// Numbers a node, then the descendants of each of its copies, newest copy first.
fn leaf_numbers(history: &History, leaves: impl Iterator<Item = NodeId>) -> Vec<u32> {
    let mut sizes = vec![0; history.node_count()];
    leaves.for_each(|leaf| sizes[leaf as usize] = 1);
    // At first each number counts from the anchor's.
    let mut numbers = vec![0; history.node_count()];
    let mut in_roots = 0;
    for step in history.steps().iter().rev() {
        let size = sizes[step.node as usize];
        let taken = step.anchor.map_or(&mut in_roots, |anchor| &mut sizes[anchor as usize]);
        numbers[step.node as usize] = *taken;
        *taken += size;
    }
    for step in history.steps() {
        numbers[step.node as usize] += step.anchor.map_or(0, |anchor| numbers[anchor as usize]);
    }
    numbers
}

/// The span of each split that has numbered leaves on both sides.
fn subtrees(history: &History, numbered: impl Iterator<Item = (NodeId, u32)>) -> Vec<Span> {
    let mut spans = vec![None; history.node_count()];
    for (leaf, number) in numbered {
        spans[leaf as usize] = Some(Span { least: number, greatest: number, leaves: 1 });
    }
    let mut subtrees = Vec::new();
    for step in history.steps().iter().rev() {
        let (Some(anchor), Some(mut span)) = (step.anchor, spans[step.node as usize]) else { continue };
        if let Some(other) = spans[anchor as usize] {
            span = Span {
                least: span.least.min(other.least),
                greatest: span.greatest.max(other.greatest),
                leaves: span.leaves + other.leaves,
            };
            subtrees.push(span);
        }
        spans[anchor as usize] = Some(span);
    }
    subtrees
}
