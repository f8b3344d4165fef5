//! What GraphML and GEXF share.

use std::fmt::{self, Display, Write};
use std::io;

use super::attributes::Arrival;
use crate::graph::Graph;

pub(super) fn edge_kind(graph: &Graph) -> &'static str {
    if graph.is_directed() { "directed" } else { "undirected" }
}

/// Refuses a label that XML cannot hold, whether of a node or of an anchor.
pub(super) fn check_labels(graph: &Graph, arrivals: &[Option<Arrival>], format: &str) -> io::Result<()> {
    let anchors = arrivals.iter().flatten().filter_map(|arrival| arrival.anchor);
    let Some(label) = graph.labels.iter().chain(anchors).find(|label| label.contains(is_forbidden)) else {
        return Ok(());
    };
    let cause = format!("the label {label:?} has a control character that {format} cannot hold; write an edge list");
    Err(io::Error::new(io::ErrorKind::InvalidData, cause))
}

/// XML 1.0 has no way to write these, even as references.
fn is_forbidden(c: char) -> bool {
    matches!(c, '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}')
}

/// Text for an attribute or an element. Tabs and line ends are references, or parsers would make them spaces.
pub(super) struct Escaped<'a>(pub(super) &'a str);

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
