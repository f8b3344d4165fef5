//! Each format, recognised by its content alone.

use ungrow::{GraphFormat, ReadOptions};

use super::{assert_read, outline, read_with};

const LETTERS: &str = "a~b / a~c / d";
const NUMBERS: &str = "1~2 / 1~3 / 4";

#[test]
fn adjacency_lists_and_sif() {
    assert_read([
        ("#made by networkx\n# GMT\na b c\nb\nc\nd\n", LETTERS),
        ("a,b,c\nb,a,\nc,a,\nd,,\n", LETTERS),
        ("a: b c\nb: a\nd:\n", LETTERS),
        ("a\tb,c\nb\ta\nc\ta\nd\n", LETTERS),
        ("1 2 3\n2 1\n3 1\n4\n", NUMBERS),
        ("0 1 2\n1 0 2\n2 0 1\n", "0~1 / 0~2 / 1~2"),
        ("a pp b c\nd\n", LETTERS),
        ("a\tbinds to\tb\nc\tbinds to\ta\nd\n", LETTERS),
    ]);
}

#[test]
fn adjacency_matrices() {
    assert_read([
        ("gene\ta\tb\tc\td\na\t0\t1\t0.5\t0\nb\t1\t0\t0\t0\nc\t0.5\t0\t0\t0\nd\t0\t0\t0\t0\n", LETTERS),
        ("\"a\" \"b\" \"c\" \"d\"\n\"a\" 0 1 1 0\n\"b\" 1 0 0 0\n\"c\" 1 0 0 0\n\"d\" 0 0 0 0\n", LETTERS),
        ("A title;;;;\n;a;b;c;d\nd;;;;\nc;0,5;;;\nb;1;;;\na;;;;\n", LETTERS),
        ("a,b,c,d\n0,1,1,0\n1,0,0,0\n1,0,0,0\n0,0,0,0\n", LETTERS),
        ("a,0,1,1,0\nb,1,0,0,0\nc,1,0,0,0\nd,0,0,0,0\n", LETTERS),
        ("0 1 1 0\n1 0 0 0\n1 0 0 0\n0 0 0 0\n", NUMBERS),
        ("\"\",\"X1\",\"X2\",\"X3\",\"X4\"\n\"1\",0,1,1,0\n\"2\",1,0,0,0\n\"3\",1,0,0,0\n\"4\",0,0,0,0\n", NUMBERS),
        ("Kind,,Other,,\n,A,B,C,D\n,-,-,-,-\na,0,1,1,0\nb,1,0,0,0\nc,1,0,0,0\nd,0,0,0,0\nTotal,2,1,1,0\n", LETTERS),
        (",b,c,d\na,1,1,0\n", LETTERS),
        ("Details,Values,,,\n,a,b,c,d\na,0,1,1,0\nb,1,0,0,0\nc,1,0,0,0\nd,0,0,0,0\n", LETTERS),
        ("1,2,3,4\n0,1,1,0\n1,0,0,0\n1,0,0,0\n0,0,0,0\n", NUMBERS),
        ("source,b,c,e\na,1,2,0\nd,0,0,0\ne,1,0,0\n", "a~b / a~c / b~e / d"),
        ("guest,ball,fair,play\nAnn,1,0,1\nBob,0,1,0\nCy,0,0,0\n", "Ann~ball / Ann~play / Bob~fair / Cy"),
    ]);
}

#[test]
fn formats_of_numbered_nodes() {
    assert_read([
        ("%%MatrixMarket matrix coordinate real general\n%\n4 4 3\n1 2 1.5D0\n3 1 -2\n4 1 0\n", NUMBERS),
        ("%%matrixmarket MATRIX array integer symmetric\n4 4\n0\n1\n1\n0\n0\n0\n0\n0\n0\n0\n", NUMBERS),
        ("%%MatrixMarket matrix coordinate pattern general\n1 2 2\n1 1\n1 2\n", "L1~R1 / L1~R2"),
        ("% no banner\n4 4 2\n2 1\n3 1\n", NUMBERS),
        ("% METIS\n4 2\n2 3\n1\n1\n\n", NUMBERS),
        ("4 2\r2 3\r1\r1", NUMBERS),
        ("4 2 011 2\n5 5 2 7 3 8\n5 5 1 7\n5 5 1 8\n5 5\n", NUMBERS),
        ("*vertices 4\n*Matrix\n0 1 1 0\n0 0 0 0\n0 0 0 0\n0 0 0 0\n", NUMBERS),
        ("*Vertices 4 1\n*Matrix\n1 1 0\n", NUMBERS),
        (
            "% x\n*Network n\n*Vertices 4\n1 a\n2 \"b\" 0.1 0.2\n3 c\n4 d\n*Arcslist\n1 2 3\n*Partition p\n*Vertices 4\n1\n1\n2\n2\n",
            LETTERS,
        ),
        ("*Vertices 3\n1 \"x\"\n2 \"x\"\n*Edges\n1 2\n", "x (1)~x (2) / 3"),
    ]);
}

const GML: &str = "Creator \"x\" # note\ngraph [ edge [ source 7 target 8 weight 2 ] edge [ source 9 target 7 weight 1 ] directed 1
    node [ id 7 label \"a\" graphics [ id 1 ] ] node[id 8 label \"&#98;\"] node [ id 9 name \"c\" ] node [ id 1 label \"d\" ] ]";
const GRAPHML: &str = r#"<graphml><key id="k" for="node" attr.name="name"/><key id="w" for="edge" attr.name="weight"/>
    <graph edgedefault="directed"><edge source="n0" target="n1"><data key="w">2</data></edge>
    <node id="n0"><data key="k">a</data></node><node id="n1"><data key="k">&#98;</data></node>
    <node id="n2"><data key="k"><![CDATA[c]]></data><graph><node id="n3"><data key="k">d</data></node></graph></node>
    <edge source="n2" target="n0"><data key="w">1</data></edge></graph></graphml>"#;
const GEXF: &str = r#"<?xml version="1.0"?><gexf><graph defaultedgetype="directed"><nodes><node id="0" label="a"/>
    <node id="1" label="b"/><node id="c"/><node id="3" label="d"/></nodes>
    <edges><edge source="0" target="1" weight="2"/><edge source="c" target="0" weight="1"/></edges></graph></gexf>"#;

#[test]
fn formats_of_declared_nodes_keep_names_directions_and_scores() {
    for (file, format) in [(GML, GraphFormat::Gml), (GRAPHML, GraphFormat::GraphMl), (GEXF, GraphFormat::Gexf)] {
        let mut options = ReadOptions::default();
        let (graph, summary) = read_with(file, &options).unwrap();
        assert_eq!((&*outline(&graph), summary.format, summary.directions_ignored), (LETTERS, Some(format), true));

        options.directed = true;
        let (graph, _) = read_with(file, &options).unwrap();
        let arcs = graph.nodes().flat_map(|u| graph.successors(u).iter().map(move |&v| [u, v]));
        assert_eq!(arcs.map(|arc| arc.map(|node| graph.label(node))).collect::<Vec<_>>(), [["a", "b"], ["c", "a"]]);

        options.min_score = Some(2.0);
        assert_eq!(outline(&read_with(file, &options).unwrap().0), "a~b / c / d");
    }
}

#[test]
fn nodes_that_share_a_name_stay_apart() {
    assert_read([
        (
            "graph [ node [ id 1 label \"x\" ] node [ id 2 label \"x\" ] node [ id 3 label \"x (1)\" ] ]",
            "x (1) / x (1) (1) / x (2)",
        ),
        (r#"<gexf><graph><node id="1" label="x"/><node id="2" label="x"/></graph></gexf>"#, "x (1) / x (2)"),
    ]);
}

#[test]
fn databases() {
    let biogrid = "#BioGRID Interaction ID\tSystematic Name Interactor A\tSystematic Name Interactor B\t\
        Official Symbol Interactor A\tOfficial Symbol Interactor B\tOrganism ID Interactor A\tOrganism ID Interactor B\tNote\n\
        1\t-\tY1\tATM\t-\t9606\t9606\t\"stray\n2\t-\t-\tATM\tATM\t9606\t3702\t-\n";
    let row = |a: &str, b: &str, score: &str, negative: bool| {
        format!(
            "db:{a}\t{b}{}\tpsi-mi:\"MI:0018\"(two hybrid){}\tintact-miscore:{score}{}\t{negative}\n",
            "\t-".repeat(4),
            "\t-".repeat(7),
            "\t-".repeat(20)
        )
    };
    let mitab = [
        row("a", "db:b", "0.7", false),
        row("a", "db:c", "0.3", false),
        row("d", "-", "1", false),
        row("b", "db:c", "1", true),
    ]
    .concat();
    assert_read([(biogrid, "ATM~ATM (3702) / ATM~Y1"), (&mitab, "db:a~db:b / db:a~db:c / db:d")]);

    let mut options = ReadOptions::default();
    options.min_score = Some(0.5);
    assert_eq!(outline(&read_with(&mitab, &options).unwrap().0), "db:a~db:b / db:d");
}

#[test]
fn several_types_of_score_in_mitab_need_a_choice() {
    let row = |a: &str, b: &str, scores: &str| {
        format!("db:{a}\tdb:{b}{}\ttaxid:1{}\t{scores}\n", "\t-".repeat(7), "\t-".repeat(4))
    };
    let file = row("a", "b", "lpr:9|np:1") + &row("b", "c", "np:3|lpr:1");
    let mut options = ReadOptions::default();
    options.min_score = Some(2.0);
    assert!(read_with(&file, &options).unwrap_err().to_string().contains("the types lpr, np"));
    options.score_column = Some("np".into());
    assert_eq!(outline(&read_with(&file, &options).unwrap().0), "db:b~db:c");
}

#[test]
fn konect_events_count_in_order_of_time() {
    assert_read([("% sym dynamic\n2 1 -1 20\n1 2 +1 10\n1 3 -1 5\n3 1 +1 6\n", "1~3 / 2")]);
}
