//! What the loop of a reversal asks of an engine.

use crate::base::error::Result;
use crate::history::Step;

/// An engine for one model.
pub(crate) trait Stepper: Send {
    /// Removes the newest node of the `remaining` nodes, of which there are at least two.
    fn step(&mut self, remaining: usize) -> Result<Step>;
}
