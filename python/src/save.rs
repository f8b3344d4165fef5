//! Files out. The library picks the format, and compresses, as it does for the command line.

use std::io::{self, Write};
use std::path::PathBuf;

use pyo3::prelude::*;
use ungrow::analysis::Support;
use ungrow::io::{FileFormat, NetworkFile, Save, TableFormat, write_supports};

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

#[pyfunction]
pub fn save_supports(py: Python, history: &History, path: PathBuf) -> PyResult<()> {
    let supports = Job::default().run(py, |_| ungrow::analysis::supports(&history.0))?;
    save(py, &SupportTable(&history.0, supports), path, None)
}

struct SupportTable<'a>(&'a ungrow::History, Vec<Support>);

impl Save for SupportTable<'_> {
    const FORMATS: &'static [FileFormat] = &[FileFormat::Tsv, FileFormat::Csv];

    fn write_as(&self, format: FileFormat, output: &mut dyn Write) -> io::Result<()> {
        let format = if format == FileFormat::Csv { TableFormat::Csv } else { TableFormat::Tsv };
        write_supports(self.0, &self.1, format, output)
    }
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
