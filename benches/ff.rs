//! The forest fire: each way of rating a node, the two engines, and the choice of queue.

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use priority_queue::PriorityQueue;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ungrow::internals::ff::{Thresholds, Tournament, counts, rater};
use ungrow::model::ForestFire;
use ungrow::reversal::Engine;
use ungrow::{Graph, GrowOptions, Model, ReverseOptions};

/// Rates a node of a clique, which is the most costly neighbourhood of its size.
fn likelihoods(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("likelihood");
    for (method, degree) in
        [("exact", 2), ("exact", 4), ("exact", 6), ("sampled", 7), ("sampled", 64), ("mean field", 65)]
    {
        let edges = (0..=degree).flat_map(|node| (0..node).map(move |other| (node, other)));
        let mut rate = rater(&Graph::from_edges(degree as usize + 1, edges).unwrap(), ForestFire::default(), 0);
        group.bench_function(BenchmarkId::new(method, degree), |bencher| bencher.iter(&mut rate));
    }
}

fn engines(criterion: &mut Criterion) {
    let mut fire = ForestFire::default();
    fire.burn = 0.3;
    let mut group = criterion.benchmark_group("reverse");
    group.sample_size(10);
    for (engine, nodes) in [(Engine::Naive, 300), (Engine::Fast, 300), (Engine::Fast, 100_000)] {
        let (graph, _) = ungrow::grow(&GrowOptions::new(Model::Ff(fire), nodes)).unwrap();
        let mut options = ReverseOptions::new(Model::Ff(fire));
        options.engine = engine;
        if engine == Engine::Fast {
            println!("{nodes} nodes: {:?}", counts(&graph, fire, Thresholds::default()));
        }
        group.bench_function(BenchmarkId::new(engine.to_string(), nodes), |bencher| {
            bencher.iter(|| ungrow::reverse(&graph, &options).unwrap());
        });
    }
}

/// The engine's use of a queue: lower the best key, and change that of some other node.
fn queues(criterion: &mut Criterion) {
    const NODES: u32 = 1_000_000;
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let keys: Vec<u128> = (0..NODES).map(|node| u128::from(random.random::<u64>()) << 32 | u128::from(node)).collect();
    let mut changes = |best: u128| {
        [best as u32, random.random_range(0..NODES)]
            .map(|node| (node, u128::from(random.random_range(0..=(best >> 32) as u64)) << 32 | u128::from(node)))
    };
    let mut group = criterion.benchmark_group("queue");

    let mut tournament = Tournament::new(keys.iter().copied());
    group.bench_function("tournament", |bencher| {
        bencher.iter(|| changes(tournament.best()).map(|(node, key)| tournament.set(node as usize, key)));
    });

    let mut heap: PriorityQueue<u32, u128, foldhash::fast::FixedState> =
        keys.into_iter().map(|key| (key as u32, key)).collect();
    group.bench_function("priority-queue", |bencher| {
        bencher.iter(|| changes(*heap.peek().unwrap().1).map(|(node, key)| heap.change_priority(&node, key)));
    });
}

criterion_group!(benches, likelihoods, engines, queues);
criterion_main!(benches);
