//! The growth models: each one's parameters, forward growth and one-step score.

mod choice;
pub(crate) mod dmc;
pub(crate) mod ff;
mod growth;
mod kind;
pub(crate) mod pa;
mod scoring;

use std::fmt;

pub use choice::ModelChoice;
pub use dmc::Dmc;
pub use ff::ForestFire;
pub(crate) use growth::Growth;
use growth::{check_probability, watch_growth};
pub use kind::ModelKind;
pub use pa::Pa;
pub use scoring::Scoring;

use crate::base::error::Result;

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

    /// Whether the model grows arcs, and so needs a graph whose directions were kept.
    pub fn is_directed(&self) -> bool {
        match self {
            Self::Dmc(_) | Self::Pa(_) => false,
            Self::Ff(ff) => ff.back_burn.is_some(),
        }
    }

    /// The degree above which a step is scored by the forest fire's mean field, if any is.
    pub(crate) fn mean_field_above(&self) -> Option<usize> {
        match self {
            Self::Dmc(_) | Self::Pa(_) => None,
            Self::Ff(fire) => fire.simulations.is_none().then_some(ff::MOST_SAMPLED),
        }
    }

    /// The number of edges that every new node brings, where the model fixes it.
    pub(crate) fn edges_per_node(&self) -> Option<u32> {
        match self {
            Self::Pa(pa) => Some(pa.k),
            Self::Dmc(_) | Self::Ff(_) => None,
        }
    }

    /// Checks that the parameters are in range. Every function that takes a model does this.
    ///
    /// # Errors
    ///
    /// [`Error::Parameter`](crate::Error::Parameter), naming the first that is not.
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
