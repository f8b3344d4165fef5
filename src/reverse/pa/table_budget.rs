//! Decides when a tier's queue should give way to a table, and for how long.
//!
//! Invariant: a table spends at most a fixed multiple of what the queue spent before it, so one
//! that does not help costs only a constant factor.

use super::Tuning;

/// A table that keeps ahead of the queue earns up to this many times its first budget.
const MOST_GRANTS: usize = 32;
/// It earns this many in the number of steps that the queue was watched for.
const GRANTS_PER_WATCH: usize = 4;

/// What a queue has done over some steps.
#[derive(Clone, Copy, Default)]
pub(super) struct QueueCost {
    steps: usize,
    rescored: usize,
}

impl QueueCost {
    pub(super) fn record_step(&mut self, rescored: usize) {
        self.steps += 1;
        self.rescored += rescored;
    }

    /// Once enough work has been done to pay for a table of `size` nodes, starts counting afresh,
    /// and gives a budget if that work came quickly.
    pub(super) fn review(&mut self, size: usize, tuning: &Tuning) -> Option<Budget> {
        if self.rescored < tuning.review_rescores_per_node * size {
            return None;
        }
        let Self { steps, rescored } = std::mem::take(self);
        let grant = rescored * tuning.table_cells_per_rescore;
        (rescored > tuning.table_rescores_per_step * steps).then_some(Budget { grant, watched: steps, served: 0 })
    }
}

/// How many cells a table may add up.
pub(super) struct Budget {
    grant: usize,
    watched: usize,
    served: usize,
}

impl Budget {
    /// Whether a table that has spent this much may serve one more step.
    pub(super) fn allows_step(&mut self, spent: usize) -> bool {
        self.served += 1;
        spent / (1 + GRANTS_PER_WATCH * self.served / self.watched).min(MOST_GRANTS) < self.grant
    }
}
