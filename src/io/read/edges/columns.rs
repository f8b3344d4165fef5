//! Which columns hold an edge's ends and its score.

use crate::base::error::{Error, Result};
use crate::base::message::{Hint, Message, message};
use crate::io::read::nodes::is_date;
use crate::io::read::table::number::{is_integer, is_missing, is_number};
use crate::io::read::table::{Naming, Table, names};

pub(crate) fn naming(names: &[String]) -> Naming {
    let has = |word: &str| names.iter().any(|name| name == word);
    match names::edge_ends(names) {
        _ if has("source") && has("target") => Naming::Certain,
        Some(ends) if ends.of_nodes && (ends.by_word || names.len() > 8) => Naming::Likely,
        Some(_) => Naming::Possible,
        None if has("id") && has("label") => Naming::Likely,
        None => Naming::Unknown,
    }
}

/// The two columns that are named as the ends of an edge, or else the first two that could be.
pub(crate) fn choose(table: &Table) -> Result<[usize; 2], Message> {
    let mut useful = table.useful_columns();
    if table.layout.is_strict || (!table.layout.has_header() && useful.len() < 2) {
        let first = useful.first().copied().unwrap_or(0);
        return Ok([first, first + 1]);
    }
    let names = table.names();
    let ends = names::edge_ends(&names);
    if let Some(ends) = ends.filter(|ends| ends.of_nodes) {
        return Ok(ends.columns);
    }
    if names.iter().any(|name| matches!(&**name, "suid" | "sharedname")) {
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
        return Err(message![
            "the table looks like an adjacency matrix with its row labels out of place, or with other columns; \
            put the labels first and remove the others, or pass ",
            Hint::COLUMNS,
            " if it lists edges"
        ]);
    }
    if let Some(ends) =
        ends.filter(|ends| ends.columns.iter().all(|column| useful[..useful.len().min(2)].contains(column)))
    {
        return Ok(ends.columns);
    }
    useful.retain(|&column| !names::is_attribute(&table.name(column)));
    let is_of_nodes = names.iter().any(|name| name == "id") && names.iter().any(|name| name == "label");
    if useful.len() < 2 || is_of_nodes {
        return Err(message![
            format!(
                "no two of the columns {} look like the ends of an edge; if two are, name them with ",
                table.listed_names()
            ),
            Hint::COLUMNS
        ]);
    }
    if let [first, second, third, ..] = useful[..]
        && table.is_counter(first)
        && is_row_number(table, [first, second, third])?
    {
        useful.remove(0);
    }
    if table.overlap(useful[0], useful[1]) > 0.0 {
        return Ok([useful[0], useful[1]]);
    }
    let is_measure =
        |column| table.is_all(column, is_date) || table.is_all(column, is_number) && !table.is_all(column, is_integer);
    let labelled: Vec<usize> = useful.iter().copied().filter(|&column| !is_measure(column)).take(12).collect();
    let [first, second, ..] = labelled[..] else { return Ok([useful[0], useful[1]]) };
    better_pair(table, [first, second], &labelled)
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

/// When the first two columns share no label, two others that do may be the ends, as in `a likes b`.
fn better_pair(table: &Table, [first, second]: [usize; 2], candidates: &[usize]) -> Result<[usize; 2], Message> {
    let distinct = |column| table.values(column).len();
    let is_words = |column| !table.column(column).any(is_number);
    let least = distinct(first).min(distinct(second));
    let is_timed = table.is_all(first, is_integer) && table.column(first).is_sorted_by_key(|cell| (cell.len(), cell));
    let mut pairs = candidates.iter().flat_map(|&x| candidates.iter().filter(move |&&y| x < y).map(move |&y| [x, y]));
    let is_better = |&[x, y]: &[usize; 2]| {
        let is_varied = distinct(x).min(distinct(y)) >= least.max(if x == first { 1 } else { 3 });
        // Numbers coincide by chance, unless words stand between them.
        let are_labels =
            (is_words(x) && is_words(y)) || (x == first && is_words(second) && distinct(second) < distinct(y));
        // As in lists of contacts, which start with the time.
        let follow_times = x == second && distinct(first) > 2 && distinct(y) > 2 && {
            let shared = table.overlap(x, y);
            shared > 0.5 || is_timed && (shared > 0.25 || shared > 0.0 && distinct(x).min(distinct(y)) > 20)
        };
        follow_times || is_varied && are_labels && table.overlap(x, y) > 0.0
    };
    match pairs.find(is_better) {
        Some(pair)
            if pair[0] == first || ((candidates.len() == 3 || is_timed && pair[0] == second) && is_words(pair[0])) =>
        {
            Ok(pair)
        }
        Some(pair) => {
            let [first, second, x, y] = [first, second, pair[0], pair[1]].map(|column| column + 1);
            Err(message![
                format!("the edges may be in columns {first},{second} or in columns {x},{y}; say which with "),
                Hint::COLUMNS
            ])
        }
        None => Ok([first, second]),
    }
}

/// The column that is named as a score, or else the only other one of numbers.
pub(super) fn score(table: &Table, ends: [usize; 2], asked: Option<&str>) -> Result<usize> {
    if let Some(asked) = asked {
        return table.find(asked, "score-column");
    }
    let words = "combinedscore score weight confidence confidencevalues miscore strength probability value w";
    let is_numeric = |&column: &usize| !ends.contains(&column) && table.column(column).any(is_number);
    let numeric: Vec<usize> = table.useful_columns().into_iter().filter(is_numeric).collect();
    match (names::first_named(&table.names(), words), &numeric[..]) {
        (Some(column), _) | (None, &[column]) => Ok(column),
        (None, &[column, ..]) if !table.layout.has_header() && column == 2 => Ok(column),
        (None, []) => Err(Error::parameter("min-score", "needs a column of scores, and the file has none")),
        (None, _) => Err(Error::parameter(
            "min-score",
            message!["needs ", Hint::SCORE_COLUMN, ", as several columns hold numbers"],
        )),
    }
}
