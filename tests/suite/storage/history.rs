use std::fs;

use ungrow::HistoryFormat::{Csv, Json, Netarch, Tsv};
use ungrow::{Graph, GrowOptions, History, HistoryFormat, Model, ModelKind, ReverseOptions};

use super::{awkward_graph, fixture, fixture_graph};
use crate::support::{reference_data, refusal, stdout};

fn text(history: &History, format: HistoryFormat) -> String {
    let mut file = Vec::new();
    ungrow::write_history_as(history, format, &mut file).unwrap();
    String::from_utf8(file).unwrap()
}

fn read(text: &str) -> ungrow::Result<History> {
    ungrow::read_history_from(text.as_bytes(), "h.tsv")
}

#[test]
fn any_label_survives_every_format() {
    let graph = awkward_graph();
    for model in [Model::dmc(0.1 + 0.2, 1e-9), Model::pa(3)] {
        let history = ungrow::reverse(&graph, &ReverseOptions::new(model)).unwrap();
        for format in [Tsv, Csv, Json, Netarch] {
            let written = text(&history, format);
            let again = read(&written).unwrap().aligned_to(&graph).unwrap();
            assert_eq!(again.arrivals(), history.arrivals(), "{format}");
            assert_eq!(text(&again, format), written);
        }
        let exact = read(&text(&history, Json)).unwrap().aligned_to(&graph).unwrap();
        assert_eq!((exact.steps(), exact.model()), (history.steps(), Some(model)));
    }
}

#[test]
fn the_parallel_writer_matches_a_plain_one() {
    let (_, truth) = ungrow::grow(&GrowOptions::new(Model::dmc(0.9, 0.5), 70_000)).unwrap();
    let plain = truth.steps().iter().map(|step| {
        let anchor = step.anchor.map_or("", |anchor| truth.label(anchor));
        let log_likelihood = step.log_likelihood.map_or(String::new(), |value| format!("{value:.6}"));
        format!("{}\t{}\t{anchor}\t{log_likelihood}", step.arrival, truth.label(step.node))
    });
    assert!(text(&truth, Tsv).lines().skip(2).eq(plain));
}

#[test]
fn csv_keeps_formulas_as_text() {
    let graph = awkward_graph();
    let written = text(&ungrow::reverse(&graph, &ReverseOptions::default()).unwrap(), Csv);
    let rows: Vec<_> = csv::Reader::from_reader(written.as_bytes()).into_records().map(Result::unwrap).collect();
    assert!(rows.iter().any(|row| &row[1] == "'=1+1"));
    assert!(
        rows.iter().all(|row| !row[1].starts_with(['=', '+', '-', '@']) && !row[2].starts_with(['=', '+', '-', '@']))
    );
}

#[test]
fn only_a_grown_pa_history_records_k() {
    let (graph, truth) = ungrow::grow(&GrowOptions::new(Model::pa(2), 10)).unwrap();
    let reversed = ungrow::reverse(&graph, &ReverseOptions::new(Model::pa(3))).unwrap();
    for format in [Tsv, Json] {
        assert_eq!(read(&text(&truth, format)).unwrap().parameters().k, Some(2));
        assert_eq!(read(&text(&reversed, format)).unwrap().parameters().k, None);
    }
    assert!(text(&reversed, Tsv).starts_with("# ungrow history v1 model=pa scoring=paper seed=0 graph="));
}

#[test]
fn a_stopped_reversal_round_trips_except_as_netarch() {
    let mut options = ReverseOptions::default();
    options.stop_at = 5;
    let history = ungrow::reverse(&awkward_graph(), &options).unwrap();
    assert_eq!(read(&text(&history, Tsv)).unwrap().stopped_at(), 5);
    assert!(ungrow::write_history_as(&history, Netarch, Vec::new()).is_err());
}

#[test]
fn faults_are_named_with_their_line() {
    const HEADER: &str = "arrival\tnode\tanchor\tlog_likelihood";
    let rows = |rows: &str| format!("# ungrow history v1 model=dmc qmod=0.4 qcon=0.9\n{HEADER}\n{rows}");
    let comment = |words: &str| format!("# ungrow history {words}\n{HEADER}\n1\ta\t\t\n2\tb\ta\t\n");
    let cases = [
        (rows(""), "h.tsv: the history has no nodes"),
        (rows("1\ta\t\t\n2\tb\ta"), "line 4: expected 4 fields, found 3"),
        (rows("1\ta\t\t\n\n3\tb\ta\t\n"), "line 5: expected arrival 2, found 3"),
        (rows("1\ta\t\t\n0\tb\t\t\n"), "line 4: expected arrival 2, found 0"),
        (rows("x\ta\t\t\n"), "line 3: the arrival must be a whole number"),
        (rows("1\t\t\t\n"), "line 3: the node's label is empty"),
        (rows("1\t\"a\nb\"\t\t\n2\tc\tc\t\n"), "line 5: the anchor of node \"c\", \"c\", is not an older node"),
        (rows("1\ta\t\t\n2\ta\ta\t\n").replace('\n', "\r\n"), "line 4: node \"a\" is listed twice"),
        (rows("1\ta\t\t\n2\tb\t\t\n"), "line 4: node \"b\" has no anchor"),
        (rows("0\ta\t\t\n0\tb\ta\t\n"), "line 4: node \"b\" has an anchor, but its arrival is 0"),
        (rows("1\ta\t\tNaN\n"), "line 3: NaN is not a log-likelihood"),
        (rows("1\ta\t\t\n2\tb\ta\t-0\t5\n"), "line 4: expected 4 fields, found 5"),
        ("# ungrow history v2\nwhen\twho\n".into(), "line 1: the history has format version 2"),
        (comment("v2"), "line 1: the history has format version 2"),
        (comment("v1 model=dmc qmod=0.4"), "line 1: the dmc model needs qmod and qcon"),
        (comment("v1 model=dmc qmod=1.5 qcon=0.5"), "line 1: qmod must lie"),
        (comment("v1 model=ff burn=0.2 k=2"), "line 1: k does not apply"),
        (comment("v1 seed=1 seed=2"), "line 1: seed is given twice"),
        (comment("v1 graph=12"), "line 1: the graph's fingerprint"),
        (comment("v1 arcs=12"), "line 1: the arcs' fingerprint"),
        (comment("v1 arcs=0000000000000001 arcs=0000000000000001"), "line 1: arcs is given twice"),
        (comment("v1 colour=red"), "line 1: unknown key \"colour\""),
        (comment("v1 model=pa"), "line 4: node \"b\" has an anchor, but the model is pa"),
        ("a\tb\nb\tc\n".into(), "line 1: not a history"),
        ("#ANCHOR\tNODE_REMOVED\na\tc\na\tb\n".into(), "line 3: the file is cut short"),
        ("#ANCHOR\tNODE_REMOVED\nz\tc\na\tb\na\ta\n".into(), "line 2: the anchor of node \"c\""),
        (r#"{"version":1,"steps":[{"arrival":2,"node":"a"}]}"#.into(), "step 1: expected arrival 1"),
    ];
    for (file, expected) in cases {
        let message = read(&file).unwrap_err().to_string();
        assert!(message.contains(expected), "{message:?} lacks {expected:?}");
    }
}

#[test]
fn a_history_that_was_saved_again_reads_the_same() {
    let clean = "arrival,node,anchor,log_likelihood\n1,NA,,\n2,b c,NA,-0.500000\n";
    for file in [
        "sep=;\r\nArrival;Node;Anchor;Log likelihood;;\r\n1;NA;;;;\r\n;;;;;\r\n2; b c ;NA;\u{2212}0,5;;\r\n",
        "\"\",\"arrival\",\"node\",\"anchor\",\"log_likelihood\"\n\"1\",1,\"NA\",NA,NA\n\"2\",2,\"b c\",\"NA\",-0.5\n",
        "A title\n\nnode\tarrival\tnote\tanchor\tlog_likelihood\nNA\t1.0\n  \nb c\t2.0\tx\tNA\t-.5\n",
    ] {
        assert_eq!(text(&read(file).unwrap(), Csv), clean, "{file:?}");
    }
    let commented = read(&format!("\"# ungrow history v1 model=dmc qmod=0.1 qcon=0.2\",,,\n{clean}")).unwrap();
    assert_eq!(commented.model(), Some(Model::dmc(0.1, 0.2)));
    assert_eq!(read("node_removed;#anchor\nb;a\na;a\n").unwrap().steps()[1].anchor, Some(0));
}

#[test]
fn version_1_files_are_read_and_written_unchanged() {
    for (name, format) in [("history-v1.tsv", Tsv), ("history-v1.json", Json)] {
        let history = ungrow::read_history(fixture(name)).unwrap().aligned_to(&fixture_graph().build()).unwrap();
        assert_eq!((history.model(), history.seed()), (Some(Model::dmc(0.4, 0.9)), Some(7)));
        assert_eq!(text(&history, format), fs::read_to_string(fixture(name)).unwrap());
    }
}

#[test]
fn commands_take_every_format_and_refuse_another_graph() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    stdout(folder, "grow --nodes 40 -o graph.tsv");
    for name in ["h.tsv", "h.csv", "h.json", "h.tsv.gz", "h.txt --output-format netarch"] {
        stdout(folder, &format!("reverse graph.tsv --qmod 0.1 --qcon 0.2 -o {name}"));
    }
    for rest in ["h.tsv", "h.json", "h.tsv.gz", "h.csv --qmod 0.1 --qcon 0.2", "h.txt --qmod 0.1 --qcon 0.2"] {
        assert_eq!(stdout(folder, &format!("verify graph.tsv {rest}")), "ok: checked 39 of 39 steps\n");
    }
    assert!(refusal(folder, "verify graph.tsv h.txt", 1).contains("records no model"));
    assert!(refusal(folder, "verify graph.tsv h.tsv --qcon 0.99", 1).contains("is not a most likely step"));
    stdout(folder, "grow --nodes 40 --seed 1 -o other.tsv");
    assert!(refusal(folder, "verify other.tsv h.tsv", 1).contains("h.tsv: the history belongs to another graph"));
}

#[test]
fn a_directed_history_needs_no_flags() {
    let folder = tempfile::tempdir().unwrap();
    stdout(folder.path(), "grow --model ff --directed --nodes 30 -o graph.tsv");
    stdout(folder.path(), "reverse graph.tsv --model ff --directed -o h.tsv");
    assert_eq!(stdout(folder.path(), "verify graph.tsv h.tsv"), "ok: checked 29 of 29 steps\n");
    assert!(refusal(folder.path(), "verify graph.tsv h.tsv --columns 2,1", 1).contains("not their directions"));
}

fn directed_fixture(reversed: bool) -> Graph {
    let graph = fixture_graph().build_directed();
    let arcs =
        graph.nodes().flat_map(|u| graph.successors(u).iter().map(move |&v| if reversed { (v, u) } else { (u, v) }));
    Graph::from_arcs(graph.node_count(), arcs)
        .unwrap()
        .with_labels(graph.nodes().map(|node| graph.label(node)))
        .unwrap()
}

#[test]
fn a_directed_history_is_refused_for_the_graph_with_its_arcs_reversed() {
    let (graph, mirrored) = (directed_fixture(false), directed_fixture(true));
    for (name, format) in [("directed-history-v1-arcs.tsv", Tsv), ("directed-history-v1-arcs.json", Json)] {
        let history = ungrow::read_history(fixture(name)).unwrap();
        assert_eq!(text(&history.aligned_to(&graph).unwrap(), format), fs::read_to_string(fixture(name)).unwrap());
        assert!(history.aligned_to(&mirrored).unwrap_err().to_string().contains("not their directions"));
        // A graph that was read without directions has none to disagree.
        assert!(history.aligned_to(&fixture_graph().build()).is_ok());

        let past = ungrow::snapshot(&graph, &history, 4).unwrap();
        assert!(text(&past.history, Tsv).contains(" arcs=") && past.history.aligned_to(&past.graph).is_ok());
    }
}

#[test]
fn a_directed_history_of_0_1_still_opens() {
    for (name, format) in [("directed-history-v1.tsv", Tsv), ("directed-history-v1.json", Json)] {
        let history = ungrow::read_history(fixture(name)).unwrap().aligned_to(&directed_fixture(false)).unwrap();
        assert!(history.parameters().directed);
        assert_eq!(text(&history, format), fs::read_to_string(fixture(name)).unwrap());
    }
}

#[test]
#[ignore = "needs reference data"]
fn netarch_files_verify_and_are_written_back_unchanged() {
    let folder = reference_data("netarch");
    let cases =
        [("dmc0.1-0.9", "--qmod 0.1 --qcon 0.9"), ("dmc0.4-0.7", "--qmod 0.4 --qcon 0.7"), ("pa5", "--model pa")];
    for (name, flags) in cases {
        let verdict = stdout(&folder, &format!("verify {name}.tsv {name}.netarch.txt {flags} --scoring netarch"));
        assert_eq!(verdict, "ok: checked 99 of 99 steps\n");
        let original = fs::read_to_string(folder.join(format!("{name}.netarch.txt"))).unwrap();
        let history = read(&original).unwrap();
        assert_eq!(history.parameters().model, (name == "pa5").then_some(ModelKind::Pa));
        assert_eq!(text(&history, Netarch), original);
    }
}
