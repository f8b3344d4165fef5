//! Node labels, packed end to end.

use hashbrown::HashMap;
use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::NodeId;
use super::storage::Shared;

/// The label of each node. Labels are distinct and never empty.
#[derive(Clone)]
pub(crate) struct Labels {
    /// Label `i` is `text[offsets[i]..offsets[i + 1]]`, which is UTF-8.
    pub(crate) offsets: Shared<u64>,
    pub(crate) text: Shared<u8>,
}

impl Labels {
    pub(crate) fn new<S: AsRef<str>>(labels: impl IntoIterator<Item = S>) -> Self {
        let mut offsets = vec![0];
        let mut text = Vec::new();
        for label in labels {
            text.extend_from_slice(label.as_ref().as_bytes());
            offsets.push(text.len() as u64);
        }
        Self { offsets: Shared::new(offsets), text: Shared::new(text) }
    }

    /// Labels each node with its own id.
    pub(crate) fn numbered(count: usize) -> Self {
        Self::new((0..count).map(|node| node.to_string()))
    }

    pub(crate) fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline]
    pub(crate) fn bytes(&self, node: NodeId) -> &[u8] {
        let node = node as usize;
        &self.text[self.offsets[node] as usize..self.offsets[node + 1] as usize]
    }

    pub(crate) fn get(&self, node: NodeId) -> &str {
        std::str::from_utf8(self.bytes(node)).expect("labels are checked when they are built")
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.len() as NodeId).map(|node| self.get(node))
    }

    /// Finds nodes by label.
    pub(crate) fn index(&self) -> HashMap<&str, NodeId> {
        self.iter().zip(0..).collect()
    }

    /// A node whose label another has too, for checking labels from outside.
    pub(crate) fn repeated(&self) -> Option<NodeId> {
        let mut keyed: Vec<(u64, NodeId)> = self.hashes().into_iter().zip(0..).collect();
        let order =
            |x: &(u64, NodeId), y: &(u64, NodeId)| x.0.cmp(&y.0).then_with(|| self.bytes(x.1).cmp(self.bytes(y.1)));
        keyed.par_sort_unstable_by(order);
        keyed.windows(2).find(|pair| order(&pair[0], &pair[1]).is_eq()).map(|pair| pair[0].1)
    }

    /// A hash of each label that is the same on every machine and in every release.
    pub(crate) fn hashes(&self) -> Vec<u64> {
        (0..self.len() as NodeId).into_par_iter().map(|node| xxh3_64(self.bytes(node))).collect()
    }
}
