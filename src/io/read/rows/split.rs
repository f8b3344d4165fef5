//! Splits delimited text into rows of cells.
//!
//! csv-core decodes the quoted cells. The rest is done here because a CSV reader cannot split at
//! runs of blanks, trim padding while keeping quoted spaces, or report a quote that never closes.

use std::borrow::Cow;

use crate::base::error::Result;
use crate::base::message::{Hint, Message, message};
use crate::io::read::limits::{LONGEST_CELL, MOST_CELLS, too_long};
use crate::io::read::text::lines::{count_lines, is_padding, split_line};
use crate::io::read::text::stream::Sample;

/// How cells are separated and quoted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dialect {
    /// An ASCII byte. A space stands for any run of spaces and tabs.
    pub(crate) delimiter: u8,
    pub(crate) quotes: bool,
    /// A cell that starts with `(` runs to the next `)`, as a tuple from networkx does.
    pub(crate) tuples: bool,
}

impl Dialect {
    pub(crate) fn new(delimiter: u8, quotes: bool) -> Self {
        Self { delimiter, quotes, tuples: false }
    }

    fn separates(self, byte: u8) -> bool {
        byte == self.delimiter || (self.delimiter == b' ' && byte == b'\t')
    }

    fn trim_start(self, text: &str) -> &str {
        text.trim_start_matches(|c| {
            is_padding(c) && !matches!(c, '\n' | '\r') && (c != '\t' || self.delimiter != b'\t')
        })
    }
}

/// The length of the tuple that a text starts with, if it closes on the same line.
pub(crate) fn tuple_length(text: &str) -> Option<usize> {
    const LONGEST_TUPLE: usize = 1000;
    let mut depth = 0;
    let line = text.bytes().take(LONGEST_TUPLE).take_while(|byte| !matches!(byte, b'\n' | b'\r' | 0));
    let mut depths = line.map(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth
    });
    text.starts_with('(').then(|| depths.position(|depth| depth == 0))?.map(|last| last + 1)
}

/// Whether a spreadsheet would run the text. Apostrophes are skipped so that guarding is one-to-one.
pub(crate) fn is_formula(text: &str) -> bool {
    text.trim_start_matches('\'').trim_start_matches(is_padding).starts_with(['=', '+', '-', '@'])
}

/// A quoted CSV cell without the apostrophe that keeps a formula text.
fn unguard(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell)
}

/// Whether the rest of a line of blank-separated cells is a comment or a dictionary from networkx.
fn is_remark(rest: &str) -> bool {
    ["# ", "{}", "{'", "{\""].iter().any(|start| rest.starts_with(start))
}

/// One record: a line, or more if a quoted cell holds line ends.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row<'a> {
    /// Unquoted and trimmed, without any empty ones at the end.
    pub(crate) cells: Vec<Cow<'a, str>>,
    /// The number of cells, empty ones included.
    pub(crate) width: usize,
    /// The first line as written, without padding at its start.
    pub(crate) raw: &'a str,
    pub(crate) line: u64,
}

impl Row<'_> {
    /// A cell, which is empty if the row is too short.
    pub(crate) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// The cells that are not empty.
    pub(crate) fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| &**cell).filter(|cell| !cell.is_empty())
    }

    /// Whether at least two cells are not empty.
    pub(crate) fn is_multiple(&self) -> bool {
        self.filled().nth(1).is_some()
    }
}

/// Why a row cannot be split.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SplitFault {
    /// The text ends inside quotes; more text may close them.
    Unfinished,
    StrayQuote,
    LongCell,
    WideRow,
    Binary,
}

impl SplitFault {
    pub(crate) fn cause(self) -> Message {
        match self {
            Self::Unfinished | Self::StrayQuote => {
                message![
                    "a quote is never closed: the file is cut short, or its quotes are part of the labels (",
                    Hint::NO_QUOTES,
                    ")"
                ]
            }
            Self::LongCell => too_long("a cell").into(),
            Self::WideRow => format!("the row has more than the limit of {MOST_CELLS} cells").into(),
            Self::Binary => "the line holds a NUL byte: the file is binary or damaged".into(),
        }
    }
}

pub(crate) struct Splitter<'a> {
    /// What is not yet split, and the line that it starts on. A fault leaves both at its row.
    pub(crate) rest: &'a str,
    pub(crate) line: u64,
    dialect: Dialect,
    ends_with_line_end: bool,
    /// One for each byte that separates; made at the first quote.
    readers: Vec<csv_core::Reader>,
    unquoted: Vec<u8>,
}

impl<'a> Splitter<'a> {
    pub(crate) fn new(text: &'a str, first_line: u64, dialect: Dialect) -> Self {
        let ends_with_line_end = text.ends_with(['\n', '\r']);
        Self { rest: text, line: first_line, dialect, ends_with_line_end, readers: Vec::new(), unquoted: Vec::new() }
    }

    /// Whether the row just split is the last, and has no line end.
    pub(crate) fn ended_within_line(&self) -> bool {
        self.rest.is_empty() && !self.ends_with_line_end
    }

    /// Fills `row` with the next row, which may be empty. False at the end of the text.
    pub(crate) fn next(&mut self, row: &mut Row<'a>) -> Result<bool, SplitFault> {
        if self.rest.is_empty() {
            return Ok(false);
        }
        let dialect = self.dialect;
        let mut rest = dialect.trim_start(self.rest);
        let mut lines = 1;
        row.cells.clear();
        (row.raw, row.line) = (split_line(rest).0, self.line);
        loop {
            let quoted = if dialect.quotes && rest.starts_with('"') { self.quoted(rest, row.raw)? } else { None };
            let (cell, length) = match quoted {
                Some((cell, length)) => {
                    lines += count_lines(cell.as_bytes());
                    (cell, length)
                }
                None => self.unquoted(rest)?,
            };
            if row.cells.len() == MOST_CELLS {
                return Err(SplitFault::WideRow);
            }
            row.cells.push(cell);
            rest = &rest[length..];
            if !rest.bytes().next().is_some_and(|byte| dialect.separates(byte)) {
                break;
            }
            rest = dialect.trim_start(&rest[1..]);
            if dialect.delimiter == b' ' && row.cells.len() >= 2 && is_remark(rest) {
                break;
            }
        }
        let width = row.cells.len();
        while row.cells.pop_if(|cell| cell.is_empty()).is_some() {}
        row.width = if dialect.delimiter == b' ' { row.cells.len() } else { width };
        (self.rest, self.line) = (split_line(rest).1, self.line + lines);
        Ok(true)
    }

    /// The cell that `text` starts with, and the bytes up to its separator.
    fn unquoted(&self, text: &'a str) -> Result<(Cow<'a, str>, usize), SplitFault> {
        let ends = |byte| self.dialect.separates(byte) || matches!(byte, b'\n' | b'\r' | 0);
        let start = if self.dialect.tuples { tuple_length(text).unwrap_or(0) } else { 0 };
        let length = text.bytes().skip(start).position(ends).map_or(text.len(), |length| start + length);
        match text.as_bytes().get(length) {
            Some(0) => Err(SplitFault::Binary),
            _ if length > LONGEST_CELL => Err(SplitFault::LongCell),
            _ => Ok((text[..length].trim_end_matches(is_padding).into(), length)),
        }
    }

    /// Like [`unquoted`](Self::unquoted), or nothing if the quotes are part of the text, as in
    /// `"Weird Al" Yankovic` or in a comment.
    fn quoted(&mut self, text: &'a str, line: &str) -> Result<Option<(Cow<'a, str>, usize)>, SplitFault> {
        if self.readers.is_empty() {
            let separators = (1..128).filter(|&byte| self.dialect.separates(byte)).rev();
            self.readers.extend(separators.map(|byte| csv_core::ReaderBuilder::new().delimiter(byte).build()));
            self.unquoted = vec![0; LONGEST_CELL.min(text.len()) + 1];
        }
        let may_be_comment = line.starts_with(['#', '%']);
        let text = if may_be_comment { split_line(text).0 } else { text };
        let mut fault = None;
        for reader in &mut self.readers {
            reader.reset();
            let (result, read, written) = reader.read_field(text.as_bytes(), &mut self.unquoted);
            let length = match result {
                csv_core::ReadFieldResult::Field { .. } => read - 1,
                csv_core::ReadFieldResult::OutputFull => return Err(SplitFault::LongCell),
                _ => read,
            };
            let written_as = text[..length].trim_end_matches(is_padding);
            let cell = &self.unquoted[..written.saturating_sub(length - written_as.len())];
            let quotes = cell.iter().filter(|&&byte| byte == b'"').count();
            if written_as.ends_with('"') && written_as.len() == cell.len() + quotes + 2 {
                let inner = &written_as[1..written_as.len() - 1];
                let inner = if self.dialect.delimiter == b',' { unguard(inner) } else { inner };
                return Ok(Some((if quotes == 0 { inner.into() } else { inner.replace("\"\"", "\"").into() }, length)));
            }
            let is_open = !split_line(&text[1..]).0.contains('"') || written_as.contains(['\n', '\r']);
            let unfinished = length == text.len();
            fault = is_open.then_some(if unfinished { SplitFault::Unfinished } else { SplitFault::StrayQuote });
            if fault == Some(SplitFault::Unfinished) {
                break;
            }
        }
        fault.filter(|_| !may_be_comment).map_or(Ok(None), Err)
    }
}

/// The rows of a sample that are not empty. Lines that cannot be split are left for the real
/// reading to report.
pub(crate) fn sample_rows(sample: &Sample, dialect: Dialect) -> Vec<Row<'_>> {
    let mut splitter = Splitter::new(&sample.text, sample.first_line, dialect);
    let (mut row, mut rows) = (Row::default(), Vec::new());
    let mut faults = 0;
    // A fault can cost a pass over the sample.
    while faults < 10 {
        match splitter.next(&mut row) {
            Ok(false) => break,
            Ok(true) if row.cells.is_empty() => {}
            Ok(true) => rows.push(row.clone()),
            Err(_) => {
                (splitter.rest, splitter.line) = (split_line(splitter.rest).1, splitter.line + 1);
                faults += 1;
            }
        }
    }
    rows
}
