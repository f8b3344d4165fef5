//! What the page needs to draw any listed node or group among its neighbours.

use std::cmp::Reverse;

use serde_json::{Value, json};

use super::Findings;
use super::markup::embedded;
use super::nodes::shortened;
use crate::graph::Graph;

/// Nodes go by their row in the table of nodes, as they do in `listed`, the network of those rows.
/// The result takes about `room` bytes at most, of which the groups get up to half.
pub(super) fn data(findings: &Findings, listed: &Graph, room: usize) -> Value {
    let (groups, group_count) = groups(findings, listed.node_count(), room / 2);
    let (edges, is_cut) = edges(listed, room.saturating_sub(embedded(&groups).len()));
    json!({ "groups": groups, "groupCount": group_count, "edges": edges, "isCut": is_cut })
}

/// The name and the listed members of each group that there is room for, largest first, and how many there are in all.
fn groups(findings: &Findings, listed: usize, mut room: usize) -> (Value, usize) {
    let Some((memberships, names)) = &findings.groups else { return (json!([]), 0) };
    let mut groups: Vec<(&str, Vec<usize>)> = names.iter().map(|&name| (name, Vec::new())).collect();
    for (row, step) in findings.shown.history.steps()[..listed].iter().enumerate() {
        memberships.of(step.node).iter().for_each(|&group| groups[group as usize].1.push(row));
    }
    groups.retain(|(_, members)| !members.is_empty());
    groups.sort_unstable_by_key(|(name, members)| (Reverse(members.len()), *name));
    let has_room = |group: &Value| room.checked_sub(embedded(group).len() + 1).map(|left| room = left).is_some();
    let rows = groups.iter().map(|(name, members)| json!([shortened(name), members]));
    (rows.filter(has_room).collect(), names.len())
}

/// The edges as text, and whether some were left out to fit it into `room`.
fn edges(graph: &Graph, room: usize) -> (String, bool) {
    let mut most = graph.nodes().map(|node| graph.degree(node)).max().unwrap_or(0);
    let mut is_cut = false;
    loop {
        match encoded(graph, most, room) {
            Some(text) => return (text, is_cut),
            None if most == 0 => return (String::new(), true),
            // Few nodes have more than a thousand older neighbours, so cutting above that saves little.
            None => (most, is_cut) = (most.min(1024) * 2 / 3, true),
        }
    }
}

/// For each node, the gaps between it and up to `most` of its older neighbours, newest first, and then a space.
///
/// A gap is written in base 32, lowest digit first, with other characters for its last digit than for the
/// rest. That takes under half the room of a JSON array. `page/graph.js` reads it.
fn encoded(graph: &Graph, most: usize, room: usize) -> Option<String> {
    const LAST: &[u8; 32] = b"0123456789ABCDEFGHIJKLMNOPQRSTUV";
    const INNER: &[u8; 32] = b"abcdefghijklmnopqrstuvwxyzWXYZ+-";
    let mut text = String::new();
    for node in graph.nodes() {
        let neighbours = graph.neighbours(node);
        let mut previous = node;
        for &other in neighbours[..neighbours.partition_point(|&other| other < node)].iter().rev().take(most) {
            let mut gap = (previous - other) as usize;
            while gap >= 32 {
                text.push(INNER[gap % 32].into());
                gap /= 32;
            }
            text.push(LAST[gap].into());
            previous = other;
        }
        text.push(' ');
        if text.len() > room {
            return None;
        }
    }
    Some(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edges_that_do_not_fit_are_cut_to_each_nodes_newest_older_neighbours() {
        let triangle = Graph::from_edges(3, [(0, 1), (0, 2), (1, 2)]).unwrap();
        assert_eq!(edges(&triangle, 6), (" 1 11 ".into(), false));
        assert_eq!(edges(&triangle, 5), (" 1 1 ".into(), true));
        assert_eq!(edges(&triangle, 2), (String::new(), true));
        let far = Graph::from_edges(67, [(0, 66)]).unwrap();
        assert_eq!(edges(&far, 100).0.trim(), "c2");
    }
}
