//! Tables of times, groups, pairs and nodes.

use ungrow::{DateOrder, NodeTimes, TableOptions, TimeUnit};

fn times(file: &str, options: &TableOptions) -> Result<NodeTimes, String> {
    ungrow::read_times_from(file.as_bytes(), "file", options).map(|read| read.0).map_err(|error| error.to_string())
}

fn of_a_and_b(a: f64, b: f64) -> Vec<(String, f64)> {
    vec![("a".into(), a), ("b".into(), b)]
}

#[test]
fn numbers_in_any_layout() {
    for file in [
        "node\ttime\na\t1.5\nb\t-2000\n",
        "a 1,5\nb -2000\n",
        "a 1.5\nb -2e3\nc NA\n",
        "\u{feff}Ages\r\n\r\nTIME;NODE\r\n1,5;a\r\n\u{2212}2.000,0;b\r\n;c\r\nTotal;3\r\n",
        ",gene,first appearance,note\n0,a,1.5,x\n1,b,\"-2,000\",y\n",
        "1.5\ta\n-2000\tb\n1.5\ta\n",
        "# ungrow history v1\narrival\tnode\tanchor\tlog_likelihood\n1.5\ta\t\t\n-2000\tb\ta\t-0.1\n",
        "rank\tnode\texpected_arrival\tlow\thigh\n1.5\ta\t9\t9\t9\n-2000\tb\t8\t8\t8\n",
    ] {
        assert_eq!(times(file, &Default::default()), Ok(NodeTimes::new(of_a_and_b(1.5, -2000.0))), "{file:?}");
    }
}

#[test]
fn dates_in_any_spelling() {
    const DAY: f64 = 86_400.0;
    for [a, b] in [
        ["1970-02-01", "1970-01-13T12:00:00Z"],
        ["1970/2/1", "1970-01-13 14:00+02:00"],
        ["01/02/1970", "13/01/1970 12:00"],
        ["2/1/70", "1/13/70 12:00:00 PM"],
        ["01.02.1970", "13.01.1970 12:00:00,000"],
        ["1 Feb 1970", "January 13, 1970 12:00"],
        ["Sun, 01 Feb 1970 00:00:00 GMT", "Tue Jan 13 12:00:00 1970"],
        ["Sunday, February 1, 1970", "Tue Jan 13 1970 13:00:00 GMT+0100 (CET)"],
        ["1970-02", "13-Jan-70 07:00:00 -0500"],
    ] {
        let known = times(&format!("node\tdate\na\t{a}\nb\t{b}\n"), &Default::default()).unwrap();
        assert_eq!((known.times, known.unit), (of_a_and_b(31.0 * DAY, 12.5 * DAY), TimeUnit::Date), "{a} {b}");
    }
}

#[test]
fn doubtful_times_are_refused_until_settled() {
    let (dates, numbers) = ("node,time\na,02/01/1970\nb,03/01/1970\n", "node\ttime\na\t1,500\nb\t2\n");
    for (file, cause) in [
        (dates, "line 2: the time \"02/01/1970\" could have the day or the month first"),
        (numbers, "line 2: the time \"1,500\" could be 1500 or 1.5"),
        ("node,time\na,13/01/1970\nb,01/13/1970\n", "line 3"),
        ("node,time\na,1\nb,about 2\n", "line 3"),
        ("node,time\na,1\nb,inf\n", "line 3"),
        ("node,time\na,1\nb,2020-01-01\n", "line 3"),
        ("node,time\na,1\na,2\n", "line 3: node \"a\" has a different time on line 2"),
        ("node,time\na,1,5\nb,2,5\n", "line 2: the row has 3 cells"),
        ("source,target,time\na,b,5\n", "a row for each edge"),
        ("a 2020-01-01 10:00\n", "time of day"),
        ("a,b\nc,d\n", "no column holds times"),
    ] {
        let outcome = times(file, &Default::default());
        assert!(outcome.as_ref().is_err_and(|error| error.contains(cause)), "{file:?}: {outcome:?}");
    }
    let mut options = TableOptions::default();
    (options.date_order, options.decimal) = (Some(DateOrder::DayFirst), Some(','));
    assert_eq!(times(dates, &options).unwrap().times, of_a_and_b(86_400.0, 172_800.0));
    assert_eq!(times(numbers, &options).unwrap().times, of_a_and_b(1.5, 2.0));
}

#[test]
fn groups_and_lists() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("table");
    for file in ["complex\tnode\nx\ta\nx\tb\n", "Gene;Cluster ID\na;x\nb;x\nb;x\nc;\n", "x,a\nx,b\n", "a x\nb x\n"] {
        std::fs::write(&path, file).unwrap();
        let (groups, _) = ungrow::read_groups(&path, &Default::default()).unwrap();
        assert_eq!(groups.memberships, [("a".into(), "x".into()), ("b".into(), "x".into())], "{file:?}");
    }
    for file in [
        "New York\nRome\n",
        "node\nNew York\nRome\n",
        "Id,Label\nNew York,x\nRome,y\n",
        "size\tname\n1\tNew York\n2\tRome\n",
    ] {
        std::fs::write(&path, file).unwrap();
        assert_eq!(ungrow::read_nodes(&path, &Default::default()).unwrap().0, ["New York", "Rome"], "{file:?}");
    }
}

#[test]
fn a_name_that_speaks_of_age_turns_the_column_round() {
    for (name, sign) in [
        ("age", -1.0),
        ("Age (Ma)", -1.0),
        ("GeneAge", -1.0),
        ("years_ago", -1.0),
        ("stage", 1.0),
        ("age_rank", 1.0),
        ("TMRCA", -1.0),
        ("divergence_time", -1.0),
        ("date (cal BP)", -1.0),
    ] {
        let known = times(&format!("gene,{name}\na,430\nb,6\n"), &Default::default()).unwrap();
        assert_eq!(known.times, of_a_and_b(sign * 430.0, sign * 6.0), "{name}");
        assert_eq!(known.unit.display(known.times[0].1), "430", "{name}");
    }
    let classes = times("gene,age\na,>430\nb,430\n", &Default::default()).unwrap().times;
    assert!(classes[0].1 < classes[1].1 && classes[0].1 > -430.01, "{classes:?}");
}

#[test]
fn a_group_whose_name_is_only_a_colon_is_named_by_its_line() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sets.gmt");
    std::fs::write(&path, ":\tabout\ta\nx:\tabout\tb\n").unwrap();
    let (groups, _) = ungrow::read_groups(&path, &Default::default()).unwrap();
    assert_eq!(groups.memberships, [("a".into(), "line 1".into()), ("b".into(), "x".into())]);
}

#[test]
fn groups_are_matched_to_the_graph() {
    let graph = ungrow::Graph::from_labelled_edges([("a", "b"), ("b", "c"), ("d", "e"), ("e", "f")]).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let read = |file: &str| {
        std::fs::write(folder.path().join("table"), file).unwrap();
        let (groups, summary) =
            ungrow::io::read_groups_for(&graph, folder.path().join("table"), &Default::default()).unwrap();
        (
            groups.memberships.iter().map(|(node, group)| format!("{node}:{group}")).collect::<Vec<_>>().join(" "),
            summary.notes.concat(),
        )
    };
    let gaf = |node: &str, qualifier: &str, term: &str| {
        format!("DB\tS1\tSYM\t{qualifier}\t{term}\tref\tIDA\t\tC\t\t{node}\tgene\ttaxon:1\t2020\tDB\n")
    };
    let gaf = gaf("a", "", "GO:1") + &gaf("b", "NOT|enables", "GO:1");
    assert_eq!(read(&gaf), ("a:GO:1".into(), "1 annotation marked NOT left out".into()));
    let quoted = format!("\"{}\"\n", gaf.trim_end().replace('\t', "\"\t\"").replace('\n', "\"\n\""));
    let moved =
        gaf.replace("DB\tS1", "DB\tDB\tS1") + "DB\tDB\tS3\tSYM\t\tGO:2\tref\tIDA\t\tC\t\tz\tgene\ttaxon:1\t2020\tDB\n";
    assert_eq!(read(&format!("\"!gaf-version: 2.2\"\n{quoted}")).0, "a:GO:1");
    assert_eq!(read(&format!("!gaf-version: 2.2\n{moved}")).0, "a:GO:1 z:GO:2");
    for file in [
        "x\t\ta,1.0\tb,1.0\tc,0.5\ny\t\td,1.0\te,1.0\n",
        "#Complex ac\tName\tIdentifiers (and stoichiometry)\nx\tone\ta(1)|b(2)|c(0)\ny\ttwo\td(1)|e(1)\n",
        "ID,Description,geneID,Count\nx,one,a/b/c,3\ny,two,d/e,2\n",
        "Category\tTerm\tGenes\nGO\tx\ta, b, c\nGO\ty\td, e\n",
        "HuMAP2_ID,Confidence,genenames\nx,1,a\u{a0}b c\ny,2,d e\nTotal,3,\n",
        "Entry\tGene Names\tGene Ontology IDs\nP1\ta\tx\nP2\tb\tx\nP3\tc\tx\nP4\td\ty\nP5\te\ty\n",
        "a\tx\tone\tIEA\nb\tx\tone\tIEA\nc\tx\tone\tIEA\nd\ty\ttwo\tIEA\ne\ty\ttwo\tIEA\n",
        "x\tabout x\ta\tb\tc\ny\t\td\te\n",
        "x: a b c\ny: d e\n",
        "x\ta b c\ny\td e\n",
        "name,genes\nx,\"a, b, c\"\ny,\"d, e\"\n",
        "symbol;locus;complex\nA1;a;x\nB1;b;x\n;c;x\nd;d;y\nE1;e;y\n",
    ] {
        assert_eq!(read(file), ("a:x b:x c:x d:y e:y".into(), String::new()), "{file:?}");
    }
    assert_eq!(read("GeneID\tGO_ID\tQualifier\na\tx\tenables\nb\tx\tNOT enables\n").0, "a:x");
    let strangers = read("node,group\na,x\np,x\nq,x\nr,y\ns,y\n").1;
    assert!(strangers.contains("only 1 of the table's 5 nodes is in the network"), "{strangers}");
}

#[test]
fn points_that_may_stand_between_thousands_get_a_note() {
    for (cell, count) in [("4.200", 1), ("4.25", 0)] {
        let file = format!("node\ttime\na\t430\nb\t{cell}\n");
        let (_, summary) = ungrow::read_times_from(file.as_bytes(), "file", &Default::default()).unwrap();
        assert_eq!(summary.notes.len(), count, "{summary}");
    }
}

#[test]
fn times_are_matched_to_the_graph() {
    let table = tempfile::NamedTempFile::new().unwrap();
    let read = |[a, b]: [&str; 2], file: &str| {
        std::fs::write(&table, file).unwrap();
        let graph = ungrow::Graph::from_labelled_edges([(a, b)]).unwrap();
        let (known, summary) = ungrow::io::read_times_for(&graph, &table, &Default::default()).unwrap();
        let times: Vec<String> = known.times.iter().map(|(node, time)| format!("{node}:{time}")).collect();
        (times.join(" "), summary.notes.concat())
    };
    let genome: String = (0..2500).map(|gene| format!("E{gene},,9\n")).collect();
    for (nodes, file, right) in [
        (["a", "b"], "gene,symbol,time\nE1,a,5\nE2,b,6\nE3,,7\n", "a:5 b:6"),
        (["a", "b"], "E1\ta\t5\nE2\tb\t6\n", "a:5 b:6"),
        (["a", "b"], &format!("gene,symbol,time\nE,c,1\n{genome}F,a,5\nG,b,6\n"), "c:1 a:5 b:6"),
        (["a", "b"], "gene,symbol,time\nE1,a,5\nE2,b,6\nE3,U6,7\nE4,U6,8\n", "a:5 b:6 U6:7"),
        (["a", "b"], "GeneID,Entrez,Phylostrata\na,71,5\nb,72,6\n", "a:5 b:6"),
        (["71", "72"], "GeneID,Entrez,Phylostrata\na,71,5\nb,72,6\n", "71:5 72:6"),
        (["1", "2"], "Id,CreationDate,DisplayName,Age\n1,5,Ann,30\n2,6,Bob,20\n", "1:5 2:6"),
    ] {
        assert_eq!(read(nodes, file), (right.into(), String::new()), "{file:.80}");
    }
    let (times, note) = read(["1", "2"], "node,count,time\na,1,5\nb,2,6\n");
    assert!(times == "a:5 b:6" && note.contains("only 0 of the table's 2 nodes"), "{times}: {note}");
}
