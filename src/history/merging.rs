//! A graph that shrinks by merges, at a cost that does not depend on the size of its hubs.
//!
//! A merge ends two *spans* and starts a third, so a span is one node between two of its merges.
//! Spans are numbered in the order they start, the graph's own nodes first. A merge therefore only
//! appends to lists, which stay in order, and spans that have ended are dropped from them in bulk.

use crate::graph::{Graph, Labels, NodeId};
use crate::model::dmc::Overlap;

pub(crate) type Span = u32;

/// The degree of a span that has ended.
const ENDED: u32 = u32::MAX;

pub(crate) struct Merging {
    /// Each node's latest span.
    spans: Vec<Span>,
    degrees: Vec<u32>,
    /// Ascending. Each holds its span's neighbours, and a few spans that have ended.
    lists: Vec<Vec<Span>>,
    shared: Vec<Span>,
}

impl Merging {
    pub(crate) fn new(graph: &Graph) -> Self {
        Self {
            spans: graph.nodes().collect(),
            degrees: graph.nodes().map(|node| graph.degree(node) as u32).collect(),
            lists: graph.nodes().map(|node| graph.neighbours(node).to_vec()).collect(),
            shared: Vec::new(),
        }
    }

    pub(crate) fn span(&self, node: NodeId) -> Span {
        self.spans[node as usize]
    }

    /// None if the span has ended.
    #[inline]
    pub(crate) fn degree(&self, span: Span) -> Option<u32> {
        Some(self.degrees[span as usize]).filter(|&degree| degree != ENDED)
    }

    /// A span's neighbours, ascending, among some that have ended.
    pub(crate) fn list(&self, span: Span) -> &[Span] {
        &self.lists[span as usize]
    }

    pub(crate) fn neighbours(&self, span: Span) -> impl Iterator<Item = Span> + '_ {
        self.list(span).iter().copied().filter(|&other| self.degree(other).is_some())
    }

    /// The spans that were neighbours of both nodes of the last merge.
    pub(crate) fn last_shared(&self) -> &[Span] {
        &self.shared
    }

    /// Merges two nodes that remain. `anchor` lives on, in a new span.
    pub(crate) fn merge(&mut self, node: NodeId, anchor: NodeId) -> Overlap {
        let (pair, merged) = ([self.span(node), self.span(anchor)], self.lists.len() as Span);
        let degree_sum = pair.map(|span| std::mem::replace(&mut self.degrees[span as usize], ENDED)).iter().sum();
        let [mut list, other] = pair.map(|span| std::mem::take(&mut self.lists[span as usize]));
        let adjacent = list.binary_search(&pair[1]).is_ok();
        list.extend(other);
        list.retain(|&span| self.degree(span).is_some());
        // The stable sort finds the two runs and merges them.
        list.sort();
        self.shared.clear();
        self.shared.extend(list.windows(2).filter(|two| two[0] == two[1]).map(|two| two[0]));
        list.dedup();

        self.shared.iter().for_each(|&span| self.degrees[span as usize] -= 1);
        self.degrees.push(list.len() as u32);
        for &span in &list {
            let (theirs, degree) = (&mut self.lists[span as usize], self.degrees[span as usize] as usize);
            theirs.push(merged);
            if theirs.len() > degree + degree / 4 + 2 {
                theirs.retain(|&span| self.degrees[span as usize] != ENDED);
            }
        }
        self.lists.push(list);
        self.spans[anchor as usize] = merged;
        Overlap::from_degrees(degree_sum, self.shared.len() as u32, adjacent)
    }

    /// The nodes that remain, ascending, and their graph, in which each is known by its place in that list.
    pub(crate) fn into_graph(self) -> (Vec<NodeId>, Graph) {
        let nodes = (0..self.spans.len() as NodeId).filter(|&node| self.degree(self.span(node)).is_some());
        let nodes: Vec<NodeId> = nodes.collect();
        let mut places = vec![0; self.lists.len()];
        nodes.iter().zip(0..).for_each(|(&node, place)| places[self.span(node) as usize] = place);
        let mut edges = Vec::new();
        for span in nodes.iter().map(|&node| self.span(node)) {
            let later = self.neighbours(span).filter(|&other| other > span);
            edges.extend(later.map(|other| (places[span as usize], places[other as usize])));
        }
        drop(self);
        let graph = Graph::undirected(Labels::numbered(nodes.len()), &edges);
        (nodes, graph)
    }
}
