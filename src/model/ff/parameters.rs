//! The burning probabilities, and the passes that they govern.

use std::fmt;

use crate::base::error::{Error, Result};
use crate::base::message::{Hint, message};
use crate::graph::Graph;
use crate::model::growth::check_probability;

/// The pass along outgoing edges, which in the undirected fire are all the edges.
pub(crate) const FORWARD: usize = 0;
/// The pass along incoming edges.
pub(crate) const BACKWARD: usize = 1;
/// The greatest degree at which fires are sampled. A set of so many members is one word.
pub(in crate::model) const MOST_SAMPLED: usize = 64;

/// The parameters of the forest fire.
///
/// ```
/// use ungrow::{ForestFire, Graph, Model, ReverseOptions};
///
/// let mut fire = ForestFire::default();
/// fire.back_burn = Some(0.1);
/// let citations = Graph::from_arcs(3, [(1, 0), (2, 0), (2, 1)])?;
/// let history = ungrow::reverse(&citations, &ReverseOptions::new(Model::Ff(fire)))?;
/// assert_eq!(history.arrivals(), [1, 2, 3]);
/// # Ok::<(), ungrow::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct ForestFire {
    /// The burning probability `p`: a burning node lights `p / (1 - p)` neighbours on average.
    pub burn: f64,
    /// The burning probability along incoming edges. Setting it selects the directed variant.
    pub back_burn: Option<f64>,
    /// Score by this many plain simulations, as the paper does.
    pub simulations: Option<u32>,
}

impl Default for ForestFire {
    fn default() -> Self {
        Self { burn: 0.2, back_burn: None, simulations: None }
    }
}

impl fmt::Display for ForestFire {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "burn={}", self.burn)?;
        if let Some(back_burn) = self.back_burn {
            write!(formatter, " back_burn={back_burn}")?;
        }
        if let Some(simulations) = self.simulations {
            write!(formatter, " simulations={simulations}")?;
        }
        Ok(())
    }
}

impl ForestFire {
    pub(in crate::model) const DEFAULT_BACK_BURN: f64 = 0.1;

    pub(in crate::model) fn validate(&self) -> Result<()> {
        if self.simulations == Some(0) {
            return Err(Error::parameter("simulations", "must be at least 1"));
        }
        check_burn("burn", self.burn)?;
        self.back_burn.map_or(Ok(()), |back_burn| check_burn("back-burn", back_burn))
    }

    pub(crate) fn is_directed(&self) -> bool {
        self.back_burn.is_some()
    }

    /// The directed fire needs directions. The undirected one ignores them.
    pub(crate) fn check_graph(&self, graph: &Graph) -> Result<()> {
        if self.is_directed() && !graph.is_directed() {
            return Err(Error::NeedsOption(message![
                "the directed forest fire needs the direction of each edge, and this graph has none: \
                 read it from a directed source with ",
                Hint::DIRECTED
            ]));
        }
        Ok(())
    }

    /// The burning probability of each pass.
    pub(super) fn burns(&self) -> Vec<f64> {
        std::iter::once(self.burn).chain(self.back_burn).collect()
    }
}

fn check_burn(name: &'static str, value: f64) -> Result<()> {
    /// Below this an exact likelihood could underflow.
    const LEAST: f64 = 1e-30;
    check_probability(name, value)?;
    if value < LEAST {
        return Err(Error::parameter(name, format!("must be at least {LEAST:e}, not {value:e}")));
    }
    Ok(())
}
