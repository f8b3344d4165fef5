//! Ages as a table.

use std::io::{self, Write};

use crate::inference::{Ages, Founders};
use crate::io::write::{TableFormat, TableWriter};

/// Writes a header, then a row for each node, oldest first.
///
/// The columns are `rank`, `node`, `expected_arrival`, `low` and `high`; then, under DMC and the
/// forest fire or with directions, `anchor` and `support`; then, with known ages, `estimated_time`, `time_low`,
/// `time_high` and `known`.
///
/// ```
/// let graph = ungrow::Graph::from_labelled_edges([("a", "b"), ("b", "c")])?;
/// let ages = ungrow::ages(&graph, &Default::default())?;
///
/// let mut table = Vec::new();
/// ungrow::io::write_ages(&ages, ungrow::io::TableFormat::Csv, &mut table)?;
/// assert!(table.starts_with(b"rank,node,expected_arrival,low,high"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `output` fails.
pub fn write_ages(ages: &Ages, format: TableFormat, output: impl Write) -> io::Result<()> {
    let has_anchors = ages.model.is_some_and(|model| model.kind().has_anchors()) || ages.direction.is_some();
    let mut header = vec!["rank", "node", "expected_arrival", "low", "high"];
    if has_anchors {
        header.extend(["anchor", "support"]);
    }
    if ages.validation.is_some() {
        header.extend(["estimated_time", "time_low", "time_high", "known"]);
    }
    let mut table = TableWriter::new(output, format);
    table.row(&header)?;
    for (node, rank) in ages.nodes.iter().zip(1u32..) {
        table.integer(rank).text(&node.node).number(node.expected_arrival).integer(node.low).integer(node.high);
        match (&node.anchor, node.support) {
            (Some(anchor), Some(support)) => _ = table.text(anchor).number(support),
            _ if has_anchors => _ = table.text("").text(""),
            _ => {}
        }
        if let (Some(time), Some(validation)) = (node.time, ages.validation) {
            for time in [time.value, time.low, time.high] {
                table.number(validation.unit.display_written(time));
            }
            table.text(if node.is_known() { "yes" } else { "no" });
        }
        table.end_row()?;
    }
    table.finish()
}

/// Writes the columns `node` and `probability`, the likeliest founder first.
///
/// # Errors
/// If `output` fails.
pub fn write_founders(founders: &Founders, format: TableFormat, output: impl Write) -> io::Result<()> {
    let mut table = TableWriter::new(output, format);
    table.row(&["node", "probability"])?;
    for founder in &founders.nodes {
        table.text(&founder.node).number(founder.probability).end_row()?;
    }
    table.finish()
}
