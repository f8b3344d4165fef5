//! Far pairs: non-adjacent nodes that share only hubs, or nothing, which no search reaches.
//!
//! The *rough* cost of a pair counts only its degrees and its shared hubs. A far pair costs exactly
//! that, so of each hub class only the first two nodes by degree and key can be in the best one. The
//! *lead* is compared with those of other classes. The *runner-up* pairs only with its lead.
//!
//! Where sharing is a gain, any other pair costs less than its rough cost, and is found by a search.
//! Where it is a loss, the roughly best pair may prove dearer. Its leads then become *proven*: pairs
//! of proven leads are priced exactly, and their classes get new leads.
//!
//! **Invariants.** Every node of degree at most `degree_limit` is a lead or waiting. Once a class is
//! settled, its lead comes before all who wait, and its runner-up is the first of those.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::leads::Leads;
use super::network::Network;
use crate::base::machine::prefetch;
use crate::model::dmc::ties::Key;
use crate::reverse::dmc::level::{Level, Pair, Slot};
use crate::reverse::dmc::node::{Class, Node, RUNNER_UP, WAITING};
use crate::reverse::dmc::run_heap::RunHeap;
use crate::reverse::dmc::work::Work;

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
    runner_up: Option<Ticket>,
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
    leads: Leads,
    /// Each line's own pair, among former ones.
    own_pairs: BinaryHeap<Reverse<(Pair, Class)>>,
    /// `None` until a far pair could first win.
    degree_limit: Option<u32>,
    /// The best pair, until the leads change.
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
        if line.runner_up.is_none_or(|runner_up| ticket < runner_up) {
            self.unsettle(node.class);
        }
    }

    /// To be called before a node's degree, key or class changes, and before it dies.
    #[inline(always)]
    pub(super) fn withdraw(&mut self, slot: Slot, nodes: &mut [Node]) {
        match nodes[slot as usize].place {
            WAITING => return,
            RUNNER_UP => nodes[slot as usize].place = WAITING,
            _ => self.leads.remove(slot, nodes),
        }
        self.vacate(slot, nodes[slot as usize].class);
    }

    /// To be called after a merge that may have made pairs of proven leads dearer.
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
        line.runner_up.take_if(|ticket| ticket.slot == slot);
        self.unsettle(class);
    }

    fn unsettle(&mut self, class: Class) {
        self.answer = None;
        if !std::mem::replace(&mut self.lines[class as usize].is_unsettled, true) {
            self.unsettled.push(class);
        }
    }

    /// The roughly best far pair, or perhaps [`Pair::NONE`] if all cost more than `ceiling`.
    #[inline(always)]
    pub(super) fn best_up_to(&mut self, ceiling: Level, network: &mut Network, work: &mut Work) -> Pair {
        loop {
            let best = self.answer.unwrap_or_else(|| self.best_admitted(network, work));
            self.answer = Some(best);
            let next_degree = self.degree_limit.map_or(0, |limit| limit + 1);
            if next_degree as usize >= network.nodes.len()
                || network.prices.least_cost_apart(next_degree) > best.cost.min(ceiling)
            {
                return best;
            }
            self.admit(next_degree, &network.nodes);
        }
    }

    fn best_admitted(&mut self, network: &mut Network, work: &mut Work) -> Pair {
        loop {
            while let Some(class) = self.unsettled.pop() {
                self.settle(class, network, work);
            }
            let best = self.leads.best(network, work).min(self.best_own_pair());
            let [x, y] = best.slots;
            if best == Pair::NONE || !network.may_conflict() || network.dearest_cost(x, y, work) == best.cost {
                return best;
            }
            work.sparse.far_conflicts += 1;
            for slot in best.slots {
                let node = &network.nodes[slot as usize];
                if node.place != RUNNER_UP {
                    self.leads.prove(node);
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

    /// Finds the lead and the runner-up of a class.
    #[inline(always)]
    fn settle(&mut self, class: Class, network: &mut Network, work: &mut Work) {
        let line = &mut self.lines[class as usize];
        if let Some(runner_up) = line.runner_up.take() {
            network.nodes[runner_up.slot as usize].place = WAITING;
        }
        (line.own_pair, line.is_unsettled) = (None, false);
        while let Some(next) = line.waiting.peek() {
            if let Some(later) = line.waiting.ahead(2) {
                prefetch(&network.nodes, later.slot as usize);
                network.lists.prefetch_span(later.slot);
            }
            let node = &mut network.nodes[next.slot as usize];
            if !node.is_alive() || node.place != WAITING || (Ticket::of(next.slot, node), node.class) != (next, class) {
                line.waiting.pop();
                continue;
            }
            network.lists.prefetch_entries(next.slot);
            if let Some(lead) = line.lead.filter(|&lead| lead < next) {
                let cost = network.prices.cost(lead.degree + next.degree, network.hubs.shared(class, class), false);
                let pair = Pair::new(cost, (lead.key, lead.slot), (next.key, next.slot));
                (node.place, line.runner_up, line.own_pair) = (RUNNER_UP, Some(next), Some(pair));
                return self.own_pairs.push(Reverse((pair, class)));
            }
            line.waiting.pop();
            if let Some(former) = line.lead.replace(next) {
                line.waiting.push(former);
                self.leads.remove(former.slot, &mut network.nodes);
            }
            self.leads.add(next.slot, network, work);
        }
    }
}
