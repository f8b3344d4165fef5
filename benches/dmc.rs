//! Benchmarks of the DMC engine: fast against naive, its kernels, and the crates that they replace.

use std::cmp::Reverse;
use std::hint::black_box;

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use priority_queue::PriorityQueue;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use roaring::RoaringBitmap;
use ungrow::graph::NodeId;
use ungrow::internals::dmc::count_work;
use ungrow::internals::dmc::kernels::{LevelQueue, TwoHopCount};
use ungrow::model::Dmc;
use ungrow::reversal::Engine;
use ungrow::{Graph, GrowOptions, Model, ReverseOptions};

fn grown(model: Model, nodes: usize) -> Graph {
    ungrow::grow(&GrowOptions::new(model, nodes)).unwrap().0
}

fn engines(criterion: &mut Criterion) {
    let mut options = ReverseOptions::new(Model::dmc(0.5, 0.5));
    let graph = grown(options.model, 300);
    let mut group = criterion.benchmark_group("engine");
    group.sampling_mode(SamplingMode::Flat).sample_size(10);
    for engine in [Engine::Fast, Engine::Naive] {
        options.engine = engine;
        group.bench_function(engine.to_string(), |bencher| bencher.iter(|| ungrow::reverse(&graph, &options)));
    }
}

/// Also prints the counts of work, which repeat exactly where timings do not.
fn phases(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("phase");
    group.sampling_mode(SamplingMode::Flat).sample_size(10);
    for (name, source, nodes) in [("sparse", Model::forest_fire(0.3), 100_000), ("dense", Model::dmc(0.1, 0.9), 2000)] {
        let (graph, options) = (grown(source, nodes), ReverseOptions::default());
        group.bench_function(name, |bencher| bencher.iter(|| ungrow::reverse(&graph, &options)));
        println!("{name}: {:?}", count_work(&graph, &options, Dmc::default()));
    }
}

/// What a merge asks of the queue: many small drops anywhere, and a few rises of the lowest node.
fn queues(criterion: &mut Criterion) {
    const NODES: NodeId = 1_000_000;
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let levels: Vec<i64> = (0..NODES).map(|_| random.random_range(0..1000)).collect();
    let mut group = criterion.benchmark_group("queue");

    let mut queue = LevelQueue::new(&levels);
    group.bench_function("ungrow", |bencher| {
        bencher.iter(|| {
            (0..20).for_each(|_| queue.shift(random.random_range(0..NODES), -25));
            for _ in 0..4 {
                let lowest = queue.lowest();
                queue.shift(lowest, random.random_range(0..1000));
            }
        })
    });

    let mut queue: PriorityQueue<_, _, foldhash::fast::RandomState> =
        (0..NODES).zip(&levels).map(|(node, &level)| (node, Reverse((level, node)))).collect();
    group.bench_function("priority-queue", |bencher| {
        bencher.iter(|| {
            (0..20).for_each(|_| _ = queue.change_priority_by(&random.random_range(0..NODES), |entry| entry.0.0 -= 25));
            for _ in 0..4 {
                let lowest = *queue.peek().unwrap().0;
                queue.change_priority_by(&lowest, |entry| entry.0.0 += random.random_range(0..1000));
            }
        })
    });
}

/// The hubs that two nodes share, out of 32 that each have an eighth of the nodes.
fn shared_hubs(criterion: &mut Criterion) {
    const NODES: NodeId = 300_000;
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let hubs: Vec<RoaringBitmap> =
        (0..32).map(|_| (0..NODES).filter(|_| random.random_ratio(1, 8)).collect()).collect();
    let hubs_of = |node| (0..hubs.len()).filter(|&hub| hubs[hub].contains(node)).collect::<Vec<_>>();
    let own: Vec<Vec<usize>> = (0..NODES).map(hubs_of).collect();
    let masks: Vec<u128> = own.iter().map(|hubs| hubs.iter().map(|hub| 1 << hub).sum()).collect();
    let pairs: Vec<[usize; 2]> =
        (0..10_000).map(|_| [(); 2].map(|()| random.random_range(0..NODES) as usize)).collect();

    let mut group = criterion.benchmark_group("shared hubs");
    let by_mask = |&[x, y]: &[usize; 2]| (masks[x] & masks[y]).count_ones() as usize;
    let by_bitmap = |&[x, y]: &[usize; 2]| own[x].iter().filter(|&&hub| hubs[hub].contains(y as NodeId)).count();
    group.bench_function("masks", |bencher| bencher.iter(|| black_box(&pairs).iter().map(by_mask).sum::<usize>()));
    group.bench_function("roaring", |bencher| bencher.iter(|| black_box(&pairs).iter().map(by_bitmap).sum::<usize>()));
}

fn two_hop_count(criterion: &mut Criterion) {
    let graph = grown(Model::dmc(0.5, 0.5), 100_000);
    let mut count = TwoHopCount::new(&graph);
    let mut nodes = graph.nodes().cycle();
    criterion.bench_function("two-hop count", |bencher| bencher.iter(|| count.most_shared(nodes.next().unwrap())));
}

criterion_group!(benches, engines, phases, queues, shared_hubs, two_hop_count);
criterion_main!(benches);
