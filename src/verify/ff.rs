//! Looks for a node that scores more than the one an FF step removed.
//!
//! It uses the model's scorer, since an estimate has no other definition. Each node is listed under a
//! ceiling on its score, and a step is set against those whose ceilings beat it. Many nodes on the same hubs
//! would all beat every step, so of nodes with the same neighbours only one stays listed.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::audit::{Audit, Objection};
use crate::base::error::Result;
use crate::base::random::mix;
use crate::graph::{Graph, NodeId};
use crate::history::Step;
use crate::model::ff::{Remains, Score, Shift};

/// Equal likelihoods that were summed in different orders can round this many steps apart.
const ROUNDING: u64 = 2;

struct Check<'a> {
    graph: &'a Graph,
    remains: Remains,
    ceilings: Vec<Score>,
    /// The least shift beside each node that ends its ceiling.
    ended_by: Vec<Shift>,
    /// The nodes that remain, but for those that have a stand-in.
    by_ceiling: BTreeSet<(Score, NodeId)>,
    /// The nodes that each stands in for. They have its neighbours, and so will have its score until one goes.
    stands_in_for: HashMap<NodeId, Vec<NodeId>>,
    /// A node that had the neighbours with each hash.
    by_neighbours: HashMap<u64, NodeId>,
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
        ended_by: vec![Shift::ToOrFromZero; graph.node_count()],
        stands_in_for: HashMap::new(),
        by_neighbours: HashMap::new(),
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
    fn set_ceiling(&mut self, node: NodeId, ceiling: Score, ended_by: Shift) {
        self.ended_by[node as usize] = ended_by;
        let old = std::mem::replace(&mut self.ceilings[node as usize], ceiling);
        if old != ceiling && self.by_ceiling.remove(&(old, node)) {
            self.by_ceiling.insert((ceiling, node));
        }
    }

    fn listing(&self, node: NodeId) -> (Score, NodeId) {
        (self.ceilings[node as usize], node)
    }

    /// Takes a node with no incoming edges off the list, if another such node on it has the same neighbours.
    fn look_for_stand_in(&mut self, node: NodeId) {
        let hash = self.remains.neighbours(node).fold(1, |hash, neighbour| mix(hash) ^ u64::from(neighbour));
        let stand_in = self.by_neighbours.get(&hash).copied().filter(|&other| {
            other != node
                && self.by_ceiling.contains(&self.listing(other))
                && self.remains.neighbours(other).eq(self.remains.neighbours(node))
        });
        if let Some(stand_in) = stand_in {
            self.by_ceiling.remove(&self.listing(node));
            self.stands_in_for.entry(stand_in).or_default().push(node);
        } else {
            self.by_neighbours.insert(hash, node);
        }
    }

    fn remove(&mut self, node: NodeId) {
        self.removals += 1;
        self.by_ceiling.remove(&self.listing(node));
        let mut unlisted = self.stands_in_for.remove(&node).unwrap_or_default();
        if let Some(heir) = std::iter::from_fn(|| unlisted.pop()).find(|&other| self.remains.contains(other)) {
            self.by_ceiling.insert(self.listing(heir));
            unlisted.extend(self.stands_in_for.remove(&heir).unwrap_or_default());
            self.stands_in_for.insert(heir, unlisted);
        }
        let shifted = self.remains.bands_shifted_by(node, Remains::remove);
        for neighbour in self.remains.neighbours(node).collect::<Vec<_>>() {
            self.changed_at[neighbour as usize] = self.removals;
            self.scores[neighbour as usize] = None;
            let ceiling = self.ceilings[neighbour as usize].still_in_pieces();
            self.set_ceiling(neighbour, ceiling.unwrap_or_else(|| self.remains.bound(neighbour)), Shift::ToOrFromZero);
        }
        for (neighbour, shift) in shifted {
            let has_lapsed = |&other: &NodeId| {
                shift >= self.ended_by[other as usize] && !self.ceilings[other as usize].is_in_pieces()
            };
            for other in self.remains.neighbours(neighbour).filter(has_lapsed).collect::<Vec<_>>() {
                self.set_ceiling(other, self.remains.bound(other), Shift::ToOrFromZero);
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
                self.set_ceiling(node, rating.ceiling, self.remains.ceiling_ended_by(node));
                if rating.score.is_possible() && beats(rating.ceiling) && self.remains.is_symmetric() {
                    self.look_for_stand_in(node);
                }
                beats(rating.score)
            }
            Err(screened) => {
                self.set_ceiling(node, screened.ceiling, screened.ended_by);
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
