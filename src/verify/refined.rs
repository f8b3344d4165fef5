//! A refined history is likely as a whole, and seldom in each step. So all that a replay can hold it
//! to is the log-likelihoods that it records.

use super::audit::{Audit, Objection};
use crate::base::error::Result;
use crate::history::merging::Merging;
use crate::model::Dmc;

/// The history file has six decimals.
const TOLERANCE: f64 = 1e-5;

pub(super) fn first_objection(audit: &Audit, model: Dmc) -> Result<Option<Objection>> {
    let (mut network, logarithms) = (Merging::new(audit.graph), model.logarithms());
    for (time, step) in audit.steps.iter().enumerate() {
        audit.reach(time)?;
        let Some(anchor) = step.anchor else { return Ok(Some(Objection { time, reason: "it has no anchor".into() })) };
        let replayed = logarithms.of(network.merge(step.node, anchor), step.arrival as usize - 1);
        let is_wrong = |recorded: &f64| audit.is_checked(time) && (recorded - replayed).abs() > TOLERANCE;
        if let Some(recorded) = step.log_likelihood.filter(is_wrong) {
            let reason = format!("its log-likelihood is {replayed:.6}, and {recorded:.6} is recorded");
            return Ok(Some(Objection { time, reason }));
        }
    }
    Ok(None)
}
