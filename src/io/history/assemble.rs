//! Builds a history from untrusted rows. Every reader goes through here, so each upholds the
//! invariants of [`History`].

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::graph::{Labels, MAX_NODES, NodeId};
use crate::history::{History, Provenance, Step};
use crate::model::{ModelChoice, ModelKind};

/// Takes rows oldest first, and numbers the nodes in that order.
pub(super) struct Assembler {
    provenance: Provenance,
    steps: Vec<Step>,
    supports: Vec<f64>,
    text: String,
    /// Each node's label as a range of `text`, with its id.
    ids: HashTable<(usize, usize, NodeId)>,
    offsets: Vec<usize>,
    hasher: RandomState,
}

impl Assembler {
    pub(super) fn new(provenance: Provenance) -> Self {
        let (steps, supports, text, ids, hasher) = Default::default();
        Self { provenance, steps, supports, text, ids, offsets: vec![0], hasher }
    }

    pub(super) fn push(
        &mut self,
        arrival: u32,
        label: &str,
        anchor: Option<&str>,
        log_likelihood: Option<f64>,
    ) -> Result<(), String> {
        self.check_arrival(arrival)?;
        if label.is_empty() {
            return Err("the node's label is empty".into());
        }
        if self.find(label).is_some() {
            return Err(format!("node {label:?} is listed twice"));
        }
        if let Some(value) = log_likelihood.filter(|value| value.is_nan() || *value == f64::INFINITY) {
            return Err(format!("{value} is not a log-likelihood"));
        }
        let anchor = self.find_anchor(arrival, label, anchor)?;
        let node = self.steps.len() as NodeId;
        let start = self.text.len();
        self.text.push_str(label);
        self.offsets.push(self.text.len());
        let rehash = |&(start, end, _): &_| self.hasher.hash_one(&self.text[start..end]);
        self.ids.insert_unique(self.hasher.hash_one(label), (start, self.text.len(), node), rehash);
        self.steps.push(Step { arrival, node, anchor, log_likelihood });
        Ok(())
    }

    /// Takes what the row just pushed says of its support. Every duplication has one, or none has.
    pub(super) fn push_support(&mut self, support: Option<f64>) -> Result<(), String> {
        let (rows, step) = (self.steps.len(), self.steps.last().expect("a row was pushed"));
        let label = &self.text[self.offsets[rows - 1]..];
        match support {
            None if self.supports.is_empty() => Ok(()),
            None => Err(format!("node {label:?} has no support, though older ones have")),
            Some(support) if !(0.0..=1.0).contains(&support) => {
                Err(format!("the support must be from 0 to 1, not {support}"))
            }
            Some(_) if step.anchor.is_none() => Err(format!("node {label:?} has a support, but no anchor")),
            Some(_) if self.supports.len() + 2 != rows => {
                Err(format!("node {label:?} has a support, though older ones have none"))
            }
            Some(support) => {
                self.supports.push(support.abs());
                Ok(())
            }
        }
    }

    pub(super) fn has(&self, label: &str) -> bool {
        self.find(label).is_some()
    }

    fn find(&self, label: &str) -> Option<NodeId> {
        let found = self.ids.find(self.hasher.hash_one(label), |&(start, end, _)| &self.text[start..end] == label);
        found.map(|&(.., node)| node)
    }

    fn check_arrival(&self, arrival: u32) -> Result<(), String> {
        let expected = self.steps.len() + 1;
        if expected > MAX_NODES {
            return Err(format!("the history has more than {MAX_NODES} nodes"));
        }
        let may_be_unplaced = self.steps.last().is_none_or(|step| step.arrival == 0);
        if arrival as usize == expected || (arrival == 0 && may_be_unplaced) {
            return Ok(());
        }
        Err(format!("expected arrival {expected}, found {arrival}: rows must be oldest first, with none left out"))
    }

    fn find_anchor(&self, arrival: u32, label: &str, anchor: Option<&str>) -> Result<Option<NodeId>, String> {
        match (anchor, self.provenance.model.map(|model| model.kind())) {
            (None, Some(kind)) if kind.merges() && arrival > 1 => {
                Err(format!("node {label:?} has no anchor, as {kind} needs"))
            }
            (None, _) => Ok(None),
            (Some(_), Some(kind)) if !kind.has_anchors() => {
                Err(format!("node {label:?} has an anchor, but the model is {kind}"))
            }
            (Some(_), _) if arrival == 0 => Err(format!("node {label:?} has an anchor, but its arrival is 0")),
            (Some(anchor), _) => match self.find(anchor) {
                None => Err(format!("the anchor of node {label:?}, {anchor:?}, is not an older node")),
                found => Ok(found),
            },
        }
    }

    pub(super) fn finish(self) -> Result<History, String> {
        if self.steps.is_empty() {
            return Err("the history has no nodes".into());
        }
        let labels = Labels::new(self.offsets.windows(2).map(|ends| &self.text[ends[0]..ends[1]]));
        Ok(History { supports: self.supports, ..History::new(labels, self.steps, self.provenance) })
    }
}

/// Gives a history that records no model and has no anchors the model under which steps have none,
/// so long as there is only one.
pub(super) fn infer_model(history: History) -> History {
    let steps = &history.steps()[history.stopped_at()..];
    if history.model().is_some() || steps.is_empty() || steps.iter().any(|step| step.anchor.is_some()) {
        return history;
    }
    let anchorless = ModelKind::ALL.iter().filter(|kind| !kind.has_anchors());
    match anchorless.filter_map(|&kind| ModelChoice::default().resolve(kind).ok()).collect::<Vec<_>>()[..] {
        [only] => history.with_model(only),
        _ => history,
    }
}
