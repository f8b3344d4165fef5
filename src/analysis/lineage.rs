//! Each node's place in the anchor tree (section 4.5 of the paper).

use crate::base::error::{Error, Result};
use crate::graph::NodeId;
use crate::history::History;

/// One node's place in the anchor tree.
///
/// Under DMC a coin decides which of two duplicates is called the anchor. `depth` does not depend on
/// that coin; the other numbers do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Lineage {
    /// The node, by its id in the history.
    pub node: NodeId,
    /// Its arrival.
    pub arrival: u32,
    /// The node that it copied from.
    pub anchor: Option<NodeId>,
    /// The duplications between the root and the node as it is today, in which it or an ancestor
    /// was either the anchor or the copy: its depth as a leaf of the binary tree.
    pub depth: u32,
    /// The nodes that copied from it.
    pub anchored: u32,
    /// Those nodes, the nodes that copied from them, and so on.
    pub descendants: u32,
}

/// Each node's lineage, oldest first, in linear time.
///
/// ```
/// let steps = "#ANCHOR\tNODE_REMOVED\nb\tc\na\tb\na\ta\n";
/// let history = ungrow::io::read_history_from(steps.as_bytes(), "example")?;
/// let depths: Vec<u32> = ungrow::analysis::lineages(&history)?.iter().map(|lineage| lineage.depth).collect();
/// assert_eq!(depths, [1, 2, 2]);
/// # Ok::<(), ungrow::Error>(())
/// ```
///
/// # Errors
///
/// If the history has no anchors.
pub fn lineages(history: &History) -> Result<Vec<Lineage>> {
    require_tree(history)?;
    let mut depths = vec![0; history.node_count()];
    for step in history.steps() {
        if let Some(anchor) = step.anchor {
            depths[anchor as usize] += 1;
            depths[step.node as usize] = depths[anchor as usize];
        }
    }
    let (mut anchored, mut descendants) = (vec![0; depths.len()], vec![0; depths.len()]);
    for step in history.steps().iter().rev() {
        if let Some(anchor) = step.anchor {
            anchored[anchor as usize] += 1;
            descendants[anchor as usize] += descendants[step.node as usize] + 1;
        }
    }
    let lineages = history.steps().iter().map(|step| Lineage {
        node: step.node,
        arrival: step.arrival,
        anchor: step.anchor,
        depth: depths[step.node as usize],
        anchored: anchored[step.node as usize],
        descendants: descendants[step.node as usize],
    });
    Ok(lineages.collect())
}

pub(super) fn require_tree(history: &History) -> Result<()> {
    if history.has_anchors() || history.node_count() == 1 {
        return Ok(());
    }
    Err(Error::Data("the history has no anchors, so there is no tree; only the dmc and ff models give anchors".into()))
}
