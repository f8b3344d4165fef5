//! Histories in which a fire burnt more than 64 nodes, where release 0.1 had another estimate.

use std::path::Path;

use ungrow::io::{HistoryFormat, read_history_from, write_history_as};
use ungrow::{Graph, History, Model, VerifyOptions};

use super::reversed;

const MARK: &str = " large_fires=mean-field";

/// Every node has more than 64 neighbours, and no two have the same.
fn near_clique() -> Graph {
    let pairs = (0..76).flat_map(|a| (0..a).map(move |b| (a, b)));
    Graph::from_edges(76, pairs.filter(|(a, b)| (a * a + 3 * b * b + a * b) % 23 != 0)).unwrap()
}

fn text(history: &History, format: HistoryFormat) -> String {
    let mut bytes = Vec::new();
    write_history_as(history, format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn passes(graph: &Graph, text: &str) -> bool {
    let history = read_history_from(text.as_bytes(), "history").unwrap().with_model(Model::forest_fire(0.2));
    let mut options = VerifyOptions::default();
    options.every = 4;
    ungrow::verify(graph, &history, &options).unwrap().violation.is_none()
}

#[test]
fn a_history_of_0_1_verifies_under_its_own_estimate_alone() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/release-0.1/ff-large.history.tsv");
    let (graph, old) = (near_clique(), std::fs::read_to_string(path).unwrap());
    assert!(passes(&graph, &old));
    assert!(!passes(&graph, &old.replacen('\n', &format!("{MARK}\n"), 1)));
}

#[test]
fn the_estimate_is_recorded_and_verifies_with_or_without_its_record() {
    let graph = near_clique();
    let history = reversed(&graph, Model::forest_fire(0.2), 0);
    let tsv = text(&history, HistoryFormat::Tsv);
    assert!(tsv.lines().next().unwrap().ends_with(MARK));
    assert!(passes(&graph, &tsv) && passes(&graph, &text(&history, HistoryFormat::Csv)));

    let json = text(&history, HistoryFormat::Json);
    assert_eq!(text(&read_history_from(json.as_bytes(), "history").unwrap(), HistoryFormat::Tsv), tsv);
    let error = read_history_from(tsv.replace("mean-field", "other").as_bytes(), "history").unwrap_err();
    assert!(error.to_string().contains("not a valid large_fires"), "{error}");
}

#[test]
fn a_hub_that_no_step_removes_whole_leaves_no_record() {
    let fan = (1..100).flat_map(|node| [(node, 0), (node, node - 1)]);
    let history = reversed(&Graph::from_edges(100, fan).unwrap(), Model::forest_fire(0.2), 0);
    assert!(!text(&history, HistoryFormat::Tsv).contains("large_fires"));
}
