//! Known ages.

use std::path::PathBuf;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use ungrow::io::{Older, read_times_for};
use ungrow::{NodeTimes, TimeUnit};

use crate::convert::exception;
use crate::flags::{TableFlags, parse};
use crate::graph::Graph;
use crate::job::Job;

/// The known ages of some nodes.
#[pyclass(frozen, module = "ungrow._native")]
pub struct Times(pub NodeTimes);

#[pymethods]
impl Times {
    /// Dates are seconds since 1970. Numbers run the way that `older` says, or else the `name` of their column.
    #[new]
    fn new(times: Vec<(String, f64)>, are_dates: bool, older: Option<String>, name: &str) -> PyResult<Self> {
        let mut times = NodeTimes::new(times);
        times.unit = match (are_dates, parse(&older).map_err(exception)?) {
            (true, Some(Older::Larger)) => return Err(PyValueError::new_err("older must be smaller for dates")),
            (true, _) => TimeUnit::Date,
            (false, older) if older.unwrap_or(Older::under(name)) == Older::Larger => TimeUnit::Age,
            _ => TimeUnit::Number,
        };
        if times.unit == TimeUnit::Age {
            times.times.iter_mut().for_each(|(_, time)| *time = 0.0 - *time);
        }
        Ok(Self(times))
    }

    #[getter]
    fn are_ages(&self) -> bool {
        self.0.unit == TimeUnit::Age
    }

    /// The times, and what reading decided.
    #[staticmethod]
    fn read(py: Python, graph: &Graph, path: PathBuf, flags: TableFlags, job: Job) -> PyResult<(Self, Option<String>)> {
        let (times, summary) = flags.read(py, &job, |options| read_times_for(&graph.0, path, options))?;
        Ok((Self(times), summary))
    }
}
