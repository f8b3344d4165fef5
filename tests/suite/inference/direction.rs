//! Ages from the direction of the arcs.

use rand::{RngExt, SeedableRng};
use ungrow::graph::{NodeId, NodeTimes};
use ungrow::inference::{Ages, Basis, DirectionUse};
use ungrow::{Graph, Model};

use super::ages::assert_well_formed;
use super::{agreement, grown, quick};

pub(super) const PAPERS: u32 = 400;

/// Each paper cites a few recent ones, and one that an earlier paper cited. Ids are in order of
/// time, and labels are not.
pub(super) fn citations() -> Vec<(NodeId, NodeId)> {
    let random = &mut rand_chacha::ChaCha8Rng::seed_from_u64(0);
    let mut arcs = vec![(1, 0)];
    for paper in 2..PAPERS {
        let famous = arcs[random.random_range(0..arcs.len() as u32) as usize].1;
        arcs.extend((0..4).map(|_| (paper, paper - random.random_range(1..=paper.min(60)))).chain([(paper, famous)]));
    }
    arcs
}

pub(super) fn label(node: NodeId) -> String {
    (node * 7919 % 10_007).to_string()
}

fn directed(arcs: impl IntoIterator<Item = (NodeId, NodeId)>) -> Graph {
    Graph::from_arcs(PAPERS as usize, arcs).unwrap().with_labels((0..PAPERS).map(label)).unwrap()
}

fn dated(graph: &Graph, known: u32) -> (Ages, DirectionUse, f64) {
    let mut options = quick();
    options.model.directed = true;
    let times = (0..known).map(|index| (2 * index + 1) * PAPERS / (2 * known));
    options.known = (known > 0).then(|| NodeTimes::new(times.map(|node| (label(node), node.into())).collect()));
    let ages = ungrow::ages(graph, &options).unwrap();
    assert_well_formed(&ages, graph);
    let (used, tau) = (ages.direction.unwrap().used, agreement(&ages, |node| node.id.into()));
    (ages, used, tau)
}

#[test]
fn citations_are_dated_by_direction_and_five_dates_keep_that() {
    // One arc in fifty points the wrong way.
    let graph =
        directed(citations().into_iter().zip(0..).map(|((u, v), at)| if at % 50 == 0 { (v, u) } else { (u, v) }));
    assert!(graph.arcs_in_order().is_some_and(|share| share > 0.97));
    let (ages, used, alone) = dated(&graph, 0);
    assert_eq!((ages.basis, used), (Basis::Direction, DirectionUse::Followed));
    assert!(alone > 0.85, "{alone}");
    let (_, _, with_dates) = dated(&graph, 5);
    assert!(with_dates > alone - 0.03, "{with_dates} against {alone}");
}

#[test]
fn arcs_that_point_the_other_way_are_turned_by_the_dates() {
    let (ages, used, tau) = dated(&directed(citations().into_iter().map(|(u, v)| (v, u))), 5);
    assert!(used == DirectionUse::Reversed && tau > 0.8, "{used:?}, {tau}");
    assert!(ages.advice().contains("they point the other way"));
}

#[test]
fn arcs_that_agree_with_no_order_cost_nothing() {
    let graph =
        directed(citations().into_iter().zip(0..).map(|((u, v), at)| if at % 2 == 0 { (v, u) } else { (u, v) }));
    let (ages, used, _) = dated(&graph, 0);
    assert_eq!((used, graph.arcs_in_order()), (DirectionUse::Unordered, None));
    assert_eq!(ages.nodes, ungrow::ages(&graph, &quick()).unwrap().nodes);
}

#[test]
fn orders_that_are_not_of_time_are_not_suggested() {
    let sorted_by = |key: fn(NodeId) -> u32| {
        directed(citations().into_iter().map(|(u, v)| if key(u) < key(v) { (u, v) } else { (v, u) }))
    };
    let smaller_label_first = sorted_by(|node| label(node).parse().unwrap());
    assert_eq!(
        (smaller_label_first.arcs_in_order(), dated(&smaller_label_first, 0).1),
        (None, DirectionUse::SortedList)
    );
    assert_eq!(sorted_by(|node| node.wrapping_mul(2_654_435_761)).arcs_in_order(), None);
    let ratings = directed(citations().into_iter().map(|(u, v)| (u | 1, v & !1)));
    assert_eq!((ratings.arcs_in_order(), dated(&ratings, 0).1), (None, DirectionUse::Unordered));
    // Labels given in order of time are no mere sorting.
    assert_eq!(Graph::from_arcs(PAPERS as usize, citations()).unwrap().arcs_in_order(), Some(1.0));
}

#[test]
fn a_directed_forest_fire_is_still_dated_by_its_model() {
    let mut choice = ungrow::model::ModelChoice::default();
    (choice.directed, choice.burn) = (true, Some(0.2));
    let model: Model = choice.resolve(ungrow::model::ModelKind::Ff).unwrap();
    let (ages, used, _) = dated(&grown(model, 150, 0.0).0, 0);
    assert_eq!((ages.basis, used), (Basis::Model, DirectionUse::Followed));
}
