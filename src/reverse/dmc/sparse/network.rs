//! The graph as the sparse phase holds it, and the prices that follow from it alone.

use super::hubs::Hubs;
use super::lists::Lists;
use super::thresholds::{Thresholds, UNIT};
use crate::reverse::dmc::level::{HIGHEST, Level, Prices, Slot};
use crate::reverse::dmc::marks::Marks;
use crate::reverse::dmc::node::Node;
use crate::reverse::dmc::tuning::Tuning;
use crate::reverse::dmc::work::Work;

pub(super) struct Network {
    pub(super) nodes: Vec<Node>,
    pub(super) lists: Lists,
    pub(super) hubs: Hubs,
    pub(super) thresholds: Thresholds,
    pub(super) marks: Marks,
    pub(super) prices: Prices,
    pub(super) tuning: Tuning,
    tally_units_per_level: f64,
}

impl Network {
    pub(super) fn new(mut nodes: Vec<Node>, mut lists: Lists, prices: Prices, tuning: Tuning) -> Self {
        let hubs = Hubs::choose(&mut nodes, &mut lists, &tuning);
        let tally_units_per_level = f64::from(UNIT) / prices.cross_drop().max(1) as f64;
        let (marks, thresholds) = (Marks::new(nodes.len()), Thresholds::new(nodes.len()));
        Self { nodes, lists, hubs, thresholds, marks, prices, tuning, tally_units_per_level }
    }

    /// The rough cost of a node with a double of itself. Where sharing is a gain, two natural levels
    /// never sum to more than twice the rough cost of their pair.
    #[inline(always)]
    pub(super) fn natural_level(&self, node: &Node) -> Level {
        self.prices.cost(2 * node.degree, self.hubs.shared(node.class, node.class), false)
    }

    /// To be called when a node's outer level has moved against its natural level.
    #[inline(always)]
    pub(super) fn set_threshold(&mut self, slot: Slot) {
        let node = &self.nodes[slot as usize];
        self.thresholds.set(slot, self.in_tally_units(self.natural_level(node) - node.outer_level()));
    }

    /// The common neighbours, in the tally's units, that are worth a difference in level. Within one
    /// unit of the truth, or else saturated.
    #[inline(always)]
    pub(super) fn in_tally_units(&self, difference: Level) -> i16 {
        (difference as f64 * self.tally_units_per_level) as i16
    }

    /// Whether a pair can cost more than its rough cost.
    pub(super) fn may_conflict(&self) -> bool {
        self.prices.per_common < 0 || self.prices.per_link < 0
    }

    /// The greater of a pair's true and rough costs; `HIGHEST` if it is adjacent, and so not far.
    pub(super) fn dearest_cost(&mut self, x: Slot, y: Slot, work: &mut Work) -> i64 {
        let (of_x, of_y) = (self.lists.entries(x), self.lists.entries(y));
        work.sparse.entries += (of_x.len() + of_y.len()) as u64;
        if of_x.contains(&y) {
            return HIGHEST;
        }
        let (x, y) = (&self.nodes[x as usize], &self.nodes[y as usize]);
        let mut common = self.hubs.shared(x.class, y.class);
        if self.prices.per_common < 0 {
            self.marks.flip(of_x);
            common = of_y.iter().filter(|&&slot| self.marks.contains(slot) && self.lists.is_alive(slot)).count() as u32;
            self.marks.flip(of_x);
        }
        self.prices.cost(x.degree + y.degree, common, false)
    }
}
