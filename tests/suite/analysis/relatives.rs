//! `relatives`.

use std::fs;

use ungrow::analysis::{RelativesOptions, relatives};

use crate::support::{reference_data, refusal, stdout};

#[test]
fn a_small_case_matches_the_formula_worked_on_paper() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("g.tsv"), "a\tx\na\ty\nb\tx\nb\ty\nc\ty\n").unwrap();
    let [one, two, three] = [1.0, 2.0, 3.0].map(|degree: f64| (5.0 / degree).ln().powi(2));
    let of_a = two + three + one;
    let expected = [
        ("x", one / ((of_a - two + one) * (two + 2.0 * one)).sqrt(), "0\ttrue"),
        ("y", one / ((of_a - three + one) * (two + 3.0 * one)).sqrt(), "0\ttrue"),
        ("b", (two + three) / of_a, "2\tfalse"),
        ("c", three / (of_a * (three + one)).sqrt(), "1\tfalse"),
    ];
    let rows =
        expected.iter().zip(1..).map(|((who, score, rest), rank)| format!("a\t{rank}\t{who}\t{score:.6}\t{rest}\n"));
    let table = format!("node\trank\trelative\tscore\tshared\tlinked\n{}", rows.collect::<String>());
    assert_eq!(stdout(folder, "relatives g.tsv --node a"), table);

    let json: serde_json::Value = serde_json::from_str(&stdout(folder, "relatives g.tsv --top 1 --json")).unwrap();
    assert_eq!((json.as_array().unwrap().len(), &json[2]["node"], &json[2]["relative"]), (5, &"c".into(), &"y".into()));
    assert!(refusal(folder, "relatives g.tsv --node A", 1).contains("no node \"A\", but it has \"a\""));
    refusal(folder, "relatives g.tsv --top 0", 2);
}

#[test]
fn neither_threads_nor_the_order_of_lines_matter() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let edges = stdout(folder, "grow --model pa --k 2 --nodes 500");
    fs::write(folder.join("g.tsv"), &edges).unwrap();
    fs::write(folder.join("back.tsv"), edges.lines().rev().collect::<Vec<_>>().join("\n")).unwrap();
    assert!(stdout(folder, "relatives g.tsv --threads 1") == stdout(folder, "relatives back.tsv --threads 3"));
}

#[test]
#[ignore = "needs reference data"]
fn known_duplicates_of_yeast_rank_high() {
    let read = |name: &str| ungrow::read_graph(reference_data(&format!("networks/{name}.tsv.gz")), &Default::default());
    let (known, _) = read("yeast.ohnologs").unwrap();
    for (name, floors) in
        [("yeast-biogrid", [22.0, 42.0]), ("yeast-intact", [15.0, 28.0]), ("yeast-collins", [27.0, 62.0])]
    {
        let (graph, _) = read(name).unwrap();
        let pairs = known.edges().filter_map(|(u, v)| graph.find_nodes(&[known.label(u), known.label(v)]).ok());
        let pairs: Vec<_> = pairs.flat_map(|pair| [(pair[0], pair[1]), (pair[1], pair[0])]).collect();
        let mut options = RelativesOptions::default();
        options.nodes = Some(pairs.iter().map(|&(node, _)| node).collect());
        let found = relatives(&graph, &options).unwrap();
        let hits = || found.rows().iter().filter(|row| pairs.contains(&(row.node, row.relative)));
        let shares =
            [1, 10].map(|top| 100.0 * hits().filter(|row| row.rank <= top).count() as f64 / pairs.len() as f64);
        println!("{name}: {} proteins, first {:.1}%, in the first ten {:.1}%", pairs.len(), shares[0], shares[1]);
        assert!(shares[0] >= floors[0] && shares[1] >= floors[1], "{name}: {shares:?}");
    }
}
