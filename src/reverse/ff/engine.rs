//! The loop: rate the node at the top of the queue, until one stays there.
//!
//! **Invariant.** Every node is queued at no less than its true score, or is set aside behind a node
//! that is queued above its score, or waits in the [`Batch`]. So once that is empty, a
//! node that is at the top with a fresh rating is the one that the naive engine picks. [`Standing`]
//! says why each node's entry is high enough, and [`FastFf::remove`] raises those whose reason has lapsed.

use hashbrown::HashMap;
use rayon::prelude::*;

use super::appraisal::Appraiser;
use super::batch::Batch;
use super::lookalikes::Lookalikes;
use super::memory::Memory;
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

/// Measures of the work done, which repeat exactly on one thread.
#[cfg(any(test, feature = "internals"))]
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    /// Neighbourhoods read with the counts of their links.
    pub counted: u64,
    /// Neighbourhoods gathered with their links.
    pub gathered: u64,
    /// List entries read in doing so.
    pub scanned: u64,
    /// Exact likelihoods worked out, those of leaves apart.
    pub exact: u64,
    /// Likelihoods estimated.
    pub estimated: u64,
}

pub(crate) struct FastFf {
    pub(super) network: Network,
    pub(super) candidates: Vec<Candidate>,
    /// For each node, false only if no neighbour is `Distant`, `Approaching`, `Rated` or classed.
    pub(super) watched: Vec<bool>,
    /// The node of each rank.
    order: Vec<NodeId>,
    pub(super) queue: Tournament,
    pub(super) clock: Clock,
    pub(super) removals: u32,
    pub(super) lookalikes: Lookalikes,
    pub(super) memory: Memory,
    /// For each hub, at least those of its neighbours that have an anchor or are queued below their ceiling.
    pub(super) watchers: HashMap<NodeId, Vec<Watcher>>,
    /// The score of the last step, as a guess at the next. It affects only how work is saved.
    pub(super) last_score: Score,
    pub(super) scorer: Scorer,
    /// Empty between steps. Its nodes are out of the queue.
    pub(super) batch: Batch,
    pub(super) appraisers: Vec<Appraiser>,
    /// Large nodes queued below their ceilings in this step. No hub watches them, so any removal raises them.
    pub(super) previewed: Vec<NodeId>,
    pub(super) thresholds: Thresholds,
    /// As [`Scorer::is_symmetric`].
    pub(super) symmetric: bool,
    control: Control,
    // Its own part of the counts.
    pub(super) counted: u64,
    pub(super) gathered: u64,
    // Scratch space.
    pub(super) around: Option<Box<Neighbourhood>>,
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
        };
        let mut candidates = huge_vec(ranks.len());
        candidates.par_extend(ranks.par_iter().map(candidate));
        let scorer = Scorer::new(model, seed, thresholds);
        let mut engine = Self {
            network: Network::new(graph, model, &ranks),
            candidates,
            watched: vec![false; order.len()],
            order,
            queue: Tournament::new(std::iter::empty()),
            clock,
            removals: 0,
            lookalikes: Lookalikes::default(),
            memory: Memory::new(graph.node_count()),
            watchers: HashMap::new(),
            last_score: Score::CERTAIN,
            around: Some(Box::new(scorer.neighbourhood())),
            appraisers: Batch::appraisers(&scorer),
            batch: Batch::new(&scorer),
            previewed: Vec::new(),
            symmetric: scorer.is_symmetric(),
            scorer,
            thresholds,
            control,
            counted: 0,
            gathered: 0,
            members: Vec::new(),
            bystanders: Vec::new(),
            changes: Vec::new(),
        };
        engine.queue = Tournament::new(graph.nodes().map(|node| engine.unrate(node)));
        engine
    }

    #[cfg(any(test, feature = "internals"))]
    pub(crate) fn counts(&self) -> Counts {
        let sum = |count: fn(&Appraiser) -> u64| self.appraisers.iter().map(count).sum::<u64>();
        Counts {
            counted: self.counted,
            gathered: self.gathered + sum(|appraiser| appraiser.gathered),
            scanned: self.network.scanned + sum(|appraiser| appraiser.scanned),
            exact: sum(|appraiser| appraiser.exact),
            estimated: sum(|appraiser| appraiser.estimated),
        }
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
            if self.batch.is_full() || !self.batch.is_empty() && self.queue.best() < key(self.last_score, Turn(0)) {
                self.appraise_batch();
            }
            let node = self.top();
            self.prefetch(node);
            let turn = self.candidates[node as usize].turn;
            if let Some(rating) = self.rate(node).filter(|rating| self.queue.best() == key(rating.score, turn)) {
                if !self.batch.is_empty() {
                    self.appraise_batch();
                    continue;
                }
                self.last_score = rating.score;
                self.remove(node);
                let log_likelihood = Some(rating.score.log_likelihood(remaining - 1));
                return Ok(Step { arrival: remaining as u32, node, anchor: rating.anchor, log_likelihood });
            }
            self.control.check()?;
        }
    }

    /// A step costs about as much as its node has edges, and a little more. The costly clusters go
    /// early in some graphs and late in others, so the guess leans towards the middle.
    fn work_done(&self) -> Option<f64> {
        const SETTING_UP: f64 = 0.04;
        const BY_NODES: f64 = 0.25;
        /// Below 2, so that the guess never falls.
        const LEAN: f64 = 1.3;
        let nodes = f64::from(self.removals + 1) / self.candidates.len() as f64;
        let gone = BY_NODES * nodes + (1.0 - BY_NODES) * self.network.share_cut();
        Some(SETTING_UP + (1.0 - SETTING_UP) * (gone + LEAN * gone * (1.0 - gone) * (1.0 - 2.0 * gone)))
    }
}
