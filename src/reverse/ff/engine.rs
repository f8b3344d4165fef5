//! The loop: rate the node at the top of the queue, until one stays there.
//!
//! **Invariant.** Every node either is queued at no less than its true score, or is set aside
//! behind a node that ties with it and has an earlier turn. So a node that is at the top with a
//! fresh rating is the one that the naive engine picks. [`Standing`] says why each node's entry is
//! high enough, and [`FastFf::remove`] raises those whose reason has lapsed.

use hashbrown::HashMap;
use rayon::prelude::*;

use super::lookalikes::Lookalikes;
use super::network::Network;
use super::standing::{Candidate, Standing, Watcher};
use super::tournament::Tournament;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::machine::{huge_vec, prefetch};
use crate::graph::{Graph, NodeId, positions};
use crate::history::Step;
use crate::model::ForestFire;
use crate::model::ff::ties::{Clock, Turn};
use crate::model::ff::{Neighbourhood, Score, Scorer, Thresholds};
use crate::reverse::stepper::Stepper;

/// Repeatable measures of the work done.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    /// Neighbourhoods gathered.
    pub gathered: u64,
    /// List entries read in doing so.
    #[cfg(any(test, feature = "internals"))]
    pub scanned: u64,
    /// Exact likelihoods worked out, those of leaves apart.
    pub exact: u64,
    /// Likelihoods estimated.
    pub estimated: u64,
}

pub(crate) struct FastFf {
    pub(super) network: Network,
    pub(super) candidates: Vec<Candidate>,
    /// The node of each rank.
    order: Vec<NodeId>,
    pub(super) queue: Tournament,
    pub(super) clock: Clock,
    pub(super) lookalikes: Lookalikes,
    /// For each hub, at least those of its neighbours that have an anchor or are queued below their ceiling.
    pub(super) watchers: HashMap<NodeId, Vec<Watcher>>,
    /// The score of the last step, as a guess at the next. It affects only how work is saved.
    pub(super) last_score: Score,
    pub(super) scorer: Scorer,
    pub(super) thresholds: Thresholds,
    /// Whether equal neighbourhoods have equal scores. Under plain simulation they do not.
    pub(super) symmetric: bool,
    control: Control,
    pub(super) counts: Counts,
    // Scratch space.
    pub(super) around: Neighbourhood,
    pub(super) members: Vec<NodeId>,
    pub(super) bystanders: Vec<NodeId>,
    pub(super) changes: Vec<[u32; 2]>,
}

pub(super) fn key(score: Score, turn: Turn) -> u128 {
    u128::from(score.0) << 64 | u128::from(!turn.0)
}

impl FastFf {
    pub(crate) fn new(graph: &Graph, model: ForestFire, seed: u64, thresholds: Thresholds, control: Control) -> Self {
        let order = graph.seeded_order(seed);
        let ranks = positions(&order);
        let clock = Clock::new(seed);
        let candidate = |&rank: &u32| Candidate {
            turn: clock.draw(rank),
            standing: Standing::Unrated,
            anchor: None,
            ratings: 0,
            classed: false,
            watched: false,
        };
        let mut candidates = huge_vec(ranks.len());
        candidates.par_extend(ranks.par_iter().map(candidate));
        let scorer = Scorer::new(model, seed, thresholds);
        let mut engine = Self {
            network: Network::new(graph, model, &ranks),
            candidates,
            order,
            queue: Tournament::new(std::iter::empty()),
            clock,
            lookalikes: Lookalikes::default(),
            watchers: HashMap::new(),
            last_score: Score::CERTAIN,
            around: scorer.neighbourhood(),
            scorer,
            thresholds,
            symmetric: model.simulations.is_none(),
            control,
            counts: Counts::default(),
            members: Vec::new(),
            bystanders: Vec::new(),
            changes: Vec::new(),
        };
        engine.queue = Tournament::new(graph.nodes().map(|node| engine.unrate(node)));
        engine
    }

    #[cfg(any(test, feature = "internals"))]
    pub(crate) fn counts(&self) -> Counts {
        Counts { scanned: self.network.scanned, ..self.counts }
    }

    /// Removes any node as a step would, to take up a partial history before the first step.
    pub(crate) fn skip(&mut self, node: NodeId) {
        self.remove(node);
    }

    /// Fuel from which a band holds more than one count.
    pub(super) fn hub_fuel(&self) -> u32 {
        1 << self.thresholds.band_bits
    }

    pub(super) fn enqueue(&mut self, node: NodeId, standing: Standing, score: Score) {
        let candidate = &mut self.candidates[node as usize];
        (candidate.standing, candidate.anchor) = (standing, None);
        self.queue.set(node as usize, key(score, candidate.turn));
    }

    pub(super) fn set_aside(&mut self, node: NodeId, standing: Standing) {
        let candidate = &mut self.candidates[node as usize];
        (candidate.standing, candidate.anchor) = (standing, None);
        self.queue.set(node as usize, 0);
    }

    pub(super) fn queued_at(&self, node: NodeId) -> Score {
        Score((self.queue.get(node as usize) >> 64) as u64)
    }

    /// The node at the top of the queue, which must not be empty.
    pub(super) fn top(&self) -> NodeId {
        self.order[Turn(!self.queue.best() as u64).rank() as usize]
    }

    /// Most of a simple step is spent waiting for memory.
    pub(super) fn prefetch(&self, node: NodeId) {
        prefetch(&self.candidates, node as usize);
        self.network.prefetch(node);
        self.queue.prefetch(node as usize);
    }
}

impl Stepper for FastFf {
    fn step(&mut self, remaining: usize) -> Result<Step> {
        loop {
            let node = self.top();
            self.prefetch(node);
            let turn = self.candidates[node as usize].turn;
            if let Some(rating) = self.rate(node).filter(|rating| self.queue.best() == key(rating.score, turn)) {
                self.last_score = rating.score;
                self.remove(node);
                let log_likelihood = Some(rating.score.log_likelihood(remaining - 1));
                return Ok(Step { arrival: remaining as u32, node, anchor: rating.anchor, log_likelihood });
            }
            self.control.check()?;
        }
    }
}
