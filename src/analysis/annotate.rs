//! Checks a history against what else is known about its nodes (section 4.5 of the paper).

use std::fmt;

use super::chronology::nothing_matched;
use super::memberships::{Memberships, Sharing};
use super::significance::{Tails, check_permutations, trend};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::phrases::{agreeing, counted};
use crate::graph::{Graph, NodeGroups, NodeId};
use crate::history::History;

/// How to test coreness against age.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct AnnotateOptions {
    /// The number of shuffles. By default 9,999, and fewer above 20,000 nodes.
    pub permutations: Option<u32>,
    /// Decides the shuffles.
    pub seed: u64,
    /// Cancellation and threads.
    pub control: Control,
}

/// A history against groups of nodes.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct GroupCheck {
    /// How often pairs share a group.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub sharing: Sharing,
    /// Whether older nodes are more central to their group.
    pub coreness: Coreness,
}

/// Coreness against age.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Coreness {
    /// Pearson's correlation of coreness with age: positive if older nodes are more central. `None`
    /// if either is the same for every node.
    pub correlation: Option<f64>,
    /// The share of shuffles with a correlation at least as far from 0, the data counted as one.
    pub p_value: Option<f64>,
    /// The number of shuffles.
    pub permutations: u32,
    /// Each node that is in exactly one group and has an annotated neighbour, oldest first.
    pub nodes: Vec<NodeCoreness>,
}

/// How central one node is to its only group.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct NodeCoreness {
    /// The node's label.
    pub node: String,
    /// The group's name.
    pub group: String,
    /// The node's arrival.
    pub arrival: u32,
    /// The share of its annotated neighbours that are in the same group.
    pub coreness: f64,
}

/// A history against known pairs of nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct PairCheck {
    /// The distinct known pairs that have both nodes in the graph.
    pub known_pairs: usize,
    /// How often pairs are known ones. A node is annotated if it is in one of `known_pairs`.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub sharing: Sharing,
}

impl fmt::Display for GroupCheck {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { sharing, coreness: Coreness { correlation, p_value, permutations, nodes } } = self;
        writeln!(formatter, "{} in a group. Pairs of them that share one:", nodes_are(sharing.annotated_nodes))?;
        write_shares(sharing, formatter)?;
        write!(formatter, "Coreness against age, over {}: ", counted(nodes.len(), "node"))?;
        match correlation.zip(*p_value) {
            Some((r, p)) => writeln!(formatter, "r = {r:.3}, p = {p:.4} ({})", counted(*permutations, "permutation")),
            None => writeln!(formatter, "undefined, as it does not vary"),
        }
    }
}

impl fmt::Display for PairCheck {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (nodes, pairs) = (nodes_are(self.sharing.annotated_nodes), counted(self.known_pairs, "known pair"));
        writeln!(formatter, "{nodes} in {pairs}. Pairs of them that are known:")?;
        write_shares(&self.sharing, formatter)
    }
}

fn nodes_are(count: usize) -> String {
    format!("{} {}", counted(count, "node"), agreeing(count, "is", "are"))
}

fn write_shares(sharing: &Sharing, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
    let rows = [
        ("present-day node/anchor pairs", sharing.present_day_pairs),
        ("all node/anchor pairs", sharing.all_pairs),
        ("edges", sharing.edges),
    ];
    rows.iter().try_for_each(|(name, pairs)| {
        let share = pairs.share.map_or("-".into(), |share| format!("{:.1}%", 100.0 * share));
        writeln!(formatter, "  {name:<30}{share:>7}  ({} of {})", pairs.shared, pairs.testable)
    })
}

/// Tests whether nodes and their anchors share a group, and whether older nodes are more central to theirs.
///
/// Time is linear in the size of the graph, times the groups per node, and O(n) for each shuffle.
///
/// ```
/// use ungrow::analysis::AnnotateOptions;
/// use ungrow::graph::NodeGroups;
/// use ungrow::{Graph, ReverseOptions};
///
/// let graph = Graph::from_labelled_edges([("a", "b"), ("a", "c"), ("b", "c"), ("c", "d"), ("d", "e")])?;
/// let history = ungrow::reverse(&graph, &ReverseOptions::default())?;
/// let members = [("a", "x"), ("b", "x"), ("c", "y")].map(|(node, group)| (node.into(), group.into()));
///
/// let check = ungrow::analysis::check_groups(&graph, &history, &NodeGroups::new(members.into()), &AnnotateOptions::default())?;
/// assert_eq!(check.sharing.present_day_pairs.share, Some(1.0));
/// assert_eq!(check.sharing.edges.share, Some(1.0 / 3.0));
/// # Ok::<(), ungrow::Error>(())
/// ```
///
/// # Errors
///
/// If no node of the graph is in a group, the history belongs to another graph, `permutations` is 0, or the
/// call is cancelled.
pub fn check_groups(
    graph: &Graph,
    history: &History,
    groups: &NodeGroups,
    options: &AnnotateOptions,
) -> Result<GroupCheck> {
    check_permutations(options.permutations)?;
    options.control.check()?;
    options.control.install(|| {
        let history = history.aligned_to(graph)?;
        let (memberships, names) = Memberships::of_groups(graph, groups)?;
        let nodes = coreness(graph, &history, &memberships, &names);
        let points = nodes.iter().map(|node| (-f64::from(node.arrival), node.coreness)).collect();
        let trend = trend(points, Tails::Both, options.permutations, options.seed, &options.control)?;
        let coreness = Coreness {
            correlation: trend.as_ref().map(|trend| trend.correlation),
            p_value: trend.as_ref().map(|trend| trend.p_value),
            permutations: trend.map_or(0, |trend| trend.permutations),
            nodes,
        };
        Ok(GroupCheck { sharing: memberships.sharing(graph, &history), coreness })
    })
}

/// Tests whether nodes and their anchors are known pairs, such as paralogs. Time is as for
/// [`check_groups`], without the shuffles.
///
/// ```
/// use ungrow::{Graph, ReverseOptions};
///
/// let graph = Graph::from_labelled_edges([("a", "b"), ("a", "c"), ("b", "c"), ("c", "d"), ("d", "e")])?;
/// let history = ungrow::reverse(&graph, &ReverseOptions::default())?;
/// let check = ungrow::analysis::check_pairs(&graph, &history, &[("b", "a"), ("c", "e")])?;
/// assert_eq!((check.known_pairs, check.sharing.present_day_pairs.shared), (2, 1));
/// # Ok::<(), ungrow::Error>(())
/// ```
///
/// # Errors
///
/// If no pair has both nodes in the graph, or the history belongs to another graph.
pub fn check_pairs<S: AsRef<str>>(graph: &Graph, history: &History, pairs: &[(S, S)]) -> Result<PairCheck> {
    let history = history.aligned_to(graph)?;
    let index = graph.labels.index();
    let find = |label: &S| index.get(label.as_ref()).copied();
    let found = pairs.iter().filter_map(|(u, v)| find(u).zip(find(v))).filter(|(u, v)| u != v);
    let mut known: Vec<(NodeId, NodeId)> = found.map(|(u, v)| (u.min(v), u.max(v))).collect();
    known.sort_unstable();
    known.dedup();
    if known.is_empty() {
        let examples = [graph.labels.iter().next(), pairs.first().map(|pair| pair.0.as_ref())];
        return Err(nothing_matched("pair", ["the graph", "the known pairs"], examples));
    }
    // Each pair is a group of two.
    let memberships = Memberships::new(graph, known.iter().zip(0..).flat_map(|(&(u, v), pair)| [(u, pair), (v, pair)]));
    Ok(PairCheck { known_pairs: known.len(), sharing: memberships.sharing(graph, &history) })
}

fn coreness(graph: &Graph, history: &History, memberships: &Memberships, names: &[&str]) -> Vec<NodeCoreness> {
    let nodes = history.steps().iter().filter_map(|step| {
        let &[group] = memberships.of(step.node) else { return None };
        let coreness = memberships.share(graph.neighbours(step.node).iter().map(|&other| (step.node, other))).share?;
        let (node, group) = (graph.label(step.node).into(), names[group as usize].into());
        Some(NodeCoreness { node, group, arrival: step.arrival, coreness })
    });
    nodes.collect()
}
