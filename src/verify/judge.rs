//! What the verifier asks of each model.

use crate::graph::Graph;
use crate::history::{Replay, Step};

/// Judges single steps for one model.
pub(super) trait Judge: Send {
    /// Why `step` is not a most likely step from the state `now` of `graph`, if it is not.
    fn objection(&mut self, graph: &Graph, now: &Replay, step: &Step) -> Option<String>;
}
