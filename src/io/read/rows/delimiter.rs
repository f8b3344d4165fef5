//! Works out what separates the cells.
//!
//! Labels may hold any of the candidates, so each is tried on the sample. One that splits under half
//! as many rows as another is out. Tabs are then preferred to punctuation, and punctuation to spaces.

use hashbrown::HashSet;

use super::split::{Dialect, Row, sample_rows, tuple_length};
use crate::base::error::Result;
use crate::base::message::{Hint, Message, message};
use crate::io::read::cells::number::{is_number, mode};
use crate::io::read::phrases::delimiter_name;
use crate::io::read::text::lines::{lines, split_line};
use crate::io::read::text::stream::Sample;

/// The delimiter that a first line such as `sep=;` gives to Excel.
pub(crate) fn hinted(text: &str) -> Option<u8> {
    let line = split_line(text).0;
    let line = line.strip_prefix('"').and_then(|line| line.strip_suffix('"')).unwrap_or(line);
    match line.as_bytes().split_at_checked(4)? {
        (start, &[delimiter, ref padding @ ..]) if start.eq_ignore_ascii_case(b"sep=") => {
            let is_padded = padding.iter().all(|byte| b" \t,;".contains(byte));
            (is_padded && matches!(delimiter, b'\t' | b' ' | b'#'..=b'/' | b':'..=b'@' | b'^' | b'|' | b'~'))
                .then_some(delimiter)
        }
        _ => None,
    }
}

/// Whether the lines are tuples separated by spaces, as networkx writes a grid: `(0, 0) (1, 0) {}`.
pub(crate) fn has_tuples(sample: &Sample) -> bool {
    let is_pair = |line: &str| {
        let second = tuple_length(line).and_then(|length| line[length..].strip_prefix(' '));
        !line.contains('\t') && second.is_some_and(|second| tuple_length(second).is_some())
    };
    let rows = || lines(&sample.text).filter(|line| !line.is_empty() && !line.starts_with(['#', '%'])).take(100);
    rows().filter(|line| is_pair(line)).count() * 2 > rows().count()
}

pub(crate) fn guess(sample: &Sample, quotes: bool) -> Result<u8, Message> {
    let trial = |delimiter| Trial::new(sample, Dialect::new(delimiter, quotes));
    let tab = trial(b'\t');
    // This crate's own tables are never in doubt, whatever their labels hold. Every row of them has
    // two cells, unlike a table with the same header that mixes tabs and spaces.
    match split_line(&sample.text).0 {
        "source,target" => return Ok(b','),
        "source\ttarget" if tab.rows.iter().all(|row| row.width == 2) => return Ok(b'\t'),
        _ => {}
    }
    let marks = [b',', b';', b'|'].map(trial);
    let most_marked = marks.iter().map(|mark| mark.split).max().unwrap_or(0);
    let is_after_comma = || tab.multiple().all(|row| row.cell(0).ends_with([',', ';']));
    if tab.split > 0 && tab.split * 2 > most_marked && !is_after_comma() {
        return Ok(if tab.has_spaces_between_cells() { b' ' } else { b'\t' });
    }
    let space = trial(b' ');
    let is_named_csv = sample.extension == "csv";
    let mut marks: Vec<Trial> = (marks.into_iter())
        .filter(|mark| mark.split > 0 && mark.split * 2 > most_marked)
        .filter(|mark| (is_named_csv && mark.delimiter == b',') || space.split == 0 || !space.beats(mark))
        .collect();
    marks.sort_by_key(|mark| std::cmp::Reverse(mark.merit()));
    match &marks[..] {
        [] if space.split > 0 => Ok(b' '),
        [] => Ok(b'\t'),
        [best, next, ..] if best.merit() == next.merit() && next.delimiter != b'|' => Err(message![
            format!(
                "the cells could be separated by {}s or by {}s; say which with ",
                delimiter_name(best.delimiter.into()),
                delimiter_name(next.delimiter.into())
            ),
            Hint::DELIMITER
        ]),
        [best, ..] => Ok(best.delimiter),
    }
}

/// The sample, split at one candidate.
struct Trial<'a> {
    delimiter: u8,
    rows: Vec<Row<'a>>,
    /// The number of rows that the candidate splits.
    split: usize,
}

impl<'a> Trial<'a> {
    fn new(sample: &'a Sample, dialect: Dialect) -> Self {
        let is_present = sample.text.as_bytes().contains(&dialect.delimiter);
        let mut rows = if is_present { sample_rows(sample, dialect) } else { Vec::new() };
        // Lines that start with a mark may be comments, so they count only if there are no others.
        let is_marked = |row: &Row| row.raw.starts_with(['#', '%']);
        let has_unmarked = rows.iter().any(|row| !is_marked(row));
        rows.retain(|row| {
            !is_marked(row) || !(has_unmarked || row.raw[1..].starts_with([' ', '#', '%'])) || is_hashtag_row(row)
        });
        // A quote left in a cell shows a split in the wrong place: within `a,"b c"` at the space, say.
        let is_torn = |cell: &str| dialect.quotes && cell.matches('"').count() % 2 == 1;
        let is_split = |row: &&Row| match dialect.delimiter {
            b'\t' => row.is_multiple(),
            _ => row.width > 1 && row.filled().filter(|cell| is_torn(cell)).count() < 2,
        };
        Self { delimiter: dialect.delimiter, split: rows.iter().filter(is_split).count(), rows }
    }

    fn multiple(&self) -> impl Iterator<Item = &Row<'a>> {
        self.rows.iter().filter(|row| row.is_multiple())
    }

    /// The number of split rows that have the commonest width.
    fn regular(&self) -> usize {
        let widths = self.rows.iter().map(|row| row.width).filter(|&width| width > 1);
        mode(widths.clone()).map_or(0, |usual| widths.filter(|&width| width == usual).count())
    }

    /// Whether some label is in both of the first two columns, as is usual in an edge list.
    fn has_shared_labels(&self) -> bool {
        let firsts: HashSet<&str> = self.multiple().map(|row| row.cell(0)).collect();
        self.multiple().any(|row| row.cell(0) != row.cell(1) && firsts.contains(row.cell(1)))
    }

    /// Compares punctuation. Commas that only stand between digits or before a space are within cells.
    fn merit(&self) -> (usize, bool, bool) {
        let is_inner = |row: &Row| {
            let mut commas = row.raw.match_indices(',').map(|(at, _)| (&row.raw[..at], &row.raw[at + 1..]));
            let is_digit = |c: char| c.is_ascii_digit();
            commas.all(|(left, right)| {
                right.starts_with(' ') || (left.ends_with(is_digit) && right.starts_with(is_digit))
            })
        };
        (self.regular(), self.has_shared_labels(), self.delimiter != b',' || !self.rows.iter().all(is_inner))
    }

    /// For spaces: whether they, and not a mark that also occurs, separate the cells.
    fn beats(&self, mark: &Trial) -> bool {
        let character = char::from(mark.delimiter);
        let is_beside =
            |row: &Row| row.filled().take(2).any(|cell| cell.starts_with(character) || cell.ends_with(character));
        let is_in_attributes = |row: &Row| {
            !row.filled().take(2).any(|cell| cell.contains(character)) && (row.width == 2 || is_number(row.cell(2)))
        };
        let is_regular = self.regular() == self.split && self.split >= mark.split;
        let is_in_labels = is_regular && !mark.has_shared_labels() && !self.rows.iter().any(is_beside);
        // As in `a 1,5`. In `Gene 1,5` the first words would repeat.
        let firsts: HashSet<&str> = self.rows.iter().map(|row| row.cell(0)).collect();
        let is_in_numbers = firsts.len() == self.rows.len().max(2)
            && self.rows.iter().all(|row| row.width == 2 && !row.cell(0).contains(character) && is_number(row.cell(1)));
        self.split > 2 * mark.split
            || is_in_numbers
            || self.rows.iter().filter(|row| row.raw.contains(character)).all(is_in_attributes)
            || is_in_labels
                && (self.has_shared_labels() || character == '|' && self.rows.iter().all(|row| row.width <= 2))
    }

    /// For tabs: whether spaces separate cells too, as in `1 2<tab>0.5` or a file edited by hand.
    fn has_spaces_between_cells(&self) -> bool {
        let labels: HashSet<&str> = self.multiple().flat_map(|row| row.filled().take(2)).collect();
        let is_label = |word| labels.contains(word) || is_number(word);
        let spaced = |cell: &&str| cell.contains(' ');
        let unquoted = || self.rows.iter().filter(|row| !row.raw.contains('"'));
        let within_edges =
            unquoted().filter(|row| row.is_multiple()).flat_map(|row| row.filled().take(2)).filter(spaced);
        let alone = unquoted().filter(|row| !row.is_multiple()).flat_map(Row::filled).filter(spaced);
        let (mut within_edges, mut alone) = (within_edges.peekable(), alone.peekable());
        let is_edge = |cell: &str| {
            cell.split(' ').take(2).any(|word| labels.contains(word)) && cell.split_whitespace().skip(2).all(is_number)
        };
        (alone.peek().is_some() || within_edges.peek().is_some() && !self.has_numbers_as_labels())
            && within_edges.all(|cell| cell.split_whitespace().all(is_number))
            && alone.all(|cell| {
                cell.split_whitespace().all(is_label) || is_edge(cell) && !labels.iter().all(|label| is_number(label))
            })
    }

    /// For tabs: whether a cell such as `9 11` is one label. It is if it stands among words, or if
    /// such cells recur at either end of an edge, as coordinates do.
    fn has_numbers_as_labels(&self) -> bool {
        let spaced = |column| -> HashSet<&str> {
            self.multiple().map(|row| row.cell(column)).filter(|cell| cell.contains(' ')).collect()
        };
        let spaced = [0, 1].map(spaced);
        let is_word = |cell: &str| !cell.split_whitespace().all(is_number);
        let is_among_words = |column: usize| {
            // The first row may be a header.
            !spaced[column].is_empty() && self.multiple().skip(1).any(|row| is_word(row.cell(column)))
        };
        let recurring = spaced[0].intersection(&spaced[1]).count();
        self.regular() == self.split
            && ((0..2).any(is_among_words) || recurring > 0 && recurring * 2 >= spaced[1].len())
    }
}

/// Whether a row that starts with a comment mark is made of single words, like `#rust,#go`.
fn is_hashtag_row(row: &Row) -> bool {
    row.cells.len() == 2
        && row.filled().all(|cell| cell.len() > 1 && !cell.contains(' '))
        && row.cell(1).starts_with(['#', '%'])
}
