//! Takes the steps, and rebuilds the graph in whichever phase suits it as it shrinks.

use super::dense::{Dense, rebuild_effort};
use super::forecast::{Forecast, Moment};
use super::greedy::Greedy;
use super::level::{Prices, UNKNOWN};
use super::phase::Phase;
use super::round::Round;
use super::sides::Sides;
use super::sparse::{Sparse, local_order};
use super::tuning::Tuning;
use super::work::{Effort, Work};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::Graph;
use crate::history::Step;
use crate::model::Dmc;
use crate::model::dmc::Logarithms;
use crate::model::dmc::ties::{Key, Ties};
use crate::reverse::stepper::Stepper;

pub(super) enum Stage {
    Sparse(Box<Sparse>, Round<Sparse>),
    Dense(Box<Dense>, Round<Dense>),
}

impl Stage {
    fn sparse(sparse: Sparse, tuning: Tuning) -> Self {
        let round = Round::new(&sparse, tuning);
        Self::Sparse(Box::new(sparse), round)
    }

    fn dense(dense: Dense, tuning: Tuning) -> Self {
        let round = Round::new(&dense, tuning);
        Self::Dense(Box::new(dense), round)
    }
}

pub(crate) struct FastDmc {
    pub(super) stage: Stage,
    pub(super) merger: Merger,
    tuning: Tuning,
    /// The work at the latest comparison of the phases, and the nodes that there were.
    compared: (Work, usize),
    /// The merges after which the next is due.
    merges_to_compare: u64,
    /// What a merge cost when the sparse phase last ended.
    sparse_effort: Effort,
    /// What ties have cost the dense phase just before it ended. The sparse one must lose as much before it ends.
    lost_on_ties: Effort,
    forecast: Forecast,
}

/// What a step needs besides the graph.
pub(super) struct Merger {
    pub(super) prices: Prices,
    logarithms: Logarithms,
    ties: Ties,
    greedy: Greedy,
    control: Control,
    work: Work,
    edges: u64,
    /// Scratch.
    sides: Sides,
}

impl Merger {
    /// Takes a step, or gets nearer to one.
    fn advance<P: Phase>(&mut self, phase: &mut P, round: &mut Round<P>, remaining: usize) -> Result<Option<Step>> {
        let Some(pair) = self.greedy.best_pair(phase, round, &mut self.work, &self.control)? else { return Ok(None) };
        let toss = self.ties.toss(pair.keys[0], pair.keys[1]);
        self.greedy.lately.going_cost = pair.cost;

        // The larger node's slot survives, whichever label does, so that fewer lists change.
        let ([x, y], nodes) = (pair.slots, phase.nodes());
        let (heir, dead) = if nodes[x as usize].degree < nodes[y as usize].degree { (y, x) } else { (x, y) };
        let (former, lost) = (nodes[heir as usize], nodes[dead as usize]);
        let overlap = phase.merge(heir, dead, toss.key, &mut self.sides, &mut self.work);
        self.greedy.crossing.note_death(dead);
        self.greedy.crossing.begin(phase, &self.sides, &self.greedy.lately);

        let friends = phase.friends_mut();
        friends.retain(dead, |_| false);
        friends.circles.leave(lost.named(dead));
        // The survivor of twins has the heir's pairs. Where there are more twins, it is best left among them.
        let circle = friends.circles.leave(former.named(heir)).filter(|_| overlap.unshared == 0);
        if let Some(circle) = circle {
            friends.circles.join(circle, (toss.key, heir));
            self.work.circle_merges += 1;
        }
        if circle.is_some() || overlap.unshared == 0 && self.greedy.lately.is_among_twins {
            let drop = if overlap.adjacent { self.prices.common_drop() } else { 0 };
            phase.set_levels(heir, former.level - drop, former.outer_level() - drop);
        } else {
            phase.set_levels(heir, UNKNOWN, UNKNOWN);
            self.greedy.search(phase, round, heir, &mut self.work);
        }

        self.work.touched += u64::from(overlap.common + overlap.unshared);
        self.edges -= u64::from(overlap.common) + u64::from(overlap.adjacent);
        let log_likelihood = Some(self.logarithms.of(overlap, remaining - 1));
        let [copy, anchor] = self.ties.nodes(&toss);
        Ok(Some(Step { arrival: remaining as u32, node: copy, anchor: Some(anchor), log_likelihood }))
    }
}

impl FastDmc {
    /// `ties` gives the tie rule, and each node's key.
    pub(crate) fn new(
        graph: &Graph,
        model: Dmc,
        control: &Control,
        tuning: Tuning,
        ties: impl FnOnce() -> (Ties, Vec<Key>) + Send,
    ) -> Self {
        let ((ties, keys), order) = rayon::join(ties, || local_order(graph));
        let prices = Prices::new(model.costs());
        let merger = Merger {
            prices,
            logarithms: model.logarithms(),
            ties,
            greedy: Greedy::new(prices),
            control: control.clone(),
            work: Work::default(),
            edges: graph.adjacency.targets.len() as u64 / 2,
            sides: Sides::default(),
        };
        Self {
            stage: Stage::sparse(Sparse::new(graph, &order, &keys, prices, tuning), tuning),
            tuning,
            compared: (Work::default(), graph.node_count()),
            merges_to_compare: 0,
            sparse_effort: 0,
            lost_on_ties: 0,
            forecast: Forecast::new(graph.node_count(), merger.edges),
            merger,
        }
    }

    #[cfg(any(test, feature = "internals"))]
    pub(crate) fn work(&self) -> Work {
        self.merger.work
    }

    /// Now and then changes phase, if the other would have been cheaper lately. Rebuilds when that pays.
    #[inline(always)]
    fn review(&mut self, remaining: usize) {
        let (work, (before, nodes_before)) = (&self.merger.work, &self.compared);
        let merges = ((nodes_before - remaining) as u64).max((work.searches() - before.searches()) / 4);
        let other_phase = if merges >= self.merges_to_compare { self.compare(remaining) } else { None };
        let needs_rebuilding = || match &self.stage {
            Stage::Sparse(sparse, _) => sparse.needs_rebuilding(remaining),
            Stage::Dense(dense, _) => dense.needs_rebuilding(remaining),
        };
        if other_phase.is_some() || needs_rebuilding() {
            self.stage = other_phase.unwrap_or_else(|| self.rebuilt());
            self.merger.work.rebuilds += 1;
            self.merger.greedy.crossing.forget_slots();
            self.merger.greedy.found = None;
        }
    }

    /// Takes stock of the work since the last comparison, and gives the other phase if that is now the better.
    fn compare(&mut self, remaining: usize) -> Option<Stage> {
        let Merger { prices, greedy: Greedy { lately, .. }, work, edges, .. } = &mut self.merger;
        let (before, nodes_before) = std::mem::replace(&mut self.compared, (*work, remaining));
        let (merges, searches) = ((nodes_before - remaining) as u64, work.searches() - before.searches());
        let effort = work.effort() - before.effort();
        self.merges_to_compare = remaining as u64 / 128 + 1;
        self.forecast.observe(Moment { nodes: remaining, edges: *edges, touched: work.touched, effort: work.effort() });
        if searches > 0 {
            let search_effort = (work.search_effort() - before.search_effort()) as f32 / searches as f32;
            lately.search_effort = self.tuning.search_worth * search_effort;
        }
        match &mut self.stage {
            Stage::Sparse(sparse, _) => {
                let outlook = sparse.case_for_dense(remaining, *edges, self.lost_on_ties, &before, work)?;
                self.sparse_effort = effort / merges.max(1 + searches / 4);
                let dense = Dense::new(sparse.census(), &**sparse, outlook, lately.going_cost, *prices, self.tuning);
                Some(Stage::dense(dense, self.tuning))
            }
            Stage::Dense(dense, _) => {
                // Ties that a sweep must look at one by one cost the sparse phase nothing.
                let on_ties = work.dense.strips.pricing_effort() - before.dense.strips.pricing_effort();
                let otherwise = (effort - on_ties).max(merges * self.sparse_effort);
                (on_ties as f64 > self.tuning.return_at * otherwise as f64).then(|| {
                    self.lost_on_ties += on_ties + rebuild_effort(remaining, *edges);
                    work.returns += 1;
                    Stage::sparse(Sparse::rebuilt(dense.census(), &**dense, *prices, self.tuning, work), self.tuning)
                })
            }
        }
    }

    /// The same phase, without its dead nodes.
    fn rebuilt(&mut self) -> Stage {
        let Merger { prices, greedy, work, .. } = &mut self.merger;
        match &mut self.stage {
            Stage::Sparse(sparse, _) => {
                Stage::sparse(Sparse::rebuilt(sparse.census(), &**sparse, *prices, self.tuning, work), self.tuning)
            }
            Stage::Dense(dense, _) => Stage::dense(dense.rebuilt(greedy.lately.going_cost), self.tuning),
        }
    }
}

impl Stepper for FastDmc {
    fn step(&mut self, remaining: usize) -> Result<Step> {
        loop {
            self.review(remaining);
            let step = match &mut self.stage {
                Stage::Sparse(sparse, round) => self.merger.advance(&mut **sparse, round, remaining)?,
                Stage::Dense(dense, round) => self.merger.advance(&mut **dense, round, remaining)?,
            };
            if let Some(step) = step {
                return Ok(step);
            }
        }
    }

    fn work_done(&self) -> Option<f64> {
        Some(self.forecast.share_done(self.merger.work.effort()))
    }
}
