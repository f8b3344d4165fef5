//! `snapshot` and `timeline` from ages and from known times.

use std::fs;

use crate::support::{refusal, run, stdout};

fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let graph = ("graph.tsv", "a\tb\nb\tc\na\tc\nc\td\nd\te\n");
    files.iter().chain([&graph]).for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

fn column(table: &str, name: &str) -> Vec<String> {
    let mut rows = table.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let at = rows.next().unwrap().iter().position(|&cell| cell == name).unwrap();
    rows.map(|row| row[at].into()).collect()
}

#[test]
fn known_times_give_the_network_as_of_a_year() {
    let dates = "node,joined\na,1990-03-01\nb,1995-12-31\nc,1995-06-30\nd,1996-01-01\nabsent,1980-01-01\n";
    let folder = folder_with(&[("dates.csv", dates)]);
    let folder = folder.path();
    let edges = |time: &str| stdout(folder, &format!("snapshot graph.tsv dates.csv --time {time}")).lines().count();
    assert_eq!(["1995", "1995-06", "1995-12-31T00:00", "2030"].map(edges), [3, 1, 3, 4]);
    let notes =
        String::from_utf8(run(folder, "snapshot graph.tsv dates.csv --time 1995,1996 -o as-of-{}.tsv").stderr).unwrap();
    assert!(notes.contains("1 of the 5 nodes") && folder.join("as-of-1996.tsv").exists(), "{notes}");

    let timeline = stdout(folder, "timeline graph.tsv dates.csv");
    assert_eq!(column(&timeline, "time"), ["1990-03-01", "1995-06-30", "1995-12-31", "1996-01-01"]);
    assert_eq!(column(&stdout(folder, "timeline graph.tsv dates.csv --time 1996,1991,1992"), "nodes"), ["1", "1", "4"]);
    for (arguments, cause) in [
        ("--time 1989", "before the first node"),
        ("--time soon", "must be a date"),
        ("--nodes 2 --qmod 0.3", "only to a history"),
    ] {
        assert!(
            refusal(folder, &format!("snapshot graph.tsv dates.csv {arguments}"), 2).contains(cause),
            "{arguments}"
        );
    }
}

#[test]
fn ages_give_the_same_past_in_every_format() {
    let folder = folder_with(&[("years.tsv", "node\ttime\na\t1\nb\t2\nc\t2\nd\t4\ne\t5\n")]);
    let folder = folder.path();
    for ages in ["ages.tsv", "ages.csv.gz", "ages.json"] {
        stdout(folder, &format!("ages graph.tsv --k 1 --runs 1 --known years.tsv -o {ages}"));
        assert_eq!(stdout(folder, &format!("snapshot graph.tsv {ages} --time 3")).lines().count(), 3);
        assert_eq!(column(&stdout(folder, &format!("timeline graph.tsv {ages}")), "nodes"), ["1", "3", "4", "5"]);
    }
}

#[test]
fn a_table_of_ages_may_run_backwards_or_have_no_times() {
    let rows = |end: fn(u32) -> String| {
        ["c", "d", "e", "a", "b"]
            .iter()
            .zip(1..)
            .map(|(node, rank)| format!("{rank}\t{node}\t3{}\n", end(rank)))
            .collect::<String>()
    };
    let ranked = format!("rank\tnode\texpected_arrival\n{}", rows(|_| String::new()));
    let aged =
        format!("rank\tnode\texpected_arrival\testimated_time\n{}", rows(|rank| format!("\t{}", 600 - 100 * rank)));
    let folder = folder_with(&[("ranked.tsv", &ranked), ("aged.tsv", &aged)]);
    let folder = folder.path();
    let by_size = stdout(folder, "snapshot graph.tsv ranked.tsv --nodes 3");
    assert_eq!((&*by_size, &by_size), ("c\td\nd\te\n", &stdout(folder, "snapshot graph.tsv aged.tsv --time 250")));
    assert_eq!(column(&stdout(folder, "timeline graph.tsv aged.tsv --time 100,450"), "time"), ["450", "100"]);
    assert!(refusal(folder, "snapshot graph.tsv ranked.tsv --time 3", 2).contains("only an order"));
}
