//! Fuzzing the excavation, and resuming from the histories that it makes.

use std::collections::BTreeSet;

use crate::graph::{Graph, NodeId};
use crate::model::{Model, ModelChoice, ModelKind, Scoring};
use crate::reverse::{Candidate, Change, Engine, Excavation, Reversal, ReverseOptions};

/// Reads a graph, a model and a run of steps, forced steps and undos from any bytes, and panics
/// unless the excavation agrees with the naive engine all the way.
pub fn fuzz(bytes: &[u8]) {
    let Some((graph, options, moves)) = decode(bytes) else { return };
    let mut dig = Excavation::new(&graph, &options).unwrap();
    let mut edges: BTreeSet<_> = graph.edges().collect();
    for chunk in moves.chunks_exact(3).take(200) {
        let [action, x, y] = [0, 1, 2].map(|index| usize::from(chunk[index]));
        // Some moves follow others with no look between, which leaves the queue at its stalest.
        if action >= 128 {
            check_candidates(&dig, &options, x % 12 + 1);
            check_against_engines(&dig, &options, &edges);
        }
        let nodes: Vec<NodeId> = graph.nodes().filter(|&node| dig.contains(node)).collect();
        let (node, before) = (nodes[x % nodes.len()], dig.remaining());
        let anchors = if options.model.kind().merges() { nodes } else { dig.neighbours(node).unwrap() };
        let anchor = anchors.get(y % anchors.len().max(1)).copied().filter(|_| options.model.kind().has_anchors());
        let (change, must_work) = match action % 8 {
            0..4 => (dig.step(), before > 1),
            4 | 5 => (dig.take(node, anchor), before > 1 && anchor != Some(node)),
            _ => (dig.undo(), before < graph.node_count()),
        };
        assert_eq!(change.is_ok(), must_work, "{change:?}");
        change.iter().for_each(|change| redraw(&mut edges, change));
    }
}

/// A graph, a way to reverse it, and the bytes that are left.
pub(crate) fn decode(bytes: &[u8]) -> Option<(Graph, ReverseOptions, &[u8])> {
    let (&[nodes, flags, first, second, seed, arcs], rest) = bytes.split_first_chunk()?;
    let (arcs, rest) = rest.split_at_checked(2 * usize::from(arcs))?;
    let nodes = u32::from(nodes % 40) + 1;
    let arcs = arcs.chunks_exact(2).map(|ends| (u32::from(ends[0]) % nodes, u32::from(ends[1]) % nodes));
    let graph = Graph::from_arcs(nodes as usize, arcs).expect("the ends are in range");

    let [first, second] = [first, second].map(|byte| f64::from(byte % 19 + 1) / 20.0);
    let scoring = if flags & 4 == 0 { Scoring::Paper } else { Scoring::Netarch };
    let model = match flags % 4 {
        0 | 1 => Model::dmc(first, second).with_scoring(scoring),
        2 => Model::pa(1).with_scoring(scoring),
        _ => {
            let (directed, simulations) = (flags & 4 != 0, (flags >= 224).then_some(8));
            let fire = ModelChoice { burn: Some(first), directed, simulations, ..ModelChoice::default() };
            fire.resolve(ModelKind::Ff).expect("the parameters are in range")
        }
    };
    Some((graph, ReverseOptions { seed: seed.into(), ..ReverseOptions::new(model) }, rest))
}

/// What a front end would do with a change.
fn redraw(edges: &mut BTreeSet<(NodeId, NodeId)>, change: &Change) {
    assert!(change.lost.iter().all(|&(u, v)| edges.remove(&(u.min(v), u.max(v)))));
    assert!(change.gained.iter().all(|&(u, v)| edges.insert((u.min(v), u.max(v)))));
}

/// Each engine, taking up the history so far, has the same graph, scores and next step.
fn check_against_engines(dig: &Excavation, options: &ReverseOptions, edges: &BTreeSet<(NodeId, NodeId)>) {
    let (history, best) = (dig.history(), dig.candidates(1).unwrap().pop());
    for engine in [Engine::Naive, Engine::Fast] {
        let options = ReverseOptions { engine, from: Some(history.clone()), ..options.clone() };
        let mut reversal = Reversal::new(dig.graph(), &options).unwrap();
        assert_eq!(reversal.history().steps(), history.steps());
        for node in dig.graph().nodes() {
            let neighbours = dig.neighbours(node).unwrap();
            assert_eq!(neighbours, reversal.neighbours(node));
            assert!(neighbours.iter().all(|&other| other < node || edges.contains(&(node, other))));
        }
        assert_eq!(edges.len(), reversal.current_graph().edge_count());
        let next = reversal.next().map(Result::unwrap);
        let next = next.map(|step| (step.node, step.anchor, step.log_likelihood.unwrap()));
        assert_eq!(best.map(|best| (best.node, best.anchor, best.log_likelihood)), next, "{engine}, {}", options.model);
    }
}

/// The runners-up are those of an excavation that has cached nothing and lists everything.
fn check_candidates(dig: &Excavation, options: &ReverseOptions, count: usize) {
    let fresh = Excavation::new(dig.graph(), &ReverseOptions { from: Some(dig.history()), ..options.clone() }).unwrap();
    let all = fresh.candidates(usize::MAX).unwrap();
    assert_eq!(dig.candidates(count).unwrap(), all[..count.min(all.len())], "{}", options.model);

    let scored = |step: &Candidate| dig.score(step.node, step.anchor).unwrap() == step.log_likelihood;
    assert!(all.iter().take(count).all(scored));
    if options.model.kind().merges() {
        assert_eq!(all.len(), dig.remaining() * (dig.remaining() - 1) / 2);
        assert!(all.is_sorted_by(|x, y| x.log_likelihood >= y.log_likelihood - 1e-6));
    }
}

/// Bytes for [`decode`]. Edges lean towards low ids by a varying amount, which makes hubs and ties.
#[cfg(test)]
pub(crate) fn random_case(seed: u64) -> Vec<u8> {
    use rand::RngExt;

    let random = &mut crate::base::random::stream(seed, "test");
    let mut bytes: Vec<u8> = (0..5).map(|_| random.random()).collect();
    let nodes = bytes[0] % 40 + 1;
    let (hubs, density) =
        (random.random_range(1..=nodes).min(random.random_range(1..=nodes)), random.random_range(0..4));
    let arcs = random.random_range(0..=u32::from(nodes) << density).min(255);
    bytes.push(arcs as u8);
    for _ in 0..arcs {
        let limit = if random.random_bool(0.8) { hubs } else { nodes };
        bytes.extend([random.random_range(0..nodes), random.random_range(0..limit)]);
    }
    bytes.extend((0..6 * u32::from(nodes)).map(|_| random.random::<u8>()));
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::control::Control;

    #[test]
    fn steered_at_random_it_agrees_with_the_naive_engine() {
        let cases = std::env::var("UNGROW_CASES").map_or(250, |cases| cases.parse().unwrap());
        Control::new().with_threads(1).unwrap().install(|| (0..cases).for_each(|seed| fuzz(&random_case(seed))));
    }

    #[test]
    fn corpus_replays() {
        crate::internals::replay_corpus("excavation", fuzz);
    }
}
