//! What a graph is apart from how its nodes are numbered: its fingerprint and its seeded order.

use rayon::prelude::*;

use super::{Csr, Graph, NodeId};
use crate::base::random::{mix, salt};

impl Graph {
    /// A hash of the labels and undirected edges. It does not depend on the order of the nodes or
    /// on the file format, and is the same in every release: histories store it.
    pub fn fingerprint(&self) -> u64 {
        *self.fingerprint.get_or_init(|| fingerprint(&self.labels.hashes(), &self.adjacency))
    }

    /// Like the [fingerprint](Self::fingerprint), but of the arcs. None if directions were not kept.
    pub(crate) fn arcs_fingerprint(&self) -> Option<u64> {
        self.arcs.as_ref().map(|arcs| fingerprint(&self.labels.hashes(), arcs))
    }

    /// The nodes in a random order that depends only on the seed and the labels. Everything random
    /// starts here, so neither the order of a file's lines nor that of the labels can leak age.
    pub(crate) fn seeded_order(&self, seed: u64) -> Vec<NodeId> {
        let salt = salt(seed, "node order");
        let hashes = self.labels.hashes().into_par_iter().enumerate();
        let mut keyed: Vec<(u64, NodeId)> = hashes.map(|(node, hash)| (mix(hash ^ salt), node as NodeId)).collect();
        keyed.par_sort_unstable_by(|x, y| {
            x.0.cmp(&y.0).then_with(|| self.labels.bytes(x.1).cmp(self.labels.bytes(y.1)))
        });
        keyed.into_iter().map(|(_, node)| node).collect()
    }
}

fn fingerprint(hashes: &[u64], adjacency: &Csr) -> u64 {
    let of_node = |node: usize| {
        let neighbours = adjacency.row(node as NodeId).iter().map(|&other| hashes[other as usize]);
        mix(mix(hashes[node]).wrapping_add(neighbours.fold(0, u64::wrapping_add)))
    };
    (0..hashes.len()).into_par_iter().map(of_node).reduce(|| 0, u64::wrapping_add)
}

/// Where each node stands in `order`, which lists every node once.
pub(crate) fn positions(order: &[NodeId]) -> Vec<u32> {
    let mut positions = vec![0; order.len()];
    for (position, &node) in order.iter().enumerate() {
        positions[node as usize] = position as u32;
    }
    positions
}
