//! Reads a history in any of its forms, which its first lines tell apart.

use std::io::Read;
use std::path::Path;

use super::assemble::{Assembler, infer_model};
use super::comment;
use super::table::{Form, Heading};
use crate::base::error::{Error, Result};
use crate::base::phrases::counted;
use crate::history::History;
use crate::io::read::cells::number::{Decimal, is_missing};
use crate::io::read::rows::split::{Row, Splitter};
use crate::io::read::whole::{read_bytes, read_text};

/// Reads a history in any [`HistoryFormat`](crate::HistoryFormat), in linear time. It may be
/// compressed or saved again by a spreadsheet, and the path `-` means standard input.
///
/// Nodes are numbered in order of arrival; see [`History::aligned_to`]. CSV and NetArch files record
/// no model, but one without anchors is taken to be PA.
///
/// # Errors
///
/// [`Error::Io`] if the file cannot be read, and [`Error::Input`], with the line at fault, if it is not a
/// valid history.
pub fn read_history(path: impl AsRef<Path>) -> Result<History> {
    let (name, bytes) = read_bytes(path.as_ref())?;
    read_history_from(&bytes[..], &name)
}

/// Like [`read_history`], from any reader. Errors call it `name`.
///
/// ```
/// let netarch = "#ANCHOR\tNODE_REMOVED\nb\tc\na\tb\na\ta\n";
/// let history = ungrow::io::read_history_from(netarch.as_bytes(), "example")?;
/// let order: Vec<_> = history.steps().iter().map(|step| history.label(step.node)).collect();
/// assert_eq!(order, ["a", "b", "c"]);
/// # Ok::<(), ungrow::Error>(())
/// ```
///
/// # Errors
///
/// As for [`read_history`].
pub fn read_history_from(input: impl Read + Send, name: &str) -> Result<History> {
    parse(&read_text(input, name, &Default::default())?).map_err(|fault| Error::input(name, fault.line, fault.cause))
}

/// Whether a text is meant as a history, and is not just a table that has arrivals in it.
pub(crate) fn is_history(text: &str) -> bool {
    let is_whole = |heading: Heading| {
        heading.comment.is_some() || !matches!(heading.form, Form::Steps { log_likelihood: None, .. })
    };
    text.trim_start().starts_with('{') || text.starts_with(comment::PREFIX) || Heading::find(text).is_some_and(is_whole)
}

struct Fault {
    line: Option<u64>,
    cause: String,
}

impl From<String> for Fault {
    fn from(cause: String) -> Self {
        Self { line: None, cause }
    }
}

impl Fault {
    fn at(line: u64) -> impl Fn(String) -> Self {
        move |cause| Self { line: Some(line), cause }
    }
}

fn parse(text: &str) -> Result<History, Fault> {
    if text.trim_start().starts_with('{') {
        return parse_json(text);
    }
    let Some(heading) = Heading::find(text) else {
        let first_line = text.split(['\n', '\r']).next().unwrap_or_default();
        // A later version may have other columns.
        first_line.strip_prefix(comment::PREFIX).map(comment::parse).transpose().map_err(Fault::at(1))?;
        let start: String = first_line.chars().take(40).collect();
        let expected = "the columns arrival, node and anchor, or NetArch's header";
        return Err(Fault::at(1)(format!("not a history: expected {expected}, found {start:?}")));
    };
    let recorded = heading.comment.as_ref().map(|(line, words)| comment::parse(words).map_err(Fault::at(*line)));
    let recorded = recorded.transpose()?;
    let mut assembler = Assembler::new(recorded.unwrap_or_default());
    match heading.form {
        Form::Steps { arrival, node, anchor, log_likelihood, support } => for_each_row(&heading, |row| {
            let number = |column: Option<usize>, name| parse_number(column.map_or("", |column| row.cell(column)), name);
            // R writes NA for no anchor, and NA may be a label too.
            let anchor = Some(row.cell(anchor)).filter(|&label| !is_missing(label) || assembler.has(label));
            assembler.push(
                parse_arrival(row.cell(arrival))?,
                row.cell(node),
                anchor,
                number(log_likelihood, "log_likelihood")?,
            )?;
            assembler.push_support(number(support, "support")?)
        })?,
        Form::Netarch { anchor, node } => push_netarch(&heading, [anchor, node], &mut assembler)?,
    }
    let history = assembler.finish()?;
    Ok(if recorded.is_some() { history } else { infer_model(history) })
}

#[cfg(feature = "serde")]
fn parse_json(text: &str) -> Result<History, Fault> {
    serde_json::from_str(text).map_err(|error| format!("not a valid history: {error}").into())
}

#[cfg(not(feature = "serde"))]
fn parse_json(_: &str) -> Result<History, Fault> {
    Err(String::from("reading a history from JSON needs the `serde` feature").into())
}

fn parse_arrival(cell: &str) -> Result<u32, String> {
    let whole = cell.strip_suffix(".0").unwrap_or(cell);
    whole.parse().map_err(|_| format!("the arrival must be a whole number, not {cell:?}"))
}

fn parse_number(cell: &str, name: &str) -> Result<Option<f64>, String> {
    if let Ok(number) = cell.parse() {
        return Ok(Some(number));
    }
    let mark = if cell.contains('.') { '.' } else { ',' };
    Decimal::marked(mark).parse(cell).map_err(|_| format!("the {name} must be a number, not {cell:?}"))
}

/// NetArch lists the newest node first, and the oldest as its own anchor.
fn push_netarch(heading: &Heading, columns: [usize; 2], assembler: &mut Assembler) -> Result<(), Fault> {
    let mut listed = Vec::new();
    for_each_row(heading, |row| {
        listed.push((row.line, columns.map(|column| Box::<str>::from(row.cell(column)))));
        Ok(())
    })?;
    for (arrival, (line, [anchor, node])) in (1..).zip(listed.iter().rev()) {
        if arrival == 1 && anchor != node {
            return Err(Fault::at(*line)("the file is cut short: its last node is not its own anchor".into()));
        }
        let anchor = Some(&**anchor).filter(|&anchor| anchor != &**node);
        assembler.push(arrival, node, anchor, None).map_err(Fault::at(*line))?;
    }
    Ok(())
}

/// Takes each row that is not empty. An error from `visit` is blamed on it.
fn for_each_row(heading: &Heading, mut visit: impl FnMut(&Row) -> Result<(), String>) -> Result<(), Fault> {
    let (mut splitter, mut row) = (Splitter::new(heading.body, heading.first_line, heading.dialect), Row::default());
    while splitter.next(&mut row).map_err(|fault| Fault::at(splitter.line)(fault.cause().to_string()))? {
        if row.cells.is_empty() {
            continue;
        }
        // Editors strip the tabs that end a line, so only an unended one shows that the file is cut short.
        if row.cells.len() > heading.width || (row.width < heading.named && splitter.ended_within_line()) {
            return Err(Fault::at(row.line)(format!(
                "expected {}, found {}",
                counted(heading.named, "field"),
                row.width
            )));
        }
        visit(&row).map_err(Fault::at(row.line))?;
    }
    Ok(())
}
