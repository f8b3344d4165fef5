//! What is not a network, is damaged, is ambiguous or is past a limit.

use std::io::{self, Read};

use super::assert_refused;

#[test]
fn what_is_not_a_network() {
    assert_refused([
        (&b"\n\n# nothing\n"[..], "no nodes"),
        (b"source,target\n", "no nodes"),
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 1\n", "Git LFS"),
        (b"../.git/annex/objects/xy/SHA256E-s1\n", "git-annex"),
        (b"404: Not Found", "error message"),
        (b"<?xml version=\"1.0\"?><Error><Code>AccessDenied</Code></Error>", "root is \"Error\""),
        (b"{\"nodes\": [], \"links\": []}", "JSON"),
        (b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0\x01\0\0\0", "binary"),
        (b"```json\n{\"nodes\": [1, 2], \"links\": []}\n```\n", "Markdown fence"),
        (b"%PDF-1.7\n", "PDF"),
        (b"digraph g {\n a -> b;\n}\n", "DOT"),
        (b"c colouring\np edge 3 2\ne 1 2\ne 2 3\n", "DIMACS"),
        (b"# ungrow history v1\narrival\tnode\tanchor\tlog_likelihood\n", "history"),
        (b"node,time\na,1\nb,2\n", "`columns`"),
        (b"Id,Label\n1,ash\n2,elm\n", "`columns`"),
        (b"This folder holds the data.\nSee the paper for more about how it was made.\n", "unclear"),
        (b"SUID,name,selected,shared name\n71,A,false,A\n72,B,false,B\n", "Cytoscape"),
        (b"SUID,name,shared interaction\n71,A (pp) B,pp\n72,renamed,pp\n", "line 3: \"renamed\" does not name two"),
        (b"a 2\nb {}\nc {'weight': 2}\nb 0\nc 0\n", "multiline adjacency list"),
        (b"(1, 2)\n(2, 3)\n", "brackets"),
    ]);
}

#[test]
fn what_is_cut_short_or_inconsistent() {
    let late = |line: &str| "1\t2\n".repeat(3000) + line;
    assert_refused([
        ("a,b\n\"c,d\n", "line 2: a quote is never closed"),
        ("a b 1\nb c 2\nc d", "line 3: the row has 2 of 3 cells"),
        ("source,target\na,b\nSmith, J,c\n", "line 3: the row has 3 cells"),
        (&late("3,4\n"), "line 3001: \"3,4\" seems comma-separated"),
        (&late("3\t4\0\0\0"), "line 3001: the line holds a NUL"),
        (",a,b,c\na,0,1,0\nb,1,0,0\n", "3 columns and 2 rows"),
        (",a,b,group\na,0,1,x\nb,1,0,y\n", "line 2: in the matrix's column \"group\", the entry \"x\""),
        ("name,a,b,c,group\na,0,1,1,x\nb,1,0,0,x\nc,1,0,0,y\n", "line 2: in the matrix's column \"group\""),
        (",group,1,2,3\n1,x,0,1,1\n2,x,1,0,0\n3,y,1,0,0\n", "line 2: in the matrix's column \"group\""),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 3\n", "line 3: \"3\" is not a node"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n2 1\n", "line 4: there are more entries"),
        ("6 7\n2 3\n1 3 4\n1 2 4\n2 3 5\n", "cut short"),
        ("*Vertices 2\n1 \"a\"\n", "cut short"),
        ("*Vertices 2\n*Edges\n0 1\n", "line 3: \"0\" is not a node"),
        ("graph [\nnode [ id 1 ]\n", "cut short"),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "line 3: node \"1\" is declared twice"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", "line 3: an edge names node \"2\""),
        ("<graphml><graph>\n<node id=\"a\"/>\n", "cut short"),
        ("<graphml><graph/>\n<graph/></graphml>", "line 2: a second graph"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"),
        ("<!DOCTYPE g [<!ENTITY e \"x\">]><graphml><graph><node id=\"&e;\"/></graph></graphml>", "entity"),
    ]);
    assert_refused([(b"Zo\xc3\xab\t\xc3\x89loi\nb\tZo\xeb\n", "line 2: the text is not valid UTF-8")]);
}

#[test]
fn what_is_ambiguous_names_its_option() {
    assert_refused([
        ("from,to\nto,be\n", "`header = true` or `header = false`"),
        ("New York Boston\nBoston Paris\n", "`format = adjlist`"),
        ("0 10 11\n1 11 12\n2 12 13\n", "`columns = 2,3`"),
        ("b,a,\n1,0,a\n0,1,b\n", "adjacency matrix"),
        ("20 1 2\n40 2 3\n60 3 1\n", "pass `columns = 2,3` or"),
        ("0 0 1 1 2 2 3 3 4\n1 2 2 3 3 4 4 5 5\n", "two long rows"),
        ("a,b;c\nd,e;f\n", "`delimiter`"),
    ]);
}

#[test]
fn what_is_past_a_limit() {
    assert_refused([
        ("*Vertices 2000000000\n*Edges\n".to_string(), "the limit is"),
        ("*Vertices 99999999999999999999999\n*Edges\n".into(), "not a possible number"),
        ("%%MatrixMarket matrix coordinate pattern general\n900000000 900000000 1\n1 2\n".into(), "the limit is"),
        ("%%MatrixMarket matrix array real general\n2000000000 2000000000\n1\n".into(), "cut short"),
        ("graph [ ".to_string() + &"a [ ".repeat(300), "nested deeper"),
        ("<graphml>".to_string() + &"<a>".repeat(300), "nested deeper"),
        ("a\t".to_string() + &"b".repeat(2 << 20), "a cell is longer"),
    ]);
    for start in ["a\tb\n", "<graphml><graph id=\""] {
        let endless = start.as_bytes().chain(io::repeat(b'x'));
        let error = ungrow::read_graph_from(endless, "pipe", &Default::default()).unwrap_err();
        assert!(error.to_string().contains("longer than the limit of 64 MiB"), "{error}");
    }
}
