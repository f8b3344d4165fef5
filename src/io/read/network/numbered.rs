//! What the formats share whose header declares nodes numbered from 1.

use crate::base::error::Result;
use crate::graph::{Labels, MAX_NODES, NodeId};
use crate::io::read::limits::MOST_UNLISTED_NODES;
use crate::io::read::phrases::shown;
use crate::io::read::room::ensure_room;

/// A count in a header. Nothing is allocated for it until the file bears it out.
pub(crate) fn count(word: Option<&str>, what: &str) -> Result<usize, String> {
    let word = word.ok_or_else(|| format!("the number of {what} is missing"))?;
    word.parse().map_err(|_| format!("{} is not a possible number of {what}", shown(word)))
}

pub(crate) fn node_count(word: Option<&str>) -> Result<usize, String> {
    match count(word, "nodes")? {
        count @ 0..=MAX_NODES => Ok(count),
        count => Err(format!("{count} nodes are declared, and the limit is {MAX_NODES}")),
    }
}

/// The node with this number, of `count`.
pub(crate) fn node(word: &str, count: usize) -> Result<NodeId, String> {
    match word.parse::<usize>() {
        Ok(number) if (1..=count).contains(&number) => Ok(number as NodeId - 1),
        _ => Err(format!("{} is not a node: the header declares 1 to {count}", shown(word))),
    }
}

/// Refuses a header that declares far more nodes than the file mentions, or than there is room for.
pub(crate) fn check_unlisted(declared: usize, mentions: usize) -> Result<(), String> {
    if declared > MAX_NODES || declared.saturating_sub(mentions) > MOST_UNLISTED_NODES {
        return Err(format!(
            "{declared} nodes are declared; the limit is {MOST_UNLISTED_NODES} more than the file mentions"
        ));
    }
    // What it takes to name a node and to work on it, though it takes no room in the file.
    const BYTES_A_NODE: usize = 256;
    ensure_room(declared.saturating_sub(mentions).saturating_mul(BYTES_A_NODE))
        .map_err(|_| format!("{declared} nodes are declared, which do not fit in the memory that is available"))
}

pub(crate) fn labels(count: usize) -> Labels {
    Labels::new((1..=count).map(|number| number.to_string()))
}
