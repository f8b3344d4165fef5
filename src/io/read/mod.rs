//! Reads graphs, and tables about their nodes.
//!
//! `stream` turns a file into text. `formats` recognises the formats that announce themselves and
//! reads them; the rest are tables, whose layout `table` works out from the first lines and whose
//! rows `edges` or `nodes` reads.

mod edges;
mod formats;
mod limits;
mod network;
mod nodes;
mod options;
mod refusal;
mod stream;
mod summary;
pub(crate) mod table;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub(crate) use edges::Loader;
#[cfg(any(test, feature = "internals"))]
pub(crate) use nodes::read_every_way;
pub use nodes::{read_groups, read_nodes, read_pairs, read_times, read_times_from};
pub use options::{DateOrder, GraphFormat, ReadOptions, TableOptions};
use stream::{Source, Text};
pub use summary::ReadSummary;

use super::ugr;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::message::{Hint, message};
use crate::graph::Graph;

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
    let read_unpacked = |mut source: Source<'_>| {
        if ugr::is_ugr(&source.magic) || options.format == Some(GraphFormat::Ugr) {
            return indexed(
                ugr::from_bytes(&source.read_all()?, &source.name)?,
                &source.name,
                &source.packing,
                options,
            );
        }
        let mut text = open_text(source, &options.table, &options.control)?;
        let mut summary = ReadSummary::default();
        let network = formats::read(&mut text, options, loader, &mut summary)?;
        text.describe(&mut summary);
        drop(text);
        let graph = network.into_graph(options, &mut summary)?;
        Ok((network::adjust(graph, options, &mut summary)?, summary))
    };
    options.control.install(|| source.unpack(options.table.sheet.as_deref(), &mut { read_unpacked }))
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
        ..ReadSummary::default()
    };
    graph.arcs = graph.arcs.filter(|_| options.directed);
    Ok((network::adjust(graph, options, &mut summary)?, summary))
}

/// The text of a source that is meant to be data.
fn open_text<'a>(source: Source<'a>, options: &TableOptions, control: &Control) -> Result<Text<'a>> {
    if let Some(cause) = refusal::of_bytes(&source.magic) {
        return Err(Error::input(&source.name, None, cause));
    }
    let has_controls = refusal::is_binary(&source.magic) && options.delimiter.is_none_or(|c| c >= '\t');
    let mut text = Text::new(source, options.encoding.as_deref(), control)?;
    // UTF-16 is full of zeros, so it is judged once decoded.
    let is_utf16 = text.is_utf16();
    match text.start() {
        Ok("") => Err(text.error(None, "the file is empty")),
        Ok(start) if !has_controls || !refusal::is_binary(start.as_bytes()) => Ok(text),
        Err(error @ (Error::Cancelled | Error::Io { .. })) => Err(error),
        Err(error) if !has_controls || is_utf16 => Err(error),
        _ => Err(text.error(None, refusal::BINARY)),
    }
}

/// The name for messages and the bytes of a file or of `-`, as they are stored.
pub(crate) fn read_bytes(path: &Path) -> Result<(String, Vec<u8>)> {
    let mut source = Source::open(path, &Control::new())?;
    let bytes = source.read_all()?;
    Ok((source.name, bytes))
}

/// The whole text of a stream, unpacked and decoded.
pub(crate) fn read_text(reader: impl Read + Send, name: &str, options: &TableOptions) -> Result<String> {
    let mut decode = |source: Source<'_>| Text::new(source, options.encoding.as_deref(), &Control::new())?.rest();
    Source::new(name, reader)?.unpack(options.sheet.as_deref(), &mut decode)
}
