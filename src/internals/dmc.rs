//! Fuzzing and benchmarking the DMC engine.

use std::fmt::Debug;

use crate::graph::Graph;
use crate::model::dmc::ties::Ties;
use crate::model::{Dmc, Model, Scoring};
pub use crate::reverse::dmc::kernels;
use crate::reverse::dmc::{FastDmc, Tuning, Work};
use crate::reverse::stepper::Stepper;
use crate::reverse::{Engine, Reversal, ReverseOptions};

/// Reads a graph, parameters, switch-over points and a seed from any bytes, and panics unless the
/// fast engine takes the naive one's steps and keeps its invariants.
pub fn fuzz(bytes: &[u8]) {
    compare_engines(bytes);
}

fn compare_engines(bytes: &[u8]) -> Work {
    let Some((&[nodes_byte, qmod, qcon, flags, seed, lists, hubs, phases], edges)) = bytes.split_first_chunk() else {
        return Work::default();
    };
    let nodes = u32::from(nodes_byte % 40) + 1;
    let edges = edges.chunks_exact(2).map(|ends| (u32::from(ends[0]) % nodes, u32::from(ends[1]) % nodes));
    let graph = Graph::from_edges(nodes as usize, edges).expect("the ends are in range");

    let scoring = if flags & 1 == 0 { Scoring::Paper } else { Scoring::Netarch };
    let model = Dmc { qmod: probability(qmod), qcon: probability(qcon), scoring };
    let mut options = ReverseOptions::new(Model::Dmc(model));
    options.seed = seed.into();
    let pick = |choices: [f64; 4], bits: u8| choices[usize::from(bits % 4)];
    let tuning = Tuning {
        long_list: u32::from(lists % 16),
        queue_share: usize::from(lists / 16) + 1,
        narrow_degree: if flags & 0x18 == 0 { 3 } else { u16::MAX.into() },
        sweep_share: 1 << (flags >> 5),
        twin_degree: u32::from(seed % 8) + 1,
        circle_size: usize::from((qcon ^ flags) % 3) + 1,
        search_worth: pick([0.0, 2.0, 8.0, 1e6], seed) as f32,
        warm_entries: pick([0.0, 0.0, 10.0, 1000.0], nodes_byte / 64) as usize,
        hub_degree: u32::from(hubs % 32),
        entries_per_class: pick([0.0, 0.0, 0.3, 2.0], hubs / 32),
        sieve_entries: pick([0.0, 0.0, 20.0, 1e9], qmod ^ qcon) as u64,
        entries_per_lookup: u64::from(qcon % 2),
        least_floor: 1,
        floor_share: pick([0.2, 0.5, 0.8, 1.0], seed ^ lists),
        rebuild_at: pick([0.0, 0.5, 0.8, 1.0], phases),
        dense_at: pick([f64::INFINITY, 0.1, 0.0, 0.0], phases / 4),
        return_at: pick([0.0, 0.01, 3.0, 3.0], phases / 16),
        dense_memory: pick([0.0, 20_000.0, 1e9, 1e9], phases / 64) as usize,
        strip_nodes: pick([9.0, 16.0, 64.0, 64.0], flags / 2) as usize,
        bitmap_share: pick([0.0, 100.0, 200.0, 1000.0], qmod ^ qcon) as usize,
        thin_density: pick([0.0, 8.0, 48.0, 1e5], seed ^ qmod) as u64,
        threads: pick([1.0, 2.0, 3.0, 4.0], hubs / 64) as usize,
        searches_per_thread: usize::from(lists % 4) + 1,
        thread_effort: 0.0,
        friends: usize::from(seed / 8),
        friend_saving: pick([0.0, 0.0, 0.1, 3.0], lists ^ hubs),
        cluster_degree: pick([1.0, 5.0, 24.0, 24.0], seed ^ hubs),
        slack_kept: pick([0.0, 0.95, 0.95, 2.0], seed ^ lists) as f32,
        distant_degrees: pick([-1.0, 0.0, 0.5, 2.0], seed ^ flags),
        byte_shift: Some(u32::from(lists ^ flags) % 8),
    };
    assert_engines_agree(&graph, model, &options, tuning)
}

fn fast_engine(graph: &Graph, model: Dmc, options: &ReverseOptions, tuning: Tuning) -> FastDmc {
    FastDmc::new(graph, model, &options.control, tuning, || Ties::new(graph, options.seed))
}

fn assert_engines_agree(graph: &Graph, model: Dmc, options: &ReverseOptions, tuning: Tuning) -> Work {
    let mut fast = fast_engine(graph, model, options, tuning);
    for step in Reversal::new(graph, &ReverseOptions { engine: Engine::Naive, ..options.clone() }).unwrap() {
        let step = step.unwrap();
        assert_eq!(fast.step(step.arrival as usize).unwrap(), step, "{model}, {tuning:?}");
        fast.check_invariants();
    }
    fast.work()
}

/// Twentieths, where costs coincide; the extremes; and where a common neighbour is worth nothing.
fn probability(byte: u8) -> f64 {
    match byte {
        0..=189 => f64::from(byte % 19 + 1) / 20.0,
        190 => f64::MIN_POSITIVE,
        191 => 1.0 - f64::EPSILON,
        192 => 1e-9,
        193 => (5f64.sqrt() - 1.0) / 2.0,
        194 => 8f64.sqrt() - 2.0,
        _ => f64::from(byte - 194) / 62.0,
    }
}

/// Reverses a graph and lists the counts of the work that it took.
pub fn count_work(graph: &Graph, options: &ReverseOptions, model: Dmc) -> impl Debug + use<> {
    let mut fast = fast_engine(graph, model, options, Tuning::new(options.dense_memory));
    for remaining in (2..=graph.node_count()).rev() {
        fast.step(remaining).unwrap();
    }
    fast.work()
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::base::random;
    use crate::history::{GrowOptions, grow};

    /// Edges lean towards low ids by a varying amount, which makes hubs and twins.
    fn random_case(seed: u64) -> Vec<u8> {
        let random = &mut random::stream(seed, "test");
        let mut bytes: Vec<u8> = (0..8).map(|_| random.random()).collect();
        let nodes = bytes[0] % 40 + 1;
        let (hubs, density) = (random.random_range(1..=nodes), random.random_range(0..5));
        for _ in 0..random.random_range(0..=u32::from(nodes) << density) {
            let limit = if random.random_bool(0.8) { hubs } else { nodes };
            bytes.extend([random.random_range(0..limit), random.random_range(0..nodes)]);
        }
        bytes
    }

    #[test]
    fn fast_equals_naive_on_random_graphs_and_reaches_every_path() {
        let work: Vec<Work> = (0..2000).map(|seed| compare_engines(&random_case(seed))).collect();
        let paths: [fn(&Work) -> u64; 23] = [
            |work| work.front_pairs,
            |work| work.circle_merges,
            |work| work.crossing.rows,
            |work| work.crossing.tight_pairs,
            |work| work.rebuilds,
            |work| work.returns,
            |work| work.sparse.merges,
            |work| work.sparse.wide_searches,
            |work| work.sparse.far_conflicts,
            |work| work.sparse.hubs_chosen,
            |work| work.sparse.hubs_demoted,
            |work| work.dense.merges,
            |work| work.early_searches,
            |work| work.split_rounds,
            |work| work.friend_searches,
            |work| work.sparse.sieved_searches,
            |work| work.dense.strips.skipped,
            |work| work.dense.strips.entries,
            |work| work.dense.strips.bitmap_blocks,
            |work| work.dense.strips.thin_blocks,
            |work| work.dense.strips.byte_blocks,
            |work| work.dense.strips.wide_blocks,
            |work| work.dense.strips.overflows,
        ];
        for (index, path) in paths.iter().enumerate() {
            assert!(work.iter().filter(|work| path(work) > 0).count() > 60, "path {index} is rarely reached");
        }
    }

    /// The entries and pairs that a whole reversal looks at, for each node.
    fn looked_at(graph: &Graph, model: Dmc, tuning: Tuning) -> u64 {
        let mut fast = fast_engine(graph, model, &ReverseOptions::default(), tuning);
        (2..=graph.node_count()).rev().for_each(|remaining| _ = fast.step(remaining).unwrap());
        let Work { sparse, dense, .. } = fast.work();
        let in_strips = dense.strips.entries + dense.strips.thin_entries + dense.strips.candidates;
        (sparse.entries + sparse.priced + in_strips) / graph.node_count() as u64
    }

    #[test]
    fn ties_and_hubs_cost_little_work_a_step() {
        let usual = Tuning::new(ReverseOptions::default().dense_memory);
        for (name, graph) in crate::internals::pa::tied_shapes(5000).take(4) {
            for (qmod, qcon, threads) in [(0.4, 0.7, 1), (0.4, 0.7, 8), (0.9, 0.1, 1), (0.9, 0.1, 8)] {
                let model = Dmc { qmod, qcon, ..Dmc::default() };
                assert!(
                    looked_at(&graph, model, Tuning { threads, ..usual }) < 300,
                    "{name} as {model}, {threads} threads"
                );
            }
        }
    }

    /// A real network has more large nodes than can be hubs.
    #[test]
    fn leaves_cost_little_work_a_step_where_their_centres_are_not_hubs() {
        let stars = Graph::from_edges(4000, (4..4000).map(|leaf| (leaf, leaf % 4))).unwrap();
        let usual = Tuning { hub_degree: u32::MAX, threads: 2, ..Tuning::new(ReverseOptions::default().dense_memory) };
        for dense_at in [f64::INFINITY, 0.0] {
            assert!(looked_at(&stars, Dmc::default(), Tuning { dense_at, ..usual }) < 20, "{dense_at}");
        }
    }

    #[test]
    fn corpus_replays() {
        crate::internals::replay_corpus("dmc", fuzz);
    }

    /// Too large for the naive engine, and large enough for several blocks and threads. Each
    /// way of searching is held to the plainest settings.
    #[test]
    fn every_path_takes_the_same_steps_on_larger_graphs() {
        let pool = crate::base::control::Control::new().with_threads(3).unwrap();
        let grown = [Model::dmc(0.4, 0.7), Model::pa(3), Model::forest_fire(0.4)];
        for (seed, grown) in grown.into_iter().enumerate() {
            let (graph, _) = grow(&GrowOptions { seed: seed as u64, ..GrowOptions::new(grown, 1100) }).unwrap();
            // Where sharing is a loss, lists are slow once the graph is dense, so that case stops early.
            for (qmod, qcon, stop_at) in [(0.4, 0.7, 1), (0.55, 0.05, 1), (0.8, 0.9, 1000)] {
                let model = Dmc { qmod, qcon, ..Dmc::default() };
                let options = ReverseOptions::new(Model::Dmc(model));
                let steps = |tuning| {
                    let mut fast = fast_engine(&graph, model, &options, tuning);
                    let remaining = (stop_at + 1..=1100).rev();
                    pool.install(|| remaining.map(|remaining| fast.step(remaining).unwrap()).collect::<Vec<_>>())
                };
                let usual = Tuning::new(options.dense_memory);
                let plain = steps(Tuning {
                    narrow_degree: 0,
                    warm_entries: 0,
                    hub_degree: u32::MAX,
                    least_floor: u32::MAX,
                    circle_size: usize::MAX,
                    search_worth: 0.0,
                    threads: 1,
                    dense_memory: 0,
                    ..usual
                });
                let sparse = Tuning { dense_memory: 0, long_list: 16, hub_degree: 4, entries_per_class: 0.0, ..usual };
                let sieved = Tuning { least_floor: 1, sieve_entries: 0, entries_per_lookup: 0, ..sparse };
                let sieved = Tuning { threads: 3, thread_effort: 0.0, ..sieved };
                let dense = Tuning { dense_at: 0.0, threads: 1, circle_size: 1, ..usual };
                let listed = Tuning { bitmap_share: 8, byte_shift: Some(4), search_worth: 1e6, ..dense };
                let shared = Tuning { threads: 3, thread_effort: 0.0, strip_nodes: 600, thin_density: 0, ..dense };
                for tuning in [sparse, sieved, dense, listed, shared, usual] {
                    assert!(steps(tuning) == plain, "{grown} as {model}, {tuning:?}");
                }
            }
        }
    }
}
