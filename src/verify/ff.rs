//! Looks for a node that scores more than the one an FF step removed.

use super::Judge;
use crate::base::error::Result;
use crate::graph::{Graph, NodeId};
use crate::history::{History, Replay, Step};
use crate::model::ForestFire;
use crate::model::ff::{Remains, Score, Thresholds};

/// Equal likelihoods that were summed in different orders can round this many steps apart.
const ROUNDING: u64 = 2;

struct FfJudge {
    remains: Remains,
    /// The nodes of `remains`, oldest first.
    nodes: Vec<NodeId>,
    /// Scores from earlier checks, for nodes within two edges of which nothing has gone since.
    scores: Vec<Option<Score>>,
}

pub(super) fn judge(graph: &Graph, history: &History, model: ForestFire) -> Result<Box<dyn Judge>> {
    model.check_graph(graph)?;
    Ok(Box::new(FfJudge {
        remains: Remains::new(graph, model, history.seed().unwrap_or(0), Thresholds::default()),
        nodes: history.steps().iter().map(|step| step.node).collect(),
        scores: vec![None; graph.node_count()],
    }))
}

impl FfJudge {
    fn shrink_to(&mut self, node_count: usize) {
        let mut touched = Vec::new();
        for node in self.nodes.drain(node_count..) {
            self.remains.remove(node);
            touched.extend(self.remains.neighbours(node));
        }
        touched.sort_unstable();
        touched.dedup();
        for node in touched {
            for other in self.remains.neighbours(node).chain([node]) {
                self.scores[other as usize] = None;
            }
        }
    }
}

impl Judge for FfJudge {
    fn objection(&mut self, graph: &Graph, now: &Replay, step: &Step) -> Option<String> {
        self.shrink_to(now.node_count());
        let best = self.remains.rate(step.node);
        if best.score == Score::BARRED {
            return Some("an older node points to it".into());
        }
        let claimed = match (step.anchor, best.anchor) {
            (None, None) => best.score,
            (None, Some(_)) => return Some("it has no anchor".into()),
            (Some(anchor), _) => match self.remains.score(step.node, anchor) {
                Some(score) => score,
                None => return Some(format!("no fire from {:?} can give it its edges", graph.label(anchor))),
            },
        };
        let beats = |score: Score| claimed < if score.is_possible() { score.lowered(ROUNDING) } else { score };
        let Self { remains, nodes, scores } = self;
        let &rival = nodes.iter().rev().find(|&&node| {
            beats(remains.bound(node)) && beats(*scores[node as usize].get_or_insert_with(|| remains.rate(node).score))
        })?;
        let rating = remains.rate(rival);
        Some(match rating.anchor.filter(|_| rating.score.is_possible()) {
            Some(anchor) => {
                format!("removing {:?} with anchor {:?} is more likely", graph.label(rival), graph.label(anchor))
            }
            None => format!("it has likelihood zero, and removing {:?} is less unlikely", graph.label(rival)),
        })
    }
}
