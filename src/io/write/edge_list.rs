//! Edge lists.

use std::io::{self, Write};

use rand::RngExt;
use rand::seq::SliceRandom;
use rayon::prelude::*;

use super::{TableFormat, TableWriter};
use crate::base::random;
use crate::graph::{Graph, GraphBuilder, NodeId};
use crate::io::read::rows::header::is_total_word;
use crate::io::read::rows::layout::EXACT_MARK;
use crate::io::read::{ReadOptions, read_graph_from};

/// A line's labels: an edge, or a node with no edge given twice.
type Line = (NodeId, NodeId);

/// Writes an edge list: two tab-separated labels a line, and a lone label for a node with no edge.
/// A directed graph gives its arcs. It needs no buffering, and takes time linear in its size.
///
/// Any labels read back unchanged: they are quoted as [`TableFormat::Tsv`] says, and if the first
/// lines could be taken for something else, such as a header, a comment line above them says so.
///
/// ```
/// let graph = ungrow::Graph::from_edges(3, [(0, 1)])?;
/// let mut text = Vec::new();
/// ungrow::io::write_edge_list(&graph, &mut text)?;
/// assert_eq!(text, b"0\t1\n2\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `output` fails.
pub fn write_edge_list(graph: &Graph, output: impl Write) -> io::Result<()> {
    write_lines(graph, lines(graph), output)
}

/// Like [`write_edge_list`], with the lines in a random order, and the two ends of each too unless
/// the graph is directed: so the file tells nothing of the order of the nodes. Takes 8 bytes an edge.
///
/// # Errors
///
/// If `output` fails.
pub fn write_shuffled_edge_list(graph: &Graph, seed: u64, output: impl Write) -> io::Result<()> {
    let mut random = random::stream(seed, "edge list order");
    let mut shuffled = Vec::with_capacity(graph.edge_count());
    shuffled.extend(lines(graph).map(|(u, v)| if graph.is_directed() || random.random() { (u, v) } else { (v, u) }));
    shuffled.shuffle(&mut random);
    write_lines(graph, shuffled.into_iter(), output)
}

/// Writes the edges as a table with the header `source`, `target`, which Gephi, Cytoscape and
/// spreadsheets import. A node with no edge has an empty target.
///
/// ```
/// let graph = ungrow::Graph::from_labelled_edges([("=1+1", "b")])?;
/// let mut text = Vec::new();
/// ungrow::io::write_edge_table(&graph, ungrow::io::TableFormat::Csv, &mut text)?;
/// assert_eq!(text, b"source,target\n\"'=1+1\",b\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `output` fails.
pub fn write_edge_table(graph: &Graph, format: TableFormat, output: impl Write) -> io::Result<()> {
    let mut table = TableWriter::new(output, format);
    table.row(&["source", "target"])?;
    for (u, v) in lines(graph) {
        // A row that starts with a quote is never taken for a header, a total or a footnote.
        let source = graph.label(u);
        let is_plain =
            source.starts_with(char::is_alphanumeric) && !source.contains([' ', '|']) && !is_total_word(source);
        if is_plain && source != "source" {
            table.text(source)
        } else {
            table.quoted(source)
        };
        // Between tabs, a bare space may be taken to separate cells too.
        let target = if u == v { "" } else { graph.label(v) };
        if format == TableFormat::Tsv && target.contains(' ') {
            table.quoted(target)
        } else {
            table.text(target)
        };
        table.end_row()?;
    }
    table.finish()
}

fn lines(graph: &Graph) -> impl Iterator<Item = Line> {
    graph.links().chain(graph.nodes().filter(|&node| graph.degree(node) == 0).map(|node| (node, node)))
}

fn write_lines(graph: &Graph, mut lines: impl Iterator<Item = Line>, mut output: impl Write) -> io::Result<()> {
    const PIECE: usize = 1 << 14;
    let cells = Cells::new(graph);
    let mut round: Vec<Line> = lines.by_ref().take(PIECE).collect();
    if !round.is_empty() && needs_mark(graph, &round, &cells.render(&round)) {
        writeln!(output, "{EXACT_MARK}")?;
    }
    while !round.is_empty() {
        let pieces: Vec<Vec<u8>> = round.par_chunks(PIECE).map(|lines| cells.render(lines)).collect();
        pieces.iter().try_for_each(|piece| output.write_all(piece))?;
        round = lines.by_ref().take(16 * PIECE).collect();
    }
    output.flush()
}

/// Whether the reader, left to guess, would misread the list. It guesses from the first lines, so
/// those are put to it; after them, only a lone label that is not one word can mislead it.
fn needs_mark(graph: &Graph, first_lines: &[Line], text: &[u8]) -> bool {
    let is_word = |node: NodeId| !graph.label(node).contains([' ', ',', ';', '`']);
    if !graph.nodes().all(|node| graph.degree(node) > 0 || is_word(node)) {
        return true;
    }
    let mut meant = GraphBuilder::new();
    let added = first_lines.iter().try_for_each(|&(u, v)| meant.add_edge(graph.label(u), graph.label(v)));
    let read = read_graph_from(text, "", &ReadOptions::default());
    added.is_err() || !read.is_ok_and(|(read, _)| read.fingerprint() == meant.build().fingerprint())
}

/// Each label as it is written, so that it is quoted once and not once for each edge.
struct Cells {
    offsets: Vec<usize>,
    text: Vec<u8>,
}

impl Cells {
    fn new(graph: &Graph) -> Self {
        let (mut offsets, mut text) = (vec![0], Vec::new());
        for label in graph.labels.iter() {
            TableFormat::Tsv.push(label, &mut text);
            offsets.push(text.len());
        }
        Self { offsets, text }
    }

    fn render(&self, lines: &[Line]) -> Vec<u8> {
        let cell = |node: NodeId| &self.text[self.offsets[node as usize]..self.offsets[node as usize + 1]];
        // Finding all the cells first lets their cache misses overlap.
        let cells: Vec<_> = lines.iter().map(|&(u, v)| (cell(u), (u != v).then(|| cell(v)))).collect();
        let mut text = Vec::with_capacity(16 * lines.len());
        for (source, target) in cells {
            text.extend_from_slice(source);
            if let Some(target) = target {
                text.push(b'\t');
                text.extend_from_slice(target);
            }
            text.push(b'\n');
        }
        text
    }
}
