//! A table, as its sample shows it.
//!
//! A [`Table`] is what the first lines show: how cells are separated, which lines are comments or
//! titles, and whether there is a header. Its [`Layout`] then reads all the rows.

use hashbrown::HashSet;

use super::layout::{EXACT_MARK, Layout, Skip};
use super::split::{Dialect, Row, sample_rows};
use super::{delimiter, header};
use crate::base::error::{Error, Result};
use crate::base::message::{Hint, Message, message};
use crate::base::phrases::counted;
use crate::io::read::cells::date::{is_date, is_year};
use crate::io::read::cells::names;
use crate::io::read::cells::names::Naming;
use crate::io::read::cells::number::is_integer;
use crate::io::read::options::TableOptions;
use crate::io::read::phrases::shown;
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::lines::split_line;
use crate::io::read::text::stream::{Sample, Text};

pub(crate) struct Table<'a> {
    pub(crate) layout: Layout,
    /// The sample's rows of data.
    pub(crate) body: Vec<Row<'a>>,
    pub(crate) sample: &'a Sample,
    /// Comments and titles above the data.
    skipped: u64,
    notes: Vec<Message>,
}

/// The sample's rows before any is taken for a header.
pub(crate) struct Rows<'a> {
    layout: Layout,
    all: Vec<Row<'a>>,
    sample: &'a Sample,
}

impl<'a> Rows<'a> {
    /// Splits a sample, and works out which lines are comments.
    pub(crate) fn new(text: &Text, sample: &'a Sample, options: &TableOptions) -> Result<Self> {
        let quotes = !options.no_quotes || sample.is_sheet;
        let dialect = match options.delimiter.map(|delimiter| delimiter as u8).or(delimiter::hinted(sample.top())) {
            _ if has_exact_mark(sample) || sample.is_sheet => Dialect::new(b'\t', quotes),
            None | Some(b' ') if delimiter::has_tuples(sample) => {
                Dialect { tuples: true, ..Dialect::new(b' ', quotes) }
            }
            Some(delimiter) => Dialect::new(delimiter, quotes),
            None => Dialect::new(delimiter::guess(sample, quotes).map_err(|cause| text.error(None, cause))?, quotes),
        };
        Ok(Self::in_dialect(sample, dialect, options))
    }

    /// For a format that has its own rule for the delimiter.
    pub(crate) fn in_dialect(sample: &'a Sample, dialect: Dialect, options: &TableOptions) -> Self {
        let all = sample_rows(sample, dialect);
        Self { layout: Layout::new(dialect, &all, sample.first_line, options, has_exact_mark(sample)), all, sample }
    }

    pub(crate) fn first(&self) -> Option<&Row<'a>> {
        self.all.first()
    }

    /// The rows that are not comments.
    pub(crate) fn uncommented(&self) -> impl Iterator<Item = &Row<'a>> {
        self.all.iter().filter(|row| self.layout.skips(row).is_none())
    }

    pub(crate) fn layout(&self) -> &Layout {
        &self.layout
    }

    pub(crate) fn sample(&self) -> &Sample {
        self.sample
    }

    /// The number of rows before a line, comments included.
    pub(crate) fn count_above(&self, line: u64) -> u64 {
        self.all.iter().take_while(|row| row.line < line).count() as u64 + self.sample.first_line - 1
    }

    /// Finds the header, if there is one, and the first row of data. `naming` says how much a row's
    /// [squashed](names::squash) cells are like the column names that the caller expects.
    pub(crate) fn into_table(
        self,
        text: &Text,
        header: Option<bool>,
        naming: &dyn Fn(&[String]) -> Naming,
    ) -> Result<Table<'a>> {
        let Self { mut layout, all, sample } = self;
        let mut notes = Vec::new();
        header::find(&mut layout, &all, header, naming, &mut notes).map_err(|(line, cause)| text.error(line, cause))?;
        let has_odd_space = |row: &&Row| row.raw.contains(|c: char| c.is_whitespace() && !c.is_ascii());
        if layout.dialect.delimiter == b' '
            && let Some(row) = all.iter().filter(|row| layout.skips(row).is_none()).find(has_odd_space)
        {
            notes.push(
                format!("line {} has a no-break or other special space, which does not separate labels", row.line)
                    .into(),
            );
        }
        if layout.dialect.delimiter == b' '
            && !layout.is_asked
            && let Some(row) = all.iter().filter(|row| layout.skips(row).is_none()).find(|row| mixes_blanks(row))
        {
            notes.push(message![
                format!("line {} is split at both tabs and spaces; if its labels hold spaces, pass ", row.line),
                Hint::DELIMITER.word("tab")
            ]);
        }
        let above = all.iter().filter(|row| row.line < layout.first_line);
        let skipped =
            above.filter(|row| layout.skips(row) != Some(Skip::Header)).count() as u64 + sample.first_line - 1;
        let body = all.into_iter().filter(|row| row.line >= layout.first_line && layout.skips(row).is_none()).collect();
        Ok(Table { layout, body, sample, skipped, notes })
    }
}

/// Whether tabs alone would give a row other labels than tabs and spaces do.
fn mixes_blanks(row: &Row) -> bool {
    row.raw.trim().contains('\t') && row.raw.split('\t').take(2).any(|cell| cell.trim().contains(' '))
}

pub(crate) fn has_exact_mark(sample: &Sample) -> bool {
    split_line(sample.top()).0.trim_end() == EXACT_MARK
}

impl Table<'_> {
    /// The number of columns that the header or any sampled row fills.
    pub(crate) fn width(&self) -> usize {
        self.body.iter().map(|row| row.cells.len()).chain([self.layout.names.len()]).max().unwrap_or(0)
    }

    /// The number of columns under the header, which may leave its last ones unnamed.
    pub(crate) fn named_width(&self) -> usize {
        let width = self.layout.names.len();
        if self.body.iter().all(|row| row.width >= self.layout.usual_width) && self.body.len() > 1 {
            width.max(self.layout.usual_width)
        } else {
            width
        }
    }

    /// The line of the first row of data.
    pub(crate) fn first_line(&self) -> Option<u64> {
        self.body.first().map(|row| row.line)
    }

    /// A column's cells that are not empty, in rows that have more than one.
    pub(crate) fn column(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.body
            .iter()
            .filter(|row| row.is_multiple())
            .map(move |row| row.cell(column))
            .filter(|cell| !cell.is_empty())
    }

    pub(crate) fn values(&self, column: usize) -> HashSet<&str> {
        self.column(column).collect()
    }

    /// Whether a column has cells, and all pass the test.
    pub(crate) fn is_all(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        self.column(column).next().is_some() && self.column(column).all(test)
    }

    /// The Jaccard index of two columns' values. The two ends of edges usually share some.
    pub(crate) fn overlap(&self, first: usize, second: usize) -> f64 {
        let (first, second) = (self.values(first), self.values(second));
        let shared = first.intersection(&second).count();
        shared as f64 / (first.len() + second.len() - shared).max(1) as f64
    }

    /// Whether a column counts the rows, from 0 or 1.
    pub(crate) fn is_counter(&self, column: usize) -> bool {
        let counts_from = |start: u64| self.column(column).zip(start..).all(|(cell, count)| cell.parse() == Ok(count));
        self.column(column).next().is_some() && (counts_from(0) || counts_from(1))
    }

    /// Whether a column may say when each row happened, by its name or its cells.
    pub(crate) fn is_timed(&self, column: usize) -> bool {
        let is_unix_time =
            |cell: &str| cell.split('.').next().is_some_and(|whole| whole.len() >= 9 && is_integer(whole));
        let rises =
            || self.is_all(column, is_integer) && self.column(column).is_sorted_by_key(|cell| (cell.len(), cell));
        names::has_word(&self.title(column), "time timestamp datetime date year day t ts")
            || self.is_all(column, |cell| is_unix_time(cell) || is_year(cell) || is_date(cell))
            || self.values(column).len() > 2 && rises()
    }

    /// The columns that hold something, other than row numbers that the header marks as such.
    pub(crate) fn useful_columns(&self) -> Vec<usize> {
        let is_used = |&column: &usize| !self.name(column).is_empty() || self.column(column).next().is_some();
        let mut columns: Vec<usize> = (0..self.width().min(names::MOST_COLUMNS)).filter(is_used).collect();
        while let [first, _, _, ..] = columns[..]
            && self.layout.has_header()
            && names::is_row_number(&self.name(first))
            && self.column(first).count() == self.values(first).len()
            && (self.name(first) != "id" || self.is_counter(first))
        {
            columns.remove(0);
        }
        columns
    }

    /// A column's [squashed](names::squash) name, which is empty if it has none.
    pub(crate) fn name(&self, column: usize) -> String {
        self.layout.names.get(column).map(|name| names::squash(name)).unwrap_or_default()
    }

    pub(crate) fn names(&self) -> Vec<String> {
        names::squash_all(&self.layout.names)
    }

    /// The column that the user means by a name, in any case, or by a number from 1.
    pub(crate) fn find(&self, asked: &str, option: &'static str) -> Result<usize> {
        let names = &self.layout.names;
        let squashed = names::squash(asked);
        let by_number = asked.trim().parse::<usize>().ok().filter(|number| (1..=self.width().max(2)).contains(number));
        (by_number.map(|number| number - 1))
            .or_else(|| names.iter().position(|name| name == asked.trim()))
            .or_else(|| names.iter().position(|name| !squashed.is_empty() && names::squash(name) == squashed))
            .ok_or_else(|| {
                let choice = match &names[..] {
                    [] => format!("the file has no header, and {}", counted(self.width(), "column")),
                    _ => format!("the columns are {}", self.listed_names()),
                };
                Error::parameter(option, format!("names no column with {asked:?}: {choice}"))
            })
    }

    /// The two columns that the options name, if they do.
    pub(crate) fn asked_columns(&self, options: &TableOptions) -> Result<Option<[usize; 2]>> {
        let Some([first, second]) = &options.columns else { return Ok(None) };
        match [self.find(first, "columns")?, self.find(second, "columns")?] {
            [first, second] if first == second => Err(Error::parameter("columns", "names one column twice")),
            columns => Ok(Some(columns)),
        }
    }

    pub(crate) fn listed_names(&self) -> String {
        self.layout.names.iter().take(40).map(|name| shown(name)).collect::<Vec<_>>().join(", ")
    }

    /// A column for a message: its name, or else its number.
    pub(crate) fn title(&self, column: usize) -> String {
        let name = self.layout.names.get(column).filter(|name| !name.is_empty());
        name.map_or_else(|| (column + 1).to_string(), |name| name.replace(char::is_control, " "))
    }

    /// Records the layout, and moves the text on to the first row of data.
    pub(crate) fn begin(&self, text: &mut Text, columns: &[usize], summary: &mut ReadSummary) {
        summary.delimiter = (!self.sample.is_sheet).then_some(self.layout.dialect.delimiter.into());
        summary.header = Some(self.layout.has_header());
        summary.columns = columns.iter().map(|&column| self.title(column)).collect();
        summary.skipped_lines = self.skipped;
        summary.remarks.extend_from_slice(&self.notes);
        text.skip_to(self.layout.first_line);
    }
}
