//! Edge lists as people and programs lay them out.

use super::{assert_read, read_with};

const TREES: &str = "ash~elm / elm~oak / oak~yew";

#[test]
fn every_delimiter_header_line_end_and_encoding_gives_the_same_graph() {
    let headers = [
        None,
        Some(["source", "target"]),
        Some(["FROM", "TO"]),
        Some(["#node1", "node2"]),
        Some(["Gene_A", "Gene_B"]),
        Some(["Bait", "Prey"]),
        Some(["V1", "V2"]),
        Some(["Von", "Nach"]),
    ];
    let mut cases = Vec::new();
    for delimiter in ["\t", " ", "   ", ",", ", ", ";", "|"] {
        for (index, header) in headers.iter().enumerate() {
            for (quote, end) in [("", "\n"), ("", " \r\n"), ("\"", "\r"), ("", "\n\n")] {
                let rows = header.iter().chain(&[["ash", "elm"], ["elm", "oak"], ["oak", "yew"]]);
                let line = |row: &[&str; 2]| row.map(|cell| format!("{quote}{cell}{quote}")).join(delimiter) + end;
                let text: String = rows.map(line).collect();
                let marked = format!("\u{feff}{text}");
                let bytes = match (index + end.len()) % 5 {
                    0 => marked.into_bytes(),
                    1 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                    2 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                    3 => text.trim_end().into(),
                    _ => text.into_bytes(),
                };
                cases.push((bytes, TREES));
            }
        }
    }
    assert_read(cases);
}

#[test]
fn what_surrounds_the_edges_is_not_an_edge() {
    let files = [
        "sep=;\nsource;target\nash;elm\nelm;oak\noak;yew\n",
        "Table 1, trees\n\nFrom,To\nash,elm\nelm,oak\n,\noak,yew\n",
        "Exported by:,lab\nDate:,2020-01-02\n\nsource,target,weight\nash,elm,1\nelm,oak,2\noak,yew,3\nTotal,,6\n",
        "Trees that grow side by side\nash\telm\nelm\toak\noak\tyew\n",
        "Trees that grow side by side\n\nash elm\nelm oak\noak yew\n",
        "Pair,,Measured\nleft tree,right tree,distance\n,,(m)\nash,elm,1\nelm,oak,2\noak,yew,3\n",
        "source,target\nash,elm\nelm,oak\noak,yew\n* found in two of three screens\n",
        "Details,,Values\nsource,target,weight\n,,-\nash,elm,1\nelm,oak,2\noak,yew,3\n",
        "source,target\nash,elm\nsource,target\nelm,oak\noak,yew\n",
        "ash\telm\nelm\toak\noak\tyew\nsource\ttarget\n",
        "```csv\nsource,target\nash,elm\nelm,oak\noak,yew\n```\n",
        "| source | target |\n|---|---|\n| ash | elm |\n| elm | oak |\n| oak | yew |\n",
        "% it's \"quoted\n#comment\nash elm # the first\n# between\nelm oak\noak yew\n",
        "ash\telm\nelm oak\noak\tyew\n",
        "Trees\t\t\n\n#weight\tsource\ttarget\n1\tash\telm\n5\telm\toak\n2\toak\tyew\n",
        "ash\telm\t1\nelm\toak\t2\noak\tyew\t3\nTotal\t\t6\n",
    ];
    assert_read(files.map(|file| (file, TREES)));
}

#[test]
fn the_ends_are_found_among_other_columns() {
    let files = [
        "1,ash,elm\n2,elm,oak\n3,oak,yew\n",
        "\"a\" \"b\"\n\"1\" \"ash\" \"elm\"\n\"2\" \"elm\" \"oak\"\n\"3\" \"oak\" \"yew\"\n",
        ",0,1\n0,ash,elm\n1,elm,oak\n2,oak,yew\n",
        "0,1\nash,elm\nelm,oak\noak,yew\n",
        "#\tthis\tthat\n1\tash\telm\n2\telm\toak\n3\toak\tyew\n",
        ",,\n,ash,elm\n,elm,oak\n,oak,yew\n",
        "Score,Prey,Bait\n1,elm,ash\n2,oak,elm\n3,yew,oak\n",
        "weight,this,that\n1,ash,elm\n5,elm,oak\n2,oak,yew\n",
        "0.5 ash elm\n1.5 elm oak\n2.5 oak yew\n",
        "ash;elm;0,5\nelm;oak;1,5\noak;yew;2,25\n",
        "ash elm 0,5\nelm oak 1,5\noak yew 2,25\n",
        "ash elm\nelm oak 0.5\noak yew\n",
        "Name,Friend\nash,elm\nelm,oak\noak,yew\n",
        "ash\t\telm\nelm\toak\n\toak\t\tyew\n",
        "2020-01-01,ash,elm\n2020-01-02,elm,oak\n2020-01-03,oak,yew\n",
        "ash likes elm .\nelm likes oak .\noak likes yew .\n",
        "ash elm NA\nelm oak 1\noak yew 2\n",
        "ash elm near\nelm oak far\noak yew near\n",
        "ash,likes,elm\nelm,shades,oak\noak,feeds,yew\n",
        "ash -> elm\nelm -> oak\noak -> yew\n",
        "source\tinteraction\ttarget\nash\tpp\telm\nelm\tpp\toak\noak\tpd\tyew\n",
        "predator,prey\nash,elm\nelm,oak\noak,yew\n",
        "SUID,interaction,name\n71,pp,ash (pp) elm\n72,is near,elm (is near) oak\n73,pp,oak (pp) yew\n",
        "from\tto\n2\tash\telm\n3\telm\toak\n5\toak\tyew\n8\tash\telm\n9\telm\tash\n",
        "20 ash elm 1A 2B\n40 elm oak 2B 1A\n60 oak yew 1A 1A\n",
        "combined_score node2_string_id node1_string_id node2 node1\n1 b a elm ash\n1 c b oak elm\n1 d c yew oak\n",
        "# weight source target\n1 ash elm\n5 elm oak\n2 oak yew\n",
        "ash elm {'weight': 2, 'kind': 'x'}\nelm oak {'weight': 1, 'kind': 'y'}\noak yew {'weight': 1, 'kind': 'z'}\n",
    ];
    assert_read(files.map(|file| (file, TREES)));
}

#[test]
fn a_header_in_unknown_words_is_told_by_being_unlike_the_labels() {
    let names = ["Ann", "Bob", "Cy", "Dee", "Eve", "Flo", "Gus", "Hal", "Ivy", "Jo", "Kit", "Lou"];
    let path: String = names.windows(2).map(|pair| pair.join(",") + "\n").collect();
    for (first, is_header) in [
        ("lähettäjä,saaja", true),
        ("甲方,乙方", true),
        ("Who asks,Who answers", true),
        ("Elf1,Elf2", true),
        ("Max,Ned", false),
        ("Max,de Vries", false),
    ] {
        let (_, summary) = read_with(format!("{first}\n{path}"), &Default::default()).unwrap();
        assert_eq!(summary.header, Some(is_header), "{first}");
    }
}

#[test]
fn labels_are_opaque() {
    assert_read([
        ("#rust\t#go\n#go\t%c\n", "#go~#rust / #go~%c"),
        ("#rust #go\n#go zig\n", "#go~#rust / #go~zig"),
        ("# tags\n#a,b\nb,c\n%d,c\n", "#a~b / %d~c / b~c"),
        ("1 2\n#2 3\n3 4\n", "1~2 / 3~4"),
        ("node1 node2\nnode2 node3\n", "node1~node2 / node2~node3"),
        ("v1 v2\nv3 v4\n", "v1~v2 / v3~v4"),
        ("one two\ntwo three\n", "one~two / three~two"),
        ("BRCA1\tBRCA2\nATM\tMYC\nKRAS\tEGFR\n", "ATM~MYC / BRCA1~BRCA2 / EGFR~KRAS"),
        ("a 1\n1 2\n", "1~2 / 1~a"),
        ("Smith, J\tJones, K\nJones, K\tLee\n", "Jones, K~Lee / Jones, K~Smith, J"),
        ("Smith, J;Jones, K\nJones, K;Lee, M\n", "Jones, K~Lee, M / Jones, K~Smith, J"),
        ("New York,San Juan\nLa Paz,Rome\n", "La Paz~Rome / New York~San Juan"),
        ("\"New York\" Rome\nRome \"La Paz\"\n", "La Paz~Rome / New York~Rome"),
        ("sp|P1|A sp|P2|B\nsp|P2|B sp|P3|C\n", "sp|P1|A~sp|P2|B / sp|P2|B~sp|P3|C"),
        ("\"Weird Al\" Y\t5\" disk\n", "\"Weird Al\" Y~5\" disk"),
        ("\"a,\"\"b\"\"\",\" c\nd\"\n", " c\nd~a,\"b\""),
        ("<a>\t[b]\n[b]\t{c}\n", "<a>~[b] / [b]~{c}"),
        ("New York\na\tb\n", "a~b / New York"),
        ("a\nb\nc\n", "a / b / c"),
        ("1 2\t0.5\n2 3\t1\n", "1~2 / 2~3"),
        ("1\t2\t0.5\n2\t3 0.7\n", "1~2 / 2~3"),
        ("a\tb\nb\t2 3\nc\ta\n", "2 3~b / a~b / a~c"),
        ("a\tb\t1\nb\t2 3\t4\nc\ta\t5\n", "2 3~b / a~b / a~c"),
        ("ash\telm\nelm\toak\n9 11\toak\n", "9 11~oak / ash~elm / elm~oak"),
        ("0 0\t0 1\n0 1\t1 1\n1 1\t1 0\n", "0 0~0 1 / 0 1~1 1 / 1 0~1 1"),
        ("source,target\n1,2,5\n2,3,6\n", "1~2 / 2~3"),
        (",0,1\n0,0,1\n1,1,0\n2,1,7\n", "0~1 / 1~7"),
        ("from to\n1 7 8\n2 8 9\n3 9 7\n4 7 9\n5 8 7\n", "7~8 / 7~9 / 8~9"),
        ("from to\n1 0 0.5\n2 0 0.5\n3 1 0.5\n4 1 0.5\n5 1 0.5\n", "0~1 / 0~2 / 1~3 / 1~4 / 1~5"),
        ("x y\n1 2\n2 3\n", "1~2 / 2~3"),
        ("% bip unweighted\n1 1\n1 2\n", "L1~R1 / L1~R2"),
    ]);
}

#[test]
fn legacy_code_pages_are_decoded() {
    let late = [&b"a\tb\n".repeat(200_000)[..], b"b\tZo\xeb\n"].concat();
    assert_read([
        (&b"Zo\xeb\t\xc9loi\n"[..], "Zoë~Éloi"),
        (
            b"\xcc\xee\xf1\xea\xe2\xe0,\xca\xe0\xe7\xe0\xed\xfc\n\xca\xe0\xe7\xe0\xed\xfc,\xd1\xe0\xec\xe0\xf0\xe0\n",
            "Казань~Москва / Казань~Самара",
        ),
        (&late, "Zoë~b / a~b"),
    ]);
}

#[test]
fn what_stays_in_doubt_is_said() {
    for (file, doubt) in [
        ("this\tthat\nash\telm\nelm\toak\n", "`header = true`"),
        ("4 3\n1 2\n2 3\n1 4\n", "counts the nodes and edges"),
        ("#ash\telm\nelm\toak\n", "`comment = #%`"),
        ("# Nodes: 9 Edges: 20\n1 2\n", "cut short"),
        ("3\n0 1\n1 2\n", "a title or a count"),
        ("a:b\nb:c\n", "`delimiter`"),
        ("bait,prey\nash,elm\n,oak\n,yew\n", "the same as above"),
        ("0,1\n17,18\n18,19\n", "`header = true`"),
        ("0,1\n1,18\n18,0\n", "`header = true`"),
        ("ash elm\nelm\u{a0}oak\noak yew\nyew ash\n", "line 2 has a no-break"),
        ("a\t2 3\nb\t4 5\nc\t2 3\n", "line 1 is split at both tabs and spaces"),
        ("Cat1,Cat2\nBob,Cat3\nBob,Eve\n", "`header = true`"),
        ("source,target\n1,2.0\n2,3.0\n", "\"2\" and \"2.0\" are different nodes"),
        ("a 0.5\nb 0.25\nc 0.5\nd 0.1\ne 0.1\n", "if they are weights"),
        ("7,ash\n2,elm\n3,oak\n4,yew\n5,fir\n", "no two edges share a node"),
        ("\"from\" \"to\"\n\"1\" \"ash\"\n\"2\" \"elm\"\n\"3\" \"ash\"\n", "if it numbers the rows"),
        ("\"from\"\n\"1\" \"ash\"\n\"2\" \"elm\"\n\"3\" \"ash\"\n", "if it numbers the rows"),
        (",source\n0,ash\n1,elm\n2,ash\n", "if it numbers the rows"),
    ] {
        let (_, summary) = read_with(file, &Default::default()).unwrap();
        assert!(summary.notes.iter().any(|note| note.contains(doubt)), "{file:?}: {summary}");
    }
}
