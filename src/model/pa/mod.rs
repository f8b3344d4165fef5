//! Preferential attachment (section 2.3 of the paper).
//!
//! A new node links to older ones in proportion to their degrees, so the newest node is one of
//! least degree. The paper gives its arrival in a graph of `M` edges the probability
//!
//! ```text
//! product over the older nodes u of   d_u / M       if it links to u
//!                                     1 - d_u / M   if it does not
//! ```
//!
//! [`likelihood`] computes all of that, and [`score`] the part that tells candidates apart. [`turn`]
//! settles ties.

mod degrees;
mod growth;
mod likelihood;
pub(crate) mod score;
mod turn;

use std::fmt;

pub(crate) use degrees::SortedDegrees;
pub(crate) use likelihood::Likelihood;
pub(crate) use turn::Turn;

use super::Scoring;
use crate::base::error::{Error, Result};

/// The parameters of preferential attachment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Pa {
    /// The edges that each new node brings. A reversal does not depend on it.
    pub k: u32,
    /// Whose formula scores a step.
    pub scoring: Scoring,
}

impl Default for Pa {
    fn default() -> Self {
        Self { k: 3, scoring: Scoring::Paper }
    }
}

impl fmt::Display for Pa {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "k={} scoring={}", self.k, self.scoring)
    }
}

impl Pa {
    pub(super) fn validate(&self) -> Result<()> {
        if self.k == 0 { Err(Error::parameter("k", "must be at least 1")) } else { Ok(()) }
    }

    /// The `M` that degrees are divided by, when a node arrives in a graph of this many edges.
    pub(crate) fn mass(&self, edges_before: usize) -> u64 {
        match self.scoring {
            Scoring::Paper => edges_before as u64,
            Scoring::Netarch => 2 * edges_before as u64,
        }
    }
}
