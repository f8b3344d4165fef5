//! Far pairs: non-adjacent nodes that share only hubs, or nothing, which no search reaches.
//!
//! The *rough* cost of a pair counts only its degrees and its shared hubs. A far pair costs exactly
//! that, so of each hub class only the first two nodes by degree and key can be in the best one. The
//! *lead* has a seat, where it is compared with other classes. The *understudy* pairs only with its lead.
//!
//! Where sharing is a gain, any other pair costs less than its rough cost, and is found by a search.
//! Where it is a loss, the roughly best pair may prove dearer. Its seats then become *proven*: pairs
//! of proven seats are priced exactly, and their classes get new leads.
//!
//! **Invariants.** Every node of degree at most `degree_limit` is seated or waiting. Once a class is
//! settled, its lead comes before all who wait, and its understudy is the first of those.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Shape;
use super::node::{Class, NO_SEAT, Node, UNDERSTUDY};
use super::run_heap::RunHeap;
use super::seats::Seats;
use crate::base::machine::prefetch;
use crate::model::dmc::ties::Key;
use crate::reverse::dmc::Work;
use crate::reverse::dmc::level::{Level, Pair, Slot};

/// A node as it was when it was offered. Stale if its degree or key has changed since.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ticket {
    degree: u32,
    key: Key,
    slot: Slot,
}

impl Ticket {
    fn of(slot: Slot, node: &Node) -> Self {
        Self { degree: node.degree, key: node.key, slot }
    }
}

#[derive(Default)]
struct Line {
    lead: Option<Ticket>,
    understudy: Option<Ticket>,
    /// The pair of those two, when the class was last settled.
    own_pair: Option<Pair>,
    waiting: RunHeap<Ticket>,
    is_unsettled: bool,
}

#[derive(Default)]
pub(super) struct Far {
    /// By class.
    lines: Vec<Line>,
    unsettled: Vec<Class>,
    seats: Seats,
    /// Each line's own pair, among former ones.
    own_pairs: BinaryHeap<Reverse<(Pair, Class)>>,
    /// `None` until a far pair could first win.
    degree_limit: Option<u32>,
    /// The best pair, until the seats change.
    answer: Option<Pair>,
}

impl Far {
    /// To be called after a node's degree, key or class has changed.
    #[inline(always)]
    pub(super) fn offer(&mut self, slot: Slot, node: &Node) {
        if Some(node.degree) > self.degree_limit {
            return;
        }
        let ticket = Ticket::of(slot, node);
        let line = self.line(node.class);
        line.waiting.push(ticket);
        if line.understudy.is_none_or(|understudy| ticket < understudy) {
            self.unsettle(node.class);
        }
    }

    /// To be called before a node's degree, key or class changes, and before it dies.
    #[inline(always)]
    pub(super) fn withdraw(&mut self, slot: Slot, nodes: &mut [Node]) {
        match nodes[slot as usize].seat {
            NO_SEAT => return,
            UNDERSTUDY => nodes[slot as usize].seat = NO_SEAT,
            _ => self.seats.remove(slot, nodes),
        }
        self.vacate(slot, nodes[slot as usize].class);
    }

    /// To be called after a merge that may have made pairs of proven seats dearer.
    pub(super) fn doubt(&mut self) {
        self.answer = None;
    }

    #[inline(always)]
    fn line(&mut self, class: Class) -> &mut Line {
        if self.lines.len() <= class as usize {
            self.lines.resize_with(class as usize + 1, Line::default);
        }
        &mut self.lines[class as usize]
    }

    /// Raises the limit on degrees, from just below `least`.
    fn admit(&mut self, least: u32, nodes: &[Node]) {
        let degrees = least..=least + least / 4;
        self.degree_limit = Some(*degrees.end());
        for (slot, node) in
            nodes.iter().enumerate().filter(|(_, node)| degrees.contains(&node.degree) && node.is_alive())
        {
            self.line(node.class).waiting.push_unsorted(Ticket::of(slot as Slot, node));
            self.unsettle(node.class);
        }
        for &class in &self.unsettled {
            self.lines[class as usize].waiting.sort();
        }
    }

    fn vacate(&mut self, slot: Slot, class: Class) {
        let line = &mut self.lines[class as usize];
        line.lead.take_if(|ticket| ticket.slot == slot);
        line.understudy.take_if(|ticket| ticket.slot == slot);
        self.unsettle(class);
    }

    fn unsettle(&mut self, class: Class) {
        self.answer = None;
        if !std::mem::replace(&mut self.lines[class as usize].is_unsettled, true) {
            self.unsettled.push(class);
        }
    }

    /// A pair that is no later than any far pair, and that costs no more than it says; where the
    /// two differ, a search will find it. It may be [`Pair::NONE`] if all cost more than `ceiling`.
    #[inline(always)]
    pub(super) fn best_up_to(&mut self, ceiling: Level, shape: &mut Shape, work: &mut Work) -> Pair {
        loop {
            let best = match self.answer {
                Some(best) => best,
                None => shape.tuning.vectors.run(
                    #[inline(always)]
                    || self.best_seated(shape, work),
                ),
            };
            self.answer = Some(best);
            let next_degree = self.degree_limit.map_or(0, |limit| limit + 1);
            if next_degree as usize >= shape.nodes.len()
                || shape.prices.least_cost_apart(next_degree) > best.cost.min(ceiling)
            {
                return best;
            }
            self.admit(next_degree, &shape.nodes);
        }
    }

    #[inline(always)]
    fn best_seated(&mut self, shape: &mut Shape, work: &mut Work) -> Pair {
        loop {
            while let Some(class) = self.unsettled.pop() {
                self.settle(class, shape, work);
            }
            let best = self.seats.best(shape, work).min(self.best_own_pair());
            let [x, y] = best.slots;
            if best == Pair::NONE || !shape.may_conflict() || shape.dearest_cost(x, y, work) == best.cost {
                return best;
            }
            work.far_conflicts += 1;
            for slot in best.slots {
                let node = &shape.nodes[slot as usize];
                if node.seat != UNDERSTUDY {
                    self.seats.prove(node);
                    self.vacate(slot, node.class);
                }
            }
        }
    }

    #[inline(always)]
    fn best_own_pair(&mut self) -> Pair {
        let is_current =
            |&Reverse((pair, class)): &Reverse<(Pair, Class)>| self.lines[class as usize].own_pair == Some(pair);
        if self.own_pairs.len() > 4 * self.lines.len() {
            self.own_pairs =
                self.lines.iter().zip(0..).filter_map(|(line, class)| Some(Reverse((line.own_pair?, class)))).collect();
        }
        while self.own_pairs.peek().is_some_and(|entry| !is_current(entry)) {
            self.own_pairs.pop();
        }
        self.own_pairs.peek().map_or(Pair::NONE, |&Reverse((pair, _))| pair)
    }

    /// Finds the lead and the understudy of a class.
    #[inline(always)]
    fn settle(&mut self, class: Class, shape: &mut Shape, work: &mut Work) {
        let line = &mut self.lines[class as usize];
        if let Some(understudy) = line.understudy.take() {
            shape.nodes[understudy.slot as usize].seat = NO_SEAT;
        }
        (line.own_pair, line.is_unsettled) = (None, false);
        while let Some(next) = line.waiting.peek() {
            if let Some(later) = line.waiting.ahead(2) {
                prefetch(&shape.nodes, later.slot as usize);
                shape.lists.prefetch_span(later.slot);
            }
            let node = &mut shape.nodes[next.slot as usize];
            if !node.is_alive() || node.seat != NO_SEAT || (Ticket::of(next.slot, node), node.class) != (next, class) {
                line.waiting.pop();
                continue;
            }
            shape.lists.prefetch_entries(next.slot);
            if let Some(lead) = line.lead.filter(|&lead| lead < next) {
                let cost = shape.prices.cost(lead.degree + next.degree, shape.hubs.shared(class, class), false);
                let pair = Pair::new(cost, (lead.key, lead.slot), (next.key, next.slot));
                (node.seat, line.understudy, line.own_pair) = (UNDERSTUDY, Some(next), Some(pair));
                return self.own_pairs.push(Reverse((pair, class)));
            }
            line.waiting.pop();
            if let Some(former) = line.lead.replace(next) {
                line.waiting.push(former);
                self.seats.remove(former.slot, &mut shape.nodes);
            }
            self.seats.add(next.slot, shape, work);
        }
    }
}
