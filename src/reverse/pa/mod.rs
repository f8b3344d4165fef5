//! The fast PA engine. `docs/pa.md` argues why it is exact.
//!
//! The nodes of each degree wait in a [`tier`], under upper bounds on their scores. A step scores
//! only those whose bound reaches the best score found so far. [`drift`] keeps the bounds true as
//! `M` falls, and [`bundle`] lets any number of tied nodes wait as one. Where bounds
//! do not help, a [`table`] takes over.
//!
//! Invariant: every node whose degree has a tier is waiting in that tier.

mod bundle;
mod drift;
mod entry;
#[cfg(any(test, feature = "internals"))]
mod invariants;
mod logs;
mod members;
mod peeled;
pub(crate) mod queue;
mod scorer;
mod table;
mod table_budget;
mod tier;
mod ties;
mod tuning;

use entry::Scored;
use peeled::Peeled;
use scorer::Scorer;
use tier::Tier;
pub(crate) use tuning::{Tuning, Work};

use super::stepper::Stepper;
use crate::base::error::Result;
use crate::graph::{Graph, NodeId};
use crate::history::Step;
use crate::model::Pa;
use crate::model::pa::Likelihood;

pub(crate) struct FastPa {
    graph: Peeled,
    likelihood: Likelihood,
    /// By degree, up to the greatest that has been the least.
    tiers: Vec<Tier>,
    /// Includes every node whose degree has no tier yet.
    unplaced: Vec<NodeId>,
    tuning: Tuning,
    scorer: Scorer,
    scored: Vec<Scored>,
}

impl FastPa {
    pub(crate) fn new(graph: &Graph, model: Pa, seed: u64, tuning: Tuning) -> Self {
        Self {
            graph: Peeled::new(graph, seed),
            likelihood: Likelihood::new(model, graph.nodes().map(|node| graph.degree(node) as u32)),
            tiers: Vec::new(),
            unplaced: graph.nodes().collect(),
            tuning,
            scorer: Scorer::new(),
            scored: Vec::new(),
        }
    }

    #[cfg(any(test, feature = "internals"))]
    pub(crate) fn work(&self) -> Work {
        self.scorer.work
    }

    /// Removes any node, to take up a partial history before the first step. Returns its log-likelihood.
    pub(crate) fn skip(&mut self, node: NodeId) -> f64 {
        self.graph.sweep(node);
        let log_likelihood = self.likelihood.remove(self.graph.neighbour_degrees(node));
        self.graph.remove(node, |_, _| {});
        log_likelihood
    }

    /// Adds the tiers up to `least`. Every node that remains has that many edges or more, so all
    /// these scans together cost no more than one pass over the edges.
    fn open_tiers(&mut self, least: u32) {
        self.tiers.extend((self.tiers.len() as u32..=least).map(|degree| Tier::new(degree, self.tuning)));
        self.unplaced.retain(|&node| {
            if self.graph.degree(node) == least {
                self.tiers[least as usize].admit(node);
            }
            self.graph.is_present(node)
        });
    }

    fn remove(&mut self, node: NodeId) -> f64 {
        let least = self.graph.degree(node);
        let log_likelihood = self.likelihood.remove(self.graph.neighbour_degrees(node));
        let (tiers, degrees) = (&mut self.tiers, self.likelihood.degrees());
        self.graph.remove(node, |neighbour, degree| {
            if let Some(tier) = tiers.get_mut(degree as usize) {
                tier.admit(neighbour);
            }
            if let Some(left) = tiers.get_mut(degree as usize + 1).filter(|_| degrees.count(degree + 1) == 0) {
                left.clear();
            }
        });
        if degrees.count(least) == 0 {
            tiers[least as usize].clear();
        }
        log_likelihood
    }
}

impl Stepper for FastPa {
    fn step(&mut self, remaining: usize) -> Result<Step> {
        let least = self.likelihood.degrees().least();
        if least as usize >= self.tiers.len() {
            self.open_tiers(least);
        }
        let (tier, degrees) = (&mut self.tiers[least as usize], self.likelihood.degrees());
        tier.review(degrees.count(least) as usize, &mut self.graph);
        self.scorer.start(self.likelihood.next_mass(), degrees, &mut tier.drift);
        let node = tier.best(&mut self.graph, &mut self.scorer, &mut self.scored);
        let log_likelihood = Some(self.remove(node));
        Ok(Step { arrival: remaining as u32, node, anchor: None, log_likelihood })
    }
}
