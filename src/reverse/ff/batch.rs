//! Nodes that wait to be appraised together, on every thread.
//!
//! A removal in a cluster leaves many nodes whose bounds are above the next step's score. Each must be
//! appraised whatever the others turn out to be.

use std::sync::Mutex;

use rayon::prelude::*;

use super::appraisal::{Appraiser, Finding, View};
use crate::graph::NodeId;
use crate::model::ff::{Neighbourhood, Score, Scorer};

const CAPACITY: usize = 64;

pub(super) struct Job {
    pub(super) node: NodeId,
    pub(super) entry: Score,
    pub(super) around: Neighbourhood,
    pub(super) finding: Finding,
}

#[derive(Default)]
pub(super) struct Batch {
    /// The first `len` are waiting. The rest keep their memory for later.
    jobs: Vec<Job>,
    len: usize,
    /// The summed degrees of the waiting nodes.
    members: usize,
}

impl Batch {
    pub(super) fn new(scorer: &Scorer) -> Self {
        let job = |_| Job { node: 0, entry: Score::CERTAIN, around: scorer.neighbourhood(), finding: Finding::Twin };
        Self { jobs: (0..CAPACITY).map(job).collect(), len: 0, members: 0 }
    }

    /// One for each thread that a batch can use.
    pub(super) fn appraisers(scorer: &Scorer) -> Vec<Appraiser> {
        (0..rayon::current_num_threads().min(CAPACITY)).map(|_| Appraiser::new(scorer.clone())).collect()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub(super) fn is_full(&self) -> bool {
        self.len == CAPACITY
    }

    pub(super) fn push(&mut self, node: NodeId, degree: usize, entry: Score) {
        let job = &mut self.jobs[self.len];
        (job.node, job.entry) = (node, entry);
        self.len += 1;
        self.members += degree;
    }

    /// Empties the batch, and returns its jobs with their findings.
    pub(super) fn appraise(&mut self, view: View, appraisers: &mut [Appraiser]) -> &[Job] {
        /// Fewer than these do not pay for waking a thread.
        const JOBS_PER_THREAD: usize = 2;
        const MEMBERS_PER_THREAD: usize = 32;
        let jobs = &mut self.jobs[..std::mem::take(&mut self.len)];
        let worthwhile = (jobs.len() / JOBS_PER_THREAD).min(std::mem::take(&mut self.members) / MEMBERS_PER_THREAD);
        let threads = appraisers.len().min(worthwhile);
        let waiting = Mutex::new(jobs.iter_mut());
        let next = || waiting.lock().ok()?.next();
        let work = |appraiser: &mut Appraiser| {
            while let Some(job) = next() {
                job.finding = appraiser.appraise(view, job.node, job.entry, &mut job.around);
            }
        };
        // From outside a pool, a fork would cost more than it saves.
        if threads > 1 && rayon::current_thread_index().is_some() {
            appraisers[..threads].par_iter_mut().for_each(work);
        } else {
            work(&mut appraisers[0]);
        }
        jobs
    }
}
