//! Networks in JSON.

use ungrow::ReadOptions;

use super::{assert_read, assert_refused, outline, read_with};

const NETWORKX: &str = r#"{"directed": true, "graph": {"nodes": 4}, "nodes": [{"id": "a", "x": NaN}, {"id": "\u0062"},
    {"id": "c", "data": {"id": 1}}, {"id": "d"}],
    "links": [{"source": "a", "target": "b", "weight": 2, "Source": "db"}, {"source": "c", "target": "a", "weight": 1}]}"#;
const CYTOSCAPE: &str = r#"{"data": {"name": "net"}, "elements": {"nodes": [{"data": {"id": "71", "name": "a"}, "position": {"x": 1}},
    {"data": {"id": "72", "name": "b"}}, {"data": {"id": "73", "name": "c"}}, {"data": {"id": "74", "name": "d"}}],
    "edges": [{"data": {"id": "80", "source": "71", "target": "72", "weight": 2}}, {"data": {"source": "73", "target": "71"}}]}}"#;
const ELEMENTS: &str = r#"[{"data": {"id": "a"}}, {"data": {"id": "ab", "source": "a", "target": "b", "weight": "2"}},
    {"data": {"id": "b"}}, {"data": {"id": "c"}}, {"data": {"id": "d"}}, {"data": {"source": "c", "target": "a"}}]"#;
const CX2: &str = r#"[{"CXVersion": "2.0"}, {"metaData": [{"name": "nodes", "elementCount": 4}]},
    {"attributeDeclarations": [{"nodes": {"name": {"a": "k", "d": "string"}}, "edges": {"weight": {"a": "w", "v": 2}}}]},
    {"nodes": [{"id": 0, "v": {"k": "a"}}, {"id": 1, "v": {"k": "b"}}]}, {"nodes": [{"id": 5, "v": {"k": "c"}}, {"id": 6, "v": {"k": "d"}}]},
    {"edges": [{"id": 0, "s": 0, "t": 1}, {"id": 1, "s": 5, "t": 0, "v": {"w": 1, "source": "db"}}]}, {"status": [{"success": true}]}]"#;
const D3: &str = r#"{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}, {"name": "d"}],
    "links": [{"source": 0, "target": 1, "value": 2}, {"source": 2, "target": 0, "value": 1}]}"#;

#[test]
fn every_form_keeps_names_lone_nodes_and_scores() {
    for file in [NETWORKX, CYTOSCAPE, ELEMENTS, CX2, D3] {
        let mut options = ReadOptions::default();
        assert_eq!(outline(&read_with(file, &options).unwrap().0), "a~b / a~c / d", "{file}");
        options.min_score = Some(2.0);
        assert_eq!(outline(&read_with(file, &options).unwrap().0), "a~b / c / d", "{file}");
    }
    assert!(read_with(NETWORKX, &Default::default()).unwrap().1.directions_ignored);
    assert_read([
        (
            r#"{"nodes": [{"id": [0, 0]}, {"id": [0, 1]}], "edges": [{"source": [0, 0], "target": [0, 1]}]}"#,
            "(0, 0)~(0, 1)",
        ),
        (
            r#"[{"nodes": [{"@id": 1, "n": "a"}, {"@id": 2, "n": "b"}]}, {"edges": [{"@id": 3, "s": 1, "t": 2}]}]"#,
            "a~b",
        ),
        (r#"{"nodes": ["a", "b", "c"], "edges": [["a", "b"]]}"#, "a~b / c"),
    ]);
}

#[test]
fn what_is_broken_or_no_network_is_refused() {
    assert_refused([
        (NETWORKX[..NETWORKX.len() - 2].to_string(), "line 3: the JSON is cut short"),
        (NETWORKX.replace(r#""target": "b""#, r#""target": "e""#), "names node \"e\", which is not declared"),
        (NETWORKX.replace(r#"{"id": "d"}"#, r#"{"id": "a"}"#), "declared twice"),
        (CX2.replace("true", "false"), "export failed"),
        (D3.repeat(2), "a second JSON document"),
        ("[".repeat(300), "nested deeper"),
        (format!(r#"{{"nodes": ["{}"]}}"#, "a".repeat(2 << 20)), "longer than the limit"),
        (r#"{"model": null, "steps": [{"node": "a"}]}"#.into(), "a history, not a network"),
        (r#"{"nodes": [{"node": "a", "expected_arrival": 1.5}]}"#.into(), "a table of ages, not a network"),
    ]);
}

#[test]
fn adjacency_lists_a_list_of_one_graph_and_nodes_with_a_source() {
    let graph = r#"{"nodes": [{"id": "a"}, {"id": "b"}], "edges": [{"source": "a", "target": "b"}]}"#;
    let adjacency = r#""adjacency": [[{"id": "b", "weight": 2}], [{"id": "a", "weight": 2}], []]"#;
    let elements = r#"[{"data": {"id": "a", "source": "UniProt"}}, {"data": {"id": "b"}},
        {"group": "edges", "data": {"id": "e", "source": "a", "target": "b"}}]"#;
    assert_read([
        (format!(r#"{{"nodes": [{{"id": "a"}}, {{"id": "b"}}, {{"id": "c"}}], {adjacency}}}"#), "a~b / c"),
        (format!(r#"{{"graphs": [{graph}]}}"#), "a~b"),
        (elements.into(), "a~b"),
    ]);
    assert_refused([
        (format!(r#"{{"graphs": [{graph}, {graph}]}}"#), "a second graph"),
        (format!(r#"{{"nodes": [{{"id": "a"}}], {adjacency}}}"#), "one for each"),
        (elements.replace(r#", "target": "b""#, ""), "lacks a source or a target"),
    ]);
}
