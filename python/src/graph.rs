//! Graphs in and out.

use std::path::PathBuf;

use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::{PyBytes, PyList};
use ungrow::{NodeId, ReadOptions};

use crate::convert::json_error;
use crate::flags::InputFlags;
use crate::job::Job;
use crate::wording::{keyword, summary_text};

#[pyclass(frozen, module = "ungrow._native")]
pub struct Graph(pub ungrow::Graph);

#[derive(FromPyObject)]
enum Labels<'py> {
    Numbers(PyReadonlyArray1<'py, i64>),
    Texts(Vec<PyBackedStr>),
}

fn suggestion(agreement: f64) -> String {
    ungrow::inference::Direction::suggestion(agreement).worded(|hint| keyword(hint, ""))
}

#[pymethods]
impl Graph {
    /// Opens the bytes of a `.ugr` file, which is how a graph is pickled.
    #[new]
    fn unpickle(py: Python, bytes: &[u8], directed: bool) -> PyResult<Self> {
        let mut options = ReadOptions::default();
        options.directed = directed;
        Job::default().run(py, |_| Ok(Self(ungrow::read_graph_from(bytes, "pickle", &options)?.0)))
    }

    fn __getnewargs__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyBytes>, bool)> {
        Ok((PyBytes::new(py, &Job::default().run(py, |_| Ok(self.to_ugr()))?), self.0.is_directed()))
    }

    /// The graph, what reading decided in words and as JSON, and any advice to keep the directions.
    #[staticmethod]
    fn read(
        py: Python,
        path: PathBuf,
        extra_nodes: Vec<String>,
        check_direction: bool,
        flags: InputFlags,
        job: Job,
    ) -> PyResult<(Self, String, String, Option<String>)> {
        job.run(py, |context| {
            let mut options = flags.options(extra_nodes, &context.control)?;
            options.check_direction = check_direction;
            let (graph, mut summary) = ungrow::read_graph(path, &options)?;
            let suggestion = summary.arcs_in_order.map(suggestion);
            let text = summary_text(&mut summary, "");
            Ok((Self(graph), text, serde_json::to_string(&summary).map_err(json_error)?, suggestion))
        })
    }

    /// Advice to keep the directions, if they follow one order.
    fn direction_suggestion(&self, py: Python, job: Job) -> PyResult<Option<String>> {
        job.run(py, |_| Ok(self.0.arcs_in_order().map(suggestion)))
    }

    /// The graph as it would be read from its own `.ugr` file under these flags.
    fn reread(&self, py: Python, extra_nodes: Vec<String>, flags: InputFlags, job: Job) -> PyResult<Self> {
        job.run(py, |context| {
            let options = flags.options(extra_nodes, &context.control)?;
            Ok(Self(ungrow::read_graph_from(&self.to_ugr()[..], "the graph", &options)?.0))
        })
    }

    /// `ends` holds the two ends of each edge in turn, as indices into `labels`.
    #[staticmethod]
    fn from_edges(
        py: Python,
        labels: Labels,
        ends: PyReadonlyArray1<NodeId>,
        directed: bool,
        job: Job,
    ) -> PyResult<Self> {
        // Copied while the GIL is held, since another thread could write to the arrays.
        let edges: Vec<_> = ends.as_slice()?.chunks_exact(2).map(|ends| (ends[0], ends[1])).collect();
        let (numbers, texts) = match labels {
            Labels::Numbers(numbers) => (numbers.to_vec()?, Vec::new()),
            Labels::Texts(texts) => (Vec::new(), texts),
        };
        job.run(py, |_| {
            let count = numbers.len() + texts.len();
            let graph = if directed {
                ungrow::Graph::from_arcs(count, edges)
            } else {
                ungrow::Graph::from_edges(count, edges)
            }?;
            if !texts.is_empty() {
                return graph.with_labels(&texts).map(Self);
            }
            let is_numbered = numbers.iter().copied().eq(0..count as i64);
            if is_numbered { Ok(graph) } else { graph.with_labels(numbers.iter().map(i64::to_string)) }.map(Self)
        })
    }

    /// The statistics as JSON and in words, and the fingerprint.
    fn statistics(&self, py: Python, job: Job) -> PyResult<(String, String, u64)> {
        job.run(py, |_| {
            let statistics = self.0.statistics();
            Ok((serde_json::to_string(&statistics).map_err(json_error)?, statistics.to_string(), self.0.fingerprint()))
        })
    }

    #[getter]
    fn node_count(&self) -> usize {
        self.0.node_count()
    }

    #[getter]
    fn edge_count(&self) -> usize {
        self.0.edge_count()
    }

    #[getter]
    fn directed(&self) -> bool {
        self.0.is_directed()
    }

    fn labels<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        PyList::new(py, self.0.nodes().map(|node| self.0.label(node)))
    }

    /// The two ends of each edge in turn, or of each arc.
    fn ends<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<NodeId>> {
        let graph = &self.0;
        let pairs = graph.nodes().flat_map(|u| graph.successors(u).iter().map(move |&v| [u, v]));
        PyArray1::from_vec(py, py.detach(|| pairs.filter(|[u, v]| u < v || graph.is_directed()).flatten().collect()))
    }
}

impl Graph {
    fn to_ugr(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        ungrow::write_ugr(&self.0, &mut bytes).expect("writing to memory cannot fail");
        bytes
    }
}

#[pyfunction]
pub fn read_nodes(py: Python, path: PathBuf, strict: bool) -> PyResult<Vec<String>> {
    let mut options = ungrow::TableOptions::default();
    options.strict = strict;
    Job::default().run(py, |_| Ok(ungrow::read_nodes(path, &options)?.0))
}
