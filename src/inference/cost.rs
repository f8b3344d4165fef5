//! Rough costs, in microseconds of one core, by which a long call shares out its progress bar.
//! Nothing else depends on them.

use crate::graph::Graph;
use crate::model::{Model, ModelKind};

pub(super) fn items(graph: &Graph) -> f64 {
    (graph.node_count() + graph.edge_count()) as f64
}

/// The share of a graph's cost that a replica of this many nodes has, if it is as dense.
pub(super) fn share_of(graph: &Graph, nodes: usize) -> f64 {
    nodes as f64 / graph.node_count().max(1) as f64
}

/// How much dearer work on all nodes at random gets as they outgrow the cache.
fn cache_penalty(graph: &Graph) -> f64 {
    1.0 + (graph.node_count() as f64 / 500_000.0).min(2.0)
}

/// Reading every neighbour's row of values once.
pub(super) fn of_pass(graph: &Graph) -> f64 {
    0.025 * items(graph) * cache_penalty(graph)
}

/// The statistics of the graph itself, which are taken from a sample of its nodes.
pub(super) fn of_survey(graph: &Graph) -> f64 {
    const SAMPLED: usize = 16_384;
    0.15 * items(graph) + 3.0 * items(graph) * share_of(graph, graph.node_count().min(SAMPLED))
}

/// Growing a replica of this many nodes and edges, and taking its statistics.
pub(super) fn of_measuring(items: f64) -> f64 {
    0.65 * items
}

pub(crate) fn of_reversal(graph: &Graph, model: Model) -> f64 {
    let each = match model.kind() {
        ModelKind::Pa => 0.3 * cache_penalty(graph),
        // Searches and fires read the neighbours of neighbours.
        ModelKind::Dmc | ModelKind::Ff => 3.0 * (graph.edge_count() as f64 / graph.node_count() as f64).max(1.0).sqrt(),
    };
    each * items(graph)
}

pub(super) fn of_sampling_orders(graph: &Graph) -> f64 {
    0.5 * items(graph) * cache_penalty(graph)
}

/// Moving each subtree of a DMC history once.
pub(super) fn of_sweep(graph: &Graph) -> f64 {
    2.6 * (graph.edge_count() + 16 * graph.node_count()) as f64
}

/// What a run of `ages` does after its reversal.
pub(super) fn of_timing(graph: &Graph, model: Model, sweeps: u32) -> f64 {
    if model.kind().merges() { f64::from(sweeps) * of_sweep(graph) } else { of_sampling_orders(graph) }
}

pub(super) fn of_run(graph: &Graph, model: Model, sweeps: u32) -> f64 {
    of_reversal(graph, model) + of_timing(graph, model, sweeps)
}

/// Learning from the replicas, and applying that to the graph.
pub(super) fn of_lessons_learnt(graph: &Graph) -> f64 {
    300_000.0 + 0.5 * items(graph) * cache_penalty(graph)
}

/// Finding the order that the arcs agree with, and the one that shuffled arcs do.
pub(super) fn of_ordering_arcs(graph: &Graph) -> f64 {
    1.5 * items(graph)
}

/// Making and sorting the rows of the result.
pub(super) fn of_listing(graph: &Graph) -> f64 {
    0.3 * graph.node_count() as f64 * cache_penalty(graph)
}

/// A report's timeline and tables.
pub(crate) fn of_charts(graph: &Graph) -> f64 {
    3.0 * items(graph)
}
