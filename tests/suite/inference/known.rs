//! Ages from other ages.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use ungrow::{Ages, Basis, Graph, Model, NodeAge, NodeTimes};

use super::ages::assert_well_formed;
use super::{agreement, grown, lattice, quick, share};
use crate::support::reference_data;

fn shuffled<T>(mut values: Vec<T>, seed: u64) -> Vec<T> {
    values.shuffle(&mut rand_chacha::ChaCha8Rng::seed_from_u64(seed));
    values
}

/// Ages given the times of `count` random nodes.
fn given(graph: &Graph, times: &[f64], count: usize) -> Ages {
    let chosen = shuffled(graph.nodes().collect(), 1).into_iter().take(count);
    let mut options = quick();
    options.known = Some(NodeTimes::new(chosen.map(|node| (graph.label(node).into(), times[node as usize])).collect()));
    let ages = ungrow::ages(graph, &options).unwrap();
    assert_well_formed(&ages, graph);
    ages
}

#[test]
fn ages_spread_to_neighbours_in_the_users_units() {
    // The grid was laid a row a year, which its shape cannot tell.
    let graph = lattice(30);
    let years: Vec<f64> = graph.nodes().map(|node| f64::from(1990 + node / 30)).collect();
    let ages = given(&graph, &years, 200);
    let year = |node: &NodeAge| years[node.id as usize];
    let (tau, validation) = (agreement(&ages, year), ages.validation.unwrap());
    assert_eq!((ages.basis, validation.known), (Basis::Known, 200));
    assert!(tau > 0.85 && (validation.kendall - tau).abs() < 0.06, "{tau}: {}", ages.advice());
    assert!(validation.median_error <= 2.0);

    let (known, others): (Vec<&NodeAge>, _) = ages.nodes.iter().partition(|node| node.is_known());
    assert!(known.len() == 200 && known.iter().all(|node| node.time.unwrap().value == year(node)));
    assert!(share(others, |node| node.time.is_some_and(|time| (time.low..=time.high).contains(&year(node)))) > 0.85);
}

#[test]
fn intervals_of_classes_are_no_wider_than_they_need_be() {
    // Three eras of ten rows each. Nine nodes in ten are plainly inside one.
    let graph = lattice(30);
    let eras: Vec<f64> = graph.nodes().map(|node| f64::from(node / 300)).collect();
    let ages = given(&graph, &eras, 300);
    let others = || ages.nodes.iter().filter(|node| !node.is_known());
    let covers =
        |node: &NodeAge| node.time.is_some_and(|time| (time.low..=time.high).contains(&eras[node.id as usize]));
    assert!(share(others(), covers) > 0.85);
    assert!(share(others(), |node| node.time.is_some_and(|time| time.low == time.high)) > 0.85);
}

#[test]
fn the_error_is_printed_at_the_scale_of_the_times() {
    let graph = lattice(6);
    let times: Vec<f64> = graph.nodes().map(|node| f64::from(node) * 1e-9).collect();
    let advice = given(&graph, &times, 20).advice();
    assert!(advice.contains("the median error is 0.0000000"), "{advice}");
}

#[test]
fn shuffled_ages_score_about_zero() {
    let graph = lattice(30);
    let times = shuffled(graph.nodes().map(f64::from).collect(), 2);
    let ages = given(&graph, &times, 450);
    let validation = ages.validation.unwrap();
    assert!(validation.kendall.abs() < 2.5 * validation.chance, "{}", ages.advice());
    assert!(agreement(&ages, |node| times[node.id as usize]).abs() < 2.5 * validation.chance);
}

#[test]
fn a_held_out_estimate_does_not_see_its_own_fold() {
    // Two nodes five places apart in time share a fold, so swapping their times hides the same ages.
    let graph = lattice(10);
    let mut times: Vec<f64> = graph.nodes().map(f64::from).collect();
    let held_out = |times: &[f64], id: u32| {
        given(&graph, times, 100).nodes.iter().find(|node| node.id == id).unwrap().time.unwrap().held_out_arrival
    };
    let before = [held_out(&times, 2), held_out(&times, 3)];
    times.swap(2, 97);
    assert_eq!(held_out(&times, 2), before[0]);
    assert_ne!(held_out(&times, 3), before[1]);
}

#[test]
fn a_few_known_ages_do_not_spoil_a_model_that_fits() {
    let (graph, truth) = grown(Model::pa(4), 400, 0.0);
    let times: Vec<f64> = truth.arrivals().into_iter().map(f64::from).collect();
    let alone = agreement(&ungrow::ages(&graph, &quick()).unwrap(), |node| times[node.id as usize]);
    assert!(agreement(&given(&graph, &times, 15), |node| times[node.id as usize]) > alone - 0.02);
}

#[test]
fn a_few_dates_pick_out_the_axis_of_time_and_add_up() {
    // Each member links only to contemporaries, so nothing but the dates can tell the two ends apart.
    let band =
        (0..300u32).flat_map(|u| [3, 7, 11, 20].into_iter().filter_map(move |back| Some((u, u.checked_sub(back)?))));
    let graph = Graph::from_edges(300, band).unwrap();
    let years: Vec<f64> = graph.nodes().map(|node| f64::from(2020 - node * node / 1000)).collect();
    let ages = given(&graph, &years, 12);
    assert!(agreement(&ages, |node| years[node.id as usize]) > 0.7);
    assert!(ages.advice().contains(" year") && ages.nodes.is_sorted_by_key(|node| node.time.unwrap().value));

    let (known, others): (Vec<&NodeAge>, Vec<_>) = ages.nodes.iter().partition(|node| node.is_known());
    for year in [1960.0, 1990.0, 2010.0] {
        let [given, estimated] =
            [&known, &others].map(|nodes| share(nodes.iter().copied(), |node| node.time.unwrap().value <= year));
        assert!((given - estimated).abs() < 0.01, "{year}: {given} and {estimated}");
    }
}

#[test]
fn ages_that_run_against_a_model_that_fits_are_warned_of_and_followed() {
    let (graph, truth) = grown(Model::pa(4), 150, 0.0);
    let ages_in_steps: Vec<f64> = truth.arrivals().into_iter().map(|arrival| f64::from(150 - arrival)).collect();
    let ages = given(&graph, &ages_in_steps, 15);
    assert!(
        ages.validation.unwrap().runs_backwards && ages.advice().starts_with("Warning: the known ages run against")
    );
    assert!(agreement(&ages, |node| ages_in_steps[node.id as usize]) > 0.6);
}

#[test]
fn unusable_known_ages_are_refused() {
    let graph = lattice(5);
    let refusal = |times: Vec<(String, f64)>| {
        let mut options = quick();
        options.known = Some(NodeTimes::new(times));
        ungrow::ages(&graph, &options).unwrap_err().to_string()
    };
    let times =
        |count: u32, time: fn(u32) -> f64| (0..count).map(|node| (node.to_string(), time(node))).collect::<Vec<_>>();
    assert!(refusal(times(4, f64::from)).contains("at least 5"));
    assert!(refusal(times(12, |_| 1.0)).contains("all the same"));
    assert!(refusal(times(12, |_| f64::NAN)).contains("finite"));
    assert!(refusal([times(12, f64::from), times(1, f64::from)].concat()).contains("more than one time"));
    assert!(refusal(vec![("P12345".into(), 1.0)]).contains("labels such as \"P12345\""));
}

#[test]
#[ignore = "needs reference data"]
fn a_real_network_fits_no_model_and_known_ages_help() {
    let file = |name: &str| reference_data(&format!("networks/collegemsg.{name}.gz"));
    let (graph, _) = ungrow::read_graph(file("tsv"), &Default::default()).unwrap();
    let truth: std::collections::HashMap<String, f64> =
        ungrow::read_times(file("truth.tsv"), &Default::default()).unwrap().0.times.into_iter().collect();
    let times: Vec<f64> = graph.nodes().map(|node| truth[graph.label(node)]).collect();
    let ages = given(&graph, &times, 190);
    assert!(!ages.fit.fits);
    assert!(agreement(&ages, |node| times[node.id as usize]) > 0.31);
}
