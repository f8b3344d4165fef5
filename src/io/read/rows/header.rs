//! Finds a table's header, and the titles above it.
//!
//! A row is a header if it has names that the caller expects, or if it is unlike the rows below:
//! words above numbers, say. A cell that comes again below as a label counts against it.

use super::layout::Layout;
use super::split::{Row, Splitter};
use crate::base::error::Result;
use crate::base::message::{Hint, Message, message};
use crate::io::read::cells::date::is_date;
use crate::io::read::cells::names;
use crate::io::read::cells::names::{Naming, squash_all};
use crate::io::read::cells::number::{UNSAVED, is_integer, is_missing, is_number, mode};
use crate::io::read::phrases::shown;
use crate::io::read::text::lines::count_lines;

/// A header is looked for among this many rows.
const MOST_TITLES: usize = 30;

type Fault = (u64, Message);

/// Sets the layout's names and first line.
pub(crate) fn find(
    layout: &mut Layout,
    all: &[Row],
    asked: Option<bool>,
    naming: &dyn Fn(&[String]) -> Naming,
    notes: &mut Vec<Message>,
) -> Result<(), Fault> {
    let rows: Vec<&Row> = all.iter().filter(|row| layout.skips(row).is_none()).collect();
    if layout.is_exact || asked == Some(false) || rows.is_empty() {
        return Ok(());
    }
    let is_single_column = !rows.iter().any(|row| row.is_multiple());
    let mut is_below_data = false;
    for (index, row) in rows.iter().enumerate().take(MOST_TITLES) {
        let below = &rows[index + 1..];
        let is_full = is_full(row, layout, below) || is_single_column;
        let named = naming(&squash_all(&row.cells));
        is_below_data &= !(index > 0 && has_gap(rows[index - 1], row) && index <= below.len());
        if is_below_data {
            if named >= Naming::Likely && is_full && !recurs(row, &rows) {
                notes.push(format!("line {} is taken as the header, though it is not at the top", row.line).into());
                name_columns(layout, row, below, notes);
                return Ok(());
            }
            continue;
        }
        if below.first().is_some_and(|next| is_above_header(row, named, next, &below[1..], naming)) {
            continue;
        }
        let is_past_gap = rows[..index].iter().any(|above| self::is_full(above, layout, below));
        let is_header = match (is_full || named >= Naming::Likely, is_past_gap) {
            (false, _) => false,
            (true, true) => named >= Naming::Likely || is_above_numbers(row, below),
            (true, false) => is_header(row, below, named, asked.is_some())?,
        };
        if is_header {
            name_columns(layout, row, below, notes);
            let extra = below.first().filter(|next| is_subheader(next, &below[1..]));
            layout.first_line = last_line(extra.unwrap_or(row)) + 1;
            notes.extend(rows[..index].iter().take(1).chain(extra).map(|row| skipped_note(row)));
            return Ok(());
        }
        is_below_data = is_full;
    }
    let top = (0..rows.len().min(MOST_TITLES)).find(|&index| is_full(rows[index], layout, &rows[index + 1..]));
    if name_from_comment(layout, all, rows[0], naming) {
        return Ok(());
    }
    // A header that starts with `#`, as BioGRID's does, may be under titles too.
    if let Some(top) = top.filter(|&top| top > 0 && !recurs(rows[0], &rows))
        && name_from_comment(layout, all, rows[top], naming)
    {
        notes.push(skipped_note(rows[0]));
        layout.first_line = rows[top].line;
        return Ok(());
    }
    let titles = if asked.is_some() { 0 } else { count_titles(layout, &rows) };
    if asked.is_some() {
        let index = rows.iter().position(|row| row.is_multiple()).unwrap_or(0);
        name_columns(layout, rows[index], &rows[index + 1..], notes);
        layout.first_line = last_line(rows[index]) + 1;
    } else if titles > 0 {
        notes.push(skipped_note(rows[0]));
        layout.first_line = rows[titles].line;
    }
    Ok(())
}

/// Whether the next row is a better header, so that this one is a title or names groups of columns.
fn is_above_header(row: &Row, named: Naming, next: &Row, below: &[&Row], naming: &dyn Fn(&[String]) -> Naming) -> bool {
    let next_named = naming(&squash_all(&next.cells));
    let is_sparser = row.filled().count() < next.filled().count();
    let is_header = (next_named >= Naming::Likely && !recurs(next, below)) || is_above_numbers(next, below);
    let are_both_headers = || next_named > named && is_above_numbers(row, below) && is_above_numbers(next, below);
    is_sparser && next_named >= named && is_header || are_both_headers()
}

fn skipped_note(row: &Row) -> Message {
    message![
        format!("line {} ({}) is taken as part of the heading; ", row.line, shown(row.raw)),
        Hint::NO_HEADER,
        " reads every line"
    ]
}

fn last_line(row: &Row) -> u64 {
    row.line + row.filled().map(|cell| count_lines(cell.as_bytes())).sum::<u64>()
}

fn has_gap(above: &Row, below: &Row) -> bool {
    below.line > last_line(above) + 1
}

/// Whether a row spans the table, as a title does not.
fn is_full(row: &Row, layout: &Layout, below: &[&Row]) -> bool {
    let filled_below = mode(below.iter().take(5).map(|row| row.filled().count())).unwrap_or(0);
    let is_sentence = layout.dialect.delimiter == b' '
        && row.width > layout.usual_width
        && !row.filled().all(is_number)
        && below.iter().take(5).filter(|row| row.width == layout.usual_width).count() >= below.len().min(3);
    row.is_multiple() && row.filled().count() + 1 >= filled_below && !row.cell(0).ends_with(':') && !is_sentence
}

fn is_header(row: &Row, below: &[&Row], named: Naming, is_promised: bool) -> Result<bool, Fault> {
    if named == Naming::Certain || is_above_numbers(row, below) || is_from_data_frame(row, below) {
        return Ok(true);
    }
    let comes_again = recurs(row, below);
    if named == Naming::Likely && comes_again && !is_promised {
        let cause = message![
            shown(row.raw),
            " may be a header, but its words are labels too; pass ",
            Hint::HEADER,
            " or ",
            Hint::NO_HEADER
        ];
        return Err((row.line, cause));
    }
    let is_wordy = row.filled().all(|cell| names::has_header_word(&names::squash(cell)));
    let has_noun = row.filled().take(2).map(names::squash).any(|name| name.len() > 2 && names::is_noun(&name));
    let mut labels = below.iter().flat_map(|other| other.filled().take(2));
    let is_only_wordy_row =
        has_noun && below.len() > 1 && !labels.any(|label| names::has_header_word(&names::squash(label)));
    Ok(match named {
        Naming::Likely => true,
        _ if comes_again || row.filled().any(is_number) => false,
        _ if stands_apart(row, below) => true,
        Naming::Possible => !has_lookalikes(row, below),
        _ => is_only_wordy_row || is_above_codes(row, below) || (is_wordy && !has_lookalikes(row, below)),
    })
}

/// Whether a cell of the row is also in another row, that is not a copy of it.
fn recurs(row: &Row, others: &[&Row]) -> bool {
    let cells: Vec<&str> = row.filled().take(names::MOST_COLUMNS).collect();
    let others = others.iter().filter(|other| other.raw != row.raw);
    others.flat_map(|other| other.filled().take(names::MOST_COLUMNS)).any(|cell| cells.contains(&cell))
}

/// Whether the cells could be labels of the same series as those below: `n1` above `n7`, `a` above `c`.
fn has_lookalikes(row: &Row, below: &[&Row]) -> bool {
    let stem = |cell: &str| {
        let without_digits = cell.trim_end_matches(|c: char| c.is_ascii_digit());
        let mut letters = cell.chars();
        letters.next_back();
        if without_digits.len() < cell.len() { without_digits } else { letters.as_str() }.to_lowercase()
    };
    let stems: Vec<String> = row.filled().take(2).map(stem).collect();
    let labels = || below.iter().filter(|other| other.raw != row.raw).flat_map(|other| other.filled().take(2));
    let is_wordy = |cell: &str| names::has_header_word(&names::squash(cell));
    if labels().any(|label| stems.contains(&stem(label))) {
        true
    } else if row.filled().take(2).all(is_wordy) || stems.iter().all(|stem| names::is_noun(&names::squash(stem))) {
        labels().filter(|label| is_wordy(label)).count() * 2 >= labels().count().max(1)
    } else {
        // `Team A` and `x` are like names of columns; `BRCA1` is not.
        labels().count() < 4 || !stems.iter().all(|stem| stem.is_empty() || stem.ends_with([' ', '_']))
    }
}

/// Whether the row has only words, and one stands above a column of numbers or dates.
fn is_above_numbers(row: &Row, below: &[&Row]) -> bool {
    let is_figure = |cell: &str| is_number(cell) || is_date(cell);
    let below: Vec<&Row> =
        below.iter().copied().filter(|other| other.is_multiple() && other.raw != row.raw && !is_total(other)).collect();
    let is_word_above_figures = |column: usize| {
        let cells = || below.iter().map(|row| row.cell(column)).filter(|cell| !is_missing(cell));
        // Labels may be a mix of numbers and words, so the first two columns allow no exception.
        let exceptions = if column < 2 { 0 } else { cells().count().saturating_sub(1) / 2 };
        !is_missing(row.cell(column))
            && !is_failed_number(row.cell(column))
            && cells().next().is_some()
            && cells().filter(|cell| !is_figure(cell)).nth(exceptions).is_none()
    };
    let are_labels = || {
        let is_label = |cell| below.iter().any(|other| other.filled().take(2).any(|label| label == cell));
        row.filled().take(2).any(is_label)
    };
    !row.filled().take(2).any(is_figure)
        && (0..row.cells.len().min(names::MOST_COLUMNS))
            .any(|column| !is_figure(row.cell(column)) && is_word_above_figures(column))
        && !are_labels()
}

/// Whether a cell is what a program leaves where it has no finite number, such as `inf` or `#DIV/0!`.
fn is_failed_number(cell: &str) -> bool {
    cell.parse::<f64>().is_ok() || (cell.starts_with('#') && cell.ends_with(['!', '?']))
}

/// Whether the row is as pandas or R write the top of a table whose columns have no names or whose rows do.
fn is_from_data_frame(row: &Row, below: &[&Row]) -> bool {
    let counts =
        |cells: &[std::borrow::Cow<str>]| cells.iter().zip(0u64..).all(|(cell, count)| cell.parse() == Ok(count));
    let has_empty_corner = row.cell(0).is_empty() && below.iter().all(|row| !row.cell(0).is_empty());
    let is_one_short = row.raw.starts_with('"') && below.iter().all(|other| other.width == row.width + 1);
    let is_above_words = || below.iter().all(|row| !is_integer(row.cell(0)) && !is_integer(row.cell(1)));
    (has_empty_corner && row.cells.len() > 2)
        || !below.is_empty()
            && (has_empty_corner || is_one_short || (below.len() > 1 && counts(&row.cells) && is_above_words()))
}

/// Whether words stand above labels of another kind: that all have digits, or are all in capitals.
fn is_above_codes(row: &Row, below: &[&Row]) -> bool {
    let labels = || below.iter().filter(|other| other.is_multiple()).flat_map(|other| other.filled().take(2));
    let is_word = |cell: &str| cell.contains(char::is_lowercase) && !cell.contains(|c: char| c.is_ascii_digit());
    let is_code = |cell: &str| {
        cell.contains(|c: char| c.is_ascii_digit())
            || (cell.contains(char::is_uppercase) && !cell.contains(char::is_lowercase))
    };
    labels().count() >= 4 && row.filled().take(2).all(is_word) && labels().all(is_code)
}

/// Whether many labels below are all alike in some way, and both of the row's cells differ. This
/// finds headers in any wording or language.
fn stands_apart(row: &Row, below: &[&Row]) -> bool {
    const TRAITS: [fn(&str) -> bool; 6] = [
        |cell| cell.contains(|c: char| c.is_ascii_digit()),
        |cell| cell.contains(char::is_lowercase),
        |cell| cell.starts_with(char::is_uppercase),
        |cell| cell.contains(' '),
        |cell| cell.contains('_'),
        |cell| cell.contains(|c: char| c.is_ascii_alphanumeric()),
    ];
    let labels = || below.iter().filter(|other| other.is_multiple()).flat_map(|other| other.filled().take(2));
    let differs = |has: fn(&str) -> bool| {
        let own = row.filled().next().is_some_and(has);
        row.filled().take(2).all(|cell| has(cell) == own) && labels().all(|label| has(label) != own)
    };
    labels().count() >= 20 && TRAITS.into_iter().any(differs)
}

/// Whether a row closes a table with its sums.
pub(crate) fn is_total(row: &Row) -> bool {
    !row.raw.starts_with('"')
        && row.filled().next().is_some_and(is_total_word)
        && row.filled().skip(1).all(|cell| is_number(cell) || cell == UNSAVED)
}

#[inline]
pub(crate) fn is_total_word(cell: &str) -> bool {
    let cell = cell.strip_suffix(':').unwrap_or(cell);
    ["total", "totals", "sum", "grand total"].iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// Whether the row under a header gives units, or is a rule of dashes.
fn is_subheader(row: &Row, below: &[&Row]) -> bool {
    let is_bracketed = |cell: &str| cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
    let is_rule = |cell: &str| cell.len() > 2 && cell.chars().all(|c| "-=:+".contains(c));
    let is_above_figure = |(column, cell): (usize, &std::borrow::Cow<str>)| {
        cell.is_empty() || (!is_number(cell) && below.iter().take(5).all(|row| is_number(row.cell(column))))
    };
    // With two columns, a dash may be a node with no edge.
    if row.width > 2 && row.filled().all(|cell| cell == "-") && !below.is_empty() {
        return true;
    }
    !row.raw.starts_with('"')
        && !below.is_empty()
        && !recurs(row, below)
        && (row.filled().all(is_rule)
            || row.filled().all(is_bracketed) && !below.iter().any(|row| row.filled().any(is_bracketed))
            || row.cell(0).is_empty() && row.cells.iter().enumerate().all(is_above_figure))
}

fn name_columns(layout: &mut Layout, row: &Row, below: &[&Row], notes: &mut Vec<Message>) {
    layout.header_line = Some(row.raw.trim_end().into());
    layout.names = row.cells.iter().map(|cell| cell.trim_start_matches(['#', '%']).trim().into()).collect();
    if has_row_names(row, below, layout.dialect.delimiter) {
        layout.names.insert(0, String::new());
        notes.push(message![
            "the header is one cell short, so column 1 is taken as row names; ",
            Hint::COLUMNS,
            " overrides that"
        ]);
    }
}

/// Whether the rows start with names that the header leaves out, as R's `write.table` and pandas'
/// `to_string` write them. The alternative is a last column of weights with no name.
fn has_row_names(header: &Row, below: &[&Row], delimiter: u8) -> bool {
    let firsts: hashbrown::HashSet<&str> = below.iter().map(|row| row.cell(0)).collect();
    let ends = names::edge_ends(&squash_all(&header.cells));
    let ends_with_label = ends.is_some_and(|ends| ends.columns.contains(&(header.width - 1)));
    let is_row_name = |(row, count): (&&Row, u64)| {
        let (first, last) = (row.cell(0), row.cell(header.width));
        // A few rows of numbers may count 1, 2, 3 by chance.
        let is_telling = below.len() >= 20 || !is_number(last);
        let ends_with_weight = ends_with_label && is_number(last) && !is_integer(last);
        row.raw.starts_with('"') && header.raw.starts_with('"') && (is_telling || is_integer(first))
            || is_telling && first.parse() == Ok(count) && !ends_with_weight
            // A filtered frame keeps its old numbers.
            || delimiter != b',' && below.len() >= 5 && is_integer(first) && !ends_with_weight
    };
    !below.is_empty()
        && below.iter().all(|row| row.cells.len() == header.width + 1)
        && firsts.len() == below.len()
        && below.iter().zip(1..).all(is_row_name)
}

/// Takes the names from the last comment above the data, as in SNAP's `# FromNodeId ToNodeId`.
fn name_from_comment(layout: &mut Layout, all: &[Row], first: &Row, naming: &dyn Fn(&[String]) -> Naming) -> bool {
    let Some(comment) = all.iter().take_while(|row| row.line < first.line).last() else { return false };
    if layout.skips(comment).is_none() {
        return false;
    }
    let mut row = Row::default();
    let text = comment.raw.trim_start_matches(['#', '%', ' ']);
    let is_header = Splitter::new(text, comment.line, layout.dialect).next(&mut row) == Ok(true)
        && row.width == first.width
        && naming(&squash_all(&row.cells)) > Naming::Unknown;
    if is_header {
        layout.names = row.cells.iter().map(|cell| cell.to_string()).collect();
        layout.header_line = Some(comment.raw.trim_end().into());
    }
    is_header
}

/// The number of rows above a table with no header that are titles, and not nodes with no edge.
fn count_titles(layout: &Layout, rows: &[&Row]) -> usize {
    let is_full = |index: usize| is_full(rows[index], layout, &rows[index + 1..]);
    let Some(top) = (0..rows.len().min(MOST_TITLES)).find(|&index| is_full(index)).filter(|&top| top > 0) else {
        return 0;
    };
    let (above, table) = rows.split_at(top);
    let words = |row: &Row| row.raw.split_whitespace().count();
    let has_spaced_labels = table.iter().any(|row| row.filled().take(2).any(|label| label.contains(' ')));
    let is_numbered = table.iter().all(|row| is_number(row.cell(0)));
    let is_set_apart = has_gap(above[top - 1], table[0]);
    let is_title = |row: &&Row| {
        let is_prose = row.filled().any(|cell| cell.contains(char::is_alphabetic)) && !recurs(row, table);
        let is_phrase = words(row) > 1 || row.cell(0).ends_with(':');
        is_prose
            && is_phrase
            && (is_set_apart || is_numbered || (!row.is_multiple() && words(row) > 2 && !has_spaced_labels))
    };
    if above.iter().all(is_title) { top } else { 0 }
}
