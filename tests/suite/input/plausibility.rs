//! Graphs that were read without fault, and still make no sense.

use ungrow::ReadOptions;
use ungrow::io::LabelMatch;

use super::{outline, read_with};

/// A path through the labels, under a header.
fn path(labels: &str) -> String {
    let labels: Vec<&str> = labels.split('/').collect();
    labels.windows(2).fold("source\ttarget\n".into(), |file, pair| file + &pair.join("\t") + "\n")
}

fn notes(file: &str, options: &ReadOptions) -> String {
    read_with(file, options).unwrap().1.notes.join("\n")
}

#[test]
fn doubtful_labels_get_a_note_until_they_are_said_to_be_exact() {
    let mut exact = ReadOptions::default();
    exact.labels = Some(LabelMatch::Exact);
    for (labels, doubt) in [
        ("1/2/nan/3/4/5", "`missing = nan`"),
        ("1/2/-1/3/4/5", "`missing = -1`"),
        ("Ann/Bob/-/Cy/Dee/Eve", "`missing = -`"),
        ("Ann/Bob/NULL/Cy/Dee/Eve", "`missing = NULL`"),
        ("TP53/MDM2/ATM/TP53|ATM/CDK2/CDK4", "`split = |`"),
        ("ash/elm/oak/['ash', 'elm']/yew", "`split = ,`"),
        ("TP53/MDM2/---/ATM/CDK2/CDK4", "`missing = ---`"),
        ("TP53/MDM2/Not found/ATM/CDK2/CDK4", "`missing = Not found`"),
        ("TP53/MDM2/0/ATM/CDK2/CDK4", "`missing = 0`"),
        ("TP53/MDM2/ATM/Tp53", "only in case"),
        ("TP53/02. Sep/MDM2/ATM/CDK2/CDK4", "turned into dates"),
        ("TP53/01. Mrz/MDM2/ATM/CDK2/CDK4", "turned into dates"),
        ("Zo\u{eb}/Ann/Bob/Zoe\u{308}", "only in Unicode form"),
        ("7/8/9/007", "only in number format"),
        ("123456789012/123456789013/1.23457E+11/5/6/7", "scientific notation"),
        ("TP53/2-Sep/MDM2/ATM/CDK2/CDK4", "turned into dates"),
        ("TP53/44441/MDM2/ATM/CDK2/CDK4", "turned into dates"),
    ] {
        let said = notes(&path(labels), &Default::default());
        assert!(said.contains(doubt), "{labels}: {said}");
        assert_eq!(notes(&path(labels), &exact), "", "{labels}");
    }
    assert!(notes("TP53\tMDM2\nATM\tTP53 /// MDM2\n", &Default::default()).contains("`split = /`"));
    let gml = ["1", "2", "3", "4", "5", "None"].map(|label| format!("node [ id \"{label}\" ]")).concat();
    assert!(notes(&format!("graph [ {gml} ]"), &Default::default()).contains("`missing = None`"));
    assert!(notes("\"from\",\"to\"\n\"Ann\",NA\n\"Bob\",\"Ann\"\n", &Default::default()).contains("`missing = NA`"));
}

#[test]
fn labels_that_only_look_odd_get_none() {
    for labels in [
        "US/DE/NA/FR/ZA/BW/JP",
        "Ann/Bob/NA/Nan/Cy/Dee/Eve",
        "Smith, J/Smith, K/Lee, J/Lee, K/Wu/Ng",
        "sp|P1|A/sp|P2|B/sp|P3|C",
        "a/b/c/A",
        "SEPT2/MARCH1/OCT-4/DEC1/TP53/ATM",
        "2020-01-01/2020-01-02/2020-01-03/2020-01-04/2020-01-05/2020-01-06",
        "18446744073709551616/5/x/18446744073709551617",
    ] {
        assert_eq!(notes(&path(labels), &Default::default()), "", "{labels}");
    }
}

#[test]
fn the_options_drop_split_and_merge_labels() {
    let mut options = ReadOptions::default();
    (options.missing, options.split, options.labels) = (vec!["NULL".into()], Some(';'), Some(LabelMatch::Folded));
    let (graph, summary) = read_with("source,target\na,b; c\nA,1e+01\nd,NULL\n10,e;NULL\nf;g,\n", &options).unwrap();
    assert_eq!(outline(&graph), "1e+01~a / 1e+01~e / a~b / a~c / d / f / g");
    assert_eq!((summary.missing_ends, summary.self_loops), (1, 0));
}

#[test]
fn rows_that_come_to_nothing_get_a_note() {
    let rows = |row: &dyn Fn(u32) -> String| (0..36).map(|index| row(index) + "\n").collect::<String>();
    for (file, doubt) in [
        (rows(&|index| format!("g{index}\tg{index}")), "36 of the 36 edges join a node to itself"),
        (rows(&|index| format!("g{}\th{}", index % 3, index % 2)), "30 of the 36 edges are duplicates"),
        (rows(&|index| format!("g{}\th{}\t{}", index / 6, index % 6, index % 5 / 4)), "29 of the 36 weights are zero"),
    ] {
        let said = notes(&file, &Default::default());
        assert!(said.contains(doubt), "{said}");
    }
    let both_ways = rows(&|index| format!("g{index}\tg{}\ng{}\tg{index}", index + 1, index + 1));
    let events = rows(&|index| format!("g{}\tg{}\t{}", index % 3, index % 3 + 1, 1_600_000_000 + index));
    for file in [both_ways, events] {
        assert_eq!(notes(&file, &Default::default()), "");
    }
}

#[test]
fn both_ends_in_one_cell_get_a_note() {
    let row =
        |node: usize| format!("{}\t{}\tG{node},G{}\n", ["IntAct", "HPRD"][node % 2], 1000 + node * 7 % 20, node + 1);
    let said = notes(&(0..20).map(row).collect::<String>(), &Default::default());
    assert!(said.contains("each cell of column 3 holds two names"), "{said}");
}
