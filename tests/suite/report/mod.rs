//! The report's data and packaging. `.ci/report` tests the page in a browser.

use std::fs;

use serde_json::{Value, json};
use ungrow::{Graph, History, Model, NodeGroups, NodeTimes, ReportOptions, ReverseOptions};

use crate::analysis::{graph, grown, history};
use crate::support::{refusal, stdout};

/// The data as the browser finds them: up to the first `</script`.
fn data_in(page: &str) -> Value {
    let start = page.split_once(r#"<script id="data" type="application/json">"#).unwrap().1;
    serde_json::from_str(start.split_once("</script").unwrap().0).unwrap()
}

fn showing(history: &History) -> ReportOptions {
    let mut options = ReportOptions::default();
    options.history = Some(history.clone());
    options
}

fn data_of(graph: &Graph, options: &ReportOptions) -> Value {
    data_in(&ungrow::report(graph, options).unwrap().html())
}

fn column(data: &Value, name: &str) -> Value {
    let at = data["columns"].as_array().unwrap().iter().position(|column| column == name).unwrap();
    data["nodes"].as_array().unwrap().iter().map(|row| row[at].clone()).collect()
}

#[test]
fn the_numbers_of_a_small_report_worked_out_by_hand() {
    let mut options = showing(&history("a c<a b<a d<c"));
    options.known = Some(NodeTimes::new(vec![("a".into(), 1.0), ("d".into(), 2.0), ("b".into(), 3.0)]));
    options.groups =
        Some(NodeGroups::new([("a", "x"), ("b", "x"), ("c", "y")].map(|(n, g)| (n.into(), g.into())).into()));
    let data = data_of(&graph("a-b a-c b-c c-d"), &options);
    assert_eq!(column(&data, "label"), json!(["a", "c", "b", "d"]));
    assert_eq!(column(&data, "anchor"), json!([null, 0, 0, 1]));
    assert_eq!(column(&data, "degree"), json!([2, 3, 2, 1]));
    assert_eq!(data["drawing"]["edgeCounts"], json!([0, 1, 3, 4]));
    assert_eq!(data["drawing"]["groupOf"], json!([0, 1, 0, null]));
    assert_eq!(data["closeUp"]["groups"], json!([["x", [0, 2]], ["y", [1]]]));
    assert_eq!((&data["closeUp"]["edges"], &data["closeUp"]["isCut"]), (&json!(" 1 11 2 "), &json!(false)));
    assert_eq!(data["depths"]["bars"], json!([{ "from": 2, "to": 2, "count": 4 }]));
    assert_eq!(data["groups"]["edges"]["shared"], 1);
    // Three ages are too few to learn from, but are still compared.
    assert_eq!(data["known"]["history"]["kendall"], 1.0 / 3.0);
    assert_eq!((&data["known"]["isCrossValidated"], &data["trust"]["isWarning"]), (&json!(false), &json!(true)));
}

#[test]
fn the_known_ages_are_scored_as_compare_scores_them_and_never_against_themselves() {
    let (graph, truth) = grown(Model::pa(3), 120, 1);
    // Ages that have nothing to do with the graph.
    let known = NodeTimes::new(graph.nodes().map(|node| (graph.label(node).into(), f64::from(node % 10))).collect());
    let mut options = showing(&truth);
    options.known = Some(known.clone());
    let data = data_of(&graph, &options);

    let mut baseline = ungrow::CompareOptions::default();
    baseline.graph = Some(graph);
    let comparison = ungrow::compare(&known, &truth, &baseline).unwrap();
    assert_eq!(data["known"]["history"]["kendall"], json!(comparison.kendall));
    assert_eq!(data["known"]["degree"]["kendall"], json!(comparison.degree.unwrap().kendall));
    let dots: Vec<(f64, f64)> = serde_json::from_value(data["known"]["best"]["dots"].clone()).unwrap();
    let (times, estimates): (Vec<f64>, Vec<f64>) = dots.into_iter().unzip();
    assert!(ungrow::kendall_tau(&times, &estimates).unwrap() < 0.25);
    assert!(data["depths"].is_null());
}

#[test]
fn with_dates_the_slider_and_the_charts_follow_the_best_estimate_in_their_units() {
    let network = graph("a-b a-c b-c c-d d-e");
    let mut options = ReportOptions::default();
    let years = [("e", 1990.0), ("d", 1995.0), ("c", 1995.0), ("a", 2001.0), ("b", 2003.0)];
    options.known = Some(NodeTimes::new(years.map(|(node, year)| (node.into(), year)).into()));
    options.model.qmod = Some(0.4);
    let data = data_of(&network, &options);
    let labels = column(&data, "label");
    assert_eq!([&labels[0], &labels[3], &labels[4]], ["e", "a", "b"]);
    assert_eq!(data["drawing"]["times"], json!([[1, "1990"], [2, "1995"], [4, "2001"], [5, "2003"]]));
    let moments = data["timeline"]["moments"].as_array().unwrap();
    let sizes: Value = moments.iter().map(|moment| json!([moment["time"], moment["nodes"]])).collect();
    assert_eq!(sizes, json!([[1990.0, 1], [1995.0, 3], [2001.0, 4], [2003.0, 5]]));
    // The tree is still there.
    assert_eq!(column(&data, "anchor").as_array().unwrap().iter().filter(|anchor| anchor.is_null()).count(), 1);
}

#[test]
fn proteins_that_no_model_fits_are_told_as_duplications() {
    // Triangles around one hub, which no model grows.
    let windmill = |label: fn(u32) -> String| {
        let edges = (1..40).flat_map(|blade| [(0, 2 * blade), (0, 2 * blade - 1), (2 * blade, 2 * blade - 1)]);
        Graph::from_labelled_edges(edges.map(|(u, v)| (label(u), label(v)))).unwrap()
    };
    let told = |graph: &Graph, source: &str| {
        let mut options = ReportOptions::default();
        options.sources = vec![source.into()];
        let model = data_of(graph, &options)["model"].take();
        format!("{}: {}", model["kind"].as_str().unwrap(), model["choice"].as_str().unwrap())
    };
    let people = windmill(|node| format!("P{node:05}"));
    assert!(told(&people, "edge list").ends_with("set the option \"model\" to dmc."));
    assert!(told(&people, "PSI-MITAB").starts_with("dmc: The file is from a protein database"));
    let yeast = windmill(|node| format!("4932.YAL{node:03}C"));
    assert!(told(&yeast, "edge list").starts_with("dmc: The nodes are named like proteins"));
}

#[test]
fn a_label_cannot_leave_the_data() {
    let labels = ["</script><b>", "<!--<script>", "<!-- modules -->", "a\r\nb"];
    let graph = Graph::from_labelled_edges([(labels[0], labels[1]), (labels[2], labels[3])]).unwrap();
    let mut options = showing(&ungrow::reverse(&graph, &ReverseOptions::default()).unwrap());
    options.title = Some("</title><b><!-- data -->".into());
    let page = ungrow::report(&graph, &options).unwrap().html();
    let found = column(&data_in(&page), "label");
    for label in labels {
        assert!(found.as_array().unwrap().contains(&json!(label)) && !page.contains(label), "{label}");
    }
    assert!(page.contains("<title>&lt;/title>&lt;b>&lt;!-- data -->"));
}

#[test]
fn a_page_stays_under_10_mb_however_long_the_labels() {
    let (numbered, _) = grown(Model::pa(1), 6000, 1);
    let label = |node| format!("{node}{}", "<".repeat(300));
    let graph = Graph::from_labelled_edges(numbered.edges().map(|(u, v)| (label(u), label(v)))).unwrap();
    let history = ungrow::reverse(&graph, &ReverseOptions::new(Model::pa(1))).unwrap();
    let page = ungrow::report(&graph, &showing(&history)).unwrap().html();
    let data = data_in(&page);
    assert!(page.len() < 10_000_000 && (4000..6000).contains(&data["nodes"].as_array().unwrap().len()));
    assert_eq!(data["drawing"]["lastSize"], data["nodes"].as_array().unwrap().len());
    assert!(page.contains("6,000 nodes and 5,999 edges"));
}

#[test]
fn the_command_needs_no_flags_and_ignores_threads_and_the_order_of_lines() {
    let folder = tempfile::tempdir().unwrap();
    let edges = include_str!("../../../examples/data/karate.tsv");
    let backwards: String = edges.lines().rev().flat_map(|line| [line, "\n"]).collect();
    fs::write(folder.path().join("club.tsv"), edges).unwrap();
    fs::create_dir(folder.path().join("private")).unwrap();
    fs::write(folder.path().join("private/club.tsv"), backwards).unwrap();
    let page = stdout(folder.path(), "report club.tsv --threads 1");
    assert!(page == stdout(folder.path(), "report private/club.tsv --threads 3"));
    assert_eq!(data_in(&page)["model"]["candidates"].as_array().unwrap().len(), 3);

    stdout(folder.path(), "grow --nodes 34 -o other.tsv --truth other-history.tsv");
    assert!(refusal(folder.path(), "report club.tsv --history other-history.tsv", 1).contains("another graph"));
    assert!(refusal(folder.path(), "report club.tsv --model pa --qmod 0.3", 2).contains("does not apply"));
}
