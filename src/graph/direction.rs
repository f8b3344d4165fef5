//! Whether the arcs of a graph run from newer nodes to older ones.
//!
//! If they do, as citations do, nearly all of them agree with one order of the nodes. But so do
//! the arcs of any sparse graph, so the order is held against the best that can be found once the
//! arcs' targets have been shuffled.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use rand::seq::SliceRandom;

use super::csr::Csr;
use super::identity::positions;
use super::{Graph, NodeId};
use crate::base::random::stream;

type Arc = (NodeId, NodeId);

const POTENTIAL_SWEEPS: usize = 24;
const SIFTING_SWEEPS: usize = 4;
/// Keeps the potential of each component near zero.
const TETHER: f64 = 0.01;

/// Citation networks have under an eighth of the contrary arcs that chance gives them. Replies,
/// ratings, links and imports have about as many as chance does, or more.
const MOST_OF_CHANCE: f64 = 0.5;
/// If chance gives fewer contrary arcs than this, their absence proves nothing.
const FEWEST_TO_TELL: usize = 10;
/// Arcs from one kind of node to another, such as users to films, agree with an order too. In a
/// history at least this share of the arcs can be continued by another.
const LEAST_CHAINED: f64 = 0.1;
/// In standard deviations.
const SIGNIFICANT: f64 = 3.0;
/// A graph whose directions were not asked for is judged by at most this many edges, among this many hubs.
const GLANCED_AT: usize = 200_000;
const MOST_HUBS: usize = 100_000;

impl Graph {
    /// The share of the arcs that agree with one order of the nodes, if that is nearly all of them
    /// and neither chance nor the order of the labels explains it. [`ages`](crate::ages) can then
    /// date the nodes by direction. A large graph is judged by the arcs among its hubs.
    ///
    /// ```
    /// let cycle = ungrow::Graph::from_arcs(3, [(0, 1), (1, 2), (2, 0)])?;
    /// assert_eq!(cycle.arcs_in_order(), None);
    /// # Ok::<(), ungrow::Error>(())
    /// ```
    pub fn arcs_in_order(&self) -> Option<f64> {
        self.is_directed().then(|| self.pairs_in_order(&self.links().collect::<Vec<_>>()))?
    }

    /// The same for the graph's edges as a file listed them.
    pub(crate) fn pairs_in_order(&self, pairs: &[Arc]) -> Option<f64> {
        let mut hubs = self.seeded_order(0);
        hubs.sort_by_cached_key(|&node| Reverse(self.degree(node)));
        let places = positions(&hubs);
        // An arc counts once the lesser of its ends is taken for a hub.
        let entry = |(u, v): Arc| places[u as usize].max(places[v as usize]) as usize;
        let mut entries: Vec<usize> = self.edges().map(entry).filter(|&entry| entry < MOST_HUBS).collect();
        let count = if entries.len() > GLANCED_AT { *entries.select_nth_unstable(GLANCED_AT).1 } else { MOST_HUBS };
        hubs.truncate(count);
        let among_hubs = pairs.iter().filter(|&&pair| entry(pair) < count);
        let among_hubs: Vec<Arc> = among_hubs.map(|&(u, v)| (places[u as usize], places[v as usize])).collect();

        let arcs = Arcs::new(hubs.len(), &among_hubs);
        let evidence = arcs.evidence(&arcs.order(&arcs.potential()), |place| self.label(hubs[place as usize]));
        evidence.is_striking().then(|| evidence.agreement())
    }
}

/// Arcs, listed at both ends. Results follow the ids, which must not depend on a file's lines.
pub(crate) struct Arcs {
    nodes: std::ops::Range<NodeId>,
    outward: Csr,
    inward: Csr,
}

impl Arcs {
    pub(crate) fn new(nodes: usize, arcs: &[Arc]) -> Self {
        let reversed: Vec<Arc> = arcs.iter().map(|&(source, target)| (target, source)).collect();
        let [outward, inward] = [arcs, &reversed].map(|arcs| Csr::from_arcs(nodes, arcs));
        Self { nodes: 0..nodes as NodeId, outward, inward }
    }

    pub(crate) fn targets(&self, node: NodeId) -> &[NodeId] {
        self.outward.row(node)
    }

    pub(crate) fn sources(&self, node: NodeId) -> &[NodeId] {
        self.inward.row(node)
    }

    fn all(&self) -> impl Iterator<Item = Arc> {
        self.nodes.clone().flat_map(move |source| self.targets(source).iter().map(move |&target| (source, target)))
    }

    /// The heights that come nearest, in least squares, to putting each source one unit above its
    /// target: SpringRank (De Bacco, Larremore & Moore 2018), by Gauss-Seidel sweeps.
    pub(crate) fn potential(&self) -> Vec<f64> {
        let mut heights = vec![0.0; self.nodes.len()];
        for node in (0..POTENTIAL_SWEEPS).flat_map(|_| self.nodes.clone()) {
            let (targets, sources) = (self.targets(node), self.sources(node));
            let around: f64 = targets.iter().chain(sources).map(|&other| heights[other as usize]).sum();
            let (outward, inward) = (targets.len() as f64, sources.len() as f64);
            heights[node as usize] = (around + outward - inward) / (outward + inward + TETHER);
        }
        heights
    }

    /// An order, targets first, that few arcs contradict, and none if there is no cycle.
    pub(crate) fn order(&self, potential: &[f64]) -> Vec<NodeId> {
        let (mut heights, mut ends) = (potential.to_vec(), Vec::new());
        for node in (0..SIFTING_SWEEPS).flat_map(|_| self.nodes.clone()) {
            self.sift(node, &mut heights, &mut ends);
        }
        let mut rising: Vec<NodeId> = self.nodes.clone().collect();
        rising.sort_by(|&x, &y| heights[x as usize].total_cmp(&heights[y as usize]));
        self.untangled(&rising)
    }

    /// Moves a node to the gap among its neighbours where the fewest of its arcs are contrary.
    fn sift(&self, node: NodeId, heights: &mut [f64], ends: &mut Vec<(f64, i32)>) {
        ends.clear();
        ends.extend(self.targets(node).iter().map(|&target| (heights[target as usize], -1)));
        ends.extend(self.sources(node).iter().map(|&source| (heights[source as usize], 1)));
        ends.sort_unstable_by(|x, y| x.0.total_cmp(&y.0).then(y.1.cmp(&x.1)));
        let Some(&(lowest, _)) = ends.first() else { return };
        let (mut contrary, mut best) = (0, (0, lowest - 0.5));
        for (index, &(height, change)) in ends.iter().enumerate() {
            contrary += change;
            if contrary < best.0 {
                best = (contrary, ends.get(index + 1).map_or(height + 0.5, |next| height.midpoint(next.0)));
            }
        }
        heights[node as usize] = best.1;
    }

    /// `draft` with each node held back until its targets have come, unless a cycle forbids it.
    fn untangled(&self, draft: &[NodeId]) -> Vec<NodeId> {
        let places = positions(draft);
        let mut awaited: Vec<usize> = draft.iter().map(|&node| self.targets(node).len()).collect();
        let mut ready: BinaryHeap<_> = (0..draft.len()).filter(|&place| awaited[place] == 0).map(Reverse).collect();
        let (mut order, mut waiting) = (Vec::with_capacity(draft.len()), 0..draft.len());
        while let Some(place) = ready.pop().map(|first| first.0).or_else(|| waiting.find(|&place| awaited[place] > 0)) {
            awaited[place] = 0;
            order.push(draft[place]);
            for place in self.sources(draft[place]).iter().map(|&source| places[source as usize] as usize) {
                ready.extend((awaited[place] == 1).then_some(Reverse(place)));
                awaited[place] = awaited[place].saturating_sub(1);
            }
        }
        order
    }

    fn contrary_to(&self, order: &[NodeId]) -> usize {
        let places = positions(order);
        self.all().filter(|&(source, target)| places[source as usize] < places[target as usize]).count()
    }

    /// What can be said for and against the arcs' [`order`](Self::order) being one of time.
    pub(crate) fn evidence<'a>(&self, order: &[NodeId], label: impl Fn(NodeId) -> &'a str) -> Evidence {
        let mut targets = self.outward.targets.to_vec();
        targets.shuffle(&mut stream(0, "arcs by chance"));
        let shuffled: Vec<Arc> = self.all().zip(targets).map(|((source, _), target)| (source, target)).collect();
        let shuffled = Self::new(self.nodes.len(), &shuffled);

        let as_text = |x: &str, y: &str| x.cmp(y);
        let as_numbers = |x: &str, y: &str| (x.len(), x).cmp(&(y.len(), y));
        let is_sorted = |compare: fn(&str, &str) -> Ordering| {
            let mut ways = self.all().map(|(source, target)| compare(label(source), label(target)));
            ways.next().is_some_and(|first| ways.all(|way| way == first))
        };
        Evidence {
            arcs: self.outward.targets.len(),
            contrary: self.contrary_to(order),
            contrary_by_chance: shuffled.contrary_to(&shuffled.order(&shuffled.potential())),
            chained: self.nodes.clone().map(|node| self.targets(node).len().min(self.sources(node).len())).sum(),
            follows_labels: is_sorted(as_text) || is_sorted(as_numbers),
            towards_hubs: self.towards_hubs(),
        }
    }

    /// How much more the arcs point at nodes of high degree than those of a random order would, in
    /// standard deviations.
    fn towards_hubs(&self) -> f64 {
        let degrees = self.nodes.clone().map(|node| [self.sources(node).len(), self.targets(node).len()]);
        let linked = degrees.filter(|&degrees| degrees != [0, 0]).map(|degrees| degrees.map(|degree| degree as f64));
        let points: Vec<[f64; 2]> = linked
            .map(|[inward, outward]| [libm::log(inward + outward), (inward - outward) / (inward + outward)])
            .collect();
        let centre = points.iter().map(|[size, _]| size).sum::<f64>() / points.len().max(1) as f64;
        let terms = || points.iter().map(|[size, balance]| (size - centre) * balance);
        terms().sum::<f64>() / terms().map(|term| term * term).sum::<f64>().sqrt().max(1e-6)
    }
}

pub(crate) struct Evidence {
    arcs: usize,
    contrary: usize,
    contrary_by_chance: usize,
    chained: usize,
    /// Whether every arc has its smaller label first, or every arc its larger.
    follows_labels: bool,
    towards_hubs: f64,
}

impl Evidence {
    pub(crate) fn agreement(&self) -> f64 {
        1.0 - self.contrary as f64 / self.arcs.max(1) as f64
    }

    pub(crate) fn agreement_by_chance(&self) -> f64 {
        1.0 - self.contrary_by_chance as f64 / self.arcs.max(1) as f64
    }

    /// Whether the arcs are those of an undirected list with the two ends of each edge sorted.
    /// Labels may be given in order of time too, but then arcs point at the hubs, which are old.
    pub(crate) fn is_sorted_list(&self) -> bool {
        self.follows_labels && self.towards_hubs < SIGNIFICANT
    }

    /// Whether nothing speaks against a user who says that the arcs have a direction.
    pub(crate) fn is_credible(&self) -> bool {
        self.contrary as f64 <= MOST_OF_CHANCE * self.contrary_by_chance as f64
            && self.chained as f64 >= LEAST_CHAINED * self.arcs.max(1) as f64
            && !self.is_sorted_list()
    }

    /// Whether it is worth telling a user who did not say so. A program that lists undirected edges
    /// node by node also makes no cycle, in an order that has nothing to do with the graph.
    fn is_striking(&self) -> bool {
        let is_arbitrary = self.contrary == 0 && self.towards_hubs.abs() < SIGNIFICANT;
        self.is_credible() && self.contrary_by_chance >= FEWEST_TO_TELL && !is_arbitrary
    }
}
