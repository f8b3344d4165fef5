//! What an excavation asks of a model.

use std::collections::BTreeSet;

use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::NodeId;
use crate::graph::overlay::{Overlay, Removal};

/// A step that could be taken next.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Candidate {
    /// The node that it would remove.
    pub node: NodeId,
    /// The node that this one was copied from. None under PA.
    pub anchor: Option<NodeId>,
    /// The natural logarithm of the step's probability, as a history gives it.
    pub log_likelihood: f64,
}

/// One model's cached scores and tie rule. At least two nodes remain whenever it is asked for a step.
pub(super) trait Ranking: Send {
    /// The `count` likeliest steps, best first, where `count` is at least 1.
    fn best(&mut self, now: &Overlay, count: usize, control: &Control) -> Result<Vec<Candidate>>;

    /// Scores a step between distinct nodes that remain, unless the model has no such step.
    fn score(&mut self, now: &Overlay, node: NodeId, anchor: Option<NodeId>) -> Result<Candidate>;

    /// Follows a removal that `now` has just made.
    fn removed(&mut self, now: &Overlay, removal: &Removal);

    /// Follows `now` in taking back the latest removal.
    fn restored(&mut self, now: &Overlay, removal: &Removal);
}

/// A hash table's hasher, for the priority queues. No result depends on it.
pub(super) type Hasher = foldhash::fast::RandomState;

/// The least few of the items that it is offered.
pub(super) struct Shortlist<T> {
    items: BTreeSet<T>,
    room: usize,
}

impl<T: Ord> Shortlist<T> {
    pub(super) fn new(room: usize) -> Self {
        Self { items: BTreeSet::new(), room }
    }

    /// The item that a newcomer must beat, once there is no more room.
    pub(super) fn to_beat(&self) -> Option<&T> {
        self.items.last().filter(|_| self.items.len() == self.room)
    }

    pub(super) fn offer(&mut self, item: T) {
        if self.to_beat().is_none_or(|last| item < *last) && self.items.insert(item) && self.items.len() > self.room {
            self.items.pop_last();
        }
    }

    /// Least first.
    pub(super) fn into_sorted(self) -> impl Iterator<Item = T> {
        self.items.into_iter()
    }
}
