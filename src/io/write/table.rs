//! Tables in which any label reads back unchanged.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use crate::io::format::FileFormat;
use crate::io::read::rows::split::is_formula;
use crate::io::read::text::lines::is_padding;

/// How a table is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableFormat {
    /// Tab-separated. A label is put in double quotes only if it holds a quote or a control
    /// character, starts with `#` or `%`, or starts or ends with a blank.
    #[default]
    Tsv,
    /// Comma-separated, for spreadsheets. A label that would be taken for a formula, such as
    /// `=1+1`, gets a leading apostrophe, which this crate's readers remove.
    Csv,
}

impl TableFormat {
    /// CSV if the name ends in `.csv` or `.csv.gz`, and otherwise TSV.
    ///
    /// ```
    /// assert_eq!(ungrow::io::TableFormat::for_path("ages.CSV"), ungrow::io::TableFormat::Csv);
    /// ```
    pub fn for_path(path: impl AsRef<Path>) -> Self {
        if FileFormat::of_path(path.as_ref()) == Some(FileFormat::Csv) { Self::Csv } else { Self::Tsv }
    }

    pub(crate) fn delimiter(self) -> u8 {
        if self == Self::Csv { b',' } else { b'\t' }
    }

    /// Appends a cell of text.
    pub(crate) fn push(self, text: &str, buffer: &mut Vec<u8>) {
        let special = |byte: u8| byte < b' ' || byte == b'"' || (self == Self::Csv && matches!(byte, b',' | b';'));
        if text.bytes().any(special)
            || text.starts_with(|c| is_padding(c) || matches!(c, '#' | '%'))
            || text.ends_with(is_padding)
            || (self == Self::Csv && is_formula(text))
        {
            self.push_quoted(text, buffer);
        } else {
            buffer.extend_from_slice(text.as_bytes());
        }
    }

    fn push_quoted(self, text: &str, buffer: &mut Vec<u8>) {
        buffer.extend_from_slice(if self == Self::Csv && is_formula(text) { b"\"'" } else { b"\"" });
        buffer.extend_from_slice(text.replace('"', "\"\"").as_bytes());
        buffer.push(b'"');
    }
}

/// Writes a table cell by cell, with its own buffer. Call [`finish`](Self::finish) at the end.
pub(crate) struct TableWriter<W> {
    output: W,
    format: TableFormat,
    /// Each cell is followed by a delimiter, which the end of the row replaces.
    buffer: Vec<u8>,
    /// Excel reads CSV as UTF-8 only after a byte-order mark, which trips some other readers. So
    /// CSV is held back, and marked only if it is not ASCII.
    may_need_mark: bool,
}

const FLUSH_AT: usize = 1 << 16;
/// More than the million rows that a spreadsheet opens.
const HOLD_BACK: usize = 64 << 20;

impl<W: Write> TableWriter<W> {
    pub(crate) fn new(output: W, format: TableFormat) -> Self {
        Self { output, format, buffer: Vec::new(), may_need_mark: format == TableFormat::Csv }
    }

    /// A whole row of text, such as the header.
    pub(crate) fn row(&mut self, cells: &[&str]) -> io::Result<()> {
        cells.iter().fold(self, |table, cell| table.text(cell)).end_row()
    }

    /// A label or other text; `""` gives an empty cell.
    pub(crate) fn text(&mut self, text: &str) -> &mut Self {
        self.format.push(text, &mut self.buffer);
        self.end_cell()
    }

    /// Text that is quoted whatever it holds.
    pub(super) fn quoted(&mut self, text: &str) -> &mut Self {
        self.format.push_quoted(text, &mut self.buffer);
        self.end_cell()
    }

    /// A whole number.
    pub(crate) fn integer(&mut self, number: impl itoa::Integer) -> &mut Self {
        self.buffer.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
        self.end_cell()
    }

    /// Any other number, such as `format_args!("{x:.6}")`. It is never quoted.
    pub(crate) fn number(&mut self, number: impl Display) -> &mut Self {
        write!(self.buffer, "{number}").expect("writing to memory cannot fail");
        self.end_cell()
    }

    pub(crate) fn end_row(&mut self) -> io::Result<()> {
        self.buffer.pop_if(|last| *last == self.format.delimiter());
        self.buffer.push(b'\n');
        if self.buffer.len() >= if self.may_need_mark { HOLD_BACK } else { FLUSH_AT } { self.drain() } else { Ok(()) }
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.drain()?;
        self.output.flush()
    }

    fn end_cell(&mut self) -> &mut Self {
        self.buffer.push(self.format.delimiter());
        self
    }

    fn drain(&mut self) -> io::Result<()> {
        if std::mem::take(&mut self.may_need_mark) && !self.buffer.is_ascii() {
            self.output.write_all("\u{feff}".as_bytes())?;
        }
        self.output.write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(())
    }
}
