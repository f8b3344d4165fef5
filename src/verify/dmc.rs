//! Looks for a pair of nodes that costs less than the pair a DMC step merged.
//!
//! It starts afresh at each step and works in floating point, so it shares neither state nor
//! arithmetic with the engines. Knowing the cost to beat rules out nearly all pairs.

use hashbrown::HashMap;
use rayon::prelude::*;

use super::Judge;
use crate::graph::{Graph, NodeId};
use crate::history::{Replay, Step};
use crate::model::{Dmc, Scoring};

/// Minus the logarithm of each factor of the likelihood.
#[derive(Clone, Copy)]
struct Weights {
    unshared: f64,
    common: f64,
    adjacent: f64,
    apart: f64,
}

impl Weights {
    fn plus(self, extra: f64) -> Self {
        let Self { unshared, common, adjacent, apart } = self;
        Self { unshared: unshared + extra, common: common + extra, adjacent: adjacent + extra, apart: apart + extra }
    }

    fn cost(&self, degree_sum: usize, common: usize, adjacent: bool) -> f64 {
        let unshared = degree_sum - 2 * common - 2 * usize::from(adjacent);
        self.unshared * unshared as f64
            + self.common * common as f64
            + if adjacent { self.adjacent } else { self.apart }
    }

    fn of_pair(&self, now: &Replay, u: NodeId, v: NodeId) -> f64 {
        let (of_u, of_v) = (now.neighbours(u), now.neighbours(v));
        self.cost(of_u.len() + of_v.len(), of_u.intersection(of_v).count(), of_u.contains(&v))
    }
}

/// The step's own pair is priced a little low and its rivals a little high, by more than the engines'
/// fixed point rounds, so that a tie in real numbers is never an objection.
pub(super) struct DmcJudge {
    own: Weights,
    rival: Weights,
}

impl DmcJudge {
    pub(super) fn new(model: Dmc) -> Self {
        let side = if model.scoring == Scoring::Netarch { std::f64::consts::LN_2 } else { 0.0 };
        let weights = Weights {
            unshared: side - libm::log(model.qmod),
            common: -libm::log1p(-model.qmod),
            adjacent: -libm::log(model.qcon),
            apart: -libm::log1p(-model.qcon),
        };
        let rounding = 1e-8 * weights.unshared.max(weights.common);
        Self { own: weights.plus(-rounding), rival: weights.plus(rounding) }
    }

    /// A pair that costs less than `limit`.
    fn cheaper_pair(&self, now: &Replay, limit: f64) -> Option<(NodeId, NodeId)> {
        let weights = self.rival;
        let is_cheaper = |&(u, v): &(NodeId, NodeId)| weights.of_pair(now, u, v) < limit;
        let contenders = self.contenders(now, limit);
        let mut listed_under: HashMap<NodeId, Vec<usize>> = HashMap::new();
        for (index, (_, neighbours)) in contenders.iter().enumerate() {
            neighbours.iter().for_each(|&neighbour| listed_under.entry(neighbour).or_default().push(index));
        }

        // Each contender looks at the later ones, whose degrees are no lower.
        contenders.par_iter().enumerate().find_map_first(|(index, &(node, ref neighbours))| {
            let degree = neighbours.len();
            let later = contenders[index + 1..].iter();
            let by_degree_alone = later.take_while(|(_, others)| weights.cost(degree + others.len(), 0, false) < limit);

            // A partner in none of the first `read` lists shares at most the other neighbours.
            let mut lists: Vec<&[usize]> = neighbours.iter().map(|neighbour| &listed_under[neighbour][..]).collect();
            lists.sort_by_key(|list| list.len());
            let read = (0..degree).take_while(|read| weights.cost(2 * degree, degree - read, false) < limit).count();
            let mut met: Vec<usize> = lists[..read]
                .iter()
                .flat_map(|list| &list[list.partition_point(|&other| other <= index)..])
                .copied()
                .collect();
            met.sort_unstable();
            let by_sharing = met.chunk_by(|x, y| x == y).map(|run| (&contenders[run[0]], run.len() + degree - read));
            let by_sharing =
                by_sharing.filter(|&((_, others), most)| weights.cost(degree + others.len(), most, false) < limit);

            let apart = by_degree_alone.chain(by_sharing.map(|(contender, _)| contender)).map(|&(other, _)| other);
            let linked = neighbours.iter().copied().filter(|&other| now.degree(other) <= degree);
            apart.chain(linked).map(|other| (node, other)).find(is_cheaper)
        })
    }

    /// The nodes whose degrees let them cost less than `limit`, by degree, with their neighbours.
    /// Nodes with the same neighbours are interchangeable, so two of them stand for all.
    fn contenders(&self, now: &Replay, limit: f64) -> Vec<(NodeId, Vec<NodeId>)> {
        let Weights { unshared, common, adjacent, apart } = self.rival;
        let least_cost = |node| unshared.min(common) * now.degree(node).saturating_sub(1) as f64 + adjacent.min(apart);
        let nodes: Vec<NodeId> = now.nodes().filter(|&node| least_cost(node) < limit).collect();
        let with_neighbours = |node: NodeId| {
            let mut neighbours: Vec<NodeId> = now.neighbours(node).iter().copied().collect();
            neighbours.sort_unstable();
            (node, neighbours)
        };
        let mut nodes: Vec<_> = nodes.into_par_iter().map(with_neighbours).collect();
        nodes.par_sort_by(|(_, x), (_, y)| (x.len(), x).cmp(&(y.len(), y)));
        nodes
            .chunk_by_mut(|(_, x), (_, y)| x == y)
            .flat_map(|twins| twins.iter_mut().take(2).map(std::mem::take))
            .collect()
    }
}

impl Judge for DmcJudge {
    fn objection(&mut self, graph: &Graph, now: &Replay, step: &Step) -> Option<String> {
        let Some(anchor) = step.anchor else { return Some("it has no anchor".into()) };
        let (u, v) = self.cheaper_pair(now, self.own.of_pair(now, step.node, anchor))?;
        Some(format!("merging {:?} and {:?} is more likely", graph.label(u), graph.label(v)))
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::base::random;

    #[test]
    fn finds_a_cheaper_pair_exactly_when_trying_all_pairs_does() {
        for seed in 0..4000 {
            let random = &mut random::stream(seed, "test");
            let nodes = random.random_range(2..14);
            let (hubs, edges) = (random.random_range(1..=nodes), random.random_range(0..60));
            let edges: Vec<_> =
                (0..edges).map(|_| (random.random_range(0..hubs), random.random_range(0..nodes))).collect();
            let now = Replay::new(&Graph::from_edges(nodes as usize, edges).unwrap());
            let (qmod, qcon) = (random.random_range(0.02..0.98), random.random_range(0.02..0.98));
            let judge = DmcJudge::new(Dmc { qmod, qcon, ..Dmc::default() });

            let pairs = (0..nodes).flat_map(|u| (0..u).map(move |v| (u, v)));
            let least = pairs.map(|(u, v)| judge.rival.of_pair(&now, u, v)).fold(f64::INFINITY, f64::min);
            assert_eq!(judge.cheaper_pair(&now, least - 1e-9), None, "seed {seed}");
            assert!(judge.cheaper_pair(&now, least + 1e-9).is_some(), "seed {seed}");
        }
    }
}
