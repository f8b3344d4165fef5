//! The models by name, and what the rest of the crate may ask of one.
//!
//! Every answer is a `match` with an arm for each model, so that a new model does not compile until
//! it has given them all. Ask here instead of comparing with a model.

use crate::base::names::named_variants;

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

impl ModelKind {
    /// Whether a new node attaches through one older node, its anchor.
    pub fn has_anchors(self) -> bool {
        match self {
            Self::Dmc | Self::Ff => true,
            Self::Pa => false,
        }
    }

    /// Whether undoing a step merges the node into its anchor, which takes over its edges. Then every
    /// step needs an anchor. Otherwise the node's edges leave with it.
    pub fn merges(self) -> bool {
        match self {
            Self::Dmc => true,
            Self::Pa | Self::Ff => false,
        }
    }

    /// Whether the fast engine moves to a bit matrix once the graph is dense, and so heeds
    /// [`dense_memory`](crate::ReverseOptions::dense_memory).
    pub fn has_dense_phase(self) -> bool {
        match self {
            Self::Dmc => true,
            Self::Pa | Self::Ff => false,
        }
    }

    /// Whether the model has the [named](super::ModelChoice) parameter.
    pub(crate) fn takes(self, parameter: &str) -> bool {
        let parameters: &[&str] = match self {
            Self::Dmc => &["qmod", "qcon", "scoring"],
            Self::Pa => &["k", "scoring"],
            Self::Ff => &["burn", "back-burn", "simulations", "directed"],
        };
        parameters.contains(&parameter)
    }

    /// The parameters that a stored history must give, as a default in their place would be a misread.
    pub(crate) fn required_parameters(self) -> &'static [&'static str] {
        match self {
            Self::Dmc => &["qmod", "qcon"],
            Self::Pa => &[],
            Self::Ff => &["burn"],
        }
    }
}
