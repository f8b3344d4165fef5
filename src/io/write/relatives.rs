//! Each node's likeliest duplicates, as a table or as JSON.

use std::io::{self, BufWriter, Write};

use super::table::{TableFormat, TableWriter};
use crate::analysis::Relatives;

pub(crate) fn write_table(relatives: &Relatives, format: TableFormat, output: impl Write) -> io::Result<()> {
    let (graph, mut table) = (relatives.graph(), TableWriter::new(output, format));
    table.row(&["node", "rank", "relative", "score", "shared", "linked"])?;
    for row in relatives.rows() {
        table.text(graph.label(row.node)).integer(row.rank).text(graph.label(row.relative));
        table.number(format_args!("{:.6}", row.score)).integer(row.shared).number(row.linked).end_row()?;
    }
    table.finish()
}

/// A list of the table's rows, one to a line.
pub(crate) fn write_json(relatives: &Relatives, output: impl Write) -> io::Result<()> {
    let mut output = BufWriter::new(output);
    let label = |node| serde_json::Value::from(relatives.graph().label(node));
    write!(output, "[")?;
    for (index, row) in relatives.rows().iter().enumerate() {
        let (comma, node, relative) = (if index == 0 { "" } else { "," }, label(row.node), label(row.relative));
        write!(output, "{comma}\n  {{\"node\": {node}, \"rank\": {}, \"relative\": {relative}, ", row.rank)?;
        write!(output, "\"score\": {}, \"shared\": {}, \"linked\": {}}}", row.score, row.shared, row.linked)?;
    }
    writeln!(output, "\n]")?;
    output.flush()
}
