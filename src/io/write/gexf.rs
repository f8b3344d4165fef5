//! GEXF, for Gephi. Version 1.2 is written, since older Gephi and networkx read no later one.

use std::io::{self, BufWriter, Write};

use super::attributes::arrivals;
use super::xml::{Escaped, check_labels, edge_kind};
use crate::graph::Graph;
use crate::history::History;

/// A node's label is also its id. A label that XML cannot hold is an error, before anything is written.
pub(in crate::io) fn write(graph: &Graph, history: Option<&History>, output: impl Write) -> io::Result<()> {
    let arrivals = arrivals(graph, history);
    check_labels(graph, &arrivals, "GEXF")?;

    let mut output = BufWriter::with_capacity(1 << 16, output);
    writeln!(output, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(output, r#"<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">"#)?;
    writeln!(output, r#"  <graph mode="static" defaultedgetype="{}">"#, edge_kind(graph))?;
    if history.is_some() {
        writeln!(output, r#"    <attributes class="node" mode="static">"#)?;
        for (name, kind) in [("arrival", "integer"), ("anchor", "string")] {
            writeln!(output, r#"      <attribute id="{name}" title="{name}" type="{kind}"/>"#)?;
        }
        writeln!(output, "    </attributes>")?;
    }
    writeln!(output, "    <nodes>")?;
    for (label, arrival) in graph.labels.iter().map(Escaped).zip(arrivals) {
        write!(output, r#"      <node id="{label}" label="{label}">"#)?;
        if let Some(arrival) = arrival {
            write!(output, r#"<attvalues><attvalue for="arrival" value="{}"/>"#, arrival.time)?;
            if let Some(anchor) = arrival.anchor {
                write!(output, r#"<attvalue for="anchor" value="{}"/>"#, Escaped(anchor))?;
            }
            write!(output, "</attvalues>")?;
        }
        writeln!(output, "</node>")?;
    }
    writeln!(output, "    </nodes>\n    <edges>")?;
    for (id, (u, v)) in graph.links().enumerate() {
        let (source, target) = (Escaped(graph.label(u)), Escaped(graph.label(v)));
        writeln!(output, r#"      <edge id="{id}" source="{source}" target="{target}"/>"#)?;
    }
    writeln!(output, "    </edges>\n  </graph>\n</gexf>")?;
    output.flush()
}
