//! Each node's likeliest duplicates, by the overlap of their neighbours.
//!
//! A node is a vector with `ln(n / degree)` for each of its neighbours, so that a rare neighbour
//! says more than a hub, and a pair's score is the cosine between the two. A link between them
//! counts as a shared neighbour of the rarest kind. Each node also has one such neighbour to itself,
//! or two leaves of one hub would be a perfect match.
//!
//! Squared weights are summed as integers, so no result depends on the order of the nodes.

use std::cmp::Reverse;
use std::sync::OnceLock;

use hashbrown::HashMap;
use rayon::prelude::*;

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::graph::{Graph, NodeId, positions};

/// A squared weight is under 2^9, so a sum of 2^31 of these fits in 64 bits.
const UNIT: f64 = (1 << 22) as f64;
/// A node's largest neighbour is not read through if it has more neighbours than this.
const HUB_DEGREE: usize = 1024;

/// Whose relatives to find, and how many.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RelativesOptions {
    /// The nodes to ask about. None, as at first, means all of them, in order of label.
    pub nodes: Option<Vec<NodeId>>,
    /// The most relatives for each node: at least 1, and 10 at first.
    pub top: usize,
    /// Decides ties.
    pub seed: u64,
    /// Progress, cancellation and threads.
    pub control: Control,
}

impl Default for RelativesOptions {
    fn default() -> Self {
        Self { nodes: None, top: 10, seed: 0, control: Control::default() }
    }
}

/// One of a node's likeliest duplicates.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Relative {
    /// The node that was asked about.
    pub node: NodeId,
    /// 1 for its likeliest duplicate, 2 for the next, and so on.
    pub rank: u32,
    /// The possible duplicate.
    pub relative: NodeId,
    /// The weighted overlap of their neighbours, between 0 and 1. It is not a probability.
    pub score: f64,
    /// The number of neighbours that they share.
    pub shared: u32,
    /// Whether they are linked.
    pub linked: bool,
}

/// The result of [`relatives`], which can be [saved](crate::io::Save) as a table.
#[derive(Clone, Debug)]
pub struct Relatives {
    graph: Graph,
    rows: Vec<Relative>,
}

impl Relatives {
    /// The graph whose nodes these are.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// A node's rows are together, best first.
    pub fn rows(&self) -> &[Relative] {
        &self.rows
    }
}

/// Ranks each node's likeliest duplicates among the nodes that it is linked to or shares a
/// neighbour with.
///
/// A node takes time in proportion to the degrees of its neighbours, the largest left out.
///
/// ```
/// use ungrow::Graph;
///
/// let graph = Graph::from_labelled_edges([("a", "b"), ("a", "x"), ("b", "x"), ("x", "y")])?;
/// let first = ungrow::relatives(&graph, &Default::default())?.rows()[0];
/// assert_eq!((graph.label(first.node), graph.label(first.relative), first.shared), ("a", "b", 1));
/// # Ok::<(), ungrow::Error>(())
/// ```
///
/// # Errors
///
/// If `top` is 0, a node is not in the graph, or the call is cancelled.
pub fn relatives(graph: &Graph, options: &RelativesOptions) -> Result<Relatives> {
    let rows = options.control.install(|| rank_relatives(graph, options, HUB_DEGREE))?;
    Ok(Relatives { graph: graph.clone(), rows })
}

fn rank_relatives(graph: &Graph, options: &RelativesOptions, hub_degree: usize) -> Result<Vec<Relative>> {
    const BATCH: usize = 4096;
    if options.top == 0 {
        return Err(Error::parameter("top", "must be at least 1"));
    }
    let nodes = options.nodes.clone().unwrap_or_else(|| {
        let mut nodes: Vec<NodeId> = graph.nodes().collect();
        nodes.par_sort_unstable_by_key(|&node| graph.labels.bytes(node));
        nodes
    });
    nodes.iter().try_for_each(|&node| graph.check_node(node))?;

    let vectors = Vectors::new(graph, options.seed, hub_degree);
    let workers = rayon::current_num_threads().min(nodes.len());
    let mut tallies: Vec<Tally> = (0..workers).map(|_| Tally::new(graph)).collect();
    let mut rows = Vec::new();
    for (index, batch) in nodes.chunks(BATCH).enumerate() {
        options.control.report("ranking relatives", index * BATCH, nodes.len())?;
        let shares = batch.par_chunks(batch.len().div_ceil(workers)).zip(&mut tallies);
        rows.par_extend(shares.flat_map_iter(|(share, tally)| {
            let wanted = share.iter().take_while(|_| !options.control.is_cancelled());
            wanted.flat_map(|&node| tally.relatives(&vectors, node, options.top)).collect::<Vec<_>>()
        }));
    }
    options.control.check()?;
    Ok(rows)
}

struct Vectors<'a> {
    graph: &'a Graph,
    /// What each node adds, as a neighbour, to a dot product.
    weights: Vec<u64>,
    rarest: u64,
    /// The square of each vector's length.
    norms: Vec<u64>,
    ranks: Vec<u32>,
    /// Each hub's neighbours, in the order in which they match a node that shares only the hub.
    hubs: HashMap<NodeId, OnceLock<Vec<NodeId>>>,
}

impl<'a> Vectors<'a> {
    fn new(graph: &'a Graph, seed: u64, hub_degree: usize) -> Self {
        let weight = |degree: usize| {
            let rarity = libm::log(graph.node_count() as f64 / degree.max(1) as f64);
            ((rarity * rarity * UNIT) as u64).max(1)
        };
        let weights: Vec<u64> = graph.nodes().into_par_iter().map(|node| weight(graph.degree(node))).collect();
        let rarest = weight(1);
        let norm = |node| graph.neighbours(node).iter().fold(rarest, |sum, &other| sum + weights[other as usize]);
        let hubs = graph.nodes().filter(|&node| graph.degree(node) > hub_degree);
        Self {
            graph,
            rarest,
            norms: graph.nodes().into_par_iter().map(norm).collect(),
            ranks: positions(&graph.seeded_order(seed)),
            hubs: hubs.map(|hub| (hub, OnceLock::new())).collect(),
            weights,
        }
    }

    fn cosine(&self, node: NodeId, other: NodeId, common: Common) -> f64 {
        let link = if common.linked { self.rarest } else { 0 };
        let norm = |node: NodeId, partner: NodeId| {
            (self.norms[node as usize] + link - if common.linked { self.weights[partner as usize] } else { 0 }) as f64
        };
        (common.weight + link) as f64 / (norm(node, other) * norm(other, node)).sqrt()
    }

    /// Of equal scores, the shorter vector and then the earlier in the seeded order comes first.
    fn tie_order(&self, node: NodeId) -> (u64, u32) {
        (self.norms[node as usize], self.ranks[node as usize])
    }

    fn best_first(&self, hub: NodeId) -> &[NodeId] {
        self.hubs[&hub].get_or_init(|| {
            let mut neighbours = self.graph.neighbours(hub).to_vec();
            neighbours.sort_unstable_by_key(|&node| self.tie_order(node));
            neighbours
        })
    }
}

/// What two nodes have in common.
#[derive(Clone, Copy, Default, PartialEq)]
struct Common {
    weight: u64,
    shared: u32,
    linked: bool,
}

/// One thread's scratch space.
struct Tally {
    /// Empty but for the nodes in `met`.
    common: Vec<Common>,
    met: Vec<NodeId>,
    scored: Vec<(f64, NodeId, Common)>,
}

impl Tally {
    fn new(graph: &Graph) -> Self {
        Self { common: vec![Common::default(); graph.node_count()], met: Vec::new(), scored: Vec::new() }
    }

    fn meet(&mut self, node: NodeId) -> &mut Common {
        if self.common[node as usize] == Common::default() {
            self.met.push(node);
        }
        &mut self.common[node as usize]
    }

    fn share(&mut self, node: NodeId, weight: u64) {
        let common = self.meet(node);
        common.weight += weight;
        common.shared += 1;
    }

    fn count(&mut self, vectors: &Vectors, node: NodeId, top: usize) {
        let graph = vectors.graph;
        let largest = graph.neighbours(node).iter().copied().max_by_key(|&other| graph.degree(other));
        let hub = largest.filter(|largest| vectors.hubs.contains_key(largest));
        for &neighbour in graph.neighbours(node) {
            self.meet(neighbour).linked = true;
            if Some(neighbour) != hub {
                let weight = vectors.weights[neighbour as usize];
                graph.neighbours(neighbour).iter().for_each(|&other| self.share(other, weight));
            }
        }
        let Some(hub) = hub else { return };
        let weight = vectors.weights[hub as usize];
        if self.met.len() > graph.degree(hub) / 16 {
            return graph.neighbours(hub).iter().for_each(|&other| self.share(other, weight));
        }
        let is_new = |&&other: &&NodeId| other != node && self.common[other as usize] == Common::default();
        let mut sharing: Vec<NodeId> = vectors.best_first(hub).iter().filter(is_new).take(top).copied().collect();
        sharing.extend(self.met.iter().filter(|&&other| graph.has_edge(other, hub)));
        sharing.into_iter().for_each(|other| self.share(other, weight));
    }

    fn relatives(&mut self, vectors: &Vectors, node: NodeId, top: usize) -> Vec<Relative> {
        self.count(vectors, node, top);
        self.scored.clear();
        for other in self.met.drain(..) {
            let common = std::mem::take(&mut self.common[other as usize]);
            if other != node {
                self.scored.push((vectors.cosine(node, other, common), other, common));
            }
        }
        // Positive floats are ordered as their bits are.
        let order = |x: &(f64, NodeId, Common), y: &(f64, NodeId, Common)| {
            let by_score = Reverse(x.0.to_bits()).cmp(&Reverse(y.0.to_bits()));
            by_score.then_with(|| vectors.tie_order(x.1).cmp(&vectors.tie_order(y.1)))
        };
        if self.scored.len() > top {
            self.scored.select_nth_unstable_by(top, order);
            self.scored.truncate(top);
        }
        self.scored.sort_unstable_by(order);
        let row = |(&(score, relative, Common { shared, linked, .. }), rank): (&(f64, NodeId, Common), u32)| Relative {
            node,
            rank,
            relative,
            score,
            shared,
            linked,
        };
        self.scored.iter().zip(1..).map(row).collect()
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::base::random;

    #[test]
    fn skipping_a_hub_changes_nothing() {
        for seed in 0..60 {
            let random = &mut random::stream(seed, "test");
            let mut edges: Vec<_> = (0..400).map(|node| (node, random.random_range(0..3))).collect();
            edges.extend((0..200).map(|_| (random.random_range(0..400), random.random_range(0..400))));
            let graph = Graph::from_edges(400, edges).unwrap();
            let options = RelativesOptions { top: random.random_range(1..12), seed, ..RelativesOptions::default() };
            assert_eq!(rank_relatives(&graph, &options, 2).unwrap(), rank_relatives(&graph, &options, 400).unwrap());
        }
    }
}
