//! `refine`, here or on an executor.

use pyo3::prelude::*;
use ungrow::history::Refined;
use ungrow::inference::{RefineOptions, Refinement, refine_on};

use crate::graph::Graph;
use crate::history::History;
use crate::inference::scatter;
use crate::job::Job;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct RefineFlags {
    qmod: Option<f64>,
    qcon: Option<f64>,
    likeliest: bool,
    chains: u32,
    sweeps: Option<u32>,
    seed: u64,
}

/// The history, all else as JSON, and the fit in words.
#[pyfunction]
pub fn refine(
    py: Python,
    graph: &Graph,
    start: Option<&History>,
    own: RefineFlags,
    job: Job,
) -> PyResult<(History, String, String)> {
    job.run(py, |context| {
        let mut options = RefineOptions::default();
        (options.qmod, options.qcon) = (own.qmod, own.qcon);
        (options.chains, options.sweeps, options.seed) = (own.chains, own.sweeps, own.seed);
        options.result = if own.likeliest { Refined::Likeliest } else { Refined::Consensus };
        (options.start, options.control) = (start.map(|history| history.0.clone()), context.control.clone());
        let refinement = match context.has_executor {
            true => refine_on(&graph.0, &options, |tasks| scatter(context, tasks))?,
            false => ungrow::refine(&graph.0, &options)?,
        };
        let Refinement { chains, sweeps, agreement, r_hat, converged, fit, .. } = &refinement;
        let details = serde_json::json!({
            "chains": chains, "sweeps": sweeps, "agreement": agreement, "r_hat": r_hat, "converged": converged,
            "fit": fit, "summary": refinement.summary(), "warnings": refinement.warnings(),
        });
        let fit = fit.to_string();
        Ok((History(refinement.history), details.to_string(), fit))
    })
}
