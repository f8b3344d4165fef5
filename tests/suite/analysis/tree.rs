use ungrow::{Graph, Model, ReverseOptions};

use super::{grown, history};

#[test]
fn the_tree_of_section_3_2() {
    let history = history("1 2<1 3<1 4<3 5<2");
    assert_eq!(ungrow::newick(&history).unwrap().to_string(), "((1:3,(3:2,4:2):1):1,(2:1,5:1):3):1;");
    let rows = ungrow::lineages(&history).unwrap().into_iter().map(|row| [row.depth, row.anchored, row.descendants]);
    assert_eq!(rows.collect::<Vec<_>>(), [[2, 2, 4], [2, 1, 1], [3, 1, 1], [3, 0, 0], [2, 0, 0]]);
}

#[test]
fn a_deep_chain_needs_no_stack() {
    // Even frames of 16 bytes would overflow the 2 MiB stack of a test.
    const NODES: usize = 200_000;
    let steps: String = (1..NODES).map(|node| format!(" {node}<{}", node - 1)).collect();
    let chain = history(&format!("0{steps}"));
    let tree = ungrow::newick(&chain).unwrap().to_string();
    assert!(tree.starts_with("(0:199999,(1:199998,(") && tree.ends_with("):1):1;"));
    assert_eq!(tree.matches('(').count(), NODES - 1);
    let lineages = ungrow::lineages(&chain).unwrap();
    assert_eq!((lineages[0].descendants, lineages[NODES - 1].depth), (199_999, 199_999));
    assert_eq!(ungrow::compare(&chain, &chain, &Default::default()).unwrap().anchor, Some(1.0));
}

#[test]
fn labels_are_quoted_and_only_in_need_encoded() {
    let written = |steps| {
        let history = history(steps);
        let tree = ungrow::newick(&history).unwrap();
        (tree.to_string(), tree.is_percent_encoded())
    };
    assert_eq!(written("a_b 5%(x)<a_b"), ("('a_b':1,'5%(x)':1):1;".into(), false));
    assert_eq!(written(r"'a\ 5%<'a\"), ("('%27a%5C':1,'5%25':1):1;".into(), true));
    assert_eq!(written("alone"), ("alone:1;".into(), false));
}

#[test]
fn the_roots_of_a_stopped_reversal_hang_from_one() {
    let graph = Graph::from_labelled_edges([("a", "b"), ("a", "c"), ("b", "c"), ("c", "d")]).unwrap();
    let mut options = ReverseOptions::default();
    options.stop_at = 3;
    let tree = ungrow::newick(&ungrow::reverse(&graph, &options).unwrap()).unwrap().to_string();
    assert_eq!(tree.replace("b:1,a:1", "a:1,b:1"), "((a:1,b:1):3,c:4,d:4);");
}

#[test]
fn preferential_attachment_has_no_tree() {
    let (_, history) = grown(Model::pa(2), 10, 0);
    assert!(ungrow::newick(&history).unwrap_err().to_string().contains("no anchors"));
    assert!(ungrow::lineages(&history).is_err());
}
