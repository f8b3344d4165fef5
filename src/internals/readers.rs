//! Fuzzing and benchmarking the readers.
//!
//! A target's first byte picks the options, and the rest is the file.

use std::collections::BTreeSet;

use crate::base::error::{Error, Result};
use crate::graph::{Graph, GraphBuilder, NodeId};
use crate::io::read::annotations::groups::groups_in;
use crate::io::read::annotations::labels::{nodes_in, pairs_in};
use crate::io::read::annotations::times::{times_in, without_anchors};
use crate::io::read::bytes::source::Source;
use crate::io::read::formats::edge_list::Loader;
use crate::io::read::pipeline::read_graph_with;
use crate::io::read::{DateOrder, GraphFormat, LabelMatch, Older, ReadOptions, ReadSummary, TableOptions};
use crate::io::write::{TableFormat, write_edge_list, write_edge_table, write_graphml, write_shuffled_edge_list};

/// Reads a graph one row after another, on one thread.
pub fn read_plainly(bytes: &[u8], options: &ReadOptions) -> Result<(Graph, ReadSummary)> {
    read_graph_with(bytes, "input", options, Loader::Plain)
}

/// Numbers labels in order of first mention, as the loader does: a batch is looked up, and then its new ones are added.
pub fn number_labels(labels: &[&str]) -> Vec<NodeId> {
    let (mut builder, mut nodes) = (GraphBuilder::new(), Vec::with_capacity(labels.len()));
    for batch in labels.chunks(512) {
        let start = nodes.len();
        builder.find_all(batch, &mut nodes);
        for (label, node) in batch.iter().zip(&mut nodes[start..]).filter(|(_, node)| **node == GraphBuilder::UNKNOWN) {
            *node = builder.add_node(label).expect("labels are not empty");
        }
    }
    nodes
}

/// Delimited text of every kind: the parallel loader and the plain one agree on the graph, the
/// summary and any error.
pub fn fuzz_tables(bytes: &[u8]) {
    use GraphFormat::{AdjacencyList, AdjacencyMatrix, BioGrid, EdgeList, Mitab, Sif};
    let Some((mut options, bytes)) = choose(bytes, &[EdgeList, AdjacencyList, AdjacencyMatrix, Sif, BioGrid, Mitab])
    else {
        return;
    };
    options.table = table_options(bytes.len());
    let outcome = |read: Result<(Graph, ReadSummary)>| {
        let parts = |graph: Graph| {
            (graph.labels.iter().map(String::from).collect::<Vec<_>>(), graph.links().collect::<Vec<_>>())
        };
        check(read).map(|(graph, summary)| (parts(graph), summary)).map_err(|error| error.to_string())
    };
    assert_eq!(
        outcome(read_graph_with(bytes, "input", &options, Loader::Parallel)),
        outcome(read_plainly(bytes, &options))
    );
}

/// The formats that are not tables, and compressed files, archives and workbooks.
pub fn fuzz_formats(bytes: &[u8]) {
    use GraphFormat::{Gml, GraphMl, Json, MatrixMarket, Metis, Pajek};
    if let Some((options, bytes)) = choose(bytes, &[MatrixMarket, Metis, Pajek, Gml, GraphMl, Json]) {
        _ = check(read_plainly(bytes, &options));
    }
}

/// Tables of times, groups, pairs and nodes.
pub fn fuzz_node_tables(bytes: &[u8]) {
    let Some((&choice, bytes)) = bytes.split_first() else { return };
    let options = table_options(choice.into());
    let source = || Source::new("fuzz", bytes).expect("memory can be read");
    let graph = Graph::from_labelled_edges([("a", "b"), ("b", "c"), ("1", "2")]).unwrap();
    let graph = Some(&graph).filter(|_| choice & 16 == 0);
    let groups = groups_in(source(), graph, &options).map(|read| read.0.memberships);
    let pairs = pairs_in(source(), &options).map(|read| read.0);
    let paired = [groups, pairs].into_iter().flatten().flatten().flat_map(<[String; 2]>::from);
    assert!(
        paired.chain(nodes_in(source(), &options).into_iter().flat_map(|read| read.0)).all(|label| !label.is_empty())
    );
    if let Ok((known, _)) = times_in(source(), graph.map(|graph| &graph.labels), &options).map(without_anchors) {
        assert!(known.times.iter().all(|(label, time)| !label.is_empty() && time.is_finite()));
        assert_eq!(known.times.iter().map(|(label, _)| label).collect::<BTreeSet<_>>().len(), known.times.len());
    }
}

/// Whatever the labels, each format that is written reads back as the same graph. The bytes are
/// rows ended by 0xFF, of labels parted by 0xFE.
pub fn fuzz_round_trip(bytes: &[u8]) {
    let mut builder = GraphBuilder::new();
    for row in bytes.split(|&byte| byte == 0xff) {
        let mut labels = row.split(|&byte| byte == 0xfe).filter(|label| !label.is_empty()).map(String::from_utf8_lossy);
        if let Some(source) = labels.next() {
            builder.add_edge(&source, &labels.next().unwrap_or(source.clone())).unwrap();
        }
    }
    let options = ReadOptions { directed: bytes.len().is_multiple_of(4), ..ReadOptions::default() };
    let graph = if options.directed { builder.build_directed() } else { builder.build() };
    let mut files = [const { Vec::new() }; 5];
    write_edge_list(&graph, &mut files[0]).unwrap();
    write_shuffled_edge_list(&graph, 1, &mut files[1]).unwrap();
    write_edge_table(&graph, TableFormat::Csv, &mut files[2]).unwrap();
    write_edge_table(&graph, TableFormat::Tsv, &mut files[3]).unwrap();
    let has_xml = write_graphml(&graph, None, &mut files[4]).is_ok() && cfg!(feature = "xml");
    for file in files.iter().take(4 + usize::from(has_xml)).filter(|_| graph.node_count() > 0) {
        let shown = String::from_utf8_lossy(file);
        let (read, _) = read_plainly(file, &options).unwrap_or_else(|error| panic!("{error}\n{shown:?}"));
        assert_eq!(by_label(&read), by_label(&graph), "{shown:?}");
    }
}

fn by_label(graph: &Graph) -> BTreeSet<(&str, Option<&str>)> {
    let arcs =
        graph.nodes().flat_map(|u| graph.successors(u).iter().map(move |&v| (graph.label(u), Some(graph.label(v)))));
    arcs.chain(graph.labels.iter().map(|label| (label, None))).collect()
}

/// The options and the file, unless the file may declare millions of nodes: that is allowed, but slow.
fn choose<'a>(bytes: &'a [u8], formats: &[GraphFormat]) -> Option<(ReadOptions, &'a [u8])> {
    let (&choice, bytes) = bytes.split_first()?;
    let options = ReadOptions {
        format: (choice & 1 != 0).then(|| formats[usize::from(choice >> 4) % formats.len()]),
        directed: choice & 2 != 0,
        largest_component: choice & 4 != 0,
        min_score: (choice & 8 != 0).then_some(0.5),
        missing: Vec::from_iter((choice & 0x21 == 0x20).then(|| "NA".into())),
        split: (choice & 0x41 == 0x40).then_some(';'),
        labels: (choice & 0x81 == 0x80).then_some(LabelMatch::Folded),
        ..ReadOptions::default()
    };
    let mut numbers =
        bytes.split(|byte| !byte.is_ascii_digit()).filter_map(|digits| str::from_utf8(digits).ok()?.parse().ok());
    let is_text = !bytes.contains(&0);
    (!is_text || !numbers.any(|number: u64| (20_000..=21_000_000).contains(&number))).then_some((options, bytes))
}

/// The defaults, half of the time.
fn table_options(choice: usize) -> TableOptions {
    let mut options = TableOptions::default();
    match choice % 16 {
        1 => options.header = Some(true),
        3 => options.header = Some(false),
        5 => options.columns = Some(["3".into(), "1".into()]),
        7 => options.delimiter = Some(';'),
        9 => options.comment = Some("c#".into()),
        11 => options.no_quotes = true,
        13 => options.decimal = Some(','),
        14 => options.older = Some(Older::Larger),
        15 => options.date_order = Some(DateOrder::MonthFirst),
        _ => {}
    }
    options
}

/// A graph has distinct labels, and an error blames the file or an option.
fn check(read: Result<(Graph, ReadSummary)>) -> Result<(Graph, ReadSummary)> {
    match &read {
        Ok((graph, summary)) => {
            assert_eq!(graph.labels.index().len(), graph.node_count());
            assert!(graph.labels.iter().all(|label| !label.is_empty()) && summary.format.is_some());
        }
        Err(error) => {
            assert!(matches!(error, Error::Input { .. } | Error::Parameter { .. } | Error::Data(_)), "{error}")
        }
    }
    read
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use super::super::replay_corpus;
    use super::*;
    use crate::base::random::stream;

    #[test]
    fn corpora_replay() {
        replay_corpus("tables", fuzz_tables);
        replay_corpus("formats", fuzz_formats);
        replay_corpus("node_tables", fuzz_node_tables);
        replay_corpus("round_trip", fuzz_round_trip);
    }

    /// Blocks are tiny in tests, so these files span many, and quoted cells straddle them.
    #[test]
    fn the_parallel_loader_equals_the_plain_one() {
        let odd = [
            "#tag",
            " padded ",
            "\"two\nlines\"",
            "\"a \"\"b\"\"\"",
            "Zoë",
            "a-label-too-long-to-sit-in-its-slot",
            "source",
        ];
        let mut random = stream(0, "loader test");
        let mut read = 0;
        for round in 0..300 {
            let (delimiter, end) = (["\t", ",", " ", ";"][round % 4], ["\n", "\r\n", "\r"][round % 3]);
            let mut file = if round % 5 == 0 { format!("source{delimiter}target{end}") } else { String::new() };
            for _ in 0..random.random_range(1..400) {
                let mut label = || match random.random_range(0..200) {
                    0..10 => odd.choose(&mut random).unwrap().to_string(),
                    number => format!("n{number}"),
                };
                let (source, target) = (label(), label());
                file += &match random.random_range(0..40) {
                    0 => format!("{source}{end}"),
                    1 => format!("# a comment{end}{end}"),
                    _ => format!("{source}{delimiter}{target}{end}"),
                };
            }
            read += usize::from(read_plainly(file.as_bytes(), &ReadOptions::default()).is_ok());
            fuzz_tables(&[&[0], file.as_bytes()].concat());
        }
        assert!(read > 270, "only {read} files were read");
    }

    #[test]
    fn labels_that_look_like_anything_else_survive_every_writer() {
        let labels = [
            "source",
            "target",
            "from",
            "to",
            "node1",
            "node2",
            "a",
            "b",
            "0",
            "1",
            "2",
            "3",
            "007",
            "-1",
            "=1+1",
            "'=1",
            "@x",
            "#",
            "# note",
            "%",
            "%%MatrixMarket",
            "*Vertices",
            "graph",
            "[",
            "{",
            "<graphml>",
            "sep=,",
            "a,b",
            "a;b",
            "a|b",
            "a b",
            " ",
            "\t",
            "\r\n",
            "\"",
            "\"a\"",
            "\0",
            "\u{feff}",
            "é",
            "Total",
            "NA",
            "404: Not Found",
            "(a)",
            "---",
            "```",
            "pp",
            "BZh91AY&SY",
        ];
        let mut random = stream(0, "round trip test");
        for _ in 0..1500 {
            let mut bytes = Vec::new();
            for _ in 0..random.random_range(1..7) {
                for label in
                    [labels.choose(&mut random), labels.choose(&mut random).filter(|_| random.random_bool(0.7))]
                {
                    bytes.extend(label.map_or("", |label| label).bytes().chain([0xfe]));
                }
                bytes.push(0xff);
            }
            fuzz_round_trip(&bytes);
        }
    }
}
