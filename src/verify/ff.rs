//! Looks for a node that scores more than the one an FF step removed.
//!
//! It uses the model's scorer, since an estimate has no other definition. Each node is listed under a
//! ceiling on its score, and a step is set against those whose ceilings beat it.

use std::collections::BTreeSet;

use super::audit::{Audit, Objection};
use crate::base::error::Result;
use crate::graph::{Graph, NodeId};
use crate::history::Step;
use crate::model::ff::{Remains, Score};

/// Equal likelihoods that were summed in different orders can round this many steps apart.
const ROUNDING: u64 = 2;

struct Check<'a> {
    graph: &'a Graph,
    remains: Remains,
    ceilings: Vec<Score>,
    /// Whether a ceiling holds within the wide bands.
    is_wide: Vec<bool>,
    /// The nodes that remain.
    by_ceiling: BTreeSet<(Score, NodeId)>,
    /// When each node last lost a neighbour, counted in removals.
    changed_at: Vec<u32>,
    /// Each node's last score, and when it was worked out.
    scores: Vec<Option<(Score, u32)>>,
    removals: u32,
}

pub(super) fn first_objection(audit: &Audit, remains: Remains) -> Result<Option<Objection>> {
    let graph = audit.graph;
    let ceilings: Vec<Score> = graph.nodes().map(|node| remains.bound(node)).collect();
    let mut check = Check {
        graph,
        remains,
        by_ceiling: ceilings.iter().copied().zip(0..).collect(),
        ceilings,
        is_wide: vec![false; graph.node_count()],
        changed_at: vec![0; graph.node_count()],
        scores: vec![None; graph.node_count()],
        removals: 0,
    };
    for (time, step) in audit.steps.iter().enumerate() {
        audit.reach(time)?;
        if audit.is_checked(time)
            && let Some(reason) = check.objection(step)
        {
            return Ok(Some(Objection { time, reason }));
        }
        check.remove(step.node);
    }
    Ok(None)
}

impl Check<'_> {
    fn set_ceiling(&mut self, node: NodeId, ceiling: Score, is_wide: bool) {
        self.is_wide[node as usize] = is_wide;
        let old = std::mem::replace(&mut self.ceilings[node as usize], ceiling);
        if old != ceiling {
            self.by_ceiling.remove(&(old, node));
            self.by_ceiling.insert((ceiling, node));
        }
    }

    fn remove(&mut self, node: NodeId) {
        self.removals += 1;
        self.by_ceiling.remove(&(self.ceilings[node as usize], node));
        let shifted = self.remains.bands_shifted_by(node, Remains::remove);
        for neighbour in self.remains.neighbours(node).collect::<Vec<_>>() {
            self.changed_at[neighbour as usize] = self.removals;
            self.scores[neighbour as usize] = None;
            let ceiling = self.ceilings[neighbour as usize].still_in_pieces();
            self.set_ceiling(neighbour, ceiling.unwrap_or_else(|| self.remains.bound(neighbour)), true);
        }
        for (neighbour, is_wide) in shifted {
            let has_lapsed = |&other: &NodeId| {
                (is_wide || !self.is_wide[other as usize]) && !self.ceilings[other as usize].is_in_pieces()
            };
            for other in self.remains.neighbours(neighbour).filter(has_lapsed).collect::<Vec<_>>() {
                self.set_ceiling(other, self.remains.bound(other), true);
            }
        }
    }

    /// Whether the node's score `beats` the step. It is worked out again if anything within two hops has gone.
    fn is_rival(&mut self, node: NodeId, beats: impl Fn(Score) -> bool) -> bool {
        if let Some((score, since)) = self.scores[node as usize]
            && self.remains.neighbours(node).all(|neighbour| self.changed_at[neighbour as usize] <= since)
        {
            return beats(score);
        }
        match self.remains.rate_unless(node, |bound| !beats(bound)) {
            Ok(rating) => {
                self.scores[node as usize] = Some((rating.score, self.removals));
                self.set_ceiling(node, rating.ceiling, false);
                beats(rating.score)
            }
            Err(screened) => {
                self.set_ceiling(node, screened.ceiling, screened.is_wide);
                false
            }
        }
    }

    fn objection(&mut self, step: &Step) -> Option<String> {
        let label = |node| self.graph.label(node);
        let best = self.remains.rate(step.node);
        if best.score == Score::BARRED {
            return Some("an older node points to it".into());
        }
        let claimed = match step.anchor {
            anchor if anchor == best.anchor => best.score,
            None => return Some("it has no anchor".into()),
            Some(anchor) => match self.remains.score(step.node, anchor) {
                Some(score) => score,
                None => return Some(format!("no fire from {:?} can give it its edges", label(anchor))),
            },
        };
        self.scores[step.node as usize] = Some((best.score, self.removals));
        let beats = |score: Score| claimed < if score.is_possible() { score.lowered(ROUNDING) } else { score };
        let high = self.by_ceiling.iter().rev().take_while(|&&(ceiling, _)| beats(ceiling));
        let rival =
            high.map(|&(_, node)| node).collect::<Vec<_>>().into_iter().find(|&node| self.is_rival(node, beats))?;
        let rating = self.remains.rate(rival);
        Some(match rating.anchor.filter(|_| rating.score.is_possible()) {
            Some(anchor) => format!("removing {:?} with anchor {:?} is more likely", label(rival), label(anchor)),
            None => format!("it has likelihood zero, and removing {:?} is less unlikely", label(rival)),
        })
    }
}
