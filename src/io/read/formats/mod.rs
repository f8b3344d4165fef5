//! Recognises a text's format, by its content before its name, and hands it to that format's reader.

mod adjacency_list;
mod adjacency_matrix;
mod declared;
mod gml;
mod matrix_market;
mod metis;
mod numbered;
mod pajek;
#[cfg(feature = "xml")]
mod xml;

pub(super) use declared::distinct_labels;

use super::edges::{self, Loader};
use super::network::Network;
use super::stream::{Sample, Text};
use super::table::{Rows, STRICT_MARK};
use super::{GraphFormat, ReadOptions, ReadSummary, refusal};
use crate::base::error::Result;

pub(super) fn read(
    text: &mut Text,
    options: &ReadOptions,
    loader: Loader,
    summary: &mut ReadSummary,
) -> Result<Network> {
    let table = &options.table;
    let is_said_to_be_table = table.delimiter.is_some() || table.columns.is_some() || table.header.is_some();
    let start = text.start()?;
    let may_guess = options.format.is_none() && !start.starts_with(STRICT_MARK);
    let mut format = options.format;
    if may_guess {
        if let Some(cause) = refusal::of_text(start) {
            return Err(text.error(1, cause));
        }
        format = announced(start);
    }
    // The formats that announce themselves need no sample, and may be one endless line.
    if !format.is_some_and(|format| matches!(format, GraphFormat::Gml | GraphFormat::GraphMl | GraphFormat::Gexf)) {
        let sample = text.sample()?;
        if may_guess && format.is_none() {
            if let Some(cause) = refusal::of_graph(&sample.text, &sample.extension) {
                return Err(text.error(1, cause));
            }
            format = numbered_format(&sample).filter(|_| !is_said_to_be_table && !sample.is_sheet);
        }
        if !matches!(format, Some(GraphFormat::MatrixMarket | GraphFormat::Metis | GraphFormat::Pajek)) {
            return read_table(text, &sample, options, loader, summary);
        }
    }
    let format = format.expect("anything unrecognised is a table");
    options.check_for(format)?;
    summary.format = Some(format);
    match format {
        GraphFormat::MatrixMarket => matrix_market::read(text, options, summary),
        GraphFormat::Metis => metis::read(text, options),
        GraphFormat::Pajek => pajek::read(text, options, summary),
        GraphFormat::Gml => gml::read(text, options, summary),
        #[cfg(feature = "xml")]
        _ => xml::read(text, options, summary),
        #[cfg(not(feature = "xml"))]
        _ => Err(text.error(None, "the file is XML, which needs the `xml` feature")),
    }
}

/// The format that a text's first words name. XML's reader tells GraphML from GEXF.
fn announced(start: &str) -> Option<GraphFormat> {
    let start = start.trim_start_matches(super::table::is_padding);
    let is_xml = ["<?xml", "<!--", "<!DOCTYPE", "<graphml", "<gexf"].iter().any(|opening| start.starts_with(opening))
        || (start.starts_with('<') && (start.contains("</") || start.contains("xmlns")) && !start.contains(">\t"));
    if is_xml {
        Some(if start.contains("<gexf") { GraphFormat::Gexf } else { GraphFormat::GraphMl })
    } else if matrix_market::has_banner(start) {
        Some(GraphFormat::MatrixMarket)
    } else if pajek::is_start(start) {
        Some(GraphFormat::Pajek)
    } else {
        gml::is_start(start).then_some(GraphFormat::Gml)
    }
}

/// The formats that are nothing but numbers, told from an edge list by a first line of sizes that fit the rest.
fn numbered_format(sample: &Sample) -> Option<GraphFormat> {
    if metis::fits(sample) {
        Some(GraphFormat::Metis)
    } else {
        matrix_market::fits_without_banner(sample).then_some(GraphFormat::MatrixMarket)
    }
}

fn read_table(
    text: &mut Text,
    sample: &Sample,
    options: &ReadOptions,
    loader: Loader,
    summary: &mut ReadSummary,
) -> Result<Network> {
    let rows = Rows::new(text, sample, &options.table)?;
    let may_guess = options.format.is_none() && options.table.columns.is_none() && !rows.layout().is_strict;
    let is_asked = options.format == Some(GraphFormat::AdjacencyMatrix);
    if (may_guess || is_asked)
        && let Some(shape) = adjacency_matrix::shape(&rows, options.table.header, is_asked)
    {
        options.check_for(GraphFormat::AdjacencyMatrix)?;
        summary.format = Some(GraphFormat::AdjacencyMatrix);
        return adjacency_matrix::read(text, &rows, shape, options, summary);
    }
    let is_mitab = rows.uncommented().next().is_some_and(|row| row.line == 1 && edges::is_headless_mitab(row));
    let table = rows.into_table(text, options.table.header.or(is_mitab.then_some(false)), &edges::naming)?;
    let format = match (options.format, edges::recognise(&table)) {
        (Some(format), _) => format,
        (None, GraphFormat::EdgeList) if may_guess => {
            adjacency_list::recognise(&table).map_err(|(line, cause)| text.error(line, cause))?
        }
        (None, format) => format,
    };
    options.check_for(format)?;
    summary.format = Some(format);
    match format {
        GraphFormat::AdjacencyMatrix => Err(text.error(None, "the file holds no rows")),
        GraphFormat::AdjacencyList | GraphFormat::Sif => adjacency_list::read(text, &table, format, options, summary),
        _ => edges::read(text, &table, format, options, loader, summary),
    }
}
