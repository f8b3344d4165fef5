//! A reversal that Python steers, by node id.

use pyo3::prelude::*;
use ungrow::graph::NodeId;
use ungrow::reversal::Change;

use crate::convert::exception;
use crate::flags::ModelFlags;
use crate::graph::Graph;
use crate::history::{History, reverse_options};
use crate::job::Job;

#[pyclass(module = "ungrow._native")]
pub struct Excavation(ungrow::reversal::Excavation);

/// A node, its anchor and a log-likelihood.
type Scored = (NodeId, Option<NodeId>, Option<f64>);
type Edges = Vec<(NodeId, NodeId)>;
/// The arrival, the step, and the edges gained and lost.
type Changed = (u32, Scored, Edges, Edges);

fn changed(change: ungrow::Result<Change>) -> PyResult<Changed> {
    let Change { step, gained, lost, .. } = change.map_err(exception)?;
    Ok((step.arrival, (step.node, step.anchor, step.log_likelihood), gained, lost))
}

#[pymethods]
impl Excavation {
    #[new]
    fn new(
        py: Python,
        graph: &Graph,
        start: Option<&History>,
        seed: Option<u64>,
        model: ModelFlags,
        job: Job,
    ) -> PyResult<Self> {
        job.run(py, |context| {
            let mut options = reverse_options(start, seed, &model)?;
            options.control = context.control.clone();
            ungrow::reversal::Excavation::new(&graph.0, &options).map(Self)
        })
    }

    #[getter]
    fn remaining(&self) -> usize {
        self.0.remaining()
    }

    fn contains(&self, node: NodeId) -> bool {
        self.0.contains(node)
    }

    fn neighbours(&self, node: NodeId) -> PyResult<Vec<NodeId>> {
        self.0.neighbours(node).map_err(exception)
    }

    fn candidates(&self, py: Python, count: usize) -> PyResult<Vec<Scored>> {
        let best = py.detach(|| self.0.candidates(count)).map_err(exception)?;
        Ok(best.into_iter().map(|step| (step.node, step.anchor, Some(step.log_likelihood))).collect())
    }

    fn score(&self, py: Python, node: NodeId, anchor: Option<NodeId>) -> PyResult<f64> {
        py.detach(|| self.0.score(node, anchor)).map_err(exception)
    }

    fn take(&mut self, py: Python, node: NodeId, anchor: Option<NodeId>) -> PyResult<Changed> {
        changed(py.detach(|| self.0.take(node, anchor)))
    }

    fn step(&mut self, py: Python) -> PyResult<Changed> {
        changed(py.detach(|| self.0.step()))
    }

    fn undo(&mut self, py: Python) -> PyResult<Changed> {
        changed(py.detach(|| self.0.undo()))
    }

    fn history(&self, py: Python) -> PyResult<History> {
        Job::default().run(py, |_| Ok(History(self.0.history())))
    }
}
