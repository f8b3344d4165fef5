//! Reading graphs and tables about nodes, and writing them back.

mod expected;
mod flags;
mod formats;
mod generated;
mod json;
mod layouts;
mod misread;
mod mitab;
mod node_tables;
mod packing;
mod plausibility;
mod refusals;
mod resaved;

use ungrow::{Graph, ReadOptions, ReadSummary};

/// A graph as text that does not depend on ids: `a~b` for each edge, then each node with none.
fn outline(graph: &Graph) -> String {
    let edge = |(u, v)| format!("{}~{}", graph.label(u).min(graph.label(v)), graph.label(u).max(graph.label(v)));
    let mut edges: Vec<_> = graph.edges().map(edge).collect();
    let mut lone: Vec<_> =
        graph.nodes().filter(|&node| graph.degree(node) == 0).map(|node| graph.label(node).to_string()).collect();
    edges.sort();
    lone.sort();
    [edges, lone].concat().join(" / ")
}

fn read_with(file: impl AsRef<[u8]>, options: &ReadOptions) -> ungrow::Result<(Graph, ReadSummary)> {
    ungrow::read_graph_from(file.as_ref(), "file", options)
}

/// The outline of a file that is read with no options and no hint from its name, or the error.
fn read(file: impl AsRef<[u8]>) -> String {
    read_with(file, &ReadOptions::default())
        .map_or_else(|error| format!("error: {error}"), |(graph, _)| outline(&graph))
}

/// Checks each file's outline, and lists all that are wrong.
fn assert_read<F: AsRef<[u8]>>(cases: impl IntoIterator<Item = (F, &'static str)>) {
    assert_each(cases, |outcome, expected| outcome == expected);
}

/// Checks that each file is refused with a message that holds the text.
fn assert_refused<F: AsRef<[u8]>>(cases: impl IntoIterator<Item = (F, &'static str)>) {
    assert_each(cases, |outcome, cause| outcome.starts_with("error: file") && outcome.contains(cause));
}

fn assert_each<F: AsRef<[u8]>>(cases: impl IntoIterator<Item = (F, &'static str)>, is_right: fn(&str, &str) -> bool) {
    let mut wrong = String::new();
    for (file, expected) in cases {
        let outcome = read(&file);
        if !is_right(&outcome, expected) {
            let start = String::from_utf8_lossy(&file.as_ref()[..file.as_ref().len().min(200)]);
            wrong += &format!("\n{start:?}\n  gives {outcome:.300}\n  wants {expected}");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}
