//! Takes up a partial history.
//!
//! An engine's next step depends only on the graph that remains and on the state of the tie rule,
//! and both follow from the steps so far, whoever chose them. So the steps are replayed, with no
//! search. Their log-likelihoods are worked out again, since a file rounds them or leaves them out.

use super::options::ReverseOptions;
use super::stepper::Stepper;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::graph::{Graph, NodeId};
use crate::history::merging::Merging;
use crate::history::{History, Step};
use crate::model::dmc::ties::{Key, Ties};
use crate::model::ff::{Remains, Score, Thresholds};
use crate::model::{Dmc, ForestFire, Model};

/// The steps that `options` says have been taken, newest node first, with the ids of `graph`.
pub(super) fn steps_taken(graph: &Graph, options: &ReverseOptions) -> Result<Vec<Step>> {
    let Some(history) = &options.from else { return Ok(Vec::new()) };
    check_origin(history, options)?;
    let history = history.aligned_to(graph)?;
    let placed = history.steps().iter().skip(history.stopped_at().max(options.stop_at));
    Ok(placed.rev().copied().collect())
}

fn check_origin(history: &History, options: &ReverseOptions) -> Result<()> {
    let as_reversed = |model| match model {
        Model::Pa(pa) => Model::pa(1).with_scoring(pa.scoring),
        Model::Dmc(_) | Model::Ff(_) => model,
    };
    if let Some(model) = history.model().filter(|&model| as_reversed(model) != as_reversed(options.model)) {
        return Err(Error::parameter("model", format!("must be that of the history to continue: {model}")));
    }
    if let Some(seed) = history.seed().filter(|&seed| seed != options.seed) {
        return Err(Error::parameter("seed", format!("must be that of the history to continue: {seed}")));
    }
    Ok(())
}

/// Tells of the replay now and then.
pub(super) fn watch(control: &Control, done: usize, total: usize) -> Result<()> {
    if done.is_multiple_of(1024) { control.report("replaying", done, total) } else { control.check() }
}

/// The anchor of a DMC step.
pub(super) fn required_anchor(graph: &Graph, node: NodeId, anchor: Option<NodeId>) -> Result<NodeId> {
    anchor.ok_or_else(|| Error::Data(format!("the step that removes {:?} needs an anchor", graph.label(node))))
}

/// Checks that a PA step names no anchor.
pub(super) fn refuse_anchor(graph: &Graph, node: NodeId, anchor: Option<NodeId>) -> Result<()> {
    anchor.map_or(Ok(()), |_| {
        Err(Error::Data(format!("the step that removes {:?} has an anchor, and under pa none has", graph.label(node))))
    })
}

/// The score and anchor of an FF step. If it names no anchor, it gets the likeliest.
pub(super) fn fire_score(
    graph: &Graph,
    remains: &mut Remains,
    node: NodeId,
    anchor: Option<NodeId>,
) -> Result<(Score, Option<NodeId>)> {
    let Some(anchor) = anchor else {
        let rating = remains.rate(node);
        return Ok((rating.score, rating.anchor));
    };
    if !graph.has_edge(node, anchor) {
        let (node, anchor) = (graph.label(node), graph.label(anchor));
        return Err(Error::Data(format!("no fire from {anchor:?} can have made {node:?}, since they are not linked")));
    }
    Ok((remains.score(node, anchor).unwrap_or(Score::BARRED), Some(anchor)))
}

/// Scores the fires so far, and has `engine` `remove` their nodes.
pub(super) fn after_fires<E: Stepper + 'static>(
    graph: &Graph,
    model: ForestFire,
    options: &ReverseOptions,
    taken: &mut [Step],
    mut engine: E,
    remove: fn(&mut E, NodeId),
) -> Result<Box<dyn Stepper>> {
    let (mut remains, total) = (None, taken.len());
    for (done, step) in taken.iter_mut().enumerate() {
        watch(&options.control, done, total)?;
        let remains = remains.get_or_insert_with(|| Remains::new(graph, model, options.seed, Thresholds::default()));
        let (score, anchor) = fire_score(graph, remains, step.node, step.anchor)?;
        (step.anchor, step.log_likelihood) = (anchor, Some(score.log_likelihood(step.arrival as usize - 1)));
        remains.remove(step.node);
        remove(&mut engine, step.node);
    }
    Ok(Box::new(engine))
}

/// Has `engine` `remove` and score the nodes of the PA steps so far.
pub(super) fn after_peeling<E: Stepper + 'static>(
    graph: &Graph,
    options: &ReverseOptions,
    taken: &mut [Step],
    mut engine: E,
    remove: fn(&mut E, NodeId) -> f64,
) -> Result<Box<dyn Stepper>> {
    let total = taken.len();
    for (done, step) in taken.iter_mut().enumerate() {
        watch(&options.control, done, total)?;
        refuse_anchor(graph, step.node, step.anchor)?;
        step.log_likelihood = Some(remove(&mut engine, step.node));
    }
    Ok(Box::new(engine))
}

/// Scores and makes the merges so far, and has `start` begin an engine on the graph that they leave.
pub(super) fn after_merges(
    graph: &Graph,
    model: Dmc,
    options: &ReverseOptions,
    taken: &mut [Step],
    start: impl FnOnce(&Graph, (Ties, Vec<Key>)) -> Box<dyn Stepper>,
) -> Result<Box<dyn Stepper>> {
    let (mut ties, mut keys) = Ties::new(graph, options.seed);
    let (mut merging, logarithms, total) = (Merging::new(graph), model.logarithms(), taken.len());
    for (done, step) in taken.iter_mut().enumerate() {
        watch(&options.control, done, total)?;
        let anchor = required_anchor(graph, step.node, step.anchor)?;
        step.log_likelihood = Some(logarithms.of(merging.merge(step.node, anchor), step.arrival as usize - 1));
        keys[anchor as usize] = ties.force(keys[step.node as usize], keys[anchor as usize]);
    }
    let (nodes, smaller) = merging.into_graph();
    let engine = start(&smaller, ties.among(nodes.iter().map(|&node| keys[node as usize]).collect()));
    Ok(Box::new(Renumbered { engine, nodes }))
}

/// An engine on a smaller graph, whose node `i` is `nodes[i]` of the whole one.
struct Renumbered {
    engine: Box<dyn Stepper>,
    nodes: Vec<NodeId>,
}

impl Stepper for Renumbered {
    fn step(&mut self, remaining: usize) -> Result<Step> {
        let (step, whole) = (self.engine.step(remaining)?, |node: NodeId| self.nodes[node as usize]);
        Ok(Step { node: whole(step.node), anchor: step.anchor.map(whole), ..step })
    }

    fn work_done(&self) -> Option<f64> {
        self.engine.work_done()
    }
}
