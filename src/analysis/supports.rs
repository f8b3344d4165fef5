//! The duplications of a refined history, with how sure each is.

use crate::base::error::{Error, Result};
use crate::graph::NodeId;
use crate::history::History;

/// One step of a refined history.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Support {
    /// The node that arrived, by its id in the history.
    pub node: NodeId,
    /// The node that it copied from.
    pub anchor: NodeId,
    /// The present-day nodes that descend from the two, they included.
    pub size: u32,
    /// The probability that just those nodes are a subtree of the true history.
    pub support: f64,
}

/// Each duplication of a history that [`refine`](crate::refine) made, oldest first, in linear time.
///
/// # Errors
///
/// If the history has no supports.
pub fn supports(history: &History) -> Result<Vec<Support>> {
    let mut sizes = vec![1; history.node_count()];
    let mut supports = Vec::new();
    for step in history.steps().iter().skip(1).rev() {
        let Some((anchor, support)) = step.anchor.zip(history.support(step)) else {
            return Err(Error::Data("the history has no supports; only a refined one has".into()));
        };
        sizes[anchor as usize] += sizes[step.node as usize];
        supports.push(Support { node: step.node, anchor, size: sizes[anchor as usize], support });
    }
    supports.reverse();
    Ok(supports)
}
