//! What is left of a graph, and the score of each node in it. Plain, and kept so: the naive engine
//! and the verifier both rest on it.

use super::cycles::Cycles;
use super::neighbourhood::{Neighbourhood, WIDE_BITS, band};
use super::parameters::{BACKWARD, FORWARD, ForestFire};
use super::score::Score;
use super::scorer::{Rating, Scorer, Thresholds};
use crate::graph::{Graph, NodeId, positions};

pub(crate) struct Remains {
    /// Has directions exactly when the fire has.
    graph: Graph,
    ranks: Vec<u32>,
    present: Vec<bool>,
    /// Edges to present nodes, outgoing and incoming. Undirected edges count as outgoing.
    degrees: Vec<[u32; 2]>,
    cycles: Option<Cycles>,
    scorer: Scorer,
    around: Neighbourhood,
    /// Each node's place in `around` while that is filled, and otherwise none.
    places: Vec<Option<u32>>,
}

/// How far a node's fuel has moved. Each implies the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Shift {
    OutOfBand,
    OutOfWideBand,
    ToOrFromZero,
}

/// A bound on a node's score, which holds while it keeps its neighbours and none of them shifts so far.
pub(crate) struct Screened {
    pub(crate) ceiling: Score,
    pub(crate) ended_by: Shift,
}

impl ForestFire {
    /// `graph` as this fire sees it, and each node's degree along each pass.
    pub(crate) fn view(&self, graph: &Graph) -> (Graph, Vec<[u32; 2]>) {
        let mut graph = graph.clone();
        graph.arcs = graph.arcs.filter(|_| self.is_directed());
        let mut degrees: Vec<_> = graph.nodes().map(|node| [graph.successors(node).len() as u32, 0]).collect();
        if graph.is_directed() {
            for &target in graph.nodes().flat_map(|node| graph.successors(node)) {
                degrees[target as usize][BACKWARD] += 1;
            }
        }
        (graph, degrees)
    }
}

impl Remains {
    pub(crate) fn new(graph: &Graph, model: ForestFire, seed: u64, thresholds: Thresholds) -> Self {
        let (graph, degrees) = model.view(graph);
        let scorer = Scorer::new(model, seed, thresholds);
        Self {
            ranks: positions(&graph.seeded_order(seed)),
            present: vec![true; graph.node_count()],
            degrees,
            cycles: graph.is_directed().then(|| Cycles::new(&graph)),
            around: scorer.neighbourhood(),
            places: vec![None; graph.node_count()],
            scorer,
            graph,
        }
    }

    pub(crate) fn contains(&self, node: NodeId) -> bool {
        self.present[node as usize]
    }

    /// The node's place in the seeded order.
    pub(crate) fn rank(&self, node: NodeId) -> u32 {
        self.ranks[node as usize]
    }

    /// The present nodes that `node` has an edge to or from, ascending.
    pub(crate) fn neighbours(&self, node: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        self.graph.neighbours(node).iter().copied().filter(|&other| self.contains(other))
    }

    pub(crate) fn remove(&mut self, node: NodeId) {
        self.present[node as usize] = false;
        for &other in self.graph.neighbours(node) {
            if self.graph.successors(other).binary_search(&node).is_ok() {
                self.degrees[other as usize][FORWARD] -= 1;
            }
        }
        if let Some(cycles) = &mut self.cycles {
            for &target in self.graph.successors(node) {
                self.degrees[target as usize][BACKWARD] -= 1;
                cycles.remove_edge(node, target);
            }
        }
    }

    /// Takes back a [`remove`](Self::remove).
    pub(crate) fn restore(&mut self, node: NodeId) {
        self.present[node as usize] = true;
        for &other in self.graph.neighbours(node) {
            if self.graph.successors(other).binary_search(&node).is_ok() {
                self.degrees[other as usize][FORWARD] += 1;
            }
        }
        if let Some(cycles) = &mut self.cycles {
            for &target in self.graph.successors(node) {
                self.degrees[target as usize][BACKWARD] += 1;
                cycles.restore_edge(node, target);
            }
        }
    }

    /// Removes or restores a node, and returns those of its neighbours whose fuel left its band, each
    /// with how far. Two hops from the node, only their neighbours have
    /// lost their [ceilings](Rating::ceiling).
    pub(crate) fn bands_shifted_by(&mut self, node: NodeId, change: fn(&mut Self, NodeId)) -> Vec<(NodeId, Shift)> {
        let before: Vec<_> = self.neighbours(node).map(|other| (other, self.fuel(other))).collect();
        change(self, node);
        let shifted = |(other, old): (NodeId, [u32; 2])| {
            let new = self.fuel(other);
            let has_left = |bits| (0..2).any(|pass| band(old[pass], bits) != band(new[pass], bits));
            let shift = match has_left(WIDE_BITS) {
                true if (0..2).any(|pass| (old[pass] == 0) != (new[pass] == 0)) => Shift::ToOrFromZero,
                true => Shift::OutOfWideBand,
                false => Shift::OutOfBand,
            };
            has_left(self.around.band_bits).then_some((other, shift))
        };
        before.into_iter().filter_map(shifted).collect()
    }

    /// The least shift beside a node that ends the ceiling of its rating. A leaf's anchor need only stop,
    /// which is as likely with any fuel at all, so a hub's many leaves need not hear of its bands.
    pub(crate) fn ceiling_ended_by(&self, node: NodeId) -> Shift {
        let is_leaf = self.degrees[node as usize] == [1, 0];
        if is_leaf && self.is_symmetric() { Shift::ToOrFromZero } else { Shift::OutOfBand }
    }

    /// Whether equal neighbourhoods have equal scores.
    pub(crate) fn is_symmetric(&self) -> bool {
        self.scorer.is_symmetric()
    }

    /// A node's degrees without its edge to a candidate.
    fn fuel(&self, node: NodeId) -> [u32; 2] {
        let mut fuel = self.degrees[node as usize];
        let towards_candidate = &mut fuel[if self.graph.is_directed() { BACKWARD } else { FORWARD }];
        *towards_candidate = towards_candidate.saturating_sub(1);
        fuel
    }

    /// The node scores no more than this. Takes constant time.
    pub(crate) fn bound(&self, node: NodeId) -> Score {
        self.blocked(node).unwrap_or_else(|| self.scorer.bound(self.degrees[node as usize][FORWARD]))
    }

    pub(crate) fn rate(&mut self, node: NodeId) -> Rating {
        if let Some(score) = self.blocked(node) {
            return Rating::fixed(score, None);
        }
        self.gather(node);
        self.scorer.rate(&self.around)
    }

    /// The node's rating, unless a cheaper bound on it `is_low` enough to serve.
    pub(crate) fn rate_unless(&mut self, node: NodeId, is_low: impl Fn(Score) -> bool) -> Result<Rating, Screened> {
        if let Some(score) = self.blocked(node) {
            return Ok(Rating::fixed(score, None));
        }
        self.survey(node);
        if self.around.pieces() == 1 && self.around.len() > 2 {
            for (bits, ended_by) in [(WIDE_BITS, Shift::OutOfWideBand), (self.around.band_bits, Shift::OutOfBand)] {
                let ceiling = self.scorer.screen(&self.around, bits);
                if is_low(ceiling) {
                    return Err(Screened { ceiling, ended_by });
                }
            }
        }
        self.around.arrange();
        Ok(self.scorer.rate(&self.around))
    }

    /// The score of one step, unless the node has incoming edges or the anchor is not its neighbour.
    pub(crate) fn score(&mut self, node: NodeId, anchor: NodeId) -> Option<Score> {
        if self.blocked(node).is_some() {
            return None;
        }
        self.gather(node);
        self.around.position(anchor).map(|anchor| self.scorer.of_anchor(&self.around, anchor))
    }

    fn blocked(&self, node: NodeId) -> Option<Score> {
        self.cycles.as_ref()?.score(node, self.degrees[node as usize])
    }

    fn gather(&mut self, node: NodeId) {
        self.survey(node);
        self.around.arrange();
    }

    fn survey(&mut self, node: NodeId) {
        /// A list this many times longer than the members is searched for them, and not read.
        const LONG: usize = 16;
        let members: Vec<NodeId> = self.neighbours(node).collect();
        members.iter().zip(0..).for_each(|(&member, place)| self.places[member as usize] = Some(place));
        self.around.reset(self.rank(node));
        members.iter().for_each(|&member| self.around.add(member, self.rank(member), self.degrees[member as usize]));
        for (&member, source) in members.iter().zip(0..) {
            let mut lists = [self.graph.successors(member), &members];
            if !self.graph.is_directed() {
                lists = lists.map(|list| &list[list.partition_point(|&other| other < member)..]);
            }
            let [targets, wanted] = lists;
            let is_long = targets.len() > LONG * wanted.len();
            for other in if is_long { wanted } else { targets } {
                if let Some(target) = self.places[*other as usize]
                    && (!is_long || targets.binary_search(other).is_ok())
                {
                    self.around.link(source, target);
                }
            }
        }
        members.iter().for_each(|&member| self.places[member as usize] = None);
        self.around.survey();
    }
}
