//! The ways of finding a likelihood, against each other.

use rand::RngExt;

use super::degree_bound::DegreeBound;
use super::link_bound;
use super::neighbourhood::WIDE_BITS;
use super::parameters::{FORWARD, ForestFire};
use super::score::Score;
use super::scorer::{Scorer, Thresholds};
use crate::base::random::{self, Random};
use crate::graph::{Graph, NodeId};
use crate::internals::ff::log_likelihood;

const EXACT: Thresholds = Thresholds { exact: 8, sampled: 64, simulated: 64, effort: 0, band_bits: 2 };

fn model(burn: f64, back_burn: Option<f64>) -> ForestFire {
    ForestFire { burn, back_burn, simulations: None }
}

/// Node 0 points to nodes `1..=degree`, which are connected, and linked at random to `others` more.
fn scene(degree: NodeId, others: NodeId, random: &mut Random) -> Graph {
    let nodes = 1 + degree + others;
    let mut arcs: Vec<_> = (1..=degree).map(|member| (0, member)).collect();
    arcs.extend((2..=degree).map(|member| (member, random.random_range(1..member))));
    for _ in 0..random.random_range(0..2 * nodes) {
        arcs.push((random.random_range(1..nodes), random.random_range(1..nodes)));
    }
    Graph::from_arcs(nodes as usize, arcs).unwrap()
}

#[test]
fn plain_simulation_confirms_the_exact_value_and_the_estimate() {
    const FIRES: u32 = 100_000;
    let random = &mut random::stream(0, "test");
    let mut informative = 0;
    for seed in 0..36 {
        let graph = scene(2 + seed as NodeId % 6, 2, random);
        let model = model(0.55, (seed % 4 == 0).then_some(0.4));
        let chance = |model, thresholds| libm::exp(log_likelihood(&graph, model, seed, thresholds, [0, 1]));
        let simulated = chance(ForestFire { simulations: Some(FIRES), ..model }, EXACT);
        let exact = chance(model, EXACT);
        let sampled = chance(model, Thresholds { exact: 1, effort: 40_000, ..EXACT });
        let error = (exact * (1.0 - exact) / f64::from(FIRES)).sqrt();
        assert!((exact - simulated).abs() < 4.0 * error, "seed {seed}: {exact} is not {simulated}");
        assert!((sampled - simulated).abs() < 4.0 * error + 0.04 * exact, "seed {seed}: {sampled} is not {simulated}");
        informative += usize::from(error < 0.05 * exact);
    }
    assert!(informative >= 24, "only {informative} likelihoods were large enough to test");
}

#[test]
fn estimates_are_near_the_exact_value_where_simulation_never_hits() {
    let random = &mut random::stream(1, "test");
    let (mut squares, mut rough) = (0.0, 0.0);
    for seed in 0..40 {
        let graph = scene(7, 6, random);
        let of = |thresholds| log_likelihood(&graph, model(0.05, None), seed, thresholds, [0, 1]);
        let exact = of(EXACT);
        assert!(exact < -13.0, "seed {seed}: {exact}");
        squares += (of(Thresholds::default()) - exact).powi(2);
        let shortfall = exact - of(Thresholds { sampled: 0, effort: 10_000, ..Thresholds::default() });
        assert!(shortfall > -0.15, "the rough estimate is {shortfall} too high");
        rough += shortfall;
    }
    println!("in the logarithm: error {:.2}, rough shortfall {:.2}", (squares / 40.0).sqrt(), rough / 40.0);
    assert!((squares / 40.0).sqrt() < 0.35, "{squares}");
    assert!(rough / 40.0 < 0.7, "{rough}");
}

#[test]
fn every_bound_is_above_the_exact_value_at_the_floor() {
    let random = &mut random::stream(2, "test");
    for _ in 0..2000 {
        let back_burn = random.random_range(0.01..0.9);
        let model = model(random.random_range(0.01..0.9), random.random_bool(0.4).then_some(back_burn));
        let mut scorer = Scorer::new(model, 0, EXACT);
        let (mut around, degree) = (scorer.neighbourhood(), random.random_range(1..=6));
        let mut degrees = vec![[0, 0]; degree];
        let last = model.burns().len() - 1;
        for member in 1..degree {
            let parent = random.random_range(0..member);
            for other in (0..member).filter(|&other| other == parent || random.random_bool(0.4)) {
                around.link(member as u32, other as u32);
                degrees[member][FORWARD] += 1;
                degrees[other][last] += 1;
            }
        }
        let most_outside = [0, 1, 20][random.random_range(0..3)];
        for (member, mut degrees) in degrees.into_iter().enumerate() {
            degrees[last] += 1;
            degrees[..=last].iter_mut().for_each(|degree| *degree += random.random_range(0..=most_outside));
            around.add(member as u32, member as u32, degrees);
        }
        around.finish();
        let rating = scorer.rate(&around);
        let burns = model.burns();
        let screens = [link_bound::by_trees::<6>, link_bound::by_leaks];
        let [trees, leaks] = screens.map(|bound| Score::both(bound(&around, &burns, EXACT.band_bits))[0]);
        assert!(rating.score <= rating.ceiling);
        for bound in [trees, leaks, scorer.screen(&around, WIDE_BITS), DegreeBound::new(&burns).of(degree as u32)] {
            assert!(rating.ceiling.lowered(2) <= bound, "{model}: {rating:?} is above {bound:?}");
        }
    }
}

#[test]
fn a_likelihood_far_below_the_least_float_is_still_a_number() {
    // The only fire from the centre of a star lights every point.
    let spokes = (2..2002).flat_map(|point| [(0, point), (1, point)]);
    let graph = Graph::from_edges(2002, spokes.chain([(0, 1)])).unwrap();
    let found = log_likelihood(&graph, model(0.2, None), 0, Thresholds::default(), [0, 1]);
    assert!((found - 2000.0 * libm::log(0.2)).abs() < 1e-6, "{found}");
}
