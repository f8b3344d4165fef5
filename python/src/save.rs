//! Files out. The library picks the format, and compresses, as it does for the command line.

use std::io::{self, Write};
use std::path::PathBuf;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use ungrow::analysis::{edge_origins, lineages, supports};
use ungrow::io::{
    FileFormat, NetworkFile, Save, TableFormat, write_edge_origins, write_founders, write_lineages, write_supports,
};

use crate::convert::exception;
use crate::graph::Graph;
use crate::history::History;
use crate::inference::Ages;
use crate::job::Job;

fn save(py: Python, result: &(impl Save + Sync), path: PathBuf, format: Option<&str>) -> PyResult<()> {
    Job::default().run(py, |_| result.save_as(path, format.map(str::parse).transpose()?))
}

/// `history` gives the nodes attributes, and `shuffle` is a seed for the order of an edge list.
#[pyfunction]
pub fn save_graph(
    py: Python,
    graph: &Graph,
    path: PathBuf,
    format: Option<&str>,
    history: Option<&History>,
    shuffle: Option<u64>,
) -> PyResult<()> {
    let mut file = NetworkFile::new(&graph.0);
    (file.history, file.shuffle) = (history.map(|history| &history.0), shuffle);
    save(py, &file, path, format)
}

#[pyfunction]
pub fn save_history(py: Python, history: &History, path: PathBuf, format: Option<&str>) -> PyResult<()> {
    save(py, &history.0, path, format)
}

/// A table that one of the library's `write_` functions writes.
struct Table<F>(F);

impl<F: Fn(TableFormat, &mut dyn Write) -> io::Result<()>> Save for Table<F> {
    const FORMATS: &'static [FileFormat] = &[FileFormat::Tsv, FileFormat::Csv];

    fn write_as(&self, format: FileFormat, output: &mut dyn Write) -> io::Result<()> {
        self.0(if format == FileFormat::Csv { TableFormat::Csv } else { TableFormat::Tsv }, output)
    }
}

fn save_table(
    py: Python,
    path: PathBuf,
    format: Option<&str>,
    write: impl Fn(TableFormat, &mut dyn Write) -> io::Result<()> + Sync,
) -> PyResult<()> {
    save(py, &Table(write), path, format)
}

#[pyfunction]
pub fn save_supports(py: Python, history: &History, path: PathBuf) -> PyResult<()> {
    let supports = supports(&history.0).map_err(exception)?;
    save_table(py, path, None, |format, output| write_supports(&history.0, &supports, format, output))
}

#[pyfunction]
pub fn save_lineages(py: Python, history: &History, path: PathBuf, format: Option<&str>) -> PyResult<()> {
    let lineages = lineages(&history.0).map_err(exception)?;
    save_table(py, path, format, |format, output| write_lineages(&history.0, &lineages, format, output))
}

#[pyfunction]
pub fn save_edge_origins(
    py: Python,
    graph: &Graph,
    history: &History,
    path: PathBuf,
    format: Option<&str>,
) -> PyResult<()> {
    let edges = Job::default().run(py, |_| edge_origins(&graph.0, &history.0))?;
    save_table(py, path, format, |format, output| write_edge_origins(&graph.0, &edges, format, output))
}

#[pyfunction]
pub fn save_founders(py: Python, ages: &Ages, path: PathBuf, format: Option<&str>) -> PyResult<()> {
    let founders = ages.0.founders.as_ref().ok_or_else(|| PyValueError::new_err("the ages have no founders"))?;
    save_table(py, path, format, |format, output| write_founders(founders, format, output))
}

/// A small table as TSV and as CSV, which Python can pickle as it could not the rows.
pub type Written = (Vec<u8>, Vec<u8>);

pub fn written(write: impl Fn(TableFormat, &mut Vec<u8>) -> io::Result<()>) -> Written {
    let bytes_of = |format| {
        let mut bytes = Vec::new();
        write(format, &mut bytes).expect("writing to memory cannot fail");
        bytes
    };
    (bytes_of(TableFormat::Tsv), bytes_of(TableFormat::Csv))
}

#[pyfunction]
pub fn save_written(py: Python, table: Written, path: PathBuf, format: Option<&str>) -> PyResult<()> {
    let (tsv, csv) = &table;
    save_table(py, path, format, |format, output| output.write_all(if format == TableFormat::Csv { csv } else { tsv }))
}

#[pyfunction]
pub fn save_ages(py: Python, ages: &Ages, path: PathBuf, format: Option<&str>) -> PyResult<()> {
    save(py, &ages.0, path, format)
}

#[pyfunction]
pub fn save_page(py: Python, html: &str, path: PathBuf) -> PyResult<()> {
    save(py, &Page(html), path, None)
}

/// Python keeps only the HTML of a report.
struct Page<'a>(&'a str);

impl Save for Page<'_> {
    const FORMATS: &'static [FileFormat] = &[FileFormat::Html];

    fn write_as(&self, _: FileFormat, output: &mut dyn Write) -> io::Result<()> {
        output.write_all(self.0.as_bytes())
    }
}
