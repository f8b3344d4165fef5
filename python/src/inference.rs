//! `ages` and `fit`, here or on an executor.

use std::collections::HashMap;
use std::path::PathBuf;

use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use ungrow::{AgesOptions, FitOptions, NodeAge, ReadOptions, Task, TaskOutput};

use crate::convert::{exception, json_error};
use crate::flags::ModelFlags;
use crate::graph::Graph;
use crate::job::{Context, Job};
use crate::times::Times;
use crate::wording::keyword;

#[pyclass(frozen, module = "ungrow._native")]
pub struct Ages(pub ungrow::Ages);

#[pymethods]
impl Ages {
    /// Reads the JSON form, which is how ages are pickled. It has no node ids.
    #[new]
    fn unpickle(json: &str) -> PyResult<Self> {
        serde_json::from_str(json).map(Self).map_err(json_error).map_err(exception)
    }

    fn __getnewargs__(&self) -> PyResult<(String,)> {
        Ok((serde_json::to_string(&self.0).map_err(json_error).map_err(exception)?,))
    }

    /// Oldest first, with node ids for nodes. A missing id is -1 and a missing number NaN.
    fn columns<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let nodes = &self.0.nodes;
        let columns = PyDict::new(py);
        let integers = |name, value: &dyn Fn(&NodeAge) -> i64| {
            columns.set_item(name, PyArray1::from_iter(py, nodes.iter().map(value)))
        };
        let numbers = |name, value: &dyn Fn(&NodeAge) -> Option<f64>| {
            columns.set_item(name, PyArray1::from_iter(py, nodes.iter().map(|age| value(age).unwrap_or(f64::NAN))))
        };
        integers("node", &|age| age.id.into())?;
        numbers("expected_arrival", &|age| Some(age.expected_arrival))?;
        integers("low", &|age| age.low.into())?;
        integers("high", &|age| age.high.into())?;
        if nodes.iter().any(|age| age.anchor.is_some()) || self.0.direction.is_some() {
            let ids: HashMap<&str, i64> = nodes.iter().map(|age| (&*age.node, age.id.into())).collect();
            integers("anchor", &|age| age.anchor.as_deref().map_or(-1, |anchor| ids[anchor]))?;
            numbers("support", &|age| age.support)?;
        }
        if self.0.validation.is_some() {
            numbers("estimated_time", &|age| Some(age.time?.value))?;
            numbers("time_low", &|age| Some(age.time?.low))?;
            numbers("time_high", &|age| Some(age.time?.high))?;
            columns.set_item("known", PyArray1::from_iter(py, nodes.iter().map(NodeAge::is_known)))?;
        }
        Ok(columns)
    }

    /// All but the nodes, as JSON, and the fit in words.
    fn details(&self) -> (String, String) {
        let ungrow::Ages { basis, model, runs, expected_kendall, validation, direction, founders, fit, .. } = &self.0;
        let founder_ids =
            founders.as_ref().map(|founders| founders.nodes.iter().map(|founder| founder.id).collect::<Vec<_>>());
        let details = serde_json::json!({
            "basis": basis, "model": model, "runs": runs, "expected_kendall": expected_kendall,
            "validation": validation, "fit": fit, "direction": direction, "founders": founders,
            "founder_ids": founder_ids, "advice": self.0.advice_message().worded(|hint| keyword(hint, "")),
        });
        (details.to_string(), fit.to_string())
    }
}

pub fn scatter(context: &Context, tasks: &[Task]) -> ungrow::Result<Vec<TaskOutput>> {
    let outputs = context.scatter(tasks.iter().map(Task::to_bytes).collect())?;
    outputs.iter().map(|output| TaskOutput::from_bytes(output)).collect()
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct AgesFlags {
    runs: Option<u32>,
    founders: bool,
    seed: u64,
}

#[pyfunction]
pub fn ages(
    py: Python,
    graph: &Graph,
    known: Option<&Times>,
    own: AgesFlags,
    model: ModelFlags,
    job: Job,
) -> PyResult<Ages> {
    job.run(py, |context| {
        let mut options = AgesOptions::default();
        (options.model, options.known) = (model.choice()?, known.map(|times| times.0.clone()));
        (options.runs, options.seed, options.control) = (own.runs, own.seed, context.control.clone());
        options.founders = own.founders;
        if context.has_executor {
            return ungrow::ages_on(&graph.0, &options, |tasks| scatter(context, tasks)).map(Ages);
        }
        ungrow::ages(&graph.0, &options).map(Ages)
    })
}

/// The fit as JSON, and in words.
#[pyfunction]
pub fn fit(
    py: Python,
    graph: &Graph,
    truth: Option<&Times>,
    seed: u64,
    model: ModelFlags,
    job: Job,
) -> PyResult<(String, String)> {
    job.run(py, |context| {
        let mut options = FitOptions::default();
        (options.model, options.truth) = (model.choice()?, truth.map(|times| times.0.clone()));
        (options.seed, options.control) = (seed, context.control.clone());
        let fit = match context.has_executor {
            true => ungrow::fit_on(&graph.0, &options, |tasks| scatter(context, tasks))?,
            false => ungrow::fit(&graph.0, &options)?,
        };
        Ok((serde_json::to_string(&fit).map_err(json_error)?, fit.to_string()))
    })
}

/// What a worker does with a task. It opens the `.ugr` file only if the task needs it.
#[pyfunction]
pub fn run_task(py: Python, task: &[u8], path: PathBuf, directed: bool, job: Job) -> PyResult<Vec<u8>> {
    job.run(py, |context| {
        let task = Task::from_bytes(task)?;
        let mut options = ReadOptions::default();
        options.directed = directed;
        let graph =
            if task.needs_graph() { ungrow::read_graph(path, &options)?.0 } else { ungrow::Graph::from_edges(0, [])? };
        Ok(task.run(&graph, &context.control)?.to_bytes())
    })
}
