//! The growth models: each one's parameters, forward growth and one-step score.

mod choice;
pub(crate) mod dmc;
pub(crate) mod ff;
pub(crate) mod pa;

use std::fmt;

pub use choice::ModelChoice;
pub use dmc::Dmc;
pub use ff::ForestFire;
pub use pa::Pa;

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::names::named_variants;
use crate::graph::NodeId;

/// A growth model with its parameters.
///
/// It displays as `key=value` words, as in the first line of a history.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(tag = "model", rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Model {
    /// Duplication-mutation with complementarity.
    Dmc(Dmc),
    /// Preferential attachment.
    Pa(Pa),
    /// Forest fire.
    Ff(ForestFire),
}

impl Model {
    /// Duplication-mutation with complementarity, under the paper's scoring.
    pub fn dmc(qmod: f64, qcon: f64) -> Self {
        Self::Dmc(Dmc { qmod, qcon, ..Dmc::default() })
    }

    /// Preferential attachment, under the paper's scoring. Only growth uses `k`.
    pub fn pa(k: u32) -> Self {
        Self::Pa(Pa { k, ..Pa::default() })
    }

    /// The undirected forest fire.
    pub fn forest_fire(burn: f64) -> Self {
        Self::Ff(ForestFire { burn, ..ForestFire::default() })
    }

    /// The same model under another scoring. The forest fire has only one, and is unchanged.
    pub fn with_scoring(self, scoring: Scoring) -> Self {
        match self {
            Self::Dmc(dmc) => Self::Dmc(Dmc { scoring, ..dmc }),
            Self::Pa(pa) => Self::Pa(Pa { scoring, ..pa }),
            Self::Ff(_) => self,
        }
    }

    /// Which model this is.
    pub fn kind(&self) -> ModelKind {
        match self {
            Self::Dmc(_) => ModelKind::Dmc,
            Self::Pa(_) => ModelKind::Pa,
            Self::Ff(_) => ModelKind::Ff,
        }
    }

    /// Checks that the parameters are in range. Every function that takes a model does this.
    pub fn validate(&self) -> Result<()> {
        match self {
            Self::Dmc(dmc) => dmc.validate(),
            Self::Pa(pa) => pa.validate(),
            Self::Ff(ff) => ff.validate(),
        }
    }
}

impl Default for Model {
    fn default() -> Self {
        Self::Dmc(Dmc::default())
    }
}

impl fmt::Display for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "model={} ", self.kind())?;
        match self {
            Self::Dmc(dmc) => dmc.fmt(formatter),
            Self::Pa(pa) => pa.fmt(formatter),
            Self::Ff(ff) => ff.fmt(formatter),
        }
    }
}

/// A growth model without its parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum ModelKind {
    /// Duplication-mutation with complementarity.
    Dmc,
    /// Preferential attachment.
    Pa,
    /// Forest fire.
    Ff,
}
named_variants!(ModelKind, "model", Dmc = "dmc", Pa = "pa", Ff = "ff");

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

/// A graph as a model grew it. Node `i` arrived `i`-th, from 0.
#[derive(Default)]
pub(crate) struct Growth {
    /// Under the directed forest fire, each runs from the newer node to the older.
    pub(crate) edges: Vec<(NodeId, NodeId)>,
    pub(crate) anchors: Vec<Option<NodeId>>,
    pub(crate) log_likelihoods: Vec<Option<f64>>,
}

fn check_probability(name: &'static str, value: f64) -> Result<()> {
    if value > 0.0 && value < 1.0 {
        return Ok(());
    }
    Err(Error::parameter(name, format!("must lie strictly between 0 and 1, not {value}")))
}

/// Reports progress now and then, and stops a growth that would fill memory: some parameters give
/// a number of edges that is nearly the square of the number of nodes.
fn watch_growth(control: &Control, node: usize, nodes: usize, edges: usize) -> Result<()> {
    const MOST_EDGES: usize = 500_000_000;
    if edges > MOST_EDGES {
        return Err(Error::Data(format!("the graph passed {MOST_EDGES} edges at {node} of {nodes} nodes")));
    }
    if node.is_multiple_of(1024) { control.report("growing", node, nodes) } else { Ok(()) }
}
