//! Takes the steps, and rebuilds the graph in whichever phase suits it as it shrinks.

use super::dense::Dense;
use super::forecast::{Forecast, Moment};
use super::greedy::Greedy;
use super::level::{Prices, UNKNOWN};
use super::phase::Phase;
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
    Sparse(Box<Sparse>),
    Dense(Box<Dense>),
}

pub(crate) struct FastDmc {
    pub(super) stage: Stage,
    pub(super) merger: Merger,
    tuning: Tuning,
    /// The work at the latest comparison of the phases, and the nodes that there were.
    compared: (Work, usize),
    /// What a merge cost when the sparse phase last ended.
    sparse_effort: Effort,
    /// What ties added to a search, for each node, when the dense phase last ended.
    tie_effort: f64,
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
}

impl Merger {
    /// Takes a step, or gets nearer to one.
    fn advance(&mut self, phase: &mut impl Phase, remaining: usize) -> Result<Option<Step>> {
        let Some(pair) = self.greedy.best_pair(phase, &mut self.work, &self.control)? else { return Ok(None) };
        let toss = self.ties.toss(pair.keys[0], pair.keys[1]);
        self.greedy.lately.going_cost = pair.cost;

        // The larger node's slot survives, whichever label does, so that fewer lists change.
        let ([x, y], nodes) = (pair.slots, phase.nodes());
        let (heir, dead) = if nodes[x as usize].degree < nodes[y as usize].degree { (y, x) } else { (x, y) };
        let level = nodes[heir as usize].level;
        let overlap = phase.merge(heir, dead, toss.key, pair.cost, &mut self.work);
        // The survivor of twins has the heir's pairs, and the search of another twin will raise it.
        let keeps_level = overlap.unshared == 0 && self.greedy.lately.is_among_twins;
        let drop = if overlap.adjacent { self.prices.common_drop() } else { 0 };
        let level = if keeps_level { level - drop } else { UNKNOWN };
        phase.set_levels(heir, level, level);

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
            greedy: Greedy::default(),
            control: control.clone(),
            work: Work::default(),
            edges: graph.adjacency.targets.len() as u64 / 2,
        };
        Self {
            stage: Stage::Sparse(Box::new(Sparse::new(graph, &order, &keys, prices, tuning))),
            tuning,
            compared: (Work::default(), graph.node_count()),
            sparse_effort: 0,
            tie_effort: 0.0,
            forecast: Forecast::new(graph.node_count(), merger.edges),
            merger,
        }
    }

    #[cfg(any(test, feature = "internals"))]
    pub(crate) fn work(&self) -> Work {
        self.merger.work
    }

    /// Changes phase if the other would have been cheaper lately, and otherwise rebuilds when that pays.
    fn review(&mut self, remaining: usize) {
        let Merger { prices, greedy: Greedy { lately, .. }, work, edges, .. } = &mut self.merger;
        let (before, merges) = (self.compared.0, (self.compared.1 - remaining) as u64);
        let is_due = merges.max((work.searches() - before.searches()) / 4) > remaining as u64 / 128;
        if is_due {
            self.compared = (*work, remaining);
            self.forecast.observe(Moment {
                nodes: remaining,
                edges: *edges,
                touched: work.touched,
                effort: work.effort(),
            });
        }
        let next = match &mut self.stage {
            Stage::Sparse(sparse) => {
                let may_go_dense = is_due || work.effort() == 0;
                let on_ties = self.tie_effort * remaining as f64;
                match may_go_dense.then(|| sparse.case_for_dense(remaining, *edges, on_ties, &before, work)).flatten() {
                    Some(outlook) => {
                        self.sparse_effort = (work.effort() - before.effort())
                            / merges.max(1 + (work.searches() - before.searches()) / 4);
                        let census = sparse.census();
                        let dense = Dense::new(census, &**sparse, outlook, lately.going_cost, *prices, self.tuning);
                        Stage::Dense(Box::new(dense))
                    }
                    None if sparse.needs_rebuilding(remaining) => {
                        let census = sparse.census();
                        Stage::Sparse(Box::new(Sparse::rebuilt(census, &**sparse, *prices, self.tuning, work)))
                    }
                    None => return,
                }
            }
            Stage::Dense(dense) => {
                // Ties that a sweep must look at one by one cost the sparse phase nothing.
                let on_ties = work.dense.strips.pricing_effort() - before.dense.strips.pricing_effort();
                let otherwise = || (work.effort() - before.effort() - on_ties).max(merges * self.sparse_effort);
                if is_due && on_ties as f64 > self.tuning.return_at * otherwise() as f64 {
                    self.tie_effort =
                        on_ties as f64 / ((work.searches() - before.searches()) as f64 * remaining as f64);
                    work.returns += 1;
                    Stage::Sparse(Box::new(Sparse::rebuilt(dense.census(), &**dense, *prices, self.tuning, work)))
                } else if dense.needs_rebuilding(remaining) {
                    Stage::Dense(Box::new(dense.rebuilt(lately.going_cost)))
                } else {
                    return;
                }
            }
        };
        work.rebuilds += 1;
        self.stage = next;
    }
}

impl Stepper for FastDmc {
    fn step(&mut self, remaining: usize) -> Result<Step> {
        loop {
            self.review(remaining);
            let step = match &mut self.stage {
                Stage::Sparse(sparse) => self.merger.advance(&mut **sparse, remaining)?,
                Stage::Dense(dense) => self.merger.advance(&mut **dense, remaining)?,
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
