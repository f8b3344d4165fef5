//! What each row of an edge list means, and which rows are inconsistent with the sample.

use hashbrown::HashSet;

use crate::base::error::Result;
use crate::base::message::{Hint, Message, message};
use crate::io::read::cells::number::{is_integer, is_number, is_zero, truth};
use crate::io::read::columns::score::{Threshold, score_column};
use crate::io::read::options::{GraphFormat, ReadOptions};
use crate::io::read::phrases::{delimiter_name, shown};
use crate::io::read::rows::header::{is_total, is_total_word};
use crate::io::read::rows::layout::Layout;
use crate::io::read::rows::split::Row;
use crate::io::read::rows::table::Table;

/// What may separate cells by mistake in a file that mostly uses something else.
const SEPARATORS: [char; 4] = ['\t', ' ', ',', ';'];

pub(crate) struct EdgeRules {
    pub(crate) layout: Layout,
    /// A line of two bare words is an edge between them, unless [`may_skip`](Self::may_skip) the first.
    pub(crate) takes_bare_pairs: bool,
    pub(crate) columns: [usize; 2],
    /// `-` stands for no node.
    pub(crate) dash_is_blank: bool,
    /// A column that is `true` in rows that record the absence of an interaction.
    pub(crate) negation: Option<usize>,
    format: GraphFormat,
    threshold: Option<Threshold>,
    /// A column of scores that no threshold applies to.
    weights: Option<usize>,
    /// The number of cells that rows may fill, unless the caller chose the columns.
    most_cells: Option<usize>,
    /// The width of every sampled row but the last, if they agree and it is over two.
    uniform_width: Option<usize>,
    sampled_labels: HashSet<String>,
    /// The [`SEPARATORS`] that no sampled label holds.
    foreign_separators: Vec<char>,
    has_integer_labels: bool,
    /// Extra tabs line up the labels, so a row's two filled cells are its labels wherever they are.
    is_aligned: bool,
}

/// Counts of the rows that are not plain edges.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) lone: u64,
    pub(crate) skipped: u64,
    pub(crate) below_min_score: u64,
    /// Rows that start with `#` or `%` and were read as data.
    pub(crate) marked: u64,
    /// Rows that record the absence of an interaction.
    pub(crate) negative: u64,
    /// Rows that have a mark for no node at both ends.
    pub(crate) endless: u64,
    pub(crate) zero_weights: u64,
    /// Rows whose first end is blank, and whose second is not.
    pub(crate) blank_sources: u64,
    /// The file ends within a line that holds one label.
    pub(crate) ends_with_lone: bool,
}

impl Tally {
    pub(crate) fn add(&mut self, other: &Self) {
        self.lone += other.lone;
        self.skipped += other.skipped;
        self.below_min_score += other.below_min_score;
        self.marked += other.marked;
        self.negative += other.negative;
        self.endless += other.endless;
        self.zero_weights += other.zero_weights;
        self.blank_sources += other.blank_sources;
        self.ends_with_lone |= other.ends_with_lone;
    }
}

impl EdgeRules {
    pub(crate) fn new(
        table: &Table,
        format: GraphFormat,
        columns: [usize; 2],
        threshold: Option<Threshold>,
        options: &ReadOptions,
    ) -> Self {
        let mut layout = table.layout.clone();
        let is_database = matches!(format, GraphFormat::BioGrid | GraphFormat::Mitab);
        // The databases quote nothing, and their free text has stray quotes.
        let is_unquoted = layout.dialect.delimiter == b'\t' && !table.body.iter().any(|row| row.raw.starts_with('"'));
        layout.dialect.quotes &= !(is_database && is_unquoted && !table.sample.is_sheet);
        let labels = || columns.into_iter().flat_map(|column| table.column(column));
        let is_chosen = options.table.columns.is_some() || options.format.is_some();
        let earlier = &table.body[..table.body.len().saturating_sub(1)];
        let uniform_width =
            earlier.first().map(|row| row.width).filter(|&width| earlier.iter().all(|row| row.width == width));
        let most_cells = if layout.has_header() { table.named_width() } else { table.width() }.max(2);
        Self {
            weights: score_column(table, columns, None).ok().filter(|_| threshold.is_none()),
            dash_is_blank: is_database,
            negation: None,
            takes_bare_pairs: columns == [0, 1]
                && !layout.dialect.tuples
                && threshold.is_none()
                && format == GraphFormat::EdgeList,
            most_cells: (!is_chosen).then_some(most_cells),
            uniform_width: uniform_width.filter(|&width| width > 2),
            sampled_labels: labels().map(String::from).collect(),
            foreign_separators: SEPARATORS.into_iter().filter(|&c| !labels().any(|label| label.contains(c))).collect(),
            has_integer_labels: labels().next().is_some() && labels().all(is_integer),
            is_aligned: !is_chosen
                && !layout.has_header()
                && !layout.is_exact
                && layout.dialect.delimiter == b'\t'
                && table.width() > 2
                && table.body.iter().all(|row| row.filled().count() <= 2),
            layout,
            columns,
            format,
            threshold,
        }
    }

    /// Whether a row that starts with this bare word needs [`entry`](Self::entry).
    #[inline]
    pub(crate) fn may_skip(&self, word: &str) -> bool {
        self.layout.may_skip(word) || (self.layout.has_header() && is_total_word(word))
    }

    /// The columns that hold the row's labels, the same one twice for a node with no edge; or
    /// nothing if the row is to be left out.
    pub(crate) fn entry(&self, row: &Row, is_unended: bool, tally: &mut Tally) -> Result<Option<[usize; 2]>, Message> {
        let is_quoted = row.raw.starts_with('"') && self.layout.dialect.quotes;
        if !self.layout.is_exact && !is_quoted && self.is_footer(row)? {
            tally.skipped += 1;
            return Ok(None);
        }
        if self.is_aligned && self.threshold.is_none() && row.filled().count() == 2 {
            let mut filled = (0..row.cells.len()).filter(|&column| !row.cell(column).is_empty());
            return Ok(filled.next().zip(filled.next()).map(<[usize; 2]>::from));
        }
        self.check_width(row, is_unended)?;
        tally.marked += u64::from(row.raw.starts_with(['#', '%']));
        if self.negation.is_some_and(|column| truth(row.cell(column)) == Some(1.0)) {
            tally.negative += 1;
            return Ok(None);
        }
        let is_given = |column: &usize| match row.cell(*column) {
            "-" => !self.dash_is_blank,
            cell => !cell.is_empty(),
        };
        match self.columns.map(|column| Some(column).filter(is_given)) {
            [None, None] if row.cell(self.columns[0]) == "-" => {
                tally.endless += 1;
                Ok(None)
            }
            [None, None] => {
                Err(format!("the row has no label in column {} or {}", self.columns[0] + 1, self.columns[1] + 1).into())
            }
            [Some(column), None] | [None, Some(column)] => {
                tally.lone += 1;
                tally.blank_sources += u64::from(row.cell(self.columns[0]).is_empty());
                tally.ends_with_lone |= is_unended;
                Ok(Some([column, column]))
            }
            [Some(source), Some(target)] if self.threshold.as_ref().map_or(Ok(true), |least| least.passes(row))? => {
                tally.zero_weights += u64::from(self.weights.is_some_and(|column| is_zero(row.cell(column))));
                Ok(Some([source, target]))
            }
            _ => {
                tally.below_min_score += 1;
                Ok(None)
            }
        }
    }

    /// Whether the row is a total or a footnote. It is an error if it is an edge with another delimiter.
    fn is_footer(&self, row: &Row) -> Result<bool, Message> {
        let is_node = |column: usize| !self.has_integer_labels && !row.cell(column).is_empty();
        let is_under_figures =
            self.layout.has_header() || !self.columns.contains(&0) || (row.is_multiple() && row.cell(1).is_empty());
        if is_under_figures && is_total(row) && !self.columns.into_iter().all(is_node) {
            return Ok(true);
        }
        let [cell] = &row.cells[..] else { return Ok(false) };
        for &separator in self.foreign_separators.iter().filter(|&&separator| cell.contains(separator)) {
            let mut parts = cell.split(separator).map(str::trim).filter(|part| !part.is_empty());
            let is_edge = if self.has_integer_labels || self.sampled_labels.is_empty() {
                parts.clone().count() > 1 && (parts.take(2).all(is_integer) || !self.has_integer_labels)
            } else {
                parts.clone().count() > 1
                    && parts.clone().skip(2).all(is_number)
                    && parts.any(|part| self.sampled_labels.contains(part))
            };
            if is_edge && row.width == 1 && !self.layout.is_asked {
                let [here, usual] = [separator, self.layout.dialect.delimiter.into()].map(delimiter_name);
                return Err(message![
                    format!(
                        "{} seems {here}-separated, and other lines are not; use one delimiter, or pass ",
                        shown(cell)
                    ),
                    Hint::DELIMITER.word(usual.trim_matches('\'')),
                    " if this is one label"
                ]);
            }
        }
        let is_phrase =
            cell.split_whitespace().count() > 3 || (cell.contains(' ') && cell.starts_with(['*', '(', '†']));
        let is_unlike = self.foreign_separators.contains(&' ') || !self.columns.contains(&0);
        Ok(self.layout.has_header() && is_unlike && (is_phrase || (cell.contains(": ") && row.width == 1)))
    }

    fn check_width(&self, row: &Row, is_unended: bool) -> Result<(), Message> {
        let is_database = self.format != GraphFormat::EdgeList;
        let is_short = self.uniform_width.is_some_and(|width| row.width < width && (is_unended || is_database));
        if let Some(usual) = self.uniform_width.filter(|_| is_short) {
            return Err(format!("the row has {} of {usual} cells: the file is cut short", row.width).into());
        }
        let is_weight = |cell: &str| is_number(cell) && !(self.has_integer_labels && is_integer(cell));
        match self.most_cells {
            Some(most) if row.cells.len() > most && !row.cells[most..].iter().all(|cell| is_weight(cell)) => {
                Err(message![
                    format!(
                        "the row has {} cells where others have {most}: quote labels that hold a {}, or pass ",
                        row.cells.len(),
                        delimiter_name(self.layout.dialect.delimiter.into())
                    ),
                    Hint::COLUMNS,
                    " to ignore the extra cells, or ",
                    Hint::FORMAT.word("adjlist"),
                    " if they are neighbours"
                ])
            }
            _ => Ok(()),
        }
    }
}
