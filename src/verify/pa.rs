//! Looks for a node that is a likelier newcomer than the one a PA step removed.
//!
//! Scores are in floating point, from the verifier's own copy of the formula. A candidate is filed
//! under the degrees that its neighbours had when it was last looked at. Degrees only fall, and its
//! score with them, so it needs another look only when those old degrees would beat the step.

use std::collections::BTreeMap;

use super::audit::{Audit, Objection};
use crate::base::error::Result;
use crate::graph::{Graph, NodeId};
use crate::model::{Pa, Scoring};

/// Scores this close, per neighbour, are a tie: programs round their logarithms differently.
const TOLERANCE: f64 = 5e-10;
/// The files are put in order again when `M` has fallen to this share.
const REORDER_AT: f64 = 15.0 / 16.0;
const GONE: u32 = u32::MAX;

pub(super) fn first_objection(audit: &Audit, model: Pa) -> Result<Option<Objection>> {
    let graph = audit.graph;
    let mut degrees: Vec<u32> = graph.nodes().map(|node| graph.degree(node) as u32).collect();
    let mut by_degree: Vec<Candidates> = Vec::new();
    by_degree.resize_with(degrees.iter().max().map_or(0, |&most| most as usize + 1), Candidates::default);
    graph.nodes().for_each(|node| by_degree[graph.degree(node)].admit(node));
    let mut edges = graph.edge_count();

    for (time, step) in audit.steps.iter().enumerate() {
        audit.reach(time)?;
        let k = degrees[step.node as usize];
        edges -= k as usize;
        let now = Now { graph, degrees: &degrees, k };
        if audit.is_checked(time) {
            if by_degree[..k as usize].iter().any(|lower| lower.count > 0)
                && let Some(lower) = graph.nodes().find(|&node| degrees[node as usize] < k)
            {
                let reason =
                    format!("it has degree {k}, and {:?} has only {}", graph.label(lower), degrees[lower as usize]);
                return Ok(Some(Objection { time, reason }));
            }
            let mass = (edges as f64 * if model.scoring == Scoring::Netarch { 2.0 } else { 1.0 }).max(1.0);
            let score_of = |node| score(&now.degrees_of(&now.neighbours(node)), mass);
            let to_beat = score_of(step.node) + TOLERANCE * f64::from(k);
            if by_degree[k as usize].has_rival(&now, mass, to_beat)
                && let Some(rival) = graph.nodes().find(|&node| now.is_candidate(node) && score_of(node) > to_beat)
            {
                return Ok(Some(Objection {
                    time,
                    reason: format!("removing {:?} is more likely", graph.label(rival)),
                }));
            }
        }
        for neighbour in now.neighbours(step.node) {
            let degree = &mut degrees[neighbour as usize];
            by_degree[*degree as usize].release();
            *degree -= 1;
            by_degree[*degree as usize].admit(neighbour);
        }
        by_degree[k as usize].release();
        degrees[step.node as usize] = GONE;
    }
    Ok(None)
}

/// The score of a node whose neighbours have these degrees, plus the `k ln M` that all candidates
/// share. What is left hardly depends on `M`.
fn score(degrees: &[u32], mass: f64) -> f64 {
    sum(degrees, |degree| term(degree, mass))
}

/// One call for each run of equal degrees, which in a clique is nearly all of them.
fn sum(degrees: &[u32], term: impl Fn(f64) -> f64) -> f64 {
    degrees.chunk_by(u32::eq).map(|run| run.len() as f64 * term(f64::from(run[0]))).sum()
}

fn term(degree: f64, mass: f64) -> f64 {
    libm::log((degree - 1.0) * mass / (mass - degree).max(1.0))
}

/// No less than the score for any `M` from `least_mass` up, in a form that can be sorted.
fn ceiling(degrees: &[u32], least_mass: f64) -> i64 {
    sortable(sum(degrees, |degree| term(degree, least_mass.max(degree + 1.0))))
}

fn sortable(score: f64) -> i64 {
    (score * f64::from(u32::MAX)) as i64
}

/// The graph before a step that removes a node of degree `k`.
struct Now<'a> {
    graph: &'a Graph,
    degrees: &'a [u32],
    k: u32,
}

impl Now<'_> {
    fn neighbours(&self, node: NodeId) -> Vec<NodeId> {
        self.graph.neighbours(node).iter().copied().filter(|&other| self.degrees[other as usize] != GONE).collect()
    }

    /// Ascending.
    fn degrees_of(&self, nodes: &[NodeId]) -> Vec<u32> {
        let mut degrees: Vec<u32> = nodes.iter().map(|&node| self.degrees[node as usize]).collect();
        degrees.sort_unstable();
        degrees
    }

    fn is_candidate(&self, node: NodeId) -> bool {
        self.degrees[node as usize] == self.k
    }
}

/// Nodes that had the same neighbours. Those that still have the same degree still do.
struct Class {
    neighbours: Vec<NodeId>,
    nodes: Vec<NodeId>,
}

/// The nodes of one degree, and some that have since left it.
#[derive(Default)]
struct Candidates {
    count: usize,
    unfiled: Vec<NodeId>,
    /// By the ceiling of their neighbours' degrees, and then those degrees.
    files: BTreeMap<(i64, Vec<u32>), Vec<Class>>,
    least_mass: f64,
}

impl Candidates {
    fn admit(&mut self, node: NodeId) {
        self.count += 1;
        self.unfiled.push(node);
    }

    fn release(&mut self) {
        self.count -= 1;
        if self.count == 0 {
            *self = Self::default();
        }
    }

    /// Returns the degrees that it is filed under, unless all its nodes have left.
    fn file(&mut self, now: &Now, mut class: Class) -> Option<Vec<u32>> {
        while class.nodes.pop_if(|&mut node| !now.is_candidate(node)).is_some() {}
        let degrees = class.nodes.last().map(|_| now.degrees_of(&class.neighbours))?;
        self.files.entry((ceiling(&degrees, self.least_mass), degrees.clone())).or_default().push(class);
        Some(degrees)
    }

    fn catch_up(&mut self, now: &Now, mass: f64) {
        if self.files.is_empty() || mass < self.least_mass {
            self.least_mass = mass * REORDER_AT;
            std::mem::take(&mut self.files).into_values().flatten().for_each(|class| _ = self.file(now, class));
        }
        let unfiled = self.unfiled.drain(..).filter(|&node| now.is_candidate(node));
        let mut unfiled: Vec<_> = unfiled.map(|node| (now.neighbours(node), node)).collect();
        unfiled.sort_unstable();
        for alike in unfiled.chunk_by_mut(|x, y| x.0 == y.0) {
            let nodes = alike.iter().map(|&(_, node)| node).collect();
            self.file(now, Class { neighbours: std::mem::take(&mut alike[0].0), nodes });
        }
    }

    /// Whether some node scores more than `to_beat`.
    fn has_rival(&mut self, now: &Now, mass: f64, to_beat: f64) -> bool {
        self.catch_up(now, mass);
        let high = self.files.keys().rev().take_while(|&&(ceiling, _)| ceiling >= sortable(to_beat));
        let too_high: Vec<_> = high.filter(|(_, degrees)| score(degrees, mass) > to_beat).cloned().collect();
        let classes: Vec<Class> = too_high.iter().filter_map(|key| self.files.remove(key)).flatten().collect();
        classes.into_iter().filter_map(|class| self.file(now, class)).any(|degrees| score(&degrees, mass) > to_beat)
    }
}
