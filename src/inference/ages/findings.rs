//! What one run says of each node, under any model.

use super::times::Times;
use crate::graph::{Graph, NodeId};
use crate::inference::learn::Column;

pub(super) const TRAVELLING_SEED: u64 = 0;

/// The order in which runs list and name nodes, since a worker's ids may differ from ours.
pub(super) fn travelling_order(graph: &Graph) -> Vec<NodeId> {
    graph.seeded_order(TRAVELLING_SEED)
}

/// In [`travelling_order`].
pub(super) struct Findings {
    pub(super) times: Times,
    /// The chance of having been first.
    pub(super) first: Column,
    pub(super) partners: Vec<Partner>,
}

/// A node's anchor. DMC cannot tell a copy from its anchor, so there it is the sibling: the other
/// node of its latest duplication.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Partner {
    /// In [`travelling_order`].
    pub(super) place: u32,
    pub(super) chance: f32,
}

impl Partner {
    pub(super) const NONE: Self = Self { place: 0, chance: 0.0 };
}

/// The partner whose mean chance over several opinions is the greatest, with that mean.
pub(super) fn likeliest(opinions: impl Iterator<Item = Partner>) -> Partner {
    let mut opinions: Vec<Partner> = opinions.collect();
    opinions.sort_by_key(|opinion| opinion.place);
    let pooled = opinions.chunk_by(|x, y| x.place == y.place).map(|same| Partner {
        place: same[0].place,
        chance: same.iter().map(|opinion| opinion.chance).sum::<f32>() / opinions.len() as f32,
    });
    pooled.max_by(|x, y| x.chance.total_cmp(&y.chance)).unwrap_or(Partner::NONE)
}
