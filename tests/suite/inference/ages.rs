//! Ages from the graph alone.

use ungrow::{Ages, AgesOptions, Basis, CompareOptions, Graph, History, Model, ModelKind, NodeTimes, ReverseOptions};

use super::{agreement, grown, lattice, quick, share};

/// The estimates beat the greedy order and degree, and are as good as they claim to be.
fn check(model: Model, noise: f64, least_tau: f64, options: &AgesOptions) -> (Ages, History) {
    let (graph, truth) = grown(model, 700, noise);
    let ages = ungrow::ages(&graph, options).unwrap();
    assert_eq!((ages.basis, ages.model.map(|model| model.kind())), (Basis::Model, Some(model.kind())));

    let arrivals = truth.arrivals();
    let tau = agreement(&ages, |node| arrivals[node.id as usize].into());
    let mut options = CompareOptions::default();
    options.graph = Some(graph.clone());
    let greedy = ungrow::compare(&truth, &ungrow::reverse(&graph, &ReverseOptions::new(model)).unwrap(), &options);
    let greedy = greedy.unwrap();
    let to_beat = least_tau.max(greedy.kendall.unwrap()).max(greedy.degree.unwrap().kendall.unwrap());
    assert!(tau > to_beat, "{tau} against {to_beat}");
    assert!((tau - ages.expected_kendall.unwrap()).abs() < 0.1, "{tau}: {}", ages.advice());

    for half in ages.nodes.chunks(350) {
        let covered = share(half, |node| (node.low..=node.high).contains(&arrivals[node.id as usize]));
        assert!((0.82..=0.96).contains(&covered), "{covered}");
    }
    assert_well_formed(&ages, &graph);
    (ages, truth)
}

pub(super) fn assert_well_formed(ages: &Ages, graph: &Graph) {
    let mut ids: Vec<u32> = ages.nodes.iter().map(|node| node.id).collect();
    ids.sort_unstable();
    assert!(ids.into_iter().eq(graph.nodes()));
    assert!(ages.nodes.is_sorted_by_key(|node| node.expected_arrival));
    for node in &ages.nodes {
        let rising = [1.0, node.low.into(), node.expected_arrival, node.high.into(), graph.node_count() as f64];
        assert!(rising.is_sorted() && node.node == graph.label(node.id), "{node:?}");
    }
}

#[test]
fn preferential_attachment_is_dated_closely() {
    let (ages, _) = check(Model::pa(5), 0.0, 0.7, &quick());
    assert!(ages.mean_width() < 0.38);
    assert!(ages.nodes.iter().all(|node| node.anchor.is_none()));
}

#[test]
fn noise_is_allowed_for() {
    check(Model::pa(3), 0.1, 0.45, &quick());
}

#[test]
fn a_forest_fire_is_dated_and_its_anchors_found() {
    let (ages, truth) = check(Model::forest_fire(0.1), 0.0, 0.44, &quick());
    let anchor = |id: u32| truth.steps()[truth.arrivals()[id as usize] as usize - 1].anchor.map(|id| truth.label(id));
    assert!(share(&ages.nodes, |node| node.anchor.as_deref() == anchor(node.id)) > 0.85);
}

#[test]
fn duplication_is_dated_and_support_marks_the_right_siblings() {
    let mut options = quick();
    (options.model.qmod, options.model.qcon, options.runs) = (Some(0.4), Some(0.8), Some(1));
    // The greedy tree alone, timed by its shape, stays under this tau.
    let (ages, truth) = check(Model::dmc(0.4, 0.8), 0.0, 0.32, &options);
    let mut siblings = vec![""; 700];
    for (node, anchor) in truth.steps().iter().filter_map(|step| Some((step.node, step.anchor?))) {
        (siblings[node as usize], siblings[anchor as usize]) = (truth.label(anchor), truth.label(node));
    }
    let right = |supports: std::ops::Range<f64>| {
        let nodes = ages.nodes.iter().filter(|node| supports.contains(&node.support.unwrap()));
        share(nodes, |node| node.anchor.as_deref() == Some(siblings[node.id as usize]))
    };
    let (sure, doubtful) = (right(0.9..2.0), right(0.0..0.6));
    assert!(sure > 0.85 && doubtful < 0.55, "{sure} and {doubtful}");
}

#[test]
fn with_no_model_degree_decides_and_the_user_is_told() {
    let graph = lattice(12);
    let ages = ungrow::ages(&graph, &quick()).unwrap();
    assert_eq!((ages.basis, ages.model, ages.runs), (Basis::Degree, None, 0));
    assert!(ages.nodes.is_sorted_by_key(|node| std::cmp::Reverse(graph.degree(node.id))));
    assert!((ages.mean_width() - 0.9).abs() < 0.01);
    assert!(ages.advice().starts_with("No model fits"));
    let ranks = ages.nodes.iter().zip(1..).map(|(node, rank)| (node.node.clone(), f64::from(rank)));
    let scores = ungrow::compare(&NodeTimes::new(ranks.collect()), &ages, &CompareOptions::default()).unwrap();
    assert_eq!(scores.kendall, Some(1.0));
    assert_well_formed(&ages, &graph);

    let mut options = quick();
    options.model.model = Some(ModelKind::Pa);
    let forced = ungrow::ages(&graph, &options).unwrap();
    assert_eq!(forced.basis, Basis::Model);
    assert!(forced.advice().starts_with("The model does not fit"));
}

#[test]
fn a_graph_that_fits_but_hides_its_order_is_owned_up_to() {
    let clique = Graph::from_edges(30, (0..30).flat_map(|u| (0..u).map(move |v| (u, v)))).unwrap();
    let ages = ungrow::ages(&clique, &quick()).unwrap();
    assert!(ages.fit.fits && ages.advice().ends_with("do not rely on them."), "{}", ages.advice());
}

#[test]
fn degenerate_graphs_get_an_answer_under_every_model() {
    let clique = (0..6).flat_map(|u| (0..u).map(move |v| (u, v)));
    let graphs =
        [(1, vec![]), (2, vec![(0, 1)]), (5, vec![]), (6, clique.collect()), (9, (1..9).map(|u| (0, u)).collect())];
    for (nodes, edges) in graphs {
        let graph = Graph::from_edges(nodes, edges).unwrap();
        for model in [None, Some(ModelKind::Dmc), Some(ModelKind::Pa), Some(ModelKind::Ff)] {
            let mut options = quick();
            options.model.model = model;
            let ages = ungrow::ages(&graph, &options).unwrap();
            assert_well_formed(&ages, &graph);
            assert!(ages.fit.candidates.iter().all(|candidate| candidate.misfit.is_finite()));
        }
    }
    assert!(ungrow::ages(&Graph::from_edges(0, []).unwrap(), &quick()).is_err());
}
