//! What every format's reader gives, and the steps from there to a graph.

use hashbrown::HashSet;

use super::summary::counted;
use super::{GraphFormat, ReadOptions, ReadSummary};
use crate::base::error::{Error, Result};
use crate::base::message::{Hint, Message, message};
use crate::graph::{Graph, Labels, MAX_NODES, NodeId};

/// The labels of the two sides of a two-mode network, whose numbers overlap, start with these.
pub(super) const SIDES: [&str; 2] = ["L", "R"];

pub(super) fn two_mode_note() -> Message {
    let [left, right] = SIDES;
    format!(
        "the network has two kinds of node, numbered apart; they are named {left}1, {left}2... and {right}1, {right}2..."
    ).into()
}

/// What a file says of an edge's direction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Directed,
    Undirected,
    Unstated,
}

/// The edges of a file, as it lists them.
#[derive(Default)]
pub(super) struct Links {
    /// A node that is listed alone is a pair of equal ids, and is counted in `lone_rows`.
    pub(super) pairs: Vec<(NodeId, NodeId)>,
    pub(super) lone_rows: u64,
    pub(super) below_min_score: u64,
    pub(super) has_weights: bool,
    pub(super) has_directed: bool,
    pub(super) has_undirected: bool,
    min_score: Option<f64>,
    keeps_direction: bool,
}

impl Links {
    pub(super) fn new(options: &ReadOptions) -> Self {
        Self { min_score: options.min_score, keeps_direction: options.directed, ..Self::default() }
    }

    pub(super) fn add(&mut self, (u, v): (NodeId, NodeId), direction: Direction, weight: Option<f64>) {
        self.has_weights |= weight.is_some();
        self.has_directed |= direction == Direction::Directed;
        self.has_undirected |= direction == Direction::Undirected;
        if self.min_score.is_some_and(|least| !weight.is_some_and(|weight| weight >= least)) {
            self.below_min_score += 1;
            return;
        }
        self.pairs.push((u, v));
        if self.keeps_direction && direction == Direction::Undirected && u != v {
            self.pairs.push((v, u));
        }
    }

    /// The number of edges that were offered.
    pub(super) fn listed(&self) -> usize {
        self.pairs.len() + self.below_min_score as usize
    }
}

pub(super) struct Network {
    pub(super) labels: Labels,
    pub(super) links: Links,
}

impl Network {
    pub(super) fn into_graph(self, options: &ReadOptions, summary: &mut ReadSummary) -> Result<Graph> {
        let Self { labels, links } = self;
        let refuse = |cause: Message| Err(Error::input(&summary.file, None, cause));
        if let Some(least) = options.min_score {
            if links.below_min_score > 0 && links.pairs.len() as u64 == links.lone_rows {
                let cause = if links.has_weights { format!("a score of {least} or more") } else { "a score".into() };
                return refuse(message![
                    format!("no edge has {cause}; check "),
                    Hint::MIN_SCORE,
                    " and ",
                    Hint::SCORE_COLUMN
                ]);
            }
            if links.below_min_score == 0 {
                let scale = if summary.format == Some(GraphFormat::String) {
                    "; STRING's downloads score out of 1000"
                } else {
                    ""
                };
                summary.remarks.push(message![Hint::MIN_SCORE.number(least), " dropped no edge", scale]);
            }
        }
        if options.directed && links.has_undirected && !links.has_directed {
            return refuse(message!["the file says that its edges have no direction; leave out ", Hint::DIRECTED]);
        }
        if labels.len() == 0 {
            return refuse("the file holds no nodes".into());
        }
        options.control.check()?;
        let graph = build(labels, &links.pairs, options.directed);
        let loops = links.pairs.iter().filter(|(u, v)| u == v).count();
        let kept = graph.arcs.as_ref().map_or(graph.edge_count(), |arcs| arcs.targets.len());
        summary.self_loops = loops as u64 - links.lone_rows;
        summary.duplicates = (links.pairs.len() - loops - kept) as u64;
        summary.below_min_score = links.below_min_score;
        summary.directions_ignored = links.has_directed && !options.directed;
        summary.weights_ignored = links.has_weights && options.min_score.is_none();
        Ok(graph)
    }
}

fn build(labels: Labels, pairs: &[(NodeId, NodeId)], directed: bool) -> Graph {
    if directed { Graph::directed(labels, pairs) } else { Graph::undirected(labels, pairs) }
}

/// Adds the extra nodes and keeps the largest component, as asked.
pub(super) fn adjust(mut graph: Graph, options: &ReadOptions, summary: &mut ReadSummary) -> Result<Graph> {
    let before = graph.node_count();
    if !options.extra_nodes.is_empty() {
        graph = with_nodes(&graph, &options.extra_nodes)?;
        summary.added_nodes = (graph.node_count() - before) as u64;
        if summary.added_nodes as usize == options.extra_nodes.len() && summary.added_nodes as usize >= before {
            summary.remarks.push("no node of the list is in the network; do the two name nodes alike?".into());
        }
    }
    if options.largest_component {
        let before = graph.node_count();
        graph = induced(&graph, &largest_component(&graph));
        summary.outside_largest_component = (before - graph.node_count()) as u64;
    }
    summary.word_notes(Hint::to_string);
    summary.contents =
        format!("{}, {}", counted(graph.node_count() as u64, "node"), counted(graph.edge_count() as u64, "edge"));
    if let Some(arcs) = &graph.arcs {
        summary.contents += &format!(" from {}", counted(arcs.targets.len() as u64, "arc"));
    }
    Ok(graph)
}

fn with_nodes(graph: &Graph, extra: &[String]) -> Result<Graph> {
    let mut seen: HashSet<&str> = graph.labels.iter().collect();
    let new: Vec<&str> = extra.iter().map(String::as_str).filter(|label| seen.insert(label)).collect();
    if new.contains(&"") || seen.len() > MAX_NODES {
        return Err(Error::parameter("node-list", "holds an empty label, or too many"));
    }
    let links: Vec<_> = graph.links().collect();
    Ok(build(Labels::new(graph.labels.iter().chain(new)), &links, graph.is_directed()))
}

/// Its nodes, ascending.
fn largest_component(graph: &Graph) -> Vec<NodeId> {
    let rank = |nodes: &[NodeId]| (nodes.len(), std::cmp::Reverse(nodes.iter().map(|&node| graph.label(node)).min()));
    let mut seen = vec![false; graph.node_count()];
    let (mut largest, mut largest_rank) = (Vec::new(), rank(&[]));
    for start in graph.nodes() {
        if std::mem::replace(&mut seen[start as usize], true) {
            continue;
        }
        let (mut component, mut visited) = (vec![start], 0);
        while let Some(&node) = component.get(visited) {
            let neighbours = graph.neighbours(node).iter();
            component.extend(neighbours.filter(|&&other| !std::mem::replace(&mut seen[other as usize], true)));
            visited += 1;
        }
        let component_rank = rank(&component);
        if component_rank > largest_rank {
            (largest, largest_rank) = (component, component_rank);
        }
    }
    largest.sort_unstable();
    largest
}

fn induced(graph: &Graph, component: &[NodeId]) -> Graph {
    let mut ids = vec![None; graph.node_count()];
    for (&node, id) in component.iter().zip(0..) {
        ids[node as usize] = Some(id);
    }
    let links: Vec<_> = graph.links().filter_map(|(u, v)| ids[u as usize].zip(ids[v as usize])).collect();
    build(Labels::new(component.iter().map(|&node| graph.label(node))), &links, graph.is_directed())
}
