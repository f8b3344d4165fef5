//! The node-link JSON of networkx.

use std::io::{self, Write};

use serde_json::json;

use crate::analysis::Snapshot;

/// Writes a snapshot as JSON in the node-link form of networkx, with each node's arrival and anchor.
pub fn write_node_link(Snapshot { graph, history }: &Snapshot, mut output: impl Write) -> io::Result<()> {
    let separator = |index: usize| if index == 0 { "\n" } else { ",\n" };
    write!(output, r#"{{"directed":{},"multigraph":false,"graph":{{}},"nodes":["#, graph.is_directed())?;
    for (index, step) in history.steps().iter().enumerate() {
        let anchor = step.anchor.map(|anchor| history.label(anchor));
        let node = json!({ "id": history.label(step.node), "arrival": step.arrival, "anchor": anchor });
        write!(output, "{}{node}", separator(index))?;
    }
    write!(output, "\n],\"edges\":[")?;
    for (index, (u, v)) in graph.nodes().flat_map(|u| graph.links_from(u).map(move |v| (u, v))).enumerate() {
        write!(output, "{}{}", separator(index), json!({ "source": graph.label(u), "target": graph.label(v) }))?;
    }
    writeln!(output, "\n]}}")
}
