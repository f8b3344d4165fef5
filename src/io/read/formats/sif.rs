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

/// The columns of the two ends, if these are the [squashed](names::squash) names of the extended form.
pub(crate) fn extended_ends(names: &[String]) -> Option<[usize; 2]> {
    names::first_named(names, "interactiontype").and(names::a_and_b(names, "participant"))
}

pub(crate) fn read(
    text: &mut Text,
    table: &Table,
    options: &ReadOptions,
    summary: &mut ReadSummary,
) -> Result<Network> {
    let (mut nodes, mut links) = (Nodes::default(), Links::new(options));
    match extended_ends(&table.names()) {
        Some(ends) => read_extended(text, table, ends, &mut nodes, &mut links, summary)?,
        None => read_plain(text, table, &mut nodes, &mut links, summary)?,
    }
    // Two nodes may have a row for each kind of relation.
    Ok(Network { expects_repeats: true, ..Network::new(nodes.into_labels(), links) })
}

fn read_plain(
    text: &mut Text,
    table: &Table,
    nodes: &mut Nodes,
    links: &mut Links,
    summary: &mut ReadSummary,
) -> Result<()> {
    table.begin(text, &[], summary);
    let mut doubt = None;
    summary.skipped_lines += table.layout.for_each_row(text, |row, _| {
        let names: Vec<&str> = row.filled().collect();
        match names[..] {
            [source, _, ref targets @ ..] if !targets.is_empty() => {
                let source = nodes.add(source)?;
                targets.iter().try_for_each(|target| nodes.add(target).map(|target| links.push((source, target))))?;
            }
            [label] => {
                nodes.add(label)?;
                let has_relation = label.split(' ').nth(1).is_some_and(|word| RELATIONS.contains(&word));
                if doubt.is_none() && (has_relation || label.split(' ').count() > 3) {
                    doubt = Some(format!(
                        "line {} ({}) is read as one node, since the file has tabs; ",
                        row.line,
                        shown(label)
                    ));
                }
            }
            _ => {
                let cause = "the row has a relation and no target: the file is cut short, or is not SIF (";
                return Err(message![cause, Hint::FORMAT, ")"]);
            }
        }
        Ok(())
    })?;
    if let Some(doubt) = doubt.filter(|_| !table.layout.is_asked) {
        summary.note(message![
            doubt,
            Hint::DELIMITER.word("space"),
            " splits at spaces too, and \"# \" starts a comment"
        ]);
    }
    Ok(())
}

fn read_extended(
    text: &mut Text,
    table: &Table,
    ends: [usize; 2],
    nodes: &mut Nodes,
    links: &mut Links,
    summary: &mut ReadSummary,
) -> Result<()> {
    table.begin(text, &ends, summary);
    links.has_weights = true;
    // The column of labels, once the table of nodes has started.
    let mut participants = None;
    summary.skipped_lines += table.layout.for_each_row(text, |row, _| {
        if let Some(column) = participants {
            nodes.add(row.cell(column))?;
        } else if let Some(column) = row.cells.iter().position(|cell| cell.eq_ignore_ascii_case("participant")) {
            participants = Some(column);
        } else {
            links.push((nodes.add(row.cell(ends[0]))?, nodes.add(row.cell(ends[1]))?));
        }
        Ok(())
    })?;
    Ok(())
}
