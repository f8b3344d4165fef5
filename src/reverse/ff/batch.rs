//! Nodes that wait to be appraised together, on every thread.
//!
//! A removal in a cluster leaves many nodes whose bounds are above the next step's score. Each must be
//! appraised whatever the others turn out to be.

use super::appraisal::{Appraiser, Finding, View};
use crate::base::crew::Crew;
use crate::graph::NodeId;
use crate::model::ff::{Neighbourhood, Score, Scorer};

const CAPACITY: usize = 64;

/// Aligned so that no two threads share a cache line.
#[repr(align(128))]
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
    crew: Crew,
}

impl Batch {
    pub(super) fn new(scorer: &Scorer) -> Self {
        let job = |_| Job { node: 0, entry: Score::CERTAIN, around: scorer.neighbourhood(), finding: Finding::Twin };
        Self { jobs: (0..CAPACITY).map(job).collect(), len: 0, members: 0, crew: Crew::default() }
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
        /// Fewer than these do not pay for another thread.
        const JOBS_PER_THREAD: usize = 2;
        const MEMBERS_PER_THREAD: usize = 32;
        let jobs = &mut self.jobs[..std::mem::take(&mut self.len)];
        let worthwhile = (jobs.len() / JOBS_PER_THREAD).min(std::mem::take(&mut self.members) / MEMBERS_PER_THREAD);
        let threads = worthwhile.clamp(1, appraisers.len());
        let appraise = |appraiser: &mut Appraiser, job: &mut Job| {
            job.finding = appraiser.appraise(view, job.node, job.entry, &mut job.around);
        };
        self.crew.share(&mut appraisers[..threads], jobs.iter_mut(), appraise, || {});
        jobs
    }
}
