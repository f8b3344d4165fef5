//! Holds the sampler to a plain replay of whole histories, with which it shares nothing.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use rand::RngExt;

use super::moves::Sampler;
use super::ranked::{Branch, RankedTree};
use super::tariff::Tariff;
use super::tree::Place;
use crate::base::control::Control;
use crate::base::random::{self, Random};

/// A small graph under a model.
struct Case {
    nodes: usize,
    edges: Vec<[Branch; 2]>,
    qmod: f64,
    qcon: f64,
}

impl Case {
    fn random(nodes: usize, random: &mut Random) -> Self {
        let density = random.random_range(0.05..0.8);
        let pairs = (0..nodes as Branch).flat_map(|v| (0..v).map(move |u| [u, v]));
        let edges = pairs.filter(|_| random.random_bool(density)).collect();
        Self { nodes, edges, qmod: random.random_range(0.05..0.95), qcon: random.random_range(0.05..0.95) }
    }

    /// Merges the nodes one pair at a time, and multiplies the model's probabilities.
    fn log_likelihood(&self, tree: &RankedTree) -> f64 {
        let mut neighbours = vec![BTreeSet::new(); 2 * self.nodes];
        for &[u, v] in &self.edges {
            neighbours[u as usize].insert(v as usize);
            neighbours[v as usize].insert(u as usize);
        }
        let mut sum = 0.0;
        for (&pair, merged) in tree.merges().iter().zip(self.nodes..) {
            let [a, b] = pair.map(|branch| branch as usize);
            let [mut of_a, mut of_b] = [a, b].map(|branch| std::mem::take(&mut neighbours[branch]));
            let is_linked = of_a.remove(&b) & of_b.remove(&a);
            sum += if is_linked { self.qcon } else { 1.0 - self.qcon }.ln()
                + of_a.intersection(&of_b).count() as f64 * (1.0 - self.qmod).ln()
                + of_a.symmetric_difference(&of_b).count() as f64 * (self.qmod / 2.0).ln();
            for &other in of_a.union(&of_b) {
                neighbours[other].retain(|&branch| branch != a && branch != b);
                neighbours[other].insert(merged);
                neighbours[merged].insert(other);
            }
        }
        sum
    }

    fn tariff(&self) -> Tariff {
        Tariff::new(self.qmod, self.qcon)
    }

    fn sampler(&self, width: f64, random: &mut Random) -> Sampler {
        let copies = (1..self.nodes as u32).rev().map(|copy| [copy, random.random_range(0..copy)]);
        let start = RankedTree::from_duplications(self.nodes, copies);
        let mut sampler = Sampler::new(&start, &self.edges, self.tariff(), random::stream(random.random(), "audit"));
        sampler.width = width;
        sampler.search = super::search::Search::new(self.tariff(), width);
        sampler
    }
}

/// Makes random moves on a random graph. Panics unless a place on each branch that the search offers
/// has the price that a replay gives, and each move leaves the cost that a replay gives.
fn check_prices(seed: u64) {
    let random = &mut random::stream(seed, "audit");
    let most = if random.random_bool(0.1) { 40 } else { 12 };
    let case = Case::random(random.random_range(2..most), random);
    let mut sampler = case.sampler(random.random_range(0.3..8.0), random);
    let constant = sampler.cost() + case.log_likelihood(&sampler.tree());
    let branches = 2 * case.nodes as Branch - 1;
    (0..branches).filter(|_| random.random_bool(0.1)).for_each(|branch| sampler.fix(branch));
    for _ in 0..12 {
        let subtree = random.random_range(0..branches);
        if sampler.past.tree.parent(subtree).is_none() {
            continue;
        }
        let (top, old) = sampler.lift(subtree);
        let chosen = sampler.choose(subtree, top, old);
        let mut offset = None;
        for offer in &sampler.search.offers {
            let lane = random.random_range(0..offer.times.len());
            let (place, price) = (Place { branch: offer.branch, time: offer.times[lane] }, offer.prices[lane]);
            let mut tree = sampler.past.tree.clone();
            if !tree.is_taken(place.time) {
                tree.attach(subtree, place);
                let replayed = case.log_likelihood(&tree.ranked_by(|fork| tree.life(fork).death));
                let sum = replayed + case.tariff().cost(price.contacts.into(), price.links.into());
                assert!((sum - *offset.get_or_insert(sum)).abs() < 1e-6, "seed {seed}: {place:?} is mispriced");
            }
        }
        sampler.put(subtree, top, chosen);
        let sum = sampler.cost() + case.log_likelihood(&sampler.tree());
        assert!((sum - constant).abs() < 1e-6, "seed {seed}: the move to {chosen:?} left the wrong contacts");
    }
}

#[test]
fn local_prices_equal_a_full_replay() {
    (0..300).for_each(check_prices);
}

#[test]
#[ignore = "takes ten seconds"]
fn slow_many_local_prices_equal_a_full_replay() {
    (1000..21_000).for_each(check_prices);
}

/// Every way to finish a ranked tree of which `merges` are made and `living` are left.
fn enumerate(living: &[Branch], merges: &mut Vec<[Branch; 2]>, all: &mut Vec<RankedTree>) {
    if living.len() == 1 {
        all.push(RankedTree::new(merges.iter().copied()));
    }
    let merged = (living.len() + 2 * merges.len()) as Branch;
    for (index, &a) in living.iter().enumerate() {
        for &b in &living[..index] {
            let left: Vec<_> = living.iter().copied().filter(|&x| x != a && x != b).chain([merged]).collect();
            merges.push([a, b]);
            enumerate(&left, merges, all);
            merges.pop();
        }
    }
}

/// Pearson's statistic per degree of freedom, which is near 1 if the samples are from the posterior.
/// Histories too rare to be tested alone are pooled with the next likeliest.
fn misfit(case: &Case, mut sampler: Sampler, temperature: f64, samples: usize) -> f64 {
    let mut counts: HashMap<RankedTree, f64> = HashMap::new();
    for _ in 0..samples {
        (0..2).for_each(|_| sampler.sweep(temperature, &Control::default()).unwrap());
        *counts.entry(sampler.tree()).or_default() += 1.0;
    }
    let mut all = Vec::new();
    enumerate(&(0..case.nodes as Branch).collect::<Vec<_>>(), &mut Vec::new(), &mut all);
    assert_eq!(all.len(), (2..=case.nodes).map(|k| k * (k - 1) / 2).product::<usize>());
    let mut cells: Vec<(f64, f64)> =
        all.iter().map(|tree| (case.log_likelihood(tree).exp(), counts.get(tree).copied().unwrap_or(0.0))).collect();
    cells.sort_by(|x, y| x.0.total_cmp(&y.0));
    let scale = samples as f64 / cells.iter().map(|cell| cell.0).sum::<f64>();
    let (mut expected, mut seen, mut terms) = (0.0, 0.0, Vec::new());
    for (likelihood, count) in cells {
        (expected, seen) = (expected + scale * likelihood, seen + count);
        if expected >= samples as f64 / 400.0 {
            terms.push((seen - expected).powi(2) / expected);
            (expected, seen) = (0.0, 0.0);
        }
    }
    terms.iter().sum::<f64>() / terms.len() as f64
}

fn check_posterior(seeds: std::ops::Range<u64>, samples: usize) {
    for seed in seeds {
        let random = &mut random::stream(seed, "posterior");
        let case = Case::random(5 + seed as usize % 3, random);
        // A narrow search leaves most to chance, and so leans hardest on the weights.
        let width = [0.6, 2.0][seed as usize % 2];
        let misfit = misfit(&case, case.sampler(width, random), 1.0, samples);
        println!("{} nodes, {} edges, width {width}: {misfit:.2}", case.nodes, case.edges.len());
        assert!(misfit < 1.5, "seed {seed}: {misfit}");
    }
}

#[test]
fn samples_follow_the_enumerated_posterior() {
    check_posterior(0..3, 8000);
}

#[test]
#[ignore = "takes half a minute"]
fn slow_many_samples_follow_the_enumerated_posterior() {
    check_posterior(100..106, 60_000);
}

#[test]
fn the_comparison_notices_a_slightly_wrong_posterior() {
    let random = &mut random::stream(0, "posterior");
    let case = Case { nodes: 5, edges: vec![[0, 1], [0, 2], [1, 2], [2, 3], [3, 4]], qmod: 0.3, qcon: 0.7 };
    assert!(misfit(&case, case.sampler(2.0, random), 1.2, 8000) > 1.5);
}
