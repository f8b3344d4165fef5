//! Tables about nodes: their times, their groups, pairs of them, or just a list.

mod date;
mod times;

use std::io::Read;
use std::path::Path;

pub(super) use date::is_date;
use hashbrown::HashSet;

use super::stream::{Source, Text};
use super::summary::counted;
use super::table::number::{is_integer, is_missing, is_number};
use super::table::{Naming, Row, Rows, Table, checked_sample, is_total, names};
use super::{ReadSummary, TableOptions, edges, open_text};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::message::{Hint, Message, message};
use crate::graph::{NodeGroups, NodeTimes};

/// Reads when nodes arrived, from a file or from standard input if the path is `-`.
///
/// The table has a column of nodes and one of times, such as `node` and `time` or `arrival`; so a
/// history or a table of ages will do. Times are numbers or dates, and smaller is older. A node
/// whose time is missing is left out. The file may be in any form that an edge list may.
/// Takes time and memory linear in its size.
pub fn read_times(path: impl AsRef<Path>, options: &TableOptions) -> Result<(NodeTimes, ReadSummary)> {
    read_table(Source::open(path.as_ref(), &Control::new())?, options, times::naming, times::read)
}

/// Like [`read_times`], from a stream or from bytes in memory. `name` is for messages.
///
/// ```
/// let file = "Gene;Time\nCDC28;1,5\nCLN2;NA\nCKS1;2\n";
/// let (known, _) = ungrow::read_times_from(file.as_bytes(), "ages.csv", &Default::default())?;
/// assert_eq!(known.times, [("CDC28".to_string(), 1.5), ("CKS1".to_string(), 2.0)]);
/// # Ok::<(), ungrow::Error>(())
/// ```
pub fn read_times_from(
    reader: impl Read + Send,
    name: &str,
    options: &TableOptions,
) -> Result<(NodeTimes, ReadSummary)> {
    read_table(Source::new(name, reader)?, options, times::naming, times::read)
}

/// Reads the groups that nodes belong to: a row for each membership, under names such as `node` and
/// `complex`. With no header, the column with fewer distinct values is the groups. Otherwise like [`read_times`].
pub fn read_groups(path: impl AsRef<Path>, options: &TableOptions) -> Result<(NodeGroups, ReadSummary)> {
    read_table(Source::open(path.as_ref(), &Control::new())?, options, group_naming, groups)
}

/// Reads pairs of labels, such as known duplicates, from a table laid out like an edge list.
/// Otherwise like [`read_times`].
pub fn read_pairs(path: impl AsRef<Path>, options: &TableOptions) -> Result<(Vec<(String, String)>, ReadSummary)> {
    read_table(Source::open(path.as_ref(), &Control::new())?, options, edges::naming, pairs)
}

/// Reads a list of labels: one a line, or the node column of a table. Otherwise like [`read_times`].
pub fn read_nodes(path: impl AsRef<Path>, options: &TableOptions) -> Result<(Vec<String>, ReadSummary)> {
    read_table(Source::open(path.as_ref(), &Control::new())?, options, list_naming, list)
}

/// The labels that each of these readers finds in the same bytes, for fuzzing.
#[cfg(any(test, feature = "internals"))]
pub(crate) fn read_every_way(bytes: &[u8], options: &TableOptions) -> Vec<String> {
    let source = || Source::new("fuzz", bytes).expect("memory can be read");
    let groups = read_table(source(), options, group_naming, groups).map(|read| read.0.memberships);
    let pairs = read_table(source(), options, edges::naming, pairs).map(|read| read.0);
    let nodes = read_table(source(), options, list_naming, list).map(|read| read.0);
    let paired = [groups, pairs].into_iter().flatten().flatten().flat_map(<[String; 2]>::from);
    paired.chain(nodes.into_iter().flatten()).collect()
}

fn read_table<T>(
    source: Source,
    options: &TableOptions,
    naming: fn(&[String]) -> Naming,
    read: impl Fn(&mut Text, &Table, &TableOptions, &mut ReadSummary) -> Result<T>,
) -> Result<(T, ReadSummary)> {
    options.check()?;
    source.unpack(options.sheet.as_deref(), &mut |source| {
        let mut text = open_text(source, options, &Control::new())?;
        let sample = checked_sample(&mut text)?;
        let table = Rows::new(&text, &sample, options)?.into_table(&text, options.header, &naming)?;
        if table.body.is_empty() && sample.is_complete {
            // A line that cannot be split explains more.
            table.layout.for_each_row(&mut text, |_, _| Ok(()))?;
            return Err(text.error(None, "the table has no rows"));
        }
        let mut summary = ReadSummary::default();
        let value = read(&mut text, &table, options, &mut summary)?;
        text.describe(&mut summary);
        summary.word_notes(Hint::to_string);
        Ok((value, summary))
    })
}

/// The column that is best named as nodes, other than `taken`.
fn node_column(names: &[String], taken: Option<usize>) -> Option<usize> {
    let is_free = |column: &usize| Some(*column) != taken;
    (names::first_named(names, "node vertex nodeid gene protein id name label").filter(is_free)).or_else(|| {
        (0..names.len()).filter(is_free).find(|&column| {
            names[column].len() > 1 && names::is_noun(&names[column]) && !names::is_row_number(&names[column])
        })
    })
}

/// Calls `visit` with two cells of each row of data. The second may be empty.
fn for_each_pair(
    text: &mut Text,
    table: &Table,
    columns: [usize; 2],
    summary: &mut ReadSummary,
    mut visit: impl FnMut(&str, &str, u64) -> Result<(), Message>,
) -> Result<()> {
    table.begin(text, &columns, summary);
    let most_cells = if table.layout.has_header() { table.named_width() } else { table.layout.usual_width };
    let mut footers = 0;
    summary.skipped_lines += table.layout.for_each_row(text, |row, _| {
        let is_footnote = row.cells.len() == 1 && row.cell(0).split_whitespace().count() > 3;
        if table.layout.has_header() && (is_total(row) || is_footnote) {
            footers += 1;
            return Ok(());
        }
        // An unquoted decimal comma makes a cell of digits beyond the header.
        let named = table.layout.names.len();
        let most_cells = if named > 0 && is_integer(row.cell(named)) { named } else { most_cells };
        if row.cells.len() > most_cells {
            let cells = row.cells.len();
            return Err(format!(
                "the row has {cells} cells where others have {most_cells}; quote cells that hold the delimiter"
            )
            .into());
        }
        match columns.map(|column| row.cell(column)) {
            ["", _] if row.cell(columns[1]).is_empty() => Ok(()),
            ["", _] => Err(format!("the row has no label in column {}", table.title(columns[0])).into()),
            [first, second] => visit(first, second, row.line),
        }
    })?;
    summary.skipped_lines += footers;
    Ok(())
}

fn distinct_pairs(
    text: &mut Text,
    table: &Table,
    columns: [usize; 2],
    noun: &str,
    summary: &mut ReadSummary,
) -> Result<Vec<(String, String)>> {
    let (mut pairs, mut seen, mut incomplete) = (Vec::new(), HashSet::new(), 0);
    for_each_pair(text, table, columns, summary, |first, second, _| {
        let pair = (first.to_string(), second.to_string());
        // NA may be a node's name, but as a group it means none.
        if second.is_empty() || (noun != "pair" && is_missing(second)) {
            incomplete += 1;
        } else if seen.insert(pair.clone()) {
            pairs.push(pair);
        }
        Ok(())
    })?;
    if pairs.is_empty() {
        return Err(text.error(
            table.first_line(),
            message![format!("no row has both cells of a {noun}; "), Hint::COLUMNS, " names the two columns"],
        ));
    }
    if incomplete > 0 {
        summary.remarks.push(
            format!("{} with nothing in column {} left out", counted(incomplete, "row"), table.title(columns[1]))
                .into(),
        );
    }
    summary.contents = counted(pairs.len() as u64, noun);
    Ok(pairs)
}

fn group_column(names: &[String]) -> Option<usize> {
    const WORDS: [&str; 14] = [
        "complex",
        "group",
        "cluster",
        "module",
        "community",
        "family",
        "pathway",
        "class",
        "category",
        "function",
        "annotation",
        "term",
        "compartment",
        "type",
    ];
    let is_named = |name: &str, word: &str| {
        name.strip_prefix(word).is_some_and(|rest| ["", "s", "es", "id", "name"].contains(&rest))
    };
    WORDS.iter().find_map(|word| names.iter().position(|name| is_named(name, word)))
}

fn group_naming(names: &[String]) -> Naming {
    match (group_column(names), node_column(names, group_column(names))) {
        (Some(_), Some(_)) => Naming::Certain,
        (Some(_), None) | (None, Some(_)) => Naming::Likely,
        (None, None) => Naming::Unknown,
    }
}

fn groups(text: &mut Text, table: &Table, options: &TableOptions, summary: &mut ReadSummary) -> Result<NodeGroups> {
    let names = table.names();
    let useful = table.useful_columns();
    let other = |taken: usize| useful.iter().copied().find(|&column| column != taken);
    let group = group_column(&names);
    let columns = match (table.asked_columns(options)?, node_column(&names, group), group, &useful[..]) {
        (Some(columns), ..) => Some(columns),
        (_, Some(node), Some(group), _) => Some([node, group]),
        (_, Some(node), None, [_, _]) => other(node).map(|group| [node, group]),
        (_, None, Some(group), [_, _]) => other(group).map(|node| [node, group]),
        (_, None, None, &[first, second]) => match table.values(first).len().cmp(&table.values(second).len()) {
            std::cmp::Ordering::Less => Some([second, first]),
            std::cmp::Ordering::Greater => Some([first, second]),
            std::cmp::Ordering::Equal => None,
        },
        _ => None,
    };
    let cause =
        message!["it is unclear which columns hold the nodes and their groups; name the two with ", Hint::COLUMNS];
    let columns = columns.ok_or_else(|| text.error(table.first_line(), cause))?;
    Ok(NodeGroups::new(distinct_pairs(text, table, columns, "membership", summary)?))
}

fn pairs(
    text: &mut Text,
    table: &Table,
    options: &TableOptions,
    summary: &mut ReadSummary,
) -> Result<Vec<(String, String)>> {
    let columns = match table.asked_columns(options)? {
        Some(columns) => columns,
        None => edges::choose_columns(table).map_err(|cause| text.error(table.first_line(), cause))?,
    };
    distinct_pairs(text, table, columns, "pair", summary)
}

fn list_naming(names: &[String]) -> Naming {
    let is_node = |name: &String| name.len() > 1 && names::is_noun(name);
    if names.iter().any(is_node) { Naming::Likely } else { Naming::Unknown }
}

fn list(text: &mut Text, table: &Table, _: &TableOptions, summary: &mut ReadSummary) -> Result<Vec<String>> {
    let column = node_column(&table.names(), None).or(table.useful_columns().first().copied()).unwrap_or(0);
    // Spaces separate columns only if they do so on every line, and otherwise belong to the labels.
    let is_split = |row: &Row| row.width == table.layout.usual_width && row.filled().any(is_number);
    let are_columns = table.body.iter().all(is_split) && table.values(column).len() == table.body.len();
    let is_whole_line = table.layout.dialect.delimiter == b' ' && table.layout.names.len() < 2 && !are_columns;
    table.begin(text, &[column], summary);
    let mut labels = Vec::new();
    summary.skipped_lines += table.layout.for_each_row(text, |row, _| {
        let label = if is_whole_line && row.is_multiple() { row.raw.trim_end() } else { row.cell(column) };
        labels.extend((!label.is_empty()).then(|| label.to_string()));
        Ok(())
    })?;
    summary.contents = counted(labels.len() as u64, "node");
    Ok(labels)
}
