//! The fast PA engine. `docs/pa.md` argues why it is exact.
//!
//! The nodes of each degree wait in a [`level`], under upper bounds on their scores. A step scores
//! only those whose bound reaches the best score found so far. [`drift`] keeps the bounds true as
//! `M` falls, and [`bundle`] lets any number of tied nodes wait as one. Where bounds
//! do not help, a [`table`] takes over.
//!
//! Invariant: every node whose degree has a level is waiting in that level.

mod bundle;
mod drift;
mod entry;
mod level;
mod logs;
mod members;
mod pace;
mod peeled;
pub(crate) mod queue;
mod scorer;
mod table;
mod ties;

use entry::Scored;
use level::Level;
use peeled::Peeled;
use scorer::Scorer;

use super::naive::pa::NaivePa;
use super::{Engine, ReverseOptions, Stepper};
use crate::base::error::Result;
use crate::graph::{Graph, NodeId};
use crate::history::Step;
use crate::model::Pa;
use crate::model::pa::Likelihood;

pub(super) fn stepper(graph: &Graph, model: Pa, options: &ReverseOptions) -> Result<Box<dyn Stepper>> {
    Ok(match options.engine {
        Engine::Fast => Box::new(FastPa::new(graph, model, options.seed, Tuning::default())),
        Engine::Naive => Box::new(NaivePa::new(graph, model, options.seed)),
    })
}

/// Thresholds that change the engine's speed and never its steps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// This many tied entries are worth a bundle. At least 2.
    pub(crate) smallest_bundle: usize,
    /// The queue sorts this many entries at a time, and fetches their memory together.
    pub(crate) sorted_size: usize,
    /// A level is reviewed once it has rescored this many entries for each node in it.
    pub(crate) review_rescores_per_node: usize,
    /// It gets a table if that came to more than this many a step.
    pub(crate) table_rescores_per_step: usize,
    /// To begin with, the table may add up this many cells for each entry that was rescored.
    pub(crate) table_cells_per_rescore: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            smallest_bundle: 4,
            sorted_size: 64,
            review_rescores_per_node: 3,
            table_rescores_per_step: 12,
            table_cells_per_rescore: 64,
        }
    }
}

/// Counts of what the engine has done, which repeat exactly where timings do not.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Work {
    /// Scores computed.
    pub(crate) scores: u64,
    /// Entries put into a bundle.
    pub(crate) bundled: u64,
    /// Cells of tables added up.
    pub(crate) cells: u64,
}

pub(crate) struct FastPa {
    graph: Peeled,
    likelihood: Likelihood,
    /// By degree, up to the greatest that has been the least.
    levels: Vec<Level>,
    /// Includes every node whose degree has no level yet.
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
            levels: Vec::new(),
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

    /// Adds the levels up to `least`. Every node that remains has that many edges or more, so all
    /// these scans together cost no more than one pass over the edges.
    fn open_levels(&mut self, least: u32) {
        self.levels.extend((self.levels.len() as u32..=least).map(|degree| Level::new(degree, self.tuning)));
        self.unplaced.retain(|&node| {
            if self.graph.degree(node) == least {
                self.levels[least as usize].admit(node);
            }
            self.graph.is_present(node)
        });
    }

    fn remove(&mut self, node: NodeId) -> f64 {
        let least = self.graph.degree(node);
        let log_likelihood = self.likelihood.remove(self.graph.neighbour_degrees(node));
        let (levels, degrees) = (&mut self.levels, self.likelihood.degrees());
        self.graph.remove(node, |neighbour, degree| {
            if let Some(level) = levels.get_mut(degree as usize) {
                level.admit(neighbour);
            }
            if let Some(left) = levels.get_mut(degree as usize + 1).filter(|_| degrees.count(degree + 1) == 0) {
                left.clear();
            }
        });
        if degrees.count(least) == 0 {
            levels[least as usize].clear();
        }
        log_likelihood
    }
}

impl Stepper for FastPa {
    fn step(&mut self, remaining: usize) -> Result<Step> {
        let least = self.likelihood.degrees().least();
        if least as usize >= self.levels.len() {
            self.open_levels(least);
        }
        let (level, degrees) = (&mut self.levels[least as usize], self.likelihood.degrees());
        level.review(degrees.count(least) as usize, &mut self.graph);
        self.scorer.start(self.likelihood.next_mass(), degrees, &mut level.drift);
        let node = level.best(&mut self.graph, &mut self.scorer, &mut self.scored);
        let log_likelihood = Some(self.remove(node));
        Ok(Step { arrival: remaining as u32, node, anchor: None, log_likelihood })
    }
}
