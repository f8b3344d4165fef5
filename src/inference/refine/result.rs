//! What a refinement found, and how it is put into words.

use crate::base::phrases::{agreeing, counted};
use crate::history::History;
use crate::inference::fit::Fit;

/// Chains have converged if their agreement is at least this,
const LEAST_AGREEMENT: f64 = 0.93;
/// and their R-hat at most this.
const MOST_R_HAT: f64 = 1.2;

/// A refined history, and how far to trust it. Under serde it is the history with more keys, so it
/// can be read back as one.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Refinement {
    /// The history, with a [support](History::support) for each duplication.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub history: History,
    /// The sum of its steps' log-likelihoods.
    pub log_likelihood: f64,
    /// The same for the history from which the chains started, under the same model.
    pub start_log_likelihood: f64,
    /// The number of chains.
    pub chains: u32,
    /// The sweeps that each made.
    pub sweeps: u32,
    /// How far the chains confirm each other, from 0 to 1: of the subtrees that one finds in at least
    /// 80% of its samples, the support in the others relative to its own. None if there was one chain.
    pub agreement: Option<f64>,
    /// Split R-hat of the log-likelihood. It is above 1 while chains still climb, or stay at different
    /// heights. None if there were under five sweeps.
    pub r_hat: Option<f64>,
    /// Whether the agreement is at least 0.93 and R-hat at most 1.2.
    pub converged: bool,
    /// How well DMC fits the graph, with the parameters that were fitted.
    pub fit: Fit,
}

pub(super) fn has_converged(agreement: Option<f64>, r_hat: Option<f64>) -> bool {
    agreement.is_some_and(|agreement| agreement >= LEAST_AGREEMENT) && r_hat.is_some_and(|r_hat| r_hat <= MOST_R_HAT)
}

impl Refinement {
    /// A few sentences for the user on what was sampled and found. See also [`warnings`](Self::warnings).
    pub fn summary(&self) -> String {
        let Self { history, log_likelihood, start_log_likelihood, chains, sweeps, .. } = self;
        let (qmod, qcon) = (self.fit.qmod.unwrap_or(f64::NAN), self.fit.qcon.unwrap_or(f64::NAN));
        let sure = history.supports.iter().filter(|&&support| support > 0.8).count();
        let agreement = self.agreement.map(|agreement| format!("; they agree to {agreement}")).unwrap_or_default();
        let r_hat = self.r_hat.map(|r_hat| format!(", with an R-hat of {r_hat}")).unwrap_or_default();
        let (chains, sweeps) = (counted(*chains, "chain"), counted(*sweeps, "sweep"));
        let (duplications, have) = (counted(history.supports.len(), "duplication"), agreeing(sure, "has", "have"));
        format!(
            "Ran {chains} of {sweeps} at qmod {qmod} and qcon {qcon}{agreement}{r_hat}. The log-likelihood went from \
             {start_log_likelihood:.1} to {log_likelihood:.1}, and {sure} of {duplications} {have} a support above 0.8."
        )
    }

    /// Each reason to think the supports too confident, as a sentence or two. Empty if there is none.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.agreement.is_none() || self.r_hat.is_none() {
            warnings.push("It takes two chains of five sweeps to tell whether they have converged.".into());
        } else if !self.converged {
            warnings
                .push("The chains have not converged, so the supports may be too confident. Run more sweeps.".into());
        }
        let closest = self.fit.best();
        if !closest.fits {
            warnings
                .push(format!("{} The supports assume that it does, so they are too confident.", self.fit.verdict()));
        } else if closest.noise > 0.0 {
            warnings.push(format!(
                "The model fits only if {:.0}% of the edges are random. The supports assume that none is, so they are \
                 too confident.",
                100.0 * closest.noise
            ));
        }
        warnings
    }
}
