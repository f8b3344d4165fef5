//! Which two columns hold the ends of an edge.
//!
//! Convention suggests a reading: the columns named as ends, or else the first two that could be.
//! Every other pair with something to show for itself is then weighed against it. Convention has a
//! head start, so that sorted lists, stars and two-mode networks keep their reading, although their
//! columns rise, hold few values or share no label.

use super::evidence::{Evidence, Reading};
use crate::base::error::Result;
use crate::base::message::{Hint, Message, message};
use crate::io::read::cells::date::is_date;
use crate::io::read::cells::names;
use crate::io::read::cells::number::{is_integer, is_missing, is_number, parse_with};
use crate::io::read::rows::table::Table;

/// Only the first columns are weighed.
const MOST_CANDIDATES: usize = 16;
/// The head start of the first two columns, of those named as ends, and of a pair of names such as
/// `ida` and `idb`. All are in the points of [`Evidence::weigh`].
const COMING_FIRST: f64 = 2.0;
const NAMED_AS_ENDS: f64 = 8.0;
const NAMED_ALIKE: f64 = 3.0;
/// How far the best reading must lead any that gives another graph.
const CLEAR_LEAD: f64 = 2.0;
/// In fewer rows, numbers alone prove nothing.
const FEW_ROWS: usize = 10;

/// The columns to read, with a note if only their numbers speak for them.
pub(crate) fn choose_ends(table: &Table, notes: &mut Vec<Message>) -> Result<[usize; 2], Message> {
    choose_ends_among(table, table.useful_columns(), notes)
}

/// Likewise, of some columns only.
pub(crate) fn choose_ends_among(
    table: &Table,
    mut useful: Vec<usize>,
    notes: &mut Vec<Message>,
) -> Result<[usize; 2], Message> {
    if table.layout.is_exact || (!table.layout.has_header() && useful.len() < 2) {
        let first = useful.first().copied().unwrap_or(0);
        return Ok([first, first + 1]);
    }
    let named = names::edge_ends(&table.names());
    let sure = named.filter(|ends| ends.of_nodes).map(|ends| ends.columns);
    let is_leading =
        |columns: &[usize; 2]| columns.iter().all(|column| useful.iter().take(2).any(|first| first == column));
    let leading = named.map(|ends| ends.columns).filter(is_leading);
    if sure.is_none() {
        check_lists_edges(table, &useful)?;
    }
    useful.retain(|&column| !names::is_attribute(&table.name(column)));
    let usual = sure.or(leading).map_or_else(|| first_two(table, &mut useful), Ok)?;

    useful.retain(|&column| !usual.contains(&column) && (!is_measure(table, column) || table.is_all(column, is_whole)));
    useful.truncate(MOST_CANDIDATES - 2);
    if useful.is_empty() {
        return Ok(usual);
    }
    useful.extend(usual);
    let evidence = Evidence::new(table, useful);
    if sure.is_some() && !evidence.is_poor(usual) {
        return Ok(usual);
    }
    let mut readings = evidence.weigh(usual);
    for reading in &mut readings {
        reading.points += match named.filter(|ends| is_same_pair(ends.columns, reading.columns)) {
            Some(ends) if ends.of_nodes => NAMED_AS_ENDS,
            Some(_) => NAMED_ALIKE,
            None if reading.columns == usual => COMING_FIRST,
            None => 0.0,
        };
    }
    readings.sort_by(|x, y| y.points.total_cmp(&x.points));
    decide(table, &evidence, &readings, usual, named.map(|ends| ends.columns), notes)
}

/// Takes the first of the readings, if it clearly wins.
fn decide(
    table: &Table,
    evidence: &Evidence,
    readings: &[Reading],
    usual: [usize; 2],
    named: Option<[usize; 2]>,
    notes: &mut Vec<Message>,
) -> Result<[usize; 2], Message> {
    let best = &readings[0];
    let (same, rivals): (Vec<&Reading>, Vec<&Reading>) =
        readings.iter().partition(|reading| evidence.is_same_graph(reading.columns, best.columns));
    // Where each end has an id and a name, take two of a kind, and those that are never blank.
    let joined = same.iter().copied().find(|reading| reading.shares_words).unwrap_or(best);
    let is_named = |columns| named.is_some_and(|named| is_same_pair(named, columns));
    let as_good = same.into_iter().filter(|reading| reading.is_as_joined_as(joined));
    let preference =
        |reading: &&Reading| (!is_named(reading.columns), reading.blanks, reading.columns != usual, reading.columns);
    let chosen = as_good.min_by_key(preference).unwrap_or(best).columns;

    let rests_on_numbers = chosen != usual && !joined.shares_words && !is_named(chosen);
    match rivals.first() {
        Some(rival) if best.points - rival.points < CLEAR_LEAD || rests_on_numbers && table.body.len() < FEW_ROWS => {
            let [likeliest, other] = [chosen, rival.columns].map(Hint::columns);
            let titles = chosen.map(|column| table.title(column)).join(" and ");
            let doubt = format!("the ends of the edges are likeliest in columns {titles}, but it is not clear; pass ");
            Err(message![doubt, likeliest, " or ", other])
        }
        _ => {
            notes.extend(rests_on_numbers.then(|| {
                let [taken, passed] = [chosen, usual].map(|pair| pair.map(|column| table.title(column)).join(" and "));
                let doubt =
                    format!("columns {taken} look more like the ends of edges than {passed} do, and are read; ");
                message![doubt, Hint::columns(chosen), " or ", Hint::columns(usual), " settles it"]
            }));
            Ok(chosen)
        }
    }
}

fn is_same_pair([x, y]: [usize; 2], other: [usize; 2]) -> bool {
    other == [x, y] || other == [y, x]
}

/// Refuses tables of other things, that have no columns named as ends.
fn check_lists_edges(table: &Table, useful: &[usize]) -> Result<(), Message> {
    let names = table.names();
    if names::first_named(&names, "suid sharedname").is_some() {
        return Err(
            "the file is a table from Cytoscape with no edges in it; export the edge table, SIF or GraphML".into()
        );
    }
    let named_rows = |column| {
        table.values(column).into_iter().filter(|&cell| table.layout.names.iter().any(|name| name == cell)).count()
    };
    // pandas calls columns 0 and 1, which are labels in many an edge list.
    let is_unnamed = useful.len() <= 3 && table.name(useful.first().copied().unwrap_or(0)) == "0";
    if !is_unnamed && table.body.len() <= 2 * table.width() && useful.iter().any(|&column| named_rows(column) > 1) {
        let cause = "the table looks like an adjacency matrix with its row labels out of place, or with other columns; \
            put the labels first and remove the others, or pass ";
        return Err(message![cause, Hint::COLUMNS, " if it lists edges"]);
    }
    Ok(())
}

/// The first two of the candidates that are not row numbers or measures. Row numbers are removed.
fn first_two(table: &Table, candidates: &mut Vec<usize>) -> Result<[usize; 2], Message> {
    let has = |word| names::first_named(&table.names(), word).is_some();
    if candidates.len() < 2 || has("id") && has("label") {
        let cause = format!("no two of the columns {} look like the ends of an edge; ", table.listed_names());
        return Err(message![cause, "if two are, name them with ", Hint::COLUMNS]);
    }
    if let [first, second, third, ..] = candidates[..]
        && table.is_counter(first)
        && is_row_number(table, [first, second, third])?
    {
        candidates.remove(0);
    }
    let leading = [candidates[0], candidates[1]];
    let mut labelled = candidates.iter().copied().filter(|&column| !is_measure(table, column));
    let labelled = labelled.next().zip(labelled.next()).filter(|_| table.overlap(leading[0], leading[1]) == 0.0);
    Ok(labelled.map_or(leading, <[usize; 2]>::from))
}

/// Ids that a data frame or a spreadsheet has formatted, as `4104.0` or `4,104`, are still ids.
fn is_whole(cell: &str) -> bool {
    is_missing(cell)
        || ['.', ','].into_iter().any(|mark| parse_with(cell, mark).is_some_and(|number| number.fract() == 0.0))
}

/// Whether a column holds dates or fractions.
pub(crate) fn is_measure(table: &Table, column: usize) -> bool {
    let is_all = |test: fn(&str) -> bool| table.is_all(column, |cell| test(cell) || is_missing(cell));
    (is_all(is_date) || is_all(is_number)) && !is_all(is_integer)
}

/// Whether a first column that counts 1, 2, 3... numbers the rows. It may also be the children of a tree.
fn is_row_number(table: &Table, [first, second, third]: [usize; 3]) -> Result<bool, Message> {
    let is_words = |column| !table.is_all(column, |cell| is_number(cell) || is_missing(cell));
    let are_alike = table.overlap(second, third) > table.overlap(first, second);
    if is_words(second) && is_words(third) || are_alike && table.layout.has_header() {
        return Ok(true);
    }
    if are_alike && table.column(first).count() > 2 {
        return Err(message![
            format!("column {} may number the rows or be nodes; pass ", first + 1),
            Hint::columns([second, third]),
            " or ",
            Hint::columns([first, second])
        ]);
    }
    Ok(false)
}
