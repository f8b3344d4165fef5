//! Adjacency lists (`node neighbour neighbour...`), and how they and SIF are told from edge lists.

use hashbrown::HashSet;

use super::sif;
use crate::base::error::Result;
use crate::base::message::{Hint, Message, message};
use crate::io::read::cells::date::is_date;
use crate::io::read::cells::lists::list_items;
use crate::io::read::cells::names;
use crate::io::read::cells::number::{is_integer, is_missing, is_number};
use crate::io::read::network::links::{Links, Network, Nodes};
use crate::io::read::options::{GraphFormat, ReadOptions};
use crate::io::read::phrases::shown;
use crate::io::read::rows::split::Row;
use crate::io::read::rows::table::Table;
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::stream::Text;

/// Whether a table is an adjacency list, SIF or an edge list; or the line that leaves it in doubt.
pub(crate) fn recognise(table: &Table) -> Result<GraphFormat, (u64, Message)> {
    if table.layout.has_header() && names::edge_ends(&table.names()).is_some_and(|ends| ends.of_nodes) {
        return Ok(GraphFormat::EdgeList);
    }
    let extension = &*table.sample.extension;
    let wide = table.body.iter().find(|row| row.filled().count() > 2);
    if let Some(row) = table.body.first().filter(|_| table.body.iter().all(is_tuple)) {
        return Err((
            row.line,
            message![
                shown(row.raw),
                " is a pair in brackets; remove them, or pass ",
                Hint::COLUMNS,
                " if they are part of the labels"
            ],
        ));
    }
    if let [first, second] = &table.body[..]
        && first.cells.len() > 8
        && first.cells.len() == second.cells.len()
        && first.filled().chain(second.filled()).all(is_integer)
    {
        let cause = message![
            "the file is two long rows; if they are sources and targets, save them as two columns, \
            or else pass ",
            Hint::COLUMNS,
            " or ",
            Hint::FORMAT.word("adjlist")
        ];
        return Err((first.line, cause));
    }
    if matches!(extension, "adjlist" | "adj")
        || list_separator(table).is_some()
        || table.name(1).starts_with("neighbo") && wide.is_some() && table.named_width() == 2
    {
        return Ok(GraphFormat::AdjacencyList);
    }
    if has_colons(table) {
        return Ok(GraphFormat::AdjacencyList);
    }
    let Some(wide) =
        wide.filter(|_| !table.layout.has_header() && !table.body.iter().all(|row| row.cell(0).is_empty()))
    else {
        return Ok(GraphFormat::EdgeList);
    };
    if extension == "sif" || sif::has_relations(table) {
        return Ok(GraphFormat::Sif);
    }
    match Widths::new(table).verdict() {
        Some(format) => Ok(format),
        None => Err((
            wide.line,
            message![
                format!("it is unclear what the {} cells of {} are. Pass ", wide.cells.len(), shown(wide.raw)),
                Hint::FORMAT.word("adjlist"),
                " if they are a node and its neighbours, or ",
                Hint::COLUMNS,
                " to name the two ends of an edge; labels that hold the delimiter need quotes"
            ],
        )),
    }
}

/// As Python prints an edge: `(1, 2)`.
fn is_tuple(row: &Row) -> bool {
    let is_open = |cell: &str| cell.starts_with(['(', '[']) && !cell.contains([')', ']']);
    row.is_multiple() && is_open(row.cell(0)) && row.raw.trim_end().trim_end_matches(',').ends_with([')', ']'])
}

/// As in `a: b c`.
fn has_colons(table: &Table) -> bool {
    table.layout.dialect.delimiter == b' '
        && table.body.len() > 1
        && table.body.iter().all(|row| row.cell(0).len() > 1 && row.cell(0).ends_with(':'))
}

/// What separates the neighbours, if all of a node's are in its second cell, as in `a<tab>b,c`.
fn list_separator(table: &Table) -> Option<char> {
    let nodes: HashSet<&str> = table.body.iter().map(|row| row.cell(0)).collect();
    [',', ';', ' '].into_iter().find(|&separator| {
        let parts =
            || table.column(1).filter(|cell| cell.contains(separator)).flat_map(|cell| neighbours(cell, separator));
        let is_known = |part: &&str| nodes.contains(part) || (!table.sample.is_complete && is_integer(part));
        table.width() == 2
            && nodes.len() == table.body.len()
            && !nodes.iter().any(|node| node.contains(separator))
            && parts().filter(is_known).count() * 3 > parts().count() * 2
    })
}

/// What the sample shows of a table with no header and more than two columns.
struct Widths<'a> {
    table: &'a Table<'a>,
    firsts: HashSet<&'a str>,
    /// The cells after each row's second.
    extras: Vec<&'a str>,
    /// The numbers of cells that rows fill.
    lengths: HashSet<usize>,
}

impl<'a> Widths<'a> {
    fn new(table: &'a Table<'a>) -> Self {
        Self {
            table,
            firsts: table.body.iter().map(|row| row.cell(0)).collect(),
            extras: table.body.iter().flat_map(|row| row.filled().skip(2)).collect(),
            lengths: table.body.iter().map(|row| row.filled().count()).collect(),
        }
    }

    fn verdict(&self) -> Option<GraphFormat> {
        let Self { table, firsts, extras, lengths } = self;
        let delimiter = table.layout.dialect.delimiter;
        let is_one_row_a_node = firsts.len() == table.body.len();
        let edge_lengths = lengths.iter().filter(|&&length| length > 1).count();
        let is_closed = table.body.iter().flat_map(Row::filled).all(|cell| firsts.contains(cell));
        let are_simple =
            table.body.iter().all(|row| row.filled().collect::<HashSet<_>>().len() == row.filled().count());
        if is_one_row_a_node
            && (is_closed && lengths.len() > 1 && (are_simple || edge_lengths > 1) || self.is_symmetric())
        {
            return Some(GraphFormat::AdjacencyList);
        }

        let has_integer_labels = table.is_all(0, is_integer) && table.is_all(1, is_integer);
        let is_figure = |cell: &&str| is_number(cell) || is_missing(cell) || is_date(cell) || cell.contains(':');
        if has_integer_labels && extras.iter().all(|cell| is_integer(cell)) {
            return match (edge_lengths, is_one_row_a_node) {
                (1, _) => Some(GraphFormat::EdgeList),
                (2, false) if lengths.iter().all(|length| (2..=4).contains(length)) => Some(GraphFormat::EdgeList),
                (3.., true) => Some(GraphFormat::AdjacencyList),
                _ => None,
            };
        }
        if extras.iter().all(is_figure) {
            return Some(GraphFormat::EdgeList);
        }

        let seconds = table.values(1);
        let are_labels = extras.iter().filter(|&cell| firsts.contains(cell) || seconds.contains(cell)).count();
        let is_ragged = table.body.iter().any(|row| row.is_multiple() && row.width != table.layout.usual_width);
        if edge_lengths > 1
            && is_one_row_a_node
            && (!table.sample.is_complete && edge_lengths > 2 || delimiter != b' ' && are_labels * 2 >= extras.len())
        {
            return Some(GraphFormat::AdjacencyList);
        }
        let is_categorical =
            table.values(2).len() * 2 <= table.column(2).count() || table.is_all(2, |cell| is_figure(&cell));
        let is_edge_list = match delimiter {
            // Prose, and labels with spaces, split into as many cells as they have words.
            b' ' => {
                let has_ends = table.overlap(0, 1) > 0.0 || table.overlap(0, 2) > 0.0 || table.overlap(1, 2) > 0.0;
                let is_quoted = table.body.iter().all(|row| row.raw.starts_with('"'));
                let is_confused = table.overlap(0, 1) > 0.0 && are_labels > 0 && !has_integer_labels;
                let has_codes =
                    table.body.len() >= 10 && table.is_all(2, |cell| cell.contains(|c: char| c.is_ascii_digit()));
                !is_ragged
                    && !is_confused
                    && (is_categorical || has_codes || has_ends || is_quoted || table.is_counter(0))
            }
            b',' => !is_ragged,
            _ => !is_ragged || edge_lengths < 3 || !is_one_row_a_node,
        };
        is_edge_list.then_some(GraphFormat::EdgeList)
    }

    /// Whether every neighbour's row lists the node back, which weights would not do.
    fn is_symmetric(&self) -> bool {
        let rows = &self.table.body;
        let links: HashSet<(&str, &str)> =
            rows.iter().flat_map(|row| row.filled().skip(1).map(|other| (row.cell(0), other))).collect();
        let mut testable =
            links.iter().filter(|(_, other)| self.table.sample.is_complete || self.firsts.contains(other));
        testable.clone().count() >= 4 && testable.all(|&(node, other)| node != other && links.contains(&(other, node)))
    }
}

pub(crate) fn read(
    text: &mut Text,
    table: &Table,
    options: &ReadOptions,
    summary: &mut ReadSummary,
) -> Result<Network> {
    let has_colons = has_colons(table);
    let separator = list_separator(table).or(has_colons.then_some(','));
    table.begin(text, &[], summary);
    let (mut nodes, mut links) = (Nodes::default(), Links::new(options));
    summary.skipped_lines += table.layout.for_each_row(text, |row, _| {
        let node = nodes.add(row.cell(0).strip_suffix(':').filter(|_| has_colons).unwrap_or(row.cell(0)))?;
        let mut link = |label| nodes.add(label).map(|other| links.push((node, other)));
        for cell in row.cells.iter().skip(1).filter(|cell| !cell.is_empty()) {
            match separator {
                Some(separator) => neighbours(cell, separator).try_for_each(&mut link)?,
                None => link(cell)?,
            }
        }
        Ok(())
    })?;
    Ok(Network::new(nodes.into_labels(), links))
}

fn neighbours(cell: &str, separator: char) -> impl Iterator<Item = &str> {
    // Split at spaces, the brackets of a list are in different cells.
    list_items(cell, separator).map(|item| item.trim_matches(['[', ']', '\''])).filter(|item| !item.is_empty())
}
