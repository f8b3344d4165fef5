//! Histories, and the calls that make them.

use std::path::PathBuf;

use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList};
use ungrow::analysis::{EdgeOrigin, Lineage, edge_origins, lineages};
use ungrow::io::{FileFormat, Save};
use ungrow::reversal::Reversal;
use ungrow::{GrowOptions, ModelChoice, ModelKind, NodeId, ReverseOptions};

use crate::convert::{exception, json_error};
use crate::flags::ModelFlags;
use crate::graph::Graph;
use crate::job::Job;

#[pyclass(frozen, module = "ungrow._native")]
pub struct History(pub ungrow::History);

type Column<'py, T> = Bound<'py, PyArray1<T>>;

#[pymethods]
impl History {
    /// Reads the JSON form, which is how a history is pickled. Nodes are then numbered by arrival.
    #[new]
    fn unpickle(py: Python, json: &[u8]) -> PyResult<Self> {
        py.detach(|| serde_json::from_slice(json)).map(Self).map_err(json_error).map_err(exception)
    }

    fn __getnewargs__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyBytes>,)> {
        let json = py.detach(|| serde_json::to_vec(&self.0)).map_err(json_error).map_err(exception)?;
        Ok((PyBytes::new(py, &json),))
    }

    #[staticmethod]
    fn read(py: Python, path: PathBuf, flags: ModelFlags, job: Job) -> PyResult<Self> {
        job.run(py, |_| {
            let (history, given) = (ungrow::read_history(path)?, flags.choice()?);
            if given == ModelChoice::default() { Ok(history) } else { history.with_parameters(&given) }.map(Self)
        })
    }

    /// Under the model that the flags give, then the one that it records, then the default.
    fn with_model(&self, py: Python, flags: ModelFlags) -> PyResult<Self> {
        py.detach(|| self.0.clone().with_parameters(&flags.choice()?)).map(Self).map_err(exception)
    }

    fn aligned_to(&self, py: Python, graph: &Graph) -> PyResult<Self> {
        Job::default().run(py, |_| self.0.aligned_to(&graph.0).map(Self))
    }

    fn __len__(&self) -> usize {
        self.0.node_count()
    }

    #[getter]
    fn seed(&self) -> Option<u64> {
        self.0.seed()
    }

    /// As JSON.
    fn parameters(&self) -> PyResult<String> {
        serde_json::to_string(&self.0.parameters()).map_err(json_error).map_err(exception)
    }

    fn labels<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        PyList::new(py, (0..self.0.node_count() as NodeId).map(|node| self.0.label(node)))
    }

    /// Arrivals, node ids, anchor ids (-1 for none) and log-likelihoods (NaN for none), oldest first.
    fn columns<'py>(
        &self,
        py: Python<'py>,
    ) -> (Column<'py, i64>, Column<'py, i64>, Column<'py, i64>, Column<'py, f64>) {
        let steps = || self.0.steps().iter();
        (
            PyArray1::from_iter(py, steps().map(|step| step.arrival.into())),
            PyArray1::from_iter(py, steps().map(|step| step.node.into())),
            PyArray1::from_iter(py, steps().map(|step| step.anchor.map_or(-1, i64::from))),
            PyArray1::from_iter(py, steps().map(|step| step.log_likelihood.unwrap_or(f64::NAN))),
        )
    }

    #[getter]
    fn refined(&self) -> Option<String> {
        self.0.refined().map(|refined| refined.to_string())
    }

    /// Sizes and supports, oldest first, if it has them. The first node has 0 and NaN.
    fn supports<'py>(&self, py: Python<'py>) -> Option<(Column<'py, i64>, Column<'py, f64>)> {
        let rows =
            ungrow::analysis::supports(&self.0).ok().filter(|rows| !rows.is_empty() || self.refined().is_some())?;
        Some((
            PyArray1::from_iter(py, [0].into_iter().chain(rows.iter().map(|row| row.size.into()))),
            PyArray1::from_iter(py, [f64::NAN].into_iter().chain(rows.iter().map(|row| row.support))),
        ))
    }

    /// The ancestral graph, whose nodes are numbered by arrival, and its history.
    fn snapshot(&self, py: Python, graph: &Graph, nodes: usize) -> PyResult<(Graph, Self)> {
        let past = Job::default().run(py, |_| ungrow::snapshot(&graph.0, &self.0, nodes))?;
        Ok((Graph(past.graph), Self(past.history)))
    }

    /// Each node's `depth`, `anchored` and `descendants`, oldest first.
    fn lineages<'py>(&self, py: Python<'py>) -> PyResult<[Column<'py, i64>; 3]> {
        let rows = py.detach(|| lineages(&self.0)).map_err(exception)?;
        let column = |value: fn(&Lineage) -> u32| PyArray1::from_iter(py, rows.iter().map(value).map(i64::from));
        Ok([column(|row| row.depth), column(|row| row.anchored), column(|row| row.descendants)])
    }

    /// Each edge's `older` and `newer` ids in `graph`, with its `arrival` and `origin`.
    fn edge_origins<'py>(&self, py: Python<'py>, graph: &Graph, job: Job) -> PyResult<[Column<'py, i64>; 4]> {
        let rows = job.run(py, |_| edge_origins(&graph.0, &self.0))?;
        let column = |value: fn(&EdgeOrigin) -> u32| PyArray1::from_iter(py, rows.iter().map(value).map(i64::from));
        Ok([column(|row| row.older), column(|row| row.newer), column(|row| row.arrival), column(|row| row.origin)])
    }

    fn newick(&self, py: Python) -> PyResult<String> {
        Job::default().run(py, |_| Ok(ungrow::newick(&self.0)?.to_string()))
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct ReverseFlags {
    engine: String,
    seed: Option<u64>,
    stop_at: usize,
    dense_memory: Option<usize>,
    start: Option<Py<History>>,
    checkpoint: Option<PathBuf>,
}

/// What is not given comes from the history to continue, if there is one.
pub fn reverse_options(
    from: Option<&History>,
    seed: Option<u64>,
    model: &ModelFlags,
) -> ungrow::Result<ReverseOptions> {
    let mut options = match from {
        Some(history) => ReverseOptions::continuing_with(history.0.clone(), &model.choice()?)?,
        None => ReverseOptions::new(model.choice()?.resolve(ModelKind::Dmc)?),
    };
    options.seed = seed.unwrap_or(options.seed);
    Ok(options)
}

#[pyfunction]
pub fn reverse(py: Python, graph: &Graph, own: ReverseFlags, model: ModelFlags, job: Job) -> PyResult<History> {
    job.run(py, |context| {
        let mut options = reverse_options(own.start.as_ref().map(Py::get), own.seed, &model)?;
        (options.engine, options.stop_at) = (own.engine.parse()?, own.stop_at);
        if let Some(megabytes) = own.dense_memory {
            options.dense_memory = megabytes.saturating_mul(1_000_000);
        }
        options.control = context.control.clone();
        let Some(path) = &own.checkpoint else { return ungrow::reverse(&graph.0, &options).map(History) };
        FileFormat::choose(Some(path), None, &[FileFormat::Tsv, FileFormat::Json])?;
        Reversal::new(&graph.0, &options)?.finish_with_checkpoints(|history| history.save(path)).map(History)
    })
}

#[pyfunction]
pub fn grow(
    py: Python,
    nodes: usize,
    noise: f64,
    seed: u64,
    model: ModelFlags,
    job: Job,
) -> PyResult<(Graph, History)> {
    job.run(py, |context| {
        let mut options = GrowOptions::new(model.choice()?.resolve(ModelKind::Dmc)?, nodes);
        (options.noise, options.seed, options.control) = (noise, seed, context.control.clone());
        let (graph, truth) = ungrow::grow(&options)?;
        Ok((Graph(graph), History(truth)))
    })
}
