//! Replays a history and checks that each step is a most likely one. It accepts any way of
//! breaking ties, and shares no search code with the engines.

mod audit;
mod dmc;
mod ff;
mod pa;
mod refined;
#[cfg(test)]
mod tests;

use self::audit::{Audit, Objection};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::graph::Graph;
use crate::history::{History, Refined, Step};
use crate::model::Model;
use crate::model::ff::{Remains, Thresholds};

/// How much of a history to check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VerifyOptions {
    /// Check the newest step and every `every`-th after it. At least 1.
    pub every: usize,
    /// Progress, cancellation and threads.
    pub control: Control,
}

impl Default for VerifyOptions {
    fn default() -> Self {
        Self { every: 1, control: Control::default() }
    }
}

/// The outcome of [`verify`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Verdict {
    /// The steps in the history.
    pub steps: usize,
    /// The steps that were checked, a failing one included.
    pub checked: usize,
    /// The first checked step, going backwards, that is not a most likely one.
    pub violation: Option<Violation>,
    /// Set if [`refine`](crate::refine) made the history. Its steps need not be the likeliest, so a
    /// violation is then a step whose recorded log-likelihood is wrong.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub refined: Option<Refined>,
}

/// A step that is not a most likely one.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Violation {
    /// The step's arrival.
    pub arrival: u32,
    /// The label of the node that it removes.
    pub node: String,
    /// What would have been more likely.
    pub reason: String,
}

/// Checks a history against its graph, under the model that the history records.
///
/// ```
/// use ungrow::{Graph, ReverseOptions, VerifyOptions};
///
/// let graph = Graph::from_edges(4, [(0, 1), (0, 2), (1, 2), (2, 3)])?;
/// let history = ungrow::reverse(&graph, &ReverseOptions::default())?;
/// let verdict = ungrow::verify(&graph, &history, &VerifyOptions::default())?;
/// assert_eq!((verdict.checked, verdict.violation), (3, None));
/// # Ok::<(), ungrow::Error>(())
/// ```
///
/// # Errors
///
/// If the history records no model or belongs to another graph, `every` is 0, or the call is cancelled. A
/// step that is not a most likely one is no error, but a [`Violation`].
pub fn verify(graph: &Graph, history: &History, options: &VerifyOptions) -> Result<Verdict> {
    let verdict = verify_under(graph, history, options, Thresholds::default())?;
    if verdict.violation.is_none() || !may_rest_on_swept_fires(graph, history) {
        return Ok(verdict);
    }
    let of_0_1 = verify_under(graph, history, options, Thresholds::of_release_0_1())?;
    Ok(if of_0_1.violation.is_none() || of_0_1.checked > verdict.checked { of_0_1 } else { verdict })
}

/// Whether release 0.1, which estimated large fires in another way, may have made the history by doing so.
fn may_rest_on_swept_fires(graph: &Graph, history: &History) -> bool {
    let most_sampled = history.model().and_then(|model| model.mean_field_above());
    !history.provenance.mean_field
        && most_sampled.is_some_and(|most| graph.nodes().any(|node| graph.degree(node) > most))
}

fn verify_under(graph: &Graph, history: &History, options: &VerifyOptions, thresholds: Thresholds) -> Result<Verdict> {
    if options.every == 0 {
        return Err(Error::parameter("every", "must be at least 1"));
    }
    let model =
        history.model().ok_or_else(|| Error::parameter("model", "must be given: the history does not record one"))?;
    model.validate()?;
    options.control.install(|| {
        let history = history.aligned_to(graph)?;
        let steps: Vec<Step> = history.steps()[history.stopped_at()..].iter().rev().copied().collect();
        let audit = Audit { graph, steps: &steps, every: options.every, control: &options.control };
        let refined = history.refined().filter(|_| model.kind().merges());
        let objection = match model {
            Model::Dmc(model) if refined.is_some() => refined::first_objection(&audit, model)?,
            Model::Dmc(model) => dmc::first_objection(&audit, model)?,
            Model::Pa(model) => pa::first_objection(&audit, model)?,
            Model::Ff(model) => {
                model.check_graph(graph)?;
                let remains = Remains::new(graph, model, history.seed().unwrap_or(0), thresholds);
                ff::first_objection(&audit, remains)?
            }
        };
        let reached = objection.as_ref().map_or(steps.len(), |objection| objection.time + 1);
        let violation = objection.map(|Objection { time, reason }| Violation {
            arrival: steps[time].arrival,
            node: graph.label(steps[time].node).into(),
            reason,
        });
        Ok(Verdict { steps: steps.len(), checked: reached.div_ceil(options.every), violation, refined })
    })
}
