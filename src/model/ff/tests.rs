//! The ways of finding a likelihood, against each other.

use rand::RngExt;

use super::anchor::merits_as_anchor;
use super::census::Census;
use super::degree_bound::DegreeBound;
use super::draws::Draws;
use super::mean_field::Leeway;
use super::neighbourhood::{Neighbourhood, WIDE_BITS, band};
use super::parameters::{FORWARD, ForestFire};
use super::sampled::Sampler;
use super::score::Score;
use super::scorer::{LargeFires, Scorer, Thresholds, mean};
use super::{link_bound, plain_sampled};
use crate::base::random::{self, Random};
use crate::graph::{Graph, NodeId};
use crate::internals::ff::log_likelihood;

const EXACT: Thresholds = Thresholds {
    exact: 8,
    sampled: 64,
    simulated: 64,
    effort: 0,
    in_trees: 16,
    band_bits: 2,
    large_fires: LargeFires::MeanField,
};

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
    let mut squares = 0.0;
    for seed in 0..40 {
        let graph = scene(7, 6, random);
        let of = |thresholds| log_likelihood(&graph, model(0.05, None), seed, thresholds, [0, 1]);
        let exact = of(EXACT);
        assert!(exact < -13.0, "seed {seed}: {exact}");
        squares += (of(Thresholds::default()) - exact).powi(2);
    }
    println!("error in the logarithm: {:.2}", (squares / 40.0).sqrt());
    assert!((squares / 40.0).sqrt() < 0.35, "{squares}");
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
        let (last, mut links) = (model.burns().len() - 1, Vec::new());
        for member in 1..degree {
            let parent = random.random_range(0..member);
            for other in (0..member).filter(|&other| other == parent || random.random_bool(0.4)) {
                links.push((member as u32, other as u32));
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
        links.into_iter().for_each(|(source, target)| around.link(source, target));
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
    assert!((found / (2000.0 * libm::log(0.2)) - 1.0).abs() < 0.01, "{found}");
    let swept = log_likelihood(&graph, model(0.2, None), 0, Thresholds::of_release_0_1(), [0, 1]);
    assert!((swept - 2000.0 * libm::log(0.2)).abs() < 1e-6, "{swept}");
}

/// A connected neighbourhood, before it is finished: its links, and each member's other edges by pass.
struct Sketch {
    links: Vec<(u32, u32)>,
    outside: Vec<[u32; 2]>,
}

impl Sketch {
    /// Each pair is linked with chance about `density`. If `skewed`, some members have far more links than others.
    fn new(len: u32, density: f64, skewed: bool, most_outside: u32, random: &mut Random) -> Self {
        let sizes: Vec<f64> =
            (0..len).map(|_| if skewed { 3.0 * random.random::<f64>().powi(2) } else { 1.0 }).collect();
        let mut links = Vec::new();
        for member in 1..len {
            let parent = random.random_range(0..member);
            let chance = |other: u32| density * sizes[member as usize] * sizes[other as usize];
            let linked = (0..member).filter(|&other| other == parent || random.random::<f64>() < chance(other));
            links.extend(linked.map(|other| (member, other)));
        }
        let outside = |size: &f64| [0; 2].map(|_| (size * f64::from(random.random_range(0..=most_outside))) as u32);
        Self { links, outside: sizes.iter().map(outside).collect() }
    }

    /// The neighbourhood of the first `len` members, which are connected too.
    fn finished(&self, len: usize, scorer: &Scorer, passes: usize) -> Neighbourhood {
        let mut around = scorer.neighbourhood();
        let mut degrees = self.outside.clone();
        let links = self.links.iter().filter(|link| (link.0 as usize) < len);
        for &(source, target) in links.clone() {
            degrees[source as usize][FORWARD] += 1;
            degrees[target as usize][passes - 1] += 1;
        }
        for (member, mut degrees) in (0..len as u32).zip(degrees) {
            degrees[passes - 1] += 1;
            degrees[passes..].fill(0);
            around.add(member, member, degrees);
        }
        links.for_each(|&(source, target)| around.link(source, target));
        around.finish();
        around
    }
}

#[test]
fn the_sampler_draws_the_fires_of_its_plain_twin() {
    let random = &mut random::stream(3, "test");
    for len in 2..=64 {
        let model = model(0.3, (len % 3 == 0).then_some(0.2));
        let sketch = Sketch::new(len, random.random(), len % 2 == 0, [0, 40][random.random_range(0..2)], random);
        let burns = model.burns();
        let around = sketch.finished(len as usize, &Scorer::new(model, 0, Thresholds::default()), burns.len());
        let mut sampler = Sampler::new(burns.clone());
        sampler.load(&around);
        let plain = plain_sampled::fire(&around, &burns, 1, &mut Draws(len.into()));
        assert_eq!(sampler.fire(1, &mut Draws(len.into())).parts(), plain.parts(), "{len} members");
    }
}

#[test]
fn links_are_the_same_as_a_matrix_and_as_lists() {
    let random = &mut random::stream(6, "test");
    for len in 3..=64 {
        let model = model(0.3, (len % 3 == 0).then_some(0.2));
        let (sketch, burns) = (Sketch::new(len, random.random(), len % 2 == 0, 40, random), model.burns());
        let [matrix, lists] = [64, 2].map(|most| {
            let thresholds = Thresholds { exact: 1, sampled: most, in_trees: 2, ..Thresholds::default() };
            let around = sketch.finished(len as usize, &Scorer::new(model, 0, thresholds), burns.len());
            let rows = (0..burns.len()).flat_map(|pass| (0..around.len()).map(move |member| (pass, member)));
            let rows: Vec<Vec<usize>> = rows.map(|(pass, member)| around.row(pass, member).collect()).collect();
            (around.is_small(), rows, merits_as_anchor(&around, &burns))
        });
        assert_eq!((matrix.0, lists.0), (true, false));
        assert_eq!((matrix.1, matrix.2), (lists.1, lists.2), "{len} members");
    }
}

#[test]
fn the_mean_field_stays_under_its_ceiling_and_its_outlook() {
    let random = &mut random::stream(4, "test");
    for _ in 0..300 {
        let back_burn = random.random_range(0.01..0.9);
        let model = model(random.random_range(0.01..0.9), random.random_bool(0.4).then_some(back_burn));
        let (scorer, passes) = (Scorer::new(model, 0, Thresholds::default()), model.burns().len());
        let (density, most_outside) = (random.random::<f64>().powi(3), [0, 5, 2000][random.random_range(0..3)]);
        let mut sketch = Sketch::new(80, density, random.random(), most_outside, random);
        let before = sketch.finished(80, &scorer, passes);
        let leeway = Leeway { grace: random.random_range(0..10), bits: random.random_range(1..=4) };
        let ([score, ceiling], (outlook, gain)) =
            (scorer.by_counts(&before), scorer.outlook(&Census::of(&before), leeway));
        assert!(score.is_possible() && score <= ceiling && score <= outlook, "{model}");

        let usual = Leeway { grace: 0, bits: 4 };
        for (Leeway { grace, bits }, len, most) in
            [(usual, 80, ceiling), (leeway, 80, outlook), (leeway, 70, outlook.raised(10 * gain))]
        {
            for member in before.members() {
                let floor = |pass: usize| {
                    band(member.fuel[pass].saturating_sub(grace), bits).saturating_sub(member.inside[pass])
                };
                sketch.outside[member.node as usize] = [floor(0), floor(1)];
            }
            assert!(scorer.by_counts(&sketch.finished(len, &scorer, passes))[0] <= most, "{model}, {bits} bits, {len}");
        }
    }
}

/// The mean and the root mean square of the errors in the logarithm, against `fires` unbiased fires,
/// for the mean field and then for release 0.1.
fn errors(model: ForestFire, sketches: &[Sketch], fires: usize) -> [[f64; 2]; 2] {
    let mut scorers = [Thresholds::default(), Thresholds::of_release_0_1()].map(|rule| Scorer::new(model, 0, rule));
    let (burns, mut draws, mut moments) = (model.burns(), Draws(0), [[0.0; 2]; 2]);
    for sketch in sketches {
        let around = sketch.finished(sketch.outside.len(), &scorers[0], burns.len());
        let anchor = around.likeliest_anchor(&burns);
        let [unbiased, _] = Score::both(mean(fires, || plain_sampled::fire(&around, &burns, anchor, &mut draws)));
        for (scorer, [sum, squares]) in scorers.iter_mut().zip(&mut moments) {
            let error = scorer.rate(&around).score.log_likelihood(1) - unbiased.log_likelihood(1);
            *sum += error / sketches.len() as f64;
            *squares += error * error / sketches.len() as f64;
        }
    }
    moments.map(|[mean, squares]| [mean, squares.sqrt()])
}

fn assert_the_mean_field_errs_less(samples: usize, fires: usize) {
    let random = &mut random::stream(5, "test");
    let shapes = [
        ("near-clique", model(0.2, None), 0.9, false, 10),
        ("dense", model(0.5, None), 0.3, true, 30),
        ("among hubs", model(0.2, None), 0.15, true, 1000),
        ("sparse", model(0.4, None), 0.03, true, 30),
        ("directed", model(0.35, Some(0.2)), 0.2, true, 30),
    ];
    for (name, model, density, skewed, most_outside) in shapes {
        let sketch = |_| Sketch::new(random.random_range(65..=128), density, skewed, most_outside, random);
        let [now, before] = errors(model, &(0..samples).map(sketch).collect::<Vec<_>>(), fires);
        println!("{name}: mean and root mean square {now:.1?}, under 0.1 {before:.1?}");
        assert!(now[1] < before[1], "{name}");
    }
}

#[test]
fn the_mean_field_errs_less_than_release_0_1() {
    assert_the_mean_field_errs_less(2, 60);
}

#[test]
#[ignore = "takes a minute in a release build"]
fn slow_the_mean_field_errs_less_than_release_0_1_against_long_runs() {
    assert_the_mean_field_errs_less(10, 3000);
}
