//! What the loop of a reversal asks of an engine.

use crate::base::error::Result;
use crate::history::Step;

/// An engine for one model.
pub(crate) trait Stepper: Send {
    /// Removes the newest node of the `remaining` nodes, of which there are at least two.
    fn step(&mut self, remaining: usize) -> Result<Step>;

    /// The share of the run's expected time that has passed, if the engine can tell better than a count of steps.
    fn work_done(&self) -> Option<f64> {
        None
    }
}
