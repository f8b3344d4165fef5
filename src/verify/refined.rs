//! A refined history is likely as a whole, and seldom in each step. So all that a replay can hold it
//! to is the log-likelihoods that it records.

use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::Graph;
use crate::history::History;
use crate::history::merging::Merging;
use crate::model::Dmc;

/// The history file has six decimals.
const TOLERANCE: f64 = 1e-5;

/// The first step, counting from the newest, whose log-likelihood is wrong, and what is wrong with it.
/// Only every `every`-th is looked at. The history has the graph's ids.
pub(super) fn first_misscored(
    graph: &Graph,
    history: &History,
    model: Dmc,
    every: usize,
    control: &Control,
) -> Result<Option<(usize, String)>> {
    let (mut network, logarithms) = (Merging::new(graph), model.logarithms());
    let steps = &history.steps()[history.stopped_at()..];
    for (index, step) in steps.iter().rev().enumerate() {
        control.report("verifying", index, steps.len())?;
        let Some(anchor) = step.anchor else { return Ok(Some((index, "it has no anchor".into()))) };
        let replayed = logarithms.of(network.merge(step.node, anchor), step.arrival as usize - 1);
        let is_wrong = |recorded: &f64| index.is_multiple_of(every) && (recorded - replayed).abs() > TOLERANCE;
        if let Some(recorded) = step.log_likelihood.filter(is_wrong) {
            return Ok(Some((index, format!("its log-likelihood is {replayed:.6}, and {recorded:.6} is recorded"))));
        }
    }
    Ok(None)
}
