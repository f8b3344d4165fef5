//! Reads whatever says in which order a network's nodes arrived.

use std::path::Path;

use serde_json::Value;

use crate::analysis::{Chronology, Timetable};
use crate::base::error::{Error, Result};
use crate::graph::{Graph, NodeTimes, TimeUnit};
use crate::history::History;
use crate::io::history::{is_history, read_history_from};
use crate::io::read::annotations::times::{column_names, times_in, without_anchors};
use crate::io::read::bytes::source::Source;
use crate::io::read::cells::names::first_named;
use crate::io::read::whole::{read_bytes, read_text};
use crate::io::read::{ReadSummary, TableOptions, read_times_from};

/// What [`read_past`] found.
#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "there is one a file")]
pub enum Past {
    /// A history, which may have anchors and a model.
    History(History),
    /// Estimated ages.
    Ages(Timetable),
    /// Anything else, which should be a table of known times.
    Times(TimesFile),
}

/// A table of times that waits for its graph, which decides among its columns of names.
#[derive(Clone, Debug)]
pub struct TimesFile {
    name: String,
    bytes: Vec<u8>,
    options: TableOptions,
}

impl TimesFile {
    /// Reads it as [`read_times_for`](crate::io::read_times_for) does.
    ///
    /// # Errors
    /// As for [`read_times`](crate::read_times).
    pub fn read_for(&self, graph: &Graph) -> Result<(NodeTimes, ReadSummary)> {
        times_in(Source::new(&self.name, &self.bytes[..])?, Some(&graph.labels), &self.options).map(without_anchors)
    }
}

/// Reads a [history](crate::read_history), [ages](crate::ages) in any format that they are saved in,
/// or a file of [times](TimesFile). The path may be `-` for standard input.
///
/// # Errors
/// If the file cannot be read, or is none of those.
pub fn read_past(path: impl AsRef<Path>, options: &TableOptions) -> Result<Past> {
    let (name, bytes) = read_bytes(path.as_ref())?;
    let text = read_text(&bytes[..], &name, options)?;
    if options.columns.is_none() {
        if text.trim_start().starts_with('{') && text.contains("\"expected_arrival\":") {
            return ages_in_json(&text, &name).map(Past::Ages);
        } else if let Some(ages) = ages_in_table(&bytes, &name, options)? {
            return Ok(Past::Ages(ages));
        } else if is_history(&text) {
            return read_history_from(text.as_bytes(), &name).map(Past::History);
        }
    }
    Ok(Past::Times(TimesFile { name, bytes, options: options.clone() }))
}

/// Nothing if the bytes are not a table with the columns of ages.
fn ages_in_table(bytes: &[u8], name: &str, options: &TableOptions) -> Result<Option<Timetable>> {
    let options = TableOptions { older: None, strict: false, ..options.clone() };
    let names = column_names(Source::new(name, bytes)?, &options).unwrap_or_default();
    let number = |word| first_named(&names, word).map(|column| (column + 1).to_string());
    let [Some(node), Some(rank), Some(_)] = ["node", "rank", "expectedarrival"].map(number) else { return Ok(None) };
    let column = |column: String| {
        let options = TableOptions { columns: Some([node.clone(), column]), ..options.clone() };
        read_times_from(bytes, name, &options).map(|(times, _)| times)
    };
    ages_in_columns(&column(rank)?, number("estimatedtime").map(column).transpose()?, name).map(Some)
}

/// Ages of which larger is older show themselves by falling as the rank rises.
fn ages_in_columns(ranks: &NodeTimes, times: Option<NodeTimes>, name: &str) -> Result<Timetable> {
    let mut order = Chronology::from(ranks);
    let Some(NodeTimes { times, unit }) = times else { return Ok(Timetable { order, times: None }) };
    if times.len() != order.times.len() {
        return Err(Error::input(name, None, "some rows have a rank and no estimated_time, or the reverse"));
    }
    let by_rank = || order.times.iter().zip(&times).map(|(&rank, &(_, time))| (rank, time));
    let compare = |x: &(f64, f64), y: &(f64, f64)| x.0.total_cmp(&y.0);
    let falls = by_rank().min_by(compare).zip(by_rank().max_by(compare)).is_some_and(|(first, last)| first.1 > last.1);
    order.unit = if falls && unit == TimeUnit::Number { TimeUnit::Age } else { unit };
    let times = times.into_iter().map(|(_, time)| order.unit.as_written(time)).collect();
    Ok(Timetable { order, times: Some(times) })
}

fn ages_in_json(text: &str, name: &str) -> Result<Timetable> {
    let ages: Value =
        serde_json::from_str(text).map_err(|error| Error::input(name, None, format!("bad JSON: {error}")))?;
    let nodes = ages["nodes"].as_array().map_or(&[][..], Vec::as_slice);
    let column = |value: &dyn Fn(usize, &Value) -> Option<f64>| {
        let row = |(rank, node): (usize, &Value)| Some((node["node"].as_str()?.to_string(), value(rank, node)?));
        let rows = nodes.iter().enumerate().map(row).collect::<Option<Vec<_>>>().filter(|rows| !rows.is_empty());
        rows.map(NodeTimes::new)
            .ok_or_else(|| Error::input(name, None, "the JSON does not list each node with its age"))
    };
    let timed = |unit: &str| {
        let times = column(&|_, node| node["time"]["value"].as_f64())?;
        Ok::<_, Error>(NodeTimes { unit: if unit == "date" { TimeUnit::Date } else { TimeUnit::Number }, ..times })
    };
    let times = ages["validation"]["unit"].as_str().map(timed).transpose()?;
    ages_in_columns(&column(&|rank, _| Some(rank as f64))?, times, name)
}
