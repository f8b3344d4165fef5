//! Which columns of a table hold the nodes and their times.

use hashbrown::HashSet;

use super::matching::MOST_CANDIDATES;
use crate::base::error::Result;
use crate::base::message::{Hint, Message, message};
use crate::io::read::cells::date::is_date;
use crate::io::read::cells::names;
use crate::io::read::cells::names::{Naming, node_column};
use crate::io::read::cells::number::{is_missing, is_number};
use crate::io::read::rows::table::Table;

fn time_column(names: &[String]) -> Option<usize> {
    // A table of ages has `rank` and `expected_arrival`, and the rank is its answer.
    const WORDS: &str = "time arrival rank date timestamp datetime year born birth created createdat creationdate \
        joined firstseen order age t";
    let has_word = |name: &String| {
        ["time", "date", "arrival", "year", "created", "joined"]
            .iter()
            .any(|word| name.starts_with(word) || name.ends_with(word))
    };
    names::first_named(names, WORDS).or_else(|| names.iter().position(has_word))
}

pub(crate) fn naming(names: &[String]) -> Naming {
    match time_column(names).or_else(|| names.iter().position(|name| names::speaks_of_age(name))) {
        Some(time) if node_column(names, Some(time)).is_some() => Naming::Certain,
        _ => Naming::Unknown,
    }
}

pub(crate) fn choose_columns(table: &Table) -> Result<[usize; 2], Message> {
    let names = table.names();
    if names::edge_ends(&names).is_some_and(|ends| ends.of_nodes) && node_column(&names, None).is_none() {
        return Err(message![
            "the table has a row for each edge, not for each node; ",
            Hint::COLUMNS,
            " can name a node and a time all the same"
        ]);
    }
    let mut useful = table.useful_columns();
    let is_times = |&column: &usize| {
        let cells = || table.column(column).filter(|cell| !is_missing(cell));
        cells().filter(|cell| is_number(bound(cell).0) || is_date(cell)).count() * 2 > cells().count()
    };
    if !table.layout.has_header() && useful.len() == 3 && table.is_counter(useful[0]) && !is_times(&useful[1]) {
        useful.remove(0);
    }
    let named_time = time_column(&names)
        .or_else(|| useful.iter().copied().filter(is_times).find(|&column| names::speaks_of_age(&table.title(column))));
    let node = node_column(&names, named_time).filter(|node| useful.contains(node));
    let mut candidates: Vec<usize> =
        useful.iter().copied().filter(|&column| Some(column) != node).filter(is_times).collect();
    if useful.len() > 2 && !candidates.iter().all(|&column| is_named_as_id(table, column)) {
        candidates.retain(|&column| !is_named_as_id(table, column));
    }
    let time = match (named_time, &candidates[..]) {
        (Some(time), _) | (None, &[time]) => time,
        (None, &[first, second]) if useful.len() == 2 => {
            if table.is_all(first, is_date) {
                first
            } else {
                second
            }
        }
        (None, []) => {
            return Err(
                "no column holds times, as numbers or dates; the table needs columns such as node and time".into()
            );
        }
        (None, _) => {
            return Err(message![
                "several columns could hold the times; name the node's and the time's with ",
                Hint::COLUMNS
            ]);
        }
    };
    let others = || useful.iter().copied().filter(|&column| column != time);
    let node = node.or_else(|| others().find(|column| !is_times(column))).or_else(|| others().next());
    node.map(|node| [node, time])
        .ok_or_else(|| "no column holds nodes; the table needs columns such as node and time".into())
}

fn is_named_as_id(table: &Table, column: usize) -> bool {
    let name = table.name(column);
    name.len() > 1 && name != "index" && names::is_noun(&name) || names::has_word(&table.title(column), "id entrez")
}

/// The columns that may name a graph's `nodes`: the `usual` one, and others unless most of its sample is found.
/// Any numbers may match a numbered graph by chance, so theirs must be named as ids.
pub(crate) fn node_candidates(table: &Table, [usual, time]: [usize; 2], nodes: &HashSet<&str>) -> Vec<usize> {
    let found = |column| table.column(column).filter(|cell| nodes.contains(cell)).count();
    if nodes.is_empty() || found(usual) * 2 > table.body.len() {
        return vec![usual];
    }
    let may_name = |&column: &usize| {
        let has_words = table.column(column).any(|cell| !is_number(cell) && !is_missing(cell));
        ![usual, time].contains(&column) && (has_words || is_named_as_id(table, column))
    };
    let mut rivals: Vec<usize> = (0..table.width().min(names::MOST_COLUMNS)).filter(may_name).collect();
    rivals.sort_by_cached_key(|&column| std::cmp::Reverse(found(column)));
    [usual].into_iter().chain(rivals).take(MOST_CANDIDATES).collect()
}

/// A class such as `>4290` without its sign, and 1 or -1 if it lies wholly above or below that.
pub(crate) fn bound(cell: &str) -> (&str, f64) {
    const SIGNS: [(&str, f64); 6] = [(">=", 0.0), ("<=", 0.0), ("≥", 0.0), ("≤", 0.0), (">", 1.0), ("<", -1.0)];
    let signed = SIGNS.iter().find_map(|&(sign, beyond)| Some((cell.strip_prefix(sign)?.trim_start(), beyond)));
    let open = signed.or(cell.strip_suffix('+').map(|bound| (bound, 0.0)));
    open.filter(|(bound, _)| !is_missing(bound)).unwrap_or((cell, 0.0))
}
