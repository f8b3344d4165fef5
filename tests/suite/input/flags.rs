//! The input flags and the lines on standard error.

use std::fs;

use crate::support::{refusal, run, stdout};

#[test]
fn flags_settle_how_a_file_is_read() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("nodes"), "a\nz\n").unwrap();
    let scored = "p q s t\na b 900 1\nb c 400 1\nd e 800 1\ne f 700 2\n";
    for (file, flags, nodes, edges) in [
        ("from,to\nto,be\n", "--header", 2, 1),
        ("from,to\nto,be\n", "--no-header", 3, 2),
        ("a:b\nb:c\n", "--delimiter :", 3, 2),
        ("a b c\nb d\n", "--format adjlist", 4, 3),
        ("#a\tb\nb\tc\n", "--comment #", 2, 1),
        ("\"a\tb\nb\tc\n", "--no-quotes", 3, 2),
        (scored, "--columns P,4", 6, 4),
        (scored, "--min-score 700 --score-column s", 5, 3),
        (scored, "--min-score 700 --score-column 3 --largest-component", 3, 2),
        (scored, "--node-list nodes", 7, 4),
    ] {
        fs::write(folder.path().join("graph"), file).unwrap();
        let info: serde_json::Value =
            serde_json::from_str(&stdout(folder.path(), &format!("info graph --json {flags}"))).unwrap();
        assert_eq!((info["nodes"].as_u64(), info["edges"].as_u64()), (Some(nodes), Some(edges)), "{flags}");
    }
    assert!(refusal(folder.path(), "info graph --columns p,x", 2).contains("the columns are \"p\", \"q\""));
    assert!(refusal(folder.path(), "info graph --min-score 1", 2).contains("--score-column"));
    assert!(refusal(folder.path(), "info graph --min-score 901 --score-column s", 1).contains("no edge has a score"));
    assert!(refusal(folder.path(), "info graph --format pajek --header", 2).contains("--header does not apply"));
    assert!(refusal(folder.path(), "reverse graph --node-list nodes -o nodes", 2).contains("is an input"));
}

#[test]
fn standard_error_says_what_was_decided_and_dropped() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("g.csv"), "# trees\nFrom;To;Weight\nash;elm;1\nelm;ash;1\noak;oak;2\n").unwrap();
    let said = String::from_utf8(run(folder.path(), "reverse g.csv").stderr).unwrap();
    let expected = "read g.csv: 3 nodes, 1 edge (edge list, semicolon-separated, header, columns From and To)\n  \
        1 comment or title line skipped, 1 self-loop dropped, 1 duplicate edge merged, weights and other attributes ignored\n";
    assert!(said.starts_with(expected), "{said}");
}

#[test]
fn a_second_table_has_its_own_flags() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("graph"), "a\tb\nb\tc\n").unwrap();
    fs::write(folder.path().join("known"), "node\ttime\na\t1,500\nb\t2\n").unwrap();
    assert!(refusal(folder.path(), "ages graph --known known", 1).contains("--time-decimal"));
    assert!(refusal(folder.path(), "ages graph --known known --time-columns a,b", 2).contains("--time-columns names"));
}

#[test]
fn text_that_looks_like_a_flag_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("graph"), "a\tb\nb\tc\n").unwrap();
    fs::write(folder.path().join("known"), "node\ttime\na\t1\nb\t2\nc\t--header\n").unwrap();
    assert!(refusal(folder.path(), "ages graph --known no--sheet.tsv", 1).contains("\nerror: no--sheet.tsv: "));
    assert!(refusal(folder.path(), "ages graph --known known", 1).contains("\"--header\" is not a number"));
}

#[test]
fn the_truth_of_a_comparison_takes_the_flags_for_times() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("truth"), b"node\tdate\na\t01/02/2020\n\xe9\t02/01/2020\n").unwrap();
    fs::write(folder.path().join("history"), "Arrival;Node;Anchor;Log_likelihood\n1;a;;\n2;й;a;-0,5\n").unwrap();
    assert!(refusal(folder.path(), "compare truth history", 1).contains("--date-order"));
    for (order, kendall) in [("mdy", 1.0), ("dmy", -1.0)] {
        let command = format!("compare truth history --json --time-encoding windows-1251 --date-order {order}");
        let scores: serde_json::Value = serde_json::from_str(&stdout(folder.path(), &command)).unwrap();
        assert_eq!(scores["kendall"], kendall);
    }
}
