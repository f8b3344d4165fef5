//! GraphML, for Cytoscape and Gephi.

use std::io::{self, BufWriter, Write};

use super::attributes::{Arrival, arrivals};
use super::xml::{Escaped, check_labels, edge_kind};
use crate::graph::Graph;
use crate::history::History;

/// Writes GraphML. With a history, which may be of a later and larger graph, each node that it
/// names gets the attributes `arrival` and `anchor`. Takes time linear in the size of both.
///
/// A node's label is its id, and also its `label` (which Gephi shows) and `name` (which Cytoscape does).
///
/// ```
/// let graph = ungrow::Graph::from_labelled_edges([("a", "b"), ("b", "R&D")])?;
/// let history = ungrow::reverse(&graph, &Default::default())?;
/// let mut xml = Vec::new();
/// ungrow::io::write_graphml(&graph, Some(&history), &mut xml)?;
/// assert!(String::from_utf8(xml)?.contains(r#"<edge source="b" target="R&amp;D"/>"#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `output` fails; or, before anything is written, if a label has a control character that XML cannot
/// hold.
pub fn write_graphml(graph: &Graph, history: Option<&History>, output: impl Write) -> io::Result<()> {
    let arrivals = arrivals(graph, history);
    check_labels(graph, &arrivals, "GraphML")?;

    let mut output = BufWriter::with_capacity(1 << 16, output);
    writeln!(output, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(output, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    let keys = [("label", "string"), ("name", "string"), ("arrival", "int"), ("anchor", "string")];
    for (key, kind) in &keys[..if history.is_some() { 4 } else { 2 }] {
        writeln!(output, r#"  <key id="{key}" for="node" attr.name="{key}" attr.type="{kind}"/>"#)?;
    }
    writeln!(output, r#"  <graph edgedefault="{}">"#, edge_kind(graph))?;
    for (label, arrival) in graph.labels.iter().map(Escaped).zip(arrivals) {
        write!(output, r#"    <node id="{label}"><data key="label">{label}</data><data key="name">{label}</data>"#)?;
        if let Some(Arrival { time, anchor }) = arrival {
            write!(output, r#"<data key="arrival">{time}</data>"#)?;
            if let Some(anchor) = anchor {
                write!(output, r#"<data key="anchor">{}</data>"#, Escaped(anchor))?;
            }
        }
        writeln!(output, "</node>")?;
    }
    for (u, v) in graph.links() {
        writeln!(output, r#"    <edge source="{}" target="{}"/>"#, Escaped(graph.label(u)), Escaped(graph.label(v)))?;
    }
    writeln!(output, "  </graph>\n</graphml>")?;
    output.flush()
}
