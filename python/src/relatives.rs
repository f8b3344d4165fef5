//! Each node's likeliest duplicates.

use std::path::PathBuf;

use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use ungrow::analysis::RelativesOptions;
use ungrow::io::Save;

use crate::flags::parse;
use crate::graph::Graph;
use crate::job::Job;

#[pyclass(frozen, module = "ungrow._native")]
pub struct Relatives(ungrow::analysis::Relatives);

#[pymethods]
impl Relatives {
    #[new]
    fn new(py: Python, graph: &Graph, labels: Option<Vec<String>>, top: usize, seed: u64, job: Job) -> PyResult<Self> {
        job.run(py, |context| {
            let mut options = RelativesOptions::default();
            options.nodes = labels.map(|labels| graph.0.find_nodes(&labels)).transpose()?;
            (options.top, options.seed, options.control) = (top, seed, context.control.clone());
            ungrow::analysis::relatives(&graph.0, &options).map(Self)
        })
    }

    /// `node` and `relative` hold ids.
    fn columns<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (columns, rows) = (PyDict::new(py), || self.0.rows().iter());
        columns.set_item("node", PyArray1::from_iter(py, rows().map(|row| row.node)))?;
        columns.set_item("rank", PyArray1::from_iter(py, rows().map(|row| i64::from(row.rank))))?;
        columns.set_item("relative", PyArray1::from_iter(py, rows().map(|row| row.relative)))?;
        columns.set_item("score", PyArray1::from_iter(py, rows().map(|row| row.score)))?;
        columns.set_item("shared", PyArray1::from_iter(py, rows().map(|row| i64::from(row.shared))))?;
        columns.set_item("linked", PyArray1::from_iter(py, rows().map(|row| row.linked)))?;
        Ok(columns)
    }

    fn write(&self, py: Python, path: PathBuf, format: Option<String>) -> PyResult<()> {
        Job::default().run(py, |_| self.0.save_as(path, parse(&format)?))
    }
}
