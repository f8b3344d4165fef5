//! Cytoscape's simple interaction format: `node relation neighbour neighbour...`, or a node alone. Tabs
//! separate the names if the file has any, and otherwise spaces do.
//!
//! Pathway Commons extends it with a header, columns about each edge, and a table of the nodes below.

use crate::base::error::Result;
use crate::base::message::{Hint, message};
use crate::io::read::cells::names;
use crate::io::read::cells::names::{Naming, edge_naming};
use crate::io::read::cells::number::is_number;
use crate::io::read::network::links::{Links, Network, Nodes};
use crate::io::read::options::{GraphFormat, ReadOptions};
use crate::io::read::phrases::shown;
use crate::io::read::rows::split::Dialect;
use crate::io::read::rows::table::{Rows, Table};
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::lines::lines;
use crate::io::read::text::stream::{Sample, Text};

const RELATIONS: [&str; 14] =
    ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "ppi", "->", "--", "-", "<->", "interacts with"];

/// The rows as SIF's own rule splits them, if the file is plain SIF by its name, the options or its relations.
pub(crate) fn rows<'a>(sample: &'a Sample, options: &ReadOptions) -> Option<Rows<'a>> {
    let has_tabs =
        sample.is_sheet || lines(&sample.text).any(|line| !line.starts_with('#') && line.trim().contains('\t'));
    let delimiter = options.table.delimiter.map_or(if has_tabs { b'\t' } else { b' ' }, |asked| asked as u8);
    let rows = Rows::in_dialect(sample, Dialect::new(delimiter, !options.table.no_quotes), &options.table);
    let edges: Vec<Vec<&str>> =
        rows.uncommented().filter(|row| row.is_multiple()).map(|row| row.filled().collect()).collect();
    let (first, others) = edges.split_first()?;
    let is_named = options.format == Some(GraphFormat::Sif) || sample.extension == "sif";
    let may_have_header = options.table.header.unwrap_or_else(|| {
        edge_naming(&names::squash_all(first)) > Naming::Unknown
            && !RELATIONS.contains(&first[1])
            && others.iter().all(|cells| cells[1] != first[1])
    });
    let is_sif = if is_named { edges.iter().any(|cells| cells.len() > 2) } else { has_known_relations(&edges) };
    (is_sif && !may_have_header).then_some(rows)
}

fn has_known_relations(edges: &[Vec<&str>]) -> bool {
    // A dash may as well be a blank, and a number after the target a weight.
    let is_edge = |cells: &Vec<&str>| {
        let is_plain = is_number(cells[0]) || !cells.iter().skip(3).any(|cell| is_number(cell) || *cell == ".");
        cells.len() > 2 && RELATIONS.contains(&cells[1]) && (cells[1] != "-" || cells.len() == 3) && is_plain
    };
    edges.iter().all(is_edge)
}

/// Whether the second column of a table with no header is a few kinds of relation, that are never nodes.
pub(crate) fn has_relations(table: &Table) -> bool {
    let relations = table.values(1);
    let others = || table.body.iter().flat_map(|row| row.filled().take(1).chain(row.filled().skip(2)));
    let are_known = relations.iter().all(|relation| RELATIONS.contains(relation));
    let are_few = relations.len() * 2 <= table.column(1).count()
        && !relations.iter().any(|relation| is_number(relation))
        && table.overlap(0, 2) > 0.0
        // A weight after the target would be taken for another target.
        && (table.is_all(0, is_number) || !table.body.iter().any(|row| row.filled().skip(3).any(is_number)));
    // N-Triples end with a point.
    let has_weights = !table.is_all(0, is_number) && table.is_all(3, |cell| is_number(cell) || cell == ".");
    // Further targets come in varying numbers. A column that every row fills is something else.
    let has_attributes =
        table.body.len() > 3 && table.column(table.width().max(4) - 1).count() == table.column(1).count();
    (are_known || are_few)
        && !has_weights
        && !has_attributes
        && !table.body.iter().any(|row| row.cells.len() == 2)
        && !others().any(|cell| relations.contains(cell))
}

pub(crate) fn is_extended(names: &[String]) -> bool {
    names.starts_with(&["participanta", "interactiontype", "participantb"].map(String::from))
}

pub(crate) fn read(
    text: &mut Text,
    table: &Table,
    options: &ReadOptions,
    summary: &mut ReadSummary,
) -> Result<Network> {
    let is_extended = is_extended(&table.names());
    table.begin(text, if is_extended { &[0, 2] } else { &[] }, summary);
    let (mut nodes, mut links) = (Nodes::default(), Links::new(options));
    let (mut is_among_nodes, mut doubt) = (false, None);
    summary.skipped_lines += table.layout.for_each_row(text, |row, _| {
        if is_extended && row.cell(0).eq_ignore_ascii_case("participant") {
            is_among_nodes = true;
            return Ok(());
        }
        let mut names = row.filled().take(if is_extended { 3 } else { usize::MAX });
        let label = names.next().unwrap_or("");
        let node = nodes.add(label)?;
        if is_among_nodes || names.next().is_none() {
            let is_sentence =
                label.split(' ').nth(1).is_some_and(|word| RELATIONS.contains(&word)) || label.split(' ').count() > 3;
            doubt = doubt.take().or_else(|| (is_sentence && !is_among_nodes).then(|| (row.line, shown(label))));
            return Ok(());
        }
        let mut targets = names.peekable();
        if targets.peek().is_none() {
            let cause = "the row has a relation and no target: the file is cut short, or is not SIF (";
            return Err(message![cause, Hint::FORMAT, ")"]);
        }
        Ok(targets.try_for_each(|target| nodes.add(target).map(|other| links.push((node, other))))?)
    })?;
    if let Some((line, label)) = doubt.filter(|_| !table.layout.is_asked) {
        let doubt = format!("line {line} ({label}) is read as one node, since the file has tabs; ");
        summary.note(message![
            doubt,
            Hint::DELIMITER.word("space"),
            " splits at spaces too, and \"# \" starts a comment"
        ]);
    }
    links.has_weights = is_extended;
    // Two nodes may have a row for each kind of relation.
    Ok(Network { expects_repeats: true, ..Network::new(nodes.into_labels(), links) })
}
