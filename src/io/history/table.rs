//! Finds the header of a history's table. A spreadsheet or a data frame that saves one again may
//! change its delimiter, quotes and case, move its columns, and add titles or row numbers.

use super::comment::PREFIX;
use crate::io::read::cells::names::{first_named, squash_all};
use crate::io::read::rows::split::{Dialect, Row, Splitter};

/// The header is looked for among this many rows.
const MOST_TITLES: usize = 30;

/// Where each column is.
#[derive(Clone, Copy)]
pub(super) enum Form {
    Steps {
        arrival: usize,
        node: usize,
        anchor: usize,
        log_likelihood: Option<usize>,
        support: Option<usize>,
    },
    /// Under PA there is one column, which stands for both.
    Netarch {
        anchor: usize,
        node: usize,
    },
}

impl Form {
    fn of(header: &Row) -> Option<Self> {
        let names = squash_all(&header.cells);
        let named = |word| first_named(&names, word);
        if let Some(node) = named("noderemoved") {
            return Some(Self::Netarch { anchor: named("anchor").unwrap_or(node), node });
        }
        let (log_likelihood, support) = (named("loglikelihood"), named("support"));
        Some(Self::Steps {
            arrival: named("arrival")?,
            node: named("node")?,
            anchor: named("anchor")?,
            log_likelihood,
            support,
        })
    }
}

pub(super) struct Heading<'a> {
    pub(super) form: Form,
    pub(super) dialect: Dialect,
    /// The comment's line, and what follows its prefix.
    pub(super) comment: Option<(u64, String)>,
    /// The header's cells up to its last name, and all of them.
    pub(super) named: usize,
    pub(super) width: usize,
    /// The text under the header, and the line that it starts on.
    pub(super) body: &'a str,
    pub(super) first_line: u64,
}

impl<'a> Heading<'a> {
    pub(super) fn find(text: &'a str) -> Option<Self> {
        let found = [b'\t', b',', b';'].into_iter().filter_map(|delimiter| Self::find_with(text, delimiter));
        // Squashing takes NetArch's lone `#NODE_REMOVED,` for a name with any delimiter.
        found.min_by_key(|heading| (heading.first_line, std::cmp::Reverse(heading.width)))
    }

    fn find_with(text: &'a str, delimiter: u8) -> Option<Self> {
        let dialect = Dialect::new(delimiter, true);
        let (mut splitter, mut row, mut comment) = (Splitter::new(text, 1, dialect), Row::default(), None);
        for _ in 0..MOST_TITLES {
            splitter.next(&mut row).ok().filter(|&has_row| has_row)?;
            if let Some(form) = Form::of(&row) {
                let (named, width) = (row.cells.len(), row.width);
                return Some(Self {
                    form,
                    dialect,
                    comment,
                    named,
                    width,
                    body: splitter.rest,
                    first_line: splitter.line,
                });
            }
            if let Some(words) = row.filled().find_map(|cell| cell.strip_prefix(PREFIX)) {
                comment = Some((row.line, words.into()));
            }
        }
        None
    }
}
