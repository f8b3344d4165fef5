//! Scores candidates for the current step.
//!
//! Invariant: it gives exactly the sums of [`score::term`], however it gets its logarithms.

use super::Work;
use super::drift::Drift;
use super::logs::Logs;
use super::peeled::Peeled;
use crate::graph::NodeId;
use crate::model::pa::{SortedDegrees, score};

pub(super) struct Scorer {
    logs: Logs,
    mass: u64,
    /// The total of the tier being searched.
    drift: i64,
    pub(super) work: Work,
}

impl Scorer {
    pub(super) fn new() -> Self {
        Self { logs: Logs::new(), mass: 0, drift: 0, work: Work::default() }
    }

    /// Starts a step with this `M`, and brings the drift of the least degree up to date.
    pub(super) fn start(&mut self, mass: u64, degrees: &SortedDegrees, drift: &mut Drift) {
        self.mass = mass;
        self.drift = drift.advance(degrees.least(), mass, degrees.greatest(), |count| self.logs.ln(count));
    }

    #[inline]
    pub(super) fn term(&mut self, degree: u32) -> i64 {
        score::term_with(degree, self.mass, |count| self.logs.ln(count))
    }

    /// Turns a score into a bound that holds at every later step.
    pub(super) fn less_drift(&self, score: i64) -> i64 {
        score.saturating_sub(self.drift)
    }

    /// The score of a swept node, less the drift.
    #[inline]
    pub(super) fn bound(&mut self, graph: &Peeled, node: NodeId) -> i64 {
        self.work.scores += 1;
        let score = graph.neighbour_degrees(node).map(|degree| self.term(degree)).sum();
        self.less_drift(score)
    }
}
