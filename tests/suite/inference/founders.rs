//! The nodes that may have been first.

use ungrow::graph::{NodeId, NodeTimes};
use ungrow::inference::Ages;
use ungrow::{AgesOptions, Graph, Model};

use super::{grown, lattice, quick};

fn with_founders(graph: &Graph, change: impl FnOnce(&mut AgesOptions)) -> Ages {
    let mut options = quick();
    options.founders = true;
    change(&mut options);
    ungrow::ages(graph, &options).unwrap()
}

/// The plain way: the logarithm of the product of the subtrees' sizes, and the size of the whole.
fn hooks(tree: &Graph, node: NodeId, parent: NodeId) -> (f64, f64) {
    let below = tree.neighbours(node).iter().filter(|&&child| child != parent).map(|&child| hooks(tree, child, node));
    let (logs, size) = below.fold((0.0, 1.0), |sum, child| (sum.0 + child.0, sum.1 + child.1));
    (logs + size.ln(), size)
}

#[test]
fn a_tree_gets_the_exact_posterior_and_the_smallest_set() {
    let (tree, _) = grown(Model::pa(1), 120, 0.0);
    let founders = with_founders(&tree, |options| options.model.k = Some(1)).founders.unwrap();
    let odds: Vec<f64> = tree.nodes().map(|root| (-hooks(&tree, root, root).0).exp()).collect();
    let mut exact: Vec<f64> = odds.iter().map(|one| one / odds.iter().sum::<f64>()).collect();
    assert!(founders.nodes.iter().all(|founder| (founder.probability - exact[founder.id as usize]).abs() < 1e-5));
    exact.sort_by(|x, y| y.total_cmp(x));
    let mass = |count: usize| exact[..count].iter().sum::<f64>();
    assert!(founders.is_calibrated && mass(founders.nodes.len() - 1) < 0.9 && mass(founders.nodes.len()) >= 0.9);
}

#[test]
fn a_graph_with_cycles_gets_a_small_set_that_known_ages_narrow() {
    let (graph, truth) = grown(Model::pa(2), 150, 0.0);
    let founders = with_founders(&graph, |options| options.model.k = Some(2)).founders.unwrap();
    assert!(founders.nodes.len() < 20 && founders.nodes.iter().any(|founder| founder.id == truth.steps()[0].node));

    let known = truth.steps()[..6].iter().map(|step| (graph.label(step.node).into(), step.arrival.into()));
    let narrowed = with_founders(&graph, |options| {
        (options.model.k, options.known) = (Some(2), Some(NodeTimes::new(known.collect())))
    });
    let arrivals = truth.arrivals();
    assert!(narrowed.founders.unwrap().nodes.iter().all(|founder| !(2..=6).contains(&arrivals[founder.id as usize])));
}

#[test]
fn with_no_model_the_confidence_is_said_not_to_hold() {
    let ages = with_founders(&lattice(12), |_| ());
    assert!(ages.advice().ends_with("the 90% confidence does not hold."), "{}", ages.advice());
    assert!(ages.founders.is_some_and(|founders| !founders.is_calibrated && founders.nodes.len() > 72));
}
