//! Fuzzes the history readers and writers.

use crate::graph::GraphBuilder;
use crate::history::History;
use crate::io::history::{HistoryFormat, read_history_from, write_history_as};
use crate::verify::{VerifyOptions, verify};

/// Whatever is read must uphold the invariants, survive every format, and be safe to replay.
pub fn fuzz(bytes: &[u8]) {
    let Ok(history) = read_history_from(bytes, "input") else { return };
    check_invariants(&history);
    let json = cfg!(feature = "serde").then_some(HistoryFormat::Json);
    let netarch = history.steps().iter().all(|step| step.arrival > 0).then_some(HistoryFormat::Netarch);
    for format in [HistoryFormat::Tsv, HistoryFormat::Csv].into_iter().chain(json).chain(netarch) {
        let mut file = Vec::new();
        write_history_as(&history, format, &mut file).unwrap();
        let again = read_history_from(&file[..], "written").unwrap();
        assert_eq!(rows(&again), rows(&history), "{format}");
        if matches!(format, HistoryFormat::Tsv | HistoryFormat::Json) {
            assert_eq!(again.provenance, history.provenance);
        }
    }

    let mut path = GraphBuilder::new();
    for pair in history.steps().windows(2) {
        path.add_edge(history.label(pair[0].node), history.label(pair[1].node)).unwrap();
    }
    // A file may ask for billions of simulations.
    if history.parameters().simulations.is_none() {
        _ = verify(&path.build(), &history, &VerifyOptions::default());
    }
}

fn rows(history: &History) -> Vec<(u32, &str, Option<u32>)> {
    history.steps().iter().map(|step| (step.arrival, history.label(step.node), step.anchor)).collect()
}

fn check_invariants(history: &History) {
    assert_eq!(history.labels.repeated(), None);
    let unplaced = history.steps().iter().take_while(|step| step.arrival == 0).count();
    for (step, index) in history.steps().iter().zip(0..) {
        assert!(step.node == index && !history.label(index).is_empty());
        assert!(step.anchor.is_none_or(|anchor| anchor < index && step.arrival > 0));
        assert!((index as usize) < unplaced || step.arrival == index + 1);
    }
}

#[cfg(test)]
#[test]
fn corpus_replays() {
    super::replay_corpus("history", fuzz);
}
