//! The groups of each node of a graph, and how often pairs of nodes share one.

use hashbrown::HashMap;

use super::chronology::nothing_matched;
use crate::base::error::Result;
use crate::graph::{Graph, NodeGroups, NodeId};
use crate::history::History;

/// How many pairs of one kind share an annotation.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Share {
    /// Pairs in which both nodes are annotated.
    pub testable: usize,
    /// Those that share an annotation.
    pub shared: usize,
    /// `shared / testable`, if any are testable.
    pub share: Option<f64>,
}

/// How often inferred pairs share an annotation, beside how often linked nodes do.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Sharing {
    /// The graph's nodes that are annotated.
    pub annotated_nodes: usize,
    /// Node/anchor pairs of present-day nodes: neither has anchored another node since. This is the
    /// paper's test, as annotations describe today's nodes and not their ancestors.
    pub present_day_pairs: Share,
    /// All node/anchor pairs.
    pub all_pairs: Share,
    /// The graph's edges: the baseline.
    pub edges: Share,
}

pub(crate) struct Memberships {
    /// By node; ascending and distinct.
    groups: Vec<Vec<u32>>,
}

impl Memberships {
    pub(super) fn new(graph: &Graph, memberships: impl IntoIterator<Item = (NodeId, u32)>) -> Self {
        let mut groups = vec![Vec::new(); graph.node_count()];
        for (node, group) in memberships {
            groups[node as usize].push(group);
        }
        for of_node in &mut groups {
            of_node.sort_unstable();
            of_node.dedup();
        }
        Self { groups }
    }

    /// Also gives the name of each group. It is an error if no member is in the graph.
    pub(crate) fn of_groups<'a>(graph: &Graph, groups: &'a NodeGroups) -> Result<(Self, Vec<&'a str>)> {
        let index = graph.labels.index();
        let (mut numbers, mut names) = (HashMap::new(), Vec::new());
        let found = groups.memberships.iter().filter_map(|(label, name)| {
            let node = *index.get(label.as_str())?;
            let number = numbers.entry(name.as_str()).or_insert_with(|| {
                names.push(name.as_str());
                names.len() as u32 - 1
            });
            Some((node, *number))
        });
        let memberships = Self::new(graph, found);
        if names.is_empty() {
            let examples = [graph.labels.iter().next(), groups.memberships.first().map(|pair| pair.0.as_str())];
            return Err(nothing_matched("node", ["the graph", "the groups"], examples));
        }
        Ok((memberships, names))
    }

    pub(crate) fn of(&self, node: NodeId) -> &[u32] {
        &self.groups[node as usize]
    }

    pub(super) fn share(&self, pairs: impl Iterator<Item = (NodeId, NodeId)>) -> Share {
        let (mut testable, mut shared) = (0, 0);
        for (u, v) in pairs {
            let mut groups = [self.of(u), self.of(v)];
            groups.sort_by_key(|groups| groups.len());
            let [fewer, more] = groups;
            testable += usize::from(!fewer.is_empty());
            shared += usize::from(fewer.iter().any(|group| more.binary_search(group).is_ok()));
        }
        Share { testable, shared, share: (testable > 0).then(|| shared as f64 / testable as f64) }
    }

    /// `history` has the ids of `graph`.
    pub(super) fn sharing(&self, graph: &Graph, history: &History) -> Sharing {
        let newest_first = || history.steps().iter().rev().filter_map(|step| Some((step.node, step.anchor?)));
        let mut has_split = vec![false; graph.node_count()];
        let present_day = newest_first().filter(|&(node, anchor)| {
            !std::mem::replace(&mut has_split[anchor as usize], true) && !has_split[node as usize]
        });
        Sharing {
            annotated_nodes: self.groups.iter().filter(|groups| !groups.is_empty()).count(),
            present_day_pairs: self.share(present_day),
            all_pairs: self.share(newest_first()),
            edges: self.share(graph.edges()),
        }
    }
}
