//! What lies within two steps of a node, at a cost that hubs cannot blow up.

use crate::graph::{Graph, NodeId};

/// A random fifth of a node's neighbours are explored, within these limits. Fewer would miss the
/// match in a dense graph.
const FEWEST_EXPLORED: usize = 16;
const MOST_EXPLORED: usize = NEIGHBOUR as usize - 1;
/// Longer lists are never read.
const LONGEST_LIST: u32 = 10_000;
/// The likeliest matches, which are then scored exactly.
const SHORTLIST: usize = 6;
/// The bit of a mark that says that its node is a neighbour.
const NEIGHBOUR: u8 = 0x80;

#[derive(Clone, Copy, Default)]
pub(super) struct Surroundings {
    /// The number of neighbours explored, capped so that hubs do not outweigh the rest.
    pub(super) weight: f64,
    /// The mean absolute difference between their log degrees and the node's.
    pub(super) degree_gap: f64,
    pub(super) clustering: f64,
    /// The share of them that close a triangle.
    pub(super) in_triangles: f64,
    /// The Jaccard index of the node's neighbours and its match's, the two themselves aside.
    pub(super) similarity: f64,
    /// 0 or 1.
    pub(super) match_is_linked: f64,
}

/// What is often wanted of a node, in one place.
#[derive(Clone, Copy)]
pub(super) struct Card {
    degree: u32,
    log_degree: f32,
    /// Its place in a random order, for choosing and for ties.
    rank: u32,
}

impl Card {
    pub(super) fn new(degree: usize, rank: u32) -> Self {
        Self { degree: degree as u32, log_degree: libm::logf(degree as f32), rank }
    }
}

pub(super) struct Surveyor<'a> {
    graph: &'a Graph,
    cards: &'a [Card],
    /// How many explored neighbours lead to each node, plus [`NEIGHBOUR`]. Zero between nodes.
    marks: Vec<u8>,
    /// The nodes that an explored neighbour leads to.
    reached: Vec<NodeId>,
    explored: Vec<NodeId>,
}

impl<'a> Surveyor<'a> {
    pub(super) fn new(graph: &'a Graph, cards: &'a [Card]) -> Self {
        Self { graph, cards, marks: vec![0; cards.len()], reached: Vec::new(), explored: Vec::new() }
    }

    pub(super) fn look_around(&mut self, node: NodeId) -> Surroundings {
        let (cards, neighbours) = (self.cards, self.graph.neighbours(node));
        let own = cards[node as usize];
        let mut explored = std::mem::take(&mut self.explored);
        explored.clear();
        explored.extend(neighbours.iter().filter(|&&other| cards[other as usize].degree <= LONGEST_LIST));
        let readable = explored.len();
        // Shifted by the node's own rank, so that different nodes choose differently.
        let turn = |other: &NodeId| cards[*other as usize].rank.wrapping_sub(own.rank);
        let wanted = (readable / 5).clamp(FEWEST_EXPLORED, MOST_EXPLORED);
        if readable > wanted {
            explored.select_nth_unstable_by_key(wanted, turn);
            explored.truncate(wanted);
        }
        explored.sort_unstable_by_key(turn);

        neighbours.iter().for_each(|&other| self.marks[other as usize] = NEIGHBOUR);
        let count = explored.len() as f64;
        let mut found = Surroundings { weight: count.min(FEWEST_EXPLORED as f64), ..Surroundings::default() };
        for &other in &explored {
            let triangles = self.explore(other);
            found.degree_gap += f64::from(cards[other as usize].log_degree - own.log_degree).abs() / count;
            found.clustering += triangles as f64 / ((neighbours.len() - 1).max(1) as f64 * count);
            found.in_triangles += f64::from(triangles > 0) / count;
        }
        if let Some((similarity, other)) = self.best_match(node, readable as f64 / count) {
            (found.similarity, found.match_is_linked) = (similarity, f64::from(self.is_neighbour(other)));
        }
        neighbours.iter().chain(&self.reached).for_each(|&other| self.marks[other as usize] = 0);
        self.reached.clear();
        self.explored = explored;
        found
    }

    fn is_neighbour(&self, node: NodeId) -> bool {
        self.marks[node as usize] & NEIGHBOUR != 0
    }

    /// Counts the paths through a neighbour, and returns how many close a triangle.
    fn explore(&mut self, neighbour: NodeId) -> usize {
        let list = self.graph.neighbours(neighbour);
        let (mut reached, mut triangles) = (self.reached.len(), 0);
        // Every node is written and only the new ones are kept, since a branch would be a coin toss.
        self.reached.resize(reached + list.len(), 0);
        for &far in list {
            let mark = self.marks[far as usize];
            self.marks[far as usize] = mark + 1;
            self.reached[reached] = far;
            reached += usize::from(mark & !NEIGHBOUR == 0);
            triangles += usize::from(mark & NEIGHBOUR != 0);
        }
        self.reached.truncate(reached);
        triangles
    }

    /// Each path found stands for `weight` common neighbours.
    fn best_match(&self, node: NodeId, weight: f64) -> Option<(f64, NodeId)> {
        let degree = |node: NodeId| self.cards[node as usize].degree;
        let ends = |other| f64::from(degree(node) + degree(other) - 2 * u32::from(self.is_neighbour(other)));
        let jaccard = |other: NodeId, common: f64| (common / (ends(other) - common).max(common), other);
        let better_first = |x: &(f64, NodeId), y: &(f64, NodeId)| {
            y.0.total_cmp(&x.0).then_with(|| self.cards[x.1 as usize].rank.cmp(&self.cards[y.1 as usize].rank))
        };
        let mut shortlist = [(0.0, node); SHORTLIST];
        // A node with a smaller share of its ends in common is surely worse than the last listed.
        let mut least_share = 0.0;
        for &other in &self.reached {
            let common = weight * f64::from(self.marks[other as usize] & !NEIGHBOUR);
            if common < least_share * ends(other) || other == node || degree(other) > LONGEST_LIST {
                continue;
            }
            let mut guess = jaccard(other, common);
            for listed in &mut shortlist {
                if better_first(&guess, listed).is_lt() {
                    std::mem::swap(listed, &mut guess);
                }
            }
            least_share = 0.999 * shortlist[SHORTLIST - 1].0 / (1.0 + shortlist[SHORTLIST - 1].0);
        }
        let common = |other| self.graph.neighbours(other).iter().filter(|&&far| self.is_neighbour(far)).count();
        let listed = shortlist.into_iter().filter(|&(_, other)| other != node);
        listed.map(|(_, other)| jaccard(other, common(other) as f64)).min_by(better_first)
    }
}
