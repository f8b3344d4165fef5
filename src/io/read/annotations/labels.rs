//! Lists of labels, and of pairs of them.

use std::path::Path;

use super::records::{DistinctPairs, for_each_record, labelled, open_table, report_pairs, with_header};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::phrases::counted;
use crate::io::read::bytes::source::Source;
use crate::io::read::cells::names::{edge_naming, node_column, node_naming};
use crate::io::read::cells::number::is_number;
use crate::io::read::columns::ends::choose_ends;
use crate::io::read::network::links::Nodes;
use crate::io::read::options::TableOptions;
use crate::io::read::rows::header::is_total;
use crate::io::read::rows::split::Row;
use crate::io::read::rows::table::{Rows, Table};
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::stream::Text;

/// Reads pairs of labels, such as known duplicates, from a table laid out like an edge list.
/// Otherwise like [`read_times`](crate::read_times).
///
/// # Errors
///
/// As for [`read_times`](crate::read_times).
pub fn read_pairs(path: impl AsRef<Path>, options: &TableOptions) -> Result<(Vec<(String, String)>, ReadSummary)> {
    pairs_in(Source::open(path.as_ref(), &Control::new())?, options)
}

/// Reads a list of labels: one a line, or the node column of a table. Otherwise like [`read_times`](crate::read_times).
///
/// # Errors
///
/// As for [`read_times`](crate::read_times).
pub fn read_nodes(path: impl AsRef<Path>, options: &TableOptions) -> Result<(Vec<String>, ReadSummary)> {
    nodes_in(Source::open(path.as_ref(), &Control::new())?, options)
}

pub(crate) fn pairs_in(source: Source, options: &TableOptions) -> Result<(Vec<(String, String)>, ReadSummary)> {
    open_table(source, options, |text, sample, summary| {
        let table = with_header(text, Rows::new(text, sample, options)?, options.header, edge_naming)?;
        let columns = match table.asked_columns(options)? {
            Some(columns) => columns,
            None => choose_ends(&table, &mut summary.remarks).map_err(|cause| text.error(table.first_line(), cause))?,
        };
        let (mut pairs, mut incomplete) = (DistinctPairs::default(), 0);
        for_each_record(text, &table, &columns, summary, |row| {
            match labelled(&table, row, columns)? {
                Some([_, ""]) => incomplete += 1,
                Some([first, second]) => pairs.add(first, second)?,
                None => {}
            }
            Ok(())
        })?;
        report_pairs(text, &table, "pair", [pairs.pairs.len() as u64, incomplete], summary)?;
        Ok(pairs.pairs)
    })
}

pub(crate) fn nodes_in(source: Source, options: &TableOptions) -> Result<(Vec<String>, ReadSummary)> {
    open_table(source, options, |text, sample, summary| {
        let table = with_header(text, Rows::new(text, sample, options)?, options.header, node_naming)?;
        list(text, &table, summary)
    })
}

fn list(text: &mut Text, table: &Table, summary: &mut ReadSummary) -> Result<Vec<String>> {
    let column = node_column(&table.names(), None).or(table.useful_columns().first().copied()).unwrap_or(0);
    // Spaces separate columns only if they do so on every line, and otherwise belong to the labels.
    let is_split = |row: &Row| row.width == table.layout.usual_width && row.filled().any(is_number);
    let are_columns = table.body.iter().all(is_split) && table.values(column).len() == table.body.len();
    let is_whole_line = table.layout.dialect.delimiter == b' ' && table.layout.names.len() < 2 && !are_columns;
    table.begin(text, &[column], summary);
    let mut labels = Nodes::default();
    summary.skipped_lines += table.layout.for_each_row(text, |row, _| {
        let label = if is_whole_line && row.is_multiple() { row.raw.trim_end() } else { row.cell(column) };
        let is_footer = table.layout.has_header() && row.is_multiple() && is_total(row);
        (!label.is_empty() && !is_footer).then(|| labels.add(label)).transpose()?;
        Ok(())
    })?;
    summary.contents = counted(labels.len(), "node");
    Ok(labels.into_labels().iter().map(String::from).collect())
}
