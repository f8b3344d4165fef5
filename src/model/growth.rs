//! What the models share when they run forwards.

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::graph::NodeId;

/// A graph as a model grew it. Node `i` arrived `i`-th, from 0.
#[derive(Default)]
pub(crate) struct Growth {
    /// Under the directed forest fire, each runs from the newer node to the older.
    pub(crate) edges: Vec<(NodeId, NodeId)>,
    pub(crate) anchors: Vec<Option<NodeId>>,
    pub(crate) log_likelihoods: Vec<Option<f64>>,
}

pub(super) fn check_probability(name: &'static str, value: f64) -> Result<()> {
    if value > 0.0 && value < 1.0 {
        return Ok(());
    }
    Err(Error::parameter(name, format!("must lie strictly between 0 and 1, not {value}")))
}

/// Reports progress now and then, and stops a growth that would fill memory: some parameters give
/// a number of edges that is nearly the square of the number of nodes.
pub(super) fn watch_growth(control: &Control, node: usize, nodes: usize, edges: usize) -> Result<()> {
    const MOST_EDGES: usize = 500_000_000;
    if edges > MOST_EDGES {
        return Err(Error::Data(format!("the graph passed {MOST_EDGES} edges at {node} of {nodes} nodes")));
    }
    if node.is_multiple_of(1024) { control.report("growing", node, nodes) } else { Ok(()) }
}
