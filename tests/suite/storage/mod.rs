//! The files that ungrow stores and reads back.

mod history;
#[cfg(target_os = "linux")]
mod outputs;
mod resume;
mod saving;
mod ugr;

use std::path::{Path, PathBuf};

use ungrow::{Graph, GraphBuilder};

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

/// The graph in the fixtures: a directed triangle with one mutual pair, a tail and a lone node.
fn fixture_graph() -> GraphBuilder {
    let mut builder = GraphBuilder::new();
    for (source, target) in [("a", "b"), ("b", "a"), ("a", "c"), ("b", "c"), ("c", "é \"d\"")] {
        builder.add_edge(source, target).unwrap();
    }
    builder.add_node("=alone").unwrap();
    builder
}

fn awkward_graph() -> Graph {
    #[rustfmt::skip]
    let labels = [
        "007", "7", "NA", " ", " padded ", "#", "# ungrow history v1", "%", "tab\there", "line\nbreak", "\r", "\r\n",
        "\"", "\"\"", "a\"b", "'", "''", "'=1", "=1+1", "-1", "+", "@x", ",", "\\", "\\t", "\u{feff}x", "\0", "{",
        "日本", "arrival", "#NODE_REMOVED", "\u{1a}", "\u{85}", " =1",
    ];
    Graph::from_labelled_edges(labels.windows(2).map(|pair| (pair[0], pair[1]))).unwrap()
}
