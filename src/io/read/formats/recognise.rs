//! Recognises a text's format, by its content before its name, and hands it to that format's reader.

use super::cytoscape_table::EdgeNames;
use super::edge_list::Loader;
use super::konect::Konect;
use super::{
    adjacency_list, adjacency_matrix, biogrid, edge_list, gml, matrix_market, metis, mitab, node_link, pajek, sif,
};
use crate::base::error::Result;
use crate::io::read::cells::names;
use crate::io::read::cells::names::{Naming, edge_naming};
use crate::io::read::network::links::Network;
use crate::io::read::options::{GraphFormat, ReadOptions, TableOptions};
use crate::io::read::rows::layout::EXACT_MARK;
use crate::io::read::rows::table::{Rows, Table, has_exact_mark};
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::foreign;
use crate::io::read::text::lines::is_padding;
use crate::io::read::text::stream::{Sample, Text};

pub(crate) fn read_network(
    text: &mut Text,
    options: &ReadOptions,
    loader: Loader,
    summary: &mut ReadSummary,
) -> Result<Network> {
    let start = text.start()?;
    let may_guess = options.format.is_none() && !start.starts_with(EXACT_MARK);
    if let Some(cause) = foreign::of_text(start).filter(|_| may_guess && !foreign::is_json(start)) {
        return Err(text.error(1, cause));
    }
    // The formats that announce themselves need no sample, and may be one endless line.
    if let Some(format) =
        options.format.or_else(|| announced(start).filter(|_| may_guess)).filter(|format| !format.is_table())
    {
        return read_document(text, format, options, summary);
    }
    let sample = text.sample(options.table.comment_marks())?;
    let konect = Konect::of(&sample).filter(|_| options.format.is_none_or(|format| format == GraphFormat::EdgeList));
    if may_guess && konect.is_none() {
        if let Some(cause) = foreign::of_graph(&sample.text, &sample.extension) {
            return Err(text.error(1, cause));
        }
        let TableOptions { delimiter, columns, header, .. } = &options.table;
        let is_table = delimiter.is_some() || columns.is_some() || header.is_some() || sample.is_sheet;
        if let Some(format) = shown_by_sample(&sample).filter(|_| !is_table) {
            return read_document(text, format, options, summary);
        }
    }
    match konect {
        Some(konect) => {
            let table =
                Rows::new(text, &sample, &options.table)?.into_table(text, options.table.header, &edge_naming)?;
            settle(GraphFormat::EdgeList, options, summary)?;
            konect.read(text, &table, options, loader, summary)
        }
        None => read_table(text, &sample, options, loader, summary),
    }
}

fn settle(format: GraphFormat, options: &ReadOptions, summary: &mut ReadSummary) -> Result<()> {
    summary.format = Some(format);
    options.check_for(format)
}

/// The format that a text's first words name. XML's reader tells GraphML from GEXF.
fn announced(start: &str) -> Option<GraphFormat> {
    let start = start.trim_start_matches(is_padding);
    let is_xml = ["<?xml", "<!--", "<!DOCTYPE", "<graphml", "<gexf"].iter().any(|opening| start.starts_with(opening))
        || (start.starts_with('<') && (start.contains("</") || start.contains("xmlns")) && !start.contains(">\t"));
    if is_xml {
        Some(if start.contains("<gexf") { GraphFormat::Gexf } else { GraphFormat::GraphMl })
    } else if foreign::is_json(start) {
        Some(GraphFormat::Json)
    } else if matrix_market::has_banner(start) {
        Some(GraphFormat::MatrixMarket)
    } else if pajek::is_start(start) {
        Some(GraphFormat::Pajek)
    } else {
        gml::is_start(start).then_some(GraphFormat::Gml)
    }
}

/// The formats whose first words may come after many comments, and those that are nothing but
/// numbers, which are told from an edge list by a first line of sizes that fit the rest.
fn shown_by_sample(sample: &Sample) -> Option<GraphFormat> {
    if pajek::is_start(&sample.text) {
        Some(GraphFormat::Pajek)
    } else if gml::is_start(&sample.text) {
        Some(GraphFormat::Gml)
    } else if metis::fits(sample) {
        Some(GraphFormat::Metis)
    } else {
        matrix_market::fits_without_banner(sample).then_some(GraphFormat::MatrixMarket)
    }
}

/// Reads any format that is not a table.
fn read_document(
    text: &mut Text,
    format: GraphFormat,
    options: &ReadOptions,
    summary: &mut ReadSummary,
) -> Result<Network> {
    settle(format, options, summary)?;
    match format {
        GraphFormat::MatrixMarket => matrix_market::read(text, options, summary),
        GraphFormat::Metis => metis::read(text, options),
        GraphFormat::Pajek => pajek::read(text, options, summary),
        GraphFormat::Gml => gml::read(text, options, summary),
        GraphFormat::Json => node_link::read(text, options, summary),
        #[cfg(feature = "xml")]
        _ => super::xml::read(text, options, summary),
        #[cfg(not(feature = "xml"))]
        _ => Err(text.error(None, "the file is XML, which needs the `xml` feature")),
    }
}

fn read_table(
    text: &mut Text,
    sample: &Sample,
    options: &ReadOptions,
    loader: Loader,
    summary: &mut ReadSummary,
) -> Result<Network> {
    let may_guess = options.format.is_none() && options.table.columns.is_none() && !has_exact_mark(sample);
    let is_asked = |format| options.format == Some(format);
    if let Some(rows) = (may_guess || is_asked(GraphFormat::Sif)).then(|| sif::rows(sample, options)).flatten() {
        let table = rows.into_table(text, Some(false), &edge_naming)?;
        settle(GraphFormat::Sif, options, summary)?;
        return sif::read(text, &table, options, summary);
    }
    let rows = Rows::new(text, sample, &options.table)?;
    let result = rows
        .uncommented()
        .chain(rows.first())
        .take(2)
        .find_map(|row| names::result_table(&names::squash_all(&row.cells)));
    if let Some(result) = result.filter(|_| may_guess) {
        return Err(text.error(1, format!("the file is {result}, not a network")));
    }
    let is_matrix = is_asked(GraphFormat::AdjacencyMatrix);
    // MITAB's many dashes would pass for a matrix's blanks.
    let may_be_matrix = may_guess && !rows.uncommented().take(2).any(mitab::is_row);
    if let Some(shape) =
        (may_be_matrix || is_matrix).then(|| adjacency_matrix::shape(&rows, options.table.header, is_matrix)).flatten()
    {
        settle(GraphFormat::AdjacencyMatrix, options, summary)?;
        return adjacency_matrix::read(text, &rows, shape, options, summary);
    }
    let is_headless = rows.first().is_some_and(|row| mitab::is_row(row) || biogrid::is_row(row));
    let naming = |names: &[String]| if mitab::are_names(names) { Naming::Certain } else { edge_naming(names) };
    let table = rows.into_table(text, options.table.header.or(is_headless.then_some(false)), &naming)?;
    let format = match options.format.or_else(|| database(&table)) {
        Some(format) => format,
        None if !may_guess => GraphFormat::EdgeList,
        None if options.min_score.is_none() && sif::extended_ends(&table.names()).is_some() => GraphFormat::Sif,
        None => adjacency_list::recognise(&table).map_err(|(line, cause)| text.error(line, cause))?,
    };
    settle(format, options, summary)?;
    let has_own_columns = options.table.columns.is_none();
    match (format, EdgeNames::find(&table)) {
        (GraphFormat::AdjacencyMatrix, _) => Err(text.error(None, "the file holds no rows")),
        (GraphFormat::AdjacencyList, _) => adjacency_list::read(text, &table, options, summary),
        (GraphFormat::Sif, _) => sif::read(text, &table, options, summary),
        (GraphFormat::Mitab, _) => mitab::read(text, &table, options, summary),
        (GraphFormat::BioGrid, _) if has_own_columns => biogrid::read(text, &table, options, summary),
        (GraphFormat::EdgeList, Some(names)) if has_own_columns => names.read(text, &table, options, summary),
        _ => edge_list::read(text, &table, None, options, loader, summary),
    }
}

/// The database that a table of edges comes from, if any.
fn database(table: &Table) -> Option<GraphFormat> {
    let (names, first) = (table.names(), table.body.first());
    if biogrid::is_header(&names) || !table.layout.has_header() && first.is_some_and(biogrid::is_row) {
        Some(GraphFormat::BioGrid)
    } else if edge_list::is_from_string(table) {
        Some(GraphFormat::String)
    } else {
        (mitab::has_header(table) || first.is_some_and(mitab::is_row)).then_some(GraphFormat::Mitab)
    }
}
