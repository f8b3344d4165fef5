//! Takes a file through every stage, to a graph.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::annotations::node_table::join_node_table;
use super::bytes::source::Source;
use super::bytes::unpack::{Wanted, unpack};
use super::cells::number::{UNSAVED, UNSAVED_CAUSE, is_error_value};
use super::formats::edge_list::Loader;
use super::formats::recognise::read_network;
use super::network::build::{adjust, build_graph};
use super::network::links::Network;
use super::network::relabel::relabel;
use super::options::{GraphFormat, LabelMatch, ReadOptions};
use super::plausibility::edges::{all_pairs, collapse};
use super::plausibility::labels::label_doubts;
use super::summary::ReadSummary;
use super::text::stream::Text;
use crate::base::error::{Error, Result};
use crate::base::message::{Hint, message};
use crate::graph::Graph;
use crate::io::ugr;

/// Reads a graph from a file, or from standard input if the path is `-`.
///
/// The [format](GraphFormat), compression, encoding and layout are worked out from the content.
/// A file that is malformed, cut short or truly ambiguous is an [`Error::Input`] that names the
/// line, the cause and any option that settles it. Show the summary to the user.
///
/// Takes time linear in the file's size, on every thread for an edge list, and about 20 bytes an
/// edge and 60 a node at its peak. A `.ugr` file is mapped into memory.
///
/// ```
/// let (graph, summary) = ungrow::read_graph("examples/data/karate.tsv", &Default::default())?;
/// assert_eq!((graph.node_count(), graph.edge_count()), (34, 78));
/// eprintln!("{summary}");
/// # Ok::<(), ungrow::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Io`](crate::Error::Io) if the file cannot be read, [`Error::Input`](crate::Error::Input) if it is
/// malformed or ambiguous, and [`Error::Parameter`](crate::Error::Parameter) if an option does not fit it.
pub fn read_graph(path: impl AsRef<Path>, options: &ReadOptions) -> Result<(Graph, ReadSummary)> {
    let path = path.as_ref();
    options.check()?;
    let source = Source::open(path, &options.control)?;
    if ugr::is_ugr(&source.magic) && path != Path::new("-") && path.is_file() {
        let file = File::open(path).map_err(|error| Error::io(&source.name, error))?;
        return options.control.install(|| indexed(ugr::open(&file, &source.name)?, &source.name, &[], options));
    }
    read(source, options, Loader::Parallel)
}

/// Like [`read_graph`], from a stream or from bytes in memory. `name` is for messages, and its
/// extension is a hint at the format.
///
/// ```
/// let file = "Source;Target;Weight\nash;elm;0,5\nelm;oak;2\n";
/// let (graph, summary) = ungrow::read_graph_from(file.as_bytes(), "trees.csv", &Default::default())?;
/// assert_eq!((graph.node_count(), summary.header), (3, Some(true)));
/// # Ok::<(), ungrow::Error>(())
/// ```
///
/// # Errors
///
/// As for [`read_graph`].
pub fn read_graph_from(reader: impl Read + Send, name: &str, options: &ReadOptions) -> Result<(Graph, ReadSummary)> {
    read_graph_with(reader, name, options, Loader::Parallel)
}

pub(crate) fn read_graph_with(
    reader: impl Read + Send,
    name: &str,
    options: &ReadOptions,
    loader: Loader,
) -> Result<(Graph, ReadSummary)> {
    options.check()?;
    read(Source::new(name, reader)?, options, loader)
}

fn read(source: Source, options: &ReadOptions, loader: Loader) -> Result<(Graph, ReadSummary)> {
    options.control.install(|| {
        let wanted = Wanted { sheet: options.table.sheet.as_deref(), is_network: true };
        let (content, node_table) = unpack(source, wanted, &mut |source| read_content(source, options, loader))?;
        let (mut network, mut summary) = match content {
            Content::Indexed(read) => return Ok(read),
            Content::Listed(network, summary) => (network, summary),
        };
        if let Some(source) = node_table {
            join_node_table(source, &mut network, options, &mut summary)?;
        }
        let graph = checked_graph(network, options, &mut summary)?;
        Ok((adjust(graph, options, &mut summary)?, summary.finish(options.table.strict)?))
    })
}

/// What an unpacked file holds.
enum Content {
    Indexed((Graph, ReadSummary)),
    Listed(Network, ReadSummary),
}

fn read_content(mut source: Source, options: &ReadOptions, loader: Loader) -> Result<Content> {
    if ugr::is_ugr(&source.magic) || options.format == Some(GraphFormat::Ugr) {
        let graph = ugr::from_bytes(&source.read_all()?, &source.name)?;
        return indexed(graph, &source.name, &source.packing, options).map(Content::Indexed);
    }
    let is_sheet = source.is_sheet;
    let mut text = Text::open(source, &options.table, &options.control)?;
    let mut summary = ReadSummary::default();
    let mut network = read_network(&mut text, options, loader, &mut summary)?;
    text.describe(&mut summary);
    if is_sheet {
        if network.labels.iter().any(|label| label == UNSAVED) {
            return Err(text.error(None, format!("a cell that should name a node {UNSAVED_CAUSE}")));
        }
        network.missing = network.labels.iter().filter(|label| is_error_value(label)).map(String::from).collect();
        let errors = network.missing.join(", ");
        summary
            .remarks
            .extend((!errors.is_empty()).then(|| format!("cells that show the error {errors} name no node").into()));
    }
    Ok(Content::Listed(network, summary))
}

/// Builds the graph, and notes whatever is implausible about it.
fn checked_graph(mut network: Network, options: &ReadOptions, summary: &mut ReadSummary) -> Result<Graph> {
    relabel(&mut network, options, summary).map_err(|cause| Error::input(&summary.file, None, cause))?;
    let Network { labels, links, has_sure_labels, expects_repeats, .. } = network;
    let graph = build_graph(labels, &links, options, summary)?;
    summary.remarks.extend(collapse(&graph, expects_repeats, options, summary));
    summary.remarks.extend(all_pairs(&graph, &links, options));
    if !has_sure_labels && options.labels != Some(LabelMatch::Exact) {
        summary.remarks.extend(label_doubts(&graph, options.labels == Some(LabelMatch::Folded)));
    }
    Ok(graph)
}

fn indexed(mut graph: Graph, name: &str, packing: &[String], options: &ReadOptions) -> Result<(Graph, ReadSummary)> {
    options.check_for(GraphFormat::Ugr)?;
    if let Some(format) = options.format.filter(|&format| format != GraphFormat::Ugr) {
        return Err(Error::input(name, None, format!("the file is an indexed graph, not {format}")));
    }
    if options.directed && !graph.is_directed() {
        return Err(Error::input(
            name,
            None,
            message!["the file holds no directions; index the network again with ", Hint::DIRECTED],
        ));
    }
    let mut summary = ReadSummary {
        file: name.into(),
        format: Some(GraphFormat::Ugr),
        packing: packing.to_vec(),
        directions_ignored: graph.is_directed() && !options.directed,
        arcs_in_order: (options.check_direction && !options.directed).then(|| graph.arcs_in_order()).flatten(),
        ..ReadSummary::default()
    };
    graph.arcs = graph.arcs.filter(|_| options.directed);
    Ok((adjust(graph, options, &mut summary)?, summary.finish(options.table.strict)?))
}
