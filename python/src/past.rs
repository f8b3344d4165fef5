//! `snapshot` and `timeline`.

use std::path::PathBuf;

use pyo3::prelude::*;
use ungrow::TimelineOptions;
use ungrow::analysis::DatedGraph;
use ungrow::io::{Past, read_past, write_timeline};

use crate::convert::json_error;
use crate::flags::TableFlags;
use crate::graph::Graph;
use crate::history::History;
use crate::inference::Ages;
use crate::job::Job;
use crate::save::{Written, written};
use crate::times::Times;

/// Whatever a file says of the order of arrival.
#[pyclass(frozen, module = "ungrow._native")]
pub struct StoredPast(Past);

#[pymethods]
impl StoredPast {
    #[staticmethod]
    fn read(py: Python, path: PathBuf, flags: TableFlags, job: Job) -> PyResult<(Self, Option<String>)> {
        flags.read(py, &job, |options| Ok((Self(read_past(path, options)?), None)))
    }

    /// The graph's times and what reading decided, if this is a table of times.
    fn times(
        &self,
        py: Python,
        graph: &Graph,
        flags: TableFlags,
        job: Job,
    ) -> PyResult<(Option<Times>, Option<String>)> {
        let Past::Times(table) = &self.0 else { return Ok((None, None)) };
        flags.read(py, &job, |_| table.read_for(&graph.0).map(|(times, summary)| (Some(Times(times)), summary)))
    }

    fn history(&self) -> Option<History> {
        if let Past::History(history) = &self.0 { Some(History(history.clone())) } else { None }
    }
}

#[derive(FromPyObject)]
enum Source {
    History(Py<History>),
    Ages(Py<Ages>),
    Times(Py<Times>),
    Stored(Py<StoredPast>),
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct TimelineFlags {
    points: usize,
    nodes: Vec<usize>,
    time: Vec<String>,
    path_sources: Option<usize>,
    seed: u64,
}

/// A network with its nodes in order of arrival.
#[pyclass(frozen, module = "ungrow._native")]
pub struct Dated(DatedGraph);

#[pymethods]
impl Dated {
    #[new]
    fn new(py: Python, graph: &Graph, source: Source, job: Job) -> PyResult<Self> {
        let dated = job.run(py, |_| match &source {
            Source::History(history) => DatedGraph::with_history(&graph.0, &history.get().0),
            Source::Ages(ages) => DatedGraph::new(&graph.0, &ages.get().0),
            Source::Times(times) => DatedGraph::new(&graph.0, &times.get().0),
            Source::Stored(stored) => match &stored.get().0 {
                Past::History(history) => DatedGraph::with_history(&graph.0, history),
                Past::Ages(ages) => DatedGraph::new(&graph.0, ages.clone()),
                Past::Times(table) => DatedGraph::new(&graph.0, &table.read_for(&graph.0)?.0),
            },
        });
        dated.map(Self)
    }

    #[getter]
    fn undated(&self) -> usize {
        self.0.undated
    }

    /// The nodes that have a time, and their order.
    fn parts(&self) -> (Graph, History) {
        (Graph(self.0.graph.clone()), History(self.0.history.clone()))
    }

    /// The network at `time` if one is given, else at a size, with its history.
    fn snapshot(&self, py: Python, nodes: usize, time: Option<&str>, job: Job) -> PyResult<(Graph, History)> {
        job.run(py, |_| {
            let nodes = time.map_or(Ok(nodes), |time| self.0.size_at(self.0.parse_time(time)?))?;
            let past = ungrow::snapshot(&self.0.graph, &self.0.history, nodes)?;
            Ok((Graph(past.graph), History(past.history)))
        })
    }

    /// The moments and the unit of their times as JSON, and their table.
    fn timeline(&self, py: Python, own: TimelineFlags, job: Job) -> PyResult<(String, Written)> {
        job.run(py, |context| {
            let mut options = TimelineOptions::default();
            (options.points, options.nodes, options.path_sources) = (own.points, own.nodes, own.path_sources);
            (options.seed, options.control) = (own.seed, context.control.clone());
            let times = own.time.iter().map(|time| self.0.parse_time(time)).collect::<ungrow::Result<Vec<_>>>()?;
            let moments = self.0.timeline(&times, &options)?;
            let table = written(|format, output| write_timeline(&moments, format, output));
            Ok((serde_json::to_string(&(moments, self.0.unit())).map_err(json_error)?, table))
        })
    }
}
