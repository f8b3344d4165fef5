//! Benchmarks of the PA engines: fast against naive, graphs full of ties, and the choice of queue.

use std::collections::BinaryHeap;

use criterion::{BenchmarkId, Criterion, SamplingMode, criterion_group, criterion_main};
use priority_queue::PriorityQueue;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ungrow::internals::pa::{Queue, tied_shapes, work_per_step};
use ungrow::reversal::Engine;
use ungrow::{Graph, GrowOptions, History, Model, ReverseOptions};

fn grown(nodes: usize) -> Graph {
    ungrow::grow(&GrowOptions::new(Model::pa(5), nodes)).unwrap().0
}

fn reverse(graph: &Graph, engine: Engine) -> History {
    let mut options = ReverseOptions::new(Model::pa(5));
    options.engine = engine;
    ungrow::reverse(graph, &options).unwrap()
}

fn engines(criterion: &mut Criterion) {
    let graph = grown(5000);
    for engine in [Engine::Fast, Engine::Naive] {
        criterion.bench_function(&format!("engine/{engine}"), |bencher| bencher.iter(|| reverse(&graph, engine)));
    }
}

/// Also prints the work per step, which repeats exactly where timings do not.
fn shapes(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("shape");
    group.sampling_mode(SamplingMode::Flat);
    for nodes in [100_000, 1_000_000] {
        for (name, graph) in tied_shapes(nodes).chain([("grown, k=5", grown(nodes as usize))]) {
            let mut work = None;
            group.bench_function(BenchmarkId::new(name, nodes), |bencher| {
                work.get_or_insert_with(|| work_per_step(&graph));
                bencher.iter(|| reverse(&graph, Engine::Fast));
            });
            if let Some([scores, bundled, cells]) = work {
                println!("a step: {scores:.1} scores, {bundled:.1} bundled, {cells:.0} cells\n");
            }
        }
    }
}

/// What a million-node reversal asks of its queue: 300,000 entries wait, and the best is taken out
/// and put back lower, a million times.
fn churn<Q>(mut queue: Q, push: impl Fn(&mut Q, i64, u32), pop: impl Fn(&mut Q) -> Option<(i64, u32)>) -> Q {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    for entry in 0..300_000 {
        push(&mut queue, random.random_range(0..1 << 34), entry);
    }
    for _ in 0..1_000_000 {
        let (bound, entry) = pop(&mut queue).unwrap();
        push(&mut queue, bound - random.random_range(0..1 << 32), entry);
    }
    queue
}

fn queues(criterion: &mut Criterion) {
    criterion.bench_function("queue/layers", |bencher| {
        bencher.iter(|| churn(Queue::new(64), Queue::push, |queue| queue.pop_reaching(i64::MIN, |_| ())));
    });
    criterion.bench_function("queue/binary heap", |bencher| {
        bencher.iter(|| churn(BinaryHeap::new(), |heap, bound, entry| heap.push((bound, entry)), BinaryHeap::pop));
    });
    criterion.bench_function("queue/priority-queue", |bencher| {
        type Indexed = PriorityQueue<u32, i64, foldhash::fast::RandomState>;
        let push = |queue: &mut Indexed, bound, entry| _ = queue.push(entry, bound);
        let pop = |queue: &mut Indexed| queue.pop().map(|(entry, bound)| (bound, entry));
        bencher.iter(|| churn(Indexed::with_default_hasher(), push, pop));
    });
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10);
    targets = engines, queues, shapes
}
criterion_main!(benches);
