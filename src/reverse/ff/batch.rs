//! Neighbourhoods that wait to be scored together, on every thread.
//!
//! A removal in a cluster leaves many nodes whose bounds are above the next step's score. Each must be
//! scored whatever the others turn out to be, and a score depends on nothing but the neighbourhood.

use std::sync::Mutex;

use rayon::prelude::*;

use crate::graph::NodeId;
use crate::model::ff::{Neighbourhood, Rating, Scorer};

/// The same for any number of threads, so that the work done is too.
const CAPACITY: usize = 64;

struct Job {
    node: NodeId,
    around: Neighbourhood,
    rating: Option<Rating>,
}

pub(super) struct Batch {
    /// The first `len` are waiting. The rest keep their memory for later.
    jobs: Vec<Job>,
    len: usize,
    /// One for each thread.
    scorers: Vec<Scorer>,
}

impl Batch {
    pub(super) fn new(scorer: &Scorer) -> Self {
        let jobs = (0..CAPACITY).map(|_| Job { node: 0, around: scorer.neighbourhood(), rating: None }).collect();
        Self { jobs, len: 0, scorers: vec![scorer.clone(); rayon::current_num_threads().min(CAPACITY)] }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub(super) fn is_full(&self) -> bool {
        self.len == CAPACITY
    }

    /// Takes a finished neighbourhood to rate, or the counts of a large one to preview, and leaves a spare one in its place.
    pub(super) fn push(&mut self, node: NodeId, around: &mut Neighbourhood) {
        let job = &mut self.jobs[self.len];
        job.node = node;
        std::mem::swap(&mut job.around, around);
        self.len += 1;
    }

    pub(super) fn score(&mut self) {
        /// Fewer than this do not pay for waking a thread.
        const JOBS_PER_THREAD: usize = 2;
        let threads = self.scorers.len().min(self.len / JOBS_PER_THREAD);
        let waiting = Mutex::new(self.jobs[..self.len].iter_mut());
        let next = || waiting.lock().ok()?.next();
        let work = |scorer: &mut Scorer| {
            while let Some(job) = next() {
                let is_large = scorer.scores_by_counts(job.around.len());
                job.rating = Some(if is_large { scorer.preview(&job.around) } else { scorer.rate(&job.around) });
            }
        };
        // From outside a pool, a fork would cost more than it saves.
        if threads > 1 && rayon::current_thread_index().is_some() {
            self.scorers[..threads].par_iter_mut().for_each(work);
        } else {
            work(&mut self.scorers[0]);
        }
    }

    /// Takes out one of the nodes that have been [scored](Self::score).
    pub(super) fn pop(&mut self) -> Option<(NodeId, Rating)> {
        self.len = self.len.checked_sub(1)?;
        let job = &mut self.jobs[self.len];
        Some((job.node, job.rating.take()?))
    }
}
