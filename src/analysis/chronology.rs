//! Anything that puts nodes in order of age.

use std::fmt;

use crate::base::error::{Error, Result};
use crate::graph::{Labels, NodeId, NodeTimes, TimeUnit};
use crate::history::History;

/// Either side of a [comparison](crate::compare): a time for each of some nodes, and their anchors
/// if they came from a history. Made by `From`.
#[derive(Clone)]
pub struct Chronology {
    /// Unlike a graph's, these may repeat if a caller's [`NodeTimes`] do.
    pub(crate) labels: Labels,
    /// By node. Smaller is older.
    pub(crate) times: Vec<f64>,
    pub(crate) unit: TimeUnit,
    /// With the same node ids.
    pub(crate) history: Option<History>,
}

impl Chronology {
    pub(crate) fn new(labels: Labels, times: Vec<f64>) -> Self {
        debug_assert_eq!(labels.len(), times.len());
        Self { labels, times, unit: TimeUnit::Number, history: None }
    }

    /// The nodes that both have, as an id here and an id there.
    pub(crate) fn shared_with(&self, other: &Self) -> Result<Vec<(NodeId, NodeId)>> {
        self.checked_index()?;
        let index = other.checked_index()?;
        Ok(self.labels.iter().zip(0..).filter_map(|(label, node)| Some((node, *index.get(label)?))).collect())
    }

    fn checked_index(&self) -> Result<hashbrown::HashMap<&str, NodeId>> {
        let index = self.labels.index();
        let fault = |node: usize, fault| Error::Data(format!("node {:?} {fault}", self.labels.get(node as NodeId)));
        if index.len() < self.times.len() {
            let repeated = self.labels.iter().zip(0..).position(|(label, node)| index[label] != node);
            return Err(fault(repeated.unwrap_or_default(), "has more than one time"));
        }
        match self.times.iter().position(|time| !time.is_finite()) {
            Some(node) => Err(fault(node, "has a time that is not a finite number")),
            None => Ok(index),
        }
    }
}

impl From<&History> for Chronology {
    fn from(history: &History) -> Self {
        let times = history.arrivals().into_iter().map(f64::from).collect();
        Self { history: Some(history.clone()), ..Self::new(history.labels.clone(), times) }
    }
}

impl From<&NodeTimes> for Chronology {
    fn from(known: &NodeTimes) -> Self {
        let labels = Labels::new(known.times.iter().map(|(label, _)| label));
        Self { unit: known.unit, ..Self::new(labels, known.times.iter().map(|&(_, time)| time).collect()) }
    }
}

impl fmt::Debug for Chronology {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Chronology({} nodes)", self.times.len())
    }
}

/// The error for two files that have no `item` in common, with a label from each to show why.
pub(super) fn nothing_matched(item: &str, what: [&str; 2], examples: [Option<&str>; 2]) -> Error {
    let [first, second] = [0, 1].map(|side| match examples[side] {
        Some(label) => format!("{} (with labels such as {label:?})", what[side]),
        None => format!("{} (with no nodes)", what[side]),
    });
    Error::Data(format!("no {item} is in both {first} and {second}"))
}
