//! The choice between two published forms of a step's probability.

use crate::base::names::named_variants;

/// Whose formula scores a DMC or PA step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Scoring {
    /// The equations as the paper prints them.
    #[default]
    Paper,
    /// What NetArch, the original program, computes: `qmod / 2` for `qmod`, and `2m` for `m`.
    Netarch,
}
named_variants!(Scoring, "scoring", Paper = "paper", Netarch = "netarch");
