//! What all tables about nodes share: how they are opened, and which rows are records.

use hashbrown::HashSet;

use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::message::{Hint, Message, message};
use crate::base::phrases::counted;
use crate::io::read::bytes::source::Source;
use crate::io::read::bytes::unpack::unpack_table;
use crate::io::read::cells::names::Naming;
use crate::io::read::cells::number::{UNSAVED, UNSAVED_CAUSE, is_integer};
use crate::io::read::options::TableOptions;
use crate::io::read::room::Room;
use crate::io::read::rows::header::is_total;
use crate::io::read::rows::split::Row;
use crate::io::read::rows::table::{Rows, Table};
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::foreign;
use crate::io::read::text::stream::{Sample, Text};

/// Unpacks and decodes a source, and has `read` make something of it.
pub(crate) fn open_table<T>(
    source: Source,
    options: &TableOptions,
    read: impl Fn(&mut Text, &Sample, &mut ReadSummary) -> Result<T>,
) -> Result<(T, ReadSummary)> {
    options.check()?;
    unpack_table(source, options.sheet.as_deref(), &mut |source| {
        let mut text = Text::open(source, options, &Control::new())?;
        if let Some(cause) = foreign::of_text(text.start()?) {
            return Err(text.error(1, cause));
        }
        let (sample, mut summary) = (text.sample(options.comment_marks())?, ReadSummary::default());
        let value = read(&mut text, &sample, &mut summary)?;
        text.describe(&mut summary);
        Ok((value, summary.finish(options.strict)?))
    })
}

/// Finds the header, and refuses a table with nothing under it.
pub(crate) fn with_header<'a>(
    text: &mut Text,
    rows: Rows<'a>,
    header: Option<bool>,
    naming: fn(&[String]) -> Naming,
) -> Result<Table<'a>> {
    let table = rows.into_table(text, header, &naming)?;
    if table.body.is_empty() && table.sample.is_complete {
        // A line that cannot be split explains more.
        table.layout.for_each_row(text, |_, _| Ok(()))?;
        return Err(text.error(None, "the table has no rows"));
    }
    Ok(table)
}

/// Takes each row of data that is not a total or a footnote. `columns` are those that will be read.
pub(crate) fn for_each_record(
    text: &mut Text,
    table: &Table,
    columns: &[usize],
    summary: &mut ReadSummary,
    mut visit: impl FnMut(&Row) -> Result<(), Message>,
) -> Result<()> {
    table.begin(text, columns, summary);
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
            let cause = format!("the row has {} cells where others have {most_cells}", row.cells.len());
            return Err(message![cause, "; quote cells that hold the delimiter"]);
        }
        match columns.iter().find(|&&column| row.cell(column) == UNSAVED) {
            Some(&column) => Err(format!("the cell in column {} {UNSAVED_CAUSE}", table.title(column)).into()),
            None => visit(row),
        }
    })?;
    summary.skipped_lines += footers;
    Ok(())
}

/// A row's label and what it says of it, which may be empty. Nothing if both are.
pub(crate) fn labelled<'r>(table: &Table, row: &'r Row, columns: [usize; 2]) -> Result<Option<[&'r str; 2]>, Message> {
    match columns.map(|column| row.cell(column)) {
        ["", ""] => Ok(None),
        ["", _] => Err(format!("the row has no label in column {}", table.title(columns[0])).into()),
        cells => Ok(Some(cells)),
    }
}

/// Pairs of texts in order of first mention, each once.
#[derive(Default)]
pub(crate) struct DistinctPairs {
    pub(crate) pairs: Vec<(String, String)>,
    seen: HashSet<(String, String)>,
    room: Room,
}

impl DistinctPairs {
    pub(crate) fn add(&mut self, first: &str, second: &str) -> Result<(), String> {
        let pair = (first.to_string(), second.to_string());
        if self.seen.insert(pair.clone()) {
            self.room.take(2 * (first.len() + second.len() + size_of::<String>()))?;
            self.pairs.push(pair);
        }
        Ok(())
    }
}

/// Refuses a table that gave no pair, and otherwise records how many it gave and how many rows were `incomplete`.
pub(crate) fn report_pairs(
    text: &Text,
    table: &Table,
    noun: &str,
    [count, incomplete]: [u64; 2],
    summary: &mut ReadSummary,
) -> Result<()> {
    if count == 0 {
        let cause = format!("no row has both cells of a {noun}; ");
        return Err(text.error(table.first_line(), message![cause, Hint::COLUMNS, " names the two columns"]));
    }
    if incomplete > 0 {
        let column = summary.columns.last().cloned().unwrap_or_default();
        summary.note(format!("{} with nothing in column {column} left out", counted(incomplete, "row")));
    }
    summary.contents = counted(count, noun);
    Ok(())
}
