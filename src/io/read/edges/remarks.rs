//! What an edge list's comments say about it, and what is left in doubt once it is read.

use super::rules::Tally;
use crate::base::message::{Hint, Message, message};
use crate::graph::{Labels, NodeId};
use crate::io::read::ReadOptions;
use crate::io::read::network::{Network, SIDES, two_mode_note};
use crate::io::read::stream::lines;
use crate::io::read::summary::{counted, shown};
use crate::io::read::table::number::{is_integer, is_number};
use crate::io::read::table::{Naming, Table, names};

/// Heeds the comments that SNAP, KONECT and Network Repository put at the top.
pub(super) fn apply_comments(table: &Table, network: &mut Network, notes: &mut Vec<Message>) {
    let comments = lines(&table.sample.text).map(str::trim).take_while(|line| line.starts_with(['#', '%']));
    let (mut is_konect, mut is_two_mode, mut promised) = (false, false, None);
    for comment in comments {
        let words: Vec<&str> = comment[1..].split_whitespace().take(5).collect();
        match words[..] {
            [kind @ ("sym" | "asym" | "bip"), ..] if comment.starts_with('%') && !is_konect => {
                (is_konect, is_two_mode) = (true, kind == "bip");
                network.links.has_directed = kind == "asym";
            }
            [edges, _, _] if is_konect => promised = promised.or(edges.parse::<usize>().ok()),
            ["Nodes:", _, "Edges:", edges] => promised = edges.parse().ok(),
            ["Directed", ..] => network.links.has_directed = true,
            _ => {}
        }
    }
    let listed = network.links.listed();
    if let Some(promised) = promised.filter(|&promised| promised > listed) {
        notes
            .push(format!("a comment promises {promised} edges and the file has {listed}; it may be cut short").into());
    }
    if is_two_mode {
        separate_sides(network);
        notes.push(two_mode_note());
    }
}

/// Makes a label in the first column a different node from the same label in the second.
fn separate_sides(network: &mut Network) {
    let mut ids = vec![[None::<NodeId>; 2]; network.labels.len()];
    let mut labels = Vec::new();
    for (u, v) in &mut network.links.pairs {
        for (side, node) in [u, v].into_iter().enumerate() {
            *node = *ids[*node as usize][side].get_or_insert_with(|| {
                labels.push(format!("{}{}", SIDES[side], network.labels.get(*node)));
                labels.len() as NodeId - 1
            });
        }
    }
    network.labels = Labels::new(labels);
    network.links.lone_rows = 0;
}

/// A sentence for each decision that the file does not settle.
pub(super) fn doubts(
    table: &Table,
    columns: [usize; 2],
    network: &Network,
    tally: &Tally,
    options: &ReadOptions,
) -> Vec<Message> {
    let mut notes = Vec::new();
    if table.layout.is_strict {
        return notes;
    }
    let pairs = &network.links.pairs;
    if let Some(row) = table.body.first().filter(|_| !table.layout.has_header() && options.table.header.is_none()) {
        let [source, target] = columns.map(|column| row.cell(column));
        let is_word = |cell: &str| cell.chars().nth(1).is_some() && !cell.contains(|c: char| c.is_ascii_digit());
        let is_apart = || pairs.first() == Some(&(0, 1)) && pairs[1..].iter().all(|&(u, v)| u.min(v) > 1);
        let is_near = |cell: &str, count: usize| cell.parse().is_ok_and(|cell: usize| cell.abs_diff(count) <= 1);
        let are_counts = target.parse() == Ok(pairs.len().saturating_sub(1)) && is_near(source, network.labels.len());
        // pandas calls unnamed columns 0 and 1.
        let may_be_pandas =
            row.line == 1 && row.cells.iter().zip(0u64..).all(|(cell, count)| cell.parse() == Ok(count));
        let may_be_names =
            is_word(source) && is_word(target) || super::naming(&names::squash_all(&row.cells)) > Naming::Unknown;
        if pairs.len() > 2 && (are_counts || may_be_pandas || (may_be_names && is_apart())) {
            let doubt = if are_counts { "counts the nodes and edges" } else { "is a header" };
            notes.push(message![
                format!("line {} ({}) is read as an edge; if it {doubt}, pass ", row.line, shown(row.raw)),
                Hint::HEADER
            ]);
        }
    }
    if let Some(row) = table
        .body
        .first()
        .filter(|row| tally.lone == 1 && pairs.len() > 1 && !row.is_multiple() && !table.layout.has_header())
    {
        notes.push(
            format!(
                "line {} ({}) is read as a node; if it is a title or a count, put \"# \" before it",
                row.line,
                shown(row.raw)
            )
            .into(),
        );
    }
    notes.extend(twin_labels(table, columns).map(Message::from));
    let is_unjoined = || table.overlap(columns[0], columns[1]) == 0.0;
    if options.table.columns.is_none() && pairs.len() > 2 && table.is_counter(columns[0]) && is_unjoined() {
        let title = table.title(columns[0]);
        notes.push(
            format!("column {title} is read as nodes; if it numbers the rows, one end of the edges is missing").into(),
        );
    } else if options.table.columns.is_none() && pairs.len() > 4 && tally.lone == 0 {
        let is_measure = |column| table.is_all(column, is_number) && !table.is_all(column, is_integer);
        if network.labels.len() == 2 * pairs.len() {
            notes
                .push(message!["no two edges share a node; check that the table lists edges, or pass ", Hint::COLUMNS]);
        } else if is_measure(columns[1]) && !is_measure(columns[0]) && is_unjoined() {
            let title = table.title(columns[1]);
            notes.push(message![
                format!("the numbers in column {title} are read as nodes; if they are weights, pass "),
                Hint::COLUMNS
            ]);
        }
    }
    if tally.marked > 0 && options.table.comment.is_none() {
        let lines = counted(tally.marked, "line");
        notes.push(message![
            format!("# or % starts a label on {lines}; if it starts a comment, pass "),
            Hint::COMMENT.word("#%")
        ]);
    }
    if tally.negative > 0 {
        notes.push(
            format!("{} dropped, as the file marks them negative", counted(tally.negative, "interaction")).into(),
        );
    }
    if tally.lone > 0 && tally.lone == network.links.listed() as u64 {
        notes.push(message![
            "no line holds two labels, so there are no edges; ",
            Hint::DELIMITER,
            " says what separates them"
        ]);
    } else if tally.lone == 1 && tally.ends_with_lone {
        notes.push("the last line has one label and no line end; the file may be cut short".into());
    } else if tally.lone > 0 && table.layout.usual_width > 2 {
        notes.push(format!("{} with one label read as a node with no edge", counted(tally.lone, "row")).into());
    }
    notes
}

/// Labels are never changed, but two that differ only by `.0` or by quoted padding are seldom meant as two.
fn twin_labels(table: &Table, columns: [usize; 2]) -> Option<String> {
    let labels = || columns.into_iter().flat_map(|column| table.column(column));
    let all: hashbrown::HashSet<&str> = labels().collect();
    labels().find_map(|label| {
        let plain = label.strip_suffix(".0").filter(|whole| is_integer(whole)).unwrap_or(label.trim());
        (plain != label && all.contains(plain))
            .then(|| format!("{} and {} are different nodes, since labels are text", shown(plain), shown(label)))
    })
}
