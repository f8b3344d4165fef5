//! Loading: whole edge lists, and each stage against the obvious way to do it.

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;
use ungrow::Graph;
use ungrow::graph::NodeId;
use ungrow::internals::readers::{number_labels, read_plainly};
use ungrow::io::ReadOptions;

const NODES: NodeId = 1_000_000;
const EDGES: usize = 3_000_000;
/// What labels start with. The long ones do not fit in a slot of the label table.
const PREFIXES: [(&str, &str); 2] = [("numbers", ""), ("names", "9606.ENSP00000")];

fn random_edges() -> Vec<(NodeId, NodeId)> {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(0);
    (0..EDGES).map(|_| (random.random_range(0..NODES), random.random_range(0..NODES))).collect()
}

fn edge_list(prefix: &str) -> String {
    random_edges().iter().map(|(u, v)| format!("{prefix}{u}\t{prefix}{v}\n")).collect()
}

fn whole_files(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("read");
    group.sample_size(10).throughput(Throughput::Elements(EDGES as u64));
    for (kind, prefix) in PREFIXES {
        let (text, options) = (edge_list(prefix), ReadOptions::default());
        group.bench_function(format!("parallel/{kind}"), |bencher| {
            bencher.iter(|| ungrow::io::read_graph_from(text.as_bytes(), "edges", &options).unwrap());
        });
        group.bench_function(format!("plain/{kind}"), |bencher| {
            bencher.iter(|| read_plainly(text.as_bytes(), &options).unwrap())
        });
    }
}

/// hashbrown gets the easier job, as it borrows the labels and the table copies them.
fn labels(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("labels");
    group.sample_size(10).throughput(Throughput::Elements(2 * EDGES as u64));
    for (kind, prefix) in PREFIXES {
        let text = edge_list(prefix);
        let labels: Vec<&str> = text.split_ascii_whitespace().collect();
        assert_eq!(number_labels(&labels), with_hashbrown(&labels));
        group.bench_function(format!("table/{kind}"), |bencher| bencher.iter(|| number_labels(black_box(&labels))));
        group
            .bench_function(format!("hashbrown/{kind}"), |bencher| bencher.iter(|| with_hashbrown(black_box(&labels))));
    }
}

fn with_hashbrown(labels: &[&str]) -> Vec<NodeId> {
    let mut ids = hashbrown::HashMap::new();
    let number = |&label| {
        let next = ids.len() as NodeId;
        *ids.entry(label).or_insert(next)
    };
    labels.iter().map(number).collect()
}

fn adjacency(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("adjacency");
    group.sample_size(10).throughput(Throughput::Elements(EDGES as u64));
    let edges = random_edges();
    group.bench_function("whole graph by buckets", |bencher| {
        bencher.iter(|| Graph::from_edges(NODES as usize, edges.iter().copied()).unwrap());
    });
    group.bench_function("comparison sort alone", |bencher| {
        bencher.iter(|| {
            let mut entries: Vec<_> = edges.iter().flat_map(|&(u, v)| [(u, v), (v, u)]).collect();
            entries.par_sort_unstable();
            entries
        });
    });
}

criterion_group!(benches, whole_files, labels, adjacency);
criterion_main!(benches);
