//! Holds the verifier to a plain one, which scores every rival at every step.

use super::*;
use crate::graph::NodeId;
use crate::history::Replay;
use crate::internals::excavation::{decode, random_case};
use crate::model::dmc::Overlap;
use crate::model::pa::score;
use crate::reverse::Excavation;

fn is_likeliest(now: &Replay, remains: Option<&mut Remains>, step: &Step, model: Model) -> bool {
    match model {
        Model::Dmc(dmc) => {
            let likelihood = |u: NodeId, v: NodeId| {
                let (of_u, of_v) = (now.neighbours(u), now.neighbours(v));
                let (degrees, common) = (of_u.len() + of_v.len(), of_u.intersection(of_v).count());
                dmc.logarithms().of(Overlap::from_degrees(degrees as u32, common as u32, of_u.contains(&v)), 1)
            };
            let own = likelihood(step.node, step.anchor.unwrap());
            now.nodes().all(|u| now.nodes().take_while(|&v| v < u).all(|v| likelihood(u, v) < own + 1e-9))
        }
        Model::Pa(pa) => {
            let k = now.degree(step.node);
            let term = |&u: &NodeId| score::term(now.degree(u) as u32, pa.mass(now.edge_count() - k));
            let score = |v: NodeId| now.neighbours(v).iter().map(term).sum::<i64>();
            now.nodes().all(|v| now.degree(v) > k || now.degree(v) == k && score(v) <= score(step.node) + 2 * k as i64)
        }
        Model::Ff(_) => {
            let remains = remains.unwrap();
            let own = remains.rate(step.node).score;
            let mut scores = now.nodes().map(|node| remains.rate(node).score);
            scores.all(|score| own >= if score.is_possible() { score.lowered(2) } else { score })
        }
    }
}

fn first_unlikely_arrival(graph: &Graph, history: &History, every: usize) -> Option<u32> {
    let (mut now, model) = (Replay::new(graph), history.model().unwrap());
    let mut remains = match model {
        Model::Ff(fire) => Some(Remains::new(graph, fire, history.seed().unwrap(), Thresholds::default())),
        Model::Dmc(_) | Model::Pa(_) => None,
    };
    for (time, step) in history.steps()[history.stopped_at()..].iter().rev().enumerate() {
        if time.is_multiple_of(every) && !is_likeliest(&now, remains.as_mut(), step, model) {
            return Some(step.arrival);
        }
        now.undo(step, model.kind());
        remains.iter_mut().for_each(|remains| remains.remove(step.node));
    }
    None
}

/// Most steps are the likeliest, and the rest only just not, which is the hardest fault to see.
#[test]
fn finds_the_first_unlikely_step_exactly_when_trying_every_rival_does() {
    let cases = std::env::var("UNGROW_CASES").map_or(1500, |cases| cases.parse().unwrap());
    let mut faulty = 0;
    for bytes in (0..cases).map(random_case) {
        let (graph, options, choices) = decode(&bytes).unwrap();
        let mut dig = Excavation::new(&graph, &options).unwrap();
        let steps = if choices[0] < 64 { usize::from(choices[0]) % graph.node_count() } else { graph.node_count() - 1 };
        for &choice in &choices[2..][..steps] {
            let step = dig.candidates(usize::from(choice.saturating_sub(235)) + 1).unwrap().pop().unwrap();
            dig.take(step.node, step.anchor).unwrap();
        }
        let (history, every) = (dig.history(), [1, 1, 2, 5][usize::from(choices[1] % 4)]);
        let verdict = verify(&graph, &history, &VerifyOptions { every, ..VerifyOptions::default() }).unwrap();
        let expected = first_unlikely_arrival(&graph, &history, every);
        assert_eq!(verdict.violation.map(|found| found.arrival), expected, "{}, {bytes:?}", options.model);
        faulty += u64::from(expected.is_some());
    }
    assert!((cases / 5..cases * 4 / 5).contains(&faulty), "{faulty} of {cases}");
}
