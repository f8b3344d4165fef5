//! What is left in doubt about an edge list's layout once it is read.

use hashbrown::HashSet;

use super::rules::Tally;
use crate::base::message::{Hint, Message, message};
use crate::base::phrases::counted;
use crate::io::read::cells::names;
use crate::io::read::cells::names::{Naming, edge_naming};
use crate::io::read::cells::number::{is_integer, is_number};
use crate::io::read::network::links::Network;
use crate::io::read::options::ReadOptions;
use crate::io::read::phrases::shown;
use crate::io::read::plausibility::labels::missing_note;
use crate::io::read::rows::split::Row;
use crate::io::read::rows::table::Table;

/// A sentence for each decision that the file does not settle.
pub(crate) fn layout_doubts(
    table: &Table,
    columns: [usize; 2],
    network: &Network,
    tally: &Tally,
    options: &ReadOptions,
) -> Vec<Message> {
    let mut notes = Vec::new();
    if table.layout.is_exact {
        return notes;
    }
    let (pairs, rows) = (&network.links.pairs, network.links.listed() - tally.below_min_score as usize);
    if let Some(row) = table.body.first().filter(|_| !table.layout.has_header() && options.table.header.is_none()) {
        let [source, target] = columns.map(|column| row.cell(column));
        let is_word = |cell: &str| cell.chars().nth(1).is_some() && !cell.contains(|c: char| c.is_ascii_digit());
        let is_apart = || pairs.first() == Some(&(0, 1)) && pairs[1..].iter().all(|&(u, v)| u.min(v) > 1);
        let is_near = |cell: &str, count: usize| cell.parse().is_ok_and(|cell: usize| cell.abs_diff(count) <= 1);
        let are_counts = target.parse() == Ok(rows.saturating_sub(1)) && is_near(source, network.labels.len());
        // pandas calls unnamed columns 0 and 1.
        let may_be_pandas =
            row.line == 1 && row.cells.iter().zip(0u64..).all(|(cell, count)| cell.parse() == Ok(count));
        let may_be_names =
            is_word(source) && is_word(target) || edge_naming(&names::squash_all(&row.cells)) > Naming::Unknown;
        if rows > 2 && (are_counts || may_be_pandas || (may_be_names && is_apart())) {
            let doubt = if are_counts { "counts the nodes and edges" } else { "is a header" };
            notes.push(message![
                format!("line {} ({}) is read as an edge; if it {doubt}, pass ", row.line, shown(row.raw)),
                Hint::HEADER
            ]);
        }
    }
    if let Some(row) =
        table.body.first().filter(|row| tally.lone == 1 && rows > 1 && !row.is_multiple() && !table.layout.has_header())
    {
        notes.push(
            format!(
                "line {} ({}) is read as a node; if it is a title or a count, put \"# \" before it",
                row.line,
                shown(row.raw)
            )
            .into(),
        );
    }

    let is_unjoined = || table.overlap(columns[0], columns[1]) == 0.0;
    if options.table.columns.is_none() && rows > 2 && table.is_counter(columns[0]) && is_unjoined() {
        let title = table.title(columns[0]);
        notes.push(
            format!("column {title} is read as nodes; if it numbers the rows, one end of the edges is missing").into(),
        );
    } else if options.table.columns.is_none() && rows > 4 && tally.lone == 0 {
        let is_measure = |column| table.is_all(column, is_number) && !table.is_all(column, is_integer);
        if network.labels.len() == 2 * rows {
            notes
                .push(message!["no two edges share a node; check that the table lists edges, or pass ", Hint::COLUMNS]);
        } else if is_measure(columns[1]) && !is_measure(columns[0]) && is_unjoined() {
            let title = table.title(columns[1]);
            notes.push(message![
                format!("the numbers in column {title} are read as nodes; if they are weights, pass "),
                Hint::COLUMNS
            ]);
        }
    }
    if options.table.columns.is_none()
        && let Some(column) = table.useful_columns().into_iter().find(|&column| holds_both_ends(table, column))
        && is_unjoined()
    {
        let title = table.title(column);
        notes.push(message![
            format!("each cell of column {title} holds two names; if those are the edges, give each its own column, "),
            "and otherwise pass ",
            Hint::COLUMNS
        ]);
    }
    let is_settled = options.labels.is_some() || options.missing.iter().any(|marker| marker == "NA");
    notes.extend((!is_settled && has_bare_na(table, columns)).then(|| missing_note("NA", None)));
    if tally.marked > 0 && options.table.comment.is_none() {
        let lines = counted(tally.marked, "line");
        notes.push(message![
            format!("# or % starts a label on {lines}; if it starts a comment, pass "),
            Hint::COMMENT.word("#%")
        ]);
    }
    if tally.negative > 0 {
        notes.push(
            format!("{} dropped, as the file marks them negative", counted(tally.negative, "interaction")).into(),
        );
    }
    if tally.lone > 0 && tally.lone == network.links.listed() as u64 {
        notes.push(message![
            "no line holds two labels, so there are no edges; ",
            Hint::DELIMITER,
            " says what separates them"
        ]);
    } else if tally.lone == 1 && tally.ends_with_lone {
        notes.push("the last line has one label and no line end; the file may be cut short".into());
    } else if tally.blank_sources > 1 && tally.blank_sources == tally.lone && columns[0] < columns[1] {
        let (rows, title) = (counted(tally.lone, "row"), table.title(columns[0]));
        let advice = "if a blank means the same as above, as under a merged cell, fill it in";
        notes.push(format!("{rows} with nothing in column {title} read as a node with no edge; {advice}").into());
    } else if tally.lone > 0 && table.layout.usual_width.max(table.layout.names.len()) > 2 {
        notes.push(format!("{} with one label read as a node with no edge", counted(tally.lone, "row")).into());
    }
    notes
}

/// Whether nearly every cell is a list of two words, and many of them come both first and second.
fn holds_both_ends(table: &Table, column: usize) -> bool {
    [',', ';', '|'].into_iter().any(|separator| {
        let cells = table.column(column).filter(|cell| cell.contains(separator) && !is_number(cell));
        let pairs = cells.filter_map(|cell| cell.split_once(separator)).filter(|(_, rest)| !rest.contains(separator));
        let (firsts, seconds): (HashSet<&str>, HashSet<&str>) = pairs.clone().unzip();
        let shared = firsts.intersection(&seconds).count();
        pairs.count() * 10 >= table.body.len() * 8 && shared >= 5 && shared * 5 >= firsts.len().min(seconds.len())
    })
}

/// R quotes every name, so an `NA` that is not quoted is none.
fn has_bare_na(table: &Table, columns: [usize; 2]) -> bool {
    let is_quoted = |row: &Row, column: usize| row.raw.contains(&format!("\"{}\"", row.cell(column)));
    let cells = || table.body.iter().flat_map(|row| columns.map(|column| (row, column)));
    let mut names = cells().filter(|&(row, column)| !matches!(row.cell(column), "NA" | ""));
    cells().any(|(row, column)| row.cell(column) == "NA" && !is_quoted(row, column))
        && names.clone().next().is_some()
        && names.all(|(row, column)| is_quoted(row, column))
}
