//! `compare` and `report`.

use std::path::PathBuf;

use pyo3::prelude::*;
use ungrow::io::{read_chronology, read_chronology_for, read_groups_for};
use ungrow::{Chronology, CompareOptions, NodeGroups, ReportOptions};

use crate::convert::json_error;
use crate::flags::{ModelFlags, TableFlags};
use crate::graph::Graph;
use crate::history::History;
use crate::inference::Ages;
use crate::job::Job;
use crate::times::Times;

/// A history or a table of times, whichever a file holds.
#[pyclass(frozen, module = "ungrow._native")]
pub struct Stored(Chronology);

#[pymethods]
impl Stored {
    /// With what reading decided, for a table of times. A truth is matched to what is `predicted`.
    #[staticmethod]
    #[pyo3(signature = (predicted, path, flags, job))]
    fn read(
        py: Python,
        predicted: Option<Order>,
        path: PathBuf,
        flags: TableFlags,
        job: Job,
    ) -> PyResult<(Self, Option<String>)> {
        let predicted = predicted.as_ref().map(Order::chronology);
        let (chronology, summary) = flags.read(py, &job, |options| match &predicted {
            Some(predicted) => read_chronology_for(predicted, path, options),
            None => read_chronology(path, options),
        })?;
        Ok((Self(chronology), summary))
    }
}

#[derive(FromPyObject)]
pub enum Order {
    History(Py<History>),
    Ages(Py<Ages>),
    Times(Py<Times>),
    Stored(Py<Stored>),
}

impl Order {
    fn chronology(&self) -> Chronology {
        match self {
            Self::History(history) => (&history.get().0).into(),
            Self::Ages(ages) => (&ages.get().0).into(),
            Self::Times(times) => (&times.get().0).into(),
            Self::Stored(stored) => stored.get().0.clone(),
        }
    }
}

/// The comparison of a truth and a prediction, as JSON.
#[pyfunction]
pub fn compare(
    py: Python,
    orders: (Order, Order),
    graph: Option<&Graph>,
    permutations: Option<u32>,
    seed: u64,
    job: Job,
) -> PyResult<String> {
    job.run(py, |context| {
        let (truth, predicted) = (orders.0.chronology(), orders.1.chronology());
        let mut options = CompareOptions::default();
        (options.graph, options.permutations) = (graph.map(|graph| graph.0.clone()), permutations);
        (options.seed, options.control) = (seed, context.control.clone());
        serde_json::to_string(&ungrow::compare(truth, predicted, &options)?).map_err(json_error)
    })
}

/// Pairs of a node and its group, and what reading decided.
#[pyfunction]
pub fn read_groups(
    py: Python,
    graph: &Graph,
    path: PathBuf,
    flags: TableFlags,
    job: Job,
) -> PyResult<(Memberships, Option<String>)> {
    let (groups, summary) = flags.read(py, &job, |options| read_groups_for(&graph.0, path, options))?;
    Ok((groups.memberships, summary))
}

type Memberships = Vec<(String, String)>;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct ReportFlags {
    title: Option<String>,
    sources: Vec<String>,
    history: Option<Py<History>>,
    known: Option<Py<Times>>,
    groups: Option<Memberships>,
    seed: u64,
}

/// The page, and its advice.
#[pyfunction]
pub fn report(py: Python, graph: &Graph, own: ReportFlags, model: ModelFlags, job: Job) -> PyResult<(String, String)> {
    job.run(py, |context| {
        let mut options = ReportOptions::default();
        options.groups = own.groups.map(NodeGroups::new);
        options.history = own.history.map(|history| history.get().0.clone());
        options.known = own.known.map(|times| times.get().0.clone());
        (options.title, options.sources, options.model) = (own.title, own.sources, model.choice()?);
        (options.seed, options.control) = (own.seed, context.control.clone());
        let report = ungrow::report(&graph.0, &options)?;
        Ok((report.html(), report.advice().into()))
    })
}
