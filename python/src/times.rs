//! Known ages.

use std::path::PathBuf;

use pyo3::prelude::*;
use ungrow::{NodeTimes, TimeUnit};

use crate::flags::TableFlags;
use crate::job::Job;

/// The known ages of some nodes.
#[pyclass(frozen, module = "ungrow._native")]
pub struct Times(pub NodeTimes);

#[pymethods]
impl Times {
    /// Dates are seconds since 1970.
    #[new]
    fn new(times: Vec<(String, f64)>, are_dates: bool) -> Self {
        let mut times = NodeTimes::new(times);
        times.unit = if are_dates { TimeUnit::Date } else { TimeUnit::Number };
        Self(times)
    }

    /// The times, and what reading decided.
    #[staticmethod]
    fn read(py: Python, path: PathBuf, flags: TableFlags, job: Job) -> PyResult<(Self, Option<String>)> {
        let (times, summary) = flags.read(py, &job, |options| ungrow::read_times(path, options))?;
        Ok((Self(times), summary))
    }
}
