//! `ungrow ages` and `ungrow fit`.

use std::fs;

use serde_json::Value;

use crate::support::{refusal, run, stdout};

#[test]
fn ages_writes_a_table_that_compare_reads() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    stdout(folder, "grow --model pa --k 4 --nodes 100 -o graph.tsv --truth truth.tsv");
    let notes = String::from_utf8(run(folder, "ages graph.tsv -o ages.tsv").stderr).unwrap();
    assert!(notes.contains("grown by pa (k 4)") && notes.contains("Kendall's tau of about"), "{notes}");
    let table = fs::read_to_string(folder.join("ages.tsv")).unwrap();
    assert!(table.starts_with("rank\tnode\texpected_arrival\tlow\thigh\n1\t") && table.lines().count() == 101);
    let scores: Value = serde_json::from_str(&stdout(folder, "compare truth.tsv ages.tsv --json")).unwrap();
    assert!(scores["kendall"].as_f64().unwrap() > 0.55);
}

#[test]
fn known_dates_give_dates() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    stdout(folder, "grow --model ff --nodes 40 -o graph.tsv");
    let rows: String = (1..=12).map(|month| format!("{month},2020-{month:02}-15\n")).collect();
    fs::write(folder.join("known.csv"), format!("node,time\n{rows}absent,2021-01-01\n")).unwrap();
    let output = run(folder, "ages graph.tsv --model ff --runs 2 --known known.csv");
    let (table, notes) = (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap());
    assert!(
        notes.contains("Cross-validated on the 12 known nodes") && notes.contains("not in the graph: 1"),
        "{notes}"
    );

    let rows: Vec<Vec<&str>> = table.lines().map(|line| line.split('\t').collect()).collect();
    assert_eq!(rows[0][5..], ["anchor", "support", "estimated_time", "time_low", "time_high", "known"]);
    assert!(rows[1..].iter().all(|row| row.len() == 11 && row[7].starts_with("2020-") && row[7].ends_with("-15")));
    assert_eq!(rows.iter().find(|row| row[1] == "3").unwrap()[7..], ["2020-03-15", "2020-03-15", "2020-03-15", "yes"]);
    assert!(refusal(folder, "ages graph.tsv --known known.csv -o known.csv", 2).contains("input"));
}

#[test]
fn citations_get_a_pointer_to_directed_and_a_file_of_founders() {
    use super::direction::{citations, label};
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let rows: String = citations().into_iter().map(|(u, v)| format!("{}\t{}\n", label(u), label(v))).collect();
    fs::write(folder.join("cites.tsv"), rows).unwrap();
    let notes = String::from_utf8(run(folder, "ages cites.tsv --k 4 --runs 1 --founders first.csv").stderr).unwrap();
    assert!(notes.contains("100% of the edges point the same way") && notes.contains("pass --directed"), "{notes}");
    assert!(fs::read_to_string(folder.join("first.csv")).unwrap().starts_with("node,probability\n"));
}

#[test]
fn fit_reports_in_words_and_in_json() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    stdout(folder, "grow --model pa --k 2 --nodes 200 -o graph.tsv --truth truth.tsv");
    let fit: Value = serde_json::from_str(&stdout(folder, "fit graph.tsv --json")).unwrap();
    assert_eq!((fit["model"].as_str(), fit["k"].as_u64()), (Some("pa"), Some(2)));
    assert!(["qmod", "qcon", "burn"].iter().all(|key| fit[key].is_f64()));
    let report = stdout(folder, "fit graph.tsv --model pa --truth truth.tsv");
    assert!(report.starts_with("The graph looks like one grown by pa (k 2).") && report.contains("On the other 100"));
}

#[test]
fn bad_flags_are_refused_before_the_graph_is_read() {
    let folder = tempfile::tempdir().unwrap();
    for (arguments, cause) in [
        ("ages absent.tsv --model pa --qmod 0.3", "--qmod does not apply"),
        ("ages absent.tsv --runs 0", "--runs must be"),
        ("fit absent.tsv --burn 1.5", "--burn must lie"),
        ("fit absent.tsv --k 2 --burn 0.2", "--burn does not apply"),
    ] {
        assert!(refusal(folder.path(), arguments, 2).contains(cause), "{arguments}");
    }
}
