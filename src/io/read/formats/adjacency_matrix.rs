//! Adjacency matrices, with labels along the top, down the side, both or neither. Any entry other
//! than zero or a blank is an edge from its row to its column.

use hashbrown::{HashMap, HashSet};

use crate::base::error::Result;
use crate::base::message::{Hint, Message, message};
use crate::base::phrases::counted;
use crate::graph::{Labels, NodeId};
use crate::io::read::cells::names;
use crate::io::read::cells::names::{Naming, edge_naming};
use crate::io::read::cells::number::{Decimal, is_missing, is_number, truth};
use crate::io::read::network::links::{Direction, Links, Network};
use crate::io::read::options::ReadOptions;
use crate::io::read::phrases::shown;
use crate::io::read::room::Room;
use crate::io::read::rows::header::is_total;
use crate::io::read::rows::split::Row;
use crate::io::read::rows::table::Rows;
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::stream::Text;

/// How many of the first rows show what kind of entries a matrix holds.
const ROWS_CHECKED: usize = 20;

pub(crate) struct Shape {
    /// The line of the column labels, or else of the first row.
    top_line: u64,
    /// Empty if the columns have no labels.
    columns: Vec<String>,
    /// The column of the first entry. Any row label is just before it.
    first_entry: usize,
    has_row_labels: bool,
}

/// The shape of the matrix, if the table is one or `is_asked` to be.
pub(crate) fn shape(rows: &Rows, header: Option<bool>, is_asked: bool) -> Option<Shape> {
    let all: Vec<&Row> = rows.uncommented().filter(|row| !is_total(row)).collect();
    let is_title = |row: &&&Row| !row.is_multiple() || row.cell(0).ends_with(':');
    let titles = all.iter().take_while(is_title).count();
    let all = if titles < all.len() { &all[titles..] } else { &all };
    // A row may name groups of the columns.
    let is_above_labels = all.get(1).is_some_and(|next| {
        let room = usize::from(all[0].cell(1).is_empty());
        all[0].filled().count() < next.filled().count() + room && !next.filled().any(is_entry)
    });
    let all = &all[usize::from(is_above_labels && all[1].cell(0).is_empty())..];
    let (&top, below) = all.split_first()?;
    let margin = all.iter().map(|row| row.cells.iter().take_while(|cell| cell.is_empty()).count()).min()?;
    let labelled = |corner: usize, first_entry: usize| Shape {
        top_line: top.line,
        columns: top.cells.iter().skip(margin + corner).map(|cell| cell.to_string()).collect(),
        first_entry: margin + first_entry,
        has_row_labels: first_entry > 0,
    };
    let bare = |first_entry| Shape { columns: Vec::new(), ..labelled(0, first_entry) };
    let is_complete = rows.sample().is_complete;
    let has_words = |rows: &[&Row]| rows.iter().any(|row| !is_entry(row.cell(margin)));
    let is_one_short = below.first().is_some_and(|row| row.width == top.width + 1);
    let with_corner = || labelled(usize::from(!is_one_short), 1);
    let names_edges = edge_naming(&names::squash_all(&top.cells)) >= Naming::Likely && !is_series(top);
    let may_have_labels = header != Some(false) && !names_edges;
    let may_be_corner = is_one_short || !is_number(top.cell(margin)) || header.is_some();

    if may_have_labels && are_entries(below, margin + 1) {
        let shape = with_corner();
        let is_two_mode = top.cell(margin).is_empty() && below.iter().all(|row| !is_number(row.cell(margin)));
        if shape.columns.len() > 1
            && !below.is_empty()
            && (is_two_mode
                || may_be_corner && (are_rows_of(&shape.columns, below, margin) || is_incidence(top, below, margin)))
        {
            return Some(shape);
        }
    }
    // A data frame numbers its rows, and names only its columns.
    let is_numbered = (0..2).any(|start| {
        below.iter().zip(start..).all(|(row, count): (_, u32)| row.cell(margin).parse() == Ok(f64::from(count)))
    });
    let has_corner = is_one_short || names::is_row_number(&names::squash(top.cell(margin)));
    let is_whole = !is_complete || below.len() == with_corner().columns.len();
    if may_have_labels
        && has_corner
        && is_numbered
        && is_whole
        && is_square(below, margin + 1, is_complete)
        && below.len() > 3
    {
        return Some(Shape { has_row_labels: false, ..with_corner() });
    }
    // Reading will refuse the other columns, which is better than taking the entries for labels.
    if may_have_labels && may_be_corner && is_among_other_columns(&with_corner(), below) {
        return Some(with_corner());
    }
    let has_top_words = top.filled().skip(1).any(|cell| !is_entry(cell));
    let is_one_over = !is_complete || below.len() + margin == top.cells.len();
    let has_top_numbers = is_one_over && are_distinct(top.filled()) && is_square(below, margin, is_complete);
    if header.unwrap_or(has_top_words || has_top_numbers) {
        let shape = if has_words(below) { with_corner() } else { labelled(0, 0) };
        let is_plain = !names_edges && !shape.has_row_labels && is_square(below, margin, is_complete);
        return (is_asked || is_plain).then_some(shape);
    }
    let first_entry = usize::from(has_words(all));
    (is_asked || is_square(all, margin + first_entry, is_complete)).then(|| bare(first_entry))
}

/// Whether a row names its columns V1, V2, V3 and so on. Only the first two are like the ends of an edge.
fn is_series(row: &Row) -> bool {
    let stem = |cell| str::trim_end_matches(cell, |c: char| c.is_ascii_digit());
    let mut names = row.cells.iter().skip(1).map(|cell| stem(cell));
    row.cells.len() > 4 && names.next().is_some_and(|first| names.all(|name| name == first))
}

fn is_entry(cell: &str) -> bool {
    is_number(cell) || is_missing(cell) || truth(cell).is_some()
}

/// Whether the first rows hold only entries, but for an odd one that reading will report.
fn are_entries(rows: &[&Row], first: usize) -> bool {
    let cells = || rows.iter().take(ROWS_CHECKED).flat_map(|row| row.cells.iter().skip(first).take(1000));
    cells().filter(|cell| !is_entry(cell)).count() * 8 <= cells().count()
}

/// Whether the rows' labels are distinct labels of columns.
fn are_rows_of(columns: &[String], rows: &[&Row], margin: usize) -> bool {
    let mut unused: HashSet<&str> = columns.iter().map(String::as_str).collect();
    let is_column = |(index, row): (usize, &&Row)| {
        unused.remove(row.cell(margin)) || columns.get(index).is_some_and(|column| is_mangled(column, row.cell(margin)))
    };
    rows.len() > 1 && rows.iter().enumerate().map(is_column).filter(|&found| !found).count() * 4 <= rows.len()
}

/// Whether the rows name columns that hold only entries, while other columns hold words.
fn is_among_other_columns(shape: &Shape, rows: &[&Row]) -> bool {
    let margin = shape.first_entry - 1;
    let labels: HashSet<&str> = rows.iter().map(|row| row.cell(margin)).collect();
    let (named, others): (Vec<usize>, _) =
        (0..shape.columns.len()).partition(|&column| labels.contains(&*shape.columns[column]));
    let holds_entries =
        |column: &usize| rows.iter().take(ROWS_CHECKED).all(|row| is_entry(row.cell(shape.first_entry + column)));
    named.len() > 1
        && are_rows_of(&shape.columns, rows, margin)
        && named.iter().all(holds_entries)
        && !others.iter().all(holds_entries)
}

fn are_distinct<'a>(mut cells: impl Iterator<Item = &'a str>) -> bool {
    let mut seen = HashSet::new();
    cells.all(|cell| seen.insert(cell))
}

/// Whether the table is a cross-tabulation: distinct labels along both sides, and zeros for most
/// entries, in the column where an edge list has its targets too.
fn is_incidence(top: &Row, rows: &[&Row], margin: usize) -> bool {
    let is_small = |cell: &str| matches!(cell.parse().ok().or(truth(cell)), Some(0.0 | 1.0));
    let entries = || rows.iter().take(50).flat_map(|row| row.cells.iter().skip(margin + 1).take(1000));
    let targets = rows.iter().filter(|row| is_small(row.cell(margin + 1))).count();
    top.cells.len() > margin + 3
        && rows.len() > 2
        && !is_entry(top.cell(margin))
        && are_distinct(top.filled())
        && are_distinct(rows.iter().map(|row| row.cell(margin)))
        && targets * 4 >= rows.len() * 3
        && entries().filter(|cell| is_small(cell)).count() * 4 >= entries().count() * 3
}

/// Whether a column's name is this row's in another case, or as R changes it: `a-b` becomes `a.b`, and `1` becomes `X1` or `V1`,
/// or `m.1` if it was part of `m`.
fn is_mangled(column: &str, row: &str) -> bool {
    let dotted = row.replace(|c: char| !c.is_alphanumeric() && c != '_', ".");
    column.eq_ignore_ascii_case(&dotted)
        || column.eq_ignore_ascii_case(row)
        || column.strip_prefix(['X', 'V', 'x', 'v']) == Some(&dotted)
        || column.strip_suffix(&dotted).is_some_and(|prefix| prefix.len() > 1 && prefix.ends_with('.'))
}

/// Whether numbers with no labels look like a matrix and not like edges with weights: three or more
/// columns that are all 0 or 1, or as many as the rows and symmetric or zero on the diagonal.
fn is_square(rows: &[&Row], first: usize, is_complete: bool) -> bool {
    let size = rows.first().map_or(0, |row| row.cells.len().saturating_sub(first));
    if size < 3 || rows.len() < 3 || rows.iter().any(|row| row.cells.len() != first + size) || !are_entries(rows, first)
    {
        return false;
    }
    let entry = |row: usize, column: usize| rows[row].cell(first + column);
    let value = |cell: &str| cell.parse().ok().or(truth(cell));
    let seen = rows.len().min(size).min(50);
    let is_binary =
        rows.iter().take(50).all(|row| row.cells[first..].iter().all(|cell| matches!(value(cell), Some(0.0 | 1.0))));
    let is_symmetric = (0..seen)
        .all(|row| entry(row, row) == entry(0, 0) && (0..row).all(|column| entry(row, column) == entry(column, row)));
    let has_zero_diagonal = size > 3 && (0..seen).all(|row| value(entry(row, row)) == Some(0.0));
    let fits = if is_complete && size < 6 { rows.len() == size } else { rows.len() <= size };
    (is_binary && (fits || size > 3)) || (fits && (is_symmetric || has_zero_diagonal))
}

pub(crate) fn read(
    text: &mut Text,
    rows: &Rows,
    shape: Shape,
    options: &ReadOptions,
    summary: &mut ReadSummary,
) -> Result<Network> {
    let layout = rows.layout();
    let body = || rows.uncommented().filter(|row| row.line > shape.top_line);
    let cells = body().take(ROWS_CHECKED).flat_map(|row| row.cells.iter().skip(shape.first_entry)).map(|cell| &**cell);
    let decimal = Decimal::of(cells, options.table.decimal, layout.dialect.delimiter);
    summary.delimiter = (!rows.sample().is_sheet).then_some(layout.dialect.delimiter.into());
    summary.header = Some(!shape.columns.is_empty());
    summary.skipped_lines = rows.count_above(shape.top_line);
    text.skip_to(shape.top_line);

    let (mut links, mut row_labels) = (Links::new(options), Vec::new());
    let (mut size, mut count) = (Some(shape.columns.len()).filter(|&size| size > 0), 0);
    let (mut has_fractions, mut room) = (false, Room::default());
    summary.skipped_lines += layout.for_each_row(text, |row, is_unended| {
        let is_margin = row.cell(shape.first_entry.saturating_sub(1)).is_empty() && row.filled().all(is_missing);
        let is_sum = is_total(row)
            && !shape.columns.iter().any(|column| column == row.cell(shape.first_entry.saturating_sub(1)));
        if !shape.columns.is_empty() && (row.line == shape.top_line || shape.has_row_labels && (is_margin || is_sum)) {
            return Ok(());
        }
        let entries = row.cells.get(shape.first_entry..).unwrap_or_default();
        let size = *size.get_or_insert(entries.len());
        let is_short = row.width < shape.first_entry + size && (is_unended || layout.dialect.delimiter == b' ');
        // A triangle leaves off the entries beyond the diagonal.
        if entries.len() > size || (is_short && entries.len() != count && entries.len() != count + 1) {
            return Err(format!(
                "the row has {}, and the matrix has {}",
                counted(entries.len(), "entry"),
                counted(size, "column")
            )
            .into());
        }
        for (cell, column) in entries.iter().zip(0..).filter(|(cell, _)| *cell != "0") {
            let value = truth(cell).map_or_else(|| decimal.parse(cell), |value| Ok(Some(value)));
            let blame = |cause| match shape.columns.get(column as usize) {
                Some(name) => message![format!("in the matrix's column {}, the entry ", shown(name)), cause],
                None => message!["the entry ", cause],
            };
            if let Some(value) = value.map_err(blame)?.filter(|&value| value != 0.0) {
                has_fractions |= value != 1.0;
                links.add((count as NodeId, column), Direction::Unstated, Some(value));
            }
        }
        room.take(row.cell(shape.first_entry.saturating_sub(1)).len())?;
        row_labels.extend(shape.has_row_labels.then(|| row.cell(shape.first_entry - 1).to_string()));
        count += 1;
        Ok(())
    })?;
    links.has_weights = has_fractions || options.min_score.is_some();

    let size = size.unwrap_or(0);
    let (labels, row_nodes) =
        nodes(shape.columns, row_labels, [count, size]).map_err(|cause| text.error_at_end(cause))?;
    if labels.len() > size {
        summary
            .remarks
            .push("the rows and the columns do not name the same nodes; each entry links its row to its column".into());
    }
    if links.pairs.len() >= size * size.saturating_sub(1) && has_fractions && labels.len() == size {
        summary.remarks.push(message!["every entry is an edge; ", Hint::MIN_SCORE, " keeps only the strong ones"]);
    }
    links.pairs.iter_mut().for_each(|(row, _)| *row = row_nodes[*row as usize]);
    Ok(Network::new(labels, links))
}

/// The labels of the nodes, the columns' first, and each row's node.
fn nodes(columns: Vec<String>, rows: Vec<String>, [count, size]: [usize; 2]) -> Result<(Labels, Vec<NodeId>), Message> {
    for labels in [&columns, &rows] {
        let mut seen = HashSet::new();
        if let Some(label) = labels.iter().find(|label| label.is_empty() || !seen.insert(*label)) {
            return Err(format!("the matrix has the label {} twice, or a row or column with none", shown(label)).into());
        }
    }
    let not_square = || {
        message![
            format!(
                "the matrix has {} and {}: the file is cut short, or is not an adjacency matrix (",
                counted(size, "column"),
                counted(count, "row")
            ),
            Hint::FORMAT,
            ")"
        ]
    };
    let is_in_order = || columns.iter().zip(&rows).all(|(column, row)| column == row || is_mangled(column, row));
    if columns.is_empty() || rows.is_empty() || is_in_order() {
        let labels = match (columns, rows) {
            _ if count != size => return Err(not_square()),
            (columns, rows) if columns.is_empty() && rows.is_empty() => {
                Labels::new((1..=size).map(|node| node.to_string()))
            }
            (columns, rows) => Labels::new(if rows.is_empty() { columns } else { rows }),
        };
        return Ok((labels, (0..count as NodeId).collect()));
    }
    let index: HashMap<&str, NodeId> = columns.iter().map(String::as_str).zip(0..).collect();
    let others: Vec<&String> = rows.iter().filter(|label| !index.contains_key(&***label)).collect();
    match others[..] {
        [] if count != size => return Err(not_square()),
        // One odd label in a square is a slip, and more are a cross-tabulation.
        [label] if count == size && count > 1 => {
            return Err(format!("the matrix has a row {} and no such column", shown(label)).into());
        }
        _ => {}
    }
    let mut next = size as NodeId..;
    let row_nodes = rows.iter().filter_map(|label| index.get(&**label).copied().or_else(|| next.next())).collect();
    Ok((Labels::new(columns.iter().chain(others)), row_nodes))
}
