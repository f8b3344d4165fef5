//! The simple interaction format (SIF) of Cytoscape: `node relation node` on each line, or a lone node.

use std::io::{self, BufWriter, Write};

use crate::graph::Graph;
use crate::io::read::text::lines::is_padding;

/// A label that SIF cannot hold is an error, before anything is written.
pub(in crate::io) fn write(graph: &Graph, output: impl Write) -> io::Result<()> {
    if let Some((label, fault)) = graph.labels.iter().find_map(|label| Some((label, fault(label, graph)?))) {
        let cause = format!("SIF cannot hold the label {label:?}, which {fault}; write GraphML or an edge list");
        return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
    }
    // Any word may name a relation. Cytoscape's manual has `pp` for the commonest, which has no direction.
    let relation = if graph.is_directed() { "->" } else { "pp" };
    let mut output = BufWriter::with_capacity(1 << 16, output);
    for (u, v) in graph.links() {
        writeln!(output, "{}\t{relation}\t{}", graph.label(u), graph.label(v))?;
    }
    for node in graph.nodes().filter(|&node| graph.degree(node) == 0) {
        writeln!(output, "{}", graph.label(node))?;
    }
    output.flush()
}

/// Why a label would not read back. SIF has no quotes and no escapes.
fn fault(label: &str, graph: &Graph) -> Option<&'static str> {
    if label.contains(char::is_control) {
        Some("has a tab, a line break or another control character")
    } else if label.starts_with(is_padding) || label.ends_with(is_padding) {
        Some("starts or ends with a blank")
    } else if label.starts_with(['"', '#', '%']) {
        Some("starts as a quotation or a comment does")
    } else if graph.edge_count() == 0 && label.contains([' ', ',', ';']) {
        Some("would be split, as a network with no edges has no tab to show where labels end")
    } else {
        None
    }
}
