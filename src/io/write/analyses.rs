//! The analyses' results as tables.

use std::fmt::Display;
use std::io::{self, Write};

use crate::analysis::{EdgeOrigin, Lineage, Moment, NodeCoreness, Support};
use crate::graph::Graph;
use crate::history::History;
use crate::io::write::{TableFormat, TableWriter};

/// Writes a [`timeline`](crate::timeline), with a column for each field of [`Moment`]. `time` is
/// the last, and is there only if the moments have times.
///
/// # Errors
///
/// If `output` fails.
pub fn write_timeline(moments: &[Moment], format: TableFormat, output: impl Write) -> io::Result<()> {
    let mut table = TableWriter::new(output, format);
    let mut header = vec!["nodes", "edges", "density", "clustering", "mean_path", "mean_core", "path_sample"];
    header.extend(moments.iter().any(|moment| moment.time.is_some()).then_some("time"));
    table.row(&header)?;
    for moment in moments {
        table.integer(moment.nodes).integer(moment.edges).number(rounded(moment.density));
        table.number(rounded(moment.clustering)).number(or_empty(moment.mean_path.map(rounded)));
        table.number(rounded(moment.mean_core)).number(or_empty(moment.path_sample));
        if let Some(time) = moment.time {
            table.number(moment.unit.display_written(time));
        }
        table.end_row()?;
    }
    table.finish()
}

/// Writes the [`edge_origins`](crate::edge_origins) of `graph`. Panics if they are another graph's.
///
/// # Errors
///
/// If `output` fails.
pub fn write_edge_origins(
    graph: &Graph,
    edges: &[EdgeOrigin],
    format: TableFormat,
    output: impl Write,
) -> io::Result<()> {
    let mut table = TableWriter::new(output, format);
    table.row(&["older", "newer", "arrival", "origin"])?;
    for edge in edges {
        table.text(graph.label(edge.older)).text(graph.label(edge.newer));
        table.integer(edge.arrival).integer(edge.origin).end_row()?;
    }
    table.finish()
}

/// Writes the [`lineages`](crate::lineages) of `history`. Panics if they are another history's.
///
/// # Errors
///
/// If `output` fails.
pub fn write_lineages(
    history: &History,
    lineages: &[Lineage],
    format: TableFormat,
    output: impl Write,
) -> io::Result<()> {
    let mut table = TableWriter::new(output, format);
    table.row(&["node", "arrival", "anchor", "depth", "anchored", "descendants"])?;
    for lineage in lineages {
        let anchor = lineage.anchor.map_or("", |anchor| history.label(anchor));
        table.text(history.label(lineage.node)).integer(lineage.arrival).text(anchor);
        table.integer(lineage.depth).integer(lineage.anchored).integer(lineage.descendants).end_row()?;
    }
    table.finish()
}

/// Writes the [`supports`](crate::analysis::supports) of `history`. Panics if they are another history's.
///
/// # Errors
///
/// If `output` fails.
pub fn write_supports(
    history: &History,
    supports: &[Support],
    format: TableFormat,
    output: impl Write,
) -> io::Result<()> {
    let mut table = TableWriter::new(output, format);
    table.row(&["node", "anchor", "size", "support"])?;
    for row in supports {
        table.text(history.label(row.node)).text(history.label(row.anchor));
        table.integer(row.size).number(row.support).end_row()?;
    }
    table.finish()
}

/// Writes the nodes of a [`Coreness`](crate::Coreness).
///
/// # Errors
///
/// If `output` fails.
pub fn write_coreness(nodes: &[NodeCoreness], format: TableFormat, output: impl Write) -> io::Result<()> {
    let mut table = TableWriter::new(output, format);
    table.row(&["node", "group", "arrival", "coreness"])?;
    for node in nodes {
        table.text(&node.node).text(&node.group).integer(node.arrival).number(rounded(node.coreness)).end_row()?;
    }
    table.finish()
}

/// To six significant digits, as the density of a large graph is tiny.
pub(crate) fn rounded(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}

fn or_empty(value: Option<impl Display>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
