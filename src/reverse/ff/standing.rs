//! What the engine knows about each node between steps.
//!
//! A *hub* is a node with so many neighbours that losing one need not change its band.

use crate::graph::NodeId;
use crate::model::ff::Score;
use crate::model::ff::ties::Turn;

/// What a node is queued at. Losing a neighbour ends any standing but `Split` and `Approaching`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Standing {
    /// A bound from its own degrees.
    Unrated,
    /// Its exact score, which holds until its one neighbour runs out of fuel.
    Leaf,
    /// A score of likelihood zero, which holds while these two neighbours in different pieces remain.
    Split(NodeId, NodeId),
    /// A bound that holds until the degree of a neighbour leaves its wide band.
    Distant,
    /// A bound for a large neighbourhood, raised by `gain` rounding steps for each neighbour lost. It holds
    /// until the degree of a neighbour leaves its band, `wide` or not, after removal number `grace_ends`:
    /// a removal lowers no degree by more than one, and the bound allows for that.
    Approaching { gain: u64, grace_ends: u32, wide: bool },
    /// This ceiling; or its score, raised towards the ceiling whenever a hub beside it loses a
    /// neighbour. Both lapse when the degree of a neighbour leaves its band.
    Rated(Score),
    /// Nothing: it is behind the first of its lookalikes.
    Lookalike,
    /// Nothing: it is behind a neighbour that has the same other neighbours.
    Twin,
}

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) turn: Turn,
    pub(super) standing: Standing,
    /// Its best anchor, while nothing that its rating rests on has changed. It is then queued at its score.
    pub(super) anchor: Option<NodeId>,
    /// How often it has been rated, which tells its current [`Watcher`]s from older ones.
    /// It may wrap: an old watcher that is taken for a current one only raises the entry further.
    pub(super) ratings: u16,
    /// Whether it is in a class of lookalikes.
    pub(super) classed: bool,
}

/// A rated node, in the list of a hub beside it.
#[derive(Clone, Copy)]
pub(super) struct Watcher {
    pub(super) node: NodeId,
    pub(super) ratings: u16,
    /// No fewer than the node's neighbours that the hub can light in one pass. The greatest value, for
    /// a score that is not a sum over fires, has any loss raise the entry to its ceiling.
    pub(super) inside: u32,
}
