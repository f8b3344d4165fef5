//! Comparison, annotation, snapshots, timelines and trees.

mod annotate;
mod commands;
mod compare;
mod dated;
mod past;
mod relatives;
mod tree;

use ungrow::{Graph, GrowOptions, History, Model};

/// A DMC history from words such as `a b<a`: `a` came first, then `b` copied from it.
pub fn history(steps: &str) -> History {
    let rows = steps.split_whitespace().rev().map(|step| {
        let (node, anchor) = step.split_once('<').unwrap_or((step, step));
        format!("{anchor}\t{node}\n")
    });
    let text = format!("#ANCHOR\tNODE_REMOVED\n{}", rows.collect::<String>());
    ungrow::read_history_from(text.as_bytes(), "test").unwrap().with_model(Model::default())
}

/// A graph from words such as `a-b`.
pub fn graph(edges: &str) -> Graph {
    Graph::from_labelled_edges(edges.split_whitespace().map(|edge| edge.split_once('-').unwrap())).unwrap()
}

pub fn grown(model: Model, nodes: usize, seed: u64) -> (Graph, History) {
    let mut options = GrowOptions::new(model, nodes);
    options.seed = seed;
    ungrow::grow(&options).unwrap()
}

#[track_caller]
pub fn assert_close(found: Option<f64>, expected: f64) {
    assert!(found.is_some_and(|found| (found - expected).abs() < 1e-12), "{found:?} is not {expected}");
}
