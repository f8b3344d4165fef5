//! GraphML, for Cytoscape and Gephi.

use std::fmt::{self, Display, Write as _};
use std::io::{self, BufWriter, Write};

use crate::graph::Graph;
use crate::history::History;

/// Writes GraphML. With a history, which may be of a later and larger graph, each node that it
/// names gets the attributes `arrival` and `anchor`. Takes time linear in the size of both.
///
/// A node's label is its id, and also its `label` (which Gephi shows) and `name` (which Cytoscape
/// does). A label with a control character that XML cannot hold is an error, before anything is written.
///
/// ```
/// let graph = ungrow::Graph::from_labelled_edges([("a", "b"), ("b", "R&D")])?;
/// let history = ungrow::reverse(&graph, &Default::default())?;
/// let mut xml = Vec::new();
/// ungrow::write_graphml(&graph, Some(&history), &mut xml)?;
/// assert!(String::from_utf8(xml)?.contains(r#"<edge source="b" target="R&amp;D"/>"#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_graphml(graph: &Graph, history: Option<&History>, output: impl Write) -> io::Result<()> {
    let mut origins = vec![None; graph.node_count()];
    if let Some(history) = history {
        let nodes = graph.labels.index();
        for step in history.steps() {
            if let Some(&node) = nodes.get(history.label(step.node)) {
                origins[node as usize] = Some((step.arrival, step.anchor.map(|anchor| history.label(anchor))));
            }
        }
    }
    let anchors = origins.iter().flatten().filter_map(|&(_, anchor)| anchor);
    if let Some(label) = graph.labels.iter().chain(anchors).find(|label| label.contains(is_forbidden)) {
        let cause = format!("the label {label:?} has a control character that GraphML cannot hold; write an edge list");
        return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
    }

    let mut output = BufWriter::with_capacity(1 << 16, output);
    writeln!(output, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(output, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    let keys = [("label", "string"), ("name", "string"), ("arrival", "int"), ("anchor", "string")];
    for (key, kind) in &keys[..if history.is_some() { 4 } else { 2 }] {
        writeln!(output, r#"  <key id="{key}" for="node" attr.name="{key}" attr.type="{kind}"/>"#)?;
    }
    writeln!(output, r#"  <graph edgedefault="{}">"#, if graph.is_directed() { "directed" } else { "undirected" })?;
    for (label, origin) in graph.labels.iter().map(Escaped).zip(origins) {
        write!(output, r#"    <node id="{label}"><data key="label">{label}</data><data key="name">{label}</data>"#)?;
        if let Some((arrival, anchor)) = origin {
            write!(output, r#"<data key="arrival">{arrival}</data>"#)?;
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

/// XML 1.0 has no way to write these, even as references.
fn is_forbidden(c: char) -> bool {
    matches!(c, '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}')
}

/// Text for an attribute or an element. Tabs and line ends are references, or parsers would make them spaces.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => formatter.write_str("&amp;"),
            '<' => formatter.write_str("&lt;"),
            '>' => formatter.write_str("&gt;"),
            '"' => formatter.write_str("&quot;"),
            '\t' | '\n' | '\r' | '\u{85}' | '\u{2028}' => write!(formatter, "&#{};", u32::from(c)),
            _ => formatter.write_char(c),
        })
    }
}
