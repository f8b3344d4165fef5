//! From what a file lists to the graph that was asked for.

use hashbrown::HashSet;

use super::links::{Links, Pair};
use crate::base::error::{Error, Result};
use crate::base::message::{Hint, Message, message};
use crate::base::phrases::counted;
use crate::graph::{Graph, Labels, MAX_NODES, NodeId};
use crate::io::read::options::{GraphFormat, ReadOptions};
use crate::io::read::room::{NO_ROOM, ensure_room};
use crate::io::read::summary::ReadSummary;

/// Builds the graph, and records what that dropped.
pub(crate) fn build_graph(
    labels: Labels,
    links: &Links,
    options: &ReadOptions,
    summary: &mut ReadSummary,
) -> Result<Graph> {
    let file = summary.file.clone();
    let refuse = |cause: Message| Err(Error::input(&file, None, cause));
    if let Some(least) = options.min_score {
        if links.below_min_score > 0 && links.listed() as u64 == links.below_min_score + links.lone_rows {
            let score = if links.has_weights { format!("a score of {least} or more") } else { "a score".into() };
            let cause = format!("no edge has {score}; check ");
            return refuse(message![cause, Hint::MIN_SCORE, " and ", Hint::SCORE_COLUMN]);
        }
        if links.below_min_score == 0 {
            let is_string = summary.format == Some(GraphFormat::String);
            let scale = if is_string { "; STRING's downloads score out of 1000" } else { "" };
            summary.note(message![Hint::MIN_SCORE.number(least), " dropped no edge", scale]);
        }
    }
    if options.directed && links.has_undirected && !links.has_directed {
        return refuse(message!["the file says that its edges have no direction; leave out ", Hint::DIRECTED]);
    }
    if labels.len() == 0 {
        return refuse("the file holds no nodes".into());
    }
    options.control.check()?;
    let Some(graph) = build(labels, &links.pairs, options.directed).filter(|_| !links.is_overfull) else {
        return refuse(NO_ROOM.into());
    };
    let loops = links.pairs.iter().filter(|(u, v)| u == v).count();
    summary.self_loops = (loops as u64 + links.merged_loops).saturating_sub(links.lone_rows);
    summary.duplicates = (links.pairs.len() - loops - link_count(&graph)) as u64 + links.merged_edges;
    summary.below_min_score = links.below_min_score;
    summary.directions_ignored = links.has_directed && !options.directed;
    if options.check_direction && !options.directed && !links.has_undirected {
        summary.arcs_in_order = graph.pairs_in_order(&links.pairs);
    }
    summary.weights_ignored = links.has_weights && options.min_score.is_none();
    Ok(graph)
}

/// The arcs of a graph that keeps directions, or else its edges.
pub(crate) fn link_count(graph: &Graph) -> usize {
    graph.arcs.as_ref().map_or(graph.edge_count(), |arcs| arcs.targets.len())
}

/// Nothing if there is no room.
fn build(labels: Labels, pairs: &[Pair], directed: bool) -> Option<Graph> {
    ensure_room((16 * pairs.len() + 16 * labels.len()) * (1 + usize::from(directed))).ok()?;
    Some(if directed { Graph::directed(labels, pairs) } else { Graph::undirected(labels, pairs) })
}

/// Adds the extra nodes and keeps the largest component, as asked.
pub(crate) fn adjust(mut graph: Graph, options: &ReadOptions, summary: &mut ReadSummary) -> Result<Graph> {
    let before = graph.node_count();
    let no_room = |summary: &ReadSummary| Error::input(&summary.file, None, NO_ROOM);
    if !options.extra_nodes.is_empty() {
        graph = with_nodes(&graph, &options.extra_nodes)?.ok_or_else(|| no_room(summary))?;
        summary.added_nodes = (graph.node_count() - before) as u64;
        if summary.added_nodes as usize == options.extra_nodes.len() && summary.added_nodes as usize >= before {
            summary.remarks.push("no node of the list is in the network; do the two name nodes alike?".into());
        }
    }
    if options.largest_component {
        let before = graph.node_count();
        graph = induced(&graph, &largest_component(&graph)).ok_or_else(|| no_room(summary))?;
        summary.outside_largest_component = (before - graph.node_count()) as u64;
    }

    summary.contents = format!("{}, {}", counted(graph.node_count(), "node"), counted(graph.edge_count(), "edge"));
    if let Some(arcs) = &graph.arcs {
        summary.contents += &format!(" from {}", counted(arcs.targets.len(), "arc"));
    }
    Ok(graph)
}

fn with_nodes(graph: &Graph, extra: &[String]) -> Result<Option<Graph>> {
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

fn induced(graph: &Graph, component: &[NodeId]) -> Option<Graph> {
    let mut ids = vec![None; graph.node_count()];
    for (&node, id) in component.iter().zip(0..) {
        ids[node as usize] = Some(id);
    }
    let links: Vec<_> = graph.links().filter_map(|(u, v)| ids[u as usize].zip(ids[v as usize])).collect();
    build(Labels::new(component.iter().map(|&node| graph.label(node))), &links, graph.is_directed())
}
