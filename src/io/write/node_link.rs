//! The node-link JSON of networkx.

use std::io::{self, BufWriter, Write};

use serde_json::json;

use super::attributes::{Arrival, arrivals};
use crate::analysis::Snapshot;
use crate::graph::Graph;
use crate::history::History;

/// Writes a snapshot as JSON in the node-link form of networkx, with each node's arrival and anchor.
///
/// # Errors
///
/// If `output` fails.
pub fn write_node_link(snapshot: &Snapshot, output: impl Write) -> io::Result<()> {
    write(&snapshot.graph, Some(&snapshot.history), output)
}

pub(in crate::io) fn write(graph: &Graph, history: Option<&History>, output: impl Write) -> io::Result<()> {
    let mut output = BufWriter::with_capacity(1 << 16, output);
    let separator = |index: usize| if index == 0 { "\n" } else { ",\n" };
    write!(output, r#"{{"directed":{},"multigraph":false,"graph":{{}},"nodes":["#, graph.is_directed())?;
    for (index, (label, arrival)) in graph.labels.iter().zip(arrivals(graph, history)).enumerate() {
        let node = match arrival {
            Some(Arrival { time, anchor }) => json!({ "id": label, "arrival": time, "anchor": anchor }),
            None => json!({ "id": label }),
        };
        write!(output, "{}{node}", separator(index))?;
    }
    write!(output, "\n],\"edges\":[")?;
    for (index, (u, v)) in graph.links().enumerate() {
        write!(output, "{}{}", separator(index), json!({ "source": graph.label(u), "target": graph.label(v) }))?;
    }
    writeln!(output, "\n]}}")?;
    output.flush()
}
