//! Looks for a pair of nodes that cost less than the pair a DMC step merged.
//!
//! The engines must find each step without knowing the next. The verifier has hindsight, and checks
//! a pair only once: when a merge is about to end one of its two [spans](crate::history::merging).
//! One search around that span finds the few [`suspects`] that may ever have cost less than the
//! dearest step of its time, and the [`past`] of each is then set against the [`claims`] step by step.

mod claims;
mod classes;
mod past;
mod suspects;
mod weights;

use self::claims::Claims;
use self::past::Past;
use self::suspects::Finder;
use self::weights::Weights;
use super::audit::{Audit, Objection};
use crate::base::error::Result;
use crate::graph::NodeId;
use crate::history::merging::{Merging, Span};
use crate::model::Dmc;

struct Check {
    now: Merging,
    past: Past,
    finder: Finder,
    claims: Claims,
    rival: Weights,
    /// The earliest time so far at which a pair cost less than was claimed, and that pair.
    undercut: Option<(usize, [NodeId; 2])>,
}

pub(super) fn first_objection(audit: &Audit, model: Dmc) -> Result<Option<Objection>> {
    let (graph, [own, rival]) = (audit.graph, Weights::own_and_rival(model));
    let mut check = Check {
        now: Merging::new(graph),
        past: Past::new(graph),
        finder: Finder::new(2 * graph.node_count(), rival),
        claims: Claims::new(audit.steps.len()),
        rival,
        undercut: None,
    };
    graph.nodes().for_each(|node| check.finder.classes.add(&check.now, node));
    let mut time = 0;
    while let Some((node, anchor)) = audit.steps.get(time).and_then(|step| Some((step.node, step.anchor?))) {
        audit.reach(time)?;
        let pair = [node, anchor].map(|node| check.now.span(node));
        if audit.is_checked(time) {
            check.claims.add(time, check.cost(pair, &own));
        }
        pair.into_iter().for_each(|span| check.close(span, time + 1));
        if check.undercut.is_some() {
            break;
        }
        check.merge(node, anchor);
        time += 1;
    }
    // The pairs that are left have yet to be checked, and may show an earlier fault.
    for node in graph.nodes() {
        audit.control.check()?;
        check.close(check.now.span(node), audit.steps.len());
    }
    let merging = |(time, [u, v]): (usize, [NodeId; 2])| Objection {
        time,
        reason: format!("merging {:?} and {:?} is more likely", graph.label(u), graph.label(v)),
    };
    let no_anchor = (time < audit.steps.len()).then(|| Objection { time, reason: "it has no anchor".into() });
    Ok(check.undercut.map(merging).or(no_anchor))
}

impl Check {
    fn cost(&self, [u, v]: [Span; 2], weights: &Weights) -> f64 {
        let is_beside = |span: Span, other: Span| self.now.list(span).binary_search(&other).is_ok();
        let common = self.now.neighbours(u).filter(|&third| is_beside(v, third)).count();
        let degree_sum = [u, v].into_iter().filter_map(|span| self.now.degree(span)).sum();
        weights.by_degrees(degree_sum, common as u32, is_beside(u, v))
    }

    /// Checks every pair with this span, unless it has ended, at all times before `end`.
    fn close(&mut self, span: Span, end: usize) {
        let end_of = |undercut: Option<(usize, _)>| undercut.map_or(end, |(time, _)| time);
        let limit = self.claims.greatest(self.past.start(span)..end_of(self.undercut));
        if limit == f64::NEG_INFINITY || self.now.degree(span).is_none() {
            return;
        }
        for (other, least) in self.finder.suspects(&self.now, &self.past, span, limit) {
            let times = self.past.start(span.max(other))..end_of(self.undercut);
            if least < self.claims.greatest(times.clone())
                && let Some(time) = self.past.first_undercut([span, other], times, &self.rival, &self.claims)
            {
                self.undercut = Some((time, [span, other].map(|span| self.past.node(span))));
            }
        }
    }

    fn merge(&mut self, node: NodeId, anchor: NodeId) {
        let ended = [node, anchor].map(|node| self.now.span(node));
        self.now.merge(node, anchor);
        let merged = self.now.span(anchor);
        self.past.record(anchor, ended, self.now.list(merged));
        ended.iter().chain(self.now.last_shared()).for_each(|&span| self.finder.classes.update(&self.now, span));
        self.finder.classes.add(&self.now, merged);
    }
}
