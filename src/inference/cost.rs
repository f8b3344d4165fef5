//! Rough costs, in microseconds of one core, by which a long call shares out its progress bar.
//! Nothing else depends on them.

use crate::graph::Graph;
use crate::model::{Model, ModelKind};

fn items(graph: &Graph) -> f64 {
    (graph.node_count() + graph.edge_count()) as f64
}

/// The share of a graph's cost that a replica of this many nodes has, if it is as dense.
pub(super) fn share_of(graph: &Graph, nodes: usize) -> f64 {
    nodes as f64 / graph.node_count().max(1) as f64
}

/// Reading every neighbour's row of values once.
pub(super) fn of_pass(graph: &Graph) -> f64 {
    0.025 * items(graph)
}

/// The statistics of the graph itself, which are taken from a sample of its nodes.
pub(super) fn of_survey(graph: &Graph) -> f64 {
    0.1 * items(graph)
}

/// Growing a replica and taking its statistics.
pub(super) fn of_measuring(graph: &Graph, nodes: usize) -> f64 {
    0.6 * items(graph) * share_of(graph, nodes)
}

pub(crate) fn of_reversal(graph: &Graph, model: Model) -> f64 {
    let each = match model.kind() {
        ModelKind::Pa => 0.3,
        ModelKind::Dmc | ModelKind::Ff => 3.0,
    };
    each * items(graph)
}

pub(super) fn of_sampling_orders(graph: &Graph) -> f64 {
    0.7 * items(graph)
}

/// One run of an ensemble.
pub(super) fn of_run(graph: &Graph, model: Model) -> f64 {
    of_reversal(graph, model) + if model.kind().merges() { 0.0 } else { of_sampling_orders(graph) }
}

/// Learning from the replicas, and applying that to the graph.
pub(super) fn of_lessons_learnt(graph: &Graph) -> f64 {
    300_000.0 + 0.5 * items(graph)
}

/// Finding the order that the arcs agree with, and the one that shuffled arcs do.
pub(super) fn of_ordering_arcs(graph: &Graph) -> f64 {
    1.5 * items(graph)
}

/// Making and sorting the rows of the result.
pub(super) fn of_listing(graph: &Graph) -> f64 {
    graph.node_count() as f64
}

/// A report's timeline and tables.
pub(crate) fn of_charts(graph: &Graph) -> f64 {
    3.0 * items(graph)
}
