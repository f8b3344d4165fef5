//! An output's name decides its format, in every command.

use std::fs;

use ungrow::graph::GraphBuilder;
use ungrow::io::{FileFormat, GraphFormat, ReadOptions, Save, TableFormat, read_graph_from};
use ungrow::{Graph, read_graph};

use super::{awkward_graph, fixture_graph};
use crate::support::{refusal, stdout};

fn text(graph: &Graph, format: FileFormat) -> std::io::Result<String> {
    let mut file = Vec::new();
    graph.write_as(format, &mut file)?;
    Ok(String::from_utf8(file).unwrap())
}

fn arcs(graph: &Graph) -> Vec<(&str, &str)> {
    let from = |u| graph.successors(u).iter().map(move |&v| (graph.label(u), graph.label(v)));
    let mut arcs: Vec<_> = graph.nodes().flat_map(from).collect();
    arcs.sort_unstable();
    arcs
}

#[test]
fn a_network_reads_back_in_the_format_that_its_name_stands_for() {
    let folder = tempfile::tempdir().unwrap();
    let names = [
        ("g.txt", GraphFormat::EdgeList),
        ("g.csv", GraphFormat::EdgeList),
        ("g.sif", GraphFormat::Sif),
        ("g.GEXF.gz", GraphFormat::Gexf),
        ("g.graphml", GraphFormat::GraphMl),
        ("g.ugr", GraphFormat::Ugr),
    ];
    for graph in [fixture_graph().build(), fixture_graph().build_directed()] {
        let mut options = ReadOptions::default();
        options.directed = graph.is_directed();
        for (name, format) in names {
            let path = folder.path().join(name);
            graph.save(&path).unwrap();
            assert_eq!(fs::read(&path).unwrap().starts_with(b"\x1f\x8b"), name.ends_with(".gz"));
            let (again, summary) = read_graph(&path, &options).unwrap();
            assert_eq!((summary.format, again.fingerprint()), (Some(format), graph.fingerprint()), "{name}");
            assert_eq!(arcs(&again), arcs(&graph), "{name}");
        }
    }
}

#[test]
fn sif_has_a_relation_between_tabs_and_a_lone_node_by_itself() {
    let mut builder = GraphBuilder::new();
    builder.add_edge("heat shock", "b").unwrap();
    builder.add_node("all alone").unwrap();
    assert_eq!(text(&builder.build(), FileFormat::Sif).unwrap(), "heat shock\tpp\tb\nall alone\n");
}

#[test]
fn an_awkward_label_is_kept_or_refused_and_never_mangled() {
    let awkward = awkward_graph();
    for (format, refused) in [(FileFormat::Sif, 17), (FileFormat::Gexf, 2)] {
        let mut refusals = 0;
        for label in awkward.nodes().map(|node| awkward.label(node)) {
            let graph = Graph::from_labelled_edges([("x", "y"), (label, "z"), ("y", label)]).unwrap();
            match text(&graph, format) {
                Ok(file) => {
                    let (again, _) =
                        read_graph_from(file.as_bytes(), &format!("g.{format}"), &Default::default()).unwrap();
                    assert_eq!(again.fingerprint(), graph.fingerprint(), "{format}: {label:?}");
                }
                Err(error) => {
                    assert!(error.to_string().contains(&format!("{label:?}")), "{error}");
                    refusals += 1;
                }
            }
        }
        assert_eq!(refusals, refused, "{format}");
    }
    let edgeless = Graph::from_edges(1, []).unwrap().with_labels(["two words"]).unwrap();
    assert!(text(&edgeless, FileFormat::Sif).is_err());
}

#[test]
fn commands_write_what_the_name_says() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    stdout(folder, "grow --nodes 12 -o g.tsv --truth h.tsv");
    let cases = [
        ("grow --nodes 12", "x.gexf", "<gexf "),
        ("grow --nodes 12", "x.json", r#"{"directed":false,"multigraph":false"#),
        ("grow --nodes 12 --output-format sif", "x.xlsx", "\tpp\t"),
        ("snapshot g.tsv h.tsv --nodes 5", "x.sif", "\tpp\t"),
        ("snapshot g.tsv h.tsv --nodes 5", "x.gexf", r#"<attvalue for="arrival" value="5"/><attvalue for="anchor""#),
        ("info g.tsv", "x.json", "\"nodes\": 12"),
        ("info g.tsv", "x.log", "nodes        12"),
        ("timeline g.tsv h.tsv", "x.json", "\"edges\": "),
        ("tree h.tsv", "x.nwk", ";\n"),
    ];
    for (command, name, expected) in cases {
        stdout(folder, &format!("{command} -o {name}"));
        assert!(fs::read_to_string(folder.join(name)).unwrap().contains(expected), "{command} -o {name}");
    }
    assert_eq!(TableFormat::for_path("ages.CSV.gz"), TableFormat::Csv);
}

#[test]
fn a_name_that_would_mislead_is_refused_before_any_input_is_read() {
    let folder = tempfile::tempdir().unwrap();
    let commands = [
        "ages g -o",
        "annotate g h --groups c -o",
        "annotate g h --groups c --coreness",
        "compare t h -o",
        "fit g -o",
        "grow --nodes 5 -o",
        "grow --nodes 5 --truth",
        "index g -o",
        "info g -o",
        "report g -o",
        "reverse g -o",
        "snapshot g h --nodes 5 -o",
        "timeline g h -o",
        "timeline g h --edges",
        "tree h -o",
        "verify g h -o",
    ];
    let foreign = commands.iter().flat_map(|command| ["x.xlsx", "x.SVG.gz"].map(|name| format!("{command} {name}")));
    let misplaced =
        ["reverse g -o x.sif", "ages g -o x.html", "tree h --table -o x.nwk", "fit g -o x.csv"].map(String::from);
    for arguments in foreign.chain(misplaced) {
        let message = refusal(folder.path(), &arguments, 2);
        assert!(message.contains("cannot be written as ."), "{arguments}: {message}");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}
