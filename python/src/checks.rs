//! `verify` and `annotate`. Each result crosses as the command's JSON.

use std::path::PathBuf;

use pyo3::prelude::*;
use ungrow::analysis::AnnotateOptions;
use ungrow::graph::NodeGroups;
use ungrow::io::write_coreness;
use ungrow::reversal::VerifyOptions;

use crate::convert::json_error;
use crate::flags::TableFlags;
use crate::graph::Graph;
use crate::history::History;
use crate::job::Job;
use crate::save::{Written, written};

type Pairs = Vec<(String, String)>;

#[pyfunction]
pub fn verify(py: Python, graph: &Graph, history: &History, every: usize, job: Job) -> PyResult<String> {
    job.run(py, |context| {
        let mut options = VerifyOptions::default();
        (options.every, options.control) = (every, context.control.clone());
        serde_json::to_string(&ungrow::verify(&graph.0, &history.0, &options)?).map_err(json_error)
    })
}

/// The JSON, the same in words, and the table of coreness.
#[pyfunction]
pub fn check_groups(
    py: Python,
    graph: &Graph,
    history: &History,
    groups: Pairs,
    permutations: Option<u32>,
    seed: u64,
    job: Job,
) -> PyResult<(String, String, Written)> {
    job.run(py, |context| {
        let mut options = AnnotateOptions::default();
        (options.permutations, options.seed, options.control) = (permutations, seed, context.control.clone());
        let check = ungrow::analysis::check_groups(&graph.0, &history.0, &NodeGroups::new(groups), &options)?;
        let table = written(|format, output| write_coreness(&check.coreness.nodes, format, output));
        Ok((serde_json::to_string(&check).map_err(json_error)?, check.to_string(), table))
    })
}

/// The JSON, and the same in words.
#[pyfunction]
pub fn check_pairs(py: Python, graph: &Graph, history: &History, pairs: Pairs, job: Job) -> PyResult<(String, String)> {
    job.run(py, |_| {
        let check = ungrow::analysis::check_pairs(&graph.0, &history.0, &pairs)?;
        Ok((serde_json::to_string(&check).map_err(json_error)?, check.to_string()))
    })
}

/// The pairs, and what reading decided.
#[pyfunction]
pub fn read_pairs(py: Python, path: PathBuf, flags: TableFlags, job: Job) -> PyResult<(Pairs, Option<String>)> {
    flags.read(py, &job, |options| ungrow::io::read_pairs(path, options))
}
