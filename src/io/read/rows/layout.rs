//! How the lines of a table are read, once its sample has been studied.

use super::delimiter;
use super::split::{Dialect, Row, SplitFault, Splitter};
use crate::base::error::Result;
use crate::base::message::Message;
use crate::io::read::cells::number::{is_integer, mode};
use crate::io::read::options::TableOptions;
use crate::io::read::text::stream::{Block, Text};

/// A first line that turns off all guessing: what follows is tab-separated, with no header, and any
/// line that starts with `#` or `%` is a comment.
pub(crate) const EXACT_MARK: &str = "# ungrow edge list";

const MARKS: [char; 2] = ['#', '%'];

#[derive(Clone)]
pub(crate) struct Layout {
    pub(crate) dialect: Dialect,
    /// The columns' names, if the file gives them.
    pub(crate) names: Vec<String>,
    /// The header as written. Files that were joined or sorted hold it again, or elsewhere.
    pub(crate) header_line: Option<String>,
    /// The first line after any titles and header.
    pub(crate) first_line: u64,
    /// The commonest number of cells in rows that have several.
    pub(crate) usual_width: usize,
    /// The file starts with [`EXACT_MARK`].
    pub(crate) is_exact: bool,
    /// The caller gave the delimiter.
    pub(crate) is_asked: bool,
    comments: Comments,
}

/// Which lines that start with a mark are comments.
#[derive(Clone)]
enum Comments {
    All(Vec<char>),
    /// Those that do not look like the rows of data, since a label may start with `#` or `%`.
    Unlike {
        /// Other rows show labels that start with a mark.
        marked_labels: bool,
        spaced_labels: bool,
    },
}

/// Why a row is not data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Skip {
    Blank,
    Comment,
    Header,
}

impl Layout {
    pub(crate) fn new(dialect: Dialect, rows: &[Row], first_line: u64, options: &TableOptions, is_exact: bool) -> Self {
        let unmarked = || rows.iter().filter(|row| !row.raw.starts_with(MARKS) && row.is_multiple());
        let tagged = || rows.iter().filter(|row| row.is_multiple() && is_tag(row.cell(0)));
        let usual_width = mode(unmarked().map(|row| row.width)).or(mode(tagged().map(|row| row.width))).unwrap_or(2);
        let tagged = || tagged().filter(|row| row.width == usual_width);
        let marked_labels = unmarked().chain(tagged()).any(|row| row.cell(1).starts_with(MARKS));
        // The first row may be a header.
        let is_numbered = unmarked().skip(1).all(|row| is_integer(row.cell(0)))
            && unmarked().next_back().is_some_and(|row| is_integer(row.cell(0)));
        // Split at spaces, any comment has cells. At the top, and linked to nothing below, that is what it is.
        let top = unmarked().next().map_or(0, |row| row.line);
        let is_linked =
            |row: &Row| unmarked().any(|other| other.cell(0) == row.cell(1) || other.cell(1) == row.cell(1));
        let is_prose = dialect.delimiter == b' '
            && tagged().next().is_some()
            && tagged().all(|row| row.line < top && !is_linked(row));
        let comments = match &options.comment {
            Some(marks) => Comments::All(marks.chars().collect()),
            None if is_exact || ((is_numbered || is_prose) && !marked_labels) => Comments::All(MARKS.into()),
            None => Comments::Unlike { marked_labels, spaced_labels: unmarked().any(|row| row.cell(0).contains(' ')) },
        };
        let is_asked = options.delimiter.is_some();
        Self { dialect, names: Vec::new(), header_line: None, first_line, usual_width, is_exact, is_asked, comments }
    }

    pub(crate) fn has_header(&self) -> bool {
        !self.names.is_empty()
    }

    /// Whether a row whose first cell is this bare word could be skipped.
    #[inline]
    pub(crate) fn may_skip(&self, word: &str) -> bool {
        self.header_line.as_ref().is_some_and(|header| header.starts_with(word))
            || matches!(&self.comments, Comments::All(marks) if marks[..] != MARKS && word.starts_with(&marks[..]))
    }

    pub(crate) fn skips(&self, row: &Row) -> Option<Skip> {
        if row.cells.is_empty() {
            Some(Skip::Blank)
        } else if self.header_line.as_deref() == Some(row.raw.trim_end()) {
            Some(Skip::Header)
        } else {
            (self.is_comment(row) || self.is_decoration(row)).then_some(Skip::Comment)
        }
    }

    fn is_comment(&self, row: &Row) -> bool {
        let (marked_labels, spaced_labels) = match self.comments {
            Comments::All(ref marks) => return row.raw.starts_with(&marks[..]),
            Comments::Unlike { .. } if !row.raw.starts_with(MARKS) => return false,
            Comments::Unlike { marked_labels, spaced_labels } => (marked_labels, spaced_labels),
        };
        let first = row.cell(0);
        let is_label = match first.trim_start_matches(MARKS) {
            "" => marked_labels && self.dialect.delimiter != b' ' && row.is_multiple(),
            word if word.starts_with(char::is_whitespace) => false,
            word => marked_labels || (row.is_multiple() && (spaced_labels || !word.contains(' ')) && is_tag(first)),
        };
        let fits = row.width == self.usual_width || (row.cells.len() == 1 && (spaced_labels || !first.contains(' ')));
        !(is_label && fits)
    }

    /// Excel's hint at the delimiter, or the fence around text that was copied from Markdown.
    fn is_decoration(&self, row: &Row) -> bool {
        (row.line == 1 && delimiter::hinted(row.raw).is_some())
            || (row.raw.starts_with("```") && row.cells.len() == 1 && !self.is_exact)
    }

    /// Takes each row of data that is left in the text, with whether the file ends within its line.
    /// An error from `visit` is blamed on the row. Counts the comments.
    pub(crate) fn for_each_row(
        &self,
        text: &mut Text,
        mut visit: impl FnMut(&Row, bool) -> Result<(), Message>,
    ) -> Result<u64> {
        let (mut comments, mut unfinished) = (0, None::<Block>);
        while let Some(mut block) = text.next_block()? {
            if let Some(start) = unfinished.take() {
                block = Block { text: start.text + &block.text, ..start };
            }
            let (mut splitter, mut row) = (Splitter::new(&block.text, block.first_line, self.dialect), Row::default());
            loop {
                match splitter.next(&mut row) {
                    Ok(false) => break,
                    Ok(true) => match self.skips(&row) {
                        Some(skip) => comments += u64::from(skip == Skip::Comment),
                        None => {
                            visit(&row, splitter.ended_within_line()).map_err(|cause| text.error(row.line, cause))?
                        }
                    },
                    Err(SplitFault::Unfinished) => {
                        unfinished = Some(Block { text: splitter.rest.into(), first_line: splitter.line });
                        break;
                    }
                    Err(fault) => return Err(text.error(splitter.line, fault.cause())),
                }
            }
        }
        unfinished.map_or(Ok(comments), |row| Err(text.error(row.first_line, SplitFault::Unfinished.cause())))
    }
}

/// A mark and then a letter or digit, as in `#rust`.
fn is_tag(cell: &str) -> bool {
    cell.strip_prefix(MARKS)
        .is_some_and(|rest| rest.trim_start_matches(MARKS).starts_with(|c: char| c.is_alphanumeric() || c == '_'))
}
