//! Builds the dense phase, from the sparse one or from itself once it has shrunk.

use super::layout::{Layout, VACANT, clustered};
use super::matrix::Matrix;
use super::outlook::{Outlook, memory, rebuild_effort};
use super::slacks::Slacks;
use super::state::{Dense, Upkeep};
use crate::base::machine::huge_vec;
use crate::model::dmc::ties::Key;
use crate::reverse::dmc::level::{Prices, Slot};
use crate::reverse::dmc::marks::Marks;
use crate::reverse::dmc::node::Node;
use crate::reverse::dmc::phase::{Census, Phase};
use crate::reverse::dmc::queue::Queue;
use crate::reverse::dmc::tuning::Tuning;

impl Dense {
    /// The graph of `old` without its dead nodes. The levels of the `census` must cover every pair.
    pub(in crate::reverse::dmc) fn new(
        census: Census,
        old: &impl Phase,
        outlook: Outlook,
        going_cost: i64,
        prices: Prices,
        tuning: Tuning,
    ) -> Self {
        Self::build(census, old, &[], (outlook, going_cost), prices, tuning)
    }

    pub(in crate::reverse::dmc) fn rebuilt(&mut self, going_cost: i64) -> Self {
        let census = self.census();
        Self::build(census, self, &self.needed_slacks, (self.outlook, going_cost), self.prices, self.tuning)
    }

    fn build(
        census: Census,
        old: &impl Phase,
        needed_slacks: &[f32],
        (outlook, going_cost): (Outlook, i64),
        prices: Prices,
        tuning: Tuning,
    ) -> Self {
        // Such a node is not due for a search soon, and no survivor can share enough with it to matter.
        let least_slack =
            prices.cross_drop() * (tuning.distant_degrees * outlook.degree() + 2.0) as i64 + 2 * prices.per_link.max(0);
        let is_distant = |node: &Node| node.slack(&prices) > least_slack && node.level > going_cost + going_cost / 2;
        let count = census.order.len();
        let order =
            if outlook.degree() <= tuning.cluster_degree { clustered(&census, old) } else { census.order.clone() };
        let Layout { strips, first_distant, old_slots, new_slots } =
            Layout::new(&census, &order, tuning.strip_nodes, is_distant);

        let mut nodes = huge_vec(old_slots.len());
        let vacant = Node::new(Node::DEAD, Key::MAX, 0);
        nodes.extend(old_slots.iter().map(|&old_slot| census.nodes.get(old_slot as usize).copied().unwrap_or(vacant)));
        let entries: u64 = nodes.iter().map(|node| u64::from(node.degree)).sum();
        let push_row = |slot: Slot, neighbours: &mut Vec<Slot>| {
            if old_slots[slot as usize] != VACANT {
                old.push_neighbours(old_slots[slot as usize], neighbours);
                neighbours.iter_mut().for_each(|neighbour| *neighbour = new_slots[*neighbour as usize]);
            }
        };
        let is_alive = |slot: Slot| nodes[slot as usize].is_alive();
        let limits = (tuning.bitmap_share_among(count), memory(&tuning) / 2);
        let matrix = Matrix::new(strips.clone(), entries / 2, limits, is_alive, push_row);

        // The finest unit in which a survivor's counts still fit in a byte.
        let shift = tuning.byte_shift.unwrap_or(((128.0 / (outlook.degree() + 4.0)) as u32).max(1).ilog2().min(4));
        let mut dense = Self {
            matrix,
            slacks: Slacks::new(&strips, shift, &prices),
            needed_slacks: old_slots
                .iter()
                .map(|&old_slot| needed_slacks.get(old_slot as usize).copied().unwrap_or(0.0))
                .collect(),
            queue: Queue::new(tuning.queue_share),
            friends: census.friends.renumbered(&new_slots, nodes.len()),
            first_distant,
            order: order.iter().map(|&old_slot| new_slots[old_slot as usize]).collect(),
            outlook,
            upkeep: Upkeep { rebuild: rebuild_effort(count, entries / 2), ..Upkeep::default() },
            prices,
            tuning,
            neighbours: Default::default(),
            marks: Marks::new(nodes.len()),
            nodes,
        };
        (0..)
            .zip(&old_slots)
            .filter(|&(_, &old_slot)| old_slot != VACANT)
            .for_each(|(slot, _)| dense.update_slack(slot));
        dense
    }

    /// Whether dead and no longer distant nodes have cost the searches as much as a rebuild would.
    pub(in crate::reverse::dmc) fn needs_rebuilding(&self, remaining: usize) -> bool {
        let (left, Upkeep { rebuild, searching, distant }) = (remaining as f64 / self.order.len() as f64, &self.upkeep);
        let wasted = *searching as f64 * (1.0 - left) / 2.0 + *distant as f64 / 2.0;
        left < self.tuning.rebuild_at || left < 0.95 && wasted > *rebuild as f64 || self.matrix.is_full()
    }

    pub(in crate::reverse::dmc) fn census(&mut self) -> Census {
        let (nodes, mut order) = (std::mem::take(&mut self.nodes), std::mem::take(&mut self.order));
        order.retain(|&slot| nodes[slot as usize].is_alive());
        Census { nodes, order, friends: std::mem::take(&mut self.friends) }
    }
}
