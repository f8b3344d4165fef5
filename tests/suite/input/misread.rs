//! Every file in `tests/data/misread`, through the command line.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::{refusal, run, stdout};

fn folder(inner: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/misread").join(inner)
}

fn json(folder: &Path, arguments: &str) -> Value {
    serde_json::from_str(&stdout(folder, &format!("{arguments} --json"))).unwrap()
}

/// The files that are read with a doubt: what the note must say, and the flags that then give the right graph.
const DOUBTS: [(&str, &str, &str); 5] = [
    ("all-pairs-with-zeros.csv", "--min-score", "--min-score 1"),
    ("missing-marker.csv", "--missing NA", "--missing NA"),
    ("null-among-numbers.tsv", "--missing NULL", "--missing NULL"),
    ("scientific-ids.csv", "--labels folded", "--labels folded"),
    ("several-targets-in-a-cell.csv", "--split ';'", "--split ;"),
];

const CAUSES: [(&str, &str); 7] = [
    ("excel-date-genes.xlsx", "turned into dates"),
    ("label-past-limit.net.gz", "line 2: a label is longer than the limit"),
    ("mtx-cut-in-last-line.mtx", "line 23: the entry lacks the value"),
    ("out.konect-sym", "no direction; leave out --directed"),
    ("tar-wrong-member.tar.gz", "several files"),
    ("xlsx-unsaved-formulas.xlsx", "formula with no saved value"),
    ("zip-out-log.zip", "several files"),
];

#[test]
fn every_network_has_its_right_size() {
    let folder = folder("");
    let expected = fs::read_to_string(folder.join("EXPECTED.tsv")).unwrap();
    assert_eq!(expected.lines().skip(1).count(), 51);
    for row in expected.lines().skip(1) {
        let [name, flags, nodes, edges, ..] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let mut command = format!("info {name} {flags}");
        if let Some((_, cause)) = CAUSES.iter().find(|(file, _)| *file == name) {
            let said = if nodes == "note" { stdout(&folder, &command) } else { refusal(&folder, &command, 1) };
            assert!(said.contains(cause), "{name}: {said}");
            continue;
        }
        if let Some((_, doubt, settling)) = DOUBTS.iter().find(|(file, ..)| *file == name) {
            let said = refusal(&folder, &format!("{command} --strict"), 1);
            assert!(said.contains(doubt), "{name}: {said}");
            command += &format!(" {settling} --strict");
        }
        let info = json(&folder, &command);
        assert_eq!([info["nodes"].to_string(), info["edges"].to_string()], [nodes, edges], "{name}: {}", info["read"]);
    }
}

#[test]
fn times_run_the_right_way() {
    let kendall =
        |arguments: &str| json(&folder("tables"), &format!("compare {arguments}"))["kendall"].as_f64().unwrap();
    for (file, right) in [
        ("age-in-mya.tsv", 0.92),
        ("age-counts-back.tsv", 1.0),
        ("age-open-class.csv", 0.92),
        ("weekday-dates.csv", 1.0),
    ] {
        assert!((kendall(&format!("{file} order.tsv")) - right).abs() < 0.005, "{file}");
    }
    assert!(kendall("years-among-dates.csv order.tsv") > 0.9);
    assert_eq!(kendall("age-counts-back.tsv order.tsv --older smaller --strict"), -1.0);
    assert_eq!(kendall("order.tsv order.tsv --older larger"), -1.0);
    let said = refusal(&folder("tables"), "compare age-in-mya.tsv order.tsv --strict", 1);
    assert!(
        said.contains("larger values of \"age_mya\" are taken as older") && said.contains("--older smaller"),
        "{said}"
    );
}

#[test]
fn groups_are_read_as_they_are_published() {
    let files = "groups-reference.tsv gene-sets.gmt complex-per-line.txt corum-style.tsv members-in-a-cell.tsv gaf.tsv two-name-columns.tsv";
    for (file, shared) in files.split(' ').map(|file| (file, 22)).chain([("groups-in-a-cell.tsv", 27)]) {
        let command = format!("annotate net.tsv history.tsv --permutations 9 --strict --groups {file}");
        let sharing = &json(&folder("tables"), &command)["groups"];
        let found = [&sharing["annotated_nodes"], &sharing["edges"]["shared"], &sharing["edges"]["testable"]];
        assert_eq!(found, [45, shared, 80], "{file}");
    }
}

#[test]
fn a_truth_keeps_its_anchors_without_likelihoods_and_in_any_order() {
    let history = fs::read_to_string(folder("tables/history.tsv")).unwrap();
    let mut rows: Vec<&str> = history.lines().skip(1).map(|line| line.rsplit_once('\t').unwrap().0).collect();
    let scratch = tempfile::tempdir().unwrap();
    fs::write(scratch.path().join("history"), &history).unwrap();
    for _ in 0..2 {
        fs::write(scratch.path().join("truth"), rows.join("\n")).unwrap();
        assert_eq!(json(scratch.path(), "compare truth history --strict")["anchor"], 1.0);
        assert!(refusal(scratch.path(), "info truth", 1).contains("a history, not a network"));
        rows[1..].sort_by_key(|row| row.split('\t').nth(1));
    }
    fs::write(scratch.path().join("truth"), "node,arrival,anchor\nPST12,1,DPP15\nDPP15,2,\n").unwrap();
    assert!(refusal(scratch.path(), "compare truth history --strict", 1).contains("\"PST12\" is younger than it"));
}

#[test]
fn control_characters_stay_out_of_messages() {
    let said = refusal(&folder("limits"), "info escape.graphml", 1);
    assert!(said.contains("\\u{1b}") && !said.trim_end().contains(char::is_control), "{said:?}");
}

/// The exit code and all the output of `info`, with 1.9 GB of address space.
#[cfg(target_os = "linux")]
fn capped(file: &str) -> (Option<i32>, String) {
    let script = format!("ulimit -v 1900000 && exec \"$0\" info {file} --threads 2");
    let mut shell = std::process::Command::new("sh");
    let output =
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_ungrow")]).current_dir(folder("limits")).output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
#[cfg(target_os = "linux")]
fn a_header_cannot_exhaust_memory() {
    let (code, said) = capped("pajek-20m.net");
    assert!(code == Some(1) && said.contains("do not fit in the memory"), "{code:?}: {said}");
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "slow"]
fn slow_comments_cannot_exhaust_memory() {
    let (code, said) = capped("comments-60mb.zst");
    assert!(code == Some(0) && said.contains("2 nodes, 1 edge"), "{code:?}: {said}");
}

#[test]
fn more_comments_than_a_sample_holds_are_passed_and_counted() {
    let file = "# x\n".repeat(40_000) + "from,to\na,b\n";
    let (graph, summary) = super::read_with(&file, &Default::default()).unwrap();
    assert_eq!((&*super::outline(&graph), summary.skipped_lines), ("a~b", 40_000));
    super::assert_refused([(file + "\"c,d\n", "line 40003: a quote")]);
}

#[test]
fn commands_find_the_column_that_names_their_nodes_in_a_table_of_times() {
    let scratch = tempfile::tempdir().unwrap();
    let order = fs::read_to_string(folder("tables/history.tsv")).unwrap();
    let rows = order.lines().skip(2).map(|line| line.split('\t').nth(1).unwrap());
    let rows: String = rows.zip(1..).map(|(node, time)| format!("ENSG{time}\t{node}\t{time}\n")).collect();
    let table = scratch.path().join("times.tsv");
    fs::write(&table, format!("gene\tsymbol\ttime\n{rows}")).unwrap();
    for name in ["net.tsv", "history.tsv"] {
        fs::copy(folder("tables").join(name), scratch.path().join(name)).unwrap();
    }
    assert_eq!(json(scratch.path(), "compare times.tsv history.tsv")["kendall"], 1.0);
    let said = String::from_utf8(run(scratch.path(), "timeline net.tsv times.tsv").stderr).unwrap();
    assert!(said.contains("columns symbol and time") && !said.contains("error"), "{said}");
}
