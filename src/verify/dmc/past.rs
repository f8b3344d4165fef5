//! What a pair cost at every moment since its later span began.

use std::ops::Range;

use super::claims::Claims;
use super::weights::Weights;
use crate::graph::{Graph, NodeId};
use crate::history::merging::Span;

pub(super) struct Past {
    node_count: usize,
    /// For the span that each step began: its node, and the two spans that ended.
    merges: Vec<(NodeId, [Span; 2])>,
    /// Every neighbour that a span has had, ascending and so in order of time. Empty once it has ended.
    neighbours: Vec<Vec<Span>>,
    /// One bit for each node of the pair that a span is a neighbour of. All zero between calls.
    sides: Vec<u8>,
}

impl Past {
    pub(super) fn new(graph: &Graph) -> Self {
        Self {
            node_count: graph.node_count(),
            merges: Vec::new(),
            neighbours: graph.nodes().map(|node| graph.neighbours(node).to_vec()).collect(),
            sides: vec![0; 2 * graph.node_count()],
        }
    }

    /// The time of the first step that the span could take part in.
    #[inline]
    pub(super) fn start(&self, span: Span) -> usize {
        (span as usize + 1).saturating_sub(self.node_count)
    }

    fn origin(&self, span: Span) -> Option<(NodeId, [Span; 2])> {
        self.start(span).checked_sub(1).map(|time| self.merges[time])
    }

    pub(super) fn node(&self, span: Span) -> NodeId {
        self.origin(span).map_or(span, |(node, _)| node)
    }

    /// Records the next span, which has these neighbours.
    pub(super) fn record(&mut self, anchor: NodeId, ended: [Span; 2], neighbours: &[Span]) {
        let span = self.neighbours.len() as Span;
        self.merges.push((anchor, ended));
        ended.iter().for_each(|&old| self.neighbours[old as usize] = Vec::new());
        neighbours.iter().for_each(|&neighbour| self.neighbours[neighbour as usize].push(span));
        self.neighbours.push(neighbours.to_vec());
    }

    /// The first of `times` at which `pair` cost less than was claimed. Both spans last through them.
    pub(super) fn first_undercut(
        &mut self,
        pair: [Span; 2],
        mut times: Range<usize>,
        weights: &Weights,
        claims: &Claims,
    ) -> Option<usize> {
        let greatest = claims.greatest(times.clone());
        let (one, other) = (&self.neighbours[pair[0] as usize], &self.neighbours[pair[1] as usize]);
        let (mut in_one, mut in_other) = (0, 0);
        let (mut counts, mut adjacent) = ([0u32; 4], false);
        let undercut = loop {
            let heads = (*one.get(in_one).unwrap_or(&Span::MAX), *other.get(in_other).unwrap_or(&Span::MAX));
            let span = heads.0.min(heads.1);
            let until = if span == Span::MAX { times.end } else { self.start(span).min(times.end) };
            if until > times.start {
                let cost = weights.cost(counts[1] + counts[2], counts[3], adjacent);
                if cost < greatest
                    && let Some(time) = claims.first_above(times.start..until, cost)
                {
                    break Some(time);
                }
                times.start = until;
            }
            if times.is_empty() {
                break None;
            }
            if let Some((_, ended)) = self.origin(span) {
                for &ended in &ended {
                    let sides = std::mem::take(&mut self.sides[ended as usize]);
                    counts[sides as usize] -= u32::from(sides != 0);
                }
            }
            let has = (usize::from(heads.0 == span), usize::from(heads.1 == span));
            (in_one, in_other) = (in_one + has.0, in_other + has.1);
            if span == pair[0] || span == pair[1] {
                adjacent = true;
            } else {
                self.sides[span as usize] = (has.0 + 2 * has.1) as u8;
                counts[has.0 + 2 * has.1] += 1;
            }
        };
        one.iter().chain(other).for_each(|&span| self.sides[span as usize] = 0);
        undercut
    }
}
